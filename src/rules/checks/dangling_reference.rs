//! Every id that a record points at must exist.

use rayon::prelude::*;

use crate::edit::Fix;
use crate::model::{Project, Record, RegisterVisitor};
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "dangling-reference",
    title: "Links to something that is gone",
    severity: Severity::Error,
    checks: &[Check::File(check)],
};

struct DanglingReferences<'a, 'b>(&'a Project, &'a mut FindingSink<'b>);

impl RegisterVisitor for DanglingReferences<'_, '_> {
    fn visit<T: Record>(&mut self) {
        let Self(project, sink) = self;
        let records: Vec<_> = T::register(project).iter().collect();
        let faults: Vec<_> = records
            .par_chunks(256)
            .flat_map_iter(|records| {
                // The links are gathered first: lookups that directly follow each other overlap their waits for memory.
                let mut links = Vec::new();
                for record in records.iter() {
                    links.extend(record.links().map(|target| (record.id(), target)));
                }
                links.retain(|(_, target)| !project.has(*target));
                links
            })
            .collect();
        for (id, missing) in faults {
            let name = project.name_of(id);
            let noun = missing.nouns().0;
            let message =
                format!("“{name}” refers to a {noun} that is not in the file ({}).", missing.global());
            sink.raise(message, [id.into()], Some(Fix::Forget(missing)));
        }
    }
}

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    Project::each_register(&mut DanglingReferences(project, sink));
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::GlobalId;

    #[test]
    fn a_seat_that_does_not_exist_is_reported_but_a_deleted_one_is_mended() {
        let mut office = Office::new();
        office.plan("Ann", "1.02-B", 5);
        office.edit.delete(&[office.space("1.01").into()]);
        assert_eq!(office.codes(), [""; 0]);
        office
            .edit
            .change_unchecked([office.person("Cat")], |cat| cat.space = Some(GlobalId::random().typed()));
        office.assert_fixable("dangling-reference", "“Cat” refers to a space");
    }
}
