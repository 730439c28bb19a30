//! Maintenance plans, which have no dates, and the dated visits that are made from them.

use std::collections::BTreeSet;
use std::num::NonZeroU16;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    AssetId, DetailField, ElementId, LabelledDetail, MaintenancePlanId, MaintenanceScheduleId,
    MaintenanceTaskId, MaintenanceVisitId, Member, Money, Order, OrderId, Party, Progress, Project,
    ResourceId, SpaceId, Vocabulary, is_default, vocabulary,
};
use crate::geometry::optional_measure;

/// A named set of maintenance tasks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MaintenancePlan {
    pub id: MaintenancePlanId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub authors: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub created_on: Option<Date>,
}

impl MaintenancePlan {
    pub fn new(id: MaintenancePlanId, name: String) -> Self {
        Self { id, name, number: String::new(), authors: Vec::new(), created_on: None }
    }

    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields(&mut self) -> Vec<LabelledDetail<'_>> {
        vec![
            ("Number", DetailField::Text(&mut self.number)),
            ("Authors", DetailField::Parties(&mut self.authors)),
            ("Made on", DetailField::Day(&mut self.created_on)),
        ]
    }
}

/// The schedule that all dated maintenance belongs to. A project has at most one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MaintenanceSchedule {
    pub id: MaintenanceScheduleId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub authors: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub created_on: Option<Date>,
    /// Whether work that falls on a weekend or a holiday is due on the next working day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub keeps_to_working_days: bool,
}

impl Project {
    /// Returns the stored maintenance schedule, or the one that the project would start with.
    pub fn maintenance_schedule(&self) -> MaintenanceSchedule {
        self.maintenance_schedules.iter().next().cloned().unwrap_or_else(|| MaintenanceSchedule {
            // The id is always the same, so that two planners who each make the schedule make one.
            id: super::GlobalId::derived("The maintenance schedule").typed(),
            name: "Maintenance schedule".to_owned(),
            number: String::new(),
            authors: Vec::new(),
            created_on: None,
            keeps_to_working_days: false,
        })
    }
}

vocabulary! {
    #[derive(Copy)]
    TimeUnit {
        Day = "day" "Days",
        Week = "week" "Weeks",
        Month = "month" "Months",
        Year = "year" "Years",
    }
}

/// How often a maintenance task repeats.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Interval {
    pub every: NonZeroU16,
    pub unit: TimeUnit,
}

impl Interval {
    /// Returns `None` if `every` is zero or too large to store.
    pub fn new(every: u32, unit: TimeUnit) -> Option<Self> {
        Some(Self { every: NonZeroU16::new(every.try_into().ok()?)?, unit })
    }

    /// Formats the interval as "Every 3 months".
    pub fn words(self) -> String {
        match self.every.get() {
            1 => format!("Every {}", self.unit.word()),
            every => format!("Every {every} {}s", self.unit.word()),
        }
    }
}

vocabulary! {
    /// The date from which a maintenance task's interval is counted.
    #[derive(Copy, Default)]
    CountsFrom {
        #[default]
        Incorporation = "incorporation" "First day in use",
        LastCompletion = "last-completion" "Last completion",
    }
}

vocabulary! {
    #[derive(Copy, Default)]
    ResourceKind {
        #[default]
        Labour = "labour" "Labour",
        Crew = "crew" "Crew",
        Subcontract = "subcontract" "Subcontract",
        Equipment = "equipment" "Equipment",
        Material = "material" "Material",
        Product = "product" "Product",
    }
}

impl ResourceKind {
    /// Returns whether the resource is used up. The other kinds are occupied, and are counted in hours.
    pub fn is_consumed(self) -> bool {
        matches!(self, Self::Material | Self::Product)
    }
}

vocabulary! {
    /// How far a task consumes or occupies a resource.
    #[derive(Copy, Default)]
    Extent {
        #[default]
        Wholly = "wholly" "Wholly",
        Partly = "partly" "Partly",
        Not = "not" "Not at all",
    }
}

/// Labour, equipment or material that maintenance needs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resource {
    pub id: ResourceId,
    pub name: String,
    pub kind: ResourceKind,
    /// An article, payroll or contractor number.
    #[serde(default, skip_serializing_if = "is_default")]
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub group: String,
    /// The skill of labour, or the job of a subcontract.
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub supplier: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub extent: Extent,
    /// The unit, which applies only to a resource that is consumed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: String,
    /// The cost of one hour, or of one unit.
    #[serde(default, skip_serializing_if = "is_default")]
    pub rate: Option<Money>,
    /// The crew that it is in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<ResourceId>,
}

impl Resource {
    pub fn new(id: ResourceId, name: String, kind: ResourceKind) -> Self {
        Self {
            id,
            name,
            kind,
            number: String::new(),
            group: String::new(),
            description: String::new(),
            supplier: Party::Nobody,
            extent: Extent::default(),
            unit: String::new(),
            rate: None,
            parent: None,
        }
    }

    pub fn unit(&self) -> &str {
        if self.kind.is_consumed() { &self.unit } else { "h" }
    }
}

/// How much of a resource a maintenance task takes each time that it is done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ResourceNeed {
    pub resource: ResourceId,
    /// The quantity, in the resource's unit. `None` means the task's own hours, or one unit of what is consumed.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub quantity: Option<f64>,
}

/// A task of a maintenance plan. It has no status, method, priority or dates, which a plan must not have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MaintenanceTask {
    pub id: MaintenanceTaskId,
    pub plan: MaintenancePlanId,
    /// Tables call this `task_id`.
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<MaintenanceTaskId>,
    /// The assets that it is done on. If this is empty, they are those of its parent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub assets: BTreeSet<AssetId>,
    /// How often it repeats. A task without an interval is a step of its parent.
    #[serde(default, skip_serializing_if = "is_default")]
    pub period: Option<Interval>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub counts_from: CountsFrom,
    /// The time allowed for one asset.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub hours: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub needs: Vec<ResourceNeed>,
}

impl MaintenanceTask {
    pub fn new(id: MaintenanceTaskId, plan: MaintenancePlanId, number: String) -> Self {
        Self {
            id,
            plan,
            number,
            name: String::new(),
            description: String::new(),
            parent: None,
            assets: BTreeSet::new(),
            period: None,
            counts_from: CountsFrom::default(),
            hours: None,
            needs: Vec::new(),
        }
    }

    pub fn title(&self) -> &str {
        if self.name.is_empty() { &self.number } else { &self.name }
    }
}

/// An entry of the maintenance schedule: one maintenance task on one asset, once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MaintenanceVisit {
    pub id: MaintenanceVisitId,
    /// The task that it was made from. A visit that was done or ordered outlives its task, and a one-off has none.
    #[serde(default, skip_serializing_if = "is_default")]
    #[serde(rename = "routine")]
    pub maintenance_task: Option<MaintenanceTaskId>,
    pub name: String,
    pub asset: AssetId,
    /// The day on which it falls due, which is its baseline.
    pub due: Date,
    /// The day that it has been moved to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub moved_to: Option<Date>,
    /// The progress, which applies only while the visit is on no work order.
    #[serde(default, skip_serializing_if = "is_default")]
    pub progress: Progress,
    #[serde(default, skip_serializing_if = "is_default")]
    pub order: Option<OrderId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub method: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: Option<u32>,
}

impl MaintenanceVisit {
    pub fn new(id: MaintenanceVisitId, name: String, asset: AssetId, due: Date) -> Self {
        Self {
            id,
            maintenance_task: None,
            name,
            asset,
            due,
            moved_to: None,
            progress: Progress::default(),
            order: None,
            method: String::new(),
            priority: None,
        }
    }

    /// Returns the day that the visit was moved to, or else the day on which it is due.
    pub fn day(&self) -> Date {
        self.moved_to.unwrap_or(self.due)
    }

    /// Returns the visit's work order, unless that is cancelled.
    pub fn active_order<'a>(&self, project: &'a Project) -> Option<&'a Order> {
        project.get(self.order?).filter(|order| !order.is_cancelled())
    }

    /// Returns the progress of the visit's work order if it has one, or else its own.
    pub fn progress(&self, project: &Project) -> Progress {
        match self.active_order(project) {
            Some(order) if order.status().is_fulfilled() => {
                Progress::Done(order.done_on().unwrap_or(self.day()))
            }
            Some(_) => Progress::Planned,
            None => self.progress,
        }
    }
}

vocabulary! {
    /// Why maintenance was ordered.
    #[derive(Copy)]
    Cause {
        Schedule = "schedule" "Planned",
        Condition = "condition" "Condition",
        Fault = "fault" "Fault",
    }
}

/// The terms that a work order has only if it is for maintenance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Upkeep {
    pub cause: Cause,
    #[serde(default, skip_serializing_if = "is_default")]
    pub asset: Option<AssetId>,
    /// The part of the asset that needs the work.
    #[serde(default, skip_serializing_if = "is_default")]
    pub item: Option<ElementId>,
    /// The room, for a fault of the room itself.
    #[serde(default, skip_serializing_if = "is_default")]
    pub space: Option<SpaceId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub reported_by: Party,
    /// The hours that the work really took.
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub hours: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub outcome: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub checked_by: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub checked_on: Option<Date>,
}

impl Upkeep {
    pub fn new(cause: Cause) -> Self {
        Self {
            cause,
            asset: None,
            item: None,
            space: None,
            reported_by: Party::Nobody,
            hours: None,
            outcome: String::new(),
            checked_by: Party::Nobody,
            checked_on: None,
        }
    }

    /// Returns what is worked on: the item, or else the asset, or else the room.
    pub fn target(&self) -> Option<Member> {
        self.item.map(Member::Item).or(self.asset.map(Member::Asset)).or(self.space.map(Member::Space))
    }
}
