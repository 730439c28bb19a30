//! The plan: a camera, a painter and the pointer's gestures.

mod camera;
mod chrome;
mod gestures;
mod marks;
mod navigation;
mod overlay;
mod paint;
mod split;
mod underlays;

use egui::{Pos2, Rect, Role, Sense, Ui, WidgetInfo};
use glam::DVec2;

pub use self::camera::Camera;
pub use self::overlay::ZONE_INKS;
pub use self::paint::{PlanPainter, paint_kit};
pub use self::split::{Pane, show};
pub use self::underlays::Textures;
use super::actions::Action;
use super::{App, theme, views, widgets};
use crate::app::tools::{self, Tool};
use crate::geometry::Bounds;
use crate::model::{Object, SpaceId};

const CLOSEST_FIT: f64 = 60.0;
/// What a storey with nothing on it shows.
const BLANK_FLOOR_M: DVec2 = DVec2::new(30.0, 18.0);

#[derive(Default)]
pub struct Canvas {
    pub camera: Camera,
    /// Until the user pans or zooms, the plan keeps filling the view.
    is_steered: bool,
    /// To be brought into view in the next frame.
    pub focus: Option<Object>,
    /// Where a selection box began.
    box_start: Option<Pos2>,
    /// Since when a drag has been at the edge of the view.
    at_edge_since: Option<f64>,
    /// Where labels and move numbers were last painted, for the pointer to find them.
    pub labels: Vec<(SpaceId, Rect)>,
    pub badges: Vec<(Object, Rect)>,
}

impl Canvas {
    pub fn fit(&mut self) {
        self.is_steered = false;
    }

    pub fn hold_still(&mut self) {
        self.is_steered = true;
    }

    pub fn zoom(&mut self, factor: f64) {
        self.camera.zoom(factor, self.camera.viewport.center());
        self.is_steered = true;
    }
}

/// Of two panes, only the active one has the tool.
fn show_plan(app: &mut App, ui: &mut Ui, is_active: bool) {
    let scene = app.scene.clone();
    let palette = theme::palette(ui.ctx());
    let blank = app
        .view
        .storey
        .filter(|_| !app.view.is_planning())
        .map(|_| Bounds::between(DVec2::ZERO, BLANK_FLOOR_M));
    let Some(bounds) = scene.drawing.bounds.or(blank) else { return empty(app, ui) };
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Floor plan"));

    let canvas = &mut app.view.canvas;
    canvas.camera.viewport = response.rect;
    if !canvas.is_steered {
        canvas.camera.fit(bounds, CLOSEST_FIT);
    }
    if let Some(target) = canvas.focus.take().and_then(|object| scene.drawing.bounds_of(object)) {
        canvas.reveal(target);
    }
    let is_panning = canvas.navigate(ui, &response);
    canvas.pan_at_edge(ui, bounds, app.drag.is_some());
    let overlay =
        if is_active { tools::handle(app, ui, &response, is_panning) } else { tools::Overlay::default() };
    let pointing = if overlay.has_pointer {
        Default::default()
    } else {
        gestures::handle(app, ui, &response, is_panning)
    };
    let scene = app.scene.clone();
    let units = app.project().settings.units;
    let sheet = PlanPainter { painter: &painter, camera: app.view.canvas.camera, palette };
    if scene.drawing.things.walls.is_empty()
        || (scene.drawing.legend.is_empty() && app.view.colouring == Default::default())
    {
        // With no walls to frame them, or no colours, the rooms need a lighter ground to stand out from.
        painter.rect_filled(response.rect, 0, palette.ink(crate::drawing::Ink::Paper));
    }
    if scene.drawing.bounds.is_none() || app.view.tools.tool.is_for_the_present() {
        sheet.grid(units);
    }
    sheet.figures(&scene.drawing.floors, 1.0);
    sheet.underlays(&scene.drawing, &mut app.textures);
    sheet.figures(&scene.drawing.bare_seats, 1.0);
    sheet.figures(&scene.drawing.things.figures, 1.0);
    if app.view.tools.shows_zones {
        sheet.zones(scene.zones());
    }
    sheet.highlights(app, &pointing);
    sheet.moves(app);

    app.view.canvas.labels = sheet.labels(&scene.drawing);
    app.view.canvas.badges = sheet.people_and_numbers(app, pointing.hovered);
    if app.view.shows_ties {
        sheet.ties(scene.ties(), &app.view.selection);
    }
    sheet.drag(app, &pointing);
    sheet.overlay(&overlay, units);
    if let Some((tip, pointer)) = overlay.tip.as_ref().zip(ui.input(|input| input.pointer.latest_pos())) {
        super::drag::show_tip(ui, tip, pointer);
    }
    chrome::show(app, ui, &sheet);
}

fn empty(app: &mut App, ui: &mut Ui) {
    let (title, text) = match app.view.storey {
        None => (
            "No building yet",
            "Import an IFC model, a DXF or DWG drawing, a PDF or scan to trace over, or a sheet that lists your rooms. You can also drop the file on this window.",
        ),
        Some(_) => (
            "Nothing is drawn on this storey",
            "It has no rooms or walls. Import a drawing of it, or draw it yourself.",
        ),
    };
    widgets::empty_state(ui, title, text, |ui| {
        views::primary_action(app, ui, Action::Import);
        let draw = if app.view.storey.is_some() { Action::Use(Tool::Rectangle) } else { Action::AddStorey };
        app.queued.extend(widgets::link(ui, "Draw a floor").clicked().then_some(draw));
    });
}
