//! `moveday new`: creates an empty project, the sample, or a synthetic campus.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, print};
use crate::model::Project;
use crate::store;

#[derive(Args)]
pub struct New {
    project: PathBuf,
    /// Fill it with the sample office
    #[arg(long)]
    sample: bool,
    /// Fill it with an invented campus of this many seats, for measuring
    #[arg(long, value_name = "SEATS", conflicts_with = "sample", value_parser = clap::value_parser!(u32).range(1..=i64::from(crate::sample::MOST_SEATS)))]
    synthetic: Option<u32>,
    /// Another number gives another campus
    #[arg(long, value_name = "N", requires = "synthetic")]
    seed: Option<u64>,
}

impl New {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        let exists =
            || Failure::Input(format!("{} already exists, and was left as it is.", self.project.display()));
        if self.project.symlink_metadata().is_ok() {
            return Err(exists());
        }
        let project = match self.synthetic {
            Some(seats) => crate::sample::campus(seats as usize, self.seed.unwrap_or(1), today)?,
            None if self.sample => crate::sample::sample(today)?,
            None => Project::default(),
        };
        store::save(&self.project, &project, store::Replacing::Only(None))?.ok_or_else(exists)?;
        print::message(&format!("Created {}.", self.project.display()));
        Ok(())
    }
}
