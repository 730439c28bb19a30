//! What things cost: totals and balances, the price of moves, and the furniture that a plan lacks.

mod estimate;
mod funding;
mod ledger;
mod shortfall;
#[cfg(test)]
mod tests;

pub use estimate::{Estimate, Quantities, rate_of};
pub use funding::Funding;
pub use ledger::{BudgetBalance, Ledger};
pub use shortfall::{on_order, shortfalls};
