//! Filling rooms with desks, and numbering them.

use glam::{DVec2, dvec2};

use crate::edit::{DeskFill, NumberPattern, When, empty_workrooms};
use crate::fixtures::Office;
use crate::floorplan::{Kit, Template};
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{Element, Kind, Origin, Space, SpaceUse};

/// Returns the office with an empty hall of 12 by 10 m, numbered 9, whose corner is at (20, 0).
fn with_hall() -> (Office, Space) {
    let mut office = Office::new();
    let outline = Bounds::between(dvec2(20.0, 0.0), dvec2(32.0, 10.0)).into();
    let hall = Space { outline, ..Space::room(office.edit.new_id(), office.storey_of("2.01"), "9") };
    office.edit.save_space(hall.clone()).unwrap();
    (office, hall)
}

#[test]
fn no_desk_goes_through_a_wall_onto_a_stair_or_inside_a_ring_of_tables() {
    let ring = [(26.0, 7.5, 6.0, 0.8), (23.4, 4.8, 0.8, 4.6), (28.6, 4.8, 0.8, 4.6)];
    let cases = [
        (Kind::Wall, &[(26.0, 5.0, 0.2, 10.0)][..]),
        (Kind::Stair, &[(26.0, 5.0, 4.0, 5.0)]),
        (Kind::Table, &ring),
    ];
    for (kind, boxes) in cases {
        let (mut office, hall) = with_hall();
        let mut corners = Vec::new();
        for &(x, y, width, depth) in boxes {
            let (middle, size) = (dvec2(x, y), dvec2(width, depth));
            let element = Element {
                space: (kind == Kind::Table).then_some(hall.id),
                storey: (kind != Kind::Table).then_some(hall.storey),
                pose: Some(Pose::new(middle, 0.0)),
                size: Some(size.into()),
                tag: if kind == Kind::Table { format!("Table {x}") } else { String::new() },
                ..Element::new(office.edit.new_id(), kind.clone())
            };
            office.edit.save_element(element).unwrap();
            corners.extend([middle - size / 2.0, middle + size / 2.0]);
        }
        let barred = Outline::from(Bounds::of(corners).unwrap());
        let fill = DeskFill { m2_per_desk: None, ..DeskFill::default() };
        let (count, _) = office.edit.furnish_offices(&[hall.id], fill, &NumberPattern::default()).unwrap();
        assert!(count > 2, "{kind:?}");
        let project = office.project();
        for desk in project.spaces.iter().filter_map(|seat| project.get(seat.desk?)) {
            assert!(desk.footprint(desk.pose.unwrap()).intersection(&barred).area_m2() < 1e-6, "{kind:?}");
        }
    }
}

#[test]
fn desks_that_stand_at_an_angle_are_numbered_row_by_row() {
    let (mut office, hall) = with_hall();
    let frame = Pose::new(dvec2(23.0, 5.0), 25.0);
    let place = |index: u8| dvec2(f64::from(index % 4) * 1.8, f64::from(index / 4) * -2.4);
    let poses: Vec<_> =
        (0..8).map(|index| Pose::new(place(index), 0.0).carried(Pose::default(), frame)).collect();
    let kit = Kit::of_template(office.project(), Template::Straight);
    office.edit.furnish(When::Now, hall.storey, &kit, &poses, &NumberPattern::default()).unwrap();
    let project = office.project();
    let desk_at = |letter: char| -> DVec2 {
        let desk = project.get(office.space(&format!("9-{letter}"))).unwrap().desk.unwrap();
        frame.local_from_world(project.get(desk).unwrap().pose.unwrap().position())
    };
    for (index, letter) in (0..8).zip('A'..) {
        assert!((desk_at(letter) - desk_at('A')).distance(place(index)) < 0.01, "{letter}");
    }
}

#[test]
fn a_room_that_a_numbered_plan_gives_no_number_gets_no_desks() {
    let (mut office, hall) = with_hall();
    let is_offered = |office: &Office| empty_workrooms(office.project(), &[hall.storey]).contains(&hall.id);
    let renumber = |office: &mut Office, id, number: &str| {
        office.edit.change_unchecked([id], |room: &mut Space| {
            (room.number, room.origin) = (number.to_owned(), Origin::Imported)
        })
    };
    assert!(is_offered(&office));
    renumber(&mut office, hall.id, "R1");
    assert!(!is_offered(&office));
    // On a plan without numbers, a running one says nothing.
    for (room, number) in [("2.01", "R2"), ("2.02", "R3")].map(|(room, number)| (office.space(room), number))
    {
        renumber(&mut office, room, number);
    }
    assert!(is_offered(&office));
}

#[test]
fn a_landing_and_a_passage_get_no_desks() {
    let is_offered =
        |office: &Office, room: &Space| empty_workrooms(office.project(), &[room.storey]).contains(&room.id);
    for (wall_m, is_workroom) in [(0.2, true), (0.0, false)] {
        let (mut office, hall) = with_hall();
        let outline = Bounds::between(dvec2(32.0 + wall_m, 0.0), dvec2(36.0, 6.0)).into();
        let stair = Space::room(office.edit.new_id(), hall.storey, "10");
        office.edit.save_space(Space { outline, used_as: SpaceUse::Stair, ..stair }).unwrap();
        assert_eq!(is_offered(&office, &hall), is_workroom);
    }
    for (depth_m, doors, is_workroom) in [(4.0, 5, true), (4.0, 6, false), (10.0, 6, true)] {
        let (mut office, hall) = with_hall();
        let outline: Outline = Bounds::between(dvec2(20.0, 0.0), dvec2(32.0, depth_m)).into();
        office.edit.save_space(Space { outline, ..hall.clone() }).unwrap();
        for place in 0..doors {
            let pose = Some(Pose::new(dvec2(21.0 + f64::from(place) * 2.0, 0.0), 0.0));
            let door =
                Element { storey: Some(hall.storey), pose, ..Element::new(office.edit.new_id(), Kind::Door) };
            office.edit.save_element(door).unwrap();
        }
        assert_eq!(is_offered(&office, &hall), is_workroom, "{depth_m} m, {doors} doors");
    }
}
