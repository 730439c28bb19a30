//! An item should lie within its room and overlap nothing else on the floor.
//! A chair under a desk and a monitor on it are fine.

use std::collections::{BTreeMap, BTreeSet};

use crate::edit::Fix;
use crate::model::{Class, Element, ElementId, Layer, MoveId, Object, Space, SpaceId};
use crate::rules::floors::{Floor, Furnishing, furnishing};
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "does-not-fit",
    title: "Furniture that does not fit",
    severity: Severity::Warning,
    checks: &[Check::Floor(check_present), Check::Moves(check_steps)],
};

/// Returns each item in `room` that is `suspect` and does not fit, with a message and the object that it hits.
fn misfits(
    room: &Space,
    furnished: &Furnishing<'_>,
    suspect: impl Fn(&Element) -> bool,
) -> Vec<(ElementId, String, Object)> {
    let mut found = Vec::new();
    let mut blamed = BTreeSet::new();
    for (index, (item, footprint)) in furnished.iter().enumerate() {
        if footprint.crosses(&room.outline) && suspect(item) && blamed.insert(item.id) {
            found.push((
                item.id,
                format!("{} crosses the outline of {}", item.title(), room.title()),
                room.id.into(),
            ));
        }
        let reachable = furnished[index + 1..]
            .iter()
            .take_while(|(_, other)| other.bounds.min.x < footprint.bounds.max.x);
        for (other, other_footprint) in reachable.filter(|(_, other)| footprint.clashes_with(other)) {
            let is_first = footprint.bounds.min.x < other_footprint.bounds.min.x || item.tag <= other.tag;
            let (culprit, victim) =
                if suspect(item) && (is_first || !suspect(other)) { (item, other) } else { (other, item) };
            if suspect(culprit) && !blamed.contains(&culprit.id) {
                blamed.insert(culprit.id);
                let sentence = format!("{} overlaps {} in {}", culprit.title(), victim.title(), room.title());
                found.push((culprit.id, sentence, victim.id.into()));
            }
        }
    }
    found
}

fn check_present(floor: &Floor<'_>, sink: &mut FindingSink<'_>) {
    for (room, furnished) in &floor.rooms {
        for (item, sentence, other) in misfits(room, furnished, |element| element.class != Class::Fixed) {
            sink.raise(format!("{sentence}."), [item.into(), other], None);
        }
    }
}

fn check_steps(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (number, step) in scope.steps.iter().enumerate().filter(|(_, moves)| !moves.is_empty()) {
        let after = projection.after_step(number);
        let mut arrivals: BTreeMap<SpaceId, BTreeMap<ElementId, MoveId>> = BTreeMap::new();
        for move_ in step.iter().filter(|move_| move_.pose().is_some()) {
            if let Some((space, item)) = move_.to.space().zip(move_.subject().item()) {
                arrivals.entry(after.room_of(space)).or_default().insert(item, move_.id);
            }
        }
        for (room, moves) in
            arrivals.iter().filter_map(|(room, moves)| Some((projection.project.get(*room)?, moves)))
        {
            // An item that is off the floor hits nothing, so the rest of the room need not be checked for it.
            let arrived: Vec<_> = moves
                .keys()
                .filter(|item| after.space_of(**item).is_some_and(|space| after.room_of(space) == room.id))
                .filter_map(|item| projection.project.get(*item))
                .collect();
            let elements = if arrived.iter().all(|item| item.layer() == Layer::Raised) {
                arrived
            } else {
                after.elements_in(room.id)
            };
            for (item, sentence, other) in
                misfits(room, &furnishing(after, elements), |element| moves.contains_key(&element.id))
            {
                let Some(move_) = moves.get(&item).copied() else { continue };
                let message = format!("{sentence}{}.", projection.on_date(number));
                sink.raise(message, [item.into(), move_.into(), other], Some(Fix::FindSpot(move_)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn chairs_under_desks_and_monitors_on_them_fit() {
        let mut office = Office::new();
        office.put_down("Cabinet", "1.02", (8.0, 1.0));
        assert_eq!(office.codes(), [""; 0]);
    }

    #[test]
    fn a_cabinet_in_the_wall_or_on_a_desk_does_not() {
        for (spot, fault) in [((9.9, 1.0), "crosses the outline of 1.02"), ((6.2, 4.3), "overlaps Desk")] {
            let mut office = Office::new();
            office.put_down("Cabinet", "1.02", spot);
            office.assert_fixable("does-not-fit", fault);
        }
    }
}
