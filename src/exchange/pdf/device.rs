//! Collects what the PDF interpreter draws.

use glam::{DVec2, dvec2};
use hayro::hayro_interpret::font::{Glyph, GlyphRun};
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask,
};
use hayro::hayro_syntax::object::Dict;
use hayro::kurbo::{Affine, BezPath, PathEl, Point, Shape, flatten};

use super::glyphs::TextCollector;
use super::page_data::text_entry;
use crate::exchange::ReadProgress;
use crate::geometry::{Bounds, Outline, Polygon, Window};
use crate::recognition::{Linework, LineworkBuilder, Pen, PenStyle};

const MOST_POINTS: usize = 8_000_000;
const MOST_TRIANGLES: usize = 5_000;
/// A curve is followed to within this share of its size, which keeps enough points to tell a door's swing by.
const CURVE_TOLERANCE: f64 = 0.002;

pub(super) fn vector(point: Point) -> DVec2 {
    dvec2(point.x, point.y)
}

/// Returns the runs of points of a path. With `is_filled`, each run is closed.
fn runs(path: &BezPath, is_filled: bool) -> Vec<Vec<DVec2>> {
    let mut runs: Vec<Vec<DVec2>> = Vec::new();
    let mut last = Point::ZERO;
    for element in path.elements() {
        match (*element, runs.last_mut()) {
            (PathEl::MoveTo(point), _) => runs.push(vec![vector(point)]),
            (_, None) => {}
            (PathEl::LineTo(point), Some(run)) => run.push(vector(point)),
            (PathEl::ClosePath, Some(run)) => run.push(run[0]),
            (curve, Some(run)) => {
                let curve = [PathEl::MoveTo(last), curve];
                let size = (&curve[..]).bounding_box().size().max_side();
                flatten(curve, (size * CURVE_TOLERANCE).max(1e-3), |step| {
                    if let PathEl::LineTo(point) = step {
                        run.push(vector(point));
                    }
                });
            }
        }
        last = element.end_point().unwrap_or(last);
    }
    for run in runs.iter_mut().filter(|_| is_filled) {
        run.push(run[0]);
        run.dedup();
    }
    runs
}

/// Triangles that follow each other. Plotters cut every filled shape into them.
struct Fill {
    pen: Pen,
    bounds: Bounds,
    triangles: Vec<[DVec2; 3]>,
}

pub struct LineDevice<'p> {
    fill: Option<Fill>,
    builder: LineworkBuilder,
    text: TextCollector,
    /// The page's edge, and the clips that are in force.
    windows: Vec<Option<Window>>,
    /// The name of the layer at each depth of marked content.
    layer_names: Vec<String>,
    layer: Option<usize>,
    point_count: usize,
    progress: &'p ReadProgress,
    pub picture_area: f64,
}

impl<'p> LineDevice<'p> {
    pub fn new(size: DVec2, progress: &'p ReadProgress) -> Self {
        Self {
            fill: None,
            builder: LineworkBuilder::default(),
            text: TextCollector::default(),
            windows: vec![Window::new(vec![Bounds::between(DVec2::ZERO, size).corners().to_vec()])],
            layer_names: Vec::new(),
            layer: None,
            point_count: 0,
            progress,
            picture_area: 0.0,
        }
    }

    /// Names the layer of whatever the file itself puts on none.
    pub fn start_layer(&mut self, name: &str) {
        self.layer_names = vec![name.to_owned()];
        self.layer = None;
    }

    /// The error goes on from "page 3".
    pub fn finish(mut self) -> Result<Linework, String> {
        if self.point_count > MOST_POINTS {
            return Err(format!("has more than the limit of {} million points.", MOST_POINTS / 1_000_000));
        }
        self.finish_fill();
        self.builder.linework.texts = self.text.finish();
        // Text that comes from elsewhere needs a layer even on a page that draws nothing.
        if self.builder.linework.layers.is_empty() {
            self.builder.layer("Page", false);
        }
        Ok(self.builder.linework)
    }

    fn layer(&mut self) -> usize {
        let name = self.layer_names.last().map_or("", String::as_str);
        *self.layer.get_or_insert_with(|| self.builder.layer(name, false))
    }

    fn add(&mut self, path: &BezPath, pen: Pen) {
        let mut pieces = runs(path, pen.style == PenStyle::Filled);
        self.point_count += pieces.iter().map(Vec::len).sum::<usize>();
        for window in &self.windows {
            let Some(window) = window else { return };
            pieces = pieces.into_iter().flat_map(|piece| window.pieces(piece)).collect();
        }
        for piece in pieces {
            match piece[..] {
                [a, b, c, end] if pen.style == PenStyle::Filled && end == a => {
                    self.add_triangle(pen, [a, b, c])
                }
                // A plotter outlines its triangles with a hairline, to hide the seams between them.
                [a, b, c, _]
                    if pen.width == 0.0
                        && self.fill.as_ref().is_some_and(|fill| {
                            fill.triangles.iter().rev().take(64).any(|filled| *filled == [a, b, c])
                        }) => {}
                _ => {
                    self.finish_fill();
                    self.builder.stroke(pen, piece);
                }
            }
        }
    }

    fn add_triangle(&mut self, pen: Pen, corners: [DVec2; 3]) {
        let bounds = Bounds::between(corners[0], corners[1]).union(Bounds::between(corners[2], corners[2]));
        let goes_on = |fill: &Fill| {
            fill.pen == pen && fill.bounds.intersects(bounds) && fill.triangles.len() < MOST_TRIANGLES
        };
        if !self.fill.as_ref().is_some_and(goes_on) {
            self.finish_fill();
        }
        let fill = self.fill.get_or_insert(Fill { pen, bounds, triangles: Vec::new() });
        fill.bounds = fill.bounds.union(bounds);
        fill.triangles.push(corners);
    }

    /// Adds the edge of the shape that the last triangles make.
    fn finish_fill(&mut self) {
        let Some(Fill { pen, triangles, .. }) = self.fill.take() else { return };
        let shape = Outline::covering(triangles);
        for ring in shape.polygons().iter().flat_map(Polygon::rings) {
            self.builder.path(pen, [ring, &ring[..1]].concat());
        }
    }
}

impl<'a> Device<'a> for LineDevice<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        if self.point_count > MOST_POINTS || self.progress.is_cancelled() {
            return;
        }
        let [red, green, blue, alpha] = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8(),
            Paint::Pattern(_) => [200, 200, 200, 255],
        };
        let path = props.transform * path;
        if alpha == 0 || !path.is_finite() {
            return;
        }
        let pen =
            Pen { layer: self.layer(), colour: [red, green, blue], width: 0.0, style: PenStyle::Filled };
        match mode {
            DrawMode::Invisible => {}
            DrawMode::Fill(_) => self.add(&path, pen),
            DrawMode::FillAndStroke(_, stroke) if stroke.line_width == 0.0 => self.add(&path, pen),
            DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) => {
                let width = f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt();
                let is_dashed = stroke.dash_array.iter().any(|length| *length > 0.0);
                let style = if is_dashed { PenStyle::Dashed } else { PenStyle::Solid };
                self.add(&path, Pen { width: (width * 50.0).round() / 50.0, style, ..pen });
            }
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        let layer = self.layer();
        self.text.start_run(run.glyphs().len());
        for glyph in run.glyphs() {
            let to_sheet: Affine = props.transform * glyph.transform();
            let origin = vector(to_sheet * Point::ZERO);
            if self.windows.iter().all(|window| window.as_ref().is_some_and(|window| window.shows(origin))) {
                self.point_count += 1;
                match (self.text.spelling(glyph), &**glyph) {
                    (Some(text), _) => self.text.add(glyph, text, to_sheet, layer),
                    // Its shape can still be shown, and read as strokes are.
                    (None, Glyph::Outline(shape)) => self.add(
                        &(to_sheet * shape.outline()),
                        Pen { layer, style: PenStyle::Filled, ..Pen::default() },
                    ),
                    (None, Glyph::Type3(_)) => {}
                }
            }
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = f64::from(image.width()) * f64::from(image.height());
        self.picture_area += pixels * props.transform.determinant().abs();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.windows.push(clip.path.is_finite().then(|| Window::new(runs(&clip.path, false))).flatten());
    }

    fn pop_clip(&mut self) {
        self.windows.truncate((self.windows.len() - 1).max(1));
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties.filter(|_| tag == b"OC").and_then(|group| text_entry(group, "Name"));
        self.layer_names.push(name.or_else(|| self.layer_names.last().cloned()).unwrap_or_default());
        self.layer = None;
    }

    fn end_marked_content(&mut self) {
        self.layer_names.truncate(self.layer_names.len().saturating_sub(1).max(1));
        self.layer = None;
    }
}
