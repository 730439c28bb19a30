//! The Moveday property set: those fields of a record for which IFC has no exact place, named as in the project file.

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Map, Value};

use super::step::{Entity, StepFile, StepId};
use crate::edit::BuildingModel;
use crate::model::{GlobalId, Project, Record, RegisterVisitor, Space, Storey};

pub const NAME: &str = "Moveday";
/// The property that names the record's register.
pub const REGISTER: &str = "Register";
/// The register name that the set of the project itself has.
pub const PROJECT: &str = "project";
/// The description of a property whose text is a list or a structure.
pub const JSON: &str = "JSON";

/// Where the standard part of the file holds the value of a field.
#[derive(Clone, Copy)]
pub enum Source {
    /// The text attribute at this position.
    Text(usize),
    /// What `records` reads from the standard entities.
    Standard,
}

/// Returns the fields of a register that standard attributes carry, so that another program's changes to them count.
pub fn carried(register: &str) -> &'static [(&'static str, Source)] {
    use Source::{Standard, Text};
    match register {
        "buildings" | "departments" | "models" | "schedules" | "tasks" | "maintenance_plans"
        | "resources" | "visits" | "budgets" => &[("name", Text(2))],
        "storeys" => &[("name", Text(2)), ("elevation_m", Standard)],
        "spaces" => &[("number", Text(2)), ("name", Text(7))],
        "elements" => &[("name", Text(2)), ("tag", Text(7)), ("pose", Standard), ("space", Standard)],
        "people" => &[
            ("name", Text(2)),
            ("staff_id", Standard),
            ("email", Standard),
            ("phone", Standard),
            ("space", Standard),
        ],
        "zones" => &[("name", Text(2)), ("spaces", Standard)],
        "lines" => &[("task", Standard), ("from", Standard), ("to", Standard)],
        "assets" => &[
            ("name", Text(2)),
            ("description", Text(3)),
            ("number", Text(5)),
            ("items", Standard),
            ("incorporated", Standard),
            ("original_value", Standard),
            ("current_value", Standard),
            ("replacement_cost", Standard),
        ],
        "inventories" => &[("name", Text(2)), ("members", Standard)],
        "routines" => &[("name", Text(2)), ("number", Text(5)), ("description", Text(6))],
        "cost_schedules" => &[("title", Text(2))],
        "cost_elements" => &[("description", Text(2))],
        "orders" => &[("description", Text(2)), ("number", Text(5))],
        _ => &[],
    }
}

struct OwnSet {
    step: StepId,
    id: GlobalId,
    /// The entity that the set describes. It is `None` for a record that has no entity and is all in the set.
    owner: Option<(StepId, Entity)>,
    fields: Map<String, Value>,
}

/// A file's Moveday property sets, by register.
pub struct OwnSets {
    registers: FxHashMap<String, Vec<OwnSet>>,
    /// Whether lists and structures had to be told from text by their brackets.
    has_lost_marks: bool,
}

impl OwnSets {
    pub fn of(file: &StepFile<'_>) -> Result<Self, String> {
        let mut sets: FxHashMap<String, Vec<OwnSet>> = FxHashMap::default();
        let all = Vec::from_iter(file.property_sets(NAME));
        // Some programs drop the descriptions of properties. A structure is then known by its bracket.
        let is_marked = all
            .iter()
            .flat_map(|(_, set, _)| set.links(4))
            .filter_map(|id| file.get(id))
            .any(|it| it.text(1) == JSON);
        let mut has_lost_marks = false;
        for (step, set, owners) in all {
            let mut fields = Map::new();
            for id in set.links(4) {
                let property = file.require(id)?;
                let value = match property.value(2) {
                    Some(Value::String(text))
                        if property.text(1) == JSON || !is_marked && text.starts_with(['{', '[']) =>
                    {
                        has_lost_marks |= !is_marked;
                        serde_json::from_str(&text).unwrap_or(text.into())
                    }
                    value => value.unwrap_or_default(),
                };
                fields.insert(property.text(0), value);
            }
            let Some(Value::String(register)) = fields.remove(REGISTER) else { continue };
            let owners =
                if set.text(2) == NAME { owners.into_iter().map(Some).collect() } else { vec![None] };
            for owner in owners {
                let owner = owner.map(|id| file.require(id).map(|entity| (id, entity))).transpose()?;
                let id = GlobalId::parse(&owner.as_ref().map_or(&set, |(_, entity)| entity).text(0));
                // What has lost its id is read like the record of any other program.
                let Some(id) = id else { continue };
                sets.entry(register.clone()).or_default().push(OwnSet {
                    step,
                    id,
                    owner,
                    fields: fields.clone(),
                });
            }
        }
        Ok(Self { registers: sets, has_lost_marks })
    }

    pub fn has_project(&self) -> bool {
        self.registers.contains_key(PROJECT)
    }

    /// Returns the entities that have a set.
    pub fn owners(&self) -> FxHashSet<StepId> {
        self.registers.values().flatten().filter_map(|set| Some(set.owner.as_ref()?.0)).collect()
    }

    /// Gives `model` the records of `standard`, completed from their sets where they have one. Returns a sentence for
    /// each kind of thing in the sets that could not be read.
    pub fn restore(
        mut self,
        file: &StepFile<'_>,
        mut standard: Project,
        model: &mut BuildingModel,
    ) -> Vec<String> {
        let (mut whole, mut unread) = (Project::default(), Unread::new());
        if let Some(set) = self.registers.remove(PROJECT).and_then(|mut sets| sets.pop()) {
            whole = decoded(set.step, set.fields, &mut unread).unwrap_or_default();
        }
        for storey in &model.storeys {
            standard.storeys.put(storey.clone());
        }
        let own = self.registers.values().flatten().map(|set| set.id).collect();
        let mut restorer = Restorer { sets: self, own, standard, whole, unread };
        Project::each_register(&mut restorer);
        for (register, sets) in restorer.sets.registers {
            let what = format!("Sets of “{register}”, which only a newer Moveday knows");
            restorer.unread.entry(what).or_default().extend(sets.iter().map(|set| set.step));
        }
        merge(model, restorer.whole, file.ids("IFCBUILDINGSTOREY").is_empty());
        let sentence = |(what, steps): (String, Vec<StepId>)| {
            format!(
                "{what}: {} left out, first at {}",
                steps.len(),
                steps.iter().min().map(|step| file.place_of(*step)).unwrap_or_default()
            )
        };
        let lost_marks = restorer.sets.has_lost_marks.then(|| {
 "Another program has removed the descriptions in Moveday's own property sets, which were read without them".to_owned()
});
        restorer.unread.into_iter().map(sentence).chain(lost_marks).collect()
    }
}

/// For each kind of thing that could not be read, the sets that had it.
type Unread = std::collections::BTreeMap<String, Vec<StepId>>;

/// Returns what another program may have written in place of a value: a structure or a number as text, or the reverse.
fn other_reading(value: &Value) -> Option<Value> {
    match value {
        Value::String(text) => serde_json::from_str(text).ok(),
        Value::Number(number) if number.is_f64() => {
            number.as_f64().filter(|it| it.fract() == 0.0).map(|it| (it as i64).into())
        }
        _ => None,
    }
}

/// Reads a record from as many of its fields as can be read. Returns `None` if one that it needs is not among them.
fn decoded<T: serde::de::DeserializeOwned>(
    step: StepId,
    fields: Map<String, Value>,
    unread: &mut Unread,
) -> Option<T> {
    let read = |fields: &Map<String, Value>| T::deserialize(fields);
    if let Ok(record) = read(&fields) {
        return Some(record);
    }
    // A field is sound if all that is wrong with it alone is that others are missing.
    let is_sound = |name: &String, value: &Value| {
        let alone = read(&Map::from_iter([(name.clone(), value.clone())]));
        alone.err().is_none_or(|error| error.to_string().starts_with("missing field"))
    };
    let mut sound = Map::new();
    for (name, value) in fields {
        match [Some(value.clone()), other_reading(&value)]
            .into_iter()
            .flatten()
            .find(|value| is_sound(&name, value))
        {
            Some(value) => _ = sound.insert(name, value),
            None => unread
                .entry(format!("The property “{name}” of a Moveday set is unknown or unreadable"))
                .or_default()
                .push(step),
        }
    }
    read(&sound)
        .inspect_err(|error| {
            unread.entry(format!("Moveday sets that cannot be read ({error})")).or_default().push(step)
        })
        .ok()
}

/// Builds each register of `whole` from the sets and from the `standard` records.
struct Restorer {
    sets: OwnSets,
    own: FxHashSet<GlobalId>,
    standard: Project,
    whole: Project,
    unread: Unread,
}

impl RegisterVisitor for Restorer {
    fn visit<T: Record>(&mut self) {
        let foreign = T::register(&self.standard)
            .iter()
            .filter(|record| !self.own.contains(&record.id().global()) && T::REGISTER != Storey::REGISTER);
        for record in foreign {
            T::register_mut(&mut self.whole).put(record.clone());
        }
        for OwnSet { step, id, owner, mut fields } in
            self.sets.registers.remove(T::REGISTER).unwrap_or_default()
        {
            let mut standard = self
                .standard
                .get::<T>(id.typed())
                .and_then(|record| serde_json::to_value(record).ok())
                .unwrap_or_default();
            for (field, source) in carried(T::REGISTER) {
                let value = match source {
                    Source::Text(attribute) => {
                        owner.as_ref().map(|(_, entity)| entity.text(*attribute).into())
                    }
                    Source::Standard => standard.get_mut(field).map(Value::take),
                };
                if let Some(value) = value {
                    fields.entry(*field).or_insert(value);
                }
            }
            fields.insert("id".to_owned(), id.as_str().into());
            // Without its set, a record is what the standard entities say of it.
            let standard =
                || self.standard.get::<T>(id.typed()).filter(|_| T::REGISTER != Storey::REGISTER).cloned();
            if let Some(record) = decoded(step, fields, &mut self.unread).or_else(standard) {
                T::register_mut(&mut self.whole).put(record);
            }
        }
    }
}

/// Replaces the guessed places and elements of `model` with the complete ones of `whole`.
fn merge(model: &mut BuildingModel, mut whole: Project, has_no_storeys: bool) {
    for measured in &model.spaces {
        let differs = |own: &&Space| {
            let apart_m =
                own.outline.centroid().zip(measured.outline.centroid()).map_or(0.0, |(a, b)| a.distance(b));
            let area_m2 = own.outline.area_m2();
            !measured.outline.is_empty()
                && (apart_m > 0.02 || (measured.outline.area_m2() - area_m2).abs() > 0.02 + area_m2 * 0.002)
        };
        // If the measured outline differs, another program has reshaped the space.
        if let Some(own) = whole.get(measured.id).filter(differs).cloned() {
            whole.spaces.put(Space { outline: measured.outline.clone(), ..own });
        }
    }
    if has_no_storeys && model.spaces.is_empty() && model.elements.is_empty() {
        model.buildings.clear();
        model.storeys.clear();
    }
    for building in &mut model.buildings {
        if let Some(own) = whole.get(building.id) {
            building.clone_from(own);
        }
    }
    for storey in &mut model.storeys {
        if let Some(own) = whole.get(storey.id) {
            storey.clone_from(own);
        }
    }
    model.spaces.retain(|space| whole.get(space.id).is_none());
    model
        .spaces
        .extend(whole.spaces.iter().filter(|space| space.parent.is_none() && !space.is_retired).cloned());
    model.elements.extend(whole.elements.iter().cloned());
    model.records = whole;
}
