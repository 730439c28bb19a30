//! Exports a whole project for another program.

use jiff::civil::Date;

use super::{cobie, ifc};
use crate::edit::Edit;
use crate::model::{Schedule, vocabulary};
use crate::projection::{Moment, Projection};
use crate::text::{counted, listed};

vocabulary! {
    /// The formats in which a whole project is given to other programs.
    #[derive(Copy)]
    Handover {
        Ifc = "ifc" "IFC4",
        Cobie = "cobie" "COBie",
    }
}

impl Handover {
    /// Returns the file extension, without the dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Ifc { "ifc" } else { "xlsx" }
    }

    /// Returns the file's bytes and a few words on what is in it. If `projection` has a schedule, unrelated schedules
    /// are left out.
    pub fn file(
        self,
        projection: &Projection,
        moment: Moment,
        today: Date,
    ) -> Result<(Vec<u8>, String), String> {
        let mut edit = Edit::new(Edit::as_of(projection, moment));
        if self == Self::Cobie {
            return cobie::export(edit.project(), today);
        }
        let project = &projection.project;
        let is_other = |other: &&Schedule| {
            projection
                .schedule
                .is_some_and(|id| !project.is_within(other.id, id) && !project.is_within(id, other.id))
        };
        let others: Vec<_> = project.schedules.iter().filter(is_other).map(|other| other.id.into()).collect();
        if !others.is_empty() {
            edit.delete(&others);
        }
        let project = edit.project();
        let summary = listed([
            counted(project.spaces.iter().filter(|space| !space.is_retired).count(), "space", "spaces"),
            counted(project.people.len(), "person", "people"),
            counted(project.moves.len(), "move", "moves"),
        ]);
        Ok((ifc::write(project, today).into_bytes(), summary))
    }
}
