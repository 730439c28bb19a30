//! `moveday sequence`: orders a schedule's moves into waves.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, change_schedule, iso_date, print};
use crate::model::{Sequencing, Weekdays};
use crate::rules::{Severity, check_project};

#[derive(Args)]
pub struct Sequence {
    project: PathBuf,
    #[arg(long, value_name = "NAME")]
    schedule: String,
    /// The first day on which moves may happen
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    start: Date,
    /// How many moves a crew manages in a wave; a person with their things is one
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    per_wave: u32,
    /// The most crates in a wave
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_crates: Option<u32>,
    /// The weekdays for moves, such as mon-fri or sat,sun [default: as last time, or mon-fri]
    #[arg(long, value_name = "DAYS", value_parser = Weekdays::parse)]
    days: Option<Weekdays>,
    /// A day without moves; give it once for each [default: as last time]
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date, value_delimiter = ',')]
    blackout: Vec<Date>,
}

impl Sequence {
    pub(super) fn run(self) -> Result<(), Failure> {
        change_schedule(&self.project, &self.schedule, |edit, schedule| {
            let last = edit.project().get(schedule).and_then(|schedule| schedule.sequencing.clone());
            let mut move_days = last.map(|last| last.move_days).unwrap_or_default();
            move_days.weekdays = self.days.unwrap_or(move_days.weekdays);
            if !self.blackout.is_empty() {
                move_days.closed = self.blackout.iter().copied().collect();
            }
            let summary = edit.sequence(
                schedule,
                &Sequencing {
                    start: self.start,
                    per_wave: self.per_wave,
                    move_days,
                    most_crates: self.max_crates,
                },
            )?;

            let project = edit.project();
            let errors = check_project(project, Some(schedule))
                .into_iter()
                .filter(|finding| finding.severity == Severity::Error);
            for finding in errors {
                print::message(&format!("warning: {}", finding.message));
            }
            let swings = summary.swings.iter().map(|(person, seat)| {
                let seat = project.get(*seat).map(|seat| project.place_label(seat)).unwrap_or_default();
                format!("\n{} waits at {seat}.", project.name_of(*person))
            });
            Ok(summary.sentence() + &swings.collect::<String>())
        })
    }
}
