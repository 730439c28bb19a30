//! Creating projects, importing sheets, and refusing files that cannot be used.

use crate::common::Folder;

#[test]
fn new_never_overwrites() {
    Folder::office().assert_fails(&["new", "p.ron", "--sample"], 2, "already exists");
}

#[test]
fn the_sample_has_no_errors() {
    let folder = Folder::new();
    folder.ok(&["new", "p.ron", "--sample", "--today", "2027-01-04"]);
    assert!(folder.ok(&["check", "p.ron"]).err.starts_with("0 errors"));
    assert_eq!(folder.column(&["storeys"], "storey"), ["Level 1", "Level 2", "Level 3"]);
}

#[test]
fn a_bad_row_refuses_the_import_unless_it_is_skipped() {
    let folder = Folder::office();
    folder.write("moves.csv", "name,to_space,date\nAnn,201,2027-03-05\nBob,202,2027-02-30\n");
    folder.assert_fails(&["import", "p.ron", "moves.csv"], 2, "row 3");
    folder.ok(&["import", "p.ron", "moves.csv", "--skip-bad-rows"]);
    assert_eq!(folder.column(&["moves"], "name"), ["Ann"]);
}

#[test]
fn a_dry_run_prints_the_same_report_and_changes_nothing() {
    let folder = Folder::office();
    let before = folder.read("p.ron");
    folder.write("staff.csv", "Employee #,Name\nE1,Anne\nE9,Dee\n");
    let trial = folder.ok(&["import", "p.ron", "staff.csv", "--dry-run"]);
    assert_eq!(folder.read("p.ron"), before);
    assert!(trial.out.contains("1 added, 1 changed") && trial.out.contains("Ann → Anne"), "{trial:#?}");
    assert_eq!(folder.ok(&["import", "p.ron", "staff.csv"]).out, trial.out);
}

#[test]
fn a_header_can_be_mapped_by_hand() {
    let folder = Folder::office();
    folder.write("staff.csv", "Wer,Wo\nDee,202\n");
    folder.assert_fails(&["import", "p.ron", "staff.csv"], 2, "--map");
    folder.ok(&["import", "p.ron", "staff.csv", "--as", "people", "--map", "Wer=name", "--map", "Wo=space"]);
    assert_eq!(folder.column(&["people"], "space"), ["101", "102", "103", "202"]);
}

#[test]
fn unusable_arguments_and_files_exit_with_2() {
    let folder = Folder::office();
    folder.write("empty.ifc", "");
    folder.write("newer.ron", &folder.read("p.ron").replacen("format: ", "format: 9", 1));
    folder.assert_fails(&["import", "p.ron", "empty.ifc"], 2, "empty");
    folder.assert_fails(&["import", "p.ron", "absent.csv"], 2, "no such file");
    folder.assert_fails(&["table", "newer.ron", "people"], 2, "newer Moveday");
    folder.assert_fails(&["table", "p.ron", "staff"], 2, "people");
    folder.assert_fails(&["table", "p.ron", "people", "--schedule", "Spring"], 2, "no schedule");
    folder.assert_fails(&["table", "p.ron", "people", "--on", "2027-02-30"], 2, "YYYY-MM-DD");
    folder.assert_fails(&["export", "p.ron", "people", "-o", "people.doc"], 2, ".xlsx");
}

#[test]
fn a_failed_import_creates_no_project() {
    let folder = Folder::new();
    folder.write("moves.csv", "name,to_space\nNobody,101\n");
    assert_eq!(folder.run(&["import", "p.ron", "moves.csv"]).code, 2);
    assert!(!folder.path("p.ron").exists());
}

#[test]
fn a_printed_plan_is_read_back_with_its_rooms_and_seats_and_flags_choose_page_scale_and_storey() {
    let folder = Folder::new();
    folder.ok(&["new", "s.ron", "--sample", "--today", "2027-01-04"]);
    folder.ok(&["export", "s.ron", "seating-chart", "-o", "chart.pdf", "--today", "2027-01-04"]);
    let run = folder.ok(&["import", "p.ron", "chart.pdf", "--page", "2", "--workstations"]);
    assert!(
        run.out.contains("Storey: Level 2 (page 2)") && run.out.contains("58 workstations made"),
        "{run:?}"
    );
    let office = |project: &str| {
        let spaces = folder.table(&[project, "spaces"]);
        spaces.into_iter().find(|room| room["space"] == "2.10").unwrap()
    };
    let area_m2 = |project: &str| office(project)["area_m2"].as_f64().unwrap();
    assert!((area_m2("p.ron") - area_m2("s.ron")).abs() < 0.05 && office("p.ron")["name"] == "Open office");

    folder.ok(&["import", "q.ron", "chart.pdf", "--page", "2", "--scale", "1:165", "--storey", "Top"]);
    assert!((area_m2("q.ron") / area_m2("p.ron") - 1.21).abs() < 0.001 && office("q.ron")["storey"] == "Top");
    folder.assert_fails(&["import", "p.ron", "chart.pdf", "--page", "40"], 2, "no page 40, only");
    folder.assert_fails(&["import", "p.ron", "chart.pdf", "--scale", "large"], 2, "such as 1:100");
}
