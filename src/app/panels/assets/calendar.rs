//! The maintenance schedule, a month at a time.

use std::collections::BTreeMap;

use egui::{Align2, Color32, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};
use jiff::ToSpan;
use jiff::civil::Date;
use lucide_icons::Icon;

use crate::app::actions::selection_menu;
use crate::app::state::Workspace;
use crate::app::ui::{theme, widgets};
use crate::model::{MaintenanceVisitId, Project};
use crate::text::{listed, short_date};
use crate::upkeep::VisitStatus;

const CHIP_HEIGHT: f32 = 19.0;

/// The visits on each day. A visit that moved also appears on the day that it was due, with the flag set.
pub type Days = BTreeMap<Date, Vec<(MaintenanceVisitId, bool)>>;

pub fn days(project: &Project) -> Days {
    let mut days = Days::new();
    for visit in project.visits_by_date() {
        let day = visit.period(project).finish;
        days.entry(day).or_default().push((visit.id, false));
        if day != visit.due {
            days.entry(visit.due).or_default().push((visit.id, true));
        }
    }
    days
}

/// Shows the month that is `month_offset` months after the current one.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, month_offset: &mut i32, days: &Days) {
    let palette = theme::palette(ui.ctx());
    let today = workspace.today;
    let first = today.first_of_month().saturating_add((*month_offset).clamp(-1200, 1200).months());
    widgets::toolbar(ui, 36.0, |ui| {
        *month_offset -= i32::from(widgets::icon_button(ui, Icon::ChevronLeft, "Previous month").clicked());
        *month_offset += i32::from(widgets::icon_button(ui, Icon::ChevronRight, "Next month").clicked());
        ui.label(RichText::new(first.strftime("%B %Y").to_string()).font(theme::strong(14.0)));
        if *month_offset != 0 && widgets::link(ui, "This month").clicked() {
            *month_offset = 0;
        }
    });
    let whole = ui.available_rect_before_wrap();
    let (names, body) = whole.split_top_bottom_at_y(whole.top() + 20.0);
    let week_start = workspace.project().settings.dates.week_start;
    let before = (first - week_start.before(first)).get_days() as i8;
    let weeks = (before + first.days_in_month() + 6) / 7;
    let size = body.size() / vec2(7.0, weeks.into());
    for (column, name) in week_start.day_names().iter().enumerate() {
        ui.painter().text(
            names.left_center() + vec2(size.x * column as f32 + 7.0, 0.0),
            Align2::LEFT_CENTER,
            &name[..3],
            theme::strong(11.0),
            palette.quiet,
        );
    }
    for (index, day) in
        first.saturating_sub(before.days()).series(1.day()).take(weeks as usize * 7).enumerate()
    {
        let cell = Rect::from_min_size(body.min + size * vec2((index % 7) as f32, (index / 7) as f32), size);
        let is_open = workspace.project().settings.calendar.is_open(day);
        ui.painter().rect_filled(cell, 0, if is_open { palette.panel } else { palette.canvas });
        ui.painter().line(vec![cell.left_top(), cell.right_top(), cell.right_bottom()], palette.rule());
        let number = Rect::from_min_size(cell.min + vec2(3.0, 3.0), vec2(22.0, 17.0));
        let colour = if day.month() == first.month() { palette.text } else { palette.quiet };
        ui.painter().rect_filled(
            number,
            8,
            if day == today { palette.editing } else { Color32::TRANSPARENT },
        );
        ui.painter().text(
            number.center(),
            Align2::CENTER_CENTER,
            day.day(),
            theme::strong(11.5),
            if day == today { palette.on_accent } else { colour },
        );
        if let Some(visits) = days.get(&day) {
            chips(workspace, ui, cell.shrink(3.0).with_min_y(number.bottom() + 2.0), day, visits);
        }
    }
}

/// Shows a chip for each visit that fits. If some do not, the last chip stands for all the rest and selects them.
fn chips(workspace: &mut Workspace, ui: &Ui, room: Rect, day: Date, visits: &[(MaintenanceVisitId, bool)]) {
    let project = workspace.project().clone();
    let palette = theme::palette(ui.ctx());
    let most = ((room.height() / CHIP_HEIGHT) as usize).max(1);
    let single_chips = if visits.len() > most { most - 1 } else { most };
    for (place, group) in visits[..single_chips.min(visits.len())]
        .chunks(1)
        .chain(visits.get(single_chips..).filter(|rest| !rest.is_empty()))
        .enumerate()
    {
        let Some(visit) = project.get(group[0].0) else { continue };
        let rect = Rect::from_min_size(
            room.min + vec2(0.0, CHIP_HEIGHT * place as f32),
            vec2(room.width(), CHIP_HEIGHT - 2.0),
        );
        let status = visit.status(&project, workspace.today);
        let name = format!("{} {}", project.get(visit.asset).map_or("", |asset| &asset.number), visit.name);
        let (text, fill, colour) = match (group, status) {
            ([_, _, ..], _) => (
                format!("{} {}", group.len(), if place == 0 { "tasks" } else { "more" }),
                palette.field,
                palette.text,
            ),
            ([(_, true)], _) => (format!("Was due: {name}"), Color32::TRANSPARENT, palette.quiet),
            (_, VisitStatus::Overdue) => (format!("! {name}"), palette.error_fill, palette.error),
            (_, VisitStatus::Done) => (format!("✓ {name}"), palette.field, palette.done),
            (_, VisitStatus::Cancelled) => (format!("Cancelled: {name}"), palette.field, palette.quiet),
            _ => (name, palette.chosen, palette.link),
        };
        let response = ui.interact(rect, ui.scope_id().with((day, place)), Sense::click());
        let edge = if workspace.view.selection.has(visit.id) {
            Stroke::new(1.5, palette.link)
        } else {
            Stroke::NONE
        };
        ui.painter().rect(rect, 3, fill, edge, StrokeKind::Inside);
        widgets::paint_text(
            ui.painter(),
            rect.shrink2(vec2(5.0, 0.0)),
            Align2::LEFT_CENTER,
            &text,
            theme::regular(11.5),
            colour,
        );
        let names = listed(group.iter().map(|(id, _)| project.name_of(*id)));
        widgets::announce(ui, &response, &format!("{names}, {}", short_date(day)));
        if response.clicked() || response.secondary_clicked() {
            workspace.select(group.iter().map(|(id, _)| *id));
        }
        response.on_hover_text(names).context_menu(|ui| selection_menu(workspace, ui));
    }
}
