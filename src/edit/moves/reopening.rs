//! Taking back what was ticked off or cancelled.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Destination, ElementId, Move, MoveId, MovePayload, MoveRecord, Progress, Project, Register, SideWork,
    SpaceId, Subject, SubjectSnapshot, TaskId,
};

impl Edit {
    /// Makes a side task planned again, and forgets its progress.
    pub fn reopen_side_task(&mut self, task: TaskId) {
        self.change([task], |task| task.side = task.side.map(|_| SideWork::default()));
        self.settle_statuses();
    }

    /// Takes back a cancellation, or the last leg that was done, unless its subject has moved on since.
    pub fn reopen_moves(&mut self, moves: &[MoveId]) -> Outcome {
        let before = self.project.clone();
        let moves = self.with_followers(moves);
        let mut latest: FxHashMap<Subject, &MoveRecord> = FxHashMap::default();
        for record in before.history.iter() {
            latest
                .entry(record.subject())
                .and_modify(|known| *known = std::cmp::max_by_key(*known, record, |record| record.order))
                .or_insert(record);
        }
        let present = self.projection(None);
        let mut records = Vec::new();
        for move_ in &moves {
            let has_left = move_.stopover.as_ref().is_some_and(|half| half.done_on.is_some());
            if move_.progress.done_on().is_some() || (move_.is_open() && has_left) {
                let is_last = |record: &&&MoveRecord| {
                    record.move_id == Some(move_.id)
                        && record.to.space == present.present().space_of(move_.subject())
                };
                let Some(record) = latest.get(&move_.subject()).filter(is_last) else {
                    return refuse(format!(
                        "Move {} cannot be taken back, since {} has moved on.",
                        move_.number,
                        before.name_of(move_.subject())
                    ));
                };
                records.push(*record);
            }
        }
        self.take_back(records);
        self.change(moves.iter().map(|move_| move_.id), |move_| {
            match (move_.progress, &mut move_.stopover) {
                (Progress::Planned, Some(stopover)) => stopover.done_on = None,
                _ => move_.progress = Progress::Planned,
            }
        });
        self.settle_statuses();
        Ok(())
    }

    /// Returns the project as it really was at the end of a past `day`, with no moves.
    pub fn rewound(project: &Project, day: Date) -> Project {
        let mut edit = Self::new(Project { moves: Register::default(), ..project.clone() });
        edit.take_back(project.history.iter().filter(|record| record.date > day).collect());
        edit.finish()
    }

    /// Undoes what `records` did to the present, latest first, and removes them from the history.
    fn take_back(&mut self, mut records: Vec<&MoveRecord>) {
        records.sort_by_key(|record| std::cmp::Reverse(record.order));
        let seats: FxHashMap<ElementId, SpaceId> =
            self.project.spaces.iter().filter_map(|seat| Some((seat.desk?, seat.id))).collect();
        for record in records {
            let space = record.from.space;
            match record.former {
                SubjectSnapshot::Person { id, weekdays, presence, .. } => {
                    self.change([id], |person| {
                        person.set_seat(record.subject(), space, weekdays);
                        person.presence = presence;
                    });
                }
                SubjectSnapshot::Item { id, pose, status, ref seat_number } => {
                    let payload = MovePayload::Item { id, pose, seat_number: seat_number.clone() };
                    let to = space.map_or(Destination::Out, Destination::Space);
                    let back = Move {
                        to,
                        ..Move::new(record.id.global().typed(), 0, record.id.global().typed(), payload)
                    };
                    let stood =
                        self.project.get(id).and_then(|item| item.pose).filter(|_| status.awaits_move_in());
                    self.enact(&back, seats.get(&id).copied());
                    self.change([id], |item| {
                        item.status = status;
                        item.pose = item.pose.or(stood);
                    });
                }
            }
            self.project.history.remove(record.id);
        }
    }
}
