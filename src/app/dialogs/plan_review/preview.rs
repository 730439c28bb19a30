//! The plan under review, with what was found on it drawn over it.

use std::sync::{Arc, Weak};

use egui::accesskit::Role;
use egui::{
    Align2, Color32, PointerButton, Rect, Response, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, WidgetInfo,
    vec2,
};
use glam::DVec2;
use rustc_hash::FxHashSet;

use super::gestures::Gestures;
use super::review::Review;
use super::settings::Highlight;
use crate::app::canvas::Textures;
use crate::app::state::PlanView;
use crate::app::ui::{PlanPainter, theme, widgets};
use crate::drawing::{Detail, Drawing, Figure, Ink, Tracing, symbol};
use crate::exchange::plan::{StoreyPlan, underlay_layers};
use crate::geometry::{Bounds, Segment, Snapper};
use crate::model::{Artwork, Colour, GlobalId, Project, Underlay};
use crate::recognition::{FoundRoom, Linework, Mend};

/// Rooms take these in turn, so that it shows where one ends and the next begins.
const TINTS: [Colour; 4] = [Colour::Blue, Colour::Green, Colour::Purple, Colour::Teal];
/// How close, in points, something must be to be snapped to or clicked.
const REACH: f64 = 9.0;
const CLOSEST_FIT: f64 = 45.0;
const MOST_HIGHLIGHTED: usize = 20_000;

#[derive(Default)]
pub struct Preview {
    view: PlanView,
    textures: Textures,
    /// The underlay, and the sheet that it was made of.
    drawing: Drawing,
    sheet: Weak<Linework>,
    /// The plan's index, its scale and its part, for which the view was last fitted.
    fitted_for: Option<(usize, f64, Option<Bounds>)>,
    whole: Option<Bounds>,
    /// The revision that the figures and labels were made of.
    revision: Option<usize>,
    rooms: Vec<Figure>,
    things: Vec<Figure>,
    /// Each room's wordings, the fullest first, where they go, and its bounds.
    labels: Vec<([String; 2], DVec2, Bounds)>,
}

/// Returns the plan's page as a drawing, without the words in its rooms, which get labels of their own.
fn underlay(plan: &StoreyPlan) -> Drawing {
    if let Some(picture) = plan.picture(DVec2::ZERO) {
        return Drawing { pictures: vec![(picture, 0.8)], ..Drawing::default() };
    }
    let mut layers = underlay_layers(&plan.recognised, DVec2::ZERO, &FxHashSet::default());
    for layer in &mut layers {
        let outside = layer
            .captions
            .iter()
            .filter(|caption| plan.recognised.reading.room_at(caption.pose.position()).is_none());
        layer.captions = outside.cloned().collect();
    }
    let id = GlobalId::derived("preview");
    let underlay = Underlay {
        id: id.typed(),
        name: String::new(),
        storey: id.typed(),
        opacity_percent: 90,
        artwork: Artwork::Lines(layers),
    };
    Drawing { tracings: vec![Tracing::new(&underlay)], ..Drawing::default() }
}

impl Preview {
    fn catch_up(&mut self, review: &Review, project: &Project) {
        let plan = review.plan();
        let (choices, reading) = (&plan.recognised.choices, &plan.recognised.reading);
        if !self.sheet.ptr_eq(&Arc::downgrade(&plan.recognised.sheet)) {
            (self.sheet, self.drawing) = (Arc::downgrade(&plan.recognised.sheet), underlay(plan));
        }
        let factor = choices.scale.metres_per_unit;
        if self.fitted_for.replace((review.shown(), factor, choices.part)) != self.fitted_for {
            let page = || {
                plan.page
                    .bounds(choices.part)
                    .map(|page| Bounds::between(page.min * factor, page.max * factor))
            };
            let strays = reading.strays.iter().map(|stray| stray.text.bounds());
            let rooms = reading
                .bounds()
                .filter(|_| plan.is_wanted)
                .map(|rooms| strays.fold(rooms, Bounds::union).grown(2.0));
            self.whole = rooms.or_else(page);
            self.view.fit();
        }
        if self.revision.replace(review.revision) == Some(review.revision) {
            return;
        }
        let floor = |(index, room): (usize, &FoundRoom)| {
            let ink = match (room.doubts.is_empty(), room.number.is_empty()) {
                (false, _) => Ink::Tint(Colour::Orange),
                (true, true) => Ink::Floor,
                (true, false) => Ink::Tint(TINTS[index % TINTS.len()]),
            };
            Figure::areas(&room.outline, Some(ink), Ink::Line, Detail::Always).collect::<Vec<_>>()
        };
        self.rooms = reading.rooms.iter().enumerate().flat_map(floor).collect();
        self.things = plan
            .items(project)
            .0
            .iter()
            .filter_map(|(_, item)| Some(symbol(item, item.pose?)))
            .flatten()
            .collect();
        let label = |room: &FoundRoom| {
            let wordings = [format!("{}\n{}", room.number, room.name).trim().to_owned(), room.number.clone()];
            Some((wordings, room.outline.inner_point()?, room.bounds()))
        };
        self.labels = reading.rooms.iter().filter_map(label).collect();
    }

    /// Hands clicks and drags to the tool, and returns the line that is being dragged.
    fn take_pointer(
        &mut self,
        ui: &Ui,
        response: &Response,
        review: &mut Review,
        gestures: &mut Gestures,
    ) -> Option<Segment> {
        if self.view.navigate(ui, response) {
            return None;
        }
        if response.dragged_by(PointerButton::Secondary) || (gestures.pans() && response.dragged()) {
            self.view.camera.pan(response.drag_delta());
            self.view.hold_still();
            return None;
        }
        let camera = self.view.camera;
        let reach_m = REACH / camera.points_per_m;
        let at = camera.world_from_screen(response.interact_pointer_pos()?);
        let snapped = |point: DVec2, path: &[DVec2]| {
            Snapper { lines: &self.drawing.traced_lines_near(point, reach_m), reach_m, grid_m: 0.01, path }
                .snap(point)
                .0
        };
        if response.clicked() {
            gestures.click(review, at, reach_m * 2.0);
        }
        if response.drag_started_by(PointerButton::Primary) {
            gestures.start = ui
                .input(|input| input.pointer.press_origin())
                .map(|start| snapped(camera.world_from_screen(start), &[]));
        }
        let start = gestures.start?;
        let line = Segment(start, snapped(at, &[start][..usize::from(!gestures.draws_box())]));
        if response.drag_stopped() {
            gestures.start = None;
            if line.length() > reach_m / 2.0 {
                gestures.drag(review, line);
            }
        }
        Some(line)
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        project: &Project,
        review: &mut Review,
        gestures: &mut Gestures,
        highlight: &Highlight,
    ) {
        let (response, painter) = ui.allocate_painter(size, Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "The plan"));
        self.view.camera.viewport = response.rect;
        let dragged = self.take_pointer(ui, &response, review, gestures);
        self.catch_up(review, project);
        if let Some(focus) = review.focus.take() {
            self.view.camera.fit(focus.grown(5.0), CLOSEST_FIT);
            self.view.hold_still();
        } else if let Some(whole) = self.whole.filter(|_| !self.view.is_steered) {
            self.view.camera.fit(whole, CLOSEST_FIT * 2.0);
        }
        let palette = theme::palette(ui.ctx());
        palette.paint_paper(&painter, response.rect);
        let painter = painter.with_clip_rect(response.rect.shrink(1.0).intersect(painter.clip_rect()));
        let plan = PlanPainter { painter: &painter, camera: self.view.camera, palette };
        plan.figures(&self.rooms, 1.0);
        plan.underlays(&self.drawing, &mut self.textures, 0);
        plan.figures(&self.things, 1.0);
        paint_sources(&plan, review, highlight);
        paint_marks(&plan, review, gestures.kept);
        for (wordings, at, room) in &self.labels {
            let room = plan.camera.rect_of(*room);
            let mut galleys = wordings
                .iter()
                .map(|text| painter.layout_no_wrap(text.clone(), theme::regular(11.0), palette.text));
            if let Some(galley) =
                galleys.find(|galley| galley.size().x < room.width() + 4.0 && galley.size().y < room.height())
            {
                painter.galley(
                    plan.camera.screen_from_world(*at) - galley.size() / 2.0,
                    galley,
                    palette.text,
                );
            }
        }
        if let Some((line, words)) = review.yardstick() {
            let line = Segment(line.0 * review.metres_per_unit(), line.1 * review.metres_per_unit());
            let text = format!("{words} {}", project.settings.units.length(line.length()));
            paint_line(&plan, line, palette.editing, if highlight.shows_yardstick { 6.0 } else { 3.0 });
            paint_pill(
                &plan,
                plan.camera.screen_from_world(line.0.midpoint(line.1)) - vec2(0.0, 20.0),
                &text,
                palette.editing,
            );
        }
        match dragged {
            Some(line) if gestures.draws_box() => plan.light(&line.bounds().into(), palette.link, 1.5, 0.08),
            Some(line) => paint_line(&plan, line, palette.link, 2.0),
            None => {}
        }
        self.foot(ui, &plan, review.notice.as_deref(), gestures.hint());
    }

    fn foot(&mut self, ui: &mut Ui, plan: &PlanPainter<'_>, notice: Option<&str>, hint: &str) {
        let (frame, palette) = (plan.camera.viewport, plan.palette);
        let foot = Rect::from_min_max(frame.left_bottom() + vec2(1.0, -28.0), frame.max - vec2(1.0, 1.0));
        plan.painter.rect_filled(
            foot,
            theme::RADIUS,
            if notice.is_some() { palette.error_fill } else { palette.panel },
        );
        let builder = egui::UiBuilder::new()
            .max_rect(foot.shrink2(vec2(10.0, 0.0)))
            .layout(egui::Layout::right_to_left(egui::Align::Center));
        let mut ui = ui.new_child(builder);
        if self.view.is_steered && widgets::link(&mut ui, "Show all").clicked() {
            self.view.fit();
        }
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            let text = egui::RichText::new(notice.unwrap_or(hint)).size(12.0);
            ui.add(
                egui::Label::new(text.color(if notice.is_some() { palette.error } else { palette.quiet }))
                    .truncate(),
            );
        });
    }
}

fn paint_line(plan: &PlanPainter<'_>, line: Segment, colour: Color32, width: f32) {
    plan.painter.line_segment(
        [line.0, line.1].map(|end| plan.camera.screen_from_world(end)),
        Stroke::new(width, colour),
    );
}

fn paint_pill(plan: &PlanPainter<'_>, centre: egui::Pos2, text: &str, colour: Color32) {
    let size =
        plan.painter.layout_no_wrap(text.to_owned(), theme::strong(11.0), colour).size() + vec2(10.0, 4.0);
    plan.painter.rect(
        Rect::from_center_size(centre, size),
        8,
        plan.palette.panel,
        (1.0, colour),
        StrokeKind::Outside,
    );
    plan.painter.text(centre, Align2::CENTER_CENTER, text, theme::strong(11.0), colour);
}

/// Paints the paths of the layer or block that the pointer is on in the lists.
fn paint_sources(plan: &PlanPainter<'_>, review: &Review, highlight: &Highlight) {
    let sheet = &review.plan().recognised.sheet;
    let in_block = sheet.blocks.iter().filter(|placed| highlight.block.as_ref() == Some(&placed.name));
    let on_layer = highlight
        .layer
        .into_iter()
        .flat_map(|layer| sheet.paths.iter().filter(move |path| sheet.layer_of(path) == layer));
    let paths =
        in_block.flat_map(|placed| &sheet.paths[placed.paths.clone()]).chain(on_layer).take(MOST_HIGHLIGHTED);
    plan.painter.extend(paths.map(|path| Shape::line(plan.path(&path.points), (1.5, plan.palette.editing))));
}

/// Paints the doubts, the gaps that were closed, and what is chosen. `kept` is a room that is about to be merged.
fn paint_marks(plan: &PlanPainter<'_>, review: &Review, kept: Option<DVec2>) {
    let (reading, palette) = (&review.plan().recognised.reading, plan.palette);
    for room in reading.rooms.iter().filter(|room| !room.doubts.is_empty()) {
        plan.light(&room.outline, palette.warning, 1.5, 0.0);
    }
    for mend in
        review.choices().mends.iter().map(|mend| mend.mapped(|point| point * review.metres_per_unit()))
    {
        if let Mend::Wall(line) = mend {
            paint_line(plan, line, palette.link, 2.0);
        }
    }
    if let Some(at) = kept.or(review.chosen) {
        let room = || reading.room_at(at).map(|room| reading.rooms[room].outline.clone());
        let desk = reading.desk_at(at).map(|desk| reading.desks[desk].top());
        plan.light(&desk.or_else(room).unwrap_or_default(), palette.link, 2.5, 0.12);
    }
    for stray in &reading.strays {
        let colour = if review.chosen == Some(stray.text.centre) { palette.link } else { palette.error };
        paint_pill(plan, plan.camera.screen_from_world(stray.text.centre), &stray.number, colour);
    }
}
