//! The sound files that are damaged. They are small, since each is read many times in an unoptimised build.

use std::collections::{BTreeSet, HashMap};
use std::io::Cursor;

use image::{ImageFormat, RgbImage};

use crate::exchange::{cad, ifc};
use crate::model::Project;
use crate::store;

/// A released project, which has records of every kind, one to a line.
const FROZEN: &str = include_str!("../../../tests/released/format-1.ron");

pub fn project(text: &str) -> Project {
    store::from_bytes(text.as_bytes()).unwrap()
}

/// Cuts [`FROZEN`] into small project files that together have all its records. Each has a run of records, the first
/// storey, and whatever those link to.
pub fn excerpts() -> Vec<String> {
    let lines: Vec<_> = FROZEN.lines().collect();
    let record_id = |index: usize| lines[index].trim_start().strip_prefix("(id: \"")?.split('"').next();
    let records: Vec<_> = (0..lines.len()).filter(|index| record_id(*index).is_some()).collect();
    let line_of: HashMap<_, _> = records.iter().map(|index| (record_id(*index).unwrap(), *index)).collect();
    let first_storey = lines.iter().position(|line| line.trim() == "storeys: [").unwrap() + 1;
    let excerpt = |run: &[usize]| {
        let mut kept = BTreeSet::new();
        let mut pending = [run, &[first_storey]].concat();
        while let Some(index) = pending.pop() {
            if kept.insert(index) {
                pending.extend(lines[index].split('"').filter_map(|text| line_of.get(text)));
            }
        }
        let wanted = (0..lines.len()).filter(|index| kept.contains(index) || record_id(*index).is_none());
        wanted.map(|index| lines[index]).collect::<Vec<_>>().join("\n")
    };
    records.chunks(16).map(excerpt).collect()
}

/// Returns a model with the shapes that only other programs write: an opening that a door fills, and a bare footprint.
pub fn model() -> String {
    let mut draft = ifc::tests::Draft::metres();
    draft.room("1", "Office", [0.0; 3], [4.0, 5.0, 2.8]).room("2", "Store", [4.0, 0.0, 0.0], [2.0, 5.0, 0.0]);
    draft.element("IFCFURNITURE", "Desk", [1.0, 1.0, 0.0], [1.6, 0.8, 0.74], ",$");
    draft.wall_with_door();
    draft.text()
}

/// Returns a drawing with rooms, labels, a wall, a door, a block, a curved outline and a spline.
pub fn drawing() -> String {
    let bulged = "90\n3\n70\n1\n10\n0\n20\n6\n10\n4\n20\n6\n42\n0.5\n10\n4\n20\n9\n";
    let knots = "71\n2\n72\n6\n73\n3\n40\n0\n40\n0\n40\n0\n40\n1\n40\n1\n40\n1\n";
    cad::tests::Draft::new(6, 1.0)
        .outline("0", [0.0, 0.0, 1.6, 0.8])
        .into_block("Desk")
        .room([0.0, 0.0, 4.0, 5.0], "101\\PBüro")
        .room([4.2, 0.0, 10.2, 5.0], "102\\PMeeting\\P30 m²")
        .add("LWPOLYLINE", "A-AREA", bulged, &[])
        .insert("Desk", 2.0, 1.0, 90.0)
        .line("Walls", [0.0, 0.0, 9.0, 0.0])
        .add("ARC", "A-DOOR", "50\n0\n51\n90\n", &[(10, 1.0), (20, 0.0), (40, 0.9)])
        .add("SPLINE", "Walls", knots, &[(10, 0.0), (20, 0.0), (10, 1.0), (20, 2.0), (10, 3.0), (20, 0.0)])
        .dxf()
}

pub fn picture(format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    RgbImage::from_fn(16, 12, |x, y| [x as u8 * 16, y as u8 * 20, 128].into())
        .write_to(&mut file, format)
        .unwrap();
    file.into_inner()
}

/// Returns a PDF of one page with a filled rectangle and a curve. It is plain text, so that damage reaches its numbers.
pub fn pdf() -> String {
    let content = "0.5 g 10 10 80 50 re f 2 w 1 0 0 1 5 5 cm 0 0 m 40 90 120 90 150 20 c S";
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>",
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 100] /Rotate 0 /Contents 4 0 R >>",
        &format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
    ];
    crate::exchange::plan::plot::pdf_of_objects(&objects.map(str::to_owned))
}
