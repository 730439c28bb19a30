//! An order or a cost schedule as facts and tables, from which both its PDF and its workbook are made.

use jiff::civil::Date;

use super::revision;
use crate::costing::{Estimate, Ledger};
use crate::exchange::sheet::{self, PrintSetup};
use crate::model::{
    CostSchedule, Currency, DetailField, IssuedLeg, LabelledDetail, Money, Object, Order, Party, Project,
    Purpose, ScheduleId, Vocabulary,
};
use crate::projection::{IndexCache, Projection};
use crate::tables::{TableData, Value};
use crate::upkeep::AssetTree;

/// A cost line as a statement shows it.
pub(super) struct StatedLine {
    pub depth: usize,
    /// Whether its total is that of the lines under it.
    pub is_sum: bool,
    pub description: String,
    pub context: String,
    pub quantity: Option<f64>,
    pub unit: String,
    pub unit_cost: Option<Money>,
    pub total: Option<Money>,
}

/// An order or a cost schedule, ready to be printed or written as a workbook.
pub struct Statement {
    /// A title such as "Work order WO-0001".
    pub title: String,
    pub(super) subtitle: String,
    pub(super) stamp: String,
    pub(super) currency: Currency,
    pub(super) facts: Vec<(&'static str, Value)>,
    pub(super) paragraphs: Vec<(&'static str, String)>,
    pub(super) lines: Vec<StatedLine>,
    pub(super) total: Money,
    /// The lines under the total: the tax, and the total with it.
    pub(super) with_tax: Vec<(String, Money)>,
    /// Whether it is an order, which both sides sign.
    pub(super) is_signed: bool,
    /// Further tables, each with the shares of the width that its columns take.
    pub(super) tables: Vec<(TableData, &'static [f32])>,
}

/// Returns an order whose empty addresses are those of its parties.
fn addressed(project: &Project, order: &Order) -> Order {
    let mut order = order.clone();
    for (address, party) in
        [(&mut order.address, Some(&order.company)), (&mut order.supplier_address, order.issued_to.first())]
    {
        if let Some(contact) = party.and_then(|party| party.contact(project)).filter(|_| address.is_empty()) {
            address.clone_from(&contact.address);
        }
    }
    order
}

/// Returns each party's name, with its phone number and email address.
fn with_details(project: &Project, parties: &[Party]) -> String {
    let line = |party: &Party| {
        let parts = std::iter::once(party.name(project)).chain(party.phone_and_email(project));
        Vec::from_iter(parts.filter(|part| !part.is_empty())).join(", ")
    };
    Vec::from_iter(parties.iter().filter(|party| !party.is_nobody()).map(line)).join("; ")
}

impl Statement {
    fn new(project: &Project, title: String, subtitle: String, today: Date) -> Self {
        let stamp = super::stamp::of_project(project, &title, today);
        Self {
            title,
            subtitle,
            stamp,
            currency: project.settings.currency.clone(),
            facts: Vec::new(),
            paragraphs: Vec::new(),
            lines: Vec::new(),
            total: Money::default(),
            with_tax: Vec::new(),
            is_signed: false,
            tables: Vec::new(),
        }
    }

    /// Returns the statement of an order or a cost schedule, or of the cost schedule that a cost line is in.
    pub fn of(project: &Project, object: Object, today: Date) -> Option<Self> {
        let ledger = Ledger::of(project);
        let costs = match object {
            Object::Order(id) => return Some(Self::of_order(project, &ledger, project.get(id)?, today)),
            Object::CostElement(id) => project.get(project.get(id)?.schedule)?,
            other => project.get::<CostSchedule>(other.id()?)?,
        };
        let mut statement = Self::new(project, costs.title.clone(), "Cost schedule".to_owned(), today);
        statement.add_costs(project, &ledger, costs);
        match costs.purpose {
            Purpose::Order(order) => return Self::of(project, order.into(), today),
            Purpose::Estimate(schedule) => {
                statement.add_shares(project, schedule, ledger.generated(project, costs.id))
            }
            Purpose::Own | Purpose::Budget(_) => {}
        }
        Some(statement)
    }

    fn of_order(project: &Project, ledger: &Ledger, order: &Order, today: Date) -> Self {
        let mut statement = Self::new(
            project,
            format!("{} {}", order.kind().label(), order.number),
            order.description.clone(),
            today,
        );
        statement.facts.push(("Status", order.status().label().into()));
        if let Some(budget) = order.budget {
            statement.facts.push(("Budget", project.name_of(budget).into()));
        }
        statement.add_upkeep(project, order, today);
        statement.add_particulars(project, addressed(project, order).detail_fields());
        if let Some(costs) = ledger.costs_of(Purpose::Order(order.id)).and_then(|id| project.get(id)) {
            statement.add_costs(project, ledger, costs);
        }
        statement.is_signed = true;
        if let Some(percent) = order.tax_percent {
            let tax = statement.currency.product(statement.total, percent / 100.0);
            statement.with_tax = vec![
                (format!("Tax at {percent}%"), tax),
                ("Total with tax".to_owned(), statement.total + tax),
            ];
        }
        if let Some(work) = order.work() {
            let row = |leg: &IssuedLeg| {
                vec![
                    leg.number.into(),
                    (&leg.what).into(),
                    (&leg.from).into(),
                    (&leg.to).into(),
                    leg.date.into(),
                    leg.crates.into(),
                ]
            };
            statement.add_table(
                "Moves",
                &["Move", "Who or what", "From", "To", "Date", "Crates"],
                &[1.2, 6.0, 2.5, 2.5, 3.5, 1.3],
                work.legs.iter().map(row),
            );
        }
        if let Some(change) = order.change() {
            if let Some(work) = change.work {
                let earlier = project
                    .changes_of(work)
                    .into_iter()
                    .filter(|(_, other)| other.position < change.position)
                    .map(|(other, _)| other.id);
                let before: Money = earlier.chain([work]).map(|id| ledger.order_total(id)).sum();
                let sums = [("Total before", before), ("Total after", before + statement.total)];
                statement.facts.push(("Changes", project.name_of(work).into()));
                statement.facts.extend(sums.map(|(label, amount)| (label, Value::money(project, amount))));
            }
            let rows = change
                .amendments
                .iter()
                .map(|amendment| revision::describe(amendment).map(Value::from).into());
            statement.add_table("Changes to the moves", &revision::TITLES, &[2.0, 1.2, 4.5, 9.0], rows);
        }
        let rows = order.statuses.iter().map(|change| vec![change.date.into(), change.status.label().into()]);
        statement.add_table("History", &["Date", "Status"], &[1.0, 3.0], rows);
        statement
    }

    fn add_upkeep(&mut self, project: &Project, order: &Order, today: Date) {
        let Some(mut upkeep) = order.upkeep().cloned() else { return };
        let projection = Projection::new(project, None, &mut IndexCache::default());
        let site =
            AssetTree::of(project).site_of(&projection, order, today).filter(|(_, place)| !place.is_empty());
        let facts = [
            ("Cause", Some(upkeep.cause.label().to_owned())),
            ("Asset", upkeep.asset.map(|asset| project.name_of(asset))),
            ("Where", site.map(|(day, place)| format!("{place}, on {}", crate::text::short_date(day)))),
            ("Time taken", upkeep.hours.map(|hours| format!("{hours} h"))),
        ];
        self.facts.extend(facts.into_iter().filter_map(|(label, text)| Some((label, text?.into()))));
        self.add_particulars(
            project,
            vec![
                ("Reported by", DetailField::Party(&mut upkeep.reported_by)),
                ("Checked by", DetailField::Party(&mut upkeep.checked_by)),
                ("Checked on", DetailField::Day(&mut upkeep.checked_on)),
                ("Outcome", DetailField::Paragraph(&mut upkeep.outcome)),
            ],
        );
    }

    fn add_particulars(&mut self, project: &Project, particulars: Vec<LabelledDetail<'_>>) {
        for (label, detail) in particulars {
            let value = match detail {
                DetailField::Text(text) => text.clone().into(),
                DetailField::Names(names) => names.join("; ").into(),
                DetailField::Party(party) => with_details(project, party.as_ref()).into(),
                DetailField::Parties(parties) => with_details(project, parties).into(),
                DetailField::Day(day) => (*day).into(),
                DetailField::DerivedDay(day) => day.into(),
                DetailField::Answer(answer) => answer.map(|is_yes| if is_yes { "Yes" } else { "No" }).into(),
                // The tax is shown under the total.
                DetailField::Percent(_) => continue,
                DetailField::Paragraph(text) => {
                    if !text.is_empty() {
                        self.paragraphs.push((label, text.clone()));
                    }
                    continue;
                }
            };
            if value != Value::Empty {
                self.facts.push((label, value));
            }
        }
    }

    fn add_costs(&mut self, project: &Project, ledger: &Ledger, whole: &CostSchedule) {
        self.add_particulars(project, whole.clone().detail_fields());
        self.total = ledger.total(whole.id);
        for (costs, _) in project.outline::<CostSchedule>() {
            let Some(level) = project.ancestry(costs.id).iter().position(|id| *id == whole.id) else {
                continue;
            };
            if level > 0 {
                self.lines.push(StatedLine {
                    depth: level - 1,
                    is_sum: true,
                    description: costs.title.clone(),
                    context: String::new(),
                    quantity: None,
                    unit: String::new(),
                    unit_cost: None,
                    total: Some(ledger.total(costs.id)),
                });
            }
            self.lines.extend(ledger.lines(project, costs.id).map(|(line, depth)| StatedLine {
                depth: level + depth,
                is_sum: ledger.has_parts(line.id),
                description: line.description.clone(),
                context: line.context.clone(),
                quantity: line.quantity,
                unit: line.unit.clone(),
                unit_cost: ledger.price(line.id).unit_cost,
                total: ledger.price(line.id).total,
            }));
        }
    }

    fn add_shares(&mut self, project: &Project, schedule: ScheduleId, generated: Money) {
        let projection = Projection::new(project, Some(schedule), &mut IndexCache::default());
        let estimate = Estimate::of(&projection, None);
        if estimate.total() != generated {
            let now = self.currency.format_with_code(estimate.total());
            return self.paragraphs.push(("Out of date", format!("The moves or the rates have changed, and the moves now come to {now}. Make the estimate again.")));
        }

        for (title, first, shares) in [
            ("Moves by wave", "Wave", estimate.by_wave()),
            ("Moves by department", "Department", estimate.by_department()),
        ] {
            let rows = shares.into_iter().map(|(name, quantities, total)| {
                std::iter::once(name.into())
                    .chain(quantities.map(Value::from))
                    .chain([Value::money(project, total)])
                    .collect()
            });
            let headers = [&[first][..], &Estimate::TITLES, &["Total"]].concat();
            self.add_table(title, &headers, &[2.5, 1.0, 1.0, 1.0, 1.3, 1.3, 1.5], rows);
        }
    }

    fn add_table(
        &mut self,
        title: &str,
        headers: &[&str],
        shares: &'static [f32],
        rows: impl Iterator<Item = Vec<Value>>,
    ) {
        let table = table_data(title, headers, rows);
        if !table.rows.is_empty() {
            self.tables.push((table, shares));
        }
    }

    /// Returns the statement as an XLSX file. Sums stand in a column of their own, so that adding up the totals counts
    /// nothing twice.
    pub(super) fn workbook(&self, is_letter: bool) -> Result<Vec<u8>, String> {
        let money = |amount: Option<Money>| {
            amount.map_or(Value::Empty, |amount| Value::Money(self.currency.padded(amount)))
        };
        let row = |line: &StatedLine| {
            let (total, sum) = if line.is_sum {
                (Value::Empty, money(line.total))
            } else {
                (money(line.total), Value::Empty)
            };
            vec![
                (line.depth + 1).into(),
                (&line.description).into(),
                (&line.context).into(),
                line.quantity.into(),
                (&line.unit).into(),
                money(line.unit_cost),
                total,
                sum,
            ]
        };
        let heading = [
            ("Title", (&self.title).into()),
            ("About", (&self.subtitle).into()),
            ("Currency", self.currency.code().into()),
            ("Total", money(Some(self.total))),
        ];
        let paragraphs = self.paragraphs.iter().map(|(label, text)| (*label, text.into()));
        let facts = heading
            .into_iter()
            .chain(self.facts.iter().cloned())
            .chain(paragraphs)
            .chain(self.with_tax.iter().map(|(label, amount)| (label.as_str(), money(Some(*amount)))))
            .map(|(label, value)| vec![label.into(), value]);
        let mut sheets = vec![
            table_data("Summary", &["Field", "Value"], facts),
            table_data(
                "Costs",
                &[
                    "Level",
                    "Description",
                    "Context",
                    "Quantity",
                    "Unit",
                    "Unit cost",
                    "Total",
                    "Sum of its parts",
                ],
                self.lines.iter().map(row),
            ),
        ];
        sheets.extend(self.tables.iter().map(|(table, _)| table.clone()));
        sheet::write_workbook(&sheets, Some(&PrintSetup { stamp: self.stamp.clone(), is_letter }))
    }
}

fn table_data(title: &str, headers: &[&str], rows: impl Iterator<Item = Vec<Value>>) -> TableData {
    TableData {
        title: title.to_owned(),
        headers: headers.iter().map(|header| (*header).to_owned()).collect(),
        rows: rows.collect(),
    }
}
