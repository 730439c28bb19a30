//! `moveday move-team` and `moveday restack`: plan the moves of whole departments.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;
use jiff::civil::Date;

use super::allocate::{amount, department_named};
use super::paperwork::storey_named;
use super::{Failure, iso_date, print};
use crate::edit::{Edit, team_members};
use crate::model::{Project, SpaceId};
use crate::projection::{Moment, State};
use crate::seating::{Aims, GroupDrop, GroupTarget, TeamFigures, TeamPlan, Way, restack};
use crate::text::{counted, identity_key, listed};

#[derive(Args)]
pub struct MoveTeam {
    project: PathBuf,
    /// The schedule that gets the moves; it is created if need be
    #[arg(long, value_name = "NAME")]
    schedule: String,
    #[arg(long, value_name = "NAME")]
    department: String,
    #[command(flatten)]
    target: Target,
    /// The day of the moves
    #[arg(long, value_name = "DATE", value_parser = iso_date)]
    date: Option<Date>,
}

#[derive(Args)]
#[group(required = true, multiple = false)]
struct Target {
    /// Go to free desks on this storey; whoever is there already stays
    #[arg(long, value_name = "NAME")]
    to_storey: Option<String>,
    /// Go to free desks in these rooms, by number or code
    #[arg(long, value_name = "NUMBER", num_args = 1..)]
    to_space: Vec<String>,
    /// Trade places with this department, using the free desks around
    #[arg(long, value_name = "NAME")]
    swap_with: Option<String>,
}

#[derive(Args)]
pub struct Restack {
    project: PathBuf,
    /// The schedule that gets the moves; it is created if need be
    #[arg(long, value_name = "NAME")]
    schedule: String,
    /// Empty this storey; give it once for each
    #[arg(long, value_name = "STOREY", num_args = 1..)]
    vacate: Vec<String>,
    /// The day of the moves
    #[arg(long, value_name = "DATE", value_parser = iso_date)]
    date: Option<Date>,
    /// How long to search at most
    #[arg(long, value_name = "S", default_value_t = 5.0, value_parser = amount)]
    seconds: f64,
}

fn space_numbered(state: State<'_>, number: &str) -> Result<SpaceId, Failure> {
    let spaces = || state.project().spaces.iter().filter(|space| !state.is_away(space.id));
    let mut found: Vec<_> =
        spaces().filter(|space| identity_key(&space.number) == identity_key(number)).collect();
    if found.is_empty() {
        found.extend(spaces().filter(|space| identity_key(&state.code(space.id)) == identity_key(number)));
    }
    match found[..] {
        [only] => Ok(only.id),
        [] => Err(Failure::Input(format!("There is no room or desk “{number}”."))),
        _ => {
            let codes = listed(found.iter().map(|space| state.code(space.id)));
            Err(Failure::Input(format!(
                "Several spaces have the number {number}. Give one of the codes {codes}."
            )))
        }
    }
}

/// Plans what `propose` makes of the state after the schedule, saves it, and prints the figures.
fn plan(
    path: &Path,
    name: &str,
    date: Option<Date>,
    propose: impl FnOnce(State<'_>) -> Result<TeamPlan, Failure>,
) -> Result<(), Failure> {
    let file = super::ProjectFile::open(path)?;
    let project = file.project();
    let mut edit = Edit::new(project.clone());
    let schedule = super::find_schedule(&project, name).or_else(|_| edit.add_schedule(name))?;
    let before = edit.projection(Some(schedule));
    let plan = propose(before.at(Moment::After))?;
    edit.plan_teams(schedule, Moment::After, date, &plan);
    file.save(&mut edit)?;
    if !plan.pinned.is_empty() {
        print::message(&format!("warning: pinned, and staying: {}.", names(&project, &plan.pinned)));
    }
    let [before, after] =
        [before, edit.projection(Some(schedule))].map(|it| TeamFigures::of(it.at(Moment::After)));
    print::result(format!(
        "People moved: {}\nTeams on several storeys: {} before, {} after\nStoreys freed: {}\n",
        plan.placements.len(),
        before.split_teams,
        after.split_teams,
        after.storeys_freed(&before).len()
    ))
}

fn names(project: &Project, people: &[crate::model::Subject]) -> String {
    listed(people.iter().map(|person| project.name_of(*person)))
}

impl MoveTeam {
    pub(super) fn run(self) -> Result<(), Failure> {
        plan(&self.project, &self.schedule, self.date, |state| {
            let project = state.project();
            let department = department_named(project, &self.department)?;
            let (target, way) = match (&self.target.to_storey, &self.target.swap_with) {
                (Some(name), _) => (GroupTarget::Storey(storey_named(project, name)?, None), Way::Free),
                (_, Some(name)) => (GroupTarget::Team(department_named(project, name)?), Way::Swap),
                _ => {
                    let spaces = self.target.to_space.iter().map(|number| space_numbered(state, number));
                    (GroupTarget::Spaces(spaces.collect::<Result<_, _>>()?, None), Way::Free)
                }
            };
            if let GroupTarget::Team(other) = target
                && (project.ancestry(other).contains(&department)
                    || project.ancestry(department).contains(&other))
            {
                return Err(Failure::Input(
                    "A department cannot swap with itself, or with a part of itself.".to_owned(),
                ));
            }
            if let GroupTarget::Team(other) = target
                && team_members(state, other).iter().all(|it| state.space_of(*it).is_none())
            {
                return Err(Failure::Plan(format!(
                    "Nobody of {} has a seat to swap. Nothing was changed.",
                    project.name_of(other)
                )));
            }
            let plan = GroupDrop::new(state, &team_members(state, department), &target).plan(way);
            match plan.left_over.len() {
                0 => Ok(plan),
                count => Err(Failure::Plan(format!(
                    "People do not fit: {} lacking, for {}. Nothing was changed.",
                    counted(count, "seat is", "seats are"),
                    names(project, &plan.left_over)
                ))),
            }
        })
    }
}

impl Restack {
    pub(super) fn run(self) -> Result<(), Failure> {
        plan(&self.project, &self.schedule, self.date, |state| {
            let vacated: Vec<_> = self
                .vacate
                .iter()
                .map(|name| storey_named(state.project(), name))
                .collect::<Result<_, _>>()?;
            let started = Instant::now();
            restack(state, &Aims::vacating(&vacated), &|| {
                started.elapsed().as_secs_f64() / self.seconds.max(1e-9)
            })
            .map_err(|reason| Failure::Plan(format!("{reason} Nothing was changed.")))
        })
    }
}
