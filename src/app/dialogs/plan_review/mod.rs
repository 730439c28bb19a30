//! The dialog in which the planner checks what was found on a floor plan, and mends it before it comes in.

mod doubts;
mod gestures;
mod preview;
mod review;
mod settings;
mod storey_choice;

use egui::{Key, Modifiers, RichText, ScrollArea, Ui, vec2};

use self::gestures::Gestures;
use self::preview::Preview;
use self::review::Review;
use super::{Dialog, DialogFlow, confirm_or_cancel};
use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::exchange::plan::PlanSet;
use crate::text::counted;

const SIDE_WIDTH: f32 = 330.0;

pub struct PlanReview {
    review: Review,
    preview: Preview,
    gestures: Gestures,
    /// Whether Import was pressed. The dialog then waits for the readings to catch up with the choices.
    is_confirmed: bool,
}

impl PlanReview {
    pub fn new(plans: PlanSet) -> Self {
        Self {
            review: Review::new(plans),
            preview: Preview::default(),
            gestures: Gestures::default(),
            is_confirmed: false,
        }
    }

    /// Shows the panel at the left, and returns what the preview should highlight.
    fn side(&mut self, ui: &mut Ui, workspace: &Workspace) -> settings::Highlight {
        let project = workspace.project();
        let units = project.settings.units;
        let review = &mut self.review;
        settings::pages(ui, review, project);
        let name = review.plan().source_name(&review.set.name);
        storey_choice::field(ui, project, &mut review.plan_mut().storey, &name);
        let shows_yardstick = settings::scale(ui, review, units);
        ui.add_space(4.0);
        if review.is_current() {
            ui.label(RichText::new(format!("That gives {}.", review.outcome(units))).strong());
        } else {
            ui.weak("Working out the rooms…");
        }
        for warning in review.plan().warnings(units) {
            widgets::callout(ui, false, &warning, |_| ());
        }
        ui.add_space(4.0);
        self.gestures.settings(ui);
        doubts::show(ui, review, units, &mut self.gestures);
        settings::Highlight { shows_yardstick, ..settings::sources(ui, review, project) }
    }

    /// Lets Escape put down the tool, and keeps it from throwing away the planner's mends.
    fn take_keys(&mut self, ui: &Ui) {
        let has_keyboard = !ui.ctx().text_edit_focused() && !egui::Popup::is_any_open(ui.ctx());
        let is_pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if has_keyboard && is_pressed(Modifiers::COMMAND, Key::Z) {
            self.review.undo();
        }
        let has_work = self.gestures.has_tool() || self.review.changes() > 0;
        if has_work
            && !egui::Popup::is_any_open(ui.ctx())
            && is_pressed(Modifiers::NONE, Key::Escape)
            && !self.gestures.put_down()
        {
            let changes = counted(self.review.changes(), "change", "changes");
            self.review.notice = Some(format!("To leave without your {changes}, press Cancel."));
        }
    }
}

impl Dialog for PlanReview {
    fn title(&self) -> String {
        format!("Import {}", self.review.set.name)
    }

    fn width(&self) -> f32 {
        1_600.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        self.review.poll(ui.ctx());
        self.take_keys(ui);
        let was_typing = ui.ctx().text_edit_focused();
        let height = (ui.ctx().content_rect().height() - 170.0).min(900.0);
        let width = ui.available_width() - SIDE_WIDTH - theme::GAP;
        let top_down = egui::Layout::top_down(egui::Align::Min);
        ui.horizontal_top(|ui| {
            let side = ui.allocate_ui_with_layout(vec2(SIDE_WIDTH, height), top_down, |ui| {
                let scroll =
                    ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
                scroll.show(ui, |ui| {
                    ui.set_width(SIDE_WIDTH - 12.0);
                    self.side(ui, workspace)
                })
            });
            ui.allocate_ui_with_layout(vec2(width, height), top_down, |ui| {
                let top = ui.cursor().top();
                self.gestures.toolbar(ui, &mut self.review);
                let size = vec2(width, height - (ui.cursor().top() - top));
                self.preview.show(
                    ui,
                    size,
                    workspace.project(),
                    &mut self.review,
                    &mut self.gestures,
                    &side.inner.inner,
                );
            });
        });
        // The Enter that ends a field must not import the plan.
        if was_typing {
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        }
        let count = self.review.set.wanted().count();
        match confirm_or_cancel(
            ui,
            &if count > 1 { format!("Import {count} storeys") } else { "Import".to_owned() },
        ) {
            Some(false) => return DialogFlow::Close,
            Some(true) if count == 0 => self.review.notice = Some("Tick at least one page.".to_owned()),
            answer => self.is_confirmed |= answer.is_some(),
        }
        self.review.poll(ui.ctx());
        if !self.is_confirmed || !self.review.is_current() {
            return DialogFlow::Stay;
        }
        workspace.add_plans(self.review.set.clone());
        DialogFlow::Close
    }
}
