//! Controls in the window's own look. None of them changes the project.

mod buttons;
mod calendar;
mod counter;
mod fields;
mod grid;
mod grid_data;
mod search_list;

use std::sync::Arc;

use egui::{Align, Align2, Color32, FontId, Galley, Layout, Painter, Pos2, Rect, RichText, Sense, Ui, vec2};
use lucide_icons::Icon;

use super::theme::{self, PADDING};
use crate::drawing::PersonMark;
use crate::model::{Project, Subject};

pub use buttons::{
    announce, icon_button, link, paint_icon, paint_tick, primary_button, row, segmented, tab, tick_box,
    ticked_row, toolbar,
};
pub use calendar::{calendar_fields, date_field, day_picker, month, set_date_habits};
pub use counter::Counter;
pub use fields::{
    VARIOUS, choice_field, committing_box, count_field, drop_down, fact, field_button,
    focus_with_all_selected, labelled, option, option_list, paragraph_field, parse_amount, parse_count,
    pick_field, removable, shared, text_box, text_field, weekdays_field,
};
pub use grid::{Grid, GridEvent};
pub use grid_data::{GridColumn, GridData, GridRows};
pub use search_list::{SearchEntry, SearchList};

/// Lays out one line of text, ending in an ellipsis if it is wider than `width`.
pub fn elided(painter: &Painter, text: &str, font: FontId, colour: Color32, width: f32) -> Arc<Galley> {
    let mut job = egui::text::LayoutJob::simple_singleline(text.replace('\n', " "), font, colour);
    job.wrap = egui::text::TextWrapping::truncate_at_width(width.max(0.0));
    painter.layout_job(job)
}

/// Paints elided text within `rect`, and returns whether it had to be shortened.
pub fn paint_text(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> bool {
    let galley = elided(painter, text, font, colour, rect.width());
    let is_elided = galley.elided;
    painter.galley(align.align_size_within_rect(galley.size(), rect).min, galley, colour);
    is_elided
}

/// Paints a person's initials on their department's colour, or an item's icon.
pub fn paint_subject(painter: &Painter, project: &Project, subject: Subject, centre: Pos2, radius: f32) {
    let palette = theme::palette(painter.ctx());
    let (fill, text, font, colour) = match subject.person().and_then(|id| project.get(id)) {
        Some(person) => (
            palette.ink(PersonMark::ink(project, person)),
            person.initials(),
            theme::strong(radius * 0.8),
            palette.on_accent,
        ),
        None => {
            (palette.field, Icon::Package.unicode().to_string(), theme::icons(radius * 1.15), palette.text)
        }
    };
    painter.circle_filled(centre, radius, fill);
    painter.text(centre, Align2::CENTER_CENTER, text, font, colour);
}

pub fn section_title(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).font(theme::strong(11.0)).color(theme::palette(ui.ctx()).quiet));
}

/// Shows a padded block of a side panel, with a rule under it.
pub fn section<R>(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let frame = egui::Frame::new().inner_margin(PADDING).show(ui, |ui| {
        ui.set_width(ui.available_width());
        if !title.is_empty() {
            section_title(ui, title);
        }
        contents(ui)
    });
    ui.painter().hline(
        frame.response.rect.x_range(),
        frame.response.rect.bottom(),
        theme::palette(ui.ctx()).rule(),
    );
    ui.add_space(-ui.spacing().item_spacing.y);
    frame.inner
}

/// Shows a section that opens and closes when its title is clicked.
pub fn folded_section(ui: &mut Ui, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    fold(ui, ui.scope_id().with(title), title, starts_open, contents);
}

/// Shows the rarer fields of an inspector under "More". Once opened, it stays so for whatever is selected next.
pub fn more_section(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let id = egui::Id::unique("more fields");
    fold(ui, id, "More", false, |_| {});
    if ui.data(|data| data.get_temp(id)) == Some(true) {
        contents(ui);
    }
}

fn fold(ui: &mut Ui, id: egui::Id, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    let palette = theme::palette(ui.ctx());
    let is_open = ui.data_mut(|data| *data.get_temp_mut_or(id, starts_open));
    section(ui, "", |ui| {
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 14.0), Sense::hover());
        let response =
            ui.interact(rect.expand(f32::from(PADDING) - 2.0), response.id.with("fold"), Sense::click());
        let colour = if response.hovered() { palette.text } else { palette.quiet };
        ui.painter().text(rect.left_center(), Align2::LEFT_CENTER, title, theme::strong(11.0), colour);
        paint_icon(
            ui,
            rect.with_min_x(rect.right() - 16.0),
            if is_open { Icon::ChevronUp } else { Icon::ChevronDown },
            colour,
        );
        announce(
            ui,
            &response,
            &format!("{} {}", if is_open { "Close" } else { "Open" }, title.to_lowercase()),
        );
        let stays_open = is_open ^ response.clicked();
        ui.data_mut(|data| data.insert_temp(id, stays_open));
        if is_open {
            ui.push_id(title, contents);
        }
    });
}

/// Shows a dialog's buttons, from right to left.
pub fn button_row<R>(ui: &mut Ui, buttons: impl FnOnce(&mut Ui) -> R) -> R {
    ui.add_space(theme::GAP);
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), theme::CONTROL_HEIGHT),
        Layout::right_to_left(Align::Center),
        buttons,
    )
    .inner
}

pub fn meter(ui: &mut Ui, share: f32) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 4.0), Sense::hover());
    paint_meter(ui.painter(), rect, share);
}

/// Paints a bar that is filled to `share`. Above 1 it takes the colour of an error.
pub fn paint_meter(painter: &Painter, rect: Rect, share: f32) {
    let palette = theme::palette(painter.ctx());
    painter.rect_filled(rect, 2, palette.divider);
    if share > 0.0 {
        let filled = rect.with_max_x(rect.left() + rect.width() * share.min(1.0));
        painter.rect_filled(filled, 2, if share > 1.0 { palette.error } else { palette.accent });
    }
}

/// Shows a coloured box for a warning or an error. `more` adds widgets under the text.
pub fn callout<R>(ui: &mut Ui, is_error: bool, text: &str, more: impl FnOnce(&mut Ui) -> R) -> R {
    let palette = theme::palette(ui.ctx());
    let (fill, colour) =
        if is_error { (palette.error_fill, palette.error) } else { (palette.warning_fill, palette.warning) };
    let frame = egui::Frame::new().fill(fill).corner_radius(6).inner_margin(vec2(10.0, 8.0));
    let contents = |ui: &mut Ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(RichText::new(text).color(colour));
        more(ui)
    };
    frame.show(ui, contents).inner
}

/// Shows the title and the explanation of an empty view, with `actions` under them.
pub fn empty_state(ui: &mut Ui, title: &str, text: &str, actions: impl FnOnce(&mut Ui)) {
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 60.0).max(14.0));
        ui.set_max_width(520.0);
        ui.label(RichText::new(title).font(theme::strong(14.0)));
        ui.weak(text);
        ui.add_space(4.0);
        actions(ui);
    });
}
