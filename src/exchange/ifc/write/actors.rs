//! Writes zones, occupants, and what they hold.

use super::IfcWriter;
use super::step::{Ref, label, list, optional, real, required};
use crate::model::{
    Area, ContactKind, Object, OccupancyNumber, OccupantType, Party, Person, Presence, SpaceUse, Vocabulary,
};
use crate::projection::{IndexCache, Projection};

/// The name of an assignment that takes no seat.
pub const HOLDING: &str = "Holding";
/// The object type of an actor that is an entry of the address book.
pub const CONTACT: &str = "Contact";

impl IfcWriter<'_> {
    fn organisation(&mut self, name: &str) -> Option<Ref> {
        (!name.is_empty()).then(|| self.data.share(format!("IFCORGANIZATION($,{},$,$,$)", label(name))))
    }

    fn telecom(&mut self, details: [&str; 2]) -> Option<Ref> {
        let [phone, email] = details.map(|text| list((!text.is_empty()).then(|| label(text))));
        (phone != "$" || email != "$")
            .then(|| self.data.share(format!("IFCTELECOMADDRESS(.OFFICE.,$,$,{phone},$,$,{email},$,$)")))
    }

    /// Writes a party as an IfcPerson or an IfcOrganization. Some attributes take only a person, whatever is named.
    pub(super) fn party(&mut self, party: &Party, must_be_person: bool) -> Option<Ref> {
        let project = self.project;
        let name = Some(party.name(project)).filter(|name| !name.is_empty())?;
        let contact = party.contact(project);
        let lines = list(
            contact
                .into_iter()
                .flat_map(|it| it.address.lines())
                .filter(|it| !it.trim().is_empty())
                .map(label),
        );
        let postal = (lines != "$")
            .then(|| self.data.share(format!("IFCPOSTALADDRESS(.OFFICE.,$,$,$,{lines},$,$,$,$,$)")));
        let addresses = list(self.telecom(party.phone_and_email(project)).into_iter().chain(postal));
        let staff = party.object().and_then(|it| project.get::<Person>(it.id()?));
        if !(must_be_person || staff.is_some() || contact.is_some_and(|it| it.kind == ContactKind::Person)) {
            return Some(self.data.share(format!("IFCORGANIZATION($,{},$,$,{addresses})", required(name))));
        }
        let (given, family) = name.rsplit_once(' ').unwrap_or(("", name));
        let id = label(staff.map_or("", |person| &person.staff_id));
        Some(self.data.share(format!(
            "IFCPERSON({id},{},{},$,$,$,$,{addresses})",
            required(family),
            label(given)
        )))
    }

    /// Assigns each record that names parties to them, with the role that they have on it.
    pub(super) fn roles(&mut self, record: impl Into<Object>, roles: &[(&str, &[Party])]) {
        let record = record.into();
        for (role, party) in roles.iter().flat_map(|(role, parties)| parties.iter().map(move |it| (role, it)))
        {
            if let Some((entity, actor)) =
                self.entity(record).zip(party.object().and_then(|it| self.entity(it)))
            {
                let stated = self.data.share(format!("IFCACTORROLE(.USERDEFINED.,{},$)", label(role)));
                self.derived(
                    "IFCRELASSIGNSTOACTOR",
                    record.global(),
                    role,
                    &format!("$,({entity}),$,{actor},{stated}"),
                );
            }
        }
    }

    pub(super) fn actors(&mut self) {
        let project = self.project;
        let mut declared = Vec::new();
        for zone in project.zones.iter() {
            declared.push(self.record(
                "IFCZONE",
                zone.id,
                &zone.name,
                &format!("$,{},$", label(if zone.compartment.is_some() { "FireCompartment" } else { "" })),
            ));
            self.assign("GROUP", zone.id, &self.entities(zone.spaces.iter().copied()));
            if let Some(fire) = &zone.compartment {
                let risk = fire.risk_factor.map(|factor| factor.to_string()).unwrap_or_default();
                let mut facts = self.text_properties(&[
                    ("MainFireUse", &fire.main_use),
                    ("AncillaryFireUse", &fire.ancillary_use),
                    ("FireRiskFactor", &risk),
                ]);
                for (name, answer) in [
                    ("SprinklerProtection", fire.has_sprinklers),
                    ("NaturalVentilation", fire.has_natural_ventilation),
                ] {
                    facts.extend(answer.map(|is_so| {
                        self.property(name, format!("IFCBOOLEAN({})", super::step::boolean(is_so)))
                    }));
                }
                self.describe(zone.id, "FireCompartment", &facts);
            }
        }
        for department in project.departments.iter() {
            let party = self.data.share(format!("IFCORGANIZATION($,{},$,$,$)", required(&department.name)));
            declared.push(self.record(
                "IFCOCCUPANT",
                department.id,
                &department.name,
                &format!("$,$,{party},.NOTDEFINED."),
            ));
        }
        declared.extend(project.people.iter().map(|person| self.person(person)));
        for contact in project.contacts.iter() {
            if let Some(party) = self.party(&Party::Contact(contact.id), false) {
                declared.push(self.record(
                    "IFCACTOR",
                    contact.id,
                    &contact.name,
                    &format!("$,'{CONTACT}',{party}"),
                ));
            }
        }
        self.declare("zones and actors", &declared);
        for (actor, items) in super::grouped(
            project
                .elements
                .iter()
                .flat_map(|item| item.assigned_to.iter().map(|actor| (Object::from(*actor), item.id))),
        ) {
            self.assign("ACTOR", actor, &self.entities(items));
        }
        for holding in project.holdings.iter() {
            if let Some((actor, area)) = self.entity(holding.actor).zip(self.entity(holding.area)) {
                let role = (holding.role != OccupantType::NotDefined).then(|| {
                    self.data
                        .share(format!("IFCACTORROLE(.USERDEFINED.,{},$)", required(holding.role.label())))
                });
                // The holding's record is in a property set with this id, so the relation needs another.
                self.derived(
                    "IFCRELASSIGNSTOACTOR",
                    holding.id.global(),
                    HOLDING,
                    &format!("$,({area}),$,{actor},{}", optional(role)),
                );
            }
        }
        self.requirements();
    }

    fn person(&mut self, person: &Person) -> Ref {
        let address = self.telecom([&person.phone, &person.email]);
        let (given, family) = person.name.rsplit_once(' ').unwrap_or(("", &person.name));
        let mut party = self.data.add(format_args!(
            "IFCPERSON({},{},{},$,$,$,$,{})",
            label(&person.staff_id),
            required(family),
            label(given),
            list(address)
        ));
        if let Some(employer) = self
            .organisation(&person.department.map_or(person.company.clone(), |id| self.project.name_of(id)))
        {
            party = self.data.add(format_args!("IFCPERSONANDORGANIZATION({party},{employer},$)"));
        }
        let entity = match person.presence {
            Presence::Contact => self.record("IFCACTOR", person.id, &person.name, &format!("$,$,{party}")),
            _ => self.record("IFCOCCUPANT", person.id, &person.name, &format!("$,$,{party},.ASSIGNEE.")),
        };
        let seats = person.space.into_iter().chain(person.other_seats.iter().filter_map(|seat| seat.space));
        self.assign("ACTOR", person.id, &self.entities(seats));
        entity
    }

    /// Writes the occupancy requirements of each space and zone that has a use, seats or an occupancy number.
    fn requirements(&mut self) {
        let project = self.project;
        let projection = Projection::new(project, None, &mut IndexCache::default());
        let spaces = project.spaces.iter().map(|space| {
            (
                Area::Space(space.id),
                projection.present().seats(space.id),
                (space.used_as != SpaceUse::NotSet).then_some(&space.used_as),
            )
        });
        for (area, seats, used_as) in
            spaces.chain(project.zones.iter().map(|zone| (Area::Zone(zone.id), None, None)))
        {
            let stated = project.get(OccupancyNumber::id_of(area));
            let values = [
                ("OccupancyType", used_as.map(|used_as| format!("IFCLABEL({})", required(used_as.label())))),
                (
                    "OccupancyNumber",
                    stated
                        .and_then(|number| number.design)
                        .or(seats)
                        .map(|count| format!("IFCCOUNTMEASURE({count}.)")),
                ),
                (
                    "AreaPerOccupant",
                    stated
                        .and_then(|number| number.rate_m2)
                        .map(|rate_m2| format!("IFCAREAMEASURE({})", real(rate_m2))),
                ),
            ];
            let properties: Vec<_> =
                values.into_iter().filter_map(|(name, value)| Some(self.property(name, value?))).collect();
            self.describe(area, "Pset_SpaceOccupancyRequirements", &properties);
        }
    }
}
