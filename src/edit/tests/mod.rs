mod filling;
mod layout;
mod move_day;
mod random;
mod revised;
mod saves;
mod scenarios;
