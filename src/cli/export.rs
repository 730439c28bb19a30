use std::path::PathBuf;

use clap::Args;

use super::{Failure, Viewpoint, print, schedule_choices, table_named};
use crate::exchange::sheet::{self, Flavour};
use crate::paperwork::move_list;
use crate::planning::{IndexCache, Projection};
use crate::rules::{check_project, has_own_errors};
use crate::store::{self, FileError};
use crate::tables::Page;
use crate::text::counted;

#[derive(Args)]
pub struct Export {
    project: PathBuf,
    /// move-list, or any table
    what: String,
    /// The file to write: .csv or .xlsx
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    viewpoint: Viewpoint,
    /// Write only the headers, to be filled in and imported
    #[arg(long)]
    template: bool,
}

impl Export {
    pub(super) fn run(self, today: jiff::civil::Date) -> Result<(), Failure> {
        let is_project = |output| self.project.canonicalize().is_ok_and(|project| project == output);
        if self.output.canonicalize().is_ok_and(is_project) {
            return Err(self.unwritable("it is the project itself."));
        }
        let table = table_named(&self.what);
        let (projection, moment) =
            self.viewpoint.open(&self.project, table.as_ref().is_ok_and(|table| table.shows_places()))?;
        let (bytes, what) = match (self.what.as_str(), table) {
            ("move-list", _) => self.sheet(&list_for_movers(&projection)?)?,
            ("calendar", _) => self.calendar(&projection, today)?,
            (_, Ok(table)) if self.template => self.sheet(&table.template())?,
            (_, Ok(table)) => self.sheet(&table.page(projection.at(moment)))?,
            (what, Err(tables)) => {
                return Err(Failure::Input(format!(
                    "“{what}” is not move-list, calendar or a table; {tables}."
                )));
            }
        };
        store::write_atomically(&self.output, &bytes)?;
        print::message(&format!("Wrote {what} to {}.", self.output.display()));
        Ok(())
    }

    fn unwritable(&self, cause: &str) -> Failure {
        FileError::new("write", &self.output, cause).into()
    }

    /// The file's contents, and a few words for what they are.
    fn sheet(&self, page: &Page) -> Result<(Vec<u8>, String), Failure> {
        let flavour = Flavour::of(&self.output)
            .ok_or_else(|| self.unwritable("its name must end in .csv or .xlsx."))?;
        Ok((
            sheet::write(page, flavour).map_err(|cause| self.unwritable(&cause))?,
            counted(page.rows.len(), "row", "rows"),
        ))
    }

    fn calendar(
        &self,
        projection: &Projection,
        today: jiff::civil::Date,
    ) -> Result<(Vec<u8>, String), Failure> {
        if !self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ics")) {
            return Err(self.unwritable("its name must end in .ics."));
        }
        let events = crate::exchange::calendar::events(projection, today);
        events
            .undated
            .iter()
            .for_each(|task| print::message(&format!("warning: “{task}” has no date, and was left out.")));
        Ok((events.text.into_bytes(), counted(events.count, "event", "events")))
    }
}

/// Paperwork takes the only schedule, or asks for a name.
fn list_for_movers(viewed: &Projection) -> Result<Page, Failure> {
    let project = &viewed.project;
    let only =
        project.schedules.iter().next().filter(|_| project.schedules.len() == 1).map(|schedule| schedule.id);
    let unnamed =
        || Failure::Input(format!("A move list is for one schedule. {}", schedule_choices(project)));
    let schedule = Some(viewed.schedule.or(only).ok_or_else(unnamed)?);
    let has_errors = has_own_errors(&check_project(project, schedule));
    if has_errors {
        print::message(
            "warning: the schedule has errors, so the list is marked DRAFT. Run `moveday check` to see them.",
        );
    }
    Ok(move_list(&Projection::new(project, schedule, &mut IndexCache::default()), has_errors))
}
