//! Two plans side by side, each with its own storey and date.
//!
//! The view holds the state of the active pane, which is the one last pointed into. So the sidebar, the timeline and a
//! drop need not know that there are two. The other pane is swapped in only while it is shown.

use egui::{Align, Layout, Rect, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use super::{Textures, show_plan};
use crate::app::state::{Action, Workspace};
use crate::app::tools::Toolbox;
use crate::app::ui::{theme, widgets};

const HEADER_HEIGHT: f32 = 36.0;

/// Shows the plan, in one pane or two.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, toolbox: &mut Toolbox, textures: &mut Textures) {
    let Some(other) = &workspace.view.other_pane else {
        return show_plan(workspace, ui, Some(toolbox), textures);
    };
    let (left, right) = ui.max_rect().split_left_right_at_fraction(0.5);
    let is_pointing = workspace.drag.is_some()
        || !workspace.view.tool.is_select()
        || ui.input(|input| input.pointer.any_pressed());
    if is_pointing && ui.rect_contains_pointer(if other.is_left { left } else { right }) {
        workspace.swap_panes();
    }
    for (is_left, rect) in [(true, left), (false, right)] {
        let is_other = workspace.view.other_pane.as_ref().is_some_and(|other| other.is_left == is_left);
        if is_other {
            workspace.swap_panes();
        }
        let (top, rest) = rect.split_top_bottom_at_y(rect.top() + HEADER_HEIGHT);
        header(workspace, ui, top, is_left, !is_other);
        let mut plan = ui.new_child(UiBuilder::new().id_salt(("pane", is_left)).max_rect(rest));
        plan.set_clip_rect(rest);
        show_plan(workspace, &mut plan, (!is_other).then_some(&mut *toolbox), textures);
        if is_other {
            workspace.swap_panes();
        }
    }
    ui.painter().vline(left.right(), left.y_range(), theme::palette(ui.ctx()).rule());
}

fn header(workspace: &mut Workspace, ui: &mut Ui, rect: Rect, is_left: bool, is_active: bool) {
    let palette = theme::palette(ui.ctx());
    let side = if is_left { "Left" } else { "Right" };
    ui.painter().rect_filled(rect, 0, palette.panel);
    let underline = if is_active { egui::Stroke::new(2.0, palette.link) } else { palette.rule() };
    ui.painter().hline(rect.x_range(), rect.bottom() - underline.width / 2.0, underline);
    let builder = UiBuilder::new().id_salt(side).max_rect(rect.shrink2(vec2(8.0, 0.0)));
    let ui = &mut ui.new_child(builder.layout(Layout::left_to_right(Align::Center)));
    let project = workspace.project().clone();
    let width = ((rect.width() - 64.0) / 2.0).min(180.0);

    let current = workspace.view.storey.map(|storey| project.storey_label(storey)).unwrap_or_default();
    let storeys =
        || workspace.scene.loads.iter().map(|load| (load.storey, project.storey_label(load.storey)));
    if let Some(storey) = widgets::drop_down(ui, &format!("{side} storey"), &current, width, storeys) {
        workspace.show_storey(storey);
    }
    if workspace.view.is_planning() {
        let stops = workspace.timeline_stops();
        let current = stops
            .iter()
            .find(|(moment, _)| *moment == workspace.view.planning_moment)
            .map(|(_, label)| label.clone());
        let chosen = widgets::drop_down(
            ui,
            &format!("{side} date"),
            &current.unwrap_or_default(),
            width.min(130.0),
            || stops,
        );
        workspace.view.planning_moment = chosen.unwrap_or(workspace.view.planning_moment);
    }
    if !is_left {
        let close = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            widgets::icon_button(ui, Icon::X, "Close the split view")
        });
        if close.inner.clicked() {
            workspace.actions.push(Action::Split);
        }
    }
}
