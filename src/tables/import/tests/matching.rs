//! Which room, person or item a row means.

use super::*;
use crate::tables::import::set_cells;
use crate::tables::{ITEMS, MOVES, PEOPLE, SPACES};

fn with_rooms(rooms: &str) -> Edit {
    let mut edit = empty();
    take(&mut edit, format!("building,storey,space,seats\n{rooms}"));
    edit
}

#[test]
fn a_room_number_that_lost_its_zeros_is_matched_with_a_note() {
    let mut edit = with_rooms("A,1,007,1\nA,2,2.10,1\n");
    let report = take(&mut edit, "name,room\nEve,7\nFay,2.1\n");
    assert_eq!(cells(&mut edit, &PEOPLE, "name space"), ["Eve|007", "Fay|2.10"]);
    assert_eq!(report.notes[1], (3, "2.1 was taken for room 2.10.".to_owned()));
}

#[test]
fn a_shortened_number_that_fits_two_rooms_names_both() {
    let report = read(&mut with_rooms("A,1,007,1\nA,1,07,1\n"), "name,room\nEve,7\n");
    let (_, reason) = only_refusal(&report);
    assert!(reason.contains("007 (A, 1)") && reason.contains(" 07 (A, 1)"), "{reason}");
}

#[test]
fn one_number_in_two_buildings_is_two_rooms() {
    let mut edit = with_rooms("North,1,101,1\nSouth,1,101,1\n");
    assert_eq!(cells(&mut edit, &SPACES, "building space"), ["North|101", "South|101"]);
    let report = read(&mut edit, "name,building,room\nEve,,101\nFay,South,101\nGus,,N-1-101\n");
    let (row, reason) = only_refusal(&report);
    assert!(row == 2 && reason.contains("North") && reason.contains("South"), "{reason}");
    assert_eq!(cells(&mut edit, &PEOPLE, "name building"), ["Fay|South", "Gus|North"]);
}

#[test]
fn case_spacing_and_unicode_form_do_not_count() {
    let mut edit = with_rooms("A,2,2.01A,2\n");
    take(&mut edit, "name,email\nZoë Müller,\n");
    take(&mut edit, "name,room\nZoe\u{308} Mu\u{308}ller, 2.01a \n");
    assert_eq!(cells(&mut edit, &PEOPLE, "name space"), ["Zoë Müller|2.01A"]);
}

#[test]
fn an_unknown_room_is_never_invented() {
    let mut edit = office();
    let spaces = edit.project().spaces.clone();
    let report = read(&mut edit, "name,to_space\nBob,2.03\n");
    assert!(only_refusal(&report).1.contains("Nearest: 2.01, 2.02"));

    for sheet in ["name,room\nEve,2.03\nFay,9.99\n", "tag,room\nX1,2.03\nX2,9.99\n"] {
        let report = take(&mut edit, sheet);
        assert!(matches!(&report.warnings()[..], [only] if only.starts_with("2 rows name")));
    }
    assert!(cells(&mut edit, &PEOPLE, "name space").contains(&"Eve|".to_owned()));
    assert!(cells(&mut edit, &ITEMS, "tag space").contains(&"X1|".to_owned()));
    assert!(edit.project().spaces == spaces && edit.project().moves.is_empty());
}

#[test]
fn the_same_file_twice_changes_nothing() {
    let sheets = [
        "storey,space,name,seats\nLevel 3,3.01,Office,2\n",
        "name,department,room\nEve,Legal,3.01\nAlex Kim,Legal,\nAlex Kim,Sales,\n",
        "name,room\nChair,3.01\nChair,3.01\nMonitor arm,\n",
        "name,to_space,date\nAnn,2.01-A,5 Mar 2027\nDee,1.02-B,\nAnn,3.01,12 Mar 2027\nCat,,\n",
    ];
    let mut edit = office();
    for sheet in sheets {
        let added = take(&mut edit, sheet).counts()[0];
        let once = edit.project().clone();
        assert_eq!(take(&mut edit, sheet).counts(), [0, 0, added, 0], "{sheet}");
        assert!(added > 0 && *edit.project() == once, "{sheet}");
    }
}

#[test]
fn namesakes_are_two_people_and_a_move_must_say_which() {
    let mut edit = office();
    take(&mut edit, "person_id,name\nK1,Alex Kim\nK2,Alex Kim\n");
    let report = read(&mut edit, "person_id,name,to_space\n,Alex Kim,2.02\nK2,Alex Kim,2.01-A\n");
    assert!(only_refusal(&report).1.contains("Alex Kim (K1) or Alex Kim (K2)"));
    assert_eq!(cells(&mut edit, &MOVES, "person_id move_type to_space"), ["K2|MoveIn|2.01-A"]);
}

#[test]
fn eighty_items_without_tags_get_eighty_tags() {
    let mut edit = empty();
    take(&mut edit, format!("Item,Type\n{}", "Task chair,chair\n".repeat(80)));
    let tags: std::collections::BTreeSet<_> = cells(&mut edit, &ITEMS, "tag").into_iter().collect();
    assert_eq!((tags.len(), tags.first().unwrap().as_str()), (80, "FU-0001"));
}

#[test]
fn people_are_matched_by_id_then_email_then_name() {
    let mut edit = empty();
    take(&mut edit, "person_id,name,email\nE1,Ann Old,a@x.example\n,Bob Old,b@x.example\n,Cat,\n");
    let report =
        take(&mut edit, "person_id,name,email\nE1,Ann New,n@x.example\nE2,Bob New,B@x.example\nE3,Cat,\n");
    assert_eq!(report.counts(), [0, 3, 0, 0]);
    assert_eq!(cells(&mut edit, &PEOPLE, "person_id name"), ["E1|Ann New", "E2|Bob New", "E3|Cat"]);
}

#[test]
fn a_fresh_staff_list_brings_joiners_and_only_offers_leavers() {
    let mut edit = office();
    let report = take(&mut edit, "person_id,name\nE1,Ann\nE3,Cat\nE4,Dee\nE5,Eve\n");
    assert_eq!(Vec::from_iter(report.missing.iter().map(|id| edit.project().name_of(*id))), ["Bob"]);
    assert_eq!(cells(&mut edit, &PEOPLE, "name space")[1], "Bob|1.01-B");
    let projection = edit.projection(None);
    assert_eq!(Vec::from_iter(projection.present().needing_a_seat().iter().map(|p| &p.name)), ["Dee", "Eve"]);
}

#[test]
fn two_rows_about_one_person_are_not_merged_in_silence() {
    let report = read(&mut empty(), "person_id,name\nE1,Ann\nE1,Anne\n");
    assert!(matches!(only_refusal(&report), (3, reason) if reason.starts_with("Row 2 is already")));
}

#[test]
fn an_imported_move_takes_what_travels() {
    let mut edit = office();
    take(&mut edit, "name,to_space\nAnn,2.01-A\n");
    assert_eq!(cells(&mut edit, &MOVES, "name item to_space"), ["Ann||2.01-A", "|Monitor|2.01-A"]);
}

#[test]
fn a_room_number_that_is_taken_cannot_be_typed_into_the_grid() {
    let mut office = Office::new();
    let room = office.space("1.01").into();
    let number = SPACES.column("space").unwrap();
    let mut type_in = |text| set_cells(&mut office.edit, &SPACES, &[room], number, text);
    assert!(type_in("1.02").unwrap_err().0.contains("1.02"));
    assert_eq!(type_in("1.09"), Ok(()));
}
