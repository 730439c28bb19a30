//! Two rooms should not cover the same floor, or its area counts twice.

use rustc_hash::FxHashSet;

use crate::geometry::Bounds;
use crate::model::Space;
use crate::rules::{Check, FindingSink, Floor, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "rooms-overlap",
    title: "Rooms that overlap",
    severity: Severity::Warning,
    checks: &[Check::Floor(check)],
};

/// Less than this area, or this share of the smaller room, is only a wall that both have counted.
const LEAST_M2: f64 = 0.5;
const LEAST_SHARE: f64 = 0.1;

fn check(floor: &Floor<'_>, sink: &mut FindingSink<'_>) {
    let project = floor.present.project();
    let judged: FxHashSet<_> = floor.rooms.iter().map(|(room, _)| room.id).collect();
    let all = floor.rooms.first().into_iter().flat_map(|(room, _)| floor.present.rooms(room.storey));
    let mut rooms: Vec<_> = all
        .filter(|room| room.parent.is_none() && !room.is_retired)
        .filter_map(|room| Some((room.outline.bounds()?, room)))
        .collect();
    rooms.sort_by(|a, b| a.0.min.x.total_cmp(&b.0.min.x));
    for (index, (bounds, room)) in rooms.iter().enumerate().filter(|(_, (_, room))| judged.contains(&room.id))
    {
        let near = rooms[index + 1..].iter().take_while(|(other, _)| other.min.x < bounds.max.x);
        let shared_m2 = |(other, second): &(Bounds, &Space)| {
            let most_m2 = bounds.shared_m2(*other);
            let least_m2 =
                || (room.outline.area_m2().min(second.outline.area_m2()) * LEAST_SHARE).max(LEAST_M2);
            let shared_m2 = (most_m2 > LEAST_M2 && most_m2 > least_m2())
                .then(|| room.outline.intersection(&second.outline).area_m2());
            shared_m2.filter(|shared_m2| *shared_m2 > least_m2()).map(|shared_m2| (second.id, shared_m2))
        };
        // One finding for each room is enough, however many lie on it.
        if let Some((other, shared_m2)) = near.into_iter().find_map(shared_m2) {
            let area = project.settings.units.area(shared_m2);
            sink.raise(
                format!(
                    "{} and {} overlap by {area}, which is counted twice.",
                    project.place_label(room),
                    project.name_of(other)
                ),
                [room.id.into(), other.into()],
                None,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn a_room_that_lies_on_another_is_found_and_a_shared_wall_is_not() {
        for (x, codes) in [(9.8, &[][..]), (8.0, &["rooms-overlap"])] {
            let mut office = Office::new();
            office.add_room(office.storey_of("2.01"), "2.03", x, 0);
            assert_eq!(office.codes(), codes);
        }
    }
}
