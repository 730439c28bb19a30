//! `moveday maintain`: schedules the maintenance that is due in a period.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, iso_date, print};
use crate::edit::Edit;
use crate::model::Period;

#[derive(Args)]
pub struct Maintain {
    project: PathBuf,
    /// The first day of the period
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    from: Date,
    /// Its last day
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    to: Date,
    /// From now on, put work that falls on a weekend or a holiday on the next working day
    #[arg(long)]
    working_days: bool,
}

impl Maintain {
    pub(super) fn run(self) -> Result<(), Failure> {
        let file = super::ProjectFile::open(&self.project)?;
        let project = file.project();
        if project.maintenance_tasks.is_empty() {
            return Err(Failure::Plan("There is no maintenance plan. Enter or import one first.".to_owned()));
        }
        let mut edit = Edit::new(project);
        if self.working_days {
            edit.keep_maintenance_to_working_days(true);
        }
        let scheduled = edit.maintain(Period { start: self.from, finish: self.to })?;
        file.save(&mut edit)?;
        for warning in &scheduled.warnings {
            print::message(&format!("warning: {warning}"));
        }
        print::result(scheduled.sentence() + "\n")
    }
}
