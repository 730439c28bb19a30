//! `moveday estimate`: prices a schedule's moves by the rate card.

use std::path::PathBuf;

use clap::Args;
use jiff::civil::Date;

use super::{Failure, change_schedule, print};
use crate::costing::{self, Ledger};
use crate::model::{Charge, Vocabulary};

#[derive(Args)]
pub struct Estimate {
    project: PathBuf,
    #[arg(long, value_name = "NAME")]
    schedule: String,
}

impl Estimate {
    pub(super) fn run(self, today: Date) -> Result<(), Failure> {
        change_schedule(&self.project, &self.schedule, |edit, schedule| {
            let costs = edit.estimate(schedule, today)?;
            let projection = edit.projection(Some(schedule));
            let project = &projection.project;
            let ledger = Ledger::of(&projection.project);
            for (charge, quantity) in
                Charge::ALL.iter().zip(costing::Estimate::of(&projection, None).quantities())
            {
                if quantity > 0.0 && costing::rate_of(project, *charge).is_none() {
                    print::message(&format!(
                        "warning: There is no rate for “{}”, so {quantity} went unpriced.",
                        charge.word()
                    ));
                }
            }
            super::warn_of_overrun(&projection);
            let currency = &project.settings.currency;
            let lines =
                ledger.lines(project, costs).filter(|(_, depth)| *depth == 0).filter_map(|(line, _)| {
                    Some(format!("{}: {}\n", line.description, currency.padded(ledger.price(line.id).total?)))
                });
            Ok(format!(
                "{}Total: {} {}",
                String::from_iter(lines),
                currency.padded(ledger.total(costs)),
                currency.code()
            ))
        })
    }
}
