//! What an import takes away, in figures, so that it can be said before it happens.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Destination, Move, Person, Presence, Progress, Project, SpaceId, Weekdays};
use crate::projection::State;
use crate::text::{counted, listed, sorted_naturally};

/// Returns a sentence for each kind of loss between `before` and `after`.
pub(super) fn between(before: &Project, after: &Project) -> Vec<String> {
    let people: Vec<(Option<&Person>, &Person)> =
        before.people.differences(&after.people).filter_map(|[old, new]| Some((old, new?))).collect();
    let moves: Vec<[Option<&Move>; 2]> = before.moves.differences(&after.moves).collect();
    let mut sentences = Vec::new();
    let mut say = |names: Vec<String>, sentence: &dyn Fn(usize) -> String| {
        if !names.is_empty() {
            sentences.push(format!("This {}: {}.", sentence(names.len()), listed(sorted_naturally(names))));
        }
    };
    let names = |is_so: &dyn Fn(&Person, &Person) -> bool| {
        people
            .iter()
            .filter(|(old, new)| old.is_some_and(|old| is_so(old, new)))
            .map(|(_, new)| new.name.clone())
            .collect()
    };
    let of_all = |is_counted: &dyn Fn(&Person) -> bool| {
        before.people.iter().filter(|person| is_counted(person)).count()
    };
    // A joiner's listed seat becomes the end of their move in, and is not lost.
    let arrivals =
        moves.iter().filter_map(|[_, new]| new.filter(|move_| move_.from.is_none() && move_.is_open()));
    let arriving: FxHashSet<_> = arrivals.filter_map(|move_| move_.subject().person()).collect();
    say(
        names(&|old, new| {
            old.holds_a_seat()
                && !new.holds_a_seat()
                && new.presence != Presence::Left
                && !arriving.contains(&new.id)
        }),
        &|count| {
            format!(
                "unseats {count} of {}",
                counted(of_all(&Person::holds_a_seat), "seated person", "seated people")
            )
        },
    );
    let is_staff = |person: &Person| !matches!(person.presence, Presence::Left | Presence::Contact);
    say(names(&|old, new| old.presence != Presence::Left && new.presence == Presence::Left), &|count| {
        format!(
            "marks {count} of {} as having left, and frees their seats",
            counted(of_all(&is_staff), "person", "people")
        )
    });

    let is_out = |move_: &Move| move_.is_open() && move_.to == Destination::Out && move_.with.is_none();
    let newly_out =
        moves.iter().filter_map(|[old, new]| new.filter(|new| is_out(new) && !old.is_some_and(is_out)));
    let (mut people_out, items_out): (Vec<&Move>, Vec<&Move>) =
        newly_out.partition(|move_| move_.subject().person().is_some());
    // Someone with two desks has a move out of each.
    people_out.sort_by_key(|move_| move_.subject().person());
    people_out.dedup_by_key(|move_| move_.subject().person());
    let subjects = |moves: Vec<&Move>| moves.iter().map(|move_| after.name_of(move_.subject())).collect();
    say(subjects(people_out), &|count| {
        format!("moves {count} of {} out of the building", counted(of_all(&is_staff), "person", "people"))
    });
    say(subjects(items_out), &|count| {
        format!("moves {} out of the building", counted(count, "item", "items"))
    });

    let is_planned = |move_: &&Move| move_.is_open() && move_.with.is_none();
    for (verb, is_kept) in [("cancels", true), ("removes", false)] {
        let is_lost =
            |new: Option<&Move>| new.map_or(!is_kept, |new| is_kept && new.progress == Progress::Cancelled);
        let lost = moves.iter().filter_map(|[old, new]| old.filter(is_planned).filter(|_| is_lost(*new)));
        say(
            lost.map(|move_| format!("move {} ({})", move_.number, before.name_of(move_.subject())))
                .collect(),
            &|count| {
                format!(
                    "{verb} {count} of {}",
                    counted(before.moves.iter().filter(is_planned).count(), "planned move", "planned moves")
                )
            },
        );
    }
    let unplaced = before
        .elements
        .differences(&after.elements)
        .filter_map(|[old, new]| old?.space.and(new.filter(|new| new.space.is_none())));
    say(unplaced.map(|item| item.title()).collect(), &|count| {
        format!("leaves {} without a room", counted(count, "item", "items"))
    });
    sentences
}

/// Names each space that someone is newly put in although it is then too full, with its people.
pub(super) fn overfull(before: State<'_>, after: &Project) -> Vec<String> {
    let seats_of =
        |person: &Person| person.sitters().filter_map(|sitter| after.seat(sitter)).collect::<Vec<_>>();
    let mut sitters: FxHashMap<SpaceId, Vec<(&Person, Weekdays)>> = FxHashMap::default();
    for new in before.project().people.differences(&after.people).filter_map(|[_, new]| new) {
        let gained = seats_of(new).into_iter().filter_map(|(space, _)| space);
        sitters.extend(
            gained
                .filter(|space| before.seats_held(new.id).all(|(_, old)| old != *space))
                .map(|space| (space, Vec::new())),
        );
    }
    for person in after.people.iter().filter(|_| !sitters.is_empty()).collect::<Vec<_>>() {
        for (space, days) in seats_of(person) {
            if let Some(people) = space.and_then(|space| sitters.get_mut(&space)) {
                people.push((person, days));
            }
        }
    }
    let describe = |(space, people): (SpaceId, Vec<(&Person, Weekdays)>)| {
        let peak = (0..7).map(|day| people.iter().filter(|(_, days)| days.has(day)).count()).max()?;
        let seats = before.capacity(space).or(after.get(space)?.is_workstation().then_some(1))?;
        let names = || listed(sorted_naturally(people.iter().map(|(person, _)| person.name.clone())));
        (peak > seats as usize).then(|| format!("{} ({})", after.name_of(space), names()))
    };
    sorted_naturally(sitters.into_iter().filter_map(describe))
}
