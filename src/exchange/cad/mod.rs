//! Reads a floor from a DXF or DWG drawing.

mod choices;
mod convert;
mod curves;
mod doors;
mod flatten;
mod report;
#[cfg(test)]
pub mod tests;
mod units;

use std::collections::BTreeMap;
use std::io::Cursor;
use std::ops::Range;

use acadrust::{DwgReader, DxfReader};
pub use choices::{CadChoices, StoreyChoice};
pub use convert::CadImport;
use glam::DVec2;
pub use units::Unit;

use super::ReadProgress;
use super::guard::refuse_on_panic;
use crate::geometry::Bounds;
use crate::model::Caption;

pub const LARGEST_FILE_MB: u64 = 500;

pub struct CadLayer {
    pub name: String,
    /// Whether the layer is switched off or frozen in the drawing.
    is_off: bool,
}

/// A line or curve of a drawing, as a run of points.
pub struct CadPath {
    pub layer: usize,
    /// A closed path ends where it began.
    pub points: Vec<DVec2>,
    /// The centre, if the path is about a quarter of a circle, as a door's swing is drawn.
    hinge: Option<DVec2>,
}

impl CadPath {
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of(self.points.iter().copied())
    }

    /// Returns the corners of a closed path, or `None` for an open one.
    fn ring(&self) -> Option<&[DVec2]> {
        self.points
            .split_last()
            .filter(|(last, ring)| ring.len() > 2 && ring[0] == **last)
            .map(|(_, ring)| ring)
    }
}

/// One line of text in a drawing.
struct CadText {
    layer: usize,
    caption: Caption,
    /// The middle of the line's paragraph, which decides the room for all the paragraph's lines.
    anchor: DVec2,
    /// Whether the text is part of a symbol that is placed many times, and so labels no one room.
    is_repeated: bool,
}

/// One placement of a block, with the range of [`Cad::paths`] that it unfolded to.
struct CadBlock {
    block: String,
    turn_deg: f64,
    paths: Range<usize>,
}

/// A drawing's model space with its blocks unfolded, in the drawing's own unit.
#[derive(Default)]
pub struct CadDrawing {
    /// The name of the file.
    pub name: String,
    unit: Option<Unit>,
    pub layers: Vec<CadLayer>,
    pub paths: Vec<CadPath>,
    texts: Vec<CadText>,
    /// The placed blocks. A block comes before those inside it.
    placed: Vec<CadBlock>,
    left_out: BTreeMap<&'static str, usize>,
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

pub fn read(bytes: Vec<u8>, name: &str, progress: &ReadProgress) -> Result<CadDrawing, String> {
    if bytes.len() as u64 > LARGEST_FILE_MB * 1_000_000 {
        return Err(format!("it is larger than the limit of {LARGEST_FILE_MB} MB for a drawing."));
    }
    let cad = refuse_on_panic("the drawing is damaged beyond reading.", || {
        progress.begin("Reading the drawing", 0.1)?;
        let document = if is_dwg(&bytes) {
            DwgReader::from_stream(Cursor::new(bytes)).read()
        } else {
            let bytes = if is_binary_dxf(&bytes) { bytes } else { plain_dxf(bytes)? };
            DxfReader::from_reader(Cursor::new(bytes)).and_then(DxfReader::read)
        };
        let document = document.map_err(|error| format!("the drawing is damaged ({error})."))?;
        progress.begin("Unfolding blocks", 0.7)?;
        flatten::flatten(&document, name)
    })?;
    if cad.paths.is_empty() { Err("its model space has no lines.".to_owned()) } else { Ok(cad) }
}

impl CadDrawing {
    /// Returns the bounds of the paths in `part`, leaving out any strays far from the rest.
    pub fn bounds(&self, part: Option<Bounds>) -> Option<Bounds> {
        Bounds::without_outliers(&self.paths_in(part).filter_map(CadPath::bounds).collect::<Vec<_>>())
    }

    /// Returns the paths that lie mostly within `part` of the sheet.
    fn paths_in(&self, part: Option<Bounds>) -> impl Iterator<Item = &CadPath> {
        self.paths.iter().filter(move |path| is_within(path.bounds(), part))
    }

    /// Returns the index of the layer of that name. The error lists the layers that there are.
    pub fn layer_named(&self, name: &str) -> Result<usize, String> {
        self.layers
            .iter()
            .position(|layer| crate::text::identity_key(&layer.name) == crate::text::identity_key(name))
            .ok_or_else(|| {
                let names =
                    crate::text::alternatives(self.layers.iter().map(|layer| format!("“{}”", layer.name)));
                format!("it has nothing on a layer “{name}”. Choose {names}.")
            })
    }

    /// Returns, for each layer, how many closed outlines and how many lines of text it has.
    pub fn layer_counts(&self) -> Vec<[usize; 2]> {
        let mut counts = vec![[0; 2]; self.layers.len()];
        for path in self.paths.iter().filter(|path| path.ring().is_some()) {
            counts[path.layer][0] += 1;
        }
        for text in self.texts.iter().filter(|text| !text.is_repeated) {
            counts[text.layer][1] += 1;
        }
        counts
    }

    /// Returns the range of [`Cad::paths`] for each placement of a block.
    pub fn paths_of_block(&self, block: &str) -> Vec<Range<usize>> {
        self.placed.iter().filter(|placed| placed.block == block).map(|placed| placed.paths.clone()).collect()
    }

    /// Returns the name of each block, with how often it is placed.
    pub fn blocks(&self) -> BTreeMap<&str, usize> {
        let mut counts = BTreeMap::new();
        for placed in &self.placed {
            *counts.entry(placed.block.as_str()).or_default() += 1;
        }
        counts
    }
}

/// Returns whether `bounds` lie mostly within `part`. Everything is within a `part` of `None`.
fn is_within(bounds: Option<Bounds>, part: Option<Bounds>) -> bool {
    part.is_none_or(|part| {
        let roomy = part.grown(part.size().max_element() * 0.25);
        bounds.is_some_and(|bounds| part.contains(bounds.centre()) && roomy.union(bounds) == roomy)
    })
}
