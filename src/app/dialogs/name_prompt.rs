use egui::Ui;

use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::{App, widgets};
use crate::edit::Outcome;

type Accept = Box<dyn FnMut(&mut App, &str) -> Outcome>;

/// Asks for one line of text, and stays open with the reason if that is refused.
pub struct NamePrompt {
    title: &'static str,
    verb: &'static str,
    explanation: Option<&'static str>,
    text: String,
    refusal: Option<String>,
    needs_focus: bool,
    accept: Accept,
}

impl NamePrompt {
    pub fn new(
        title: &'static str,
        verb: &'static str,
        text: &str,
        accept: impl FnMut(&mut App, &str) -> Outcome + 'static,
    ) -> Self {
        Self {
            title,
            verb,
            explanation: None,
            text: text.to_owned(),
            refusal: None,
            needs_focus: true,
            accept: Box::new(accept),
        }
    }

    pub fn explained(self, explanation: &'static str) -> Self {
        Self { explanation: Some(explanation), ..self }
    }
}

impl Dialog for NamePrompt {
    fn title(&self) -> String {
        self.title.to_owned()
    }

    fn show(&mut self, app: &mut App, ui: &mut Ui) -> DialogFlow {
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
        match confirm_or_cancel(ui, self.verb)
            .map(|is_confirmed| is_confirmed.then(|| (self.accept)(app, &self.text)))
        {
            None => DialogFlow::Stay,
            Some(None | Some(Ok(()))) => DialogFlow::Close,
            Some(Some(Err(refusal))) => {
                self.refusal = Some(refusal.0);
                self.needs_focus = true;
                DialogFlow::Stay
            }
        }
    }
}
