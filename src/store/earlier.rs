//! The versions of a project that saves have replaced: `plan.ron.bak`, and before that `plan.ron.2.bak` and so on.

use std::path::{Path, PathBuf};

use super::files::{FileError, beside, resolved};
use super::{LARGEST_PROJECT_MB, read_file};

pub const MOST_EARLIER_VERSIONS: usize = 5;

fn names(path: &Path) -> [PathBuf; MOST_EARLIER_VERSIONS] {
    let file = resolved(path);
    std::array::from_fn(|index| {
        beside(&file, "", &if index == 0 { ".bak".to_owned() } else { format!(".{}.bak", index + 1) })
    })
}

/// Returns the earlier versions that there are, newest first, each with the time at which it was saved.
pub fn earlier_versions(path: &Path) -> Vec<(PathBuf, Option<jiff::ZonedDateTime>)> {
    let with_time = |file: PathBuf| {
        let time = file.metadata().ok()?.modified().ok().and_then(|time| time.try_into().ok());
        Some((file, time))
    };
    names(path).into_iter().filter_map(with_time).collect()
}

/// Keeps the existing file as the newest earlier version. That is a hard link, which takes neither time nor room, or a
/// copy if the drive has no links.
pub(super) fn keep(path: &Path) -> Result<(), FileError> {
    let (old, names) = (resolved(path), names(path));
    if !old.is_file() {
        return Ok(());
    }
    // After a save that failed at its last step, the newest is this very file.
    let stamp = |file: &Path| super::FileStamp::of(file);
    if stamp(&names[0]) == stamp(&old) {
        return Ok(());
    }
    let fresh = beside(&old, "", ".bak.new");
    _ = std::fs::remove_file(&fresh);
    let is_linked = std::fs::hard_link(&old, &fresh).is_ok();
    for pair in names[1..].windows(2).rev() {
        _ = std::fs::rename(&pair[0], &pair[1]);
    }
    // A link leaves no moment without a .bak.
    _ = std::fs::hard_link(&names[0], &names[1]).or_else(|_| std::fs::rename(&names[0], &names[1]));
    if is_linked {
        let renamed = super::staging::rename(&fresh, &names[0]);
        _ = std::fs::remove_file(&fresh);
        return renamed.map_err(|error| FileError::from_io("write", &names[0], &error));
    }
    let copy = super::staging::stage_like(&names[0], &[&read_file(&old, LARGEST_PROJECT_MB)?], &old)?;
    copy.commit()
}
