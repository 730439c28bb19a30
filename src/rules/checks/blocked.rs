//! Nothing should stand where a workstation's chair is pulled out, or where a door swings.

use std::collections::{BTreeMap, BTreeSet};

use crate::floorplan::{Footprint, clearance};
use crate::geometry::{Bounds, Outline};
use crate::model::{Element, ElementId, Kind, Layer, MoveId, Object, SpaceId};
use crate::projection::State;
use crate::rules::floors::{Floor, Rooms, furnishing};
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const CLEARANCE: Rule = Rule {
    code: "clearance-blocked",
    title: "No room for the chair",
    severity: Severity::Warning,
    checks: &[
        Check::Floor(|floor, sink| check_present(floor, sink, chairs)),
        Check::Moves(|scope, sink| check_steps(scope, sink, chairs)),
    ],
};

pub const DOOR: Rule = Rule {
    code: "door-blocked",
    title: "Blocked doors",
    severity: Severity::Warning,
    checks: &[
        Check::Floor(|floor, sink| check_present(floor, sink, doors)),
        Check::Moves(|scope, sink| check_steps(scope, sink, doors)),
    ],
};

/// What reaches no farther than this into a zone does not block it.
const GRAZE_M: f64 = 0.03;

/// A message without its date, and the elements that it is about.
type Blockage = (String, Vec<ElementId>);
/// A function that finds the blockages in some rooms of one storey.
type Search = fn(State<'_>, &Rooms<'_>) -> Vec<Blockage>;

/// Returns whether `footprint` covers more than a corner of `zone`, whose bounds are `bounds`.
fn blocks(footprint: &Footprint, zone: &Outline, bounds: Bounds) -> bool {
    bounds.grown(-GRAZE_M).intersects(footprint.bounds)
        && footprint.outline().intersection(zone).area_m2() > 0.04
}

fn chairs(state: State<'_>, rooms: &Rooms<'_>) -> Vec<Blockage> {
    let mut found = Vec::new();
    for (room, furnished) in rooms.iter().filter(|(room, _)| !room.outline.is_empty()) {
        let solid: Vec<_> = furnished
            .iter()
            .filter(|(_, other)| matches!(other.layer, Layer::Standing | Layer::Surface))
            .collect();
        for (desk, _) in &solid {
            let Some(zone) = state.pose_of(desk).map(|pose| clearance::chair_room(desk, pose)) else {
                continue;
            };
            let Some(bounds) = zone.bounds() else { continue };
            let is_near = |(other, footprint): &&&(&Element, Footprint)| {
                bounds.grown(-GRAZE_M).intersects(footprint.bounds) && other.id != desk.id
            };
            let mut near = solid.iter().filter(is_near).peekable();
            let is_inside = room.outline.surrounds(bounds);
            // Asking whether it is a workstation's desk is the slower test, so it comes last.
            let is_suspect = near.peek().is_some() || !is_inside;
            let Some(seat) = is_suspect.then(|| state.seat_of_desk(desk.id)).flatten() else { continue };
            let chair = || format!("the chair of {}", state.place_label(seat));
            if let Some((other, _)) = near.find(|(_, other)| blocks(other, &zone, bounds)) {
                found.push((
                    format!("{} is in the way of {}", other.title(), chair()),
                    vec![other.id, desk.id],
                ));
            } else if !is_inside && !room.outline.holds(&zone, 0.1) {
                found.push((format!("There is no room for {} before the wall", chair()), vec![desk.id]));
            }
        }
    }
    found
}

fn doors(state: State<'_>, rooms: &Rooms<'_>) -> Vec<Blockage> {
    let doors = rooms.first().into_iter().flat_map(|(room, _)| state.loose_elements(room.storey));
    let swings = doors.filter(|door| door.kind == Kind::Door).filter_map(|door| {
        let swing = clearance::swing(door, door.pose?);
        Some((door.id, swing.bounds()?, swing))
    });
    let swings: Vec<_> = swings.collect();
    let mut found = Vec::new();
    for (room, furnished, bounds) in
        rooms.iter().filter_map(|(room, furnished)| Some((room, furnished, room.outline.bounds()?)))
    {
        let near: Vec<_> =
            swings.iter().filter(|(_, swept, _)| swept.intersects(bounds.grown(-0.1))).collect();
        for (item, footprint) in furnished.iter().filter(|(_, footprint)| footprint.layer != Layer::Raised) {
            if let Some((door, ..)) = near
                .iter()
                .find(|(_, swept, swing)| blocks(footprint, swing, *swept))
                .filter(|_| item.is_item())
            {
                found.push((
                    format!("{} stands in the swing of a door in {}", item.title(), room.title()),
                    vec![item.id, *door],
                ));
            }
        }
    }
    found
}

fn check_present(floor: &Floor<'_>, sink: &mut FindingSink<'_>, search: Search) {
    for (sentence, elements) in search(floor.present, &floor.rooms) {
        sink.raise(format!("{sentence}."), elements.into_iter().map(Object::from), None);
    }
}

/// Checks the rooms in which each step sets something down. Only what it sets down can be at fault.
fn check_steps(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>, search: Search) {
    let projection = scope.projection;
    for (number, step) in scope.steps.iter().enumerate().filter(|(_, moves)| !moves.is_empty()) {
        let project = &projection.project;
        let after = projection.after_step(number);
        let mut moves = BTreeMap::<ElementId, MoveId>::new();
        let mut rooms = BTreeSet::<(_, SpaceId)>::new();
        for move_ in step.iter().filter(|move_| move_.pose().is_some()) {
            let item = move_
                .subject()
                .item()
                .and_then(|item| project.get(item))
                .filter(|item| item.layer() != Layer::Raised);
            if let Some(item) = item
                && let Some(room) = move_.to.space().and_then(|to| project.get(after.room_of(to)))
            {
                moves.insert(item.id, move_.id);
                rooms.insert((room.storey, room.id));
            }
        }
        let rooms: Vec<_> = rooms.into_iter().filter_map(|(_, room)| project.get(room)).collect();
        for (sentence, elements) in rooms.chunk_by(|a, b| a.storey == b.storey).flat_map(|rooms| {
            search(
                after,
                &rooms
                    .iter()
                    .map(|room| (*room, furnishing(after, after.elements_in(room.id))))
                    .collect::<Vec<_>>(),
            )
        }) {
            let by_desk = |item: &ElementId| moves.get(&project.get(after.space_of(*item)?)?.desk?);
            if let Some(move_) = elements.iter().find_map(|item| moves.get(item).or_else(|| by_desk(item))) {
                let subjects = elements.into_iter().map(Object::from).chain([Object::from(*move_)]);
                sink.raise(format!("{sentence}{}.", projection.on_date(number)), subjects, None);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::geometry::Pose;
    use crate::model::Swing;

    #[test]
    fn a_cabinet_behind_a_desk_blocks_its_chair_and_one_further_off_does_not() {
        let mut office = Office::new();
        office.edit.delete(&[office.item("Chair 1.01-B").into()]);
        office.put_down("Cabinet", "1.01", (3.6, 2.8));
        assert_eq!(office.codes(), [""; 0]);
        office.put_down("Cabinet", "1.01", (3.6, 3.3));
        assert_eq!(office.codes(), ["clearance-blocked"]);
        assert_eq!(office.findings()[0].schedule, Some(office.schedule));
    }

    #[test]
    fn a_desk_that_backs_onto_a_wall_leaves_no_room_for_its_chair() {
        let mut office = Office::new();
        office.put_down("Desk 2.01-A", "2.01", (2.0, 0.9));
        assert!(
            office
                .findings()
                .iter()
                .any(|finding| finding.message.starts_with("There is no room for the chair"))
        );
    }

    #[test]
    fn a_cabinet_blocks_a_door_only_on_the_side_that_it_opens_to() {
        let mut office = Office::new();
        let door = office.item("Door");
        office.edit.change_unchecked([door], |door| {
            door.pose = Some(Pose::new((1.0, 0.0).into(), 180.0));
            door.swing = Some(Swing::Left);
            door.size = Some(glam::dvec2(0.9, 0.1).into());
        });
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change_unchecked([door], |door| door.pose = door.pose.map(|pose| pose.turned(180.0)));
        assert_eq!(office.codes(), ["door-blocked"]);
    }
}
