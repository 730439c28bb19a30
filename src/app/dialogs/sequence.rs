//! The dialog that puts a schedule in waves, with a preview. Nothing changes until the planner confirms.

use std::collections::BTreeMap;
use std::rc::Rc;

use egui::{Align, Layout, RichText, ScrollArea, Ui, vec2};

use jiff::civil::Date;

use super::{Dialog, DialogFlow};
use crate::app::forms::move_grid;
use crate::app::state::{Worker, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridData};
use crate::edit::Edit;
use crate::model::{Calendar, PersonId, ScheduleId, Sequencing, SpaceId, day_after};
use crate::paperwork::in_order_of_work;
use crate::projection::Projection;
use crate::rules::{Severity, check_project};
use crate::scheduling::SequenceSummary;
use crate::text::{counted, listed, short_date};

/// Returns the size of wave that is offered first: one that fits the moves into a week, within what a crew can do.
fn usual_wave(moves: usize) -> u32 {
    moves.div_ceil(5).next_multiple_of(10).clamp(20, 150) as u32
}

struct SequencedDraft {
    edit: Edit,
    summary: SequenceSummary,
    /// The first few errors that the schedule still has afterwards.
    errors: Vec<String>,
    /// Each wave's day, and which teams move on it.
    teams: Vec<[String; 2]>,
    /// How many moves the crew must set aside before it can carry them.
    set_aside: usize,
}

/// The sequencing, run on a copy of the project.
enum SequenceTrial {
    Running(Worker<Result<SequencedDraft, String>>),
    Refused(String),
    Ready(Box<SequencedDraft>, Rc<GridData>),
}

pub struct SequenceDialog {
    schedule: ScheduleId,
    settings: Sequencing,
    trial: SequenceTrial,
    /// Why the text that was typed into a field could not be used.
    input_error: Option<String>,
    grid: Grid,
}

fn teams_by_day(projection: &Projection) -> Vec<[String; 2]> {
    let project = &projection.project;
    let mut days: BTreeMap<Date, (BTreeMap<String, usize>, u32)> = BTreeMap::new();
    for (_, move_) in projection.own_moves() {
        let Some((leg, person)) =
            move_.leg.as_ref().zip(move_.subject().person().and_then(|id| project.get(id)))
        else {
            continue;
        };
        let (teams, crates) = days.entry(leg.date).or_default();
        *teams
            .entry(person.department.map_or("No department".to_owned(), |id| project.name_of(id)))
            .or_default() += 1;
        *crates = crates.saturating_add(move_.crates(project).unwrap_or(0));
    }
    let describe = |(day, (teams, crates)): (Date, (BTreeMap<String, usize>, u32))| {
        let teams: Vec<_> = teams.iter().map(|(team, count)| format!("{team} {count}")).collect();
        [short_date(day), format!("{} · {}", counted(crates as usize, "crate", "crates"), teams.join(", "))]
    };
    days.into_iter().map(describe).collect()
}

fn start_trial(workspace: &Workspace, schedule: ScheduleId, settings: &Sequencing) -> SequenceTrial {
    let mut edit = workspace.document.history.draft();
    let settings = settings.clone();
    SequenceTrial::Running(Worker::start(&workspace.ctx, move || {
        let summary = edit.sequence(schedule, &settings).map_err(|refusal| refusal.0)?;
        let errors = check_project(edit.project(), Some(schedule))
            .into_iter()
            .filter(|finding| finding.severity == Severity::Error && finding.schedule.is_some());
        let projection = edit.projection(Some(schedule));
        let work = in_order_of_work(&projection);
        Ok(SequencedDraft {
            teams: teams_by_day(&projection),
            set_aside: work.iter().filter(|it| it.move_.is_open() && it.turn.set_aside_for.is_some()).count(),
            errors: errors.take(2).map(|finding| finding.message).collect(),
            edit,
            summary,
        })
    }))
}

impl SequenceDialog {
    /// Returns `None` if no schedule is in view.
    pub fn new(workspace: &Workspace) -> Option<Self> {
        let projection = &workspace.derived.projection;
        let schedule = workspace.project().get(workspace.view.schedule?)?;
        let first = projection.own_moves().find_map(|(step, _)| projection.steps[step].date);
        let weekdays = Calendar::default();
        let next_weekday = weekdays.on_or_after(day_after(workspace.today));
        let start = first.unwrap_or(next_weekday).max(workspace.today);
        let fresh = Sequencing {
            start,
            per_wave: usual_wave(projection.own_moves().filter(|(_, move_)| move_.with.is_none()).count()),
            move_days: weekdays,
            most_crates: None,
        };
        let has_begun = projection.all_own_moves().any(|(_, move_)| move_.progress.done_on().is_some());
        let settings = schedule
            .sequencing
            .clone()
            .map_or(fresh, |last| Sequencing { start: if has_begun { start } else { last.start }, ..last });
        Some(Self {
            schedule: schedule.id,
            trial: start_trial(workspace, schedule.id, &settings),
            settings,
            input_error: None,
            grid: Grid::default(),
        })
    }

    fn fields(&mut self, workspace: &Workspace, ui: &mut Ui) -> Result<(), String> {
        let start = widgets::date_field(ui, "Start", Some(self.settings.start), workspace.today);
        let per_wave = widgets::count_field(ui, "Moves a day", Some(self.settings.per_wave), "");
        ui.label(
            RichText::new("How many moves the crew manages in a day. A person with their things is one.")
                .size(11.5)
                .weak(),
        );
        let most_crates = widgets::count_field(ui, "Crates a day", self.settings.most_crates, "No limit");
        let move_days =
            widgets::calendar_fields(ui, ["Move days", "Except"], &self.settings.move_days, workspace.today);
        if start.is_some() || per_wave.is_some() || most_crates.is_some() || move_days.is_some() {
            self.input_error = None;
        }
        if let Some(input_error) = &self.input_error {
            widgets::callout(ui, true, input_error, |_| ());
        }
        self.settings.start = start.transpose()?.flatten().unwrap_or(self.settings.start);
        self.settings.per_wave = per_wave.transpose()?.flatten().unwrap_or(self.settings.per_wave);
        self.settings.most_crates =
            most_crates.transpose()?.unwrap_or(self.settings.most_crates).filter(|most| *most > 0);
        if let Some(days) = move_days.transpose()? {
            self.settings.move_days = days;
        }
        Ok(())
    }

    fn result(&mut self, ui: &mut Ui) {
        let (preview, data) = match &self.trial {
            SequenceTrial::Running(_) => {
                return widgets::empty_state(ui, "Working out the order", "Nothing is changed yet.", |_| {});
            }
            SequenceTrial::Refused(reason) => return widgets::callout(ui, true, reason, |_| ()),
            SequenceTrial::Ready(preview, data) => (preview, data),
        };
        let summary = &preview.summary;
        let project = preview.edit.project();
        ui.horizontal(|ui| {
            ui.label(RichText::new(counted(summary.waves, "wave", "waves")).font(theme::strong(16.0)));
            ui.weak(if summary.waves == summary.fewest_waves {
                "The fewest possible".to_owned()
            } else {
                format!("At least {} are needed", summary.fewest_waves)
            })
            .on_hover_text("A wave is one day of moving. No order of these moves takes fewer.");
        });
        let days = summary
            .days
            .map(|days| format!(", from {} to {}", short_date(days.start), short_date(days.finish)));
        let rings = (summary.rings > 0)
            .then(|| " People who take each other's desks move on the same day.".to_owned());
        let waits = |(person, seat): &(PersonId, SpaceId)| {
            format!("{} at {}", project.name_of(*person), project.name_of(*seat))
        };
        let swings = (!summary.swings.is_empty()).then(|| {
            format!(
                " Moving twice, to wait at a spare desk until their own is free: {}.",
                listed(summary.swings.iter().map(waits))
            )
        });
        ui.label(format!(
            "{}{}.{}{}",
            counted(summary.moves, "move", "moves"),
            days.unwrap_or_default(),
            rings.unwrap_or_default(),
            swings.unwrap_or_default()
        ));
        if preview.set_aside > 0 {
            ui.label(format!(
                "For {}, the crew sets the things aside to free the desk, and carries them later that day.",
                counted(preview.set_aside, "move", "moves")
            ));
        }
        for error in &preview.errors {
            widgets::callout(ui, false, error, |_| ());
        }
        ScrollArea::vertical().id_salt("teams").max_height(130.0).auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for [day, teams] in &preview.teams {
                widgets::fact(ui, day, teams);
            }
        });
        self.grid.show(ui, data, 0, &|_| false, &mut |_| {});
    }
}

impl Dialog for SequenceDialog {
    fn title(&self) -> String {
        "Put the moves in waves".to_owned()
    }

    fn width(&self) -> f32 {
        1160.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let SequenceTrial::Running(worker) = &self.trial
            && let Some(result) = worker.result()
        {
            self.trial = result.flatten().map_or_else(SequenceTrial::Refused, |mut preview| {
                let data = GridData {
                    objects: Vec::new(),
                    ..move_grid(&preview.edit.projection(Some(self.schedule)))
                };
                SequenceTrial::Ready(preview.into(), data.into())
            });
        }
        let before = self.settings.clone();
        let height = (ui.ctx().content_rect().height() - 220.0).clamp(200.0, 480.0);
        ui.horizontal_top(|ui| {
            let down = Layout::top_down(Align::Min);
            let fields = |ui: &mut Ui| {
                ScrollArea::vertical()
                    .id_salt("settings")
                    .auto_shrink(false)
                    .show(ui, |ui| self.fields(workspace, ui))
                    .inner
            };
            if let Err(input_error) = ui.allocate_ui_with_layout(vec2(280.0, height), down, fields).inner {
                self.input_error = Some(input_error);
            }
            ui.add_space(8.0);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), down, |ui| self.result(ui));
        });
        if self.settings != before {
            self.trial = start_trial(workspace, self.schedule, &self.settings);
        }
        widgets::button_row(ui, |ui| {
            let preview =
                if let SequenceTrial::Ready(preview, _) = &self.trial { Some(preview) } else { None };
            let is_chosen = ui
                .add_enabled_ui(preview.is_some(), |ui| widgets::primary_button(ui, "Use these waves"))
                .inner
                .clicked();
            if is_chosen && let Some(preview) = preview {
                workspace.document.history.commit("Put the moves in waves", preview.edit.clone());
                workspace.toast(format!(
                    "{} in {}",
                    counted(preview.summary.moves, "move", "moves"),
                    counted(preview.summary.waves, "wave", "waves")
                ));
                return DialogFlow::Close;
            }
            if ui.button("Cancel").clicked() { DialogFlow::Close } else { DialogFlow::Stay }
        })
    }
}
