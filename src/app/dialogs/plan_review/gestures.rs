//! The review's tools, which turn clicks and drags on the preview into mends.

use egui::Ui;
use glam::DVec2;
use lucide_icons::Icon;

use super::review::Review;
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Counter};
use crate::geometry::{Bounds, Segment};
use crate::recognition::Mend;

/// A line that closes a gap is made this much longer at each end, so that it surely meets the walls.
const OVERSHOOT_M: f64 = 0.12;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum ReviewTool {
    #[default]
    Look,
    CloseGap,
    Split,
    Merge,
    Add,
    Number,
    Measure,
    Part,
}

const TOOLS: [(ReviewTool, &str, &str); 8] = [
    (ReviewTool::Look, "Look", "Click a room to change it. Drag to pan, and scroll to zoom."),
    (ReviewTool::CloseGap, "Close a gap", "Drag a line across the opening through which a room leaks."),
    (ReviewTool::Split, "Split", "Drag a line across a room."),
    (ReviewTool::Merge, "Merge", "Click the room that keeps its number, then the one that joins it."),
    (ReviewTool::Add, "Add a room", "Click inside walls, or drag a rectangle."),
    (ReviewTool::Number, "Number rooms", Counter::HINT),
    (ReviewTool::Measure, "Measure", "Drag along a length that you know, then type it at the left."),
    (
        ReviewTool::Part,
        "Crop",
        "Drag a box around the part of the sheet to import. A click takes all of it again.",
    ),
];

#[derive(Default)]
pub struct Gestures {
    pub tool: ReviewTool,
    /// Where the drag that is under way began.
    pub start: Option<DVec2>,
    /// A point in the room that another is about to join.
    pub kept: Option<DVec2>,
    counter: Counter,
}

impl Gestures {
    pub fn pick(&mut self, tool: ReviewTool) {
        (self.tool, self.start, self.kept) = (tool, None, None);
        self.counter.ask_again();
    }

    pub fn has_tool(&self) -> bool {
        self.tool != ReviewTool::Look
    }

    /// Returns whether there was a tool to put down.
    pub fn put_down(&mut self) -> bool {
        let had_tool = self.has_tool();
        self.pick(ReviewTool::Look);
        had_tool
    }

    fn place(&self) -> usize {
        TOOLS.iter().position(|(tool, ..)| *tool == self.tool).unwrap_or(0)
    }

    pub fn hint(&self) -> &'static str {
        TOOLS[self.place()].2
    }

    /// Whether a drag draws a box, and not a line.
    pub fn draws_box(&self) -> bool {
        matches!(self.tool, ReviewTool::Add | ReviewTool::Part)
    }

    /// Whether a drag pans, since the tool has no use for one.
    pub fn pans(&self) -> bool {
        matches!(self.tool, ReviewTool::Look | ReviewTool::Merge | ReviewTool::Number)
    }

    pub fn toolbar(&mut self, ui: &mut Ui, review: &mut Review) {
        let accent = theme::palette(ui.ctx()).accent;
        ui.horizontal(|ui| {
            let width = ((ui.available_width() - 50.0) / TOOLS.len() as f32).min(112.0);
            if let Some(place) =
                widgets::segmented(ui, &TOOLS.map(|(_, name, _)| (name, accent)), self.place(), width)
            {
                self.pick(TOOLS[place].0);
                review.notice = None;
            }
            if ui
                .add_enabled_ui(review.changes() > 0, |ui| {
                    widgets::icon_button(ui, Icon::Undo2, "Undo the last change")
                })
                .inner
                .clicked()
            {
                review.undo();
            }
        });
    }

    pub fn settings(&mut self, ui: &mut Ui) {
        if self.tool == ReviewTool::Number {
            ui.separator();
            self.counter.show(ui);
        }
    }

    /// `reach_m` is how near a number without a room must be to be hit.
    pub fn click(&mut self, review: &mut Review, at: DVec2, reach_m: f64) {
        let reading = &review.plan().recognised.reading;
        let stray =
            reading.strays.iter().map(|stray| stray.text.centre).find(|stray| stray.distance(at) < reach_m);
        let room = reading.room_at(at).map(|_| at);
        match (self.tool, self.kept.take()) {
            (ReviewTool::Merge, None) => self.kept = room,
            (ReviewTool::Merge, Some(kept)) if review.mend(&Mend::Merge(kept, at)) => {
                review.chosen = Some(kept)
            }
            (ReviewTool::Add, _) if review.mend(&Mend::Add(at)) => review.chosen = Some(at),
            (ReviewTool::Merge | ReviewTool::Add, _) => {}
            (ReviewTool::Number, _) => match self.counter.number() {
                Ok(number) if review.mend(&Mend::Number(at, number.clone())) => self.counter.count_on(),
                Ok(_) => {}
                Err(reason) => review.notice = Some(reason.to_owned()),
            },
            (ReviewTool::Part, _) if review.choices().part.is_some() => {
                review.change(|choices| choices.part = None)
            }
            _ => (review.chosen, review.notice) = (stray.or(room), None),
        }
    }

    pub fn drag(&mut self, review: &mut Review, line: Segment) {
        let on_page = Segment(line.0 / review.metres_per_unit(), line.1 / review.metres_per_unit());
        let overshoot = line.heading() * OVERSHOOT_M;
        let longer = Segment(line.0 - overshoot, line.1 + overshoot);
        match self.tool {
            ReviewTool::CloseGap => drop(review.mend(&Mend::Wall(longer))),
            ReviewTool::Split => drop(review.mend(&Mend::Split(longer))),
            ReviewTool::Add if review.mend(&Mend::Draw(line.0, line.1)) => {
                review.chosen = Some(line.0.midpoint(line.1))
            }
            ReviewTool::Measure => review.measured = Some(on_page),
            ReviewTool::Part => {
                review.change(|choices| choices.part = Some(Bounds::between(on_page.0, on_page.1)));
                self.put_down();
            }
            _ => {}
        }
    }
}
