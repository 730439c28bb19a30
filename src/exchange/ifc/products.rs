//! Which entities of a file matter to a plan, and how they hang together.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::step::{Entity, StepFile, StepId};
use crate::model::{Class, GlobalId, Id, Kind, Vocabulary};
use crate::recognition::guess_kind;

/// What a product becomes on a plan.
#[derive(Clone, Debug, PartialEq)]
pub enum ProductRole {
    /// A fixed part of the building.
    Fabric(Kind),
    /// A curtain wall.
    Glazing,
    /// A movable item, with its class if the file is definite about that.
    Item(Option<Class>),
}

/// The products of a file, with their roles and the relations between them.
pub struct Products {
    pub roles: BTreeMap<StepId, ProductRole>,
    /// The parent of each product, by aggregation or, failing that, by containment.
    parents: FxHashMap<StepId, StepId>,
    parts: FxHashMap<StepId, Vec<StepId>>,
    types: FxHashMap<StepId, StepId>,
    /// Each wall's openings, with the relation that cuts each.
    pub openings: FxHashMap<StepId, Vec<(StepId, StepId)>>,
    /// The opening that each door or window fills.
    pub filled: FxHashMap<StepId, StepId>,
    global_ids: FxHashMap<StepId, GlobalId>,
    /// How many objects had a GlobalId that was malformed or already taken.
    pub renamed: usize,
    /// The entities with a Moveday property set, which need no guessing and so have no role.
    pub own: FxHashSet<StepId>,
}

/// Returns the type of an element whose ObjectType is exactly the name of one.
pub fn stated_kind(element: &Entity) -> Option<Kind> {
    let stated = element.text(4);
    Kind::ALL.iter().find(|kind| kind.label() == stated).cloned()
}

fn role_of(keyword: &str, type_keyword: &str) -> Option<ProductRole> {
    let keyword = keyword.trim_end_matches("STANDARDCASE").trim_end_matches("ELEMENTEDCASE");
    // IFC2X3 says what a terminal or a furnishing is only through its type.
    let specific = match keyword {
        "IFCFLOWTERMINAL" | "IFCDISTRIBUTIONELEMENT" | "IFCFURNISHINGELEMENT" if !type_keyword.is_empty() => {
            Some(type_keyword.trim_end_matches("TYPE"))
        }
        _ => None,
    };
    specific.into_iter().chain([keyword]).find_map(|keyword| match keyword {
        "IFCWALL" => Some(ProductRole::Fabric(Kind::Wall)),
        "IFCCURTAINWALL" => Some(ProductRole::Glazing),
        "IFCDOOR" => Some(ProductRole::Fabric(Kind::Door)),
        "IFCWINDOW" => Some(ProductRole::Fabric(Kind::Window)),
        "IFCCOLUMN" => Some(ProductRole::Fabric(Kind::Column)),
        "IFCSTAIR" | "IFCSTAIRFLIGHT" => Some(ProductRole::Fabric(Kind::Stair)),
        "IFCSANITARYTERMINAL" => Some(ProductRole::Fabric(Kind::Sanitary)),
        "IFCFURNISHINGELEMENT" => Some(ProductRole::Item(None)),
        "IFCFURNITURE" => Some(ProductRole::Item(Some(Class::Furniture))),
        "IFCSYSTEMFURNITUREELEMENT" => Some(ProductRole::Item(Some(Class::SystemFurniture))),
        "IFCELECTRICAPPLIANCE" | "IFCELECTRICALELEMENT" => {
            Some(ProductRole::Item(Some(Class::ElectricalAppliance)))
        }
        "IFCEQUIPMENTELEMENT"
        | "IFCAUDIOVISUALAPPLIANCE"
        | "IFCCOMMUNICATIONSAPPLIANCE"
        | "IFCMEDICALDEVICE" => Some(ProductRole::Item(Some(Class::Equipment))),
        _ => None,
    })
}

impl Products {
    pub fn of(file: &StepFile<'_>, own: FxHashSet<StepId>) -> Self {
        // Each relation has its "one" side and its "many" side at these attributes.
        let pairs = |keyword: &str, one: usize, many: usize| -> Vec<(StepId, StepId)> {
            let pairs_of = |relation: Entity| {
                let one = relation.link(one);
                relation
                    .links(many)
                    .into_iter()
                    .filter_map(move |member| Some((member, one.filter(|one| *one != member)?)))
            };
            file.all(keyword).flat_map(pairs_of).collect()
        };
        let aggregated = pairs("IFCRELAGGREGATES", 4, 5);
        let mut parts: FxHashMap<StepId, Vec<StepId>> = FxHashMap::default();
        for (part, whole) in &aggregated {
            parts.entry(*whole).or_default().push(*part);
        }
        let mut products = Self {
            roles: BTreeMap::new(),
            parents: pairs("IFCRELCONTAINEDINSPATIALSTRUCTURE", 5, 4).into_iter().chain(aggregated).collect(),
            parts,
            types: pairs("IFCRELDEFINESBYTYPE", 5, 4).into_iter().collect(),
            openings: FxHashMap::default(),
            filled: file
                .all("IFCRELFILLSELEMENT")
                .filter_map(|fills| Some((fills.link(5)?, fills.link(4)?)))
                .collect(),
            global_ids: FxHashMap::default(),
            renamed: 0,
            own,
        };
        products.find_roles(file);
        for relation in file.ids("IFCRELVOIDSELEMENT") {
            let Some((host, opening)) =
                file.get(*relation).and_then(|voids| voids.link(4).zip(voids.link(5)))
            else {
                continue;
            };
            let wall = std::iter::once(host)
                .chain(products.ancestors(host))
                .find(|id| products.roles.contains_key(id));
            if let Some(wall) = wall.filter(|wall| products.roles[wall] == ProductRole::Fabric(Kind::Wall)) {
                products.openings.entry(wall).or_default().push((opening, *relation));
            }
        }
        products.settle_global_ids(file);
        products
    }

    fn find_roles(&mut self, file: &StepFile<'_>) {
        for (keyword, ids) in file.element_keywords() {
            for id in ids.iter().filter(|id| !self.own.contains(id)) {
                let type_keyword = self.types.get(id).map(|id| file.keyword(*id)).unwrap_or_default();
                // Exporters make a proxy of whatever they have no class for, such as a printer.
                let is_named_item = || {
                    file.get(*id)
                        .and_then(|proxy| stated_kind(&proxy))
                        .is_some_and(|kind| kind.usual_class() != Class::Fixed)
                        || file.get(*id).and_then(|proxy| guess_kind(&proxy.text(2))).is_some_and(|kind| {
                            !matches!(kind, Kind::Panel | Kind::Plant | Kind::Counter | Kind::Pedestal)
                        })
                };
                let proxy = (keyword == "IFCBUILDINGELEMENTPROXY" && is_named_item())
                    .then_some(ProductRole::Item(None));
                if let Some(role) = role_of(keyword, &type_keyword).or(proxy) {
                    self.roles.insert(*id, role);
                }
            }
        }
        // A flight is drawn as a part of its stair.
        let stair = Some(&ProductRole::Fabric(Kind::Stair));
        let is_flight = |id: &StepId| {
            self.roles.get(id) == stair && self.ancestors(*id).any(|up| self.roles.get(&up) == stair)
        };
        let flights: Vec<StepId> = self.roles.keys().copied().filter(is_flight).collect();
        for flight in &flights {
            self.roles.remove(flight);
        }
    }

    fn settle_global_ids(&mut self, file: &StepFile<'_>) {
        let places = ["IFCBUILDING", "IFCBUILDINGSTOREY", "IFCSPACE"]
            .into_iter()
            .flat_map(|keyword| file.ids(keyword));
        let project = file.all("IFCPROJECT").next().map(|project| project.text(0)).unwrap_or_default();
        let mut taken = FxHashSet::default();
        for id in places.chain(self.roles.keys()) {
            let written = file.get(*id).map(|entity| entity.text(0)).unwrap_or_default();
            let global =
                GlobalId::parse(&written).filter(|global| taken.insert(*global)).unwrap_or_else(|| {
                    self.renamed += 1;
                    GlobalId::derived(&format!("{project} {written} {id}"))
                });
            self.global_ids.insert(*id, global);
        }
    }

    pub fn global_id(&self, id: StepId) -> GlobalId {
        self.global_ids.get(&id).copied().unwrap_or_else(|| GlobalId::derived(&id.to_string()))
    }

    /// Returns the id of any object, whether it is a product or not.
    pub fn id_of<T>(&self, id: StepId, entity: &Entity) -> Id<T> {
        let written = || {
            GlobalId::parse(&entity.text(0))
                .unwrap_or_else(|| GlobalId::derived(&format!("{} {id}", entity.text(0))))
        };
        self.global_ids.get(&id).copied().unwrap_or_else(written).typed()
    }

    /// Returns a product's ancestors, nearest first. There are at most 32, since a damaged file may have a cycle.
    pub fn ancestors(&self, id: StepId) -> impl Iterator<Item = StepId> {
        std::iter::successors(self.parents.get(&id).copied(), |id| self.parents.get(id).copied()).take(32)
    }

    pub fn type_of(&self, file: &StepFile<'_>, id: StepId) -> Option<Entity> {
        file.get(*self.types.get(&id)?)
    }

    /// Returns the product and those of its parts that make up its shape in plan.
    pub fn body(&self, file: &StepFile<'_>, id: StepId) -> Vec<StepId> {
        let is_stair = self.roles.get(&id) == Some(&ProductRole::Fabric(Kind::Stair));
        let is_in_body = |part: &StepId| {
            let is_trim = is_stair && matches!(&*file.keyword(*part), "IFCRAILING" | "IFCMEMBER");
            !is_trim && !self.roles.contains_key(part)
        };
        let mut body = vec![id];
        let mut next = 0;
        while let Some(whole) = body.get(next).filter(|_| self.roles.contains_key(&id)) {
            let parts = self.parts.get(whole).into_iter().flatten().copied();
            let parts: Vec<StepId> = parts.filter(|part| is_in_body(part) && !body.contains(part)).collect();
            body.extend(parts);
            next += 1;
        }
        body
    }

    /// Returns how many elements of each class a plan has no use for, the most numerous first.
    pub fn left_out(&self, file: &StepFile<'_>) -> Vec<(String, usize)> {
        let is_used = |id: StepId| {
            std::iter::once(id).chain(self.ancestors(id)).any(|id| self.roles.contains_key(&id))
                || self.own.contains(&id)
        };
        let unused = file.element_keywords().filter(|(keyword, _)| !keyword.starts_with("IFCOPENING"));
        let counts = unused.map(|(keyword, ids)| {
            (StepFile::schema_name(keyword), ids.iter().filter(|id| !is_used(**id)).count())
        });
        let mut counts: Vec<(String, usize)> = counts.filter(|(_, count)| *count > 0).collect();
        counts.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        counts
    }
}
