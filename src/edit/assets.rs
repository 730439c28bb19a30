//! Assets, inventories and assessments.

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use super::{Edit, Outcome, Refusal, TagIssuer, refuse};
use crate::model::{
    Assessed, Assessment, AssessmentId, Asset, AssetId, Criterion, CriterionId, Element, ElementId,
    Inventory, InventoryId, InventoryKind, Member, Money, Object, Project, Vocabulary,
};
use crate::text::{capitalised, identity_key};

impl Project {
    pub fn asset_numbered(&self, number: &str) -> Option<&Asset> {
        let wanted = identity_key(number);
        self.assets.iter().find(|asset| identity_key(&asset.number) == wanted)
    }
}

impl Edit {
    /// Numbers such as A-0001 that no asset has yet.
    pub fn free_asset_numbers(&self) -> impl Iterator<Item = String> + use<> {
        let taken: FxHashSet<_> =
            self.project.assets.iter().map(|asset| identity_key(&asset.number)).collect();
        (1..)
            .map(|count| format!("A-{count:04}"))
            .filter(move |number| !taken.contains(&identity_key(number)))
    }

    /// One asset of each group, valued at the prices of its models. Assets in a group become its sub-assets.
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

    /// The asset that work on `subject` is recorded against. An item that is in none gets one of its own.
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

    /// Sheets know an asset's elements by their tags, and a door or a window has none at first.
    fn tag_all(&mut self, items: impl IntoIterator<Item = ElementId>, tags: &mut TagIssuer) {
        self.change(items, |item| {
            if item.tag.is_empty() {
                item.tag = tags.next(item.class)
            }
        });
    }

    pub fn add_to_asset(&mut self, asset: AssetId, items: &[ElementId]) {
        self.tag_all(items.iter().copied(), &mut TagIssuer::of(&self.project));
        self.change([asset], |asset| asset.items.extend(items));
    }

    pub fn renumber_asset(&mut self, id: AssetId, number: &str) -> Outcome {
        if number.is_empty() || self.project.asset_numbered(number).is_some_and(|other| other.id != id) {
            return refuse("An asset needs an identifier that no other has.");
        }
        self.change([id], |asset| number.clone_into(&mut asset.number));
        Ok(())
    }

    /// Its kind is the one that admits all of `members`, if there is one.
    pub fn add_inventory(&mut self, name: &str, members: &[Member], today: Date) -> Outcome<InventoryId> {
        let id = self.new_id();
        let name = self.checked_name(id, name, |_: &Inventory| true)?;
        let kind = InventoryKind::ALL
            .iter()
            .find(|kind| members.iter().all(|member| kind.admits(&self.project, *member)));
        self.put(Inventory { kind: kind.cloned().unwrap_or_default(), ..Inventory::new(id, name) });
        self.change_inventory(id, today, |inventory| inventory.members.extend(members)).map(|()| id)
    }

    /// Refuses a change that puts something in it that is not of its kind.
    pub fn change_inventory(
        &mut self,
        id: InventoryId,
        today: Date,
        change: impl FnOnce(&mut Inventory),
    ) -> Outcome {
        let Some(old) = self.project.get(id) else { return Ok(()) };
        let mut new = old.clone();
        change(&mut new);
        new.name = self.checked_name(id, &new.name, |_| true)?;
        let is_new = |member: &&Member| new.kind != old.kind || !old.members.contains(member);
        if let Some(misfit) =
            new.members.iter().filter(is_new).find(|member| !new.kind.admits(&self.project, **member))
        {
            return refuse(format!(
                "An inventory of {} cannot hold {}.",
                new.kind.label().to_lowercase(),
                self.project.name_of(*misfit)
            ));
        }
        if new != *old || old.updated_on.is_none() {
            self.put(Inventory { updated_on: Some(today), ..new });
        }
        Ok(())
    }

    pub fn add_criterion(&mut self, name: &str) -> Outcome<CriterionId> {
        let id = self.new_id();
        self.save_criterion(Criterion::new(id, name.to_owned())).map(|()| id)
    }

    pub fn save_criterion(&mut self, criterion: Criterion) -> Outcome {
        let name = self.checked_name(criterion.id, &criterion.name, |_| true)?;
        if criterion.lowest.zip(criterion.highest).is_some_and(|(lowest, highest)| lowest >= highest) {
            return refuse("A scale must end above where it starts.");
        }
        self.put(Criterion { name, ..criterion });
        Ok(())
    }

    /// A second value for one subject, criterion and day takes the place of the first.
    pub fn assess(
        &mut self,
        subject: Assessed,
        criterion: CriterionId,
        date: Date,
        value: f64,
    ) -> Outcome<AssessmentId> {
        self.project.get(criterion).map_or(Ok(()), |criterion| criterion.admit(value)).map_err(Refusal)?;
        let old = self
            .project
            .assessments
            .iter()
            .find(|it| (it.subject, it.criterion, it.date) == (subject, criterion, date))
            .cloned();
        let old = old.unwrap_or_else(|| Assessment::new(self.new_id(), subject, criterion, date, value));
        let id = old.id;
        self.put(Assessment { value, ..old });
        Ok(id)
    }
}
