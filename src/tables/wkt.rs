//! Outlines as well-known text (WKT), which GIS programs and spatial databases read.

use glam::DVec2;

use crate::geometry::{Outline, Polygon, snap};

fn bracketed(parts: impl Iterator<Item = String>) -> String {
    format!("({})", Vec::from_iter(parts).join(", "))
}

fn closed_ring(ring: &[DVec2]) -> String {
    bracketed(ring.iter().chain(ring.first()).map(|point| format!("{} {}", snap(point.x), snap(point.y))))
}

fn rings(polygon: &Polygon) -> String {
    bracketed(polygon.rings().map(closed_ring))
}

/// Returns a POLYGON or a MULTIPOLYGON, or no text if the outline is empty.
pub fn to_wkt(outline: &Outline) -> String {
    match outline.polygons() {
        [] => String::new(),
        [only] => format!("POLYGON {}", rings(only)),
        several => format!("MULTIPOLYGON {}", bracketed(several.iter().map(rings))),
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;

    #[test]
    fn rings_are_closed_and_holes_follow_their_polygon() {
        let triangle = |x: f64, side: f64| vec![dvec2(x, 1.0), dvec2(x + side, 1.0), dvec2(x, 1.0 + side)];
        let plain = Polygon::new(triangle(-0.1, 0.3));
        let holed = Polygon { outer: triangle(2_600_000.0, 9.0), holes: vec![triangle(2_600_001.0, 1.0)] };
        assert_eq!(to_wkt(&Outline::default()), "");
        assert_eq!(
            to_wkt(&Outline::from_iter([plain.clone()])),
            "POLYGON ((-0.1 1, 0.2 1, -0.1 1.3, -0.1 1))"
        );
        assert_eq!(
            to_wkt(&Outline::from_iter([plain, holed])),
            "MULTIPOLYGON (((-0.1 1, 0.2 1, -0.1 1.3, -0.1 1)), ((2600000 1, 2600009 1, 2600000 10, 2600000 1), \
             (2600001 1, 2600002 1, 2600001 2, 2600001 1)))"
        );
    }
}
