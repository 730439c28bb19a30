//! Whatever happens to a save, the old file or the new one is whole.

use super::Folder;

const IMPORT: [&str; 3] = ["import", "p.ron", "sheet.csv"];

#[test]
fn a_save_keeps_the_version_before_and_the_permissions() {
    let folder = Folder::office();
    let before = folder.read("p.ron");
    #[cfg(unix)]
    std::fs::set_permissions(folder.path("p.ron"), std::os::unix::fs::PermissionsExt::from_mode(0o640))
        .unwrap();
    let permissions = || folder.path("p.ron").metadata().unwrap().permissions();
    let old = permissions();
    folder.import("person_id,name\nE9,Zed\n");
    assert!(folder.read("p.ron").contains("Zed") && folder.read("p.ron.bak") == before);
    assert_eq!(permissions(), old);
}

#[test]
fn a_read_only_file_is_left_as_it_is() {
    let folder = Folder::office();
    let mut permissions = folder.path("p.ron").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("p.ron"), permissions).unwrap();
    folder.write("sheet.csv", "person_id,name\nE9,Zed\n");
    folder.assert_fails(&IMPORT, 2, "read-only");
}

/// A limit on the size of files makes a write fail halfway, as a full disk does.
#[test]
#[cfg(unix)]
fn a_target_with_no_room_keeps_the_old_file_and_its_backup() {
    let folder = Folder::office();
    let files =
        || (folder.read("p.ron"), folder.read("p.ron.bak"), folder.path(".").read_dir().unwrap().count());
    let before = files();
    folder.write("sheet.csv", "person_id,name\nE9,Zed\n");
    let mut limited = std::process::Command::new("sh");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh", env!("CARGO_BIN_EXE_moveday")]);
    let output = limited.args(IMPORT).current_dir(folder.path(".")).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("the disk is full"),
        "{output:?}"
    );
    assert!(files() == before);
}

#[test]
fn a_process_that_is_killed_while_it_saves_leaves_a_whole_file() {
    let folder = Folder::new();
    folder.ok(&["new", "p.ron", "--synthetic", "300"]);
    folder.write("sheet.csv", "person_id,name\nE1,Renamed\n");
    let old = folder.read("p.ron");
    folder.ok(&IMPORT);
    let new = folder.read("p.ron");
    let temporary = || {
        let names = folder.path(".").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
        names.filter(|name| name.to_string_lossy().ends_with(".tmp")).collect::<Vec<_>>()
    };
    let mut interrupted = 0;
    for round in 0..200 {
        std::fs::remove_file(folder.path("p.ron")).unwrap();
        folder.write("p.ron", &old);
        let files = temporary();
        let mut child = folder
            .command(&IMPORT)
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        // The save has begun once its temporary file is there.
        while temporary().iter().all(|name| files.contains(name)) && child.try_wait().unwrap().is_none() {}
        std::thread::sleep(std::time::Duration::from_micros(round % 4 * 150));
        child.kill().unwrap();
        interrupted += usize::from(!child.wait().unwrap().success());
        assert!(
            [&old, &new].contains(&&folder.read("p.ron")) && folder.read("p.ron.bak") == old,
            "round {round}"
        );
        if interrupted == 8 {
            // The next save clears away whatever holds any of the project.
            folder.import("person_id,name\nE1,Again\n");
            assert!(temporary().iter().all(|name| folder.read(name.to_str().unwrap()).is_empty()));
            return;
        }
    }
    panic!("only {interrupted} saves were interrupted");
}

#[test]
fn the_last_five_versions_are_kept_also_under_a_long_name() {
    let folder = Folder::new();
    for name in ["p.moveday".to_owned(), format!("{}.ron", "long".repeat(62))] {
        for count in 1..=8 {
            folder.write("sheet.csv", &format!("department\nTeam {count}\n"));
            folder.ok(&["import", &name, "sheet.csv"]);
        }
    }
    let teams = |file: &str| folder.table(&[file, "departments"]).len();
    assert_eq!(["p.moveday", "p.moveday.bak", "p.moveday.2.bak", "p.moveday.5.bak"].map(teams), [8, 7, 6, 3]);
    assert_eq!(folder.path(".").read_dir().unwrap().count(), 2 * 6 + 1);
}

#[test]
fn commands_that_run_at_once_lose_nothing() {
    let folder = Folder::office();
    let before = folder.table(&["p.ron", "people"]).len();
    let start = |index: usize| {
        let sheet = format!("{index}.csv");
        folder.write(&sheet, &format!("person_id,name\nN{index},New {index}\n"));
        folder
            .command(&["import", "p.ron", &sheet])
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    for mut child in (0..6).map(start).collect::<Vec<_>>() {
        assert!(child.wait().unwrap().success());
    }
    assert_eq!(folder.table(&["p.ron", "people"]).len(), before + 6);
}

#[test]
fn merge_writes_both_changes_or_lists_the_conflicts() {
    let folder = Folder::office();
    for (file, sheet) in [("a.ron", "E1,Ann,100"), ("b.ron", "E9,Zed,900"), ("c.ron", "E1,Ann,200")] {
        folder.write(file, &folder.read("p.ron"));
        folder.write("sheet.csv", &format!("person_id,name,phone\n{sheet}\n"));
        folder.ok(&["import", file, "sheet.csv"]);
    }
    folder.assert_fails(
        &["merge", "p.ron", "a.ron", "c.ron", "-o", "out.ron"],
        1,
        "Person Ann: phone\n  ours: 100\n  theirs: 200",
    );
    assert!(!folder.path("out.ron").exists());
    assert_eq!(folder.ok(&["merge", "p.ron", "a.ron", "b.ron", "-o", "a.ron"]).out, "1 person added: Zed\n");
    assert!(folder.read("a.ron").contains("\"100\"") && folder.read("a.ron").contains("Zed"));
}

/// Only root can act as other users, so for anyone else there is nothing to try.
#[test]
#[cfg(target_os = "linux")]
fn a_second_user_who_saves_does_not_lock_the_first_out() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
    use std::os::unix::process::CommandExt;

    let folder = Folder::office();
    if chown(folder.path("p.ron"), Some(4001), Some(4100)).is_err() {
        return;
    }
    for (name, mode) in [(".", 0o777), ("p.ron", 0o660)] {
        std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    // If this process wrote the copy, a child of another test could inherit it open, and then it could not be run.
    let copy = std::process::Command::new("cp")
        .args(["-p", env!("CARGO_BIN_EXE_moveday")])
        .arg(folder.path("moveday"))
        .status();
    assert!(copy.unwrap().success());
    let import_as = |user: u32, group: u32| {
        folder.write("sheet.csv", &format!("department\nOf {user}\n"));
        let mut command = std::process::Command::new(folder.path("moveday"));
        command
            .args(IMPORT)
            .current_dir(folder.path("."))
            .uid(user)
            .gid(group)
            .output()
            .unwrap()
            .status
            .success()
    };
    assert!(import_as(4002, 4100) && folder.path("p.ron").metadata().unwrap().gid() == 4100);
    // The first owner is in no such group, and a stranger still has no access.
    assert_eq!([import_as(4001, 4200), import_as(4003, 4100), import_as(4004, 4300)], [true, true, false]);
}

#[test]
#[cfg(windows)]
fn a_file_that_another_program_holds_and_a_reserved_name_are_refused_and_leave_nothing() {
    use std::os::windows::fs::OpenOptionsExt;

    let folder = Folder::office();
    folder.write("people.xlsx", "Old");
    let count = || folder.path(".").read_dir().unwrap().count();
    let (before, _held) = (
        count(),
        std::fs::File::options().read(true).share_mode(1).open(folder.path("people.xlsx")).unwrap(),
    );
    folder.assert_fails(&["export", "p.ron", "people", "-o", "people.xlsx"], 2, "Close it and try again");
    folder.assert_fails(&["export", "p.ron", "people", "-o", "con.csv"], 2, "keeps that name for a device");
    assert_eq!(count(), before);
}
