//! Rings, swing seats and teams.

use super::*;
use crate::fixtures::Office;

#[test]
fn a_chain_goes_from_its_free_end_and_says_who_waits_for_whom() {
    let mut world = World::desks(4);
    let moves = world.chain(0..4);
    world.sequence(2);
    let legs: Vec<_> = moves
        .iter()
        .map(|move_| world.leg(*move_))
        .map(|leg| (leg.wave, leg.sequence, leg.waits_for.clone()))
        .collect();
    assert_eq!(legs, [(2, 3, vec![2]), (1, 2, vec![3]), (1, 1, vec![])]);
}

#[test]
fn a_long_ring_takes_the_nearest_free_seat_unless_another_is_marked() {
    let mut world = World::desks(9);
    world.ring(3..6);
    let seat = world.sequence(2).swings[0].1;
    assert!([2, 6].map(|room| world.rooms[room]).contains(&seat));
    world.edit.change_unchecked([world.rooms[0]], |room| room.is_swing = true);
    assert_eq!(world.sequence(2).swings, [(world.people[0], world.rooms[0])]);
    assert_eq!(world.sequence(3).swings, []);
    assert!(
        world.project().moves.iter().all(|move_| move_.stopover.is_none()),
        "running it again replaces its result"
    );
}

#[test]
fn with_no_free_seat_it_says_how_many_are_needed_and_for_whom() {
    let mut world = World::desks(7);
    world.ring(0..3);
    world.ring(3..7);
    let refusal = world.try_sequence(&from_march_1(2)).unwrap_err().0;
    assert!(
        refusal.contains("1 swing seat is needed, for P0 and P3 in turn") && refusal.contains("4 moves"),
        "{refusal}"
    );
}

#[test]
fn a_seat_that_is_free_only_between_a_leaver_and_a_joiner_will_do() {
    let mut world = World::desks(4);
    let joiner = world.hire(None, Weekdays::ALL);
    let leaver = world.hire(Some(3), Weekdays::ALL);
    world.plan(joiner, None, Some(3), None);
    world.plan(leaver, Some(3), None, None);
    world.ring(0..3);
    assert_eq!(world.sequence(2).swings[0].1, world.rooms[3]);
}

#[test]
fn a_ring_through_a_room_with_a_free_seat_needs_no_swing() {
    let mut world = World::new([2, 1, 1, 1, 1]);
    world.mover(4, 0);
    world.ring(0..4);
    assert_eq!(world.sequence(2).swings, []);
}

#[test]
fn someone_who_moves_twice_is_gone_before_the_next_comes_to_stay() {
    let mut world = World::desks(4);
    world.mover(3, 1);
    let twice = world.hire(Some(0), Weekdays::ALL);
    world.plan(twice, Some(0), Some(1), Some(march(8)));
    world.plan(twice, Some(1), Some(2), Some(march(9)));
    assert_eq!(world.sequence(5).waves, 2);
}

#[test]
fn teams_stay_together_where_that_costs_no_wave() {
    for (per_wave, waves, most_teams_in_a_wave) in [(3, 3, 1), (4, 3, 1), (5, 2, 2)] {
        let mut world = World::desks(18);
        let teams = ["Red", "Green", "Blue"].map(|name| world.edit.add_department(name).unwrap());
        let moves: Vec<_> = (0..9).map(|room| world.mover(room, room + 9)).collect();
        let mut dealt = teams.into_iter().cycle();
        world.edit.change_unchecked(world.people.clone(), |person| person.department = dealt.next());
        assert_eq!(world.sequence(per_wave).waves, waves);
        let met: BTreeSet<_> =
            moves.iter().enumerate().map(|(index, move_)| (world.leg(*move_).wave, index % 3)).collect();
        assert_eq!(met.len(), waves * most_teams_in_a_wave, "{per_wave} a wave");
    }
}

#[test]
fn a_plan_that_ends_too_full_is_refused() {
    let mut world = World::desks(3);
    world.mover(0, 2);
    world.mover(1, 2);
    assert!(
        world
            .try_sequence(&from_march_1(5))
            .unwrap_err()
            .0
            .contains("Level 1 · 2 ends up with 1 seat for 2 people")
    );
}

#[test]
fn things_go_with_their_person_and_count_only_on_their_own() {
    let mut office = Office::new();
    for (name, to) in [("Ann", "1.01-B"), ("Bob", "1.01-A"), ("Cabinet", "2.02")] {
        office.plan(name, to, 5);
    }
    let summary = office.edit.sequence(office.schedule, &from_march_1(1)).unwrap();
    assert_eq!((summary.moves, summary.waves, office.findings()), (4, 4, vec![]));
    let days = |name| {
        let move_ = office.move_of(name);
        (move_.stopover.map(|half| (half.seat, half.leg.date)), move_.leg.unwrap().date)
    };
    assert_eq!(days("Ann"), days("Monitor"));
}

#[test]
fn whoever_comes_to_a_desk_that_moves_waits_for_it() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-B", 12);
    office.put_down("Desk 1.02-B", "2.02", (7.0, 3.0));
    office.edit.sequence(office.schedule, &from_march_1(1)).unwrap();
    assert_eq!(office.move_of("Bob").leg.unwrap().waits_for, [office.move_of("Desk 1.02-B").number]);
    assert_eq!(office.findings(), []);
}
