//! Rooms and furniture, now and within a schedule.

use glam::{DVec2, dvec2};

use crate::edit::{NumberPattern, When, checked_ring};
use crate::fixtures::{Office, march};
use crate::floorplan::{Kit, Obstacles, RowLayout, Template};
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{Calendar, Element, Kind, Sequencing, Swing, Vocabulary};
use crate::projection::Moment;

impl Office {
    fn area_m2(&self, room: &str) -> f64 {
        (self.project().get(self.space(room)).unwrap().outline.area_m2() * 100.0).round() / 100.0
    }

    fn plan_a_bench(&mut self) {
        let kit = Kit::of_template(self.project(), Template::BenchOf2);
        let storey = self.storey_of("2.02");
        let when = When::Planned(Some(self.schedule), Moment::On(march(5)));
        self.edit
            .furnish(when, storey, &kit, &[Pose::new(dvec2(7.5, 2.5), 0.0)], &NumberPattern::default())
            .unwrap();
    }

    fn seats(&mut self, room: &str, moment: Moment) -> Option<u32> {
        self.edit.projection(Some(self.schedule)).at(moment).seats(self.space(room))
    }
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Outline {
    Bounds::between(dvec2(left, bottom), dvec2(right, top)).into()
}

#[test]
fn an_outline_that_crosses_itself_is_refused_with_the_reason() {
    let bow = [(0.0, 0.0), (4.0, 4.0), (4.0, 0.0), (0.0, 3.0)].map(DVec2::from);
    assert!(checked_ring(bow.to_vec()).unwrap_err().0.contains("crosses itself"));
    assert!(checked_ring(vec![bow[0], bow[2], bow[1], bow[3], bow[0]]).is_ok_and(|ring| ring.len() == 4));
}

#[test]
fn a_new_room_gives_way_at_its_edge_and_is_cut_out_of_one_that_it_lies_in() {
    let mut office = Office::new();
    let storey = office.storey_of("1.01");
    office.edit.draw_room(storey, &rectangle(-4.0, 0.0, 0.5, 5.0), None).unwrap();
    assert_eq!([office.area_m2("1.03"), office.area_m2("1.01")], [20.0, 25.0]);
    let booth = office.edit.draw_room(storey, &rectangle(0.0, 0.0, 2.0, 2.0), None).unwrap();
    assert_eq!([office.area_m2("1.04"), office.area_m2("1.01")], [4.0, 21.0]);
    assert_eq!(office.project().get(office.item("Cabinet")).unwrap().space, Some(booth));
}

#[test]
fn splitting_and_merging_keep_people_desks_and_moves() {
    let mut office = Office::new();
    office.plan("Cabinet", "1.02", 5);
    let storey = office.storey_of("1.01");
    let parts = office.edit.split_room(storey, [dvec2(2.2, 1.0), dvec2(2.2, 2.0)]).unwrap();
    assert_eq!([office.area_m2("1.01"), office.area_m2("1.01b")], [14.0, 11.0]);
    assert_eq!(office.edit.projection(None).present().people_in(parts[1]), [office.person("Ann")]);
    assert_eq!((office.move_of("Cabinet").from, office.codes()), (Some(parts[1]), vec![]));

    let kept = office.edit.merge_rooms(&[office.space("1.02"), parts[1], parts[0]]).unwrap();
    assert_eq!(
        (kept, office.area_m2("1.01"), office.seats("1.01", Moment::Before)),
        (parts[0], 50.0, Some(4))
    );
    assert_eq!(office.move_of("Cabinet").to.space(), Some(kept));
    assert!(office.edit.merge_rooms(&[kept, office.space("2.01")]).is_err());
}

#[test]
fn merging_takes_out_the_wall_between() {
    let mut office = Office::new();
    let storey = office.storey_of("2.01");
    let rooms = [rectangle(0.0, 10.0, 4.0, 14.0), rectangle(4.2, 10.0, 8.0, 14.0)]
        .map(|outline| office.edit.draw_room(storey, &outline, None).unwrap());
    let wall = office.edit.draw_walls(storey, &[dvec2(4.1, 10.0), dvec2(4.1, 14.0)], 0.2).unwrap()[0];
    office.edit.merge_rooms(&rooms).unwrap();
    assert_eq!((office.area_m2("2.03"), office.project().get(wall)), (32.0, None));
}

#[test]
fn a_filled_room_has_no_findings_and_a_wider_aisle_gives_fewer_desks() {
    for (template, turn_deg) in Template::ALL.iter().zip([0.0, 20.0, 0.0, 65.0, 0.0, 0.0]) {
        let mut office = Office::new();
        let frame = Pose::new(dvec2(100.0, 50.0), turn_deg);
        let storey = office.storey_of("2.01");
        let kit = Kit::of_template(office.project(), *template);
        let floor =
            rectangle(0.0, 0.0, 18.0, 12.0).difference(&rectangle(12.0, 8.0, 19.0, 13.0)).placed(frame);
        let room = office.edit.draw_room(storey, &floor, None).unwrap();
        for (kind, at, size, swing) in [
            (Kind::Column, (6.0, 6.0), (0.5, 0.5), None),
            (Kind::Door, (2.0, 0.0), (1.0, 0.1), Some(Swing::Left)),
        ] {
            let pose = Some(frame.at(frame.world_from_local(at.into())));
            let part = Element::new(office.edit.new_id(), kind);
            let space = swing.is_none().then_some(room);
            office.edit.put(Element {
                storey: Some(storey),
                space,
                pose,
                size: Some(DVec2::from(size).into()),
                swing,
                ..part
            });
        }
        let projection = office.edit.projection(None);
        let obstacles = Obstacles::of(projection.present(), projection.project.get(room).unwrap());
        let [poses, airy] = [1.0, 2.5].map(|aisle_m| RowLayout::of(&kit, aisle_m).fill(&obstacles));
        office.edit.furnish(When::Now, storey, &kit, &poses, &NumberPattern::default()).unwrap();
        assert_eq!(office.findings(), [], "{template:?}");
        let covered = poses.len() as f64 * kit.bounds().size().element_product() / floor.area_m2();
        assert!(covered > 0.35 && airy.len() < poses.len(), "{template:?}: {covered}, {}", airy.len());
    }
}

#[test]
fn planned_workstations_exist_only_in_their_schedule_and_go_with_their_moves() {
    let mut office = Office::new();
    let before = office.project().clone();
    office.plan_a_bench();
    office.plan("Dee", "2.02-A", 5);
    assert_eq!([Moment::Before, Moment::After].map(|moment| office.seats("2.02", moment)), [None, Some(2)]);
    assert_eq!(office.findings(), []);
    for table in [&crate::tables::SPACES, &crate::tables::ITEMS] {
        let count = |project: &crate::model::Project| {
            table
                .page(crate::edit::Edit::new(project.clone()).projection(None).present(), march(1))
                .rows
                .len()
        };
        assert_eq!(count(office.project()), count(&before));
    }

    office.plan("Bob", "2.02-B", 4);
    assert_eq!(office.codes(), ["over-capacity"]);
    office.edit.delete(&[office.schedule.into()]);
    assert!(office.project().spaces == before.spaces && office.project().elements == before.elements);
}

#[test]
fn a_planned_workstation_comes_before_its_person_and_is_real_once_done() {
    let mut office = Office::new();
    office.plan_a_bench();
    office.plan("Ann", "2.02-B", 5);
    let desk = office.project().get(office.space("2.02-B")).unwrap().desk.unwrap();
    office
        .edit
        .rearrange(
            When::Planned(Some(office.schedule), Moment::After),
            &[(desk, Pose::new(dvec2(9.0, 2.0), 0.0))],
        )
        .unwrap();
    let settings =
        Sequencing { start: march(8), per_wave: 1, move_days: Calendar::default(), most_crates: None };
    office.edit.sequence(office.schedule, &settings).unwrap();
    assert_eq!(office.findings(), []);

    let planned = office.edit.projection(Some(office.schedule));
    let seat = office.space("2.02-B");
    office.edit.complete_through(office.schedule, None, march(20));
    let done = office.edit.projection(None);
    assert_eq!(done.present().space(seat), planned.at(Moment::After).space(seat));
    let poses = |state: crate::projection::State<'_>| {
        state
            .elements_in(seat)
            .iter()
            .map(|item| (item.id, state.pose(item.id)))
            .collect::<std::collections::BTreeMap<_, _>>()
    };
    assert_eq!(poses(done.present()), poses(planned.at(Moment::After)));
    assert_eq!((office.seats("2.02", Moment::Before), office.findings()), (Some(2), vec![]));

    let moves: Vec<_> = office.project().moves.iter().map(|move_| move_.id).collect();
    office.edit.reopen_moves(&moves).unwrap();
    assert_eq!([Moment::Before, Moment::After].map(|moment| office.seats("2.02", moment)), [None, Some(2)]);
}

#[test]
fn a_workstation_of_system_furniture_can_be_relocated_and_retired_in_a_schedule() {
    let mut office = Office::new();
    let kit = Kit::of_template(office.project(), Template::Cubicle);
    let storey = office.storey_of("2.02");
    let desk = office
        .edit
        .furnish(When::Now, storey, &kit, &[Pose::new(dvec2(7.5, 4.0), 0.0)], &NumberPattern::default())
        .unwrap()[0];
    let when = When::Planned(Some(office.schedule), Moment::After);
    let seat = office.space("2.02-A");
    office.edit.rearrange(when, &[(desk, Pose::new(dvec2(3.8, 2.0), 0.0))]).unwrap();
    assert_eq!((office.seats("2.01", Moment::After), office.findings()), (Some(2), vec![]));
    office.edit.retire_workstations(when, &[seat]).unwrap();
    assert_eq!(
        (office.seats("2.01", Moment::After), office.seats("2.02", Moment::Before), office.findings()),
        (Some(1), Some(1), vec![])
    );
    assert!(
        office.edit.retire_workstations(when, &[office.space("1.01-A")]).unwrap_err().0.contains("Ann sits")
    );
}

#[test]
fn patterns_number_in_reading_order_and_need_one_counter() {
    let mut office = Office::new();
    let seats = ["1.02-B", "1.01-B", "1.01-A"].map(|number| office.space(number));
    office.edit.number_workstations(&seats, &NumberPattern::parse("{storey}/{008}").unwrap());
    assert_eq!(seats.map(|seat| office.project().name_of(seat)), ["L1/010", "L1/009", "L1/008"]);
    assert!(["{room}", "{A}{1}", "{floor}{1}", "{1"].iter().all(|text| NumberPattern::parse(text).is_err()));
}

#[test]
fn ticking_off_someone_at_a_planned_desk_brings_the_desk_too() {
    let mut office = Office::new();
    office.plan_a_bench();
    let move_ = office.plan("Dee", "2.02-A", 6);
    office.edit.complete_work(office.schedule, &[move_.id], &[], march(9));
    assert_eq!((office.seats("2.02", Moment::Before), office.findings()), (Some(1), vec![]));
}
