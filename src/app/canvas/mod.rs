//! The plan: a camera, a painter and the pointer's gestures.

mod camera;
mod chrome;
mod gestures;
mod marks;
mod navigation;
mod paint;
mod split;

use egui::{Pos2, Rect, Role, Sense, Ui, WidgetInfo};

pub use self::camera::Camera;
pub use self::split::{Pane, show};
use super::actions::Action;
use super::{App, theme, views, widgets};
use crate::model::{Object, SpaceId};

const CLOSEST_FIT: f64 = 60.0;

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
    badges: Vec<(Object, Rect)>,
}

impl Canvas {
    pub fn fit(&mut self) {
        self.is_steered = false;
    }

    pub fn zoom(&mut self, factor: f64) {
        self.camera.zoom(factor, self.camera.viewport.center());
        self.is_steered = true;
    }
}

fn show_plan(app: &mut App, ui: &mut Ui) {
    let (scene, palette) = (app.scene.clone(), theme::palette(ui.ctx()));
    let Some(bounds) = scene.drawing.bounds else { return empty(app, ui) };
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
    let pointing = gestures::handle(app, ui, &response, is_panning);

    let sheet = paint::Sheet { painter: &painter, camera: app.view.canvas.camera, palette };
    sheet.figures(&scene.drawing.figures, 1.0);
    sheet.highlights(app, &pointing);
    sheet.moves(app);
    app.view.canvas.labels = sheet.labels(&scene.drawing);
    app.view.canvas.badges = sheet.people_and_numbers(app, pointing.hovered);
    sheet.drag(app, &pointing);
    chrome::show(app, ui, &sheet);
}

fn empty(app: &mut App, ui: &mut Ui) {
    let (title, text) = match app.view.storey {
        None => (
            "No building yet",
            "Import an IFC model, or a sheet that lists your rooms. You can also drop the file on this window.",
        ),
        Some(_) => (
            "Nothing is drawn on this storey",
            "It has no rooms or walls. Choose another storey, or import a sheet of spaces.",
        ),
    };
    widgets::empty_state(ui, title, text, |ui| views::primary_action(app, ui, Action::Import));
}
