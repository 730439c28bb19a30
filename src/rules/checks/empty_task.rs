//! A task should move something, unless it is a side task or a milestone, or sums up other tasks.

use crate::edit::Fix;
use crate::model::Project;
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "empty-task",
    title: "Empty tasks",
    severity: Severity::Warning,
    checks: &[Check::Project(check)],
};

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    for task in project.idle_tasks() {
        sink.raise(
            format!("“{}” has no moves.", task.name),
            [task.id.into()],
            Some(Fix::DeleteTask(task.id)),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::MoveType;

    #[test]
    fn a_task_without_moves_is_empty_unless_it_is_a_summary() {
        let mut office = Office::new();
        let child = office.plan("Bob", "1.02-B", 5).task;
        let summary = office.edit.add_task(office.schedule, "Phase 1", MoveType::NotDefined, None);
        office.edit.set_parent(child, Some(summary)).unwrap();
        assert_eq!(office.codes(), [""; 0]);
        office.edit.set_parent(child, None).unwrap();
        office.assert_fixable("empty-task", "Phase 1");
    }
}
