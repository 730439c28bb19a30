//! Fields for a date, which can be typed or picked from a month, and for a working calendar.

use egui::{Align2, Popup, PopupCloseBehavior, Sense, Ui, vec2};
use jiff::ToSpan;
use jiff::civil::Date;
use lucide_icons::Icon;

use super::{committing_box, icon_button, labelled, removable, row, weekdays_field};
use crate::app::ui::theme;
use crate::model::{Calendar, DateHabits, DateOrder};
use crate::tables::import::parse_typed_date;
use crate::text::long_date;

const DAY: egui::Vec2 = vec2(30.0, 26.0);

/// Tells every date field of the window how the project in it has its dates.
pub fn set_date_habits(ctx: &egui::Context, habits: DateHabits) {
    ctx.data_mut(|data| data.insert_temp(egui::Id::NULL, habits));
}

fn habits(ui: &Ui) -> DateHabits {
    ui.data(|data| data.get_temp(egui::Id::NULL)).unwrap_or_default()
}

/// Shows a date field. On a change, returns the new date, `Ok(None)` for an emptied box, or why the text is not a date.
pub fn date_field(
    ui: &mut Ui,
    label: &str,
    stored: Option<Date>,
    today: Date,
) -> Option<Result<Option<Date>, String>> {
    date_box(ui, label, stored, "No date", today)
}

fn date_box(
    ui: &mut Ui,
    label: &str,
    stored: Option<Date>,
    hint: &str,
    today: Date,
) -> Option<Result<Option<Date>, String>> {
    labelled(ui, label, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let order = habits(ui).order;
        let pattern = if order == Some(DateOrder::MonthFirst) { "%a %b %-d, %Y" } else { "%a %-d %b %Y" };
        let typed = committing_box(
            ui,
            label,
            &stored.map(|day| day.strftime(pattern).to_string()).unwrap_or_default(),
            hint,
            ui.available_width() - 26.0,
        );
        let picked = day_picker(ui, Icon::Calendar, "Pick a day", stored, today);
        let read = |text: String| {
            if text.is_empty() { Ok(None) } else { parse_typed_date(&text, order, today).map(Some) }
        };
        picked.map(|date| Ok(Some(date))).or(typed.map(read))
    })
}

/// Shows a button that opens a month, and returns the day that was picked.
pub fn day_picker(ui: &mut Ui, icon: Icon, label: &str, stored: Option<Date>, today: Date) -> Option<Date> {
    let button = icon_button(ui, icon, label);
    let popup = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| month(ui, stored, today, button.clicked()).inspect(|_| ui.close()))?.inner
}

/// Shows fields for the open weekdays and the closed dates. On a change, returns the new calendar, or why the text is
/// not a date.
pub fn calendar_fields(
    ui: &mut Ui,
    labels: [&str; 2],
    stored: &Calendar,
    today: Date,
) -> Option<Result<Calendar, String>> {
    let mut calendar = stored.clone();
    calendar.weekdays = weekdays_field(ui, labels[0], stored.weekdays).unwrap_or(stored.weekdays);
    let added = date_box(ui, labels[1], None, "Add a date", today);
    for day in &stored.closed {
        if ui.push_id(day, |ui| removable(ui, "", &long_date(*day))).inner {
            calendar.closed.remove(day);
        }
    }
    match added.transpose() {
        Ok(day) => calendar.closed.extend(day.flatten()),
        Err(reason) => return Some(Err(reason)),
    }
    (calendar != *stored).then_some(Ok(calendar))
}

/// Shows a month to pick a day from. With `turns_to_stored` it forgets which month was leafed to.
pub fn month(ui: &mut Ui, stored: Option<Date>, today: Date, turns_to_stored: bool) -> Option<Date> {
    let palette = theme::palette(ui.ctx());
    let id = ui.scope_id().with("month");
    let remembered = ui.data(|data| data.get_temp::<Date>(id)).filter(|_| !turns_to_stored);
    let mut first = remembered.or(stored).unwrap_or(today).first_of_month();
    ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
    ui.horizontal(|ui| {
        let back = icon_button(ui, Icon::ChevronLeft, "Previous month").clicked();
        let (title, _) = ui.allocate_exact_size(vec2(DAY.x * 7.0 - 48.0, DAY.y), Sense::hover());
        ui.painter().text(
            title.center(),
            Align2::CENTER_CENTER,
            first.strftime("%B %Y"),
            theme::strong(13.0),
            palette.text,
        );
        let forward = icon_button(ui, Icon::ChevronRight, "Next month").clicked();
        first = first.saturating_add((i32::from(forward) - i32::from(back)).months());
    });
    ui.data_mut(|data| data.insert_temp(id, first));
    let week_start = habits(ui).week_start;
    ui.horizontal(|ui| {
        for name in week_start.day_names() {
            let (rect, _) = ui.allocate_exact_size(DAY, Sense::hover());
            ui.painter().text(
                rect.center(),
                Align2::CENTER_CENTER,
                &name[..2],
                theme::regular(11.0),
                palette.quiet,
            );
        }
    });
    let days: Vec<Date> = week_start.before(first).series(1.day()).take(42).collect();
    let mut picked = None;
    for week in days.chunks(7) {
        ui.horizontal(|ui| {
            for day in week {
                let response = row(ui, DAY, Sense::click(), &long_date(*day), Some(*day) == stored);
                let colour = if day.month() == first.month() { palette.text } else { palette.quiet };
                let (font, colour) = if *day == today {
                    (theme::strong(12.5), palette.link)
                } else {
                    (theme::regular(12.5), colour)
                };
                ui.painter().text(response.rect.center(), Align2::CENTER_CENTER, day.day(), font, colour);
                if response.clicked() {
                    picked.get_or_insert(*day);
                }
            }
        });
    }
    picked
}
