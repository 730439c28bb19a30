//! Keeps a copy of a file in an older format before it is saved over, since older releases cannot open the new one.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::files::{FileError, read_file, resolved};
use super::migrations::CURRENT_FORMAT;
use super::staging::stage_like;
use super::version::find_format;
use super::{LARGEST_PROJECT_MB, looks_like_project};

/// A file that Moveday has written has its format number within this many bytes.
const HEAD_BYTES: u64 = 4096;

/// The copy that a save has kept. It is displayed as the sentence that tells the planner so.
#[derive(Debug, PartialEq)]
pub struct OldFormatCopy {
    format: u32,
    path: PathBuf,
}

impl fmt::Display for OldFormatCopy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "The project is now in format {CURRENT_FORMAT}, which earlier versions of Moveday cannot open. \
             A copy in format {} is kept as {}.",
            self.format,
            self.path.file_name().unwrap_or_default().display()
        )
    }
}

fn format_of(bytes: &[u8]) -> Option<u32> {
    find_format(&encoding_rs::UTF_8.decode(bytes).0).map(|format| format.number)
}

/// Says from the start of a file alone that it needs no copy, as nearly every save finds.
fn is_current(path: &Path) -> bool {
    let mut head = Vec::new();
    let is_read = File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head)).is_ok();
    is_read && looks_like_project(&head) && format_of(&head) == Some(CURRENT_FORMAT)
}

/// Copies `plan.ron` to `plan.format-1.ron` if it is in an older format. Another file of that name is never replaced:
/// the copy then gets a number.
pub fn keep_copy(path: &Path) -> Result<Option<OldFormatCopy>, FileError> {
    let original = resolved(path);
    if !original.is_file() || is_current(&original) {
        return Ok(None);
    }
    let bytes = read_file(&original, LARGEST_PROJECT_MB)?;
    let Some(format) = format_of(&bytes).filter(|format| *format < CURRENT_FORMAT) else { return Ok(None) };
    let copy_named = |label: &str| original.with_extension(format!("{label}.ron"));
    let is_taken = |label: &str| {
        let copy = copy_named(label);
        copy.symlink_metadata().is_ok() && read_file(&copy, LARGEST_PROJECT_MB).as_ref() != Ok(&bytes)
    };
    let path = copy_named(&crate::text::unused_name(&format!("format-{format}"), "-", is_taken));
    if !path.exists() {
        // The copy must be no easier to read than the project.
        stage_like(&path, &[&bytes], &original)?.commit()?;
    }
    Ok(Some(OldFormatCopy { format, path }))
}
