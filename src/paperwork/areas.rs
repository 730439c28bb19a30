//! The areas that have a colour of their own, and that the crew's runs go between.
//!
//! An area is a storey. A storey within which most of the moves stay is divided into several.

use rustc_hash::FxHashMap;

use crate::model::{Colour, Progress, SpaceId, StoreyId, Vocabulary};
use crate::projection::Projection;
use crate::text::natural_key;

/// A storey is divided if at least this share of the moves start and end on it.
const MOSTLY: f64 = 0.7;
const MOST_PARTS: usize = 8;
const FEWEST_COLOURS: usize = 5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Area {
    /// Its number on its storey.
    pub index: usize,
    pub name: String,
    pub colour: Option<Colour>,
}

pub struct Areas {
    storeys: FxHashMap<StoreyId, Area>,
    rooms: FxHashMap<SpaceId, Area>,
}

impl Areas {
    /// The parts of a storey follow from its room numbers alone, so that a late change recolours no label.
    pub fn of(projection: &Projection) -> Self {
        let project = &projection.project;
        let colours = project.storey_colours();
        let whole = |(storey, colour): &(StoreyId, Colour)| {
            (*storey, Area { index: 0, name: project.storey_label(*storey), colour: Some(*colour) })
        };
        let mut areas = Self { storeys: colours.iter().map(whole).collect(), rooms: FxHashMap::default() };
        let storey_of = |space: Option<SpaceId>| Some(project.get(space?)?.storey);
        let moves = projection
            .all_own_moves()
            .filter(|(_, move_)| move_.progress != Progress::Cancelled && move_.with.is_none());
        let ways: Vec<_> = moves
            .filter_map(|(_, move_)| {
                storey_of(move_.to.space()).map(|to| (storey_of(move_.from).unwrap_or(to), to))
            })
            .collect();
        let is_main = |storey: StoreyId| {
            ways.iter().filter(|way| **way == (storey, storey)).count() as f64
                >= (ways.len() as f64 * MOSTLY).max(2.0)
        };
        let Some((storey, own)) = colours.iter().copied().find(|(storey, _)| is_main(*storey)) else {
            return areas;
        };

        let is_taken = |colour: &Colour| colours.iter().any(|(_, other)| other == colour);
        let (taken, free): (Vec<Colour>, Vec<Colour>) =
            Colour::ALL.iter().copied().filter(|colour| *colour != own).partition(is_taken);
        let count = (free.len() + 1).clamp(FEWEST_COLOURS, MOST_PARTS);
        let palette: Vec<Colour> =
            std::iter::once(own).chain(free).chain(taken.into_iter().rev()).take(count).collect();
        let mut rooms: Vec<_> =
            projection.present().rooms(storey).filter(|room| room.used_as.is_occupiable()).collect();
        rooms.sort_by_cached_key(|room| natural_key(&room.number));
        for (index, (part, colour)) in
            rooms.chunks(rooms.len().div_ceil(count).max(1)).zip(palette).enumerate()
        {
            let numbers = match part {
                [first, .., last] => format!("{} to {}", first.number, last.number),
                _ => part[0].number.clone(),
            };
            let area = Area {
                index: index + 1,
                name: format!("{}, {numbers}", project.storey_label(storey)),
                colour: Some(colour),
            };
            areas.rooms.extend(part.iter().map(|room| (room.id, area.clone())));
        }
        // Corridors and the like must not seem to belong to the first part.
        areas.storeys.entry(storey).and_modify(|rest| rest.colour = None);
        areas
    }

    pub fn around(&self, storey: Option<StoreyId>, room: SpaceId) -> Area {
        self.rooms.get(&room).or_else(|| self.storeys.get(&storey?)).cloned().unwrap_or_default()
    }
}
