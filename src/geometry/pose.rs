//! Positions with a direction, and conversion between local and world coordinates.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::{measure, snap};

/// Where something stands and how it is turned, anticlockwise. Its front faces its own -y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pose {
    #[serde(deserialize_with = "measure")]
    pub x_m: f64,
    #[serde(deserialize_with = "measure")]
    pub y_m: f64,
    #[serde(deserialize_with = "measure")]
    pub turn_deg: f64,
}

impl Pose {
    pub fn new(position: DVec2, turn_deg: f64) -> Self {
        Self {
            x_m: snap(position.x),
            y_m: snap(position.y),
            turn_deg: snap(snap(turn_deg).rem_euclid(360.0)),
        }
    }

    pub fn position(self) -> DVec2 {
        DVec2::new(self.x_m, self.y_m)
    }

    pub fn x_axis(self) -> DVec2 {
        // Most things stand unturned, and this is asked of each of them many times.
        if self.turn_deg == 0.0 { DVec2::X } else { DVec2::from_angle(self.turn_deg.to_radians()) }
    }

    pub fn world_from_local(self, local: DVec2) -> DVec2 {
        self.position() + self.x_axis().rotate(local)
    }

    pub fn local_from_world(self, world: DVec2) -> DVec2 {
        let axis = self.x_axis();
        DVec2::new(axis.x, -axis.y).rotate(world - self.position())
    }

    /// Returns a pose at `position` that is turned as this one is.
    pub fn at(self, position: DVec2) -> Self {
        Self::new(position, self.turn_deg)
    }

    pub fn turned(self, by_deg: f64) -> Self {
        Self::new(self.position(), self.turn_deg + by_deg)
    }

    /// Returns where this pose ends up when it is fixed to something that goes from `from` to `to`.
    pub fn carried(self, from: Self, to: Self) -> Self {
        let position = to.world_from_local(from.local_from_world(self.position()));
        Self::new(position, self.turn_deg + to.turn_deg - from.turn_deg)
    }

    /// Returns a function that gives where a point ends up when it is fixed to something that goes from `from` to `to`.
    pub fn carrier(from: Self, to: Self) -> impl Fn(DVec2) -> DVec2 {
        let (back, forth) = (from.x_axis() * DVec2::new(1.0, -1.0), to.x_axis());
        move |point| to.position() + forth.rotate(back.rotate(point - from.position()))
    }

    /// Returns whether the two are within `within_m` and half a degree of each other.
    pub fn is_near(self, other: Self, within_m: f64) -> bool {
        let turn = (self.turn_deg - other.turn_deg).rem_euclid(360.0);
        self.position().distance(other.position()) <= within_m && turn.min(360.0 - turn) < 0.5
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_carried_pose_keeps_its_place_beside_the_carrier() {
        let desk = Pose::new(DVec2::new(1.0, 1.0), 0.0);
        let chair = Pose::new(DVec2::new(1.0, 0.0), 180.0);
        let moved = chair.carried(desk, Pose::new(DVec2::new(10.0, 5.0), 90.0));
        assert_eq!(moved, Pose::new(DVec2::new(11.0, 5.0), 270.0));
    }
}
