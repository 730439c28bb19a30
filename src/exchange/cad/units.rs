//! The units that a drawing can be in.

use crate::model::{Vocabulary, vocabulary};

vocabulary! {
    /// The length of one unit of a drawing.
    #[derive(Copy)]
    Unit {
        Millimetre = "mm" "Millimetres",
        Centimetre = "cm" "Centimetres",
        Decimetre = "dm" "Decimetres",
        Metre = "m" "Metres",
        Inch = "in" "Inches",
        Foot = "ft" "Feet",
        Yard = "yd" "Yards",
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
            10 => Some(Self::Yard),
            14 => Some(Self::Decimetre),
            _ => None,
        }
    }

    pub fn metres(self) -> f64 {
        match self {
            Self::Millimetre => 0.001,
            Self::Centimetre => 0.01,
            Self::Decimetre => 0.1,
            Self::Metre => 1.0,
            Self::Inch => 0.0254,
            Self::Foot => 0.3048,
            Self::Yard => 0.9144,
        }
    }

    pub fn plural(self) -> String {
        self.label().to_lowercase()
    }
}
