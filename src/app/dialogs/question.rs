use egui::Ui;

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::{App, widgets};

type Answer = (String, Box<dyn FnOnce(&mut App)>);

/// A message with answers. The last one is the usual answer, and Cancel is always among them.
pub struct Question {
    title: String,
    text: String,
    answers: Vec<Answer>,
    dismissal: Option<&'static str>,
}

impl Question {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), dismissal: Some("Cancel") }
    }

    pub fn message(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { dismissal: None, ..Self::new(title, text) }.or("OK", |_| {})
    }

    pub fn or(mut self, label: impl Into<String>, then: impl FnOnce(&mut App) + 'static) -> Self {
        self.answers.push((label.into(), Box::new(then)));
        self
    }
}

impl Dialog for Question {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn show(&mut self, app: &mut App, ui: &mut Ui) -> DialogFlow {
        ui.label(&self.text);
        widgets::button_row(ui, |ui| {
            let usual = self.answers.len().saturating_sub(1);
            let is_chosen = |(index, (label, _)): &(usize, &Answer)| {
                if *index == usual {
                    widgets::primary_button(ui, label).clicked() || is_confirmed(ui)
                } else {
                    ui.button(label).clicked()
                }
            };
            if let Some((index, _)) = self.answers.iter().enumerate().rev().find(is_chosen) {
                self.answers.swap_remove(index).1(app);
                return DialogFlow::Close;
            }
            if self.dismissal.is_some_and(|label| ui.button(label).clicked()) {
                DialogFlow::Close
            } else {
                DialogFlow::Stay
            }
        })
    }
}
