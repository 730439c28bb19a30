//! The command line: a file per command. Results go to standard output, and messages to standard error.

mod check;
mod export;
mod import;
mod new;
mod print;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use jiff::civil::Date;

use crate::edit::Refusal;
use crate::model::{Project, Schedule, ScheduleId};
use crate::planning::{IndexCache, Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::{TABLES, Table};
use crate::text::{alternatives, key};

/// A floor-plan occupancy and move planner. Without a command it opens its window.
#[derive(Parser)]
#[command(version, override_usage = "moveday [FILE]\n       moveday <COMMAND>")]
struct Arguments {
    /// A project, an IFC model or a sheet to open in the window
    file: Option<PathBuf>,
    /// Use this date instead of the clock
    #[arg(long, global = true, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    today: Option<Date>,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Create a project file; an existing one is never overwritten
    New(new::New),
    /// Add an IFC model or a sheet to a project, which is created if need be
    Import(import::Import),
    /// Print a table
    Table(table::PrintTable),
    /// Check a project against the rules
    Check(check::Check),
    /// Write a table or the move list to a file
    Export(export::Export),
}

/// Why a command did not succeed, which decides the exit code.
enum Failure {
    /// `check` found errors, or the plan does not allow the request.
    Plan(String),
    /// Unusable arguments or input.
    Input(String),
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Input(refusal.0)
    }
}

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let today = arguments.today.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
    let result = match (arguments.command, arguments.file) {
        (None, file) => crate::app::run(file, today).map_err(Failure::Input),
        (Some(_), Some(file)) => {
            Err(Failure::Input(format!("“{}” cannot stand before a command.", file.display())))
        }
        (Some(Command::New(command)), None) => command.run(today),
        (Some(Command::Import(command)), None) => command.run(),
        (Some(Command::Table(command)), None) => command.run(),
        (Some(Command::Check(command)), None) => command.run(),
        (Some(Command::Export(command)), None) => command.run(),
    };
    let (code, message) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Plan(message)) => (1, message),
        Err(Failure::Input(message)) => (2, message),
    };
    print::message(&message);
    ExitCode::from(code)
}

fn iso_date(text: &str) -> Result<Date, String> {
    text.parse()
        .ok()
        .filter(|date: &Date| date.to_string() == text)
        .ok_or_else(|| "write an existing date as YYYY-MM-DD".to_owned())
}

fn table_named(name: &str) -> Result<&'static Table, String> {
    Table::named(name)
        .ok_or_else(|| format!("the tables are {}", alternatives(TABLES.iter().map(|table| table.name))))
}

fn schedule_named(project: &Project, name: Option<&str>) -> Result<Option<ScheduleId>, Failure> {
    let Some(name) = name else { return Ok(None) };
    let found = project.schedules.iter().find(|schedule| key(&schedule.name) == key(name));
    let unknown =
        || Failure::Input(format!("There is no schedule called “{name}”. {}", schedule_choices(project)));
    found.map(|schedule| Some(schedule.id)).ok_or_else(unknown)
}

fn schedule_choices(project: &Project) -> String {
    match alternatives(project.by_name::<Schedule>().iter().map(|schedule| format!("“{}”", schedule.name)))
    {
        names if names.is_empty() => "The project has no schedules.".to_owned(),
        names => format!("Choose {names} with --schedule."),
    }
}

/// Which state of a project a command reads.
#[derive(Args)]
struct Viewpoint {
    /// Show the state after this schedule, and only its moves
    #[arg(long, value_name = "NAME")]
    schedule: Option<String>,
    /// Show the state at the end of this day
    #[arg(long, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    on: Option<Date>,
}

impl Viewpoint {
    fn open(&self, path: &std::path::Path) -> Result<(Projection, Moment), Failure> {
        let project = store::load(path)?;
        let schedule = schedule_named(&project, self.schedule.as_deref())?;
        let moment =
            self.on.map_or(if schedule.is_some() { Moment::After } else { Moment::Before }, Moment::On);
        Ok((Projection::new(&project, schedule, &mut IndexCache::default()), moment))
    }
}
