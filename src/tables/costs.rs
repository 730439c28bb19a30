use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::costing::Ledger;
use crate::model::{
    CostElement, CostElementId, CostSchedule, CostScheduleId, CostUse, Currency, Order, Project, Purpose,
    Vocabulary,
};
use crate::projection::State;
use crate::text::identity_key;

pub static COSTS: Table = Table {
    name: "costs",
    title: "Costs",
    columns: &[
        Column::text("cost_schedule", "Cost schedule").context(),
        Column::text("description", "Description"),
        Column::text("parent", "Part of"),
        Column::text("quantity", "Quantity").holding(CellFormat::Measure).or("qty"),
        Column::text("unit_cost", "Unit cost").holding(CellFormat::Money).or("unitprice price"),
        Column::text("total", "Total").holding(CellFormat::Money).or("amount totalcost"),
        Column::choice::<CostUse>("cost_use", "Arithmetic"),
        Column::text("unit", "Unit"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["description", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let ledger = Ledger::of(state.project());
    let row = |(line, _): (&CostElement, usize)| Row {
        object: line.id.into(),
        values: vec![
            project.name_of(line.schedule).into(),
            (&line.description).into(),
            line.parent.map(|parent| project.name_of(parent)).into(),
            line.quantity.into(),
            Value::money(project, ledger.price(line.id).unit_cost),
            Value::money(project, ledger.price(line.id).total),
            Value::word(&line.cost_use),
            (&line.unit).into(),
            line.id.into(),
        ],
    };
    project
        .outline::<CostSchedule>()
        .into_iter()
        .flat_map(|(costs, _)| ledger.lines(project, costs.id))
        .map(row)
        .collect()
}

/// What the figures of a new row say of its arithmetic. A stated total is never thrown away.
fn implied_use(record: &ImportRow, currency: &Currency) -> CostUse {
    match (
        record.money("unit_cost").flatten(),
        record.number("quantity").flatten(),
        record.money("total").flatten(),
    ) {
        (Some(each), Some(quantity), total)
            if total.is_none_or(|total| total == currency.product(each, quantity)) =>
        {
            CostUse::ElementSetExtensionCalc
        }
        (Some(_), None, None) => CostUse::ElementOnly,
        (None, Some(_), Some(_)) => CostUse::ExtensionSetElementCalc,
        (None, None, _) => CostUse::ExtensionOnly,
        _ => CostUse::NotDefined,
    }
}

/// The cost schedules by title and their lines by description, each in its order.
struct Names {
    schedules: FxHashMap<String, CostScheduleId>,
    lines: FxHashMap<(CostScheduleId, String), Vec<CostElementId>>,
    next_position: u32,
}

impl Names {
    fn of(project: &Project) -> Self {
        let schedules =
            project.cost_schedules.iter().map(|costs| (identity_key(&costs.title), costs.id)).collect();
        let mut names =
            Self { schedules, lines: FxHashMap::default(), next_position: CostElement::FIRST_BY_HAND };
        let mut lines: Vec<_> = project.cost_elements.iter().collect();
        lines.sort_by_key(|line| line.position);
        for line in lines {
            names.add(line);
        }
        names
    }

    fn add(&mut self, line: &CostElement) {
        self.lines.entry((line.schedule, identity_key(&line.description))).or_default().push(line.id);
        self.next_position = self.next_position.max(line.position.saturating_add(1));
    }

    fn lines(&self, costs: Option<CostScheduleId>, description: &str) -> &[CostElementId] {
        costs.and_then(|costs| self.lines.get(&(costs, identity_key(description)))).map_or(&[], Vec::as_slice)
    }
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let ledger = Ledger::of(importer.project());
    let mut names = Names::of(importer.project());
    importer.each(records, |importer, record| {
        let project = importer.project().clone();
        let by_id = importer.by_global_id::<CostElement>(record)?.and_then(|id| project.get(id));
        let title = record.filled("cost_schedule").unwrap_or("Imported costs");
        let costs = by_id.map(|line| line.schedule).or(names.schedules.get(&identity_key(title)).copied());
        let description = record
            .filled("description")
            .or(by_id.map(|line| &*line.description))
            .ok_or("It has no description.")?;
        let old_parent = by_id.and_then(|line| line.parent);
        let parent = match record.text("parent") {
            Some("") => None,
            Some(name) if old_parent.is_none_or(|old| project.name_of(old) != name) => {
                let called = names.lines(costs, name);
                let nearest = called.iter().rfind(|id| importer.is_claimed(**id)).or(called.last());
                Some(
                    *nearest
                        .ok_or_else(|| format!("There is no line “{name}” above it in its cost schedule."))?,
                )
            }
            _ => old_parent,
        };
        // Two rows alike are two lines.
        let unclaimed = names.lines(costs, description).iter().filter(|id| !importer.is_claimed(**id));
        let old = by_id.or(unclaimed
            .filter_map(|id| project.get(*id))
            .find(|line| line.parent == parent || record.text("parent").is_none()));

        // Tried on a copy, since a refused row must change nothing.
        let id = old.map_or_else(|| importer.new_id(record), |old| Ok(old.id))?;
        let mut edit = importer.edit.clone();
        let costs = costs.unwrap_or_else(|| {
            let costs = edit.new_id();
            edit.put(CostSchedule::new(costs, title.to_owned(), Purpose::Own));
            costs
        });
        let mut line = old.cloned().unwrap_or_else(|| CostElement {
            cost_use: implied_use(record, &project.settings.currency),
            ..CostElement::new(id, costs, names.next_position, String::new())
        });
        description.clone_into(&mut line.description);
        record.write("unit", &mut line.unit);
        line.quantity =
            record.number("quantity").map_or(line.quantity, |quantity| quantity.map(crate::geometry::snap));
        let old_use = line.cost_use.clone();
        if record.filled("cost_use").is_some_and(|word| word != old_use.word()) {
            line.cost_use = record.choice("cost_use")?.unwrap_or_default();
        }
        // A figure that is as the table shows it may be a derived one, and is left alone.
        let shown = ledger.price(id);
        let is_whole = ledger.has_parts(id);
        let is_recast = old_use != line.cost_use;
        for (column, stored, shown, is_stated) in [
            ("unit_cost", &mut line.unit_cost, shown.unit_cost, line.cost_use.states_unit_cost()),
            ("total", &mut line.total, shown.total, line.cost_use.states_total()),
        ] {
            if let Some(amount) = record
                .money(column)
                .filter(|amount| is_stated && !is_whole && (is_recast || *amount != shown))
            {
                *stored = amount;
            }
        }
        edit.put(line.clone());
        if record.text("parent").is_some() {
            edit.nest_cost_line(id, parent).map_err(|refusal| refusal.0)?;
        }
        importer.claim(id, record)?;
        let order = project.get(costs).and_then(|costs| costs.purpose.object()?.id()).map(Order::lump_sum);
        if let Some(lump) = order
            .and_then(|lump| project.get(lump))
            .filter(|lump| old.is_none() && !importer.is_claimed(lump.id))
        {
            edit.delete(&[lump.id.into()]);
            importer.note(
                record,
                format!(
                    "The lines of {title} take the place of the total of {} that it came in with.",
                    lump.total.unwrap_or_default()
                ),
            );
        }
        if old.is_none() {
            names.schedules.insert(identity_key(title), costs);
            names.add(&line);
        }
        *importer.edit = edit;
        Ok(Applied::from(id))
    });
    warn_of_other_totals(importer, records);
}

/// A total that the arithmetic overrules must not go unnoticed.
fn warn_of_other_totals(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let project = importer.project().clone();
    let ledger = Ledger::of(importer.project());
    let totals: FxHashMap<_, _> = importer
        .applied()
        .filter_map(|(row, object)| Some((row, ledger.price(object.id()?).total)))
        .collect();
    for record in records {
        let Some((stated, total)) = record.money("total").flatten().zip(totals.get(&record.row)) else {
            continue;
        };
        if Some(project.settings.currency.round(stated)) != *total {
            let total = total.map_or("nothing".to_owned(), |total| project.settings.currency.figures(total));
            importer.note(
                record,
                format!("Its total is not {stated} but {total}, by its arithmetic or its parts."),
            );
        }
    }
}
