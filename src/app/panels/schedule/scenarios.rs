//! The Scenarios page, which compares the drafts side by side.

use std::rc::Rc;

use egui::{Label, RichText, ScrollArea, Ui};

use super::ScheduleCache;
use crate::app::actions::action_button;
use crate::app::panels::grid::take_grid_event;
use crate::app::state::{Action, Tab, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::model::{ScheduleStatus, Subject, Vocabulary};
use crate::paperwork::Comparison;
use crate::projection::{Moment, Projection};
use crate::scheduling::differing_subjects;
use crate::tables::Value;

const COLUMN_WIDTH: f32 = 190.0;

pub struct ScenariosPage {
    comparison: Comparison,
    differences: Rc<GridData>,
}

impl ScenariosPage {
    fn of(viewed: &Projection) -> Self {
        let project = &viewed.project;
        let comparison = Comparison::of(project, viewed.schedule);
        let projections: Vec<_> = comparison.scenarios.iter().map(|it| it.projection.clone()).collect();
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
            .chain(comparison.scenarios.iter().map(|it| it.schedule.name.as_str()))
            .collect();
        let differences =
            Rc::new(GridData::new(&titles, differing_subjects(&projections).into_iter().map(row)));
        Self { comparison, differences }
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, grid: &mut Grid) {
    let derived = workspace.derived.clone();
    let cache = derived.panels.get::<ScheduleCache>();
    let ScenariosPage { comparison, differences } =
        cache.scenarios.get_or_init(|| ScenariosPage::of(&derived.projection));
    widgets::section(ui, "", |ui| {
        ScrollArea::horizontal().id_salt("figures").show(ui, |ui| figures(workspace, ui, comparison))
    });
    if comparison.scenarios.len() < 2 {
        let text = "Copy a draft, change the copy on the plan, and see here how the two differ.";
        return widgets::empty_state(ui, "Nothing to compare with", text, |ui| {
            action_button(workspace, ui, Action::CopySchedule)
        });
    }
    if differences.rows.is_empty() {
        return widgets::empty_state(
            ui,
            "Everyone ends up in the same place",
            "The scenarios differ in their dates at most.",
            |_| {},
        );
    }
    let title = format!("Who ends up somewhere else · {}", differences.rows.len());
    widgets::toolbar(ui, 34.0, |ui| {
        ui.add_space(4.0);
        widgets::section_title(ui, &title);
    });

    let selection = workspace.view.selection.clone();
    let event = grid.show(ui, differences, selection.version, &|object| selection.has(object), &mut |_| {});

    take_grid_event(workspace, event, None);
}

fn figures(workspace: &mut Workspace, ui: &mut Ui, comparison: &Comparison) {
    let schedules = || comparison.scenarios.iter().map(|scenario| &scenario.schedule);
    let link = theme::palette(ui.ctx()).link;
    egui::Grid::new("scenarios")
        .min_col_width(90.0)
        .max_col_width(COLUMN_WIDTH)
        .min_row_height(19.0)
        .spacing([28.0, 2.0])
        .show(ui, |ui| {
            ui.label("");
            ui.weak("Before");
            for schedule in schedules() {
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
            for (title, values) in &comparison.rows {
                ui.weak(*title);
                for value in values {
                    ui.label(value);
                }
                ui.end_row();
            }
            action_button(workspace, ui, Action::PrintComparison);
            ui.label("");
            for schedule in schedules() {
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
