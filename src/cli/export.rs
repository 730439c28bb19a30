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
    pub(super) fn run(self) -> Result<(), Failure> {
        let unwritable = |cause: &str| Failure::from(FileError::new("write", &self.output, cause));
        let flavour =
            Flavour::of(&self.output).ok_or_else(|| unwritable("its name must end in .csv or .xlsx."))?;
        if self
            .output
            .canonicalize()
            .is_ok_and(|output| self.project.canonicalize().is_ok_and(|project| project == output))
        {
            return Err(unwritable("it is the project itself."));
        }
        let (projection, moment) = self.viewpoint.open(&self.project)?;
        let page = match (self.what.as_str(), table_named(&self.what)) {
            ("move-list", _) => list_for_movers(&projection)?,
            (_, Ok(table)) if self.template => table.template(),
            (_, Ok(table)) => table.page(projection.at(moment)),
            (what, Err(tables)) => {
                return Err(Failure::Input(format!("“{what}” is not move-list or a table; {tables}.")));
            }
        };
        store::write_atomically(
            &self.output,
            &sheet::write(&page, flavour).map_err(|cause| unwritable(&cause))?,
        )?;
        print::message(&format!(
            "Wrote {} to {}.",
            counted(page.rows.len(), "row", "rows"),
            self.output.display()
        ));
        Ok(())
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
