//! Modal dialogs, a file for each.

mod assess;
mod building_report;
mod cad_import;
mod export_as;
mod fault_report;
mod finder;
mod help;
mod make_schedule;
mod move_to;
mod movers_pack;
mod name_prompt;
mod new_person;
mod progress;
mod propose;
mod question;
mod scan_import;
mod sequence;
mod sheet_import;
mod stack;
mod storey_choice;

use egui::{Color32, Context, Id, Key, Modal, Modifiers, Ui};
use jiff::civil::Date;

use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::edit::Outcome;
pub use export_as::ExportAs;
pub use finder::Finder;
pub use help::{Help, about};
pub use move_to::MoveTo;
pub use movers_pack::MoversPack;
pub use new_person::NewPerson;
pub use propose::Propose;
pub use sequence::SequenceDialog;
pub use stack::DialogStack;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DialogFlow {
    Stay,
    Close,
}

pub trait Dialog {
    fn title(&self) -> String;

    fn width(&self) -> f32 {
        440.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow;
}

/// Gives what `contents` does, and whether Escape was pressed.
pub fn dialog_frame<R>(
    ctx: &Context,
    title: &str,
    width: f32,
    contents: impl FnOnce(&mut Ui) -> R,
) -> (R, bool) {
    let frame = egui::Frame::window(&ctx.global_style()).inner_margin(18);
    let had_popup = egui::Popup::is_any_open(ctx);
    let shown = Modal::new(Id::unique(title))
        .frame(frame)
        .backdrop_color(Color32::from_black_alpha(60))
        .show(ctx, |ui| {
            ui.set_width(width.min(ctx.content_rect().width() - 70.0));
            ui.heading(title);
            ui.add_space(theme::GAP / 2.0);
            contents(ui)
        });
    (shown.inner, !had_popup && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)))
}

/// Enter, where no button has the keyboard and would take it.
fn is_confirmed(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none())
        && !ui.is_sizing_pass()
        && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
}

/// The usual two buttons: gives Some(true) for `verb` or Enter, and Some(false) for Cancel.
fn confirm_or_cancel(ui: &mut Ui, verb: &str) -> Option<bool> {
    widgets::button_row(ui, |ui| {
        let is_chosen = widgets::primary_button(ui, verb).clicked() || is_confirmed(ui);
        ui.button("Cancel").clicked().then_some(false).or(is_chosen.then_some(true))
    })
}

/// What a dialog of a few fields remembers besides them.
#[derive(Default)]
struct DialogFields {
    refusal: Option<String>,
    has_focused: bool,
}

impl DialogFields {
    /// The first of these starts with the keyboard.
    fn text(&mut self, ui: &mut Ui, label: &str, text: &mut String, hint: &str) {
        let field =
            widgets::labelled(ui, label, |ui| widgets::text_box(ui, label, text, hint, ui.available_width()));
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_focused, true) {
            field.request_focus();
        }
    }

    fn date(&mut self, ui: &mut Ui, label: &str, day: &mut Date, today: Date) {
        match widgets::date_field(ui, label, Some(*day), today) {
            Some(Ok(entered)) => {
                *day = entered.unwrap_or(*day);
                self.refusal = None;
            }
            Some(Err(reason)) => {
                // The Enter that ended the mistyped date must not confirm the dialog.
                ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
                self.refusal = Some(reason);
            }
            None => {}
        }
    }

    /// The two buttons. The dialog stays open with the reason if `accept` is refused.
    fn finish(&mut self, ui: &mut Ui, verb: &str, accept: impl FnOnce() -> Outcome) -> DialogFlow {
        if let Some(refusal) = &self.refusal {
            widgets::callout(ui, true, refusal, |_| ());
        }
        let Some(is_confirmed) = confirm_or_cancel(ui, verb) else { return DialogFlow::Stay };
        self.refusal = is_confirmed.then(accept).and_then(Result::err).map(|refusal| refusal.0);
        if self.refusal.is_some() { DialogFlow::Stay } else { DialogFlow::Close }
    }
}
