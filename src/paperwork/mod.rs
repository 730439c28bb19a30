//! What leaves the planner's desk.

pub mod commission;
mod count_sheet;
mod cover;
mod floor;
mod job;
mod labels;
mod list_pages;
mod list_sheets;
mod notices;
mod plans;
mod request;
mod revision;
mod signs;
mod stamp;
mod statement;
mod statement_pages;
#[cfg(test)]
mod tests;
mod totals;

use jiff::civil::Date;

pub use self::count_sheet::count_sheet;
use self::job::Job;
pub use self::request::*;
pub use self::revision::describe as describe_amendment;
pub use self::statement::Statement;
use crate::edit::Edit;
use crate::exchange::sheet::{self, Flavour};
use crate::model::ScheduleId;
use crate::print::{self, Leaf, Typesetter};
use crate::text::{counted, listed};

/// A document that is laid out.
pub struct Pages {
    pub title: String,
    pub leaves: Vec<Leaf>,
    pub warnings: Vec<String>,
}

pub struct Output {
    pub bytes: Vec<u8>,
    /// "12 pages"
    pub extent: String,
    pub warnings: Vec<String>,
}

/// An approved schedule whose moves have changed gets its next revision in `edit`, which the caller keeps if the
/// paperwork is really given out. Only a seating chart can do without a schedule.
pub fn lay_out(
    edit: &mut Edit,
    schedule: Option<ScheduleId>,
    request: &Request,
    today: Date,
) -> Result<Pages, String> {
    let projection = revision::issue(edit, schedule, today);
    let job = Job::new(&projection, request, today)?;
    let mut typesetter = Typesetter::default();
    let mut leaves = Vec::new();
    let mut warnings = job.warnings();
    let floors = floor::Floors::new(&job);
    for part in request.document.parts() {
        let mut section = match part {
            Document::Cover => cover::pages(&job, &mut typesetter),
            Document::MoveList => list_pages::pages(&job, &mut typesetter),
            Document::Plans => plans::of_moves(&job, &floors, &mut typesetter),
            Document::DoorSigns => signs::pages(&job, &floors, &mut typesetter),
            Document::Labels => labels::pages(&job, &mut typesetter)?,
            Document::Notices => notices::pages(&job, &floors, &mut typesetter),
            Document::SeatingChart => plans::seating(&job, &mut typesetter, &mut warnings),
            Document::Pack => Vec::new(),
        };
        for first in section.iter_mut().take(1) {
            first.part = Some(part.title().to_owned());
        }
        leaves.append(&mut section);
    }
    if leaves.is_empty() {
        return Err(format!(
            "there is nothing to print as “{}”: no move that is still to do has one.",
            request.document.title()
        ));
    }
    stamp::stamp(&job, &mut typesetter, &mut leaves);
    warnings.extend(missing_characters(&typesetter));
    Ok(Pages { title: format!("{} · {}", request.document.title(), job.heading()), leaves, warnings })
}

/// As [`lay_out`], and then as a file.
pub fn make(
    edit: &mut Edit,
    schedule: Option<ScheduleId>,
    request: &Request,
    format: FileKind,
    today: Date,
) -> Result<Output, String> {
    if matches!(format, FileKind::Csv | FileKind::Xlsx) {
        let projection = revision::issue(edit, schedule, today);
        let job = Job::new(&projection, request, today)?;
        let list = list_sheets::whole_list(&job);
        let bytes = match format {
            FileKind::Csv => sheet::write(&list, Flavour::Csv)?,
            _ => list_sheets::workbook(&job)?,
        };
        return Ok(Output {
            bytes,
            extent: counted(list.rows.len(), "row", "rows"),
            warnings: job.warnings(),
        });
    }
    let Pages { title, leaves, warnings } = lay_out(edit, schedule, request, today)?;
    let bytes = match format {
        FileKind::Svg => print::to_svg(&leaves, &title)?,
        FileKind::Png => print::to_png(&leaves)?,
        _ => print::to_pdf(&leaves, &title)?,
    };
    Ok(Output { bytes, extent: counted(leaves.len(), "page", "pages"), warnings })
}

fn stamped_pdf(
    mut leaves: Vec<Leaf>,
    title: &str,
    footer: &str,
    typesetter: &mut Typesetter,
) -> Result<Output, String> {
    stamp::footers(footer, typesetter, &mut leaves);
    Ok(Output {
        bytes: print::to_pdf(&leaves, title)?,
        extent: counted(leaves.len(), "page", "pages"),
        warnings: missing_characters(typesetter).into_iter().collect::<Vec<_>>(),
    })
}

fn missing_characters(typesetter: &Typesetter) -> Option<String> {
    let missing =
        listed(typesetter.missing().map(|character| format!("{character} (U+{:04X})", u32::from(character))));
    (!missing.is_empty())
        .then(|| format!("No font on this computer has {missing}, so the code is printed instead."))
}
