//! The plan symbol of each kind of element. A symbol's front faces its own -y.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DVec2, dvec2};
use rustc_hash::FxHashMap;

use super::{Detail, Figure, Ink};
use crate::geometry::{Bounds, Outline, Polygon, Pose};
use crate::model::{Element, Kind, Layer, Swing};

/// The order in which elements are drawn, from the bottom up.
pub type Stacking = (u8, Layer);

/// Returns an element's place in that order. Stairs lie under everything, and walls, columns, doors and windows over
/// everything.
pub fn stacking(element: &Element) -> Stacking {
    match element.kind {
        Kind::Stair => (0, Layer::Standing),
        Kind::Wall | Kind::Column => (2, Layer::Standing),
        Kind::Door | Kind::Window => (3, Layer::Standing),
        _ => (1, element.layer()),
    }
}

/// Returns the floor that an element takes up, which for a door includes its swing.
pub fn reach(element: &Element, pose: Pose) -> Outline {
    let half = element.size_m() / 2.0;
    let Some(swing) = element.swing else { return element.footprint(pose) };
    let leaf_m = if swing == Swing::Double { half.x } else { half.x * 2.0 };
    Outline::from(Bounds::between(-half, half + DVec2::Y * leaf_m)).placed(pose)
}

fn arc(centre: DVec2, radius: f64, from: f64, sweep: f64, segments: u8) -> impl Iterator<Item = DVec2> {
    (0..=segments)
        .map(move |i| centre + DVec2::from_angle(from + sweep * f64::from(i) / f64::from(segments)) * radius)
}

fn rounded(low: DVec2, high: DVec2, radius: f64) -> Vec<DVec2> {
    let outer = Bounds::between(low, high);
    let radius = radius.min(outer.size().min_element() * 0.49);
    if radius < 0.03 {
        return outer.corners().to_vec();
    }
    let segments = if radius > 0.06 { 4 } else { 1 };
    let corners = outer.grown(-radius).corners().into_iter().zip([2.0, 3.0, 0.0, 1.0]);
    corners
        .flat_map(|(corner, quarter)| arc(corner, radius, quarter * FRAC_PI_2, FRAC_PI_2, segments))
        .collect()
}

/// Draws in the element's own frame.
struct SymbolPen {
    half: DVec2,
    figures: Vec<Figure>,
}

impl SymbolPen {
    fn area(&mut self, points: impl IntoIterator<Item = DVec2>, fill: Ink, detail: Detail) {
        let stroke = if fill == Ink::Device { fill } else { Ink::Line };
        self.figures.extend(Figure::area(
            Polygon::new(points.into_iter().collect::<Vec<_>>()),
            Some(fill),
            stroke,
            detail,
        ));
    }

    /// Draws a rounded box between two corners, which are given in shares of the half width and half depth.
    fn part(&mut self, low: (f64, f64), high: (f64, f64), radius_m: f64, fill: Ink, detail: Detail) {
        let [low, high] = [low, high].map(|share| self.half * DVec2::from(share));
        self.area(rounded(low, high, radius_m), fill, detail);
        if let Some(figure) = self.figures.last_mut() {
            figure.rough = Some(Bounds::between(low, high).corners());
        }
    }

    fn body(&mut self, radius_m: f64) {
        self.part((-1.0, -1.0), (1.0, 1.0), radius_m, Ink::Furniture, Detail::Furniture);
    }

    fn stroke(&mut self, from: (f64, f64), to: (f64, f64)) {
        let points: Vec<_> = [from, to].map(|share| self.half * DVec2::from(share)).into_iter().collect();
        self.figures.extend(Figure::line(points, Ink::Line, Detail::Fine));
    }

    /// Draws an open door leaf with its swing, hinged at the left (-1) or right (1) jamb.
    fn leaf(&mut self, side: f64, length_m: f64) {
        let hinge = dvec2(side * self.half.x, self.half.y);
        let points: Vec<_> =
            std::iter::once(hinge).chain(arc(hinge, length_m, FRAC_PI_2, side * FRAC_PI_2, 12)).collect();
        self.figures.extend(Figure::line(points, Ink::Device, Detail::Furniture));
    }

    fn door(&mut self, swing: Option<Swing>) {
        let half_m = self.half.x;
        match swing {
            Some(Swing::Left) => self.leaf(-1.0, half_m * 2.0),
            Some(Swing::Right) => self.leaf(1.0, half_m * 2.0),
            Some(Swing::Double) => {
                for side in [-1.0, 1.0] {
                    self.leaf(side, half_m);
                }
            }
            None => self.area(
                Bounds::around(DVec2::ZERO, dvec2(half_m * 2.0, 0.05)).corners(),
                Ink::Furniture,
                Detail::Furniture,
            ),
        }
    }

    fn plant(&mut self) {
        let radius = self.half.min_element();
        let leafy = |i: u8| {
            let angle = TAU * f64::from(i) / 36.0;
            DVec2::from_angle(angle) * radius * (0.72 + 0.28 * (angle * 3.0).cos().abs())
        };
        self.area((0..36).map(leafy), Ink::Leaf, Detail::Furniture);
    }
}

/// Returns the figures of a wall, with a gap for each of the doors and windows that were put into it.
pub fn wall<'a>(
    wall: &Element,
    pose: Pose,
    openings: impl Iterator<Item = (&'a Element, Pose)>,
) -> Vec<Figure> {
    let gap = |(opening, pose): (&Element, Pose)| {
        Outline::from(Bounds::around(DVec2::ZERO, opening.size_m() + DVec2::Y * 0.02)).placed(pose)
    };
    let outline = openings.map(gap).fold(wall.footprint(pose), |rest, gap| rest.difference(&gap));
    Figure::areas(&outline, Some(Ink::Wall), Ink::Wall, Detail::Always).collect()
}

/// Returns the figures of an element's symbol at `pose`.
pub fn symbol(element: &Element, pose: Pose) -> Vec<Figure> {
    let mut figures = Vec::new();
    SymbolCache::default().draw(element, pose, &mut figures);
    figures
}

/// A cache of the symbols drawn so far, since a floor has thousands of elements but few different symbols.
#[derive(Default)]
pub struct SymbolCache<'a>(FxHashMap<SymbolKey<'a>, Vec<Figure>>);

/// The kind, the bits of the size, and the swing.
type SymbolKey<'a> = (&'a Kind, [u64; 2], Option<u8>);

impl<'a> SymbolCache<'a> {
    pub fn draw(&mut self, element: &'a Element, pose: Pose, figures: &mut Vec<Figure>) {
        if !element.outline.is_empty() || matches!(element.kind, Kind::Wall | Kind::Column) {
            let (fill, stroke, detail) = match element.kind {
                Kind::Wall | Kind::Column => (Ink::Wall, Ink::Wall, Detail::Always),
                Kind::Window => (Ink::Glass, Ink::Line, Detail::Always),
                _ => (Ink::Furniture, Ink::Line, Detail::Furniture),
            };
            figures.extend(Figure::areas(&element.footprint(pose), Some(fill), stroke, detail));
            return;
        }
        let key = (
            &element.kind,
            element.size_m().to_array().map(f64::to_bits),
            element.swing.map(|swing| swing as u8),
        );
        let position = pose.position();
        let axis = pose.x_axis();
        figures.extend(
            self.0
                .entry(key)
                .or_insert_with(|| stencil(element))
                .iter()
                .map(|figure| figure.placed(position, axis)),
        );
    }
}

/// Draws an element's symbol in its own frame.
fn stencil(element: &Element) -> Vec<Figure> {
    let mut pen = SymbolPen { half: element.size_m() / 2.0, figures: Vec::new() };
    match element.kind {
        Kind::Door => pen.door(element.swing),
        Kind::Window => {
            pen.area(Bounds::between(-pen.half, pen.half).corners(), Ink::Glass, Detail::Always);
            pen.stroke((-1.0, 0.0), (1.0, 0.0));
        }
        Kind::Chair => {
            pen.part((-0.92, -1.0), (0.92, 0.8), 0.16, Ink::Furniture, Detail::Furniture);
            pen.part((-0.86, 0.62), (0.86, 1.0), 0.07, Ink::Furniture, Detail::Fine);
        }
        Kind::Sofa => {
            pen.body(0.12);
            pen.part((-0.8, -1.0), (0.0, 0.5), 0.05, Ink::Furniture, Detail::Fine);
            pen.part((0.0, -1.0), (0.8, 0.5), 0.05, Ink::Furniture, Detail::Fine);
        }
        Kind::Bed => {
            pen.body(0.05);
            pen.part((-0.8, 0.58), (0.8, 0.9), 0.08, Ink::Furniture, Detail::Fine);
            pen.stroke((-1.0, 0.42), (1.0, 0.42));
        }
        Kind::Cabinet | Kind::Storage => {
            pen.body(0.02);
            pen.stroke((-1.0, -1.0), (1.0, 1.0));
        }
        Kind::Shelf => {
            pen.body(0.02);
            for x in [-0.5, 0.0, 0.5] {
                pen.stroke((x, -1.0), (x, 1.0));
            }
        }
        Kind::Pedestal | Kind::Counter => {
            pen.body(0.02);
            pen.stroke((-1.0, -0.72), (1.0, -0.72));
        }
        Kind::Printer => {
            pen.body(0.04);
            pen.part((-0.7, -0.1), (0.7, 0.65), 0.02, Ink::Floor, Detail::Fine);
            pen.part((0.25, -0.68), (0.7, -0.5), 0.01, Ink::Device, Detail::Fine);
        }
        Kind::Appliance => {
            pen.body(0.03);
            pen.area(
                arc(DVec2::ZERO, pen.half.min_element() * 0.55, 0.0, TAU * 15.0 / 16.0, 15),
                Ink::Floor,
                Detail::Fine,
            );
        }
        Kind::Computer | Kind::Phone => {
            pen.body(0.02);
            pen.part((-0.85, 0.6), (0.85, 0.85), 0.01, Ink::Device, Detail::Fine);
        }
        Kind::Monitor => pen.part((-0.92, -0.3), (0.92, 0.2), 0.01, Ink::Device, Detail::Furniture),
        Kind::Panel => pen.part((-1.0, -1.0), (1.0, 1.0), 0.03, Ink::Device, Detail::Furniture),
        Kind::Plant => pen.plant(),
        Kind::Table | Kind::Sanitary => pen.body(0.18),
        _ => pen.body(0.05),
    }
    pen.figures
}
