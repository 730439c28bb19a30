//! Reads work schedules, with IFC4's tasks of the type MOVE and IFC2X3's IfcMove.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{RecordReader, Relation, text_or};
use crate::exchange::ifc::step::{Entity, StepId};
use crate::model::{
    Actor, Calendar, Destination, GlobalId, Move, MovePayload, MoveType, Object, Period, Person, Presence,
    Progress, Schedule, ScheduleStatus, SideWork, Subject, Task, TaskId, Vocabulary, Weekdays,
};

/// The days that a task is planned for, and the day that it was finished.
#[derive(Clone, Copy, Default)]
pub(super) struct Times {
    pub start: Option<Date>,
    pub finish: Option<Date>,
    pub done_on: Option<Date>,
}

impl RecordReader<'_> {
    pub(super) fn times(&self, task: &Entity) -> Times {
        let of = |time: Entity| Times {
            start: self.date(&time, 5),
            finish: self.date(&time, 6),
            done_on: self.date(&time, 17),
        };
        self.linked(task, 11).filter(|_| task.link(10).is_none()).map(of).unwrap_or_default()
    }

    /// Returns the task, and then those that it is nested in.
    pub(super) fn chain(&self, task: StepId) -> Vec<StepId> {
        std::iter::successors(Some(task), |task| self.nests.heads.of(*task).first().copied())
            .take(32)
            .collect()
    }

    /// Returns the nearest work schedule or plan that controls the task.
    pub(super) fn control(&self, task: StepId) -> Option<StepId> {
        self.chain(task)
            .into_iter()
            .flat_map(|task| self.controls.heads.of(task))
            .copied()
            .find(|control| self.file.keyword(*control).starts_with("IFCWORK"))
    }

    pub(super) fn moves(&mut self) {
        let tasks: Vec<_> =
            ["IFCMOVE", "IFCTASK"].into_iter().flat_map(|keyword| self.all::<Task>(keyword)).collect();
        let is_move = |step: StepId, task: &Entity| {
            self.file.keyword(step) == "IFCMOVE" || task.choices().any(|choice| choice == "MOVE")
        };
        let move_steps: FxHashSet<_> =
            tasks.iter().filter(|(step, _, task)| is_move(*step, task)).map(|(step, ..)| *step).collect();
        let around: FxHashSet<_> = move_steps.iter().flat_map(|step| self.chain(*step)).collect();
        let controls: FxHashSet<_> = move_steps.iter().filter_map(|step| self.control(*step)).collect();
        let is_wanted = |step: StepId| {
            around.contains(&step) || self.control(step).is_some_and(|control| controls.contains(&control))
        };
        let (wanted, others): (Vec<_>, Vec<_>) = tasks
            .into_iter()
            .filter(|(.., task)| task.choices().all(|choice| choice != "MAINTENANCE"))
            .partition(|(step, ..)| is_wanted(*step));
        for (step, ..) in others {
            self.skip(step, "Tasks that belong to no move and no maintenance");
        }

        let mut older_times = FxHashMap::default();
        for relation in self.file.all("IFCRELASSIGNSTASKS") {
            let times = self.linked(&relation, 7).map(|time| Times {
                start: self.date(&time, 8),
                finish: self.date(&time, 12),
                done_on: self.date(&time, 9),
            });
            older_times.extend(relation.links(4).into_iter().filter_map(|task| Some((task, times?))));
        }
        let destinations = Relation::of(self.file, &["IFCRELASSIGNSTOPRODUCT"], 6, 4);
        let mut moves = Vec::new();
        for (step, id, entity) in wanted {
            let times = older_times.get(&step).copied().unwrap_or_else(|| self.times(&entity));
            let inputs = &self.processes.members.of(step).to_vec();
            let subjects: Vec<_> = self
                .objects(inputs)
                .into_iter()
                .filter_map(Subject::of)
                .filter(|_| move_steps.contains(&step))
                .collect();
            // A nested task with one subject and no parts is a move of its parent, and no task of its own.
            let is_single_move = subjects.len() == 1
                && !self.nests.heads.of(step).is_empty()
                && self.nests.members.of(step).is_empty();
            if !is_single_move {
                let task = self.task(step, id, &entity, times, around.contains(&step));
                self.add(step, task);
            }
            let [from, to] = match self.file.keyword(step).as_str() {
                "IFCMOVE" => [10, 11].map(|attribute| entity.link(attribute).into_iter().collect::<Vec<_>>()),
                _ => [inputs.to_vec(), destinations.heads.of(step).to_vec()],
            };
            let from = self.first(&from);
            let to = self.first(&to).map_or(
                if to.is_empty() { Destination::Out } else { Destination::Parked },
                Destination::Space,
            );
            let unknown = inputs
                .iter()
                .filter(|input| move_steps.contains(&step) && !self.objects.contains_key(input))
                .count();
            for _ in 0..unknown {
                self.skip(step, "Things in a move that are no person and no item");
            }
            for subject in subjects {
                let move_id = if is_single_move {
                    id.global()
                } else {
                    GlobalId::derived(&format!("{} {}", id.global(), Object::from(subject).global()))
                };
                let planned =
                    if entity.text(7) == "CANCELLED" { Progress::Cancelled } else { Progress::Planned };
                let progress = times.done_on.map_or(planned, Progress::Done);
                let number = entity.text(5).parse().ok().filter(|_| is_single_move).unwrap_or(0);
                let move_ = Move {
                    from,
                    to,
                    progress,
                    pinned: times.finish.or(times.start),
                    ..Move::new(move_id.typed(), number, id, payload_of(subject))
                };
                moves.push((move_, self.chain(step).get(usize::from(is_single_move)).copied()));
            }
        }
        self.nest::<Task>(|reader| &reader.nests);
        self.settle_moves(moves);
        for relation in self.file.all("IFCRELSEQUENCE") {
            let [before, next] =
                [4, 5].map(|attribute| self.first::<Task>(relation.link(attribute).as_slice()));
            if let Some((before, mut task)) =
                before.zip(next.and_then(|next| self.found.project.get(next).cloned()))
            {
                task.after.push(before);
                self.put(task);
            }
        }
    }

    fn task(&mut self, step: StepId, id: TaskId, entity: &Entity, times: Times, has_moves: bool) -> Task {
        let control = self.control(step).and_then(|control| Some((control, self.file.get(control)?)));
        let schedule = match control {
            Some((step, control)) => {
                let status = ScheduleStatus::ALL
                    .iter()
                    .copied()
                    .find(|it| control.text(8) == format!("Moves ({})", it.word()))
                    .unwrap_or_default();
                Schedule {
                    status,
                    ..Schedule::new(self.products.id_of(step, &control), text_or(control.text(2), "Moves"))
                }
            }
            None => Schedule::new(GlobalId::derived("Imported moves").typed(), "Imported moves".to_owned()),
        };
        let task = Task::new(id, text_or(entity.text(2), text_or(entity.text(5), "Task")), schedule.id);
        self.put(schedule);
        let span = times
            .start
            .zip(times.finish)
            .map(|(start, finish)| Calendar::default().open_days_in(Period { start, finish }));
        let days = span.unwrap_or(1).clamp(1, Task::MOST_DAYS.into()) as u16;
        if has_moves {
            return Task { date: times.finish.or(times.start), days, ..task };
        }
        let side = SideWork {
            progress: times.done_on.map_or(Progress::Planned, Progress::Done),
            ..SideWork::default()
        };
        let is_milestone = entity.choices().next() == Some("T");
        Task {
            side: Some(side),
            date: times.start.or(times.finish),
            days: if is_milestone { 0 } else { days },
            ..task
        }
    }

    /// Stores the moves, each of which comes with the entity of its task. A person who has no seat yet starts where
    /// their first open move does.
    fn settle_moves(&mut self, mut moves: Vec<(Move, Option<StepId>)>) {
        moves.sort_by_key(|(move_, _)| move_.pinned);
        let mut seen = FxHashSet::default();
        let going: FxHashSet<_> = moves
            .iter()
            .map(|(move_, _)| (move_.subject(), move_.from, move_.to.space(), move_.pinned))
            .collect();
        for (mut move_, task_step) in moves {
            let Some(mut task) =
                self.first::<Task>(task_step.as_slice()).and_then(|id| self.found.project.get(id)).cloned()
            else {
                continue;
            };
            move_.task = task.id;
            // A thing that goes the same way on the same day as its owner goes with them.
            if let Some([Actor::Person(owner)]) = move_.subject().item().map(|item| self.belongings.of(item))
            {
                move_.with = Some(Subject::from(*owner))
                    .filter(|owner| going.contains(&(*owner, move_.from, move_.to.space(), move_.pinned)));
            }
            let inputs = self.objects(task_step.map_or(&[][..], |step| self.processes.members.of(step)));
            let department = move_.subject().person().and_then(|id| self.found.project.get(id)?.department);
            move_.team = department.filter(|own| inputs.contains(&(*own).into()));
            move_.pinned = move_.pinned.filter(|day| Some(*day) != task.date);
            let own = MoveType::of(move_.from, move_.to).unwrap_or_default();
            task.move_type =
                if seen.insert(task.id) || task.move_type == own { own } else { MoveType::NotDefined };
            let person = move_.subject().person().and_then(|id| self.found.project.get(id));
            if let Some(person) = person
                .filter(|person| person.space.is_none() && move_.is_open() && self.products.own.is_empty())
                && seen.insert(person.id.global().typed())
            {
                self.put(Person { space: move_.from, presence: Presence::OnSite, ..person.clone() });
            }
            self.put(task);
            self.put(move_);
        }
    }
}

fn payload_of(subject: Subject) -> MovePayload {
    match subject {
        Subject::Person(id) | Subject::OtherSeat(id, _) => {
            MovePayload::person(id, subject.seat_number(), Weekdays::ALL)
        }
        Subject::Item(id) => MovePayload::Item { id, pose: None, seat_number: None },
    }
}
