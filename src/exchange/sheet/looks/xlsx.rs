//! Hidden rows, merged and struck cells, and formulas without results in an XLSX workbook.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::{Looks, Position, attribute, part};

pub fn read(bytes: &[u8]) -> Option<FxHashMap<String, Looks>> {
    let tabs = pairs(&part(bytes, "xl/workbook.xml")?, "sheet", ["name", "id"]);
    let links = pairs(&part(bytes, "xl/_rels/workbook.xml.rels")?, "Relationship", ["Id", "Target"]);
    let struck = part(bytes, "xl/styles.xml").map(|xml| struck_styles(&xml)).unwrap_or_default();
    let looks = |(name, link): (String, String)| {
        let (_, target) = links.iter().find(|(id, _)| *id == link)?;
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        Some((name, of_worksheet(&part(bytes, &path)?, &struck)))
    };
    Some(tabs.into_iter().filter_map(looks).collect())
}

/// Returns two attributes of each element that is called `name`.
fn pairs(xml: &str, name: &str, [first, second]: [&str; 2]) -> Vec<(String, String)> {
    let mut reader = Reader::from_str(xml);
    let mut pairs = Vec::new();
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        if let Event::Start(element) | Event::Empty(element) = event
            && element.local_name().as_ref() == name
        {
            pairs.extend(attribute(&element, first).zip(attribute(&element, second)));
        }
    }
    pairs
}

/// Reads a reference such as `B3`.
fn position(reference: &str) -> Option<Position> {
    let (letters, digits) = reference.split_at_checked(reference.find(|c: char| c.is_ascii_digit())?)?;
    let column = letters.bytes().take(3).try_fold(0, |column, letter| {
        Some(column * 26 + usize::from(letter.to_ascii_uppercase().checked_sub(b'A')?) + 1)
    })?;
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

/// Returns the indices, as cells give them, of the styles whose font is struck through.
fn struck_styles(xml: &str) -> Vec<String> {
    let mut reader = Reader::from_str(xml);
    let (mut fonts, mut styles): (Vec<bool>, Vec<bool>) = (Vec::new(), Vec::new());
    let mut section = String::new();
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        let (Event::Start(element) | Event::Empty(element)) = event else { continue };
        match (element.local_name().as_ref(), section.as_str(), fonts.last_mut()) {
            (name @ ("fonts" | "cellStyleXfs" | "cellXfs" | "dxfs"), ..) => name.clone_into(&mut section),
            ("font", "fonts", _) => fonts.push(false),
            ("strike", "fonts", Some(font)) => {
                *font = !matches!(attribute(&element, "val").as_deref(), Some("0" | "false"))
            }
            ("xf", "cellXfs", _) => {
                let font = attribute(&element, "fontId").and_then(|id| fonts.get(id.parse::<usize>().ok()?));
                styles.push(font == Some(&true));
            }
            _ => {}
        }
    }
    styles
        .iter()
        .enumerate()
        .filter(|(_, is_struck)| **is_struck)
        .map(|(index, _)| index.to_string())
        .collect()
}

fn of_worksheet(xml: &str, struck_styles: &[String]) -> Looks {
    let mut reader = Reader::from_str(xml);
    let mut looks = Looks::default();
    let mut row = 0_usize;
    let mut cell: Option<BytesStart<'_>> = None;
    let (mut has_formula, mut has_value, mut is_in_value) = (false, false, false);
    while let Some(event) = reader.read_event().ok().filter(|event| *event != Event::Eof) {
        match event {
            Event::Start(element) | Event::Empty(element) => {
                is_in_value = false;
                match element.local_name().as_ref() {
                    "row" => {
                        row = attribute(&element, "r")
                            .and_then(|r| r.parse().ok())
                            .unwrap_or(row.saturating_add(1));
                        if matches!(attribute(&element, "hidden").as_deref(), Some("1" | "true")) {
                            looks.hidden_rows.extend(row.checked_sub(1).map(|row| row..=row));
                        }
                    }
                    "c" => {
                        if !struck_styles.is_empty()
                            && attribute(&element, "s").is_some_and(|style| struck_styles.contains(&style))
                        {
                            looks.struck.extend(attribute(&element, "r").as_deref().and_then(position));
                        }
                        (cell, has_formula, has_value) = (Some(element.clone()), false, false);
                    }
                    "f" => has_formula = true,
                    "v" | "t" => is_in_value = true,
                    "mergeCell" => {
                        let range = attribute(&element, "ref").unwrap_or_default();
                        let ends = range
                            .split_once(':')
                            .and_then(|(first, last)| position(first).zip(position(last)));
                        looks.merged.extend(ends.map(|(first, (last_row, _))| (first, last_row)));
                    }
                    _ => {}
                }
            }
            Event::Text(_) | Event::GeneralRef(_) => has_value |= is_in_value,
            Event::End(element) => {
                is_in_value = false;
                // A result that is empty text is marked as text, and so has been calculated.
                if let Some(cell) = cell.take_if(|_| element.local_name().as_ref() == "c")
                    && has_formula
                    && !has_value
                    && attribute(&cell, "t").as_deref() != Some("str")
                {
                    looks.uncalculated.extend(attribute(&cell, "r").as_deref().and_then(position));
                }
            }
            _ => {}
        }
    }
    looks
}
