//! The value of an inventory.

use super::AssetTree;
use crate::model::{Asset, AssetId, ElementId, Inventory, Member, Money};

/// The total values of an inventory. Each is `None` if no member has such a value.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Worth {
    pub original: Option<Money>,
    pub current: Option<Money>,
}

impl AssetTree<'_> {
    /// Returns an item's value: an even share of its asset's or, failing that, the price of its model.
    fn item_value(&self, item: ElementId, stated: fn(&Asset) -> Option<Money>) -> Option<Money> {
        let share = |asset: &&Asset| {
            let value = stated(asset)?;
            let count = self.items(asset.id).count() as f64;
            // Each share is what it adds to those before it, so that all of them come to the asset's value.
            let before = asset.items.range(..item).count() as f64;
            let up_to = |items: f64| self.project.settings.currency.share(value, items, count);
            Some(up_to(before + 1.0) - up_to(before))
        };
        self.assets_of(item)
            .iter()
            .find_map(share)
            .or_else(|| self.project.get(self.project.get(item)?.model?)?.price)
    }

    /// Sums the values of an inventory's members. A part of another member is counted once, with that member.
    pub fn worth(&self, inventory: &Inventory) -> Worth {
        let is_listed = |asset: &AssetId| inventory.members.contains(&Member::Asset(*asset));
        let total = |stated: fn(&Asset) -> Option<Money>| {
            let value = |member: &Member| match *member {
                Member::Asset(asset) if !self.project.ancestry(asset)[1..].iter().any(is_listed) => {
                    self.value(asset, stated)
                }
                Member::Item(item)
                    if !self
                        .assets_of(item)
                        .iter()
                        .any(|asset| self.project.ancestry(asset.id).iter().any(is_listed)) =>
                {
                    self.item_value(item, stated)
                }
                _ => None,
            };
            inventory.members.iter().filter_map(value).reduce(|sum, value| sum + value)
        };
        Worth { original: total(|asset| asset.original_value), current: total(|asset| asset.current_value) }
    }
}
