//! What an asset consists of, where that is, and what it is still worth.

use std::collections::BTreeSet;

use jiff::ToSpan;
use jiff::civil::Date;

use crate::model::{Asset, AssetId, Currency, Element, ElementId, ItemStatus, Member, Money, Order, Project};
use crate::projection::{Groups, Moment, Projection, State};
use crate::text::{listed, natural_key};

/// Returns the number of whole months from `from` to `to`, or 0 if `to` is earlier. A month is whole on the same day of
/// the next month, or on that month's last day if it has no such day.
pub fn whole_months(from: Date, to: Date) -> i32 {
    let months = (i32::from(to.year()) - i32::from(from.year())) * 12 + i32::from(to.month() - from.month());
    (months - i32::from(from.checked_add(months.months()).is_ok_and(|day| day > to))).max(0)
}

/// Returns the asset's depreciated value on `day`. Returns `None` unless it has a value, a date of incorporation, and
/// either a life or a discount rate.
fn depreciated(asset: &Asset, currency: &Currency, day: Date) -> Option<Money> {
    let months = f64::from(whole_months(asset.incorporated?, day));
    if let Some(percent) = asset.discount_percent {
        let factor = (1.0 + percent.max(0.0) / 100.0).powf(-months / 12.0);
        return Some(currency.product(asset.current_value.or(asset.original_value)?, factor));
    }
    let life_months = (asset.life_years? * 12.0).round().max(1.0);
    Some(currency.share(
        asset.original_value.or(asset.current_value)?,
        (life_months - months).max(0.0),
        life_months,
    ))
}

/// An index of the assets by their parents and by their items.
pub struct AssetTree<'a> {
    pub project: &'a Project,
    parts: Groups<AssetId, &'a Asset>,
    of_item: Groups<ElementId, &'a Asset>,
}

impl<'a> AssetTree<'a> {
    /// Returns the day on which an order's work was done or is meant to be, and where that work is on that day.
    pub fn site_of(&self, projection: &Projection, order: &Order, today: Date) -> Option<(Date, String)> {
        let day = order.done_on().or(order.work()?.start).unwrap_or(today);
        Some((day, self.location_on(&projection.approved(), order.upkeep()?.target()?, day)))
    }

    pub fn of(project: &'a Project) -> Self {
        let mut tree = Self { project, parts: Groups::default(), of_item: Groups::default() };
        for asset in project.assets.iter() {
            if let Some(parent) = asset.parent {
                tree.parts.add(parent, asset);
            }
            for item in &asset.items {
                tree.of_item.add(*item, asset);
            }
        }
        tree
    }

    pub fn parts(&self, asset: AssetId) -> &[&'a Asset] {
        self.parts.of(asset)
    }

    /// Returns the assets that hold `item` directly.
    pub fn assets_of(&self, item: ElementId) -> &[&'a Asset] {
        self.of_item.of(item)
    }

    /// Returns `whole` and its sub-assets, descending only into those for which `is_opened` is true. A circle of
    /// parents ends where it began.
    fn walk(&self, whole: AssetId, is_opened: impl Fn(&Asset) -> bool) -> Vec<&'a Asset> {
        let mut all: Vec<_> = self.project.get(whole).into_iter().collect();
        let mut next = 0;
        while let Some(asset) = all.get(next).copied() {
            all.extend(self.parts(asset.id).iter().filter(|part| part.id != whole && is_opened(asset)));
            next += 1;
        }
        all
    }

    pub fn with_parts(&self, whole: AssetId) -> Vec<&'a Asset> {
        self.walk(whole, |_| true)
    }

    /// Returns the items of `asset` and of its sub-assets.
    pub fn items(&self, asset: AssetId) -> impl Iterator<Item = &'a Element> + use<'a> {
        let project = self.project;
        self.with_parts(asset)
            .into_iter()
            .flat_map(|part| &part.items)
            .filter_map(move |item| project.get(*item))
    }

    pub fn is_disposed_of(&self, asset: AssetId) -> bool {
        let mut items = self.items(asset).peekable();
        items.peek().is_some() && items.all(|item| item.status == ItemStatus::Disposed)
    }

    /// Returns an asset's value. A stated value covers the sub-assets too, and an asset that states none is the sum of
    /// theirs.
    pub fn value(&self, whole: AssetId, stated: impl Fn(&Asset) -> Option<Money>) -> Option<Money> {
        self.walk(whole, |asset| stated(asset).is_none())
            .into_iter()
            .filter_map(&stated)
            .reduce(|sum, value| sum + value)
    }

    pub fn depreciated_value(&self, whole: AssetId, day: Date) -> Option<Money> {
        self.value(whole, |asset| depreciated(asset, &self.project.settings.currency, day))
    }

    pub fn elements_of(&self, member: Member) -> Vec<&'a Element> {
        match member {
            Member::Asset(asset) => self.items(asset).collect(),
            Member::Item(item) => self.project.get(item).into_iter().collect(),
            Member::Space(_) => Vec::new(),
        }
    }

    /// Returns where `member` is, such as "Level 2 · 2.02 and Level 3 · 3.01". The text is empty if it is nowhere.
    pub fn location(&self, state: State<'_>, member: Member) -> String {
        self.describe(state, member, |item| place_of(state, item))
    }

    /// Returns where `member` is at the end of `day`: from the history for a past day, and from the moves of
    /// `projection` for one to come.
    pub fn location_on(&self, projection: &Projection, member: Member, day: Date) -> String {
        let state = projection.at(Moment::On(day));
        self.describe(state, member, |item| {
            let later = self
                .project
                .history
                .iter()
                .filter(|record| record.date > day && record.subject() == item.into());
            match later.min_by_key(|record| record.order) {
                Some(record) => Some(record.from.label.clone()).filter(|label| !label.is_empty()),
                None => place_of(state, item),
            }
        })
    }

    fn describe(
        &self,
        state: State<'_>,
        member: Member,
        place: impl Fn(ElementId) -> Option<String>,
    ) -> String {
        if let Member::Space(space) = member {
            return state.place_label(space);
        }
        let places = self.elements_of(member).into_iter().filter_map(|item| place(item.id));
        let sorted: BTreeSet<_> = places.map(|place| (natural_key(&place), place)).collect();
        listed(sorted.into_iter().map(|(_, place)| place))
    }
}

fn place_of(state: State<'_>, item: ElementId) -> Option<String> {
    match state.space_of(item) {
        Some(space) => Some(state.place_label(space)),
        None => state.storey_of(item.into()).map(|storey| state.storey_label(storey)),
    }
}
