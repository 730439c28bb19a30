//! Seeded reshuffles.

use fastrand::Rng;

use super::*;

/// Returns a world whose people and free seats are dealt out over the rooms twice: for the present, and for afterwards.
fn reshuffle(rng: &mut Rng, largest_room: u32) -> World {
    let seats: Vec<_> = (0..rng.usize(4..30)).map(|_| rng.u32(1..=largest_room)).collect();
    let mut places: Vec<_> =
        seats.iter().enumerate().flat_map(|(room, seats)| vec![room; *seats as usize]).collect();
    // One swing seat serves any number of rings, but seats that are shared by weekday can tie up several at once.
    let has_sharers = largest_room > 1 && rng.bool();
    let mut world = World::new(seats.into_iter().chain(vec![1; if has_sharers { 3 } else { 1 }]));
    let teams = ["Red", "Green", "Blue"].map(|name| world.edit.add_department(name).unwrap());
    let mut later = places.clone();
    rng.shuffle(&mut places);
    rng.shuffle(&mut later);
    let vacancy = rng.u8(0..3);
    for (from, to) in places.into_iter().zip(later) {
        let from = (rng.u8(0..10) >= vacancy).then_some(from);
        let to = (rng.u8(0..10) >= vacancy).then_some(to);
        // Two who come on different days share a seat, and move from it to the same new one.
        let halves = ["mon-wed", "thu-fri"].map(|days| Weekdays::parse(days).unwrap());
        for weekdays in if has_sharers && rng.u8(0..6) == 0 { &halves[..] } else { &[Weekdays::ALL] } {
            let person = world.hire(from, *weekdays);
            world.edit.change_unchecked([person], |person| {
                person.department = rng.choice(teams).filter(|_| rng.u8(0..4) > 0)
            });
            if from != to {
                world.plan(person, from, to, rng.bool().then(|| march(rng.i8(1..20))));
            }
        }
    }
    world
}

#[test]
fn no_step_is_over_capacity_no_wave_too_big_and_everyone_arrives() {
    let mut swings = 0;
    let mut rings = 0;
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut world = reshuffle(&mut rng, 1 + seed as u32 % 4);
        if !world.project().moves.is_empty() {
            let settings = from_march_1(rng.u32(1..9));
            let summary =
                world.try_sequence(&settings).unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}"));
            assert_eq!(crate::rules::check_project(world.project(), None), [], "seed {seed}");
            swings += summary.swings.len();
            rings += summary.rings;
        }
    }
    assert!(swings > 50 && rings > 50, "the cases are too easy: {swings} swings, {rings} rings");
}

fn first_fit_decreasing(mut rings: Vec<usize>, per_wave: usize) -> usize {
    rings.sort_unstable_by(|a, b| b.cmp(a));
    let mut waves: Vec<usize> = Vec::new();
    for ring in rings {
        match waves.iter_mut().find(|filled| **filled + ring <= per_wave) {
            Some(filled) => *filled += ring,
            None => waves.push(ring),
        }
    }
    waves.len()
}

#[test]
fn single_desks_take_one_swing_for_each_long_ring_and_no_more_waves_than_first_fit() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let per_wave = rng.usize(1..10);
        let rings: Vec<_> = (0..rng.usize(1..9)).map(|_| rng.usize(2..12)).collect();
        let chains: Vec<_> = (0..rng.usize(0..4)).map(|_| rng.usize(1..9)).collect();
        let mut world = World::desks(rings.iter().chain(&chains).sum::<usize>() + chains.len() + 1);
        let mut next = 0;
        let mut rooms = |count: usize| {
            next += count;
            next - count..next
        };
        for length in &rings {
            world.ring(rooms(*length));
        }
        for length in &chains {
            world.chain(rooms(length + 1));
        }
        let teams = ["Red", "Green", "Blue"].map(|name| world.edit.add_department(name).unwrap());
        world.edit.change_unchecked(world.people.clone(), |person| person.department = rng.choice(teams));

        let summary = world.sequence(per_wave as u32);
        let (long, short): (Vec<usize>, Vec<usize>) = rings.iter().partition(|ring| **ring > per_wave);
        let moves = world.people.len() + long.len();
        assert_eq!(
            (summary.swings.len(), summary.rings, summary.moves),
            (long.len(), short.len(), moves),
            "seed {seed}"
        );
        assert!(
            summary.waves <= first_fit_decreasing(short, per_wave).max(moves.div_ceil(per_wave)),
            "seed {seed}"
        );
    }
}

#[test]
fn completing_wave_by_wave_and_sequencing_again_ends_where_the_plan_does() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut world = reshuffle(&mut rng, 1 + seed as u32 % 3);
        let planned = world.edit.projection(Some(world.schedule));
        let start = world.project().clone();
        for day in march(1).series(jiff::ToSpan::week(1)).take(40) {
            if world.project().moves.iter().any(Move::is_open) {
                world.edit.sequence(world.schedule, &Sequencing { start: day, ..from_march_1(3) }).unwrap();
                assert_eq!(
                    world.edit.complete_through(world.schedule, Some(day), day).warnings,
                    [""; 0],
                    "seed {seed}"
                );
            }
        }
        assert!(
            world
                .project()
                .people
                .iter()
                .all(|person| person.space == planned.through(None).space_of(person.id))
        );
        assert!(Edit::rewound(world.project(), Date::MIN).people == start.people, "seed {seed}");
    }
}
