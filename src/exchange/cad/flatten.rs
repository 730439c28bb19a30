//! Flattens the library's entities to paths and lines of text.

use acadrust::entities::{BoundaryEdge, Insert, VertexFlags};
use acadrust::{CadDocument, EntityType, Vector3};
use glam::{DAffine2, DVec2, dvec2};
use rustc_hash::FxHashMap;

use super::references::References;
use super::text::{self, CadText};
use super::{CadDrawing, Unit, blocks, curves};
use crate::geometry::{Bounds, Window};
use crate::recognition::{LineworkBuilder, Pen, PenStyle, PlacedBlock, TextRole};

/// Blocks within blocks multiply, so a small file can unfold to any size.
const MOST_POINTS: usize = 5_000_000;
const DEEPEST_BLOCK: usize = 24;
/// The largest coordinate, in the drawing's unit, which may be millimetres on a map grid.
const FARTHEST: f64 = 1e12;
/// A block with this many lines of text is a plan or a part of one, however often it is placed.
const TEXTS_OF_A_PLAN: usize = 8;

pub(super) fn flat(point: Vector3) -> DVec2 {
    dvec2(point.x, point.y)
}

/// How an entity is placed by the blocks around it.
#[derive(Clone, Copy)]
struct Frame<'a> {
    /// The drawing that the entity is in, which may be one that the first refers to.
    document: &'a CadDocument,
    to_sheet: DAffine2,
    /// The entity's layer. What is on layer 0 in a block is on the layer of the block.
    layer: &'a str,
    colour: [u8; 3],
    style: PenStyle,
    depth: usize,
}

impl<'a> Frame<'a> {
    /// Returns the frame for a flat entity, which is given in its own plane. A mirrored one has that upside down.
    fn facing(self, normal: Vector3) -> Self {
        let mirror = DAffine2::from_scale(dvec2(if normal.z < 0.0 { -1.0 } else { 1.0 }, 1.0));
        Self { to_sheet: self.to_sheet * mirror, ..self }
    }

    fn is_off(self) -> bool {
        self.document.layers.get(self.layer).is_some_and(|layer| layer.flags.off || layer.flags.frozen)
    }

    /// Returns the frame for something on `layer`. Whatever is in a block on a hidden layer is hidden with it.
    fn on_layer(self, layer: &'a str) -> Self {
        if layer == "0" || (self.depth > 0 && self.layer != "0" && self.is_off()) {
            self
        } else {
            Self { layer, ..self }
        }
    }

    fn filled(self) -> Self {
        Self { style: PenStyle::Filled, ..self }
    }
}

struct Flattener<'a> {
    references: &'a References,
    cad: CadDrawing,
    builder: LineworkBuilder,
    layers: FxHashMap<&'a str, usize>,
    /// The clips of the blocks that are being unfolded.
    windows: Vec<Window>,
    /// The range of texts in each placed block, by the block's name.
    block_texts: FxHashMap<&'a str, Vec<std::ops::Range<usize>>>,
    /// The name that each block goes by, which is slow to find for an anonymous one.
    block_names: FxHashMap<&'a str, String>,
    /// The entities and points so far, which count towards `MOST_POINTS`.
    work: usize,
}

pub fn flatten(document: &CadDocument, references: &References) -> Result<CadDrawing, String> {
    let mut flattener = Flattener {
        references,
        cad: CadDrawing { unit: Unit::of_code(document.header.insertion_units), ..CadDrawing::default() },
        builder: LineworkBuilder::default(),
        layers: FxHashMap::default(),
        windows: Vec::new(),
        block_texts: FxHashMap::default(),
        block_names: FxHashMap::default(),
        work: 0,
    };
    let frame = Frame {
        document,
        to_sheet: DAffine2::IDENTITY,
        layer: "0",
        colour: [0; 3],
        style: PenStyle::Solid,
        depth: 0,
    };
    for entity in document.model_space_entities() {
        flattener.entity(entity, frame)?;
    }
    let mut linework = flattener.builder.linework;
    let repeated = flattener.block_texts.into_values().filter(|placements| placements.len() > 1).flatten();
    for index in repeated.filter(|texts| texts.len() < TEXTS_OF_A_PLAN).flatten() {
        if linework.texts[index].role == TextRole::Unknown {
            linework.texts[index].role = TextRole::Repeated;
        }
    }
    Ok(CadDrawing { linework, ..flattener.cad })
}

impl<'a> Flattener<'a> {
    /// Returns the index of the frame's layer, which is added if it is new.
    fn layer(&mut self, frame: Frame<'a>) -> usize {
        *self
            .layers
            .entry(frame.layer)
            .or_insert_with(|| self.builder.layer(&text::plain(frame.layer), frame.is_off()))
    }

    fn skip(&mut self, what: &'static str) {
        *self.cad.left_out.entry(what).or_default() += 1;
    }

    fn path(&mut self, frame: Frame<'a>, points: Vec<DVec2>) {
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
        let mut pieces = vec![points];
        for window in &self.windows {
            pieces = pieces.into_iter().flat_map(|piece| window.pieces(piece)).collect();
        }
        for piece in pieces.into_iter().filter(|piece| piece.len() > 1) {
            let pen = Pen { layer: self.layer(frame), colour: frame.colour, width: 0.0, style: frame.style };
            self.builder.path(pen, piece);
        }
    }

    fn text(&mut self, frame: Frame<'a>, text: &CadText) {
        for mut line in text.lines(frame.to_sheet) {
            let is_usable = (line.centre.abs() + line.size).cmple(DVec2::splat(FARTHEST)).all();
            if is_usable && self.windows.iter().all(|window| window.shows(line.centre)) {
                line.layer = self.layer(frame);
                self.builder.linework.texts.push(line);
            }
        }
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
        let colour = common.color.rgb().map_or(outer.colour, Into::into);
        let frame = Frame { colour, ..outer.on_layer(&common.layer) };
        let circle_axes = |radius: f64| [DVec2::X * radius, DVec2::Y * radius];
        match entity {
            _ if common.invisible => {}
            EntityType::Line(line) => self.path(frame, vec![flat(line.start), flat(line.end)]),
            EntityType::Circle(circle) => {
                let points = curves::arc(
                    flat(circle.center),
                    circle_axes(circle.radius),
                    0.0,
                    curves::sweep(0.0, 0.0),
                    7.5,
                );
                self.path(frame.facing(circle.normal), points);
            }
            EntityType::Arc(arc) => {
                let sweep = curves::sweep(arc.start_angle, arc.end_angle);
                let points =
                    curves::arc(flat(arc.center), circle_axes(arc.radius), arc.start_angle, sweep, 7.5);
                self.path(frame.facing(arc.normal), points);
            }
            EntityType::Ellipse(ellipse) => {
                let major = flat(ellipse.major_axis);
                let axes = [major, major.perp() * ellipse.minor_axis_ratio * ellipse.normal.z.signum()];
                let sweep = curves::sweep(ellipse.start_parameter, ellipse.end_parameter);
                self.path(
                    frame,
                    curves::arc(flat(ellipse.center), axes, ellipse.start_parameter, sweep, 7.5),
                );
            }
            EntityType::LwPolyline(polyline) => {
                let vertices: Vec<_> = polyline
                    .vertices
                    .iter()
                    .map(|vertex| (dvec2(vertex.location.x, vertex.location.y), vertex.bulge))
                    .collect();
                self.path(frame.facing(polyline.normal), curves::polyline(&vertices, polyline.is_closed));
            }
            EntityType::Polyline2D(polyline) => {
                // A smoothed polyline keeps the corners of its frame among the points of its curve.
                let on_curve = polyline
                    .vertices
                    .iter()
                    .filter(|vertex| vertex.flags.bits() & VertexFlags::SPLINE_CONTROL.bits() == 0);
                let vertices: Vec<_> = on_curve.map(|vertex| (flat(vertex.location), vertex.bulge)).collect();
                self.path(frame.facing(polyline.normal), curves::polyline(&vertices, polyline.is_closed()));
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
                self.corners(frame.facing(solid.normal).filled(), corners.into_iter(), true);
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
            EntityType::Text(text) => self.text(frame.facing(text.normal), &CadText::of_text(text)),
            EntityType::MText(text) => self.text(frame, &CadText::of_paragraph(text)),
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
        self.path(frame, curves::polyline(&vertices, is_closed));
    }

    /// Adds one ring of a hatch's outline.
    fn boundary(&mut self, frame: Frame<'a>, edges: &[BoundaryEdge]) {
        let mut ring: Vec<_> = edges.iter().flat_map(curves::hatch_edge).collect();
        ring.extend(ring.first().copied());
        self.path(frame.filled(), ring);
    }

    /// Unfolds a block at each place where `insert` puts it, and adds the text of its attributes.
    fn insert(&mut self, frame: Frame<'a>, insert: &'a Insert) -> Result<(), String> {
        let document = frame.document;
        let key = insert.block_name.as_str();
        if frame.depth >= DEEPEST_BLOCK {
            return Err(format!(
                "its block “{key}” contains itself, or lies more than {DEEPEST_BLOCK} blocks deep."
            ));
        }
        let Some(block) = document.block_records.get(key) else {
            self.skip("blocks that are not defined");
            return Ok(());
        };
        let referred = self.references.get(&block.xref_path);
        if referred.is_none() && !block.xref_path.is_empty() && !frame.is_off() {
            self.cad.missing_references.insert(self.references.failure(&block.xref_path));
        }
        let name = self.block_names.entry(key).or_insert_with(|| blocks::name(document, block)).clone();
        let attributes = blocks::Attributes::of(insert, &name, frame.layer);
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
            let linework = &mut self.builder.linework;
            let (first_path, first_text) = (linework.paths.len(), linework.texts.len());
            let index = linework.blocks.len();
            linework.blocks.push(PlacedBlock {
                name: name.clone(),
                turn_deg: to_sheet.transform_vector2(DVec2::Y).to_angle().to_degrees() - 90.0,
                paths: first_path..first_path,
                tag: attributes.asset_tag.clone(),
                number: attributes.desk_number.clone(),
            });
            let depth = self.windows.len();
            self.windows.extend(blocks::clip(document, insert, to_sheet));
            let inner =
                Frame { document: referred.unwrap_or(document), to_sheet, depth: frame.depth + 1, ..frame };
            let entities: Vec<_> = match referred {
                Some(referred) => referred.model_space_entities().collect(),
                None => document.entities_in_block(key).collect(),
            };
            for entity in entities {
                self.entity(entity, inner)?;
            }
            self.windows.truncate(depth);
            let linework = &mut self.builder.linework;
            self.block_texts.entry(key).or_default().push(first_text..linework.texts.len());
            linework.blocks[index].paths.end = linework.paths.len();
            if linework.paths.len() == first_path {
                linework.blocks.truncate(index);
                break;
            }
        }
        let inside = Frame { depth: frame.depth + 1, ..frame };
        for (attribute, role) in attributes.shown {
            let frame = inside.on_layer(&attribute.common.layer).facing(attribute.normal);
            self.text(frame, &CadText::of_attribute(attribute, role));
        }
        Ok(())
    }
}
