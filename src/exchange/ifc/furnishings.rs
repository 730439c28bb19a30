//! Reads furniture, system furniture, appliances and equipment, and puts each in its room.

use std::hash::{Hash, Hasher};

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::desks;
use super::meshes::{Mesh, Meshes};
use super::places::Places;
use super::products::{ProductRole, Products};
use super::properties::Properties;
use super::report::BuildingImport;
use super::step::{Entity, StepFile, StepId};
use crate::geometry::{Bounds, OrientedBox, Outline, Pose};
use crate::model::{Class, Element, GlobalId, Kind, Model, SpaceUse, Vocabulary};
use crate::recognition::{guess_kind, guess_kind_by_size};

/// An item whose bottom is this far above the floor stands on something else.
const RAISED_FROM_M: f64 = 0.45;

/// A shape relative to its placement, worked out once for all the items that share it.
struct Form {
    frame: OrientedBox,
    height_m: f64,
    /// The outline relative to the frame. It is empty if the rectangle will do.
    outline: Outline,
}

/// An item's mesh, with the placement that it is measured from.
struct Body<'a> {
    mesh: &'a Mesh,
    placement: Pose,
    /// A hash that is the same for bodies of one shape.
    shape: u64,
    is_seating: bool,
}

/// Returns an element's name without the repeats and the tag of Revit's "Family:Type:Type:tag".
pub fn plain_name(entity: &Entity) -> String {
    let name = entity.text(2);
    let tag = entity.text(7);
    let Some(stem) = name.strip_suffix(&format!(":{tag}")) else { return name };
    let mut parts: Vec<&str> = stem.trim_start_matches("M_").split(':').collect();
    parts.dedup();
    parts.join(" ")
}

/// Adds the items and their models to `import`.
pub fn read(
    file: &StepFile<'_>,
    products: &Products,
    meshes: &Meshes,
    places: &Places,
    properties: &mut Properties,
    import: &mut BuildingImport,
) {
    let mut items = Vec::new();
    for (id, role) in &products.roles {
        let (ProductRole::Item(class), Some(entity)) = (role, file.get(*id)) else { continue };
        let kind = kind_by_name(&entity, products.type_of(file, *id).as_ref());
        let body = meshes.get(*id).map(|mesh| Body::new(mesh, file, &entity, kind.as_ref()));
        items.push((*id, *class, entity, kind, body));
    }
    let distinct: FxHashMap<u64, &Body<'_>> =
        items.iter().filter_map(|(.., body)| body.as_ref()).map(|body| (body.shape, body)).collect();
    let forms: FxHashMap<u64, Form> =
        distinct.par_iter().filter_map(|(shape, body)| Some((*shape, body.form()?))).collect();

    let mut elements = Vec::new();
    let mut named_desks = FxHashSet::default();
    for (id, class, entity, kind, body) in &items {
        let shaped = body.as_ref().and_then(|body| Some((body, forms.get(&body.shape)?)));
        let (mut item, room_use) = placed_item(products, places, *id, shaped);
        let room_use = room_use.unwrap_or(&SpaceUse::NotSet);
        let by_size = shaped.and_then(|(_, form)| guess_kind_by_size(form.frame.size.extend(form.height_m)));
        let by_size =
            by_size.filter(|_| matches!(class, None | Some(Class::Furniture | Class::SystemFurniture)));
        import.typed_by_size += usize::from(kind.is_none() && by_size.is_some());
        (item.kind, item.class) = settle_kind(kind.clone(), by_size, *class, room_use);
        item.name = plain_name(entity);
        item.tag = entity.text(7);
        named_desks.extend((*kind == Some(Kind::Desk)).then_some(item.id));
        elements.push(item);
    }
    desks::demote_unproven(&mut elements, &named_desks);

    let mut models = FxHashMap::default();
    for ((id, ..), mut item) in items.iter().zip(elements) {
        let mut facts = properties.take(*id);
        let (maker, number) = (
            facts.take("manufacturer hersteller fabricant fabricante"),
            facts.take("modelnumber modelreference modellabel articlenumber model"),
        );
        (item.serial_number, item.barcode) = (facts.take("serialnumber"), facts.take("barcode"));
        (item.asset_identifier, item.installed_on) =
            (facts.take("assetidentifier"), facts.take_date("installationdate"));
        item.tag = Some(facts.take("tagnumber")).filter(|tag| !tag.is_empty()).unwrap_or(item.tag);
        // Some programs give their own key as the tag, which is of no use on a label.
        if uuid::Uuid::try_parse(&item.tag.replace(['-', '{', '}'], "")).is_ok()
            || item.tag == item.id.global().as_str()
        {
            item.tag.clear();
            *import.skipped.entry("Tags that are only another program's key").or_default() += 1;
        }
        properties.leave(item.id.into(), facts);
        let of_maker = Some(format!("{maker} {}", if number.is_empty() { &item.name } else { &number }))
            .filter(|_| !(maker.is_empty() && number.is_empty()));
        let model_name =
            products.type_of(file, *id).map(|model| model.text(2)).filter(|name| !name.is_empty());
        item.model = model_name.or(of_maker.map(|name| name.trim().to_owned())).map(|name| {
            let size_cm = item.size.map(|size| (size.vector() * 100.0).round().to_array());
            let id = GlobalId::derived(&format!("model {name} {} {size_cm:?}", item.kind.word())).typed();
            models
                .entry(id)
                .or_insert_with(|| Model {
                    manufacturer: maker.as_str().into(),
                    model_id: number,
                    ..Model::new(id, name, item.kind.clone(), item.size)
                })
                .id
        });
        import.model.elements.push(item);
    }
    import.model.models.extend(models.into_values());
}

/// Guesses an item's type from the schema's predefined types first, and then from the names.
fn kind_by_name(entity: &Entity, model: Option<&Entity>) -> Option<Kind> {
    let declared = entity.choices().chain(model.into_iter().flat_map(Entity::choices)).map(str::to_lowercase);
    let names = [
        entity.text(2),
        entity.text(4),
        model.map(|model| model.text(2)).unwrap_or_default(),
        entity.text(3),
    ];
    super::products::stated_kind(entity).or_else(|| declared.chain(names).find_map(|text| guess_kind(&text)))
}

/// Decides an item's type and class from the two guesses, the class that the file states and the room's use.
fn settle_kind(
    by_name: Option<Kind>,
    by_size: Option<Kind>,
    class: Option<Class>,
    room_use: &SpaceUse,
) -> (Kind, Class) {
    let is_shared_room =
        matches!(room_use, SpaceUse::Meeting | SpaceUse::Kitchen | SpaceUse::Lounge | SpaceUse::Outdoor);
    let class = class.or(by_name.as_ref().map(Kind::usual_class)).unwrap_or(Class::Furniture);
    let kind = match (by_name, by_size) {
        (Some(Kind::Table), Some(Kind::Desk)) if *room_use == SpaceUse::Office => Kind::Desk,
        (None, Some(Kind::Desk)) if is_shared_room => Kind::Table,
        (by_name, by_size) => by_name.or(by_size).unwrap_or_default(),
    };
    let kind = match (class, kind) {
        (Class::SystemFurniture, Kind::Desk | Kind::Table) => Kind::Worksurface,
        (Class::SystemFurniture, Kind::Cabinet) => Kind::Storage,
        (Class::ElectricalAppliance, Kind::NotSet) => Kind::Appliance,
        (_, kind) => kind,
    };
    (kind, class)
}

/// Returns the item with its room, pose and shape, and the use of that room.
fn placed_item<'a>(
    products: &Products,
    places: &'a Places,
    id: StepId,
    shaped: Option<(&Body<'_>, &Form)>,
) -> (Element, Option<&'a SpaceUse>) {
    let bottom_m = shaped.map(|(body, _)| body.mesh.levels().0);
    let level = places.level(products, id, bottom_m.unwrap_or_default());
    let centre = shaped.and_then(|(body, _)| Bounds::of(body.mesh.plan_points())).map(Bounds::centre);
    let holding = || places.room_holding(centre?.extend(bottom_m? + 0.1), level.id);
    let room = places.declared_room(products, id).or_else(holding);
    let floor_m = room.and_then(|room| room.levels).map_or(level.floor_m, |(floor, _)| floor);
    let item = Element {
        space: room.map(|room| room.space.id),
        storey: room.is_none().then_some(level.id),
        pose: shaped.map(|(body, form)| form.frame.pose.carried(Pose::default(), body.placement)),
        size: shaped.map(|(_, form)| form.frame.size.into()),
        outline: shaped.map(|(_, form)| form.outline.clone()).unwrap_or_default(),
        raised: bottom_m.is_some_and(|bottom| (RAISED_FROM_M..2.6).contains(&(bottom - floor_m))),
        ..Element::new(products.global_id(id).typed(), Kind::NotSet)
    };
    (item, room.map(|room| &room.space.used_as))
}

impl<'a> Body<'a> {
    fn new(mesh: &'a Mesh, file: &StepFile<'_>, entity: &Entity, kind: Option<&Kind>) -> Self {
        let matrix = file.placement(entity);
        let placement = Pose::new(
            matrix.w_axis.truncate().truncate(),
            matrix.x_axis.truncate().truncate().to_angle().to_degrees(),
        );
        let is_seating = matches!(kind, Some(Kind::Chair | Kind::Sofa | Kind::Bed));
        let mut hasher = FxHasher::default();
        (mesh.vertices.len(), is_seating).hash(&mut hasher);
        for vertex in mesh.vertices.iter().step_by(mesh.vertices.len() / 48 + 1) {
            let local = placement.local_from_world(vertex.truncate()).extend(vertex.z - matrix.w_axis.z);
            (local * 200.0 + 0.37).floor().to_array().map(|cell| cell as i64).hash(&mut hasher);
        }
        Self { mesh, placement, shape: hasher.finish(), is_seating }
    }

    fn form(&self) -> Option<Form> {
        let local = |point: DVec2| self.placement.local_from_world(point);
        let frame = OrientedBox::tightest(self.mesh.plan_points().map(local))?;
        let (bottom, top) = self.mesh.levels();

        // A seat's back is on the side where its highest parts are; other things are wider than deep.
        let highest = self.mesh.vertices.iter().filter(|vertex| vertex.z > top - (top - bottom) * 0.15);
        let crest = Bounds::of(highest.map(|vertex| frame.pose.local_from_world(local(vertex.truncate()))))?
            .centre()
            / frame.size;
        let has_back = crest.length() > 0.2 && (self.is_seating || frame.size.max_element() < 0.8);
        let quarters = if !has_back {
            u8::from(frame.size.y > frame.size.x)
        } else if crest.x.abs() > crest.y.abs() {
            if crest.x < 0.0 { 1 } else { 3 }
        } else if crest.y < 0.0 {
            2
        } else {
            0
        };
        let frame = frame.refaced(quarters);

        // Seats and small things are drawn as symbols, so their outlines are not worth finding.
        let is_symbol = frame.size.max_element() < 0.8 || (self.is_seating && frame.size.min_element() < 1.1);
        let shadow = if is_symbol { Outline::default() } else { self.mesh.shadow() };
        let is_rectangle = shadow.area_m2() > frame.size.element_product() * 0.93;
        let outline = if is_rectangle {
            Outline::default()
        } else {
            shadow.mapped(|point| frame.pose.local_from_world(local(point)))
        };
        Some(Form { frame, height_m: top - bottom, outline })
    }
}
