//! Only furniture, equipment and electrical appliances can be moved (IfcOccupancyTask WR41).
//! System furniture is not furniture. It changes place only with its workstation, as a change of the layout.

use super::{Check, Report, Rule, Scope, Severity};
use crate::edit::Fix;
use crate::model::Element;

pub const RULE: Rule = Rule { code: "ffe-kind", severity: Severity::Error, checks: &[Check::Lines(check)] };

fn check(scope: &Scope<'_>, report: &mut Report<'_>) {
    let project = &scope.projection.project;
    for (_, line) in scope.lines().filter(|(_, line)| !line.by_fitters && !line.is_first_half(project)) {
        let item = line.subject().item().and_then(|item| project.get(item));
        if let Some(reason) = item.and_then(Element::why_unmovable) {
            let message = format!("Move {} cannot be done: {reason}.", line.number);
            report.raise(message, [line.id.into(), line.subject().into()], Some(Fix::RemoveLine(line.id)));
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
