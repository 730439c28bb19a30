//! The project: its settings and its registers.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{
    Assessment, Asset, Budget, Building, Calendar, Colour, Contact, CostElement, CostSchedule, Criterion,
    Deletion, Department, Distance, Element, GlobalId, Holding, Id, Interaction, Inventory, MaintenancePlan,
    MaintenanceSchedule, MaintenanceTask, MaintenanceVisit, Model, Move, MoveRecord, Nested, Note,
    OccupancyNumber, Order, Person, Programme, Rate, Record, Register, Resource, Schedule, Space, Storey,
    Task, Underlay, Units, UseCase, Vocabulary, Zone,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Settings {
    pub name: String,
    pub note: String,
    pub units: Units,
    pub currency: super::Currency,
    pub crates_per_person: u32,
    /// How many crates the crew takes in one trip.
    #[serde(skip_serializing_if = "is_usual_load")]
    pub crates_per_load: u32,
    /// The width of the aisle between rows of workstations, from chair to chair.
    #[serde(deserialize_with = "crate::geometry::measure")]
    pub aisle_m: f64,
    /// The working days, which tasks follow. Moves have days of their own.
    pub calendar: Calendar,
    #[serde(skip_serializing_if = "super::is_default")]
    pub dates: super::DateHabits,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub own_fields: Vec<super::OwnField>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<Box<super::Site>>,
}

const USUAL_CRATES_PER_LOAD: u32 = 12;

fn is_usual_load(crates: &u32) -> bool {
    *crates == USUAL_CRATES_PER_LOAD
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            name: String::new(),
            note: String::new(),
            units: Units::Metric,
            currency: super::Currency::default(),
            crates_per_person: 2,
            crates_per_load: USUAL_CRATES_PER_LOAD,
            aisle_m: 1.0,
            calendar: Calendar::default(),
            dates: super::DateHabits::default(),
            own_fields: Vec::new(),
            site: None,
        }
    }
}

/// Does the same work for every register, through [`Project::each_register`].
pub trait RegisterVisitor {
    fn visit<T: Record>(&mut self);
}

/// Declares each register once: its field, its id type and its place in [`Object`]. After `as` comes the name that
/// project files use, where that differs from the name in the code.
macro_rules! registers {
    ($($field:ident $(as $stored_field:literal)?: $record:ident $(as $stored_record:literal)?, $id:ident;)*) => {
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(deny_unknown_fields, default)]
        pub struct Project {
            pub settings: Settings,
            /// Numbers are printed on labels, so they only ever count up.
            pub last_move_number: u32,
            pub last_order_number: u32,
            $(
                $(#[serde(rename = $stored_field)])?
                #[serde(skip_serializing_if = "Register::is_empty")]
                pub $field: Register<$record>,
            )*
        }

        /// Any record: what a selection holds and a finding points at.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Object {
            $($(#[serde(rename = $stored_record)])? $record($id),)*
        }

        impl Object {
            pub fn global(self) -> GlobalId {
                match self {
                    $(Self::$record(id) => id.global(),)*
                }
            }
        }

        impl Project {
            /// The stored names of the registers, in the order of [`Self::each_register`].
            pub const REGISTER_NAMES: &'static [&'static str] = &[$(<$record>::REGISTER),*];

            pub fn has(&self, object: Object) -> bool {
                match object {
                    $(Object::$record(id) => self.$field.get(id).is_some(),)*
                }
            }

            pub fn remove(&mut self, object: Object) {
                match object {
                    $(Object::$record(id) => self.$field.remove(id),)*
                }
            }

            /// Returns the record that has this id, whatever its kind.
            pub fn find(&self, id: GlobalId) -> Option<Object> {
                [$(Object::$record(id.typed()),)*].into_iter().find(|object| self.has(*object))
            }

            pub fn each_register(visitor: &mut impl RegisterVisitor) {
                $(visitor.visit::<$record>();)*
            }
        }

        $(
            pub type $id = Id<$record>;

            impl Record for $record {
                const REGISTER: &'static str = [$($stored_field,)? stringify!($field)][0];

                fn id(&self) -> $id {
                    self.id
                }

                fn set_id(&mut self, id: $id) {
                    self.id = id;
                }

                fn object(id: $id) -> Object {
                    Object::$record(id)
                }

                fn register(project: &Project) -> &Register<Self> {
                    &project.$field
                }

                fn register_mut(project: &mut Project) -> &mut Register<Self> {
                    &mut project.$field
                }
            }
        )*
    };
}

registers! {
    buildings: Building, BuildingId;
    storeys: Storey, StoreyId;
    spaces: Space, SpaceId;
    departments: Department, DepartmentId;
    people: Person, PersonId;
    contacts: Contact, ContactId;
    models: Model, ModelId;
    elements: Element, ElementId;
    schedules: Schedule, ScheduleId;
    tasks: Task, TaskId;
    moves as "lines": Move as "Line", MoveId;
    history: MoveRecord as "Passage", MoveRecordId;
    underlays: Underlay, UnderlayId;
    notes: Note, NoteId;
    deletions: Deletion, DeletionId;
    zones: Zone, ZoneId;
    holdings: Holding, HoldingId;
    occupancy_numbers: OccupancyNumber, OccupancyNumberId;
    use_cases: UseCase, UseCaseId;
    programmes: Programme, ProgrammeId;
    interactions: Interaction, InteractionId;
    distances: Distance, DistanceId;
    rates: Rate, RateId;
    cost_schedules: CostSchedule, CostScheduleId;
    cost_elements: CostElement, CostElementId;
    budgets: Budget, BudgetId;
    orders: Order, OrderId;
    assets: Asset, AssetId;
    inventories: Inventory, InventoryId;
    criteria: Criterion, CriterionId;
    assessments: Assessment, AssessmentId;
    maintenance_plans: MaintenancePlan, MaintenancePlanId;
    resources: Resource, ResourceId;
    maintenance_tasks as "routines": MaintenanceTask as "Routine", MaintenanceTaskId;
    maintenance_schedules: MaintenanceSchedule, MaintenanceScheduleId;
    visits: MaintenanceVisit as "Visit", MaintenanceVisitId;
}

impl<T: Record> From<Id<T>> for Object {
    fn from(id: Id<T>) -> Self {
        T::object(id)
    }
}

impl Object {
    /// Returns the id, if this is a `T`.
    pub fn id<T: Record>(self) -> Option<Id<T>> {
        Some(self.global().typed()).filter(|id| discriminant(&T::object(*id)) == discriminant(&self))
    }

    /// Returns the planner's word for one object of this kind, and for several.
    pub fn nouns(self) -> (&'static str, &'static str) {
        match self {
            Self::Building(_) => ("building", "buildings"),
            Self::Storey(_) => ("storey", "storeys"),
            Self::Space(_) => ("space", "spaces"),
            Self::Department(_) => ("department", "departments"),
            Self::Person(_) => ("person", "people"),
            Self::Contact(_) => ("contact", "contacts"),
            Self::MaintenanceSchedule(_) => ("maintenance schedule", "maintenance schedules"),
            Self::Model(_) => ("model", "models"),
            Self::Zone(_) => ("zone", "zones"),
            Self::Holding(_) => ("holding", "holdings"),
            Self::OccupancyNumber(_) => ("occupancy number", "occupancy numbers"),
            Self::UseCase(_) => ("load", "loads"),
            Self::Programme(_) => ("programme", "programmes"),
            Self::Interaction(_) => ("interaction", "interactions"),
            Self::Distance(_) => ("distance", "distances"),
            Self::Rate(_) => ("rate", "rates"),
            Self::CostSchedule(_) => ("cost schedule", "cost schedules"),
            Self::CostElement(_) => ("cost line", "cost lines"),
            Self::Budget(_) => ("budget", "budgets"),
            Self::Order(_) => ("order", "orders"),
            Self::Asset(_) => ("asset", "assets"),
            Self::Inventory(_) => ("inventory", "inventories"),
            Self::Criterion(_) => ("criterion", "criteria"),
            Self::Assessment(_) => ("assessment", "assessments"),
            Self::MaintenancePlan(_) => ("maintenance plan", "maintenance plans"),
            Self::Resource(_) => ("resource", "resources"),
            Self::MaintenanceTask(_) => ("maintenance task", "maintenance tasks"),
            Self::MaintenanceVisit(_) => ("scheduled task", "scheduled tasks"),
            Self::Underlay(_) => ("underlay", "underlays"),
            Self::Note(_) => ("note", "notes"),
            Self::Deletion(_) => ("record of a deletion", "records of deletions"),
            Self::Element(_) => ("item", "items"),
            Self::Schedule(_) => ("schedule", "schedules"),
            Self::Task(_) => ("task", "tasks"),
            Self::Move(_) => ("move", "moves"),
            Self::MoveRecord(_) => ("history entry", "history entries"),
        }
    }
}

impl Project {
    pub fn get<T: Record>(&self, id: Id<T>) -> Option<&T> {
        T::register(self).get(id)
    }

    /// Returns the name that is shown on screen.
    pub fn name_of(&self, object: impl Into<Object>) -> String {
        let object = object.into();
        let name = match object {
            Object::Building(id) => self.get(id).map(|building| building.name.clone()),
            Object::Storey(id) => self.get(id).map(|storey| storey.name.clone()),
            Object::Space(id) => self.get(id).map(Space::title),
            Object::Department(id) => self.get(id).map(|department| department.name.clone()),
            Object::Person(id) => self.get(id).map(|person| person.name.clone()),
            Object::Contact(id) => self.get(id).map(|contact| contact.name.clone()),
            Object::MaintenanceSchedule(id) => self.get(id).map(|schedule| schedule.name.clone()),
            Object::Underlay(id) => self.get(id).map(|underlay| underlay.name.clone()),
            Object::Note(id) => self.get(id).map(Note::title),
            Object::Deletion(id) => self.get(id).map(|it| format!("on {}", self.name_of(it.storey))),
            Object::Zone(id) => self.get(id).map(|zone| zone.name.clone()),
            Object::Holding(id) => {
                self.get(id).map(|it| format!("{} in {}", self.name_of(it.actor), self.name_of(it.area)))
            }
            Object::OccupancyNumber(id) => {
                self.get(id).map(|it| format!("The occupancy number of {}", self.name_of(it.area)))
            }
            Object::UseCase(id) => {
                self.get(id).map(|it| format!("{} in {}", it.source.label(), self.name_of(it.space)))
            }
            Object::Programme(id) => {
                self.get(id).map(|it| format!("The programme of {}", self.name_of(it.department)))
            }
            Object::Interaction(id) => {
                self.get(id).map(|it| format!("{} with {}", self.name_of(it.from), self.name_of(it.to)))
            }
            Object::Distance(id) => {
                self.get(id).map(|it| format!("{} to {}", self.name_of(it.from), self.name_of(it.to)))
            }
            Object::Rate(id) => self.get(id).map(|rate| rate.charge.label().to_owned()),
            Object::CostSchedule(id) => self.get(id).map(|costs| costs.title.clone()),
            Object::CostElement(id) => self.get(id).map(|line| line.description.clone()),
            Object::Budget(id) => {
                self.get(id).map(|it| format!("{} {}", it.number, it.name).trim().to_owned())
            }
            Object::Order(id) => self.get(id).map(|order| order.number.clone()),
            Object::Asset(id) => {
                self.get(id).map(|it| format!("{} {}", it.number, it.name).trim().to_owned())
            }
            Object::Inventory(id) => self.get(id).map(|inventory| inventory.name.clone()),
            Object::Criterion(id) => self.get(id).map(|criterion| criterion.name.clone()),
            Object::Assessment(id) => self
                .get(id)
                .map(|it| format!("{} of {}", self.name_of(it.criterion), self.name_of(it.subject))),
            Object::MaintenancePlan(id) => self.get(id).map(|plan| plan.name.clone()),
            Object::Resource(id) => self.get(id).map(|resource| resource.name.clone()),
            Object::MaintenanceTask(id) => {
                self.get(id).map(|it| format!("{} {}", it.number, it.name).trim().to_owned())
            }
            Object::MaintenanceVisit(id) => {
                self.get(id).map(|it| format!("{}: {}", it.name, self.name_of(it.asset)))
            }
            Object::Model(id) => self.get(id).map(|model| model.name.clone()),
            Object::Element(id) => self.get(id).map(Element::title),
            Object::Schedule(id) => self.get(id).map(|schedule| schedule.name.clone()),
            Object::Task(id) => self.get(id).map(|task| task.name.clone()),
            Object::Move(id) => self.get(id).map(|move_| format!("Move {}", move_.number)),
            Object::MoveRecord(id) => {
                self.get(id).map(|move_record| format!("The move of {}", move_record.date))
            }
        };
        name.unwrap_or_else(|| format!("a missing {}", object.nouns().0))
    }

    /// A project that is nested deeper is neither opened nor saved.
    pub const DEEPEST: usize = 64;

    /// Returns `id`, its parent, and so on up. The chain stops at a missing parent, where a cycle closes, and just
    /// past [`Self::DEEPEST`].
    pub fn ancestry<T: Record + Nested>(&self, id: Id<T>) -> SmallVec<[Id<T>; 4]> {
        let mut chain = SmallVec::from_slice(&[id]);
        let mut record = self.get(id);
        while let Some(parent) = record
            .and_then(Nested::parent)
            .filter(|parent| !chain.contains(parent) && chain.len() <= Self::DEEPEST)
        {
            record = self.get(parent);
            chain.extend(record.map(|_| parent));
        }
        chain
    }

    /// Whether the buildings are the same in all but their spaces, people and elements. No records are compared, so
    /// equal registers that were built separately count as different.
    pub(super) fn has_same_buildings(&self, other: &Self) -> bool {
        self.buildings.is_same(&other.buildings)
            && self.storeys.is_same(&other.storeys)
            && self.departments.is_same(&other.departments)
            && self.models.is_same(&other.models)
            && self.zones.is_same(&other.zones)
            && self.holdings.is_same(&other.holdings)
            && self.occupancy_numbers.is_same(&other.occupancy_numbers)
            && self.use_cases.is_same(&other.use_cases)
            && self.underlays.is_same(&other.underlays)
    }

    /// Returns the tasks that are meant for moves, but have none and sum up no others.
    pub fn idle_tasks(&self) -> impl Iterator<Item = &Task> {
        self.idle_tasks_besides(self.moves.iter().map(|move_| move_.task))
    }

    /// Does the same for a caller that knows which tasks have moves.
    pub fn idle_tasks_besides<I: Iterator<Item = TaskId>>(
        &self,
        busy: I,
    ) -> impl Iterator<Item = &Task> + use<'_, I> {
        let parents = self.tasks.iter().filter_map(|task| task.parent);
        let used: rustc_hash::FxHashSet<TaskId> = busy.chain(parents).collect();
        self.tasks.iter().filter(move |task| task.side.is_none() && !used.contains(&task.id))
    }

    /// Whether `schedule` is `whole` or one of its phases.
    pub fn is_within(&self, schedule: ScheduleId, whole: ScheduleId) -> bool {
        schedule == whole || self.ancestry(schedule).contains(&whole)
    }

    /// Returns the storeys by building, and then from the ground up.
    pub fn storeys_in_order(&self) -> Vec<&Storey> {
        let mut storeys: Vec<&Storey> = self.storeys.iter().collect();
        storeys.sort_by_cached_key(|storey| {
            let building = crate::text::natural_key(&self.name_of(storey.building));
            (
                building,
                storey.building,
                (storey.elevation_m * 1e3) as i64,
                crate::text::natural_key(&storey.name),
            )
        });
        storeys
    }

    /// Returns the colour that stands for each storey on the paperwork, in the order of the storeys.
    pub fn storey_colours(&self) -> Vec<(StoreyId, Colour)> {
        let storeys = self.storeys_in_order();
        let mut free: Vec<_> = Colour::ALL
            .iter()
            .copied()
            .filter(|colour| storeys.iter().all(|s| s.colour != Some(*colour)))
            .collect();
        if free.is_empty() {
            free = Colour::ALL.to_vec();
        }
        let mut free = free.into_iter().cycle();
        storeys
            .iter()
            .map(|storey| (storey.id, storey.colour.or_else(|| free.next()).unwrap_or_default()))
            .collect()
    }

    /// Returns every `T` with its depth, each parent before its children and otherwise by name.
    pub fn outline<T: Record + Nested>(&self) -> Vec<(&T, usize)> {
        let mut all: Vec<_> =
            T::register(self).iter().map(|record| (record, self.ancestry(record.id()))).collect();
        all.sort_by_cached_key(|(_, chain)| {
            chain
                .iter()
                .rev()
                .map(|id| (crate::text::natural_key(&self.name_of(*id)), *id))
                .collect::<Vec<_>>()
        });
        all.into_iter().map(|(record, chain)| (record, chain.len() - 1)).collect()
    }

    /// Returns every `T`, sorted as the planner would sort their names.
    pub fn by_name<T: Record>(&self) -> Vec<&T> {
        let mut records: Vec<&T> = T::register(self).iter().collect();
        records.sort_by_cached_key(|record| crate::text::natural_key(&self.name_of(record.id())));
        records
    }
}
