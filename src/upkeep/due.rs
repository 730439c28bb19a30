//! The days on which periodic work falls, and how a visit stands on a day.

use jiff::civil::Date;

use crate::model::{
    Interval, MaintenanceVisit, OrderId, Period, Progress, Project, TimeUnit, days_between, vocabulary,
};
use crate::text::{counted, natural_key};

/// Work is due from this many days before its day.
const NOTICE_DAYS: i32 = 14;

/// Returns the day `count` periods after `anchor`. Each is counted from `anchor` itself, so a short month moves only
/// the occurrence that falls in it.
fn occurrence(anchor: Date, period: Interval, count: i64) -> Option<Date> {
    let span = jiff::Span::new();
    let units = count * i64::from(period.every.get());
    let span = match period.unit {
        TimeUnit::Day => span.try_days(units),
        TimeUnit::Week => span.try_weeks(units),
        TimeUnit::Month => span.try_months(units),
        TimeUnit::Year => span.try_years(units),
    };
    anchor.checked_add(span.ok()?).ok()
}

/// Returns the days from `first` on that periodic work falls on. The earliest is one period after `anchor`.
pub fn occurrences(anchor: Date, period: Interval, first: Date) -> impl Iterator<Item = Date> {
    let units = match period.unit {
        TimeUnit::Day => days_between(anchor, first),
        TimeUnit::Week => days_between(anchor, first) / 7,
        TimeUnit::Month => super::whole_months(anchor, first),
        TimeUnit::Year => super::whole_months(anchor, first) / 12,
    };
    let passed = i64::from(units / i32::from(period.every.get())).max(1);
    (passed..).map_while(move |count| occurrence(anchor, period, count)).skip_while(move |day| *day < first)
}

vocabulary! {
    #[derive(Copy)]
    VisitStatus {
        Planned = "planned" "Planned",
        Due = "due" "Due",
        Overdue = "overdue" "Overdue",
        Done = "done" "Done",
        Cancelled = "cancelled" "Cancelled",
    }
}

impl MaintenanceVisit {
    pub fn status(&self, project: &Project, today: Date) -> VisitStatus {
        match (self.progress(project), days_between(today, self.day())) {
            (Progress::Done(_), _) => VisitStatus::Done,
            (Progress::Cancelled, _) => VisitStatus::Cancelled,
            (Progress::Planned, ..0) => VisitStatus::Overdue,
            (Progress::Planned, 0..=NOTICE_DAYS) => VisitStatus::Due,
            (Progress::Planned, _) => VisitStatus::Planned,
        }
    }

    /// Returns the days that the visit took or, until it is done, the day that it is planned for.
    pub fn period(&self, project: &Project) -> Period {
        let finish = self.progress(project).done_on();
        let start = self.active_order(project).and_then(|order| order.work()?.actual_start);
        finish.map_or(Period::on(self.day()), |finish| Period {
            start: start.unwrap_or(finish).min(finish),
            finish,
        })
    }

    /// Describes the slip against the baseline, such as "3 days late". Returns `None` if there is none.
    pub fn slip(&self, project: &Project) -> Option<String> {
        let days = days_between(self.due, self.period(project).finish);
        (days != 0).then(|| {
            format!(
                "{} {}",
                counted(days.unsigned_abs() as usize, "day", "days"),
                if days > 0 { "late" } else { "early" }
            )
        })
    }
}

impl Project {
    pub fn visit_of(&self, order: OrderId) -> Option<&MaintenanceVisit> {
        self.visits.iter().find(|visit| visit.order == Some(order))
    }

    pub fn visits_by_date(&self) -> Vec<&MaintenanceVisit> {
        let mut visits: Vec<_> = self.visits.iter().collect();
        visits.sort_by_cached_key(|visit| (visit.due, natural_key(&self.name_of(visit.id))));
        visits
    }
}
