//! Project files: RON text with a format version, written whole or not at all.

mod files;
mod format;
mod lock;
mod migrations;
mod old_format;
mod recovery;
mod version;

use std::path::Path;

pub use files::{FileError, FileStamp, read_file, stage, write_atomically};
pub use format::{from_bytes, looks_like_project, to_text};
pub use lock::FileLock;
pub use old_format::OldFormatCopy;
pub use recovery::{Autosaver, RecoveryFile, RecoverySource};

use crate::model::Project;

const LARGEST_PROJECT_MB: u64 = 2_000;

pub fn load(path: &Path) -> Result<Project, FileError> {
    from_bytes(&read_file(path, LARGEST_PROJECT_MB)?).map_err(|cause| FileError::new("open", path, cause))
}

/// Saves a project. The version before stays beside it, with .bak after its name. If that version is in an older
/// format, a lasting copy of it is kept as well, which the caller must tell the planner of.
pub fn save(path: &Path, project: &Project) -> Result<Option<OldFormatCopy>, FileError> {
    let text = to_text(project).map_err(|cause| FileError::new("save", path, cause))?;
    let staged = stage(path, text.as_bytes())?;
    let old_format_copy = old_format::keep_copy(path)?;
    files::keep_backup(path)?;
    staged.commit()?;
    Ok(old_format_copy)
}
