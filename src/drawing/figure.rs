//! The shapes that a drawing is made of.

use glam::DVec2;

use super::Ink;
use crate::geometry::{Bounds, Outline, Polygon};

/// How far the view must be zoomed in for a figure to be worth drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Always,
    Furniture,
    Fine,
}

/// An area or an open line.
#[derive(Clone, Debug)]
pub struct Figure {
    pub shape: Polygon,
    pub is_closed: bool,
    pub fill: Option<Ink>,
    pub stroke: Ink,
    pub detail: Detail,
    pub bounds: Bounds,
    /// The [triangles](Polygon::triangles) of a filled shape that is not convex. Other shapes have none.
    pub triangles: Vec<u32>,
    /// The corners of a box that can stand in for the figure when the view is zoomed out.
    pub rough: Option<[DVec2; 4]>,
}

fn is_convex(shape: &Polygon) -> bool {
    let ring = &shape.outer;
    let turn = |i: usize| {
        (ring[(i + 1) % ring.len()] - ring[i])
            .perp_dot(ring[(i + 2) % ring.len()] - ring[(i + 1) % ring.len()])
    };
    shape.holes.is_empty()
        && ((0..ring.len()).all(|i| turn(i) >= -1e-9) || (0..ring.len()).all(|i| turn(i) <= 1e-9))
}

impl Figure {
    pub fn area(shape: Polygon, fill: Option<Ink>, stroke: Ink, detail: Detail) -> Option<Self> {
        let bounds = Bounds::of(shape.outer.iter().copied())?;
        let needs_triangles = fill.is_some() && !is_convex(&shape);
        let triangles = if needs_triangles { shape.triangles() } else { Vec::new() };
        let fill = if needs_triangles && triangles.is_empty() { None } else { fill };
        Some(Self { shape, is_closed: true, fill, stroke, detail, bounds, triangles, rough: None })
    }

    pub fn areas(
        outline: &Outline,
        fill: Option<Ink>,
        stroke: Ink,
        detail: Detail,
    ) -> impl Iterator<Item = Self> {
        outline.polygons().iter().filter_map(move |shape| Self::area(shape.clone(), fill, stroke, detail))
    }

    /// Converts the figure from its own frame to the world, where that frame is at `position` with `axis` as its x
    /// axis.
    pub fn placed(&self, position: DVec2, axis: DVec2) -> Self {
        let place = |point: &DVec2| position + axis.rotate(*point);
        let ring = |ring: &Vec<DVec2>| ring.iter().map(place).collect::<Vec<_>>();
        let shape =
            Polygon { outer: ring(&self.shape.outer), holes: self.shape.holes.iter().map(ring).collect() };
        let bounds = Bounds::of(self.bounds.corners().iter().map(place)).unwrap_or(self.bounds);
        Self {
            shape,
            bounds,
            triangles: self.triangles.clone(),
            rough: self.rough.map(|corners| corners.each_ref().map(place)),
            ..*self
        }
    }

    pub fn line(points: Vec<DVec2>, stroke: Ink, detail: Detail) -> Option<Self> {
        Some(Self { is_closed: false, ..Self::area(Polygon::new(points), None, stroke, detail)? })
    }
}
