//! Writing a project as the nine sheets, with every column that COBie 2.4 gives them.

use std::collections::BTreeSet;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::SHEETS;
use crate::exchange::sheet;
use crate::model::{
    Building, Class, Element, ElementId, GlobalId, ItemStatus, Kind, MaintenanceTask, Model, Object, Person,
    Presence, Project, Resource, Space, SpaceId, SpaceUse, Vocabulary, Zone,
};
use crate::projection::{IndexCache, Projection};
use crate::tables::{TableData, Value};
use crate::text::{counted, identity_key, sorted_naturally, unused_name};
use crate::upkeep::{AssetTree, MaintenanceTasks};

/// The contact that every exported row names as its creator.
pub(super) const AUTHOR: &str = "planner@moveday.invalid";
const ORIGIN: &str = "ExtSystem ExtObject ExtIdentifier";

/// Returns a sheet's columns after the three that every sheet starts with.
fn columns(sheet: &str) -> String {
    match sheet {
        "Contact" => "Category Company Phone ExternalSystem ExternalObject ExternalIdentifier Department OrganizationCode GivenName FamilyName Street PostalBox Town StateRegion PostalCode Country".to_owned(),
        "Facility" => "Category ProjectName SiteName LinearUnits AreaUnits VolumeUnits CurrencyUnit AreaMeasurement ExternalSystem ExternalProjectObject ExternalProjectIdentifier ExternalSiteObject ExternalSiteIdentifier ExternalFacilityObject ExternalFacilityIdentifier Description ProjectDescription SiteDescription Phase".to_owned(),
        "Floor" => format!("Category {ORIGIN} Description Elevation Height"),
        "Space" => format!("Category FloorName Description {ORIGIN} RoomTag UsableHeight GrossArea NetArea"),
        "Zone" => format!("Category SpaceNames {ORIGIN} Description"),
        "Type" => format!("Category Description AssetType Manufacturer ModelNumber WarrantyGuarantorParts WarrantyDurationParts WarrantyGuarantorLabor WarrantyDurationLabor WarrantyDurationUnit {ORIGIN} ReplacementCost ExpectedLife DurationUnit WarrantyDescription NominalLength NominalWidth NominalHeight ModelReference Shape Size Color Finish Grade Material Constituents Features AccessibilityPerformance CodePerformance SustainabilityPerformance"),
        "Component" => format!("TypeName Space Description {ORIGIN} SerialNumber InstallationDate WarrantyStartDate TagNumber BarCode AssetIdentifier"),
        "Job" => format!("Category Status TypeName Description Duration DurationUnit Start TaskStartUnit Frequency FrequencyUnit {ORIGIN} TaskNumber Priors ResourceNames"),
        _ => format!("Category {ORIGIN} Description"),
    }
}

type Cells = Vec<(&'static str, Value)>;

struct Exporter<'a> {
    project: &'a Project,
    today: Date,
    pages: Vec<TableData>,
    /// A name is a row's key, so none is given twice on a sheet.
    taken: FxHashSet<(&'static str, String)>,
    /// The name under which each record was written.
    names: FxHashMap<Object, String>,
    /// The type of each item, which it has even without a model.
    types: FxHashMap<ElementId, String>,
}

/// Returns the workbook, and a few words for what is in it.
pub fn export(project: &Project, today: Date) -> Result<(Vec<u8>, String), String> {
    let page = |sheet: &str| {
        let headers = format!(
            "{} CreatedBy CreatedOn {}",
            if sheet == "Contact" { "Email" } else { "Name" },
            columns(sheet)
        );
        TableData {
            title: sheet.to_owned(),
            headers: headers.split(' ').map(str::to_owned).collect(),
            rows: Vec::new(),
        }
    };
    let mut exporter = Exporter {
        project,
        today,
        pages: SHEETS.map(page).into(),
        taken: FxHashSet::default(),
        names: FxHashMap::default(),
        types: FxHashMap::default(),
    };
    exporter.contacts();
    exporter.places();
    exporter.products();
    exporter.jobs();
    let what = format!(
        "{} and {}",
        counted(exporter.pages[3].rows.len(), "space", "spaces"),
        counted(exporter.pages[6].rows.len(), "component", "components")
    );
    Ok((sheet::write_workbook(&exporter.pages, None)?, what))
}

impl Exporter<'_> {
    /// Adds a row to a sheet. `origin` is the IFC class and the record that it stands for. Empty cells say "n/a".
    fn row(&mut self, sheet: &str, name: &str, origin: Option<(&str, Object)>, cells: Cells) {
        let Some(page) = self.pages.iter_mut().find(|page| page.title == sheet) else { return };
        let value = |header: &String| match header.as_str() {
            "Name" | "Email" => name.into(),
            "CreatedBy" => AUTHOR.into(),
            "CreatedOn" => format!("{}T00:00:00", self.today).into(),
            "ExtSystem" | "ExternalSystem" => "Moveday".into(),
            "ExtObject" | "ExternalObject" | "ExternalFacilityObject" => {
                origin.map(|(class, _)| class).into()
            }
            "ExtIdentifier" | "ExternalIdentifier" | "ExternalFacilityIdentifier" => {
                origin.map(|(_, object)| object.global().to_string()).into()
            }
            other => cells
                .iter()
                .find(|(column, _)| *column == other)
                .map(|(_, value)| value.clone())
                .unwrap_or_default(),
        };
        page.rows.push(
            page.headers
                .iter()
                .map(value)
                .map(|value: Value| if value == Value::Empty { "n/a".into() } else { value })
                .collect(),
        );
    }

    /// Takes the first of `wanted` that is free on the sheet, or else the last with a number after it.
    fn claim(&mut self, sheet: &'static str, wanted: &[&str]) -> String {
        let is_taken = |name: &str| name.is_empty() || self.taken.contains(&(sheet, identity_key(name)));
        let name = wanted.iter().find(|name| !is_taken(name)).map_or_else(
            || unused_name(wanted.last().unwrap_or(&sheet), " ", is_taken),
            |name| (*name).to_owned(),
        );
        self.taken.insert((sheet, identity_key(&name)));
        name
    }

    /// Adds the row of a record, under a name that other rows can refer to.
    fn record(
        &mut self,
        sheet: &'static str,
        wanted: &[&str],
        class: &str,
        object: impl Into<Object>,
        cells: Cells,
    ) {
        let name = self.claim(sheet, wanted);
        let object = object.into();
        self.row(sheet, &name, Some((class, object)), cells);
        self.names.insert(object, name);
    }

    fn name(&self, object: impl Into<Object>) -> Option<String> {
        self.names.get(&object.into()).cloned()
    }

    fn contacts(&mut self) {
        let project = self.project;
        if project.people.iter().all(|person| person.email != AUTHOR) {
            self.row(
                "Contact",
                AUTHOR,
                None,
                vec![("Category", "Author".into()), ("Company", "Moveday".into())],
            );
        }
        for person in
            project.by_name::<Person>().into_iter().filter(|person| person.presence != Presence::Left)
        {
            let (given, family) = person.name.rsplit_once(' ').unwrap_or(("", &person.name));
            let (given, family) = if person.name == person.company { ("", "") } else { (given, family) };
            let category = if person.presence == Presence::Contact { "Contact" } else { "Occupant" };
            let cells = vec![
                ("Category", category.into()),
                ("Company", (&person.company).into()),
                ("Phone", (&person.phone).into()),
                ("Department", person.department.map(|id| project.name_of(id)).into()),
                ("GivenName", given.into()),
                ("FamilyName", family.into()),
            ];
            self.row("Contact", &person.email, Some(("IfcActor", person.id.into())), cells);
        }
    }

    fn places(&mut self) {
        let project = self.project;
        for building in project.by_name::<Building>() {
            let cells = vec![
                ("ProjectName", (&project.settings.name).into()),
                ("LinearUnits", "meters".into()),
                ("AreaUnits", "squaremeters".into()),
                ("VolumeUnits", "cubicmeters".into()),
                ("CurrencyUnit", project.settings.currency.code().into()),
                ("AreaMeasurement", "Within the outline of each room".into()),
                ("Phase", "Operation".into()),
            ];
            self.record("Facility", &[&building.name], "IfcBuilding", building.id, cells);
        }
        for storey in project.storeys_in_order() {
            let prefix = self
                .name(storey.building)
                .filter(|_| project.buildings.len() > 1)
                .map(|name| name + " - ")
                .unwrap_or_default();
            self.record(
                "Floor",
                &[&(prefix + &storey.name)],
                "IfcBuildingStorey",
                storey.id,
                vec![("Category", "Floor".into()), ("Elevation", storey.elevation_m.into())],
            );
        }
        let projection = Projection::new(project, None, &mut IndexCache::default());
        for room in
            project.by_name::<Space>().into_iter().filter(|space| space.parent.is_none() && !space.is_retired)
        {
            let category = (room.used_as != SpaceUse::NotSet).then(|| room.used_as.label());
            let cells = vec![
                ("Category", category.into()),
                ("FloorName", self.name(room.storey).into()),
                ("Description", (&room.name).into()),
                ("RoomTag", (&room.number).into()),
                ("NetArea", room.area_m2().map(crate::geometry::snap).into()),
            ];
            self.record(
                "Space",
                &[&room.number, &projection.present().code(room.id)],
                "IfcSpace",
                room.id,
                cells,
            );
        }
        for zone in project.by_name::<Zone>() {
            let name = self.claim("Zone", &[&zone.name]);
            let category = if zone.compartment.is_some() { "Fire Compartment" } else { "Occupancy Zone" };
            let rooms: BTreeSet<_> = zone.spaces.iter().filter_map(|space| self.room(Some(*space))).collect();
            for room in if rooms.is_empty() { vec![String::new()] } else { sorted_naturally(rooms) } {
                self.row(
                    "Zone",
                    &name,
                    Some(("IfcZone", zone.id.into())),
                    vec![("Category", category.into()), ("SpaceNames", room.into())],
                );
            }
        }
    }

    /// Returns the name of the room around `space`, since COBie has no workstations.
    fn room(&self, space: Option<SpaceId>) -> Option<String> {
        self.name(self.project.ancestry(space?).pop()?)
    }

    fn model(&mut self, model: &Model, is_fixed: bool) {
        let maker = self.project.people.iter().find(|person| {
            !person.company.is_empty() && person.company == model.manufacturer && !person.email.is_empty()
        });
        let category = if model.category.is_empty() && model.kind != Kind::NotSet {
            model.kind.label()
        } else {
            &model.category
        };
        let cells = vec![
            ("Category", category.into()),
            ("Description", (&model.description).into()),
            ("AssetType", if is_fixed { "Fixed" } else { "Moveable" }.into()),
            ("Manufacturer", maker.map_or(&model.manufacturer, |maker| &maker.email).into()),
            ("ModelNumber", (&model.model_id).into()),
            ("ReplacementCost", Value::money(self.project, model.price)),
            ("ExpectedLife", model.life_years.into()),
            ("DurationUnit", "year".into()),
            ("WarrantyDescription", (&model.warranty).into()),
            ("NominalLength", model.size.map(|size| size.width_m).into()),
            ("NominalWidth", model.size.map(|size| size.depth_m).into()),
            ("NominalHeight", model.height_m.into()),
            ("Features", model.features.join("; ").into()),
        ];
        self.record(
            "Type",
            &[&model.name],
            &format!("{}Type", class_of(&model.kind, model.kind.usual_class())),
            model.id,
            cells,
        );
    }

    fn products(&mut self) {
        let project = self.project;
        let tree = AssetTree::of(self.project);
        let is_there = |item: &&Element| {
            item.is_registered() && !matches!(item.status, ItemStatus::Planned | ItemStatus::Disposed)
        };
        let items: Vec<_> = project.by_name::<Element>().into_iter().filter(is_there).collect();
        let fixed: FxHashSet<_> =
            items.iter().filter(|item| !item.class.is_movable()).filter_map(|item| item.model).collect();
        for model in project.by_name::<Model>() {
            self.model(model, fixed.contains(&model.id));
        }
        for item in items {
            let model = item.model.filter(|id| project.get(*id).is_some()).unwrap_or_else(|| {
                let name = if item.kind == Kind::NotSet { item.class.label() } else { item.kind.label() };
                let id = GlobalId::derived(&format!("A {name} of no model, {}", item.class.word())).typed();
                if self.name(id).is_none() {
                    self.model(
                        &Model::new(id, name.to_owned(), item.kind.clone(), None),
                        !item.class.is_movable(),
                    );
                }
                id
            });
            self.types.extend(self.name(model).map(|name| (item.id, name)));
            let cells = vec![
                ("TypeName", self.name(model).into()),
                ("Space", self.room(item.space).into()),
                ("Description", item.description().into()),
                ("SerialNumber", (&item.serial_number).into()),
                (
                    "InstallationDate",
                    item.installed_on
                        .or(tree.assets_of(item.id).first().and_then(|asset| asset.incorporated))
                        .map(|day| format!("{day}T00:00:00"))
                        .into(),
                ),
                ("TagNumber", (&item.tag).into()),
                ("AssetIdentifier", tree.assets_of(item.id).first().map(|asset| &asset.number).into()),
            ];
            self.record("Component", &[&item.title()], class_of(&item.kind, item.class), item.id, cells);
        }
    }

    fn jobs(&mut self) {
        let project = self.project;
        let tree = AssetTree::of(self.project);
        let maintenance_tasks = MaintenanceTasks::of(self.project);
        for resource in project.by_name::<Resource>() {
            self.record(
                "Resource",
                &[&resource.name],
                "IfcConstructionResource",
                resource.id,
                vec![
                    ("Category", resource.kind.label().into()),
                    ("Description", (&resource.description).into()),
                ],
            );
        }
        for (task, _) in project
            .outline::<MaintenanceTask>()
            .into_iter()
            .filter(|(task, _)| task.parent.is_none() || task.period.is_some())
        {
            let assets: Vec<_> =
                maintenance_tasks.assets(task).iter().filter_map(|asset| project.get(*asset)).collect();
            let types: BTreeSet<_> = assets
                .iter()
                .flat_map(|asset| tree.items(asset.id))
                .filter_map(|item| self.types.get(&item.id).cloned())
                .collect();
            let name = self.claim("Job", &[task.title()]);
            let types = types.into_iter().collect::<Vec<_>>().join(", ");
            let start = assets
                .iter()
                .filter_map(|asset| asset.incorporated)
                .min()
                .map(|day| format!("{day}T00:00:00"));
            for (place, step) in maintenance_tasks.steps(task.id).iter().enumerate() {
                let words = [step.name.as_str(), &step.description]
                    .into_iter()
                    .skip(usize::from(place == 0))
                    .filter(|text| !text.is_empty())
                    .collect::<Vec<_>>()
                    .join(": ");
                let resources = step
                    .needs
                    .iter()
                    .filter_map(|need| self.name(need.resource))
                    .collect::<Vec<_>>()
                    .join(", ");
                let cells = vec![
                    ("Category", "PM".into()),
                    ("Status", "Not Yet Started".into()),
                    ("TypeName", (&types).into()),
                    ("Description", words.into()),
                    ("Duration", step.hours.map(|hours| (hours * 60.0).round()).into()),
                    ("DurationUnit", "minute".into()),
                    ("Start", start.clone().into()),
                    ("Frequency", step.period.map(|period| u32::from(period.every.get())).into()),
                    ("FrequencyUnit", step.period.map_or(Value::Empty, |period| Value::word(&period.unit))),
                    ("TaskNumber", place.into()),
                    ("Priors", place.saturating_sub(1).into()),
                    ("ResourceNames", resources.into()),
                ];
                self.row("Job", &name, Some(("IfcTask", step.id.into())), cells);
            }
        }
    }
}

fn class_of(kind: &Kind, class: Class) -> &'static str {
    match (class, kind) {
        (Class::Fixed, Kind::Door) => "IfcDoor",
        (Class::Fixed, Kind::Window) => "IfcWindow",
        (Class::Fixed, Kind::Sanitary) => "IfcSanitaryTerminal",
        (Class::Furniture, _) => "IfcFurniture",
        (Class::SystemFurniture, _) => "IfcSystemFurnitureElement",
        (Class::ElectricalAppliance, _) => "IfcElectricAppliance",
        _ => "IfcBuildingElementProxy",
    }
}
