//! Assets and inventories.

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use crate::edit::{Edit, Outcome, TagIssuer, refuse};
use crate::model::{
    Assessed, Asset, AssetId, Element, ElementId, Inventory, InventoryId, InventoryKind, Member, Money,
    Object, Vocabulary,
};
use crate::text::{capitalised, identity_key};

impl Edit {
    /// Returns numbers such as A-0001 that no asset has yet.
    pub fn free_asset_numbers(&self) -> impl Iterator<Item = String> + use<> {
        let taken: FxHashSet<_> =
            self.project.assets.iter().map(|asset| identity_key(&asset.number)).collect();
        (1..)
            .map(|count| format!("A-{count:04}"))
            .filter(move |number| !taken.contains(&identity_key(number)))
    }

    /// Makes one asset of each group, valued at the prices of its models. Assets in a group become its sub-assets.
    pub fn make_assets(&mut self, groups: &[Vec<Assessed>], incorporated: Option<Date>) -> Vec<AssetId> {
        let before = self.project.clone();
        let mut tags = TagIssuer::of(&self.project);
        let mut made = Vec::new();
        for (group, number) in groups.iter().zip(self.free_asset_numbers()) {
            let objects = || group.iter().map(|member| Object::from(*member));
            let items: Vec<_> = objects().filter_map(|object| before.get::<Element>(object.id()?)).collect();
            let name = match items[..] {
                _ if items.len() < group.len() => String::new(),
                [first, ..] if items.iter().all(|item| item.description() == first.description()) => {
                    first.description().to_owned()
                }
                _ => capitalised(&before.summary_of(items.iter().map(|item| item.id.into()))),
            };
            let prices: Option<Money> = items.iter().map(|item| before.get(item.model?)?.price).sum();
            let id = self.new_id();
            let price = prices.filter(|_| !items.is_empty() && items.len() == group.len());
            let first = items.first().copied();
            let items = items.iter().map(|item| item.id);
            self.tag_all(items.clone(), &mut tags);
            self.put(Asset {
                name,
                items: items.collect(),
                incorporated: first.and_then(|item| item.installed_on).or(incorporated),
                life_years: first.and_then(|item| before.get(item.model?)?.life_years),
                original_value: price,
                current_value: price,
                replacement_cost: price,
                ..Asset::new(id, number)
            });
            self.change(objects().filter_map(Object::id::<Asset>), |part| part.parent = Some(id));
            made.push(id);
        }
        made
    }

    /// Returns the asset that work on `subject` is recorded against. An item that is in none gets one of its own.
    pub(super) fn asset_for(&mut self, subject: Assessed) -> Option<AssetId> {
        match subject {
            Assessed::Asset(asset) => Some(asset),
            Assessed::Item(item) => {
                let known = self
                    .project
                    .assets
                    .iter()
                    .filter(|asset| asset.items.contains(&item))
                    .min_by_key(|asset| asset.items.len());
                known.map(|asset| asset.id).or_else(|| self.make_assets(&[vec![subject]], None).pop())
            }
        }
    }

    /// Tags those of `items` that have no tag. Sheets know an asset's elements by their tags, and a door or a window
    /// has none at first.
    fn tag_all(&mut self, items: impl IntoIterator<Item = ElementId>, tags: &mut TagIssuer) {
        self.change(items, |item| {
            if item.tag.is_empty() {
                item.tag = tags.next(item.class);
            }
        });
    }

    /// Adds or replaces an asset. An element that joins it gets a tag if it has none.
    pub fn save_asset(&mut self, mut asset: Asset) -> Outcome {
        self.check_number(&mut asset, "An asset needs an identifier that no other has.")?;
        if let Some(years) = asset.life_years
            && (years <= 0.0 || years > Asset::LONGEST_LIFE_YEARS)
            && self.changes(&asset, |asset| &asset.life_years)
        {
            return refuse(format!("A life of {years} years cannot be written off."));
        }
        let old = self.project.get(asset.id);
        let joining: Vec<_> = asset
            .items
            .iter()
            .copied()
            .filter(|item| old.is_none_or(|old| !old.items.contains(item)))
            .collect();
        self.put_nested(asset)?;
        self.tag_untagged(&joining);
        Ok(())
    }

    /// Like [`Self::tag_all`], but collects the tags that are taken only if one is needed.
    fn tag_untagged(&mut self, items: &[ElementId]) {
        if items.iter().filter_map(|id| self.project.get(*id)).any(|item| item.tag.is_empty()) {
            self.tag_all(items.iter().copied(), &mut TagIssuer::of(&self.project));
        }
    }

    /// Adds elements to an asset, and tags those that have no tag.
    pub fn add_to_asset(&mut self, asset: AssetId, items: &[ElementId]) {
        self.tag_untagged(items);
        self.change([asset], |asset| asset.items.extend(items));
    }

    pub fn renumber_asset(&mut self, id: AssetId, number: &str) -> Outcome {
        self.update([id], |asset| asset.number = number.to_owned())
    }

    /// Adds an inventory of the first kind that admits all of `members`.
    pub fn add_inventory(&mut self, name: &str, members: &[Member], today: Date) -> Outcome<InventoryId> {
        let id = self.new_id();
        let kind = InventoryKind::ALL
            .iter()
            .find(|kind| members.iter().all(|member| kind.admits(&self.project, *member)));
        self.save_inventory(Inventory {
            kind: kind.cloned().unwrap_or_default(),
            members: members.iter().copied().collect(),
            updated_on: Some(today),
            ..Inventory::new(id, name.to_owned())
        })?;
        Ok(id)
    }

    /// Adds or replaces an inventory. It is refused if it would come to hold something that is not of its kind.
    pub fn save_inventory(&mut self, mut inventory: Inventory) -> Outcome {
        self.check_name(&mut inventory)?;
        let old = self.project.get(inventory.id).filter(|old| old.kind == inventory.kind);
        let mut joining =
            inventory.members.iter().filter(|member| old.is_none_or(|old| !old.members.contains(member)));
        if !self.is_lenient
            && let Some(misfit) = joining.find(|member| !inventory.kind.admits(&self.project, **member))
        {
            return refuse(format!(
                "An inventory of {} cannot hold {}.",
                inventory.kind.label().to_lowercase(),
                self.project.name_of(*misfit)
            ));
        }
        self.put_linked(inventory)
    }

    /// Changes and saves an inventory, and notes `today` as its last update.
    pub fn change_inventory(
        &mut self,
        id: InventoryId,
        today: Date,
        change: impl FnOnce(&mut Inventory),
    ) -> Outcome {
        let Some(old) = self.project.get(id) else { return Ok(()) };
        let mut new = old.clone();
        change(&mut new);
        if new == *old && old.updated_on.is_some() {
            return Ok(());
        }
        self.save_inventory(Inventory { id, updated_on: Some(today), ..new })
    }
}
