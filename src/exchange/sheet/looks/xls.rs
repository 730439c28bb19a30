//! The looks of an XLS workbook, from the records that [MS-XLS] describes.

use std::io::{Cursor, Read};

use rustc_hash::FxHashMap;

use super::{Format, Looks};

const END: usize = 0x0a;
const DATE_1904: usize = 0x22;
const SHEET: usize = 0x85;
const SEVERAL_SHORT_NUMBERS: usize = 0xbd;
const CELL_STYLE: usize = 0xe0;
const MERGED_CELLS: usize = 0xe5;
const NUMBER: usize = 0x203;
const ROW: usize = 0x208;
const SHORT_NUMBER: usize = 0x27e;
const FORMAT: usize = 0x41e;
const FORMULA: usize = 0x06;
const HIDDEN_FLAG: usize = 0x20;

fn word(data: &[u8], at: usize) -> Option<usize> {
    Some(u16::from_le_bytes(*data.get(at..)?.first_chunk()?).into())
}

/// Returns the kind and the data of each record, up to the end of the part that `stream` starts with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0).filter(|kind| *kind != END)?;
        let (data, rest) = stream.get(4..)?.split_at_checked(word(stream, 2)?)?;
        stream = rest;
        Some((kind, data))
    })
}

/// Reads `length` characters after a flag that says whether each has two bytes.
fn text(data: &[u8], length: usize) -> Option<String> {
    let (flag, letters) = data.split_first()?;
    let unit = |at: usize| {
        if flag & 1 == 1 {
            word(letters, at * 2).map(|unit| unit as u16)
        } else {
            letters.get(at).map(|byte| u16::from(*byte))
        }
    };
    String::from_utf16(&(0..length).map(unit).collect::<Option<Vec<_>>>()?).ok()
}

/// Reads the four bytes of an "RK" number: an integer or the top of a float, which may be a hundred times too large.
fn short_number(data: &[u8]) -> Option<f64> {
    let bits = u32::from_le_bytes(*data.first_chunk()?);
    let number = if bits & 2 == 2 {
        f64::from(bits.cast_signed() >> 2)
    } else {
        f64::from_bits(u64::from(bits & !3) << 32)
    };
    Some(if bits & 1 == 1 { number / 100.0 } else { number })
}

pub fn read(bytes: &[u8]) -> Option<FxHashMap<String, Looks>> {
    let mut stream = Vec::new();
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    file.open_stream("/Workbook").ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let all = |wanted: usize| records(&stream).filter(move |(kind, _)| *kind == wanted).map(|(_, data)| data);
    let codes: FxHashMap<_, _> = all(FORMAT)
        .filter_map(|data| Some((word(data, 0)?, text(data.get(4..)?, word(data, 2)?)?)))
        .collect();
    let format = |data: &[u8]| {
        let id = word(data, 2)?;
        Format::parse(codes.get(&id).map(String::as_str).or(ssfmt::format_code_from_id(id as u32))?)
    };
    let formats: Vec<_> = all(CELL_STYLE).map(format).collect();
    let counts_from_1904 = all(DATE_1904).any(|data| word(data, 0) == Some(1));
    let show = |style: usize, number: f64| formats.get(style)?.as_ref()?.show(number, counts_from_1904);
    let tab = |data: &[u8]| {
        let start = u32::from_le_bytes(*data.first_chunk()?) as usize;
        let mut looks = Looks::default();
        for (kind, data) in records(stream.get(start..)?) {
            add(&mut looks, kind, data, show);
        }
        Some((text(data.get(7..)?, usize::from(*data.get(6)?))?, looks))
    };
    Some(all(SHEET).filter_map(tab).collect())
}

fn add(
    looks: &mut Looks,
    kind: usize,
    data: &[u8],
    show: impl Fn(usize, f64) -> Option<String>,
) -> Option<()> {
    let (row, column) = (word(data, 0)?, word(data, 2)?);
    match kind {
        ROW if word(data, 12)? & HIDDEN_FLAG != 0 => looks.hidden_rows.push(row..=row),
        MERGED_CELLS => {
            let range = |range: &[u8]| Some(((word(range, 0)?, word(range, 4)?), word(range, 2)?));
            looks.merged.extend(data.get(2..)?.chunks(8).filter_map(range));
        }
        NUMBER | FORMULA => {
            let number = f64::from_le_bytes(*data.get(6..)?.first_chunk()?);
            looks.shown.insert((row, column), show(word(data, 4)?, number)?);
        }
        SHORT_NUMBER | SEVERAL_SHORT_NUMBERS => {
            let cell = |(cell, column): (&[u8], usize)| {
                Some(((row, column), show(word(cell, 0)?, short_number(cell.get(2..)?)?)?))
            };
            looks.shown.extend(data.get(4..)?.chunks(6).zip(column..).filter_map(cell));
        }
        _ => {}
    }
    Some(())
}
