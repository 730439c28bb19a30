//! Writing a file so that an existing one is only ever replaced by a complete one, and nothing is left lying about.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::files::{FileError, IN_USE, is_in_use, is_reserved_name, resolved};

const PREFIX: &str = ".moveday-";
const SUFFIX: &str = ".tmp";
/// No save takes this long, so an older temporary file was left behind even if the drive has no locks to tell by.
const LONGEST_SAVE: Duration = Duration::from_secs(3600);

/// A file that is written, but has not yet replaced the old one. Dropping it changes nothing.
pub struct StagedFile {
    /// It is locked for as long as it is open, which shows that it is not left over.
    file: Option<File>,
    temporary: PathBuf,
    target: PathBuf,
    /// The target as the planner named it.
    path: PathBuf,
}

impl StagedFile {
    /// Replaces the old file.
    pub fn commit(mut self) -> Result<(), FileError> {
        // A lock on Windows keeps readers out, so it must not outlast the temporary name.
        drop(self.file.take_if(|_| cfg!(windows)));
        rename(&self.temporary, &self.target).map_err(|error| {
            // Windows says only that access is denied. Opening the file tells why.
            match File::options().write(true).open(&self.target) {
                Err(cause) if is_in_use(&cause) => FileError::new("write", &self.path, IN_USE),
                Ok(_) if cfg!(windows) && error.kind() == ErrorKind::PermissionDenied => {
                    FileError::new("write", &self.path, IN_USE)
                }
                _ => FileError::from_io("write", &self.path, &error),
            }
        })?;
        // This makes the new name survive a power cut. Not every system can do it.
        _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for StagedFile {
    fn drop(&mut self) {
        self.file = None;
        _ = std::fs::remove_file(&self.temporary);
    }
}

/// On Windows a reader, such as a virus scanner, keeps a file from being replaced for a moment.
pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let mut tries_left = if cfg!(windows) { 40 } else { 0 };
    loop {
        match std::fs::rename(from, to) {
            Err(error)
                if tries_left > 0 && (is_in_use(&error) || error.kind() == ErrorKind::PermissionDenied) =>
            {
                tries_left -= 1
            }
            result => return result,
        }
        std::thread::sleep(Duration::from_millis(50));
    }
}

pub(super) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Removes the temporary files that saves which were killed have left in `folder`.
fn sweep(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let is_ours =
            entry.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX));
        let Some(facts) = is_ours.then(|| entry.metadata().ok()).flatten().filter(|facts| facts.is_file())
        else {
            continue;
        };
        let is_old =
            facts.modified().ok().and_then(|time| time.elapsed().ok()).is_some_and(|age| age > LONGEST_SAVE);
        // A file that is still empty may be about to be locked.
        if is_old
            || (facts.len() > 0 && File::open(entry.path()).is_ok_and(|file| file.try_lock_shared().is_ok()))
        {
            _ = std::fs::remove_file(entry.path());
        }
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    stage(path, bytes)?.commit()
}

/// Writes `bytes` to a temporary file, which replaces `path` when it is committed.
pub fn stage(path: &Path, bytes: &[u8]) -> Result<StagedFile, FileError> {
    stage_like(path, &[bytes], path)
}

/// Stages a file that the same people may use as may use `model`.
pub(super) fn stage_like(path: &Path, pieces: &[&[u8]], model: &Path) -> Result<StagedFile, FileError> {
    let write = || {
        if cfg!(windows) && is_reserved_name(&path.file_name().unwrap_or_default().to_string_lossy()) {
            return Err(io::Error::other("Windows keeps that name for a device. Choose another"));
        }
        // Writing through a link must change the file that it points at, not replace the link.
        let target = resolved(path);
        match target.metadata().ok() {
            Some(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Some(old) if !old.is_file() => return Err(io::Error::other("it is not an ordinary file")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ => {}
        }
        sweep(folder_of(&target));
        let temporary = folder_of(&target).join(format!("{PREFIX}{}{SUFFIX}", uuid::Uuid::new_v4().simple()));
        let file = File::create_new(&temporary)?;
        let mut staged = StagedFile { file: None, temporary, target, path: path.to_owned() };
        let file = staged.file.insert(file);
        _ = file.try_lock();
        super::access::copy(model, file);
        for piece in pieces {
            file.write_all(piece)?;
        }
        file.sync_all()?;
        Ok(staged)
    };
    write().map_err(|error| FileError::from_io("write", path, &error))
}
