//! The dialog that proposes seating: the options, the search, and its figures. Nothing changes until the planner
//! confirms.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use egui::{RichText, Ui};

use super::seating_preview::SeatingPreview;
use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::{Mode, Worker, Workspace};
use crate::app::ui::{theme, widgets};
use crate::edit::{Edit, Outcome};
use crate::model::{Person, PersonId, Schedule, ScheduleId, ScheduleStatus};
use crate::projection::Moment;
use crate::seating::{AllocationOptions, Proposal};
use crate::text::counted;

/// The move cost at each step of the slider, from "Fewest moves" to "Best adjacency".
const MOVE_COSTS: [f64; 9] = [100_000.0, 400.0, 150.0, 60.0, 20.0, 10.0, 5.0, 2.0, 0.0];
const SEARCH_SECONDS: [u64; 4] = [2, 5, 15, 60];
/// With more moves than this, their arrows would hide the seating.
const MOST_ARROWS: usize = 40;

/// The state that the dialog shares with the search's thread.
#[derive(Default)]
struct SearchProgress {
    is_stopped: AtomicBool,
    iterations: AtomicUsize,
    started: OnceLock<Instant>,
}

struct ProposedDraft {
    edit: Edit,
    schedule: ScheduleId,
    proposal: Proposal,
    preview: SeatingPreview,
}

enum ProposeStage {
    /// The options are shown, with the reason why the last search failed, if it did.
    Asking(Option<String>),
    Searching(Arc<SearchProgress>, Worker<Outcome<ProposedDraft>>),
    Found(Box<ProposedDraft>),
}

pub struct Propose {
    options: AllocationOptions,
    selected: BTreeSet<PersonId>,
    builds_on_viewed: bool,
    seconds: u64,
    stage: ProposeStage,
}

impl Drop for Propose {
    fn drop(&mut self) {
        if let ProposeStage::Searching(progress, _) = &self.stage {
            progress.is_stopped.store(true, Ordering::Relaxed);
        }
    }
}

impl Propose {
    /// Creates the dialog. A selected department or room stands for the people in it.
    pub fn new(workspace: &Workspace) -> Self {
        let project = workspace.project();
        let selection = &workspace.view.selection;
        let state = workspace.drop_state();
        let is_member = |person: &&Person| {
            person.department.is_some_and(|own| project.ancestry(own).into_iter().any(|id| selection.has(id)))
        };
        let inside = selection.ids().into_iter().flat_map(|space| state.people_in(space));
        let selected: BTreeSet<_> = project
            .people
            .iter()
            .filter(is_member)
            .map(|person| person.id)
            .chain(selection.ids())
            .chain(inside)
            .collect();
        let options = AllocationOptions {
            people: (selected.len() > 1).then(|| selected.clone()),
            ..AllocationOptions::default()
        };
        Self {
            options,
            selected,
            builds_on_viewed: false,
            seconds: SEARCH_SECONDS[1],
            stage: ProposeStage::Asking(None),
        }
    }

    fn ask(&mut self, workspace: &Workspace, ui: &mut Ui) {
        let project = workspace.project();
        let options = &mut self.options;
        ui.weak("People who work together are put close together. The members of a department always count as such.");
        let who = |people: &Option<BTreeSet<PersonId>>| {
            people.as_ref().map_or("Everyone".to_owned(), |people| {
                format!("The selection: {}", counted(people.len(), "person", "people"))
            })
        };
        let choices = [Some(None), (!self.selected.is_empty()).then(|| Some(self.selected.clone()))];
        let chosen = widgets::pick_field(ui, "Seat", &who(&options.people), || {
            choices.into_iter().flatten().map(|people| (people.clone(), who(&people)))
        });
        if let Some(people) = chosen {
            options.people = people;
        }
        if project.storeys.len() > 1 {
            widgets::section_title(ui, "On these storeys");
            egui::ScrollArea::vertical().max_height(110.0).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                for storey in project.storeys_in_order().into_iter().rev() {
                    let is_open = options.storeys.as_ref().is_none_or(|open| open.contains(&storey.id));
                    if widgets::tick_box(ui, is_open, &project.storey_label(storey.id), "") {
                        let open = options
                            .storeys
                            .get_or_insert_with(|| project.storeys.iter().map(|storey| storey.id).collect());
                        if is_open {
                            open.remove(&storey.id);
                        } else {
                            open.insert(storey.id);
                        }
                    }
                }
            });
        }
        widgets::section_title(ui, "What matters");
        ui.horizontal(|ui| {
            let mut step = MOVE_COSTS.iter().position(|cost| *cost == options.move_cost).unwrap_or(0);
            ui.label("Fewest moves");
            ui.spacing_mut().slider_width = ui.available_width() - 110.0;
            ui.add(egui::Slider::new(&mut step, 0..=MOVE_COSTS.len() - 1).show_value(false))
                .accessible_name("Fewest moves to best adjacency");
            ui.label("Best adjacency");
            options.move_cost = MOVE_COSTS[step];
        });
        ui.weak(format!(
            "A move must save {} of weighted walking a day.",
            project.settings.units.length(options.move_cost)
        ));
        options.keeps_reservations ^= widgets::tick_box(
            ui,
            options.keeps_reservations,
            "Keep a department's spaces for that department",
            "",
        );
        if let Some(draft) = workspace
            .view
            .schedule
            .and_then(|id| project.get(id))
            .filter(|schedule| schedule.status == ScheduleStatus::Draft)
        {
            self.builds_on_viewed ^= widgets::tick_box(
                ui,
                self.builds_on_viewed,
                &format!("Change “{}” instead of making a new draft", draft.name),
                "",
            );
        }
        let time = |seconds: u64| format!("{seconds} seconds");
        self.seconds = widgets::pick_field(ui, "Search for", &time(self.seconds), || {
            SEARCH_SECONDS.map(|seconds| (seconds, time(seconds)))
        })
        .unwrap_or(self.seconds);
    }

    /// Starts the search on a worker.
    fn search(&self, workspace: &Workspace) -> ProposeStage {
        let mut edit = workspace.document.history.draft();
        let options = self.options.clone();
        let limit = Duration::from_secs(self.seconds);
        let viewed = workspace.view.schedule.filter(|_| self.builds_on_viewed);
        let progress = Arc::<SearchProgress>::default();
        let shared = progress.clone();
        let worker = Worker::start(&workspace.ctx, move || {
            let schedule = viewed.map_or_else(
                || edit.add_schedule(&edit.unused_name("Proposed seating", |_: &Schedule| true)),
                Ok,
            )?;
            let is_stopped = || {
                shared.started.get_or_init(Instant::now).elapsed() > limit
                    || shared.is_stopped.load(Ordering::Relaxed)
            };
            let before = edit.projection(Some(schedule));
            let proposal = edit.allocate(schedule, &options, &is_stopped, &|count| {
                shared.iterations.store(count, Ordering::Relaxed)
            })?;
            let after = edit.projection(Some(schedule));
            let preview =
                SeatingPreview::new(before.at(Moment::After), after, Moment::After, &proposal.placements);
            Ok(ProposedDraft { edit, schedule, proposal, preview })
        });
        ProposeStage::Searching(progress, worker)
    }
}

fn figures(workspace: &Workspace, ui: &mut Ui, proposal: &Proposal) {
    egui::Grid::new("figures").min_col_width(70.0).min_row_height(22.0).spacing([24.0, 4.0]).show(ui, |ui| {
        for title in ["", "Before", "After"] {
            widgets::section_title(ui, title);
        }
        ui.end_row();
        for (title, [before, after]) in proposal.figures(workspace.project().settings.units) {
            ui.weak(title);
            ui.label(before);
            ui.label(RichText::new(after).font(theme::strong(13.0)));
            ui.end_row();
        }
    });
    for warning in proposal.warnings(workspace.project()).iter() {
        widgets::callout(ui, false, warning, |_| ());
    }
}

impl Dialog for Propose {
    fn title(&self) -> String {
        "Propose seating".to_owned()
    }

    fn width(&self) -> f32 {
        if matches!(self.stage, ProposeStage::Found(_)) { 1020.0 } else { 520.0 }
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        match &mut self.stage {
            ProposeStage::Asking(refusal) => {
                let refusal = refusal.clone();
                self.ask(workspace, ui);
                if let Some(refusal) = &refusal {
                    widgets::callout(ui, true, refusal, |_| ());
                }
                match confirm_or_cancel(ui, "Search") {
                    Some(true) => self.stage = self.search(workspace),
                    Some(false) => return DialogFlow::Close,
                    None => {}
                }
            }
            ProposeStage::Searching(progress, worker) => {
                let tries = progress.iterations.load(Ordering::Relaxed);
                let elapsed = progress.started.get().map(Instant::elapsed);
                ui.weak(elapsed.map_or("Searching: working out the distances".to_owned(), |_| {
                    format!("Searching: {} tried", counted(tries, "seating", "seatings"))
                }));
                widgets::meter(
                    ui,
                    (elapsed.unwrap_or_default().as_secs_f32() / self.seconds as f32).clamp(0.02, 1.0),
                );
                if widgets::button_row(ui, |ui| ui.button("Stop, and take the best so far").clicked()) {
                    progress.is_stopped.store(true, Ordering::Relaxed);
                }
                ui.ctx().request_repaint_after(Duration::from_millis(100));
                if let Some(result) = worker.result() {
                    let result = result.and_then(|outcome| outcome.map_err(|refusal| refusal.0));
                    self.stage = result.map_or_else(
                        |cause| ProposeStage::Asking(Some(cause)),
                        |draft| ProposeStage::Found(draft.into()),
                    );
                }
            }
            ProposeStage::Found(draft) => {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        ui.set_width(380.0);
                        figures(workspace, ui, &draft.proposal);
                        ui.weak("“Before” is the present with the approved schedules. The walking is that of the people who have a seat in both.");
                    });
                    ui.vertical(|ui| draft.preview.show(ui));
                });
                let is_empty = draft.proposal.placements.is_empty();
                if is_empty {
                    ui.label("No move is worth its cost. Try it nearer to “Best adjacency”, or without keeping spaces for departments.");
                }
                let (is_taken, is_back, is_cancelled) = widgets::button_row(ui, |ui| {
                    let take = ui
                        .add_enabled_ui(!is_empty, |ui| widgets::primary_button(ui, "Use these moves"))
                        .inner;
                    (take.clicked(), ui.button("Back").clicked(), ui.button("Cancel").clicked())
                });
                if is_taken {
                    workspace.document.history.commit("Propose seating", draft.edit.clone());
                    workspace.view.schedule = Some(draft.schedule);
                    workspace.view.mode = Mode::PlanMoves;
                    workspace.view.planning_moment = Moment::After;
                    workspace.view.selection.set([]);
                    if draft.proposal.placements.len() > MOST_ARROWS {
                        workspace.view.hides_arrows = true;
                    }
                } else if is_back {
                    self.stage = ProposeStage::Asking(None);
                }
                return if is_taken || is_cancelled { DialogFlow::Close } else { DialogFlow::Stay };
            }
        }
        DialogFlow::Stay
    }
}
