//! Work, purchase and change orders.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{
    Amendment, BudgetId, CostElementId, DetailField, GlobalId, IssuedLeg, LabelledDetail, Move, OrderId,
    Party, Progress, Project, ScheduleId, Upkeep, Vocabulary, is_default, vocabulary,
};

vocabulary! {
    #[derive(Default)]
    OrderStatus {
        Proposing = "Proposing" "Being proposed",
        Proposed = "Proposed" "Proposed",
        Requested = "Requested" "Requested",
        BeingApproved = "BeingApproved" "Being approved",
        Planning = "Planning" "Being planned",
        WorkStarted = "WorkStarted" "Work started",
        WorkDelayed = "WorkDelayed" "Work delayed",
        WorkDone = "WorkDone" "Work done",
        Issued = "Issued" "Issued",
        Received = "Received" "Received by the supplier",
        ItemsReceived = "ItemsReceived" "Items received",
        /// The IFC schema lacks this status, and has no way to call an order off.
        Cancelled = "Cancelled" "Cancelled",
        #[default]
        NotDefined = "NotDefined" "Not set",
        ..UserDefined
    }
}

impl OrderStatus {
    /// Returns whether an order with this status commits its cost to a budget.
    pub fn commits(&self) -> bool {
        !matches!(self, Self::Proposing | Self::Proposed | Self::Cancelled)
    }

    pub fn is_fulfilled(&self) -> bool {
        matches!(self, Self::WorkDone | Self::ItemsReceived)
    }
}

vocabulary! {
    #[derive(Copy)]
    OrderKind {
        Work = "work" "Work order",
        Purchase = "purchase" "Purchase order",
        Change = "change" "Change order",
    }
}

impl OrderKind {
    /// Refuses a status that an order of this kind cannot have.
    pub fn check_status(self, status: &OrderStatus) -> Result<(), String> {
        if self.statuses().contains(status) || matches!(status, OrderStatus::UserDefined(_)) {
            return Ok(());
        }
        let choices = crate::text::alternatives(self.statuses().iter().map(Vocabulary::word));
        Err(format!(
            "“{}” is no status of a {}: write {choices}.",
            status.word(),
            self.label().to_lowercase()
        ))
    }

    /// Returns the statuses that an order of this kind can have. A new order has the first.
    pub fn statuses(self) -> &'static [OrderStatus] {
        use OrderStatus::{
            BeingApproved, Cancelled, Issued, ItemsReceived, NotDefined, Planning, Proposed, Proposing,
            Received, Requested, WorkDelayed, WorkDone, WorkStarted,
        };
        match self {
            Self::Work => &[
                Requested,
                BeingApproved,
                Planning,
                WorkStarted,
                WorkDelayed,
                WorkDone,
                Cancelled,
                NotDefined,
            ],
            Self::Purchase => {
                &[Requested, BeingApproved, Issued, Received, ItemsReceived, Cancelled, NotDefined]
            }
            Self::Change => &[
                Proposing,
                Proposed,
                Requested,
                BeingApproved,
                Planning,
                WorkStarted,
                WorkDelayed,
                WorkDone,
                Cancelled,
                NotDefined,
            ],
        }
    }
}

/// An entry in the history of an order's status.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StatusChange {
    pub status: OrderStatus,
    /// The day of the change, or `None` if the status was imported from a sheet.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<Date>,
}

/// The moves that a work order is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WorkPlan {
    pub schedule: ScheduleId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub wave: Option<u32>,
}

impl WorkPlan {
    /// Returns whether the order covers `move_`, which must be a move of its schedule or one half of such a move.
    pub fn covers(self, move_: &Move) -> bool {
        move_.progress != Progress::Cancelled
            && self.wave.is_none_or(|wave| move_.leg.as_ref().is_some_and(|leg| leg.wave == wave))
    }

    /// Returns a title such as "Spring restack, wave 2".
    pub fn title(self, project: &Project) -> String {
        project.name_of(self.schedule) + &self.wave.map(|wave| format!(", wave {wave}")).unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WorkTerms {
    #[serde(default, skip_serializing_if = "is_default")]
    pub plan: Option<WorkPlan>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub product: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub long_description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub work_type: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contract_type: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub if_not_done: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub finish: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub actual_start: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub actual_finish: Option<Date>,
    /// The moves as they were ordered.
    #[serde(default, skip_serializing_if = "is_default")]
    pub legs: Vec<IssuedLeg>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub upkeep: Option<Upkeep>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PurchaseTerms {
    #[serde(default, skip_serializing_if = "is_default")]
    pub required_on: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub scheduled_on: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub delivered_on: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_free_on_board: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub ship_method: String,
    /// Whether its items have been created. That happens once, however often its status changes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_made_items: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChangeTerms {
    /// The work order that it changes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub work: Option<OrderId>,
    /// Its place among that order's changes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub position: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub reason: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub finish: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub amendments: Vec<Amendment>,
}

/// The fields that only one kind of order has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Terms {
    Work(Box<WorkTerms>),
    Purchase(PurchaseTerms),
    Change(ChangeTerms),
}

/// A work, purchase or change order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Order {
    pub id: OrderId,
    pub number: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub budget: Option<BudgetId>,
    /// The history of its status. The last entry is the current one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub statuses: Vec<StatusChange>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub transaction_code: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub issued_on: Option<Date>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub company: Party,
    /// The company's own address, and that of whoever the order is issued to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub address: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub supplier_address: String,
    /// The tax that is printed on top of the total. Budgets count the total without it.
    #[serde(
        default,
        skip_serializing_if = "is_default",
        deserialize_with = "crate::geometry::optional_measure"
    )]
    pub tax_percent: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub issued_by: Party,
    #[serde(default, skip_serializing_if = "is_default")]
    pub issued_to: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub contacts: Vec<Party>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub documents: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub remark: String,
    pub terms: Terms,
}

impl Order {
    /// The labels of the two addresses.
    pub const ADDRESSES: [&str; 2] = ["Our address", "Their address"];

    pub fn new(id: OrderId, number: String, kind: OrderKind, issued_on: Option<Date>) -> Self {
        let statuses = vec![StatusChange { status: kind.statuses()[0].clone(), date: issued_on }];
        let terms = match kind {
            OrderKind::Work => Terms::Work(Box::default()),
            OrderKind::Purchase => Terms::Purchase(PurchaseTerms::default()),
            OrderKind::Change => Terms::Change(ChangeTerms::default()),
        };
        Self {
            id,
            number,
            description: String::new(),
            budget: None,
            statuses,
            transaction_code: String::new(),
            issued_on,
            company: Party::Nobody,
            address: String::new(),
            supplier_address: String::new(),
            tax_percent: None,
            issued_by: Party::Nobody,
            issued_to: Vec::new(),
            contacts: Vec::new(),
            documents: Vec::new(),
            remark: String::new(),
            terms,
        }
    }

    pub fn kind(&self) -> OrderKind {
        match self.terms {
            Terms::Work(_) => OrderKind::Work,
            Terms::Purchase(_) => OrderKind::Purchase,
            Terms::Change(_) => OrderKind::Change,
        }
    }

    pub fn status(&self) -> &OrderStatus {
        self.statuses.last().map_or(&OrderStatus::NotDefined, |change| &change.status)
    }

    pub fn record_status(&mut self, status: OrderStatus, date: Option<Date>) {
        if *self.status() != status {
            self.statuses.push(StatusChange { status, date });
        }
    }

    pub fn work(&self) -> Option<&WorkTerms> {
        if let Terms::Work(work) = &self.terms { Some(work) } else { None }
    }

    pub fn upkeep(&self) -> Option<&Upkeep> {
        self.work()?.upkeep.as_ref()
    }

    pub fn work_mut(&mut self) -> Option<&mut WorkTerms> {
        if let Terms::Work(work) = &mut self.terms { Some(work) } else { None }
    }

    /// Returns the day on which the work was finished or the items came, if the order is fulfilled.
    pub fn done_on(&self) -> Option<Date> {
        if !self.status().is_fulfilled() {
            return None;
        }
        self.work().and_then(|work| work.actual_finish).or(self.statuses.last()?.date)
    }

    pub fn change(&self) -> Option<&ChangeTerms> {
        if let Terms::Change(change) = &self.terms { Some(change) } else { None }
    }

    pub fn is_cancelled(&self) -> bool {
        *self.status() == OrderStatus::Cancelled
    }

    /// Returns the moves that a work order is for, unless it is cancelled.
    pub fn plan(&self) -> Option<WorkPlan> {
        if self.is_cancelled() { None } else { self.work()?.plan }
    }

    /// Returns the id of the cost line that holds a total imported from a sheet, until the order gets lines of its own.
    pub fn lump_sum(id: OrderId) -> CostElementId {
        GlobalId::derived(&format!("The total of {}", id.global())).typed()
    }

    /// Returns the labelled fields for the inspector and the paperwork.
    pub fn detail_fields<'a>(&'a mut self) -> Vec<LabelledDetail<'a>> {
        let follows_moves = self.plan().is_some();
        let actual = |day: &'a mut Option<Date>| {
            if follows_moves { DetailField::DerivedDay(*day) } else { DetailField::Day(day) }
        };
        let mut details = vec![
            ("Issued on", DetailField::Day(&mut self.issued_on)),
            ("Company", DetailField::Party(&mut self.company)),
            ("Issued by", DetailField::Party(&mut self.issued_by)),
            ("Issued to", DetailField::Parties(&mut self.issued_to)),
            (Self::ADDRESSES[0], DetailField::Paragraph(&mut self.address)),
            (Self::ADDRESSES[1], DetailField::Paragraph(&mut self.supplier_address)),
            ("Tax", DetailField::Percent(&mut self.tax_percent)),
            ("Contacts", DetailField::Parties(&mut self.contacts)),
            ("Code", DetailField::Text(&mut self.transaction_code)),
            ("Documents", DetailField::Names(&mut self.documents)),
        ];
        details.extend(match &mut self.terms {
            Terms::Work(work) => vec![
                ("Start", DetailField::Day(&mut work.start)),
                ("Finish", DetailField::Day(&mut work.finish)),
                ("Started", actual(&mut work.actual_start)),
                ("Finished", actual(&mut work.actual_finish)),
                ("Work on", DetailField::Text(&mut work.product)),
                ("Type of work", DetailField::Text(&mut work.work_type)),
                ("Contract", DetailField::Text(&mut work.contract_type)),
                ("The job in full", DetailField::Paragraph(&mut work.long_description)),
                ("If it cannot be done", DetailField::Paragraph(&mut work.if_not_done)),
            ],
            Terms::Purchase(purchase) => vec![
                ("Needed by", DetailField::Day(&mut purchase.required_on)),
                ("Expected", DetailField::Day(&mut purchase.scheduled_on)),
                ("Delivered", DetailField::Day(&mut purchase.delivered_on)),
                ("Ship by", DetailField::Text(&mut purchase.ship_method)),
                ("FOB", DetailField::Answer(&mut purchase.is_free_on_board)),
            ],
            Terms::Change(change) => vec![
                ("Start", DetailField::Day(&mut change.start)),
                ("Finish", DetailField::Day(&mut change.finish)),
                ("The change", DetailField::Paragraph(&mut change.description)),
                ("Reason", DetailField::Paragraph(&mut change.reason)),
            ],
        });
        details.push(("Remark", DetailField::Paragraph(&mut self.remark)));
        details
    }
}
