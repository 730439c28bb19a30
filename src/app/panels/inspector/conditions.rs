//! The inspectors for a criterion and an assessment, and the chart of a series of assessments.

use egui::{Align2, Color32, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};
use jiff::civil::Date;

use super::layout::{heading, reference};
use crate::app::panels::findings::callouts;
use crate::app::state::Workspace;
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, choice_field, section, text_field};
use crate::model::{Assessment, Criterion, DetailField, Remedy, Vocabulary, days_between};
use crate::text::{dotted, long_date};
use crate::upkeep::{Conditions, Series};

const VALUES: std::ops::RangeInclusive<f64> = -1e9..=1e9;

pub fn criterion(workspace: &mut Workspace, ui: &mut Ui, stored: &Criterion) {
    let mut changed = stored.clone();
    heading(
        ui,
        &stored.name,
        if stored.unit.is_empty() { "Criterion · judged on a scale" } else { "Criterion · measured" },
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "Details", |ui| {
        workspace.detail_fields(
            ui,
            vec![
                ("Name", DetailField::Text(&mut changed.name)),
                ("Description", DetailField::Text(&mut changed.description)),
            ],
        );
        if let Some(unit) = text_field(ui, "Unit", &stored.unit, "None for a scale") {
            changed.unit = unit;
        }
        changed.worse = choice_field(ui, "Worse is", Some(&stored.worse)).unwrap_or(stored.worse);
        for (label, value) in [
            ("Lowest", &mut changed.lowest),
            ("Highest", &mut changed.highest),
            ("Maintain at", &mut changed.maintain_at),
            ("Replace at", &mut changed.replace_at),
        ] {
            *value = workspace.amount_field(ui, label, *value, &stored.unit, VALUES).unwrap_or(*value);
        }
    });
    if changed != *stored {
        workspace.edit("Change the criterion", |edit| edit.save_criterion(changed));
    }
}

pub fn assessment(workspace: &mut Workspace, ui: &mut Ui, stored: &Assessment) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    heading(ui, &project.name_of(stored.subject), &dotted(["Assessment", &long_date(stored.date)]), None);
    let conditions = Conditions::of(&project);
    let Some(own) =
        conditions.series_of(stored.subject).iter().find(|series| series.criterion.id == stored.criterion)
    else {
        return;
    };
    series(workspace, ui, own);
    section(ui, "This assessment", |ui| {
        if let Some(Some(value)) =
            workspace.amount_field(ui, "Value", Some(stored.value), &own.criterion.unit, VALUES)
        {
            workspace.edit("Change the assessment", |edit| {
                edit.update([stored.id], |assessment| assessment.value = value)
            });
        }
        let time = widgets::text_field(ui, "Time", &stored.clock(), "Optional")
            .map(|text| crate::text::parse_time(&text));
        changed.time = workspace.ok_or_toast(time).unwrap_or(stored.time);
        workspace.detail_fields(ui, vec![("Notes", DetailField::Text(&mut changed.notes))]);
        widgets::labelled(ui, "Of", |ui| {
            reference(workspace, ui, stored.subject.into(), &project.name_of(stored.subject), "")
        });
    });
    workspace.save_if_changed(stored, changed);
}

/// Shows a series' latest value, its chart and trend, and the order that it calls for.
pub fn series(workspace: &mut Workspace, ui: &mut Ui, series: &Series<'_>) {
    let project = workspace.project().clone();
    let criterion = series.criterion;
    let today = workspace.today;
    section(ui, &criterion.name, |ui| {
        ui.label(dotted([&*criterion.format_value(series.latest.value), series.remedy().label()]));
        chart(ui, series);
        let forecast = series.forecast().map(|(remedy, _, day)| {
            format!("{} about {}", remedy.label().to_lowercase(), day.strftime("%B %Y"))
        });
        if series.readings.len() > 1 {
            ui.weak(dotted([&*series.trend(), &forecast.unwrap_or_default()]));
        }
        if let Some(order) = series.order(&project) {
            reference(workspace, ui, order.id.into(), &order.number, order.status().label());
            ui.add_space(6.0);
        } else if let Some(remedy) = series.proposal(&project) {
            let verb =
                if remedy == Remedy::Replace { "Order a replacement" } else { "Order the maintenance" };
            if widgets::callout(ui, false, "It has crossed a threshold.", |ui| {
                widgets::link(ui, verb).clicked()
            }) {
                workspace.add_to_assets(verb, |edit| Ok(vec![edit.order_remedy(series.latest.id, today)?]));
            }
        }
    });
}

/// Paints the readings through time, the thresholds, and the trend as far as the next threshold.
fn chart(ui: &mut Ui, series: &Series<'_>) {
    let palette = theme::palette(ui.ctx());
    let criterion = series.criterion;
    let forecast = series.forecast();
    let (whole, _) = ui.allocate_exact_size(vec2(ui.available_width(), 112.0), Sense::hover());
    let plot = Rect::from_min_max(whole.min + vec2(4.0, 14.0), whole.max - vec2(4.0, 20.0));
    let painter = ui.painter();
    let first = series.readings.first().map_or(series.latest.date, |first| first.date);
    let last = forecast.map_or(series.latest.date, |(.., day)| day);
    let values = || {
        series.readings.iter().map(|reading| reading.value).chain(criterion.thresholds().map(|(_, at)| at))
    };
    let low = values().fold(f64::MAX, f64::min);
    let high = values().fold(f64::MIN, f64::max);
    let share = |part: f64, whole: f64| if whole > 0.0 { (part / whole) as f32 } else { 0.5 };
    let at = |day: Date, value: f64| {
        plot.lerp_inside(vec2(
            share(days_between(first, day).into(), days_between(first, last).into()),
            share(high - value, high - low),
        ))
    };
    let small = |place: Pos2, align: Align2, text: String, colour: Color32| {
        painter.text(place, align, text, theme::regular(10.5), colour)
    };
    for (remedy, value) in criterion.thresholds() {
        let y = at(first, value).y;
        let (verb, colour) = if remedy == Remedy::Replace {
            ("Replace", palette.error)
        } else {
            ("Maintain", palette.warning)
        };
        painter.hline(whole.x_range(), y, Stroke::new(1.0, colour.gamma_multiply(0.6)));
        small(pos2(whole.left(), y - 1.0), Align2::LEFT_BOTTOM, format!("{verb} at {value}"), colour);
    }
    let points: Vec<_> = series.readings.iter().map(|reading| at(reading.date, reading.value)).collect();
    if let Some((_, value, day)) = forecast {
        painter.extend(Shape::dashed_line(
            &[at(series.latest.date, series.latest.value), at(day, value)],
            Stroke::new(1.2, palette.quiet),
            4.0,
            3.0,
        ));
    }
    painter.line(points.clone(), Stroke::new(1.6, palette.link));
    for point in points {
        painter.circle_filled(point, 3.0, palette.link);
    }
    small(whole.left_bottom(), Align2::LEFT_BOTTOM, first.strftime("%b %Y").to_string(), palette.quiet);
    if last != first {
        small(whole.right_bottom(), Align2::RIGHT_BOTTOM, last.strftime("%b %Y").to_string(), palette.quiet);
    }
}
