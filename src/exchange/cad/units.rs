//! Works out the unit of a drawing. Many drawings do not state one, and many that do are wrong.

use std::collections::BTreeSet;

use super::CadDrawing;
use crate::geometry::Outline;
use crate::model::{Vocabulary, vocabulary};

vocabulary! {
    /// The length of one unit of a drawing.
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
    /// Returns the unit for a drawing's `$INSUNITS` code.
    pub(super) fn of_code(code: i16) -> Option<Self> {
        match code {
            1 => Some(Self::Inch),
            2 | 21 => Some(Self::Foot),
            4 => Some(Self::Millimetre),
            5 => Some(Self::Centimetre),
            6 => Some(Self::Metre),
            _ => None,
        }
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

/// Judges units by comparing a length in the drawing with what such a length is in real buildings.
pub(super) struct UnitEstimator {
    drawn: f64,
    usual_m: f64,
    /// How many times longer or shorter than usual the length may be without being odd.
    spread: f64,
}

impl UnitEstimator {
    /// Measures the side of a smallish room; without rooms, the width of a door; without doors, the whole plan.
    pub fn of(cad: &CadDrawing, room_layers: &BTreeSet<usize>) -> Option<Self> {
        let quantile = |mut lengths: Vec<f64>, share: f64| {
            lengths.retain(|length| *length > 0.0);
            lengths.sort_by(f64::total_cmp);
            lengths.get((lengths.len() as f64 * share) as usize).copied()
        };
        let rings =
            cad.paths.iter().filter(|path| room_layers.contains(&path.layer)).filter_map(|path| path.ring());
        let sides = rings.map(|ring| Outline::ring(ring.iter().copied()).area_m2().sqrt()).collect();
        let rooms = quantile(sides, 0.25).map(|drawn| Self { drawn, usual_m: 3.2, spread: 2.1 });
        let arcs =
            || cad.paths.iter().filter(|path| super::doors::is_door_layer(&cad.layers[path.layer].name));
        let doors =
            || quantile(arcs().filter_map(|path| Some(path.hinge?.distance(path.points[0]))).collect(), 0.5);
        rooms.or_else(|| doors().map(|drawn| Self { drawn, usual_m: 0.85, spread: 1.8 })).or_else(|| {
            cad.bounds(None).map(|plan| Self {
                drawn: plan.size().max_element(),
                usual_m: 50.0,
                spread: 10.0,
            })
        })
    }

    /// Returns 0 if `unit` gives the usual length, 1 at the edge of what is usual, and more beyond.
    fn oddness(&self, unit: Unit) -> f64 {
        (self.drawn * unit.metres() / self.usual_m).ln().abs() / self.spread.ln()
    }

    pub fn is_odd(&self, unit: Unit) -> bool {
        self.oddness(unit) > 1.0
    }

    /// Returns whether `unit` makes the drawing larger or smaller than any building.
    pub fn is_absurd(&self, unit: Unit) -> bool {
        self.is_odd(unit) && !(0.04..=25.0).contains(&(self.drawn * unit.metres() / self.usual_m))
    }

    /// Returns the unit that fits best. Metric units win a close call.
    pub fn likeliest(&self) -> Unit {
        let doubt = |unit: &Unit| {
            self.oddness(*unit) + if matches!(unit, Unit::Inch | Unit::Foot) { 0.55 } else { 0.0 }
        };
        Unit::ALL.iter().copied().min_by(|a, b| doubt(a).total_cmp(&doubt(b))).unwrap_or(Unit::Metre)
    }
}
