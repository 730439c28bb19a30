//! Data derived from the project, cached until the revision or the schedule in view changes.

use std::cell::OnceCell;

use super::Document;
use super::caches::PanelCaches;
use crate::costing::Ledger;
use crate::model::{DepartmentId, ScheduleId};
use crate::projection::{Moment, Projection};
use crate::rules::Finding;
use crate::scheduling::Timetable;

pub struct DerivedCache {
    revision: u64,
    pub projection: Projection,
    pub findings: Vec<Finding>,
    pub panels: PanelCaches,
    ledger: OnceCell<Ledger>,
    move_days: OnceCell<Vec<jiff::civil::Date>>,
    timetable: OnceCell<Timetable>,
    programmes: OnceCell<Vec<(DepartmentId, String)>>,
}

impl DerivedCache {
    pub fn new(document: &mut Document, schedule: Option<ScheduleId>) -> Self {
        Self::beside(document, schedule, |_| ()).0
    }

    /// Also does `work` on the projection, while other threads look for the findings.
    pub(super) fn beside<T>(
        document: &mut Document,
        schedule: Option<ScheduleId>,
        work: impl FnOnce(&Projection) -> T,
    ) -> (Self, T) {
        let projection = document.history.projection(schedule);
        let mut findings = Vec::new();
        let result = rayon::in_place_scope(|scope| {
            scope.spawn(|_| findings = document.checker.findings(&projection));
            work(&projection)
        });
        let derived = Self {
            revision: document.history.revision(),
            projection,
            findings,
            panels: PanelCaches::default(),
            ledger: OnceCell::new(),
            move_days: OnceCell::new(),
            timetable: OnceCell::new(),
            programmes: OnceCell::new(),
        };
        (derived, result)
    }

    /// Says in words, for each programme that the schedule moves, whether it is met once the schedule is done.
    pub fn programmes(&self) -> &[(DepartmentId, String)] {
        self.programmes.get_or_init(|| {
            let after = self.projection.at(Moment::After);
            let programmes = after.moved_programmes();
            let shares = if programmes.is_empty() { Vec::new() } else { after.shares() };
            let units = after.project().settings.units;
            programmes
                .iter()
                .map(|programme| {
                    (
                        programme.department,
                        after.usage_of_department(&shares, programme.department).verdict(programme, units),
                    )
                })
                .collect()
        })
    }

    /// Returns the days on which the schedule in view has moves to do, in their order.
    pub fn move_days(&self) -> &[jiff::civil::Date] {
        self.move_days.get_or_init(|| {
            let steps = self.projection.steps.iter();
            let own = steps.filter(|step| step.moves.iter().any(|move_| self.projection.owns(move_)));
            own.filter_map(|step| step.date).collect()
        })
    }

    pub fn ledger(&self) -> &Ledger {
        self.ledger.get_or_init(|| Ledger::of(&self.projection.project))
    }

    pub fn timetable(&self, today: jiff::civil::Date) -> &Timetable {
        self.timetable.get_or_init(|| Timetable::new(&self.projection, today))
    }

    pub fn is_current(&self, document: &Document, schedule: Option<ScheduleId>) -> bool {
        (self.revision, self.projection.schedule) == (document.history.revision(), schedule)
    }
}
