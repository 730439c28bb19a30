//! Taking several files at once, each after those that it builds on.

use std::path::{Path, PathBuf};

use super::{Intent, file_name};
use crate::app::state::Workspace;
use crate::exchange::{self, Contents, ReadProgress, cobie};
use crate::model::Project;
use crate::tables::import::{SheetLayout, best_sheet};
use crate::tables::{DEPARTMENTS, ITEMS, MOVES, PEOPLE, SPACES, STOREYS};

/// The kinds of file, in the order in which they are taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Project,
    Model,
    Plan,
    /// A COBie workbook, and then the lists from places to people to what happens to them.
    Sheet(usize),
    Unreadable,
}

fn turn_of(path: &Path, project: &Project, progress: &ReadProgress) -> Turn {
    let tables = [&STOREYS, &SPACES, &DEPARTMENTS, &PEOPLE, &ITEMS, &MOVES];
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "ron" | "moveday" | "bak" => Turn::Project,
        "ifc" | "ifczip" | "zip" => Turn::Model,
        "pdf" | "dxf" | "dwg" | "png" | "jpg" | "jpeg" => Turn::Plan,
        _ => match exchange::read(path, progress) {
            Ok(Contents::Sheets(sheets)) if cobie::is_cobie(&sheets) => Turn::Sheet(0),
            Ok(Contents::Sheets(sheets)) => {
                let sheet = sheets.get(best_sheet(&sheets, project, None));
                let table = sheet
                    .and_then(|sheet| SheetLayout::detect(sheet, project).ok())
                    .map(|layout| layout.table);
                Turn::Sheet(1 + tables.iter().position(|known| Some(*known) == table).unwrap_or(tables.len()))
            }
            _ => Turn::Unreadable,
        },
    }
}

impl Workspace {
    /// Reads the first of the files with `intent`, and lets the others wait until its dialogs are closed.
    pub fn load_all(&mut self, mut paths: Vec<PathBuf>, intent: Intent) {
        if paths.len() < 2 {
            if let Some(only) = paths.pop() {
                self.load(only, intent);
            }
            return;
        }
        let project = self.project().clone();
        let sort = move |progress: &ReadProgress| {
            let turns = paths.drain(..).map(|path| (turn_of(&path, &project, progress), path));
            let mut turns: Vec<_> = turns.collect();
            turns.sort_by_cached_key(|(turn, path)| (*turn, crate::text::natural_key(&file_name(path))));
            turns
        };
        self.run_in_background("Looking at the files", true, sort, move |workspace, turns| {
            if turns.iter().filter(|(turn, _)| *turn == Turn::Project).count() > 1 {
                return workspace.toast_error(
                    "Only one project can be open. To join two, use File › Merge another copy.",
                );
            }
            workspace.toast(format!(
                "In this order: {}",
                crate::text::listed(turns.iter().map(|(_, path)| file_name(path)))
            ));
            let mut paths =
                turns.into_iter().map(|(_, path)| path).collect::<std::collections::VecDeque<_>>();
            let Some(first) = paths.pop_front() else { return };
            // If the planner keeps the open project after all, none of the files may go into it.
            let start = move |workspace: &mut Self| {
                workspace.waiting_files = paths;
                workspace.load(first, Intent::Import);
            };
            if intent == Intent::Open {
                workspace.guard_changes(|workspace| {
                    workspace.start_document(workspace.new_project());
                    start(workspace);
                });
            } else {
                start(workspace);
            }
        });
    }

    pub fn load_next_file(&mut self) {
        if !self.is_blocked()
            && self.actions.is_empty()
            && self.document.saving.is_none()
            && let Some(path) = self.waiting_files.pop_front()
        {
            self.load(path, Intent::Import);
        }
    }
}
