//! Who works with whom, as a matrix of departments and of the people who have an interaction of their own.

use std::collections::BTreeSet;
use std::f32::consts::FRAC_PI_4;

use egui::epaint::TextShape;
use egui::{Align2, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};
use rustc_hash::FxHashMap;

use crate::app::state::{Action, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::geometry::snap;
use crate::model::{Actor, Department, Interaction};
use crate::text::natural_key;

const CELL: Vec2 = vec2(46.0, 34.0);
const HEADERS: Vec2 = vec2(170.0, 108.0);

/// Shows the matrix. `guests` are people who are listed although they have no interaction yet.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, guests: &mut Vec<Actor>) {
    let project = workspace.project().clone();
    let palette = theme::palette(ui.ctx());
    widgets::toolbar(ui, 44.0, |ui| {
        let entered = widgets::committing_box(ui, "Add a person", "", "Add a person by name or id", 220.0);
        let guest = entered.and_then(|text| workspace.actor_named(&text));
        guests.extend(guest);
        if widgets::link(ui, &Action::ToggleTies.label(workspace)).clicked() {
            workspace.actions.push(Action::ToggleTies);
        }
    });
    let ends = project
        .interactions
        .iter()
        .flat_map(|interaction| [interaction.from, interaction.to])
        .chain(guests.iter().copied());
    let mut people: Vec<_> = ends
        .filter(|actor| matches!(actor, Actor::Person(id) if project.get(*id).is_some()))
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    people.sort_by_cached_key(|person| natural_key(&project.name_of(*person)));
    let actors: Vec<_> = project
        .by_name::<Department>()
        .iter()
        .map(|department| Actor::Department(department.id))
        .chain(people)
        .collect();
    if actors.is_empty() {
        return widgets::empty_state(
            ui,
            "Nobody to pair yet",
            "Give people their departments, or add a person above.",
            |_| {},
        );
    }
    let mut pairs: FxHashMap<(Actor, Actor), Vec<&Interaction>> = FxHashMap::default();
    for interaction in project.interactions.iter() {
        pairs
            .entry((interaction.from.min(interaction.to), interaction.from.max(interaction.to)))
            .or_default()
            .push(interaction);
    }
    let strongest = pairs
        .values()
        .map(|interactions| interactions.iter().map(|interaction| interaction.weight()).sum::<f64>())
        .fold(1e-9, f64::max);
    ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        let (whole, _) =
            ui.allocate_exact_size(HEADERS + CELL * actors.len() as f32 + vec2(90.0, 12.0), Sense::hover());
        let view = ui.clip_rect();
        let origin = whole.min + HEADERS;
        let visible = |axis: usize| {
            ((view.min[axis] + HEADERS[axis] - origin[axis]) / CELL[axis]) as usize
                ..(((view.max[axis] - origin[axis]) / CELL[axis]) as usize + 1).min(actors.len())
        };
        let cell = |column: usize, row: usize| {
            Rect::from_min_size(origin + CELL * vec2(column as f32, row as f32), CELL)
        };
        for (column, row) in visible(1).flat_map(|row| visible(0).map(move |column| (column, row))) {
            let a = actors[row];
            let b = actors[column];
            let rect = cell(column, row).shrink(1.0);
            if a == b && matches!(a, Actor::Person(_)) {
                continue;
            }
            let interactions = pairs.get(&(a.min(b), a.max(b))).map_or(&[][..], Vec::as_slice);
            let response = ui.interact(rect, ui.scope_id().with((a, b)), Sense::click());
            let label = format!("{} with {}", project.name_of(a), project.name_of(b));
            let share =
                (interactions.iter().map(|interaction| interaction.weight()).sum::<f64>() / strongest) as f32;
            let ground = if response.hovered() { palette.hover } else { palette.field };
            ui.painter().rect_filled(
                rect,
                3,
                if interactions.is_empty() {
                    ground
                } else {
                    palette.chosen.lerp_to_gamma(palette.accent, share * 0.45)
                },
            );
            if !interactions.is_empty() {
                let times: f64 =
                    interactions.iter().map(|interaction| interaction.daily_frequency.unwrap_or(1.0)).sum();
                paint_text(
                    ui.painter(),
                    rect,
                    Align2::CENTER_CENTER,
                    &snap(times).to_string(),
                    theme::strong(12.5),
                    palette.text,
                );
            }
            if interactions.iter().any(|interaction| workspace.view.selection.has(interaction.id)) {
                ui.painter().rect_stroke(rect, 3, Stroke::new(2.0, palette.link), StrokeKind::Inside);
            }
            widgets::announce(ui, &response, &label);
            if response.on_hover_text(label).clicked() {
                let own = interactions
                    .iter()
                    .find(|interaction| interaction.from == a)
                    .or(interactions.first())
                    .map(|interaction| interaction.id);
                let id = own
                    .or_else(|| workspace.edit("Add an interaction", |edit| Ok(edit.interaction_of(a, b))));
                workspace.select(id);
            }
        }
        // The names stay in view while the cells scroll under them.
        ui.painter().rect_filled(view.with_max_x(view.left() + HEADERS.x), 0, palette.panel);
        for row in visible(1) {
            let rect = Rect::from_x_y_ranges(
                view.left() + 8.0..=view.left() + HEADERS.x - 8.0,
                cell(0, row).y_range(),
            );
            paint_text(
                ui.painter(),
                rect,
                Align2::RIGHT_CENTER,
                &project.name_of(actors[row]),
                theme::regular(13.0),
                palette.text,
            );
        }
        ui.painter().rect_filled(view.with_max_y(view.top() + HEADERS.y), 0, palette.panel);
        ui.painter().text(
            view.min + HEADERS - vec2(8.0, 8.0),
            Align2::RIGHT_BOTTOM,
            "Times a day",
            theme::strong(11.0),
            palette.quiet,
        );
        for column in visible(0) {
            let galley = widgets::elided(
                ui.painter(),
                &project.name_of(actors[column]),
                theme::regular(13.0),
                palette.text,
                HEADERS.y * 1.2,
            );
            let start = egui::pos2(cell(column, 0).center().x - 10.0, view.top() + HEADERS.y - 15.0);
            ui.painter().add(TextShape::new(start, galley, palette.text).with_angle(-FRAC_PI_4));
        }
    });
}
