//! Costs, budgets and orders.

mod costs;
mod orders;
mod purchases;
