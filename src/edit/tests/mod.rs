mod move_day;
mod random;
mod scenarios;
