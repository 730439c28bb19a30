//! Approval of a schedule, which is refused if it has errors of its own.

use jiff::civil::Date;

use super::{Severity, check_project};
use crate::edit::{Edit, Outcome, Refusal};
use crate::model::{Project, ScheduleId};
use crate::text::counted;

const MOST_QUOTED: usize = 3;

fn refuse_errors(project: &Project, schedule: ScheduleId, when: &str) -> Outcome {
    let mut errors = check_project(project, Some(schedule));
    errors.retain(|finding| finding.severity == Severity::Error && finding.schedule.is_some());
    if errors.is_empty() {
        return Ok(());
    }
    let name = project.name_of(schedule);
    let count = counted(errors.len(), "error", "errors");
    let quoted: Vec<_> = errors.iter().take(MOST_QUOTED).map(|finding| finding.message.as_str()).collect();
    Err(Refusal(format!("“{name}” cannot be approved, since it has {count}{when}. {}", quoted.join(" "))))
}

/// Approves `schedule`, or refuses and changes nothing if it has errors. A phase must also have none without the drafts
/// around it.
pub fn approve(edit: &mut Edit, schedule: ScheduleId, today: Date) -> Outcome {
    refuse_errors(edit.project(), schedule, "")?;
    let mut approved = edit.clone();
    approved.mark_approved(schedule, today);
    if approved.project().get(schedule).is_some_and(|phase| phase.parent.is_some()) {
        // Other schedules will see this phase without the drafts that it builds on.
        let mut alone = approved.clone();
        alone.set_parent(schedule, None)?;
        refuse_errors(alone.project(), schedule, " without the phases that are still drafts")?;
    }
    *edit = approved;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{Office, march};
    use crate::model::Period;

    #[test]
    fn only_a_schedule_without_errors_is_approved_and_gets_a_baseline() {
        let mut office = Office::new();
        let task = office.plan("Bob", "1.02-A", 5).task;
        assert!(
            approve(&mut office.edit, office.schedule, march(1))
                .unwrap_err()
                .0
                .contains("1 seat for 2 people")
        );
        office.plan("Cat", "1.01-B", 5);
        approve(&mut office.edit, office.schedule, march(1)).unwrap();
        assert_eq!(office.project().get(task).unwrap().baseline, Some(Period::on(march(5))));
    }

    #[test]
    fn an_approved_schedule_reserves_its_seats_against_a_draft() {
        let mut office = Office::new();
        office.plan("Bob", "2.01-A", 12);
        approve(&mut office.edit, office.schedule, march(1)).unwrap();
        office.schedule = office.edit.add_schedule("Rival").unwrap();
        office.plan("Cat", "2.01-A", 5);
        let blamed: Vec<_> =
            office.findings().iter().map(|finding| (finding.code, finding.schedule)).collect();
        assert_eq!(blamed, [("over-capacity", Some(office.schedule))]);
        assert!(approve(&mut office.edit, office.schedule, march(1)).is_err());
    }

    #[test]
    fn a_phase_waits_for_the_phase_that_it_builds_on() {
        let mut office = Office::new();
        let [first, second] = ["First", "Second"].map(|name| office.edit.add_schedule(name).unwrap());
        for (phase, name, to, day) in [(first, "Cat", "2.01-A", 5), (second, "Bob", "1.02-A", 12)] {
            let whole = std::mem::replace(&mut office.schedule, phase);
            office.edit.set_parent(phase, Some(whole)).unwrap();
            office.plan(name, to, day);
            office.schedule = whole;
        }
        assert!(approve(&mut office.edit, second, march(1)).unwrap_err().0.contains("still drafts"));
        for phase in [first, second] {
            approve(&mut office.edit, phase, march(1)).unwrap();
        }
    }
}
