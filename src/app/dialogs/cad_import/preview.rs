//! A preview of the drawing and the rooms found in it, on which the user can choose a part to import.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo, vec2};
use glam::DVec2;

use crate::app::ui::{Camera, PlanPainter, theme, widgets};
use crate::drawing::{Detail, Figure, Ink, symbol};
use crate::edit::BuildingModel;
use crate::exchange::cad::{CadDrawing, Unit};
use crate::geometry::{Bounds, Polygon};
use crate::model::Colour;

/// The sheet is shown as if it were this many metres across, whatever its unit.
const ACROSS_M: f64 = 100.0;

/// The layer and the block that the pointer is on in the dialog's lists.
pub struct Highlight {
    pub layer: Option<usize>,
    pub block: Option<String>,
}

pub struct CadPreview {
    /// The factor from the drawing's unit to the preview's metres.
    scale: f64,
    whole: Bounds,
    rooms: Vec<Figure>,
    things: Vec<Figure>,
    /// Each room's wordings, the fullest first, and its bounds.
    labels: Vec<([String; 2], Bounds)>,
    drag_start: Option<DVec2>,
}

impl CadPreview {
    pub fn new(cad: &CadDrawing) -> Self {
        let whole = cad.bounds(None).unwrap_or(Bounds::around(DVec2::ZERO, DVec2::ONE));
        let scale = ACROSS_M / whole.size().max_element().max(1e-9);
        Self { scale, whole, rooms: Vec::new(), things: Vec::new(), labels: Vec::new(), drag_start: None }
    }

    /// Replaces the previewed rooms and furniture with those of `model`.
    pub fn set_outcome(&mut self, model: &BuildingModel, unit: Unit) {
        let scaled = |figure: Figure| {
            let ring =
                |ring: &Vec<DVec2>| ring.iter().map(|point| *point * self.scale / unit.metres()).collect();
            let shape = Polygon {
                outer: ring(&figure.shape.outer),
                holes: figure.shape.holes.iter().map(ring).collect(),
            };
            let drawn = Figure::area(shape, figure.fill, Ink::Solid(Colour::Blue), Detail::Always)?;
            Some(Figure { is_closed: figure.is_closed, ..drawn })
        };
        let on_sheet = |room: Bounds| {
            Bounds::between(room.min * self.scale / unit.metres(), room.max * self.scale / unit.metres())
        };
        self.labels = model
            .spaces
            .iter()
            .filter_map(|room| Some(([room.title(), room.number.clone()], on_sheet(room.outline.bounds()?))))
            .collect();
        let rooms = model.spaces.iter().flat_map(|room| {
            Figure::areas(&room.outline, Some(Ink::Tint(Colour::Blue)), Ink::Line, Detail::Always)
        });
        let things =
            model.elements.iter().filter_map(|element| Some(symbol(element, element.pose?))).flatten();
        self.rooms = rooms.filter_map(scaled).collect();
        self.things = things.filter_map(scaled).collect();
    }

    /// Shows the drawing. Dragging a box on it sets `part`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        cad: &CadDrawing,
        highlight: &Highlight,
        part: &mut Option<Bounds>,
    ) {
        let (response, painter) = ui.allocate_painter(size, Sense::drag());
        let palette = theme::palette(ui.ctx());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The drawing"));
        painter.rect(
            response.rect,
            theme::RADIUS,
            palette.ink(Ink::Paper),
            palette.rule(),
            StrokeKind::Inside,
        );
        let scaled = |bounds: Bounds| Bounds::between(bounds.min * self.scale, bounds.max * self.scale);
        let mut camera = Camera { viewport: response.rect, ..Camera::default() };
        camera.fit(scaled(part.unwrap_or(self.whole)), 400.0);
        let plan = PlanPainter { painter: &painter, camera, palette };
        plan.figures(&self.rooms, 1.0);
        let lit = highlight.block.as_deref().map(|block| cad.paths_of_block(block)).unwrap_or_default();
        for (index, path) in cad.paths.iter().enumerate() {
            let is_seen = |rect: Rect| rect.size().max_elem() > 1.5 && rect.intersects(response.rect);
            if path.bounds().is_some_and(|bounds| is_seen(camera.rect_of(scaled(bounds)))) {
                let is_lit =
                    highlight.layer == Some(path.layer) || lit.iter().any(|range| range.contains(&index));
                let stroke = if is_lit {
                    Stroke::new(1.5, palette.editing)
                } else {
                    Stroke::new(0.7, palette.ink(Ink::Device))
                };
                let points: Vec<_> =
                    path.points.iter().map(|point| camera.screen_from_world(*point * self.scale)).collect();
                painter.extend(points.windows(2).map(|ends| Shape::line_segment([ends[0], ends[1]], stroke)));
            }
        }
        plan.figures(&self.things, 1.0);
        for (wordings, room) in self.labels.iter().map(|(wordings, room)| (wordings, camera.rect_of(*room))) {
            let mut galleys = wordings
                .iter()
                .map(|text| painter.layout_no_wrap(text.clone(), theme::regular(9.5), palette.text));
            if let Some(galley) =
                galleys.find(|galley| galley.size().x < room.width() + 2.0 && galley.size().y < room.height())
            {
                painter.galley(room.center() - galley.size() / 2.0, galley, palette.text);
            }
            if response.hover_pos().is_some_and(|pointer| room.contains(pointer)) && !wordings[0].is_empty() {
                response.clone().on_hover_text_at_pointer(&wordings[0]);
            }
        }

        let on_sheet = |at| camera.world_from_screen(at) / self.scale;
        if response.drag_started() {
            self.drag_start = ui.input(|input| input.pointer.press_origin()).map(on_sheet);
        }
        let dragged = self
            .drag_start
            .zip(response.interact_pointer_pos())
            .map(|(start, end)| Bounds::between(start, on_sheet(end)));
        if let Some(bounds) = dragged.or(*part) {
            painter.rect_stroke(camera.rect_of(scaled(bounds)), 0, (1.5, palette.link), StrokeKind::Outside);
        }
        if response.drag_stopped() {
            *part =
                dragged.filter(|bounds| camera.rect_of(scaled(*bounds)).size().min_elem() > 12.0).or(*part);
            self.drag_start = None;
        }
        let foot = Rect::from_min_max(
            response.rect.left_bottom() + vec2(1.0, -28.0),
            response.rect.max - vec2(1.0, 1.0),
        );
        painter.rect_filled(foot, theme::RADIUS, palette.panel);
        let foot = foot.shrink2(vec2(10.0, 0.0));
        if part.is_none() {
            let hint = "To take only a part of the sheet, drag a box around it.";
            widgets::paint_text(
                &painter,
                foot,
                Align2::LEFT_CENTER,
                hint,
                theme::regular(12.0),
                palette.quiet,
            );
        } else {
            let builder = egui::UiBuilder::new()
                .max_rect(foot)
                .layout(egui::Layout::left_to_right(egui::Align::Center));
            if widgets::link(&mut ui.new_child(builder), "Take the whole sheet").clicked() {
                *part = None;
            }
        }
    }
}
