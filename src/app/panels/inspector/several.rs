//! The inspector for a selection of several objects.

use egui::Ui;
use lucide_icons::Icon;

use super::layout::heading;
use super::{assets, items, moves, people, spaces, upkeep_orders, zones};
use crate::app::actions::{ARRANGEMENTS, action_button};
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, section};
use crate::model::Member;
use crate::text::counted;

/// Shows the fields that the selected objects share. A change applies to all of them.
pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let selection = workspace.view.selection.clone();
    let people = selection.ids();
    let items = selection.ids();
    let spaces = selection.ids();
    let moves = selection.ids();
    heading(
        ui,
        &format!("{} selected", selection.objects().len()),
        "A change here applies to all of them",
        None,
    );
    if !(people.is_empty() && items.is_empty() && spaces.is_empty() && moves.is_empty()) {
        moves::buttons(workspace, ui);
    }
    upkeep_orders::visit_buttons(workspace, ui);
    arrangements(workspace, ui);
    if !people.is_empty() {
        section(ui, &counted(people.len(), "person", "people"), |ui| {
            people::shared_fields(workspace, ui, &people)
        });
    }
    if !items.is_empty() {
        section(ui, &counted(items.len(), "item", "items"), |ui| items::shared_fields(workspace, ui, &items));
    }
    if !spaces.is_empty() {
        section(ui, &counted(spaces.len(), "space", "spaces"), |ui| {
            ui.push_id("spaces", |ui| spaces::shared_fields(workspace, ui, &spaces))
        });
        zones::membership(workspace, ui, &spaces);
    }
    super::own_fields::show(workspace, ui, selection.objects());
    if !moves.is_empty() {
        section(ui, &counted(moves.len(), "move", "moves"), |ui| moves::shared_fields(workspace, ui, &moves));
    }
    let members: Vec<_> = selection.objects().iter().copied().filter_map(Member::of).collect();
    if !members.is_empty() {
        section(ui, "Assets and upkeep", |ui| assets::offers(workspace, ui, &members));
    }
}

fn arrangements(workspace: &mut Workspace, ui: &mut Ui) {
    let icons = [
        Icon::AlignStartVertical,
        Icon::AlignCenterVertical,
        Icon::AlignEndVertical,
        Icon::AlignStartHorizontal,
        Icon::AlignCenterHorizontal,
        Icon::AlignEndHorizontal,
        Icon::AlignHorizontalSpaceBetween,
        Icon::AlignVerticalSpaceBetween,
    ];
    if ARRANGEMENTS[0].is_enabled(workspace) {
        section(ui, "Arrange", |ui| {
            ui.horizontal(|ui| {
                for (action, icon) in ARRANGEMENTS.into_iter().zip(icons) {
                    let button = ui.add_enabled_ui(action.is_enabled(workspace), |ui| {
                        widgets::icon_button(ui, icon, &action.label(workspace))
                    });
                    if button.inner.clicked() {
                        workspace.actions.push(action);
                    }
                }
            })
        });
    }
    if Action::MergeRooms.is_enabled(workspace) && !workspace.view.is_planning() {
        section(ui, "", |ui| action_button(workspace, ui, Action::MergeRooms));
    }
}
