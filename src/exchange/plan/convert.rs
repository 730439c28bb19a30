//! Converts plans to storeys with rooms, doors, items and underlays, which line up with each other.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::storey_choice::drawn_rooms;
use super::{PlanSet, StoreyChoice, StoreyPlan};
use crate::edit::{BuildingModel, Edit};
use crate::geometry::Outline;
use crate::model::{
    Building, DepartmentId, Element, GlobalId, Id, Project, Space, SpaceUse, Storey, StoreyId,
};
use crate::recognition::{fit_by_numbers, is_roof, shift_onto};
use crate::text::identity_key;

/// Converted plans, with the lines of their import report.
#[derive(Default)]
pub struct PlanImport {
    pub model: BuildingModel,
    /// How the plans were read, and what came of that.
    pub came_in: Vec<String>,
    pub warnings: Vec<String>,
    pub left_out: Vec<String>,
}

/// Where a plan goes.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub storey: StoreyId,
    /// This is added to every point of the plan.
    pub shift: DVec2,
}

impl Target {
    /// Returns an id that is the same whenever the same thing is imported to the same storey.
    pub fn id<T>(self, what: impl std::fmt::Display) -> Id<T> {
        GlobalId::derived(&format!("{} {what}", self.storey.global())).typed()
    }
}

/// Counts how often each mark has come up, so that things that are alike still get ids of their own.
#[derive(Default)]
pub(super) struct Marks(FxHashMap<String, usize>);

impl Marks {
    pub fn counted(&mut self, mark: &str) -> String {
        let count = self.0.entry(mark.to_owned()).or_default();
        *count += 1;
        format!("{mark} {count}")
    }
}

/// Returns the department of that name. A new one is added to `scratch` and to the model.
fn department_named(name: &str, scratch: &mut Edit, model: &mut BuildingModel) -> DepartmentId {
    let key = identity_key(name);
    if let Some(known) = scratch.project().departments.iter().find(|known| identity_key(&known.name) == key) {
        return known.id;
    }
    let new =
        scratch.new_department(GlobalId::derived(&format!("The department {key}")).typed(), name.to_owned());
    let id = new.id;
    if scratch.save_department(new.clone()).is_ok() {
        model.records.departments.put(new);
    }
    id
}

impl StoreyPlan {
    /// Returns the shift that lays the plan over its storey as that is drawn already, or else over `below`.
    fn shift(&self, project: &Project, storey: StoreyId, below: &[Outline], usual: DVec2) -> DVec2 {
        if self.page.is_drawing() && !self.is_side_by_side {
            return DVec2::ZERO;
        }
        let rooms = &self.recognised.reading.rooms;
        let own: Vec<_> = rooms.iter().map(|room| &room.outline).collect();
        let before = drawn_rooms(project, storey);
        let guides: Vec<_> = if before.is_empty() {
            below.iter().collect()
        } else {
            before.iter().map(|(_, outline)| *outline).collect()
        };
        let by_corners = || {
            let corner = |outlines: &[&Outline]| {
                outlines.iter().filter_map(|outline| Some(outline.bounds()?.min)).reduce(DVec2::min)
            };
            Some(corner(&guides)? - corner(&own)?).filter(|_| self.is_side_by_side)
        };
        let by_numbers =
            fit_by_numbers(rooms, &before).filter(|(factor, _)| *factor == 1.0).map(|(_, shift)| shift);
        let shift =
            by_numbers.or_else(|| shift_onto(&own, &guides, usual)).or_else(by_corners).unwrap_or(usual);
        (shift * 1e3).round() / 1e3 + 0.0
    }

    fn add_rooms(&self, target: Target, scratch: &mut Edit, model: &mut BuildingModel) {
        let mut marks = Marks::default();
        let is_on_roof = is_roof(&scratch.project().name_of(target.storey));
        for room in &self.recognised.reading.rooms {
            let is_outdoors = is_on_roof && room.number.is_empty() && room.used_as == SpaceUse::default();
            let outline = room.outline.mapped(|point| point + target.shift);
            let mark = match identity_key(&room.number) {
                number if number.is_empty() => format!("{:.1}", outline.centroid().unwrap_or_default()),
                number => number,
            };
            let department =
                (!room.department.is_empty()).then(|| department_named(&room.department, scratch, model));
            model.spaces.push(Space {
                name: room.name.clone(),
                used_as: if is_outdoors { SpaceUse::Outdoor } else { room.used_as.clone() },
                department,
                outline,
                ..Space::room(
                    target.id(format!("room {}", marks.counted(&mark))),
                    target.storey,
                    &room.number,
                )
            });
        }
    }

    fn add_doors(&self, target: Target, model: &mut BuildingModel) {
        for door in &self.recognised.reading.doors {
            let [hinge, middle] =
                [door.hinge, door.shut.midpoint(door.open)].map(|point| point + target.shift);
            let element = door.element(target.id(format!("door {hinge:.2} {middle:.2}")));
            let pose = element.pose.map(|pose| pose.at(pose.position() + target.shift));
            model.elements.push(Element { storey: Some(target.storey), pose, ..element });
        }
    }
}

impl PlanSet {
    /// Returns the storey for a choice. A new one is added to `scratch`, so that the next goes on top of it.
    fn storey(&self, choice: &StoreyChoice, scratch: &mut Edit) -> Option<(Building, Storey)> {
        let id = match choice {
            StoreyChoice::Existing(id) => *id,
            StoreyChoice::New(building, name) => {
                let building =
                    building.unwrap_or(GlobalId::derived(&format!("The building of {}", self.name)).typed());
                if scratch.project().get(building).is_none() {
                    scratch.add_building(building, "Main building");
                }
                let name = scratch.unused_name(name, |other: &Storey| other.building == building);
                let mut ids = (0..).map(|n| GlobalId::derived(&format!("{} {name} {n}", building.global())));
                let id = ids.find(|id| scratch.project().find(*id).is_none())?.typed();
                scratch.add_storey(id, building, &name, scratch.next_elevation_m(building));
                id
            }
        };
        let storey = scratch.project().get(id)?;
        Some((scratch.project().get(storey.building)?.clone(), storey.clone()))
    }

    /// Converts the wanted plans. The same plan for the same storey gives the same ids.
    pub fn convert(&self, project: &Project) -> PlanImport {
        let mut import = PlanImport::default();
        import.model.name.clone_from(&self.name);
        let mut plans: Vec<_> = self.wanted().collect();
        if plans.iter().all(|plan| plan.title.is_some()) {
            plans.sort_by_key(|plan| plan.title.as_ref().map(|title| (title.level * 2.0) as i64));
        }
        let mut scratch = Edit::new(project.clone());
        let (mut below, mut usual) = (Vec::new(), DVec2::ZERO);
        for plan in plans {
            let Some((building, storey)) = self.storey(&plan.storey, &mut scratch) else { continue };
            let model = &mut import.model;
            if model.storeys.iter().any(|other| other.id == storey.id) {
                let source = plan.source_name(&self.name);
                import
                    .warnings
                    .push(format!("{source} is left out, since another plan is for {}.", storey.name));
                continue;
            }
            if below.is_empty() {
                let others = project.storeys.iter().filter(|other| other.building == building.id);
                let nearest =
                    others.min_by_key(|other| ((other.elevation_m - storey.elevation_m).abs() * 1e3) as i64);
                below.extend(
                    nearest
                        .into_iter()
                        .flat_map(|other| drawn_rooms(project, other.id))
                        .map(|(_, outline)| outline.clone()),
                );
            }
            let target = Target { storey: storey.id, shift: plan.shift(project, storey.id, &below, usual) };
            let (first_room, first_element) = (model.spaces.len(), model.elements.len());
            plan.add_rooms(target, &mut scratch, model);
            plan.add_doors(target, model);
            let used = plan.add_furniture(target, project, model);
            model.underlays.extend(plan.underlays(target, &plan.source_name(&self.name), &used));
            (below, usual) =
                (model.spaces[first_room..].iter().map(|room| room.outline.clone()).collect(), target.shift);
            model.buildings.retain(|other| other.id != building.id);
            model.buildings.push(building);
            model.storeys.push(storey);
            self.report(plan, first_element, project.settings.units, &mut import);
        }
        import.left_out.extend(self.passed_over());
        import
    }
}
