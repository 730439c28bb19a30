//! Putting seats at the desks that are only drawn in an underlay.

use egui::{Key, Ui};
use glam::DVec2;
use lucide_icons::Icon;

use super::study::{self, UnderlayStudy};
use super::{Overlay, Pointer, Tool};
use crate::app::state::{ToolGroup, ToolInfo, Workspace};
use crate::app::ui::{Tip, widgets};
use crate::model::Kind;
use crate::recognition::{FoundDesk, desk_tops};
use crate::text::counted;

#[derive(Default)]
pub struct SeatAtDrawnDesk {
    tops: UnderlayStudy<Vec<FoundDesk>>,
    /// The desk that was clicked last.
    example: Option<FoundDesk>,
}

/// Returns whether a real desk already stands where one is drawn.
fn is_taken(workspace: &Workspace, desk: &FoundDesk) -> bool {
    let is_desk = |id| {
        workspace
            .project()
            .get(id)
            .is_some_and(|item: &crate::model::Element| matches!(item.kind, Kind::Desk | Kind::Worksurface))
    };
    let mut there =
        workspace.scene.drawing.regions().filter(|region| region.is_at(desk.pose.position(), 0.0));
    there.any(|region| region.object.id().is_some_and(is_desk))
}

fn seat(workspace: &mut Workspace, desks: &[FoundDesk]) {
    let Some(storey) = workspace.view.storey else { return };
    if let Some(made) = workspace.edit("Seat drawn desks", |edit| edit.seat_drawn_desks(storey, desks)) {
        workspace.toast(format!("Made {}", counted(made, "workstation", "workstations")));
    }
}

impl SeatAtDrawnDesk {
    fn others_like_it(&self, workspace: &Workspace) -> Vec<FoundDesk> {
        let is_alike = |top: &&FoundDesk| self.example.as_ref().is_some_and(|example| example.is_like(top));
        self.tops.result().iter().filter(is_alike).filter(|top| !is_taken(workspace, top)).cloned().collect()
    }
}

impl Tool for SeatAtDrawnDesk {
    fn info() -> ToolInfo {
        ToolInfo::new("Seat at a drawn desk", Icon::Armchair, ToolGroup::Building).key(Key::J)
    }

    fn hint(&self) -> &'static str {
        "Click a desk that is only drawn in the underlay. Moveday then finds the others like it."
    }

    fn update(&mut self, workspace: &mut Workspace, pointer: &Pointer) -> Overlay {
        let Some((tops, clicks)) = self.tops.poll(workspace, pointer, |sheet, _| desk_tops(sheet)) else {
            return study::waiting();
        };
        // Tops come with the largest first, and the smallest is the one that is meant.
        let top_at = |point: DVec2| {
            tops.iter()
                .rev()
                .find(|top| top.pose.position().distance(point) < 2.0 && top.top().contains(point))
        };
        for point in clicks {
            match top_at(point) {
                Some(top) if is_taken(workspace, top) => self.example = Some(top.clone()),
                Some(top) => {
                    seat(workspace, std::slice::from_ref(top));
                    self.example = Some(top.clone());
                }
                None => workspace
                    .toast_error("No desk is drawn there. To add one anyway, use Place workstations."),
            }
        }
        let hovered = pointer.at.and_then(top_at).filter(|top| !is_taken(workspace, top));
        Overlay {
            areas: self.others_like_it(workspace).iter().chain(hovered).map(FoundDesk::top).collect(),
            tip: hovered.map(|top| {
                Tip::new(format!("Desk {}", top.number), workspace.project().settings.units.size(top.size))
            }),
            ..Overlay::default()
        }
    }

    fn abort(&mut self) {
        self.tops.forget_clicks();
        self.example = None;
    }

    fn settings(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        if self.example.is_none() {
            return;
        }
        let others = self.others_like_it(workspace);
        widgets::section(ui, "", |ui| {
            if others.is_empty() {
                ui.weak("No other desk like this one is without a seat.");
                return;
            }
            ui.label(format!(
                "{} the same shape, and no seat.",
                counted(others.len(), "other has", "others have")
            ));
            if widgets::primary_button(ui, "Find all like this one").clicked() {
                seat(workspace, &others);
            }
        });
    }
}
