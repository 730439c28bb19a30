//! A drag in progress. It may start and end in any panel, so the panels only say what is under the pointer.

use egui::{Align2, CursorIcon, Id, Key, LayerId, Order, Pos2, Ui, vec2};
use glam::DVec2;

use crate::app::dropping::Tip;
use crate::app::{App, theme, widgets};
use crate::model::StoreyId;
use crate::moves::{DragPayload, DropTarget, DropVerdict};

/// How long the pointer must rest on a storey before the plan goes there.
pub const HOLD_SECONDS: f64 = 0.45;

pub struct Drag {
    pub payload: DragPayload,
    /// Where on which storey it began, for the dashed trail.
    pub start: Option<(StoreyId, DVec2)>,
    /// The storey in the list that the pointer is over, and since when.
    pub held: Option<(StoreyId, f64)>,
    /// What the pointer is over in this frame.
    target: Option<DropTarget>,
    judged: Option<(DropTarget, DropVerdict, Tip)>,
}

impl Drag {
    pub fn new(payload: DragPayload, start: Option<(StoreyId, DVec2)>) -> Self {
        Self { payload, start, target: None, held: None, judged: None }
    }
}

impl App {
    /// Says that the pointer is over `target`, and tells what a drop would do.
    pub(super) fn drag_over(&mut self, target: DropTarget) -> Option<DropVerdict> {
        let mut drag = self.drag.take()?;
        let judged = drag.judged.take().filter(|(judged, ..)| *judged == target).unwrap_or_else(|| {
            let verdict = self.judge(&drag.payload, target);
            let tip = self.describe_drop(&drag.payload, target, &verdict);
            (target, verdict, tip)
        });
        let verdict = judged.1.clone();
        self.drag = Some(Drag { target: Some(target), judged: Some(judged), ..drag });
        Some(verdict)
    }
}

/// Ends the drag on release or Escape, and otherwise shows its tip.
pub fn finish_frame(app: &mut App, ui: &Ui) {
    let Some(mut drag) = app.drag.take() else { return };
    let (is_escaped, is_down, pointer) =
        ui.input(|i| (i.key_pressed(Key::Escape), i.pointer.primary_down(), i.pointer.latest_pos()));
    let target = drag.target.take();
    if is_escaped || !is_down {
        if let Some(target) = target.filter(|_| !is_escaped) {
            app.drop_payload(&drag.payload, target);
        }
        return ui.ctx().request_repaint();
    }
    let tip = match (&drag.judged, target, drag.held) {
        (Some((.., tip)), Some(_), _) => tip.clone(),
        (.., Some((storey, _))) if Some(storey) != app.view.storey => {
            Tip { title: format!("Hold to go to {}", app.project().name_of(storey)), ..Tip::default() }
        }
        _ => {
            let title = crate::text::capitalised(&app.name_subjects(&drag.payload.subjects));
            Tip { title, detail: "Drop on a desk or room".to_owned(), is_refusal: false }
        }
    };
    ui.ctx().set_cursor_icon(if tip.is_refusal { CursorIcon::NotAllowed } else { CursorIcon::Grabbing });
    if let Some(pointer) = pointer {
        paint_people(app, ui, &drag.payload, pointer);
        show_tip(ui, &tip, pointer);
    }
    app.drag = Some(drag);
}

/// The first few of the people who are being dragged, as a stack under the pointer.
fn paint_people(app: &App, ui: &Ui, payload: &DragPayload, pointer: Pos2) {
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("drag load")));
    let people: Vec<_> =
        payload.subjects.iter().filter(|subject| subject.person().is_some()).take(3).collect();
    for (index, person) in people.into_iter().enumerate().rev() {
        widgets::paint_subject(
            &painter,
            app.project(),
            *person,
            pointer + vec2(5.0, -4.0) * index as f32,
            13.0,
        );
    }
}

pub fn show_tip(ui: &Ui, tip: &Tip, pointer: Pos2) {
    let palette = theme::palette(ui.ctx());
    let screen = ui.ctx().content_rect();
    let (pivot, side) =
        if pointer.x > screen.right() - 380.0 { (Align2::RIGHT_TOP, -1.0) } else { (Align2::LEFT_TOP, 1.0) };
    let area =
        egui::Area::new(Id::unique("drag tip")).order(Order::Tooltip).interactable(false).fade_in(false);
    area.pivot(pivot).fixed_pos(pointer + vec2(22.0 * side, 14.0)).show(ui.ctx(), |ui| {
        let (fill, title, detail) = if tip.is_refusal {
            (palette.error_fill, palette.error, palette.error)
        } else {
            (palette.tip, palette.on_accent, palette.tip_quiet)
        };
        egui::Frame::new()
            .fill(fill)
            .corner_radius(6)
            .inner_margin(vec2(10.0, 7.0))
            .shadow(ui.visuals().popup_shadow)
            .show(ui, |ui| {
                ui.set_max_width(330.0);
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(egui::RichText::new(&tip.title).font(theme::strong(12.5)).color(title));
                if !tip.detail.is_empty() {
                    ui.label(egui::RichText::new(&tip.detail).size(11.5).color(detail));
                }
            });
    });
}
