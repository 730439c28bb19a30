//! Where people would go, on the stack and on the plan of one storey, before anything is changed.

use egui::{Align2, Rect, ScrollArea, Sense, Stroke, Ui, vec2};
use rustc_hash::FxHashSet;

use crate::app::forms::paint_stack_bar;
use crate::app::ui::widgets::{self, paint_text};
use crate::app::ui::{Camera, PlanPainter, theme};
use crate::drawing::{Drawing, PERSON_RADIUS_M};
use crate::model::{PersonId, StoreyId};
use crate::moves::Placement;
use crate::projection::{Moment, Projection, State};
use crate::seating::StackBar;

const ROW_HEIGHT: f32 = 42.0;
const ROWS_IN_VIEW: f32 = 3.4;
/// In a window of at least this height, two more storeys are in view.
const TALL_WINDOW: f32 = 860.0;
const LABEL_WIDTH: f32 = 150.0;

pub struct SeatingPreview {
    after: Projection,
    moment: Moment,
    /// The storeys that someone leaves or comes to, from the top down, each before and after.
    stack: Vec<(StoreyId, [StackBar; 2])>,
    moved: FxHashSet<PersonId>,
    plan: Option<(StoreyId, Drawing)>,
}

fn stack_height(ui: &Ui) -> f32 {
    ROW_HEIGHT * (ROWS_IN_VIEW + if ui.ctx().content_rect().height() < TALL_WINDOW { 0.0 } else { 2.0 })
}

fn plan_height(ui: &Ui) -> f32 {
    (ui.ctx().content_rect().height() - 470.0).clamp(150.0, 290.0)
}

impl Drop for SeatingPreview {
    fn drop(&mut self) {
        if let Some((_, drawing)) = self.plan.take() {
            drawing.discard();
        }
    }
}

impl SeatingPreview {
    pub fn most_height(ui: &Ui) -> f32 {
        stack_height(ui) + ui.spacing().item_spacing.y + plan_height(ui)
    }

    /// `after`, at `moment`, has the `placements` in it. The plan starts on the storey that the first goes to.
    pub fn new(before: State<'_>, after: Projection, moment: Moment, placements: &[Placement]) -> Self {
        let state = after.at(moment);
        let arrivals = placements.iter().filter_map(|placement| state.storey_of(placement.subject));
        let first = arrivals.clone().next();
        let origins = placements.iter().filter_map(|placement| before.storey_of(placement.subject));
        let touched: FxHashSet<_> = origins.chain(arrivals).collect();
        let storeys = after.project.storeys_in_order().into_iter().rev().map(|storey| storey.id);
        let bars = |storey| (storey, [before, state].map(|state| StackBar::of(state, storey)));
        Self {
            stack: storeys.filter(|storey| touched.contains(storey)).map(bars).collect(),
            moved: placements.iter().filter_map(|placement| placement.subject.person()).collect(),
            plan: first.map(|storey| (storey, Drawing::of(&after, moment, storey))),
            after,
            moment,
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.show_with_stack_height(ui, stack_height(ui));
    }

    /// Shows as many storeys as the height that is left in `ui` has room for.
    pub fn fill(&mut self, ui: &mut Ui) {
        let left = ui.available_height() - plan_height(ui) - 2.0 * ui.spacing().item_spacing.y;
        self.show_with_stack_height(ui, left.max(ROW_HEIGHT * ROWS_IN_VIEW));
    }

    fn show_with_stack_height(&mut self, ui: &mut Ui, height: f32) {
        let Some((storey, _)) = self.plan else { return };
        let chosen = ScrollArea::vertical()
            .id_salt("preview")
            .max_height(height)
            .show(ui, |ui| self.stack(ui, storey))
            .inner;
        if let Some(storey) = chosen {
            self.plan = Some((storey, Drawing::of(&self.after, self.moment, storey)));
        }
        self.paint_plan(ui);
    }

    /// Shows the storeys that change, and returns the one that was clicked.
    fn stack(&self, ui: &mut Ui, shown: StoreyId) -> Option<StoreyId> {
        let (project, palette) = (&self.after.project, theme::palette(ui.ctx()));
        let widest = self.stack.iter().flat_map(|(_, bars)| bars).map(StackBar::width).fold(1.0, f32::max);
        let mut chosen = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        for (storey, [was, is]) in &self.stack {
            let name = project.storey_label(*storey);
            let row = widgets::row(
                ui,
                vec2(ui.available_width(), ROW_HEIGHT),
                Sense::click(),
                &format!("Preview of {name}"),
                *storey == shown,
            );
            chosen = chosen.or(row.clicked().then_some(*storey));
            let (label, bars) =
                row.rect.shrink2(vec2(6.0, 4.0)).split_left_right_at_x(row.rect.left() + LABEL_WIDTH);
            paint_text(
                ui.painter(),
                label.with_max_x(label.right() - 46.0),
                Align2::LEFT_CENTER,
                &name,
                theme::strong(12.5),
                palette.text,
            );
            let (upper, lower) = bars.split_top_bottom_at_fraction(0.43);
            for (bar, strip, when) in [(was, upper, "Before"), (is, lower, "After")] {
                ui.painter().text(
                    strip.left_center() - vec2(6.0, 0.0),
                    Align2::RIGHT_CENTER,
                    when,
                    theme::regular(10.5),
                    palette.quiet,
                );
                paint_stack_bar(ui, project, bar, strip.shrink2(vec2(0.0, 1.0)), widest, when == "After");
            }
        }
        chosen
    }

    fn paint_plan(&self, ui: &mut Ui) {
        let Some((storey, drawing)) = &self.plan else { return };
        let palette = theme::palette(ui.ctx());
        let height = plan_height(ui);
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height), Sense::hover());
        palette.paint_paper(&painter, response.rect);
        // The camera leaves margins for the window's own plan, which this one does not need.
        let mut camera = Camera {
            viewport: Rect::from_min_max(
                response.rect.min - vec2(14.0, 6.0),
                response.rect.max + vec2(14.0, 12.0),
            ),
            ..Camera::default()
        };
        if let Some(bounds) = drawing.bounds {
            camera.fit(bounds, 30.0);
        }
        let plan = PlanPainter { painter: &painter, camera, palette };
        plan.figures(&drawing.floors, 1.0);
        plan.figures(&drawing.things.figures, 0.45);
        let radius = camera.points(PERSON_RADIUS_M * 1.2).clamp(2.5, 7.0);
        for mark in &drawing.people {
            let (centre, colour) = (camera.screen_from_world(mark.at), palette.ink(mark.ink));
            if self.moved.contains(&mark.person) {
                painter.circle(centre, radius, colour, Stroke::new(1.2, palette.text));
            } else {
                painter.circle_filled(centre, radius * 0.75, colour.gamma_multiply(0.45));
            }
        }
        let caption =
            format!("{} afterwards · those who move are ringed", self.after.project.storey_label(*storey));
        paint_text(
            &painter,
            response.rect.shrink2(vec2(8.0, 4.0)),
            Align2::LEFT_BOTTOM,
            &caption,
            theme::regular(11.0),
            palette.quiet,
        );
    }
}
