//! What a release has offered, every later one offers. The files in tests/released are only ever added to.

use serde_json::Value;

use super::Folder;

const FORMAT_1: &str = include_str!("../released/format-1.ron");
const FORMAT_2: &str = include_str!("../released/format-2.ron");

/// Returns the saved project with each reference to a party written as its name, and without the contacts that it needs.
fn with_parties_as_text(folder: &Folder) -> String {
    let mut saved = folder.read("p.ron");
    for (table, kind, name) in [
        ("people", "Person", "name"),
        ("departments", "Department", "department"),
        ("contacts", "Contact", "party"),
    ] {
        for row in folder.table(&["p.ron", table]) {
            saved = saved.replace(&format!("{{\"{kind}\": {}}}", row["global_id"]), &row[name].to_string());
        }
    }
    let (before, rest) = saved.split_once("\n    contacts: [").unwrap();
    [before, rest.split_once("\n    ],").unwrap().1].concat()
}

/// Asserts that the tables of the project say all that `released` says.
fn assert_tables(folder: &Folder, released: &str) {
    let tables: Value = serde_json::from_str(released).unwrap();
    for (table, released) in tables.as_object().unwrap() {
        let rows = folder.table(&["p.ron", table, "--today", "2027-02-01"]);
        let released = released.as_array().unwrap();
        assert_eq!(rows.len(), released.len(), "{table}");
        for (row, released) in rows.iter().zip(released) {
            for (column, value) in released.as_object().unwrap().iter() {
                assert_eq!(row.get(column), Some(value), "{table}, {column}");
            }
        }
    }
}

#[test]
fn a_project_of_format_1_opens_whole() {
    let folder = Folder::new();
    folder.write("p.ron", FORMAT_1);
    assert_tables(&folder, include_str!("../released/format-1-tables.json"));
    // No table has every field, so the saved form is compared too.
    folder.import("department\nOne more\n");
    let saved = with_parties_as_text(&folder);
    let migrated = FORMAT_1.replacen("format: 1,", "format: 2,", 1);
    assert!(migrated.lines().eq(saved.lines().filter(|line| !line.contains("One more"))));
}

#[test]
fn a_project_of_format_2_opens_whole() {
    let folder = Folder::new();
    folder.write("p.ron", FORMAT_2);
    assert_tables(&folder, include_str!("../released/format-2-tables.json"));
    folder.import("department\nOne more\n");
    assert!(FORMAT_2.lines().eq(folder.read("p.ron").lines().filter(|line| !line.contains("One more"))));
}

#[test]
fn paperwork_that_was_issued_in_format_2_needs_no_new_revision() {
    let folder = Folder::new();
    folder.write("p.ron", FORMAT_2);
    folder.ok(&["export", "p.ron", "move-list", "--schedule", "Payroll moves", "-o", "list.csv"]);
    assert!(folder.read("list.csv").contains("Invented Cashier") && folder.read("p.ron") == FORMAT_2);
}

#[test]
fn the_first_save_over_format_1_keeps_a_copy_and_says_so() {
    let folder = Folder::new();
    folder.write("p.ron", FORMAT_1);
    folder.write("p.format-1.ron", "Somebody's own file");
    folder.write("more.csv", "department\nOne more\n");
    #[cfg(unix)]
    std::fs::set_permissions(folder.path("p.ron"), std::os::unix::fs::PermissionsExt::from_mode(0o600))
        .unwrap();
    folder.ok(&["table", "p.ron", "people"]);
    folder.ok(&["import", "p.ron", "more.csv", "--dry-run"]);
    assert!(folder.read("p.ron") == FORMAT_1 && !folder.path("p.format-1-2.ron").exists());

    let first = folder.ok(&["import", "p.ron", "more.csv"]);
    assert!(first.err.contains("A copy in format 1 is kept as p.format-1-2.ron."), "{}", first.err);
    folder.write("more.csv", "department\nAnd another\n");
    assert_eq!(folder.ok(&["import", "p.ron", "more.csv"]).err, "");
    assert!(folder.read("p.format-1-2.ron") == FORMAT_1 && !folder.path("p.format-1-3.ron").exists());
    assert_eq!(folder.read("p.format-1.ron"), "Somebody's own file");
    let permissions = |name| folder.path(name).metadata().unwrap().permissions();
    assert_eq!(permissions("p.format-1-2.ron"), permissions("p.ron"));
}

#[test]
fn every_released_command_flag_and_column_is_still_there() {
    let folder = Folder::new();
    folder.write("p.ron", FORMAT_1);
    let entries = include_str!("../released/commands.txt").lines().filter(|line| !line.starts_with('#'));
    for (subject, released) in entries.map(|line| line.split_once(": ").unwrap()) {
        let offered = match subject.split_once(' ').unwrap() {
            ("command", command) => folder.ok(&[command, "--help"]).out,
            ("table", table) => folder
                .ok(&["table", "p.ron", table, "--format", "csv"])
                .out
                .lines()
                .next()
                .unwrap()
                .to_owned(),
            _ => folder.run(&["export", "p.ron", "nothing", "-o", "nothing.pdf"]).err,
        };
        let offered: Vec<_> = offered.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).collect();
        for name in released.split(' ') {
            assert!(offered.contains(&name), "{subject} has lost {name}");
        }
    }
}
