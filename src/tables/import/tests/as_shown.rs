//! Workbooks are read as they are shown.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::untidy::{firm, moves};
use super::workbooks::zipped;
use super::*;
use crate::tables::import::chosen_tabs;
use crate::tables::{PEOPLE, SPACES};

#[test]
fn number_formats_give_ids_and_room_numbers_but_leave_figures_alone() {
    let mut book = Workbook::new();
    let tab = book.add_worksheet();
    tab.write_row(0, 0, ["Floor", "Room", "Area"]).unwrap();
    let format = |code: &str| Format::new().set_num_format(code);
    tab.merge_range(1, 0, 3, 0, "Level 1", &Format::new()).unwrap();
    tab.write_with_format(1, 1, 1.1, &format("0.00")).unwrap();
    tab.write_with_format(1, 2, 12.25, &format("0")).unwrap();
    tab.write_with_format(2, 1, 7, &format("000")).unwrap();
    tab.write_with_format(3, 1, ExcelDateTime::from_ymd(2026, 1, 12).unwrap(), &format("m-d")).unwrap();
    let mut edit = empty();
    take(&mut edit, book.save_to_buffer().unwrap());
    assert_eq!(
        cells(&mut edit, &SPACES, "storey space area_m2"),
        ["Level 1|1-12|", "Level 1|1.10|12.25", "Level 1|007|"]
    );
}

#[test]
fn merged_cells_fill_their_rows_and_hidden_rows_are_announced() {
    let mut book = Workbook::new();
    let tab = book.add_worksheet();
    tab.write_column(0, 0, ["Name", "Uma Reed", "Vik Shah"]).unwrap().write(0, 1, "To").unwrap();
    tab.merge_range(1, 1, 2, 1, "21", &Format::new()).unwrap().set_row_hidden(2).unwrap();
    let cell = |text: &str| {
        format!(r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#)
    };
    let merged = r#"<table:table-cell table:number-rows-spanned="2" office:value-type="float" office:value="2.1"><text:p>21</text:p></table:table-cell>"#;
    let content = format!(
        r#"<office:document-content><table:table table:name="T"><table:table-row>{}{}</table:table-row><table:table-row>{}{merged}</table:table-row><table:table-row table:visibility="filter">{}<table:covered-table-cell/></table:table-row></table:table></office:document-content>"#,
        cell("Name"),
        cell("To"),
        cell("Uma Reed"),
        cell("Vik Shah")
    );
    let ods = zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ]);
    for bytes in [book.save_to_buffer().unwrap(), ods, include_bytes!("shown.xls").to_vec()] {
        let mut edit = firm();
        assert!(
            take(&mut edit, &bytes).warnings()[0]
                .contains("hidden in the workbook, and read all the same: row 3")
        );
        assert_eq!(moves(&mut edit), ["Uma Reed|11|21|planned", "Vik Shah|11|21|planned"]);
        let mut edit = firm();
        read_with(&mut edit, &bytes, &ImportOptions { skips_hidden_rows: true, ..ImportOptions::default() });
        assert_eq!(moves(&mut edit).len(), 1);
    }
}

#[test]
fn a_formula_without_its_result_is_a_warning_and_changes_nothing() {
    let text = |at: &str, text: &str| format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let rows = format!(
        r#"<row r="1">{}{}</row><row r="2">{}<c r="B2"><f>C2</f><v/></c></row>"#,
        text("A1", "name"),
        text("B1", "space"),
        text("A2", "Uma Reed")
    );
    let link = |id: &str, kind: &str, target: &str| {
        format!(
            r#"<Relationships><Relationship Id="{id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = zipped(&[
        ("_rels/.rels", &link("w", "officeDocument", "xl/workbook.xml")),
        (
            "xl/workbook.xml",
            r#"<workbook><sheets><sheet name="T" sheetId="1" r:id="a"/></sheets></workbook>"#,
        ),
        ("xl/_rels/workbook.xml.rels", &link("a", "worksheet", "worksheets/t.xml")),
        ("xl/worksheets/t.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ]);
    let mut edit = firm();
    assert!(take(&mut edit, book).warnings()[0].contains("“space” was saved without its result"));
    assert_eq!(cells(&mut edit, &PEOPLE, "space"), ["11", "11"]);
}

#[test]
fn tabs_with_the_same_headers_are_one_list_unless_they_repeat_each_other() {
    let mut book = Workbook::new();
    for (name, rows) in [
        ("Ops", [["Staff no", "Room"], ["S1", "12"]]),
        ("Law", [["Room", "Staff no"], ["21", "S2"]]),
        ("Old", [["Staff no", "Room"], ["S1", "22"]]),
    ] {
        book.add_worksheet().set_name(name).unwrap().write_row_matrix(0, 0, rows).unwrap();
    }
    let sheets = sheet::read(&book.save_to_buffer().unwrap()).unwrap();
    for (alone, expected) in [(false, ["12|on-site", "21|on-site"]), (true, ["12|on-site", "11|on-site"])] {
        let mut edit = firm();
        let layout = SheetLayout::detect(&sheets[0], edit.project()).unwrap();
        let options = ImportOptions { marks_leavers: true, ..ImportOptions::default() };
        let report = import(&mut edit, &chosen_tabs(&sheets, 0, &layout, alone), &layout, &options).unwrap();
        assert_eq!(cells(&mut edit, &PEOPLE, "space presence"), expected);
        assert_eq!(report.row_name(report.rows.last().unwrap().row), if alone { "2" } else { "2 of “Law”" });
    }
}
