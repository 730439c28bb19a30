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
    let count = || folder.path(".").read_dir().unwrap().count();
    let mut interrupted = 0;
    for round in 0..200 {
        std::fs::remove_file(folder.path("p.ron")).unwrap();
        folder.write("p.ron", &old);
        let files = count();
        let mut child = folder
            .command(&IMPORT)
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        // The save has begun once its temporary file is there.
        while count() == files && child.try_wait().unwrap().is_none() {}
        std::thread::sleep(std::time::Duration::from_micros(round % 4 * 150));
        child.kill().unwrap();
        interrupted += usize::from(!child.wait().unwrap().success());
        assert!(
            [&old, &new].contains(&&folder.read("p.ron")) && folder.read("p.ron.bak") == old,
            "round {round}"
        );
        if interrupted == 8 {
            return;
        }
    }
    panic!("only {interrupted} saves were interrupted");
}
