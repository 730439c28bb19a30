//! Exports a whole project for another program.

use jiff::civil::Date;

use super::{cobie, ifc};
use crate::edit::{Edit, Withheld};
use crate::model::{Project, Schedule, vocabulary};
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

pub struct HandoverFile {
    pub bytes: Vec<u8>,
    /// A few words on what is in it.
    pub summary: String,
    pub warnings: Vec<String>,
}

impl Handover {
    /// Returns a phrase for each thing of a kind that a file of this format would hold.
    pub fn holds(self, what: Withheld, project: &Project) -> Vec<String> {
        let phrase = |count: usize, one: &str, many: &str| {
            Vec::from_iter((count > 0).then(|| counted(count, one, many)))
        };
        match (self, what) {
            (Self::Ifc, _) => what.held(project),
            (Self::Cobie, Withheld::People) => {
                phrase(project.people.len(), "name, with contact details", "names, with contact details")
            }
            (Self::Cobie, Withheld::Private) => Vec::new(),
            (Self::Cobie, Withheld::Costs) => {
                phrase(project.models.iter().filter(|it| it.price.is_some()).count(), "price", "prices")
            }
        }
    }

    /// Returns the file extension, without the dot.
    pub fn extension(self) -> &'static str {
        if self == Self::Ifc { "ifc" } else { "xlsx" }
    }

    /// Returns the file. If `projection` has a schedule, unrelated schedules
    /// are left out.
    pub fn file(
        self,
        projection: &Projection,
        moment: Moment,
        withheld: &[Withheld],
        today: Date,
    ) -> Result<HandoverFile, String> {
        let mut edit = Edit::new(Edit::as_of(projection, moment));
        withheld.iter().for_each(|what| edit.withhold(*what));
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
        Ok(HandoverFile { bytes: ifc::write(project, today).into_bytes(), summary, warnings: Vec::new() })
    }
}
