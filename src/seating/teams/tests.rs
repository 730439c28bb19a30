//! Teams in a building that is made of rooms with seats, as a sheet gives it.

use super::*;
use crate::edit::{Edit, team_members};
use crate::fixtures::march;
use crate::model::{
    DepartmentId, FieldKind, FieldOwner, OwnField, OwnValue, Person, Project, ScheduleId, Space, StoreyId,
};
use crate::projection::Moment;

struct Building {
    edit: Edit,
    schedule: ScheduleId,
}

/// Builds a storey from each text, a room from each word, and a seat from each letter. A letter is a department, which
/// holds a room that only it sits in, and a dot is free. People are called by their letter and a running number.
fn building(storeys: &[&str]) -> Building {
    let mut edit = Edit::new(Project::default());
    let building = edit.new_id();
    edit.add_building(building, "House");
    for (level, rooms) in (1..).zip(storeys) {
        let storey = edit.new_id();
        edit.add_storey(storey, building, &format!("Level {level}"), f64::from(level) * 3.0);
        for (number, seats) in (level * 100 + 1..).zip(rooms.split(' ')) {
            let mut room = Space {
                seats: Some(seats.len() as u32),
                ..Space::room(edit.new_id(), storey, number.to_string())
            };
            for letter in seats.chars().filter(|letter| *letter != '.').map(String::from) {
                let known = edit.project().departments.iter().find(|it| it.name == letter).map(|it| it.id);
                let department = known.or_else(|| edit.add_department(&letter).ok());
                let count =
                    edit.project().people.iter().filter(|person| person.department == department).count();
                let person = Person::new(edit.new_id(), format!("{letter}{}", count + 1));
                edit.put_unchecked(Person { department, space: Some(room.id), ..person });
                room.department =
                    department.filter(|_| seats.replace('.', "").replace(&letter, "").is_empty());
            }
            edit.put_unchecked(room);
        }
    }
    let schedule = edit.add_schedule("Plan").unwrap();
    Building { edit, schedule }
}

impl Building {
    fn team(&self, name: &str) -> DepartmentId {
        self.edit.project().departments.iter().find(|it| it.name == name).unwrap().id
    }

    fn storey(&self, level: usize) -> StoreyId {
        self.edit.project().storeys_in_order()[level - 1].id
    }

    fn person(&self, name: &str) -> crate::model::PersonId {
        self.edit.project().people.iter().find(|it| it.name == name).unwrap().id
    }

    fn ways(&mut self, team: &str, target: &GroupTarget) -> Vec<(Way, TeamPlan)> {
        let projection = self.edit.projection(Some(self.schedule));
        let state = projection.at(Moment::After);
        GroupDrop::new(state, &team_members(state, self.team(team)), target).ways()
    }

    fn take(&mut self, plan: &TeamPlan) {
        self.edit.plan_teams(self.schedule, Moment::After, Some(march(5)), plan);
    }

    /// Returns each room as the letter of its holder and the names of its people.
    fn rooms(&mut self, moment: Moment) -> Vec<String> {
        let projection = self.edit.projection(Some(self.schedule));
        let (state, project) = (projection.at(moment), &projection.project);
        let room = |room: &&Space| {
            let names = crate::text::sorted_naturally(
                state.people_in(room.id).into_iter().map(|id| project.name_of(id)),
            );
            format!(
                "{}:{}",
                state.department_of(room.id).map(|id| project.name_of(id)).unwrap_or_default(),
                names.concat()
            )
        };
        project.by_name::<Space>().iter().map(room).collect()
    }
}

#[test]
fn a_team_keeps_its_pattern_and_its_single_office_and_its_rooms_go_with_it() {
    let mut house = building(&["a aa aa", ".. .. . b."]);
    let ways = house.ways("a", &GroupTarget::Storey(house.storey(2), None));
    assert_eq!(ways.len(), 1);
    house.take(&ways[0].1);
    let (before, after) = (house.rooms(Moment::Before), house.rooms(Moment::After));
    // The single office is at the other end, so the pattern is mirrored.
    assert_eq!(after, [":", ":", ":", "a:a4a5", "a:a2a3", "a:a1", "b:b1"]);

    let moves: Vec<_> = house.edit.project().moves.iter().map(|move_| move_.id).collect();
    house.edit.complete_through(house.schedule, None, march(6));
    assert_eq!(house.rooms(Moment::Before), after);
    house.edit.reopen_moves(&moves).unwrap();
    assert_eq!(house.rooms(Moment::Before), before);
    house.edit.remove_team_move(house.schedule, house.team("a"));
    assert_eq!(house.rooms(Moment::After), before);
    assert!(!house.edit.project().has_team_moves());
}

#[test]
fn a_taken_target_offers_to_swap_push_park_or_move_those_who_fit() {
    let mut house = building(&["aa aa", "dd", "bb b. cc", ".. .."]);
    let ways = house.ways("a", &GroupTarget::Storey(house.storey(3), Some(house.team("b"))));
    let counts: Vec<_> =
        ways.iter().map(|(way, plan)| (*way, plan.placements.len(), plan.parked())).collect();
    assert_eq!(
        counts,
        [(Way::Swap, 7, 0), (Way::Push, 7, 0), (Way::Park, 7, 3), (Way::OnlyThoseWhoFit, 1, 0)]
    );
    house.take(&ways[2].1);
    let findings = crate::rules::check_project(house.edit.project(), Some(house.schedule));
    assert_eq!(
        Vec::from_iter(findings.iter().map(|it| it.message.as_str())),
        ["3 people of b are parked and still need a place."]
    );

    let ways = house.ways("b", &GroupTarget::Storey(house.storey(1), None));
    house.take(&ways[0].1);
    assert_eq!(house.rooms(Moment::After)[..6], ["b:b1b2", "b:b3", "d:d1d2", "a:a1a2", "a:a3a4", "c:c1c2"]);
    assert_eq!(house.edit.project().moves.len(), 7);
}

#[test]
fn scattered_free_desks_offer_to_close_up() {
    let mut house = building(&["aaaa", "bbb. bbb. bbb. bbb."]);
    let ways = house.ways("a", &GroupTarget::Storey(house.storey(2), None));
    assert_eq!(
        Vec::from_iter(ways.iter().map(|(way, plan)| (*way, plan.placements.len()))),
        [(Way::Free, 4), (Way::CloseUp, 7)]
    );
    house.take(&ways[1].1);
    assert!(house.rooms(Moment::After).contains(&"a:a1a2a3a4".to_owned()));
}

#[test]
fn a_restack_empties_a_storey_by_moving_a_small_team_aside_and_says_when_it_cannot() {
    let mut house = building(&["aaaa", "bbb c...", "dddd."]);
    let projection = house.edit.projection(None);
    let plan = restack(projection.present(), &Aims::vacating(&[house.storey(1)]), &|| 0.0).unwrap();
    house.take(&plan);
    assert_eq!(house.rooms(Moment::After), [":", "b:b1b2b3", "a:a1a2a3a4", "d:c1d1d2d3d4"]);
    let refusal =
        restack(projection.present(), &Aims::vacating(&[house.storey(1), house.storey(3)]), &|| 0.0)
            .unwrap_err();
    assert!(refusal.starts_with("People do not fit: 5 seats are lacking. Only 7 can"), "{refusal}");
}

#[test]
fn pins_and_needs_hold_in_a_restack() {
    let mut house = building(&["aa.. b", "a... bb"]);
    house.edit.change_unchecked([house.person("a3")], |person| person.is_pinned = true);
    house.edit.add_own_field(OwnField::new(FieldOwner::People, "Ramp", FieldKind::YesNo)).unwrap();
    house.edit.set_need("Ramp", true).unwrap();
    for object in [house.person("b1").into(), house.edit.project().space_numbered("102").into()] {
        house.edit.set_own_value(object, "Ramp", Some(OwnValue::YesNo(true)));
    }
    let plan = restack(house.edit.projection(None).present(), &Aims::vacating(&[]), &|| 0.0).unwrap();
    house.take(&plan);
    let rooms = house.rooms(Moment::After);
    assert!(rooms[1].ends_with(":b1") && rooms[2].contains("a3"), "{rooms:?}");
    assert_eq!(crate::rules::check_project(house.edit.project(), None), []);
}

#[test]
fn a_team_that_shares_needs_fewer_seats_and_takes_its_ratio_along() {
    let mut house = building(&["aaaaaa", ".... bb."]);
    let (team, upstairs) = (house.team("a"), GroupTarget::Storey(house.storey(2), None));
    assert!(house.ways("a", &upstairs).iter().all(|(way, _)| *way != Way::Free));
    house.edit.set_sharing_ratio(team, Some(1.5)).unwrap();
    let ways = house.ways("a", &upstairs);
    assert_eq!(ways[0].0, Way::Free);
    house.take(&ways[0].1);
    assert_eq!(house.rooms(Moment::After), [":", "a:a1a2a3a4a5a6", "b:b1b2"]);
    assert_eq!(crate::rules::check_project(house.edit.project(), None), []);

    let waves = crate::model::Sequencing {
        start: march(1),
        per_wave: 2,
        move_days: Default::default(),
        most_crates: None,
    };
    house.edit.sequence(house.schedule, &waves).unwrap();
    assert_eq!(crate::rules::check_project(house.edit.project(), None), []);
    house.edit.complete_through(house.schedule, None, march(30));
    assert_eq!(house.rooms(Moment::Before), [":", "a:a1a2a3a4a5a6", "b:b1b2"]);
    house.edit.set_sharing_ratio(team, Some(1.25)).unwrap();
    assert_eq!(crate::rules::check_project(house.edit.project(), None)[0].code, "over-capacity");
}

#[test]
fn a_few_people_of_a_team_do_not_take_its_rooms_along() {
    let mut house = building(&["aa aa", ".. .."]);
    let projection = house.edit.projection(None);
    let two = [house.person("a1").into(), house.person("a2").into()];
    let mut plan = GroupDrop::new(projection.present(), &two, &GroupTarget::Storey(house.storey(2), None))
        .plan(Way::Free);
    plan.keep_whole_teams(projection.present(), &two);
    assert!(plan.teams.is_empty() && plan.placements.len() == 2);
}

#[test]
fn whatever_way_is_taken_no_space_is_too_full_and_nobody_is_lost() {
    let mut rng = fastrand::Rng::with_seed(18);
    for _ in 0..60 {
        let mut room =
            || String::from_iter((0..rng.usize(1..6)).map(|_| ['a', 'b', 'c', '.'][rng.usize(..4)]));
        let storeys: Vec<String> =
            (0..3).map(|_| ["abc".to_owned(), room(), room(), room()].join(" ")).collect();
        let mut house = building(&storeys.iter().map(String::as_str).collect::<Vec<_>>());
        house.edit.set_sharing_ratio(house.team("b"), rng.bool().then_some(1.5)).unwrap();
        for _ in 0..3 {
            let target = match rng.usize(..3) {
                0 => GroupTarget::Team(house.team("c")),
                1 => GroupTarget::Storey(house.storey(rng.usize(1..4)), None),
                _ => GroupTarget::Spaces(
                    vec![house.edit.project().space_numbered(&format!(
                        "{}0{}",
                        rng.usize(1..4),
                        rng.usize(1..5)
                    ))],
                    None,
                ),
            };
            let ways = house.ways(["a", "b"][rng.usize(..2)], &target);
            let Some((way, plan)) = rng.choice(ways) else {
                continue;
            };
            house.take(&plan);
            let mut findings = crate::rules::check_project(house.edit.project(), Some(house.schedule));
            findings.retain(|finding| finding.code != "parked");
            assert_eq!(findings, [], "{storeys:?} {way:?} {:?}", house.rooms(Moment::After));
            let projection = house.edit.projection(Some(house.schedule));
            let after = projection.at(Moment::After);
            assert!(
                projection
                    .project
                    .people
                    .iter()
                    .all(|it| after.space_of(it.id).is_some() || after.is_parked(it.id.into()))
            );
        }
    }
}

#[test]
fn split_teams_that_swap_come_together_and_nobody_moves_within_a_storey() {
    let mut house = building(&["aaa b. ..", "bbb a. ..", "a. b."]);
    let ways = house.ways("a", &GroupTarget::Team(house.team("b")));
    assert_eq!((ways[0].0, ways[0].1.placements.len()), (Way::Swap, 8));
    house.take(&ways[0].1);
    let figures = TeamFigures::of(house.edit.projection(Some(house.schedule)).at(Moment::After));
    assert_eq!(figures.split_teams, 0, "{:?}", house.rooms(Moment::After));
}

#[test]
fn a_few_people_in_a_small_room_displace_only_those_in_it() {
    let mut house = building(&["aaa aa", "bb bb .."]);
    let projection = house.edit.projection(None);
    let three = ["a1", "a2", "a3"].map(|name| house.person(name).into());
    let room = GroupTarget::Spaces(vec![house.edit.project().space_numbered("201")], None);
    assert_eq!(GroupDrop::new(projection.present(), &three, &room).others.len(), 2);
}

#[test]
fn seats_in_a_meeting_room_are_taken_last() {
    let mut house = building(&["aa", "b.. ..", "cc.."]);
    let meeting = house.edit.project().space_numbered("202");
    house.edit.change_unchecked([meeting], |room| room.used_as = crate::model::SpaceUse::Meeting);
    let present = house.edit.projection(None);
    let uses_it = |plan: &TeamPlan| plan.placements.iter().any(|it| it.to.space() == Some(meeting));
    assert!(!uses_it(&house.ways("a", &GroupTarget::Storey(house.storey(2), None))[0].1));
    assert!(!uses_it(&restack(present.present(), &Aims::vacating(&[house.storey(1)]), &|| 0.0).unwrap()));
    assert!(uses_it(
        &restack(present.present(), &Aims::vacating(&[house.storey(1), house.storey(3)]), &|| 0.0).unwrap()
    ));
}

#[test]
fn a_room_that_one_person_no_longer_leaves_stays_with_the_team() {
    let mut house = building(&["aa a", ".. . ."]);
    let ways = house.ways("a", &GroupTarget::Storey(house.storey(2), None));
    house.take(&ways[0].1);
    let home = crate::model::Destination::Space(house.edit.project().space_numbered("102"));
    house.edit.plan_drop(house.schedule, Moment::After, &[Placement::new(house.person("a3"), home)]);
    assert_eq!(house.rooms(Moment::After), [":", "a:a3", "a:a1a2", ":", ":"]);
}

#[test]
fn a_team_goes_to_the_storey_that_is_asked_for_and_others_make_room() {
    let mut house = building(&["aaaa", "bbbb", "cc.."]);
    let projection = house.edit.projection(None);
    let aims = |homes: &[(&str, usize)]| Aims {
        homes: homes.iter().map(|(team, level)| (house.team(team), house.storey(*level))).collect(),
        ..Aims::default()
    };
    let (one, crowded) = (aims(&[("a", 2)]), aims(&[("c", 1), ("b", 1)]));
    let storeys = |plan: &TeamPlan, team: &str| {
        let own =
            plan.placements.iter().filter(|it| projection.project.name_of(it.subject).starts_with(team));
        let storeys = own.map(|it| projection.project.get(it.to.space().unwrap()).unwrap().storey);
        storeys.map(|storey| projection.project.name_of(storey)).collect::<Vec<_>>()
    };
    let plan = restack(projection.present(), &one, &|| 0.0).unwrap();
    assert_eq!([storeys(&plan, "a"), storeys(&plan, "b")], [["Level 2"; 4], ["Level 1"; 4]]);
    assert_eq!(plan.placements.len(), 8);

    let plan = restack(projection.present(), &crowded, &|| 0.0).unwrap();
    assert_eq!([storeys(&plan, "c"), storeys(&plan, "b")], [["Level 1"; 2]; 2]);
    assert_eq!(storeys(&plan, "a"), ["Level 3"; 4]);
}
