//! Planning, sequencing, approving and completing moves, and allocating seats.

use crate::common::Folder;

#[test]
fn planning_leaves_the_present_alone() {
    let folder = Folder::office();
    folder.import("schedule,name,to_space,date\nSpring,Ann,201,2027-03-05\nSpring,Bob,101,2027-03-12\n");
    assert_eq!(folder.column(&["people"], "space"), ["101", "102", "103"]);
    assert_eq!(folder.column(&["people", "--schedule", "Spring"], "space"), ["201", "101", "103"]);
    let halfway = ["people", "--schedule", "Spring", "--on", "2027-03-05"];
    assert_eq!(folder.column(&halfway, "space"), ["201", "102", "103"]);
    assert_eq!(
        folder.column(&["space-changes"], "change"),
        ["reoccupied", "newly-emptied", "newly-occupied"]
    );
}

#[test]
fn a_row_that_breaks_a_rule_is_imported_and_check_reports_it() {
    let folder = Folder::office();
    folder.import("name,to_space\nAnn,102\n");
    let run = folder.run(&["check", "p.ron", "--format", "json"]);
    let findings: Vec<serde_json::Value> = serde_json::from_str(&run.out).unwrap();
    assert_eq!((run.code, findings.len()), (1, 1));
    assert_eq!([&findings[0]["code"], &findings[0]["severity"]], ["over-capacity", "error"]);

    folder.ok(&["export", "p.ron", "move-list", "-o", "list.csv"]);
    assert!(folder.read("list.csv").contains("DRAFT"));
}

#[test]
fn one_move_is_a_small_diff() {
    let folder = Folder::office();
    folder.import("name,to_space\nAnn,201\n");
    let before = folder.read("p.ron");
    folder.import("name,to_space\nBob,202\n");
    let after = folder.read("p.ron");
    let new = after.lines().filter(|line| !before.lines().any(|old| old == *line));
    assert_eq!(new.count(), 2, "the move itself, and the last move number");
}

const RING: &str = "schedule,name,to_space\nSpring,Ann,102\nSpring,Bob,103\nSpring,Cat,101\n";
const SEQUENCE: [&str; 7] =
    ["sequence", "p.ron", "--schedule", "Spring", "--start", "2027-03-05", "--per-wave"];

#[test]
fn a_ring_is_sequenced_approved_and_completed() {
    let folder = Folder::office();
    folder.import(RING);
    let run = folder.ok(&[&SEQUENCE[..], &["2"]].concat());
    assert!(
        run.out.starts_with("4 moves in 2 waves (lower bound 2)")
            && run.out.contains("Ann waits at L2 · 201"),
        "{run:#?}"
    );
    let column = |name| folder.column(&["moves"], name);
    assert_eq!(column("date"), ["2027-03-05", "2027-03-05", "2027-03-08", "2027-03-08"]);
    assert_eq!(
        [column("to_space"), column("after")],
        [["201", "101", "103", "102"], ["-", "[1]", "[3]", "[2]"]]
    );

    folder.ok(&["approve", "p.ron", "--schedule", "Spring"]);
    assert_eq!(folder.column(&["people", "--on", "2027-03-07"], "space"), ["201", "102", "101"]);
    folder.ok(&["complete", "p.ron", "--schedule", "Spring", "--through", "2027-03-05"]);
    assert_eq!(folder.column(&["people"], "space"), ["201", "102", "101"]);
    assert_eq!(column("status"), ["done", "done", "planned", "planned"]);
    assert_eq!(folder.column(&["people", "--on", "2027-03-04"], "space"), ["101", "102", "103"]);

    folder.ok(&["complete", "p.ron", "--schedule", "Spring", "--today", "2027-03-09"]);
    assert_eq!(folder.column(&["people"], "space"), ["102", "103", "101"]);
    assert_eq!(folder.column(&["history"], "to").len(), 4);
    folder.ok(&["check", "p.ron"]);
}

#[test]
fn what_the_plan_does_not_allow_exits_with_1() {
    let folder = Folder::office();
    folder.import("space,seats\n201,0\n202,0\n");
    folder.import(RING);
    folder.assert_fails(&[&SEQUENCE[..], &["2"]].concat(), 1, "1 swing seat is needed, for Ann");
    folder.assert_fails(&[&SEQUENCE[..], &["0"]].concat(), 2, "--per-wave");
    folder.import("name,to_space\nCat,102\n");
    folder.assert_fails(&["approve", "p.ron", "--schedule", "Spring"], 1, "1 seat for 2 people");
}

#[test]
fn tasks_from_a_sheet_get_their_floats_and_an_event_each() {
    let folder = Folder::office();
    folder.import("task,start,duration_days,after\n\"Keys, locks\",,1,Cabling;Paint\nCabling,2027-03-04,3,\nPaint,2027-03-04,1,\n");
    let column = |name| folder.column(&["tasks"], name);
    assert_eq!(column("task"), ["Paint", "Cabling", "Keys, locks"]);
    assert_eq!([column("total_float_days"), column("critical")], [["2", "0", "0"], ["no", "yes", "yes"]]);

    folder.ok(&["export", "p.ron", "calendar", "-o", "tasks.ics"]);
    let calendar = folder.read("tasks.ics");
    assert_eq!(calendar.matches("BEGIN:VEVENT").count(), 3);
    for line in
        ["DTSTART;VALUE=DATE:20270309\r\n", "DTEND;VALUE=DATE:20270310\r\n", "SUMMARY:Keys\\, locks\r\n"]
    {
        assert!(calendar.contains(line), "{calendar}");
    }
    folder.write("more.csv", "task,after\nSigns,Painting\n");
    folder.assert_fails(&["import", "p.ron", "more.csv"], 2, "row 2: There is no task called “Painting”");
}

#[test]
fn seating_is_proposed_from_sheets_and_is_the_same_for_a_seed() {
    let folder = Folder::new();
    for (name, text) in [
        ("spaces.csv", "space,seats,area_m2\nA,1,10\nB,1,10\nC,1,20\n"),
        ("people.csv", "person_id,name,department,space\n1,Ann,Sales,A\n2,Bob,Legal,B\n3,Cat,Audit,\n"),
        ("interactions.csv", "from,to,daily_frequency,importance\n1,Legal,3,2\n"),
        ("distances.csv", "from_space,to_space,metres\nA,B,50\nB,A,50\nA,C,4\nB,C,60\n"),
        ("programmes.csv", "department,heads,area_m2\nLegal,1,15\n"),
    ] {
        std::fs::write(folder.path(name), text).unwrap();
        folder.ok(&["import", "p.ron", name]);
    }
    let seats = |schedule: &str| {
        let run = folder.ok(&[
            "allocate",
            "p.ron",
            "--schedule",
            schedule,
            "--iterations",
            "5",
            "--seed",
            "3",
            "--move-cost",
            "1",
        ]);
        assert!(run.out.contains("300 m before, 24 m after"), "{run:?}");
        folder
            .table(&["p.ron", "people", "--schedule", schedule])
            .iter()
            .map(|row| row["space"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!([seats("One"), seats("Two")], [["A", "C", "B"]; 2]);
    let met = |more: &[&str]| folder.table(&[&["p.ron", "programmes"], more].concat())[0]["met"].clone();
    assert_eq!([met(&[]), met(&["--schedule", "One"])], ["no", "yes"]);
    let rows = folder.table(&["p.ron", "occupancy"]);
    let sums = ["area_m2", "seats", "occupants", "vacant"]
        .map(|column| rows.iter().map(|row| row[column].as_f64().unwrap()).sum::<f64>());
    assert_eq!(sums, [40.0, 3.0, 2.0, 1.0]);
}
