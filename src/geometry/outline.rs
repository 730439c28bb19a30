//! Polygons with holes, and the outlines of rooms and elements that are made of them.

use std::sync::Arc;

use glam::DVec2;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use super::{Bounds, FARTHEST_M, Pose, snap};

/// A closed ring, whose first point is not repeated, and the rings cut out of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Polygon {
    pub outer: Vec<DVec2>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<Vec<DVec2>>,
}

pub(super) fn edges(ring: &[DVec2]) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
    (0..ring.len()).map(|index| (ring[index], ring[if index + 1 < ring.len() { index + 1 } else { 0 }]))
}

/// Returns the area and centroid of a ring. It works relative to the first point, so that map coordinates keep their
/// precision.
fn area_and_centroid(ring: &[DVec2]) -> (f64, DVec2) {
    let origin = ring.first().copied().unwrap_or_default();
    let (twice_area, moment) = edges(ring).fold((0.0, DVec2::ZERO), |(area, moment), (a, b)| {
        let cross = (a - origin).perp_dot(b - origin);
        (area + cross, moment + (a + b - 2.0 * origin) * cross)
    });
    if twice_area == 0.0 {
        (0.0, origin)
    } else {
        (twice_area.abs() / 2.0, origin + moment / (3.0 * twice_area))
    }
}

impl Polygon {
    pub fn new(outer: impl Into<Vec<DVec2>>) -> Self {
        Self { outer: outer.into(), holes: Vec::new() }
    }

    pub fn rings(&self) -> impl Iterator<Item = &[DVec2]> {
        std::iter::once(&self.outer).chain(&self.holes).map(Vec::as_slice)
    }

    pub fn contains(&self, point: DVec2) -> bool {
        let crosses = |(a, b): &(DVec2, DVec2)| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.rings().flat_map(edges).filter(crosses).count() % 2 == 1
    }

    /// Returns the triangles as triples of indices into the points of [`Self::rings`]. A broken ring gives none.
    pub fn triangles(&self) -> Vec<u32> {
        let origin = self.outer.first().copied().unwrap_or_default();
        let flat: Vec<f64> = self.rings().flatten().flat_map(|point| (*point - origin).to_array()).collect();
        let ends = self.rings().scan(0, |end, ring| {
            *end += ring.len();
            Some(*end)
        });
        let hole_starts: Vec<usize> = ends.take(self.holes.len()).collect();
        earcutr::earcut(&flat, &hole_starts, 2).unwrap_or_default().into_iter().map(|i| i as u32).collect()
    }
}

/// A shape of any number of polygons, which is cheap to clone. An empty outline means that the shape is not known.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(transparent)]
pub struct Outline(Arc<[Polygon]>);

impl FromIterator<Polygon> for Outline {
    fn from_iter<I: IntoIterator<Item = Polygon>>(polygons: I) -> Self {
        Self(polygons.into_iter().collect())
    }
}

impl From<Bounds> for Outline {
    fn from(bounds: Bounds) -> Self {
        Self::ring(bounds.corners())
    }
}

impl Outline {
    /// Creates an outline of one polygon without holes.
    pub fn ring(points: impl IntoIterator<Item = DVec2>) -> Self {
        Self(Arc::new([Polygon::new(points.into_iter().map(|point| point.map(snap)).collect::<Vec<_>>())]))
    }

    pub fn rectangle(middle: Pose, size: DVec2) -> Self {
        let position = middle.position();
        let axis = middle.x_axis();
        Self::ring(Bounds::around(DVec2::ZERO, size).corners().map(|corner| position + axis.rotate(corner)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn polygons(&self) -> &[Polygon] {
        &self.0
    }

    pub fn points(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.0.iter().flat_map(Polygon::rings).flatten().copied()
    }

    pub fn edges(&self) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
        self.0.iter().flat_map(Polygon::rings).flat_map(edges)
    }

    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.points())
    }

    /// Returns the area and centroid of each ring. The area of a hole is negative.
    fn signed_areas(&self) -> impl Iterator<Item = (f64, DVec2)> + '_ {
        self.0.iter().flat_map(|polygon| {
            let holes = polygon
                .holes
                .iter()
                .map(|hole| area_and_centroid(hole))
                .map(|(area, centre)| (-area, centre));
            std::iter::once(area_and_centroid(&polygon.outer)).chain(holes)
        })
    }

    pub fn area_m2(&self) -> f64 {
        self.signed_areas().map(|(area, _)| area).sum()
    }

    pub fn centroid(&self) -> Option<DVec2> {
        let area = self.area_m2();
        (area > 0.0).then(|| self.signed_areas().map(|(part, centre)| centre * (part / area)).sum())
    }

    pub fn contains(&self, point: DVec2) -> bool {
        self.0.iter().any(|polygon| polygon.contains(point))
    }

    pub fn distance_to_edge(&self, point: DVec2) -> f64 {
        self.edges().map(|edge| super::Segment::from(edge).distance(point)).fold(f64::INFINITY, f64::min)
    }

    /// Returns a point inside: the centroid if that is inside, or else the point of a coarse grid farthest from any
    /// edge.
    pub fn inner_point(&self) -> Option<DVec2> {
        let centroid = self.centroid()?;
        let bounds = self.bounds()?;
        if self.contains(centroid) {
            return Some(centroid);
        }
        let cell =
            |i: u32| bounds.min + bounds.size() * (DVec2::new((i % 16).into(), (i / 16).into()) + 0.5) / 16.0;
        let inside = (0..256).map(cell).filter(|point| self.contains(*point));
        inside.max_by_key(|point| (self.distance_to_edge(*point) * 1e3) as i64).or(Some(centroid))
    }

    /// Returns true if `bounds` lies inside and no edge comes near it. The test is quick, and false proves nothing.
    pub fn surrounds(&self, bounds: Bounds) -> bool {
        let is_clear = |ring: &[DVec2]| edges(ring).all(|(a, b)| !Bounds::between(a, b).intersects(bounds));
        self.0.iter().all(|polygon| polygon.rings().all(is_clear)) && self.contains(bounds.centre())
    }

    /// Returns whether `inner` stays within this outline, give or take `slack_m`.
    pub fn holds(&self, inner: &Self, slack_m: f64) -> bool {
        let pokes_out = |point| !self.contains(point) && self.distance_to_edge(point) > slack_m;
        let pokes_in = |point| inner.contains(point) && inner.distance_to_edge(point) > slack_m;
        !inner.edges().any(|(a, b)| pokes_out(a) || pokes_out(a.midpoint(b))) && !self.points().any(pokes_in)
    }

    /// Returns how the shape is turned: the direction of its longest edge, between -45 and 45 degrees.
    pub fn grain_deg(&self) -> f64 {
        let longest = self.edges().map(|(a, b)| b - a).max_by(|a, b| a.length().total_cmp(&b.length()));
        longest.map_or(0.0, |edge| (edge.to_angle().to_degrees() + 45.0).rem_euclid(90.0) - 45.0)
    }

    /// Returns the smallest convex shape around it.
    pub fn hull(&self) -> Self {
        Self::ring(super::oriented::convex_hull(self.points().collect()))
    }

    pub fn mapped(&self, map: impl Fn(DVec2) -> DVec2) -> Self {
        let ring = |ring: &Vec<DVec2>| ring.iter().map(|point| map(*point).map(snap)).collect();
        self.0
            .iter()
            .map(|p| Polygon { outer: ring(&p.outer), holes: p.holes.iter().map(ring).collect() })
            .collect()
    }

    /// Converts an outline that is relative to `pose` into world coordinates.
    pub fn placed(&self, pose: Pose) -> Self {
        let position = pose.position();
        let axis = pose.x_axis();
        self.mapped(|point| position + axis.rotate(point))
    }

    /// Moves the outline along with something that goes from `from` to `to`, as [`Pose::carried`] does.
    pub fn carried(&self, from: Pose, to: Pose) -> Self {
        self.mapped(Pose::carrier(from, to))
    }
}

impl<'de> Deserialize<'de> for Outline {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let outline = Self::from_iter(Vec::<Polygon>::deserialize(deserializer)?);
        if outline.0.iter().flat_map(Polygon::rings).any(|ring| ring.len() < 3) {
            return Err(D::Error::custom("an outline needs at least three corners"));
        }
        if !outline.points().all(|point| point.abs().cmple(DVec2::splat(FARTHEST_M)).all()) {
            return Err(D::Error::custom("a corner of this outline is not a usable measure"));
        }
        Ok(outline)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(x: f64, y: f64, side: f64) -> Bounds {
        Bounds::between(DVec2::new(x, y), DVec2::new(x + side, y + side))
    }

    #[test]
    fn a_hole_is_no_part_of_the_room_even_on_a_map_grid() {
        let (x, y) = (2_600_000.0, 5_400_000.0);
        let holes = vec![square(x + 1.0, y + 1.0, 2.0).corners().to_vec()];
        let room = Outline::from_iter([Polygon { outer: square(x, y, 4.0).corners().to_vec(), holes }]);
        assert_eq!(room.area_m2(), 12.0);
        assert!(room.centroid().unwrap().distance(DVec2::new(x + 2.0, y + 2.0)) < 1e-6);
        assert!(!room.contains(DVec2::new(x + 2.0, y + 2.0)));
        assert!(room.contains(room.inner_point().unwrap()));
        assert_eq!(room.polygons()[0].triangles().len(), 8 * 3);
    }

    #[test]
    fn holding_allows_for_slack() {
        let room = Outline::from(square(0.0, 0.0, 4.0));
        assert!(room.holds(&square(-0.02, 1.0, 1.0).into(), 0.05));
        assert!(!room.holds(&square(-0.2, 1.0, 1.0).into(), 0.05));
    }
}
