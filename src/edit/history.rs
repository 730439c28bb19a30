//! Undo as a list of snapshots, which share whatever they have in common.

use super::lookup::Lookups;
use super::{Choices, Edit, Outcome, merge};
use crate::model::{Project, ScheduleId};
use crate::projection::{IndexCache, Projection};

/// Each step that is kept takes a merge of its own.
const MOST_STEPS_AFTER_A_MERGE: usize = 30;

struct Snapshot {
    /// The name of the operation that led to this state.
    name: String,
    project: Project,
    revision: u64,
}

/// A project with its undo and redo steps.
pub struct History {
    done: Vec<Snapshot>,
    current: Snapshot,
    undone: Vec<Snapshot>,
    last_revision: u64,
    /// What the last step did to the waves, until it is taken to be shown.
    pub remark: Option<String>,
    cache: IndexCache,
    lookups: Lookups,
}

impl History {
    pub fn new(project: Project) -> Self {
        let current = Snapshot { name: String::new(), project, revision: 0 };
        Self {
            done: Vec::new(),
            current,
            undone: Vec::new(),
            last_revision: 0,
            remark: None,
            cache: IndexCache::default(),
            lookups: Lookups::default(),
        }
    }

    pub fn project(&self) -> &Project {
        &self.current.project
    }

    /// Returns a number that differs between any two states, and comes back with undo.
    pub fn revision(&self) -> u64 {
        self.current.revision
    }

    pub fn projection(&mut self, schedule: Option<ScheduleId>) -> Projection {
        Projection::new(&self.current.project, schedule, &mut self.cache)
    }

    /// Returns a working copy, for [`Self::commit`] or for a trial that is thrown away.
    pub fn draft(&self) -> Edit {
        Edit { cache: self.cache.clone(), lookups: self.lookups.clone(), ..Edit::new(self.project().clone()) }
    }

    /// Makes `edit` one undo step, unless it changed nothing. The waves follow whatever it did to the moves.
    pub fn commit(&mut self, name: &str, mut edit: Edit) {
        self.remark = edit.follow_up(&self.current.project);
        self.cache = edit.cache;
        self.push(name, edit.project);
    }

    /// Makes an earlier version the next step. No number that has been given out since is given out again.
    pub fn go_back_to(&mut self, earlier: Project) {
        let now = self.project();
        let mut edit = Edit::new(Project {
            last_move_number: now.last_move_number.max(earlier.last_move_number),
            last_order_number: now.last_order_number.max(earlier.last_order_number),
            ..earlier
        });
        edit.change(now.schedules.ids(), |schedule| {
            schedule.revision = now.get(schedule.id).and_then(|it| it.revision.clone())
        });
        self.push("Go back to an earlier version", edit.project);
    }

    fn push(&mut self, name: &str, project: Project) {
        if project != self.current.project {
            self.last_revision += 1;
            let next = Snapshot { name: name.to_owned(), project, revision: self.last_revision };
            self.done.push(std::mem::replace(&mut self.current, next));
            self.undone.clear();
        }
    }

    /// Runs `operation` as one undo step. If it is refused, nothing changes.
    pub fn apply<T>(&mut self, name: &str, operation: impl FnOnce(&mut Edit) -> Outcome<T>) -> Outcome<T> {
        let mut edit = self.draft();
        let result = operation(&mut edit)?;
        self.commit(name, edit);
        Ok(result)
    }

    /// Makes `merged`, which has a colleague's changes, the current state. That is no undo step: the earlier states get
    /// those changes too, as far back as they can without a conflict, so that undo takes back only one's own work.
    pub fn take_in(&mut self, merged: Project) {
        let before = std::mem::replace(&mut self.current.project, merged);
        let rebased = |snapshot: Snapshot| {
            let merged = merge(&before, &snapshot.project, &self.current.project, &Choices::new());
            merged.conflicts.is_empty().then_some(Snapshot { project: merged.project, ..snapshot })
        };
        let recent = std::mem::take(&mut self.done).into_iter().rev().take(MOST_STEPS_AFTER_A_MERGE);
        self.done = recent.map_while(rebased).collect();
        self.done.reverse();
        // A step whose change was given up in a conflict would undo nothing.
        self.done.dedup_by(|later, earlier| later.project == earlier.project);
        if let Some(same) = self.done.pop_if(|last| last.project == self.current.project) {
            self.current.name = same.name;
        }
        self.undone.clear();
        for snapshot in self.done.iter_mut().chain([&mut self.current]) {
            self.last_revision += 1;
            snapshot.revision = self.last_revision;
        }
    }

    /// Makes one step of the last two, if they have the same name.
    pub fn merge_repeat(&mut self) {
        self.done.pop_if(|previous| previous.name == self.current.name);
    }

    pub fn undo_name(&self) -> Option<&str> {
        self.done.last().map(|_| self.current.name.as_str())
    }

    pub fn redo_name(&self) -> Option<&str> {
        self.undone.last().map(|snapshot| snapshot.name.as_str())
    }

    pub fn undo(&mut self) {
        if let Some(previous) = self.done.pop() {
            self.undone.push(std::mem::replace(&mut self.current, previous));
        }
    }

    pub fn redo(&mut self) {
        if let Some(next) = self.undone.pop() {
            self.done.push(std::mem::replace(&mut self.current, next));
        }
    }
}
