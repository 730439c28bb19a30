//! Move days, pins, constraints, links and other schedules.

use super::*;

impl World {
    /// Puts `moves` in a task of their own.
    fn task(&mut self, moves: &[MoveId], constraint: Option<(ConstraintKind, i8)>) -> TaskId {
        let task = self.edit.add_task(self.schedule, "Task", MoveType::MoveInOut, None);
        self.edit.put_moves_in_task(moves, task);
        let constraint = constraint.map(|(kind, day)| Constraint { kind, date: Some(march(day)) });
        self.edit.change_unchecked([task], |task| task.constraint.clone_from(&constraint));
        task
    }

    fn days(&self, moves: &[MoveId]) -> Vec<i8> {
        moves.iter().map(|move_| self.leg(*move_).date.day()).collect()
    }
}

fn independent_moves(count: usize) -> (World, Vec<MoveId>) {
    let mut world = World::desks(count * 2);
    let moves = (0..count).map(|room| world.mover(room, room + count)).collect();
    (world, moves)
}

#[test]
fn waves_fall_on_move_days_that_are_not_blacked_out() {
    let (mut world, moves) = independent_moves(4);
    world.try_sequence(&Sequencing { start: march(4), ..from_march_1(1) }).unwrap();
    assert_eq!(world.days(&moves), [4, 5, 8, 9]);
    let weekends = Calendar { weekdays: Weekdays::parse("sat;sun").unwrap(), closed: [march(7)].into() };
    world.try_sequence(&Sequencing { move_days: weekends, ..from_march_1(1) }).unwrap();
    assert_eq!(world.days(&moves), [6, 13, 14, 20]);
}

#[test]
fn a_pinned_move_keeps_its_day_and_what_it_waits_for_goes_first() {
    let mut world = World::desks(12);
    for room in 5..8 {
        world.mover(room, room + 4);
    }
    let moves = world.chain(0..4);
    world.edit.change_unchecked([moves[0]], |move_| move_.pinned = Some(march(3)));
    world.sequence(1);
    assert_eq!(world.days(&moves), [3, 2, 1]);

    world.edit.change_unchecked([moves[0]], |move_| move_.pinned = Some(march(6)));
    world.sequence(2);
    assert_eq!(world.days(&moves)[0], 6, "a Saturday, since the planner asked for it");

    world.edit.change_unchecked([moves[0]], |move_| move_.pinned = Some(march(2)));
    assert!(
        world
            .try_sequence(&from_march_1(1))
            .unwrap_err()
            .0
            .contains("by Tue 2 March 2027, since move 4 (P3) is pinned to Tue 2 Mar")
    );
}

#[test]
fn every_kind_of_constraint_is_respected() {
    use ConstraintKind::*;
    let cases = [
        (MustStartOn, 10, [10, 11]),
        (MustNotStartBefore, 10, [10, 11]),
        (MayStartAfter, 10, [10, 11]),
        (MustFinishOn, 10, [1, 10]),
        (MustStartBefore, 1, [1, 6]),
        (MustFinishBefore, 2, [1, 2]),
        (MustMoveOutBy, 2, [1, 2]),
        (MustMoveInBy, 2, [1, 2]),
    ];
    for (kind, day, latest) in cases {
        let (mut world, moves) = independent_moves(5);
        world.task(&moves[3..], Some((kind.clone(), day)));
        world.sequence(1);
        assert!(world.days(&moves[3..]).iter().zip(latest).all(|(day, latest)| *day <= latest), "{kind:?}");
    }
}

#[test]
fn a_task_waits_for_its_predecessors_and_the_side_tasks_between() {
    let (mut world, moves) = independent_moves(3);
    let second = world.task(&moves[..1], None);
    let first = world.task(&moves[1..], None);
    let cabling = world.edit.add_side_task(world.schedule, "Cabling", Some(march(1)), 3);
    let cleaning = world.edit.add_side_task(world.schedule, "Cleaning", None, 2);
    for (before, task) in [(cabling, first), (first, cleaning), (cleaning, second)] {
        world.edit.link_tasks(before, task).unwrap();
    }
    world.sequence(1);
    assert_eq!(world.days(&moves), [10, 4, 5]);
}

#[test]
fn the_seats_of_an_approved_schedule_are_respected() {
    let mut world = World::desks(10);
    let [leaving, coming, neighbour] = [0, 1, 8].map(|room| world.hire(Some(room), Weekdays::ALL));
    world.plan(leaving, Some(0), Some(2), Some(march(10)));
    world.plan(neighbour, Some(8), Some(7), Some(march(2)));
    world.edit.mark_approved(world.schedule, march(1));
    world.schedule = world.edit.add_schedule("Draft").unwrap();
    let move_ = world.plan(coming, Some(1), Some(0), None);
    world.ring(4..7);
    assert_ne!(world.sequence(2).swings[0].1, world.rooms[7]);
    assert_eq!(world.days(&[move_]), [10]);
}

#[test]
fn new_waves_follow_whatever_is_done_even_if_it_was_done_early() {
    let (mut world, moves) = independent_moves(4);
    world.sequence(1);
    world.edit.complete_through(world.schedule, Some(march(1)), march(1));
    world.edit.complete_work(world.schedule, &moves[3..], &[], march(2));
    world.edit.sequence(world.schedule, &from_march_1(1)).unwrap();
    assert_eq!(world.days(&moves), [1, 3, 4, 2]);
    assert!(moves.iter().all(|move_| world.leg(*move_).wave == world.leg(*move_).date.day() as u32));
}
