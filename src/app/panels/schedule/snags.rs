//! The problems that the crew has reported, to be ticked off as they are solved.

use egui::{ScrollArea, Ui};

use super::ScheduleCache;
use crate::app::state::Workspace;
use crate::app::ui::widgets;
use crate::model::Move;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let derived = workspace.derived.clone();
    let (projection, cache) = (&derived.projection, derived.panels.get::<ScheduleCache>());
    let project = &projection.project;
    let moves = cache.snagged.get_or_init(|| {
        let mut moves: Vec<Move> = project
            .moves
            .iter()
            .filter(|move_| !move_.snags.is_empty() && projection.owns(move_))
            .cloned()
            .collect();
        moves.sort_by_key(|move_| move_.number);
        moves
    });
    if moves.is_empty() {
        return;
    }
    let open = moves.iter().flat_map(|move_| &move_.snags).filter(|snag| !snag.is_solved).count();
    widgets::section(ui, &format!("Snag list · {open} to solve"), |ui| {
        ScrollArea::vertical().id_salt("snags").max_height(130.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for (move_, (index, snag)) in
                moves.iter().flat_map(|move_| move_.snags.iter().enumerate().map(move |it| (move_, it)))
            {
                let about = format!("Move {} · {}", move_.number, project.name_of(move_.subject()));
                let row = ui.push_id((move_.id, index), |ui| {
                    widgets::tick_box(ui, snag.is_solved, &snag.text.replace('\n', " "), &about)
                });
                workspace.set("snag", &[move_.id], row.inner.then_some(()), |move_, ()| {
                    move_.snags[index].is_solved ^= true
                });
            }
        });
    });
}
