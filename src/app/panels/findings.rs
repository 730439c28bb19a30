//! The list of findings. Each jumps to its object, and may offer a fix.

use egui::{Align, Align2, Layout, ScrollArea, Sense, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::model::Object;
use crate::rules::{Finding, Severity};
use crate::text::capitalised;

const ROW_HEIGHT: f32 = 30.0;
const MOST_CALLOUTS: usize = 4;

pub fn list(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    if derived.findings.is_empty() {
        widgets::empty_state(
            ui,
            "Nothing to put right",
            "Every desk, room and move is checked as you work.",
            |_| {},
        );
        return ui.take_available_space();
    }
    ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0).show_rows(
        ui,
        ROW_HEIGHT,
        derived.findings.len(),
        |ui, rows| {
            for index in rows {
                ui.push_id(index, |ui| row(workspace, ui, &derived.findings[index]));
            }
        },
    );
}

fn row(workspace: &mut Workspace, ui: &mut Ui, finding: &Finding) {
    let palette = theme::palette(ui.ctx());
    let is_selected = finding.subjects.first().is_some_and(|subject| workspace.view.selection.has(*subject));
    let response = widgets::row(
        ui,
        vec2(ui.available_width(), ROW_HEIGHT),
        Sense::click(),
        &finding.message,
        is_selected,
    );
    let (icon, rest) =
        response.rect.shrink2(vec2(8.0, 0.0)).split_left_right_at_x(response.rect.left() + 36.0);
    match finding.severity {
        Severity::Error => widgets::paint_icon(ui, icon, Icon::CircleX, palette.error),
        Severity::Warning => widgets::paint_icon(ui, icon, Icon::TriangleAlert, palette.warning),
    }
    let mut end = ui.new_child(UiBuilder::new().max_rect(rest).layout(Layout::right_to_left(Align::Center)));
    end.add_space(6.0);
    fix_link(workspace, &mut end, finding);
    let words = rest.with_max_x(end.min_rect().left() - 10.0);
    widgets::paint_text(
        ui.painter(),
        words,
        Align2::LEFT_CENTER,
        &finding.message,
        theme::regular(13.0),
        palette.text,
    );
    if response
        .on_hover_text_at_pointer(format!("{}: {}", capitalised(finding.severity.word()), finding.message))
        .clicked()
    {
        jump(workspace, finding);
    }
}

/// Goes to the finding's object, on the day when the finding arises.
fn jump(workspace: &mut Workspace, finding: &Finding) {
    if let Some(move_) = finding.subjects.iter().find(|subject| matches!(subject, Object::Move(_))) {
        workspace.view_day_of(*move_);
    }
    if let Some(subject) = finding.subjects.first() {
        workspace.go_to(*subject);
    }
}

fn fix_link(workspace: &mut Workspace, ui: &mut Ui, finding: &Finding) {
    if let Some(fix) = finding.fix.as_ref().filter(|fix| widgets::link(ui, &fix.label()).clicked()) {
        workspace.edit(&fix.label(), |edit| edit.fix(fix));
    }
}

/// Shows the first few findings that concern any of `objects`, for the inspector.
pub fn callouts(workspace: &mut Workspace, ui: &mut Ui, objects: &[Object]) {
    let derived = workspace.derived.clone();
    let concerned = derived
        .findings
        .iter()
        .filter(|finding| finding.subjects.iter().any(|subject| objects.contains(subject)));
    let concerned: Vec<&Finding> = concerned.take(MOST_CALLOUTS).collect();
    if !concerned.is_empty() {
        widgets::section(ui, "", |ui| {
            for finding in concerned {
                widgets::callout(ui, finding.severity == Severity::Error, &finding.message, |ui| {
                    fix_link(workspace, ui, finding)
                });
            }
        });
    }
}
