//! What a save checks, and what follows from it.

use glam::dvec2;

use crate::edit::Edit;
use crate::fixtures::{Office, march};
use crate::geometry::Pose;
use crate::model::*;

impl Office {
    fn get<T: Record>(&self, id: Id<T>) -> T {
        self.project().get(id).unwrap().clone()
    }
}

#[test]
fn weekdays_saved_after_a_move_was_planned_outlive_the_move() {
    let mut office = Office::new();
    let ann = office.person("Ann");
    let days = Weekdays::of([0, 1]).unwrap();
    office.plan("Ann", "2.01-A", 5);
    office.edit.update([ann], |ann| ann.weekdays = days).unwrap();
    office.edit.complete_through(office.schedule, None, march(9));
    assert_eq!((office.get(ann).space, office.get(ann).weekdays), (Some(office.space("2.01-A")), days));
}

#[test]
fn someone_saved_as_left_loses_their_desk_and_moves_however_often_it_is_saved() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 12);
    let left = Person { presence: Presence::Left, ..office.get(office.person("Ann")) };
    for _ in 0..2 {
        office.edit.save_person(left.clone()).unwrap();
        assert_eq!(
            (
                office.get(left.id).space,
                office.project().moves.iter().filter(|move_| move_.is_open()).count()
            ),
            (None, 0)
        );
    }
    office.plan("Dee", "1.01-A", 5);
    assert!(!office.codes().contains(&"over-capacity"));
}

#[test]
fn a_leaver_who_is_planned_to_come_back_keeps_that_move_when_saved() {
    let mut office = Office::new();
    let bob = office.person("Bob");
    office.plan("Bob", "out", 5);
    office.plan("Bob", "2.01-A", 12);
    office.edit.complete_through(office.schedule, Some(march(5)), march(5));
    office.edit.update([bob], |bob| bob.phone = "200".to_owned()).unwrap();
    assert_eq!(office.get(bob).presence, Presence::Left);
    assert!(office.move_of("Bob").is_open());
}

#[test]
fn a_label_is_taken_for_exactly_as_long_as_a_record_has_it() {
    let mut office = Office::new();
    let ann = office.person("Ann");
    let bob = office.person("Bob");
    let give = |edit: &mut Edit, person: PersonId, id: &str| {
        edit.update([person], |person| person.staff_id = id.to_owned())
    };
    assert_eq!(give(&mut office.edit, bob, " e1").unwrap_err().0, "Ann already has the id E1.");

    let mut trial = office.edit.clone();
    give(&mut trial, ann, "X").unwrap();
    give(&mut trial, bob, "E1").unwrap();
    assert!(give(&mut office.edit, bob, "E1").is_err());
    give(&mut office.edit, bob, "X").unwrap();
    office.edit.delete(&[ann.into()]);
    give(&mut office.edit, bob, "E1").unwrap();
}

#[test]
fn an_index_follows_a_register_of_many_records() {
    let mut edit = Edit::seeded("index");
    let ids: Vec<PersonId> = (0..600).map(|_| edit.new_id()).collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut earlier = edit.clone();
    for step in 0..3_000 {
        let id = ids[random.usize(..ids.len())];
        let name = random.u8(..20).to_string();
        match random.u8(..100) {
            0 => std::mem::swap(&mut edit, &mut earlier),
            1..20 => edit.project.people.remove(id),
            _ => edit.save_person(Person::new(id, &name)).unwrap(),
        }
        let found = edit.find_by(|person: &Person| Some(person.name.clone()), name.clone());
        let scanned = edit.project.people.iter().filter(|person| person.name == name);
        assert_eq!(found, scanned.map(|person| person.id).collect::<Vec<_>>(), "step {step}");
    }
}

#[test]
fn old_faults_do_not_stand_in_the_way_of_other_changes() {
    let mut office = Office::new();
    let nowhere = GlobalId::derived("nowhere").typed();
    let bob = Person { staff_id: "E1".to_owned(), space: Some(nowhere), ..office.get(office.person("Bob")) };
    office.edit.project.people.put(bob.clone());
    office.edit.save_person(Person { phone: "200".to_owned(), ..bob }).unwrap();
    let refusal = office.edit.update([office.person("Cat")], |cat| cat.space = Some(nowhere)).unwrap_err();
    assert_eq!(refusal.0, "That space is no longer in the project.");
}

#[test]
fn an_update_of_several_records_is_made_whole_or_not_at_all() {
    let mut office = Office::new();
    let before = office.project().clone();
    let items = [office.item("Cabinet"), office.item("Panel")];
    assert!(office.edit.update(items, |item| item.tag = "Same".to_owned()).is_err());
    assert!(*office.project() == before);
}

#[test]
fn a_file_may_swap_two_numbers_but_not_leave_one_blank() {
    let mut office = Office::new();
    let rooms = [office.space("1.01"), office.space("1.02")];
    let seat = office.space("1.01-A");
    office.edit.leniently(|edit| {
        edit.renumber_space(rooms[0], "1.02").unwrap();
        edit.renumber_space(rooms[1], "1.01").unwrap();
        assert!(edit.renumber_space(rooms[1], " ").is_err());
    });
    assert_eq!(office.get(seat).number, "1.02-A");
    assert!(office.edit.renumber_space(rooms[0], "1.01").is_err());
}

#[test]
fn workstations_follow_their_room_to_another_number_and_storey() {
    let mut office = Office::new();
    let seat = office.space("1.01-B");
    let storey = office.get(office.space("2.01")).storey;
    let room = Space { number: "2.09".to_owned(), storey, ..office.get(office.space("1.01")) };
    office.edit.save_space(room.clone()).unwrap();
    assert_eq!((office.get(seat).number.as_str(), office.get(seat).storey), ("2.09-B", storey));
    assert!(
        office
            .edit
            .save_space(Space { parent: Some(seat), ..room })
            .unwrap_err()
            .0
            .contains("part of itself")
    );
}

#[test]
fn a_workstation_follows_the_size_and_pose_of_its_desk() {
    let mut office = Office::new();
    let desk = office.item("Desk 1.01-A");
    let seat = office.get(office.space("1.01-A"));
    office.edit.update([desk], |desk| desk.pose = Some(Pose::new(dvec2(1.2, 3.3), 0.0))).unwrap();
    let shift = office.get(seat.id).seat.unwrap().position() - seat.seat.unwrap().position();
    assert!(shift.distance(dvec2(0.0, -1.0)) < 1e-3, "{shift}");
    office.edit.update([desk], |desk| desk.size = Some(dvec2(2.2, 1.0).into())).unwrap();
    assert!(office.get(seat.id).outline.area_m2() > seat.outline.area_m2());
}

#[test]
fn the_class_follows_a_new_type_unless_it_is_set_too() {
    let mut office = Office::new();
    let cabinet = office.get(office.item("Cabinet"));
    office.edit.save_element(Element { kind: Kind::Printer, ..cabinet.clone() }).unwrap();
    assert_eq!(office.get(cabinet.id).class, Kind::Printer.usual_class());
    office.edit.save_element(Element { kind: Kind::Shelf, class: Class::Fixed, ..cabinet }).unwrap();
    assert_eq!(office.get(cabinet.id).class, Class::Fixed);
}

#[test]
fn a_saved_move_pins_what_goes_along_and_cannot_be_redirected() {
    let mut office = Office::new();
    let planned = office.plan("Ann", "2.01-A", 5);
    assert!(office.edit.save_move(Move { to: Destination::Out, ..planned.clone() }).is_err());
    office.edit.save_move(Move { pinned: Some(march(9)), ..planned }).unwrap();
    assert_eq!(office.move_of("Monitor").pinned, Some(march(9)));
}

#[test]
fn tasks_cannot_be_saved_into_a_circle_and_a_new_side_task_reopens_a_schedule() {
    let mut office = Office::new();
    let first = office.side_task("Pack", Some(1), 1);
    let second = office.side_task("Clean", None, 1);
    office.edit.link_tasks(first, second).unwrap();
    assert!(office.edit.update([first], |task| task.after.push(second)).is_err());

    office.edit.complete_through(office.schedule, None, march(9));
    assert_eq!(office.get(office.schedule).status, ScheduleStatus::Done);
    let task = Task::new(office.edit.new_id(), "Hand out keys".to_owned(), office.schedule);
    office.edit.save_task(Task { side: Some(SideWork::default()), ..task }).unwrap();
    assert_eq!(office.get(office.schedule).status, ScheduleStatus::Draft);
    assert!(
        office.edit.update([office.schedule], |schedule| schedule.status = ScheduleStatus::Approved).is_err()
    );
}

#[test]
fn a_purchase_saved_as_received_brings_its_items() {
    let mut office = Office::new();
    let model = Model::new(office.edit.new_id(), "Stool".to_owned(), Kind::Chair, None);
    office.edit.save_model(model.clone()).unwrap();
    let mut order = office.edit.add_order(OrderKind::Purchase, "A stool", march(1));
    let costs = office.edit.cost_schedule_of(Purpose::Order(order.id));
    let line = office.edit.add_cost_line(costs, None, "Stool", march(1)).unwrap();
    office.edit.update([line], |line| line.objects = [model.id.into()].into()).unwrap();
    order.record_status(OrderStatus::ItemsReceived, Some(march(8)));
    office.edit.save_order(order).unwrap();
    assert_eq!(office.get(office.item("Stool")).status, ItemStatus::Stored);
}

#[test]
fn a_door_saved_into_an_asset_gets_a_tag_and_a_work_order_follows_its_visit() {
    let mut office = Office::new();
    let door = office.item("Door");
    let asset = Asset { items: [door].into(), ..Asset::new(office.edit.new_id(), "A-1".to_owned()) };
    office.edit.save_asset(asset.clone()).unwrap();
    assert_eq!(office.get(door).tag, "FX-0001");

    let visit = MaintenanceVisit::new(office.edit.new_id(), "Oil it".to_owned(), asset.id, march(5));
    office.edit.save_visit(visit.clone()).unwrap();
    let order = office.edit.order_visits(&[visit.id], march(1)).unwrap()[0];
    office.edit.update([visit.id], |visit| visit.moved_to = Some(march(9))).unwrap();
    assert_eq!(office.get(order).work().unwrap().start, Some(march(9)));
}
