//! A move in has only a destination, a move out only an origin, a relocation both, and any other move at least one.

use crate::edit::Fix;
use crate::model::{Destination, Project, Vocabulary};
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "move-type",
    title: "Moves in a task of another type",
    severity: Severity::Error,
    checks: &[Check::Project(check)],
};

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    for move_ in project.moves.iter().filter(|move_| move_.is_open() && move_.to != Destination::Parked) {
        let Some(task) = project.get(move_.task).filter(|task| !task.move_type.admits(move_.from, move_.to))
        else {
            continue;
        };
        let ends = match (move_.from, move_.to.space()) {
            (None, None) => "neither an origin nor a destination",
            (None, Some(_)) => "no origin",
            (Some(_), None) => "no destination",
            (Some(_), Some(_)) => "both an origin and a destination",
        };
        let name = project.name_of(move_.subject());
        let move_type = task.move_type.label().to_lowercase();
        let message = format!(
            "Move {} ({name}) has {ends}, but the type of “{}” is {move_type}.",
            move_.number, task.name
        );
        sink.raise(message, [move_.id.into(), task.id.into()], Some(Fix::Retask(move_.id)));
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::MoveType;

    #[test]
    fn a_relocation_is_no_move_in_but_may_be_user_defined() {
        let mut office = Office::new();
        let task = office.plan("Bob", "1.02-B", 5).task;
        office.edit.change_unchecked([task], |task| task.move_type = MoveType::UserDefined("Decant".into()));
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change_unchecked([task], |task| task.move_type = MoveType::MoveIn);
        office.assert_fixable("move-type", "both an origin and a destination");
    }
}
