//! Two plans side by side, each with its own storey and date.
//!
//! The pane that was last pointed into is the view's own, so the sidebar, the slider and a drop need not know that
//! there are two. The other is swapped in just to be shown.

use std::mem::swap;
use std::rc::Rc;

use egui::{Align, Layout, Rect, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use super::{Canvas, show_plan};
use crate::app::actions::Action;
use crate::app::shown::Scene;
use crate::app::{App, theme, views, widgets};
use crate::model::StoreyId;
use crate::projection::Moment;

const HEADER_HEIGHT: f32 = 36.0;

pub struct Pane {
    storey: Option<StoreyId>,
    moment: Moment,
    pub canvas: Canvas,
    scene: Rc<Scene>,
    is_left: bool,
}

impl App {
    /// Opens with the next storey or, in a building that has only one, with the other end of the schedule.
    pub(in crate::app) fn toggle_split(&mut self) {
        if self.view.other_pane.take().is_some() {
            return self.view.canvas.fit();
        }
        let storeys: Vec<_> = self.scene.loads.iter().map(|load| load.storey).collect();
        let here = storeys.iter().position(|storey| Some(*storey) == self.view.storey).unwrap_or(0);
        let next = storeys.get(here + 1).or(storeys.get(here.wrapping_sub(1))).copied();
        let moment = match (next, self.view.planning_moment) {
            (Some(_), moment) => moment,
            (None, Moment::Before) => Moment::After,
            (None, _) => Moment::Before,
        };
        let storey = next.or(self.view.storey);
        let scene = self.scene.clone();
        self.view.other_pane =
            Some(Pane { storey, moment, canvas: Canvas::default(), scene, is_left: false });
        self.view.canvas.fit();
    }

    pub(in crate::app) fn swap_panes(&mut self) {
        let Some(other) = &mut self.view.other_pane else { return };
        swap(&mut other.storey, &mut self.view.storey);
        swap(&mut other.moment, &mut self.view.planning_moment);
        swap(&mut other.canvas, &mut self.view.canvas);
        swap(&mut other.scene, &mut self.scene);
        other.is_left ^= true;
        self.refresh();
    }
}

pub fn show(app: &mut App, ui: &mut Ui) {
    let Some(other) = &app.view.other_pane else { return show_plan(app, ui, true) };
    let (left, right) = ui.max_rect().split_left_right_at_fraction(0.5);
    let is_pointing = app.drag.is_some()
        || app.view.tools.tool != crate::app::tools::Tool::Select
        || ui.input(|input| input.pointer.any_pressed());
    if is_pointing && ui.rect_contains_pointer(if other.is_left { left } else { right }) {
        app.swap_panes();
    }
    for (is_left, rect) in [(true, left), (false, right)] {
        let is_other = app.view.other_pane.as_ref().is_some_and(|other| other.is_left == is_left);
        if is_other {
            app.swap_panes();
        }
        let (top, rest) = rect.split_top_bottom_at_y(rect.top() + HEADER_HEIGHT);
        header(app, ui, top, is_left, !is_other);
        let mut plan = ui.new_child(UiBuilder::new().id_salt(("pane", is_left)).max_rect(rest));
        plan.set_clip_rect(rest);
        show_plan(app, &mut plan, !is_other);
        if is_other {
            app.swap_panes();
        }
    }
    ui.painter().vline(left.right(), left.y_range(), theme::palette(ui.ctx()).rule());
}

fn header(app: &mut App, ui: &mut Ui, rect: Rect, is_left: bool, is_active: bool) {
    let palette = theme::palette(ui.ctx());
    let side = if is_left { "Left" } else { "Right" };
    ui.painter().rect_filled(rect, 0, palette.panel);
    let underline = if is_active { egui::Stroke::new(2.0, palette.link) } else { palette.rule() };
    ui.painter().hline(rect.x_range(), rect.bottom() - underline.width / 2.0, underline);
    let builder = UiBuilder::new().id_salt(side).max_rect(rect.shrink2(vec2(8.0, 0.0)));
    let ui = &mut ui.new_child(builder.layout(Layout::left_to_right(Align::Center)));
    let project = app.project().clone();
    let width = ((rect.width() - 64.0) / 2.0).min(180.0);

    let shown = app.view.storey.map(|storey| project.storey_label(storey)).unwrap_or_default();
    let storeys = || app.scene.loads.iter().map(|load| (load.storey, project.storey_label(load.storey)));
    if let Some(storey) = widgets::drop_down(ui, &format!("{side} storey"), &shown, width, storeys) {
        app.show_storey(storey);
    }
    if app.view.is_planning() {
        let stops = views::timeline_stops(app);
        let shown = stops
            .iter()
            .find(|(moment, _)| *moment == app.view.planning_moment)
            .map(|(_, label)| label.clone());
        let chosen = widgets::drop_down(
            ui,
            &format!("{side} date"),
            &shown.unwrap_or_default(),
            width.min(130.0),
            || stops,
        );
        app.view.planning_moment = chosen.unwrap_or(app.view.planning_moment);
    }
    if !is_left {
        let close = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            widgets::icon_button(ui, Icon::X, "Close the split view")
        });
        app.queued.extend(close.inner.clicked().then_some(Action::Split));
    }
}
