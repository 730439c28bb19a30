//! The lines of a projection, looked up from every side, and kept up to date through a small edit.

use std::sync::Arc;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::{Groups, Layered};
use super::index::Index;
use super::steps::{Projection, Step, turn};
use crate::model::{Line, Project, SpaceId, Subject, TaskId};

/// Past this many changed lines at once, starting afresh is quicker.
const MOST_CHANGES: usize = 16;

#[derive(Clone)]
pub struct Moves {
    /// The tasks of the viewed schedule and of its phases.
    pub own_tasks: FxHashSet<TaskId>,
    pub idle_tasks: Vec<TaskId>,
    /// Of each task that the projection has.
    pub dates: FxHashMap<TaskId, Option<Date>>,
    /// Each subject's lines in order, with the step of each.
    pub trails: Layered<Subject, (usize, Arc<Line>)>,
    pub closed_trails: Arc<Groups<Subject, (usize, Arc<Line>)>>,
    pub arrivals: Layered<SpaceId, Subject>,
    /// The lines of each step that say they go with a subject.
    pub companions: Layered<(usize, Subject), Arc<Line>>,
    /// The workstations whose desks have open lines.
    pub moving_seats: FxHashSet<SpaceId>,
}

impl Moves {
    /// It has yet to be told of the tasks.
    pub fn of(steps: &[Arc<Step>], index: &Index) -> Self {
        let room = steps.iter().map(|step| step.lines.len()).sum();
        let mut trails = Groups::<_, (usize, Arc<Line>)>::with_room_for(room);
        let mut arrivals = Groups::with_room_for(room);
        let mut closed_trails = Groups::default();
        let mut companions = Groups::with_room_for(room / 2);
        let mut moving_seats = FxHashSet::default();
        for (number, line) in steps
            .iter()
            .enumerate()
            .flat_map(|(number, step)| step.lines.iter().chain(&step.closed).map(move |line| (number, line)))
        {
            let subject = line.subject();
            if let Some(leader) = line.with {
                companions.add((number, leader), line.clone());
            }
            if !line.is_open() {
                closed_trails.add(subject, (number, line.clone()));
                continue;
            }
            if let Some(space) = line
                .to
                .space()
                .filter(|_| trails.of(subject).iter().all(|(_, earlier)| earlier.to != line.to))
            {
                arrivals.add(space, subject);
            }
            trails.add(subject, (number, line.clone()));
            moving_seats.extend(subject.item().and_then(|desk| index.seat_of_desk.get(&desk)));
        }
        let (own_tasks, idle_tasks, dates) = Default::default();
        Self {
            own_tasks,
            idle_tasks,
            dates,
            trails: trails.into(),
            closed_trails: closed_trails.into(),
            arrivals: arrivals.into(),
            companions: companions.into(),
            moving_seats,
        }
    }
}

impl Projection {
    /// This one with the lines of `project`, whose tasks are the same. None unless a few plain lines differ, in steps that stay.
    pub(super) fn patched(self, project: &Project) -> Option<Self> {
        if self.project.lines.is_same(&project.lines) {
            return Some(self);
        }
        let changes: Vec<_> = self.project.lines.differences(&project.lines).take(MOST_CHANGES + 1).collect();
        if changes.len() > MOST_CHANGES || self.moves.trails.is_worn() {
            return None;
        }
        let step_of = |line: &Line| {
            let is_desk =
                line.subject().item().is_some_and(|item| self.index.seat_of_desk.contains_key(&item));
            let is_plain = line.is_open()
                && line.stopover.is_none()
                && !is_desk
                && !self.moves.idle_tasks.contains(&line.task);
            let date = line.own_date().or(*self.moves.dates.get(&line.task)?);
            self.steps.iter().position(|step| step.date == date).filter(|_| is_plain)
        };
        let mut moves = Moves::clone(&self.moves);
        let mut steps = self.steps.to_vec();
        for line in changes.iter().filter_map(|[old, _]| *old) {
            let number = step_of(line)?;
            Arc::make_mut(&mut steps[number]).lines.retain(|other| other.id != line.id);
            moves.trails.patch(line.subject()).retain(|(_, other)| other.id != line.id);
            if let Some(leader) = line.with {
                moves.companions.patch((number, leader)).retain(|other| other.id != line.id);
            }
        }
        for line in changes.iter().filter_map(|[_, new]| *new) {
            let number = step_of(line)?;
            let line = Arc::new(line.clone());
            let insert = |lines: &mut Vec<Arc<Line>>| {
                lines.insert(lines.partition_point(|other| turn(other) <= turn(&line)), line.clone())
            };
            insert(&mut Arc::make_mut(&mut steps[number]).lines);
            if let Some(leader) = line.with {
                insert(moves.companions.patch((number, leader)));
            }
            let trail = moves.trails.patch(line.subject());
            trail.insert(
                trail.partition_point(|(at, other)| (*at, turn(other)) <= (number, turn(&line))),
                (number, line.clone()),
            );
        }
        for (line, space) in
            changes.iter().flatten().flatten().filter_map(|line| Some((line, line.to.space()?)))
        {
            let arrivals = moves.arrivals.patch(space);
            let subject = line.subject();
            let first_arrival = |subject: &Subject| {
                moves
                    .trails
                    .of(*subject)
                    .iter()
                    .find(|(_, other)| other.to == line.to)
                    .map(|(at, other)| (*at, turn(other)))
            };
            arrivals.retain(|other| *other != subject);
            arrivals.extend(first_arrival(&subject).map(|_| subject));
            arrivals.sort_by_cached_key(first_arrival);
        }
        // A task or a step that has lost its last line is another matter.
        let is_still_used = |old: &Line| {
            step_of(old).is_some_and(|number| steps[number].lines.iter().any(|line| line.task == old.task))
        };
        changes.iter().filter_map(|[old, _]| *old).all(is_still_used).then(|| Self {
            steps: steps.into(),
            moves: Arc::new(moves),
            ..self.clone()
        })
    }
}
