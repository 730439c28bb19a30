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
mod runs;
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
use rayon::prelude::*;

use self::colouring::Colourer;
use self::floor::DrawnRoom;
use self::labels::{around_person, differences};
use self::runs::Runs;
use self::sketch::Sketch;
use self::things::DrawnElements;
use crate::geometry::{Bounds, Outline};
use crate::model::{ElementId, Note, Object, PersonId, Picture, SpaceId, StoreyId};
use crate::projection::{Changes, Moment, Projection, State};
use crate::text::natural_key;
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
    pub floors: Runs<Figure>,
    /// The workstations that have no desk to show them.
    pub bare_seats: Runs<Figure>,
    pub things: DrawnElements,
    /// The picture underlays, each with its opacity.
    pub pictures: Vec<(Picture, f32)>,
    pub tracings: Vec<Tracing>,
    pub labels: Runs<RoomLabel>,
    pub people: Runs<PersonMark>,
    pub arrows: Vec<Arrow>,
    /// These stand in for the arrows of their members while the plan is zoomed out.
    pub team_arrows: Vec<TeamArrow>,
    pub desks: Runs<DeskMark>,
    /// The storey's own notes, and those of the schedule in view.
    pub notes: Vec<Note>,
    /// The rooms and workstations, larger ones first, so that the last one at a point is the innermost.
    pub spaces: Runs<Region>,
    /// The rooms and what closely surrounds them or, until there are rooms, the underlays. Outliers are left out.
    pub bounds: Option<Bounds>,
    /// Whether some rooms have no outline and are drawn as tiles.
    pub has_sketch: bool,
    pub legend: Vec<LegendEntry>,
    /// What each room adds to the legend.
    pub room_legends: Runs<LegendEntry>,
}

impl Drawing {
    pub fn of(projection: &Projection, moment: Moment, storey: StoreyId) -> Self {
        Self::coloured(projection, moment, storey, Colouring::Department)
    }

    pub fn coloured(projection: &Projection, moment: Moment, storey: StoreyId, colouring: Colouring) -> Self {
        let state = projection.at(moment);
        let sketch = Sketch::of(state, storey);
        let colourer = Colourer::new(state, colouring);
        let mut rooms: Vec<_> = state.rooms(storey).collect();
        rooms.sort_by_cached_key(|room| -(sketch.outline(room).area_m2() * 1e3) as i64);
        let draw_rooms =
            || rooms.par_iter().map(|room| DrawnRoom::new(state, room, &colourer, &sketch)).collect();
        let (things, (rooms, arrows)) = rayon::join(
            || DrawnElements::on_storey(state, storey, &colourer),
            || rayon::join(draw_rooms, || arrows::arrows(projection, moment, storey, &sketch)),
        );
        let mut drawing = Self { things, arrows, has_sketch: !sketch.is_empty(), ..Self::of_rooms(rooms) };
        for underlay in state.underlays(storey).filter(|underlay| underlay.opacity_percent > 0) {
            match underlay.picture() {
                Some(picture) => drawing.pictures.push((picture.clone(), underlay.opacity())),
                None => drawing.tracings.push(Tracing::new(underlay)),
            }
        }
        drawing.finished(state, storey)
    }

    /// Does what [`Self::coloured`] does, but draws again only the `changes` since this drawing, if they are known.
    /// The storey and the colouring must be those that it was drawn with.
    pub fn redrawn(
        mut self,
        projection: &Projection,
        moment: Moment,
        (storey, colouring): (StoreyId, Colouring),
        changes: Option<&Changes>,
    ) -> Self {
        let state = projection.at(moment);
        // The tiles of a sketch grow and shift with their people.
        let can_patch = colouring.goes_room_by_room() && !self.has_sketch;
        let Some(changes) = changes.filter(|_| can_patch) else {
            self.discard();
            return Self::coloured(projection, moment, storey, colouring);
        };
        let (sketch, colourer) = (Sketch::default(), Colourer::new(state, colouring));
        let changed = self.labels.iter().enumerate().filter(|(_, label)| changes.rooms.contains(&label.room));
        let changed: Vec<_> =
            changed.filter_map(|(index, label)| Some((index, state.project().get(label.room)?))).collect();
        let draw = |(index, room)| (index, DrawnRoom::new(state, room, &colourer, &sketch));
        let (arrows, (mut stirred, rooms)) = rayon::join(
            || arrows::arrows(projection, moment, storey, &sketch),
            || {
                rayon::join(
                    || self.things.update(changes, state, storey, &colourer),
                    || changed.into_par_iter().map(draw).collect::<Vec<_>>(),
                )
            },
        );
        for (index, room) in rooms {
            stirred.extend(self.replace_room(index, room));
        }
        let ends =
            |arrows: &[Arrow]| arrows.iter().flat_map(Arrow::ends).map(around_person).collect::<Vec<_>>();
        stirred.extend(differences(&ends(&arrows), &ends(&self.arrows)));
        self.labels.iter_mut().for_each(|label| label.notice(&stirred));
        Self { arrows, ..self }.finished(state, storey)
    }

    /// Frees the drawing on another thread, since for a large one that takes a good part of a frame.
    pub fn discard(self) {
        rayon::spawn(move || drop(self));
    }

    /// Adds what follows from the rooms, the elements and the arrows as a whole.
    fn finished(mut self, state: State<'_>, storey: StoreyId) -> Self {
        let (project, viewed) = (state.project(), state.projection.schedule);
        self.team_arrows = team_arrows::gather(project, &mut self.arrows);
        let is_in_view = |note: &&Note| {
            let is_related = |own| viewed.is_some_and(|viewed| project.is_within(own, viewed));
            note.storey == storey && note.schedule.is_none_or(is_related)
        };
        self.notes = project.notes.iter().filter(is_in_view).cloned().collect();
        let floor = self.extent(state.rooms(storey).any(|room| !room.outline.is_empty()));
        // A note beside the building must be on the page too, with room for its text.
        let notes = self.notes.iter().map(|note| note.shape.bounds().grown(1.0));
        self.bounds = floor.into_iter().chain(notes).reduce(Bounds::union);
        self.legend = self.room_legends.iter().chain(&self.things.legend).cloned().collect();
        self.legend.sort_by_cached_key(|entry| (entry.order, natural_key(&entry.name), entry.object));
        self.legend.dedup();
        self
    }

    /// Returns the bounds that a label keeps clear of, apart from the workstations.
    fn obstacles(&self) -> impl Iterator<Item = Bounds> {
        let people = self.people.iter().map(|mark| mark.at).chain(self.arrows.iter().flat_map(Arrow::ends));
        self.things.elements.iter().map(|region| region.bounds).chain(people.map(around_person))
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
        let is_wanted = |region: &&Region| region.object == object;
        match object {
            Object::Space(_) => self.spaces.iter().find(is_wanted),
            Object::Element(_) => self.things.elements.iter().chain(&self.things.walls).find(is_wanted),
            _ => None,
        }
    }

    /// Returns where on this storey an object is drawn.
    pub fn bounds_of(&self, object: Object) -> Option<Bounds> {
        match object {
            Object::Person(id) => {
                self.people.iter().find(|mark| mark.person == id).map(|mark| around_person(mark.at))
            }
            Object::Move(id) => self
                .arrows
                .iter()
                .find(|arrow| arrow.move_id == id)?
                .ends()
                .map(around_person)
                .reduce(Bounds::union),
            Object::Note(id) => {
                self.notes.iter().find(|note| note.id == id).map(|note| note.shape.bounds().grown(1.0))
            }
            other => self.region(other).map(|region| region.bounds),
        }
    }
}
