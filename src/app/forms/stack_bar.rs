//! A storey as a bar, with a block for each department.

use egui::{Rect, Stroke, StrokeKind, Ui, pos2};

use crate::app::ui::theme;
use crate::drawing::Ink;
use crate::model::Project;
use crate::seating::StackBar;

/// Paints `bar` in `strip`, whose whole width stands for `widest` people. Returns where each of its blocks is.
pub fn paint_stack_bar(
    ui: &Ui,
    project: &Project,
    bar: &StackBar,
    strip: Rect,
    widest: f32,
    is_solid: bool,
) -> Vec<Rect> {
    let palette = theme::palette(ui.ctx());
    let mut left = strip.left();
    let mut next = |count: f32| {
        let start = left;
        left += count * strip.width() / widest;
        Rect::from_min_max(pos2(start, strip.top()), pos2((left - 1.5).max(start + 0.5), strip.bottom()))
    };
    let write = |rect: Rect, wordings: [String; 2], colour| {
        let font = if is_solid { theme::strong(12.0) } else { theme::regular(11.0) };
        let galleys = wordings.map(|text| ui.painter().layout_no_wrap(text, font.clone(), colour));
        if let Some(galley) = galleys.into_iter().find(|galley| galley.size().x + 4.0 < rect.width()) {
            ui.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
        }
    };
    let mut blocks = Vec::new();
    for (department, heads) in bar.blocks.iter().copied() {
        let rect = next(heads as f32);
        let own = department.and_then(|id| project.get(id));
        let name = own.map_or("No department", |own| &own.name);
        let (solid, pale) =
            own.map_or((Ink::Neutral, Ink::Floor), |own| (Ink::Solid(own.colour), Ink::Wash(own.colour)));
        ui.painter().rect_filled(rect, 3, palette.ink(if is_solid { solid } else { pale }));
        write(
            rect,
            [format!("{name} {heads}"), heads.to_string()],
            if is_solid { palette.on_accent } else { palette.text },
        );
        blocks.push(rect);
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
    blocks
}
