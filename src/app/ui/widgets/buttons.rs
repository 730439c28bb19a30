//! Buttons, tabs, tick boxes and other clickable controls.

use egui::{
    Align2, Button, Color32, CursorIcon, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use lucide_icons::Icon;

use super::paint_text;
use crate::app::ui::theme::{self, CONTROL_HEIGHT, RADIUS};

/// Names a hand-painted control for screen readers, and outlines it while it has the keyboard focus.
pub fn announce(ui: &Ui, response: &Response, label: &str) {
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), label));
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect,
            RADIUS,
            Stroke::new(1.0, theme::palette(ui.ctx()).link),
            StrokeKind::Inside,
        );
    }
}

/// Adds a clickable area that is highlighted when hovered or chosen, for the caller to paint on.
pub fn row(ui: &mut Ui, size: Vec2, sense: Sense, label: &str, is_chosen: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, sense);
    let palette = theme::palette(ui.ctx());
    if is_chosen || response.hovered() {
        ui.painter().rect_filled(rect, RADIUS, if is_chosen { palette.chosen } else { palette.field });
    }
    announce(ui, &response, label);
    response
}

pub fn primary_button(ui: &mut Ui, text: &str) -> Response {
    let palette = theme::palette(ui.ctx());
    let text = RichText::new(text).font(theme::strong(13.0)).color(palette.on_accent);
    let response = ui.add(Button::new(text).fill(palette.accent));
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect.expand(1.5),
            RADIUS,
            Stroke::new(1.5, palette.link),
            StrokeKind::Outside,
        );
    }
    response.on_hover_cursor(CursorIcon::PointingHand)
}

pub fn link(ui: &mut Ui, text: &str) -> Response {
    ui.add(egui::Link::new(RichText::new(text).font(theme::strong(12.5))))
}

/// Adds a button with only an icon. `label` is its tooltip and its name for screen readers.
pub fn icon_button(ui: &mut Ui, icon: Icon, label: &str) -> Response {
    let response = row(ui, Vec2::splat(CONTROL_HEIGHT - 2.0), Sense::click(), label, false);
    paint_icon(ui, response.rect, icon, theme::palette(ui.ctx()).quiet);
    response.on_hover_text(label)
}

pub fn paint_icon(ui: &Ui, rect: Rect, icon: Icon, colour: Color32) {
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, icon.unicode(), theme::icons(15.0), colour);
}

/// Adds a tab as tall as the bar that it is in.
pub fn tab(ui: &mut Ui, text: &str, is_chosen: bool) -> Response {
    let palette = theme::palette(ui.ctx());
    let width =
        ui.painter().layout_no_wrap(text.to_owned(), theme::strong(13.0), palette.text).size().x + 10.0;
    let (rect, response) =
        ui.allocate_exact_size(vec2(width, ui.available_height().min(44.0)), Sense::click());
    let (font, colour) = match (is_chosen, response.hovered()) {
        (true, _) => (theme::strong(13.0), palette.link),
        (false, is_hovered) => (theme::regular(13.0), if is_hovered { palette.text } else { palette.quiet }),
    };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, font, colour);
    if is_chosen {
        ui.painter().rect_filled(rect.with_min_y(rect.bottom() - 2.0), 0, palette.link);
    }
    announce(ui, &response, text);
    response
}

/// Adds side-by-side choices, each with the colour that it has while chosen. Returns the index of the one clicked.
pub fn segmented(ui: &mut Ui, choices: &[(&str, Color32)], chosen: usize, width_each: f32) -> Option<usize> {
    let palette = theme::palette(ui.ctx());
    let (whole, _) = ui.allocate_exact_size(
        vec2(width_each * choices.len() as f32 + 4.0, CONTROL_HEIGHT + 2.0),
        Sense::hover(),
    );
    ui.painter().rect_filled(whole, RADIUS + 1, palette.field);
    let mut clicked = None;
    for (index, (text, fill)) in choices.iter().enumerate() {
        let rect = Rect::from_min_size(
            whole.min + vec2(2.0 + width_each * index as f32, 2.0),
            vec2(width_each, whole.height() - 4.0),
        );
        let response = ui.interact(rect, ui.scope_id().with(text), Sense::click());
        let (fill, font, colour) = match (index == chosen, response.hovered()) {
            (true, _) => (*fill, theme::strong(13.0), palette.on_accent),
            (false, is_hovered) => {
                (if is_hovered { palette.hover } else { palette.field }, theme::regular(13.0), palette.quiet)
            }
        };
        ui.painter().rect_filled(rect, RADIUS, fill);
        ui.painter().text(rect.center(), Align2::CENTER_CENTER, text, font, colour);
        announce(ui, &response, text);
        if response.clicked() {
            clicked.get_or_insert(index);
        }
    }
    clicked
}

pub fn paint_tick(ui: &Ui, square: Rect, is_ticked: bool, has_focus: bool) {
    let palette = theme::palette(ui.ctx());
    let (fill, edge) =
        if is_ticked { (palette.accent, palette.accent) } else { (palette.panel, palette.quiet) };
    let edge = if has_focus { Stroke::new(2.0, palette.text) } else { Stroke::new(1.0, edge) };
    ui.painter().rect(square, 3, fill, edge, StrokeKind::Inside);
    if is_ticked {
        let tick = [vec2(-3.5, 0.2), vec2(-1.0, 2.8), vec2(3.6, -2.8)].map(|offset| square.center() + offset);
        ui.painter().line(tick.to_vec(), Stroke::new(1.7, palette.on_accent));
    }
}

/// Adds a bar of `height` across the top of a view, and lays out its contents from the left.
pub fn toolbar<R>(ui: &mut Ui, height: f32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let bar = ui.allocate_ui_with_layout(
        vec2(ui.available_width(), height),
        egui::Layout::left_to_right(egui::Align::Center),
        |ui| {
            ui.set_height(height);
            ui.add_space(8.0);
            contents(ui)
        },
    );
    ui.add_space(-ui.spacing().item_spacing.y);
    bar.inner
}

/// Adds a list row with two columns of tick boxes. A box whose state is `None` is left out, and the first row has the
/// columns' titles over it. Returns which boxes were clicked, and whether the pointer is on the row.
pub fn ticked_row(
    ui: &mut Ui,
    text: &str,
    aside: &str,
    ticks: [(&str, Option<bool>); 2],
    is_first: bool,
) -> ([bool; 2], bool) {
    const COLUMN_WIDTH: f32 = 46.0;
    let palette = theme::palette(ui.ctx());
    let (whole, response) = ui
        .allocate_exact_size(vec2(ui.available_width(), if is_first { 40.0 } else { 20.0 }), Sense::hover());
    let (titles, rect) = whole.split_top_bottom_at_y(whole.bottom() - 20.0);
    ui.add_space(2.0 - ui.spacing().item_spacing.y);
    let is_hovered = ui.rect_contains_pointer(rect);
    ui.painter().rect_filled(rect, RADIUS, if is_hovered { palette.field } else { Color32::TRANSPARENT });
    let words = rect.with_max_x(rect.right() - COLUMN_WIDTH * 2.0);
    let aside = ui.painter().text(
        words.right_center(),
        Align2::RIGHT_CENTER,
        aside,
        theme::regular(11.0),
        palette.quiet,
    );
    paint_text(
        ui.painter(),
        words.with_max_x(aside.left() - 4.0),
        Align2::LEFT_CENTER,
        text,
        theme::regular(13.0),
        palette.text,
    );
    let tick = |column: usize| {
        let (title, is_ticked) = ticks[column];
        let x = words.right() + COLUMN_WIDTH * (column as f32 + 0.5);
        if is_first {
            ui.painter().text(
                egui::pos2(x, titles.center().y),
                Align2::CENTER_CENTER,
                title,
                theme::strong(11.0),
                palette.quiet,
            );
        }
        let Some(is_ticked) = is_ticked else { return false };
        let square = Rect::from_center_size(egui::pos2(x, rect.center().y), Vec2::splat(15.0));
        let response = ui.interact(square.expand(2.5), response.id.with(column), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, is_ticked, format!("{title}: {text}"))
        });
        paint_tick(ui, square, is_ticked, response.has_focus());
        response.clicked()
    };
    ([0, 1].map(tick), is_hovered)
}

/// Adds a tick box, with `aside` in small print at the right. Returns whether it was clicked.
pub fn tick_box(ui: &mut Ui, is_ticked: bool, text: &str, aside: &str) -> bool {
    let palette = theme::palette(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 20.0), Sense::click());
    let square = Rect::from_center_size(rect.left_center() + vec2(8.0, 0.0), Vec2::splat(15.0));
    paint_tick(ui, square, is_ticked, response.has_focus());
    let small_print = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        aside,
        theme::regular(11.5),
        palette.quiet,
    );
    let room = rect.with_min_x(square.right() + 8.0).with_max_x(small_print.left() - 6.0);
    paint_text(ui.painter(), room, Align2::LEFT_CENTER, text, theme::regular(13.0), palette.text);
    response.widget_info(|| WidgetInfo::selected(Role::CheckBox, ui.is_enabled(), is_ticked, text));
    response.clicked()
}
