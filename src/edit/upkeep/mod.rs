//! Assets, their condition and their maintenance.

mod assets;
mod conditions;
mod maintenance;
mod maintenance_plans;
mod work_orders;
