use crate::common::Folder;

fn approved() -> Folder {
    let folder = Folder::office();
    folder.import("schedule,name,to_space,date\nSpring,Ann,201,2027-03-05\n");
    folder.ok(&["approve", "p.ron", "--schedule", "Spring"]);
    folder
}

#[test]
fn each_document_is_written_in_each_of_its_formats() {
    let folder = approved();
    let files: [(&str, &str, &[u8]); 8] = [
        ("pack", "a.pdf", b"%PDF"),
        ("labels", "b.pdf", b"%PDF"),
        ("door-signs", "c.pdf", b"%PDF"),
        ("move-list", "d.pdf", b"%PDF"),
        ("move-list", "e.xlsx", b"PK"),
        ("plan", "f.pdf", b"%PDF"),
        ("plan", "g.svg", b"<?xml"),
        ("plan", "h.png", b"\x89PNG"),
    ];
    for (what, file, start) in files {
        folder.ok(&["export", "p.ron", what, "-o", file, "--paper", "letter", "--storey", "L2"]);
        assert!(std::fs::read(folder.path(file)).unwrap().starts_with(start), "{file}");
    }
    folder.ok(&["export", "p.ron", "plan", "-o", "chart.svg", "--on", "2027-03-04", "--storey", "L1"]);
    assert!(["Seating chart", ">Ann<"].iter().all(|words| folder.read("chart.svg").contains(words)));
}

#[test]
fn an_export_that_fails_issues_no_revision_and_leaves_the_old_file() {
    let folder = approved();
    folder.write("labels.pdf", "old");
    folder.assert_fails(&["export", "p.ron", "pack", "-o", "missing/pack.pdf"], 2, "folder does not exist");
    folder.assert_fails(
        &["export", "p.ron", "labels", "-o", "labels.pdf", "--first-label", "99"],
        2,
        "only 14 labels",
    );
    folder.assert_fails(
        &["export", "p.ron", "labels", "-o", "labels.pdf", "--storey", "L9"],
        2,
        "Choose “L1” or “L2”",
    );
    folder.assert_fails(&["export", "p.ron", "labels", "-o", "labels.png"], 2, "must end in .pdf");
    assert_eq!(folder.read("labels.pdf"), "old");

    for (sheet, revision) in
        [("name,notes\nAnn,\n", "Revision 1"), ("name,to_space\nBob,202\n", "Revision 2")]
    {
        folder.write("moves.csv", sheet);
        folder.ok(&["import", "p.ron", "moves.csv", "--as", "moves"]);
        folder.ok(&["export", "p.ron", "move-list", "-o", "list.csv"]);
        assert!(folder.read("list.csv").contains(revision));
    }
}
