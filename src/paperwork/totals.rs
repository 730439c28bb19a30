//! How much there is to move. A swing move counts twice, since the crew carries it twice.

use std::collections::{BTreeMap, BTreeSet};

use super::context::PackContext;
use super::entries::{MoveEnd, PackEntry};
use crate::model::{Kind, Vocabulary};
use crate::text::{capitalised, counted};

/// A count of people, crates and items.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub people: u32,
    pub crates: u32,
    pub items: u32,
}

impl Tally {
    pub fn of<'a>(entries: impl Iterator<Item = &'a PackEntry<'a>>) -> Self {
        entries.fold(Self::default(), |tally, entry| tally.with(entry))
    }

    pub fn words(self) -> String {
        let counts = [
            (self.people, "person", "people"),
            (self.crates, "crate", "crates"),
            (self.items, "item", "items"),
        ];
        let present = counts.into_iter().filter(|(count, ..)| *count > 0);
        present.map(|(count, one, many)| counted(count as usize, one, many)).collect::<Vec<_>>().join(", ")
    }

    fn with(self, entry: &PackEntry<'_>) -> Self {
        Self {
            people: self.people + u32::from(entry.is_person()),
            crates: self.crates.saturating_add(entry.crates.unwrap_or(0)),
            items: self.items + u32::from(!entry.is_person()),
        }
    }
}

/// The totals of the moves that are still to do.
pub struct Totals {
    pub all: Tally,
    pub swings: u32,
    pub item_types: BTreeMap<String, u32>,
    /// The storeys that anything leaves or reaches, in order, and then the outside.
    pub places: Vec<String>,
    /// The tally for each origin and destination, as indices into `places`.
    pub flows: BTreeMap<(usize, usize), Tally>,
}

impl Totals {
    pub fn of(pack: &PackContext<'_>) -> Self {
        let entries = || pack.open().flat_map(PackEntry::with_followers);
        let touched: BTreeSet<_> = entries().flat_map(|entry| [entry.from.storey, entry.to.storey]).collect();
        let in_order = pack.colours.iter().map(|(storey, _)| Some(*storey)).chain([None]);
        let places: Vec<_> = in_order.filter(|storey| touched.contains(storey)).collect();
        let place = |end: &MoveEnd| places.iter().position(|storey| *storey == end.storey).unwrap_or(0);
        let mut item_types = BTreeMap::new();
        let mut flows = BTreeMap::<_, Tally>::new();
        for entry in entries() {
            let flow = flows.entry((place(&entry.from), place(&entry.to))).or_default();
            *flow = flow.with(entry);
            if let Some(item) = entry.move_.subject().item().and_then(|item| pack.project.get(item)) {
                let kind = if item.kind == Kind::NotSet { "Other" } else { item.kind.label() };
                *item_types.entry(capitalised(kind)).or_default() += 1;
            }
        }
        Self {
            all: Tally::of(entries()),
            swings: pack.open().filter(|entry| entry.is_to_swing_seat).count() as u32,
            item_types,
            places: places
                .iter()
                .map(|storey| storey.map_or("Outside".to_owned(), |id| pack.project.storey_label(id)))
                .collect(),
            flows,
        }
    }
}
