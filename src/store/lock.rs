//! A small locked file beside an open one, which tells others that it is open. The system frees the lock after a crash.

use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The lock on an open file. Dropping it removes the lock file.
pub struct FileLock {
    path: PathBuf,
    _lock: File,
}

fn lock_path(file: &Path) -> PathBuf {
    let file = super::files::resolved(file);
    file.with_file_name(format!(".{}.lock", file.file_name().unwrap_or_default().to_string_lossy()))
}

/// Returns the name that others see for this user, such as "ann on laptop".
fn own_name() -> String {
    let variable = |names: [&str; 2]| names.into_iter().find_map(|name| std::env::var(name).ok());
    let computer =
        variable(["COMPUTERNAME", "HOSTNAME"]).or_else(|| std::fs::read_to_string("/etc/hostname").ok());
    variable(["USER", "USERNAME"]).unwrap_or("someone".to_owned())
        + &computer.map(|name| format!(" on {}", name.trim())).unwrap_or_default()
}

impl FileLock {
    /// Returns who has `file` open, if anyone has.
    pub fn holder(file: &Path) -> Option<String> {
        let path = lock_path(file);
        let is_held = matches!(File::open(&path).ok()?.try_lock_shared(), Err(TryLockError::WouldBlock));
        let name = || {
            super::read_file(&path, 1)
                .ok()
                .map(|bytes| String::from_utf8_lossy(&bytes).chars().take(80).collect::<String>())
        };
        is_held.then(|| name().filter(|name| !name.is_empty()).unwrap_or("someone".to_owned()))
    }

    /// Takes the lock. Returns `None` if someone else has it, the folder cannot be written to, or its drive has no
    /// locks.
    pub fn take(file: &Path) -> Option<Self> {
        let path = lock_path(file);
        if Self::holder(file).is_some() {
            return None;
        }
        // A lock file that a crash left may be another user's, so it is replaced rather than written to.
        let _ = std::fs::remove_file(&path);
        let mut lock = File::create_new(&path).ok()?;
        let is_locked = lock.try_lock().is_ok() && lock.write_all(own_name().as_bytes()).is_ok();
        // It is built even if locking failed, since dropping it removes the file.
        let file_lock = Self { path, _lock: lock };
        is_locked.then_some(file_lock)
    }
}

impl Drop for FileLock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.path);
    }
}
