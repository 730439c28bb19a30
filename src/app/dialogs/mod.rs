//! Modal dialogs, a file for each.

mod add_desks;
mod assess;
mod building_report;
mod earlier_versions;
mod export_as;
mod fault_report;
mod finder;
mod group_drop;
mod help;
mod make_schedule;
mod merge;
mod move_date;
mod move_to;
mod movers_pack;
mod name_prompt;
mod new_person;
mod number_desks;
mod one_off_task;
mod own_fields;
mod plan_review;
mod progress;
mod propose;
mod question;
mod restack;
mod seating_preview;
mod sequence;
mod sheet_import;
mod stack;
mod swap;
mod ways_to_plan;

use egui::{Color32, Context, Id, Key, Modal, Modifiers, Ui};
use jiff::civil::Date;

use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::edit::Outcome;

pub use add_desks::AddDesks;
pub use export_as::ExportAs;
pub use finder::Finder;
pub use help::{Help, about};
pub use move_date::MoveDate;
pub use move_to::MoveTo;
pub use movers_pack::MoversPack;
pub use new_person::NewPerson;
pub use number_desks::NumberDesks;
pub use own_fields::OwnFields;
pub use propose::Propose;
pub use restack::Restack;
pub use sequence::SequenceDialog;
pub use stack::DialogStack;
pub use swap::Swap;
pub use ways_to_plan::WaysToPlan;

/// Whether a dialog stays open after this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DialogFlow {
    Stay,
    Close,
}

/// A modal dialog. `DialogStack` draws its frame and title, and closes it on Escape.
pub trait Dialog {
    fn title(&self) -> String;

    fn width(&self) -> f32 {
        440.0
    }

    /// Shows the dialog's contents for one frame.
    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow;
}

/// Shows a modal frame around `contents`. Returns their result, and whether Escape was pressed with no popup open.
fn dialog_frame<R>(ctx: &Context, title: &str, width: f32, contents: impl FnOnce(&mut Ui) -> R) -> (R, bool) {
    let frame = egui::Frame::window(&ctx.global_style()).inner_margin(18);
    let had_popup = egui::Popup::is_any_open(ctx);
    let modal = Modal::new(Id::unique(title))
        .frame(frame)
        .backdrop_color(Color32::from_black_alpha(60))
        .show(ctx, |ui| {
            ui.set_width(width.min(ctx.content_rect().width() - 70.0));
            ui.heading(title);
            ui.add_space(theme::GAP / 2.0);
            contents(ui)
        });
    // A click that starts and ends within one frame raises the dialog too, which would bury the list that it opens.
    if egui::Popup::is_any_open(ctx) {
        let layers = ctx.memory(|memory| memory.areas().visible_layer_ids());
        for layer in layers
            .into_iter()
            .filter(|it| it.order == egui::Order::Foreground && *it != modal.response.layer_id)
        {
            ctx.move_to_top(layer);
        }
    }
    (modal.inner, !had_popup && ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)))
}

/// Consumes Enter and returns true, unless a widget has the keyboard focus and would take the key itself.
fn is_confirmed(ui: &Ui) -> bool {
    ui.memory(|memory| memory.focused().is_none())
        && !ui.is_sizing_pass()
        && ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter))
}

/// Shows the usual two buttons. Returns `Some(true)` for `verb` or Enter, and `Some(false)` for Cancel.
fn confirm_or_cancel(ui: &mut Ui, verb: &str) -> Option<bool> {
    widgets::button_row(ui, |ui| {
        let is_chosen = widgets::primary_button(ui, verb).clicked() || is_confirmed(ui);
        if ui.button("Cancel").clicked() { Some(false) } else { is_chosen.then_some(true) }
    })
}

/// The state that every small form needs: the last refusal, and whether its first field has had the focus.
#[derive(Default)]
struct DialogFields {
    refusal: Option<String>,
    has_focused: bool,
}

impl DialogFields {
    /// Shows a text field. The first one in a dialog starts with the keyboard focus.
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

    /// Shows the two buttons, and calls `accept` on confirmation. If that refuses, the dialog stays open with the
    /// reason.
    fn finish(&mut self, ui: &mut Ui, verb: &str, accept: impl FnOnce() -> Outcome) -> DialogFlow {
        if let Some(refusal) = &self.refusal {
            widgets::callout(ui, true, refusal, |_| ());
        }
        let Some(is_confirmed) = confirm_or_cancel(ui, verb) else { return DialogFlow::Stay };
        self.refusal = is_confirmed.then(accept).and_then(Result::err).map(|refusal| refusal.0);
        if self.refusal.is_some() { DialogFlow::Stay } else { DialogFlow::Close }
    }
}
