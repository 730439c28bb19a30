//! Lists that follow an earlier one, and the shorthand of lists that are kept by hand.

use rust_xlsxwriter::{Format, Workbook};

use super::untidy::{firm, moves};
use super::*;
use crate::tables::{MOVES, PEOPLE};

fn today(plans_staff_changes: bool) -> ImportOptions {
    ImportOptions { today: Some(march(1)), plans_staff_changes, ..ImportOptions::default() }
}

#[test]
fn a_second_list_redates_retargets_and_drops_the_moves_of_joiners_and_leavers() {
    let mut edit = firm();
    let headers = "Staff no,Name,Room,Eintritt,Last day";
    let first = "S1,Uma Reed,11,,2027-03-10\nS2,Vik Shah,11,,2027-03-10\nS3,Wen Ito,12,2027-03-15,";
    let report = read_with(&mut edit, format!("{headers}\n{first}"), &today(true));
    assert!(report.staff_changes.unwrap().sentence().contains("1 joiner (Wen Ito to 12)"));

    let second = "S1,Uma Reed,11,,2027-03-17\nS2,Vik Shah,11,,\nS3,Wen Ito,21,2027-03-22,";
    let report = read_with(
        &mut edit,
        format!("{headers}\n{second}"),
        &ImportOptions { clears_empty: true, ..today(false) },
    );
    assert_eq!(
        cells(&mut edit, &MOVES, "name to_space date"),
        ["Uma Reed||2027-03-17", "Wen Ito|21|2027-03-22"]
    );
    assert_eq!(cells(&mut edit, &PEOPLE, "name space")[2], "Wen Ito|");
    assert_eq!((report.followed_moves.len(), report.harm.len()), (3, 1));
}

#[test]
fn a_new_post_unseats_nobody_and_an_earlier_time_does_not_make_a_leaver() {
    let mut edit = firm();
    let rows = "Staff no,Name,Start date,End date\nS1,Uma Reed,2027-04-01,\nS2,Vik Shah,2019-01-01,2021-01-01\nS2,Vik Shah,2024-01-01,";
    let report = read_with(&mut edit, rows, &today(true));
    assert_eq!(
        cells(&mut edit, &PEOPLE, "name space presence"),
        ["Uma Reed|11|on-site", "Vik Shah|11|on-site"]
    );
    assert_eq!((report.refused().count(), report.doubts.len(), edit.project().moves.len()), (0, 1, 0));
}

#[test]
fn a_list_that_overfills_a_room_says_so() {
    let report = take(&mut firm(), "Name,Room\nWen Ito,11\nXia Orr,12\nYan Poe,TBC");
    assert_eq!(
        report.warnings(),
        ["There are then more people than seats at 11 (Uma Reed, Vik Shah and Wen Ito)."]
    );
}

#[test]
fn ditto_marks_repeat_and_struck_rows_and_those_who_stay_are_left_out() {
    let mut edit = firm();
    take(&mut edit, "Name,Room\nWen Ito,12\nXia Orr,12");
    let mut book = Workbook::new();
    let tab = book.add_worksheet();
    let rows = [
        ["Who", "From", "To"],
        ["Uma Reed", "11", "21"],
        ["Vik Shah", "22", "\""],
        ["Xia Orr", "12", "stays"],
    ];
    tab.write_row_matrix(0, 0, rows).unwrap();
    tab.write_row_with_format(4, 0, ["Wen Ito", "12", "22"], &Format::new().set_font_strikethrough())
        .unwrap();
    let report = take(&mut edit, book.save_to_buffer().unwrap());
    assert_eq!(moves(&mut edit), ["Uma Reed|11|21|planned", "Vik Shah|22|21|planned"]);
    assert_eq!(
        report.warnings(),
        ["Row 3: Vik Shah is at 11 then, and not at 22.", "1 row is struck through, and left out: row 5."]
    );
}

#[test]
fn the_main_seat_has_the_days_that_another_seat_leaves() {
    let mut office = Office::new();
    let days = |days: &[usize]| crate::model::Weekdays::of(days.iter().copied()).unwrap();
    let other = office.edit.add_other_seat(office.person("Ann"), office.space("1.02-B"), days(&[4])).unwrap();
    office.edit.set_other_seat_days(other, days(&[0, 1]));
    assert_eq!(office.project().get(office.person("Ann")).unwrap().weekdays, days(&[2, 3, 4]));

    let to = crate::model::Destination::Space(office.space("2.01-A"));
    office.edit.plan_step(office.schedule, Some(march(5)), &[crate::moves::Placement::new(other, to).into()]);
    assert_eq!(office.codes(), [""; 0]);
}
