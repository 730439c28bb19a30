//! The list of the people who need a seat, and of whatever is parked. A parked team is one entry.

use std::cell::{Cell, OnceCell};

use egui::{Align2, PointerButton, ScrollArea, Sense, Ui, vec2};
use lucide_icons::Icon;

use crate::app::actions::selection_menu;
use crate::app::state::{Action, Drag, Scene, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::drawing::Ink;
use crate::model::{DepartmentId, Presence, Subject};
use crate::moves::DragPayload;
use crate::text::counted;

const ROW_HEIGHT: f32 = 38.0;

struct Entry {
    /// The department, if this is a parked team.
    team: Option<DepartmentId>,
    subjects: Vec<Subject>,
}

#[derive(Default)]
struct TrayCache {
    entries: OnceCell<Vec<Entry>>,
    /// The entry that was last clicked without Shift, where a range starts.
    anchor: Cell<usize>,
}

fn entries(scene: &Scene) -> Vec<Entry> {
    let state = scene.state();
    let mut entries: Vec<Entry> = Vec::new();
    for subject in scene.waiting.iter().copied() {
        let team = state.last_move(subject).and_then(|move_| move_.team);
        match team.and_then(|_| entries.iter_mut().find(|entry| entry.team == team)) {
            Some(entry) => entry.subjects.push(subject),
            None => entries.push(Entry { team, subjects: vec![subject] }),
        }
    }
    entries.sort_by_key(|entry| entry.subjects.len() == 1);
    entries
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, most_height: f32) {
    let scene = workspace.scene.clone();
    let cache = scene.panels.get::<TrayCache>();
    let entries = cache.entries.get_or_init(|| entries(&scene));
    if entries.is_empty() {
        let has_staff = workspace.project().people.iter().any(|person| person.presence != Presence::Contact);
        ui.weak(if has_staff { "Everyone has a seat." } else { "There are no people yet." });
        for (text, action) in [("Import a list", Action::Import), ("Add a person", Action::AddPerson)] {
            if !has_staff && widgets::link(ui, text).clicked() {
                workspace.actions.push(action);
            }
        }
        return;
    }
    let height = (most_height / ROW_HEIGHT).floor().max(2.0) * ROW_HEIGHT;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical().id_salt("waiting").max_height(height).min_scrolled_height(height);
        area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, rows| {
            for index in rows {
                ui.push_id(entries[index].subjects[0], |ui| {
                    row(workspace, ui, entries, index, &cache.anchor)
                });
            }
        });
    });
}

/// Returns the name of an entry, and a few words under it.
fn describe(workspace: &Workspace, entry: &Entry) -> [String; 2] {
    let (project, state) = (workspace.project(), workspace.scene.state());
    let subject = entry.subjects[0];
    if let Some(team) = entry.team.filter(|_| entry.subjects.len() > 1) {
        return [
            project.name_of(team),
            format!("{}, parked", counted(entry.subjects.len(), "person", "people")),
        ];
    }
    let person = subject.person().and_then(|id| project.get(id));
    let parked = state
        .last_move(subject)
        .and_then(|move_| move_.from)
        .map(|from| format!("Parked from {}", state.number(from)));
    let starts = person
        .and_then(|person| person.starts)
        .filter(|day| *day >= workspace.today)
        .map(|day| format!("Starts {}", day.strftime("%-d %B")));
    let department = person.and_then(|person| person.department).map(|id| project.name_of(id));
    [project.name_of(subject), parked.or(starts).or(department).unwrap_or("No department".to_owned())]
}

fn row(workspace: &mut Workspace, ui: &mut Ui, entries: &[Entry], index: usize, anchor: &Cell<usize>) {
    let palette = theme::palette(ui.ctx());
    let entry = &entries[index];
    let [name, detail] = describe(workspace, entry);
    let is_selected = entry.subjects.iter().all(|subject| workspace.view.selection.has(*subject));
    let response =
        widgets::row(ui, vec2(ui.available_width(), ROW_HEIGHT), Sense::click_and_drag(), &name, is_selected);
    let centre = response.rect.left_center() + vec2(17.0, 0.0);
    match entry.team.filter(|_| entry.subjects.len() > 1).and_then(|team| workspace.project().get(team)) {
        Some(team) => {
            let badge = egui::Rect::from_center_size(centre, egui::Vec2::splat(23.0));
            ui.painter().rect_filled(badge, 6, palette.ink(Ink::Solid(team.colour)));
            widgets::paint_icon(ui, badge, Icon::Users, palette.on_accent);
        }
        None => widgets::paint_subject(ui.painter(), workspace.project(), entry.subjects[0], centre, 11.5),
    }
    let (upper, lower) =
        response.rect.with_min_x(response.rect.left() + 37.0).split_top_bottom_at_fraction(0.53);
    paint_text(ui.painter(), upper, Align2::LEFT_BOTTOM, &name, theme::regular(13.0), palette.text);
    paint_text(ui.painter(), lower, Align2::LEFT_TOP, &detail, theme::regular(11.0), palette.quiet);

    let is_dragged = response.drag_started_by(PointerButton::Primary);
    let modifiers = ui.input(|input| input.modifiers);
    if response.clicked() && modifiers.shift {
        let range = &entries[anchor.get().min(index)..=anchor.get().max(index)];
        workspace.select(range.iter().flat_map(|entry| entry.subjects.iter().copied()));
    } else if response.clicked() && modifiers.command {
        entry.subjects.iter().for_each(|subject| workspace.view.selection.toggle((*subject).into()));
        anchor.set(index);
    } else if response.clicked() || (!is_selected && (is_dragged || response.secondary_clicked())) {
        workspace.select(entry.subjects.iter().copied());
        anchor.set(index);
    }
    if is_dragged {
        workspace.drag =
            Some(Drag::new(DragPayload::of(workspace.view.selection.subjects(workspace.project())), None));
    }
    response.on_hover_cursor(egui::CursorIcon::Grab).context_menu(|ui| selection_menu(workspace, ui));
}
