//! The command line: a file per command. Results go to standard output, and messages to standard error.

mod allocate;
mod approve;
mod check;
mod complete;
mod drawing;
mod estimate;
mod export;
mod import;
mod maintain;
mod merge;
mod new;
mod paperwork;
mod print;
mod project_file;
mod sequence;
mod table;
mod teams;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use jiff::civil::Date;

use self::project_file::ProjectFile;
use crate::costing::Funding;
use crate::edit::{Edit, Outcome, Refusal};
use crate::model::{Project, Schedule, ScheduleId};
use crate::projection::{IndexCache, Moment, Projection};
use crate::store::{self, FileError};
use crate::tables::{TABLES, Table};
use crate::text::{alternatives, identity_key};

/// A floor-plan occupancy and move planner. Without a command it opens its window.
#[derive(Parser)]
#[command(version, override_usage = "moveday [FILE]\n       moveday <COMMAND>")]
struct Arguments {
    /// A project, or a file to import, to open in the window
    file: Option<PathBuf>,
    /// Use this date instead of the clock
    #[arg(long, global = true, value_name = "YYYY-MM-DD", value_parser = iso_date)]
    today: Option<Date>,
    #[command(subcommand)]
    command: Option<Command>,
}

/// Warns if the estimate of a schedule is more than its budget has left.
fn warn_of_overrun(projection: &Projection) {
    if let Some(overrun) = Funding::of(projection).and_then(|funding| funding.overrun(&projection.project)) {
        print::message(&format!("warning: {overrun}"));
    }
}

#[derive(Subcommand)]
enum Command {
    /// Create a project file; an existing one is never overwritten
    New(new::New),
    /// Add an IFC model, a drawing or a sheet to a project, which is created if need be
    Import(import::Import),
    /// Print a table
    Table(table::PrintTable),
    /// Check a project against the rules
    Check(check::Check),
    /// Write a table, the calendar, the movers' paperwork, IFC or COBie to a file
    Export(export::Export),
    /// Put a schedule's moves in dated waves, so that no desk is wanted before it is free
    Sequence(sequence::Sequence),
    /// Approve a schedule that has no errors, which reserves its seats and stores its baseline
    Approve(approve::Approve),
    /// Record moves and side tasks as done, which changes the present
    Complete(complete::Complete),
    /// Propose who sits where, as the moves of a draft
    Allocate(allocate::Allocate),
    /// Move a department to a storey or some rooms, or swap it with another
    MoveTeam(teams::MoveTeam),
    /// Bring each team together on as few storeys as it needs, and empty storeys, with the fewest moves
    Restack(teams::Restack),
    /// Price a schedule by the rate card; lines that were added by hand are kept
    Estimate(estimate::Estimate),
    /// Turn the maintenance plans into dated tasks; running it again adds no duplicates
    Maintain(maintain::Maintain),
    /// Merge two versions of a project that started from one; a conflict is listed, and nothing is written
    Merge(merge::Merge),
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

/// Runs the command that the arguments of the process name. Without one, it calls `open_window` with the file to open
/// and the date that replaces the clock, if any.
pub fn run(open_window: impl FnOnce(Option<PathBuf>, Option<Date>) -> Result<(), String>) -> ExitCode {
    let arguments = Arguments::parse();
    let today = arguments.today.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
    let result = match (arguments.command, arguments.file) {
        (None, file) => open_window(file, arguments.today).map_err(Failure::Input),
        (Some(_), Some(file)) => {
            Err(Failure::Input(format!("“{}” cannot stand before a command.", file.display())))
        }
        (Some(Command::New(command)), None) => command.run(today),
        (Some(Command::Import(command)), None) => command.run(today),
        (Some(Command::Table(command)), None) => command.run(today),
        (Some(Command::Maintain(command)), None) => command.run(),
        (Some(Command::Merge(command)), None) => command.run(),
        (Some(Command::Check(command)), None) => command.run(),
        (Some(Command::Export(command)), None) => command.run(today),
        (Some(Command::Sequence(command)), None) => command.run(),
        (Some(Command::Allocate(command)), None) => command.run(),
        (Some(Command::MoveTeam(command)), None) => command.run(),
        (Some(Command::Restack(command)), None) => command.run(),
        (Some(Command::Estimate(command)), None) => command.run(today),
        (Some(Command::Approve(command)), None) => command.run(today),
        (Some(Command::Complete(command)), None) => command.run(today),
    };
    let (code, message) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Plan(message)) => (1, message),
        Err(Failure::Input(message)) => (2, message),
    };
    print::message(&message);
    ExitCode::from(code)
}

/// Parses a date that is written exactly as YYYY-MM-DD.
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
    name.map(|name| find_schedule(project, name)).transpose()
}

fn find_schedule(project: &Project, name: &str) -> Result<ScheduleId, Failure> {
    let found = project.schedules.iter().find(|schedule| identity_key(&schedule.name) == identity_key(name));
    let unknown =
        || Failure::Input(format!("There is no schedule called “{name}”. {}", schedule_choices(project)));
    found.map(|schedule| schedule.id).ok_or_else(unknown)
}

/// Applies `change` to the named schedule, saves the project if it changed, and prints the text that `change` returns.
/// A refusal means that the plan does not allow the request.
fn change_schedule(
    path: &std::path::Path,
    name: &str,
    change: impl FnOnce(&mut Edit, ScheduleId) -> Outcome<String>,
) -> Result<(), Failure> {
    let file = ProjectFile::open(path)?;
    let mut edit = Edit::new(file.project());
    let schedule = find_schedule(edit.project(), name)?;
    let result = change(&mut edit, schedule)
        .map_err(|refusal| Failure::Plan(format!("{refusal} Nothing was changed.")))?;
    file.save(&mut edit)?;
    print::result(result + "\n")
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
    /// Loads the project, and returns its projection and the moment to read. With `wants_places`, a day before the last
    /// completed move is reconstructed from the history.
    fn open(&self, path: &std::path::Path, wants_places: bool) -> Result<(Projection, Moment), Failure> {
        let project = store::load(path)?;
        let schedule = schedule_named(&project, self.schedule.as_deref())?;
        let moment =
            self.on.map_or(if schedule.is_some() { Moment::After } else { Moment::Before }, Moment::On);
        let past =
            self.on.filter(|day| project.has_history_after(*day)).map(|day| Edit::rewound(&project, day));
        let project = match past {
            Some(past) if wants_places => past,
            _ => project,
        };
        Ok((Projection::new(&project, schedule, &mut IndexCache::default()), moment))
    }
}
