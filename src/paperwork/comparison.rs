//! The figures by which scenarios are compared, in the window and on paper.

use crate::costing::Funding;
use crate::model::{Project, Schedule, ScheduleId, ScheduleStatus};
use crate::projection::{IndexCache, Moment, Projection};
use crate::rules::{Checker, tally};
use crate::scheduling::ScenarioFigures;
use crate::seating::TeamFigures;
use crate::text::{counted, listed, short_date};

pub struct Scenario {
    pub schedule: Schedule,
    pub projection: Projection,
    pub teams: TeamFigures,
}

pub struct Comparison {
    /// The building before any of the scenarios.
    pub before: TeamFigures,
    /// The names of the approved schedules whose moves `before` includes.
    pub counted_as_done: Vec<String>,
    pub scenarios: Vec<Scenario>,
    /// The title of each figure, with its value before, if it has one, and then in each scenario.
    pub rows: Vec<(&'static str, Vec<String>)>,
}

impl Comparison {
    /// Compares the `viewed` schedule with every other draft that is not a phase. Drafts build on the approved
    /// schedules, so "before" has those too, unless one of them is compared itself.
    pub fn of(project: &Project, viewed: Option<ScheduleId>) -> Self {
        let mut cache = IndexCache::default();
        let own = viewed.and_then(|schedule| project.ancestry(schedule).pop());
        let is_draft = |schedule: &Schedule| schedule.status == ScheduleStatus::Draft;
        let mut schedules = project.by_name::<Schedule>();
        schedules
            .retain(|schedule| Some(schedule.id) == own || (schedule.parent.is_none() && is_draft(schedule)));
        let approved = Projection::new(project, None, &mut cache);
        let start = if schedules.iter().all(|it| is_draft(it)) {
            approved.at(Moment::After)
        } else {
            approved.present()
        };
        let scenario = |schedule: &Schedule| {
            let projection = Projection::new(project, Some(schedule.id), &mut cache);
            Scenario {
                schedule: schedule.clone(),
                teams: TeamFigures::of(projection.at(Moment::After)),
                projection,
            }
        };
        let scenarios: Vec<Scenario> = schedules.into_iter().map(scenario).collect();
        let before = TeamFigures::of(start);

        let states: Vec<_> = std::iter::once(start)
            .chain(scenarios.iter().map(|it| it.projection.at(Moment::After)))
            .collect();
        let walking = TeamFigures::walking_m(&states)
            .map(|all| all.into_iter().map(|metres| project.settings.units.length(metres.round())).collect());
        let figures: Vec<_> = scenarios
            .iter()
            .map(|it| (it, ScenarioFigures::of(&it.projection), Funding::of(&it.projection)))
            .collect();
        let row = |value: &mut dyn FnMut(&Scenario, &ScenarioFigures, Option<&Funding>) -> String| {
            let values =
                figures.iter().map(|(scenario, figures, funding)| value(scenario, figures, funding.as_ref()));
            std::iter::once(String::new()).chain(values).collect::<Vec<_>>()
        };
        let of_teams = |value: fn(&TeamFigures) -> usize| {
            std::iter::once(&before)
                .chain(scenarios.iter().map(|it| &it.teams))
                .map(|it| value(it).to_string())
                .collect()
        };
        let or_else =
            |text: String, otherwise: &str| if text.is_empty() { otherwise.to_owned() } else { text };
        let priced = |funding: Option<&Funding>, words: &dyn Fn(&Funding) -> String| {
            funding.filter(|_| !project.rates.is_empty()).map_or("No rates yet".to_owned(), words)
        };
        let mut checker = Checker::default();
        let rows = vec![
            ("People moved", row(&mut |_, it, _| it.people.to_string())),
            ("Items moved", row(&mut |_, it, _| it.items.to_string())),
            ("Without a seat", of_teams(|it| it.without_a_seat)),
            ("Teams on several storeys", of_teams(|it| it.split_teams)),
            (
                "Everyone's walking in a day",
                walking.unwrap_or_else(|| vec!["Too many rooms".to_owned(); states.len()]),
            ),
            ("Storeys touched", row(&mut |_, it, _| it.storeys.to_string())),
            (
                "Storeys freed",
                row(&mut |it, _, _| {
                    let with_seats = |id| {
                        format!(
                            "{} ({})",
                            project.storey_label(id),
                            counted(start.storey_load(id).1 as usize, "seat", "seats")
                        )
                    };
                    or_else(listed(it.teams.storeys_freed(&before).into_iter().map(with_seats)), "None")
                }),
            ),
            ("Seats freed", row(&mut |_, it, _| it.seats_freed.to_string())),
            ("Seats filled", row(&mut |_, it, _| it.seats_filled.to_string())),
            (
                "Waves",
                row(&mut |_, it, _| if it.waves == 0 { "None yet".to_owned() } else { it.waves.to_string() }),
            ),
            ("Last move", row(&mut |_, it, _| it.last_day.map_or("No date".to_owned(), short_date))),
            (
                "Estimate",
                row(&mut |_, _, funding| {
                    priced(funding, &|it| project.settings.currency.format_with_code(it.cost))
                }),
            ),
            (
                "Against the budget",
                row(&mut |_, _, funding| priced(funding, &|it| it.against_budget(project))),
            ),
            (
                "Findings about its moves",
                row(&mut |it, _, _| {
                    let mut findings = checker.findings(&it.projection);
                    findings.retain(|finding| finding.schedule.is_some());
                    tally(&findings)
                }),
            ),
        ];
        let has_moves = |schedule: &&Schedule| {
            approved.moves().any(|(step, move_)| {
                step < start.steps && project.get(move_.task).is_some_and(|task| task.schedule == schedule.id)
            })
        };
        let counted_as_done = project.schedules.iter().filter(has_moves).map(|it| it.name.clone()).collect();
        Self { before, counted_as_done, scenarios, rows }
    }
}
