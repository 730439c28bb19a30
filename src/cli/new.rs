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
}

impl New {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        if self.project.symlink_metadata().is_ok() {
            return Err(Failure::Input(format!(
                "{} already exists, and was left as it is.",
                self.project.display()
            )));
        }
        store::save(
            &self.project,
            &if self.sample { crate::sample::sample(today)? } else { Project::default() },
        )?;
        print::message(&format!("Created {}.", self.project.display()));
        Ok(())
    }
}
