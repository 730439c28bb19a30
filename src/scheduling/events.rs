//! What a schedule puts in a calendar: an event for each task, and one for each wave.

use std::collections::BTreeMap;

use jiff::civil::Date;

use super::Timetable;
use crate::model::{Period, Progress, ScheduleId};
use crate::projection::Projection;

pub struct Event {
    /// What identifies it for good.
    pub key: String,
    pub schedule: ScheduleId,
    pub name: String,
    /// A task that has no date has none.
    pub period: Option<Period>,
    pub moves: usize,
    pub is_cancelled: bool,
}

/// Returns the events of the schedule in view.
pub fn events(projection: &Projection, today: Date) -> Vec<Event> {
    let (project, timetable) = (&projection.project, Timetable::new(projection, today));
    let of_task = |task: &crate::model::Task| {
        let timing = timetable.of(task.id)?;
        Some(Event {
            key: task.id.global().to_string(),
            schedule: task.schedule,
            name: task.name.clone(),
            period: timetable.has_dates(timing).then_some(timing.scheduled),
            moves: timing.moves,
            is_cancelled: task.side.is_some_and(|side| side.progress == Progress::Cancelled),
        })
    };
    let mut waves: BTreeMap<(ScheduleId, u32), (Period, usize)> = BTreeMap::new();
    for (step, move_) in projection.all_own_moves().filter(|(_, move_)| move_.progress != Progress::Cancelled)
    {
        let schedules =
            project.get(move_.task).map(|task| project.ancestry(task.schedule)).unwrap_or_default();
        let sequenced =
            schedules.into_iter().rfind(|id| project.get(*id).is_some_and(|it| it.sequencing.is_some()));
        if let Some((schedule, leg)) = sequenced.zip(move_.leg.as_ref()) {
            let day = Period { start: leg.date, finish: leg.date };
            let (period, moves) = waves.entry((schedule, leg.wave)).or_insert((day, 0));
            (*period, *moves) = (period.union(day), *moves + usize::from(!projection.follows(step, move_)));
        }
    }
    let of_wave = |((schedule, wave), (period, moves)): ((ScheduleId, u32), (Period, usize))| Event {
        key: format!("{}-wave-{wave}", schedule.global()),
        schedule,
        name: format!("Wave {wave}"),
        period: Some(period),
        moves,
        is_cancelled: false,
    };
    projection.own_tasks().into_iter().filter_map(of_task).chain(waves.into_iter().map(of_wave)).collect()
}
