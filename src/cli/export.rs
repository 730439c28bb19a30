//! `moveday export`: writes paperwork, a table, a calendar or the whole project to a file.

use std::path::PathBuf;

use clap::Args;

use super::{Failure, Viewpoint, paperwork, print, table_named};
use crate::edit::Withheld;
use crate::exchange::Handover;
use crate::exchange::sheet::{self, Flavour};
use crate::model::{Object, Project, Vocabulary};
use crate::paperwork::{Comparison, Document, PrintedFile, Statement};
use crate::projection::{Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::TableData;
use crate::text::{alternatives, counted, identity_key};

#[derive(Args)]
pub struct Export {
    project: PathBuf,
    /// pack, cover, move-list, plan, door-signs, labels, notices, seating-chart, it-list, map, checklist, calendar,
    /// order, cost-schedule, count-sheet, comparison, ifc, cobie, or any table
    what: String,
    /// The file to write, whose ending gives the format
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    viewpoint: Viewpoint,
    /// Write only the headers, to be filled in and imported
    #[arg(long)]
    template: bool,
    /// The number of the order, or the name of the cost schedule or inventory
    #[arg(long, value_name = "NAME", required_if_eq_any = [("what", "order"), ("what", "cost-schedule"), ("what", "count-sheet")])]
    of: Option<String>,
    /// Leave this out of an IFC or COBie file: people, private or costs; give it once for each
    #[arg(long, value_name = "WHAT", value_parser = withheld, value_delimiter = ',')]
    without: Vec<Withheld>,
    #[command(flatten)]
    paperwork: paperwork::Options,
}

fn withheld(word: &str) -> Result<Withheld, String> {
    Withheld::ALL
        .iter()
        .copied()
        .find(|it| it.word() == word)
        .ok_or_else(|| format!("choose {}", alternatives(Withheld::ALL.iter().map(Withheld::word))))
}

impl Export {
    pub(super) fn run(self, today: jiff::civil::Date) -> Result<(), Failure> {
        let is_project = |output| self.project.canonicalize().is_ok_and(|project| project == output);
        if self.output.canonicalize().is_ok_and(is_project) {
            return Err(self.unwritable("it is the project itself."));
        }
        if !self.without.is_empty() && Handover::ALL.iter().all(|format| format.word() != self.what) {
            return Err(Failure::Input("--without applies only to ifc and cobie.".to_owned()));
        }
        if let Some(document) = Document::ALL.iter().find(|document| document.word() == self.what) {
            return self.paperwork.export(&self.project, *document, &self.viewpoint, &self.output, today);
        }
        self.paperwork.refuse_scope()?;
        let table = table_named(&self.what);
        let (projection, moment) =
            self.viewpoint.open(&self.project, table.as_ref().is_ok_and(|table| table.shows_places()))?;
        let (bytes, what) = match (self.what.as_str(), table) {
            ("calendar", _) => self.calendar(&projection, today)?,
            ("comparison", _) => {
                self.require_ending("pdf")?;
                self.printed(Comparison::page(
                    &projection.project,
                    projection.schedule,
                    self.paperwork.paper,
                    today,
                ))?
            }
            ("order" | "cost-schedule" | "count-sheet", _) => self.statement(&projection.project, today)?,
            (_, Ok(table)) if self.template => self.sheet(&table.template())?,
            (_, Ok(table)) => {
                self.sheet(&table.page(projection.at(moment), self.viewpoint.on.unwrap_or(today)))?
            }
            (what, Err(_))
                if let Some(format) = Handover::ALL.iter().find(|format| format.word() == what) =>
            {
                self.require_ending(format.extension())?;
                // An IFC file holds the moves themselves, so without a day it starts from the present.
                let moment = if *format == Handover::Ifc && self.viewpoint.on.is_none() {
                    Moment::Before
                } else {
                    moment
                };
                let file = format
                    .file(&projection, moment, &self.without, today)
                    .map_err(|cause| self.unwritable(&cause))?;
                let private = format.holds(Withheld::Private, &projection.project);
                if !private.is_empty() && self.without.iter().all(|it| *it == Withheld::Costs) {
                    print::message(&format!(
                        "warning: the file holds private fields: {}. --without private leaves them out.",
                        private.join(", ")
                    ));
                }
                file.warnings.iter().for_each(|warning| print::message(&format!("warning: {warning}")));
                (file.bytes, file.summary)
            }
            (what, Err(tables)) => {
                let others = alternatives(Document::ALL.iter().map(Document::word).chain([
                    "calendar",
                    "order",
                    "cost-schedule",
                    "count-sheet",
                    "comparison",
                    "ifc",
                    "cobie",
                    "a table",
                ]));
                return Err(Failure::Input(format!("“{what}” is not {others}; {tables}.")));
            }
        };
        store::write_atomically(&self.output, &bytes)?;
        print::message(&format!("Wrote {what} to {}.", self.output.display()));
        Ok(())
    }

    fn unwritable(&self, cause: &str) -> Failure {
        FileError::new("write", &self.output, cause).into()
    }

    fn require_ending(&self, ending: &str) -> Result<(), Failure> {
        if self.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending)) {
            Ok(())
        } else {
            Err(self.unwritable(&format!("its name must end in .{ending}.")))
        }
    }

    /// Returns the file's contents, and a few words for what they are.
    fn sheet(&self, table: &TableData) -> Result<(Vec<u8>, String), Failure> {
        let flavour = Flavour::of(&self.output)
            .ok_or_else(|| self.unwritable("its name must end in .csv or .xlsx."))?;
        Ok((
            sheet::write(table, flavour).map_err(|cause| self.unwritable(&cause))?,
            counted(table.rows.len(), "row", "rows"),
        ))
    }

    fn statement(&self, project: &Project, today: jiff::civil::Date) -> Result<(Vec<u8>, String), Failure> {
        let name = self.of.as_deref().unwrap_or_default();
        let (noun, all) = match self.what.as_str() {
            "order" => {
                ("order", project.orders.iter().map(|order| Object::from(order.id)).collect::<Vec<_>>())
            }
            "count-sheet" => (
                "inventory",
                project.inventories.iter().map(|inventory| inventory.id.into()).collect::<Vec<_>>(),
            ),
            _ => (
                "cost schedule",
                project.cost_schedules.iter().map(|costs| costs.id.into()).collect::<Vec<_>>(),
            ),
        };
        let found = all.iter().find(|object| identity_key(&project.name_of(**object)) == identity_key(name));
        let paper = self.paperwork.paper;
        let made = match found.and_then(|object| object.id()) {
            Some(inventory) => {
                self.require_ending("pdf")?;
                Some(crate::paperwork::count_sheet(project, inventory, paper, today))
            }
            None => found
                .and_then(|object| Statement::of(project, *object, today))
                .map(|statement| statement.file(&self.output, paper)),
        };
        let made = made.ok_or_else(|| {
            let choices = alternatives(all.iter().map(|object| format!("“{}”", project.name_of(*object))));
            Failure::Input(format!(
                "There is no {noun} “{name}”. The project has {}.",
                if all.is_empty() { "none" } else { &choices }
            ))
        })?;
        self.printed(made)
    }

    fn printed(&self, made: Result<PrintedFile, String>) -> Result<(Vec<u8>, String), Failure> {
        let made = made.map_err(|cause| self.unwritable(&cause))?;
        for warning in &made.warnings {
            print::message(&format!("warning: {warning}"));
        }
        Ok((made.bytes, made.extent))
    }

    fn calendar(
        &self,
        projection: &Projection,
        today: jiff::civil::Date,
    ) -> Result<(Vec<u8>, String), Failure> {
        self.require_ending("ics")?;
        let events =
            crate::exchange::calendar::events(projection, today).map_err(|cause| self.unwritable(&cause))?;
        for task in &events.undated {
            print::message(&format!("warning: “{task}” has no date, and was left out."));
        }
        Ok((events.text.into_bytes(), counted(events.count, "event", "events")))
    }
}
