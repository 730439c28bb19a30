//! The inspector for a picture or a CAD drawing under the plan.

use egui::Ui;

use super::layout::heading;
use crate::app::state::{Action, ToolGroup, Workspace};
use crate::app::tools;
use crate::app::ui::widgets::{self, fact, pick_field, section};
use crate::geometry::Pose;
use crate::model::Underlay;

pub fn one(workspace: &mut Workspace, ui: &mut Ui, underlay: &Underlay) {
    let id = underlay.id;
    heading(
        ui,
        &underlay.name,
        &format!("Underlay · {}", workspace.project().storey_label(underlay.storey)),
        None,
    );
    section(ui, "Details", |ui| {
        let label = |percent: u8| if percent == 0 { "Hidden".to_owned() } else { format!("{percent}%") };
        let steps = || (0..=10).map(|tenths| (tenths * 10, label(tenths * 10)));
        let opacity = pick_field(ui, "Opacity", &label(underlay.opacity_percent), steps);
        workspace.set("opacity", &[id], opacity, |underlay, percent| underlay.opacity_percent = percent);
        if let Some(picture) = underlay.picture() {
            if let Some(turn_deg) = workspace.angle_field(ui, picture.pose.turn_deg) {
                workspace.apply("Turn the picture", |edit| {
                    edit.change_picture(id, |picture| {
                        picture.pose = Pose::new(picture.pose.position(), turn_deg)
                    });
                });
            }
            fact(ui, "Size", &workspace.project().settings.units.size(picture.size.vector()));
            ui.horizontal_wrapped(|ui| {
                for tool in tools::in_group(ToolGroup::Picture) {
                    if ui.button(tool.name).clicked() {
                        workspace.use_tool_on(tool, id);
                    }
                }
            });
        }
        if widgets::link(ui, "Remove the underlay…").clicked() {
            workspace.actions.push(Action::Delete);
        }
    });
    if underlay.layers().is_empty() {
        return;
    }
    section(ui, "Layers", |ui| {
        ui.label(
            egui::RichText::new("“Room from walls” stops at the layers that are ticked as walls.")
                .size(11.5)
                .weak(),
        );
        for (index, layer) in underlay.layers().iter().enumerate() {
            let ([toggles_shown, toggles_wall], _) = widgets::ticked_row(
                ui,
                &layer.name,
                "",
                [("Shown", Some(!layer.is_hidden)), ("Walls", Some(layer.is_wall))],
                index == 0,
            );
            workspace.set("layers", &[id], (toggles_shown || toggles_wall).then_some(()), |underlay, ()| {
                if let Some(layer) = underlay.layers_mut().get_mut(index) {
                    layer.is_hidden ^= toggles_shown;
                    layer.is_wall ^= toggles_wall;
                }
            });
        }
    });
}
