//! No two records have the same id, and no two moves the same number.

use rustc_hash::FxHashMap;

use super::{Check, Report, Rule, Severity};
use crate::edit::Fix;
use crate::model::*;

pub const RULE: Rule =
    Rule { code: "duplicate-id", severity: Severity::Error, checks: &[Check::File(check)] };

struct Finder<'a, 'b> {
    project: &'a Project,
    report: &'a mut Report<'b>,
    seen: FxHashMap<GlobalId, Object>,
}

impl RegisterVisitor for Finder<'_, '_> {
    fn visit<T: Record>(&mut self) {
        let register = T::register(self.project);
        for id in register.iter().chain(register.doubles()).map(T::id) {
            if let Some(first) = self.seen.insert(id.global(), id.into()) {
                let (name, noun) = (self.project.name_of(first), T::object(id).nouns().0);
                let message =
                    format!("The id of “{name}” ({}) is also used by a second {noun}.", id.global());
                self.report.raise(message, [first], Some(Fix::RenewDoubleIds));
            }
        }
    }
}

fn check(project: &Project, report: &mut Report<'_>) {
    Project::each_register(&mut Finder { project, report, seen: FxHashMap::default() });
    let mut numbered = FxHashMap::default();
    for line in project.lines.iter() {
        if let Some(first) = numbered.insert(line.number, line.id) {
            report.raise(
                format!("Two moves have the number {}.", line.number),
                [line.id.into(), first.into()],
                None,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::store;

    #[test]
    fn a_copied_record_is_reported_kept_and_given_its_own_id() {
        let mut office = Office::new();
        assert_eq!(office.codes(), [""; 0]);
        let text = store::to_text(office.project()).unwrap();
        let dee = text.lines().find(|line| line.contains("\"Dee\"")).unwrap();
        let edited = text.replace(dee, &format!("{dee}\n{}", dee.replace("Dee", "Dan")));
        office.edit = crate::edit::Edit::new(store::from_bytes(edited.as_bytes()).unwrap());
        assert!(store::to_text(office.project()).unwrap().contains("\"Dan\""));
        office.assert_fixable("duplicate-id", "“Dee”");
        assert_eq!(office.project().people.len(), 5);
    }
}
