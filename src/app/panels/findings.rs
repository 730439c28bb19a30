//! The list of findings, by kind. Each jumps to its object, and may offer a fix.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use egui::{Align, Align2, Layout, ScrollArea, Sense, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::model::Object;
use crate::rules::{Finding, FindingGroup, Severity, grouped};
use crate::text::capitalised;

const ROW_HEIGHT: f32 = 26.0;
const INDENT: f32 = 54.0;
const MOST_CALLOUTS: usize = 4;

/// A kind with more findings than this starts folded, unless it is the only kind.
const MOST_UNFOLDED: usize = 3;

#[derive(Default)]
pub struct FindingsList {
    /// Whether a kind is open, for those that the planner has opened or folded.
    chosen: BTreeMap<&'static str, bool>,
}

#[derive(Default)]
struct Groups(OnceCell<Vec<FindingGroup>>);

enum Line<'a> {
    Heading { group: &'a FindingGroup, is_open: bool },
    Finding(usize),
}

impl FindingsList {
    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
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
        let cache = derived.panels.get::<Groups>();
        let groups = cache.0.get_or_init(|| grouped(&derived.findings));
        let mut lines = Vec::new();
        for group in groups {
            let starts_open = group.findings.len() <= MOST_UNFOLDED || groups.len() == 1;
            let is_open = self.chosen.get(group.title).copied().unwrap_or(starts_open);
            lines.push(Line::Heading { group, is_open });
            lines.extend(group.findings.iter().filter(|_| is_open).copied().map(Line::Finding));
        }
        ui.painter().hline(ui.max_rect().x_range(), ui.cursor().top(), theme::palette(ui.ctx()).rule());
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        area.show_rows(ui, ROW_HEIGHT, lines.len(), |ui, rows| {
            for index in rows {
                ui.push_id(index, |ui| match lines[index] {
                    Line::Finding(index) => row(workspace, ui, &derived.findings[index]),
                    Line::Heading { group, is_open } => {
                        if heading(ui, group, derived.findings[group.findings[0]].severity, is_open) {
                            self.chosen.insert(group.title, !is_open);
                        }
                    }
                });
            }
        });
    }
}

/// Shows the heading of a kind of finding, and returns whether it was clicked.
fn heading(ui: &mut Ui, group: &FindingGroup, severity: Severity, is_open: bool) -> bool {
    let palette = theme::palette(ui.ctx());
    let text = format!("{} · {}", group.title, group.findings.len());
    let response = widgets::row(ui, vec2(ui.available_width(), ROW_HEIGHT), Sense::click(), &text, false);
    let (icons, words) =
        response.rect.shrink2(vec2(8.0, 0.0)).split_left_right_at_x(response.rect.left() + INDENT);
    let (chevron, icon) = icons.split_left_right_at_fraction(0.45);
    widgets::paint_icon(
        ui,
        chevron,
        if is_open { Icon::ChevronDown } else { Icon::ChevronRight },
        palette.quiet,
    );
    match severity {
        Severity::Error => widgets::paint_icon(ui, icon, Icon::CircleX, palette.error),
        Severity::Warning => widgets::paint_icon(ui, icon, Icon::TriangleAlert, palette.warning),
    }
    widgets::paint_text(ui.painter(), words, Align2::LEFT_CENTER, &text, theme::strong(13.0), palette.text);
    response.clicked()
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
    let rest = response.rect.shrink2(vec2(8.0, 0.0)).with_min_x(response.rect.left() + INDENT);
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
