//! The movers' paperwork: what each document holds in each format, and when a revision is issued.

use calamine::Reader;

use crate::common::Folder;

fn approved() -> Folder {
    let folder = Folder::office();
    folder.import("schedule,name,to_space,date\nSpring,Ann,201,2027-03-05\n");
    folder.ok(&["approve", "p.ron", "--schedule", "Spring"]);
    folder
}

/// Exports a document for the storey that Ann moves to, on Letter paper.
#[track_caller]
fn export(folder: &Folder, what: &str, file: &str) {
    folder.ok(&["export", "p.ron", what, "-o", file, "--paper", "letter", "--storey", "L2"]);
}

#[test]
fn each_pdf_has_its_own_words_and_the_move() {
    let folder = approved();
    for (what, words) in [
        ("pack", "Movers' pack"),
        ("labels", "Crate 1 of 2"),
        ("door-signs", "Who or what moves in"),
        ("move-list", "Move list"),
        ("plan", "L2 · Destinations"),
    ] {
        export(&folder, what, "out.pdf");
        let text = pdf_extract::extract_text(folder.path("out.pdf")).unwrap();
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            [words, "Ann", "201", "Revision 1"].iter().all(|words| text.contains(words)),
            "{what}: {text}"
        );
    }
}

#[test]
fn the_workbook_has_a_row_for_the_move() {
    let folder = approved();
    export(&folder, "move-list", "list.xlsx");
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(folder.path("list.xlsx")).unwrap();
    let people = book.worksheet_range("People").unwrap();
    let rows: Vec<_> = people.rows().map(|row| [5, 6, 8, 9].map(|column| row[column].to_string())).collect();
    assert_eq!(rows, [["Who or what", "Id or tag", "From", "To"], ["Ann", "E1", "L1 · 101", "L2 · 201"]]);
}

/// Returns the corners, in millimetres, and the fill of each SVG path that has four corners and is tinted.
fn tinted_rooms(svg: &str) -> Vec<(Vec<f32>, [u8; 3])> {
    let room = |line: &str| {
        let (path, rest) = line.strip_prefix("<path d=\"M")?.split_once("Z\" fill=\"#")?;
        let corners: Vec<f32> =
            path.split(['L', ' ']).map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let [_, red, green, blue] = u32::from_str_radix(&rest[..6], 16).unwrap().to_be_bytes();
        let is_tinted = green.saturating_sub(red) > 8;
        (corners.len() == 8 && is_tinted).then_some((corners, [red, green, blue]))
    };
    svg.lines().filter_map(room).collect()
}

#[test]
fn the_png_shows_the_plan_that_the_svg_describes() {
    const DOTS_PER_MM: f32 = 200.0 / 25.4;
    let folder = approved();
    export(&folder, "plan", "plan.svg");
    export(&folder, "plan", "plan.png");
    let svg = folder.read("plan.svg");
    for words in ["L2 · Destinations · Green<", ">Ann → L2-201 (Green)<", "</svg>"] {
        assert!(svg.contains(words), "{words}: {svg}");
    }
    let picture = image::open(folder.path("plan.png")).unwrap().into_rgb8();
    assert_eq!(picture.dimensions(), (2200, 1700), "Letter paper, sideways, at 200 dots to the inch");

    // Ann's new room is the only one that is tinted, and the tint fills most of it and little else.
    let [(corners, tint)] = &tinted_rooms(&svg)[..] else { panic!("{svg}") };
    let extent = |axis: usize| {
        let dots = || corners.iter().skip(axis).step_by(2).map(|mm| (mm * DOTS_PER_MM) as u32);
        dots().min().unwrap()..dots().max().unwrap()
    };
    let across = extent(0);
    let down = extent(1);
    let mut inside = 0;
    let mut outside = 0;
    let mut title_ink = 0;
    for (x, y, pixel) in picture.enumerate_pixels() {
        if pixel.0 == *tint && across.contains(&x) && down.contains(&y) {
            inside += 1;
        } else if pixel.0 == *tint {
            outside += 1;
        } else if y < 160 && pixel.0[1] < 64 {
            title_ink += 1;
        }
    }
    let area = across.len() * down.len();
    assert!(area > 40_000 && inside * 10 > area * 7 && outside < 100, "{inside} and {outside} of {area}");
    assert!((2_000..40_000).contains(&title_ink), "{title_ink} dark dots in the title");
}

#[test]
fn a_plan_of_a_day_is_a_seating_chart() {
    let folder = approved();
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
