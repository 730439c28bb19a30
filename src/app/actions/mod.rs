//! How actions are offered: their labels, menus, keys and buttons, and when they apply.

mod buttons;
mod enabled;
mod labels;
mod menus;
mod shortcuts;

pub use buttons::{action_button, menu_item, primary_action, selection_menu};
pub use menus::{ARRANGEMENTS, MENUS, Menu};
