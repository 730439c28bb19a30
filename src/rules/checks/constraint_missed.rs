//! A task's dates must meet its constraint, the bound included, and come after those of its predecessors.

use jiff::civil::Date;

use crate::edit::Fix;
use crate::model::ConstraintKind::{
    self, AsSoonAsPossible, MayStartAfter, MustFinishBefore, MustFinishOn, MustMoveInBy, MustMoveOutBy,
    MustNotStartBefore, MustStartBefore, MustStartOn, Other,
};
use crate::model::{Period, Progress, Task, Vocabulary, day_after};
use crate::projection::Projection;
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::scheduling::{Timetable, Timing};
use crate::text::short_date;

pub const RULE: Rule = Rule {
    code: "constraint-missed",
    title: "Dates that clash",
    severity: Severity::Error,
    checks: &[Check::Steps(check)],
};

/// If the timing breaks the constraint, returns what happens (such as "starts") and on which day.
fn breach(kind: &ConstraintKind, bound: Date, timing: &Timing) -> Option<(&'static str, Date)> {
    let Period { start, finish } = timing.scheduled;
    // A task with no moves, such as a side task, is judged by its finish.
    let of_moves = |day: Option<Date>| if timing.moves == 0 { Some(finish) } else { day };
    match kind {
        MustStartOn => (start != bound).then_some(("starts", start)),
        MustStartBefore => (start > bound).then_some(("starts", start)),
        MustNotStartBefore | MayStartAfter => (start < bound).then_some(("starts", start)),
        MustFinishOn => (finish != bound).then_some(("finishes", finish)),
        MustFinishBefore => (finish > bound).then_some(("finishes", finish)),
        MustMoveOutBy => of_moves(timing.last_out).filter(|day| *day > bound).map(|day| ("moves out", day)),
        MustMoveInBy => of_moves(timing.last_in).filter(|day| *day > bound).map(|day| ("moves in", day)),
        AsSoonAsPossible | Other(_) => None,
    }
}

/// Returns the fix that lets a task start no sooner than `first`.
fn later_start(projection: &Projection, task: &Task, timing: &Timing, first: Date) -> Option<Fix> {
    let project = &projection.project;
    let from = timing.scheduled.start;
    if !timing.is_summary && !timing.is_spread {
        return (timing.early.start > from).then_some(Fix::StartOn(task.id, timing.early.start));
    }
    // Waves are in one order for the whole schedule, so all that come later are put off too.
    let mut schedules = project.ancestry(task.schedule).into_iter().filter_map(|id| project.get(id));
    let sequenced = schedules.rfind(|schedule| schedule.sequencing.is_some());
    let days = sequenced
        .and_then(|it| it.sequencing.as_ref())
        .map_or(&project.settings.calendar, |it| &it.move_days);
    let starts_with_moves = projection.own_moves().any(|(step, _)| projection.steps[step].date == Some(from));
    let schedule = sequenced.map_or(task.schedule, |it| it.id);
    (timing.moves > 0 && starts_with_moves).then(|| Fix::PutOffMoves {
        schedule,
        from,
        to: days.on_or_after(first),
    })
}

fn check(projection: &Projection, sink: &mut FindingSink<'_>) {
    let project = &projection.project;
    let tasks = projection.own_tasks();
    if tasks.iter().all(|task| task.constraint.is_none() && task.after.is_empty()) {
        return;
    }
    let first_bound = tasks.iter().filter_map(|task| task.dated_constraint()).map(|(_, date)| date).min();
    let timetable = Timetable::new(projection, first_bound.unwrap_or_default());
    for (task, timing) in tasks.iter().filter_map(|task| Some((*task, timetable.of(task.id)?))) {
        // A finished task cannot be put right, and moves with no date break nothing yet.
        if !timetable.has_dates(timing) || timing.completion >= 1.0 {
            continue;
        }
        if let Some((kind, bound)) = task.dated_constraint()
            && let Some((verb, day)) = breach(kind, bound, timing)
        {
            let rule = kind.label().to_lowercase();
            let bound = short_date(bound);
            sink.raise(
                format!("“{}” {verb} on {}, but {rule} {bound}.", task.name, short_date(day)),
                [task.id.into()],
                None,
            );
        }
        for (before, theirs) in
            task.after.iter().filter_map(|id| Some((project.get(*id)?, timetable.of(*id)?)))
        {
            let finish = theirs.actual_finish.unwrap_or(theirs.scheduled.finish);
            let may_share_the_day = task.is_milestone() || before.is_milestone();
            let is_early =
                timing.scheduled.start < if may_share_the_day { finish } else { day_after(finish) };
            let is_cancelled = before.side.is_some_and(|side| side.progress == Progress::Cancelled);
            if is_early && timing.is_dated && timing.actual_start.is_none() && !is_cancelled {
                let start = short_date(timing.scheduled.start);
                let end = short_date(finish);
                let message = format!(
                    "“{}” starts on {start}, but comes after “{}”, which finishes on {end}.",
                    task.name, before.name
                );
                let first = if may_share_the_day { finish } else { day_after(finish) };
                sink.raise(
                    message,
                    [task.id.into(), before.id.into()],
                    later_start(projection, task, timing, first),
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{Office, march};
    use crate::model::Constraint;

    #[test]
    fn each_constraint_allows_its_bound_and_no_more() {
        let cases = [
            (MustStartOn, [false, true, false]),
            (MustFinishOn, [false, true, false]),
            (MustStartBefore, [false, true, true]),
            (MustFinishBefore, [false, true, true]),
            (MustMoveOutBy, [false, true, true]),
            (MustMoveInBy, [false, true, true]),
            (MustNotStartBefore, [true, true, false]),
            (MayStartAfter, [true, true, false]),
            (AsSoonAsPossible, [true; 3]),
            (Other("When the lift works".to_owned()), [true; 3]),
        ];
        for (kind, is_met) in cases {
            for (bound, is_met) in (3..).zip(is_met) {
                let mut office = Office::new();
                let task = office.plan("Bob", "2.01-A", 4).task;
                let constraint = Constraint { kind: kind.clone(), date: Some(march(bound)) };
                office.edit.change_unchecked([task], |task| task.constraint = Some(constraint.clone()));
                assert_eq!(office.codes(), ["constraint-missed"][..usize::from(!is_met)], "{constraint:?}");
            }
        }
    }

    #[test]
    fn a_task_that_starts_before_its_predecessor_is_over_can_be_shifted() {
        let mut office = Office::new();
        let task = office.plan("Bob", "2.01-A", 4).task;
        let cabling = office.side_task("Cabling", Some(1), 5);
        office.edit.link_tasks(cabling, task).unwrap();
        office.assert_fixable("constraint-missed", "comes after “Cabling”, which finishes on Fri 5 Mar");
        assert_eq!(office.project().get(task).unwrap().date, Some(march(8)));
    }

    #[test]
    fn waves_that_a_longer_task_has_overtaken_can_be_put_off() {
        let mut office = Office::new();
        let task = office.plan("Cat", "2.01-A", 4).task;
        office.plan("Bob", "1.02-A", 4);
        let cabling = office.side_task("Cabling", Some(1), 3);
        office.edit.link_tasks(cabling, task).unwrap();
        let move_days = Default::default();
        let settings =
            crate::model::Sequencing { start: march(4), per_wave: 1, move_days, most_crates: None };
        office.edit.sequence(office.schedule, &settings).unwrap();
        office.edit.set_task_days(cabling, 5);
        office.assert_fixable("constraint-missed", "comes after “Cabling”");
        let days = ["Cat", "Bob"].map(|name| office.move_of(name).date(office.project()));
        assert_eq!(days, [8, 9].map(|day| Some(march(day))));
    }

    #[test]
    fn tasks_that_wait_for_each_other_are_a_nesting_error() {
        let mut office = Office::new();
        let first = office.side_task("Paint", None, 1);
        let second = office.side_task("Clean", None, 1);
        office.edit.link_tasks(first, second).unwrap();
        assert!(office.edit.clone().link_tasks(second, first).is_err() && office.codes().is_empty());
        office.edit.change_unchecked([first], |task| task.after.push(second));
        office.assert_fixable("nesting", "form a circle");
    }
}
