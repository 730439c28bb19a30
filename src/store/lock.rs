//! A small locked file beside an open one, which tells others that it is open. The system frees the lock after a crash.

use std::fs::{File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The lock on an open file. Dropping it removes the lock file.
pub struct FileLock {
    path: PathBuf,
    lock: Option<File>,
}

fn lock_path(file: &Path) -> PathBuf {
    super::files::beside(&super::files::resolved(file), ".", ".lock")
}

/// On Windows a lock would keep others from reading the name, so there the file is held open and not shared for writing.
#[cfg(windows)]
mod system {
    use std::fs::{File, TryLockError};
    use std::io::ErrorKind;
    use std::os::windows::fs::OpenOptionsExt;
    use std::path::Path;

    const SHARE_READ: u32 = 1;

    pub fn create(path: &Path) -> Option<(File, bool)> {
        Some((File::options().write(true).create_new(true).share_mode(SHARE_READ).open(path).ok()?, true))
    }

    /// The turn is a file that nobody else may open, and that goes when it is closed, also by a crash.
    pub fn take_turn(file: &Path) -> Result<File, TryLockError> {
        const DELETE_ON_CLOSE: u32 = 0x0400_0000;
        let mut options = File::options();
        options.write(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
        // While it is being deleted, access to it is denied.
        options.open(crate::store::files::beside(file, ".", ".saving")).map_err(|error| {
            let is_taken =
                crate::store::files::is_in_use(&error) || error.kind() == ErrorKind::PermissionDenied;
            if is_taken { TryLockError::WouldBlock } else { TryLockError::Error(error) }
        })
    }

    pub fn is_held(path: &Path) -> bool {
        File::options()
            .read(true)
            .share_mode(SHARE_READ)
            .open(path)
            .is_err_and(|error| crate::store::files::is_in_use(&error))
    }
}

#[cfg(not(windows))]
mod system {
    use std::fs::{File, TryLockError};
    use std::path::Path;

    /// Returns the new file, and whether it could be locked.
    pub fn create(path: &Path) -> Option<(File, bool)> {
        let file = File::create_new(path).ok()?;
        let is_locked = file.try_lock().is_ok();
        Some((file, is_locked))
    }

    /// The turn is a lock on the folder, which leaves nothing behind.
    pub fn take_turn(file: &Path) -> Result<File, TryLockError> {
        let folder = File::open(crate::store::staging::folder_of(file)).map_err(TryLockError::Error)?;
        folder.try_lock().map(|()| folder)
    }

    pub fn is_held(path: &Path) -> bool {
        File::open(path).is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}

/// Waits until no other save of `file` is at its last step, so that of two at one moment the second sees the first. Where a
/// drive has no locks, or another program keeps this one for seconds, the save goes ahead without.
pub(super) fn wait_for_turn(file: &Path) -> Option<File> {
    for _ in 0..500 {
        match system::take_turn(&super::files::resolved(file)) {
            Err(TryLockError::WouldBlock) => std::thread::sleep(std::time::Duration::from_millis(10)),
            result => return result.ok(),
        }
    }
    None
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
        let is_held = system::is_held(&path);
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
        let (mut lock, is_locked) = system::create(&path)?;
        let is_locked = is_locked && lock.write_all(own_name().as_bytes()).is_ok();
        // It is built even if locking failed, since dropping it removes the file.
        let file_lock = Self { path, lock: Some(lock) };
        is_locked.then_some(file_lock)
    }
}

impl Drop for FileLock {
    fn drop(&mut self) {
        // Windows removes no file that is held open.
        drop(self.lock.take_if(|_| cfg!(windows)));
        let _ = std::fs::remove_file(&self.path);
    }
}
