//! Labelled fields. Each shows the stored value, and returns a new one only when the user has finished changing it.

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Align2, Key, Layout, Popup, Response, Sense, TextEdit, Ui, vec2};
use lucide_icons::Icon;

use super::{announce, icon_button, paint_icon, paint_text, row, section_title};
use crate::app::ui::theme::{self, CONTROL_HEIGHT, RADIUS};
use crate::geometry::snap;
use crate::model::{Vocabulary, WEEKDAY_NAMES, Weekdays};
use crate::text::tidy;

const LABEL_WIDTH: f32 = 84.0;
/// The text of a field in which the selected objects differ.
pub const VARIOUS: &str = "Various";

/// Shows a label at the left, and `control` in the rest of the width.
pub fn labelled<R>(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui) -> R) -> R {
    let contents = |ui: &mut Ui| {
        let (rect, _) = ui.allocate_exact_size(vec2(LABEL_WIDTH, CONTROL_HEIGHT), Sense::hover());
        let colour = theme::palette(ui.ctx()).quiet;
        let mut galley = ui.painter().layout_no_wrap(label.to_owned(), theme::regular(13.0), colour);
        if galley.size().x > LABEL_WIDTH {
            // A long label takes two smaller lines rather than losing its end.
            let mut job =
                egui::text::LayoutJob::simple(label.to_owned(), theme::regular(11.0), colour, LABEL_WIDTH);
            job.wrap.max_rows = 2;
            galley = ui.painter().layout_job(job);
        }
        ui.painter().galley(
            Align2::LEFT_CENTER.align_size_within_rect(galley.size(), rect).min,
            galley,
            colour,
        );
        ui.push_id(label, control).inner
    };
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), CONTROL_HEIGHT),
        Layout::left_to_right(Align::Center),
        contents,
    )
    .inner
}

/// Shows a labelled value that cannot be edited.
pub fn fact(ui: &mut Ui, label: &str, value: &str) {
    labelled(ui, label, |ui| ui.add(egui::Label::new(value).truncate()));
}

/// Shows one entry of a list with a cross, and returns whether the cross was clicked.
pub fn removable(ui: &mut Ui, label: &str, value: &str) -> bool {
    labelled(ui, label, |ui| {
        let entry = |ui: &mut Ui| {
            let is_removed = icon_button(ui, Icon::X, &format!("Remove {value}")).clicked();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(egui::Label::new(value).truncate())
            });
            is_removed
        };
        ui.with_layout(Layout::right_to_left(Align::Center), entry).inner
    })
}

/// Shows a text box that edits `text` as it is typed.
pub fn text_box(ui: &mut Ui, name: &str, text: &mut String, hint: &str, width: f32) -> Response {
    let edit = TextEdit::singleline(text)
        .id(ui.scope_id().with(name))
        .hint_text(hint.to_owned())
        .margin(vec2(8.0, 4.0))
        .align(egui::Align2::LEFT_CENTER);
    ui.add_sized(vec2(width, CONTROL_HEIGHT), edit).accessible_name(name)
}

/// Focuses a text box and selects its text, so that typing replaces it.
pub fn focus_with_all_selected(ctx: &egui::Context, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ctx, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ctx, id);
    ctx.memory_mut(|memory| memory.request_focus(id));
}

/// Shows a text box, and returns the new text on Enter or on leaving the box. Escape discards the change.
pub fn committing_box(ui: &mut Ui, name: &str, stored: &str, hint: &str, width: f32) -> Option<String> {
    const LONGEST_FIGURE: usize = 12;
    committing(ui, name, stored, |ui, text| {
        let response = text_box(ui, name, text, hint, width);
        // A figure is typed over, and not added to.
        let is_figure =
            stored.len() <= LONGEST_FIGURE && stored.starts_with(|first: char| first.is_ascii_digit());
        if response.clicked() && is_figure && text == stored {
            focus_with_all_selected(ui.ctx(), response.id, text);
        }
        response
    })
}

/// Shows a box of several lines under a title, and returns the new text on leaving the box.
pub fn paragraph_field(ui: &mut Ui, title: &str, stored: &str, hint: &str) -> Option<String> {
    ui.add_space(2.0);
    section_title(ui, title);
    committing(ui, title, stored, |ui, text| {
        let edit = TextEdit::multiline(text)
            .id(ui.scope_id().with(title))
            .hint_text(hint.to_owned())
            .margin(vec2(8.0, 4.0));
        ui.add(edit.desired_rows(3).desired_width(ui.available_width())).accessible_name(title)
    })
}

/// Keeps the text of `field` as a draft while it has the focus, and returns it tidied once the focus leaves.
fn committing(
    ui: &mut Ui,
    name: &str,
    stored: &str,
    field: impl FnOnce(&mut Ui, &mut String) -> Response,
) -> Option<String> {
    let id = ui.scope_id().with(name).with("draft");
    let draft: Option<String> = ui.data_mut(|data| data.remove_temp(id));
    let mut text = draft.unwrap_or_else(|| stored.to_owned());
    let response = field(ui, &mut text);
    if ui.memory(|memory| memory.has_focus(response.id)) {
        if text != stored {
            ui.data_mut(|data| data.insert_temp(id, text));
        }
        return None;
    }
    let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
    (text != stored && !is_escaped).then(|| tidy(&text))
}

pub fn text_field(ui: &mut Ui, label: &str, stored: &str, hint: &str) -> Option<String> {
    labelled(ui, label, |ui| committing_box(ui, label, stored, hint, ui.available_width()))
}

/// Shows a field for a whole number. On a change, returns the number, `Ok(None)` for an emptied box, or an error.
pub fn count_field(
    ui: &mut Ui,
    label: &str,
    stored: Option<u32>,
    hint: &str,
) -> Option<Result<Option<u32>, String>> {
    let text = text_field(ui, label, &stored.map(|count| count.to_string()).unwrap_or_default(), hint)?;
    Some(parse_count(label, &text))
}

pub fn parse_count(label: &str, text: &str) -> Result<Option<u32>, String> {
    let count = text.parse().ok().filter(|count| *count <= 1_000_000);
    if text.is_empty() {
        Ok(None)
    } else {
        count.map(Some).ok_or_else(|| format!("{label} must be a whole number, not “{text}”."))
    }
}

/// Parses a number in `range`, with or without its unit. Empty text gives `None`.
pub fn parse_amount(
    text: &str,
    unit: &str,
    range: std::ops::RangeInclusive<f64>,
) -> Result<Option<f64>, String> {
    let figures = text.trim_end_matches(unit).trim();
    // A comma before three digits could be a thousands separator, so it is refused rather than guessed at.
    let is_clear = figures.rsplit_once(',').is_none_or(|(_, decimals)| decimals.len() != 3);
    let amount = figures.replace(',', ".").parse().ok().filter(|amount| is_clear && range.contains(amount));
    let refusal = || format!("“{text}” is not a plain number from {} to {}.", range.start(), range.end());
    if figures.is_empty() { Ok(None) } else { amount.map(|amount| Some(snap(amount))).ok_or_else(refusal) }
}

/// Adds a button that looks like a field, for opening a list or a dialog.
pub fn field_button(ui: &mut Ui, name: &str, text: &str, icon: Icon, width: f32) -> Response {
    let palette = theme::palette(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(width, CONTROL_HEIGHT), Sense::click());
    ui.painter().rect_filled(rect, RADIUS, if response.hovered() { palette.hover } else { palette.field });
    let (words, end) = rect.split_left_right_at_x(rect.right() - 24.0);
    let is_elided = paint_text(
        ui.painter(),
        words.with_min_x(words.left() + 8.0),
        Align2::LEFT_CENTER,
        text,
        theme::regular(13.0),
        palette.text,
    );
    paint_icon(ui, end, icon, palette.quiet);
    announce(ui, &response, &format!("{name}: {text}"));
    if is_elided { response.on_hover_text(text) } else { response }
}

/// Shows one option of a drop-down, and returns whether it was clicked.
pub fn option(ui: &mut Ui, text: &str, is_chosen: bool) -> bool {
    let response = row(ui, vec2(ui.available_width(), 24.0), Sense::click(), text, is_chosen);
    let colour = theme::palette(ui.ctx()).text;
    paint_text(
        ui.painter(),
        response.rect.shrink2(vec2(8.0, 0.0)),
        Align2::LEFT_CENTER,
        text,
        theme::regular(13.0),
        colour,
    );
    response.clicked()
}

/// Shows the body of a drop-down, and returns the option that was clicked.
pub fn option_list<T>(
    ui: &mut Ui,
    width: f32,
    current: &str,
    options: impl IntoIterator<Item = (T, String)>,
) -> Option<T> {
    ui.set_width(width.max(190.0));
    ui.spacing_mut().item_spacing.y = 0.0;
    let list = |ui: &mut Ui| {
        let mut chosen = None;
        for (value, text) in options {
            if option(ui, &text, text == current) {
                chosen = Some(value);
            }
        }
        chosen
    };
    egui::ScrollArea::vertical()
        .max_height(380.0)
        .min_scrolled_height(380.0)
        .show(ui, list)
        .inner
        .inspect(|_| ui.close())
}

/// Shows a drop-down, and returns the option that was clicked. `options` is called only while it is open.
pub fn drop_down<T, I: IntoIterator<Item = (T, String)>>(
    ui: &mut Ui,
    name: &str,
    current: &str,
    width: f32,
    options: impl FnOnce() -> I,
) -> Option<T> {
    Popup::menu(&field_button(ui, name, current, Icon::ChevronDown, width))
        .show(|ui| option_list(ui, width - 12.0, current, options()))?
        .inner
}

/// Shows a labelled drop-down.
pub fn pick_field<T, I: IntoIterator<Item = (T, String)>>(
    ui: &mut Ui,
    label: &str,
    current: &str,
    options: impl FnOnce() -> I,
) -> Option<T> {
    labelled(ui, label, |ui| drop_down(ui, label, current, ui.available_width(), options))
}

/// Shows a drop-down of a vocabulary's choices. `stored` is `None` if the selected objects differ.
pub fn choice_field<V: Vocabulary>(ui: &mut Ui, label: &str, stored: Option<&V>) -> Option<V> {
    pick_field(ui, label, stored.map_or(VARIOUS, V::label), || {
        V::ALL.iter().map(|choice| (choice.clone(), choice.label().to_owned()))
    })
}

pub fn weekdays_field(ui: &mut Ui, label: &str, stored: Weekdays) -> Option<Weekdays> {
    labelled(ui, label, |ui| {
        let palette = theme::palette(ui.ctx());
        ui.spacing_mut().item_spacing.x = 2.0;
        let size = vec2(((ui.available_width() - 12.0) / 7.0).floor(), CONTROL_HEIGHT - 2.0);
        let mut changed = None;
        for (day, name) in WEEKDAY_NAMES.iter().enumerate() {
            let response = row(ui, size, Sense::click(), name, stored.has(day)).on_hover_text(*name);
            let (font, colour) = if stored.has(day) {
                (theme::strong(11.0), palette.link)
            } else {
                (theme::regular(11.0), palette.quiet)
            };
            ui.painter().text(response.rect.center(), Align2::CENTER_CENTER, &name[..2], font, colour);
            if response.clicked() {
                changed.get_or_insert(stored.toggled(day));
            }
        }
        changed
    })
}

/// Returns the common value of `values`, or `None` if they differ or there are none.
pub fn shared<T: PartialEq>(values: impl IntoIterator<Item = T>) -> Option<T> {
    let mut values = values.into_iter();
    values.next().filter(|first| values.all(|other| other == *first))
}
