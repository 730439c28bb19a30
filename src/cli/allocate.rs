//! `moveday allocate`: proposes a seating, as moves in a draft schedule.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;

use super::{Failure, print};
use crate::edit::Edit;
use crate::model::{DepartmentId, Project};
use crate::seating::AllocationOptions;
use crate::text::{counted, identity_key};

#[derive(Args)]
pub struct Allocate {
    project: PathBuf,
    /// The draft that gets the moves; it is created if need be
    #[arg(long, value_name = "NAME")]
    schedule: String,
    /// How long to search [default: 5, or no limit with --iterations]
    #[arg(long, value_name = "S", value_parser = amount)]
    seconds: Option<f64>,
    /// Stop after this many whole searches, of which 2 to 20 are usual; the same number and seed give the same seating
    #[arg(long, value_name = "N")]
    iterations: Option<usize>,
    #[arg(long, value_name = "N", default_value_t = AllocationOptions::default().seed)]
    seed: u64,
    /// How many weighted metres a day one person's move must save
    #[arg(long, value_name = "X", default_value_t = AllocationOptions::default().move_cost, value_parser = amount)]
    move_cost: f64,
    /// Use only this storey; give it once for each
    #[arg(long, value_name = "NAME")]
    storey: Vec<String>,
    /// Seat only this department; give it once for each
    #[arg(long, value_name = "NAME")]
    department: Vec<String>,
    /// Let anyone sit in spaces that are a department's
    #[arg(long)]
    ignore_reservations: bool,
}

pub(super) fn department_named(project: &Project, name: &str) -> Result<DepartmentId, Failure> {
    let found =
        project.departments.iter().find(|department| identity_key(&department.name) == identity_key(name));
    found
        .map(|department| department.id)
        .ok_or_else(|| Failure::Input(format!("There is no department called “{name}”.")))
}

pub(super) fn amount(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|amount| (0.0..=1e12).contains(amount)).ok_or("give a number from 0 up")
}

impl Allocate {
    pub(super) fn run(self) -> Result<(), Failure> {
        let file = super::ProjectFile::open(&self.project)?;
        let project = file.project();
        let storeys = self
            .storey
            .iter()
            .map(|name| super::paperwork::storey_named(&project, name))
            .collect::<Result<_, _>>()?;
        let department = |name: &String| department_named(&project, name);
        let departments: Vec<_> = self.department.iter().map(department).collect::<Result<_, _>>()?;
        let members = project.people.iter().filter(|person| {
            person
                .department
                .is_some_and(|own| project.ancestry(own).iter().any(|id| departments.contains(id)))
        });
        let options = AllocationOptions {
            people: (!departments.is_empty()).then(|| members.map(|person| person.id).collect()),
            storeys: (!self.storey.is_empty()).then_some(storeys),
            move_cost: self.move_cost,
            keeps_reservations: !self.ignore_reservations,
            seed: self.seed,
            iterations: self.iterations,
        };
        let mut edit = Edit::new(project.clone());
        let schedule =
            super::find_schedule(&project, &self.schedule).or_else(|_| edit.add_schedule(&self.schedule))?;
        // The time counts from when the search first asks, so that working out the distances takes none of it.
        let seconds = self.seconds.or(self.iterations.is_none().then_some(5.0));
        let started = std::sync::OnceLock::new();
        let is_stopped = || {
            seconds
                .is_some_and(|seconds| started.get_or_init(Instant::now).elapsed().as_secs_f64() >= seconds)
        };
        let proposal = edit
            .allocate(schedule, &options, &is_stopped, &|_| {})
            .map_err(|refusal| Failure::Plan(format!("{refusal} Nothing was changed.")))?;
        file.save(&mut edit)?;
        for warning in proposal.warnings(&project) {
            print::message(&format!("warning: {warning}"));
        }
        let figures = proposal
            .figures(project.settings.units)
            .map(|(title, [before, after])| format!("{title}: {before} before, {after} after\n"));
        print::result(format!(
            "{}{} with seed {}\n",
            figures.concat(),
            counted(proposal.iterations, "iteration", "iterations"),
            self.seed
        ))
    }
}
