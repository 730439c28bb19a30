//! `moveday approve`: approves a schedule that has no errors.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, change_schedule};
use crate::model::{ScheduleStatus, Vocabulary};

#[derive(Args)]
pub struct Approve {
    project: PathBuf,
    #[arg(long, value_name = "NAME")]
    schedule: String,
}

impl Approve {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        change_schedule(&self.project, &self.schedule, |edit, schedule| {
            crate::rules::approve(edit, schedule, today)?;
            super::warn_of_overrun(&edit.projection(Some(schedule)));
            let status =
                edit.project().get(schedule).map_or(ScheduleStatus::Approved, |schedule| schedule.status);
            Ok(format!("“{}” is {}.", edit.project().name_of(schedule), status.word()))
        })
    }
}
