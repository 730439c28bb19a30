//! Flattens the library's entities to paths and lines of text.

use acadrust::entities::mtext_format::{parse_mtext, parse_plain_text};
use acadrust::entities::{BoundaryEdge, Insert, TextHorizontalAlignment};
use acadrust::{CadDocument, EntityType, MText, Vector3};
use glam::{DAffine2, DVec2, dvec2};
use rustc_hash::FxHashMap;

use super::{CadBlock, CadDrawing, CadLayer, CadPath, CadText, Unit, curves};
use crate::geometry::{Bounds, Pose};
use crate::model::Caption;
use crate::text::{identity_key, tidy};

/// Blocks within blocks multiply, so a small file can unfold to any size.
const MOST_POINTS: usize = 5_000_000;
const DEEPEST_BLOCK: usize = 24;
/// The largest coordinate, in the drawing's unit, which may be millimetres on a map grid.
const FARTHEST: f64 = 1e12;
/// The width of an average letter, in text heights.
const LETTER_WIDTH: f64 = 0.7;

fn flat(point: Vector3) -> DVec2 {
    dvec2(point.x, point.y)
}

/// How an entity is placed by the blocks around it.
#[derive(Clone, Copy)]
struct Frame<'a> {
    to_sheet: DAffine2,
    /// The entity's layer. What is on layer 0 in a block is on the layer of the block.
    layer: &'a str,
    depth: usize,
    is_repeated: bool,
}

impl Frame<'_> {
    /// Returns the frame for a flat entity, which is given in its own plane. A mirrored one has that upside down.
    fn facing(self, normal: Vector3) -> Self {
        let mirror = DAffine2::from_scale(dvec2(if normal.z < 0.0 { -1.0 } else { 1.0 }, 1.0));
        Self { to_sheet: self.to_sheet * mirror, ..self }
    }
}

struct Flattener<'a> {
    document: &'a CadDocument,
    cad: CadDrawing,
    layers: FxHashMap<&'a str, usize>,
    /// How often each block is inserted.
    uses: FxHashMap<&'a str, usize>,
    /// The entities and points so far, which count towards `MOST_POINTS`.
    work: usize,
}

pub fn flatten(document: &CadDocument, name: &str) -> Result<CadDrawing, String> {
    let cad = CadDrawing {
        name: name.to_owned(),
        unit: Unit::of_code(document.header.insertion_units),
        ..CadDrawing::default()
    };
    let mut flattener =
        Flattener { document, cad, layers: FxHashMap::default(), uses: FxHashMap::default(), work: 0 };
    for entity in document.entities() {
        if let EntityType::Insert(insert) = entity {
            *flattener.uses.entry(&insert.block_name).or_default() += 1;
        }
    }
    let frame = Frame { to_sheet: DAffine2::IDENTITY, layer: "0", depth: 0, is_repeated: false };
    for entity in document.model_space_entities() {
        flattener.entity(entity, frame)?;
    }
    Ok(flattener.cad)
}

impl<'a> Flattener<'a> {
    /// Returns the index of a layer, which is added if it is new.
    fn layer(&mut self, name: &'a str) -> usize {
        let layers = &mut self.cad.layers;
        let document = self.document;
        *self.layers.entry(name).or_insert_with(|| {
            layers.iter().position(|layer| identity_key(&layer.name) == identity_key(name)).unwrap_or_else(
                || {
                    let is_off =
                        document.layers.get(name).is_some_and(|layer| layer.flags.off || layer.flags.frozen);
                    layers.push(CadLayer { name: tidy(&parse_plain_text(name).to_plain_text()), is_off });
                    layers.len() - 1
                },
            )
        })
    }

    fn skip(&mut self, what: &'static str) {
        *self.cad.left_out.entry(what).or_default() += 1;
    }

    fn path(&mut self, frame: Frame<'a>, points: Vec<DVec2>, hinge: Option<DVec2>) {
        let mut points: Vec<_> =
            points.into_iter().map(|point| frame.to_sheet.transform_point2(point)).collect();
        points.dedup();
        self.work += points.len();
        if !points.iter().all(|point| point.abs().cmple(DVec2::splat(FARTHEST)).all()) {
            return self.skip("lines at impossible coordinates");
        }
        let size = Bounds::of(points.iter().copied()).map_or(0.0, |bounds| bounds.size().length());
        // An outline that was drawn back to its start is closed, even if it does not say so.
        if let [first, _, _, .., last] = &mut points[..]
            && first.distance(*last) <= size * 1e-4
        {
            *last = *first;
        }
        if points.len() > 1 {
            let layer = self.layer(frame.layer);
            let hinge = hinge.map(|hinge| frame.to_sheet.transform_point2(hinge));
            self.cad.paths.push(CadPath { layer, points, hinge });
        }
    }

    /// Adds each line of `text`. `from_left` and `from_top` say where `at` lies in the block of lines, as shares of its
    /// size.
    fn text(
        &mut self,
        frame: Frame<'a>,
        text: &str,
        at: DVec2,
        (height, turn): (f64, f64),
        [from_left, from_top]: [f64; 2],
    ) {
        let along = DVec2::from_angle(turn) * height;
        let lines: Vec<_> = text.lines().map(tidy).collect();
        let tall = lines.len() as f64 * 1.6 - 0.6;
        let width = |text: &String| {
            text.chars().map(|c| if c > '\u{2e80}' { LETTER_WIDTH * 1.6 } else { LETTER_WIDTH }).sum::<f64>()
        };
        let widest = lines.iter().map(width).fold(0.0, f64::max);
        let anchor = frame
            .to_sheet
            .transform_point2(at + along.rotate(dvec2(widest * (0.5 - from_left), tall * (from_top - 0.5))));
        for (index, text) in lines.into_iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            let middle = at
                + along.rotate(dvec2(
                    width(&text) * (0.5 - from_left),
                    tall * from_top - 0.5 - index as f64 * 1.6,
                ));
            let middle = frame.to_sheet.transform_point2(middle);
            let along = frame.to_sheet.transform_vector2(along);
            if (middle.abs() + along.abs()).cmple(DVec2::splat(FARTHEST)).all() {
                let caption = Caption {
                    text,
                    pose: Pose::new(middle, along.to_angle().to_degrees()),
                    height_m: along.length(),
                };
                let layer = self.layer(frame.layer);
                self.cad.texts.push(CadText { layer, caption, anchor, is_repeated: frame.is_repeated });
            }
        }
    }

    fn paragraph(&mut self, frame: Frame<'a>, text: &MText) {
        let corner = (text.attachment_point as u8).saturating_sub(1);
        let mut anchor = [corner % 3, corner / 3].map(|third| f64::from(third) / 2.0);
        let mut at = flat(text.insertion_point);
        // A centred paragraph stands in the middle of its box, whichever corner the box is held by.
        if text.rectangle_width > 0.0
            && text
                .value
                .split("\\p")
                .skip(1)
                .any(|codes| codes.split(';').next().is_some_and(|code| code.contains("qc")))
        {
            at += DVec2::from_angle(text.rotation) * text.rectangle_width * (0.5 - anchor[0]);
            anchor[0] = 0.5;
        }
        let plain = parse_mtext(&text.value, true).to_plain_text();
        self.text(frame, &plain, at, (text.height, text.rotation), anchor);
    }

    fn entity(&mut self, entity: &'a EntityType, outer: Frame<'a>) -> Result<(), String> {
        self.work += 1;
        if self.work > MOST_POINTS {
            return Err(format!(
                "it unfolds to more than the limit of {} million points.",
                MOST_POINTS / 1_000_000
            ));
        }
        let common = entity.common();
        let frame = if common.layer == "0" { outer } else { Frame { layer: &common.layer, ..outer } };
        let circle_axes = |radius: f64| [DVec2::X * radius, DVec2::Y * radius];
        match entity {
            _ if common.invisible => {}
            EntityType::Line(line) => self.path(frame, vec![flat(line.start), flat(line.end)], None),
            EntityType::Circle(circle) => {
                let points = curves::arc(
                    flat(circle.center),
                    circle_axes(circle.radius),
                    0.0,
                    curves::sweep(0.0, 0.0),
                    7.5,
                );
                self.path(frame.facing(circle.normal), points, None);
            }
            EntityType::Arc(arc) => {
                let sweep = curves::sweep(arc.start_angle, arc.end_angle);
                let points =
                    curves::arc(flat(arc.center), circle_axes(arc.radius), arc.start_angle, sweep, 7.5);
                let hinge = (80.0..=100.0).contains(&sweep.to_degrees()).then_some(flat(arc.center));
                self.path(frame.facing(arc.normal), points, hinge);
            }
            EntityType::Ellipse(ellipse) => {
                let major = flat(ellipse.major_axis);
                let axes = [major, major.perp() * ellipse.minor_axis_ratio * ellipse.normal.z.signum()];
                let sweep = curves::sweep(ellipse.start_parameter, ellipse.end_parameter);
                self.path(
                    frame,
                    curves::arc(flat(ellipse.center), axes, ellipse.start_parameter, sweep, 7.5),
                    None,
                );
            }
            EntityType::LwPolyline(polyline) => {
                let vertices: Vec<_> = polyline
                    .vertices
                    .iter()
                    .map(|vertex| (dvec2(vertex.location.x, vertex.location.y), vertex.bulge))
                    .collect();
                self.path(
                    frame.facing(polyline.normal),
                    curves::polyline(&vertices, polyline.is_closed),
                    None,
                );
            }
            EntityType::Polyline2D(polyline) => {
                let vertices: Vec<_> =
                    polyline.vertices.iter().map(|vertex| (flat(vertex.location), vertex.bulge)).collect();
                self.path(
                    frame.facing(polyline.normal),
                    curves::polyline(&vertices, polyline.is_closed()),
                    None,
                );
            }
            EntityType::Polyline(polyline) => self.corners(
                frame,
                polyline.vertices.iter().map(|vertex| vertex.location),
                polyline.is_closed(),
            ),
            EntityType::Polyline3D(polyline) => self.corners(
                frame,
                polyline.vertices.iter().map(|vertex| vertex.position),
                polyline.is_closed(),
            ),
            EntityType::Solid(solid) => {
                let corners =
                    [solid.first_corner, solid.second_corner, solid.fourth_corner, solid.third_corner];
                self.corners(frame.facing(solid.normal), corners.into_iter(), true);
            }
            EntityType::Spline(spline) => {
                let weight = |index: usize| spline.weights.get(index).copied().unwrap_or(1.0);
                let controls: Vec<_> = spline
                    .control_points
                    .iter()
                    .enumerate()
                    .map(|(index, point)| flat(*point).extend(weight(index)))
                    .collect();
                let curve = curves::spline(spline.degree.clamp(0, 12) as usize, &spline.knots, &controls);
                self.path(
                    frame,
                    curve.unwrap_or_else(|| spline.fit_points.iter().copied().map(flat).collect()),
                    None,
                );
            }
            EntityType::MLine(multiline) => {
                for element in 0..multiline.vertices.first().map_or(0, |vertex| vertex.segments.len()) {
                    let points = multiline.vertices.iter().filter_map(|vertex| {
                        Some(
                            vertex.position
                                + vertex.miter * *vertex.segments.get(element)?.parameters.first()?,
                        )
                    });
                    self.corners(frame, points, multiline.is_closed());
                }
            }
            EntityType::Hatch(hatch) => {
                for path in &hatch.paths {
                    self.boundary(frame.facing(hatch.normal), &path.edges);
                }
            }
            EntityType::Text(text) => {
                let (aligned, from_left) = match text.horizontal_alignment {
                    TextHorizontalAlignment::Center | TextHorizontalAlignment::Middle => {
                        (text.alignment_point, 0.5)
                    }
                    TextHorizontalAlignment::Right => (text.alignment_point, 1.0),
                    _ => (None, 0.0),
                };
                let plain = parse_plain_text(&text.value).to_plain_text();
                let at = flat(aligned.unwrap_or(text.insertion_point));
                self.text(
                    frame.facing(text.normal),
                    &plain,
                    at,
                    (text.height, text.rotation),
                    [from_left, 1.0],
                );
            }
            EntityType::MText(text) => self.paragraph(frame, text),
            EntityType::Insert(insert) => return self.insert(frame, insert),
            EntityType::Dimension(_) | EntityType::Leader(_) | EntityType::MultiLeader(_) => {
                self.skip("dimensions and leaders")
            }
            EntityType::RasterImage(_) | EntityType::Underlay(_) | EntityType::Ole2Frame(_) => {
                self.skip("pictures")
            }
            EntityType::Point(_)
            | EntityType::Block(_)
            | EntityType::BlockEnd(_)
            | EntityType::Seqend(_)
            | EntityType::AttributeDefinition(_)
            | EntityType::Viewport(_) => {}
            _ => self.skip("solids and other special objects"),
        }
        Ok(())
    }

    fn corners(&mut self, frame: Frame<'a>, corners: impl Iterator<Item = Vector3>, is_closed: bool) {
        let vertices: Vec<_> = corners.map(|corner| (flat(corner), 0.0)).collect();
        self.path(frame, curves::polyline(&vertices, is_closed), None);
    }

    /// Adds a hatch's outline, if that is a polyline or straight edges. Any other is drawn by entities of its own.
    fn boundary(&mut self, frame: Frame<'a>, edges: &[BoundaryEdge]) {
        let vertices = |edge: &BoundaryEdge| match edge {
            BoundaryEdge::Line(line) => Some(vec![(dvec2(line.start.x, line.start.y), 0.0)]),
            BoundaryEdge::Polyline(line) => {
                Some(line.vertices.iter().map(|vertex| (flat(*vertex), vertex.z)).collect())
            }
            _ => None,
        };
        match edges.iter().map(vertices).collect::<Option<Vec<_>>>() {
            Some(vertices) => self.path(frame, curves::polyline(&vertices.concat(), true), None),
            None => self.skip("curved hatches"),
        }
    }

    /// Unfolds a block at each place where `insert` puts it, and adds the text of its attributes.
    fn insert(&mut self, frame: Frame<'a>, insert: &'a Insert) -> Result<(), String> {
        let document = self.document;
        let name = insert.block_name.as_str();
        if frame.depth >= DEEPEST_BLOCK {
            return Err(format!(
                "its block “{name}” contains itself, or lies more than {DEEPEST_BLOCK} blocks deep."
            ));
        }
        let Some(block) = document.block_records.get(name).filter(|block| block.xref_path.is_empty()) else {
            self.skip("references to other drawings");
            return Ok(());
        };
        let cells = (0..insert.row_count.max(1))
            .flat_map(|row| (0..insert.column_count.max(1)).map(move |column| (row, column)));
        for (row, column) in cells {
            let offset =
                dvec2(f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing);
            let to_sheet = frame.facing(insert.normal).to_sheet
                * DAffine2::from_angle_translation(insert.rotation, flat(insert.insert_point))
                * DAffine2::from_scale_angle_translation(
                    dvec2(insert.x_scale(), insert.y_scale()),
                    0.0,
                    offset,
                )
                * DAffine2::from_translation(-flat(block.base_point));
            let is_repeated = frame.is_repeated || self.uses.get(name).is_some_and(|uses| *uses > 1);
            let start = self.cad.paths.len();
            let index = self.cad.placed.len();
            let turn_deg = to_sheet.transform_vector2(DVec2::Y).to_angle().to_degrees() - 90.0;
            self.cad.placed.push(CadBlock { block: tidy(name), turn_deg, paths: start..start });
            let inner = Frame { to_sheet, depth: frame.depth + 1, is_repeated, ..frame };
            for entity in document.entities_in_block(name) {
                self.entity(entity, inner)?;
            }
            self.cad.placed[index].paths.end = self.cad.paths.len();
            if self.cad.paths.len() == start {
                self.cad.placed.truncate(index);
                break;
            }
        }
        for attribute in insert.attributes.iter().filter(|attribute| !attribute.flags.invisible) {
            let layer =
                if attribute.common.layer == "0" { frame.layer } else { attribute.common.layer.as_str() };
            let frame = Frame { layer, ..frame }.facing(attribute.normal);
            let plain = parse_mtext(&attribute.value, true).to_plain_text();
            self.text(
                frame,
                &plain,
                flat(attribute.insertion_point),
                (attribute.height, attribute.rotation),
                [0.0, 1.0],
            );
        }
        Ok(())
    }
}
