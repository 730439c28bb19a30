//! A project that a command changes. If someone saves it meanwhile, the two are merged.

use std::path::{Path, PathBuf};

use super::{Failure, print};
use crate::edit::{Choices, Edit, Merged, merge};
use crate::model::Project;
use crate::store::{self, FileError, FileLock, Replacing, Version};

pub struct ProjectFile {
    path: PathBuf,
    opened: Version,
}

/// Merges, and prints what had to be renumbered. A conflict fails, with a line for each.
pub fn merged(base: &Project, ours: &Project, theirs: &Project, cause: &str) -> Result<Merged, Failure> {
    let merged = merge(base, ours, theirs, &Choices::new());
    if !merged.conflicts.is_empty() {
        let lines = merged.conflicts.iter().map(|it| {
            format!("conflict: {}\n  ours: {}\n  theirs: {}\n", it.about, it.sides[0], it.sides[1])
        });
        return Err(Failure::Plan(format!("{}{cause} Nothing was written.", String::from_iter(lines))));
    }
    merged.notes.iter().for_each(|note| print::message(&format!("warning: {note}")));
    Ok(merged)
}

impl ProjectFile {
    pub fn open(path: &Path) -> Result<Self, FileError> {
        Ok(Self { path: path.to_owned(), opened: store::open(path)? })
    }

    /// Starts with an empty project if there is no such file.
    pub fn open_or_new(path: &Path) -> Result<Self, FileError> {
        match path.exists() {
            true => Self::open(path),
            false => Ok(Self {
                path: path.to_owned(),
                opened: Version { project: Project::default(), stamp: None },
            }),
        }
    }

    pub fn project(&self) -> Project {
        self.opened.project.clone()
    }

    /// Saves what `edit` has made of the project, if that differs. The waves first follow the moves, as in the window.
    pub fn save(&self, edit: &mut Edit) -> Result<(), Failure> {
        let before = &self.opened.project;
        if let Some(remark) = edit.follow_up(before) {
            print::message(&format!("note: {remark}"));
        }
        for schedule in edit
            .project()
            .schedules
            .iter()
            .filter(|it| before.get(it.id).is_none_or(|old| old.no_order != it.no_order))
        {
            if let Some(reason) = &schedule.no_order {
                print::message(&format!("warning: “{}” has no valid order now. {reason}", schedule.name));
            }
        }
        if edit.project() == before && self.opened.stamp.is_some() {
            return Ok(());
        }
        let name = self.path.display();
        let (mut project, mut stamp) = (edit.project().clone(), self.opened.stamp);
        let saved = loop {
            if let Some(saved) = store::save(&self.path, &project, Replacing::Only(stamp))? {
                break saved;
            }
            let theirs = store::open(&self.path)?;
            let cause = format!("{name} was saved while this command ran, and the two conflict.");
            (project, stamp) =
                (merged(before, edit.project(), &theirs.project, &cause)?.project, theirs.stamp);
        };
        if stamp != self.opened.stamp {
            print::message(&format!(
                "note: {name} was saved while this command ran. Both changes are in it."
            ));
        }
        if let Some(copy) = saved.old_format_copy {
            print::message(&format!("note: {copy}"));
        }
        if let Some(holder) = FileLock::holder(&self.path) {
            print::message(&format!(
                "warning: {name} is open in a window ({holder}), which will offer to take this change in."
            ));
        }
        Ok(())
    }
}
