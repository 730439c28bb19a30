//! The search against brute force, and proposals for small offices.

use fastrand::Rng;
use glam::dvec2;

use super::search::{AssignmentProblem, Unit};
use super::{AllocationOptions, Proposal};
use crate::edit::Edit;
use crate::fixtures::{Office, march};
use crate::floorplan::WalkGraph;
use crate::geometry::{Bounds, Pose};
use crate::model::{Actor, Distance, Element, Kind, Person, Space, SpaceUse, Weekdays};
use crate::projection::Moment;

/// Returns a problem with teams, links, homes, a reserved slot and a fixed unit.
fn random_problem(rng: &mut Rng, size: usize) -> AssignmentProblem {
    let points: Vec<_> = (0..size).map(|_| dvec2(rng.f64() * 50.0, rng.f64() * 50.0)).collect();
    let mut problem = AssignmentProblem {
        distances: points.iter().flat_map(|a| points.iter().map(|b| a.distance(*b) as f32)).collect(),
        slot_classes: (0..size).map(|slot| usize::from(slot == 1)).collect(),
        admits: vec![vec![true, false], vec![true, true]],
        team_links: vec![vec![(0, 1.0), (1, 0.3)], vec![(1, 2.0), (0, 0.3)]],
        units: Vec::new(),
    };
    for index in 0..size {
        let class = usize::from(index == 1 || rng.bool());
        let team = [None, Some(0), Some(1)][rng.usize(..3)];
        problem.units.push(Unit {
            home: index..index + 1,
            move_cost: rng.f32() * 20.0,
            is_fixed: index == 0,
            class,
            team,
            links: Vec::new(),
        });
    }
    for (a, b, weight) in
        (0..size).map(|a| (a, rng.usize(..size), rng.f32() * 4.0)).filter(|(a, b, _)| a != b)
    {
        problem.units[a].links.push((b, weight));
        problem.units[b].links.push((a, weight));
    }
    problem
}

fn keeps_limits(problem: &AssignmentProblem, slots: &[usize]) -> bool {
    slots[0] == 0
        && problem
            .units
            .iter()
            .zip(slots)
            .all(|(unit, slot)| problem.admits[unit.class][problem.slot_classes[*slot]])
}

/// Returns the cost of `slots`, computed independently of the search's own sums.
fn cost(problem: &AssignmentProblem, slots: &[usize]) -> f64 {
    let of_pair = |a: usize, b: usize| {
        let own = &problem.units[a];
        let other = &problem.units[b];
        let teams = own
            .team
            .iter()
            .flat_map(|team| &problem.team_links[*team])
            .filter(|(team, _)| Some(*team) == other.team);
        let weight: f32 =
            teams.chain(own.links.iter().filter(|(unit, _)| *unit == b)).map(|(_, weight)| weight).sum();
        f64::from(weight * problem.distances[slots[a] * slots.len() + slots[b]])
    };
    let of_unit = |a: usize| {
        (0..a).map(|b| of_pair(a, b)).sum::<f64>()
            + if slots[a] == a { 0.0 } else { problem.units[a].move_cost.into() }
    };
    (0..slots.len()).map(of_unit).sum()
}

fn brute_force(problem: &AssignmentProblem, slots: &mut Vec<usize>, settled: usize) -> f64 {
    if settled == slots.len() {
        return if keeps_limits(problem, slots) { cost(problem, slots) } else { f64::INFINITY };
    }
    let best_with = |other| {
        slots.swap(settled, other);
        let best = brute_force(problem, slots, settled + 1);
        slots.swap(settled, other);
        best
    };
    (settled..problem.units.len()).map(best_with).fold(f64::INFINITY, f64::min)
}

#[test]
fn small_problems_match_brute_force() {
    for seed in 0..25 {
        let problem = random_problem(&mut Rng::with_seed(seed), 7);
        let solution = problem.solve(seed, 8, &|| false, &|_| {});
        let best = brute_force(&problem, &mut (0..7).collect(), 1);
        assert!(keeps_limits(&problem, &solution.slots), "seed {seed}");
        assert!(
            (cost(&problem, &solution.slots) - best).abs() < 1e-2 && (solution.cost - best).abs() < 1e-2,
            "seed {seed}"
        );
    }
}

#[test]
fn a_large_problem_keeps_its_limits_and_is_repeatable_and_can_be_stopped() {
    let problem = random_problem(&mut Rng::with_seed(1), 310);
    let first = problem.solve(7, 2, &|| false, &|_| {});
    let again = problem.solve(7, 2, &|| false, &|_| {});
    assert!(first == again && first.iterations == 2 && keeps_limits(&problem, &first.slots));
    assert_eq!(std::collections::BTreeSet::from_iter(&first.slots).len(), 310);
    let start = cost(&problem, &(0..310).collect::<Vec<_>>());
    assert!(
        first.cost < start * 0.85 && (cost(&problem, &first.slots) / first.cost - 1.0).abs() < 1e-4,
        "{} of {start}",
        first.cost
    );
    let stopped = problem.solve(7, 1_000, &|| true, &|_| {});
    assert!(stopped.iterations == 0 && stopped.cost <= start * 1.0001);
}

impl Office {
    fn allocate(&mut self, options: AllocationOptions) -> Proposal {
        self.edit
            .allocate(
                self.schedule,
                &AllocationOptions { iterations: Some(6), ..options },
                &|| false,
                &|_| {},
            )
            .unwrap()
    }

    fn seating(&mut self) -> [String; 4] {
        let projection = self.edit.projection(Some(self.schedule));
        let after = projection.at(Moment::After);
        ["Ann", "Bob", "Cat", "Dee"].map(|name| {
            after.space_of(self.person(name)).map(|space| after.number(space)).unwrap_or_default()
        })
    }

    fn pair(&mut self, a: &str, b: &str, times: f64) {
        let id = self.edit.interaction_of(Actor::Person(self.person(a)), Actor::Person(self.person(b)));
        self.edit.change_unchecked([id], |interaction| interaction.daily_frequency = Some(times));
    }
}

#[test]
fn a_joiner_is_seated_with_their_team_and_nobody_else_moves() {
    let mut office = Office::new();
    let proposal = office.allocate(AllocationOptions::default());
    assert_eq!(office.seating(), ["1.01-A", "1.01-B", "1.02-A", "1.02-B"]);
    assert_eq!((proposal.unseated, proposal.moved, office.findings()), ([1, 0], 0, vec![]));
}

#[test]
fn the_move_cost_decides_whether_partners_are_brought_together_and_asking_again_replaces_the_moves() {
    let mut office = Office::new();
    office.pair("Ann", "Cat", 50.0);
    office.edit.change_unchecked([office.person("Cat")], |cat| cat.is_pinned = true);
    let proposal = office.allocate(AllocationOptions::default());
    assert_eq!(office.seating(), ["1.02-B", "1.01-B", "1.02-A", "1.01-A"]);
    assert!(proposal.moved == 1 && office.move_of("Monitor").with.is_some());
    office.allocate(AllocationOptions { move_cost: 1e6, ..AllocationOptions::default() });
    assert_eq!((office.seating()[0].as_str(), office.project().moves.len()), ("1.01-A", 1));
}

#[test]
fn reserved_spaces_and_closed_storeys_are_hard_limits() {
    let mut office = Office::new();
    let legal = office.edit.add_department("Legal").unwrap();
    office.edit.change_unchecked([office.space("1.02")], |room| room.department = Some(legal));
    office.edit.change_unchecked([office.person("Ann")], |ann| ann.department = Some(legal));
    let mut upstairs_closed = Office { edit: office.edit.clone(), ..office };
    office.allocate(AllocationOptions::default());
    let seating = office.seating();
    assert!(
        seating[0].starts_with("1.02")
            && seating[1..].iter().all(|seat| !seat.is_empty() && !seat.starts_with("1.02")),
        "{seating:?}"
    );

    let storeys = Some([office.project().get(office.space("1.01")).unwrap().storey].into());
    let proposal = upstairs_closed.allocate(AllocationOptions { storeys, ..AllocationOptions::default() });
    assert_eq!(proposal.left_out, [office.person("Dee")]);
}

#[test]
fn people_share_a_desk_by_weekday_when_there_is_no_other() {
    let mut office = Office::new();
    office.edit.delete(&["1.02-B", "2.01-A"].map(|seat| office.space(seat).into()));
    for (name, day) in [("Cat", 0), ("Dee", 1)] {
        office.edit.set_weekdays(&[office.person(name)], Weekdays::of([day]).unwrap());
    }
    assert!(
        office.allocate(AllocationOptions::default()).left_out.is_empty() && office.findings().is_empty()
    );
    assert_eq!(office.seating()[2], office.seating()[3]);
}

#[test]
fn the_sample_gets_a_draft_without_errors_and_with_less_walking() {
    let mut edit = Edit::new(crate::sample::sample(march(1)).unwrap());
    let schedule = edit.add_schedule("Proposal").unwrap();
    let options = AllocationOptions {
        keeps_reservations: false,
        move_cost: 5.0,
        iterations: Some(1),
        ..AllocationOptions::default()
    };
    let proposal = edit.allocate(schedule, &options, &|| false, &|_| {}).unwrap();
    assert!(
        proposal.walking_m[1] < proposal.walking_m[0] * 0.95 && proposal.unseated == [4, 0],
        "{:?}",
        proposal.walking_m
    );
    assert!(!crate::rules::has_own_errors(&crate::rules::check_project(edit.project(), Some(schedule))));
    assert!(
        edit.project()
            .moves
            .iter()
            .filter_map(|move_| edit.project().get::<Person>(move_.subject().person()?))
            .all(|person| !person.is_pinned)
    );
}

#[test]
fn distance_goes_through_doors_and_stairs_else_straight_unless_it_is_stated() {
    let mut office = Office::new();
    let rooms = ["1.01", "1.02", "2.01", "2.02"].map(|number| office.space(number));
    let storeys = [rooms[0], rooms[2]].map(|room| office.project().get(room).unwrap().storey);
    let from_first = |office: &mut Office| {
        let distances = WalkGraph::of(office.edit.projection(None).present(), &storeys).distances(&rooms);
        [1, 2, 3].map(|to| (distances[to] * 10.0).round() / 10.0)
    };
    office.edit.delete(&[office.item("Door").into()]);
    assert_eq!(from_first(&mut office), [5.0, 25.0, 30.0]);

    // Each storey gets walls, a hall along the south with a door to each room, and a stair at its east end.
    for storey in storeys {
        for (number, used_as, left, right) in
            [("Hall", SpaceUse::Corridor, 0.0, 10.0), ("Stair", SpaceUse::Stair, 10.0, 12.0)]
        {
            let room = Space::room(office.edit.new_id(), storey, number);
            office.edit.put_unchecked(Space {
                used_as,
                outline: Bounds::between(dvec2(left, -2.0), dvec2(right, 0.0)).into(),
                ..room
            });
        }
        for wall in [[(0.0, 0.0), (15.0, 0.0)], [(5.0, 0.0), (5.0, 5.0)], [(10.0, 0.0), (10.0, 5.0)]] {
            office.edit.draw_walls(storey, &wall.map(Into::into), 0.1).unwrap();
        }
        for x in [2.5, 7.5] {
            let door = Element::new(office.edit.new_id(), Kind::Door);
            office.edit.put_unchecked(Element {
                storey: Some(storey),
                pose: Some(Pose::new(dvec2(x, 0.0), 0.0)),
                size: Some(dvec2(0.9, 0.1).into()),
                ..door
            });
        }
    }
    let to_stair = |x: f32| 2.5 + (10.0 - x).hypot(1.0) + 1.0;
    let tenths = |metres: f32| (metres * 10.0).round() / 10.0;
    assert_eq!(
        from_first(&mut office),
        [10.0, tenths(to_stair(2.5) * 2.0 + 25.0), tenths(to_stair(2.5) + to_stair(7.5) + 25.0)]
    );
    let hall = office
        .project()
        .spaces
        .iter()
        .find(|room| room.number == "Hall" && room.storey == storeys[0])
        .unwrap()
        .id;
    assert_eq!(office.edit.projection(None).present().cumulative(crate::model::Area::Space(hall)).0, 3);

    let id = office.edit.new_id();
    office.edit.put_unchecked(Distance { id, from: rooms[2], to: rooms[0], metres: 7.0 });
    assert_eq!(from_first(&mut office)[1], 7.0);
}

#[test]
fn a_proposal_meets_needs_and_leaves_second_desks_alone() {
    use crate::model::{FieldKind, FieldOwner, OwnField, OwnValue, Weekdays};
    let mut office = Office::new();
    office.edit.add_own_field(OwnField::new(FieldOwner::People, "Needs ramp", FieldKind::YesNo)).unwrap();
    office.edit.set_need("Needs ramp", true).unwrap();
    let yes = Some(OwnValue::YesNo(true));
    office.edit.set_own_value(office.person("Bob").into(), "Needs ramp", yes.clone());
    office.edit.set_own_value(office.space("1.02-A").into(), "Ramp", yes);
    let second = office.space("1.02-B");
    office.edit.add_other_seat(office.person("Ann"), second, Weekdays::parse("fri").unwrap()).unwrap();
    office.allocate(AllocationOptions::default());
    let seating = office.seating();
    assert_eq!(seating[1], "1.02-A");
    assert!(seating.iter().all(|seat| !seat.is_empty() && seat != "1.02-B"), "{seating:?}");
}
