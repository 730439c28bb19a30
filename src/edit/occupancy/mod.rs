//! People, departments, and what is stated of areas and teams.

mod areas;
mod neighbourhoods;
mod other_seats;
mod people;
