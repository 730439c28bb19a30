//! Adding a building that was read from a file, or bringing it up to date from a revised one.

mod deletions;
mod elements;
mod matching;
mod records;

use rustc_hash::FxHashSet;

use super::{Edit, Outcome};
use crate::model::{
    Building, Currency, Element, FieldKind, FieldOwner, Model, ModelId, Object, Origin, OwnField, OwnValue,
    Project, Site, Space, SpaceId, Storey, StoreyId, Subject, Underlay,
};
use crate::projection::State;
use crate::text::identity_key;

/// What a file holds, with its own ids. Codes, missing numbers and missing tags are settled as it is added.
#[derive(Clone, Debug, Default)]
pub struct BuildingModel {
    pub name: String,
    pub buildings: Vec<Building>,
    pub storeys: Vec<Storey>,
    pub spaces: Vec<Space>,
    pub models: Vec<Model>,
    pub elements: Vec<Element>,
    pub underlays: Vec<Underlay>,
    /// People, schedules, assets and orders. A place or an element that is here too is whole, and is added as it is.
    pub records: Project,
    /// The currency of its amounts, if it states one.
    pub currency: Option<Currency>,
    pub site: Option<Site>,
    /// The properties for which Moveday has no field. They are stored only if they are chosen.
    pub properties: Vec<LooseProperty>,
}

impl BuildingModel {
    /// Returns the spaces that are no part of another.
    pub fn rooms(&self) -> impl Iterator<Item = &Space> {
        self.spaces.iter().filter(|space| space.parent.is_none())
    }
}

/// A property of some spaces or items, which can become an own field.
#[derive(Clone, Debug)]
pub struct LooseProperty {
    pub owner: FieldOwner,
    pub name: String,
    pub values: Vec<(Object, OwnValue)>,
}

/// What adding a model did to what the project already had.
#[derive(Debug, Default)]
pub struct ModelUpdate {
    /// The storey with the most rooms.
    pub storey: Option<StoreyId>,
    /// The storeys that have their first rooms now, and no furniture.
    pub unfurnished_storeys: Vec<StoreyId>,
    pub known_rooms: usize,
    /// The new rooms that had no number, and were given one.
    pub numbered_rooms: usize,
    new_rooms: usize,
    new_outlines: usize,
    own_outlines: usize,
    removed_rooms: usize,
    moved_items: usize,
    removed_items: usize,
    rehomed_seats: usize,
    removed_seats: usize,
    left_deleted: usize,
    renamed: Vec<String>,
    /// The rooms that the model calls otherwise than the project, each with the model's name.
    called_otherwise: Vec<String>,
    /// The rooms and workstations that are gone from the model, but kept because they are in use.
    pub vanished: Vec<SpaceId>,
    pub warnings: Vec<String>,
    /// The model's loose properties, with the ids that its records have in the project.
    pub properties: Vec<LooseProperty>,
}

impl ModelUpdate {
    /// Returns the lines of a report. The counts are left out if the project had none of the rooms.
    pub fn report_lines(&self) -> Vec<String> {
        let counts = [
            (self.known_rooms, "Rooms that the project had already"),
            (self.new_outlines, "Rooms with a new outline"),
            (self.own_outlines, "Rooms that keep the outline you gave them"),
            (self.new_rooms, "New rooms"),
            (self.removed_rooms, "Empty rooms that are gone, and were removed"),
            (self.moved_items, "Items that stand elsewhere now"),
            (self.rehomed_seats, "Workstations that are in another room now, under their old number"),
            (self.removed_seats, "Free workstations whose desks are gone, and were removed"),
            (self.removed_items, "Unused items that are gone, and were removed"),
            (self.left_deleted, "Rooms and things that you deleted, and that stay deleted"),
        ];
        let reported = counts.into_iter().filter(|(count, _)| *count > 0 && self.known_rooms > 0);
        let renamed = (!self.renamed.is_empty())
            .then(|| format!("Names that the project had already: {}", crate::text::listed(&self.renamed)));
        let called_otherwise = (!self.called_otherwise.is_empty()).then(|| {
            format!(
                "Rooms that keep their names, though the file has others: {}",
                crate::text::listed(&self.called_otherwise)
            )
        });
        reported
            .map(|(count, what)| format!("{what}: {count}"))
            .chain(renamed)
            .chain(called_otherwise)
            .collect()
    }
}

fn fill(text: &mut String, with: &String) {
    if text.is_empty() {
        text.clone_from(with);
    }
}

/// Returns whether a file has enough of what came in before to be a revision of it, and not another trade's model.
fn is_revision(known: usize, of: usize) -> bool {
    known > 0 && known * 2 >= of
}

/// Returns the spaces, subjects and tasks that some move refers to.
fn named_in_moves(project: &Project) -> FxHashSet<Object> {
    project.moves.iter().flat_map(crate::model::Links::links).collect()
}

impl Edit {
    /// Adds a model. What the project already has gets the model's geometry, unless the planner has changed that, and
    /// keeps the rest.
    pub fn add_building_model(&mut self, model: &BuildingModel) -> ModelUpdate {
        let projection = self.projection(None);
        let before = &projection.project;
        let present = projection.present();
        let mut model = matching::with_known_ids(before, model);
        let left_deleted = deletions::leave_out_deleted(before, &mut model);
        if before.settings.name.is_empty() && before.buildings.is_empty() {
            self.project.settings.name.clone_from(&model.name);
        }
        let renamed = self.take_records(&model.records);
        self.link_parties();
        let has_amounts = !model.records.assets.is_empty()
            || !model.records.cost_elements.is_empty()
            || !model.records.rates.is_empty();
        let warnings = Vec::from_iter(
            model
                .currency
                .clone()
                .and_then(|currency| self.take_currency(before, currency))
                .filter(|_| has_amounts),
        );
        if before.buildings.is_empty() && self.project.settings.site.is_none() {
            self.project.settings.site = model.site.clone().map(Box::new);
        }
        let is_whole = |object| model.records.has(object);
        for building in model
            .buildings
            .iter()
            .filter(|building| before.get(building.id).is_none() && !is_whole(building.id.into()))
        {
            self.add_building(building.id, &building.name);
        }
        for storey in model
            .storeys
            .iter()
            .filter(|storey| before.get(storey.id).is_none() && !is_whole(storey.id.into()))
        {
            self.add_storey(storey.id, storey.building, &storey.name, storey.elevation_m);
        }
        for entry in &model.models {
            let rivals = before
                .models
                .iter()
                .filter(|other| other.id != entry.id && !other.blocks.is_disjoint(&entry.blocks));
            self.change(rivals.map(|other| other.id), |other| {
                other.blocks.retain(|block| !entry.blocks.contains(block))
            });
            let mut kept = self.project.get(entry.id).unwrap_or(entry).clone();
            kept.blocks.extend(entry.blocks.iter().cloned());
            if kept.manufacturer.is_nobody() {
                kept.manufacturer.clone_from(&entry.manufacturer);
            }
            fill(&mut kept.model_id, &entry.model_id);
            self.put(kept);
        }
        for underlay in &model.underlays {
            self.take_underlay(underlay.clone());
        }
        let rooms_on = |storey: &&Storey| model.spaces.iter().filter(|room| room.storey == storey.id).count();
        let has_items = model.elements.iter().any(Element::is_item);
        let is_bare =
            |storey: &StoreyId| !has_items && present.rooms(*storey).all(|room| room.outline.is_empty());
        let mut update = ModelUpdate {
            storey: model.storeys.iter().rev().max_by_key(rooms_on).map(|storey| storey.id),
            unfurnished_storeys: model.storeys.iter().map(|storey| storey.id).filter(is_bare).collect(),
            left_deleted,
            renamed,
            warnings,
            properties: model.properties.clone(),
            ..ModelUpdate::default()
        };
        let changed = self.take_rooms(present, &model, &mut update);
        self.take_elements(present, &model, &mut update);
        for storey in
            model.storeys.iter().filter(|storey| before.get(storey.id).is_some() && !changed.is_empty())
        {
            self.rehome(storey.id, &changed);
        }
        self.drop_unused_models(
            model
                .models
                .iter()
                .filter(|entry| before.get(entry.id).is_none() && entry.blocks.is_empty())
                .map(|entry| entry.id),
        );
        self.retire_rooms(&model, &mut update);
        update.rehomed_seats = before
            .spaces
            .iter()
            .filter(|old| self.project.get(old.id).is_some_and(|new| new.parent != old.parent))
            .count();
        update
    }

    /// Gives a project that was empty `before` the currency of a file. Returns a warning if it has another.
    pub fn take_currency(&mut self, before: &Project, currency: Currency) -> Option<String> {
        if before.buildings.is_empty()
            && before.rates.is_empty()
            && before.cost_elements.is_empty()
            && before.assets.is_empty()
        {
            self.project.settings.currency = currency;
            return None;
        }
        let (theirs, ours) = (currency.code(), before.settings.currency.code());
        (theirs != ours).then(|| {
            format!(
                "The file's amounts are in {theirs}, and the project's in {ours}. They were not converted."
            )
        })
    }

    /// Stores a model's property in the own field of its name, which is added if need be.
    pub fn keep_property(&mut self, property: &LooseProperty) -> Outcome {
        let kind_of = |(_, value): &(Object, OwnValue)| match value {
            OwnValue::Text(_) => FieldKind::Text,
            OwnValue::Number(_) => FieldKind::Number,
            OwnValue::Date(_) => FieldKind::Date,
            OwnValue::YesNo(_) => FieldKind::YesNo,
        };
        let kind = property
            .values
            .iter()
            .map(kind_of)
            .reduce(|a, b| if a == b { a } else { FieldKind::Text })
            .unwrap_or(FieldKind::Text);
        if self.project.own_field(property.owner, &property.name).is_none() {
            self.add_own_field(OwnField::new(property.owner, &property.name, kind))?;
        }
        let Some(field) = self.project.own_field(property.owner, &property.name).cloned() else {
            return Ok(());
        };
        let is_text = matches!(field.kind, FieldKind::Text | FieldKind::Choice);
        if field.kind != kind && !is_text {
            return super::refuse(format!("The field “{}” holds another kind of value.", field.name));
        }
        for (object, value) in &property.values {
            self.set_own_value(
                *object,
                &field.name,
                Some(if is_text { OwnValue::Text(value.to_string()) } else { value.clone() }),
            );
        }
        Ok(())
    }

    /// Removes those of `models` that no item or cost line refers to.
    pub fn drop_unused_models(&mut self, models: impl IntoIterator<Item = ModelId>) {
        let items = self.project.elements.iter().filter_map(|item| item.model);
        let costs = self.project.cost_elements.iter().flat_map(|line| &line.objects);
        let used: FxHashSet<_> = items.chain(costs.filter_map(|object| object.id())).collect();
        for model in models.into_iter().filter(|model| !used.contains(model)) {
            self.project.models.remove(model);
        }
    }

    /// Adds or replaces an underlay, keeping how the planner has set it to be shown.
    fn take_underlay(&mut self, mut underlay: Underlay) {
        if let Some(old) = self.project.get(underlay.id) {
            underlay.opacity_percent = old.opacity_percent;
            for layer in underlay.layers_mut() {
                let same = old.layers().iter().find(|old| old.name == layer.name);
                (layer.is_hidden, layer.is_wall) =
                    same.map_or((layer.is_hidden, layer.is_wall), |old| (old.is_hidden, old.is_wall));
            }
        }
        self.put(underlay);
    }

    /// Adds and updates the rooms, and returns those that are new or have a new outline.
    fn take_rooms(
        &mut self,
        present: State<'_>,
        model: &BuildingModel,
        update: &mut ModelUpdate,
    ) -> Vec<SpaceId> {
        let before = present.project();
        let numbers: FxHashSet<String> =
            before.spaces.iter().chain(&model.spaces).map(|space| identity_key(&space.number)).collect();
        let mut running = (1_u32..)
            .map(|n| format!("{}{n}", Space::RUNNING_NUMBER))
            .filter(|number| !numbers.contains(&identity_key(number)));
        let mut changed = Vec::new();
        for room in &model.spaces {
            let Some(old) = before.get(room.id) else {
                let around = room.outline.inner_point().and_then(|point| present.room_at(room.storey, point));
                // The planner has merged it with a neighbour.
                if !model.records.has(room.id.into())
                    && around.is_none_or(|around| around.origin != Origin::Reshaped)
                {
                    let number = Some(room.number.clone())
                        .filter(|number| !number.is_empty())
                        .or_else(|| running.next());
                    self.put(Space {
                        number: number.unwrap_or_default(),
                        origin: Origin::Imported,
                        ..room.clone()
                    });
                    update.new_rooms += usize::from(room.parent.is_none());
                    update.numbered_rooms += usize::from(room.number.is_empty());
                    changed.extend(room.parent.is_none().then_some(room.id));
                }
                continue;
            };
            // A workstation follows its desk, and that is brought up to date with the items.
            if room.parent.is_some() && old.parent.is_some() {
                continue;
            }
            update.known_rooms += 1;
            if !old.name.is_empty()
                && !room.name.is_empty()
                && identity_key(&old.name) != identity_key(&room.name)
            {
                update.called_otherwise.push(format!("{} (now “{}”)", old.title(), room.name));
            }
            let differs = old.outline != room.outline && !room.outline.is_empty();
            if old.origin == Origin::Reshaped {
                update.own_outlines += usize::from(differs);
                continue;
            }
            update.new_outlines += usize::from(differs);
            if differs {
                changed.push(room.id);
            }
            self.put(Space {
                outline: if differs { &room.outline } else { &old.outline }.clone(),
                name: if old.origin == Origin::Own && old.name.is_empty() { &room.name } else { &old.name }
                    .clone(),
                origin: if model.records.has(room.id.into()) { old.origin } else { Origin::Imported },
                ..old.clone()
            });
        }
        changed
    }

    /// Removes the empty rooms that a revised model no longer has, and marks those that are in use.
    fn retire_rooms(&mut self, model: &BuildingModel, update: &mut ModelUpdate) {
        let projection = self.projection(None);
        let present = projection.present();
        let in_moves = named_in_moves(&projection.project);
        let listed: FxHashSet<_> = model.spaces.iter().map(|room| room.id).collect();
        let rooms = model.storeys.iter().flat_map(|storey| present.rooms(storey.id));
        let mut gone: Vec<_> =
            rooms.filter(|room| room.origin != Origin::Own && !listed.contains(&room.id)).collect();
        if !is_revision(update.known_rooms, model.rooms().count().min(update.known_rooms + gone.len())) {
            return;
        }
        gone.sort_by_cached_key(|room| crate::text::natural_key(&room.number));
        let is_in_use = |room: &&Space| {
            let is_movable = |subject: Subject| {
                subject.item().and_then(|id| present.project().get(id)).is_none_or(Element::is_item)
            };
            let has_plans =
                present.with_parts(room.id).into_iter().any(|space| in_moves.contains(&space.into()));
            has_plans || present.subjects_in(room.id).into_iter().any(is_movable)
        };
        let (used, empty): (Vec<&Space>, Vec<&Space>) = gone.into_iter().partition(is_in_use);
        update.vanished.extend(used.iter().map(|room| room.id));
        update.removed_rooms = empty.len();
        self.change(update.vanished.iter().copied(), |room| room.origin = Origin::Vanished);
        if !empty.is_empty() {
            self.remove_with_links(&empty.iter().map(|room| Object::from(room.id)).collect::<Vec<_>>());
        }
    }
}
