//! Dragging a bar, its end, or a link out of it.

use egui::{CursorIcon, Key, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, vec2};
use jiff::ToSpan;
use jiff::civil::Date;

use super::paint::ChartPainter;
use super::rows::Bar;
use super::{ROW_HEIGHT, select};
use crate::app::state::Workspace;
use crate::app::ui::{Tip, show_tip, widgets};
use crate::edit::{Edit, Outcome};
use crate::model::{MaintenanceVisitId, Period, ScheduleId, Task, TaskId, Vocabulary};
use crate::text::{counted, short_date};
use crate::upkeep::VisitStatus;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
enum Handle {
    Body,
    End,
    Link,
}

#[derive(Clone, Copy)]
pub struct Grip {
    row: usize,
    handle: Handle,
    origin: Pos2,
}

/// What releasing would do.
enum Change {
    Shift(TaskId, i32),
    Lengthen(TaskId, u16),
    Link(TaskId, TaskId),
    RedateWave(Date, Date),
    MoveVisit(MaintenanceVisitId, Date),
}

fn dates(period: Period) -> String {
    if period.start == period.finish {
        short_date(period.start)
    } else {
        format!("{} to {}", short_date(period.start), short_date(period.finish))
    }
}

pub fn offer(
    workspace: &mut Workspace,
    ui: &Ui,
    held: &mut Option<Grip>,
    chart_painter: &ChartPainter<'_>,
    index: usize,
) {
    let row = &chart_painter.rows.all[index];
    let task = chart_painter.task(index);
    if matches!(row.bar, Bar::Heading | Bar::Wave { is_done: true }) {
        return;
    }
    let bar = chart_painter.bar_rect(index, row.period);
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
        let rect = rect.intersect(chart_painter.painter.clip_rect());
        let response = ui.interact(rect, ui.scope_id().with((index, handle)), Sense::CLICK | Sense::DRAG);
        widgets::announce(ui, &response, &format!("{name} {}", row.title));
        if let Some(origin) = ui
            .input(|input| input.pointer.press_origin())
            .filter(|_| response.drag_started_by(egui::PointerButton::Primary))
        {
            *held = Some(Grip { row: index, handle, origin });
        }
        if let Some(object) = row.bar.object() {
            select(workspace, ui, &response, object);
        }
        if held.is_none() {
            response
                .on_hover_cursor(cursor)
                .on_hover_ui_at_pointer(|ui| _ = ui.label(describe(chart_painter, index, handle)));
        }
    }
    if task.is_some_and(|(task, _)| {
        workspace.view.selection.has(task.id) || ui.rect_contains_pointer(chart_painter.row_rect(index))
    }) {
        chart_painter.painter.circle(
            dot.center(),
            3.5,
            chart_painter.palette.panel,
            Stroke::new(1.3, chart_painter.palette.link),
        );
    }
}

fn describe(chart_painter: &ChartPainter<'_>, index: usize, handle: Handle) -> String {
    let Some((task, timing)) = chart_painter.task(index) else {
        return dates(chart_painter.rows.all[index].period);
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
    format!("{} · {float}{}", dates(chart_painter.rows.all[index].period), constraint.unwrap_or_default())
}

/// The change with the days that it would give the bar, or why there is none.
fn aim(
    chart_painter: &ChartPainter<'_>,
    grip: Grip,
    pointer: Pos2,
) -> Result<(Change, Period), &'static str> {
    let period = chart_painter.rows.all[grip.row].period;
    let calendar = &chart_painter.shown.projection.project.settings.calendar;
    let by = ((pointer.x - grip.origin.x) / chart_painter.axis.points_per_day).round() as i32;
    let shifted = |day: Date| day.saturating_add(by.days());
    let Some((task, timing)) = chart_painter.task(grip.row) else {
        let day = shifted(period.start);
        return match chart_painter.rows.all[grip.row].bar {
            Bar::Visit { status: VisitStatus::Done | VisitStatus::Cancelled, .. } => {
                Err("It is over, so its dates stay")
            }
            Bar::Visit { id, .. } => Ok((Change::MoveVisit(id, day), Period::on(day))),
            _ => Ok((Change::RedateWave(period.start, day), Period::on(day))),
        };
    };
    match grip.handle {
        Handle::Link => {
            let under = ((pointer.y - chart_painter.area.top()) / ROW_HEIGHT).floor();
            let next =
                chart_painter.task(under as usize).filter(|(next, _)| under >= 0.0 && next.id != task.id);
            Ok((
                Change::Link(task.id, next.ok_or("Drop it on the task that comes after this one")?.0.id),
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
            Ok((Change::Lengthen(task.id, days), calendar.starting(period.start, days)))
        }
        Handle::Body if timing.is_summary => Ok((
            Change::Shift(task.id, by),
            Period { start: shifted(period.start), finish: shifted(period.finish) },
        )),
        Handle::Body => Ok((Change::Shift(task.id, by), calendar.starting(shifted(period.start), task.days))),
    }
}

/// Shows the drag under way, and ends it on release or Escape.
pub fn follow(workspace: &mut Workspace, ui: &Ui, held: &mut Option<Grip>, chart_painter: &ChartPainter<'_>) {
    let (pointer, is_down, is_escaped) =
        ui.input(|i| (i.pointer.latest_pos(), i.pointer.primary_down(), i.key_pressed(Key::Escape)));
    let grip = held.take().filter(|grip| !is_escaped && grip.row < chart_painter.rows.all.len());
    let Some((grip, pointer)) = grip.zip(pointer) else { return };
    let title = &chart_painter.rows.all[grip.row].title;
    let aimed = aim(chart_painter, grip, pointer);
    let project = &chart_painter.shown.projection.project;
    let name = match &aimed {
        Ok((Change::Link(_, next), _)) => format!("Start {} after {title}", project.name_of(*next)),
        Ok((Change::Lengthen(_, days), _)) => {
            format!("Give {title} {}", counted((*days).into(), "day", "days"))
        }
        Ok((_, period)) => format!("Move {title} to {}", short_date(period.start)),
        Err(_) => title.clone(),
    };
    let schedule = workspace.view.schedule;
    let today = workspace.today;
    if !is_down {
        return match aimed {
            Ok((change, _)) => _ = workspace.edit(&name, |edit| apply(edit, &change, schedule, today)),
            Err(reason) if grip.handle != Handle::Link => workspace.toast_error(format!("{reason}.")),
            Err(_) => {}
        };
    }
    *held = Some(grip);
    let stroke = Stroke::new(1.5, chart_painter.palette.link);
    match (&aimed, grip.handle) {
        (_, Handle::Link) => _ = chart_painter.painter.line_segment([grip.origin, pointer], stroke),
        (Ok((_, period)), _) => {
            _ = chart_painter.painter.rect(
                chart_painter.bar_rect(grip.row, *period),
                3,
                chart_painter.palette.link.gamma_multiply(0.2),
                stroke,
                StrokeKind::Outside,
            )
        }
        (Err(_), _) => {}
    }
    let refusal = aimed.as_ref().ok().and_then(|(change, _)| {
        apply(&mut workspace.document.history.draft(), change, schedule, today).err()
    });
    let is_refusal = refusal.is_some() || (aimed.is_err() && grip.handle != Handle::Link);
    let detail = refusal.map_or_else(
        || match &aimed {
            Ok((Change::Link(..), _)) => String::new(),
            Ok((_, period)) => dates(*period),
            Err(reason) => (*reason).to_owned(),
        },
        |refusal| refusal.0,
    );
    show_tip(ui, &Tip { title: name, detail, is_refusal }, pointer);
}

fn apply(edit: &mut Edit, change: &Change, schedule: Option<ScheduleId>, today: Date) -> Outcome {
    match *change {
        Change::Shift(task, days) => edit.shift_task(task, days, today),
        Change::Lengthen(task, days) => edit.set_task_days(task, days.into()),
        Change::MoveVisit(visit, day) => edit.move_visit(visit, Some(day)),
        Change::Link(before, next) => return edit.link_tasks(before, next),
        Change::RedateWave(from, to) => {
            return schedule.map_or(Ok(()), |schedule| edit.redate_wave(schedule, from, to));
        }
    }
    Ok(())
}
