//! `moveday merge`: merges two versions of a project, also as a driver for git.

use std::path::PathBuf;

use clap::Args;

use super::project_file::merged;
use super::{Failure, print};
use crate::model::Project;
use crate::store;

#[derive(Args)]
pub struct Merge {
    /// The version that both started from; an empty file if there is none
    base: PathBuf,
    ours: PathBuf,
    theirs: PathBuf,
    /// The file to write, which may be OURS
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
}

impl Merge {
    pub(super) fn run(self) -> Result<(), Failure> {
        let is_empty = self.base.metadata().is_ok_and(|facts| facts.len() == 0);
        let base = if is_empty { Project::default() } else { store::load(&self.base)? };
        let (ours, theirs) = (store::load(&self.ours)?, store::load(&self.theirs)?);
        let merged =
            merged(&base, &ours, &theirs, "The two conflict. File › Merge, in the window, lets you choose.")?;
        let text = store::to_text(&merged.project)
            .map_err(|cause| store::FileError::new("save", &self.output, cause))?;
        // No earlier version is kept, since git gives a temporary name.
        store::write_atomically(&self.output, text.as_bytes())?;
        print::result(String::from_iter(
            crate::edit::differences(&ours, &merged.project).into_iter().map(|line| line + "\n"),
        ))
    }
}
