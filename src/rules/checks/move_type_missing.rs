//! A task that moves something should say what type of move it is.

use crate::edit::Fix;
use crate::model::{MoveType, Project};
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "move-type-missing",
    title: "Tasks with no type",
    severity: Severity::Warning,
    checks: &[Check::Project(check)],
};

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    for task in project.tasks.iter().filter(|task| task.move_type == MoveType::NotDefined) {
        let mut types = project
            .moves
            .iter()
            .filter(|move_| move_.task == task.id)
            .map(|move_| MoveType::of(move_.from, move_.to));
        let Some(first) = types.next() else { continue };
        let shared = first.filter(|first| types.all(|other| other.as_ref() == Some(first)));
        let fix = shared.map(|move_type| Fix::SetMoveType(task.id, move_type));
        sink.raise(format!("The type of “{}” is not set.", task.name), [task.id.into()], fix);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::MoveType;

    #[test]
    fn the_type_is_taken_from_the_moves() {
        let mut office = Office::new();
        let task = office.plan("Bob", "1.02-B", 5).task;
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change_unchecked([task], |task| task.move_type = MoveType::NotDefined);
        office.assert_fixable("move-type-missing", "Relocations");
    }
}
