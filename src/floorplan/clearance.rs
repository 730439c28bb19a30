//! The floor that a workstation needs, and the floor that a door sweeps.

use glam::{DVec2, dvec2};

use crate::geometry::{Bounds, Outline, Pose};
use crate::model::{Element, Kind, Layer, SpaceId, Swing};
use crate::projection::State;

/// The distance from the desk's front edge to the middle of its occupant.
pub const SEAT_GAP_M: f64 = 0.34;
/// The distance from the desk's front edge to the back of the chair.
const CHAIR_ROOM_M: f64 = 0.75;
const CHAIR_WIDTH_M: f64 = 0.6;

/// Returns the middle of the edge that is sat at, in the desk's own frame. For an L-shaped desk, that is in its notch.
fn front(desk: &Element) -> DVec2 {
    let half = desk.size_m() / 2.0;
    let notch = (!desk.outline.is_empty())
        .then(|| Outline::from(Bounds::between(-half, half)).difference(&desk.outline));
    let notch = notch.filter(|notch| notch.polygons().len() == 1).and_then(|notch| notch.bounds());
    let is_roomy =
        |notch: &Bounds| notch.min.y < 0.01 - half.y && notch.size().min_element() >= CHAIR_WIDTH_M;
    notch.filter(is_roomy).map_or(dvec2(0.0, -half.y), |notch| dvec2(notch.centre().x, notch.max.y))
}

/// Returns where the occupant of a desk at `pose` sits.
pub fn seat(desk: &Element, pose: Pose) -> Pose {
    pose.at(pose.world_from_local(front(desk) - DVec2::Y * SEAT_GAP_M))
}

/// Returns the chair clearance: the floor that must stay free for the chair to be pulled out.
pub fn chair_room(desk: &Element, pose: Pose) -> Outline {
    let middle = front(desk) - DVec2::Y * CHAIR_ROOM_M / 2.0;
    let position = pose.position();
    let axis = pose.x_axis();
    Outline::ring(
        Bounds::around(middle, dvec2(CHAIR_WIDTH_M, CHAIR_ROOM_M))
            .corners()
            .map(|corner| position + axis.rotate(corner)),
    )
}

/// Returns the bounds of the desk and of the strip that its chair stands in, in the desk's own frame.
pub fn ground(desk: &Element) -> Bounds {
    let half = desk.size_m() / 2.0;
    Bounds::between(dvec2(-half.x, (front(desk).y - CHAIR_ROOM_M).min(-half.y)), half)
}

/// Returns the quarter circles that a door's leaves pass through.
pub fn swing(door: &Element, pose: Pose) -> Outline {
    let half = door.size_m() / 2.0;
    // Each leaf is the side of its hinge, and its width in halves of the door's width.
    let leaves: &[(f64, f64)] = match door.swing.filter(|_| door.kind == Kind::Door && !door.raised) {
        Some(Swing::Left) => &[(-1.0, 2.0)],
        Some(Swing::Right) => &[(1.0, 2.0)],
        Some(Swing::Double) => &[(-1.0, 1.0), (1.0, 1.0)],
        None => &[],
    };
    let sweep = |(side, halves): &(f64, f64)| {
        let hinge = dvec2(side * half.x, half.y);
        let tip = |step| {
            hinge + DVec2::from_angle((90.0 + side * 15.0 * f64::from(step)).to_radians()) * half.x * halves
        };
        crate::geometry::Polygon::new((0..=6).map(tip).chain([hinge]).collect::<Vec<_>>())
    };
    Outline::from_iter(leaves.iter().map(sweep)).placed(pose)
}

/// The three areas of an IfcWorkstation.
#[derive(Default)]
pub struct WorkZones {
    /// The work surfaces.
    pub task: Outline,
    /// The chair clearance.
    pub chair: Outline,
    /// The workstation's half of the aisle behind the chair.
    pub circulation: Outline,
}

impl WorkZones {
    /// Returns `None` for a workstation whose desk is not drawn.
    pub fn of(state: State<'_>, workstation: SpaceId) -> Option<Self> {
        let project = state.project();
        let desk = project.get(project.get(workstation)?.desk?)?;
        let pose = state.pose(desk.id)?;
        let mut surfaces = state.elements_in(workstation);
        surfaces.retain(|item| item.layer() == Layer::Surface && item.id != desk.id);
        let surfaces = surfaces.into_iter().filter_map(|item| Some(item.footprint(state.pose(item.id)?)));
        let ground = ground(desk);
        let share_m = project.settings.aisle_m / 2.0;
        let behind = Bounds::between(ground.min, dvec2(ground.max.x, ground.min.y - share_m));
        let task = surfaces.fold(desk.footprint(pose), |all, surface| all.union(&surface));
        let circulation = Outline::from(behind).placed(pose).difference(&task);
        Some(Self { task, chair: chair_room(desk, pose), circulation })
    }

    /// Returns the areas of the task zone, chair clearance and circulation, each summed over the workstations in
    /// `space`.
    pub fn totals_m2(state: State<'_>, space: SpaceId) -> Option<[f64; 3]> {
        let all = state.workstations(space).into_iter().filter_map(|seat| Self::of(state, seat.id));
        all.map(|zones| [zones.task, zones.chair, zones.circulation].map(|zone| zone.area_m2()))
            .reduce(|sum, areas| std::array::from_fn(|index| sum[index] + areas[index]))
    }
}
