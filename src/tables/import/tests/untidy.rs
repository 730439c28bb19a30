//! Lists as HR and move coordinators keep them.

use super::*;
use crate::model::{FieldKind, FieldOwner, Presence};
use crate::tables::{DEPARTMENTS, ITEMS, MOVES, PEOPLE, SEATS, SPACES, STOREYS};

/// Two storeys with two rooms each. Uma and Vik sit in 11.
pub(super) fn firm() -> Edit {
    let mut edit = empty();
    take(&mut edit, "Level,Room,Seats\n1,11,2\n1,12,2\n2,21,2\n2,22,2");
    take(&mut edit, "Staff no,Name,Email,Room\nS1,Uma Reed,uma@f.example,11\nS2,Vik Shah,vik@f.example,11");
    edit
}

pub(super) fn moves(edit: &mut Edit) -> Vec<String> {
    cells(edit, &MOVES, "name from_space to_space status")
}

fn seats(edit: &mut Edit) -> Vec<String> {
    cells(edit, &PEOPLE, "name space presence")
}

fn today() -> ImportOptions {
    ImportOptions { today: Some(march(1)), ..ImportOptions::default() }
}

#[test]
fn the_ends_of_a_move_are_found_by_header_parts_or_by_cells() {
    let sheets = [
        "Name,From Rm #,Target Rm #\nUma Reed,11,21",
        "Mitarbeiter;Bisheriger Raum;Zielraum\nReed, Uma;11;21",
        "Name,Q3,Q2\nUma Reed,21,11",
        "Name,Room,Phase 2\nUma Reed,11,21",
        "Kollege,Jetzt,Bald\numa@f.example,11,Room 21",
        ",Current,,New,\nName,Floor,Room,Floor,Room\nUma Reed,1,11,2,21",
        ",From,To\nName,Room,Room\nUma Reed,,２１",
        "Who or what,Id or tag,From,To\nUma Reed,S1,1 · 11,2 · 21",
    ];
    for text in sheets {
        let mut edit = firm();
        take(&mut edit, text);
        assert_eq!(moves(&mut edit), ["Uma Reed|11|21|planned"], "{text}");
        assert_eq!(seats(&mut edit)[0], "Uma Reed|11|on-site", "{text}");
    }
}

#[test]
fn a_sheet_for_a_schedule_is_one_of_moves_and_needs_a_destination() {
    let import_moves = |text: &str| {
        let mut edit = firm();
        let sheet = sheet::read(text.as_bytes()).unwrap().remove(0);
        let layout = SheetLayout::detect_for_schedule(&sheet, edit.project()).unwrap();
        import(&mut edit, &sheet, &layout, &ImportOptions::default()).map(|_| moves(&mut edit))
    };
    assert_eq!(import_moves("Name,Room\nUma Reed,21\nVik Shah,11").unwrap(), ["Uma Reed|11|21|planned"]);
    assert!(
        import_moves("Name,Old room,Where next\nUma Reed,11,Annex").unwrap_err().contains("“Where next”")
    );
}

#[test]
fn a_phone_extension_or_a_manager_is_not_mistaken_for_what_it_looks_like() {
    let mut edit = firm();
    let report = take(&mut edit, "Name,Ext,Mentor\nUma Reed,21,vik@f.example");
    assert_eq!(report.ignored, ["Ext", "Mentor"]);
    assert_eq!(report.counts(), [0, 0, 1, 0]);
}

#[test]
fn an_id_an_email_and_a_name_that_contradict_each_other_refuse_the_row() {
    let sheets = [
        "Staff no,Name,To\nS2,Uma Reed,21",
        "Email,Name,To\nvik@f.example,Uma Reed,21",
        "Staff no,Name\nS2,Uma Reed",
        "Staff no,Email\nS2,uma@f.example",
    ];
    for text in sheets {
        let report = read(&mut firm(), text);
        let (_, reason) = only_refusal(&report);
        assert!(reason.contains("Uma Reed") && reason.contains("Vik Shah"), "{reason}");
    }
}

#[test]
fn a_stranger_under_a_known_id_is_queried_but_a_marriage_is_not() {
    let mut edit = firm();
    take(&mut edit, "Staff no,Name\nS1,Uma Stone");
    assert_eq!(read(&mut edit, "Staff no,Name\nS2,Wen Tao").changed_identities, 1);
    assert_eq!(read(&mut edit, "Staff no,Email\nX9,vik@f.example").changed_identities, 1);
    take(&mut edit, "mail,id\nvik@f.example,7c9e6679-7425-40de-944b-e07fc1f90ae7");
    assert_eq!(cells(&mut edit, &PEOPLE, "person_id name"), ["S1|Uma Stone", "S2|Vik Shah"]);
    read_with(
        &mut edit,
        "Staff no,Name\nS2,Wen Tao",
        &ImportOptions { accepts_changed_identities: true, ..today() },
    );
    assert_eq!(cells(&mut edit, &PEOPLE, "name"), ["Uma Stone", "Wen Tao"]);
}

#[test]
fn placeholders_are_neither_ids_nor_people() {
    let mut edit = firm();
    take(&mut edit, "Staff no,Name\nTBC,Wen Tao\nTBC,Xia Lund\nHeadcount: 2,");
    take(&mut edit, "Room,Occupant\n12,VACANT\n21,\"Shah, Vik & Yan Moss\"\n22,");
    let people = cells(&mut edit, &PEOPLE, "person_id name space");
    assert_eq!(people, ["S1|Uma Reed|11", "S2|Vik Shah|21", "|Wen Tao|", "|Xia Lund|", "|Yan Moss|21"]);
}

#[test]
fn an_empty_cell_unseats_only_when_asked_to_and_says_so_in_figures() {
    let mut edit = firm();
    assert_eq!(take(&mut edit, "Email,Office\numa@f.example,").harm, [""; 0]);
    assert_eq!(seats(&mut edit)[0], "Uma Reed|11|on-site");
    let cleared = read_with(
        &mut edit,
        "Email,Office\numa@f.example,",
        &ImportOptions { clears_empty: true, ..today() },
    );
    assert_eq!(cleared.harm, ["This unseats 1 of 2 seated people: Uma Reed."]);
    take(&mut edit, "person_id,space\nS2,");
    assert_eq!(seats(&mut edit), ["Uma Reed||on-site", "Vik Shah||on-site"]);
}

#[test]
fn a_status_or_a_past_last_day_means_left_and_a_leaver_can_come_back() {
    let mut edit = firm();
    take(&mut edit, "Name,To\nUma Reed,21");
    let list = "Staff no,Status,Leaving date,Room\nS1,Resigned,,11\nS2,On leave,31.12.9999,11\nS3,,2020-01-31,12\nS4,Terminated,2027-06-30,12";
    let report = read_with(&mut edit, list, &today());
    assert_eq!(seats(&mut edit), ["S3||left", "S4|12|on-site", "Uma Reed||left", "Vik Shah|11|on-site"]);
    assert_eq!(report.harm[1], "This cancels 1 of 1 planned move: move 1 (Uma Reed).");
    assert_eq!(moves(&mut edit), ["Uma Reed|11|21|cancelled"]);
    let report = take(&mut edit, "Staff no,Room\nS1,22");
    assert!(report.notes[0].1.contains("back on site"));
    assert_eq!(seats(&mut edit)[2], "Uma Reed|22|on-site");
}

#[test]
fn first_and_last_days_become_moves_and_a_move_out_need_not_mean_leaving() {
    let mut edit = firm();
    let list = "Staff no,Name,Team,Room,Start date,End date\nS1,Uma Reed,Ops,11,,2027-03-05\nS2,Vik Shah,Ops,11,,\n\
                S3,Wen Tao,Ops,,2027-03-08,\nS4,Xia Lund,Law,22,2027-03-09,\nS5,Yan Moss,Art,,2027-03-09,";
    let report = read_with(&mut edit, list, &ImportOptions { plans_staff_changes: true, ..today() });
    assert_eq!(report.staff_changes.unwrap().without_desk, ["Yan Moss"]);
    let planned = cells(&mut edit, &MOVES, "date name from_space to_space");
    assert_eq!(planned, ["2027-03-05|Uma Reed|11|", "2027-03-08|Wen Tao||11", "2027-03-09|Xia Lund||22"]);
    assert_eq!(crate::rules::check_project(edit.project(), None), []);

    take(&mut edit, "Name,To\nVik Shah,Home office");
    let schedule = edit.project().schedules.iter().next().unwrap().id;
    edit.complete_through(schedule, None, march(20));
    let presence =
        |name: &str| edit.project().people.iter().find(|person| person.name == name).unwrap().presence;
    assert_eq!(
        ["Uma Reed", "Vik Shah", "Wen Tao"].map(presence),
        [Presence::Left, Presence::Remote, Presence::OnSite]
    );
}

#[test]
fn a_cancelled_row_is_not_planned_and_cancels_its_move() {
    let mut edit = firm();
    take(&mut edit, "Name,To,Status\nUma Reed,21,Approved\nVik Shah,22,Storniert");
    assert_eq!(moves(&mut edit), ["Uma Reed|11|21|planned"]);
    assert_eq!(take(&mut edit, "Name,To,Status\nUma Reed,21,Not moving").harm.len(), 1);
    assert_eq!(moves(&mut edit), ["Uma Reed|11|21|cancelled"]);
}

#[test]
fn a_revised_list_warns_or_replaces() {
    for replaces_moves in [false, true] {
        let mut edit = firm();
        take(&mut edit, "Name,To,Date\nUma Reed,21,2027-03-05\nVik Shah,21,2027-03-05");
        let report = read_with(
            &mut edit,
            "Name,To,Date\nUma Reed,22,2027-03-12",
            &ImportOptions { replaces_moves, ..today() },
        );
        assert_eq!(report.may_be_a_revision, !replaces_moves);
        let planned = cells(&mut edit, &MOVES, "move to_space date");
        assert_eq!(planned.len(), if replaces_moves { 1 } else { 3 });
        assert_eq!(planned[0] == "1|22|2027-03-12", replaces_moves);
    }
}

#[test]
fn a_person_named_beside_an_item_stays_with_a_warning_or_moves_too() {
    for moves_people_too in [false, true] {
        let mut edit = firm();
        take(&mut edit, "Asset tag,Item name,Room,Full name\nT1,Laptop,11,Vik Shah");
        assert_eq!(cells(&mut edit, &ITEMS, "assigned_to"), ["S2"]);
        let report = read_with(
            &mut edit,
            "Name,Asset tag,To\nUma Reed,T1,21",
            &ImportOptions { moves_people_too, ..today() },
        );
        assert_eq!(report.warnings().concat().contains("Uma Reed stays"), !moves_people_too);
        assert_eq!(moves(&mut edit).len(), 1 + usize::from(moves_people_too));
    }
}

#[test]
fn a_staff_list_is_not_taken_for_equipment() {
    for text in
        ["\"Name (Last, First)\",Room\n\"Reed, Uma\",12", "Staff no,Worker,Room,Asset tag\nS1,Uma Reed,12,T7"]
    {
        let mut edit = firm();
        take(&mut edit, text);
        assert_eq!(seats(&mut edit)[0], "Uma Reed|12|on-site", "{text}");
    }
}

#[test]
fn a_basement_is_not_the_first_floor_and_1_10_is_not_1_1() {
    let mut edit = empty();
    take(&mut edit, "Floor,Room\nB1,1.1\nB2,1.1");
    take(&mut edit, "Floor,Room\n1,1.1\nG,1.1");
    take(&mut edit, "Floor,Room,Area\n,,sq ft\nLevel 1,1.10,100\nHQ > Level 1,1.2,10 m²");
    assert_eq!(cells(&mut edit, &STOREYS, "storey"), ["B2", "B1", "G", "1"]);
    assert_eq!(
        cells(&mut edit, &SPACES, "storey space area_m2")[3..],
        ["1|1.1|", "1|1.2|10", "1|1.10|9.2903"]
    );
}

#[test]
fn a_list_of_desks_gives_workstations_with_their_occupants() {
    let mut edit = firm();
    take(&mut edit, "Floor,Room,Desk\n1,12,A\n1,12,12-B");
    take(&mut edit, "Floor name,Desk name,Member email\n2,D1,uma@f.example\n2,D2,\n1,12-A,vik@f.example");
    let desks: Vec<_> = cells(&mut edit, &SPACES, "kind space parent seats occupants")
        .into_iter()
        .filter_map(|row| Some(row.strip_prefix("workstation|")?.to_owned()))
        .collect();
    assert_eq!(desks, ["12-A|12|1|1", "12-B|12|1|0", "D1||1|1", "D2||1|0"]);
}

#[test]
fn two_rows_give_one_person_two_desks_and_a_move_says_which_changes() {
    for text in [
        "Staff no,Room,Office days\nS1,11,M/W\nS1,21,Thu",
        "Name,Room,Days\nUma Reed,11,Mo Mi\nUma Reed,21,Do",
    ] {
        let mut edit = firm();
        take(&mut edit, text);
        let before = edit.project().clone();
        take(&mut edit, text);
        assert_eq!(*edit.project(), before);
        assert_eq!(
            cells(&mut edit, &SEATS, "name space weekdays main")[..2],
            ["Uma Reed|11|mon;wed|yes", "Uma Reed|21|thu|no"]
        );
        assert_eq!(seats(&mut edit), ["Uma Reed|11|on-site", "Vik Shah|11|on-site"]);
        take(&mut edit, "Name,From,To\nUma Reed,21,22");
        assert_eq!(cells(&mut edit, &MOVES, "from_space to_space which_seat"), ["21|22|other"]);
        assert_eq!(crate::rules::check_project(edit.project(), None), []);
    }
}

#[test]
fn one_department_name_under_two_parents_is_two_departments() {
    let mut edit = empty();
    take(&mut edit, "Department,Parent\nLegal,East\nLegal,West");
    assert_eq!(
        cells(&mut edit, &DEPARTMENTS, "department parent")[1..3],
        ["Legal|East", "Legal (West)|West"]
    );
}

#[test]
fn a_tag_that_has_lost_digits_is_not_used() {
    let mut edit = empty();
    assert!(take(&mut edit, "Asset tag,Item name\n7.61234E+12,Screen").warnings()[0].contains("lost digits"));
    assert!(!cells(&mut edit, &ITEMS, "tag")[0].contains("E+"));
}

#[test]
fn kept_columns_become_own_fields_that_later_lists_fill() {
    let mut edit = firm();
    let text = "Name,Ext,FTE,Badge expires,Needs ramp,Salary\nUma Reed,0412,0.8,2027-05-01,Y,90000\nVik Shah,413,1,,no,1";
    let sheet = sheet::read(text.as_bytes()).unwrap().remove(0);
    let mut layout = SheetLayout::detect(&sheet, edit.project()).unwrap();
    for index in layout.worth_keeping(&sheet) {
        layout.keep(index, &sheet, edit.project()).unwrap();
    }
    import(&mut edit, &sheet, &layout, &today()).unwrap();
    let kinds: Vec<_> = edit.project().own_fields(FieldOwner::People).map(|field| field.kind).collect();
    assert_eq!(kinds, [FieldKind::Text, FieldKind::Number, FieldKind::Date, FieldKind::YesNo]);
    assert!(!crate::store::to_text(edit.project()).unwrap().contains("90000"));

    let report = take(&mut edit, "Staff no,EXT,FTE\nS2,500,");
    assert_eq!(report.rows[0].outcome.detail(), "Ext: 413 → 500");
    assert_eq!(cells(&mut edit, &PEOPLE, "Ext FTE"), ["0412|0.8", "500|1"]);
    assert!(only_refusal(&read(&mut edit, "Staff no,Needs ramp\nS1,maybe")).1.contains("neither yes nor no"));
}

#[test]
fn a_cell_with_two_rooms_is_no_path_and_seats_nobody() {
    for cell in ["12 / 21", "12 & 21", "\"12, 21\""] {
        let mut edit = firm();
        let report = read(&mut edit, format!("Staff no,Name,Room\nS1,Uma Reed,{cell}"));
        assert!(report.warnings().concat().contains("names several places"), "{cell}");
        assert_eq!(seats(&mut edit)[0], "Uma Reed|11|on-site");
    }
}

#[test]
fn a_number_that_lacks_its_padding_is_the_first_suggestion() {
    let mut edit = firm();
    take(&mut edit, "Level,Room,Seats\n1,D01,1\n1,D05,1\n1,D15,1\n1,D50,1\n1,D51,1\n1,D52,1");
    assert!(only_refusal(&read(&mut edit, "Name,To room\nUma Reed,D5")).1.contains("Nearest: D05,"));
}

#[test]
fn a_vacant_desk_may_name_who_sat_there() {
    for name in ["\"(vacant, was Smith)\"", "Free - formerly J. Smith", "TBD ex Smith"] {
        let mut edit = firm();
        take(&mut edit, format!("Name,Room\nUma Reed,11\nVik Shah,11\n{name},12"));
        assert_eq!(edit.project().people.len(), 2, "{name}");
    }
}

#[test]
fn a_remark_after_a_yes_leaves_the_column_one_of_yes_and_no() {
    let mut edit = firm();
    let text = "Name,Needs ramp\nUma Reed,Yes - doctor's note\nVik Shah,N\nWil Tan,x";
    let sheet = sheet::read(text.as_bytes()).unwrap().remove(0);
    let mut layout = SheetLayout::detect(&sheet, edit.project()).unwrap();
    layout.keep(1, &sheet, edit.project()).unwrap();
    let report = import(&mut edit, &sheet, &layout, &today()).unwrap();
    let page = edit.project().by_name::<crate::model::Person>();
    assert_eq!(Vec::from_iter(page.iter().map(|it| it.own["Needs ramp"].to_string())), ["yes", "no", "yes"]);
    assert!(report.remarks_by_row()[&2].contains("and not the remark"));
}

#[test]
fn someone_who_was_left_off_one_list_stays_when_the_next_has_them() {
    let mut edit = firm();
    let options = ImportOptions { marks_leavers: true, plans_staff_changes: true, ..today() };
    read_with(&mut edit, "Staff no,Name\nS1,Uma Reed", &options);
    assert_eq!(moves(&mut edit), ["Vik Shah|11||planned"]);
    let report = read_with(&mut edit, "Staff no,Name\nS1,Uma Reed\nS2,Vik Shah", &options);
    assert!(report.warnings().concat().contains("Vik Shah is listed again"));
    assert!(moves(&mut edit).is_empty());
}

#[test]
fn a_department_gets_the_spelling_with_capitals() {
    let mut edit = empty();
    take(&mut edit, "Name,Department\nUma Reed,research\nVik Shah,Research");
    assert_eq!(cells(&mut edit, &PEOPLE, "department"), ["Research", "Research"]);
}

#[test]
fn a_zero_is_an_id_under_our_own_headers_and_where_the_ids_count_from_it() {
    for (text, id) in [
        ("person_id,name\n0,Zed Ames\n77,Yan Bell", "0"),
        ("Staff no,Name\n0,Zed Ames\n1,Yan Bell", "0"),
        ("Staff no,Name\n0,Zed Ames\n77,Yan Bell", ""),
        ("Staff no,Name\n0,Zed Ames\n1,Yan Bell\n0,Xan Cole", ""),
    ] {
        let mut edit = firm();
        take(&mut edit, text);
        let zed = edit.project().people.iter().find(|person| person.name == "Zed Ames").unwrap();
        assert_eq!(zed.staff_id, id, "{text}");
    }
}
