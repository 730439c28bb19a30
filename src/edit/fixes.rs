//! The one-click remedies that findings offer.

use rustc_hash::FxHashSet;

use super::{Edit, Outcome};
use crate::model::{
    ElementId, GlobalId, InventoryId, Member, Move, MoveId, MoveType, Object, Project, Record,
    RegisterVisitor, SpaceId, Task, TaskId, Vocabulary,
};
use crate::moves::{Placement, Spot};

/// A remedy that a finding offers, which [`Edit::fix`] carries out.
#[derive(Clone, Debug, PartialEq)]
pub enum Fix {
    RemoveMove(MoveId),
    /// Puts the move in a task whose type fits it.
    Retask(MoveId),
    SetMoveType(TaskId, MoveType),
    DeleteTask(TaskId),
    /// Lets the move start from where its subject really is.
    TakeOrigin(MoveId, Option<SpaceId>),
    TakeAlong {
        leader: MoveId,
        item: ElementId,
    },
    /// Sets the item down on a free spot near the planned one.
    FindSpot(MoveId),
    /// Keeps a room that a revised model no longer has.
    KeepRoom(SpaceId),
    /// Deletes such a room, and hands its contents and moves to `kept`.
    FoldRoom {
        gone: SpaceId,
        kept: SpaceId,
    },
    /// Takes a record out of its parent.
    Unnest(Object),
    Unlink {
        task: TaskId,
        before: TaskId,
    },
    StartOn(TaskId, jiff::civil::Date),
    /// Puts off the moves of one day, and all those after them.
    PutOffMoves {
        schedule: crate::model::ScheduleId,
        from: jiff::civil::Date,
        to: jiff::civil::Date,
    },
    /// Takes a member out of an inventory.
    Delist(InventoryId, Member),
    /// Drops the links to a record that does not exist.
    Forget(Object),
    /// Gives a new id to each record whose id is taken.
    RenewDoubleIds,
}

impl Fix {
    /// Returns the words on its button.
    pub fn label(&self) -> String {
        match self {
            Self::RemoveMove(_) => "Remove the move".to_owned(),
            Self::Retask(_) => "Put it in a task that fits".to_owned(),
            Self::SetMoveType(_, move_type) => {
                format!("Set the type to {}", move_type.label().to_lowercase())
            }
            Self::DeleteTask(_) => "Delete the task".to_owned(),
            Self::TakeOrigin(..) => "Take the new origin".to_owned(),
            Self::TakeAlong { .. } => "Take it along".to_owned(),
            Self::FoldRoom { .. } => "Put it all in that room".to_owned(),
            Self::KeepRoom(_) => "Keep it".to_owned(),
            Self::FindSpot(_) => "Find a free spot".to_owned(),
            Self::Unnest(_) => "Take it out of its parent".to_owned(),
            Self::Unlink { .. } => "Remove a link".to_owned(),
            Self::StartOn(_, date) => format!("Start on {}", crate::text::short_date(*date)),
            Self::PutOffMoves { to, .. } => format!("Put the moves off to {}", crate::text::short_date(*to)),
            Self::Delist(..) => "Take it out".to_owned(),
            Self::Forget(_) => "Remove the reference".to_owned(),
            Self::RenewDoubleIds => "Give it a new id".to_owned(),
        }
    }
}

/// Gives a new id to each record whose id it has seen before.
struct Renewer<'a> {
    edit: &'a mut Edit,
    seen: FxHashSet<GlobalId>,
}

impl RegisterVisitor for Renewer<'_> {
    fn visit<T: Record>(&mut self) {
        let register = T::register_mut(&mut self.edit.project);
        let mut doubles: Vec<T> =
            register.iter().filter(|record| !self.seen.insert(record.id().global())).cloned().collect();
        for record in &doubles {
            register.remove(record.id());
        }
        doubles.extend(register.take_duplicates());
        for mut record in doubles {
            record.set_id(self.edit.new_id());
            self.edit.put(record);
        }
    }
}

impl Edit {
    pub fn fix(&mut self, fix: &Fix) -> Outcome {
        match *fix {
            Fix::RemoveMove(move_) => self.remove_moves(&[move_]),
            Fix::Retask(move_) => self.retask(move_),
            Fix::SetMoveType(task, ref move_type) => {
                self.change([task], |task| task.move_type = move_type.clone())
            }
            Fix::DeleteTask(task) => {
                self.delete(&[task.into()]);
            }
            Fix::TakeOrigin(move_, origin) => {
                self.change([move_], |move_| match (&mut move_.stopover, origin) {
                    (Some(stopover), Some(seat)) if stopover.done_on.is_some() => stopover.seat = seat,
                    _ => move_.from = origin,
                });
                self.retask(move_);
            }
            Fix::TakeAlong { leader, item } => self.take_along(leader, item),
            Fix::KeepRoom(room) => self.keep_room(room)?,
            Fix::FoldRoom { gone, kept } => self.fold_room(gone, kept),
            Fix::FindSpot(move_) => self.find_spot(move_),
            Fix::Unnest(Object::Space(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::Department(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::Schedule(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::CostSchedule(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::CostElement(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::Budget(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::Asset(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::Resource(id)) => self.set_parent(id, None)?,
            Fix::Unnest(Object::MaintenanceTask(id)) => self.set_parent(id, None)?,
            Fix::Unnest(other) => self.change(other.id::<Task>(), |task| task.parent = None),
            Fix::Unlink { task, before } => self.unlink_tasks(before, task),
            Fix::StartOn(task, date) => self.start_task_on(task, Some(date)),
            Fix::PutOffMoves { schedule, from, to } => self.shift_moves(schedule, from, to),
            Fix::Delist(inventory, member) => {
                self.change([inventory], |inventory| {
                    inventory.members.remove(&member);
                });
            }
            Fix::Forget(missing) => self.forget(missing),
            Fix::RenewDoubleIds => {
                Project::each_register(&mut Renewer { edit: self, seen: FxHashSet::default() })
            }
        }
        Ok(())
    }

    fn move_and_task(&self, move_: MoveId) -> Option<(Move, Task)> {
        let move_ = self.project.get(move_)?;
        Some((move_.clone(), self.project.get(move_.task)?.clone()))
    }

    fn retask(&mut self, id: MoveId) {
        let Some((move_, task)) =
            self.move_and_task(id).filter(|(move_, task)| !task.move_type.admits(move_.from, move_.to))
        else {
            return;
        };
        let Some(move_type) = MoveType::of(move_.from, move_.to) else { return self.remove_moves(&[id]) };
        let fitting = self.task_for(task.schedule, &move_type, task.date);
        self.change([id], |move_| move_.task = fitting);
        self.drop_emptied_tasks([task.id]);
    }

    fn find_spot(&mut self, id: MoveId) {
        let Some((move_, task)) = self.move_and_task(id) else { return };
        let projection = self.projection(Some(task.schedule));
        let date = move_.date(&self.project);
        let Some(pose) = move_.subject().item().and_then(|item| projection.through(date).pose(item)) else {
            return;
        };
        let placement = Placement { subject: move_.subject(), to: move_.to, spot: Spot::Near(pose) };
        self.plan_step(
            task.schedule,
            date,
            &[super::MoveRequest { move_id: Some(id), task: Some(task.id), ..placement.into() }],
        );
    }
}
