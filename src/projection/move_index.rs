//! An index of a projection's moves by subject, destination and leader.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::groups::{Groups, Layered};
use super::handovers::{self, Handover};
use super::index::Index;
use super::steps::Step;
use super::task_index::TaskIndex;
use crate::model::{Move, Project, SpaceId, Subject};

#[derive(Clone)]
pub struct MoveIndex {
    pub tasks: TaskIndex,
    /// Each subject's open moves in order, with the step of each.
    pub trails: Layered<Subject, (usize, Arc<Move>)>,
    /// The same for the moves that are done or cancelled.
    pub closed_trails: Arc<Groups<Subject, (usize, Arc<Move>)>>,
    /// The subjects that an open move takes to each space.
    pub arrivals: Layered<SpaceId, Subject>,
    /// The moves that go along with a subject, by step and subject.
    pub companions: Layered<(usize, Subject), Arc<Move>>,
    /// The workstations whose desks have open moves.
    pub moving_seats: FxHashSet<SpaceId>,
    /// The spaces that change hands with the moves of teams.
    pub handovers: Arc<FxHashMap<SpaceId, Vec<Handover>>>,
}

impl MoveIndex {
    /// Indexes the moves of `steps`. The caller fills in `tasks`.
    pub fn of(project: &Project, steps: &[Arc<Step>], index: &Index) -> Self {
        let capacity = steps.iter().map(|step| step.moves.len()).sum();
        let mut trails = Groups::<_, (usize, Arc<Move>)>::with_capacity(capacity);
        let mut arrivals = Groups::with_capacity(capacity);
        let mut closed_trails = Groups::default();
        let mut companions = Groups::with_capacity(capacity / 2);
        let mut moving_seats = FxHashSet::default();
        for (number, move_) in steps.iter().enumerate().flat_map(|(number, step)| {
            step.moves.iter().chain(&step.closed).map(move |move_| (number, move_))
        }) {
            let subject = move_.subject();
            if let Some(leader) = move_.with {
                companions.add((number, leader), move_.clone());
            }
            if !move_.is_open() {
                closed_trails.add(subject, (number, move_.clone()));
                continue;
            }
            if let Some(space) = move_.to.space()
                && trails.of(subject).iter().all(|(_, earlier)| earlier.to != move_.to)
            {
                arrivals.add(space, subject);
            }
            trails.add(subject, (number, move_.clone()));
            if let Some(seat) = subject.item().and_then(|desk| index.seat_of_desk.get(&desk)) {
                moving_seats.insert(*seat);
            }
        }
        Self {
            tasks: TaskIndex::default(),
            trails: trails.into(),
            closed_trails: closed_trails.into(),
            arrivals: arrivals.into(),
            companions: companions.into(),
            moving_seats,
            handovers: handovers::of(project, steps).into(),
        }
    }
}
