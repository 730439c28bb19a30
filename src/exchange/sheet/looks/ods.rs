//! The looks of an ODS workbook, which stores the shown text beside each value.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::super::{MOST_COLUMNS, MOST_ROWS};
use super::{Looks, attribute, part};

/// A cell that is repeated over more places than this is a filling, and its format says nothing.
const MOST_REPEATS: usize = 10_000;

fn count(element: &BytesStart<'_>, name: &str) -> usize {
    attribute(element, name).and_then(|count| count.parse().ok()).unwrap_or(1).clamp(1, MOST_ROWS * 2)
}

pub fn read(bytes: &[u8]) -> Option<FxHashMap<String, Looks>> {
    let xml = part(bytes, "content.xml")?;
    let mut reader = Reader::from_str(&xml);
    let mut tabs: Vec<(String, Looks)> = Vec::new();
    let (mut rows, mut columns) = (0..0, 0..0);
    // The text so far of the cell that is open, if that holds a number or a date.
    let mut shown: Option<String> = None;
    let mut is_in_comment = false;
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        let is_empty = matches!(event, Event::Empty(_));
        match (event, tabs.last_mut()) {
            (Event::Start(element), _) if element.local_name().as_ref() == "table" => {
                tabs.push((attribute(&element, "name").unwrap_or_default(), Looks::default()));
                rows = 0..0;
            }
            (Event::Start(element) | Event::Empty(element), Some((_, looks))) => match element
                .local_name()
                .as_ref()
            {
                "table-row" => {
                    (rows, columns) = (rows.end..rows.end + count(&element, "number-rows-repeated"), 0..0);
                    if attribute(&element, "visibility").is_some_and(|visibility| visibility != "visible") {
                        looks.hidden_rows.push(rows.start..=rows.end - 1);
                    }
                }
                "table-cell" | "covered-table-cell" => {
                    columns = columns.end..columns.end + count(&element, "number-columns-repeated");
                    let (first, spanned) =
                        ((rows.start, columns.start), count(&element, "number-rows-spanned"));
                    if spanned > 1 {
                        let across = columns.clone().take(MOST_COLUMNS);
                        looks
                            .merged
                            .extend(across.map(|column| ((rows.start, column), rows.start + spanned - 1)));
                    }
                    let kind = attribute(&element, "value-type");
                    if kind.is_none() && is_empty && attribute(&element, "formula").is_some() {
                        looks.uncalculated.push(first);
                    }
                    shown = kind.filter(|kind| kind != "string" && !is_empty).map(|_| String::new());
                }
                "annotation" => is_in_comment = !is_empty,
                _ => {}
            },
            (Event::Text(text), _) if !is_in_comment => {
                shown.iter_mut().for_each(|shown| shown.push_str(&text.xml10_content()))
            }
            (Event::End(element), Some((_, looks))) => match element.local_name().as_ref() {
                "annotation" => is_in_comment = false,
                "table-cell" => {
                    let is_few =
                        rows.len() * columns.len() <= MOST_REPEATS && looks.shown.len() < MOST_ROWS * 10;
                    if let Some(text) = shown.take().filter(|_| is_few) {
                        let places =
                            rows.clone().flat_map(|row| columns.clone().map(move |column| (row, column)));
                        looks.shown.extend(places.map(|place| (place, text.clone())));
                    }
                }
                _ => {}
            },
            _ => {}
        }
    }
    Some(tabs.into_iter().collect())
}
