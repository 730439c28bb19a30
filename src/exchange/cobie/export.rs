//! Writing a project as the nine sheets, with every column that COBie 2.4 gives them.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{SHEETS, pick_lists};
use crate::exchange::handover::HandoverFile;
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
/// An address with this ending is made up, because COBie knows a contact only by one.
pub(super) const MADE_UP: &str = ".invalid";
/// What a required text says if the project lacks it. It also names the maker and the room that stand in for none.
pub(super) const UNKNOWN: &str = "Unknown";
/// The day by which COBie says that a date is not known.
const UNKNOWN_DAY: &str = "1900-12-31T23:59:59";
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

/// Returns what stands in a column that COBie requires, if the project has nothing for it.
fn stand_in(sheet: &str, column: &str) -> Option<Value> {
    match (sheet, column) {
        ("Contact", "Company" | "Phone")
        | ("Facility", "SiteName")
        | ("Type", "ModelNumber")
        | ("Component", "SerialNumber")
        | ("Space" | "Job", "Description") => Some(UNKNOWN.into()),
        ("Component", "InstallationDate" | "WarrantyStartDate") => Some(UNKNOWN_DAY.into()),
        (
            "Type",
            "WarrantyDurationParts"
            | "WarrantyDurationLabor"
            | "ReplacementCost"
            | "ExpectedLife"
            | "NominalLength"
            | "NominalWidth"
            | "NominalHeight",
        ) => Some(0_u32.into()),
        _ => None,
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
    /// The contact of each maker, by name.
    makers: FxHashMap<String, String>,
    /// How often each required column had to be filled with a stand-in, by sheet and column.
    lacking: BTreeMap<String, BTreeMap<String, usize>>,
    warnings: Vec<String>,
}

/// Returns a workbook that passes the quality checks of COBie. Its warnings name the required values that the project lacks.
pub fn export(project: &Project, today: Date) -> Result<HandoverFile, String> {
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
        makers: FxHashMap::default(),
        lacking: BTreeMap::new(),
        warnings: Vec::new(),
    };
    exporter.contacts();
    exporter.places();
    exporter.products();
    exporter.jobs();
    let summary = format!(
        "{} and {}",
        counted(exporter.pages[3].rows.len(), "space", "spaces"),
        counted(exporter.pages[6].rows.len(), "component", "components")
    );
    let of_sheet = |(sheet, columns): (&String, &BTreeMap<String, usize>)| {
        let columns: Vec<_> = columns.iter().map(|(column, count)| format!("{column} ({count})")).collect();
        format!(
            "On the sheet {sheet}, COBie requires what the project lacks, so stand-ins were written: {}.",
            columns.join(", ")
        )
    };
    let mut warnings: Vec<_> = exporter.lacking.iter().map(of_sheet).chain(exporter.warnings).collect();
    let is_needed = |page: &&TableData| {
        ["Floor", "Space", "Type", "Component"].contains(&&*page.title) && page.rows.is_empty()
    };
    warnings.extend(
        exporter.pages.iter().filter(is_needed).map(|page| {
            format!("COBie requires a row on the sheet {}, and the project has none.", page.title)
        }),
    );
    Ok(HandoverFile { bytes: sheet::write_workbook(&exporter.pages, None)?, summary, warnings })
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
        let mut row = Vec::new();
        for header in &page.headers {
            let own = Some(value(header)).filter(|value: &Value| {
                *value != Value::Empty && !value.to_string().eq_ignore_ascii_case("n/a")
            });
            let stand_in = stand_in(sheet, header).filter(|_| own.is_none());
            if stand_in.is_some() && origin.is_some() {
                *self.lacking.entry(sheet.to_owned()).or_default().entry(header.clone()).or_default() += 1;
            }
            row.push(own.or(stand_in).unwrap_or("n/a".into()));
        }
        page.rows.push(row);
    }

    fn lack(&mut self, sheet: &str, column: &str) {
        *self.lacking.entry(sheet.to_owned()).or_default().entry(column.to_owned()).or_default() += 1;
    }

    /// Takes the first of `wanted` that is free on the sheet, or else the last with a number after it.
    fn claim(&mut self, sheet: &'static str, wanted: &[&str]) -> String {
        // Other sheets list names, except those of jobs, with commas between them.
        let wanted: Vec<String> =
            wanted.iter().map(|name| name.replace(',', if sheet == "Job" { "," } else { ";" })).collect();
        let is_taken = |name: &str| {
            name.is_empty()
                || name.eq_ignore_ascii_case("n/a")
                || self.taken.contains(&(sheet, identity_key(name)))
        };
        let last = wanted.last().filter(|name| !name.is_empty()).map_or(sheet, String::as_str);
        let name = wanted
            .iter()
            .find(|name| !is_taken(name))
            .cloned()
            .unwrap_or_else(|| unused_name(last, " ", is_taken));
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

    /// Returns `email` if it is one and is free, or else an address that is made up from `name`.
    fn address(&mut self, email: &str, name: &str) -> String {
        let is_sound = email
            .split_once('@')
            .is_some_and(|(own, host)| !own.is_empty() && host.contains('.') && !email.contains([' ', ',']));
        if is_sound && self.taken.insert(("Contact", identity_key(email))) {
            return email.to_owned();
        }
        let own: String = crate::text::alnum_key(name).chars().filter(char::is_ascii).collect();
        format!(
            "{}@unknown{MADE_UP}",
            self.claim("Contact", &[if own.is_empty() { "contact" } else { &own }]).replace(' ', ".")
        )
    }

    fn contacts(&mut self) {
        let project = self.project;
        self.taken.insert(("Contact", AUTHOR.to_owned()));
        self.row(
            "Contact",
            AUTHOR,
            None,
            vec![("Category", pick_lists::PLANNER.into()), ("Company", "Moveday".into())],
        );
        for person in
            project.by_name::<Person>().into_iter().filter(|person| person.presence != Presence::Left)
        {
            let (given, family) = person.name.rsplit_once(' ').unwrap_or(("", &person.name));
            let (given, family) = if person.name == person.company { ("", "") } else { (given, family) };
            let category = if person.presence == Presence::Contact {
                pick_lists::OUTSIDER
            } else {
                pick_lists::OCCUPANT
            };
            let cells = vec![
                ("Category", category.into()),
                ("Company", (&person.company).into()),
                ("Phone", (&person.phone).into()),
                ("Department", person.department.map(|id| project.name_of(id)).into()),
                ("GivenName", given.into()),
                ("FamilyName", family.into()),
            ];
            let email = self.address(&person.email, &person.name);
            if email != person.email {
                self.lack("Contact", "Email");
            }
            self.row("Contact", &email, Some(("IfcPerson", person.id.into())), cells);
            if !person.company.is_empty() {
                self.makers.entry(person.company.clone()).or_insert(email);
            }
        }
    }

    /// Returns the contact of a maker, which is added if nobody of that company is one.
    fn maker(&mut self, party: &crate::model::Party) -> String {
        let (name, [phone, email]) = (party.name(self.project), party.phone_and_email(self.project));
        let street = party.contact(self.project).map(|it| it.address.replace('\n', ", "));
        if name.is_empty() {
            self.lack("Type", "Manufacturer");
        }
        let name = if name.is_empty() { UNKNOWN } else { name };
        if !self.makers.contains_key(name) {
            let email = self.address(email, name);
            self.row(
                "Contact",
                &email,
                None,
                vec![
                    ("Category", pick_lists::MAKER.into()),
                    ("Company", name.into()),
                    ("Phone", phone.into()),
                    ("Street", street.into()),
                ],
            );
            self.makers.insert(name.to_owned(), email);
        }
        self.makers[name].clone()
    }

    /// COBie has one facility. With several buildings that is the project, and each floor names its building.
    fn places(&mut self) {
        let project = self.project;
        let buildings = project.by_name::<Building>();
        let only = buildings.first().filter(|_| buildings.len() == 1);
        let title = [Some(&project.settings.name), buildings.first().map(|it| &it.name)]
            .into_iter()
            .flatten()
            .find(|name| !name.is_empty());
        let title = title.map_or("Project", String::as_str);
        let cells = vec![
            ("Category", pick_lists::OFFICES.into()),
            ("ProjectName", title.into()),
            ("SiteName", project.settings.site.as_ref().map(|site| &site.name).into()),
            ("LinearUnits", "meters".into()),
            ("AreaUnits", "squaremeters".into()),
            ("VolumeUnits", "cubicmeters".into()),
            ("CurrencyUnit", pick_lists::currency_unit(&project.settings.currency).into()),
            ("AreaMeasurement", "Within the outline of each room".into()),
            ("Phase", "Operation".into()),
        ];
        self.row(
            "Facility",
            only.map_or(title, |it| &it.name),
            only.map(|it| ("IfcBuilding", it.id.into())),
            cells,
        );
        for storey in project.storeys_in_order() {
            let building = only.is_none().then(|| project.name_of(storey.building));
            let name = building
                .as_ref()
                .map_or(storey.name.clone(), |building| format!("{building} - {}", storey.name));
            let cells = vec![
                ("Category", "Floor".into()),
                ("Elevation", storey.elevation_m.into()),
                ("Description", building.into()),
            ];
            self.record("Floor", &[&name], "IfcBuildingStorey", storey.id, cells);
        }
        let projection = Projection::new(project, None, &mut IndexCache::default());
        for room in
            project.by_name::<Space>().into_iter().filter(|space| space.parent.is_none() && !space.is_retired)
        {
            if room.used_as == SpaceUse::NotSet {
                self.lack("Space", "Category");
            }
            let cells = vec![
                ("Category", pick_lists::space_category(&room.used_as).into()),
                ("FloorName", self.name(room.storey).into()),
                ("Description", (&room.name).into()),
                ("RoomTag", if room.door_sign.is_empty() { &room.number } else { &room.door_sign }.into()),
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
            let category = if zone.compartment.is_some() { pick_lists::FIRE_ZONE } else { "Occupancy Zone" };
            let rooms: BTreeSet<_> = zone.spaces.iter().filter_map(|space| self.room(Some(*space))).collect();
            self.warnings.extend(
                rooms.is_empty().then(|| format!("The zone {} has no rooms, and was left out.", zone.name)),
            );
            let description = zone.compartment.as_ref().map(|_| "Fire compartment");
            for room in sorted_naturally(rooms) {
                self.row(
                    "Zone",
                    &name,
                    Some(("IfcZone", zone.id.into())),
                    vec![
                        ("Category", category.into()),
                        ("SpaceNames", room.into()),
                        ("Description", description.into()),
                    ],
                );
            }
        }
    }

    /// Returns the name of the room around `space`, since COBie has no workstations.
    fn room(&self, space: Option<SpaceId>) -> Option<String> {
        self.name(self.project.ancestry(space?).pop()?)
    }

    fn model(&mut self, model: &Model, is_fixed: bool) {
        let maker = self.maker(&model.manufacturer);
        // A category of the owner's own goes where it breaks no pick list.
        let is_numbered = model.category.starts_with("23-");
        let category = if is_numbered { &model.category } else { pick_lists::product_category(&model.kind) };
        let cells = vec![
            ("Category", category.into()),
            ("Description", (&model.description).into()),
            ("AssetType", if is_fixed { "Fixed" } else { "Moveable" }.into()),
            ("Manufacturer", (&maker).into()),
            ("WarrantyGuarantorParts", (&maker).into()),
            ("WarrantyGuarantorLabor", (&maker).into()),
            ("WarrantyDurationUnit", "year".into()),
            ("Shape", (model.kind != Kind::NotSet).then(|| model.kind.label()).into()),
            ("Grade", (!is_numbered).then_some(&model.category).into()),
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
            class_of(&model.kind, model.kind.usual_class())[1],
            model.id,
            cells,
        );
    }

    /// Adds the room for the items that are in none, and returns its name.
    fn no_room(&mut self) -> String {
        let name = self.claim("Space", &["No room"]);
        let floor = self.project.storeys_in_order().first().and_then(|storey| self.name(storey.id));
        self.row(
            "Space",
            &name,
            None,
            vec![
                ("Category", pick_lists::space_category(&SpaceUse::Storage).into()),
                ("FloorName", floor.into()),
            ],
        );
        name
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
        let used: FxHashSet<_> = items.iter().filter_map(|item| item.model).collect();
        let (models, unused): (Vec<_>, Vec<_>) =
            project.by_name::<Model>().into_iter().partition(|model| used.contains(&model.id));
        for model in models {
            self.model(model, fixed.contains(&model.id));
        }
        let unused = crate::text::listed(unused.iter().map(|model| &model.name));
        self.warnings
            .extend((!unused.is_empty()).then(|| format!("Models with no items were left out: {unused}.")));
        let mut nowhere = None;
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
            let room = self.room(item.space).unwrap_or_else(|| {
                self.lack("Component", "Space");
                nowhere.get_or_insert_with(|| self.no_room()).clone()
            });
            let asset = tree.assets_of(item.id).first().map(|asset| &asset.number);
            let cells = vec![
                ("TypeName", self.name(model).into()),
                ("Space", room.into()),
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
                ("BarCode", (&item.barcode).into()),
                (
                    "AssetIdentifier",
                    Some(&item.asset_identifier).filter(|it| !it.is_empty()).or(asset).into(),
                ),
            ];
            self.record("Component", &[&item.title()], class_of(&item.kind, item.class)[0], item.id, cells);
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
                if pick_lists::resource_category(resource.kind) == "Labor" {
                    "IfcLaborResource"
                } else {
                    "IfcConstructionProductResource"
                },
                resource.id,
                vec![
                    ("Category", pick_lists::resource_category(resource.kind).into()),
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
            self.warnings
                .extend(types.is_empty().then(|| format!("The job {name} is on no item, and was left out.")));
            let start = assets
                .iter()
                .filter_map(|asset| asset.incorporated)
                .min()
                .map(|day| format!("{day}T00:00:00"));
            let steps = maintenance_tasks.steps(task.id);
            for (kind, (place, step)) in
                types.iter().flat_map(|kind| steps.iter().enumerate().map(move |step| (kind, step)))
            {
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
                    ("TypeName", kind.into()),
                    ("Description", if words.is_empty() { &name } else { &words }.into()),
                    ("Duration", step.hours.map(|hours| (hours * 60.0).round()).into()),
                    ("DurationUnit", "minute".into()),
                    ("Start", start.clone().into()),
                    ("TaskStartUnit", "day".into()),
                    ("Frequency", step.period.map(|period| u32::from(period.every.get())).into()),
                    (
                        "FrequencyUnit",
                        step.period.map_or("as required".into(), |period| Value::word(&period.unit)),
                    ),
                    ("TaskNumber", place.into()),
                    ("Priors", place.saturating_sub(1).into()),
                    ("ResourceNames", resources.into()),
                ];
                self.row("Job", &name, Some(("IfcTask", step.id.into())), cells);
            }
        }
    }
}

/// Returns the class of an item and that of its type, by the names of IFC2X3, which the pick lists have.
fn class_of(kind: &Kind, class: Class) -> [&'static str; 2] {
    match (class, kind) {
        (Class::Fixed, Kind::Door) => ["IfcDoor", "IfcDoorStyle"],
        (Class::Fixed, Kind::Window) => ["IfcWindow", "IfcWindowStyle"],
        (Class::Fixed, Kind::Sanitary) => ["IfcFlowTerminal", "IfcSanitaryTerminalType"],
        (Class::Furniture, _) => ["IfcFurnishingElement", "IfcFurnitureType"],
        (Class::SystemFurniture, _) => ["IfcFurnishingElement", "IfcSystemFurnitureElementType"],
        (Class::ElectricalAppliance, _) => ["IfcFlowTerminal", "IfcElectricApplianceType"],
        _ => ["IfcBuildingElementProxy", "IfcBuildingElementProxyType"],
    }
}
