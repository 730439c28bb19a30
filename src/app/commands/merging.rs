//! Taking in what a colleague has saved, and merging a copy of the project.

use std::path::{Path, PathBuf};

use super::file_name;
use super::file_picker::FileRequest;
use super::files::{EARLIER, PROJECTS};
use crate::app::state::{DialogRequest, Incoming, MergeRequest, OnSaved, Question, Workspace};
use crate::edit::{Choices, Edit, Merged, differences, distance, merge};
use crate::model::Project;
use crate::store::{self, FileError};

const MOST_LINES: usize = 12;

/// Returns the versions that are kept beside a file, newest first.
fn kept_versions(path: &Path) -> impl Iterator<Item = Project> {
    store::earlier_versions(path).into_iter().filter_map(|(file, _)| store::load(&file).ok())
}

/// Returns the version that `other` grew from, of `candidates` with the newest first. The oldest of a full set may be
/// only the nearest that is left, and taking it for the base would undo what came before it.
fn base_among(candidates: Vec<Project>, other: &Project) -> Option<Project> {
    let oldest = (candidates.len() >= store::MOST_EARLIER_VERSIONS).then(|| candidates.len() - 1);
    let (index, nearest) =
        candidates.into_iter().enumerate().min_by_key(|(_, candidate)| distance(candidate, other))?;
    let shares_a_record = distance(&nearest, other) < distance(&Project::default(), other);
    (Some(index) != oldest && shares_a_record).then_some(nearest)
}

/// Reads what someone else has saved over the project's file. `versions` are those that this window has seen there.
pub(super) fn newer(path: &Path, versions: &[Project], ours: &Project) -> Result<Incoming, FileError> {
    let theirs = store::open(path)?;
    let nearest = versions.iter().rev().min_by_key(|version| distance(version, &theirs.project));
    let base = match versions.last() {
        Some(last) if nearest == Some(last) => Some(last.clone()),
        // In a synced folder their save may have pushed ours aside unseen. The kept versions show which they did see,
        // unless so many saves have followed that none of ours is left among them.
        Some(last) => {
            let kept: Vec<Project> = kept_versions(path).collect();
            let seen = versions.iter().rfind(|version| kept.contains(version));
            seen.or(if kept.len() == store::MOST_EARLIER_VERSIONS { Some(last) } else { nearest }).cloned()
        }
        None => base_among(kept_versions(path).collect(), ours),
    };
    Ok(Incoming { base, theirs })
}

/// Returns the name of a copy that a synced folder has left beside the project's file.
pub(super) fn conflicted_copy(path: &Path) -> Option<String> {
    let (stem, extension) = (path.file_stem()?.to_str()?, path.extension()?.to_str()?);
    let names = std::path::absolute(path)
        .ok()?
        .parent()?
        .read_dir()
        .ok()?
        .flatten()
        .filter_map(|entry| entry.file_name().into_string().ok());
    let is_marked = |rest: &str| ["confli", "konflikt"].iter().any(|word| rest.to_lowercase().contains(word));
    names.into_iter().find(|name| name.ends_with(extension) && name.strip_prefix(stem).is_some_and(is_marked))
}

impl Incoming {
    pub fn merged_with(&self, ours: &Project, choices: &Choices) -> Merged {
        let mut merged =
            merge(self.base.as_ref().unwrap_or(&Project::default()), ours, &self.theirs.project, choices);
        if self.base.is_none() {
            merged.notes.push(
                "The version that both started from is not kept, so whatever one of you deleted is back."
                    .to_owned(),
            );
        }
        merged
    }
}

impl Workspace {
    pub fn take_in_newer(&mut self) {
        let Some(path) = self.document.path.clone().filter(|_| self.document.saving.is_none()) else {
            return;
        };
        let (versions, ours) = (self.document.versions.clone(), self.project().clone());
        self.run_in_background(
            "Reading their changes",
            true,
            move |_| newer(&path, &versions, &ours),
            |workspace, incoming| match incoming {
                Ok(incoming) => workspace.take_in(incoming, Box::new(|_| {})),
                Err(error) => workspace.report(&error),
            },
        );
    }

    /// Merges a newer version of the project's own file: at once, or else when its conflicts are settled.
    pub(super) fn take_in(&mut self, incoming: Incoming, then: OnSaved) {
        let merged = incoming.merged_with(self.project(), &Choices::new());
        let request = MergeRequest { incoming, copy: None, then };
        if !merged.conflicts.is_empty() {
            return self.open_dialog(DialogRequest::Merge(request.into()));
        }
        let mut lines = [merged.notes.clone(), differences(self.project(), &merged.project)].concat();
        if lines.len() > MOST_LINES {
            let more = lines.split_off(MOST_LINES).len();
            lines.push(format!("And {more} more kinds of change"));
        }
        if !lines.is_empty() {
            self.open_dialog(Question::message("Merged with their changes", lines.join("\n")));
        }
        self.finish_merge(request, merged.project);
    }

    pub fn finish_merge(&mut self, request: MergeRequest, merged: Project) {
        let (document, theirs) = (&mut self.document, request.incoming.theirs);
        match request.copy {
            Some(name) => {
                document.history.commit(&format!("Merge {name}"), Edit::new(merged));
                self.toast(format!("Merged. Once you have saved, {name} can be deleted"));
            }
            None => {
                let is_as_saved = merged == theirs.project;
                document.history.take_in(merged);
                document.saved_revision = is_as_saved.then(|| document.history.revision());
                document.note_version(theirs.project, theirs.stamp);
            }
        }
        self.drag = None;
        self.refresh();
        (request.then)(self);
    }

    pub fn choose_and_merge(&mut self) {
        let request = FileRequest {
            title: "Merge another copy of this project",
            filters: &[PROJECTS, EARLIER],
            save_as: None,
        };
        self.choose_file(request, Self::merge_copy);
    }

    fn merge_copy(&mut self, path: PathBuf) {
        let (own, versions, name) =
            (self.document.path.clone(), self.document.versions.clone(), file_name(&path));
        let read = move |_: &_| {
            let theirs = store::open(&path)?;
            let mut candidates: Vec<Project> = versions.into_iter().rev().collect();
            for kept in own.iter().flat_map(|own| kept_versions(own)) {
                candidates.extend((!candidates.contains(&kept)).then_some(kept));
            }
            // The copy may be this window's own last save, which a colleague's has pushed aside.
            candidates.retain(|candidate| *candidate != theirs.project);
            Ok(Incoming { base: base_among(candidates, &theirs.project), theirs })
        };
        self.run_in_background(format!("Reading {name}"), true, read, move |workspace, incoming| {
            match incoming {
                Ok(incoming) => workspace.open_dialog(DialogRequest::Merge(
                    MergeRequest { incoming, copy: Some(name), then: Box::new(|_| {}) }.into(),
                )),
                Err(error) => workspace.report(&error),
            }
        });
    }

    pub fn list_earlier_versions(&mut self) {
        let (Some(path), ours) = (self.document.path.clone(), self.project().clone()) else { return };
        let describe = move |(file, time): (PathBuf, Option<jiff::ZonedDateTime>)| {
            let when = time.map_or("Saved earlier".to_owned(), |time| {
                time.strftime("Saved %a %-d %B %Y, %H:%M:%S").to_string()
            });
            let since = store::load(&file).map_or_else(
                |error| error.to_string(),
                |earlier| match &differences(&earlier, &ours)[..] {
                    [] => "The same as now".to_owned(),
                    lines => format!("Since then: {}", crate::text::listed(lines)),
                },
            );
            (file, [when, since])
        };
        let read = move |_: &_| store::earlier_versions(&path).into_iter().map(describe).collect();
        self.run_in_background("Reading the earlier versions", true, read, |workspace, versions| {
            workspace.open_dialog(DialogRequest::EarlierVersions(versions))
        });
    }

    /// Puts an earlier version in place of the project, as one undo step.
    pub fn go_back_to(&mut self, file: PathBuf) {
        self.run_in_background(
            "Reading the earlier version",
            true,
            move |_| store::load(&file),
            |workspace, earlier| match earlier {
                Ok(earlier) => {
                    workspace.document.history.go_back_to(earlier);
                    workspace.toast("The earlier version is back. Save to keep it, or undo");
                }
                Err(error) => workspace.report(&error),
            },
        );
    }
}
