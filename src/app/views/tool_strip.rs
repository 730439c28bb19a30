//! The tools, in a column beside the plan.

use egui::{Margin, Panel, Sense, Ui, Vec2};
use lucide_icons::Icon;

use crate::app::actions::Action;
use crate::app::tools::Tool;
use crate::app::{App, theme, widgets};

pub fn show(app: &mut App, ui: &mut Ui) {
    let groups: [&[Tool]; 4] = [
        &[Tool::Select, Tool::Measure, Tool::Fault],
        &[Tool::Rectangle, Tool::Polygon, Tool::Enclose, Tool::Split],
        &[Tool::Wall, Tool::Door, Tool::Window],
        &[Tool::Furniture, Tool::Workstations],
    ];
    let frame = theme::palette(ui.ctx()).panel_frame(Margin::symmetric(4, 6));
    Panel::left("tools").resizable(false).exact_size(38.0).frame(frame).show(ui, |ui| {
        egui::ScrollArea::vertical()
            .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                for group in groups {
                    if !(app.view.is_planning() && group[0].is_for_the_present()) {
                        for tool in group.iter() {
                            button(app, ui, Action::Use(*tool), tool.icon(), app.view.tools.tool == *tool);
                        }
                        ui.add(egui::Separator::default().spacing(7.0));
                    }
                }
                button(app, ui, Action::ToggleZones, Icon::SquareDashed, app.view.tools.shows_zones);
            });
    });
}

fn button(app: &mut App, ui: &mut Ui, action: Action, icon: Icon, is_chosen: bool) {
    let palette = theme::palette(ui.ctx());
    let label = action.label(app);
    let response = widgets::row(ui, Vec2::splat(29.0), Sense::click(), &label, is_chosen);
    widgets::paint_icon(ui, response.rect, icon, if is_chosen { palette.link } else { palette.quiet });
    let keys =
        action.shortcut().map(|keys| format!(" ({})", ui.ctx().format_shortcut(&keys))).unwrap_or_default();
    app.queued.extend(response.on_hover_text(label + &keys).clicked().then_some(action));
}
