//! The fields for numbering rooms one after another.

use egui::Ui;

use super::{focus_with_all_selected, labelled, text_box, tick_box};
use crate::recognition::next_number;
use crate::text::tidy;

#[derive(Default)]
pub struct Counter {
    next: String,
    /// Whether it counts in twos, as along one side of a corridor.
    skips: bool,
    has_focused: bool,
}

impl Counter {
    pub const HINT: &str = "Type the first number, then click the rooms in order. Moveday counts on.";

    pub fn number(&self) -> Result<String, &'static str> {
        Some(tidy(&self.next))
            .filter(|number| !number.is_empty())
            .ok_or("Type the first number, then click its room.")
    }

    pub fn count_on(&mut self) {
        for _ in 0..=usize::from(self.skips) {
            self.next = next_number(self.next.trim()).unwrap_or_default();
        }
    }

    /// Gives the field the keyboard the next time it is shown.
    pub fn ask_again(&mut self) {
        self.has_focused = false;
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let field = labelled(ui, "Next number", |ui| {
            text_box(ui, "Next number", &mut self.next, "Type the first", ui.available_width())
        });
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_focused, true) {
            focus_with_all_selected(ui.ctx(), field.id, &self.next);
        }
        self.skips ^= tick_box(ui, self.skips, "Count in twos", "");
    }
}
