//! The tools, in a column beside the plan.

use egui::{Margin, Panel, Sense, Ui, Vec2};
use lucide_icons::Icon;

use crate::app::state::{Action, ToolGroup, Workspace};
use crate::app::tools;
use crate::app::ui::{theme, widgets};

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let frame = theme::palette(ui.ctx()).panel_frame(Margin::symmetric(4, 6));
    Panel::left("tools").resizable(false).exact_size(38.0).frame(frame).show(ui, |ui| {
        egui::ScrollArea::vertical()
            .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for group in ToolGroup::IN_STRIP {
                    let is_planning = workspace.view.is_planning();
                    let offered: Vec<_> = tools::in_group(group)
                        .filter(|tool| !(is_planning && tool.is_for_the_present()))
                        .collect();
                    for tool in &offered {
                        button(
                            workspace,
                            ui,
                            Action::Use(*tool),
                            tool.icon,
                            workspace.view.tool.info == *tool,
                        );
                    }
                    if !offered.is_empty() {
                        ui.add(egui::Separator::default().spacing(7.0));
                    }
                }
                button(workspace, ui, Action::ToggleZones, Icon::SquareDashed, workspace.view.shows_zones);
            });
    });
}

fn button(workspace: &mut Workspace, ui: &mut Ui, action: Action, icon: Icon, is_chosen: bool) {
    let palette = theme::palette(ui.ctx());
    let label = action.label(workspace);
    let response = widgets::row(ui, Vec2::splat(29.0), Sense::click(), &label, is_chosen);
    widgets::paint_icon(ui, response.rect, icon, if is_chosen { palette.link } else { palette.quiet });
    let keys =
        action.shortcut().map(|keys| format!(" ({})", ui.ctx().format_shortcut(&keys))).unwrap_or_default();
    if response.on_hover_text(label + &keys).clicked() {
        workspace.actions.push(action);
    }
}
