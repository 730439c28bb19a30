//! The rows of the chart: tasks, waves or maintenance visits, under their headings.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::model::{MaintenanceVisitId, Object, Period, Progress, Project, ScheduleId, TaskId, Vocabulary};
use crate::projection::Projection;
use crate::scheduling::Timetable;
use crate::text::{counted, natural_key};
use crate::upkeep::VisitStatus;

/// What a row's bar stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum BarKind {
    /// The heading of a group: a phase, the waves, or the visits of a maintenance task.
    Heading,
    Task(TaskId),
    Wave {
        is_done: bool,
    },
    Visit {
        id: MaintenanceVisitId,
        status: VisitStatus,
        baseline: Date,
    },
}

impl BarKind {
    pub fn object(self) -> Option<Object> {
        match self {
            Self::Task(id) => Some(id.into()),
            Self::Visit { id, .. } => Some(id.into()),
            Self::Heading | Self::Wave { .. } => None,
        }
    }
}

pub struct ChartRow {
    pub bar: BarKind,
    pub title: String,
    /// The text after the bar.
    pub note: String,
    pub depth: usize,
    pub period: Period,
    /// The days on which a task's moves happen, if they are spread out.
    pub move_days: Vec<Date>,
}

impl ChartRow {
    fn heading(title: String, period: Period) -> Self {
        Self { bar: BarKind::Heading, title, note: String::new(), depth: 0, period, move_days: Vec::new() }
    }
}

pub struct ChartRows {
    pub all: Vec<ChartRow>,
    /// The period that covers everything drawn: bars, baselines and constraints.
    pub extent: Option<Period>,
    pub is_maintenance: bool,
}

impl ChartRows {
    /// Returns the rows of the viewed schedule: its tasks by phase, and then its waves.
    pub fn of(projection: &Projection, timetable: &Timetable) -> Self {
        let project = &projection.project;
        let mut move_days: BTreeMap<TaskId, Vec<Date>> = BTreeMap::new();
        let mut waves: BTreeMap<(Date, u32), (usize, bool)> = BTreeMap::new();
        let legs = projection.all_own_moves().filter(|(step, move_)| {
            move_.progress != Progress::Cancelled && !projection.follows(*step, move_)
        });
        for (step, move_) in legs {
            let days = move_days.entry(move_.task).or_default();
            days.extend(projection.steps[step].date.filter(|day| days.last() != Some(day)));
            if let Some(leg) = &move_.leg {
                let (moves, is_done) = waves.entry((leg.date, leg.wave)).or_insert((0, true));
                *moves += 1;
                *is_done &= !move_.is_open();
            }
        }

        let mut phases: BTreeMap<Option<ScheduleId>, Vec<ChartRow>> = BTreeMap::new();
        let mut extent = Vec::new();
        for (task, timing, depth) in timetable
            .outline
            .iter()
            .filter_map(|(id, depth)| Some((project.get(*id)?, timetable.of(*id)?, *depth)))
        {
            let top = project.ancestry(task.id).pop().and_then(|top| project.get(top)).unwrap_or(task);
            if projection.schedule.is_none_or(|viewed| !project.is_within(top.schedule, viewed)) {
                continue;
            }
            let moves = (timing.moves > 0).then(|| counted(timing.moves, "move", "moves"));
            let state = match task.side.map(|side| side.progress) {
                Some(Progress::Cancelled) => Some("cancelled".to_owned()),
                _ if timing.completion >= 1.0 => Some("done".to_owned()),
                _ if timing.moves_done > 0 => Some(format!("{} done", timing.moves_done)),
                _ if timing.completion > 0.0 => Some(format!("{:.0}% done", timing.completion * 100.0)),
                _ => (!timetable.has_dates(timing)).then(|| "no date".to_owned()),
            };
            let period = timing
                .actual_start
                .zip(timing.actual_finish)
                .map_or(timing.scheduled, |(start, finish)| Period { start, finish });
            let slip = task
                .baseline
                .map(|baseline| {
                    project.settings.calendar.count(period.finish)
                        - project.settings.calendar.count(baseline.finish)
                })
                .filter(|days| *days != 0);
            let slip = slip.map(|days| {
                format!(
                    "{} {}",
                    counted(days.unsigned_abs() as usize, "working day", "working days"),
                    if days > 0 { "late" } else { "early" }
                )
            });
            extent.extend(
                task.baseline.into_iter().chain(task.dated_constraint().map(|(_, day)| Period::on(day))),
            );
            phases
                .entry(Some(top.schedule).filter(|phase| Some(*phase) != projection.schedule))
                .or_default()
                .push(ChartRow {
                    bar: BarKind::Task(task.id),
                    title: task.name.clone(),
                    note: [moves, state, slip].into_iter().flatten().collect::<Vec<_>>().join(" · "),
                    depth,
                    period,
                    move_days: move_days.remove(&task.id).filter(|_| timing.is_spread).unwrap_or_default(),
                });
        }
        let mut groups: Vec<_> = phases
            .into_iter()
            .map(|(phase, rows)| (phase.map(|phase| project.name_of(phase)), rows))
            .collect();
        groups.sort_by_key(|(title, rows)| (title.is_some(), rows.first().map(|row| row.period.start)));
        let wave_row = |((date, number), (moves, is_done)): ((Date, u32), (usize, bool))| ChartRow {
            bar: BarKind::Wave { is_done },
            title: format!("Wave {number}"),
            note: counted(moves, "move", "moves") + if is_done { " · done" } else { "" },
            depth: 0,
            period: Period::on(date),
            move_days: Vec::new(),
        };
        groups.push((Some("Waves".to_owned()), waves.into_iter().map(wave_row).collect()));

        let mut all = Vec::new();
        for (title, rows) in groups {
            let Some(period) = rows.iter().map(|row| row.period).reduce(Period::union) else { continue };
            extent.push(period);
            let indent = usize::from(title.is_some());
            all.extend(title.map(|title| ChartRow::heading(title, period)));
            all.extend(rows.into_iter().map(|row| ChartRow { depth: row.depth + indent, ..row }));
        }
        Self { all, extent: extent.into_iter().reduce(Period::union), is_maintenance: false }
    }

    /// Returns the rows of the maintenance schedule, with the visits grouped under the name of their task.
    pub fn of_visits(project: &Project, today: Date) -> Self {
        let mut visits = project.visits_by_date();
        visits.sort_by_cached_key(|visit| natural_key(&visit.name));
        let mut all = Vec::new();
        let mut extent = Vec::new();
        for group in visits.chunk_by(|a, b| a.name == b.name) {
            let rows: Vec<_> = group
                .iter()
                .map(|visit| {
                    let status = visit.status(project, today);
                    let state = (status != VisitStatus::Planned).then(|| status.word().to_owned());
                    ChartRow {
                        bar: BarKind::Visit { id: visit.id, status, baseline: visit.due },
                        title: project.name_of(visit.asset),
                        note: [state, visit.slip(project)]
                            .into_iter()
                            .flatten()
                            .collect::<Vec<_>>()
                            .join(" · "),
                        depth: 1,
                        period: visit.period(project),
                        move_days: Vec::new(),
                    }
                })
                .collect();
            let Some(period) = rows.iter().map(|row| row.period).reduce(Period::union) else { continue };
            extent.extend(group.iter().map(|visit| Period::on(visit.due)).chain([period]));
            all.push(ChartRow::heading(group[0].name.clone(), period));
            all.extend(rows);
        }
        Self { all, extent: extent.into_iter().reduce(Period::union), is_maintenance: true }
    }
}
