//! The Gantt chart.

mod axis;
mod gestures;
mod paint;
mod rows;

use egui::{Align2, Rect, ScrollArea, Sense, Ui, pos2, vec2};

use self::axis::Axis;
use self::rows::BarKind;
use crate::app::actions::selection_menu;
use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::model::{Object, Period, days_between};

pub use self::rows::ChartRows;

const ROW_HEIGHT: f32 = 30.0;
const AXIS_HEIGHT: f32 = 42.0;
const LEGEND_HEIGHT: f32 = 30.0;
/// A fitted view includes today if it is within this many days of the schedule.
const NEAR_DAYS: i32 = 35;

#[derive(Default)]
pub struct Chart {
    /// The axis that the user has panned or zoomed to. It is `None` while the chart fits the whole schedule.
    steered: Option<Axis>,
    /// The axis as it was last shown.
    pub axis: Axis,
    drag: Option<gestures::BarDrag>,
}

impl Chart {
    pub fn fit(&mut self) {
        self.steered = None;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.steered = Some(self.axis.zoomed(factor, self.axis.span.center()));
    }

    pub fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui, rows: &ChartRows) {
        let derived = workspace.derived.clone();
        let today = workspace.today;
        let Some(extent) = rows.extent else { return };
        let whole = ui.available_rect_before_wrap();
        let span =
            egui::Rangef::new(whole.left() + (whole.width() * 0.22).clamp(170.0, 260.0), whole.right());
        let is_near =
            days_between(today, extent.start) < NEAR_DAYS && days_between(extent.finish, today) < NEAR_DAYS;

        let fitted = || Axis::fitting(if is_near { extent.union(Period::on(today)) } else { extent }, span);
        self.axis = self.steered.map_or_else(fitted, |axis| axis.across(span));
        if let Some(pointer) = ui.input(|input| input.pointer.hover_pos())
            && ui.rect_contains_pointer(whole)
        {
            let (zoom, scroll) = ui.input(|input| (input.zoom_delta(), input.smooth_scroll_delta().x));
            if zoom != 1.0 || scroll != 0.0 {
                self.steered = Some(self.axis.zoomed(zoom, pointer.x).panned(scroll));
            }
        }

        let axis = self.axis;
        let body = whole.with_min_y(whole.top() + AXIS_HEIGHT).with_max_y(whole.bottom() - LEGEND_HEIGHT);
        axis.paint(ui, whole.with_max_y(body.bottom()), &derived.projection.project.settings.calendar, today);
        paint::legend(ui, whole.with_min_y(body.bottom()), rows.is_maintenance);
        let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(body));
        ScrollArea::vertical().auto_shrink(false).show_viewport(&mut ui, |ui, viewport| {
            let height = (rows.all.len() as f32 * ROW_HEIGHT).max(viewport.height());
            let (area, background) =
                ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::CLICK | Sense::DRAG);
            if background.dragged() {
                self.steered = Some(axis.panned(background.drag_delta().x));
            } else if background.clicked() {
                workspace.view.selection.set([]);
            }
            let first = (viewport.top() / ROW_HEIGHT) as usize;
            let visible = first..rows.all.len().min((viewport.bottom() / ROW_HEIGHT) as usize + 1);
            let painter = ui.painter_at(area.with_min_x(span.min));
            let chart = paint::ChartPainter {
                painter: &painter,
                axis,
                area,
                rows,
                derived: &derived,
                today,
                palette: theme::palette(ui.ctx()),
            };
            for index in visible.clone() {
                show_row_name(workspace, ui, &chart, index);
            }
            chart.links();
            for index in visible.clone() {
                chart.bar(index);
            }
            for index in visible {
                gestures::show_handles(workspace, ui, &mut self.drag, &chart, index);
            }
            gestures::follow(workspace, ui, &mut self.drag, &chart);
        });
    }
}

fn show_row_name(workspace: &mut Workspace, ui: &mut Ui, chart: &paint::ChartPainter<'_>, index: usize) {
    let row = &chart.rows.all[index];
    let rect = chart.row_rect(index);
    let palette = chart.palette;
    let label = rect.with_max_x(chart.axis.span.min);
    if let Some(object) = row.bar.object() {
        let response = ui.interact(label, ui.scope_id().with(object), Sense::click());
        widgets::announce(ui, &response, &row.title);
        if workspace.view.selection.has(object) || response.hovered() {
            ui.painter().rect_filled(
                rect,
                0,
                if workspace.view.selection.has(object) { palette.chosen } else { palette.field }
                    .gamma_multiply(0.7),
            );
        }
        select(workspace, ui, &response, object);
    }
    let is_summary =
        matches!(row.bar, BarKind::Heading) || chart.task(index).is_some_and(|(_, timing)| timing.is_summary);
    let font = if is_summary { theme::strong(13.0) } else { theme::regular(13.0) };
    let words = Rect::from_min_max(
        pos2(label.left() + 13.0 + 16.0 * row.depth.min(6) as f32, label.top()),
        label.max - vec2(6.0, 0.0),
    );
    widgets::paint_text(ui.painter(), words, Align2::LEFT_CENTER, &row.title, font, palette.text);
    ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, (1.0, palette.field));
}

fn select(workspace: &mut Workspace, ui: &Ui, response: &egui::Response, object: Object) {
    if response.clicked() && ui.input(|input| input.modifiers.shift || input.modifiers.command) {
        workspace.view.selection.toggle(object);
    } else if response.clicked()
        || response.drag_started()
        || (response.secondary_clicked() && !workspace.view.selection.has(object))
    {
        workspace.select([object]);
    }
    response.context_menu(|ui| selection_menu(workspace, ui));
}
