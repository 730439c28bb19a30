//! Painting desks and rooms for a department.

use egui::Ui;
use glam::DVec2;
use lucide_icons::Icon;

use super::{Overlay, Pointer, Tool};
use crate::app::state::{Action, ToolGroup, ToolInfo, Workspace};
use crate::app::ui::Tip;
use crate::app::ui::widgets::{self, fact, section};
use crate::geometry::Bounds;
use crate::model::{Department, DepartmentId, SpaceId};
use crate::occupancy::TeamNeed;
use crate::text::counted;

#[derive(Default)]
pub struct PaintNeighbourhood {
    /// Where the box that is being dragged began.
    corner: Option<DVec2>,
}

fn chosen_team(workspace: &Workspace) -> Option<DepartmentId> {
    workspace.view.selection.ids().first().copied()
}

/// Returns the desks in a box, and the rooms in it that have seats but no desks.
fn spaces_in(workspace: &Workspace, area: Bounds) -> Vec<SpaceId> {
    let state = workspace.scene.state();
    let inside = workspace.scene.drawing.spaces.iter().filter(|region| area.contains(region.bounds.centre()));
    let spaces = inside.filter_map(|region| region.object.id());
    spaces
        .filter(|space| state.parts(*space).is_empty() && state.seats(*space).is_some_and(|seats| seats > 0))
        .collect()
}

impl Tool for PaintNeighbourhood {
    fn info() -> ToolInfo {
        ToolInfo::new("Paint a neighbourhood", Icon::Paintbrush, ToolGroup::Pointer)
    }

    fn hint(&self) -> &'static str {
        "Click a desk or a room, or drag a box over desks, to keep them for the team from now on. Nobody moves. A right click takes one away."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        self.corner = pointer.dragged_from.or(self.corner);
        let Some(at) = pointer.at else { return Overlay::default() };
        let area = self.corner.map(|corner| Bounds::between(corner, at));
        let spaces = area.map_or_else(
            || workspace.scene.drawing.space_at(at).into_iter().collect(),
            |area| spaces_in(workspace, area),
        );
        let team = chosen_team(workspace);
        if pointer.is_right_clicked {
            workspace.apply("Take from the neighbourhood", |edit| edit.paint_neighbourhood(&spaces, None));
        } else if pointer.is_clicked && team.is_none() {
            workspace.toast_error("Choose a team first, at the right.");
        } else if pointer.is_clicked {
            workspace.apply("Paint a neighbourhood", |edit| edit.paint_neighbourhood(&spaces, team));
        }
        self.corner = self.corner.filter(|_| pointer.is_down);
        let seats: u32 = spaces.iter().filter_map(|space| workspace.scene.state().seats(*space)).sum();
        let regions = spaces.iter().filter_map(|space| workspace.scene.drawing.region((*space).into()));
        Overlay {
            areas: regions.map(|region| region.outline.clone()).collect(),
            tip: team.filter(|_| !spaces.is_empty()).map(|team| {
                Tip::new(workspace.project().name_of(team), counted(seats as usize, "seat", "seats"))
            }),
            ..Overlay::default()
        }
    }

    fn is_busy(&self) -> bool {
        self.corner.is_some()
    }

    fn abort(&mut self) {
        self.corner = None;
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let project = workspace.project().clone();
        let team = chosen_team(workspace).and_then(|id| project.get(id));
        section(ui, "", |ui| {
            let teams =
                || project.by_name::<Department>().into_iter().map(|team| (team.id, team.name.clone()));
            if let Some(chosen) =
                widgets::pick_field(ui, "Team", team.map_or("Choose one", |team| &team.name), teams)
            {
                workspace.select([chosen]);
            }
            let Some(team) = team else { return };
            if let Some(ratio) =
                workspace.amount_field(ui, "People per desk", team.sharing_ratio, "", 1.0..=100.0)
            {
                workspace.edit("Change the sharing ratio", |edit| edit.set_sharing_ratio(team.id, ratio));
            }
            let state = workspace.scene.state();
            let painted: u32 =
                state.neighbourhood(team.id).into_iter().filter_map(|space| state.seats(space)).sum();
            let need = TeamNeed::of_all(&project).get(&team.id).copied().unwrap_or_default();
            fact(ui, "Needs", &counted(need.seats as usize, "seat", "seats"));
            fact(ui, "Painted", &format!("{painted} · {}", need.verdict(painted.into()).to_lowercase()));
            if painted > 0 && ui.button("Move the team there…").clicked() {
                workspace.put_tool_down();
                workspace.actions.push(Action::MoveToNeighbourhood(team.id));
            }
        });
    }
}
