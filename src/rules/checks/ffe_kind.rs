//! Only furniture, equipment and electrical appliances can be moved (IfcOccupancyTask WR41).
//! System furniture is not furniture. It changes place only with its workstation, as a change of the layout.

use crate::edit::Fix;
use crate::model::Element;
use crate::rules::{Check, FindingSink, MoveScope, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "ffe-kind",
    title: "Things that movers do not carry",
    severity: Severity::Error,
    checks: &[Check::Moves(check)],
};

fn check(scope: &MoveScope<'_>, sink: &mut FindingSink<'_>) {
    let project = &scope.projection.project;
    for (_, move_) in scope.moves().filter(|(_, move_)| !move_.by_fitters && !move_.is_first_half(project)) {
        let item = move_.subject().item().and_then(|item| project.get(item));
        if let Some(reason) = item.and_then(Element::why_unmovable) {
            let message = format!("Move {} cannot be done: {reason}.", move_.number);
            sink.raise(message, [move_.id.into(), move_.subject().into()], Some(Fix::RemoveMove(move_.id)));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn a_panel_cannot_be_moved_but_a_cabinet_can() {
        let mut office = Office::new();
        office.plan("Cabinet", "1.02", 5);
        assert_eq!(office.codes(), [""; 0]);
        office.plan("Panel", "2.01", 5);
        office.assert_fixable("ffe-kind", "is system furniture");
    }
}
