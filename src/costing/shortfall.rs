//! The furniture that a schedule brings in and nobody has yet, set against what stands unused.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::FxHashSet;

use crate::model::{
    CostElement, Element, ElementId, ItemStatus, ModelId, Move, Order, OrderKind, Project, SpaceUse,
};
use crate::projection::Projection;

/// What a schedule needs of one model or, for items that have none, of one name.
#[derive(Default)]
pub struct Shortfall {
    pub name: String,
    pub model: Option<ModelId>,
    /// Planned items, each with an unused one that can take its place.
    pub covered: Vec<(ElementId, ElementId)>,
    /// The planned items that have to be bought.
    pub lacking: Vec<ElementId>,
    /// The day on which the first of `lacking` moves in.
    pub needed_on: Option<Date>,
}

/// Returns the key by which items are grouped: the name and id of the model, or else the item's description.
fn group_key(project: &Project, item: &Element) -> (String, Option<ModelId>) {
    (item.model.map_or_else(|| item.description().to_owned(), |model| project.name_of(model)), item.model)
}

/// Returns the spare items: those that are nobody's, have no move planned, and are stored or in a store room.
fn unused(projection: &Projection) -> Vec<&Element> {
    let project = &projection.project;
    let present = projection.present();
    let moving: FxHashSet<_> =
        project.moves.iter().filter(|move_| move_.is_open()).map(Move::subject).collect();
    let is_in_store = |item: &Element| {
        item.space.and_then(|space| project.get(space)).is_some_and(|room| room.used_as == SpaceUse::Storage)
    };
    let mut items: Vec<_> = project
        .elements
        .iter()
        .filter(|item| {
            (item.status == ItemStatus::Stored || item.status == ItemStatus::InUse && is_in_store(item))
                && item.assigned_to.is_empty()
                && !moving.contains(&item.id.into())
                && present.seat_of_desk(item.id).is_none()
        })
        .collect();
    items.sort_by_key(|item| (item.space.is_some(), &item.tag));
    items
}

/// Returns the items that are on a purchase order which is not cancelled, each with its order.
pub fn on_order(project: &Project) -> impl Iterator<Item = (ElementId, &Order)> {
    let order_of = |line: &CostElement| {
        project
            .get::<Order>(project.get(line.schedule)?.purpose.object()?.id()?)
            .filter(|order| order.kind() == OrderKind::Purchase && !order.is_cancelled())
    };
    let lines = project.cost_elements.iter().filter_map(move |line| Some((line, order_of(line)?)));
    lines.flat_map(|(line, order)| line.objects.iter().filter_map(move |object| Some((object.id()?, order))))
}

/// Returns what the viewed schedule needs of each model. Items that are already on order are left out.
pub fn shortfalls(projection: &Projection) -> Vec<Shortfall> {
    let project = &projection.project;
    let mut spares = unused(projection);
    let mut settled: FxHashSet<_> = on_order(project).map(|(item, _)| item).collect();
    let mut all: BTreeMap<_, Shortfall> = BTreeMap::new();
    for (step, move_) in projection.own_moves() {
        let Some(item) = move_.subject().item().and_then(|item| project.get(item)) else { continue };
        if item.status != ItemStatus::Planned || !settled.insert(item.id) {
            continue;
        }
        let key = group_key(project, item);
        // A workstation that is yet to come needs a desk that stands nowhere.
        let is_desk = projection.present().seat_of_desk(item.id).is_some();
        let spare = spares.iter().position(|spare| {
            !(is_desk && spare.space.is_some())
                && spare.model == item.model
                && group_key(project, spare) == key
        });
        let shortfall = all.entry(key.clone()).or_insert_with(|| Shortfall {
            name: key.0,
            model: key.1,
            ..Shortfall::default()
        });
        match spare {
            Some(spare) => shortfall.covered.push((item.id, spares.remove(spare).id)),
            None => {
                shortfall.lacking.push(item.id);
                shortfall.needed_on = shortfall.needed_on.or(projection.steps[step].date);
            }
        }
    }
    all.into_values().collect()
}
