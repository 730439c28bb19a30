//! The timeline: a slider from before the moves, through each day that has some, to after them.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::projection::Moment;

const STOP_WIDTH: f32 = 96.0;
const LABEL_WIDTH: f32 = 62.0;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let viewed = if let Moment::On(date) = workspace.view.planning_moment { Some(date) } else { None };
    if let Some(date) = widgets::day_picker(
        ui,
        lucide_icons::Icon::Eye,
        "Look at the plan on another day",
        viewed,
        workspace.today,
    ) {
        workspace.view.planning_moment = Moment::On(date);
    }
    let palette = theme::palette(ui.ctx());
    let viewed_moment = workspace.view.planning_moment;
    let stops = workspace.timeline_stops();
    let current = stops.iter().position(|(moment, _)| *moment == viewed_moment).unwrap_or(0);

    let width = (STOP_WIDTH * stops.len() as f32).min(ui.available_width());
    let (rect, _) = ui.allocate_exact_size(vec2(width, ui.available_height()), Sense::hover());
    let track = rect.x_range().shrink(26.0);
    let y = rect.top() + 13.0;
    let pitch = track.span() / (stops.len() - 1) as f32;
    let x = |index: usize| track.min + pitch * index as f32;
    ui.painter().hline(track, y, Stroke::new(3.0, palette.divider));
    ui.painter().hline(track.min..=x(current), y, Stroke::new(3.0, palette.link));

    for (index, (moment, label)) in stops.iter().enumerate() {
        let area = Rect::from_center_size(pos2(x(index), rect.center().y), vec2(pitch, rect.height()))
            .intersect(rect);
        let response = ui.interact(area, ui.scope_id().with(("stop", index)), Sense::click_and_drag());
        widgets::announce(ui, &response, label);
        let radius = if index == current {
            6.5
        } else if response.hovered() {
            5.0
        } else {
            3.5
        };
        ui.painter().circle_filled(
            pos2(x(index), y),
            radius,
            if index <= current { palette.link } else { palette.quiet.gamma_multiply(0.6) },
        );
        let is_end = index == 0 || index + 1 == stops.len();
        let stride = (LABEL_WIDTH / pitch).ceil().max(1.0) as usize;
        let is_spaced = index % stride == 0 && index + stride < stops.len();
        let is_clear = (is_end || is_spaced) && index.abs_diff(current) >= stride;
        if index == current || is_clear {
            let (font, colour) = if index == current {
                (theme::strong(10.5), palette.link)
            } else {
                (theme::regular(10.5), palette.quiet)
            };
            ui.painter().text(pos2(x(index), y + 8.0), Align2::CENTER_TOP, label, font, colour);
        }
        let dragged_to = response
            .interact_pointer_pos()
            .filter(|_| response.dragged())
            .map(|pointer| ((pointer.x - track.min) / pitch).round() as usize);
        if let Some(chosen) = dragged_to
            .map(|index| stops[index.min(stops.len() - 1)].0)
            .or(response.clicked().then_some(*moment))
        {
            workspace.view.planning_moment = chosen;
        }
    }
}
