//! The dialog that proposes which department goes to which storey.

mod homes;

use std::time::{Duration, Instant};

use egui::{ScrollArea, Ui, vec2};

use self::homes::{HomeChooser, Whereabouts};
use super::seating_preview::SeatingPreview;
use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::{Job, Mode, Workspace};
use crate::app::ui::widgets;
use crate::edit::Edit;
use crate::model::{Schedule, ScheduleId, ScheduleStatus, StoreyId};
use crate::projection::Moment;
use crate::seating::{Aims, TeamFigures, TeamPlan, restack};
use crate::text::{counted, listed};

const SEARCH: Duration = Duration::from_secs(5);

const TOGETHER: &str = "Teams together";
const EMPTY: &str = "Empty ";
const RESTACK: &str = "Restack";
const OPTIONS_WIDTH: f32 = 370.0;

struct Draft {
    edit: Edit,
    schedule: ScheduleId,
    plan: TeamPlan,
    preview: SeatingPreview,
    /// The number of teams on several storeys, before and after.
    split_teams: [usize; 2],
    /// The teams that share desks, and lose some of them to others.
    encroached_on: Vec<String>,
    whereabouts: Whereabouts,
}

pub struct Restack {
    aims: Aims,
    builds_on_viewed: bool,
    chooser: HomeChooser,
    search: Job<Result<Draft, String>>,
}

/// Returns how the teams sit before the restack.
fn chooser(workspace: &Workspace, viewed: Option<ScheduleId>) -> HomeChooser {
    HomeChooser::new(workspace.document.history.draft().projection(viewed).at(Moment::After))
}

fn search(workspace: &Workspace, aims: &Aims, viewed: Option<ScheduleId>) -> Job<Result<Draft, String>> {
    let (mut edit, aims) = (workspace.document.history.draft(), aims.clone());
    Job::start_stoppable(&workspace.ctx, move |is_dropped| {
        let name = match &aims.vacated[..] {
            _ if !aims.homes.is_empty() => RESTACK.to_owned(),
            [] => TOGETHER.to_owned(),
            storeys => {
                format!("{EMPTY}{}", listed(storeys.iter().map(|storey| edit.project().name_of(*storey))))
            }
        };
        let schedule = viewed
            .map_or_else(|| edit.add_schedule(&edit.unused_name(&name, |_: &Schedule| true)), Ok)
            .map_err(|refusal| refusal.0)?;
        let before = edit.projection(Some(schedule));
        // A name that says what one restack does is wrong once another is added.
        let old_name = edit.project().name_of(schedule);
        if before.own_moves().next().is_some() && (old_name == TOGETHER || old_name.starts_with(EMPTY)) {
            let name = edit.unused_name(RESTACK, |_: &Schedule| true);
            edit.update([schedule], |schedule| schedule.name.clone_from(&name))
                .map_err(|refusal| refusal.0)?;
        }
        let started = Instant::now();
        let time_used = || if is_dropped() { 1.0 } else { started.elapsed().div_duration_f64(SEARCH) };
        let plan = restack(before.at(Moment::After), &aims, &time_used)?;
        edit.plan_teams(schedule, Moment::After, None, &plan);
        let after = edit.projection(Some(schedule));
        let split_teams = [&before, &after].map(|it| TeamFigures::of(it.at(Moment::After)).split_teams);
        let whereabouts = Whereabouts::of(after.at(Moment::After));
        let preview = SeatingPreview::new(before.at(Moment::After), after, Moment::After, &plan.placements);
        let encroached_on = plan.encroached_on(before.at(Moment::After));
        Ok(Draft { edit, schedule, plan, preview, split_teams, encroached_on, whereabouts })
    })
}

impl Restack {
    pub fn new(workspace: &Workspace, vacated: Vec<StoreyId>) -> Self {
        let is_draft = |id: &ScheduleId| {
            workspace.project().get(*id).is_some_and(|it| it.status == ScheduleStatus::Draft)
        };
        let is_empty = workspace.derived.projection.all_own_moves().next().is_none();
        let empty_draft = workspace.view.schedule.filter(|id| is_draft(id) && is_empty);
        let aims = Aims::vacating(&vacated);
        Self {
            search: search(workspace, &aims, empty_draft),
            chooser: chooser(workspace, empty_draft),
            aims,
            builds_on_viewed: empty_draft.is_some(),
        }
    }

    /// Shows the options, and searches again if one changes.
    fn options(&mut self, workspace: &Workspace, ui: &mut Ui) {
        let project = workspace.project();
        let (aims, built_on_viewed) = (self.aims.clone(), self.builds_on_viewed);
        let draft = workspace
            .view
            .schedule
            .and_then(|id| project.get(id))
            .filter(|it| it.status == ScheduleStatus::Draft);
        if let Some(draft) = draft {
            self.builds_on_viewed ^=
                widgets::tick_box(ui, self.builds_on_viewed, "Add to the draft in view", "");
            ui.weak(match self.builds_on_viewed {
                true => format!("This goes on from the moves of “{}”.", draft.name),
                false => format!("This starts a new draft, without the moves of “{}”.", draft.name),
            });
        }
        if self.chooser.has_choices() {
            widgets::section_title(ui, "Send a team to a storey");
            let draft = self.search.outcome().and_then(|outcome| outcome.as_ref().ok()?.as_ref().ok());
            let after = draft.map(|draft| &draft.whereabouts);
            ui.weak("Framed: where it sits now. Blue: where it goes.");
            ui.scope(|ui| self.chooser.show(ui, project, &mut self.aims, after));
        }
        widgets::section_title(ui, "Empty these storeys");
        ui.spacing_mut().item_spacing.y = 2.0;
        for storey in project.storeys_in_order().into_iter().rev() {
            let is_vacated = self.aims.vacated.contains(&storey.id);
            if widgets::tick_box(ui, is_vacated, &project.storey_label(storey.id), "") {
                self.aims.vacated.retain(|other| *other != storey.id);
                self.aims.vacated.extend((!is_vacated).then_some(storey.id));
                self.aims.homes.retain(|(_, home)| *home != storey.id);
            }
        }
        let viewed = draft.filter(|_| self.builds_on_viewed).map(|it| it.id);
        if built_on_viewed != self.builds_on_viewed {
            self.chooser = chooser(workspace, viewed);
        }
        if (&aims, built_on_viewed) != (&self.aims, self.builds_on_viewed) {
            self.search = search(workspace, &self.aims, viewed);
        }
    }

    fn outcome(&mut self, workspace: &Workspace, ui: &mut Ui) {
        let draft = match self.search.outcome() {
            None => {
                ui.weak("Searching for the fewest moves…");
                return;
            }
            Some(Err(reason) | Ok(Err(reason))) => return widgets::callout(ui, true, reason, |_| ()),
            Some(Ok(Ok(draft))) => draft,
        };
        let [before, after] = draft.split_teams;
        let moves = match draft.plan.placements.len() {
            0 => "Nobody has to move".to_owned(),
            count => counted(count, "person moves", "people move"),
        };
        ui.strong(format!("{moves} · teams on several storeys: {before} before, {after} after"));
        if draft.plan.placements.is_empty() && self.chooser.has_choices() {
            ui.label("Click the storey that a team should go to. Other teams make room for it.");
        }
        let project = workspace.project();
        let mut remarks = draft.whereabouts.misses(project, &self.aims);
        if !draft.encroached_on.is_empty() {
            remarks
                .push(format!("Others get desks in the neighbourhood of {}.", listed(&draft.encroached_on)));
        }
        if !draft.plan.pinned.is_empty() {
            let names = listed(draft.plan.pinned.iter().map(|it| project.name_of(*it)));
            remarks.push(format!("The storey is not quite emptied. Pinned, and staying: {names}."));
        }
        if !remarks.is_empty() {
            widgets::callout(ui, false, &remarks.join(" "), |_| ());
        }
        draft.preview.fill(ui);
    }
}

impl Dialog for Restack {
    fn title(&self) -> String {
        RESTACK.to_owned()
    }

    fn width(&self) -> f32 {
        1080.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak("Each team gets as few storeys as it needs, with the fewest moves. Teams may be moved to make room for others.");
        // The dialog keeps its size when the search ends, so that nothing moves from under the pointer.
        let height = (ui.ctx().content_rect().height() - 210.0).clamp(200.0, 580.0);
        ui.horizontal_top(|ui| {
            let column = |id: &'static str| ScrollArea::vertical().id_salt(id).auto_shrink(false);
            let down = egui::Layout::top_down(egui::Align::Min);
            ui.allocate_ui_with_layout(vec2(OPTIONS_WIDTH, height), down, |ui| {
                column("options").show(ui, |ui| self.options(workspace, ui))
            });
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), down, |ui| {
                column("outcome").show(ui, |ui| self.outcome(workspace, ui))
            });
        });
        let draft = match self.search.outcome() {
            Some(Ok(Ok(draft))) if !draft.plan.placements.is_empty() => draft,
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
            workspace.document.history.commit(RESTACK, draft.edit.clone());
            workspace.view.schedule = Some(draft.schedule);
            workspace.view.mode = Mode::PlanMoves;
            workspace.view.planning_moment = Moment::After;
        }
        DialogFlow::Close
    }
}
