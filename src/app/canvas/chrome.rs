//! The controls that float over the plan: the scale bar, the zoom buttons and a reminder of the mode.

use egui::{Align2, Layout, Rect, Stroke, StrokeKind, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use crate::app::state::{Action, Workspace};
use crate::app::ui::{PlanPainter, theme, widgets};
use crate::model::Units;
use crate::projection::Moment;
use crate::text::short_date;

pub fn show(workspace: &mut Workspace, ui: &mut Ui, plan: &PlanPainter<'_>) {
    let view = plan.camera.viewport;
    let painter = plan.painter;
    let palette = plan.palette;
    scale_bar(plan, workspace.project().settings.units);
    if !workspace.view.is_planning() {
        painter.rect_stroke(view, 0, Stroke::new(2.0, palette.editing), StrokeKind::Inside);
    }
    if let Some(text) = reminder(workspace) {
        let fill = if workspace.view.is_planning() { palette.tip } else { palette.editing };
        let galley = painter.layout_no_wrap(text, theme::strong(11.5), palette.on_accent);
        // The reminder sits between the scale bar and the buttons, or above them if the pane is too narrow.
        let height = if view.width() > galley.size().x + 280.0 { 20.0 } else { 50.0 };
        let rect = Rect::from_center_size(view.center_bottom() - vec2(0.0, height), galley.size());
        painter.rect_filled(rect.expand2(vec2(10.0, 4.0)), 11, fill);
        painter.galley(rect.min, galley, palette.on_accent);
    }

    let buttons = Rect::from_min_size(view.right_bottom() - vec2(112.0, 34.0), vec2(100.0, 28.0));
    painter.rect(buttons, theme::RADIUS, palette.panel, palette.rule(), StrokeKind::Inside);
    let mut ui = ui.new_child(
        UiBuilder::new().max_rect(buttons.shrink(2.0)).layout(Layout::left_to_right(egui::Align::Center)),
    );
    ui.spacing_mut().item_spacing.x = 0.0;
    for (icon, action) in [
        (Icon::Minus, Action::ZoomOut),
        (Icon::Maximize, Action::Fit),
        (Icon::Plus, Action::ZoomIn),
        (Icon::Columns2, Action::Split),
    ] {
        if widgets::icon_button(&mut ui, icon, &action.label(workspace)).clicked() {
            workspace.actions.push(action);
        }
    }
}

/// Says why the plan may not show what the planner expects.
fn reminder(workspace: &Workspace) -> Option<String> {
    let (view, projection) = (&workspace.view, &workspace.derived.projection);
    let text = match view.planning_moment {
        _ if !view.is_planning() => "Editing the floor: changes count at once, with no move",
        _ if workspace.scene.is_past() => "A past day, as the history has it",
        Moment::On(day)
            if projection.steps.last().is_some_and(|last| last.date.is_none_or(|last| last > day)) =>
        {
            return Some(format!("Looking at {}: later moves are not shown", short_date(day)));
        }
        _ if view.hides_arrows && !workspace.scene.drawing.arrows.is_empty() => {
            "Arrows are hidden. Press A to show them"
        }
        _ if workspace.scene.drawing.has_sketch => "Rooms with no outline are shown as tiles",
        _ => return None,
    };
    Some(text.to_owned())
}

/// Paints a scale bar of the longest round length that is at most 120 points.
fn scale_bar(plan: &PlanPainter<'_>, units: Units) {
    let length_m = units.round_length(120.0 / plan.camera.points_per_m);
    let left = plan.camera.viewport.left_bottom() + vec2(20.0, -20.0);
    let stroke = Stroke::new(1.2, plan.palette.quiet);
    let right = left + vec2(plan.camera.points(length_m), 0.0);
    plan.painter.line_segment([left, right], stroke);
    for end in [left, right] {
        plan.painter.vline(end.x, end.y - 4.0..=end.y + 4.0, stroke);
    }
    plan.painter.text(
        right + vec2(8.0, 0.0),
        Align2::LEFT_CENTER,
        units.length(length_m),
        theme::regular(11.0),
        plan.palette.quiet,
    );
}
