//! What is written in a room, and where there is space for it.

use std::cell::OnceCell;

use glam::DVec2;

use super::{Drawing, PERSON_RADIUS_M};
use crate::geometry::{Bounds, Outline, clearings};
use crate::model::{Space, SpaceId};
use crate::projection::State;

/// Returns the floor that a label leaves to a person, or to the end of an arrow.
pub(super) fn around_person(at: DVec2) -> Bounds {
    Bounds::around(at, DVec2::splat(PERSON_RADIUS_M * 2.0))
}

/// Pairs off the equal entries of two lists in much the same order, and returns the rest. That is at least everything
/// that differs.
pub(super) fn differences<'a>(mut a: &'a [Bounds], mut b: &'a [Bounds]) -> Vec<Bounds> {
    const LOOKAHEAD: usize = 16;
    let mut found = Vec::new();
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let [skip_a, skip_b] = match b.iter().take(LOOKAHEAD).position(|other| other == first) {
            Some(0) => {
                a = &a[1..];
                b = &b[1..];
                continue;
            }
            Some(count) => [0, count],
            None => {
                a.iter().take(LOOKAHEAD).position(|other| other == second).map_or([1, 1], |count| [count, 0])
            }
        };
        found.extend(a[..skip_a].iter().chain(&b[..skip_b]));
        a = &a[skip_a..];
        b = &b[skip_b..];
    }
    [&found, a, b].concat()
}

/// The text to write in a room.
pub struct RoomLabel {
    pub room: SpaceId,
    pub number: String,
    /// The wordings from the fullest to the shortest, each as a title and a line under it.
    pub wordings: Vec<(String, String)>,
    /// Whether the label is subdued, as it is for corridors and the like.
    pub is_quiet: bool,
    pub floor: super::Ink,
    pub bounds: Bounds,
    outline: Outline,
    /// The stretches of open floor. They are worked out only for rooms that come into view.
    clearings: OnceCell<Vec<Bounds>>,
    middle: OnceCell<Option<DVec2>>,
}

impl RoomLabel {
    /// Creates a room's label. `note` says what the colour of its floor means, and takes the place of the usual
    /// figures.
    pub fn new(
        state: State<'_>,
        room: &Space,
        outline: Outline,
        floor: super::Ink,
        note: Option<String>,
    ) -> Self {
        let area = room.area_m2().map(|area_m2| state.project().settings.units.area(area_m2));
        let heads = state.people_in(room.id).len();
        let load = match state.seats(room.id) {
            Some(seats) => {
                Some(format!("{heads} of {}", crate::text::counted(seats as usize, "seat", "seats")))
            }
            None => (heads > 0).then(|| crate::text::counted(heads, "person", "people")),
        };
        let is_quiet = !room.used_as.is_occupiable();
        let details = match (load, area) {
            _ if note.as_ref().is_some_and(|note| *note != room.name) => note.into_iter().collect(),
            (Some(load), Some(area)) => vec![format!("{load} · {area}"), load],
            (load, _) if is_quiet => load.into_iter().collect(),
            (load, area) => load.or(area).into_iter().collect(),
        };
        let title = room.title();
        let shortened = [18, 11]
            .into_iter()
            .filter(|most| title.chars().count() > *most + 1 && room.number.chars().count() + 3 < *most);
        let shortened =
            shortened.map(|most| format!("{}…", title.chars().take(most).collect::<String>().trim_end()));
        let mut wordings: Vec<(String, String)> =
            details.into_iter().chain([String::new()]).map(|detail| (title.clone(), detail)).collect();
        if !room.name.is_empty() {
            wordings.push((room.number.clone(), room.name.clone()));
        }
        wordings.extend(shortened.chain([room.number.clone()]).map(|title| (title, String::new())));
        // Long numbers tend to differ at their ends.
        let length = room.number.chars().count();
        let tails = [9, 6, 4].into_iter().filter(|most| length > most + 1);
        wordings.extend(tails.map(|most| {
            (format!("…{}", String::from_iter(room.number.chars().skip(length - most))), String::new())
        }));
        let bounds = outline.bounds().unwrap_or(Bounds::between(DVec2::ZERO, DVec2::ZERO));
        Self {
            room: room.id,
            number: room.number.clone(),
            wordings,
            is_quiet,
            floor,
            bounds,
            outline,
            clearings: OnceCell::new(),
            middle: OnceCell::new(),
        }
    }

    /// Returns a point in the room, for a number that fits on none of its open floor.
    pub fn middle(&self) -> Option<DVec2> {
        *self.middle.get_or_init(|| self.outline.inner_point())
    }

    /// Reuses the clearings of `earlier`, if it has worked them out and the room's outline is the same.
    pub(super) fn inherit(&self, earlier: &Self) {
        if let Some(clearings) = earlier.clearings.get()
            && self.outline == earlier.outline
        {
            self.clearings.get_or_init(|| clearings.clone());
        }
    }

    /// Forgets the clearings, if any of `changed` reaches into the room.
    pub(super) fn notice(&mut self, changed: &[Bounds]) {
        if self.clearings.get().is_some() && changed.iter().any(|bounds| bounds.intersects(self.bounds)) {
            self.clearings.take();
        }
    }

    /// Returns the middle of the largest stretch of open floor that holds text of this size.
    pub fn place(&self, drawing: &Drawing, size_m: DVec2) -> Option<DVec2> {
        if !size_m.cmple(self.bounds.size()).all() {
            return None;
        }
        let clearings = self.clearings.get_or_init(|| {
            let near = drawing
                .spaces
                .iter()
                .filter(|space| space.bounds.intersects(self.bounds) && space.bounds != self.bounds);
            let inner = near
                .filter(|space| {
                    self.outline.surrounds(space.bounds) || self.outline.holds(&space.outline, 0.05)
                })
                .map(|space| space.bounds);
            let obstacles: Vec<_> =
                drawing.obstacles().filter(|bounds| bounds.intersects(self.bounds)).chain(inner).collect();
            clearings(&self.outline, &obstacles)
        });
        clearings
            .iter()
            .find(|clearing| size_m.cmple(clearing.size()).all())
            .map(|clearing| clearing.centre())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_only_one_list_has_is_among_the_differences() {
        let mut random = fastrand::Rng::with_seed(1);
        let square = |n: u32| Bounds::around(DVec2::X * f64::from(n), DVec2::ONE);
        let before: Vec<_> = (0..200).map(square).collect();
        for _ in 0..50 {
            let mut now = before.clone();
            let gone = now.remove(random.usize(..now.len()));
            now.insert(random.usize(..now.len()), square(1_000));
            let found = differences(&now, &before);
            assert!(found.len() == 2 && found.contains(&gone) && found.contains(&square(1_000)), "{found:?}");
        }
    }
}
