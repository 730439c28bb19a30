//! The inspector's sections for a department's move and its neighbourhood.

use egui::Ui;

use super::moves;
use crate::app::actions::action_button;
use crate::app::commands::SelectedWork;
use crate::app::panels::teams::TeamRow;
use crate::app::state::{Action, Workspace};
use crate::app::tools::{PaintNeighbourhood, Tool};
use crate::app::ui::widgets::{self, count_field, fact, section};
use crate::model::{Department, DepartmentId};
use crate::text::counted;

pub fn team_move(workspace: &mut Workspace, ui: &mut Ui, department: DepartmentId) {
    let rows = TeamRow::all(workspace);
    let planned = rows.iter().find(|row| row.department == department && !row.moves.is_empty());
    let Some((row, schedule)) = planned.zip(workspace.view.schedule) else {
        return moves::buttons(workspace, ui);
    };
    section(ui, &format!("Move of {}", counted(row.moves.len(), "person", "people")), |ui| {
        fact(ui, "From", &row.from);
        fact(ui, "To", &row.to);
        moves::shared_fields(workspace, ui, &row.moves);
        action_button(workspace, ui, Action::MoveTo);
        ui.horizontal(|ui| {
            if widgets::link(ui, "Mark as done").clicked() {
                workspace.mark_done(&SelectedWork { moves: row.moves.clone(), ..Default::default() });
            }
            ui.add_space(8.0);
            if widgets::link(ui, "Remove this move").clicked() {
                let name = format!("Remove the move of {}", workspace.project().name_of(department));
                workspace.apply(&name, |edit| edit.remove_team_move(schedule, department));
            }
        });
    });
}

pub fn neighbourhood(workspace: &mut Workspace, ui: &mut Ui, department: &Department) {
    let (id, rows) = (department.id, TeamRow::all(workspace));
    let Some(row) = rows.iter().find(|row| row.department == id) else { return };
    section(ui, "Neighbourhood", |ui| {
        if let Some(ratio) =
            workspace.amount_field(ui, "People per desk", department.sharing_ratio, "", 1.0..=100.0)
        {
            workspace.edit("Change the sharing ratio", |edit| edit.set_sharing_ratio(id, ratio));
        }
        if let Some(growth) = workspace.ok_or_toast(count_field(
            ui,
            "Growth",
            Some(row.need.growth).filter(|more| *more > 0),
            "People to come",
        )) {
            workspace.edit("Change the growth", |edit| edit.set_growth(id, growth.unwrap_or(0)));
        }
        fact(ui, "Needs", &counted(row.need.seats as usize, "seat", "seats"));
        for (when, seats) in ["Has now", "Has after"].into_iter().zip(row.seats) {
            fact(ui, when, &format!("{seats:.0} · {}", row.need.verdict(seats).to_lowercase()));
        }
        if widgets::link(ui, "Paint its desks and rooms").clicked() {
            workspace.use_tool(PaintNeighbourhood::info());
        }
        let hint = "Its people there, and those without a seat, belong to the neighbourhood with no desk of their own";
        if widgets::link(ui, "Share these desks from today").on_hover_text(hint).clicked() {
            workspace.share_neighbourhood(id);
        }
    });
}
