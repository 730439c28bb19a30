//! What one unit of a drawing is. Many drawings do not say, and many that do are wrong.

use std::collections::BTreeSet;

use super::Cad;
use crate::geometry::Outline;
use crate::model::{Vocabulary, vocabulary};

vocabulary! {
    #[derive(Copy)]
    Unit {
        Millimetre = "mm" "Millimetres",
        Centimetre = "cm" "Centimetres",
        Metre = "m" "Metres",
        Inch = "in" "Inches",
        Foot = "ft" "Feet",
    }
}

impl Unit {
    /// From a drawing's `$INSUNITS`.
    pub(super) fn of_code(code: i16) -> Option<Self> {
        let known = [
            (1, Self::Inch),
            (2, Self::Foot),
            (21, Self::Foot),
            (4, Self::Millimetre),
            (5, Self::Centimetre),
            (6, Self::Metre),
        ];
        known.into_iter().find(|(known, _)| *known == code).map(|(_, unit)| unit)
    }

    pub fn metres(self) -> f64 {
        match self {
            Self::Millimetre => 0.001,
            Self::Centimetre => 0.01,
            Self::Metre => 1.0,
            Self::Inch => 0.0254,
            Self::Foot => 0.3048,
        }
    }

    pub(super) fn plural(self) -> String {
        self.label().to_lowercase()
    }
}

/// A length in the drawing, and what such a length is in real buildings.
pub(super) struct UnitEstimator {
    drawn: f64,
    usual_m: f64,
    /// How many times longer or shorter it may be without being odd.
    spread: f64,
}

impl UnitEstimator {
    /// The side of a smallish room; without rooms, the width of a door; without doors, the whole plan.
    pub fn of(cad: &Cad, room_layers: &BTreeSet<usize>) -> Option<Self> {
        let share = |mut lengths: Vec<f64>, share: f64| {
            lengths.retain(|length| *length > 0.0);
            lengths.sort_by(f64::total_cmp);
            lengths.get((lengths.len() as f64 * share) as usize).copied()
        };
        let rings =
            cad.paths.iter().filter(|path| room_layers.contains(&path.layer)).filter_map(|path| path.ring());
        let sides = rings.map(|ring| Outline::ring(ring.iter().copied()).area_m2().sqrt()).collect();
        let rooms = share(sides, 0.25).map(|drawn| Self { drawn, usual_m: 3.2, spread: 2.1 });
        let arcs =
            || cad.paths.iter().filter(|path| super::doors::is_door_layer(&cad.layers[path.layer].name));
        let doors =
            || share(arcs().filter_map(|path| Some(path.hinge?.distance(path.points[0]))).collect(), 0.5);
        rooms.or_else(|| doors().map(|drawn| Self { drawn, usual_m: 0.85, spread: 1.8 })).or_else(|| {
            cad.bounds(None).map(|plan| Self {
                drawn: plan.size().max_element(),
                usual_m: 50.0,
                spread: 10.0,
            })
        })
    }

    /// 1 at the edge of what is usual.
    fn oddness(&self, unit: Unit) -> f64 {
        (self.drawn * unit.metres() / self.usual_m).ln().abs() / self.spread.ln()
    }

    pub fn is_odd(&self, unit: Unit) -> bool {
        self.oddness(unit) > 1.0
    }

    /// No building is this large or this small.
    pub fn is_absurd(&self, unit: Unit) -> bool {
        self.is_odd(unit) && !(0.04..=25.0).contains(&(self.drawn * unit.metres() / self.usual_m))
    }

    pub fn likeliest(&self) -> Unit {
        let doubt = |unit: &Unit| {
            self.oddness(*unit) + if matches!(unit, Unit::Inch | Unit::Foot) { 0.55 } else { 0.0 }
        };
        Unit::ALL.iter().copied().min_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap_or(Unit::Metre)
    }
}
