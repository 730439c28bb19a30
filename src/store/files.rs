//! Reading files within size limits, their names, and errors in plain words.

use std::fmt::Display;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

pub(super) const IN_USE: &str = "another program, such as Excel, has it open. Close it and try again.";

/// Returns whether Windows refused because of a sharing or a lock violation.
pub(super) fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}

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

    pub(super) fn from_io(verb: &'static str, path: &Path, error: &io::Error) -> Self {
        let cause = match error.kind() {
            _ if is_in_use(error) => IN_USE,
            ErrorKind::InvalidFilename => "its name is too long, or has a character that no name may have.",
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

/// Returns `path` with its links resolved, or as it is if that fails.
pub(super) fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Returns the path of a file beside `file`, whose name is that of `file` between `prefix` and `suffix`. A name that would
/// be too long for a drive is cut, and kept apart from others by a fingerprint.
pub(super) fn beside(file: &Path, prefix: &str, suffix: &str) -> PathBuf {
    const LONGEST_NAME: usize = 240;
    let mut name = std::ffi::OsString::from(prefix);
    match file.file_name().unwrap_or_default() {
        own if own.len() <= LONGEST_NAME => name.push(own),
        own => {
            let own = own.to_string_lossy();
            let fingerprint = uuid::Uuid::new_v5(&uuid::Uuid::nil(), own.as_bytes()).as_fields().0;
            name.push(format!("{}-{fingerprint:08x}", &own[..own.floor_char_boundary(LONGEST_NAME - 10)]));
        }
    }
    name.push(suffix);
    file.with_file_name(name)
}

/// Returns whether Windows takes a file of this name for a device, whatever its extension.
pub fn is_reserved_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let port = stem.strip_prefix("COM").or(stem.strip_prefix("LPT"));
    ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
        || port.is_some_and(|digit| digit.chars().count() == 1 && digit.chars().all(char::is_numeric))
}

/// A file's modification time, length and number, which change when anyone writes to it.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct FileStamp {
    modified: Option<std::time::SystemTime>,
    length: u64,
    /// Two saves can have the same time and length. Only Unix tells this, and elsewhere it is 0.
    #[serde(default)]
    inode: u64,
}

impl FileStamp {
    pub fn of(path: &Path) -> Option<Self> {
        let facts = path.metadata().ok()?;
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(&facts);
        #[cfg(not(unix))]
        let inode = 0;
        Some(Self { modified: facts.modified().ok(), length: facts.len(), inode })
    }
}
