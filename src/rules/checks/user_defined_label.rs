//! A user-defined type needs a label. The reverse fault, a label on another type, cannot be represented.

use crate::model::{InventoryKind, Kind, MoveType, Object, OccupantType, Project, SpaceUse};
use crate::projection::State;
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "user-defined-label",
    title: "Types with no name",
    severity: Severity::Error,
    checks: &[Check::Present(check_present), Check::Project(check_project)],
};

fn raise(project: &Project, object: Object, what: &str, sink: &mut FindingSink<'_>) {
    sink.raise(
        format!("“{}” has a {what} of your own, but no label for it.", project.name_of(object)),
        [object],
        None,
    );
}

fn check_present(present: State<'_>, sink: &mut FindingSink<'_>) {
    let project = present.project();
    let is_blank = |kind: &Kind| matches!(kind, Kind::UserDefined(label) if label.trim().is_empty());
    let elements =
        project.elements.iter().filter(|element| is_blank(&element.kind)).map(|element| element.id.into());
    let models = project.models.iter().filter(|model| is_blank(&model.kind)).map(|model| model.id.into());
    for object in elements.chain(models) {
        raise(project, object, "type", sink);
    }
    for holding in project.holdings.iter().filter(
        |holding| matches!(&holding.role, OccupantType::UserDefined(label) if label.trim().is_empty()),
    ) {
        raise(project, holding.id.into(), "role", sink);
    }
    for space in project.spaces.iter() {
        if matches!(&space.used_as, SpaceUse::Other(label) if label.trim().is_empty()) {
            raise(project, space.id.into(), "use", sink);
        }
    }
}

fn check_project(project: &Project, sink: &mut FindingSink<'_>) {
    for inventory in project.inventories.iter() {
        if matches!(&inventory.kind, InventoryKind::UserDefined(label) if label.trim().is_empty()) {
            raise(project, inventory.id.into(), "kind", sink);
        }
    }
    for task in project.tasks.iter() {
        if matches!(&task.move_type, MoveType::UserDefined(label) if label.trim().is_empty()) {
            raise(project, task.id.into(), "type", sink);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::{Kind, MoveType};

    #[test]
    fn own_types_need_a_label() {
        for (label, expected) in [("Decant", 0), (" ", 2)] {
            let mut office = Office::new();
            let task = office.plan("Bob", "1.02-B", 5).task;
            office.edit.change_unchecked([task], |task| task.move_type = MoveType::UserDefined(label.into()));
            office.edit.set_kind(&[office.item("Cabinet")], &Kind::UserDefined(label.into()));
            assert_eq!(office.codes(), vec!["user-defined-label"; expected]);
        }
    }
}
