//! What is remembered from one run to the next, outside any project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::model::{ScheduleId, StoreyId};
use crate::tables::Table;
use crate::tables::import::SheetLayout;

const KEY: &str = "preferences";
const MOST_RECENT_FILES: usize = 8;
const MOST_MAPPINGS: usize = 50;

/// How a sheet with these headers was last imported.
#[derive(Serialize, Deserialize)]
struct Mapping {
    signature: String,
    table: String,
    columns: Vec<Option<String>>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct LastView {
    pub schedule: Option<ScheduleId>,
    pub storey: Option<StoreyId>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub is_dark: bool,
    pub hides_steps: bool,
    pub recent_files: Vec<PathBuf>,
    pub stationery: crate::paperwork::Stationery,
    mappings: Vec<Mapping>,
    /// What was last in view in each of the recent files.
    views: BTreeMap<PathBuf, LastView>,
    #[serde(skip)]
    is_changed: bool,
}

fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

impl Preferences {
    pub fn load(storage: Option<&dyn eframe::Storage>, paper: crate::paperwork::Paper) -> Self {
        let first = || Self {
            stationery: crate::paperwork::Stationery { paper, ..Default::default() },
            ..Self::default()
        };
        storage.and_then(|storage| eframe::get_value(storage, KEY)).unwrap_or_else(first)
    }

    pub fn save_if_changed(&mut self, frame: &mut eframe::Frame) {
        if let Some(storage) = frame.storage_mut().filter(|_| std::mem::take(&mut self.is_changed)) {
            eframe::set_value(storage, KEY, self);
            storage.flush();
        }
    }

    pub fn set_dark(&mut self, is_dark: bool) {
        self.is_dark = is_dark;
        self.is_changed = true;
    }

    pub fn set_stationery(&mut self, stationery: crate::paperwork::Stationery) {
        self.stationery = stationery;
        self.is_changed = true;
    }

    pub fn set_hides_steps(&mut self, hides_steps: bool) {
        self.hides_steps = hides_steps;
        self.is_changed = true;
    }

    pub fn last_view(&self, path: &Path) -> Option<LastView> {
        self.views.get(&absolute(path)).copied()
    }

    pub fn remember_view(&mut self, path: &Path, view: LastView) {
        self.is_changed |= self.views.insert(absolute(path), view) != Some(view);
    }

    pub fn remember_file(&mut self, path: &Path) {
        let path = absolute(path);
        self.recent_files.retain(|other| *other != path);
        self.recent_files.insert(0, path);
        self.recent_files.truncate(MOST_RECENT_FILES);
        self.views.retain(|path, _| self.recent_files.contains(path));
        self.is_changed = true;
    }

    pub fn remember_layout(&mut self, layout: &SheetLayout) {
        let columns = layout
            .columns
            .iter()
            .map(|column| {
                column.filter(|column| column.own_kind.is_none()).map(|column| column.key.to_owned())
            })
            .collect();
        let mapping = Mapping { signature: layout.signature(), table: layout.table.name.to_owned(), columns };
        self.mappings.retain(|other| other.signature != mapping.signature);
        self.mappings.insert(0, mapping);
        self.mappings.truncate(MOST_MAPPINGS);
        self.is_changed = true;
    }

    /// Returns the table and columns that were last confirmed for the headers of `layout`.
    pub fn recall_layout(&self, layout: &SheetLayout) -> Option<SheetLayout> {
        let mapping = self
            .mappings
            .iter()
            .find(|m| m.signature == layout.signature() && m.columns.len() == layout.columns.len())?;
        let table = Table::named(&mapping.table)?;
        // Own fields belong to a project, so they are matched by their headers and never remembered.
        let column = |(key, found): (&Option<String>, &Option<&'static crate::tables::Column>)| {
            found
                .filter(|found| found.own_kind.is_some() && table == layout.table)
                .or_else(|| table.column(key.as_ref()?))
        };
        let columns = mapping.columns.iter().zip(&layout.columns).map(column).collect();
        Some(SheetLayout { table, columns, ..layout.clone() })
    }
}
