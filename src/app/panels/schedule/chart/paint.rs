//! Painting of the chart's bars, links, marks and legend.

use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, pos2, vec2};
use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::ROW_HEIGHT;
use super::axis::Axis;
use super::rows::{BarKind, ChartRows};
use crate::app::state::DerivedCache;
use crate::app::ui::theme::{self, Palette};
use crate::model::{Period, Progress, Task, TaskId};
use crate::scheduling::Timing;
use crate::upkeep::VisitStatus;

const BAR_HEIGHT: f32 = 14.0;

/// What is needed to paint the chart's rows in one frame.
pub struct ChartPainter<'a> {
    pub painter: &'a Painter,
    pub axis: Axis,
    /// The area of all the rows, including their names.
    pub area: Rect,
    pub rows: &'a ChartRows,
    pub derived: &'a DerivedCache,
    pub today: Date,
    pub palette: &'a Palette,
}

fn diamond(centre: Pos2, colour: Color32) -> Shape {
    let corners = [vec2(0.0, -7.5), vec2(7.5, 0.0), vec2(0.0, 7.5), vec2(-7.5, 0.0)];
    Shape::convex_polygon(corners.map(|corner| centre + corner).to_vec(), colour, Stroke::NONE)
}

fn pointer_down(tip: Pos2, colour: Color32) -> Shape {
    Shape::convex_polygon(vec![tip, tip + vec2(-4.5, -7.0), tip + vec2(4.5, -7.0)], colour, Stroke::NONE)
}

/// Paints a bar, solid if it is critical and outlined otherwise, so that colour is not the only sign. The share that is
/// done is filled in.
fn paint_bar(painter: &Painter, palette: &Palette, rect: Rect, is_critical: bool, completion: f32) {
    let fill = if is_critical { palette.accent } else { palette.chosen };
    painter.rect(
        rect,
        3,
        fill,
        Stroke::new(1.0, if is_critical { palette.accent } else { palette.link }),
        StrokeKind::Inside,
    );
    if completion > 0.0 {
        painter.rect_filled(rect.with_max_x(rect.left() + rect.width() * completion), 3, palette.done);
    }
}

fn paint_cancelled(painter: &Painter, palette: &Palette, rect: Rect) {
    painter.rect_stroke(rect, 3, Stroke::new(1.0, palette.quiet), StrokeKind::Inside);
    painter.hline(rect.x_range(), rect.center().y, Stroke::new(1.0, palette.quiet));
}

fn paint_visit(painter: &Painter, palette: &Palette, rect: Rect, status: VisitStatus) {
    let rect = rect.expand2(vec2((8.0 - rect.width()).max(0.0) / 2.0, 0.0));
    match status {
        VisitStatus::Overdue => {
            painter.rect_filled(rect, 3, palette.error);
        }
        VisitStatus::Cancelled => paint_cancelled(painter, palette, rect),
        _ => paint_bar(
            painter,
            palette,
            rect,
            status == VisitStatus::Due,
            f32::from(status == VisitStatus::Done),
        ),
    }
}

impl ChartPainter<'_> {
    pub fn timing(&self, task: TaskId) -> Option<&Timing> {
        self.derived.timetable(self.today).of(task)
    }

    /// Returns the task in row `index` with its timing, or `None` if the row is not a task's.
    pub fn task(&self, index: usize) -> Option<(&Task, &Timing)> {
        let BarKind::Task(id) = self.rows.all.get(index)?.bar else { return None };
        self.derived.projection.project.get(id).zip(self.timing(id))
    }

    pub fn row_rect(&self, index: usize) -> Rect {
        Rect::from_min_size(
            self.area.min + vec2(0.0, index as f32 * ROW_HEIGHT),
            vec2(self.area.width(), ROW_HEIGHT),
        )
    }

    pub fn bar_rect(&self, index: usize, period: Period) -> Rect {
        let middle = self.row_rect(index).center().y;
        let range = self.axis.range(period);
        match self.task(index).filter(|(task, _)| task.is_milestone()) {
            Some((_, timing)) => {
                let x = if timing.clear_from > timing.early.finish { range.max } else { range.center() };
                Rect::from_center_size(pos2(x, middle), vec2(15.0, BAR_HEIGHT))
            }
            None => Rect::from_x_y_ranges(range, middle - BAR_HEIGHT / 2.0..=middle + BAR_HEIGHT / 2.0),
        }
    }

    /// Paints an arrow to each task from each of its predecessors.
    pub fn links(&self) {
        let tasks = || (0..self.rows.all.len()).filter_map(|index| Some((index, self.task(index)?)));
        let row_of: FxHashMap<TaskId, usize> = tasks().map(|(index, (task, _))| (task.id, index)).collect();
        for (index, (task, timing)) in tasks() {
            let target = self.bar_rect(index, self.rows.all[index].period);
            for before in task.after.iter().filter_map(|before| row_of.get(before).copied()) {
                let from = self.bar_rect(before, self.rows.all[before].period).right_center();
                let is_critical =
                    timing.is_critical() && self.task(before).is_some_and(|(_, theirs)| theirs.is_critical());
                let stroke = if is_critical {
                    Stroke::new(1.4, self.palette.link)
                } else {
                    Stroke::new(1.0, self.palette.quiet)
                };
                // The link runs along the edge of the row, where it crosses no note.
                let side = if before < index { -1.0 } else { 1.0 };
                let x = target.left() + (target.width() / 2.0).min(7.5);
                let lane = from.y - side * (ROW_HEIGHT / 2.0 - 1.0);
                let tip = pos2(x, target.center().y + side * (BAR_HEIGHT / 2.0 + 0.5));
                let turn = from.x + 4.0;
                let mut points = vec![
                    from,
                    pos2(turn, from.y),
                    pos2(turn, lane),
                    pos2(x, lane),
                    tip + vec2(0.0, side * 4.0),
                ];
                points.dedup();
                for ends in points.windows(2) {
                    self.painter.line_segment([ends[0], ends[1]], stroke);
                }
                let head = vec![tip, tip + vec2(-3.5, side * 5.5), tip + vec2(3.5, side * 5.5)];
                self.painter.add(Shape::convex_polygon(head, stroke.color, Stroke::NONE));
            }
        }
    }

    pub fn bar(&self, index: usize) {
        let row = &self.rows.all[index];
        let painter = self.painter;
        let palette = self.palette;
        let rect = self.bar_rect(index, row.period);
        let mut note_from = rect.right();
        match (row.bar, self.task(index)) {
            (BarKind::Wave { is_done }, _) => {
                painter.rect_filled(rect, 3, if is_done { palette.done } else { palette.quiet });
            }
            (BarKind::Visit { status, baseline, .. }, _) => {
                self.baseline(rect, Period::on(baseline));
                paint_visit(painter, palette, rect, status);
            }
            (_, None) => self.bracket(rect, palette.quiet),
            (_, Some((task, timing))) => {
                if let Some(baseline) = task.baseline {
                    self.baseline(rect, baseline);
                }
                self.task_bar(index, rect, task, timing);
                if let Some((_, day)) = task.dated_constraint() {
                    let is_missed = self.derived.findings.iter().any(|finding| {
                        finding.code == "constraint-missed"
                            && finding.subjects.first() == Some(&task.id.into())
                    });
                    let x = self.axis.range(Period::on(day)).center();
                    painter.add(pointer_down(
                        pos2(x, rect.top()),
                        if is_missed { palette.error } else { palette.text },
                    ));
                    note_from = if (0.0..140.0).contains(&(x - note_from)) { x } else { note_from };
                }
            }
        }
        let note = painter.layout_no_wrap(row.note.clone(), theme::regular(11.5), palette.quiet);
        let place = Align2::LEFT_CENTER.anchor_size(pos2(note_from + 18.0, rect.center().y), note.size());
        painter.rect_filled(place, 2, palette.panel.gamma_multiply(0.85));
        painter.galley(place.min, note, palette.quiet);
    }

    fn baseline(&self, bar: Rect, baseline: Period) {
        let under = Rect::from_x_y_ranges(self.axis.range(baseline), bar.bottom() + 2.0..=bar.bottom() + 5.0);
        self.painter.rect_filled(under, 1, self.palette.quiet.gamma_multiply(0.7));
    }

    fn bracket(&self, rect: Rect, colour: Color32) {
        self.painter.rect_filled(
            Rect::from_x_y_ranges(rect.x_range(), rect.top() + 3.0..=rect.top() + 8.0),
            1,
            colour,
        );
        for x in [rect.left() + 1.0, rect.right() - 1.0] {
            self.painter.vline(x, rect.top() + 4.0..=rect.bottom() - 1.0, Stroke::new(2.0, colour));
        }
    }

    fn task_bar(&self, index: usize, rect: Rect, task: &Task, timing: &Timing) {
        let painter = self.painter;
        let palette = self.palette;
        let row = &self.rows.all[index];
        let is_critical = timing.is_critical();
        let completion = timing.completion as f32;
        let colour = if completion >= 1.0 {
            palette.done
        } else if is_critical {
            palette.accent
        } else {
            palette.text
        };
        if task.side.is_some_and(|side| side.progress == Progress::Cancelled) {
            paint_cancelled(painter, palette, rect);
        } else if timing.is_summary {
            self.bracket(rect, colour);
        } else if task.is_milestone() {
            painter.add(diamond(rect.center(), colour));
        } else if row.move_days.is_empty() || completion >= 1.0 {
            paint_bar(painter, palette, rect, is_critical, completion);
        } else {
            let rail = rect.shrink2(vec2(0.0, 5.5));
            painter.rect_filled(rail, 0, palette.link.gamma_multiply(0.35));
            for day in &row.move_days {
                paint_bar(painter, palette, self.bar_rect(index, Period::on(*day)), is_critical, 0.0);
            }
            painter.rect_filled(rail.with_max_x(rail.left() + rail.width() * completion), 0, palette.done);
        }
    }
}

pub fn legend(ui: &Ui, rect: Rect, is_maintenance: bool) {
    let palette = theme::palette(ui.ctx());
    let painter = ui.painter();
    painter.hline(rect.x_range(), rect.top(), palette.rule());
    let mut left = rect.left() + 13.0;
    let texts: &[&str] = if is_maintenance {
        &["Due", "Planned", "Done", "Baseline", "Overdue"]
    } else {
        &["Critical", "Has float", "Done", "Baseline", "Milestone", "Constraint"]
    };
    for (index, text) in texts.iter().enumerate() {
        let sample = Rect::from_center_size(pos2(left + 9.0, rect.center().y), vec2(18.0, 10.0));
        match index {
            0..=2 => paint_bar(painter, palette, sample, index == 0, f32::from(index == 2)),
            3 => {
                painter.rect_filled(sample.shrink2(vec2(0.0, 3.5)), 1, palette.quiet.gamma_multiply(0.7));
            }
            4 if is_maintenance => paint_visit(painter, palette, sample, VisitStatus::Overdue),
            4 => {
                painter.add(diamond(sample.center(), palette.text));
            }
            _ => {
                painter.add(pointer_down(sample.center() + vec2(0.0, 3.5), palette.text));
            }
        }
        left = painter
            .text(
                sample.right_center() + vec2(6.0, 0.0),
                Align2::LEFT_CENTER,
                text,
                theme::regular(11.5),
                palette.quiet,
            )
            .right()
            + 16.0;
    }
}
