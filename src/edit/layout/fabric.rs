//! Drawing walls, doors and windows, and what they are traced over.

use glam::{DVec2, dvec2};

use crate::edit::{Edit, Outcome, refuse};
use crate::geometry::{Pose, Segment};
use crate::model::{Element, ElementId, Kind, Origin, Picture, StoreyId, Underlay, UnderlayId};

impl Edit {
    /// Adds a wall for each stretch of `path`, which runs along their middles.
    pub fn draw_walls(
        &mut self,
        storey: StoreyId,
        path: &[DVec2],
        thickness_m: f64,
    ) -> Outcome<Vec<ElementId>> {
        let mut walls = Vec::new();
        for stretch in Segment::of_path(path).filter(|stretch| stretch.length() > 0.01) {
            // A wall reaches past a corner to close it, but not past an end, which may touch another wall.
            let reach = |end: DVec2| {
                let is_open =
                    path.first() != path.last() && [path.first(), path.last()].contains(&Some(&end));
                stretch.heading() * if is_open { 0.0 } else { thickness_m / 2.0 }
            };
            let stretch = Segment(stretch.0 - reach(stretch.0), stretch.1 + reach(stretch.1));
            let wall = Element {
                storey: Some(storey),
                pose: Some(Pose::new(stretch.0.midpoint(stretch.1), stretch.turn_deg())),
                size: Some(dvec2(stretch.length(), thickness_m).into()),
                ..Element::new(self.new_id(), Kind::Wall)
            };
            walls.push(wall.id);
            self.put(wall);
        }
        if walls.is_empty() { refuse("A wall needs two different ends.") } else { Ok(walls) }
    }

    /// Adds a door or window as [`crate::projection::State::opening_near`] has fitted it.
    pub fn add_opening(&mut self, opening: Element) -> ElementId {
        let id = self.new_id();
        self.put(Element { id, ..opening });
        id
    }

    /// Saves a door or window that was fitted to another spot. A revised model then leaves it there.
    pub fn move_opening(&mut self, fitted: Element) -> Outcome {
        self.save_element(Element { origin: Origin::Own, ..fitted })
    }

    /// Adds or replaces an underlay.
    pub fn save_underlay(&mut self, underlay: Underlay) -> Outcome {
        self.put_linked(underlay)
    }

    /// Changes an underlay's picture. An underlay of lines is left alone.
    pub fn change_picture(&mut self, id: UnderlayId, change: impl Fn(&mut Picture)) {
        self.change([id], |underlay| {
            if let Some(picture) = underlay.picture_mut() {
                change(picture);
            }
        });
    }

    /// Turns a picture about the first of two points, by as little as makes the line between them level or upright.
    pub fn level_picture(&mut self, id: UnderlayId, along: Segment) {
        let pivot = Pose::new(along.0, 0.0);
        let skew_deg = (along.turn_deg() + 45.0).rem_euclid(90.0) - 45.0;
        self.change_picture(id, |picture| {
            picture.pose = picture.pose.carried(pivot, pivot.turned(-skew_deg))
        });
    }

    /// Scales a picture about the first of two points, so that they lie `length_m` apart.
    pub fn scale_picture(&mut self, id: UnderlayId, measured: Segment, length_m: f64) -> Outcome {
        let factor = length_m / measured.length();
        let size =
            self.project.get(id).and_then(Underlay::picture).map(|picture| picture.size.vector() * factor);
        let Some(size) = size.filter(|size| (0.5..=20_000.0).contains(&size.max_element())) else {
            return refuse(
                "That would make the picture smaller than a desk or larger than a town. Check the length.",
            );
        };
        self.change_picture(id, |picture| {
            picture.pose = picture.pose.at(measured.0 + (picture.pose.position() - measured.0) * factor);
            picture.size = size.into();
        });
        Ok(())
    }
}
