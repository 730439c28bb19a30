mod edit;
#[cfg(test)]
mod fixtures;
mod geometry;
mod model;
mod planning;
mod rules;
mod store;
mod text;
fn main(){}
