//! The chart's time axis, which maps days to the screen and paints the calendar behind the bars.

use egui::{Align2, Rangef, Rect, Stroke, Ui, pos2, vec2};
use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::AXIS_HEIGHT;
use crate::app::ui::theme;
use crate::model::{Calendar, Period, day_after, days_between};

const POINTS_PER_DAY: Rangef = Rangef { min: 0.5, max: 48.0 };
/// The room that a fitted view leaves after the last bar, for its note.
const NOTE_WIDTH: f32 = 130.0;

#[derive(Clone, Copy)]
pub struct Axis {
    pub span: Rangef,
    origin: Date,
    /// The distance, in points, from the left of `span` to the start of `origin`.
    offset: f32,
    pub points_per_day: f32,
}

impl Default for Axis {
    fn default() -> Self {
        Self {
            span: Rangef::new(0.0, 0.0),
            origin: Date::ZERO,
            offset: 0.0,
            points_per_day: POINTS_PER_DAY.max,
        }
    }
}

impl Axis {
    pub fn fitting(extent: Period, span: Rangef) -> Self {
        let days = days_between(extent.start, extent.finish) as f32 + 2.0;
        let points_per_day = POINTS_PER_DAY.clamp((span.span() - NOTE_WIDTH) / days).min(36.0);
        Self { span, origin: extent.start, offset: points_per_day.max(14.0), points_per_day }
    }

    /// Returns the screen position at which `day` begins.
    pub fn x(&self, day: Date) -> f32 {
        self.span.min + self.offset + days_between(self.origin, day) as f32 * self.points_per_day
    }

    pub fn range(&self, period: Period) -> Rangef {
        Rangef::new(self.x(period.start), self.x(day_after(period.finish)).max(self.x(period.start) + 3.0))
    }

    fn day_at(&self, x: f32) -> Date {
        let days = ((x - self.span.min - self.offset) / self.points_per_day).floor().clamp(-1e6, 1e6);
        self.origin.saturating_add((days as i32).days())
    }

    pub fn across(self, span: Rangef) -> Self {
        Self { span, ..self }
    }

    pub fn panned(self, by: f32) -> Self {
        Self { offset: self.offset + by, ..self }
    }

    pub fn zoomed(self, factor: f32, anchor: f32) -> Self {
        let points_per_day = POINTS_PER_DAY.clamp(self.points_per_day * factor);
        let held = anchor - self.span.min;
        Self {
            offset: held - (held - self.offset) * points_per_day / self.points_per_day,
            points_per_day,
            ..self
        }
    }

    /// Paints the months and days across the top of `whole`, and under them the days off and today's line.
    pub fn paint(&self, ui: &Ui, whole: Rect, calendar: &Calendar, today: Date) {
        let palette = theme::palette(ui.ctx());
        let rect = whole.with_min_x(self.span.min);
        let painter = ui.painter_at(rect);
        let foot = rect.top() + AXIS_HEIGHT;
        let first = self.day_at(rect.left());
        let last = self.day_at(rect.right());
        for day in first.series(1.day()).take_while(|day| *day <= last) {
            let column = self.range(Period::on(day));
            if !calendar.is_open(day) && self.points_per_day >= 3.0 {
                painter.rect_filled(Rect::from_x_y_ranges(column, foot..=rect.bottom()), 0, palette.canvas);
            }
            let month_left = self.x(day_after(day.last_of_month())) - column.min.max(rect.left());
            if day.day() == 1 || (day == first && month_left > 110.0) {
                let format = match self.points_per_day {
                    4.0.. => "%B %Y",
                    1.0.. => "%b",
                    _ => {
                        if day.month() == 1 {
                            "%Y"
                        } else {
                            ""
                        }
                    }
                };
                let corner = pos2(column.min.max(rect.left()) + 6.0, rect.top() + 5.0);
                painter.text(
                    corner,
                    Align2::LEFT_TOP,
                    day.strftime(format),
                    theme::strong(11.0),
                    palette.quiet,
                );
                painter.vline(column.min, rect.top()..=foot - 20.0, palette.rule());
            }
            let is_written = self.points_per_day >= 16.0
                || (self.points_per_day >= 3.0 && day.weekday() == Weekday::Monday);
            if is_written && (column.min - self.x(today)).abs() > 29.0 {
                painter.text(
                    pos2(column.center(), foot - 10.0),
                    Align2::CENTER_CENTER,
                    day.day(),
                    theme::regular(11.0),
                    palette.quiet,
                );
            }
        }
        let middle = self.range(Period::on(today)).center();
        painter.vline(middle, foot - 4.0..=rect.bottom(), Stroke::new(1.5, palette.editing));
        let flag = Rect::from_center_size(pos2(middle, foot - 10.0), vec2(42.0, 16.0));
        painter.rect_filled(flag, 8, palette.editing);
        painter.text(flag.center(), Align2::CENTER_CENTER, "Today", theme::strong(10.5), palette.on_accent);
        ui.painter().hline(whole.x_range(), foot, palette.rule());
        ui.painter().vline(rect.left(), whole.y_range(), palette.rule());
    }
}
