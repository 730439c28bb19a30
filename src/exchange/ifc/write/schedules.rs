//! Writes work schedules, their tasks, and a task for each move.

use std::collections::BTreeSet;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::step::{Ref, boolean, evening, label, morning, optional, real};
use super::{IfcWriter, grouped, nesting};
use crate::model::{Care, Move, Object, Period, Progress, Schedule, Task, Vocabulary};
use crate::projection::{IndexCache, Projection};
use crate::scheduling::{Timetable, Timing};
use crate::text::counted;

pub fn status(progress: Progress) -> &'static str {
    match progress {
        Progress::Planned => "'NOTSTARTED'",
        Progress::Done(_) => "'COMPLETED'",
        Progress::Cancelled => "'CANCELLED'",
    }
}

impl IfcWriter<'_> {
    /// Writes an IfcTaskTime with only the planned period and the day of completion. Returns `$` if there is neither.
    pub(super) fn task_time(&mut self, planned: Option<Period>, done_on: Option<Date>) -> String {
        let start = morning(planned.map(|period| period.start));
        let finish = evening(planned.map(|period| period.finish));
        optional((planned.is_some() || done_on.is_some()).then(|| {
            self.data.add(format_args!(
                "IFCTASKTIME($,$,$,$,$,{start},{finish},$,$,$,$,$,$,$,$,$,$,{},$,$)",
                evening(done_on)
            ))
        }))
    }

    fn timing(&mut self, timing: &Timing) -> Ref {
        let span =
            |period: Period| format!("{},{}", morning(Some(period.start)), evening(Some(period.finish)));
        let days = |days: i32| format!("'{}P{}D'", if days < 0 { "-" } else { "" }, days.abs());
        self.data.add(format_args!(
            "IFCTASKTIME($,$,$,.WORKTIME.,{},{},{},{},{},{},{},$,{},{},{},$,{})",
            days(timing.duration_days),
            span(timing.scheduled),
            span(timing.early),
            span(timing.late),
            days(timing.free_float_days),
            days(timing.total_float_days),
            boolean(timing.is_critical()),
            optional(timing.actual_days.map(days)),
            morning(timing.actual_start),
            evening(timing.actual_finish),
            optional(
                (timing.completion > 0.0).then(|| real(crate::geometry::snap(timing.completion).max(1e-4)))
            ),
        ))
    }

    /// Returns the attributes of a work schedule or plan after its name.
    pub(super) fn work_control(
        &self,
        purpose: &str,
        number: &str,
        made_on: Option<Date>,
        span: Option<Period>,
    ) -> String {
        let made_on = morning(Some(made_on.unwrap_or(self.today)));
        let start = morning(Some(span.map_or(self.today, |span| span.start)));
        format!(
            "$,$,{},{made_on},$,{},$,$,{start},{},.PLANNED.",
            label(number),
            label(purpose),
            evening(span.map(|span| span.finish))
        )
    }

    pub(super) fn schedules(&mut self) {
        let project = self.project;
        let mut cache = IndexCache::default();
        let mut declared = Vec::new();
        let tasks = grouped(project.by_name::<Task>().into_iter().map(|task| (task.schedule, task)));
        for schedule in project.by_name::<Schedule>() {
            let timetable =
                Timetable::new(&Projection::new(project, Some(schedule.id), &mut cache), self.today);
            let tasks = tasks.get(&schedule.id).map_or(&[][..], Vec::as_slice);
            let mut span = Vec::new();
            for task in tasks {
                let timing = timetable.of(task.id).filter(|timing| timetable.has_dates(timing));
                if let Some(timing) = timing {
                    span.push(timing.scheduled);
                }
                let time = timing.map(|timing| self.timing(timing));
                let kind = if task.side.is_some() { "NOTDEFINED" } else { "MOVE" };
                let progress = task
                    .side
                    .map(|side| side.progress)
                    .or(timing.and_then(|timing| timing.actual_finish).map(Progress::Done))
                    .unwrap_or_default();
                self.record(
                    "IFCTASK",
                    task.id,
                    &task.name,
                    &format!(
                        "$,{},$,$,{},$,{},$,{},.{kind}.",
                        label(task.kind_label()),
                        status(progress),
                        boolean(task.is_milestone()),
                        optional(time)
                    ),
                );
            }
            let rest = self.work_control(
                &format!("Moves ({})", schedule.status.word()),
                "",
                None,
                span.into_iter().reduce(Period::union),
            );
            declared.push(self.record("IFCWORKSCHEDULE", schedule.id, &schedule.name, &rest));
            let is_top = |task: &&&Task| {
                task.parent
                    .and_then(|parent| project.get(parent))
                    .is_none_or(|parent| parent.schedule != schedule.id)
            };
            self.assign(
                "CONTROL",
                schedule.id,
                &self.entities(tasks.iter().filter(is_top).map(|task| task.id)),
            );
        }
        self.declare("schedules", &declared);
        let mut moves: Vec<_> = project.moves.iter().collect();
        moves.sort_by_key(|move_| move_.number);
        for move_ in &moves {
            self.move_task(move_);
        }
        // A department is an input of each task in which it moves as a team.
        let teams: BTreeSet<_> = moves.iter().filter_map(|move_| Some((move_.task, move_.team?))).collect();
        for (task, departments) in grouped(teams) {
            self.assign("PROCESS", task, &self.entities(departments));
        }
        self.decompose(
            "IFCRELNESTS",
            [nesting::<Schedule>(project), nesting::<Task>(project)]
                .concat()
                .into_iter()
                .chain(moves.iter().map(|move_| (move_.task.into(), move_.id.into()))),
        );
        let numbered: FxHashMap<_, _> = moves.iter().map(|move_| (move_.number, move_.id)).collect();
        let waits = moves.iter().flat_map(|move_| {
            move_
                .leg
                .iter()
                .flat_map(|leg| &leg.waits_for)
                .filter_map(|number| numbered.get(number))
                .map(|before| (Object::from(*before), Object::from(move_.id)))
        });
        let links = project
            .tasks
            .iter()
            .flat_map(|task| task.after.iter().map(|before| ((*before).into(), task.id.into())));
        for (before, next) in
            links.chain(waits).collect::<BTreeSet<_>>().into_iter().filter(|(before, next)| before != next)
        {
            self.relate("IFCRELSEQUENCE", next, &self.entities([before]), |next, before| {
                format!("{},{next},$,.FINISH_START.,$", before.trim_matches(['(', ')']))
            });
        }
    }

    fn move_task(&mut self, move_: &Move) {
        let project = self.project;
        let days = move_.date(project).map(|finish| Period {
            start: move_.stopover.as_ref().map_or(finish, |stopover| stopover.leg.date),
            finish,
        });
        // A workstation that has gone, or has yet to come, has no entity, so its room stands for it.
        let standing = |space: crate::model::SpaceId| {
            project
                .ancestry(space)
                .into_iter()
                .find(|id| project.get(*id).is_some_and(|it| !it.is_retired))
                .map(Object::from)
        };
        let time = self.task_time(days, move_.progress.done_on());
        let entity = self.record(
            "IFCTASK",
            move_.id,
            &project.name_of(move_.subject()),
            &format!("$,$,'{}',$,{},$,.F.,$,{time},.MOVE.", move_.number, status(move_.progress)),
        );
        self.assign(
            "PROCESS",
            move_.id,
            &self.entities(move_.from.and_then(standing).into_iter().chain([move_.subject().into()])),
        );
        // What is parked goes to the building, with no space decided.
        let building =
            project.buildings.ids().next().filter(|_| move_.to == crate::model::Destination::Parked);
        if let Some(to) = move_.to.space().and_then(standing).or(building.map(Object::from)) {
            self.assign("PRODUCT", to, &[entity]);
        }
        let care =
            move_.subject().item().and_then(|item| project.get(item)).map_or(Care::Normal, |item| item.care);
        let crates = move_.crates(project).map(|crates| counted(crates as usize, "crate.", "crates."));
        let words = [
            crates.unwrap_or_default(),
            if care == Care::Normal { String::new() } else { format!("{}.", care.label()) },
            move_.notes.clone(),
        ];
        let mut properties = self.text_properties(&[("SpecialInstructions", words.join(" ").trim())]);
        if care != Care::Normal {
            let kind = if care == Care::Fragile { "FRAGILE" } else { "HANDLEWITHCARE" };
            let property = format!("IFCPROPERTYENUMERATEDVALUE('PackingCareType',$,(IFCLABEL('{kind}')),$)");
            properties.push(self.data.share(property));
        }
        self.describe(move_.id, "Pset_PackingInstructions", &properties);
    }
}
