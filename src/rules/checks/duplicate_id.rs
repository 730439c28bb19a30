//! No two records have the same id, and no two moves the same number.

use rustc_hash::FxHashMap;

use crate::edit::Fix;
use crate::model::{GlobalId, Object, Project, Record, RegisterVisitor};
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "duplicate-id",
    title: "Ids that are used twice",
    severity: Severity::Error,
    checks: &[Check::File(check)],
};

/// Gathers the id of every record in every register.
struct IdCollector<'a> {
    project: &'a Project,
    ids: Vec<(GlobalId, Object)>,
}

impl RegisterVisitor for IdCollector<'_> {
    fn visit<T: Record>(&mut self) {
        let register = T::register(self.project);
        self.ids.reserve(register.len());
        self.ids.extend(
            register.ids().chain(register.duplicates().map(T::id)).map(|id| (id.global(), id.into())),
        );
    }
}

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    let mut collector = IdCollector { project, ids: Vec::new() };
    Project::each_register(&mut collector);
    // Each register is in order already, which this stable sort makes use of.
    collector.ids.sort_by_key(|(id, _)| *id);
    for &[(id, first), (_, second)] in collector.ids.array_windows().filter(|[(a, _), (b, _)]| a == b) {
        let message = format!(
            "The id of “{}” ({id}) is also used by a second {}.",
            project.name_of(first),
            second.nouns().0
        );
        sink.raise(message, [first], Some(Fix::RenewDoubleIds));
    }
    let mut numbered = FxHashMap::default();
    for move_ in project.moves.iter() {
        if let Some(first) = numbered.insert(move_.number, move_.id) {
            sink.raise(
                format!("Two moves have the number {}.", move_.number),
                [move_.id.into(), first.into()],
                None,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::edit::Edit;
    use crate::fixtures::Office;
    use crate::store;

    #[test]
    fn a_copied_record_is_reported_kept_and_given_its_own_id() {
        let mut office = Office::new();
        assert_eq!(office.codes(), [""; 0]);
        let text = store::to_text(office.project()).unwrap();
        let dee = text.lines().find(|line| line.contains("\"Dee\"")).unwrap();
        let edited = text.replace(dee, &format!("{dee}\n{}", dee.replace("Dee", "Dan")));
        office.edit = Edit::new(store::from_bytes(edited.as_bytes()).unwrap());
        assert!(store::to_text(office.project()).unwrap().contains("\"Dan\""));
        office.assert_fixable("duplicate-id", "“Dee”");
        assert_eq!(office.project().people.len(), 5);
    }
}
