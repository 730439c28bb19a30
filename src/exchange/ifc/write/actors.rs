//! Writes zones, occupants, and what they hold.

use super::IfcWriter;
use super::step::{Ref, label, list, optional, real, required};
use crate::model::{Area, Object, OccupancyNumber, OccupantType, Person, Presence, SpaceUse, Vocabulary};
use crate::projection::{IndexCache, Projection};

/// The name of an assignment that takes no seat.
pub const HOLDING: &str = "Holding";

impl IfcWriter<'_> {
    pub(super) fn organisation(&mut self, name: &str) -> Option<Ref> {
        (!name.is_empty()).then(|| self.data.share(format!("IFCORGANIZATION($,{},$,$,$)", label(name))))
    }

    /// Returns an IfcPerson for someone who is known only by a name, or `None` if the name is empty.
    pub(super) fn named_person(&mut self, name: &str) -> Option<Ref> {
        (!name.is_empty()).then(|| self.data.share(format!("IFCPERSON($,{},$,$,$,$,$,$)", label(name))))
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
        let [phone, email] =
            [&person.phone, &person.email].map(|text| list((!text.is_empty()).then(|| label(text))));
        let address = (phone != "$" || email != "$")
            .then(|| self.data.add(format_args!("IFCTELECOMADDRESS(.OFFICE.,$,$,{phone},$,$,{email},$,$)")));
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
