//! Telling others that a file is open, by a small locked file beside it. The system frees the lock after a crash.

use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct FileLock {
    path: PathBuf,
    _lock: File,
}

fn marker(file: &Path) -> PathBuf {
    let file = super::files::resolved(file);
    file.with_file_name(format!(".{}.lock", file.file_name().unwrap_or_default().to_string_lossy()))
}

fn own_name() -> String {
    let variable = |names: [&str; 2]| names.into_iter().find_map(|name| std::env::var(name).ok());
    let computer =
        variable(["COMPUTERNAME", "HOSTNAME"]).or_else(|| std::fs::read_to_string("/etc/hostname").ok());
    variable(["USER", "USERNAME"]).unwrap_or("someone".to_owned())
        + &computer.map(|name| format!(" on {}", name.trim())).unwrap_or_default()
}

impl FileLock {
    /// Who has `file` open, if anyone has.
    pub fn holder(file: &Path) -> Option<String> {
        let path = marker(file);
        let is_held = matches!(File::open(&path).ok()?.try_lock_shared(), Err(TryLockError::WouldBlock));
        let name = || {
            super::read_file(&path, 1)
                .ok()
                .map(|bytes| String::from_utf8_lossy(&bytes).chars().take(80).collect::<String>())
        };
        is_held.then(|| name().filter(|name| !name.is_empty()).unwrap_or("someone".to_owned()))
    }

    /// None where another has it, and where the folder cannot be written to or its drive has no locks.
    pub fn take(file: &Path) -> Option<Self> {
        let path = marker(file);
        if Self::holder(file).is_some() {
            return None;
        }
        // One that was left by a crash may be another user's, so it is replaced and not written to.
        let _ = std::fs::remove_file(&path);
        let mut lock = File::create_new(&path).ok()?;
        let is_locked = lock.try_lock().is_ok() && lock.write_all(own_name().as_bytes()).is_ok();
        Some(Self { path, _lock: lock }).filter(|_| is_locked)
    }
}

impl Drop for FileLock {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.path);
    }
}
