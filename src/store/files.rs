//! Reading and writing files: size limits, atomic replacement, backups, and errors in plain words.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

/// A failed file operation: what was being done to which file, and why it failed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("Could not {verb} {}: {cause}", path.display())]
pub struct FileError {
    pub verb: &'static str,
    pub path: PathBuf,
    pub cause: String,
}

impl FileError {
    pub fn new(verb: &'static str, path: &Path, cause: impl Display) -> Self {
        Self { verb, path: path.to_owned(), cause: cause.to_string() }
    }

    fn from_io(verb: &'static str, path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            ErrorKind::NotFound if verb == "write" => "its folder does not exist.",
            ErrorKind::NotFound => "there is no such file.",
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => "you do not have permission to.",
            ErrorKind::IsADirectory => "it is a folder.",
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                "the disk is full, or has no room for a file of this size."
            }
            _ => return Self::new(verb, path, format!("{error}.")),
        };
        Self::new(verb, path, cause)
    }
}

/// Reads a file. One of more than `limit_mb` is refused, before reading if its size is known.
pub fn read_file(path: &Path, limit_mb: u64) -> Result<Vec<u8>, FileError> {
    let failed = |error| FileError::from_io("read", path, &error);
    let file = std::fs::File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    let limit = limit_mb * 1_000_000;
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.reserve(size as usize);
        // A pipe or a device states no size, so the reading is limited too.
        file.take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    }
    if size.max(bytes.len() as u64) > limit {
        return Err(FileError::new("read", path, format!("it is larger than the limit of {limit_mb} MB.")));
    }
    Ok(bytes)
}

/// A file that is written, but has not yet replaced the old one. Dropping it changes nothing.
pub struct StagedFile {
    file: AtomicWriteFile,
    path: PathBuf,
}

impl StagedFile {
    /// Replaces the old file.
    pub fn commit(self) -> Result<(), FileError> {
        self.file.commit().map_err(|error| FileError::from_io("write", &self.path, &error))
    }
}

/// Writes a file, so that an existing one is only ever replaced by a complete one.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    stage(path, bytes)?.commit()
}

/// Writes `bytes` to a temporary file, which replaces `path` when it is committed.
pub fn stage(path: &Path, bytes: &[u8]) -> Result<StagedFile, FileError> {
    let write = || {
        // Writing through a link must change the file that it points at, not replace the link.
        let target = resolved(path);
        match target.metadata() {
            Ok(existing) if existing.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(existing) if !existing.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Ok(existing) if existing.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        let mut file = AtomicWriteFile::open(target)?;
        file.write_all(bytes)?;
        Ok(StagedFile { file, path: path.to_owned() })
    };
    write().map_err(|error| FileError::from_io("write", path, &error))
}

/// Returns `path` with its links resolved, or as it is if that fails.
pub(super) fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Keeps the existing file as `.bak`. It makes a hard link, which takes neither time nor room, or a copy if the drive
/// has no links.
pub(super) fn keep_backup(path: &Path) -> Result<(), FileError> {
    let old = resolved(path);
    if !old.is_file() {
        return Ok(());
    }
    let backup = old.with_added_extension("bak");
    let fresh = old.with_added_extension("bak.new");
    let _ = std::fs::remove_file(&fresh);
    let made = std::fs::hard_link(&old, &fresh)
        .or_else(|_| std::fs::copy(&old, &fresh).map(drop))
        .and_then(|()| std::fs::rename(&fresh, &backup));
    // The temporary name remains after a failure, and also after a rename onto another link to the same file.
    let _ = std::fs::remove_file(&fresh);
    made.map_err(|error| FileError::from_io("write", &backup, &error))
}

/// A file's modification time and length, which change when anyone writes to it.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct FileStamp {
    modified: Option<std::time::SystemTime>,
    length: u64,
}

impl FileStamp {
    pub fn of(path: &Path) -> Option<Self> {
        path.metadata().ok().map(|facts| Self { modified: facts.modified().ok(), length: facts.len() })
    }
}
