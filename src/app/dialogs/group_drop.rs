//! The dialog that offers the ways in which a group can go where it was dropped, each with its count and a preview.

use egui::{Align2, Key, Modifiers, Sense, Ui, vec2};
use jiff::civil::Date;
use rustc_hash::FxHashSet;

use super::seating_preview::SeatingPreview;
use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::{GroupChoice, Job, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::edit::Edit;
use crate::seating::{TeamPlan, Way};
use crate::text::{counted, listed};

const WAYS_WIDTH: f32 = 280.0;

/// A way, as it turned out on a copy of the project.
struct Tried {
    edit: Edit,
    /// The revision that was copied.
    revision: u64,
    preview: SeatingPreview,
}

pub struct GroupDropDialog {
    choice: GroupChoice,
    /// The title of each way, and what it costs.
    descriptions: Vec<[String; 2]>,
    chosen: usize,
    /// The day of the moves, if it is not left to the schedule.
    date: Option<Date>,
    preview: Option<Job<Option<Tried>>>,
}

impl GroupDropDialog {
    pub fn new(workspace: &Workspace, choice: GroupChoice) -> Self {
        let describe = |(way, plan): &(Way, TeamPlan)| Self::describe(workspace, &choice, *way, plan);
        let descriptions = choice.ways.iter().map(describe).collect();
        Self { choice, descriptions, chosen: 0, date: None, preview: None }
    }

    fn describe(workspace: &Workspace, choice: &GroupChoice, way: Way, plan: &TeamPlan) -> [String; 2] {
        let others = &choice.others;
        let people: FxHashSet<_> = choice.people.iter().collect();
        let movers = plan.placements.iter().filter(|placement| placement.subject.person().is_some());
        let making_way: Vec<_> =
            movers.clone().filter(|placement| !people.contains(&placement.subject)).collect();
        let state = workspace.drop_state();
        let mut storeys: Vec<_> = making_way
            .iter()
            .filter_map(|it| Some(state.storey_label(state.space(it.to.space()?)?.storey)))
            .collect();
        storeys.sort();
        storeys.dedup();
        let stay_on_their_storey = making_way.iter().all(|it| {
            it.to.space().and_then(|to| Some(state.space(to)?.storey)) == state.storey_of(it.subject)
        });
        let whither = if stay_on_their_storey {
            "they stay on their storey".to_owned()
        } else {
            format!("they go to {}", listed(storeys))
        };
        let moves = counted(movers.count(), "move", "moves");
        let (title, more) = match way {
            Way::Free => ("Take the free desks".to_owned(), "nobody else moves".to_owned()),
            Way::CloseUp => (
                "Close up those who are there".to_owned(),
                format!("{} more, to sit as a block", making_way.len()),
            ),
            Way::Around => ("Use the free desks around too".to_owned(), "nobody else moves".to_owned()),
            Way::Swap => (format!("Swap with {others}"), whither.clone()),
            Way::Push => (format!("Push {others} aside"), whither),
            Way::Park => {
                (format!("Park {others}"), counted(plan.parked(), "waits for a seat", "wait for a seat"))
            }
            Way::OnlyThoseWhoFit => (
                "Move only those who fit".to_owned(),
                counted(plan.left_over.len(), "stays behind", "stay behind"),
            ),
        };
        [title, format!("{moves} · {more}")]
    }

    /// Lists the ways, and returns the one that was chosen by the pointer or the arrow keys.
    fn ways(&self, ui: &mut Ui) -> usize {
        let palette = theme::palette(ui.ctx());
        let [is_up, is_down] = [Key::ArrowUp, Key::ArrowDown]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let mut chosen =
            (self.chosen + usize::from(is_down)).saturating_sub(is_up.into()).min(self.choice.ways.len() - 1);
        ui.spacing_mut().item_spacing.y = 2.0;
        for (index, [title, detail]) in self.descriptions.iter().enumerate() {
            let row = widgets::row(ui, vec2(WAYS_WIDTH, 48.0), Sense::click(), title, index == self.chosen);
            let (upper, lower) = row.rect.shrink2(vec2(10.0, 0.0)).split_top_bottom_at_fraction(0.52);
            let is_cut = paint_text(
                ui.painter(),
                upper,
                Align2::LEFT_BOTTOM,
                title,
                theme::strong(13.0),
                palette.text,
            ) | paint_text(
                ui.painter(),
                lower,
                Align2::LEFT_TOP,
                detail,
                theme::regular(12.0),
                palette.quiet,
            );
            if row.clicked() {
                chosen = index;
            }
            if is_cut {
                row.on_hover_text(format!("{title}: {detail}"));
            }
        }
        chosen
    }
}

/// Tries `plan` on a copy of the project. On a large storey that takes longer than a frame.
fn start_preview(workspace: &Workspace, plan: &TeamPlan) -> Job<Option<Tried>> {
    let (mut edit, place) = (workspace.document.history.draft(), workspace.placing(plan.clone(), None));
    let (before, moment) = (workspace.derived.projection.clone(), workspace.drop_moment());
    let (placements, revision) = (plan.placements.clone(), workspace.document.history.revision());
    Job::start(&workspace.ctx, move || {
        place(&mut edit).ok()?;
        let schedule = before.schedule.or_else(|| edit.project().schedules.ids().next());
        let preview = SeatingPreview::new(before.at(moment), edit.projection(schedule), moment, &placements);
        Some(Tried { edit, revision, preview })
    })
}

impl Dialog for GroupDropDialog {
    fn title(&self) -> String {
        self.choice.name.clone()
    }

    fn width(&self) -> f32 {
        960.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.weak(&self.choice.room);
        ui.horizontal_top(|ui| {
            let chosen = ui
                .vertical(|ui| {
                    ui.set_width(WAYS_WIDTH);
                    let chosen = self.ways(ui);
                    if workspace.view.is_planning() {
                        ui.add_space(10.0);
                        let entered = widgets::date_field(ui, "Move date", self.date, workspace.today);
                        self.date = workspace.ok_or_toast(entered).unwrap_or(self.date);
                    }
                    chosen
                })
                .inner;
            if std::mem::replace(&mut self.chosen, chosen) != chosen {
                self.preview = None;
            }
            ui.vertical(|ui| {
                // The dialog keeps its size, so that no button moves from under the pointer.
                ui.set_min_height(SeatingPreview::most_height(ui));
                match self.preview.as_mut().and_then(Job::outcome) {
                    Some(Ok(Some(tried))) => tried.preview.show(ui),
                    Some(Ok(None)) => {}
                    Some(Err(reason)) => widgets::callout(ui, true, reason, |_| ()),
                    None => _ = ui.weak("Drawing the preview…"),
                }
            });
        });
        let (_, plan) = &self.choice.ways[self.chosen];
        for (people, why) in
            [(&plan.left_over, "No seat is free for"), (&plan.pinned, "Pinned, and staying:")]
        {
            if !people.is_empty() {
                widgets::callout(
                    ui,
                    false,
                    &format!("{why} {}.", listed(people.iter().map(|it| workspace.project().name_of(*it)))),
                    |_| (),
                );
            }
        }
        let verb = if workspace.view.is_planning() { "Plan these moves" } else { "Correct their places" };
        let Some(is_confirmed) = confirm_or_cancel(ui, verb) else {
            self.preview.get_or_insert_with(|| start_preview(workspace, plan));
            return DialogFlow::Stay;
        };
        if is_confirmed {
            let tried = self.preview.as_mut().and_then(|job| job.outcome()?.as_ref().ok()?.as_ref());
            let is_same = |tried: &&Tried| {
                self.date.is_none() && tried.revision == workspace.document.history.revision()
            };
            match tried.filter(is_same) {
                Some(tried) => workspace.place_by(&self.choice.name, |edit| {
                    *edit = tried.edit.clone();
                    Ok(())
                }),
                None => workspace.place_group(&self.choice.name, plan, self.date),
            }
            if !plan.left_over.is_empty() {
                workspace.select(plan.left_over.iter().copied());
                workspace.toast("Those who did not fit are selected");
            }
        }
        DialogFlow::Close
    }
}
