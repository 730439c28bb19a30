//! Spaces, departments, schedules, tasks, costs, budgets, assets and resources nest only in their own kind, and never in a circle.
//! Nor do tasks wait for each other in a circle.

use crate::edit::Fix;
use crate::model::{
    Asset, Department, MaintenanceTask, Nested, Object, Project, Record, Resource, Schedule, Space, Task,
};
use crate::rules::{Check, FindingSink, Rule, Severity};

pub const RULE: Rule = Rule {
    code: "nesting",
    severity: Severity::Error,
    checks: &[Check::File(check), Check::Project(check_tasks)],
};

fn check(project: &Project, report: &mut FindingSink<'_>) {
    check_nest::<Space>(project, report);
    check_nest::<Department>(project, report);
    check_nest::<Schedule>(project, report);
    check_nest::<crate::model::CostSchedule>(project, report);
    check_nest::<crate::model::CostElement>(project, report);
    check_nest::<crate::model::Budget>(project, report);
    check_nest::<Asset>(project, report);
    check_nest::<Resource>(project, report);
    check_nest::<MaintenanceTask>(project, report);
}

fn check_tasks(project: &Project, report: &mut FindingSink<'_>) {
    check_nest::<Task>(project, report);
    for links in crate::scheduling::circles_of_tasks(project) {
        let names: std::collections::BTreeSet<_> =
            links.iter().flat_map(|(task, before)| [*task, *before]).collect();
        let quoted = crate::text::listed(names.iter().map(|task| format!("“{}”", project.name_of(*task))));
        let fix = links.first().map(|(task, before)| Fix::Unlink { task: *task, before: *before });
        report.raise(
            format!("The links of {quoted} form a circle, so none can start."),
            names.into_iter().map(Object::from),
            fix,
        );
    }
}

fn check_nest<T: Record + Nested>(project: &Project, report: &mut FindingSink<'_>) {
    for (id, parent) in T::register(project).iter().filter_map(|record| Some((record.id(), record.parent()?)))
    {
        let fault = match project.get(parent) {
            None => project
                .find(parent.global())
                .map(|other| format!("a {}, which is of another kind", other.nouns().0)),
            Some(_) => {
                // One member speaks for a whole circle.
                let chain = project.ancestry(parent);
                let closes = chain.last() == Some(&id) && chain.iter().min() == Some(&id);
                closes.then(|| "itself, by way of its parents".to_owned())
            }
        };
        if let Some(fault) = fault {
            report.raise(
                format!("“{}” is a part of {fault}.", project.name_of(id)),
                [id.into()],
                Some(Fix::Unnest(id.into())),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;

    #[test]
    fn schedules_nest_but_not_in_a_circle() {
        let mut office = Office::new();
        let phase = office.edit.add_schedule("Phase").unwrap();
        office.edit.set_parent(phase, Some(office.schedule)).unwrap();
        assert_eq!(office.codes(), [""; 0]);
        assert!(office.edit.set_parent(office.schedule, Some(phase)).is_err());
        office.edit.change([office.schedule], |schedule| schedule.parent = Some(phase));
        office.assert_fixable("nesting", "a part of itself");
    }

    #[test]
    fn a_room_inside_its_own_desk_is_reported_and_nothing_hangs() {
        let mut office = Office::new();
        office.plan("Desk 1.01-B", "2.01", 5);
        let desk = office.space("1.02-A");
        office.edit.change([office.space("1.02")], |room| room.parent = Some(desk));
        assert!(office.codes().contains(&"nesting"));
    }

    #[test]
    fn a_task_cannot_be_part_of_a_schedule_as_if_it_were_a_task() {
        let mut office = Office::new();
        let task = office.plan("Bob", "1.02-B", 5).task;
        let schedule = office.schedule;
        office.edit.change([task], |task| task.parent = Some(schedule.global().typed()));
        assert!(office.findings().iter().any(|f| f.code == "nesting" && f.message.contains("another kind")));
    }
}
