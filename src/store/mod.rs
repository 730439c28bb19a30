//! Project files: RON text with a format version, written whole or not at all.

mod access;
mod earlier;
mod files;
mod format;
mod lines;
mod lock;
mod migrations;
mod old_format;
mod plain_reader;
mod recovery;
mod staging;
mod version;

use std::path::Path;

pub use earlier::{MOST_EARLIER_VERSIONS, earlier_versions};
pub use files::{FileError, FileStamp, is_reserved_name, read_file};
pub use format::{from_bytes, looks_like_project, to_text};
pub use lock::FileLock;
pub use old_format::OldFormatCopy;
pub use recovery::{Autosaver, RecoveryFile, RecoverySource};

pub use staging::{stage, write_atomically};

use crate::model::Project;

/// The endings of a project's file, the usual one first.
pub const EXTENSIONS: [&str; 2] = ["ron", "moveday"];
const LARGEST_PROJECT_MB: u64 = 2_000;

pub fn load(path: &Path) -> Result<Project, FileError> {
    from_bytes(&read_file(path, LARGEST_PROJECT_MB)?).map_err(|cause| FileError::new("open", path, cause))
}

/// A project as its file held it at some time.
#[derive(Clone)]
pub struct Version {
    pub project: Project,
    pub stamp: Option<FileStamp>,
}

pub fn open(path: &Path) -> Result<Version, FileError> {
    // The stamp is taken first, so that a save in between shows as a change.
    let stamp = FileStamp::of(path);
    Ok(Version { project: load(path)?, stamp })
}

/// What a save may replace.
#[derive(Clone, Copy)]
pub enum Replacing {
    Anything,
    /// Only the file with this stamp. A file that is gone is no obstacle.
    Only(Option<FileStamp>),
}

pub struct Saved {
    pub stamp: Option<FileStamp>,
    /// The lasting copy of a file in an older format, which the caller must tell the planner of.
    pub old_format_copy: Option<OldFormatCopy>,
}

/// Saves a project, and keeps what it replaces as an earlier version. Returns `None`, and changes nothing, if the file is
/// not the one that may be replaced.
pub fn save(path: &Path, project: &Project, replacing: Replacing) -> Result<Option<Saved>, FileError> {
    let pieces = format::to_pieces(project).map_err(|cause| FileError::new("save", path, cause))?;
    let staged = staging::stage_like(path, &Vec::from_iter(pieces.iter().map(String::as_bytes)), path)?;
    let _turn = lock::wait_for_turn(path);
    if matches!((replacing, FileStamp::of(path)), (Replacing::Only(known), found @ Some(_)) if known != found)
    {
        return Ok(None);
    }
    let old_format_copy = old_format::keep_copy(path)?;
    earlier::keep(path)?;
    staged.commit()?;
    Ok(Some(Saved { stamp: FileStamp::of(path), old_format_copy }))
}
