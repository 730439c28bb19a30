//! A bar for each storey, split by department, now and as planned.

use std::collections::BTreeMap;

use egui::{Align2, CursorIcon, Key, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

use super::OccupancyCache;
use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, paint_text};
use crate::app::ui::{Tip, show_tip, theme};
use crate::drawing::Ink;
use crate::model::{DepartmentId, StoreyId};
use crate::occupancy::Usage;
use crate::projection::{Moment, State};
use crate::text::{counted, natural_key, short_date};

const LABEL_WIDTH: f32 = 190.0;
const BAR_HEIGHTS: [f32; 2] = [20.0, 40.0];

/// The occupants of a storey: a block for each department with its head count, and the totals.
struct StoreyBar {
    blocks: Vec<(Option<DepartmentId>, u32)>,
    total: Usage,
}

pub struct StoreyRow {
    storey: StoreyId,
    /// The storey at present, and at the moment in view.
    bars: [StoreyBar; 2],
}

/// A department's block that is being dragged to another storey.
pub struct BlockDrag {
    department: Option<DepartmentId>,
    from: StoreyId,
    cached_tip: Option<(StoreyId, Tip)>,
}

fn bar(state: State<'_>, storey: StoreyId) -> StoreyBar {
    let shares: Vec<_> = state.rooms(storey).flat_map(|room| state.shares_of_room(room)).collect();
    let mut heads = BTreeMap::new();
    for share in shares.iter().filter(|share| share.usage.occupants > 0) {
        let name = share.department.map(|department| natural_key(&state.project().name_of(department)));
        *heads.entry((name.is_none(), name, share.department)).or_default() += share.usage.occupants;
    }
    StoreyBar {
        blocks: heads.into_iter().map(|((.., department), heads)| (department, heads)).collect(),
        total: Usage::of(&shares),
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, dragged: &mut Option<BlockDrag>) {
    let scene = workspace.scene.clone();
    let derived = workspace.derived.clone();
    let palette = theme::palette(ui.ctx());
    let cache = scene.panels.get::<OccupancyCache>();
    let rows = cache.stack.get_or_init(|| {
        let row = |storey| StoreyRow {
            storey,
            bars: [derived.projection.present(), scene.state()].map(|state| bar(state, storey)),
        };
        scene.loads.iter().map(|load| row(load.storey)).collect()
    });
    let widest = rows
        .iter()
        .flat_map(|row| &row.bars)
        .map(|bar| bar.total.occupants as f32 + bar.total.vacant as f32)
        .fold(1.0, f32::max);
    let later = match workspace.view.planning_moment {
        Moment::On(date) => short_date(date),
        Moment::Before => "Now".to_owned(),
        Moment::After => "After".to_owned(),
    };
    let mut target = None;
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.add_space(6.0);
        for row in rows {
            let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 84.0), Sense::hover());
            let rect = rect.shrink2(vec2(8.0, 0.0));
            if dragged.as_ref().is_some_and(|drag| drag.from != row.storey) && ui.rect_contains_pointer(rect)
            {
                ui.painter().rect(
                    rect,
                    6,
                    palette.chosen,
                    Stroke::new(1.5, palette.link),
                    StrokeKind::Inside,
                );
                target = Some(row.storey);
            }
            let (label, bars) = rect.shrink(10.0).split_left_right_at_x(rect.left() + LABEL_WIDTH);
            let total = &row.bars[1].total;
            let (upper, lower) = label.with_max_x(label.right() - 66.0).split_top_bottom_at_fraction(0.5);
            let name = workspace.project().storey_label(row.storey);
            let response = ui.interact(label, ui.scope_id().with(row.storey), Sense::click());
            widgets::announce(ui, &response, &name);
            if response.clicked() {
                workspace.select([row.storey]);
            }
            paint_text(ui.painter(), upper, Align2::LEFT_BOTTOM, &name, theme::strong(14.0), palette.text);
            paint_text(
                ui.painter(),
                lower,
                Align2::LEFT_TOP,
                &format!("{} in {:.0} seats", total.occupants, total.seats),
                theme::regular(12.0),
                palette.quiet,
            );
            for (index, (bar, when)) in row.bars.iter().zip(["Now", &later]).enumerate() {
                let strip = Rect::from_min_size(
                    bars.min + vec2(0.0, index as f32 * (BAR_HEIGHTS[0] + 4.0)),
                    vec2(bars.width(), BAR_HEIGHTS[index]),
                );
                ui.painter().text(
                    strip.left_center() - vec2(8.0, 0.0),
                    Align2::RIGHT_CENTER,
                    when,
                    theme::regular(11.0),
                    palette.quiet,
                );
                blocks(workspace, ui, dragged, strip, (row.storey, bar), strip.width() / widest, index == 1);
            }
        }
    });
    finish_drag(workspace, ui, dragged, target);
}

fn blocks(
    workspace: &mut Workspace,
    ui: &Ui,
    dragged: &mut Option<BlockDrag>,
    strip: Rect,
    (storey, bar): (StoreyId, &StoreyBar),
    width_each: f32,
    is_planned: bool,
) {
    let palette = theme::palette(ui.ctx());
    let project = workspace.project().clone();
    let mut left = strip.left();
    let mut next = |count: f32| {
        left += count * width_each;
        Rect::from_min_max(pos2(left - count * width_each, strip.top()), pos2(left - 1.5, strip.bottom()))
    };
    let write = |rect: Rect, wordings: [String; 2], colour| {
        let font = if is_planned { theme::strong(12.0) } else { theme::regular(11.0) };
        let galleys = wordings.map(|text| ui.painter().layout_no_wrap(text, font.clone(), colour));
        if let Some(galley) = galleys.into_iter().find(|galley| galley.size().x + 4.0 < rect.width()) {
            ui.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
        }
    };
    for (department, heads) in bar.blocks.iter().copied() {
        let rect = next(heads as f32);
        let own = department.and_then(|id| project.get(id));
        let name = own.map_or("No department", |own| &own.name);
        let (solid, pale) =
            own.map_or((Ink::Neutral, Ink::Floor), |own| (Ink::Solid(own.colour), Ink::Wash(own.colour)));
        ui.painter().rect_filled(rect, 3, palette.ink(if is_planned { solid } else { pale }));
        write(
            rect,
            [format!("{name} {heads}"), heads.to_string()],
            if is_planned { palette.on_accent } else { palette.text },
        );
        let response =
            ui.interact(rect, ui.scope_id().with((storey, department, is_planned)), Sense::click_and_drag());
        let label =
            format!("{name} on {}{}", project.storey_label(storey), if is_planned { "" } else { ", now" });
        widgets::announce(ui, &response, &label);
        if response.drag_started_by(egui::PointerButton::Primary) {
            *dragged = Some(BlockDrag { department, from: storey, cached_tip: None });
        } else if response.clicked() {
            workspace.select(department);
        }
        response
            .on_hover_cursor(CursorIcon::Grab)
            .on_hover_text(format!("{label}: {}", counted(heads as usize, "person", "people")));
    }
    if bar.total.vacant > 0.0 {
        let rect = next(bar.total.vacant as f32);
        ui.painter().rect_stroke(
            rect,
            3,
            Stroke::new(1.0, palette.quiet.gamma_multiply(0.6)),
            StrokeKind::Inside,
        );
        write(rect, [format!("{} free", bar.total.vacant), bar.total.vacant.to_string()], palette.quiet);
    }
}

/// Shows the tip of a drag under way, or ends the drag on release or Escape.
fn finish_drag(
    workspace: &mut Workspace,
    ui: &Ui,
    dragged: &mut Option<BlockDrag>,
    target: Option<StoreyId>,
) {
    let Some(mut drag) = dragged.take() else { return };
    let (is_escaped, is_down, pointer) = ui.input(|input| {
        (input.key_pressed(Key::Escape), input.pointer.primary_down(), input.pointer.latest_pos())
    });
    if is_escaped || !is_down {
        if !is_escaped && let Some(to) = target {
            workspace.restack(drag.department, drag.from, to);
        }
        return;
    }
    drag.cached_tip = target.map(|to| {
        drag.cached_tip
            .take()
            .filter(|(storey, _)| *storey == to)
            .unwrap_or_else(|| (to, workspace.describe_restack(drag.department, drag.from, to).1))
    });
    let name = drag.department.map_or("No department".to_owned(), |id| workspace.project().name_of(id));
    let tip = drag.cached_tip.as_ref().map_or(
        Tip { title: name, detail: "Drop on another storey".to_owned(), is_refusal: false },
        |(_, tip)| tip.clone(),
    );
    ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    if let Some(pointer) = pointer {
        show_tip(ui, &tip, pointer);
    }
    *dragged = Some(drag);
}
