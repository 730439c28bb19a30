//! What follows from a sheet of people, and their phone numbers and companies.

use super::*;
use crate::exchange::sheet::Flavour;
use crate::tables::import::{RowOutcome, set_cells};
use crate::tables::{ASSETS, ITEMS, MOVES, PEOPLE, SPACES, TableData, Value};

#[test]
fn imported_weekdays_outlast_a_move_that_was_planned_before() {
    let mut office = Office::new();
    office.plan("Bob", "2.01-A", 5);
    take(&mut office.edit, "name,weekdays\nBob,mon;tue\n");
    office.edit.complete_through(office.schedule, None, march(5));
    assert_eq!(cells(&mut office.edit, &PEOPLE, "name space weekdays")[1], "Bob|2.01-A|mon;tue");
}

#[test]
fn someone_imported_as_left_loses_their_desk_and_their_moves() {
    for sheet in ["name,presence\nBob,left\n", "name,presence,space\nBob,left,1.01-B\n"] {
        let mut office = Office::new();
        office.plan("Bob", "2.01-A", 12);
        let report = take(&mut office.edit, sheet);
        let changes = "Building: Head office → (empty); Storey: Level 1 → (empty); Space: 1.01-B → (empty); \
                       Presence: on-site → left";
        assert_eq!(report.rows[0].outcome, RowOutcome::Changed(changes.to_owned()));
        assert_eq!(report.harm[1], "This cancels 1 of 1 planned move: move 1 (Bob).");
        assert_eq!(cells(&mut office.edit, &MOVES, "status"), ["cancelled"]);

        take(&mut office.edit, "name,space\nDee,1.01-B\n");
        take(&mut office.edit, sheet);
        let people = cells(&mut office.edit, &PEOPLE, "name space");
        assert_eq!([&people[1], &people[3]], ["Bob|", "Dee|1.01-B"]);
        assert!(!office.codes().contains(&"over-capacity"), "{sheet}");
    }
}

#[test]
fn someone_who_has_left_is_given_no_desk_and_the_planner_is_told() {
    let mut office = Office::new();
    let report = take(&mut office.edit, "name,presence,space\nDee,left,1.02-B\n");
    assert_eq!(report.notes, [(2, "Dee has left, and so is given no desk.".to_owned())]);
    let dee = office.person("Dee").into();
    assert!(set_cells(&mut office.edit, &PEOPLE, &[dee], PEOPLE.column("space").unwrap(), "1.02-B").is_err());
    assert_eq!(cells(&mut office.edit, &PEOPLE, "name space")[3], "Dee|");
}

#[test]
fn phone_and_company_come_after_the_released_columns() {
    let keys: Vec<_> = PEOPLE.written_columns().map(|column| column.key).collect();
    assert_eq!(keys[12..15], ["global_id", "phone", "company"]);
}

#[test]
fn a_phone_number_stays_text_on_the_way_in_and_out() {
    let wanted = ["Eve|0301234|Acme", "Fay|+49301234|"];
    let mut edit = empty();
    take(&mut edit, "Name,Telephone Number,Employer\nEve,0301234,Acme\nFay,+49301234,\n");
    for flavour in [Flavour::Csv, Flavour::Xlsx] {
        let page = PEOPLE.page(edit.projection(None).present(), march(1));
        let mut fresh = empty();
        take(&mut fresh, sheet::write(&page, flavour).unwrap());
        assert_eq!(cells(&mut fresh, &PEOPLE, "name phone company"), wanted);
    }
}

#[test]
fn a_phone_number_in_a_number_cell_does_not_replace_the_same_one_with_its_zeros() {
    let mut edit = empty();
    take(&mut edit, "name,phone\nEve,030 1234\nFay,+49301234\nGus,0555\n");
    let numbers = [("Eve", 301_234.0), ("Fay", 49_301_234.0), ("Gus", 4_915_112_345_600.0)];
    let page = TableData {
        title: "Staff".to_owned(),
        headers: vec!["Name".to_owned(), "Phone".to_owned()],
        rows: numbers.map(|(name, number)| vec![name.into(), Value::Number(number)]).to_vec(),
    };
    let report = take(&mut edit, sheet::write(&page, Flavour::Xlsx).unwrap());
    assert_eq!(cells(&mut edit, &PEOPLE, "phone"), ["030 1234", "+49301234", "4915112345600"]);
    assert!(
        matches!(&report.notes[..], [(4, note)] if note.contains("leading 0 or +")),
        "{:?}",
        report.notes
    );
}

#[test]
fn of_several_phone_columns_the_first_is_read() {
    let mut edit = empty();
    let report = take(&mut edit, "Name,Phone (work),Phone (home),Mobile (own)\nEve,100,200,300\n");
    assert_eq!(cells(&mut edit, &PEOPLE, "phone"), ["100"]);
    assert_eq!(report.ignored, ["Phone (home)", "Mobile (own)"]);
}

#[test]
fn phone_and_company_decide_neither_the_table_nor_the_header_row() {
    for (text, table, header_row) in [
        ("Room,Seats,Phone,Company\n3.01,2,100,Acme\n", &SPACES, 0),
        ("Asset No,Company,Purchase price\nA1,Acme,5\n", &ASSETS, 0),
        ("Item,Kept in\nTelephone,Office\n", &ITEMS, 0),
        ("Firm,Acme,Phone,100\nName,Room,,\nEve,1.01,,\n", &PEOPLE, 1),
    ] {
        let sheets = sheet::read(text.as_bytes()).unwrap();
        let layout = SheetLayout::detect(&sheets[0], office().project()).unwrap();
        assert_eq!((layout.table.name, layout.header_row), (table.name, header_row), "{text}");
    }
}

#[test]
fn what_people_are_known_as_stands_in_for_missing_first_names() {
    let mut edit = empty();
    take(
        &mut edit,
        "Surname,Known As,Team\nReed,Bob,IT OPERATIONS\nFox,Ann,IT Operations\nXu,Eli,IT Operations",
    );
    take(&mut edit, "Known As,First name,Surname\nLiz,Elizabeth,Wood");
    let mut people = cells(&mut edit, &crate::tables::PEOPLE, "name department");
    people.sort();
    assert_eq!(
        people,
        ["Ann Fox|IT Operations", "Bob Reed|IT Operations", "Eli Xu|IT Operations", "Elizabeth Wood|"]
    );
}

#[test]
fn departments_that_look_alike_are_named_and_joined_only_if_chosen() {
    let sheet = "Name,Team\nAnn,Finanace\nBob,Finance\nCat,Finance\nDee,hr\nEli,HR\nFay,Ops\nGus,Operations";
    let mut edit = empty();
    edit.add_department("Human Resources").unwrap();
    let joined_departments = ["Finanace", "hr"].map(str::to_owned).into();
    let report =
        read_with(&mut edit, sheet, &ImportOptions { joined_departments, ..ImportOptions::default() });
    assert_eq!(
        report.lookalike_sentence().unwrap(),
        "These new departments may be other spellings: “hr” for “Human Resources”, “Finanace” for “Finance” and \
         “Ops” for “Operations”."
    );
    assert_eq!(
        cells(&mut edit, &PEOPLE, "department"),
        ["Finance", "Finance", "Finance", "Human Resources", "Human Resources", "Ops", "Operations"]
    );
    // Once it is a department of the project, it is not asked about again.
    assert_eq!(take(&mut edit, "Name,Team\nFay,Ops").lookalikes, []);
}
