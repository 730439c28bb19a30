//! Painting of a drawing's figures, labels and highlights.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::{PathShape, PathStroke, TextShape};
use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};
use glam::DVec2;

use super::Camera;
use super::theme::{self, Palette};
use crate::drawing::{Detail, Drawing, Figure, Ink, RoomLabel, symbol};
use crate::floorplan::Kit;
use crate::geometry::{Bounds, Outline};
use crate::model::SpaceId;

/// The zoom, in points per metre, from which furniture is drawn.
const FURNITURE_FROM: f64 = 7.0;
/// The zoom from which the finer lines of furniture are drawn.
const FINE_FROM: f64 = 17.0;
/// With more figures than this in view, furniture is drawn as plain boxes.
const MOST_DETAILED_FIGURES: usize = 900;

/// Paints the plan through a camera. The canvas adds methods for its own layers.
pub struct PlanPainter<'a> {
    pub painter: &'a Painter,
    pub camera: Camera,
    pub palette: &'a Palette,
}

/// Returns whether a ring has a corner too sharp to stroke as a closed path. egui mitres corners without limit, so a
/// sliver would grow a spike across the plan.
fn has_sharp_corner(ring: &[Pos2]) -> bool {
    let heading = |index: usize| (ring[(index + 1) % ring.len()] - ring[index % ring.len()]).normalized();
    (0..ring.len())
        .any(|index| heading(index).dot(heading(index + 1)) < -0.7 || heading(index) == egui::Vec2::ZERO)
}

impl PlanPainter<'_> {
    /// Converts a ring to screen points.
    pub fn path(&self, ring: &[DVec2]) -> Vec<Pos2> {
        let mut points: Vec<Pos2> = ring.iter().map(|point| self.camera.screen_from_world(*point)).collect();
        // Corners closer than this are merged, since a line join needs a direction.
        points.dedup_by(|a, b| a.distance_sq(*b) < 0.2);
        points
    }

    /// Paints the figures that are in view and coarse enough for the zoom.
    pub fn figures(&self, figures: &[Figure], opacity: f32) {
        let visible = self.camera.bounds_of(self.camera.viewport);
        let finest = match self.camera.points_per_m {
            FINE_FROM.. => Detail::Fine,
            FURNITURE_FROM.. => Detail::Furniture,
            _ => Detail::Always,
        };
        let colour = |ink: Ink| self.palette.ink(ink).gamma_multiply(opacity);
        let mut shapes = Vec::new();
        let seen: Vec<_> = figures
            .iter()
            .filter(|figure| figure.detail <= finest && figure.bounds.intersects(visible))
            .collect();
        let is_crowded = seen.len() > MOST_DETAILED_FIGURES;
        let mut boxes = Mesh::default();
        for figure in seen {
            if is_crowded && let Some((corners, fill)) = figure.rough.zip(figure.fill) {
                self.add_box(&mut boxes, corners, [colour(figure.stroke), colour(fill)]);
                continue;
            }
            if !boxes.is_empty() {
                shapes.push(std::mem::take(&mut boxes).into());
            }
            let mut fill = figure.fill.map_or(Color32::TRANSPARENT, colour);
            let rings: Vec<_> =
                figure.shape.rings().map(|ring| self.path(ring)).filter(|points| points.len() > 1).collect();
            let has_spike = figure.is_closed && rings.iter().any(|points| has_sharp_corner(points));
            if figure.fill.is_some() && (has_spike || !figure.triangles.is_empty()) {
                let fan = || {
                    (2..figure.shape.outer.len() as u32).flat_map(|corner| [0, corner - 1, corner]).collect()
                };
                let indices = if figure.triangles.is_empty() { fan() } else { figure.triangles.clone() };
                let mut mesh = Mesh { indices, ..Mesh::default() };
                for point in figure.shape.rings().flatten() {
                    mesh.colored_vertex(self.camera.screen_from_world(*point), fill);
                }
                shapes.push(mesh.into());
                fill = Color32::TRANSPARENT;
            }
            let stroke =
                PathStroke::new(if figure.stroke == Ink::Wall { 0.6 } else { 1.0 }, colour(figure.stroke));
            for points in rings {
                if has_spike {
                    let edges = points.iter().zip(points.iter().cycle().skip(1));
                    shapes.extend(
                        edges.map(|(a, b)| {
                            Shape::line_segment([*a, *b], (stroke.width, colour(figure.stroke)))
                        }),
                    );
                    continue;
                }
                let closed = figure.is_closed && points.len() > 2;
                shapes.push(
                    PathShape {
                        points,
                        closed,
                        fill: if closed { fill } else { Color32::TRANSPARENT },
                        stroke: stroke.clone(),
                    }
                    .into(),
                );
            }
        }
        if !boxes.is_empty() {
            shapes.push(boxes.into());
        }
        self.painter.extend(shapes);
    }

    /// Adds a box as two quads, of which the outer one shows as a line around the inner.
    fn add_box(&self, mesh: &mut Mesh, corners: [DVec2; 4], colours: [Color32; 2]) {
        let [a, b, c, d] = corners.map(|corner| self.camera.screen_from_world(corner));
        let along = (b - a).normalized() * 0.5;
        let across = (d - a).normalized() * 0.5;
        for (colour, side) in
            colours.into_iter().zip([1.0, -1.0]).take(if colours[0] == colours[1] { 1 } else { 2 })
        {
            let first = mesh.vertices.len() as u32;
            let along = along * side;
            let across = across * side;
            for corner in [a - along - across, b + along - across, c + along + across, d - along + across] {
                mesh.colored_vertex(corner, colour);
            }
            mesh.indices.extend([0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        }
    }

    /// Highlights an outline with a line of `width` and a fill of opacity `tint`.
    pub fn light(&self, outline: &Outline, colour: Color32, width: f32, tint: f32) {
        let is_seen = outline
            .bounds()
            .is_some_and(|bounds| self.camera.viewport.intersects(self.camera.rect_of(bounds)));
        for polygon in outline.polygons().iter().filter(|_| is_seen) {
            let mut mesh = Mesh { indices: polygon.triangles(), ..Mesh::default() };
            for point in polygon.rings().flatten() {
                mesh.colored_vertex(self.camera.screen_from_world(*point), colour.gamma_multiply(tint));
            }
            self.painter.add(mesh);
            for ring in polygon.rings().map(|ring| self.path(ring)).filter(|ring| ring.len() > 1) {
                if has_sharp_corner(&ring) {
                    let edges = ring.iter().zip(ring.iter().cycle().skip(1));
                    self.painter.extend(edges.map(|(a, b)| Shape::line_segment([*a, *b], (width, colour))));
                } else {
                    self.painter.add(Shape::closed_line(ring, Stroke::new(width, colour)));
                }
            }
        }
    }

    /// Labels each room with the fullest wording that fits its open floor, or else with its number. Returns the labels' rectangles.
    pub fn labels(&self, drawing: &Drawing) -> Vec<(SpaceId, Rect)> {
        let visible = self.camera.bounds_of(self.camera.viewport);
        let size = match self.camera.points_per_m {
            45.0.. => 13.0,
            20.0.. => 12.0,
            _ => 11.0,
        };
        let mut placed = Vec::new();
        let mut cramped = Vec::new();
        for label in drawing.labels.iter().filter(|label| label.bounds.intersects(visible)) {
            if self.camera.points(label.bounds.size().min_element()) <= 15.0 {
                cramped.push(label);
                continue;
            }
            let (font, colour) = if label.is_quiet {
                (theme::regular(size - 1.0), self.palette.quiet)
            } else {
                (theme::strong(size), self.palette.text)
            };
            let fitted = label.wordings.iter().find_map(|(title, detail)| {
                let title = self.painter.layout_no_wrap(title.clone(), font.clone(), colour);
                let detail = (!detail.is_empty()).then(|| {
                    self.painter.layout_no_wrap(
                        detail.clone(),
                        theme::regular(size - 1.0),
                        self.palette.quiet,
                    )
                });
                let under = detail.as_ref().map(|detail| detail.size()).unwrap_or_default();
                let extent = vec2(title.size().x.max(under.x), title.size().y + under.y);
                let centre = label.place(
                    drawing,
                    DVec2::new((extent.x + 5.0).into(), extent.y.into()) / self.camera.points_per_m,
                )?;
                Some((Rect::from_center_size(self.camera.screen_from_world(centre), extent), title, detail))
            });
            if let Some((rect, title, detail)) = fitted {
                // The background makes an arrow pass under the label, not through it.
                self.painter.rect_filled(
                    rect.shrink2(vec2(0.0, 1.0)),
                    2,
                    self.palette.ink(label.floor).gamma_multiply(0.88),
                );
                for (galley, align) in [(Some(title), Align2::CENTER_TOP), (detail, Align2::CENTER_BOTTOM)] {
                    if let Some(galley) = galley {
                        self.painter.galley(
                            align.align_size_within_rect(galley.size(), rect).min,
                            galley,
                            colour,
                        );
                    }
                }
                placed.push((label.room, rect.expand(2.0)));
            } else {
                cramped.push(label);
            }
        }
        placed.extend(
            cramped.into_iter().filter_map(|label| Some((label.room, self.small_number(label, drawing)?))),
        );
        placed
    }

    /// Paints only a room's number, small, and upright if the room is narrow. Where no open floor holds it, it goes over
    /// the furniture. Returns its rectangle, or `None` if the room itself is too small for it.
    fn small_number(&self, label: &RoomLabel, drawing: &Drawing) -> Option<Rect> {
        const SMALLEST_SIZE: f32 = 8.0;
        let room = self.camera.rect_of(label.bounds).size();
        if room.min_elem() < SMALLEST_SIZE {
            return None;
        }
        let colour = if label.is_quiet { self.palette.quiet } else { self.palette.text };
        let numbers =
            std::iter::once(label.number.as_str()).chain(label.number.rsplit_once(' ').map(|(_, last)| last));
        let mut galleys = numbers.flat_map(|number| {
            [9.5, SMALLEST_SIZE]
                .map(|size| self.painter.layout_no_wrap(number.to_owned(), theme::strong(size), colour))
        });
        let galley = galleys.find(|galley| galley.size().x <= room.max_elem())?;
        let is_upright = galley.size().x > room.x;
        let size = if is_upright { galley.size().yx() } else { galley.size() };
        let size_m = DVec2::new(size.x.into(), size.y.into()) / self.camera.points_per_m;
        let centre = label.place(drawing, size_m * 0.8).or_else(|| label.middle())?;
        let rect = Rect::from_center_size(self.camera.screen_from_world(centre), size);
        self.painter.rect_filled(rect.shrink(0.5), 1, self.palette.ink(label.floor).gamma_multiply(0.88));
        let (corner, angle) = if is_upright { (rect.left_bottom(), -FRAC_PI_2) } else { (rect.min, 0.0) };
        self.painter.add(TextShape::new(corner, galley, colour).with_angle(angle));
        Some(rect)
    }
}

/// Paints a kit's plan symbols, as large as `rect` allows.
pub fn paint_kit(ui: &egui::Ui, rect: Rect, kit: &Kit) {
    let mut pieces: Vec<_> = kit.pieces().collect();
    pieces.sort_by_key(|piece| piece.item.layer());
    let mut figures: Vec<_> = pieces.iter().flat_map(|piece| symbol(&piece.item, piece.pose)).collect();
    for figure in figures.iter_mut() {
        figure.detail = Detail::Always;
        figure.stroke = Ink::Device;
    }
    let Some(bounds) = figures.iter().map(|figure| figure.bounds).reduce(Bounds::union) else {
        return;
    };
    let room = DVec2::new(rect.width().into(), rect.height().into()) - 6.0;
    let camera = Camera {
        centre: bounds.centre(),
        points_per_m: (room / bounds.size()).min_element().min(46.0),
        viewport: rect,
    };
    PlanPainter { painter: ui.painter(), camera, palette: theme::palette(ui.ctx()) }.figures(&figures, 1.0);
}
