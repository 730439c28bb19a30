//! What is exported comes back unchanged.

use super::*;
use crate::exchange::sheet::Flavour;
use crate::fixtures::march;
use crate::tables::{MOVES, PEOPLE, SPACES, Value};

fn exported(edit: &mut Edit, table: &Table, flavour: Flavour) -> Vec<u8> {
    sheet::write(&table.page(edit.projection(None).present(), march(1)), flavour).unwrap()
}

fn busy_office() -> Edit {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office.plan("Bob", "tray", 5);
    office.plan("Dee", "1.02-B", 12);
    office.plan("Cabinet", "out", 12);
    office.put_down("Desk 1.02-A", "2.02", (7.0, 3.0));
    office.edit
}

/// Returns an office with waves, a swing move that is half done, a cancelled move and linked side tasks.
fn office_on_move_day() -> Edit {
    let mut office = Office::new();
    for (name, to) in [("Ann", "1.01-B"), ("Bob", "1.01-A"), ("Cabinet", "out")] {
        office.plan(name, to, 5);
    }
    let cancelled = office.plan("Cat", "2.01-A", 5);
    office.edit.cancel(&[cancelled.id], &[]);
    let summary = office.side_task("Afterwards", None, 1);
    let cleaning = office.side_task("Clean; then lock", None, 2);
    office.edit.nest_task(cleaning, Some(summary)).unwrap();
    office.edit.link_tasks(cancelled.task, summary).unwrap();
    let settings = crate::model::Sequencing {
        start: march(1),
        per_wave: 1,
        move_days: Default::default(),
        most_crates: None,
    };
    office.edit.sequence(office.schedule, &settings).unwrap();
    office.edit.complete_through(office.schedule, Some(march(1)), march(1));
    office.edit
}

#[test]
fn every_table_imports_back_without_a_change() {
    for mut edit in [busy_office(), office_on_move_day(), Edit::new(crate::sample::sample(march(1)).unwrap())]
    {
        let before = edit.project().clone();
        for (table, flavour) in
            Table::importable().flat_map(|table| [(table, Flavour::Csv), (table, Flavour::Xlsx)])
        {
            let bytes = exported(&mut edit, table, flavour);
            let report = take(&mut edit, bytes);
            assert_eq!(report.table.name, table.name);
            assert_eq!(report.counts()[..2], [0, 0], "{}", table.name);
            assert!(*edit.project() == before, "{} as {flavour:?}", table.name);
        }
    }
}

#[test]
fn a_table_that_is_only_exported_is_refused_and_not_taken_for_another() {
    let mut edit = Edit::new(crate::sample::sample(march(1)).unwrap());
    let tables = crate::tables::TABLES.iter().filter(|table| table.reader.is_none());
    for (table, flavour) in tables.flat_map(|table| [(table, Flavour::Csv), (table, Flavour::Xlsx)]) {
        let sheets = sheet::read(&exported(&mut edit, table, flavour)).unwrap();
        let layout = SheetLayout::detect(&sheets[0], edit.project()).unwrap();
        assert_eq!(layout.table.name, table.name);
        assert!(import(&mut edit, &sheets[0], &layout, &ImportOptions::default()).is_err());
    }
}

#[test]
fn every_template_is_recognised_as_its_table() {
    for table in Table::importable() {
        let report = take(&mut office(), sheet::write(&table.template(), Flavour::Xlsx).unwrap());
        assert_eq!((report.table.name, report.counts()), (table.name, [0; 4]));
    }
}

#[test]
fn people_and_moves_follow_renumbered_rooms() {
    let mut edit = busy_office();
    let sheet = String::from_utf8(exported(&mut edit, &SPACES, Flavour::Csv)).unwrap();
    take(&mut edit, sheet.replace("1.01", "A17").replace("2.01", "B23"));
    assert_eq!(cells(&mut edit, &PEOPLE, "name space")[0], "Ann|A17-A");
    assert_eq!(cells(&mut edit, &MOVES, "name from_space to_space")[0], "Ann|A17-A|B23-A");
}

#[test]
fn an_outline_comes_after_the_released_columns_and_is_ignored_on_import() {
    let mut edit = office();
    let before = edit.project().clone();
    let sheet = String::from_utf8(exported(&mut edit, &SPACES, Flavour::BareCsv)).unwrap();
    assert!(sheet.lines().next().unwrap().contains(",global_id,outline,"));
    assert!(sheet.contains(r#","POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))""#), "{sheet}");
    take(&mut edit, sheet.replace("5 5", "7 7"));
    assert!(*edit.project() == before);
}

#[test]
fn an_outline_too_long_for_a_cell_does_not_stop_a_workbook() {
    let mut office = Office::new();
    let circle = (0..3_000).map(|step| glam::DVec2::from_angle(f64::from(step) / 478.0) * 9.0 + 50.0);
    let room = office.edit.project().get(office.space("2.02")).unwrap().clone();
    office
        .edit
        .put_unchecked(crate::model::Space { outline: crate::geometry::Outline::ring(circle), ..room });
    let mut last_cell = |flavour| {
        let sheets = sheet::read(&exported(&mut office.edit, &SPACES, flavour)).unwrap();
        let column = sheets[0].rows[0].cells.iter().position(|header| header.text() == "outline").unwrap();
        sheets[0].rows.last().unwrap().cells[column].text().into_owned()
    };
    assert_eq!(last_cell(Flavour::Csv).matches(',').count(), 3_000);
    assert!(last_cell(Flavour::Xlsx).starts_with("Too long"));
}

#[test]
fn names_that_look_like_formulas_stay_text() {
    let names = ["'=x", "+31", "-Lee", "=1+1", "@desk"];
    let mut edit = empty();
    for name in names {
        let id = edit.new_id();
        edit.put_unchecked(crate::model::Person::new(id, name));
    }
    let text = String::from_utf8(exported(&mut edit, &PEOPLE, Flavour::Csv)).unwrap();
    assert!(text.split([',', '\n']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{text}");

    let workbook = exported(&mut edit, &PEOPLE, Flavour::Xlsx);
    let mut book = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(&workbook)).unwrap();
    assert!(calamine::Reader::worksheet_formula(&mut book, "People").unwrap().is_empty());
    for bytes in [text.as_bytes(), &workbook] {
        let mut fresh = empty();
        take(&mut fresh, bytes);
        assert_eq!(cells(&mut fresh, &PEOPLE, "name"), names);
    }
}

#[test]
fn refused_rows_can_be_mended_and_imported() {
    let mut edit = office();
    let bytes = b"Who,New desk\nBob,2.01-A\nKat,1.02-B\n";
    let sheets = sheet::read(bytes).unwrap();
    let layout = SheetLayout::detect(&sheets[0], edit.project()).unwrap();
    let mut page = read(&mut edit, bytes).refused_page(&sheets[0], &layout);
    assert!(matches!(&page.rows[..], [row] if row[2] == Value::Number(3.0)));
    page.rows[0][0] = "Cat".into();
    take(&mut edit, sheet::write(&page, Flavour::Csv).unwrap());
    assert_eq!(cells(&mut edit, &MOVES, "name"), ["Bob", "Cat"]);
}

#[test]
fn orders_and_their_lines_give_a_new_project_the_same_totals_whichever_comes_first() {
    use crate::tables::{BUDGETS, COSTS, ORDERS};
    let mut sample = Edit::new(crate::sample::sample(march(1)).unwrap());
    for tables in [[&BUDGETS, &ORDERS, &COSTS], [&BUDGETS, &COSTS, &ORDERS]] {
        let mut edit = office();
        for table in tables {
            take(&mut edit, exported(&mut sample, table, Flavour::Csv));
        }
        for (table, columns) in [
            (&BUDGETS, "budget balance actual"),
            (&ORDERS, "order status total"),
            (&COSTS, "cost_schedule description parent total"),
        ] {
            assert_eq!(cells(&mut edit, table, columns), cells(&mut sample, table, columns));
        }
    }
}
