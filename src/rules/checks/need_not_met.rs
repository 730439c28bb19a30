//! Whoever has a need, such as a standing desk, sits where it is met.

use crate::model::{PersonId, SpaceId};
use crate::projection::State;
use crate::rules::{Check, FindingSink, Floor, MoveScope, Rule, Severity};
use crate::text::listed;

pub const RULE: Rule = Rule {
    code: "need-not-met",
    title: "Needs that a desk does not meet",
    severity: Severity::Warning,
    checks: &[Check::Floor(check_present), Check::Moves(check_steps)],
};

/// Returns the names of what the person needs and the space lacks.
fn lacking(state: State<'_>, person: PersonId, space: SpaceId) -> Option<String> {
    let features = state.unmet_needs(person, space).filter_map(|need| need.met_by.as_ref());
    Some(listed(features.map(|feature| format!("“{feature}”")))).filter(|names| !names.is_empty())
}

fn check_present(floor: &Floor<'_>, sink: &mut FindingSink<'_>) {
    let present = floor.present;
    if present.needs().next().is_none() {
        return;
    }
    for space in floor.spaces.iter().map(|space| space.id) {
        for person in present.people_at(space) {
            let Some(lacking) = lacking(present, person, space) else { continue };
            let (name, place) = (present.project().name_of(person), present.place_label(space));
            let message = format!("{name} needs {lacking}, which {place} does not have.");
            sink.raise(message, [person.into(), space.into()], None);
        }
    }
}

fn check_steps(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let projection = scope.projection;
    for (step, move_) in scope.moves() {
        let Some((person, space)) = move_.subject().person().zip(move_.to.space()) else { continue };
        let after = projection.after_step(step);
        let Some(lacking) = lacking(after, person, space) else { continue };
        let (name, place) = (projection.project.name_of(person), after.place_label(space));
        let message =
            format!("Move {} takes {name}, who needs {lacking}, to {place}, which lacks it.", move_.number);
        sink.raise(message, [move_.id.into(), person.into(), space.into()], None);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::{FieldKind, FieldOwner, OwnField, OwnValue};

    #[test]
    fn a_need_is_met_by_the_desk_or_by_its_room_unless_the_desk_says_no() {
        let mut office = Office::new();
        let field = OwnField::new(FieldOwner::People, "Needs step-free", FieldKind::YesNo);
        office.edit.add_own_field(field).unwrap();
        let yes = Some(OwnValue::YesNo(true));
        office.edit.set_own_value(office.person("Bob").into(), "Needs step-free", yes.clone());
        assert_eq!(office.codes(), [""; 0]);
        office.edit.set_need("Needs step-free", true).unwrap();
        assert_eq!(
            office.findings()[0].message,
            "Bob needs “Step-free”, which Level 1 · 1.01-B does not have."
        );
        office.edit.set_own_value(office.space("1.01-B").into(), "Step-free", yes.clone());
        assert_eq!(office.codes(), [""; 0]);

        office.plan("Bob", "2.01-A", 5);
        assert_eq!(office.codes(), ["need-not-met"]);
        office.edit.set_own_value(office.space("2.01").into(), "Step-free", yes);
        office.edit.rename_own_field(FieldOwner::Spaces, "Step-free", "Level access").unwrap();
        assert_eq!(office.codes(), [""; 0]);
        office.edit.set_own_value(
            office.space("2.01-A").into(),
            "Level access",
            Some(OwnValue::YesNo(false)),
        );
        assert_eq!(office.codes(), ["need-not-met"]);
    }
}
