//! The Move day page: the schedule's moves and side tasks by day, to be ticked off.

use std::collections::BTreeMap;

use egui::{Align, Align2, Layout, Rect, Role, ScrollArea, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2};
use jiff::civil::Date;

use super::{ScheduleCache, no_tasks};
use crate::app::actions::selection_menu;
use crate::app::commands::SelectedWork;
use crate::app::state::Workspace;
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::model::{Move, Object, Progress};
use crate::paperwork::{Run, in_order_of_work};
use crate::projection::Projection;
use crate::rules::Severity;
use crate::scheduling::Timetable;
use crate::text::{capitalised, listed, long_date, search_key, short_date};

const ROW_HEIGHT: f32 = 30.0;
const MOST_WARNINGS: usize = 3;

/// A move or a side task that can be ticked off.
pub struct ChecklistEntry {
    object: Object,
    progress: Progress,
    /// How many legs of its move must be marked as done for this one to be done.
    legs: usize,
    /// The number, name, route and remarks.
    cells: [String; 4],
}

pub enum MoveDayRow {
    Day {
        date: Option<Date>,
        title: String,
        open: usize,
        all: usize,
    },
    /// The title of a run, or what is set aside before it.
    Run(String),
    Work(ChecklistEntry),
}

#[derive(Default)]
struct Day {
    wave: Option<u32>,
    rows: Vec<MoveDayRow>,
}

fn entry(projection: &Projection, step: usize, move_: &Move, waits_for: &[(u32, bool)]) -> ChecklistEntry {
    let project = &projection.project;
    let label_or =
        |label: String, otherwise: &str| if label.is_empty() { otherwise.to_owned() } else { label };
    let way = format!(
        "{} → {}",
        label_or(projection.origin_label(step, move_), "Outside"),
        label_or(projection.destination_label(step, move_), "out")
    );
    let waits = waits_for.iter().map(|(number, is_set_aside)| {
        format!("{number}{}", if *is_set_aside { " is set aside" } else { "" })
    });
    let remarks = [
        move_.is_first_half(project).then(|| "to a spare desk, for now".to_owned()),
        (!waits_for.is_empty()).then(|| format!("after {}", listed(waits))),
        Some(projection.goes_along(step, move_))
            .filter(|along| !along.is_empty())
            .map(|along| format!("takes {along}")),
    ];
    let stopover = project.get(move_.id).and_then(|whole| whole.stopover.as_ref());
    let is_second = stopover.is_some_and(|half| half.done_on.is_none()) && !move_.is_first_half(project);
    let remarks = capitalised(&remarks.into_iter().flatten().collect::<Vec<_>>().join(" · "));
    ChecklistEntry {
        object: move_.id.into(),
        progress: move_.progress,
        legs: 1 + usize::from(is_second),
        cells: [move_.number.to_string(), project.name_of(move_.subject()), way, remarks],
    }
}

fn rows(projection: &Projection, timetable: &Timetable) -> Vec<MoveDayRow> {
    let mut days: BTreeMap<(bool, Option<Date>), Day> = BTreeMap::new();
    let ordered = in_order_of_work(projection);
    let mut runs = Run::all(&ordered, &projection.project).into_iter().peekable();
    for own in &ordered {
        let Day { wave, rows } = days.entry((own.date.is_none(), own.date)).or_default();
        *wave = wave.or(own.wave());
        if let Some(run) = runs.next_if(|run| (run.step, run.number) == (own.step, own.turn.run)) {
            rows.extend(std::iter::once(run.title).chain(run.first_step).map(MoveDayRow::Run));
        }
        rows.push(MoveDayRow::Work(entry(projection, own.step, own.move_, &own.waits_for)));
    }
    let cancelled = projection
        .all_own_moves()
        .filter(|(step, move_)| move_.progress == Progress::Cancelled && !projection.follows(*step, move_));
    for (step, move_) in cancelled {
        let date = projection.steps[step].date;
        days.entry((date.is_none(), date)).or_default().rows.push(MoveDayRow::Work(entry(
            projection,
            step,
            move_,
            &[],
        )));
    }
    for task in projection.own_tasks() {
        if let Some((side, timing)) =
            task.side.zip(timetable.of(task.id)).filter(|(_, timing)| !timing.is_summary)
        {
            let date = timetable.has_dates(timing).then_some(timing.scheduled.finish);
            let cells = [String::new(), task.name.clone(), task.kind_label().to_owned(), String::new()];
            days.entry((date.is_none(), date)).or_default().rows.insert(
                0,
                MoveDayRow::Work(ChecklistEntry {
                    object: task.id.into(),
                    progress: side.progress,
                    legs: 1,
                    cells,
                }),
            );
        }
    }
    let day = |((_, date), Day { wave, rows }): ((bool, Option<Date>), Day)| {
        let title = date.map_or("No date".to_owned(), long_date)
            + &wave.map(|wave| format!(" · wave {wave}")).unwrap_or_default();
        let work = || {
            rows.iter()
                .filter_map(|row| if let MoveDayRow::Work(entry) = row { Some(entry.progress) } else { None })
        };
        let (open, all) = (work().filter(|progress| *progress == Progress::Planned).count(), work().count());
        std::iter::once(MoveDayRow::Day { date, title, open, all }).chain(rows)
    };
    days.into_iter().flat_map(day).collect()
}

/// Which rows are listed.
#[derive(Default)]
pub struct MoveDayFilter {
    text: String,
    hides_done: bool,
}

impl MoveDayFilter {
    fn show(&mut self, ui: &mut Ui) {
        widgets::toolbar(ui, 40.0, |ui| {
            widgets::text_box(
                ui,
                "Filter the moves",
                &mut self.text,
                "Filter by name, number or place",
                280.0,
            );
            ui.allocate_ui(vec2(200.0, theme::CONTROL_HEIGHT), |ui| {
                self.hides_done ^= widgets::tick_box(ui, self.hides_done, "Only what is still to do", "")
            });
        });
    }

    /// Returns the rows that match, with the days and runs that they are in.
    fn apply<'a>(&self, rows: &'a [MoveDayRow]) -> Vec<&'a MoveDayRow> {
        let words = search_key(&self.text);
        let matches = |entry: &ChecklistEntry| {
            let has_words = || {
                words
                    .split_whitespace()
                    .all(|word| entry.cells[..3].iter().any(|cell| search_key(cell).contains(word)))
            };
            !(self.hides_done && entry.progress != Progress::Planned) && has_words()
        };
        let mut kept: Vec<&MoveDayRow> = Vec::new();
        let (mut is_in_day, mut is_in_run, mut is_after_work) = (false, false, false);
        for row in rows.iter().rev() {
            let is_kept = match row {
                MoveDayRow::Work(entry) => {
                    is_in_run = (is_in_run && is_after_work) || matches(entry);
                    is_in_day |= is_in_run;
                    matches(entry)
                }
                MoveDayRow::Run(_) => is_in_run,
                MoveDayRow::Day { .. } => std::mem::take(&mut is_in_day),
            };
            is_after_work = matches!(row, MoveDayRow::Work(_));
            kept.extend(is_kept.then_some(row));
        }
        kept.reverse();
        kept
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui, filter: &mut MoveDayFilter) {
    let derived = workspace.derived.clone();
    let cache = derived.panels.get::<ScheduleCache>();
    let rows = cache.move_day.get_or_init(|| rows(&derived.projection, derived.timetable(workspace.today)));
    if rows.is_empty() {
        return no_tasks(workspace, ui);
    }
    filter.show(ui);
    super::snags::show(workspace, ui);
    let rows = filter.apply(rows);
    ui.spacing_mut().item_spacing.y = 0.0;
    let errors = derived.findings.iter().filter(|finding| finding.severity == Severity::Error);
    let errors: Vec<_> = errors.take(MOST_WARNINGS).map(|finding| finding.message.as_str()).collect();
    if !errors.is_empty() {
        // The errors go at the foot, so that a tick that raises one does not push the next row from under the pointer.
        let frame = egui::Frame::new().inner_margin(theme::PADDING);
        egui::Panel::bottom("half done")
            .resizable(false)
            .frame(frame)
            .show(ui, |ui| widgets::callout(ui, true, &errors.join("\n"), |_| ()));
    }
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, rows.len(), |ui, range| {
        for index in range {
            ui.push_id(index, |ui| match rows[index] {
                MoveDayRow::Day { date, title, open, all } => {
                    day_row(workspace, ui, *date, title, *open, *all)
                }
                MoveDayRow::Run(title) => {
                    let (rect, _) =
                        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
                    let colour = theme::palette(ui.ctx()).quiet;
                    paint_text(
                        ui.painter(),
                        rect.shrink2(vec2(13.0, 0.0)),
                        Align2::LEFT_CENTER,
                        title,
                        theme::strong(11.5),
                        colour,
                    );
                }
                MoveDayRow::Work(entry) => entry_row(workspace, ui, entry),
            });
        }
    });
}

fn day_row(workspace: &mut Workspace, ui: &mut Ui, date: Option<Date>, title: &str, open: usize, all: usize) {
    let palette = theme::palette(ui.ctx());
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
    ui.painter().rect_filled(rect, 0, palette.canvas);
    let words = ui.painter().text(
        rect.left_center() + vec2(13.0, 0.0),
        Align2::LEFT_CENTER,
        title,
        theme::strong(12.5),
        palette.text,
    );
    let is_overdue = open > 0 && date.is_some_and(|date| date < workspace.today);
    let (state, colour) = match (open, is_overdue) {
        (0, _) => ("Nothing left".to_owned(), palette.quiet),
        (_, true) => (format!("{open} of {all} overdue"), palette.error),
        (_, false) => (format!("{open} of {all} to do"), palette.quiet),
    };
    ui.painter().text(
        words.right_center() + vec2(12.0, 0.0),
        Align2::LEFT_CENTER,
        state,
        theme::regular(12.0),
        colour,
    );
    let mut end = ui.new_child(
        UiBuilder::new().max_rect(rect.shrink2(vec2(16.0, 0.0))).layout(Layout::right_to_left(Align::Center)),
    );
    let offer = date.map_or("Mark everything as done".to_owned(), |date| {
        format!("All done through {}", short_date(date))
    });
    if open > 0 && widgets::link(&mut end, &offer).clicked() {
        workspace.mark_done_through(date);
    }
}

fn entry_row(workspace: &mut Workspace, ui: &mut Ui, entry: &ChecklistEntry) {
    let palette = theme::palette(ui.ctx());
    let [number, name, way, remarks] = &entry.cells;
    let is_selected = workspace.view.selection.has(entry.object);
    let response = widgets::row(
        ui,
        vec2(ui.available_width(), ROW_HEIGHT),
        Sense::CLICK,
        &format!("{name}, {way}"),
        is_selected,
    );
    let rect = response.rect;
    let is_open = entry.progress == Progress::Planned;
    let square = Rect::from_center_size(rect.left_center() + vec2(21.0, 0.0), Vec2::splat(15.0));
    let tick = ui.interact(square.expand(7.0), ui.scope_id().with("tick"), Sense::click());
    tick.widget_info(|| {
        WidgetInfo::selected(
            Role::CheckBox,
            true,
            entry.progress.done_on().is_some(),
            format!("Done: {name}"),
        )
    });
    widgets::paint_tick(ui, square, entry.progress.done_on().is_some(), tick.has_focus());

    let remarks = match entry.progress {
        Progress::Planned => remarks.clone(),
        Progress::Done(day) => format!("Done on {}", short_date(day)),
        Progress::Cancelled => "Cancelled".to_owned(),
    };
    let mut left = rect.left() + 42.0;
    let rest = rect.width() - 42.0 - 44.0 - 12.0;
    for (text, width, is_quiet) in [
        (number, 44.0, true),
        (name, rest * 0.25, false),
        (way, rest * 0.37, false),
        (&remarks, rest * 0.38, true),
    ] {
        let cell = Rect::from_x_y_ranges(left..=left + width - 8.0, rect.y_range());
        paint_text(
            ui.painter(),
            cell,
            Align2::LEFT_CENTER,
            text,
            theme::regular(13.0),
            if is_quiet || !is_open { palette.quiet } else { palette.text },
        );
        left += width;
    }
    if entry.progress == Progress::Cancelled {
        ui.painter().hline(square.x_range().shrink(3.5), square.center().y, (1.7, palette.quiet));
    }

    if tick.clicked() {
        let work = SelectedWork {
            visits: Vec::new(),
            moves: entry.object.id().into_iter().collect::<Vec<_>>().repeat(entry.legs),
            tasks: entry.object.id().into_iter().collect::<Vec<_>>(),
        };
        if is_open { workspace.mark_done(&work) } else { workspace.reopen(&work) }
    } else if response.clicked() && ui.input(|input| input.modifiers.shift || input.modifiers.command) {
        workspace.view.selection.toggle(entry.object);
    } else if response.clicked() || (response.secondary_clicked() && !is_selected) {
        workspace.select([entry.object]);
    }
    response.context_menu(|ui| selection_menu(workspace, ui));
}
