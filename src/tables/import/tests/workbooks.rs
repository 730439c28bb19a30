//! Typed cells, in each kind of workbook.

use std::io::{Cursor, Write};

use super::*;
use crate::exchange::sheet::Flavour;
use crate::tables::{MOVES, TableData, Value};

const WANTED: [&str; 1] = ["Bob|2.02|2027-03-04|3"];
const KEYS: &str = "name to_space date crates";

pub(super) fn zipped(entries: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn xlsx() -> Vec<u8> {
    let headers = ["Name", "New room", "Date", "Boxes"].map(str::to_owned).to_vec();
    let row = vec!["Bob".into(), Value::Number(2.02), crate::fixtures::march(4).into(), Value::Number(3.0)];
    sheet::write(&TableData { title: "Matrix".to_owned(), headers, rows: vec![row] }, Flavour::Xlsx).unwrap()
}

fn ods() -> Vec<u8> {
    let text = |text| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let number = |number| format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#);
    let date = r#"<table:table-cell office:value-type="date" office:date-value="2027-03-04"/>"#.to_owned();
    let rows =
        [["Name", "New room", "Date", "Boxes"].map(text), [text("Bob"), number(2.02), date, number(3.0)]];
    let rows = rows.map(|cells| format!("<table:table-row>{}</table:table-row>", cells.concat())).concat();
    let table = format!(r#"<table:table table:name="Matrix">{rows}</table:table>"#);
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<office:document-content>{table}</office:document-content>")),
    ])
}

#[test]
fn number_and_date_cells_are_read_from_xlsx_xls_and_ods() {
    for bytes in [xlsx(), include_bytes!("matrix.xls").to_vec(), ods()] {
        let mut edit = office();
        take(&mut edit, bytes);
        assert_eq!(cells(&mut edit, &MOVES, KEYS), WANTED);
    }
}

#[test]
fn a_workbook_that_was_cut_off_is_refused() {
    for whole in [xlsx(), include_bytes!("matrix.xls").to_vec(), ods()] {
        let cause = sheet::read(&whole[..whole.len() / 3]).unwrap_err();
        assert!(cause.contains("damaged"), "{cause}");
    }
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut bytes = zipped(&[("xl/workbook.xml", "small")]);
    let directory = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[directory + 24..directory + 28].copy_from_slice(&1_500_000_000_u32.to_le_bytes());
    let cause = sheet::read(&bytes).unwrap_err();
    assert!(cause.contains("1000 MB"), "{cause}");
}

#[test]
fn a_rate_that_may_be_a_percent_cell_is_pointed_out() {
    let notes = |rate: f64| {
        let headers = ["asset_id", "discount_percent"].map(str::to_owned).to_vec();
        let page = TableData {
            title: "Assets".to_owned(),
            headers,
            rows: vec![vec!["A-1".into(), Value::Number(rate)]],
        };
        format!("{:?}", take(&mut empty(), sheet::write(&page, Flavour::Xlsx).unwrap()).notes)
    };
    assert!(notes(0.05).contains("For 5%, write 5"));
    assert!(!notes(5.0).contains("discount"));
}
