//! The Scenarios page, which compares the drafts side by side.

use std::rc::Rc;

use egui::{Label, RichText, ScrollArea, Ui};

use super::ScheduleCache;
use crate::app::actions::action_button;
use crate::app::panels::grid::take_grid_event;
use crate::app::state::{Action, Tab, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::costing::Estimate;
use crate::model::{Schedule, ScheduleStatus, Subject, Vocabulary};
use crate::projection::{IndexCache, Moment, Projection};
use crate::rules::{Checker, tally};
use crate::scheduling::{ScenarioFigures, differing_subjects};
use crate::tables::Value;
use crate::text::short_date;

const TITLES: [&str; 9] = [
    "People moved",
    "Items moved",
    "Storeys touched",
    "Seats freed",
    "Seats filled",
    "Waves",
    "Last move",
    "Cost of the moves",
    "Findings",
];
const COLUMN_WIDTH: f32 = 190.0;

pub struct Comparison {
    columns: Vec<(Schedule, [String; 9])>,
    differences: Rc<GridData>,
}

impl Comparison {
    /// Compares the schedule in view with every other draft that is not a phase.
    fn of(viewed: &Projection) -> Self {
        let project = &viewed.project;
        let mut cache = IndexCache::default();
        let mut checker = Checker::default();
        let own = viewed.schedule.and_then(|schedule| project.ancestry(schedule).pop());
        let mut schedules = project.by_name::<Schedule>();
        schedules.retain(|schedule| {
            Some(schedule.id) == own
                || (schedule.parent.is_none() && schedule.status == ScheduleStatus::Draft)
        });
        let projections: Vec<_> = schedules
            .iter()
            .map(|schedule| Projection::new(project, Some(schedule.id), &mut cache))
            .collect();
        let column = |(schedule, projection): (&&Schedule, &Projection)| {
            let ScenarioFigures { people, items, storeys, seats_freed, seats_filled, waves, last_day } =
                ScenarioFigures::of(projection);
            let [people, items, storeys, freed, filled] =
                [people, items, storeys, seats_freed, seats_filled].map(|count| count.to_string());
            let waves = if waves == 0 { "None yet".to_owned() } else { waves.to_string() };
            let mut findings = checker.findings(projection);
            findings.retain(|finding| finding.schedule.is_some());
            (
                (*schedule).clone(),
                [
                    people,
                    items,
                    storeys,
                    freed,
                    filled,
                    waves,
                    last_day.map_or("No date".to_owned(), short_date),
                    if project.rates.is_empty() {
                        "No rates yet".to_owned()
                    } else {
                        project.settings.currency.format_with_code(Estimate::of(projection, None).total())
                    },
                    tally(&findings),
                ],
            )
        };
        let columns = schedules.iter().zip(&projections).map(column).collect();

        let row = |subject: Subject| {
            let place = |projection: &Projection, moment| {
                let state = projection.at(moment);
                let none = if state.is_parked(subject) { "Parked" } else { "No place" };
                state.space_of(subject).map_or(none.to_owned(), |space| state.place_label(space))
            };
            let now = place(viewed, Moment::Before);
            let ends = projections.iter().map(|projection| place(projection, Moment::After));
            let ends: Vec<_> = ends.map(|end| if end == now { "Stays".to_owned() } else { end }).collect();
            (
                subject.into(),
                [project.name_of(subject), now].into_iter().chain(ends).map(Value::from).collect(),
            )
        };
        let titles: Vec<_> = ["Who or what", "Now"]
            .into_iter()
            .chain(schedules.iter().map(|schedule| schedule.name.as_str()))
            .collect();
        Self {
            columns,
            differences: Rc::new(GridData::new(
                &titles,
                differing_subjects(&projections).into_iter().map(row),
            )),
        }
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, grid: &mut Grid) {
    let derived = workspace.derived.clone();
    let cache = derived.panels.get::<ScheduleCache>();
    let comparison = cache.scenarios.get_or_init(|| Comparison::of(&derived.projection));
    widgets::section(ui, "", |ui| {
        ScrollArea::horizontal().id_salt("figures").show(ui, |ui| figures(workspace, ui, &comparison.columns))
    });
    if comparison.columns.len() < 2 {
        let text = "Copy a draft, change the copy on the plan, and see here how the two differ.";
        return widgets::empty_state(ui, "Nothing to compare with", text, |ui| {
            action_button(workspace, ui, Action::CopySchedule)
        });
    }
    if comparison.differences.rows.is_empty() {
        return widgets::empty_state(
            ui,
            "Everyone ends up in the same place",
            "The scenarios differ in their dates at most.",
            |_| {},
        );
    }
    let title = format!("Who ends up somewhere else · {}", comparison.differences.rows.len());
    widgets::toolbar(ui, 34.0, |ui| {
        ui.add_space(4.0);
        widgets::section_title(ui, &title);
    });

    let selection = workspace.view.selection.clone();
    let event = grid.show(
        ui,
        &comparison.differences,
        selection.version,
        &|object| selection.has(object),
        &mut |_| {},
    );

    take_grid_event(workspace, event, None);
}

fn figures(workspace: &mut Workspace, ui: &mut Ui, columns: &[(Schedule, [String; 9])]) {
    let link = theme::palette(ui.ctx()).link;
    egui::Grid::new("scenarios")
        .min_col_width(130.0)
        .max_col_width(COLUMN_WIDTH)
        .min_row_height(22.0)
        .spacing([28.0, 2.0])
        .show(ui, |ui| {
            ui.label("");
            for (schedule, _) in columns {
                let name = RichText::new(&schedule.name).font(theme::strong(14.0));
                ui.add(
                    Label::new(if workspace.view.schedule == Some(schedule.id) {
                        name.color(link)
                    } else {
                        name
                    })
                    .wrap(),
                );
            }
            ui.end_row();
            for (index, title) in TITLES.into_iter().enumerate() {
                ui.weak(title);
                for (_, figures) in columns.iter() {
                    ui.label(&figures[index]);
                }
                ui.end_row();
            }
            ui.label("");
            for (schedule, _) in columns {
                ui.horizontal(|ui| {
                    if ui.button("Show").on_hover_text("Show it on the plan").clicked() {
                        workspace.view.schedule = Some(schedule.id);
                        workspace.actions.push(Action::Show(Tab::Plan));
                    }
                    if schedule.status != ScheduleStatus::Draft {
                        ui.weak(schedule.status.label());
                    } else if ui.button("Approve this").clicked() {
                        workspace.approve(schedule.id);
                    }
                });
            }
            ui.end_row();
        });
}
