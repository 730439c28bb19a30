//! Tests of which rooms, numbers and desks a drawing gives, where its layers, tags and outlines are untidy.

use super::tests::{Draft, rooms};
use crate::edit::{Edit, desks_without_workstation};
use crate::exchange::plan::{PlanSet, Wishes};
use crate::exchange::{Contents, ReadProgress};
use crate::model::Project;
use crate::text::sorted_naturally;

/// Adds a row of rooms of 4 by 6 m on `layer`, from x = `left`.
fn row(draft: Draft, layer: &str, left: f64, labels: &[&str]) -> Draft {
    (0..).zip(labels).fold(draft, |draft, (place, label)| {
        let x = left + 4.0 * f64::from(place);
        draft.outline(layer, [x, 0., x + 4., 6.]).text(label, x + 2., 5.)
    })
}

fn seats(mut edit: Edit) -> Vec<String> {
    edit.make_workstations(&desks_without_workstation(edit.project()));
    sorted_naturally(
        edit.project().spaces.iter().filter(|space| space.is_workstation()).map(|seat| seat.number.clone()),
    )
}

/// Places a block with these attributes, one below the other.
fn tagged(draft: Draft, block: &str, x: f64, y: f64, attributes: &[(&str, &str)]) -> Draft {
    let draft = draft.add("INSERT", "0", &format!("66\n1\n2\n{block}\n"), &[(10, x), (20, y)]);
    let add = |draft: Draft, (line, (tag, value)): (u8, &(&str, &str))| {
        let plain = format!("100\nAcDbText\n1\n{value}\n100\nAcDbAttribute\n2\n{tag}\n70\n0\n");
        draft.add("ATTRIB", "0", &plain, &[(10, x), (20, y - 0.3 * f64::from(line)), (40, 0.2)])
    };
    (0..).zip(attributes).fold(draft, add).add("SEQEND", "0", "", &[])
}

#[test]
fn the_layer_whose_outlines_agree_with_the_labels_wins_whatever_the_names() {
    let draft = row(Draft::new(6, 1.0), "X7$", 0.0, &["101", "102", "103", "104"]);
    let draft = draft.outline("Zones", [0., 0., 8., 6.]).outline("Zones", [8., 0., 16., 6.]);
    assert_eq!(rooms(draft.import().project()), ["101 24.0", "102 24.0", "103 24.0", "104 24.0"]);
}

#[test]
fn floors_side_by_side_become_storeys_that_lie_over_each_other() {
    let draft = row(Draft::new(6, 1.0), "Rooms", 0.0, &["201", "202", "203"]);
    let project = row(draft, "Rooms", 30.0, &["101", "102", "103"]).import().finish();
    let [lower, upper] = ["101", "201"].map(|number| project.get(project.space_numbered(number)).unwrap());
    assert_eq!(
        Vec::from_iter(project.storeys_in_order().iter().map(|storey| storey.id)),
        [lower.storey, upper.storey]
    );
    assert_eq!(lower.outline, upper.outline);
}

#[test]
fn an_attribute_is_what_its_tag_says() {
    let draft = Draft::new(6, 1.0)
        .line("0", [0., 0., 0.1, 0.])
        .into_block("Stamp")
        .outline("0", [0., 0., 1.6, 0.8])
        .into_block("Desk");
    let draft = draft.outline("Rooms", [0., 0., 4., 6.]);
    let draft = tagged(
        draft,
        "Stamp",
        1.0,
        5.0,
        &[("AREA", "24.00"), ("ROOM_NO", "7"), ("NAME", "Office"), ("DEPT", "Legal")],
    );
    let edit = tagged(draft, "Desk", 1.0, 1.0, &[("ASSET_TAG", "AB-12"), ("DESK_NO", "W7")]).import();
    let project = edit.project();
    assert_eq!(rooms(project), ["7 Office 24.0"]);
    assert_eq!(project.name_of(project.spaces.iter().next().unwrap().department.unwrap()), "Legal");
    assert_eq!(project.elements.iter().next().unwrap().tag, "AB-12");
    assert_eq!(seats(edit), ["W7"]);
}

#[test]
fn a_room_in_a_room_is_cut_out_an_island_is_a_hole_and_a_slip_still_closes() {
    let draft = row(Draft::new(6, 1.0), "Rooms", 0.0, &["101", "102"])
        .outline("Rooms", [1., 1., 3., 3.])
        .text("103", 2., 2.);
    let open = [
        (10, 8.),
        (20, 0.),
        (10, 12.),
        (20, 0.),
        (10, 12.),
        (20, 6.),
        (10, 8.),
        (20, 6.),
        (10, 8.),
        (20, 0.005),
    ];
    let draft = draft
        .outline("Rooms", [5., 1., 6., 2.])
        .add("LWPOLYLINE", "Rooms", "90\n5\n70\n0\n", &open)
        .text("104", 10., 5.);
    assert_eq!(rooms(draft.import().project()), ["101 20.0", "102 23.0", "103 4.0", "104 24.0"]);
}

#[test]
fn numbered_cubicles_in_a_room_are_its_seats() {
    let floor =
        Draft::new(6, 1.0).room([0., 0., 14., 10.], "210 Office").room([14., 0., 19., 10.], "211 Meeting");
    let draft = (0..4).fold(floor, |draft, place| {
        let x = 1.0 + 2.4 * f64::from(place);
        draft.outline("Cubes", [x, 1., x + 2.4, 3.4]).text(&format!("C{}", 11 + place), x + 1.2, 2.0)
    });
    let edit = draft.import();
    assert_eq!(rooms(edit.project()), ["210 Office 140.0", "211 Meeting 50.0"]);
    assert_eq!(seats(edit), ["C11", "C12", "C13", "C14"]);
}

#[test]
fn decimetres_are_a_unit() {
    assert_eq!(
        rooms(row(Draft::new(14, 10.0), "Rooms", 0.0, &["101", "102"]).import().project()),
        ["101 24.0", "102 24.0"]
    );
}

#[test]
fn a_drawing_that_is_referred_to_is_read_from_beside_the_file_or_else_named() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.dxf");
    let sheet = Draft::new(4, 1e3).into_block("Base").insert("Base", 0.0, 0.0, 0.0).dxf();
    std::fs::write(&path, sheet.replace("2\nBase\n70\n0\n", "2\nBase\n70\n4\n1\nC:\\Plans\\base.dxf\n"))
        .unwrap();
    let progress = ReadProgress::default();
    assert!(crate::exchange::read(&path, &progress).err().unwrap().cause.contains("base.dxf"));

    std::fs::write(folder.path().join("base.dxf"), Draft::offices().dxf()).unwrap();
    let Ok(Contents::Plan(file)) = crate::exchange::read(&path, &progress) else { panic!("it was refused") };
    let set = PlanSet::read(&file, &Wishes::default(), &Project::default(), &progress).unwrap();
    assert_eq!(set.plans[0].recognised.reading.rooms.len(), 2);
}
