//! The contents of each room at present, worked out once for all the rules that need them.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::floorplan::Footprint;
use crate::model::{Element, Space, StoreyId};
use crate::projection::State;

/// The elements of a room, each with its footprint.
pub type Furnishing<'a> = Vec<(&'a Element, Footprint)>;

/// Returns the elements that have a footprint in `state`, sorted from left to right.
pub fn furnishing<'a>(state: State<'_>, elements: impl IntoIterator<Item = &'a Element>) -> Furnishing<'a> {
    let mut all: Vec<_> = elements
        .into_iter()
        .filter_map(|element| Some((element, Footprint::new(element, state.pose_of(element)?)?)))
        .collect();
    all.sort_by(|(_, a), (_, b)| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    all
}

/// Some rooms of one storey, each with its furnishing.
pub type Rooms<'a> = [(&'a Space, Furnishing<'a>)];

/// A storey, or some whole rooms of it.
pub struct Floor<'a> {
    pub present: State<'a>,
    /// The rooms and their parts.
    pub spaces: Vec<&'a Space>,
    pub rooms: Box<Rooms<'a>>,
}

impl<'a> Floor<'a> {
    /// Groups `spaces` into a floor for each storey, so that all the checks read a storey while it is in the CPU's
    /// cache.
    pub fn by_storey(
        present: State<'a>,
        spaces: impl Iterator<Item = &'a Space>,
    ) -> impl ParallelIterator<Item = Self> {
        let mut storeys = BTreeMap::<StoreyId, Vec<&Space>>::new();
        for space in spaces {
            storeys.entry(space.storey).or_default().push(space);
        }
        storeys.into_par_iter().map(move |(storey, spaces)| {
            let rooms: FxHashSet<_> = present.rooms(storey).map(|room| room.id).collect();
            let rooms = spaces.iter().filter(|space| rooms.contains(&space.id));
            let rooms =
                rooms.map(|room| (*room, furnishing(present, present.elements_in(room.id)))).collect();
            Self { present, spaces, rooms }
        })
    }
}
