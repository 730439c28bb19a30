//! The dialog that proposes which department goes to which storey.

use std::time::{Duration, Instant};

use egui::{ScrollArea, Ui};

use super::seating_preview::SeatingPreview;
use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::{Mode, Worker, Workspace};
use crate::app::ui::widgets;
use crate::edit::Edit;
use crate::model::{Schedule, ScheduleId, ScheduleStatus, StoreyId};
use crate::projection::Moment;
use crate::seating::{TeamPlan, restack};
use crate::text::{counted, listed};

const SEARCH: Duration = Duration::from_secs(5);

const TOGETHER: &str = "Teams together";
const EMPTY: &str = "Empty ";
const RESULT_HEIGHT: f32 = 476.0;

struct Draft {
    edit: Edit,
    schedule: ScheduleId,
    plan: TeamPlan,
    preview: SeatingPreview,
    /// The teams that share desks, and lose some of them to others.
    encroached_on: Vec<String>,
}

enum Stage {
    Searching(Worker<Result<Draft, String>>),
    Done(Result<Box<Draft>, String>),
}

pub struct Restack {
    vacated: Vec<StoreyId>,
    builds_on_viewed: bool,
    stage: Stage,
}

fn search(workspace: &Workspace, vacated: &[StoreyId], viewed: Option<ScheduleId>) -> Stage {
    let (mut edit, vacated) = (workspace.document.history.draft(), vacated.to_vec());
    Stage::Searching(Worker::start(&workspace.ctx, move || {
        let name = match vacated[..] {
            [] => TOGETHER.to_owned(),
            _ => format!("{EMPTY}{}", listed(vacated.iter().map(|storey| edit.project().name_of(*storey)))),
        };
        let schedule = viewed
            .map_or_else(|| edit.add_schedule(&edit.unused_name(&name, |_: &Schedule| true)), Ok)
            .map_err(|refusal| refusal.0)?;
        let before = edit.projection(Some(schedule));
        // A name that says what one restack does is wrong once another is added.
        let old_name = edit.project().name_of(schedule);
        if before.own_moves().next().is_some() && (old_name == TOGETHER || old_name.starts_with(EMPTY)) {
            let name = edit.unused_name("Restack", |_: &Schedule| true);
            edit.update([schedule], |schedule| schedule.name.clone_from(&name))
                .map_err(|refusal| refusal.0)?;
        }
        let started = Instant::now();
        let plan =
            restack(before.at(Moment::After), &vacated, &|| started.elapsed().div_duration_f64(SEARCH))?;
        edit.plan_teams(schedule, Moment::After, None, &plan);
        let preview = SeatingPreview::new(
            before.at(Moment::After),
            edit.projection(Some(schedule)),
            Moment::After,
            &plan.placements,
        );
        let encroached_on = plan.encroached_on(before.at(Moment::After));
        Ok(Draft { edit, schedule, plan, preview, encroached_on })
    }))
}

impl Restack {
    pub fn new(workspace: &Workspace, vacated: Vec<StoreyId>) -> Self {
        let is_draft = |id: &ScheduleId| {
            workspace.project().get(*id).is_some_and(|it| it.status == ScheduleStatus::Draft)
        };
        let is_empty = workspace.derived.projection.all_own_moves().next().is_none();
        let empty_draft = workspace.view.schedule.filter(|id| is_draft(id) && is_empty);
        Self {
            stage: search(workspace, &vacated, empty_draft),
            vacated,
            builds_on_viewed: empty_draft.is_some(),
        }
    }

    /// Shows the options, and searches again if one changes.
    fn options(&mut self, workspace: &Workspace, ui: &mut Ui) {
        let project = workspace.project();
        let mut has_changed = false;
        widgets::section_title(ui, "Empty these storeys");
        ScrollArea::vertical().id_salt("storeys").max_height(220.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            for storey in project.storeys_in_order().into_iter().rev() {
                let is_vacated = self.vacated.contains(&storey.id);
                if widgets::tick_box(ui, is_vacated, &project.storey_label(storey.id), "") {
                    self.vacated.retain(|other| *other != storey.id);
                    self.vacated.extend((!is_vacated).then_some(storey.id));
                    has_changed = true;
                }
            }
        });
        let draft = workspace
            .view
            .schedule
            .and_then(|id| project.get(id))
            .filter(|it| it.status == ScheduleStatus::Draft);
        if draft.is_some() {
            widgets::section_title(ui, "Instead of a new draft");
            if widgets::tick_box(ui, self.builds_on_viewed, "Add to the draft in view", "") {
                self.builds_on_viewed ^= true;
                has_changed = true;
            }
        }
        if has_changed {
            self.stage =
                search(workspace, &self.vacated, draft.filter(|_| self.builds_on_viewed).map(|it| it.id));
        }
    }

    fn outcome(&mut self, workspace: &Workspace, ui: &mut Ui) {
        match &mut self.stage {
            Stage::Searching(worker) => {
                ui.weak("Searching for the fewest moves…");
                if let Some(result) = worker.result() {
                    self.stage = Stage::Done(result.flatten().map(Box::new));
                    ui.ctx().request_repaint();
                }
            }
            Stage::Done(Err(reason)) => widgets::callout(ui, true, reason, |_| ()),
            Stage::Done(Ok(draft)) => {
                let [before, after] = &draft.preview.figures;
                let moves = match draft.plan.placements.len() {
                    0 => "Nobody has to move".to_owned(),
                    count => counted(count, "person moves", "people move"),
                };
                ui.strong(format!(
                    "{moves} · teams on several storeys: {} before, {} after",
                    before.split_teams, after.split_teams
                ));
                if draft.plan.placements.is_empty() {
                    ui.label(
                        "To choose which team goes to which storey, drag the teams in the Occupancy tab.",
                    );
                }
                draft.preview.show(ui);
                if !draft.encroached_on.is_empty() {
                    let teams = listed(&draft.encroached_on);
                    widgets::callout(
                        ui,
                        false,
                        &format!("Others get desks in the neighbourhood of {teams}."),
                        |_| (),
                    );
                }
                if !draft.plan.pinned.is_empty() {
                    let names = listed(draft.plan.pinned.iter().map(|it| workspace.project().name_of(*it)));
                    widgets::callout(
                        ui,
                        false,
                        &format!("The storey is not quite emptied. Pinned, and staying: {names}."),
                        |_| (),
                    );
                }
            }
        }
    }
}

impl Dialog for Restack {
    fn title(&self) -> String {
        "Restack".to_owned()
    }

    fn width(&self) -> f32 {
        920.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak("Each team gets as few storeys as it needs, with the fewest moves. Teams may be moved to make room for others.");
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(220.0);
                // The dialog keeps its size when the search ends, so that no tick box moves from under the pointer.
                ui.set_min_height(RESULT_HEIGHT);
                self.options(workspace, ui);
            });
            ui.vertical(|ui| self.outcome(workspace, ui));
        });
        let draft = match &self.stage {
            Stage::Done(Ok(draft)) if !draft.plan.placements.is_empty() => draft,
            _ => {
                return if widgets::button_row(ui, |ui| ui.button("Close").clicked()) {
                    DialogFlow::Close
                } else {
                    DialogFlow::Stay
                };
            }
        };
        let Some(is_confirmed) = confirm_or_cancel(ui, "Use these moves") else { return DialogFlow::Stay };
        if is_confirmed {
            workspace.document.history.commit("Restack", draft.edit.clone());
            workspace.view.schedule = Some(draft.schedule);
            workspace.view.mode = Mode::PlanMoves;
            workspace.view.planning_moment = Moment::After;
        }
        DialogFlow::Close
    }
}
