//! The sheets Contact, Facility, Floor, Space and Zone.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::rows::CobieRow;
use super::{CobieImporter, by_name, fill, only};
use crate::geometry::snap;
use crate::model::{
    Building, BuildingId, Colour, Contact, ContactKind, FireCompartment, GlobalId, Person, Presence, Space,
    SpaceUse, StoreyId, Units, Vocabulary, Zone,
};
use crate::recognition::guess_use;
use crate::text::{alnum_key, identity_key};

/// Returns the metres in the unit of length that a word such as "millimeters" or "squarefeet" is about.
fn metres_in(word: &str) -> Option<f64> {
    let word = alnum_key(word);
    let units = [
        ("milli", 0.001),
        ("centi", 0.01),
        ("kilo", 1000.0),
        ("met", 1.0),
        ("inch", 0.0254),
        ("feet", Units::FOOT_M),
        ("foot", Units::FOOT_M),
        ("yard", 0.9144),
    ];
    let short = [
        ("mm", 0.001),
        ("cm", 0.01),
        ("m", 1.0),
        ("m2", 1.0),
        ("sqm", 1.0),
        ("ft", Units::FOOT_M),
        ("sqft", Units::FOOT_M),
        ("sf", Units::FOOT_M),
    ];
    units
        .into_iter()
        .find(|(part, _)| word.contains(part))
        .or(short.into_iter().find(|(whole, _)| word == *whole))
        .map(|(_, metres)| metres)
}

impl CobieImporter<'_> {
    pub(super) fn contacts(&mut self) {
        let emails = by_name(&self.before, |person: &Person| &person.email);
        let mut ids = Vec::new();
        for row in self.book.rows("Contact") {
            let company = row.text("Company");
            let lines =
                ["Street", "PostalCode", "Town", "StateRegion", "Country"].map(|column| row.text(column));
            let company = Contact {
                email: Some(row.name())
                    .filter(|it| it.contains('@') && !it.ends_with(super::export::MADE_UP))
                    .unwrap_or_default(),
                phone: row.text("Phone"),
                address: Vec::from_iter(lines.into_iter().filter(|line| !line.is_empty())).join("\n"),
                ..Contact::new(self.edit.contact_id(&company), company, ContactKind::Organisation)
            };
            self.companies.insert(identity_key(&row.name()), company);
            if row.is_stand_in() {
                continue;
            }
            let id = self.identify(&row, |is_free| only(emails.of(identity_key(&row.name())), is_free));
            let mut name = format!("{} {}", row.text("GivenName"), row.text("FamilyName")).trim().to_owned();
            fill(&mut name, row.any(&["Company", "Email"]));
            let mut person = self
                .before
                .get(id)
                .cloned()
                .unwrap_or_else(|| Person { presence: Presence::Contact, ..Person::new(id, name) });
            fill(
                &mut person.email,
                Some(row.text("Email"))
                    .filter(|email| !email.ends_with(super::export::MADE_UP))
                    .unwrap_or_default(),
            );
            fill(&mut person.phone, row.text("Phone"));
            if person.presence == Presence::Contact {
                fill(&mut person.company, row.text("Company"));
            }
            self.save(&row, person);
            ids.push(id);
        }
        self.count(&ids, ["contact", "contacts"]);
    }

    /// Reads the buildings, storeys and rooms, and returns the metres in the workbook's unit of length.
    pub(super) fn places(&mut self) -> f64 {
        let facilities = self.book.rows("Facility");
        let mut spaces = self.book.rows("Space");
        spaces.retain(|row| !row.is_stand_in());
        let unit_m = |column: &str| {
            facilities.first().map_or(1.0, |row| {
                metres_in(&row.text(column)).unwrap_or_else(|| {
                    row.warn(&format!("{column} is no known unit, so metres were taken"), &row.text(column));
                    1.0
                })
            })
        };
        let length_m = unit_m("LinearUnits");
        let area_m2 = unit_m("AreaUnits").powi(2);
        let buildings = self.facilities(&facilities, &spaces);
        self.floors(&buildings, length_m);
        self.spaces(&spaces, buildings[0].1, area_m2);
        length_m
    }

    /// Gives a new project the workbook's currency. Returns a warning if the project has another, and the workbook prices.
    pub(super) fn currency(&mut self) -> Option<String> {
        let currency =
            super::pick_lists::currency_of(&self.book.rows("Facility").first()?.text("CurrencyUnit"))?;
        let has_prices = self.book.rows("Type").iter().any(|row| row.positive("ReplacementCost").is_some());
        self.edit.take_currency(&self.before, currency).filter(|_| has_prices)
    }

    /// Finds the building that has the workbook's rooms: by their identifiers, or else by most of their numbers.
    fn building_with(&self, spaces: &[CobieRow<'_>]) -> Option<BuildingId> {
        let project = &self.before;
        let building_of = |room: &Space| Some(project.get(room.storey)?.building);
        let numbers: FxHashSet<_> = spaces.iter().map(|row| identity_key(&row.name())).collect();
        let shared = |building: &&Building| {
            project
                .spaces
                .iter()
                .filter(|room| {
                    building_of(room) == Some(building.id) && numbers.contains(&identity_key(&room.number))
                })
                .count()
        };
        let by_id = spaces.iter().find_map(|row| {
            building_of(project.get::<Space>(GlobalId::parse(&row.text("ExtIdentifier"))?.typed())?)
        });
        by_id.or(project
            .buildings
            .iter()
            .filter(|building| shared(building) * 2 > numbers.len())
            .max_by_key(shared)
            .map(|building| building.id))
    }

    /// Reads the buildings, and returns each with its name in the workbook. There is always at least one.
    fn facilities(&mut self, rows: &[CobieRow<'_>], spaces: &[CobieRow<'_>]) -> Vec<(String, BuildingId)> {
        let names = by_name(&self.before, |building: &Building| &building.name);
        // Our own export of several buildings has one facility, and each floor's description names its building.
        let mut several: Vec<String> = self
            .book
            .rows("Floor")
            .iter()
            .filter(|row| row.is_moveday())
            .map(|row| row.text("Description"))
            .collect();
        several.retain(|name| !name.is_empty());
        several.dedup();
        let likeliest = self.building_with(spaces).filter(|_| rows.len() < 2);
        let mut all: Vec<_> = rows
            .iter()
            .filter(|_| several.is_empty())
            .map(|row| {
                (
                    row.name(),
                    self.identify(row, |is_free| {
                        likeliest.or(only(names.of(identity_key(&row.name())), is_free))
                    }),
                )
            })
            .collect();
        for name in several {
            let id = only(names.of(identity_key(&name)), &|_| true)
                .unwrap_or(GlobalId::derived(&format!("COBie {} {name}", self.facility)).typed());
            all.push((name, id));
        }
        if all.is_empty() {
            all.push((
                self.facility.clone(),
                likeliest.unwrap_or(GlobalId::derived(&format!("COBie {}", self.facility)).typed()),
            ));
        }
        if self.before.settings.name.is_empty() && self.before.buildings.is_empty() {
            self.edit.rename_project(if rows.len() == 1 { &self.facility } else { &all[0].0 });
        }
        for (name, id) in all.iter().filter(|(_, id)| self.before.get(*id).is_none()) {
            self.edit.add_building(*id, name);
        }
        all
    }

    /// Reads the storeys. COBie has one facility. Where there are more, a floor is in the one that its name starts
    /// with.
    fn floors(&mut self, buildings: &[(String, BuildingId)], mut length_m: f64) {
        let rows = self.book.rows("Floor");
        let before = self.before.clone();
        let mut ids = Vec::new();
        let elevations: Vec<_> = rows.iter().map(|row| row.number("Elevation").unwrap_or(0.0)).collect();
        let span = elevations.iter().copied().fold(f64::MIN, f64::max)
            - elevations.iter().copied().fold(f64::MAX, f64::min);
        if let Some(row) = rows.first().filter(|_| span >= 2.0 && span * length_m < 0.5) {
            row.warn(
                "the elevations are too small for the stated unit, and were read as metres",
                &row.name(),
            );
            length_m = 1.0;
        }
        for (row, elevation) in rows.iter().zip(elevations) {
            let whole = row.name();
            let prefixed = buildings
                .iter()
                .filter(|_| buildings.len() > 1)
                .find_map(|(name, id)| Some((whole.strip_prefix(&format!("{name} - "))?, *id)));
            let (name, building) = prefixed.unwrap_or((&whole, buildings[0].1));
            let namesakes: Vec<_> = before
                .storeys
                .iter()
                .filter(|old| old.building == building && identity_key(&old.name) == identity_key(name))
                .map(|old| old.id)
                .collect();
            let id = self.identify(row, |is_free| only(&namesakes, is_free));
            if before.get(id).is_none() {
                self.edit.add_storey(id, building, name, elevation * length_m);
            }
            ids.push(id);
        }
        self.count(&ids, ["storey", "storeys"]);
    }

    fn spaces(&mut self, rows: &[CobieRow<'_>], building: BuildingId, area_m2: f64) {
        let before = self.before.clone();
        let mut ids = Vec::new();
        let numbers = by_name(&before, |room: &Space| &room.number);
        for row in rows {
            let storey = self.named("Floor", &row.text("FloorName")).unwrap_or_else(|| {
                row.warn(
                    "FloorName is not on the sheet Floor, so a storey was added for it",
                    &row.text("FloorName"),
                );
                let mut name = row.text("FloorName");
                fill(&mut name, "No floor".to_owned());
                let id = GlobalId::derived(&format!("COBie {} floor {}", self.facility, identity_key(&name)))
                    .typed();
                if self.edit.project().get(id).is_none() {
                    self.edit.add_storey(id, building, &name, 0.0);
                }
                id
            });
            // Our own export puts a code before a number that two rooms have, and a semicolon for a comma.
            let tag = row.text("RoomTag");
            let is_own_number = row.is_moveday()
                && !tag.is_empty()
                && (row.name() == tag.replace(',', ";") || row.name().ends_with(&format!("-{tag}")));
            let number = if is_own_number { tag.clone() } else { row.name() };
            let building_of =
                |storey: StoreyId| self.edit.project().get(storey).map(|storey| storey.building);
            let alike = |is_near: &dyn Fn(&Space) -> bool| {
                numbers
                    .of(identity_key(&number))
                    .iter()
                    .copied()
                    .filter(|id| before.get(*id).is_some_and(is_near))
                    .collect::<Vec<_>>()
            };
            let candidates = [
                alike(&|old| old.storey == storey),
                alike(&|old| building_of(old.storey) == building_of(storey)),
            ];
            let id = self.identify(row, |is_free| candidates.iter().find_map(|ids| only(ids, is_free)));
            let mut room = before.get(id).cloned().unwrap_or_else(|| Space::room(id, storey, &number));
            fill(
                &mut room.name,
                Some(row.text("Description")).filter(|name| *name != number).unwrap_or_default(),
            );
            if tag != room.number {
                fill(&mut room.door_sign, tag);
            }
            if room.used_as == SpaceUse::NotSet {
                room.used_as = SpaceUse::named(&row.text("Category"))
                    .filter(|used_as| *used_as != SpaceUse::NotSet)
                    .or(super::pick_lists::use_of(&row.text("Category")).filter(|_| row.is_moveday()))
                    .or(guess_use(&room.name))
                    .or(guess_use(&row.text("Category")))
                    .unwrap_or_default();
            }
            let stated_m2 = row
                .positive("NetArea")
                .or_else(|| row.positive("GrossArea"))
                .map(|area| snap(area * area_m2));
            room.stated_area_m2 = room.stated_area_m2.or(stated_m2.filter(|_| room.outline.is_empty()));
            self.save(row, room);
            ids.push(id);
        }
        self.count(&ids, ["space", "spaces"]);
    }

    /// Reads the zones. The rows of one name are one zone.
    pub(super) fn zones(&mut self) {
        let names = by_name(&self.before, |zone: &Zone| &zone.name);
        let mut ids = Vec::new();
        let mut members = BTreeMap::new();
        for row in self.book.rows("Zone") {
            let id = self.named("Zone", &row.name()).unwrap_or_else(|| {
                let id = self.identify(&row, |is_free| only(names.of(identity_key(&row.name())), is_free));
                ids.push(id);
                id
            });
            let project = self.edit.project();
            let is_compartment = ["Category", "Description"]
                .iter()
                .any(|column| alnum_key(&row.text(column)).contains("firecompartment"));
            let blank = Zone {
                id,
                name: row.name(),
                colour: Colour::ALL[project.zones.len() % Colour::ALL.len()],
                spaces: BTreeSet::new(),
                compartment: is_compartment.then(FireCompartment::default),
            };
            let spaces = self.listed::<Space>(&row, "SpaceNames", "Space");
            if project.get(id).is_none() {
                self.save(&row, blank);
            }
            members.entry(id).or_insert((row, Vec::new())).1.extend(spaces);
        }
        // A zone has a row for each of its rooms, and is saved once for all of them.
        for (id, (row, spaces)) in members {
            if let Some(mut zone) = self.edit.project().get(id).cloned() {
                zone.spaces.extend(spaces);
                self.save(&row, zone);
            }
        }
        self.count(&ids, ["zone", "zones"]);
    }
}
