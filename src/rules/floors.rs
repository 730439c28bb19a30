//! What stands in each room, worked out once for all the rules about that.

use rayon::prelude::*;

use crate::model::*;
use crate::planning::{Standing, State};

pub type Furnishing<'a> = Vec<(&'a Element, Standing)>;

/// From left to right.
pub fn furnishing<'a>(state: State<'_>, elements: impl IntoIterator<Item = &'a Element>) -> Furnishing<'a> {
    let mut all = Vec::from_iter(
        elements
            .into_iter()
            .filter_map(|element| Some((element, Standing::new(element, state.pose_of(element)?)?))),
    );
    all.sort_by(|(_, a), (_, b)| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    all
}

/// The rooms of one storey.
pub type Floor<'a> = Vec<(&'a Space, Furnishing<'a>)>;

pub struct Floors<'a> {
    pub present: State<'a>,
    pub storeys: Vec<Floor<'a>>,
}

impl<'a> Floors<'a> {
    pub fn of(present: State<'a>) -> Self {
        let floor = |storey: &Storey| {
            present
                .rooms(storey.id)
                .map(|room| (room, furnishing(present, present.elements_in(room.id))))
                .collect()
        };
        Self {
            present,
            storeys: Vec::from_iter(present.project().storeys.iter()).into_par_iter().map(floor).collect(),
        }
    }
}
