//! Writes a whole project as IFC4. docs/exchange.md has the mapping.

mod actors;
mod building;
mod costs;
mod properties;
mod schedules;
mod shapes;
mod step;
mod upkeep;

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::actors::{CONTACT, HOLDING};
use self::step::{Data, Ref, label, list, quoted, required, text};
pub(super) use self::upkeep::{RECURRENCES, RESOURCES};
use crate::geometry::Pose;
use crate::model::{GlobalId, Id, Nested, Object, Project, Record};

struct IfcWriter<'a> {
    project: &'a Project,
    today: Date,
    data: Data,
    owner: Ref,
    /// The context of every shape.
    body: Ref,
    root: Ref,
    /// The entity of each record that has one.
    entities: FxHashMap<GlobalId, Ref>,
    derived_ids: FxHashSet<GlobalId>,
    /// The elements that have no placement, so that their pose must go in the Moveday set.
    unplaced: FxHashSet<GlobalId>,
}

/// Returns the text of the IFC file.
pub fn write(project: &Project, today: Date) -> String {
    let mut writer = IfcWriter::new(project, today);
    writer.building();
    writer.actors();
    writer.schedules();
    writer.upkeep();
    writer.costs();
    writer.own_sets();
    let program = quoted(&format!("Moveday {}", env!("CARGO_PKG_VERSION")));
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [DesignTransferView]'),'2;1');\n\
         FILE_NAME({},'{today}T00:00:00',(''),(''),{program},{program},'');\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        required(&project.settings.name),
        writer.data.text
    )
}

impl<'a> IfcWriter<'a> {
    fn new(project: &'a Project, today: Date) -> Self {
        let mut data = Data::default();
        let maker = data.add("IFCORGANIZATION($,'Moveday',$,$,$)");
        let planner = data.add("IFCPERSON('Planner',$,$,$,$,$,$,$)");
        let user = data.add(format!("IFCPERSONANDORGANIZATION({planner},{maker},$)"));
        let program =
            data.add(format!("IFCAPPLICATION({maker},'{}','Moveday','Moveday')", env!("CARGO_PKG_VERSION")));
        let seconds = jiff::civil::date(1970, 1, 1).duration_until(today).as_secs();
        let owner = data.add(format!("IFCOWNERHISTORY({user},{program},$,.NOCHANGE.,$,$,$,{seconds})"));
        let units = [
            ("LENGTH", "METRE"),
            ("AREA", "SQUARE_METRE"),
            ("VOLUME", "CUBIC_METRE"),
            ("PLANEANGLE", "RADIAN"),
            ("TIME", "SECOND"),
        ];
        let mut units =
            units.map(|(kind, unit)| data.add(format!("IFCSIUNIT(*,.{kind}UNIT.,$,.{unit}.)"))).to_vec();
        let metre = units[0];
        units.push(data.add(format!("IFCMONETARYUNIT('{}')", project.settings.currency.code())));
        let units = data.add(format!("IFCUNITASSIGNMENT({})", list(units)));
        let origin = shapes::axes(&mut data, Pose::default(), 0.0);
        let world = data.add(format!("IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,{origin},$)"));
        let body = data.add(format!(
            "IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,{world},$,.MODEL_VIEW.,$)"
        ));
        let site = project.settings.site.as_deref();
        if let Some(map) = site.and_then(|site| site.map.as_ref()) {
            let [name, rest @ ..] = &map.system;
            let rest = rest.each_ref().map(|text| label(text)).join(",");
            let system = data.add(format!("IFCPROJECTEDCRS({},{rest},{metre})", required(name)));
            let numbers = [map.east_m, map.north_m, map.height_m, map.x_east, map.x_north, map.scale]
                .map(step::real)
                .join(",");
            data.add(format!("IFCMAPCONVERSION({world},{system},{numbers})"));
        }
        let first_building = project.buildings.iter().next().map(|building| building.id);
        let id = site
            .and_then(|site| site.project_id)
            .map(Id::global)
            .unwrap_or_else(|| GlobalId::derived(&format!("The project of {first_building:?}")));
        let root = data.add(format!(
            "IFCPROJECT('{id}',{owner},{},{},$,$,$,({world}),{units})",
            required(&project.settings.name),
            text(&project.settings.note)
        ));
        Self {
            project,
            today,
            data,
            owner,
            body,
            root,
            entities: FxHashMap::default(),
            derived_ids: FxHashSet::default(),
            unplaced: FxHashSet::default(),
        }
    }

    /// Writes the entity of a record. `rest` holds its attributes after the name.
    fn record(&mut self, keyword: &str, object: impl Into<Object>, name: &str, rest: &str) -> Ref {
        let id = object.into().global();
        let entity =
            self.data.add(format_args!("{keyword}('{id}',{},{},{rest})", self.owner, required(name)));
        self.entities.insert(id, entity);
        entity
    }

    /// Writes an entity that stands for no record. Its id follows from what it is `about`, so each export gives the
    /// same.
    fn derived(&mut self, keyword: &str, about: impl std::fmt::Display, name: &str, rest: &str) -> Ref {
        let mut id = GlobalId::derived(&format!("{keyword} {about} {name}"));
        while !self.derived_ids.insert(id) {
            id = GlobalId::derived(id.as_str());
        }
        self.data.add(format_args!("{keyword}('{id}',{},{},{rest})", self.owner, label(name)))
    }

    fn entity(&self, object: impl Into<Object>) -> Option<Ref> {
        self.entities.get(&object.into().global()).copied()
    }

    fn entities(&self, objects: impl IntoIterator<Item = impl Into<Object>>) -> Vec<Ref> {
        objects.into_iter().filter_map(|object| self.entity(object)).collect()
    }

    /// Writes one relation between `head` and `members`, if both exist. `attributes` puts the two in their order.
    fn relate(
        &mut self,
        keyword: &str,
        head: impl Into<Object>,
        members: &[Ref],
        attributes: impl FnOnce(Ref, String) -> String,
    ) {
        let head = head.into();
        if let Some(entity) = self.entity(head).filter(|_| !members.is_empty()) {
            self.derived(keyword, head.global(), "", &format!("$,{}", attributes(entity, list(members))));
        }
    }

    /// Writes an IfcRelAssignsTo…, where `kind` is GROUP, CONTROL, PRODUCT, PROCESS or ACTOR. The last two have one
    /// more attribute.
    fn assign(&mut self, kind: &str, head: impl Into<Object>, members: &[Ref]) {
        let more = if matches!(kind, "PROCESS" | "ACTOR") { ",$" } else { "" };
        self.relate(&format!("IFCRELASSIGNSTO{kind}"), head, members, |head, members| {
            format!("{members},$,{head}{more}")
        });
    }

    /// Writes an IfcRelNests or IfcRelAggregates for each whole, with its parts in the order given.
    fn decompose(&mut self, keyword: &str, pairs: impl IntoIterator<Item = (Object, Object)>) {
        for (whole, parts) in grouped(pairs) {
            self.relate(keyword, whole, &self.entities(parts), |whole, parts| format!("{whole},{parts}"));
        }
    }

    fn declare(&mut self, what: &str, definitions: &[Ref]) {
        if !definitions.is_empty() {
            self.derived("IFCRELDECLARES", what, "", &format!("$,{},{}", self.root, list(definitions)));
        }
    }
}

fn grouped<K: Ord, V>(pairs: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, Vec<V>> {
    let mut groups: BTreeMap<K, Vec<V>> = BTreeMap::new();
    for (key, value) in pairs {
        groups.entry(key).or_default().push(value);
    }
    groups
}

/// Returns a (parent, child) pair for each record. Those in or under a circle of parents, which IFC forbids, are left
/// out.
fn nesting<T: Record + Nested>(project: &Project) -> Vec<(Object, Object)> {
    let is_sound =
        |id: Id<T>| project.ancestry(id).last().and_then(|top| project.get(*top)?.parent()).is_none();
    project
        .by_name::<T>()
        .into_iter()
        .filter(|record| is_sound(record.id()))
        .filter_map(|record| Some((record.parent()?.into(), record.id().into())))
        .collect()
}
