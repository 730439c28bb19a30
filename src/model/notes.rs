//! What the planner writes and draws on a plan.

use serde::{Deserialize, Serialize};

use super::{Colour, NoteId, ScheduleId, StoreyId, is_default};
use crate::geometry::{Bounds, Pose, Segment};

/// What a note draws besides its text. The turn of a pose means nothing here.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum NoteShape {
    Text {
        at: Pose,
    },
    Arrow {
        from: Pose,
        to: Pose,
    },
    /// An upright rectangle between two opposite corners.
    Area {
        from: Pose,
        to: Pose,
    },
}

impl NoteShape {
    pub fn text(at: glam::DVec2) -> Self {
        Self::Text { at: Pose::new(at, 0.0) }
    }

    pub fn arrow(Segment(from, to): Segment) -> Self {
        Self::Arrow { from: Pose::new(from, 0.0), to: Pose::new(to, 0.0) }
    }

    pub fn area(Segment(from, to): Segment) -> Self {
        Self::Area { from: Pose::new(from, 0.0), to: Pose::new(to, 0.0) }
    }

    /// Returns its two points. Those of a text are the same.
    pub fn ends(self) -> Segment {
        match self {
            Self::Text { at } => Segment(at.position(), at.position()),
            Self::Arrow { from, to } | Self::Area { from, to } => Segment(from.position(), to.position()),
        }
    }

    pub fn bounds(self) -> Bounds {
        self.ends().bounds()
    }

    /// Returns where the middle of the text goes: at the tail of an arrow, or on the upper edge of an area.
    pub fn text_place(self) -> glam::DVec2 {
        match self {
            Self::Area { .. } => self.bounds().centre().with_y(self.bounds().max.y),
            Self::Text { .. } | Self::Arrow { .. } => self.ends().0,
        }
    }

    pub fn shifted(self, by: glam::DVec2) -> Self {
        let ends = Segment(self.ends().0 + by, self.ends().1 + by);
        match self {
            Self::Text { .. } => Self::text(ends.0),
            Self::Arrow { .. } => Self::arrow(ends),
            Self::Area { .. } => Self::area(ends),
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Text { .. } => "note",
            Self::Arrow { .. } => "arrow",
            Self::Area { .. } => "highlight",
        }
    }
}

/// A text, an arrow or a highlighted area on the plan of a storey.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Note {
    pub id: NoteId,
    pub storey: StoreyId,
    /// The schedule that it is shown and printed with. Without one it always is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub schedule: Option<ScheduleId>,
    pub shape: NoteShape,
    #[serde(default, skip_serializing_if = "is_default")]
    pub text: String,
    pub colour: Colour,
}

impl Note {
    /// A longer text would cover the plan.
    pub const MOST_LETTERS: usize = 300;

    pub fn title(&self) -> String {
        match self.text.lines().next() {
            Some(line) => line.to_owned(),
            None => crate::text::capitalised(self.shape.noun()),
        }
    }
}
