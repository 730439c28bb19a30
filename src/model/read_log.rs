//! Notes which registers of a project are read, so that a cache can tell which changes concern it.

use super::{Project, Record, RegisterVisitor};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Goes up when a register is read, and never comes down. Clones share one flag.
#[derive(Clone, Default)]
pub(super) struct ReadFlag(Arc<AtomicBool>);

impl ReadFlag {
    fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    pub fn raise(&self) {
        // Threads that only look at the flag do not slow each other down.
        if !self.is_raised() {
            self.0.store(true, Ordering::Relaxed);
        }
    }
}

/// Has a flag for each register, in the order of [`Project::each_register`].
pub struct ReadLog(Vec<ReadFlag>);

impl Default for ReadLog {
    fn default() -> Self {
        Self(std::iter::repeat_with(ReadFlag::default).take(Project::REGISTER_NAMES.len()).collect())
    }
}

struct Attacher<'a> {
    project: Project,
    flags: std::slice::Iter<'a, ReadFlag>,
}

impl RegisterVisitor for Attacher<'_> {
    fn visit<T: Record>(&mut self) {
        T::register_mut(&mut self.project).read_flag = self.flags.next().cloned();
    }
}

struct Comparer<'a> {
    projects: [&'a Project; 2],
    is_same: Vec<bool>,
}

impl RegisterVisitor for Comparer<'_> {
    fn visit<T: Record>(&mut self) {
        let [old, new] = self.projects.map(T::register);
        self.is_same.push(old.is_same(new));
    }
}

impl ReadLog {
    /// Returns a copy of `project` whose reads are noted in this log. The counters of numbers are left out of it,
    /// because they change with every new move and cannot be watched.
    pub fn attached_to(&self, project: &Project) -> Project {
        let project = Project { last_move_number: 0, last_order_number: 0, ..project.clone() };
        let mut attacher = Attacher { project, flags: self.0.iter() };
        Project::each_register(&mut attacher);
        attacher.project
    }

    /// Whether the settings, or a register that was read, may differ between two versions of a project. The caller
    /// follows the changes of the registers in `followed` itself.
    pub fn is_outdated(&self, old: &Project, new: &Project, followed: &[&str]) -> bool {
        let mut comparer = Comparer { projects: [old, new], is_same: Vec::new() };
        Project::each_register(&mut comparer);
        let mut registers = Project::REGISTER_NAMES.iter().zip(&self.0).zip(comparer.is_same);
        old.settings != new.settings
            || registers
                .any(|((name, flag), is_same)| flag.is_raised() && !is_same && !followed.contains(name))
    }
}
