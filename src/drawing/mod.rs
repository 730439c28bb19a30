//! A storey as shapes in world metres, independent of any GUI toolkit.

mod arrows;
mod colouring;
mod coverage;
mod extent;
mod figure;
mod floor;
mod ink;
mod labels;
mod own_colouring;
mod people;
mod sketch;
mod symbols;
mod team_arrows;
mod things;
mod ties;
mod tracing;

pub use arrows::{Arrow, Course, Ghost, curve};
pub use colouring::{Colouring, LegendEntry};
pub use coverage::Coverage;
pub use figure::{Detail, Figure};
use glam::DVec2;

use self::colouring::Colourer;
use self::sketch::Sketch;
use self::things::DrawnElements;
use crate::geometry::{Bounds, Outline};
use crate::model::{ElementId, Note, Object, PersonId, Picture, SpaceId, StoreyId};
use crate::projection::{Moment, Projection, State};
pub use floor::DeskMark;
pub use ink::Ink;
pub use labels::RoomLabel;
pub use people::{PERSON_RADIUS_M, PersonMark};
pub use symbols::symbol;
pub use team_arrows::TeamArrow;
pub use ties::Tie;
pub use tracing::{TracedLines, Tracing};

/// Something on the plan that can be pointed at.
pub struct Region {
    pub object: Object,
    pub outline: Outline,
    pub bounds: Bounds,
}

impl Region {
    fn new(object: impl Into<Object>, outline: Outline) -> Option<Self> {
        Some(Self { object: object.into(), bounds: outline.bounds()?, outline })
    }

    /// Returns whether `point` hits the region. `slack_m` makes thin things easier to hit.
    pub fn is_at(&self, point: DVec2, slack_m: f64) -> bool {
        self.bounds.grown(slack_m).contains(point)
            && (self.outline.contains(point)
                || (slack_m > 0.0 && self.outline.distance_to_edge(point) <= slack_m))
    }
}

/// Everything that the plan of one storey shows at one moment.
#[derive(Default)]
pub struct Drawing {
    /// The floors of the rooms. The underlays are drawn over these, and under the other figures.
    pub floors: Vec<Figure>,
    /// The workstations that have no desk to show them.
    pub bare_seats: Vec<Figure>,
    pub things: DrawnElements,
    /// The picture underlays, each with its opacity.
    pub pictures: Vec<(Picture, f32)>,
    pub tracings: Vec<Tracing>,
    pub labels: Vec<RoomLabel>,
    pub people: Vec<PersonMark>,
    pub arrows: Vec<Arrow>,
    /// These stand in for the arrows of their members while the plan is zoomed out.
    pub team_arrows: Vec<TeamArrow>,
    pub desks: Vec<DeskMark>,
    /// The storey's own notes, and those of the schedule in view.
    pub notes: Vec<Note>,
    /// The rooms and workstations, larger ones first, so that the last one at a point is the innermost.
    pub spaces: Vec<Region>,
    /// The rooms and what closely surrounds them or, until there are rooms, the underlays. Outliers are left out.
    pub bounds: Option<Bounds>,
    /// Whether some rooms have no outline and are drawn as tiles.
    pub has_sketch: bool,
    pub legend: Vec<LegendEntry>,
}

/// Pairs off the equal entries of two lists in much the same order, and returns the rest. That is at least everything
/// that differs.
fn differences<'a>(mut a: &'a [Bounds], mut b: &'a [Bounds]) -> Vec<Bounds> {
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

impl Drawing {
    pub fn of(projection: &Projection, moment: Moment, storey: StoreyId) -> Self {
        Self::coloured(projection, moment, storey, Colouring::Department)
    }

    pub fn coloured(projection: &Projection, moment: Moment, storey: StoreyId, colouring: Colouring) -> Self {
        Self::with_things(projection, moment, storey, colouring, |colourer| {
            DrawnElements::on_storey(projection.at(moment), storey, colourer)
        })
    }

    /// Does what [`Self::coloured`] does, but takes from `earlier` what an edit has left alone. `earlier` must be a
    /// drawing of the same storey in the same colours, and is of no use afterwards. `was` is the state that it shows.
    pub fn redrawn(
        projection: &Projection,
        moment: Moment,
        storey: StoreyId,
        colouring: Colouring,
        (earlier, was): (&mut Self, State<'_>),
    ) -> Self {
        let state = projection.at(moment);
        let before = earlier.clutter();
        let drawing = match state.items_moved_since(was).filter(|_| !colouring.colours_items()) {
            Some(moved) => {
                let things = std::mem::take(&mut earlier.things);
                Self::with_things(projection, moment, storey, colouring, |colourer| {
                    things.after(&moved, state, storey, colourer)
                })
            }
            None => Self::coloured(projection, moment, storey, colouring),
        };
        let changed = differences(&drawing.clutter(), &before);
        let pairs = drawing.labels.iter().zip(&earlier.labels);
        for (label, old) in
            pairs.filter(|(label, _)| !changed.iter().any(|bounds| bounds.intersects(label.bounds)))
        {
            label.inherit(old);
        }
        drawing
    }

    /// Draws everything but the elements, which `things` supplies.
    fn with_things(
        projection: &Projection,
        moment: Moment,
        storey: StoreyId,
        colouring: Colouring,
        things: impl FnOnce(&Colourer<'_>) -> DrawnElements + Send,
    ) -> Self {
        let state = projection.at(moment);
        let sketch = Sketch::of(state, storey);
        let colourer = Colourer::new(state, colouring);
        let people = || state.rooms(storey).flat_map(|room| people::marks(state, &sketch, room)).collect();
        let ((things, spaces), (people, mut arrows)) = rayon::join(
            || rayon::join(|| things(&colourer), || Self::of_spaces(state, storey, &colourer, &sketch)),
            || rayon::join(people, || arrows::arrows(projection, moment, storey, &sketch)),
        );
        let team_arrows = team_arrows::gather(state.project(), &mut arrows);
        let mut drawing = Self { things, people, arrows, team_arrows, ..spaces };
        let is_in_view = |note: &&Note| {
            let is_related =
                |own| projection.schedule.is_some_and(|viewed| projection.project.is_within(own, viewed));
            note.storey == storey && note.schedule.is_none_or(is_related)
        };
        drawing.notes = projection.project.notes.iter().filter(is_in_view).cloned().collect();
        let floor = drawing.extent(state.rooms(storey).any(|room| !room.outline.is_empty()));
        // A note beside the building must be on the page too, with room for its text.
        let notes = drawing.notes.iter().map(|note| note.shape.bounds().grown(1.0));
        drawing.bounds = floor.into_iter().chain(notes).reduce(Bounds::union);
        drawing.legend.append(&mut drawing.things.legend);
        if colouring == Colouring::Department {
            let project = state.project();
            let departments: std::collections::BTreeSet<_> =
                drawing.people.iter().filter_map(|mark| project.get(mark.person)?.department).collect();
            drawing.legend.extend(
                departments.into_iter().filter_map(|id| project.get(id)).map(LegendEntry::of_department),
            );
        }
        if let Some(own) = &colourer.own {
            for mark in &mut drawing.people {
                let entry = own.entry(mark.person.into());
                mark.ink = entry.as_ref().map_or(Ink::Neutral, |entry| Ink::Solid(entry.colour));
                drawing.legend.extend(entry);
            }
        }
        drawing.legend.sort_by_cached_key(|entry| (entry.order, crate::text::natural_key(&entry.name)));
        drawing.legend.dedup();
        drawing.has_sketch = !sketch.is_empty();
        drawing
    }

    /// Returns the bounds that a label keeps clear of, apart from the workstations.
    fn obstacles(&self) -> impl Iterator<Item = Bounds> {
        let people = self.people.iter().map(|mark| mark.at).chain(self.arrows.iter().flat_map(Arrow::ends));
        self.things
            .elements
            .iter()
            .map(|region| region.bounds)
            .chain(people.map(|at| Bounds::around(at, DVec2::splat(PERSON_RADIUS_M * 2.0))))
    }

    /// Returns all the bounds that decide where a room has open floor.
    fn clutter(&self) -> Vec<Bounds> {
        self.obstacles().chain(self.spaces.iter().map(|space| space.bounds)).collect()
    }

    /// Returns the regions of the spaces, the elements and the walls.
    pub fn regions(&self) -> impl Iterator<Item = &Region> {
        self.spaces.iter().chain(&self.things.elements).chain(&self.things.walls)
    }

    pub fn person_at(&self, point: DVec2, slack_m: f64) -> Option<PersonId> {
        let near = self.people.iter().filter(|mark| mark.at.distance(point) <= PERSON_RADIUS_M.max(slack_m));
        near.min_by(|a, b| a.at.distance(point).total_cmp(&b.at.distance(point))).map(|mark| mark.person)
    }

    pub fn element_at(&self, point: DVec2, slack_m: f64) -> Option<ElementId> {
        let at = |slack_m| self.things.elements.iter().rfind(|region| region.is_at(point, slack_m));
        at(0.0).or_else(|| at(slack_m))?.object.id()
    }

    pub fn wall_at(&self, point: DVec2, slack_m: f64) -> Option<ElementId> {
        self.things.walls.iter().rfind(|wall| wall.is_at(point, slack_m))?.object.id()
    }

    /// Returns the workstation at `point`, or else the room.
    pub fn space_at(&self, point: DVec2) -> Option<SpaceId> {
        self.spaces.iter().rfind(|region| region.is_at(point, 0.0))?.object.id()
    }

    pub fn region(&self, object: Object) -> Option<&Region> {
        self.regions().find(|region| region.object == object)
    }

    /// Returns where on this storey an object is drawn.
    pub fn bounds_of(&self, object: Object) -> Option<Bounds> {
        let around = |point: DVec2| Bounds::around(point, DVec2::splat(PERSON_RADIUS_M * 2.0));
        match object {
            Object::Person(id) => {
                self.people.iter().find(|mark| mark.person == id).map(|mark| around(mark.at))
            }
            Object::Move(id) => {
                self.arrows.iter().find(|arrow| arrow.move_id == id)?.ends().map(around).reduce(Bounds::union)
            }
            Object::Note(id) => {
                self.notes.iter().find(|note| note.id == id).map(|note| note.shape.bounds().grown(1.0))
            }
            other => self.region(other).map(|region| region.bounds),
        }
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
