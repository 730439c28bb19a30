//! Footprints, whether they clash, and finding free floor for an item.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::geometry::{Bounds, Outline, Pose, snap};
use crate::model::{Element, ElementId, Layer, SpaceId};
use crate::projection::State;

/// The overlap that is tolerated. Imported models are often drawn a little into walls and each other.
const SLACK_M: f64 = 0.06;

/// The floor that an element covers where it stands.
#[derive(Clone)]
pub struct Footprint {
    pub id: ElementId,
    pub layer: Layer,
    pub bounds: Bounds,
    ground: Ground,
}

/// The exact shape of a footprint. The bounds settle nearly every question, so a rectangle's outline is built only when
/// they do not.
#[derive(Clone)]
enum Ground {
    Rectangle(Pose, DVec2),
    Shaped(Outline),
    /// An outline that has gone from the first pose to the second.
    Carried(Outline, Box<[Pose; 2]>),
}

impl Footprint {
    pub fn new(element: &Element, pose: Pose) -> Option<Self> {
        let (ground, bounds) = if element.outline.is_empty() {
            let size = element.size_m();
            let axis = pose.x_axis();
            (
                Ground::Rectangle(pose, size),
                Bounds::around(pose.position(), (axis * size.x).abs() + (axis.perp() * size.y).abs()),
            )
        } else {
            let outline = element.footprint(pose);
            let bounds = outline.bounds()?;
            (Ground::Shaped(outline), bounds)
        };
        Some(Self { id: element.id, layer: element.layer(), bounds, ground })
    }

    pub fn outline(&self) -> Outline {
        match &self.ground {
            Ground::Rectangle(pose, size) => Outline::rectangle(*pose, *size),
            Ground::Shaped(outline) => outline.clone(),
            Ground::Carried(outline, poses) => outline.carried(poses[0], poses[1]),
        }
    }

    /// Returns whether the footprint pokes out of `room`.
    pub fn crosses(&self, room: &Outline) -> bool {
        !room.is_empty() && !room.surrounds(self.bounds) && !room.holds(&self.outline(), SLACK_M)
    }

    /// Returns whether the two are in each other's way. A chair under a desk and a monitor on it are not.
    pub fn clashes_with(&self, other: &Self) -> bool {
        match (self.layer.min(other.layer), self.layer.max(other.layer)) {
            (_, Layer::Raised) | (Layer::Tucked, Layer::Surface) => false,
            _ => self.id != other.id && self.overlaps(other),
        }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.bounds.grown(-SLACK_M).intersects(other.bounds) && {
            if let (Some(own), Some(theirs)) = (self.upright_m2(), other.upright_m2()) {
                return is_overlap(self.bounds.shared_m2(other.bounds), own.min(theirs));
            }
            let own = self.outline();
            let theirs = other.outline();
            is_overlap(own.intersection(&theirs).area_m2(), own.area_m2().min(theirs.area_m2()))
        }
    }

    /// Returns its area if it is an upright rectangle. Most things are, and their overlap needs no clipping.
    fn upright_m2(&self) -> Option<f64> {
        let area_m2 = match &self.ground {
            Ground::Rectangle(_, size) => size.element_product(),
            Ground::Shaped(outline) | Ground::Carried(outline, _) => outline.area_m2(),
        };
        (self.bounds.size().element_product() - area_m2 < 1e-6).then_some(area_m2)
    }
}

/// Returns whether two things share more than a corner, given the area of the smaller.
fn is_overlap(shared_m2: f64, smaller_m2: f64) -> bool {
    shared_m2 > (smaller_m2 * 0.2).clamp(0.01, 0.1)
}

/// Finds free floor for items one after another, each keeping clear of those before it.
pub struct Arranger<'a> {
    state: State<'a>,
    /// The items still to be settled, which are in nobody's way yet.
    unsettled: FxHashSet<ElementId>,
    obstacles: FxHashMap<SpaceId, Vec<Footprint>>,
}

impl<'a> Arranger<'a> {
    pub fn new(state: State<'a>, unsettled: impl IntoIterator<Item = ElementId>) -> Self {
        Self { state, unsettled: unsettled.into_iter().collect(), obstacles: FxHashMap::default() }
    }

    /// Returns the floor that an item needs. A desk needs room for its chair too.
    fn claim(state: State<'_>, item: &Element, pose: Pose) -> Option<Footprint> {
        let seat = state.seat_of_desk(item.id).and_then(|seat| state.project().get(seat));
        let mut footprint = Footprint::new(item, pose)?;
        if let Some((seat, home)) = seat.filter(|seat| !seat.outline.is_empty()).zip(item.pose) {
            let carry = Pose::carrier(home, pose);
            footprint.bounds = Bounds::of(seat.outline.points().map(|point| carry(point).map(snap)))?;
            footprint.ground = Ground::Carried(seat.outline.clone(), Box::new([home, pose]));
        }
        Some(footprint)
    }

    /// Finds a pose for `item` in `space`: `wish` if the item fits there, or else the nearest spot where it does.
    /// Returns `None` if the room has no outline.
    pub fn settle(&mut self, item: &Element, space: SpaceId, wish: Option<Pose>) -> Option<Pose> {
        let state = self.state;
        let room = state.project().get(state.room_of(space))?;
        let grain = Pose::new(room.outline.inner_point()?, room.outline.grain_deg());
        let seat = state.space(space).and_then(|space| space.seat);
        let start = wish.or(seat).unwrap_or(grain);
        let mut none = Vec::new();
        // What is off the floor, such as a screen, hits nothing and is in nothing's way.
        let obstacles = match item.layer() {
            Layer::Raised => &mut none,
            _ => self.obstacles.entry(room.id).or_insert_with(|| {
                let elements = state.elements_in(room.id).into_iter();
                let settled = elements.filter(|other| !self.unsettled.contains(&other.id));
                settled.filter_map(|other| Self::claim(state, other, state.pose_of(other)?)).collect()
            }),
        };

        let fits = |pose: Pose, is_wish: bool| {
            let claim = Self::claim(state, item, pose)?;
            // An item may slide under a desk only where the planner asked for that; elsewhere it would be hidden.
            let in_the_way = |other: &Footprint| {
                if is_wish {
                    claim.clashes_with(other)
                } else {
                    other.layer != Layer::Raised && claim.overlaps(other)
                }
            };
            let slack_m = if is_wish { SLACK_M } else { 0.0 };
            let is_inside =
                || room.outline.surrounds(claim.bounds) || room.outline.holds(&claim.outline(), slack_m);
            let is_free = !obstacles.iter().any(in_the_way) && is_inside();
            is_free.then_some(pose)
        };
        let mut elsewhere = spots(&room.outline, grain, start.position())
            .flat_map(|spot| [start.at(spot), grain.at(spot), grain.at(spot).turned(90.0)]);
        let found = fits(start, wish.is_some()).or_else(|| elsewhere.find_map(|pose| fits(pose, false)));
        let pose = found.unwrap_or(if room.outline.contains(start.position()) { start } else { grain });
        obstacles.extend(Self::claim(state, item, pose));
        Some(pose)
    }
}

/// Returns a grid of points inside `room`, along its grain, with the nearest to `near` first. The grid is built only
/// when the first point is asked for.
fn spots(room: &Outline, grain: Pose, near: DVec2) -> impl Iterator<Item = DVec2> {
    std::iter::once_with(move || {
        let Some(local) = Bounds::of(room.points().map(|point| grain.local_from_world(point))) else {
            return Vec::new();
        };
        let pitch_m = (local.size().max_element() / 60.0).max(0.2);
        let counts = (local.size() / pitch_m).ceil();
        let cells = (0..counts.x as u32)
            .flat_map(|x| (0..counts.y as u32).map(move |y| DVec2::new(x.into(), y.into())));
        let points = cells.map(|cell| grain.world_from_local(local.min + (cell + 0.5) * pitch_m));
        let mut inside: Vec<DVec2> = points.filter(|point| room.contains(*point)).collect();
        inside.sort_by(|a, b| a.distance_squared(near).total_cmp(&b.distance_squared(near)));
        inside
    })
    .flatten()
}
