//! What is to be printed, and on what.

use glam::{Vec2, vec2};
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::model::{StoreyId, vocabulary};

vocabulary! {
    /// The movers' pack, one of its parts, or another document about the moves and the people.
    #[derive(Copy, Default)]
    Document {
        #[default]
        Pack = "pack" "Movers' pack",
        Cover = "cover" "Cover",
        MoveList = "move-list" "Move list",
        Plans = "plan" "Plans",
        DoorSigns = "door-signs" "Door signs",
        Labels = "labels" "Labels",
        Notices = "notices" "Notices",
        SeatingChart = "seating-chart" "Seating chart",
        ItList = "it-list" "IT list",
        Map = "map" "Map for everyone",
        Checklist = "checklist" "Checklist for a phone",
    }
}

impl Document {
    pub(super) fn parts(self) -> Vec<Self> {
        match self {
            Self::Pack => {
                vec![Self::Cover, Self::MoveList, Self::Plans, Self::DoorSigns, Self::Labels, Self::Notices]
            }
            part => vec![part],
        }
    }

    /// Returns the file formats that the document can be written in.
    pub fn kinds(self) -> &'static [FileKind] {
        match self {
            Self::Map | Self::Checklist => &[FileKind::Html],
            Self::MoveList | Self::ItList => &[FileKind::Pdf, FileKind::Xlsx, FileKind::Csv],
            Self::Plans | Self::SeatingChart => &[FileKind::Pdf, FileKind::Svg, FileKind::Png],
            _ => &[FileKind::Pdf],
        }
    }

    pub fn needs_moves(self) -> bool {
        !matches!(self, Self::SeatingChart | Self::Map)
    }

    /// Returns whether it can be limited to what has changed since a revision.
    pub fn shows_changes(self) -> bool {
        self.needs_moves() && self != Self::Checklist
    }

    pub fn has(self, part: Self) -> bool {
        self.parts().contains(&part)
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    FileKind {
        #[default]
        Pdf = "pdf" "PDF",
        Xlsx = "xlsx" "Excel workbook",
        Csv = "csv" "CSV",
        Svg = "svg" "SVG drawing",
        Png = "png" "PNG picture",
        Html = "html" "Web page",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    Paper {
        #[default]
        A4 = "a4" "A4",
        Letter = "letter" "US Letter",
        A3 = "a3" "A3",
        A2 = "a2" "A2",
        A1 = "a1" "A1",
    }
}

impl Paper {
    /// Returns the width and height in millimetres.
    pub fn upright(self) -> Vec2 {
        match self {
            Self::A4 => vec2(210.0, 297.0),
            Self::Letter => vec2(215.9, 279.4),
            Self::A3 => vec2(297.0, 420.0),
            Self::A2 => vec2(420.0, 594.0),
            Self::A1 => vec2(594.0, 841.0),
        }
    }

    pub fn sideways(self) -> Vec2 {
        vec2(self.upright().y, self.upright().x)
    }
}

vocabulary! {
    /// A make of label sheets.
    #[derive(Copy)]
    Stock {
        L7163 = "L7163" "Avery L7163 (A4, 14)",
        L7165 = "L7165" "Avery L7165 (A4, 8)",
        Us5163 = "5163" "Avery 5163 (Letter, 10)",
        Us5164 = "5164" "Avery 5164 (Letter, 6)",
    }
}

vocabulary! {
    /// The order of the moves within a day.
    #[derive(Copy, Default)]
    Sort {
        #[default]
        Sequence = "sequence" "Sequence",
        Origin = "origin" "Origin",
        Destination = "destination" "Destination",
    }
}

/// The settings that belong to the printer and the stationery, and not to a project.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stationery {
    /// A4 or Letter.
    pub paper: Paper,
    /// The paper of the plans. `None` means the same as `paper`.
    pub plan_paper: Option<Paper>,
    /// The label sheets. `None` means the usual ones for `paper`.
    pub stock: Option<Stock>,
    /// How far the labels are moved to the right and down, to make up for the printer.
    pub offset_mm: [f32; 2],
}

impl Stationery {
    /// The largest offset. Any further, and the labels would reach the footer.
    pub const MOST_OFFSET_MM: f32 = 4.0;

    pub fn stock(&self) -> Stock {
        self.stock.unwrap_or(if self.paper == Paper::Letter { Stock::Us5163 } else { Stock::L7163 })
    }

    pub fn plan_paper(&self) -> Paper {
        self.plan_paper.unwrap_or(self.paper)
    }
}

/// Which document to make, of which moves, and on what.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PackRequest {
    pub document: Document,
    /// Only the moves of this day, which is one wave. A seating chart shows its end.
    pub day: Option<Date>,
    /// Only the moves from or to this storey.
    pub storey: Option<StoreyId>,
    pub sort: Sort,
    pub stationery: Stationery,
    /// How many labels of the first sheet are gone already.
    pub labels_used: usize,
    /// Only what has changed since this revision.
    pub changes_since: Option<u32>,
    pub map_fields: super::MapFields,
}
