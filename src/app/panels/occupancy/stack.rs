//! A bar for each storey, split by department, now and as planned.

use egui::{Align2, CursorIcon, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, vec2};

use super::OccupancyCache;
use crate::app::actions::selection_menu;
use crate::app::forms::paint_stack_bar;
use crate::app::state::{Drag, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::model::{DepartmentId, StoreyId, Subject};
use crate::moves::{DragPayload, DropTarget};
use crate::projection::Moment;
use crate::seating::StackBar;
use crate::text::{counted, short_date};

const LABEL_WIDTH: f32 = 190.0;
const BAR_HEIGHTS: [f32; 2] = [20.0, 40.0];

pub struct StoreyRow {
    /// `None` stands for those who have no seat.
    storey: Option<StoreyId>,
    /// The storey at present, and at the moment in view.
    bars: [StackBar; 2],
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let scene = workspace.scene.clone();
    let derived = workspace.derived.clone();
    let cache = scene.panels.get::<OccupancyCache>();
    let rows = cache.stack.get_or_init(|| {
        let states = [derived.projection.present(), scene.state()];
        let row = |storey| StoreyRow {
            storey: Some(storey),
            bars: states.map(|state| StackBar::of(state, storey)),
        };
        let waiting = StoreyRow { storey: None, bars: states.map(StackBar::of_waiting) };
        scene.loads.iter().map(|load| row(load.storey)).chain([waiting]).collect()
    });
    let widest = rows.iter().flat_map(|row| &row.bars).map(StackBar::width).fold(1.0, f32::max);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(6.0);
        for row in rows {
            show_row(workspace, ui, row, widest);
        }
    });
}

fn show_row(workspace: &mut Workspace, ui: &mut Ui, row: &StoreyRow, widest: f32) {
    let palette = theme::palette(ui.ctx());
    let project = workspace.project().clone();
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 84.0), Sense::hover());
    let rect = rect.shrink2(vec2(8.0, 0.0));
    let comes_from_here = |drag: &Drag| {
        drag.payload
            .subjects
            .first()
            .is_some_and(|first| workspace.drop_state().storey_of(*first) == row.storey)
    };
    let is_target =
        workspace.drag.as_ref().is_some_and(|drag| !comes_from_here(drag)) && ui.rect_contains_pointer(rect);
    if is_target {
        ui.painter().rect(rect, 6, palette.chosen, Stroke::new(1.5, palette.link), StrokeKind::Inside);
    }
    let (label, bars) = rect.shrink(10.0).split_left_right_at_x(rect.left() + LABEL_WIDTH);
    let total = &row.bars[1].total;
    let (name, detail) = match row.storey {
        Some(storey) => {
            (project.storey_label(storey), format!("{} in {:.0} seats", total.occupants, total.seats))
        }
        None => ("Needs a seat".to_owned(), "Drop here to park".to_owned()),
    };
    let response = ui.interact(label, ui.scope_id().with(row.storey), Sense::click());
    widgets::announce(ui, &response, &name);
    if response.clicked() || response.secondary_clicked() {
        workspace.select(row.storey);
    }
    if row.storey.is_some() {
        response.context_menu(|ui| selection_menu(workspace, ui));
    }
    let (upper, lower) = label.with_max_x(label.right() - 50.0).split_top_bottom_at_fraction(0.5);
    paint_text(ui.painter(), upper, Align2::LEFT_BOTTOM, &name, theme::strong(14.0), palette.text);
    paint_text(ui.painter(), lower, Align2::LEFT_TOP, &detail, theme::regular(12.0), palette.quiet);

    let later = match workspace.view.planning_moment {
        Moment::On(date) => short_date(date),
        Moment::Before => "Now".to_owned(),
        Moment::After => "After".to_owned(),
    };
    let mut team_under_pointer = None;
    for (index, (bar, when)) in row
        .bars
        .iter()
        .zip(["Now", &later])
        .enumerate()
        .filter(|(_, (bar, _))| row.storey.is_some() || bar.width() > 0.0)
    {
        let is_planned = index == 1;
        let strip = Rect::from_min_size(
            bars.min + vec2(0.0, index as f32 * (BAR_HEIGHTS[0] + 4.0)),
            vec2(bars.width(), BAR_HEIGHTS[index]),
        );
        ui.painter().text(
            strip.left_center() - vec2(8.0, 0.0),
            Align2::RIGHT_CENTER,
            when,
            theme::regular(11.0),
            palette.quiet,
        );
        for (block, (department, heads)) in
            paint_stack_bar(ui, &project, bar, strip, widest, is_planned).into_iter().zip(&bar.blocks)
        {
            let team = department.map_or("No department".to_owned(), |id| project.name_of(id));
            let place = if row.storey.is_some() { format!("on {name}") } else { "without a seat".to_owned() };
            let label = format!("{team} {place}{}", if is_planned { "" } else { ", now" });
            let response = ui.interact(
                block,
                ui.scope_id().with((row.storey, department, is_planned)),
                Sense::click_and_drag(),
            );
            widgets::announce(ui, &response, &label);
            if response.drag_started_by(egui::PointerButton::Primary) {
                workspace.drag = Some(Drag::new(
                    DragPayload::of(members(workspace, *department, row.storey, is_planned)),
                    None,
                ));
            } else if response.clicked() || response.secondary_clicked() {
                workspace.select(*department);
            }
            if is_target && ui.rect_contains_pointer(block) {
                ui.painter().rect_stroke(block, 3, Stroke::new(2.0, palette.text), StrokeKind::Outside);
                team_under_pointer = *department;
            }
            response.context_menu(|ui| selection_menu(workspace, ui));
            if workspace.drag.is_none() && !workspace.is_blocked() {
                response
                    .on_hover_cursor(CursorIcon::Grab)
                    .on_hover_text(format!("{label}: {}", counted(*heads as usize, "person", "people")));
            }
        }
    }
    if is_target {
        workspace.drag_over(
            row.storey.map_or(DropTarget::Tray, |storey| DropTarget::Storey(storey, team_under_pointer)),
        );
    }
}

/// Returns the people of a block, at present or as planned.
fn members(
    workspace: &Workspace,
    department: Option<DepartmentId>,
    storey: Option<StoreyId>,
    is_planned: bool,
) -> Vec<Subject> {
    let state = if is_planned { workspace.drop_state() } else { workspace.derived.projection.present() };
    let mut people: Vec<Subject> = match storey {
        Some(storey) => state.rooms(storey).flat_map(|room| state.sitters_in(room.id)).collect(),
        None => state.needing_a_seat().into_iter().map(|person| person.id.into()).collect(),
    };
    people.retain(|sitter| {
        sitter
            .person()
            .and_then(|id| state.project().get(id))
            .is_some_and(|person| person.department == department)
    });
    people
}
