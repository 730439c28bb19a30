//! The dialog that asks for a name.

use egui::Ui;

use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::{NamePrompt, Workspace};
use crate::app::ui::widgets;

impl Dialog for NamePrompt {
    fn title(&self) -> String {
        self.title.to_owned()
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let Some(text) = self.explanation {
            ui.weak(text);
        }
        let field = widgets::text_box(ui, "Your answer", &mut self.text, "", ui.available_width());
        if !ui.is_sizing_pass() && std::mem::take(&mut self.needs_focus) {
            widgets::focus_with_all_selected(ui.ctx(), field.id, &self.text);
        }
        if let Some(refusal) = &self.refusal {
            widgets::callout(ui, true, refusal, |_| ());
        }
        let Some(is_confirmed) = confirm_or_cancel(ui, self.verb) else { return DialogFlow::Stay };
        if is_confirmed && let Err(refusal) = (self.accept)(workspace, &self.text) {
            self.refusal = Some(refusal.0);
            self.needs_focus = true;
            return DialogFlow::Stay;
        }
        DialogFlow::Close
    }
}
