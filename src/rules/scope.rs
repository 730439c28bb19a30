//! The moves of a projection that have to be checked: all of them, or only those that an edit can have affected.

use rustc_hash::FxHashSet;

use crate::model::{Destination, Element, ElementId, Move, PlacementDiff, Schedule, SpaceId, Subject, Task};
use crate::projection::{Projection, State};

/// If moving workstations link more rooms than this in a chain, checking every move is as quick.
const MOST_ROUNDS: usize = 4;

/// Returns whether a schedule has changed in nothing that decides when a move happens, or whose it is.
fn is_same_for_its_moves(pair: [Option<&Schedule>; 2]) -> bool {
    matches!(pair, [Some(a), Some(b)] if (&a.name, a.status, a.parent) == (&b.name, b.status, b.parent))
}

/// Adds the holders of the items among `subjects`, and then the belongings of all its people.
fn add_companions(present: State<'_>, subjects: &mut FxHashSet<Subject>) {
    let items = subjects.iter().filter_map(|subject| present.project().get(subject.item()?));
    subjects.extend(items.flat_map(Element::holders).map(Subject::Person).collect::<Vec<_>>());
    let belongings =
        subjects.iter().filter_map(|subject| subject.person()).flat_map(|person| present.belongings(person));
    subjects.extend(belongings.map(|item| Subject::Item(item.id)).collect::<Vec<_>>());
}

pub struct MoveScope<'a> {
    pub projection: &'a Projection,
    /// The moves to check in each step, in the projection's order.
    pub steps: Vec<Vec<&'a Move>>,
}

impl<'a> MoveScope<'a> {
    /// Returns the scope of every open move.
    pub fn whole(projection: &'a Projection) -> Self {
        Self {
            projection,
            steps: projection
                .steps
                .iter()
                .map(|step| step.moves.iter().map(|move_| &**move_).collect())
                .collect(),
        }
    }

    pub fn moves(&self) -> impl Iterator<Item = (usize, &'a Move)> {
        self.steps
            .iter()
            .enumerate()
            .flat_map(|(number, moves)| moves.iter().map(move |move_| (number, *move_)))
    }

    /// Returns the scope of the moves whose findings may differ from those of `old`, or `None` if any move's may.
    ///
    /// A subject is affected if it has a changed move or a new place at present, and so are the people and belongings
    /// that go with it. The scope holds all their moves, and every move to a room that one of them is ever in.
    pub fn since(old: &Projection, projection: &'a Projection) -> Option<Self> {
        let before = &old.project;
        let project = &projection.project;
        let present = projection.present();
        let is_redated = |pair: [Option<&Task>; 2]| matches!(pair, [Some(a), Some(b)] if (a.date, a.schedule) != (b.date, b.schedule));
        let is_comparable = old.schedule == projection.schedule
            && before.schedules.differences(&project.schedules).all(is_same_for_its_moves);
        if !is_comparable || before.tasks.differences(&project.tasks).any(is_redated) {
            return None;
        }

        let diff = PlacementDiff::between(before, project)?;
        let mut changed: Vec<_> = before.moves.differences(&project.moves).flatten().flatten().collect();
        // A check may read a move's task, so the moves of a changed task count as changed.
        let changed_tasks: FxHashSet<_> = before
            .tasks
            .differences(&project.tasks)
            .filter_map(|[old, new]| old.and(new))
            .map(|task| task.id)
            .collect();
        if !changed_tasks.is_empty() {
            changed.extend(project.moves.iter().filter(|move_| changed_tasks.contains(&move_.task)));
        }
        let mut subjects: FxHashSet<_> =
            changed.iter().flat_map(|move_| move_.with.into_iter().chain([move_.subject()])).collect();
        subjects.extend(diff.subjects.iter().map(|(subject, _)| *subject));
        let mut rooms: FxHashSet<_> = diff.spaces().map(|space| present.room_of(space)).collect();
        let rooms_of = |subject: Subject| {
            let ends = [old, projection]
                .into_iter()
                .flat_map(move |projection| projection.moves_of(subject))
                .flat_map(|(_, move_)| [move_.from, move_.to.space()]);
            ends.chain([present.space_of(subject)]).flatten().map(|space| present.room_of(space))
        };

        // A workstation that moves takes whoever is at it to another room, where further workstations may move.
        let mut seats: FxHashSet<_> = diff.rehomed.iter().map(|(seat, _)| *seat).collect();
        let mut desks: Vec<_> = [old, projection].into_iter().flat_map(Projection::moving_desks).collect();
        for round in 0.. {
            if !seats.is_empty() {
                let is_at_seat = |move_: &&Move| {
                    [move_.from, move_.to.space()].iter().flatten().any(|end| seats.contains(end))
                };
                subjects
                    .extend(projection.moves().map(|(_, move_)| move_).filter(is_at_seat).map(Move::subject));
                subjects.extend(seats.iter().flat_map(|seat| present.subjects_at(*seat)));
            }
            add_companions(present, &mut subjects);
            rooms.extend(subjects.iter().flat_map(|subject| rooms_of(*subject)));
            let is_touched = |(seat, desk): &mut (SpaceId, ElementId)| {
                subjects.contains(&(*desk).into())
                    || rooms_of((*desk).into())
                        .chain([present.room_of(*seat)])
                        .any(|room| rooms.contains(&room))
            };
            let touched: Vec<_> = desks.extract_if(.., is_touched).collect();
            if touched.is_empty() {
                break;
            } else if round == MOST_ROUNDS {
                return None;
            }
            seats.extend(touched.iter().map(|(seat, _)| *seat));
            subjects.extend(touched.iter().map(|(_, desk)| Subject::Item(*desk)));
        }

        let spaces: FxHashSet<_> = rooms.iter().flat_map(|room| present.with_parts(*room)).collect();
        let is_affected = |move_: &&Move| {
            move_.to.space().is_some_and(|to| spaces.contains(&to))
                || subjects.contains(&move_.subject())
                || (move_.to == Destination::Parked
                    && move_.with.is_some_and(|with| subjects.contains(&with)))
        };
        Some(Self {
            projection,
            steps: projection
                .steps
                .iter()
                .map(|step| step.moves.iter().map(|move_| &**move_).filter(is_affected).collect())
                .collect(),
        })
    }
}
