//! A storey as shapes in world metres, free of any toolkit.

mod arrows;
mod colouring;
mod figure;
mod ink;
mod labels;
mod people;
mod sketch;
mod symbols;
mod ties;
mod tracing;

pub use arrows::{Arrow, Course, Ghost, curve};
pub use colouring::{Colouring, Key};
pub use figure::{Detail, Figure};
use glam::DVec2;
pub use ink::Ink;
pub use labels::RoomLabel;
pub use people::{PERSON_RADIUS_M, PersonMark};
use rustc_hash::FxHashMap;
pub use symbols::symbol;
pub use ties::Tie;
pub use tracing::Tracing;

use self::sketch::Sketch;
use crate::geometry::{Bounds, Outline, Pose};
use crate::model::*;
use crate::planning::{Moment, Projection, State};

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

    /// `slack_m` makes thin things easier to hit.
    pub fn is_at(&self, point: DVec2, slack_m: f64) -> bool {
        self.bounds.grown(slack_m).contains(point)
            && (self.outline.contains(point)
                || (slack_m > 0.0 && self.outline.distance_to_edge(point) <= slack_m))
    }
}

#[derive(Default)]
pub struct Drawing {
    /// From the bottom up.
    pub figures: Vec<Figure>,
    /// How many of the figures are floors. The underlays lie between those and the rest.
    pub floors: usize,
    /// Each with its opacity.
    pub pictures: Vec<(Picture, f32)>,
    pub tracings: Vec<Tracing>,
    pub walls: Vec<Region>,
    pub labels: Vec<RoomLabel>,
    pub people: Vec<PersonMark>,
    pub arrows: Vec<Arrow>,
    /// What tells each desk from the others in its room, and a point beside its chair.
    pub desk_letters: Vec<(String, DVec2)>,
    /// Larger ones first, so that the last one at a point is the innermost.
    pub spaces: Vec<Region>,
    /// From the bottom up, without the walls.
    pub elements: Vec<Region>,
    /// The plan without any strays.
    pub bounds: Option<Bounds>,
    /// Whether some rooms have no outline and are drawn as tiles.
    pub has_sketch: bool,
    pub legend: Vec<Key>,
}

impl Drawing {
    pub fn of(projection: &Projection, moment: Moment, storey: StoreyId) -> Self {
        Self::coloured(projection, moment, storey, Colouring::Department)
    }

    pub fn coloured(projection: &Projection, moment: Moment, storey: StoreyId, colouring: Colouring) -> Self {
        let state = projection.at(moment);
        let sketch = Sketch::of(state, storey);
        let people = || state.rooms(storey).flat_map(|room| people::marks(state, &sketch, room)).collect();
        let (drawing, (people, arrows)) = rayon::join(
            || Self::of_floor(state, storey, colouring, &sketch),
            || (people(), arrows::arrows(projection, moment, storey, &sketch)),
        );
        let mut drawing = Self { people, arrows, ..drawing };
        if colouring == Colouring::Department {
            let project = state.project();
            let departments = std::collections::BTreeSet::from_iter(
                drawing.people.iter().filter_map(|mark| project.get(mark.person)?.department),
            );
            drawing
                .legend
                .extend(departments.into_iter().filter_map(|id| project.get(id)).map(Key::of_department));
        }
        drawing.legend.sort_by_cached_key(|key| (key.order, crate::text::natural_key(&key.name)));
        drawing.legend.dedup();
        drawing.has_sketch = !sketch.is_empty();
        drawing
    }

    /// Everything but the people and their moves.
    fn of_floor(state: State<'_>, storey: StoreyId, colouring: Colouring, sketch: &Sketch) -> Self {
        let colourer = colouring::Colourer::new(state, colouring);
        let mut drawing = Self::default();
        let mut rooms: Vec<(&Space, Outline)> =
            state.rooms(storey).map(|room| (room, sketch.outline(room))).collect();
        rooms.sort_by_cached_key(|(_, outline)| -(outline.area_m2() * 1e3) as i64);
        for (room, outline) in &rooms {
            let shade = colourer.shade(room);
            let floor = colourer.ink(room, shade.as_ref());
            drawing.labels.push(RoomLabel::new(
                state,
                room,
                outline.clone(),
                floor,
                shade.as_ref().and_then(|shade| shade.note.clone()),
            ));
            drawing.legend.extend(shade.map(|shade| shade.key));
            drawing.figures.extend(Figure::areas(outline, Some(floor), Ink::RoomEdge, Detail::Always));
            drawing.spaces.extend(Region::new(room.id, outline.clone()));
        }
        drawing.floors = drawing.figures.len();
        for underlay in state.underlays(storey).filter(|underlay| underlay.opacity_percent > 0) {
            match underlay.picture() {
                Some(picture) => drawing.pictures.push((picture.clone(), underlay.opacity())),
                None => drawing.tracings.push(Tracing::new(underlay, &drawing.spaces)),
            }
        }
        for seat in state
            .rooms(storey)
            .flat_map(|room| state.workstations(room.id))
            .filter(|seat| seat.parent.is_some())
        {
            let outline = sketch.outline(&seat);
            if seat.desk.is_none() || seat.outline.is_empty() {
                drawing.figures.extend(Figure::areas(
                    &outline,
                    Some(Ink::Furniture),
                    Ink::Line,
                    Detail::Furniture,
                ));
            }
            let beside = seat
                .seat
                .map(|pose| pose.world_from_local(DVec2::new(-0.58, 0.05)))
                .or(outline.bounds().map(|tile| tile.min + 0.2));
            let letter = seat
                .number
                .strip_prefix(&state.number(state.room_of(seat.id)))
                .unwrap_or(&seat.number)
                .trim_start_matches(['-', '.', ' ']);
            drawing.desk_letters.extend(beside.map(|point| (letter.to_owned(), point)));
            drawing.spaces.extend(Region::new(seat.id, outline));
        }

        let elements = state
            .rooms(storey)
            .flat_map(|room| state.elements_in(room.id))
            .chain(state.loose_elements(storey));
        let mut elements: Vec<(&Element, Pose)> =
            elements.filter_map(|element| Some((element, state.pose_of(element)?))).collect();
        elements.retain(|(element, _)| element.is_item() || !element.raised);
        elements.sort_by_cached_key(|(element, _)| symbols::stacking(element));
        let mut extents: Vec<Bounds> = drawing.spaces.iter().map(|space| space.bounds).collect();
        let openings = Vec::from_iter(elements.iter().filter(|(element, _)| element.wall.is_some()).copied());
        let mut stencils = symbols::Stencils::default();
        drawing.figures.reserve(elements.len() * 2);
        for (element, pose) in elements {
            let own = openings.iter().filter(|(opening, _)| opening.wall == Some(element.id));
            let first = drawing.figures.len();
            match element.kind {
                Kind::Wall => drawing.figures.extend(symbols::wall(element, pose, own.copied())),
                _ => stencils.draw(element, pose, &mut drawing.figures),
            }
            if let Some(key) = colourer.item_key(element.id) {
                for figure in &mut drawing.figures[first..] {
                    (figure.fill, figure.stroke) =
                        (figure.fill.map(|_| Ink::Wash(key.colour)), Ink::Solid(key.colour));
                }
                drawing.legend.push(key);
            }
            let region = Region::new(element.id, symbols::reach(element, pose));
            extents.extend(region.as_ref().map(|region| region.bounds));
            if element.kind == Kind::Wall { &mut drawing.walls } else { &mut drawing.elements }
                .extend(region);
        }
        // With the walls a drawing says where the building is; its other layers may run far beyond it.
        let traced = || drawing.tracings.iter().flat_map(|tracing| &tracing.figures);
        let has_walls = traced().any(|figure| figure.stroke == Ink::TracedWall);
        let traced = traced()
            .filter(|figure| figure.stroke == Ink::TracedWall || !has_walls)
            .map(|figure| figure.bounds);
        let pictures = drawing.pictures.iter().filter_map(|(picture, _)| picture.outline().bounds());
        let crowds = [Bounds::of_crowd(&extents), Bounds::of_crowd(&Vec::from_iter(traced))];
        drawing.bounds = crowds.into_iter().flatten().chain(pictures).reduce(Bounds::union);
        drawing
    }

    /// What a label keeps clear of, apart from the workstations.
    fn obstacles(&self) -> impl Iterator<Item = Bounds> {
        let people = self.people.iter().map(|mark| mark.at).chain(self.arrows.iter().flat_map(Arrow::ends));
        self.elements
            .iter()
            .map(|region| region.bounds)
            .chain(people.map(|at| Bounds::around(at, DVec2::splat(PERSON_RADIUS_M * 2.0))))
    }

    /// Takes over the open floor that `earlier` has found, in the rooms where nothing differs.
    pub fn inherit_clearings(&self, earlier: &Self) {
        let mut balance: FxHashMap<[u64; 4], (Bounds, i32)> =
            FxHashMap::with_capacity_and_hasher(self.elements.len() * 2, Default::default());
        for (drawing, by) in [(self, 1), (earlier, -1)] {
            for bounds in drawing.obstacles().chain(drawing.spaces.iter().map(|space| space.bounds)) {
                balance
                    .entry([bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y].map(f64::to_bits))
                    .or_insert((bounds, 0))
                    .1 += by;
            }
        }
        let changed = Vec::from_iter(
            balance.into_values().filter(|(_, balance)| *balance != 0).map(|(bounds, _)| bounds),
        );
        let pairs = self.labels.iter().zip(&earlier.labels);
        pairs
            .filter(|(label, _)| !changed.iter().any(|bounds| bounds.meets(label.bounds)))
            .for_each(|(label, old)| label.inherit(old));
    }

    pub fn person_at(&self, point: DVec2, slack_m: f64) -> Option<PersonId> {
        let near = self.people.iter().filter(|mark| mark.at.distance(point) <= PERSON_RADIUS_M.max(slack_m));
        near.min_by(|a, b| a.at.distance(point).total_cmp(&b.at.distance(point))).map(|mark| mark.person)
    }

    pub fn element_at(&self, point: DVec2, slack_m: f64) -> Option<ElementId> {
        let at = |slack_m| self.elements.iter().rfind(|region| region.is_at(point, slack_m));
        at(0.0).or_else(|| at(slack_m))?.object.id()
    }

    pub fn wall_at(&self, point: DVec2, slack_m: f64) -> Option<ElementId> {
        self.walls.iter().rfind(|wall| wall.is_at(point, slack_m))?.object.id()
    }

    /// The workstation there, or else the room.
    pub fn space_at(&self, point: DVec2) -> Option<SpaceId> {
        self.spaces.iter().rfind(|region| region.is_at(point, 0.0))?.object.id()
    }

    pub fn region(&self, object: Object) -> Option<&Region> {
        self.spaces.iter().chain(&self.elements).chain(&self.walls).find(|region| region.object == object)
    }

    /// Where on this storey an object is drawn.
    pub fn bounds_of(&self, object: Object) -> Option<Bounds> {
        let around = |point: DVec2| Bounds::around(point, DVec2::splat(PERSON_RADIUS_M * 2.0));
        match object {
            Object::Person(id) => {
                self.people.iter().find(|mark| mark.person == id).map(|mark| around(mark.at))
            }
            Object::Line(id) => {
                self.arrows.iter().find(|arrow| arrow.line == id)?.ends().map(around).reduce(Bounds::union)
            }
            other => self.region(other).map(|region| region.bounds),
        }
    }
}
