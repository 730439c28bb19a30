//! Printable documents: move lists, labels, signs, plans and orders.

mod areas;
mod changes;
pub mod commission;
mod comparison;
mod comparison_page;
mod context;
mod count_sheet;
mod cover;
mod entries;
mod floor;
mod it_list;
mod labels;
mod list_pages;
mod list_sheets;
mod namesakes;
mod notes;
mod notices;
mod plan_page;
mod plans;
mod request;
mod revision;
mod runs;
mod seating_chart;
mod signs;
mod stamp;
mod statement;
mod statement_pages;
#[cfg(test)]
mod tests;
mod totals;
mod underlays;
mod web;

use jiff::civil::Date;

pub use self::comparison::Comparison;
use self::context::PackContext;
pub use self::count_sheet::count_sheet;
pub use self::entries::in_order_of_work;
pub use self::namesakes::Namesakes;
pub use self::request::{Document, FileKind, PackRequest, Paper, Sort, Stationery, Stock};
pub use self::revision::describe as describe_amendment;
pub use self::revision::has_changed_since_issue;
pub use self::runs::Run;
pub use self::statement::Statement;
pub use self::web::{MapFields, is_checklist, tick_off};
use crate::edit::Edit;
use crate::exchange::sheet::{self, Flavour};
use crate::model::{ScheduleId, Vocabulary};
use crate::print::{self, Page, Typesetter};
use crate::text::{counted, listed};

/// A document that is laid out.
pub struct Pages {
    pub title: String,
    pub pages: Vec<Page>,
    pub warnings: Vec<String>,
}

/// A document as the bytes of a file.
pub struct PrintedFile {
    pub bytes: Vec<u8>,
    /// How long the document is, such as "12 pages".
    pub extent: String,
    pub warnings: Vec<String>,
}

/// Lays out the document that `request` asks for.
///
/// An approved schedule whose moves have changed gets its next revision in `edit`, which the caller keeps if the
/// paperwork is really given out. Only a seating chart can do without a schedule.
pub fn lay_out(
    edit: &mut Edit,
    schedule: Option<ScheduleId>,
    request: &PackRequest,
    today: Date,
) -> Result<Pages, String> {
    let projection = revision::issue(edit, schedule, today);
    let pack = PackContext::new(&projection, request, today)?;
    let mut typesetter = Typesetter::default();
    let mut pages = Vec::new();
    let mut warnings = pack.warnings();
    let floors = floor::PrintedFloors::new(&pack);
    let mut parts = request.document.parts();
    if pack.changes.is_some() {
        // The change sheet stands for the cover and the list, and in a pack also for the plans.
        parts.retain(|part| {
            !matches!(part, Document::Cover | Document::MoveList)
                && (*part != Document::Plans || request.document == *part)
        });
    }
    let mut sections = Vec::new();
    // The cover comes last here, since it says how long the others are.
    for part in parts.into_iter().rev() {
        let section = match part {
            Document::Cover => cover::pages(&pack, &mut typesetter, &sections),
            Document::MoveList => list_pages::pages(&pack, &mut typesetter),
            Document::Plans => plans::of_moves(&pack, &floors, &mut typesetter),
            Document::DoorSigns => signs::pages(&pack, &floors, &mut typesetter),
            Document::Labels => labels::pages(&pack, &mut typesetter)?,
            Document::Notices => notices::pages(&pack, &floors, &mut typesetter),
            Document::SeatingChart => seating_chart::pages(&pack, &floors, &mut typesetter),
            Document::ItList => it_list::pages(&pack, &mut typesetter),
            Document::Pack | Document::Map | Document::Checklist => Vec::new(),
        };
        sections.insert(0, (part, section));
    }
    for (part, mut section) in sections {
        if let Some(first) = section.first_mut() {
            first.part = Some(part.label().to_owned());
        }
        pages.append(&mut section);
    }
    if let Some(changes) =
        pack.changes.as_ref().filter(|_| pages.is_empty() || request.document == Document::Pack)
    {
        pages.splice(..0, changes.pages(&pack, &mut typesetter));
        pages[0].part = Some("Changes".to_owned());
    }
    if pages.is_empty() {
        return Err(format!(
            "there is nothing to print as “{}”: no move that is still to do has one.",
            request.document.label()
        ));
    }
    stamp::stamp(&pack, &mut typesetter, &mut pages);
    warnings.extend(floors.underlays.warnings());
    warnings.extend(missing_characters(&typesetter));
    let title = format!("{} · {}", request.document.label(), pack.heading());
    Ok(Pages { title, pages, warnings })
}

/// Makes the file of a document. It issues a revision in `edit` as [`lay_out`] does.
pub fn make(
    edit: &mut Edit,
    schedule: Option<ScheduleId>,
    request: &PackRequest,
    format: FileKind,
    today: Date,
) -> Result<PrintedFile, String> {
    if matches!(format, FileKind::Csv | FileKind::Xlsx | FileKind::Html) {
        let projection = revision::issue(edit, schedule, today);
        let pack = PackContext::new(&projection, request, today)?;
        if format == FileKind::Html {
            return web::page(&pack);
        }
        let is_for_it = request.document == Document::ItList;
        let list = if is_for_it { it_list::table(&pack) } else { list_sheets::whole_list(&pack) };
        let bytes = match format {
            FileKind::Csv => sheet::write(&list, Flavour::Csv)?,
            _ if is_for_it => sheet::write(&list, Flavour::Xlsx)?,
            _ => list_sheets::workbook(&pack)?,
        };
        return Ok(PrintedFile {
            bytes,
            extent: counted(list.rows.len(), "row", "rows"),
            warnings: pack.warnings(),
        });
    }
    let Pages { title, pages, warnings } = lay_out(edit, schedule, request, today)?;
    let mut bytes = match format {
        FileKind::Svg => print::to_svg(&pages, &title)?,
        FileKind::Png => print::to_png(&pages)?,
        _ => print::to_pdf(&pages, &title)?,
    };
    if request.document.has(Document::Labels) {
        print::forbid_scaling(&mut bytes);
    }
    Ok(PrintedFile { bytes, extent: counted(pages.len(), "page", "pages"), warnings })
}

fn stamped_pdf(
    mut pages: Vec<Page>,
    title: &str,
    footer: &str,
    typesetter: &mut Typesetter,
) -> Result<PrintedFile, String> {
    stamp::footers(footer, typesetter, &mut pages);
    Ok(PrintedFile {
        bytes: print::to_pdf(&pages, title)?,
        extent: counted(pages.len(), "page", "pages"),
        warnings: missing_characters(typesetter).into_iter().collect(),
    })
}

fn missing_characters(typesetter: &Typesetter) -> Option<String> {
    let missing =
        listed(typesetter.missing().map(|character| format!("{character} (U+{:04X})", u32::from(character))));
    (!missing.is_empty())
        .then(|| format!("No font on this computer has {missing}, so the code is printed instead."))
}
