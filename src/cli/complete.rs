//! `moveday complete`: marks a schedule's work as done.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, change_schedule, iso_date, print};

#[derive(Args)]
pub struct Complete {
    project: PathBuf,
    #[arg(long, value_name = "NAME")]
    schedule: String,
    /// Only what is planned for this day or earlier
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    through: Option<Date>,
}

impl Complete {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        change_schedule(&self.project, &self.schedule, |edit, schedule| {
            // A `--through` day in the future counts as today, since a day that is done must have come.
            let completion =
                edit.complete_through(schedule, self.through, self.through.unwrap_or(today).max(today));
            for warning in &completion.warnings {
                print::message(&format!("warning: {warning}"));
            }
            Ok(completion.sentence())
        })
    }
}
