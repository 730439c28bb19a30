//! Lines and words, as any plan has them: a page of a PDF, a CAD drawing or a traced picture.

use std::ops::Range;

use glam::DVec2;
use rustc_hash::FxHashMap;

use crate::geometry::{Bounds, Pose, Segment};
use crate::model::Caption;
use crate::text::{identity_key, tidy};

#[derive(Clone, Debug, Default)]
pub struct SheetLayer {
    pub name: String,
    /// Whether the layer is switched off or frozen in its file.
    pub is_off: bool,
}

/// How a path is drawn. Paths of one pen mostly mean the same kind of thing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pen {
    /// An index into [`Linework::layers`].
    pub layer: usize,
    pub colour: [u8; 3],
    pub width: f64,
    pub style: PenStyle,
}

impl Pen {
    /// Returns whether it fills with a dark or strong colour, as walls, signs and logos do and furniture does not.
    pub fn is_solid_ink(self) -> bool {
        self.style == PenStyle::Filled && self.colour.iter().any(|part| *part < 110)
    }

    pub fn is_grey(self) -> bool {
        self.colour.iter().all(|part| part.abs_diff(self.colour[0]) < 40)
    }

    /// Returns whether it fills with white, which only blanks out what lies behind a text.
    pub fn is_blank(self) -> bool {
        self.style == PenStyle::Filled && self.colour.iter().all(|part| *part > 250)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PenStyle {
    #[default]
    Solid,
    Dashed,
    /// The path is the edge of a filled or hatched shape.
    Filled,
}

/// A line or curve, as a run of points. A closed path ends where it began.
#[derive(Clone, Debug)]
pub struct SheetPath {
    /// An index into [`Linework::pens`].
    pub pen: usize,
    pub points: Vec<DVec2>,
}

impl SheetPath {
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.points.iter().copied())
    }

    /// Returns the corners of a closed path, or `None` for an open one.
    pub fn ring(&self) -> Option<&[DVec2]> {
        let (last, ring) = self.points.split_last()?;
        (ring.len() > 2 && ring[0] == *last).then_some(ring)
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        Segment::of_path(&self.points)
    }
}

/// What a file says that a line of text is, as the tag of a block's attribute does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextRole {
    #[default]
    Unknown,
    Number,
    Name,
    Area,
    Department,
    /// It is about something other than a room, such as a piece of furniture or a dimension.
    Other,
    /// It is part of a symbol that is placed many times, and so labels no one room.
    Repeated,
}

/// One line of text.
#[derive(Clone, Debug, Default)]
pub struct TextLine {
    /// An index into [`Linework::layers`].
    pub layer: usize,
    pub text: String,
    pub centre: DVec2,
    /// The direction of reading, anticlockwise from the x axis.
    pub turn_deg: f64,
    /// The length of the line, and the height of its capitals.
    pub size: DVec2,
    pub role: TextRole,
    /// Whether it was read from a picture with so little certainty that a person should look at it.
    pub is_unsure: bool,
    /// Whether its letters are also among the sheet's paths or pixels, so that it need not be shown.
    pub is_drawn: bool,
}

impl TextLine {
    fn axis(&self) -> DVec2 {
        DVec2::from_angle(self.turn_deg.to_radians())
    }

    /// Returns where `point` lies from the line's centre: along the line, and above it.
    pub fn offset_of(&self, point: DVec2) -> DVec2 {
        let offset = point - self.centre;
        DVec2::new(offset.dot(self.axis()), self.axis().perp_dot(offset))
    }

    /// Returns the point at `offset` from the line's centre, which [`Self::offset_of`] gives back.
    pub fn point_at(&self, offset: DVec2) -> DVec2 {
        self.centre + self.axis().rotate(offset)
    }

    /// Returns whether `point` lies on the text, or within `margin` of it.
    pub fn covers(&self, point: DVec2, margin: f64) -> bool {
        self.offset_of(point).abs().cmple(self.size / 2.0 + margin).all()
    }

    pub fn bounds(&self) -> Bounds {
        let axis = self.axis().abs();
        Bounds::around(self.centre, axis * self.size.x + DVec2::new(axis.y, axis.x) * self.size.y)
    }

    pub fn of_caption(caption: &Caption, layer: usize) -> Self {
        // A caption has no width, so its letters are taken to have a usual one.
        let size = DVec2::new(caption.text.chars().count() as f64 * 0.75, 1.0) * caption.height_m;
        let (centre, turn_deg) = (caption.pose.position(), caption.pose.turn_deg);
        Self { layer, text: caption.text.clone(), centre, turn_deg, size, ..Self::default() }
    }

    pub fn caption(&self) -> Caption {
        let pose = Pose::new(self.centre, self.turn_deg);
        Caption { text: self.text.clone(), pose, height_m: crate::geometry::snap(self.size.y) }
    }
}

/// One placement of a block, with the range of [`Linework::paths`] that it unfolded to.
#[derive(Clone, Debug, Default)]
pub struct PlacedBlock {
    pub name: String,
    pub turn_deg: f64,
    pub paths: Range<usize>,
    /// The asset tag and the desk number in its attributes. Either may be empty.
    pub tag: String,
    pub number: String,
}

/// What a sheet shows, in the sheet's own unit, with y up.
#[derive(Clone, Debug, Default)]
pub struct Linework {
    pub layers: Vec<SheetLayer>,
    pub pens: Vec<Pen>,
    pub paths: Vec<SheetPath>,
    pub texts: Vec<TextLine>,
    /// A block comes before those inside it.
    pub blocks: Vec<PlacedBlock>,
}

impl Linework {
    pub fn layer_of(&self, path: &SheetPath) -> usize {
        self.pens[path.pen].layer
    }

    /// Returns whether the path lies on a layer that is switched on.
    pub fn shows(&self, path: &SheetPath) -> bool {
        !self.layers[self.layer_of(path)].is_off
    }

    /// Returns the same sheet with every point multiplied by `factor`, and then moved by `shift`.
    pub fn scaled(&self, factor: f64, shift: DVec2) -> Self {
        let mut scaled = self.clone();
        for pen in &mut scaled.pens {
            pen.width *= factor;
        }
        for point in scaled.paths.iter_mut().flat_map(|path| &mut path.points) {
            *point = *point * factor + shift;
        }
        for text in &mut scaled.texts {
            text.centre = text.centre * factor + shift;
            text.size *= factor;
        }
        scaled
    }
}

/// Adds to a [`Linework`], and gives paths that are drawn alike the same pen.
#[derive(Default)]
pub struct LineworkBuilder {
    pub linework: Linework,
    layers: FxHashMap<String, usize>,
    pens: FxHashMap<(usize, [u8; 3], u64, PenStyle), usize>,
}

impl LineworkBuilder {
    /// Returns the index of the layer of that name, which is added if it is new.
    pub fn layer(&mut self, name: &str, is_off: bool) -> usize {
        let layers = &mut self.linework.layers;
        *self.layers.entry(identity_key(name)).or_insert_with(|| {
            layers.push(SheetLayer { name: tidy(name), is_off });
            layers.len() - 1
        })
    }

    /// Adds a path, or lengthens the last one if this goes on from it with the same pen. Plotters write a curve or a box
    /// as many strokes.
    pub fn stroke(&mut self, pen: Pen, mut points: Vec<DVec2>) {
        let is_open = |points: &[DVec2]| points.first() != points.last();
        if let Some(last) = self.linework.paths.last_mut()
            && self.linework.pens[last.pen] == pen
            && is_open(&last.points)
            && is_open(&points)
        {
            if last.points.last() == points.last() {
                points.reverse();
            }
            if last.points.last() == points.first() {
                points.dedup();
                return last.points.extend(&points[1..]);
            }
        }
        self.path(pen, points);
    }

    /// Adds a path, unless it has no length.
    pub fn path(&mut self, pen: Pen, mut points: Vec<DVec2>) {
        points.dedup();
        if points.len() < 2 {
            return;
        }
        let pens = &mut self.linework.pens;
        let pen =
            *self.pens.entry((pen.layer, pen.colour, pen.width.to_bits(), pen.style)).or_insert_with(|| {
                pens.push(pen);
                pens.len() - 1
            });
        self.linework.paths.push(SheetPath { pen, points });
    }
}
