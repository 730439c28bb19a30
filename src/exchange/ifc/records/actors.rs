//! Reads zones, people and departments, and the spaces that they have.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{RecordReader, text_or};
use crate::edit::BuildingModel;
use crate::exchange::ifc::properties::Properties;
use crate::exchange::ifc::step::{Entity, StepId};
use crate::model::{
    Actor, Area, Colour, Contact, ContactKind, CostSchedule, Department, DepartmentId, FireCompartment,
    GlobalId, Holding, Object, OccupancyNumber, OccupantType, Order, Party, Person, Presence, Record,
    Resource, SpaceId, Vocabulary, Weekdays, Zone,
};
use crate::text::alnum_key;

impl RecordReader<'_> {
    /// Returns the spaces of a zone, with those of the zones in it.
    fn spaces_in(&self, zone: StepId) -> BTreeSet<SpaceId> {
        let (mut open, mut seen) = (vec![zone], BTreeSet::new());
        while let Some(step) = open.pop() {
            if seen.insert(step) {
                open.extend(self.groups.members.of(step));
            }
        }
        self.ids(&Vec::from_iter(seen)).into_iter().collect()
    }

    pub(super) fn zones(&mut self, properties: &mut Properties) {
        for (index, (step, id, entity)) in self.all("IFCZONE").into_iter().enumerate() {
            let mut facts = properties.take(step);
            let mut answer = |name: &str| crate::tables::import::yes_or_no(&facts.take(name));
            let (has_sprinklers, has_natural_ventilation) =
                (answer("sprinklerprotection"), answer("naturalventilation"));
            let compartment = (alnum_key(&entity.text(4)) == "firecompartment").then(|| FireCompartment {
                main_use: facts.take("mainfireuse"),
                ancillary_use: facts.take("ancillaryfireuse"),
                risk_factor: facts.take("fireriskfactor").parse().ok(),
                has_natural_ventilation,
                has_sprinklers,
            });
            let (name, colour) = (text_or(entity.text(2), "Zone"), Colour::ALL[index % Colour::ALL.len()]);
            self.add(step, Zone { id, name, colour, spaces: self.spaces_in(step), compartment });
        }
    }

    /// Reads the occupancy numbers, except those that only repeat the seats of their space.
    pub(super) fn requirements(&mut self, model: &BuildingModel) {
        let wholes: FxHashMap<SpaceId, SpaceId> =
            model.spaces.iter().filter_map(|space| Some((space.id, space.parent?))).collect();
        let mut seats: FxHashMap<Area, u32> = FxHashMap::default();
        for space in &model.spaces {
            for around in std::iter::successors(Some(space.id), |part| wholes.get(part).copied()).take(32) {
                *seats.entry(Area::Space(around)).or_default() +=
                    space.seats.unwrap_or(space.is_workstation().into());
            }
        }
        for (_, set, owners) in self.file.property_sets("Pset_SpaceOccupancyRequirements") {
            let properties: Vec<_> = set.links(4).into_iter().filter_map(|id| self.file.get(id)).collect();
            let figure = |name: &str| {
                properties
                    .iter()
                    .find(|property| property.text(0) == name)?
                    .number(2)
                    .filter(|figure| (1e-9..1e9).contains(figure))
            };
            let design = figure("OccupancyNumber").map(|count| count.round() as u32);
            let rate_m2 = figure("AreaPerOccupant")
                .map(|area| crate::geometry::snap(area * self.file.square_metres_per_unit()));
            let foreign: Vec<_> = owners
                .into_iter()
                .filter(|owner| !self.products.own.contains(owner) && (design.is_some() || rate_m2.is_some()))
                .collect();
            for area in self.objects(&foreign).into_iter().filter_map(area_of) {
                if rate_m2.is_some() || design != seats.get(&area).copied() {
                    self.put(OccupancyNumber { design, rate_m2, ..OccupancyNumber::blank(area) });
                }
            }
        }
    }

    /// Returns the department with `id`, or without one the department of that name, and adds it if it is new.
    fn department(&mut self, name: String, id: Option<DepartmentId>) -> DepartmentId {
        let departments = &self.found.project.departments;
        let known = departments.iter().find(|other| id.is_none() && other.name == name).map(|other| other.id);
        let id = id.or(known).unwrap_or(GlobalId::derived(&format!("department {name}")).typed());
        let colour = Colour::ALL[departments.len() % Colour::ALL.len()];
        if known.is_none() {
            self.put(Department { sharing_ratio: None, id, name, colour, parent: None });
        }
        id
    }

    pub(super) fn actors(&mut self) {
        let mut actors: Vec<_> =
            ["IFCOCCUPANT", "IFCACTOR"].into_iter().flat_map(|keyword| self.all::<()>(keyword)).collect();
        let is_organisation = |entity: &Entity| {
            entity.link(5).is_some_and(|party| self.file.keyword(party) == "IFCORGANIZATION")
        };
        actors.sort_by_key(|(.., entity)| !is_organisation(entity));
        let organisations = actors.partition_point(|(.., entity)| is_organisation(entity));
        for (index, (step, id, entity)) in actors.into_iter().enumerate() {
            let name = text_or(self.party(entity.link(5)), text_or(entity.text(2), "Unnamed"));
            if entity.text(4) == super::super::write::CONTACT {
                let kind =
                    if index < organisations { ContactKind::Organisation } else { ContactKind::Person };
                self.contact(step, Contact::new(id.global().typed(), name, kind), &entity);
            } else if index < organisations {
                let department = self.department(name, Some(id.global().typed()));
                self.objects.insert(step, department.into());
            } else {
                self.person(step, Person::new(id.global().typed(), name), &entity);
            }
        }
        for (step, id, relation) in ["IFCRELASSIGNSTOACTOR", "IFCRELOCCUPIESSPACES"]
            .map(|keyword| self.all::<Holding>(keyword))
            .into_iter()
            .flatten()
        {
            let is_own = relation.link(6).is_some_and(|actor| self.products.own.contains(&actor));
            let holder = relation.link(6).and_then(|actor| self.objects.get(&actor).copied());
            let Some(holder) = holder.filter(|_| !is_own || relation.text(2) != super::super::write::HOLDING)
            else {
                continue;
            };
            let Some(actor) = holder.id().map(Actor::Person).or(holder.id().map(Actor::Department)) else {
                continue;
            };
            let role = self
                .linked(&relation, 6)
                .and_then(|occupant| OccupantType::named(occupant.choice(6)?))
                .unwrap_or_default();
            let mut person = holder.id::<Person>().and_then(|id| self.found.project.get(id)).cloned();
            let mut id = id;
            for object in self.objects(&relation.links(4)) {
                let is_seat = relation.text(2) != super::super::write::HOLDING
                    && matches!(role, OccupantType::Assignee | OccupantType::NotDefined);
                match (area_of(object), &mut person) {
                    (Some(Area::Space(space)), Some(person)) if is_seat && person.space.is_none() => {
                        person.space = Some(space);
                        person.presence = Presence::OnSite;
                    }
                    // Our own property set has a person's other seats, with their weekdays.
                    (Some(Area::Space(_)), Some(_)) if is_own => {}
                    (Some(area), _) => {
                        self.put(Holding { id, actor, area, role: role.clone(), weekdays: Weekdays::ALL });
                        id = GlobalId::derived(id.global().as_str()).typed();
                    }
                    (None, _) if let Object::Element(item) = object => self.belongings.add(item, actor),
                    (None, _) if is_own => {}
                    (None, _) => {
                        self.skip(step, "Assignments to an actor of something that is no place and no item")
                    }
                }
            }
            if let Some(person) = person {
                self.put(person);
            }
        }
    }

    fn contact(&mut self, step: StepId, mut contact: Contact, actor: &Entity) {
        let attribute = if contact.kind == ContactKind::Person { 7 } else { 4 };
        for id in self.linked(actor, 5).map(|party| party.links(attribute)).unwrap_or_default() {
            let Some(address) = self.file.get(id) else { continue };
            if self.file.keyword(id) == "IFCTELECOMADDRESS" {
                [contact.phone, contact.email] =
                    [3, 6].map(|attribute| address.texts(attribute).into_iter().next().unwrap_or_default());
            } else {
                contact.address = Vec::from_iter(address.texts(4)).join("\n");
            }
        }
        self.add(step, contact);
    }

    /// Gives orders, cost schedules and resources the actors that are assigned to them in a known role.
    pub(super) fn roles(&mut self) {
        for (_, _, relation) in self.all::<()>("IFCRELASSIGNSTOACTOR") {
            let party = match relation.link(6).and_then(|actor| self.objects.get(&actor)) {
                Some(Object::Person(id)) => Party::Person(*id),
                Some(Object::Department(id)) => Party::Department(*id),
                Some(Object::Contact(id)) => Party::Contact(*id),
                _ => continue,
            };
            let role = self.linked(&relation, 7).map(|role| role.text(1)).unwrap_or_default();
            for object in self.objects(&relation.links(4)) {
                let party = party.clone();
                match role.as_str() {
                    "Company" => self.amend(object, |it: &mut Order| it.company = party),
                    "Issued by" => self.amend(object, |it: &mut Order| it.issued_by = party),
                    "Issued to" => self.amend(object, |it: &mut Order| it.issued_to.push(party)),
                    "Contact" => self.amend(object, |it: &mut Order| it.contacts.push(party)),
                    "Prepared by" => self.amend(object, |it: &mut CostSchedule| it.prepared_by = party),
                    "Submitted by" => self.amend(object, |it: &mut CostSchedule| it.submitted_by = party),
                    "Approved by" => self.amend(object, |it: &mut CostSchedule| it.approved_by.push(party)),
                    "Supplier" => self.amend(object, |it: &mut Resource| it.supplier = party),
                    _ => {}
                }
            }
        }
    }

    fn amend<T: Record>(&mut self, object: Object, change: impl FnOnce(&mut T)) {
        if let Some(mut record) = object.id().and_then(|id| self.found.project.get(id)).cloned() {
            change(&mut record);
            self.put(record);
        }
    }

    /// Adds a person. An actor who is no occupant is a contact, until a seat says otherwise.
    fn person(&mut self, step: StepId, mut person: Person, actor: &Entity) {
        let party = self.linked(actor, 5);
        let employer =
            party.as_ref().and_then(|party| party.link(1)).map(|employer| self.party(Some(employer)));
        if let Some(details) = party.and_then(|party| self.linked(&party, 0).or(Some(party))) {
            let addresses =
                details.links(7).into_iter().filter(|id| self.file.keyword(*id) == "IFCTELECOMADDRESS");
            let addresses: Vec<_> = addresses.filter_map(|id| self.file.get(id)).collect();
            let first = |attribute: usize| {
                addresses.iter().flat_map(|address| address.texts(attribute)).next().unwrap_or_default()
            };
            person.staff_id = details.text(0);
            person.phone = first(3);
            person.email = first(6);
        }
        match employer.filter(|name| !name.is_empty() && !self.products.own.contains(&step)) {
            employer if self.file.keyword(step) == "IFCACTOR" => {
                person.presence = Presence::Contact;
                person.company = employer.unwrap_or_default();
            }
            employer => person.department = employer.map(|name| self.department(name, None)),
        }
        self.add(step, person);
    }
}

fn area_of(object: Object) -> Option<Area> {
    match object {
        Object::Space(id) => Some(Area::Space(id)),
        Object::Zone(id) => Some(Area::Zone(id)),
        Object::Storey(id) => Some(Area::Storey(id)),
        Object::Building(id) => Some(Area::Building(id)),
        _ => None,
    }
}
