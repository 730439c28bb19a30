//! Tells the numbers of desks and cubicles from those of rooms.

use glam::{DVec2, dvec2};
use rustc_hash::FxHashSet;

use super::FoundDesk;
use crate::geometry::{OrientedBox, Outline};
use crate::model::SpaceUse;
use crate::recognition::index::{clusters, commonest};
use crate::recognition::labels::Labels;
use crate::recognition::linework::Linework;
use crate::recognition::reading::Reading;
use crate::recognition::room_text::is_room_number;
use crate::recognition::rooms::{Doubt, FoundRoom};

const CUBICLES_M2: std::ops::Range<f64> = 1.0..9.5;
/// Fewer numbers or cubicles than this may be there by chance.
const FEWEST: usize = 3;

/// Returns the only number that stands on a desk or its chair, or else nothing.
pub(super) fn written_on(desk: &FoundDesk, sheet: &Linework) -> String {
    let (ground, reach) = (desk.ground(), desk.size.max_element() + 1.0);
    let near = sheet.texts.iter().filter(|text| text.centre.distance(desk.pose.position()) < reach);
    match near.filter(|text| is_room_number(&text.text) && ground.contains(text.centre)).collect::<Vec<_>>()[..]
    {
        [only] => only.text.clone(),
        _ => String::new(),
    }
}

fn has_door(room: &FoundRoom, reading: &Reading) -> bool {
    let near = room.bounds().grown(0.5);
    let mut middles = reading.doors.iter().map(|door| door.hinge.midpoint(door.shut));
    middles.any(|middle| near.contains(middle) && room.outline.distance_to_edge(middle) < 0.4)
}

/// Returns the indices of the rooms that are cubicles: numbered, small, alike, side by side, and without doors. They
/// must have desks in them, unless they lie in a larger room or the plan draws its rooms' doors.
pub(in crate::recognition) fn cubicles(reading: &Reading) -> Vec<usize> {
    let is_small = |room: &FoundRoom| {
        CUBICLES_M2.contains(&room.outline.area_m2())
            && !room.number.is_empty()
            && matches!(room.used_as, SpaceUse::NotSet | SpaceUse::Office)
            && !has_door(room, reading)
    };
    let small: Vec<_> = (0..reading.rooms.len()).filter(|room| is_small(&reading.rooms[*room])).collect();
    let bounds: Vec<_> = small.iter().map(|room| reading.rooms[*room].bounds()).collect();
    let is_evident = |room: &usize| {
        let room = &reading.rooms[*room];
        let is_around = |other: &FoundRoom| {
            other.outline.polygons().iter().any(|part| {
                other.outline.area_m2() > CUBICLES_M2.end
                    && Outline::ring(part.outer.iter().copied()).holds(&room.outline, 0.1)
            })
        };
        reading.desks.iter().any(|desk| room.outline.contains(desk.pose.position()))
            || (room.path.is_some()
                && reading.rooms.iter().any(|other| other.path.is_some() && is_around(other)))
    };
    let beside = clusters(&bounds, 0.2)
        .into_iter()
        .filter(|group| group.len() > 1)
        .flatten()
        .map(|place| small[place]);
    let alike = commonest(beside.collect(), 1.08, |room| reading.rooms[*room].outline.area_m2());
    let are_outlined = alike.len() >= 2 * FEWEST
        && alike.iter().all(|room| reading.rooms[*room].path.is_some())
        && reading.doors.len() >= FEWEST;
    let found: Vec<_> =
        small.into_iter().filter(|room| is_evident(room) || (are_outlined && alike.contains(room))).collect();
    if found.len() >= FEWEST { found } else { Vec::new() }
}

impl FoundDesk {
    /// Returns a desk along a long side of a cubicle that has none drawn. A cubicle of a desk's size is the desk.
    fn in_cubicle(cubicle: &Outline) -> Option<Self> {
        let frame = OrientedBox::along(cubicle.points(), cubicle.grain_deg())?;
        let frame = frame.refaced(u8::from(frame.size.y > frame.size.x));
        let size = if frame.size.y < 1.1 { frame.size } else { dvec2((frame.size.x - 0.1).min(1.6), 0.7) };
        let pose = frame
            .pose
            .at(frame.pose.world_from_local(DVec2::Y * ((frame.size.y - size.y) / 2.0 - 0.05).max(0.0)));
        Some(Self {
            pose,
            size,
            outline: Outline::default(),
            chair: None,
            number: String::new(),
            paths: Vec::new(),
            layer: 0,
        })
    }
}

/// Gives the desks their numbers, and each of the `cubicles` a desk. Returns the indices of the labels that were taken.
pub(in crate::recognition) fn take_numbers(
    reading: &mut Reading,
    labels: &Labels,
    cubicles: &[usize],
) -> FxHashSet<usize> {
    let mut taken = FxHashSet::default();
    for room in cubicles.iter().map(|room| &reading.rooms[*room]) {
        let is_inside = |desk: &FoundDesk| room.outline.contains(desk.pose.position());
        if !reading.desks.iter().any(is_inside) {
            reading.desks.extend(FoundDesk::in_cubicle(&room.outline));
        }
        if let Some(desk) = reading.desks.iter_mut().find(|desk| is_inside(desk)) {
            desk.number.clone_from(&room.number);
        }
        taken.extend(
            (0..labels.all.len()).filter(|label| room.outline.contains(labels.all[*label].text.centre)),
        );
    }
    // A number on a desk is the room's, if it alone gave the room its number and walls close the room.
    let is_rooms = |label: usize| {
        let label = &labels.all[label];
        reading.room_at(label.text.centre).map(|room| &reading.rooms[room]).is_some_and(|room| {
            room.number == label.number
                && !room.doubts.iter().any(|doubt| matches!(doubt, Doubt::OpenEdge | Doubt::OtherNumbers(_)))
        })
    };
    let on_desk = |(index, desk): (usize, &FoundDesk)| {
        let ground = desk.ground();
        let near = ground.bounds()?;
        let is_on = |label: &usize| {
            let label = &labels.all[*label];
            !label.number.is_empty()
                && label.area_m2.is_none()
                && near.contains(label.text.centre)
                && ground.contains(label.text.centre)
        };
        Some((index, (0..labels.all.len()).filter(is_on).find(|label| !is_rooms(*label))?))
            .filter(|_| desk.number.is_empty())
    };
    let numbered: Vec<_> = reading.desks.iter().enumerate().filter_map(on_desk).collect();
    let is_custom = numbered.len() >= FEWEST && numbered.len() * 4 >= reading.desks.len();
    for (desk, label) in numbered.into_iter().filter(|_| is_custom) {
        if taken.insert(label) {
            reading.desks[desk].number.clone_from(&labels.all[label].number);
        }
    }
    taken
}
