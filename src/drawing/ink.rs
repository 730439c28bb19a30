//! The colours of a plan, on light paper and on a dark screen.

use crate::model::Colour;

pub type Rgb = [u8; 3];

/// The role of a colour on the plan. [`Ink::rgb`] gives its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Paper,
    Floor,
    /// A department's colour, pale enough to write on.
    Tint(Colour),
    /// A colour stronger than a tint, for when the colour is the point of the plan.
    Wash(Colour),
    /// A department's colour, dark enough for white initials.
    Solid(Colour),
    /// The colour of people in no department.
    Neutral,
    RoomEdge,
    Wall,
    /// A wall that is only lines of an underlay.
    TracedWall,
    Furniture,
    Line,
    Device,
    Glass,
    /// The foliage of a plant.
    Leaf,
}

const fn rgb(hex: u32) -> Rgb {
    [(hex >> 16) as u8, (hex >> 8) as u8, hex as u8]
}

/// Returns a colour's three shades: solid, pale on light, and pale on dark.
const fn shades(colour: Colour) -> [u32; 3] {
    match colour {
        Colour::Blue => [0x2A6CBA, 0xE3EDF9, 0x232F3F],
        Colour::Green => [0x1F7F61, 0xE0F2E9, 0x20332D],
        Colour::Orange => [0xAD6010, 0xFCEFDD, 0x392E21],
        Colour::Purple => [0x8553C4, 0xEFE8F9, 0x30293F],
        Colour::Pink => [0xBB3D7C, 0xFBE7F0, 0x3A2631],
        Colour::Teal => [0x0B7A8A, 0xDDF1F4, 0x1E3337],
        Colour::Olive => [0x68751A, 0xEFF2DA, 0x2F3221],
        Colour::Red => [0xC23B32, 0xFBE7E4, 0x3B2726],
        Colour::Navy => [0x46558C, 0xE7E9F3, 0x292C3A],
        Colour::Brown => [0x835B42, 0xF2EAE3, 0x342D28],
        Colour::Plum => [0x7C2A78, 0xF3E0F2, 0x352434],
        Colour::Gold => [0x8A7000, 0xFBF5CF, 0x37331C],
        Colour::Slate => [0x4F5F66, 0xE1E7E9, 0x2A3134],
        Colour::Forest => [0x2C6418, 0xE0F1D5, 0x24321F],
    }
}

impl Ink {
    pub fn rgb(self, is_dark: bool) -> Rgb {
        let (light, dark) = match self {
            Self::Paper => (0xFFFFFF, 0x222325),
            Self::Floor => (0xF3F3F1, 0x2A2B2E),
            Self::Tint(colour) => (shades(colour)[1], shades(colour)[2]),
            Self::Solid(colour) => (shades(colour)[0], shades(colour)[0]),
            Self::Wash(colour) => {
                let solid = rgb(shades(colour)[0]);
                let ground = Self::Paper.rgb(is_dark);
                return std::array::from_fn(|part| {
                    ((u16::from(solid[part]) * 3 + u16::from(ground[part]) * 7) / 10) as u8
                });
            }
            Self::Neutral => (0x6B6A6A, 0x6B6A6A),
            Self::RoomEdge => (0xC9C8C6, 0x4A4B4F),
            Self::Wall => (0x333232, 0xB9BABD),
            Self::TracedWall => (0x1E1D1D, 0xD4D5D8),
            Self::Furniture => (0xFFFFFF, 0x37393D),
            Self::Line => (0xA3A2A0, 0x6F7176),
            Self::Device => (0x7C7B7A, 0x9A9CA1),
            Self::Glass => (0xEAF3FB, 0x2F3D4B),
            Self::Leaf => (0xCFE5C9, 0x39503B),
        };
        rgb(if is_dark { dark } else { light })
    }
}
