//! Spaces, departments, schedules, tasks, costs, budgets, assets and resources nest only in their own kind, and never
//! in a circle. Nor may tasks wait for each other in a circle.

use std::collections::BTreeSet;

use crate::edit::Fix;
use crate::model::{
    Asset, Budget, CostElement, CostSchedule, Department, MaintenanceTask, Nested, Object, Project, Record,
    Resource, Schedule, Space, Task,
};
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::scheduling::circles_of_tasks;
use crate::text::listed;

pub const RULE: Rule = Rule {
    code: "nesting",
    title: "Things that are part of themselves",
    severity: Severity::Error,
    checks: &[Check::File(check), Check::Project(check_tasks)],
};

fn check(project: &Project, sink: &mut FindingSink<'_>) {
    check_nest::<Space>(project, sink);
    check_nest::<Department>(project, sink);
    check_nest::<Schedule>(project, sink);
    check_nest::<CostSchedule>(project, sink);
    check_nest::<CostElement>(project, sink);
    check_nest::<Budget>(project, sink);
    check_nest::<Asset>(project, sink);
    check_nest::<Resource>(project, sink);
    check_nest::<MaintenanceTask>(project, sink);
}

fn check_tasks(project: &Project, sink: &mut FindingSink<'_>) {
    check_nest::<Task>(project, sink);
    for links in circles_of_tasks(project) {
        let tasks: BTreeSet<_> = links.iter().flat_map(|(task, before)| [*task, *before]).collect();
        let quoted = listed(tasks.iter().map(|task| format!("“{}”", project.name_of(*task))));
        let fix = links.first().map(|(task, before)| Fix::Unlink { task: *task, before: *before });
        sink.raise(
            format!("The links of {quoted} form a circle, so none can start."),
            tasks.into_iter().map(Object::from),
            fix,
        );
    }
}

fn check_nest<T: Record + Nested>(project: &Project, sink: &mut FindingSink<'_>) {
    for (id, parent) in T::register(project).iter().filter_map(|record| Some((record.id(), record.parent()?)))
    {
        let fault = match project.get(parent) {
            None => project
                .find(parent.global())
                .map(|other| format!("a {}, which is of another kind", other.nouns().0)),
            Some(top) if top.parent().is_none() => None,
            Some(_) => {
                // Only the member with the lowest id reports a circle, so that it is reported once.
                let chain = project.ancestry(parent);
                let closes = chain.last() == Some(&id) && chain.iter().min() == Some(&id);
                closes.then(|| "itself, by way of its parents".to_owned())
            }
        };
        if let Some(fault) = fault {
            sink.raise(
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
        office.edit.change_unchecked([office.schedule], |schedule| schedule.parent = Some(phase));
        office.assert_fixable("nesting", "a part of itself");
    }

    #[test]
    fn a_room_inside_its_own_desk_is_reported_and_nothing_hangs() {
        let mut office = Office::new();
        office.plan("Desk 1.01-B", "2.01", 5);
        let desk = office.space("1.02-A");
        office.edit.change_unchecked([office.space("1.02")], |room| room.parent = Some(desk));
        assert!(office.codes().contains(&"nesting"));
    }

    #[test]
    fn a_task_cannot_be_part_of_a_schedule_as_if_it_were_a_task() {
        let mut office = Office::new();
        let task = office.plan("Bob", "1.02-B", 5).task;
        let schedule = office.schedule;
        office.edit.change_unchecked([task], |task| task.parent = Some(schedule.global().typed()));
        assert!(
            office
                .findings()
                .iter()
                .any(|finding| finding.code == "nesting" && finding.message.contains("another kind"))
        );
    }
}
