//! Writes the spatial structure, and the elements in it with their types.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::step::{Ref, label, list, optional, real, text};
use super::{IfcWriter, grouped};
use crate::geometry::{Bounds, Outline, Pose, snap};
use crate::model::{
    Building, Class, Element, GlobalId, Kind, Layer, Model, Object, Space, SpaceKind, SpaceUse, Swing,
    Vocabulary,
};

/// The height of rooms and walls, since a plan has no heights.
const ROOM_HEIGHT_M: f64 = 2.7;

/// Returns how far above the floor an element starts, and how high it is.
fn extent_m(element: &Element, model: Option<&Model>) -> (f64, f64) {
    let (base_m, height_m) = match element.kind {
        _ if element.raised && !element.is_item() => (2.1, 0.5),
        Kind::Wall | Kind::Column => (0.0, ROOM_HEIGHT_M),
        Kind::Door => (0.0, 2.1),
        Kind::Window => (0.9, 1.2),
        _ if element.layer() == Layer::Raised => (0.75, 0.4),
        Kind::Shelf | Kind::Panel => (0.0, 1.6),
        Kind::Stair | Kind::Sanitary | Kind::Pedestal | Kind::Bed => (0.0, 0.55),
        _ => (0.0, 0.75),
    };
    (base_m, model.and_then(|model| model.height_m).filter(|height_m| *height_m > 0.0).unwrap_or(height_m))
}

/// Returns the keyword and the predefined type of an element's entity.
fn classify(kind: &Kind, class: Class) -> (&'static str, &'static str) {
    match (class, kind) {
        (Class::Fixed, Kind::Wall) => ("IFCWALL", "NOTDEFINED"),
        (Class::Fixed, Kind::Door) => ("IFCDOOR", "DOOR"),
        (Class::Fixed, Kind::Window) => ("IFCWINDOW", "WINDOW"),
        (Class::Fixed, Kind::Column) => ("IFCCOLUMN", "COLUMN"),
        (Class::Fixed, Kind::Stair) => ("IFCSTAIR", "NOTDEFINED"),
        (Class::Fixed, Kind::Sanitary) => ("IFCSANITARYTERMINAL", "NOTDEFINED"),
        (Class::SystemFurniture, Kind::Panel) => ("IFCSYSTEMFURNITUREELEMENT", "PANEL"),
        (Class::SystemFurniture, Kind::Worksurface) => ("IFCSYSTEMFURNITUREELEMENT", "WORKSURFACE"),
        (Class::SystemFurniture, _) => ("IFCSYSTEMFURNITUREELEMENT", "NOTDEFINED"),
        (Class::Furniture, kind) => (
            "IFCFURNITURE",
            match kind {
                Kind::Chair => "CHAIR",
                Kind::Table => "TABLE",
                Kind::Desk => "DESK",
                Kind::Bed => "BED",
                Kind::Cabinet => "FILECABINET",
                Kind::Shelf => "SHELF",
                Kind::Sofa => "SOFA",
                _ => "NOTDEFINED",
            },
        ),
        (Class::ElectricalAppliance, _) => ("IFCELECTRICAPPLIANCE", "NOTDEFINED"),
        (_, Kind::Monitor) => ("IFCAUDIOVISUALAPPLIANCE", "DISPLAY"),
        (_, Kind::Phone) => ("IFCAUDIOVISUALAPPLIANCE", "TELEPHONE"),
        (_, Kind::Computer) => ("IFCCOMMUNICATIONSAPPLIANCE", "COMPUTER"),
        (_, Kind::Printer) => ("IFCCOMMUNICATIONSAPPLIANCE", "PRINTER"),
        _ => ("IFCBUILDINGELEMENTPROXY", "NOTDEFINED"),
    }
}

impl IfcWriter<'_> {
    pub(super) fn building(&mut self) {
        let project = self.project;
        let ground = self.placement(None, Pose::default(), 0.0);
        let known = project.settings.site.as_deref().cloned().unwrap_or_default();
        let rest = format!(
            "$,$,{ground},$,$,.ELEMENT.,{},{},{},$,$",
            list(&known.latitude),
            list(&known.longitude),
            optional(known.elevation_m.map(real))
        );
        let site = match known.id.map(|id| id.global()) {
            Some(id) => {
                self.data.add(format_args!("IFCSITE('{id}',{},{},{rest})", self.owner, label(&known.name)))
            }
            None => self.derived("IFCSITE", "site", "Site", &rest),
        };
        self.derived("IFCRELAGGREGATES", "project", "", &format!("$,{},({site})", self.root));
        let mut placements = FxHashMap::default();
        let mut buildings = Vec::new();
        for building in project.by_name::<Building>() {
            let placement = self.placement(Some(ground), Pose::default(), 0.0);
            placements.insert(building.id.global(), placement);
            buildings.push(self.record(
                "IFCBUILDING",
                building.id,
                &building.name,
                &format!("$,$,{placement},$,$,.ELEMENT.,$,$,$"),
            ));
        }
        if !buildings.is_empty() {
            self.derived("IFCRELAGGREGATES", "site", "", &format!("$,{site},{}", list(buildings)));
        }
        let mut wholes = Vec::new();
        for storey in project.storeys_in_order() {
            let placement = self.placement(
                placements.get(&storey.building.global()).copied(),
                Pose::default(),
                storey.elevation_m,
            );
            placements.insert(storey.id.global(), placement);
            self.record(
                "IFCBUILDINGSTOREY",
                storey.id,
                &storey.name,
                &format!("$,$,{placement},$,$,.ELEMENT.,{}", real(storey.elevation_m)),
            );
            wholes.push((storey.building.into(), storey.id.into()));
        }
        for space in project.spaces.iter().filter(|space| !space.is_retired) {
            self.space(space, placements.get(&space.storey.global()).copied());
            let around = project
                .ancestry(space.id)
                .into_iter()
                .skip(1)
                .find(|id| project.get(*id).is_some_and(|ancestor| !ancestor.is_retired));
            wholes.push((around.map_or(space.storey.into(), Object::from), space.id.into()));
        }
        self.decompose("IFCRELAGGREGATES", wholes);
        self.elements(&placements);
        self.types();
    }

    fn space(&mut self, space: &Space, storey: Option<Ref>) {
        // A space is placed at its own corner, so that map coordinates cost a viewer no precision.
        let corner = Pose::new(space.outline.bounds().map(|bounds| bounds.min).unwrap_or_default(), 0.0);
        let placement = self.placement(storey, corner, 0.0);
        let shape = self.shape(&space.outline.mapped(|point| point - corner.position()), ROOM_HEIGHT_M);
        let (composition, kind) = if space.kind == SpaceKind::Room {
            ("ELEMENT", space.used_as.label())
        } else {
            ("PARTIAL", space.kind.label())
        };
        let kind = if space.kind == SpaceKind::Room && space.used_as == SpaceUse::NotSet { "" } else { kind };
        let side = if space.used_as == SpaceUse::Outdoor { "EXTERNAL" } else { "INTERNAL" };
        let entity = self.record(
            "IFCSPACE",
            space.id,
            &space.number,
            &format!(
                "$,{},{placement},{},{},.{composition}.,.{side}.,$",
                label(kind),
                optional(shape),
                label(&space.name)
            ),
        );
        if let Some(area_m2) = space.area_m2().filter(|area_m2| *area_m2 >= 0.0) {
            let area =
                self.data.add(format_args!("IFCQUANTITYAREA('NetFloorArea',$,$,{},$)", real(snap(area_m2))));
            let quantities = self.derived(
                "IFCELEMENTQUANTITY",
                space.id.global(),
                "Qto_SpaceBaseQuantities",
                &format!("$,$,({area})"),
            );
            self.attach(quantities, space.id.global(), entity);
        }
        if let Some(seats) = space.seats {
            let count = self.data.share(format!("IFCQUANTITYCOUNT('Seats',$,$,{seats}.,$)"));
            let quantities =
                self.derived("IFCELEMENTQUANTITY", space.id.global(), "Seating", &format!("$,$,({count})"));
            self.attach(quantities, space.id.global(), entity);
        }
        let sign = self.text_properties(&[("RoomTag", &space.door_sign)]);
        self.describe(space.id, "COBie_Space", &sign);
    }

    fn elements(&mut self, placements: &FxHashMap<GlobalId, Ref>) {
        let project = self.project;
        let mut contained = Vec::new();
        let mut fillings = Vec::new();
        for element in project.elements.iter() {
            let space = element.space.and_then(|space| project.get(space));
            let storey = space.map(|space| space.storey).or(element.storey);
            let floor = storey.and_then(|storey| placements.get(&storey.global()).copied());
            let (base_m, height_m) = extent_m(element, element.model.and_then(|model| project.get(model)));
            let pose = element.pose.filter(|_| floor.is_some());
            if pose.is_none() {
                self.unplaced.insert(element.id.global());
            }
            let placement = pose.map(|pose| self.placement(floor, pose, base_m));
            let shape = pose.and_then(|_| self.shape(&element.footprint(Pose::default()), height_m));
            let (keyword, predefined) = classify(&element.kind, element.class);
            let size = || format!("{},{}", real(height_m), real(element.size_m().x.max(0.01)));
            let rest = match keyword {
                "IFCDOOR" => format!(
                    "{},.DOOR.,.{}.,$",
                    size(),
                    element.swing.map_or("NOTDEFINED", |swing| match swing {
                        Swing::Left => "SINGLE_SWING_LEFT",
                        Swing::Right => "SINGLE_SWING_RIGHT",
                        Swing::Double => "DOUBLE_DOOR_SINGLE_SWING",
                    })
                ),
                "IFCWINDOW" => format!("{},.WINDOW.,$,$", size()),
                _ => format!(".{predefined}."),
            };
            let kind = if element.kind == Kind::NotSet { "" } else { element.kind.label() };
            let entity = self.record(
                keyword,
                element.id,
                &element.name,
                &format!(
                    "$,{},{},{},{},{rest}",
                    label(kind),
                    optional(placement),
                    optional(shape),
                    label(&element.tag)
                ),
            );
            let made = [("SerialNumber", &element.serial_number), ("BarCode", &element.barcode)]
                .into_iter()
                .filter(|(_, text)| !text.is_empty());
            let made: Vec<_> = made
                .map(|(name, text)| self.property(name, format!("IFCIDENTIFIER({})", label(text))))
                .collect();
            self.describe(element.id, "Pset_ManufacturerOccurrence", &made);
            let installed = element.installed_on.map(|day| day.to_string()).unwrap_or_default();
            let kept = self.text_properties(&[
                ("InstallationDate", &installed),
                ("AssetIdentifier", &element.asset_identifier),
            ]);
            self.describe(element.id, "COBie_Component", &kept);
            let room = space.filter(|space| !space.is_retired).map(|space| Object::from(space.id));
            if let Some(place) = room.or(storey.map(Object::from)) {
                contained.push((place, entity));
            }
            if let Some((wall, pose)) = element.wall.zip(pose) {
                fillings.push((wall, element, entity, (floor, pose, base_m, height_m)));
            }
        }
        for (place, members) in grouped(contained) {
            self.relate("IFCRELCONTAINEDINSPATIALSTRUCTURE", place, &members, |place, members| {
                format!("{members},{place}")
            });
        }
        for (wall, element, entity, (floor, pose, base_m, height_m)) in fillings {
            let Some(wall) = self.entity(wall) else { continue };
            let about = element.id.global();
            let through =
                Outline::from(Bounds::around(DVec2::ZERO, element.size_m() + DVec2::new(0.0, 0.04)));
            let placement = self.placement(floor, pose, base_m);
            let shape = self.shape(&through, height_m);
            let opening = self.derived(
                "IFCOPENINGELEMENT",
                about,
                "",
                &format!("$,$,{placement},{},$,.OPENING.", optional(shape)),
            );
            self.derived("IFCRELVOIDSELEMENT", about, "", &format!("$,{wall},{opening}"));
            self.derived("IFCRELFILLSELEMENT", about, "", &format!("$,{opening},{entity}"));
        }
    }

    /// Writes the models as types. A type must be of its elements' class, so a model whose items are of several classes
    /// has a type for each.
    fn types(&mut self) {
        let project = self.project;
        let mut items = grouped(project.elements.iter().filter_map(|item| Some((item.model?, item))));
        let mut all = Vec::new();
        for model in project.models.iter() {
            let mut classes = grouped(
                items
                    .remove(&model.id)
                    .into_iter()
                    .flatten()
                    .map(|item| (classify(&item.kind, item.class), item.id)),
            );
            if classes.is_empty() {
                classes.insert(classify(&model.kind, model.kind.usual_class()), Vec::new());
            }
            for (index, ((keyword, predefined), items)) in classes.into_iter().enumerate() {
                let facts = [
                    ("Manufacturer", model.manufacturer.name(self.project)),
                    ("ModelReference", &model.model_id),
                ];
                let facts: Vec<_> = facts
                    .into_iter()
                    .filter(|(_, text)| !text.is_empty())
                    .map(|(name, text)| self.property(name, format!("IFCLABEL({})", label(text))))
                    .collect();
                let sets = [
                    self.property_set("Pset_ManufacturerTypeInformation", model.id.global(), &facts),
                    (index == 0).then(|| self.own_set(model, true)),
                ];
                let last = match keyword {
                    "IFCFURNITURE" => format!(".NOTDEFINED.,.{predefined}."),
                    "IFCDOOR" | "IFCWINDOW" => format!(".{predefined}.,.NOTDEFINED.,$,$"),
                    _ => format!(".{predefined}."),
                };
                let keyword = format!("{keyword}TYPE");
                let rest = format!(
                    "{},$,{},$,$,$,{last}",
                    text(&model.description),
                    list(sets.into_iter().flatten())
                );
                let entity = match index {
                    0 => self.record(&keyword, model.id, &model.name, &rest),
                    _ => self.derived(
                        &keyword,
                        model.id.global(),
                        &format!("{} ({})", model.name, index + 1),
                        &rest,
                    ),
                };
                all.push(entity);
                self.relate("IFCRELDEFINESBYTYPE", model.id, &self.entities(items), |_, items| {
                    format!("{items},{entity}")
                });
            }
        }
        self.declare("types", &all);
    }
}
