//! Dragging a bar, its end, or a link out of it.

use egui::{CursorIcon, Key, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use jiff::ToSpan;
use jiff::civil::Date;

use super::paint::ChartPainter;
use super::rows::BarKind;
use super::{ROW_HEIGHT, select};
use crate::app::state::Workspace;
use crate::app::ui::{Tip, show_tip, widgets};
use crate::edit::{Edit, Outcome};
use crate::model::{MaintenanceVisitId, Period, ScheduleId, Task, TaskId, Vocabulary};
use crate::text::{counted, short_date};
use crate::upkeep::VisitStatus;

/// The part of a bar that is dragged.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Handle {
    Body,
    End,
    Link,
}

/// A drag of one of a bar's handles.
#[derive(Clone, Copy)]
pub struct BarDrag {
    row: usize,
    handle: Handle,
    origin: Pos2,
}

/// The change that releasing a drag would make.
enum BarChange {
    Shift(TaskId, i32),
    Lengthen(TaskId, u16),
    Link(TaskId, TaskId),
    RedateWave(Date, Date),
    MoveVisit(MaintenanceVisitId, Date),
}

fn period_text(period: Period) -> String {
    if period.start == period.finish {
        short_date(period.start)
    } else {
        format!("{} to {}", short_date(period.start), short_date(period.finish))
    }
}

/// Adds the drag handles of one row's bar, and starts a drag on one of them.
pub fn show_handles(
    workspace: &mut Workspace,
    ui: &Ui,
    dragged: &mut Option<BarDrag>,
    chart: &ChartPainter<'_>,
    index: usize,
) {
    let row = &chart.rows.all[index];
    let task = chart.task(index);
    if matches!(row.bar, BarKind::Heading | BarKind::Wave { is_done: true }) {
        return;
    }
    let bar = chart.bar_rect(index, row.period);
    let has_length =
        task.is_some_and(|(task, timing)| task.side.is_some() && task.days > 0 && !timing.is_summary);
    let dot = Rect::from_center_size(bar.right_center() + vec2(10.0, 0.0), vec2(12.0, 18.0));
    let handles = [
        (
            Handle::Body,
            bar.expand2(vec2(((12.0 - bar.width()) / 2.0).max(1.0), 4.0)),
            "Bar of",
            CursorIcon::Grab,
            true,
        ),
        (
            Handle::End,
            bar.with_min_x(bar.right() - (bar.width() / 3.0).min(6.0)).expand(3.0),
            "End of",
            CursorIcon::ResizeHorizontal,
            has_length,
        ),
        (Handle::Link, dot, "Link from", CursorIcon::Crosshair, task.is_some()),
    ];
    for (handle, rect, name, cursor, _) in handles.into_iter().filter(|(.., is_offered)| *is_offered) {
        let rect = rect.intersect(chart.painter.clip_rect());
        let response = ui.interact(rect, ui.scope_id().with((index, handle)), Sense::CLICK | Sense::DRAG);
        widgets::announce(ui, &response, &format!("{name} {}", row.title));
        if response.drag_started_by(egui::PointerButton::Primary)
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            *dragged = Some(BarDrag { row: index, handle, origin });
        }
        if let Some(object) = row.bar.object() {
            select(workspace, ui, &response, object);
        }
        if dragged.is_none() {
            response.on_hover_cursor(cursor).on_hover_ui_at_pointer(|ui| {
                ui.label(describe(chart, index, handle));
            });
        }
    }
    if task.is_some_and(|(task, _)| {
        workspace.view.selection.has(task.id) || ui.rect_contains_pointer(chart.row_rect(index))
    }) {
        chart.painter.circle(dot.center(), 3.5, chart.palette.panel, Stroke::new(1.3, chart.palette.link));
    }
}

fn describe(chart: &ChartPainter<'_>, index: usize, handle: Handle) -> String {
    let Some((task, timing)) = chart.task(index) else {
        return period_text(chart.rows.all[index].period);
    };
    if handle == Handle::Link {
        return "Drag onto the task that comes after this one".to_owned();
    }
    let float = match timing.total_float_days {
        ..=0 => "critical".to_owned(),
        days => format!("{} of float", counted(days as usize, "day", "days")),
    };
    let constraint =
        task.dated_constraint().map(|(kind, day)| format!("\n{} {}", kind.label(), short_date(day)));
    format!("{} · {float}{}", period_text(chart.rows.all[index].period), constraint.unwrap_or_default())
}

/// Returns the change that a release at `pointer` would make and the bar's new period, or why there is none.
fn aim(chart: &ChartPainter<'_>, drag: BarDrag, pointer: Pos2) -> Result<(BarChange, Period), &'static str> {
    let period = chart.rows.all[drag.row].period;
    let calendar = &chart.derived.projection.project.settings.calendar;
    let by = ((pointer.x - drag.origin.x) / chart.axis.points_per_day).round() as i32;
    let shifted = |day: Date| day.saturating_add(by.days());
    let Some((task, timing)) = chart.task(drag.row) else {
        let day = shifted(period.start);
        return match chart.rows.all[drag.row].bar {
            BarKind::Visit { status: VisitStatus::Done | VisitStatus::Cancelled, .. } => {
                Err("It is over, so its dates stay")
            }
            BarKind::Visit { id, .. } => Ok((BarChange::MoveVisit(id, day), Period::on(day))),
            _ => Ok((BarChange::RedateWave(period.start, day), Period::on(day))),
        };
    };
    match drag.handle {
        Handle::Link => {
            let under = ((pointer.y - chart.area.top()) / ROW_HEIGHT).floor();
            let next = chart.task(under as usize).filter(|(next, _)| under >= 0.0 && next.id != task.id);
            Ok((
                BarChange::Link(task.id, next.ok_or("Drop it on the task that comes after this one")?.0.id),
                period,
            ))
        }
        _ if timing.completion >= 1.0 => Err("It is over, so its dates stay"),
        _ if timing.is_spread => Err(
            "Its dates come from the waves. Drag a wave, or give the task a constraint and put the moves in waves again",
        ),
        Handle::End => {
            let days = calendar
                .open_days_in(Period { finish: shifted(period.finish), ..period })
                .clamp(1, Task::MOST_DAYS.into()) as u16;
            Ok((BarChange::Lengthen(task.id, days), calendar.starting(period.start, days)))
        }
        Handle::Body if timing.is_summary => Ok((
            BarChange::Shift(task.id, by),
            Period { start: shifted(period.start), finish: shifted(period.finish) },
        )),
        Handle::Body => {
            Ok((BarChange::Shift(task.id, by), calendar.starting(shifted(period.start), task.days)))
        }
    }
}

/// Shows the drag under way, and ends it on release or Escape.
pub fn follow(workspace: &mut Workspace, ui: &Ui, dragged: &mut Option<BarDrag>, chart: &ChartPainter<'_>) {
    let (pointer, is_down, is_escaped) = ui.input(|input| {
        (input.pointer.latest_pos(), input.pointer.primary_down(), input.key_pressed(Key::Escape))
    });
    let drag = dragged.take().filter(|drag| !is_escaped && drag.row < chart.rows.all.len());
    let Some((drag, pointer)) = drag.zip(pointer) else { return };
    let title = &chart.rows.all[drag.row].title;
    let aimed = aim(chart, drag, pointer);
    let project = &chart.derived.projection.project;
    let name = match &aimed {
        Ok((BarChange::Link(_, next), _)) => format!("Start {} after {title}", project.name_of(*next)),
        Ok((BarChange::Lengthen(_, days), _)) => {
            format!("Give {title} {}", counted((*days).into(), "day", "days"))
        }
        Ok((_, period)) => format!("Move {title} to {}", short_date(period.start)),
        Err(_) => title.clone(),
    };
    let schedule = workspace.view.schedule;
    let today = workspace.today;
    if !is_down {
        return match aimed {
            Ok((change, _)) => {
                workspace.edit(&name, |edit| apply(edit, &change, schedule, today));
            }
            Err(reason) if drag.handle != Handle::Link => workspace.toast_error(format!("{reason}.")),
            Err(_) => {}
        };
    }
    *dragged = Some(drag);
    let stroke = Stroke::new(1.5, chart.palette.link);
    match (&aimed, drag.handle) {
        (_, Handle::Link) => {
            chart.painter.line_segment([drag.origin, pointer], stroke);
        }
        (Ok((_, period)), _) => {
            chart.painter.rect(
                chart.bar_rect(drag.row, *period),
                3,
                chart.palette.link.gamma_multiply(0.2),
                stroke,
                StrokeKind::Outside,
            );
        }
        (Err(_), _) => {}
    }
    let refusal = aimed.as_ref().ok().and_then(|(change, _)| {
        apply(&mut workspace.document.history.draft(), change, schedule, today).err()
    });
    let is_refusal = refusal.is_some() || (aimed.is_err() && drag.handle != Handle::Link);
    let detail = refusal.map_or_else(
        || match &aimed {
            Ok((BarChange::Link(..), _)) => String::new(),
            Ok((_, period)) => period_text(*period),
            Err(reason) => (*reason).to_owned(),
        },
        |refusal| refusal.0,
    );
    show_tip(ui, &Tip { title: name, detail, is_refusal }, pointer);
}

fn apply(edit: &mut Edit, change: &BarChange, schedule: Option<ScheduleId>, today: Date) -> Outcome {
    match *change {
        BarChange::Shift(task, days) => edit.shift_task(task, days, today),
        BarChange::Lengthen(task, days) => edit.set_task_days(task, days.into()),
        BarChange::MoveVisit(visit, day) => edit.move_visit(visit, Some(day)),
        BarChange::Link(before, next) => return edit.link_tasks(before, next),
        BarChange::RedateWave(from, to) => {
            return schedule.map_or(Ok(()), |schedule| edit.redate_wave(schedule, from, to));
        }
    }
    Ok(())
}
