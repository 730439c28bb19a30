//! A whole project as it was, or will be, on another day.

use std::collections::BTreeSet;

use jiff::civil::Date;

use crate::edit::Edit;
use crate::model::{Progress, Project};
use crate::projection::{Moment, Projection};

impl Edit {
    /// Returns the project with the moves of `projection` up to `moment` done, and any that were done after it still to
    /// do.
    pub fn as_of(projection: &Projection, moment: Moment) -> Project {
        let project = &projection.project;
        let mut edit = match moment {
            Moment::On(day) if project.has_history_after(day) => Self::reopened_after(project, day),
            _ => Self::new(project.clone()),
        };
        let is_reached = |date: Option<Date>| match moment {
            Moment::Before => false,
            Moment::On(day) => !project.has_history_after(day) && date.is_some_and(|date| date <= day),
            Moment::After => true,
        };
        for step in projection.steps.iter().filter(|step| is_reached(step.date)) {
            let schedules: BTreeSet<_> =
                step.moves.iter().filter_map(|move_| Some(project.get(move_.task)?.schedule)).collect();
            let day = step.date.or(projection.steps.iter().filter_map(|step| step.date).max());
            for schedule in schedules {
                edit.complete_through(schedule, step.date, day.unwrap_or(Date::ZERO));
            }
        }
        edit.finish()
    }

    /// Takes back all that was done after `day`, and makes those moves planned again.
    fn reopened_after(project: &Project, day: Date) -> Self {
        let mut edit = Self::new(Project { moves: project.moves.clone(), ..Self::rewound(project, day) });
        edit.change(project.moves.iter().map(|move_| move_.id), |move_| {
            if let Some(stopover) = &mut move_.stopover {
                stopover.done_on.take_if(|done| *done > day);
            }
            if move_.progress.done_on().is_some_and(|done| done > day) {
                move_.progress = Progress::Planned;
            }
        });
        edit.settle_statuses();
        edit
    }
}
