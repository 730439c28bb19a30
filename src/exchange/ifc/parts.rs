//! Tells the spaces that are rooms from those that are parts of one, or only measure an area.

use rustc_hash::{FxHashMap, FxHashSet};

use super::products::Products;
use super::step::{Entity, StepFile, StepId};
use crate::edit::{BuildingModel, workstation_at};
use crate::model::{Element, Kind, Space, SpaceId, SpaceKind, Vocabulary};
use crate::recognition::has_word;
use crate::text::{alnum_key, is_among};

fn has_choice(space: &Entity, word: &str) -> bool {
    space.choices().any(|choice| choice == word)
}

/// Returns the spaces that are no rooms: those that measure a gross area, and those that only group rooms.
pub fn measures(file: &StepFile<'_>, products: &Products) -> FxHashSet<StepId> {
    let spaces = file.ids("IFCSPACE");
    let wholes: FxHashSet<StepId> =
        spaces.iter().filter_map(|space| products.ancestors(*space).next()).collect();
    let is_measure = |id: &&StepId| {
        let Some(space) = file.get(**id).filter(|_| !products.own.contains(id)) else { return false };
        // IFC2X3 has no choice for a gross area, so its name must tell.
        let names = "gfa bgf grossfloorarea grossarea grossbuildingarea bruttogrundflache bruttoarea brutovloeroppervlakte";
        let is_named =
            [4, 7].into_iter().any(|attribute| is_among(names, &alnum_key(&space.text(attribute))));
        let is_typed = products.type_of(file, **id).is_some_and(|kind| has_choice(&kind, "GFA"));
        has_choice(&space, "GFA")
            || is_named
            || is_typed
            || (has_choice(&space, "COMPLEX") && wholes.contains(id))
    };
    spaces.iter().filter(is_measure).copied().collect()
}

/// Makes each space that the file puts in another, or calls partial, a part of that. One that is named as a workstation
/// is one, and any other only groups what is in it.
pub fn nest(file: &StepFile<'_>, products: &Products, steps: &[StepId], spaces: &mut [&mut Space]) {
    let index: FxHashMap<StepId, usize> = steps.iter().enumerate().map(|(at, step)| (*step, at)).collect();
    let entities: Vec<Option<Entity>> = steps.iter().map(|step| file.get(*step)).collect();
    let is_partial = |at: usize| entities[at].as_ref().is_some_and(|space| has_choice(space, "PARTIAL"));
    for (at, step) in steps.iter().enumerate() {
        let declared = products.ancestors(*step).find_map(|whole| index.get(&whole).copied());
        let around = || {
            let point = spaces[at].outline.inner_point().filter(|_| is_partial(at))?;
            (0..spaces.len()).find(|room| {
                spaces[*room].storey == spaces[at].storey
                    && !is_partial(*room)
                    && spaces[*room].outline.contains(point)
            })
        };
        // A damaged file may put spaces in each other.
        let is_in_a_circle = products.ancestors(*step).count() > 30;
        let Some(whole) = declared.or_else(around).filter(|_| !is_in_a_circle) else { continue };
        let names = entities[at]
            .as_ref()
            .map(|space| [4, 7, 2].map(|attribute| space.text(attribute)))
            .unwrap_or_default();
        let words = "workstation* workplace desk cubicle cube seat arbeitsplatz poste puesto werkplek";
        let is_seat =
            names[0] != SpaceKind::WorkstationGroup.label() && names.iter().any(|name| has_word(words, name));
        let (parent, storey) = (Some(spaces[whole].id), spaces[whole].storey);
        let kind = if is_seat { SpaceKind::Workstation } else { SpaceKind::WorkstationGroup };
        (spaces[at].parent, spaces[at].storey, spaces[at].kind, spaces[at].used_as) =
            (parent, storey, kind, Default::default());
    }
}

/// Gives each workstation the desk that stands in it, and makes one of any other part that has a single desk and no parts.
pub fn find_desks(model: &mut BuildingModel) {
    let wholes: FxHashSet<SpaceId> = model.spaces.iter().filter_map(|space| space.parent).collect();
    let mut desks: FxHashMap<SpaceId, Vec<usize>> = FxHashMap::default();
    for (index, item) in model
        .elements
        .iter()
        .enumerate()
        .filter(|(_, item)| matches!(item.kind, Kind::Desk | Kind::Worksurface | Kind::Table))
    {
        item.space.into_iter().for_each(|space| desks.entry(space).or_default().push(index));
    }
    let mut taken = FxHashSet::default();
    for part in &mut model.spaces {
        let Some(parent) = part.parent.filter(|_| !wholes.contains(&part.id)) else {
            part.kind = if part.parent.is_some() { SpaceKind::WorkstationGroup } else { part.kind };
            continue;
        };
        let is_here = |desk: &Element| {
            let is_inside = desk.space == Some(part.id)
                || desk.pose.is_some_and(|pose| part.outline.contains(pose.position()));
            is_inside && (part.is_workstation() || desk.kind != Kind::Table)
        };
        let near = [part.id, parent].into_iter().filter_map(|space| desks.get(&space)).flatten().copied();
        let here: Vec<usize> =
            near.filter(|index| !taken.contains(index) && is_here(&model.elements[*index])).collect();
        // Of the surfaces of a cubicle, the largest is its desk.
        let largest = here
            .iter()
            .rev()
            .max_by_key(|index| (model.elements[**index].size_m().element_product() * 1e4) as i64);
        if let Some(index) = largest.filter(|_| part.is_workstation() || here.len() == 1) {
            taken.insert(*index);
            let desk = &model.elements[*index];
            let Space { kind, desk, seat, .. } = workstation_at(part.id, String::new(), part, desk);
            (part.kind, part.desk, part.seat) = (kind, desk, seat);
        }
    }
}
