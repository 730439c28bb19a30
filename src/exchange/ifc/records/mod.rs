//! Reads what a file's standard entities say besides geometry: who is where, what moves, and what is kept up and paid
//! for.

mod actors;
mod costs;
mod moves;
mod upkeep;

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::products::Products;
use super::properties::Properties;
use super::step::{Entity, StepFile, StepId};
use crate::edit::BuildingModel;
use crate::geometry::Pose;
use crate::model::{Actor, Element, ElementId, Id, Kind, Money, Nested, Object, Project, Record};
use crate::projection::Groups;

/// The records that the standard entities gave.
#[derive(Default)]
pub struct Found {
    pub project: Project,
    /// How many entities were skipped, by the reason.
    pub skipped: BTreeMap<&'static str, usize>,
}

/// One kind of relation, looked up from either side.
#[derive(Default)]
struct Relation {
    members: Groups<StepId, StepId>,
    heads: Groups<StepId, StepId>,
}

impl Relation {
    /// Indexes the relations with these keywords, whose two sides are at the attributes `head` and `members`.
    fn of(file: &StepFile<'_>, keywords: &[&str], head: usize, members: usize) -> Self {
        let mut all = Self::default();
        for relation in keywords.iter().flat_map(|keyword| file.all(keyword)) {
            let related = relation.links(members).into_iter().chain(relation.link(members));
            for (head, member) in related.filter_map(|member| Some((relation.link(head)?, member))) {
                all.members.add(head, member);
                all.heads.add(member, head);
            }
        }
        all
    }
}

struct RecordReader<'a> {
    file: &'a StepFile<'a>,
    products: &'a Products,
    /// What each entity has become.
    objects: FxHashMap<StepId, Object>,
    groups: Relation,
    controls: Relation,
    processes: Relation,
    nests: Relation,
    /// Whose each item is.
    belongings: Groups<ElementId, Actor>,
    found: Found,
}

pub fn read<'a>(
    file: &'a StepFile<'a>,
    products: &'a Products,
    properties: &mut Properties,
    model: &mut BuildingModel,
) -> Found {
    let mut reader = RecordReader {
        file,
        products,
        objects: FxHashMap::default(),
        groups: Relation::of(file, &["IFCRELASSIGNSTOGROUP"], 6, 4),
        controls: Relation::of(
            file,
            &[
                "IFCRELASSIGNSTOCONTROL",
                "IFCRELASSIGNSTASKS",
                "IFCRELSCHEDULESCOSTITEMS",
                "IFCRELASSIGNSTOPROJECTORDER",
            ],
            6,
            4,
        ),
        processes: Relation::of(file, &["IFCRELASSIGNSTOPROCESS"], 6, 4),
        nests: Relation::of(file, &["IFCRELNESTS"], 4, 5),
        belongings: Groups::default(),
        found: Found::default(),
    };
    reader.note_products(model);
    reader.zones(properties);
    reader.requirements(model);
    reader.actors();
    for item in &mut model.elements {
        item.assigned_to = reader.belongings.of(item.id).to_vec();
        let is_personal = matches!(item.kind, Kind::Monitor | Kind::Computer | Kind::Phone | Kind::Pedestal);
        item.travels = is_personal && matches!(item.assigned_to[..], [Actor::Person(_)]);
    }
    reader.moves();
    reader.assets();
    reader.maintenance();
    reader.costs();
    reader.roles();
    reader.found
}

impl<'a> RecordReader<'a> {
    /// Notes the object that each place and element has become, and adds the elements that have a Moveday set.
    fn note_products(&mut self, model: &BuildingModel) {
        let known: FxHashSet<_> = model
            .elements
            .iter()
            .map(|element| element.id.global())
            .chain(model.buildings.iter().map(|building| building.id.global()))
            .collect();
        let places =
            |keyword: &str| self.file.ids(keyword).iter().map(|step| (*step, self.products.global_id(*step)));
        let buildings =
            places("IFCBUILDING").filter(|(step, id)| known.contains(id) || self.products.own.contains(step));
        self.objects.extend(buildings.map(|(step, id)| (step, Object::Building(id.typed()))));
        self.objects.extend(places("IFCBUILDINGSTOREY").map(|(step, id)| (step, Object::Storey(id.typed()))));
        let spaces: FxHashSet<_> = model.spaces.iter().map(|space| space.id.global()).collect();
        self.objects.extend(
            places("IFCSPACE")
                .filter(|(_, id)| spaces.contains(id))
                .map(|(step, id)| (step, Object::Space(id.typed()))),
        );
        let ids = self.products.roles.keys().map(|step| (*step, self.products.global_id(*step)));
        self.objects.extend(
            ids.filter(|(_, id)| known.contains(id)).map(|(step, id)| (step, Object::Element(id.typed()))),
        );
        let file = self.file;
        let products = self.products;
        for step in
            file.element_keywords().flat_map(|(_, ids)| ids).filter(|step| products.own.contains(step))
        {
            let Some(entity) = file.get(*step) else { continue };
            let placement = entity.link(5).map(|_| file.placement(&entity));
            let pose = placement.map(|at| {
                Pose::new(
                    at.w_axis.truncate().truncate(),
                    at.x_axis.truncate().truncate().to_angle().to_degrees(),
                )
            });
            let space = self.first(&products.ancestors(*step).take(1).collect::<Vec<_>>());
            self.add(
                *step,
                Element { pose, space, ..Element::new(products.id_of(*step, &entity), Kind::NotSet) },
            );
        }
    }

    /// Returns the entities with this keyword, each with the id that its record has.
    fn all<T>(&self, keyword: &str) -> Vec<(StepId, Id<T>, Entity)> {
        let entities = self.file.ids(keyword).iter().filter_map(|step| Some((*step, self.file.get(*step)?)));
        entities.map(|(step, entity)| (step, self.products.id_of(step, &entity), entity)).collect()
    }

    /// Stores a record, and notes that it is what the entity has become.
    fn add<T: Record>(&mut self, step: StepId, record: T) {
        self.objects.insert(step, record.id().into());
        self.put(record);
    }

    fn put<T: Record>(&mut self, record: T) {
        T::register_mut(&mut self.found.project).put(record);
    }

    /// Counts an entity as skipped, unless its Moveday set restores it.
    fn skip(&mut self, step: StepId, reason: &'static str) {
        if !self.products.own.contains(&step) {
            *self.found.skipped.entry(reason).or_default() += 1;
        }
    }

    fn objects(&self, steps: &[StepId]) -> Vec<Object> {
        steps.iter().filter_map(|step| self.objects.get(step).copied()).collect()
    }

    fn ids<T: Record>(&self, steps: &[StepId]) -> Vec<Id<T>> {
        self.objects(steps).into_iter().filter_map(Object::id).collect()
    }

    fn first<T: Record>(&self, steps: &[StepId]) -> Option<Id<T>> {
        self.ids(steps).first().copied()
    }

    /// Gives each `T` the parent that `relation` puts it under. Call this once all the `T` are read.
    fn nest<T: Record + Nested>(&mut self, relation: fn(&Self) -> &Relation) {
        let steps = self.objects.iter().filter_map(|(step, object)| {
            Some((object.id::<T>()?, self.first(relation(self).heads.of(*step))?))
        });
        for (id, parent) in steps.collect::<Vec<_>>() {
            if let Some(mut record) = self.found.project.get(id).cloned() {
                record.set_parent(Some(parent));
                self.put(record);
            }
        }
    }

    fn linked(&self, entity: &Entity, attribute: usize) -> Option<Entity> {
        self.file.get(entity.link(attribute)?)
    }

    /// Reads a date. IFC4 writes it as text, and IFC2X3 as an entity, with or without a time.
    fn date(&self, entity: &Entity, attribute: usize) -> Option<Date> {
        let Some(linked) = self.linked(entity, attribute) else {
            return entity.text(attribute).get(..10)?.parse().ok();
        };
        let parts = self.linked(&linked, 0).unwrap_or(linked);
        Date::new(parts.number(2)? as i16, parts.number(1)? as i8, parts.number(0)? as i8).ok()
    }

    /// Returns the amount of an IfcCostValue.
    fn money(&self, value: Option<StepId>) -> Option<Money> {
        self.file.get(value?)?.number(2).filter(|amount| amount.abs() <= Money::LARGEST).map(Money::of)
    }

    /// Returns the name of a person, an organisation, or a person in an organisation.
    fn party(&self, step: Option<StepId>) -> String {
        let Some((keyword, party)) =
            step.and_then(|step| Some((self.file.keyword(step), self.file.get(step)?)))
        else {
            return String::new();
        };
        match keyword.as_str() {
            "IFCORGANIZATION" => party.text(1),
            "IFCPERSON" => person_name(&party),
            _ => self.linked(&party, 0).map(|person| person_name(&person)).unwrap_or_default(),
        }
    }
}

fn person_name(person: &Entity) -> String {
    format!("{} {}", person.text(2), person.text(1)).trim().to_owned()
}

/// Returns `text`, or `fallback` if it is empty.
fn text_or(text: String, fallback: impl Into<String>) -> String {
    if text.is_empty() { fallback.into() } else { text }
}
