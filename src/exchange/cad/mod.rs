//! Reads the lines and words of a DXF or DWG drawing.

mod blocks;
mod curves;
mod flatten;
mod references;
#[cfg(test)]
mod room_tests;
#[cfg(test)]
pub mod tests;
mod text;
mod units;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;
use std::path::Path;

use acadrust::{CadDocument, DwgReader, DxfReader};
pub use units::Unit;

use self::references::References;
use super::ReadProgress;
use super::guard::refuse_on_panic;
use crate::recognition::Linework;

pub const LARGEST_FILE_MB: u64 = 500;
const UNREADABLE: &str = "the drawing is damaged beyond reading.";

/// A drawing's model space with its blocks unfolded, in the drawing's own unit.
#[derive(Default)]
pub struct CadDrawing {
    pub linework: Linework,
    /// The unit that the drawing states.
    pub unit: Option<Unit>,
    pub left_out: BTreeMap<&'static str, usize>,
    /// A clause for each drawing that this one refers to and that could not be read.
    pub missing_references: BTreeSet<String>,
}

fn is_dwg(bytes: &[u8]) -> bool {
    matches!(bytes, [b'A', b'C', b'1', b'0', a, b, 0, ..] if a.is_ascii_digit() && b.is_ascii_digit())
}

fn is_binary_dxf(bytes: &[u8]) -> bool {
    bytes.starts_with(b"AutoCAD Binary DXF")
}

pub fn looks_like_cad(bytes: &[u8]) -> bool {
    let (start, ..) = encoding_rs::UTF_8.decode(&bytes[..bytes.len().min(4096)]);
    let lines: Vec<_> =
        start.trim_start().split(['\r', '\n']).filter(|line| !line.is_empty()).map(str::trim).collect();
    is_dwg(bytes)
        || is_binary_dxf(bytes)
        || lines.chunks(2).find(|pair| pair[0] != "999") == Some(&["0", "SECTION"])
}

/// Returns the text of a DXF as the library expects it: with no byte-order mark, plain line ends and nothing around it.
fn plain_dxf(bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    let mut bytes = match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0.into_owned().into_bytes(),
        None => bytes,
    };
    if !bytes.contains(&b'\n') {
        for byte in bytes.iter_mut().filter(|byte| **byte == b'\r') {
            *byte = b'\n';
        }
    }
    let text = bytes.strip_suffix(b"\x1a").unwrap_or(&bytes).trim_ascii();
    if !text[text.len().saturating_sub(200)..].windows(3).any(|word| word == b"EOF") {
        return Err("the drawing ends too early; it may have been cut off.".to_owned());
    }
    // Blanks at the end of a line count only within a long text, which comes in pieces under code 3.
    let mut plain = Vec::with_capacity(text.len() + 1);
    let mut is_unicode = false;
    let mut code = None::<&[u8]>;
    for line in text.split(|byte| *byte == b'\n') {
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        plain.extend(if code == Some(b"3") { line } else { line.trim_ascii_end() });
        plain.push(b'\n');
        is_unicode |= code == Some(b"1") && (&b"AC1021"[..]..&b"AC11"[..]).contains(&line.trim_ascii());
        code = code.is_none().then(|| line.trim_ascii());
    }
    // From AutoCAD 2007 on a drawing is UTF-8, but an editor may have saved it in a code page.
    Ok(if is_unicode && std::str::from_utf8(&plain).is_err() {
        super::sheet::decode(&plain).0.into_bytes()
    } else {
        plain
    })
}

fn document(bytes: Vec<u8>) -> Result<CadDocument, String> {
    refuse_on_panic(UNREADABLE, || {
        let document = if is_dwg(&bytes) {
            DwgReader::from_stream(Cursor::new(bytes)).read()
        } else {
            let bytes = if is_binary_dxf(&bytes) { bytes } else { plain_dxf(bytes)? };
            DxfReader::from_reader(Cursor::new(bytes)).and_then(DxfReader::read)
        };
        document.map_err(|error| format!("the drawing is damaged ({error})."))
    })
}

/// Reads a drawing. Drawings that it refers to are looked for beside `path`.
pub fn read(bytes: Vec<u8>, path: Option<&Path>, progress: &ReadProgress) -> Result<CadDrawing, String> {
    if bytes.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
        return Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB for a drawing."));
    }
    progress.begin("Reading the drawing", 0.1)?;
    let document = document(bytes)?;
    let references = References::of(&document, path, progress)?;
    progress.begin("Unfolding blocks", 0.7)?;
    let cad = refuse_on_panic(UNREADABLE, || flatten::flatten(&document, &references))?;
    match cad.missing_references.first() {
        _ if !cad.linework.paths.is_empty() => Ok(cad),
        Some(reference) => Err(format!("it has no lines of its own, and {reference}")),
        None => Err("its model space has no lines.".to_owned()),
    }
}
