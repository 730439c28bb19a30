//! A small office for tests.
//!
//! Level 1 has rooms 1.01 and 1.02, each 5 m square with desks A and B, and a corridor 1.00.
//! Level 2 has 2.01, with desk A, and 2.02, with none. Ann (1.01-A, with a monitor that travels),
//! Bob (1.01-B) and Cat (1.02-A) are seated, and Dee is not. A cabinet and a panel stand in 1.01.

use glam::DVec2;
use jiff::civil::{Date, date};

use crate::drawing::Drawing;
use crate::edit::{Edit, MoveRequest, workstation_at};
use crate::geometry::{Bounds, Pose};
use crate::model::{
    Actor, Artwork, Destination, Element, ElementId, Kind, LineLayer, Move, Person, PersonId, Picture,
    PictureFile, Project, ScheduleId, Space, SpaceId, SpaceUse, StoreyId, Subject, TaskId, Underlay,
};
use crate::moves::{Placement, Spot};
use crate::rules::{Finding, check_project};

/// The office under edit, with an empty draft schedule called Restack.
pub struct Office {
    pub edit: Edit,
    pub schedule: ScheduleId,
}

/// Returns a day of March 2027, which begins on a Monday.
pub fn march(day: i8) -> Date {
    date(2027, 3, day)
}

/// Returns a layer of straight lines, each given as the x and y of its two ends.
pub fn line_layer(is_wall: bool, lines: impl IntoIterator<Item = [f64; 4]>) -> LineLayer {
    let paths = lines.into_iter().map(|[a, b, c, d]| vec![DVec2::new(a, b), DVec2::new(c, d)]).collect();
    LineLayer { name: "Lines".to_owned(), is_hidden: false, is_wall, paths, captions: [].into() }
}

/// Returns a black and white picture. `has_ink` is given each pixel as shares of the sides, from the top left.
pub fn picture(pose: Pose, size_m: DVec2, has_ink: impl Fn(DVec2) -> bool) -> Picture {
    let pixel =
        |x: u32, y: u32| [if has_ink((DVec2::new(x.into(), y.into()) + 0.5) / 200.0) { 0 } else { 255 }];
    let mut file = std::io::Cursor::new(Vec::new());
    let pixels = image::GrayImage::from_fn(200, 200, |x, y| image::Luma(pixel(x, y)));
    pixels.write_to(&mut file, image::ImageFormat::Png).unwrap();
    Picture { pose, size: size_m.into(), file: PictureFile(file.into_inner().into()) }
}

impl Office {
    pub fn new() -> Self {
        let mut edit = Edit::seeded("office");
        let schedule = edit.add_schedule("Restack").unwrap();
        let mut office = Self { edit, schedule };
        let building = office.edit.new_id();
        let first = office.edit.new_id();
        let second = office.edit.new_id();
        office.edit.add_building(building, "Head office");
        office.edit.add_storey(first, building, "Level 1", 0.0);
        office.edit.add_storey(second, building, "Level 2", 3.5);
        let rooms = [(first, "1.01", 0.0, 2), (first, "1.02", 5.0, 2), (first, "1.00", 10.0, 0)];
        for (storey, number, x, desks) in
            rooms.into_iter().chain([(second, "2.01", 0.0, 1), (second, "2.02", 5.0, 0)])
        {
            office.add_room(storey, number, x, desks);
        }
        office.edit.update([office.space("1.00")], |room| room.used_as = SpaceUse::Corridor).unwrap();

        let sales = office.edit.add_department("Sales").unwrap();
        for (index, (name, desk)) in
            [("Ann", "1.01-A"), ("Bob", "1.01-B"), ("Cat", "1.02-A"), ("Dee", "")].into_iter().enumerate()
        {
            let person = Person::new(office.edit.new_id(), name);
            let space = (!desk.is_empty()).then(|| office.space(desk));
            office
                .edit
                .save_person(Person {
                    space,
                    staff_id: format!("E{}", index + 1),
                    department: Some(sales),
                    ..person
                })
                .unwrap();
        }
        let monitor = office.add_item("Monitor", Kind::Monitor, "1.01-A", (1.2, 4.5));
        let ann = office.person("Ann");
        office
            .edit
            .save_element(Element { assigned_to: vec![Actor::Person(ann)], travels: true, ..monitor })
            .unwrap();
        office.add_item("Cabinet", Kind::Cabinet, "1.01", (1.0, 0.5));
        office.add_item("Panel", Kind::Panel, "1.01", (3.5, 1.0));
        let door = Element {
            name: "Door".to_owned(),
            storey: Some(first),
            pose: Some(Pose::new(DVec2::new(6.0, 0.3), 0.0)),
            ..Element::new(office.edit.new_id(), Kind::Door)
        };
        office.edit.save_element(door).unwrap();
        office
    }

    pub fn add_room(&mut self, storey: StoreyId, number: &str, x: f64, desks: usize) {
        let outline = Bounds::between(DVec2::new(x, 0.0), DVec2::new(x + 5.0, 5.0)).into();
        let room = Space { outline, ..Space::room(self.edit.new_id(), storey, number) };
        self.edit.save_space(room.clone()).unwrap();
        for index in 0..desks {
            let seat = format!("{number}-{}", crate::text::letters(index));
            let x = x + 1.2 + 2.4 * index as f64;
            let desk = self.add_item(&format!("Desk {seat}"), Kind::Desk, number, (x, 4.3));
            let workstation = workstation_at(self.edit.new_id(), seat.clone(), &room, &desk);
            self.edit.save_space(workstation).unwrap();
            self.add_item(&format!("Chair {seat}"), Kind::Chair, &seat, (x, 3.7));
        }
    }

    fn add_item(&mut self, name: &str, kind: Kind, space: &str, at: (f64, f64)) -> Element {
        let item = Element {
            name: name.to_owned(),
            tag: format!("T{}", self.project().elements.len() + 1),
            space: Some(self.space(space)),
            pose: Some(Pose::new(at.into(), 0.0)),
            ..Element::new(self.edit.new_id(), kind)
        };
        self.edit.save_element(item.clone()).unwrap();
        item
    }

    pub fn project(&self) -> &Project {
        self.edit.project()
    }

    pub fn space(&self, number: &str) -> SpaceId {
        self.project().space_numbered(number)
    }

    pub fn storey_of(&self, room: &str) -> StoreyId {
        self.project().get(self.space(room)).unwrap().storey
    }

    /// Adds an underlay to the storey of `room`.
    pub fn add_lines(&mut self, room: &str, layers: Vec<LineLayer>) {
        self.add_underlay(room, Artwork::Lines(layers), 70);
    }

    pub fn add_picture(&mut self, room: &str, picture: Picture) {
        self.add_underlay(room, Artwork::Picture(picture), 60);
    }

    fn add_underlay(&mut self, room: &str, artwork: Artwork, opacity_percent: u8) {
        let (id, storey) = (self.edit.new_id(), self.storey_of(room));
        self.edit
            .save_underlay(Underlay { id, name: "Plan".to_owned(), storey, opacity_percent, artwork })
            .unwrap();
    }

    /// Draws the storey of `room` as it is at present.
    pub fn drawing(&mut self, room: &str) -> Drawing {
        let storey = self.storey_of(room);
        Drawing::of(&self.edit.projection(None), Default::default(), storey)
    }

    pub fn person(&self, name: &str) -> PersonId {
        self.project().subject_named(name).person().unwrap()
    }

    pub fn item(&self, name: &str) -> ElementId {
        self.project().subject_named(name).item().unwrap()
    }

    /// Returns the subject's newest move.
    pub fn move_of(&self, name: &str) -> Move {
        let subject = self.project().subject_named(name);
        self.project()
            .moves
            .iter()
            .filter(|move_| move_.subject() == subject)
            .max_by_key(|move_| move_.number)
            .unwrap()
            .clone()
    }

    /// Plans a move to a space, the "tray" or "out", on a day in March.
    pub fn plan(&mut self, name: &str, to: &str, day: i8) -> Move {
        let to = match to {
            "tray" => Destination::Parked,
            "out" => Destination::Out,
            number => Destination::Space(self.space(number)),
        };
        let request = MoveRequest::from(Placement::new(self.project().subject_named(name), to));
        self.edit.plan_step(self.schedule, Some(march(day)), &[request]);
        self.move_of(name)
    }

    /// Plans to set an item down at an exact spot on 5 March.
    pub fn put_down(&mut self, name: &str, room: &str, at: (f64, f64)) {
        let to = Destination::Space(self.space(room));
        let spot = Spot::Exactly(Pose::new(at.into(), 0.0));
        let placement = Placement { subject: self.project().subject_named(name), to, spot };
        self.edit.plan_step(self.schedule, Some(march(5)), &[placement.into()]);
    }

    pub fn side_task(&mut self, name: &str, start: Option<i8>, days: u16) -> TaskId {
        self.edit.add_side_task(self.schedule, name, start.map(march), days)
    }

    pub fn findings(&self) -> Vec<Finding> {
        check_project(self.project(), None)
    }

    pub fn codes(&self) -> Vec<&'static str> {
        self.findings().iter().map(|finding| finding.code).collect()
    }

    /// Asserts that the only finding has this code and these words, and that its fix leaves no finding.
    #[track_caller]
    pub fn assert_fixable(&mut self, code: &str, words: &str) {
        let findings = self.findings();
        assert!(
            matches!(&findings[..], [only] if only.code == code && only.message.contains(words)),
            "{findings:#?}"
        );
        self.edit.fix(findings[0].fix.as_ref().unwrap()).unwrap();
        assert_eq!(self.findings(), []);
    }
}

impl Project {
    #[track_caller]
    pub fn space_numbered(&self, number: &str) -> SpaceId {
        self.spaces.iter().find(|space| space.number == number).expect(number).id
    }

    #[track_caller]
    pub fn subject_named(&self, name: &str) -> Subject {
        let person = self.people.iter().find(|person| person.name == name).map(|person| person.id.into());
        person.or(self.elements.iter().find(|item| item.name == name).map(|item| item.id.into())).expect(name)
    }
}
