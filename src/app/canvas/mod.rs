//! The plan: a camera, a painter and the pointer's gestures.

mod chrome;
mod desks;
mod gestures;
mod highlights;
mod line_tiles;
mod marks;
mod navigation;
mod notes;
mod overlay;
mod split;
mod underlays;

use egui::{Role, Sense, Ui, WidgetInfo};
use glam::DVec2;

use crate::app::actions::primary_action;
use crate::app::state::{Action, Workspace};
use crate::app::tools::{PathTool, RectangleRoom, Toolbox};
use crate::app::ui::{PlanPainter, show_tip, theme, widgets};
use crate::drawing::Ink;
use crate::geometry::Bounds;

pub use self::desks::paint_free_mark;
pub use self::overlay::ZONE_INKS;
pub use self::split::show;
pub use self::underlays::Textures;

/// The closest zoom, in points per metre, that fitting the plan to its pane may choose.
const CLOSEST_FIT: f64 = 60.0;
/// The extent of the floor that is shown for an empty storey.
const BLANK_FLOOR_M: DVec2 = DVec2::new(30.0, 18.0);

/// Shows one pane. In a split view, only the active pane is given the `toolbox`.
fn show_plan(workspace: &mut Workspace, ui: &mut Ui, toolbox: Option<&mut Toolbox>, textures: &mut Textures) {
    let scene = workspace.scene.clone();
    let palette = theme::palette(ui.ctx());
    let blank = workspace
        .view
        .storey
        .filter(|_| !workspace.view.is_planning())
        .map(|_| Bounds::between(DVec2::ZERO, BLANK_FLOOR_M));
    let Some(bounds) = scene.drawing.bounds.or(blank) else { return show_empty(workspace, ui) };
    let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Floor plan"));

    let canvas = &mut workspace.view.canvas;
    canvas.camera.viewport = response.rect;
    if !canvas.is_steered {
        canvas.camera.fit(bounds, CLOSEST_FIT);
    }
    if let Some(target) = canvas.focus.take().and_then(|object| scene.drawing.bounds_of(object)) {
        canvas.reveal(target);
    }
    let is_panning = canvas.navigate(ui, &response);
    canvas.pan_at_edge(ui, bounds, workspace.drag.is_some());
    let overlay = toolbox.map(|toolbox| toolbox.update(workspace, &response, is_panning)).unwrap_or_default();
    let pointing = if overlay.has_pointer {
        Default::default()
    } else {
        gestures::handle(workspace, ui, &response, is_panning)
    };
    let scene = workspace.scene.clone();
    let units = workspace.project().settings.units;
    let plan = PlanPainter { painter: &painter, camera: workspace.view.canvas.camera, palette };
    if scene.drawing.things.walls.is_empty()
        || (scene.drawing.legend.is_empty() && workspace.view.colouring == Default::default())
    {
        // With no walls to frame them, or no colours, the rooms need a lighter ground to stand out from.
        painter.rect_filled(response.rect, 0, palette.ink(Ink::Paper));
    }
    if scene.drawing.bounds.is_none() || workspace.view.tool.info.is_for_the_present() {
        plan.grid(units);
    }
    plan.figures(&scene.drawing.floors, 1.0);
    let is_right_pane = workspace.view.other_pane.as_ref().is_some_and(|other| other.is_left);
    plan.underlays(&scene.drawing, textures, usize::from(is_right_pane));
    plan.figures(&scene.drawing.bare_seats, 1.0);
    plan.figures(&scene.drawing.things.figures, 1.0);
    if workspace.view.shows_zones {
        plan.zones(scene.zones());
    }
    plan.highlights(workspace, &pointing);
    plan.desks(&scene.drawing.desks);
    plan.moves(workspace);

    workspace.view.canvas.labels = plan.labels(&scene.drawing);
    workspace.view.canvas.badges = plan.people_and_numbers(workspace, pointing.hovered);
    workspace.view.canvas.badges.extend(plan.notes(&scene.drawing.notes, &workspace.view.selection));
    if workspace.view.shows_ties {
        plan.ties(scene.ties(), &workspace.view.selection);
    }
    plan.drag(workspace, &pointing);
    plan.overlay(&overlay, units);
    let tip = overlay.tip.as_ref().filter(|_| !workspace.is_blocked());
    if let Some((tip, pointer)) = tip.zip(ui.input(|input| input.pointer.latest_pos())) {
        show_tip(ui, tip, pointer);
    }
    chrome::show(workspace, ui, &plan);
}

fn show_empty(workspace: &mut Workspace, ui: &mut Ui) {
    let (title, text) = match workspace.view.storey {
        None => (
            "No building yet",
            "Import an IFC model, a floor plan as PDF, DXF, DWG or scan, or a sheet that lists your rooms. You can also drop the file on this window.",
        ),
        Some(_) => (
            "Nothing is drawn on this storey",
            "It has no rooms or walls. Import a drawing of it, or draw it yourself.",
        ),
    };
    widgets::empty_state(ui, title, text, |ui| {
        primary_action(workspace, ui, Action::Import);
        let draw = if workspace.view.storey.is_some() {
            Action::Use(RectangleRoom::info())
        } else {
            Action::AddStorey
        };
        if widgets::link(ui, "Draw a floor").clicked() {
            workspace.actions.push(draw);
        }
    });
}
