//! The parts of the sample that show floor editing: cubicles, workstations that only a scenario has, an underlay
//! and notes.

use glam::{DVec2, dvec2};

use super::Builder;
use crate::edit::{NumberPattern, Outcome, When};
use crate::floorplan::{Kit, RowLayout, Template};
use crate::geometry::{Bounds, Pose, Segment, snap};
use crate::model::{Artwork, Caption, LineLayer, NoteShape, ScheduleId, Underlay};
use crate::projection::Moment;

impl Builder {
    /// Adds a row of workstations against the north wall, from the room's left corner.
    fn add_row(&mut self, when: When, number: &str, template: Template, count: u8) -> Outcome {
        let room = self.space(number)?;
        let kit = Kit::of_template(self.edit.project(), template);
        let corner = room.outline.bounds().map(|floor| dvec2(floor.min.x, floor.max.y)).unwrap_or_default();
        let end = corner + dvec2(kit.bounds().size().x * f64::from(count), -0.1);
        let poses = RowLayout::of(&kit, 1.0).grid(Pose::new(corner, 0.0), end);
        self.edit.furnish(when, room.storey, &kit, &poses, &NumberPattern::default()).map(drop)
    }

    pub(super) fn plan_more_desks(&mut self, scenario: ScheduleId) -> Outcome {
        self.add_row(When::Planned(Some(scenario), Moment::After), "3.11", Template::Straight, 3)
    }

    pub(super) fn add_notes(&mut self, restack: ScheduleId) -> Outcome {
        let place = |number: &str| self.space(number).map(|room| (room.storey, room.outline.bounds()));
        let ((storey, Some(lift)), (_, Some(kitchen))) = (place("2.14")?, place("2.07")?) else {
            return Ok(());
        };
        let tail = dvec2(lift.centre().x - 6.5, kitchen.min.y - 0.9);
        let arrow = NoteShape::arrow(Segment(tail, lift.centre() + dvec2(-0.7, 0.6)));
        self.edit.add_note(storey, Some(restack), arrow, "Use this lift")?;
        let crates = NoteShape::area(Segment(kitchen.min + dvec2(0.1, -1.8), kitchen.min + dvec2(3.6, -0.3)));
        self.edit.add_note(storey, Some(restack), crates, "Empty crates")?;
        let bay = NoteShape::text(dvec2(-2.7, 7.4));
        self.edit.add_note(self.space("1.01")?.storey, None, bay, "Book the bay a day ahead").map(drop)
    }

    pub(super) fn finish_the_layout(&mut self) -> Outcome {
        self.add_row(When::Now, "1.11", Template::Cubicle, 2)?;
        self.describe_model("Sit-stand desk", |model| {
            model.manufacturer = "Example Furniture".into();
            model.model_id = "EX-160".to_owned();
            model.features = vec!["Cable tray".to_owned()];
            model.warranty = "Five years".to_owned();
        })?;
        let bay = Bounds::between(dvec2(-4.2, 8.4), dvec2(-1.2, 16.4)).corners();
        let bay = LineLayer {
            name: "Loading bay".to_owned(),
            is_hidden: false,
            is_wall: false,
            paths: [[&bay[..], &bay[..1]].concat()].into(),
            captions: [Caption {
                text: "Loading bay".to_owned(),
                pose: Pose::new(bay[0].midpoint(bay[2]), 90.0),
                height_m: 0.4,
            }]
            .into(),
        };
        let paving =
            (0..5).map(|step| [16.1, 14.3].map(|y| DVec2::new(-0.4 - 0.2 * f64::from(step), y)).to_vec());
        let ramp = LineLayer {
            name: "Ramp".to_owned(),
            paths: paving.collect(),
            captions: [].into(),
            ..bay.clone()
        };
        // These are only drawn, for "Seat at a drawn desk" to find.
        let top = |y: f64| Bounds::around(dvec2(24.6, y), dvec2(1.6, 0.8)).corners().map(|at| at.map(snap));
        let tops = [4.8, 6.2, 7.6].map(top).map(|corners| [&corners[..], &corners[..1]].concat());
        let desks = LineLayer { name: "Spare desks".to_owned(), paths: tops.into(), ..ramp.clone() };
        let id = self.edit.new_id();
        let storey = self.space("1.01")?.storey;
        let artwork = Artwork::Lines(vec![bay, ramp, desks]);
        self.save(Underlay { id, name: "Site plan".to_owned(), storey, opacity_percent: 100, artwork })
    }
}
