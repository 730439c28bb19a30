//! Each drawing tool's gesture, its Escape and its undo; and drawings and pictures on their way in.

use egui::{Event, Key, Modifiers};

use super::Window;
use crate::app::commands::Intent;
use crate::app::state::ToolInfo;
use crate::exchange::cad::tests::Draft;
use crate::fixtures::Office;
use crate::model::{Element, Kind, Project, Space};

impl Window {
    /// Level 1 in Edit floor, with open ground under its rooms and this tool in hand.
    pub(super) fn editing(office: Office, tool: &str) -> (Self, Project) {
        let mut window = Self::of(office);
        window.click("Edit floor");
        window.key(Key::Minus);
        window.key(Key::Minus);
        window.click(tool);
        let before = window.project().clone();
        (window, before)
    }

    pub(super) fn click_points(&mut self, points: &[(f64, f64)]) {
        for (x, y) in points.iter() {
            self.click_at(self.at(*x, *y));
        }
    }

    /// Escape gives up the drag, and then the tool.
    pub(super) fn assert_escapes(&mut self, from: (f64, f64), to: (f64, f64)) {
        let before = self.project().clone();
        let tool = self.workspace().view.tool.info;
        let target = self.workspace().view.tool.target;
        self.pick_up(self.at(from.0, from.1));
        self.move_to(self.at(to.0, to.1));
        self.key(Key::Escape);
        self.release(self.at(to.0, to.1));
        assert!(
            *self.project() == before
                && self.workspace().view.tool.info == tool
                && !self.workspace().has_open_dialog
        );
        self.key(Key::Escape);
        assert_eq!(self.workspace().view.tool.info, ToolInfo::SELECT);
        self.0.state_mut().workspace.use_tool(tool);
        self.0.state_mut().workspace.view.tool.target = target;
        self.settle();
    }

    fn type_length(&mut self, text: &str) {
        self.0.event(Event::Text(text.to_owned()));
        self.settle();
        self.key(Key::Enter);
    }

    #[track_caller]
    fn assert_area(&self, number: &str, expected_m2: f64) {
        let area_m2 = self.project().get(self.project().space_numbered(number)).unwrap().outline.area_m2();
        assert!((area_m2 - expected_m2).abs() < 0.02, "{area_m2}");
    }

    fn fabric(&self, kind: &Kind) -> Vec<&Element> {
        self.project().elements.iter().filter(|part| part.kind == *kind && part.name.is_empty()).collect()
    }

    pub(super) fn import(&mut self, name: &str, bytes: &[u8]) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(name), bytes).unwrap();
        self.0.state_mut().workspace.load(folder.path().join(name), Intent::Import);
        self.wait_for(|window| window.workspace().has_open_dialog && !window.shows("Working out"));
    }

    pub(super) fn wait_for(&mut self, is_ready: impl Fn(&Self) -> bool) {
        self.settle();
        for _ in 0..5_000 {
            if is_ready(self) {
                return self.settle();
            }
            std::thread::sleep(std::time::Duration::from_millis(2));
            self.0.step();
        }
        panic!("the window never got there");
    }
}

#[test]
fn a_rectangle_is_dragged_from_a_snapped_corner_or_typed() {
    let (mut window, before) = Window::editing(Office::new(), "Rectangular room");
    window.assert_escapes((0.0, 0.0), (5.0, -3.0));
    window.drag(window.at(0.08, -0.06), window.at(4.01, -3.01));
    window.assert_area("1.03", 12.0);
    window.assert_undoes("Draw a room", &before);

    window.click_points(&[(5.0, 0.0)]);
    window.move_to(window.at(7.0, -1.0));
    window.type_length("10' x 2,5 m");
    window.assert_area("1.04", 7.62);
}

#[test]
fn a_polygon_takes_clicks_and_lengths_and_refuses_to_cross_itself() {
    let (mut window, before) = Window::editing(Office::new(), "Room by its corners");
    window.assert_escapes((0.0, -1.0), (5.0, -3.0));
    window.click_points(&[(0.0, -1.0), (4.0, -4.0), (4.0, -1.0), (0.0, -4.0), (0.0, -1.0)]);
    assert!(window.shows("crosses itself") && *window.project() == before);

    for _ in 0..3 {
        window.key(Key::Backspace);
    }
    window.move_to(window.at(2.0, -1.05));
    window.type_length("600 cm");
    window.click_points(&[(6.0, -4.0)]);
    window.key(Key::Enter);
    window.assert_area("1.03", 9.0);
    window.assert_undoes("Draw a room", &before);
}

#[test]
fn walls_get_a_door_and_a_window_and_a_click_inside_makes_the_room() {
    let (mut window, before) = Window::editing(Office::new(), "Draw walls");
    window.assert_escapes((0.0, -1.0), (5.0, -1.0));
    window.click_points(&[(0.0, -1.0), (6.0, -1.0), (6.0, -4.0), (0.0, -4.0), (0.0, -1.0)]);
    assert_eq!(window.fabric(&Kind::Wall).len(), 4);
    window.assert_undoes("Draw walls", &before);

    for (tool, kind, at, name) in [
        ("Add doors", Kind::Door, (1.0, -3.7), "Add a door"),
        ("Add windows", Kind::Window, (3.0, -1.1), "Add a window"),
    ] {
        let before = window.project().clone();
        window.click(tool);
        window.assert_escapes(at, (at.0 + 1.0, at.1));
        window.click_points(&[at]);
        let opening = window.fabric(&kind)[0];
        assert!(
            opening.wall.is_some()
                && (opening.size_m().y - 0.12).abs() < 1e-3
                && opening.pose.unwrap().y_m == at.1.round()
        );
        window.assert_undoes(name, &before);
    }
    let door = window.fabric(&Kind::Door)[0];
    assert!(crate::floorplan::clearance::swing(door, door.pose.unwrap()).contains((0.9, -3.6).into()));

    let before = window.project().clone();
    window.click("Room from walls");
    window.assert_escapes((3.0, -2.5), (4.0, -2.5));
    window.click_points(&[(12.0, -3.0)]);
    assert!(window.shows("No walls enclose"));
    window.click_points(&[(3.0, -2.5)]);
    window.assert_area("1.03", 5.88 * 2.88);
    window.assert_undoes("Draw a room", &before);

    let before = window.project().clone();
    window.key(Key::Escape);
    window.click_points(&[(1.0, -3.8)]);
    window.drag(window.at(1.0, -3.8), window.at(5.8, -2.5));
    assert_eq!(window.fabric(&Kind::Door)[0].pose.unwrap().x_m, 6.0);
    window.assert_undoes("Move a door", &before);
}

#[test]
fn a_corner_is_moved_and_added_by_dragging() {
    let (mut window, before) = Window::editing(Office::new(), "Select and drag");
    window.click_points(&[(12.0, 1.0)]);
    window.pick_up(window.at(15.0, 0.0));
    window.key(Key::Escape);
    window.release(window.at(17.0, 0.0));
    assert!(*window.project() == before);

    window.drag(window.at(15.0, 0.0), window.at(17.0, 0.0));
    window.assert_area("1.00", 30.0);
    window.assert_undoes("Move a corner", &before);
    window.drag(window.at(12.5, 5.0), window.at(12.5, 7.0));
    window.assert_area("1.00", 35.0);
    window.drag(window.at(17.0, 0.0), window.at(8.0, 3.0));
    assert!(window.shows("crosses itself"));
    window.assert_area("1.00", 35.0);
}

#[test]
fn a_room_is_split_by_a_line_and_merged_again() {
    let (mut window, before) = Window::editing(Office::new(), "Split a room");
    window.assert_escapes((12.0, 1.0), (12.0, 4.0));
    window.drag(window.at(12.0, 1.0), window.at(12.05, 4.0));
    window.assert_area("1.00b", 10.0);
    window.assert_undoes("Split a room", &before);

    let before = window.project().clone();
    window.key(Key::Escape);
    window.drag(window.at(16.0, -1.0), window.at(9.5, 6.0));
    window.click("Merge the selected rooms");
    window.assert_area("1.00", 25.0);
    window.assert_undoes("Merge rooms", &before);
}

#[test]
fn measuring_tells_the_length_and_changes_nothing() {
    let (mut window, before) = Window::editing(Office::new(), "Measure");
    window.assert_escapes((0.0, 0.0), (5.0, 0.0));
    window.click_points(&[(0.05, 0.05), (10.0, 0.0), (10.0, 5.05)]);
    window.key(Key::Enter);
    assert!(window.shows("15 m") && *window.project() == before);
}

#[test]
fn a_room_from_a_sheet_is_given_an_outline() {
    let mut office = Office::new();
    let id = office.edit.new_id();
    let storey = office.project().get(office.space("1.01")).unwrap().storey;
    office.edit.put_unchecked(Space::room(id, storey, "1.50"));
    let (mut window, before) = Window::editing(office, "Select and drag");
    window.click_at(window.on_plan("1.50"));
    window.click("Draw its outline");
    window.click("Rectangular room");
    window.drag(window.at(10.0, -1.0), window.at(14.0, -4.0));
    window.assert_area("1.50", 12.0);
    window.assert_undoes("Draw 1.50", &before);
}

#[test]
fn storeys_are_added_duplicated_and_reordered() {
    let (mut window, before) = Window::editing(Office::new(), "Select and drag");
    let order = |window: &Window| {
        window.project().storeys_in_order().iter().map(|storey| storey.name.clone()).collect::<Vec<_>>()
    };
    window.run("Duplicate the storey");
    window.key(Key::Enter);
    window.assert_area("3.02", 25.0);
    let copy = window.project().get(window.project().space_numbered("3.01-A")).unwrap();
    assert!(
        copy.desk.is_some_and(|desk| before.get(desk).is_none())
            && window.workspace().scene.drawing.people.is_empty()
    );
    window.click("Move the storey down");
    assert_eq!(order(&window), ["Level 1", "Level 3", "Level 2"]);
    window.click("Add a storey");
    window.enter("Roof");
    assert_eq!(order(&window)[3], "Roof");
    for _ in 0..3 {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    assert!(*window.project() == before);
}

#[test]
fn a_drawing_is_previewed_with_its_sizes_and_comes_in_as_one_step() {
    let (mut window, before) = Window::editing(Office::new(), "Select and drag");
    let draft = Draft::new(1, 100.0)
        .room([0., 0., 3., 4.], "7.1")
        .room([3., 0., 8., 4.], "7.2")
        .line("Pipes", [0., 1., 8., 1.]);
    window.import("Attic.dxf", draft.dxf().as_bytes());
    assert!(window.shows("The sizes look wrong") && *window.project() == before);
    window.click("Unit: Inches");
    window.click("Centimetres");
    window.wait_for(|window| window.shows("2 rooms of 12 m² to 20 m²"));
    window.finish_review("Close");
    window.assert_area("7.2", 20.0);
    window.assert_undoes("Import Attic", &before);

    let storey = window.project().underlays.iter().next().unwrap().storey;
    window.0.state_mut().workspace.show_storey(storey);
    window.settle();
    window.click("Attic");
    window.click("Shown: Pipes");
    assert!(window.workspace().scene.drawing.tracings[0].figures.is_empty());
}

#[test]
fn a_picture_is_scaled_by_two_points_moved_and_saved_with_the_project() {
    let mut office = Office::new();
    let pose = crate::geometry::Pose::new((10.0, 5.0).into(), 0.0);
    office.add_picture("1.01", crate::fixtures::picture(pose, (30.0, 20.0).into(), |_| false));
    let (mut window, _) = Window::editing(office, "Select and drag");
    window.click("Plan");
    window.click("Set the scale");
    let picture =
        |window: &Window| window.project().underlays.iter().next().unwrap().picture().unwrap().clone();
    let before = window.project().clone();
    let first = picture(&window);
    window.assert_escapes((5.0, 5.0), (15.0, 5.0));
    window.click_points(&[(5.0, 5.0), (15.0, 5.0)]);
    window.enter("20 m");
    assert!((picture(&window).size.width_m / first.size.width_m - 2.0).abs() < 1e-3);
    window.assert_undoes("Set the scale", &before);

    let before = window.project().clone();
    let scaled = picture(&window);
    window.click("Move the picture");
    window.assert_escapes((5.0, 5.0), (15.0, 5.0));
    window.drag(window.at(5.0, 5.0), window.at(15.0, 5.0));
    assert!((picture(&window).pose.x_m - scaled.pose.x_m - 10.0).abs() < 0.01);
    window.assert_undoes("Move the picture", &before);

    let before = window.project().clone();
    window.key(Key::Escape);
    window.click("Straighten it");
    window.assert_escapes((2.0, 2.0), (12.0, 2.5));
    window.click_points(&[(2.0, 2.0), (12.0, 2.5)]);
    assert!((picture(&window).pose.turn_deg - 357.14).abs() < 0.05);
    window.assert_undoes("Straighten the picture", &before);
    let saved = crate::store::to_text(window.project()).unwrap();
    assert!(crate::store::from_bytes(saved.as_bytes()).unwrap() == *window.project());
}
