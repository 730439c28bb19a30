//! How a workbook shows its cells: what its reader, which gives only the stored values, leaves out.

mod ods;
mod xls;
mod xlsx;

use std::ops::RangeInclusive;

use quick_xml::events::BytesStart;
use rustc_hash::FxHashMap;

/// A row and a column, each counted from 0.
pub type Position = (usize, usize);

#[derive(Default)]
pub struct Looks {
    pub hidden_rows: Vec<RangeInclusive<usize>>,
    /// The cells that are struck through. Only XLSX has them here.
    pub struck: rustc_hash::FxHashSet<Position>,
    /// The first cell of each merged range, and the last row that it covers.
    pub merged: Vec<(Position, usize)>,
    /// The formulas that were saved without their results.
    pub uncalculated: Vec<Position>,
    /// The text that is shown for numbers and dates. XLSX has none here, since its reader knows the formats.
    pub shown: FxHashMap<Position, String>,
}

/// Returns the looks of each worksheet by its name. Damage is left for the reader of the values to report.
pub fn of(bytes: &[u8]) -> FxHashMap<String, Looks> {
    xlsx::read(bytes).or_else(|| ods::read(bytes)).or_else(|| xls::read(bytes)).unwrap_or_default()
}

/// A number format, such as `00000` or `m-d`.
pub struct Format(ssfmt::NumberFormat);

impl Format {
    /// Returns `None` for a format that changes nothing, or cannot be understood.
    pub fn parse(code: &str) -> Option<Self> {
        const LONGEST: usize = 255;
        let is_plain = code.is_empty() || code == "@" || code.eq_ignore_ascii_case("general");
        (!is_plain && code.len() <= LONGEST).then(|| ssfmt::NumberFormat::parse(code).ok().map(Self))?
    }

    pub fn show(&self, number: f64, counts_from_1904: bool) -> Option<String> {
        let date_system = if counts_from_1904 { ssfmt::DateSystem::Date1904 } else { Default::default() };
        let options = ssfmt::FormatOptions { date_system, ..Default::default() };
        // No spreadsheet holds more than 15 digits.
        (number.abs() < 1e15).then(|| self.0.try_format(number, &options).ok())?
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    let found =
        attributes.with_checks(false).flatten().find(|found| found.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn part(bytes: &[u8], name: &str) -> Option<String> {
    let mut archive = crate::exchange::archive::Archive::open(bytes).ok()?;
    let index = archive.names().iter().position(|other| other.eq_ignore_ascii_case(name))?;
    String::from_utf8(archive.unpack(index, super::LARGEST_UNPACKED_MB).ok()?).ok()
}
