//! Rates, cost schedules and budgets. Every total is derived, in `costing`.

use std::collections::BTreeSet;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    BudgetId, CostElementId, CostScheduleId, Money, Object, OrderId, Party, RateId, ScheduleId, is_default,
    vocabulary,
};
use crate::geometry::optional_measure;

vocabulary! {
    /// What a rate is charged for.
    #[derive(Copy)]
    Charge {
        Person = "person" "Person moved",
        Item = "item" "Item moved",
        Crate = "crate" "Crate",
        OtherStorey = "other-storey" "To another storey",
        OtherBuilding = "other-building" "To another building",
    }
}

/// One line of the rate card.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Rate {
    pub id: RateId,
    pub charge: Charge,
    pub amount: Money,
}

/// What a cost schedule belongs to. Each move schedule, order and budget has at most one cost schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Purpose {
    /// The cost schedule stands on its own.
    #[default]
    Own,
    Estimate(ScheduleId),
    Order(OrderId),
    Budget(BudgetId),
}

impl Purpose {
    pub fn object(self) -> Option<Object> {
        match self {
            Self::Own => None,
            Self::Estimate(id) => Some(id.into()),
            Self::Order(id) => Some(id.into()),
            Self::Budget(id) => Some(id.into()),
        }
    }

    /// Returns whether the cost schedule is a part of an order or budget, and so belongs to nothing else.
    pub fn owns(self) -> bool {
        matches!(self, Self::Order(_) | Self::Budget(_))
    }
}

/// How a whole is divided into parts, as IfcRelNestsCostElements and IfcRelNestsCostSchedules describe it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Breakdown {
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub criteria: String,
}

impl Breakdown {
    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields(&mut self) -> Vec<LabelledDetail<'_>> {
        vec![
            ("What the lines cover", DetailField::Text(&mut self.description)),
            ("Lines are split by", DetailField::Text(&mut self.criteria)),
        ]
    }
}

/// A titled list of cost lines.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CostSchedule {
    pub id: CostScheduleId,
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub purpose: Purpose,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<CostScheduleId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prepared_by: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub submitted_by: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub submitted_on: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub approved_by: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breakdown: Breakdown,
}

impl CostSchedule {
    pub fn new(id: CostScheduleId, title: String, purpose: Purpose) -> Self {
        Self {
            id,
            title,
            purpose,
            parent: None,
            prepared_by: Party::Nobody,
            submitted_by: Party::Nobody,
            submitted_on: None,
            approved_by: Vec::new(),
            breakdown: Breakdown::default(),
        }
    }

    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields(&mut self) -> Vec<LabelledDetail<'_>> {
        vec![
            ("Prepared by", DetailField::Party(&mut self.prepared_by)),
            ("Submitted by", DetailField::Party(&mut self.submitted_by)),
            ("Submitted on", DetailField::Day(&mut self.submitted_on)),
            ("Approved by", DetailField::Parties(&mut self.approved_by)),
        ]
        .into_iter()
        .chain(self.breakdown.detail_fields())
        .collect()
    }
}

/// A field with its label, declared once for the inspector and the paperwork.
pub type LabelledDetail<'a> = (&'static str, DetailField<'a>);

/// A field of a record, borrowed so that it can be shown or edited.
pub enum DetailField<'a> {
    Text(&'a mut String),
    Paragraph(&'a mut String),
    Names(&'a mut Vec<String>),
    Party(&'a mut Party),
    Parties(&'a mut Vec<Party>),
    Day(&'a mut Option<Date>),
    /// A date that follows from other records, and cannot be edited.
    DerivedDay(Option<Date>),
    Answer(&'a mut Option<bool>),
    Percent(&'a mut Option<f64>),
}

vocabulary! {
    /// Which figures of a cost line are entered, and which are calculated.
    #[derive(Default)]
    CostUse {
        #[default]
        ElementSetExtensionCalc = "ElementSetExtensionCalc" "Unit cost × quantity",
        ExtensionSetElementCalc = "ExtensionSetElementCalc" "Total ÷ quantity",
        ExtensionOnly = "ExtensionOnly" "A total only",
        ElementOnly = "ElementOnly" "A unit cost only",
        NotDefined = "NotDefined" "Not set",
        ..UserDefined
    }
}

impl CostUse {
    pub fn states_unit_cost(&self) -> bool {
        !matches!(self, Self::ExtensionOnly | Self::ExtensionSetElementCalc)
    }

    pub fn states_total(&self) -> bool {
        !matches!(self, Self::ElementOnly | Self::ElementSetExtensionCalc)
    }
}

/// A cost line: one entry of a cost schedule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CostElement {
    pub id: CostElementId,
    pub schedule: CostScheduleId,
    /// Its place among the lines of its schedule.
    pub position: u32,
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<CostElementId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub context: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cost_use: CostUse,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit_cost: Option<Money>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub total: Option<Money>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "optional_measure")]
    pub quantity: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub unit: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prepared_on: Option<Date>,
    /// The objects that this is the cost of.
    #[serde(default, skip_serializing_if = "is_default")]
    pub objects: BTreeSet<Object>,
    /// The charge, if the line was generated from the rate card.
    #[serde(default, skip_serializing_if = "is_default")]
    pub charge: Option<Charge>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub breakdown: Breakdown,
}

impl CostElement {
    /// The first position for a line that is added by hand. Earlier positions are kept for the lines of the rate card.
    pub const FIRST_BY_HAND: u32 = 10;

    pub fn new(id: CostElementId, schedule: CostScheduleId, position: u32, description: String) -> Self {
        Self {
            id,
            schedule,
            position,
            description,
            parent: None,
            context: String::new(),
            cost_use: CostUse::default(),
            unit_cost: None,
            total: None,
            quantity: None,
            unit: String::new(),
            prepared_on: None,
            objects: BTreeSet::new(),
            charge: None,
            breakdown: Breakdown::default(),
        }
    }

    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields(&mut self) -> Vec<LabelledDetail<'_>> {
        vec![
            ("Unit", DetailField::Text(&mut self.unit)),
            ("Context", DetailField::Text(&mut self.context)),
            ("Prepared on", DetailField::Day(&mut self.prepared_on)),
        ]
    }
}

/// An amount that orders are charged to. A budget is identified by its number, never by its name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Budget {
    pub id: BudgetId,
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub amount: Money,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub source: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub from: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub until: Option<Date>,
    /// The base budget that this one is drawn from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub parent: Option<BudgetId>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub updated_on: Option<Date>,
}

impl Budget {
    pub fn new(id: BudgetId, number: String) -> Self {
        Self {
            id,
            number,
            name: String::new(),
            amount: Money::ZERO,
            description: String::new(),
            source: String::new(),
            from: None,
            until: None,
            parent: None,
            updated_on: None,
        }
    }

    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields(&mut self) -> Vec<LabelledDetail<'_>> {
        vec![
            ("Name", DetailField::Text(&mut self.name)),
            ("Source", DetailField::Text(&mut self.source)),
            ("From", DetailField::Day(&mut self.from)),
            ("Until", DetailField::Day(&mut self.until)),
            ("Description", DetailField::Text(&mut self.description)),
        ]
    }
}
