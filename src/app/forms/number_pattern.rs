//! How new desks are numbered, chosen by example.

use egui::Ui;

use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::edit::NumberPattern;

const USUAL: [&str; 4] = ["{room}-{A}", "{room}-{01}", "{storey}-{001}", "D{01}"];

fn example(pattern: &NumberPattern) -> String {
    format!("{}, {}…", pattern.number("2.10", "L2", 0), pattern.number("2.10", "L2", 1))
}

impl Workspace {
    /// Shows a choice of examples, and on request a pattern to type. Returns the pattern that holds now.
    pub fn number_pattern_field(&mut self, ui: &mut Ui, current: &NumberPattern) -> NumberPattern {
        let id = ui.scope_id().with("types a pattern");
        let choices = || {
            let usual = USUAL.into_iter().filter_map(|text| NumberPattern::parse(text).ok());
            usual
                .map(|pattern| (Some(pattern.clone()), example(&pattern)))
                .chain([(None, "A pattern of my own".to_owned())])
        };
        let chosen = widgets::pick_field(ui, "Numbers like", &example(current), choices);
        if let Some(chosen) = &chosen {
            ui.data_mut(|data| data.insert_temp(id, chosen.is_none()));
        }
        let mut typed = None;
        if ui.data(|data| data.get_temp(id)) == Some(true) {
            typed = widgets::text_field(ui, "Pattern", &current.to_string(), "");
            ui.label(egui::RichText::new(NumberPattern::HELP).size(11.5).weak());
        }
        let typed =
            self.ok_or_toast(typed.map(|text| NumberPattern::parse(&text).map_err(|refusal| refusal.0)));
        chosen.flatten().or(typed).unwrap_or_else(|| current.clone())
    }
}
