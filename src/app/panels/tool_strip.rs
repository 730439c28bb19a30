//! The tools, in a column beside the plan.

use egui::{Margin, Panel, Sense, Ui, Vec2};
use lucide_icons::Icon;

use crate::app::state::{Action, ToolGroup, ToolInfo, Workspace};
use crate::app::tools;
use crate::app::ui::{theme, widgets};

const BUTTON: f32 = 29.0;
const GROUP_GAP: f32 = 7.0;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let is_planning = workspace.view.is_planning();
    let offered =
        |group| tools::in_group(group).filter(|tool| !(is_planning && tool.is_for_the_present())).collect();
    let mut groups: Vec<Vec<ToolInfo>> = ToolGroup::IN_STRIP.map(offered).into();
    groups.retain(|group| !group.is_empty());
    // A low window gets more columns, so that no tool is out of sight.
    let height = |columns: usize| {
        let rows: usize = groups.iter().map(|group| group.len().div_ceil(columns)).sum();
        (rows + 1) as f32 * BUTTON + groups.len() as f32 * GROUP_GAP + 12.0
    };
    let columns = (1..3).find(|columns| height(*columns) <= ui.available_height()).unwrap_or(3);
    let frame = theme::palette(ui.ctx()).panel_frame(Margin::symmetric(4, 6));
    Panel::left("tools").resizable(false).exact_size(BUTTON * columns as f32 + 9.0).frame(frame).show(
        ui,
        |ui| {
            ui.spacing_mut().item_spacing = Vec2::ZERO;
            for group in &groups {
                for row in group.chunks(columns) {
                    ui.horizontal(|ui| {
                        for tool in row {
                            button(
                                workspace,
                                ui,
                                Action::Use(*tool),
                                tool.icon,
                                workspace.view.tool.info == *tool,
                            );
                        }
                    });
                }
                ui.add(egui::Separator::default().spacing(GROUP_GAP));
            }
            button(workspace, ui, Action::ToggleZones, Icon::SquareDashed, workspace.view.shows_zones);
        },
    );
}

fn button(workspace: &mut Workspace, ui: &mut Ui, action: Action, icon: Icon, is_chosen: bool) {
    let palette = theme::palette(ui.ctx());
    let label = action.label(workspace);
    let response = widgets::row(ui, Vec2::splat(BUTTON), Sense::click(), &label, is_chosen);
    widgets::paint_icon(ui, response.rect, icon, if is_chosen { palette.link } else { palette.quiet });
    let keys =
        action.shortcut().map(|keys| format!(" ({})", ui.ctx().format_shortcut(&keys))).unwrap_or_default();
    if response.on_hover_text(label + &keys).clicked() {
        workspace.actions.push(action);
    }
}
