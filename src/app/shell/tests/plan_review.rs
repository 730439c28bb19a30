//! Reviewing a floor plan on its way in, and the tools that work on its underlay afterwards.

use egui::{Key, Modifiers, Pos2};
use glam::{DVec2, dvec2};

use super::Window;
use crate::app::ui::Camera;
use crate::exchange::cad::tests::rooms;
use crate::exchange::plan::plot::{Plot, WallStyle, pdf, png};
use crate::fixtures::Office;
use crate::geometry::{Bounds, Pose};
use crate::model::Project;

fn offices() -> Plot {
    Plot::offices(100, &[3.0, 4.0, 3.5, 5.0], WallStyle::Faces)
}

impl Window {
    fn reviewing(name: &str, bytes: &[u8]) -> Self {
        let mut window = Self::of(Office::new());
        window.0.state_mut().workspace.start_document(Project::default());
        window.import(name, bytes);
        window
    }

    /// Returns where a point of `offices` is in the review, while that shows all of it.
    fn in_review(&self, x: f64, y: f64) -> Pos2 {
        use egui_kittest::kittest::Queryable;
        let mut camera = Camera { viewport: self.0.get_by_label("The plan").rect(), ..Camera::default() };
        camera.fit(Bounds::between(DVec2::ZERO, dvec2(16.1, 12.4)).grown(2.0), 90.0);
        camera.screen_from_world(dvec2(x, y))
    }

    pub(super) fn finish_review(&mut self, answer: &str) {
        self.click("Import");
        self.wait_for(|window| window.shows("Came in"));
        self.click(answer);
    }

    fn seat_count(&self) -> usize {
        self.project().spaces.iter().filter(|space| space.is_workstation()).count()
    }
}

#[test]
fn a_plan_is_checked_mended_and_furnished_and_escape_loses_no_mend() {
    let mut plot = offices();
    plot.text("109", dvec2(14.0, 0.8), 0.25);
    let mut window = Window::reviewing("Mill.pdf", &pdf(&[plot]));
    assert!(window.shows("2 rooms to check") && window.shows("Nothing on the plan tells its scale"));
    window.click("Merge");
    window.click_at(window.in_review(14.0, 4.0));
    window.click_at(window.in_review(14.0, 0.5));
    assert!(window.shows("Nothing is left to check"));
    window.click("Split");
    window.drag(window.in_review(5.2, 7.4), window.in_review(5.2, 12.4));
    window.click("Number rooms");
    window.enter("201");
    window.click_at(window.in_review(4.0, 11.0));
    window.click_at(window.in_review(6.5, 11.0));
    window.click_at(window.in_review(9.0, 11.0));
    window.press(Modifiers::COMMAND, Key::Z);
    window.key(Key::Escape);
    window.key(Key::Escape);
    assert!(window.shows("To leave without your 4 changes"));
    window.finish_review("Add desks…");
    window.click("Add these desks");
    assert_eq!(
        rooms(window.project())[4..],
        ["104 25.0", "105 15.0", "107 17.5", "108 25.0", "201 10.0", "202 10.0"]
    );
    assert_eq!(window.seat_count(), 11);
}

#[test]
fn the_scale_follows_the_width_of_a_door_and_doubts_are_stepped_through() {
    let mut plot = offices();
    plot.text("109", dvec2(14.0, 0.8), 0.25);
    let mut window = Window::reviewing("Mill.pdf", &pdf(&[plot]));
    window.fill("This door is", "1.08");
    window.wait_for(|window| window.shows("Set by your choice") && window.shows("That gives"));
    window.click("Step through");
    assert!(window.shows("To check: 1 of 2") && window.shows("104: No wall closes it"));
    window.click("It is right");
    assert!(window.shows("109: No wall closes it"));
    window.click("Discard");
    window.finish_review("Close");
    assert_eq!((rooms(window.project()).len(), &*rooms(window.project())[1]), (9, "101 21.6"));
}

#[test]
fn one_drawn_desk_gets_a_seat_and_then_all_like_it_and_rooms_are_numbered_by_clicking() {
    let mut plot = offices();
    for [x, y, turn_deg] in [[1.5, 0.6, 0.0], [5.5, 1.2, 30.0], [22.0, 9.0, 90.0]] {
        plot.desk(Pose::new(dvec2(x, y), turn_deg), false);
    }
    let mut window = Window::reviewing("Mill.pdf", &pdf(&[plot]));
    window.finish_review("Close");
    window.click("Edit floor");
    window.key(Key::J);
    let before = window.project().clone();
    window.click_points(&[(6.5, 8.6)]);
    window.wait_for(|window| window.seat_count() == 1);
    window.assert_undoes("Seat drawn desks", &before);
    window.click("Find all like this one");
    assert_eq!(window.seat_count(), 3);
    assert!(rooms(window.project()).iter().any(|room| room.contains("Open floor")));

    window.key(Key::T);
    window.enter("B-09");
    window.click_points(&[(6.5, 18.0), (10.0, 18.0)]);
    assert!(
        ["B-09 15.0", "B-10 20.0"].iter().all(|room| rooms(window.project()).contains(&room.to_string()))
    );
}

#[test]
fn room_from_walls_sees_the_walls_of_a_picture_that_the_project_has() {
    let mut plot = Plot::offices(100, &[3.0, 4.0], WallStyle::Triangles);
    (plot.origin, plot.paper_m) = (DVec2::ONE, dvec2(9.2, 14.4));
    let mut office = Office::new();
    let picture = crate::model::Picture {
        pose: Pose::new(dvec2(4.6, -8.0), 0.0),
        size: plot.paper_m.into(),
        file: crate::model::PictureFile(png(pdf(&[plot]), 480).into()),
    };
    office.add_picture("1.01", picture);
    let (mut window, before) = Window::editing(office, "Room from walls");
    window.click_points(&[(6.0, -4.0)]);
    window.wait_for(|window| window.project().spaces.len() > before.spaces.len());
    let room = window.project().spaces.iter().find(|room| before.get(room.id).is_none()).unwrap();
    assert!((room.outline.area_m2() - 20.0).abs() < 0.8, "{}", room.outline.area_m2());
}
