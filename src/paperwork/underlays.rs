//! A storey's underlays as marks on a page: pale, and cropped to the plan's frame.

use std::cell::RefCell;
use std::sync::Arc;

use glam::{Affine2, DVec2, Vec2, dvec2, vec2};
use rustc_hash::FxHashSet;

use super::floor::{PageView, SMALLEST_POINTS};
use crate::drawing::{Drawing, Ink};
use crate::exchange::scan;
use crate::floorplan::IndexedPaths;
use crate::geometry::Bounds;
use crate::model::{Picture, PictureFile};
use crate::print::{MM_PER_POINT, Mark, PageRect, Rgb, Shape, Stencil, Style, Typesetter};

/// The share of black that an underlay is printed with at most, so that the plan stands out from it.
const STRONGEST: f32 = 0.5;
/// Lines that are not walls are this much paler again.
const DETAIL_SHARE: f32 = 0.6;
/// Points are rounded to this fraction of a millimetre, and lines that then coincide are printed once.
const STEPS_PER_MM: f32 = 25.0;
/// Printers and viewers slow down badly on a shape with many more paths than this.
const MOST_PATHS_IN_A_SHAPE: usize = 256;
const LONGEST_PICTURE_PX: u32 = 4_096;
/// A picture is cropped at multiples of this share of its sides, so that plans with much the same frame share it.
const CROP_STEP: f64 = 1.0 / 32.0;
/// How far the door sign of an outer room reaches beyond the storey's frame, at most.
const CROP_MARGIN_M: f64 = 1.0;

fn grey(strength: f32) -> Rgb {
    [(255.0 * (1.0 - strength)) as u8; 3]
}

/// Returns the parts of the paths that lie `within` the frame, as polylines on the page.
fn polylines(layers: &[IndexedPaths], view: PageView, within: Bounds) -> Vec<Vec<Vec2>> {
    let mut seen = FxHashSet::default();
    let mut polylines: Vec<Vec<Vec2>> = Vec::new();
    let lines = layers.iter().flat_map(|layer| layer.segments_in(within));
    for line in lines.filter_map(|line| line.part_within(within)) {
        let steps = [line.0, line.1].map(|end| (view.point(end) * STEPS_PER_MM).round());
        let [start, end] = steps.map(|end| (end.x as i32, end.y as i32));
        if start == end || !seen.insert((start.min(end), start.max(end))) {
            continue;
        }
        let [from, to] = steps.map(|end| end / STEPS_PER_MM);
        match polylines.last_mut().filter(|polyline| polyline.last() == Some(&from)) {
            Some(polyline) => polyline.push(to),
            None => polylines.push(vec![from, to]),
        }
    }
    polylines
}

fn line_marks(drawing: &Drawing, view: PageView, within: Bounds, marks: &mut Vec<Mark>) {
    for lines in drawing.tracings.iter().map(|tracing| &tracing.lines) {
        let strength = lines.opacity.min(STRONGEST);
        for (ink, layers) in lines.by_ink() {
            let pen = if ink == Ink::TracedWall {
                (grey(strength), 0.13)
            } else {
                (grey(strength * DETAIL_SHARE), 0.09)
            };
            let shape = |rings: &[Vec<Vec2>]| {
                Mark::Shape(Shape { rings: rings.to_vec(), is_closed: false, fill: None, stroke: Some(pen) })
            };
            marks.extend(polylines(layers, view, within).chunks(MOST_PATHS_IN_A_SHAPE).map(shape));
        }
    }
}

/// Adds the captions that are large enough to read and lie wholly in the frame.
fn caption_marks(
    drawing: &Drawing,
    view: PageView,
    within: Bounds,
    typesetter: &mut Typesetter,
    marks: &mut Vec<Mark>,
) {
    let points_per_m = view.mm_per_m / MM_PER_POINT;
    let frame = view.area(within);
    for (caption, opacity) in drawing.captions_in(within, (SMALLEST_POINTS / points_per_m).into()) {
        let style = Style::regular(caption.height_m as f32 * points_per_m);
        let block = typesetter.line(&caption.text, style.coloured(grey(opacity.min(STRONGEST))).centred());
        let area = PageRect::around(Vec2::ZERO, block.size());
        let turn = -caption.pose.turn_deg.to_radians() as f32;
        let placing = Affine2::from_angle_translation(turn, view.point(caption.pose.position()));
        if area.corners().into_iter().all(|corner| frame.contains(placing.transform_point2(corner))) {
            marks.push(Mark::Transformed(placing, block.in_middle(area).collect()));
        }
    }
}

/// A part of a picture, prepared for printing. Bounds are shares of its sides, from its top left.
struct Crop {
    file: PictureFile,
    strength: f32,
    wanted: Bounds,
    /// The ink, and what it covers now that it is cut at whole pixels.
    made: Result<(Arc<Stencil>, Bounds), String>,
}

fn cut_out(file: &PictureFile, wanted: Bounds, strength: f32) -> Result<(Arc<Stencil>, Bounds), String> {
    let pixels = scan::pixels(file, LONGEST_PICTURE_PX)?;
    let size = dvec2(pixels.width().into(), pixels.height().into());
    let (min, max) = ((wanted.min * size).floor(), (wanted.max * size).ceil());
    let [left, top, width, height] = [min.x, min.y, max.x - min.x, max.y - min.y].map(|px| px as u32);
    let part = image::imageops::crop_imm(&pixels, left, top, width, height).to_image();
    Ok((Stencil::of(&part, strength).into(), Bounds { min: min / size, max: max / size }))
}

/// Returns the part of a picture that is under `frame`, as shares of its sides from its top left.
fn part_under(picture: &Picture, frame: Bounds) -> Option<Bounds> {
    let size = picture.size.vector() * dvec2(1.0, -1.0);
    let part = Bounds::of(frame.corners().map(|corner| picture.pose.local_from_world(corner) / size + 0.5))?;
    let min = ((part.min / CROP_STEP).floor() * CROP_STEP).max(DVec2::ZERO);
    let max = ((part.max / CROP_STEP).ceil() * CROP_STEP).min(DVec2::ONE);
    (part.size().is_finite() && min.cmplt(max).all()).then_some(Bounds { min, max })
}

/// Prints the underlays of one document. Each picture is prepared once, and stored once in the file.
#[derive(Default)]
pub struct PrintedUnderlays(RefCell<Vec<Crop>>);

impl PrintedUnderlays {
    /// Returns marks for what the drawing's underlays show `within` the frame.
    pub fn marks(
        &self,
        drawing: &Drawing,
        view: PageView,
        within: Bounds,
        typesetter: &mut Typesetter,
    ) -> Vec<Mark> {
        let building = drawing.bounds.unwrap_or(within).grown(CROP_MARGIN_M);
        let in_frame = drawing.pictures.iter().filter(|(picture, _)| part_under(picture, within).is_some());
        let pictures: Vec<_> = in_frame
            .filter_map(|(picture, opacity)| self.picture(picture, opacity.min(STRONGEST), building, view))
            .collect();
        let mut marks = Vec::new();
        if !pictures.is_empty() {
            marks.push(Mark::Clipped(view.area(within), pictures));
        }
        line_marks(drawing, view, within, &mut marks);
        caption_marks(drawing, view, within, typesetter, &mut marks);
        marks
    }

    fn picture(&self, picture: &Picture, strength: f32, building: Bounds, view: PageView) -> Option<Mark> {
        let wanted = part_under(picture, building)?;
        let mut crops = self.0.borrow_mut();
        let is_it =
            |crop: &Crop| crop.wanted == wanted && crop.strength == strength && crop.file == picture.file;
        if !crops.iter().any(is_it) {
            let made = cut_out(&picture.file, wanted, strength);
            crops.push(Crop { file: picture.file.clone(), strength, wanted, made });
        }
        let (stencil, part) = crops.iter().find(|crop| is_it(crop))?.made.clone().ok()?;
        let on_page = |share: DVec2| {
            view.point(
                picture.pose.world_from_local((share - 0.5) * picture.size.vector() * dvec2(1.0, -1.0)),
            )
        };
        let [top_left, top_right, _, bottom_left] = part.corners().map(on_page);
        let size = vec2(top_left.distance(top_right), top_left.distance(bottom_left));
        let turn = -picture.pose.turn_deg.to_radians() as f32;
        Some(Mark::Transformed(
            Affine2::from_angle_translation(turn, top_left),
            vec![Mark::Stencil(stencil, size)],
        ))
    }

    pub fn warnings(&self) -> Vec<String> {
        let crops = self.0.borrow();
        let causes = crops.iter().filter_map(|crop| crop.made.as_ref().err());
        let mut warnings: Vec<_> =
            causes.map(|cause| format!("An underlay is not printed: {cause}")).collect();
        warnings.dedup();
        warnings
    }
}
