//! Web pages that are one file each, and ask the network for nothing.

mod checklist;
mod map;
mod ticks;

pub use self::map::MapFields;
pub use self::ticks::{is_checklist, tick_off};
use super::context::PackContext;
use super::{Document, PrintedFile};

const FRAME: &str = include_str!("frame.html");

fn hex([red, green, blue]: crate::print::Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Returns the map or the checklist. Users' text is only in the data, which the page shows as text.
pub(super) fn page(pack: &PackContext<'_>) -> Result<PrintedFile, String> {
    let ((data, extent), body) = match pack.request.document {
        Document::Map => (map::data(pack)?, include_str!("map.html")),
        _ => (checklist::data(pack), include_str!("checklist.html")),
    };
    // With no angle bracket in the data, nothing there can end its element.
    let data = data.to_string().replace('<', "\\u003c").replace('>', "\\u003e");
    let html = format!("{FRAME}<script id=\"data\" type=\"application/json\">{data}</script>\n{body}");
    Ok(PrintedFile { bytes: html.into_bytes(), extent, warnings: pack.warnings() })
}
