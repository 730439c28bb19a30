//! The other drawings that a drawing refers to.

use std::path::Path;

use acadrust::CadDocument;
use rustc_hash::FxHashMap;

use super::{LARGEST_FILE_MB, document};
use crate::exchange::ReadProgress;
use crate::store;

const MOST_FILES: usize = 50;

/// Each drawing, or why it could not be read, by its file's name in lower case.
#[derive(Default)]
pub struct References(FxHashMap<String, Result<CadDocument, String>>);

/// Returns the last part of a reference's path. The folders are those of someone else's computer, and are not followed.
fn file_name(reference: &str) -> &str {
    reference.rsplit(['/', '\\', ':']).next().unwrap_or_default()
}

fn referred_by(document: &CadDocument) -> Vec<String> {
    let names = document.block_records.iter().map(|block| file_name(&block.xref_path).to_lowercase());
    names.filter(|name| !name.is_empty()).collect()
}

/// Reads the drawing of that name in the folder of `beside`, whatever its case, as DWG or as DXF.
fn read_beside(beside: &Path, name: &str) -> Option<Result<CadDocument, String>> {
    let folder = beside.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let stem = name.trim_end_matches(".dwg").trim_end_matches(".dxf");
    let files: Vec<_> = std::fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path()).collect();
    let named = |wanted: String| {
        files.iter().find(|file| {
            file.file_name() != beside.file_name()
                && file.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase() == wanted)
        })
    };
    let file = named(format!("{stem}.dwg")).or_else(|| named(format!("{stem}.dxf")))?;
    Some(store::read_file(file, LARGEST_FILE_MB).map_err(|error| error.cause).and_then(document))
}

impl References {
    /// Reads the drawings that `first` refers to, and those that they refer to, as far as they lie beside `path`.
    pub fn of(first: &CadDocument, path: Option<&Path>, progress: &ReadProgress) -> Result<Self, String> {
        let mut references = Self::default();
        let mut wanted = referred_by(first);
        while let Some(name) = wanted.pop().filter(|_| references.0.len() < MOST_FILES) {
            progress.begin("Reading the drawings that it refers to", 0.4)?;
            let is_new = !references.0.contains_key(&name);
            if let Some(found) = path.filter(|_| is_new).and_then(|path| read_beside(path, &name)) {
                wanted.extend(found.iter().flat_map(referred_by));
                references.0.insert(name, found);
            }
        }
        Ok(references)
    }

    pub fn get(&self, reference: &str) -> Option<&CadDocument> {
        self.0.get(&file_name(reference).to_lowercase())?.as_ref().ok()
    }

    /// Returns a clause that says why the reference was not read.
    pub fn failure(&self, reference: &str) -> String {
        let name = file_name(reference);
        match self.0.get(&name.to_lowercase()) {
            Some(Err(cause)) => format!("it refers to “{name}”, which cannot be read: {cause}"),
            _ => format!("it refers to “{name}”, which is missing. Put that file in the same folder."),
        }
    }
}
