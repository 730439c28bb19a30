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
    assert_eq!(new.count(), 2, "the line itself, and the last move number");
}
