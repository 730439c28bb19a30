//! Placing and arranging furniture and workstations.

use egui::{Event, Key, Modifiers};

use super::Window;
use crate::app::commands::COPIED_FURNITURE;
use crate::fixtures::Office;
use crate::geometry::{Bounds, Pose};
use crate::model::{Project, SpaceKind};
use crate::projection::Moment;

/// With an empty hall, 1.03, under the other rooms.
fn with_hall(tool: &str) -> (Window, Project) {
    let mut office = Office::new();
    let storey = office.project().get(office.space("1.01")).unwrap().storey;
    office
        .edit
        .draw_room(storey, &Bounds::between((0.0, -8.0).into(), (15.0, 0.0).into()).into(), None)
        .unwrap();
    Window::editing(office, tool)
}

impl Window {
    /// From left to right.
    fn poses(&self, name: &str) -> Vec<Pose> {
        let state = self.workspace().scene.state();
        let items = self.project().elements.iter().filter(|item| item.name == name);
        let mut poses: Vec<_> = items.filter_map(|item| state.pose(item.id)).collect();
        poses.sort_by(|a, b| a.x_m.total_cmp(&b.x_m));
        poses
    }

    fn seats_in_hall(&self, moment: Moment) -> Option<u32> {
        self.workspace().derived.projection.at(moment).seats(self.project().space_numbered("1.03"))
    }
}

#[test]
fn a_model_is_dragged_from_the_catalogue_turned_and_drawn_to_the_wall() {
    let (mut window, before) = with_hall("Place furniture");
    window.assert_escapes((2.0, -2.0), (8.0, -2.0));
    window.drag(window.control("Sofa"), window.at(3.0, -7.5));
    assert_eq!(window.poses("Sofa")[0].y_m, -7.6);
    window.assert_undoes("Place Sofa", &before);
    window.key(Key::R);
    window.click_points(&[(8.0, -4.0), (17.0, -4.0)]);
    assert!(window.shows("must stand in a room"));
    assert_eq!(Vec::from_iter(window.poses("Sofa").iter().map(|pose| pose.turn_deg)), [0.0, 90.0]);
    window.fill("Width", "2.4");
    assert!(
        window
            .project()
            .elements
            .iter()
            .filter(|item| item.name == "Sofa")
            .all(|sofa| sofa.size_m().x == 2.4)
    );
}

#[test]
fn a_drag_lays_out_a_grid_and_a_click_fills_the_room() {
    let (mut window, before) = with_hall("Place workstations");
    window.assert_escapes((1.0, -1.0), (8.0, -5.0));
    window.click("Numbers like");
    window.click("A pattern of my own");
    window.fill("Pattern", "D{01}");
    window.drag(window.at(0.05, -7.95), window.at(4.9, -4.0));
    assert_eq!(window.seats_in_hall(Moment::Before), Some(6));
    assert!(
        window
            .project()
            .get(window.project().space_numbered("D06"))
            .is_some_and(|seat| seat.is_workstation())
    );
    window.assert_undoes("Place 6 workstations", &before);

    window.press(Modifiers::COMMAND, Key::Z);
    window.click("Bench of 4");
    window.click("Fill a room");
    window.click_points(&[(7.0, -4.0)]);
    let groups =
        window.project().spaces.iter().filter(|space| space.kind == SpaceKind::WorkstationGroup).count();
    assert_eq!(
        (window.seats_in_hall(Moment::Before), groups),
        (Some(24), 6),
        "three rows of two benches, beside an aisle across"
    );
    assert_eq!(window.workspace().derived.findings, []);
    window.assert_undoes("Place 24 workstations", &before);
}

#[test]
fn while_planning_the_same_tools_change_only_the_schedule() {
    let (mut window, before) = with_hall("Place workstations");
    window.click("Plan moves");
    window.click_points(&[(7.0, -4.0)]);
    assert_eq!([Moment::Before, Moment::After].map(|moment| window.seats_in_hall(moment)), [None, Some(1)]);
    window.assert_undoes("Place 1 workstation", &before);

    window.key(Key::Escape);
    window.drag(window.on_plan("Bob"), window.on_plan("1.03-A"));
    window.drag(window.at(7.0, -4.0), window.at(10.0, -4.0));
    assert!(
        window
            .workspace()
            .scene
            .drawing
            .people
            .iter()
            .any(|mark| mark.name == "Bob" && (mark.at.x - 10.0).abs() < 0.1)
    );
    assert_eq!(window.workspace().derived.findings, []);
    window.key(Key::Backspace);
    assert!(window.project().spaces == before.spaces && window.project().elements == before.elements);
}

#[test]
fn furniture_is_nudged_duplicated_pasted_aligned_and_distributed() {
    let (mut window, before) = with_hall("Select and drag");
    window.click_at(window.on_plan("Cabinet"));
    window.press(Modifiers::SHIFT, Key::ArrowUp);
    window.key(Key::ArrowRight);
    assert_eq!(window.poses("Cabinet"), [Pose::new((1.05, 1.0).into(), 0.0)]);
    window.assert_undoes(&format!("Nudge {}", before.name_of(before.subject_named("Cabinet"))), &before);

    window.drag(window.on_plan("Cabinet"), window.at(2.0, -2.0));
    window.press(Modifiers::COMMAND, Key::D);
    window.0.event(Event::Copy);
    window.settle();
    window.0.event(Event::Paste(COPIED_FURNITURE.to_owned()));
    window.settle();
    window.assert_escapes((10.0, -5.0), (13.0, -5.0));
    window.click_points(&[(10.0, -5.0)]);
    let along = |window: &Window, axis: usize| {
        window.poses("Cabinet").iter().map(|pose| pose.position()[axis].round()).collect::<Vec<_>>()
    };
    assert_eq!(along(&window, 0), [2.0, 3.0, 10.0]);

    let before = window.project().clone();
    window.drag(window.at(0.5, -0.7), window.at(12.0, -7.0));
    window.click("Align top edges");
    let pasted = window
        .project()
        .elements
        .iter()
        .find(|item| item.pose.is_some_and(|pose| pose.x_m > 9.0 && pose.y_m < 0.0));
    window.assert_undoes(&format!("Align {}", pasted.unwrap().title()), &before);
    window.click("Space evenly across");
    assert_eq!([along(&window, 0), along(&window, 1)], [[2.0, 6.0, 10.0], [-2.0; 3]]);
}
