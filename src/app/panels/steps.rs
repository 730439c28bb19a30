//! The steps of a move in a strip over the window, each with its state and its one button.

use std::cell::{Cell, OnceCell};

use egui::{Align2, Margin, Panel, Rect, Sense, Ui, vec2};
use lucide_icons::Icon;

use crate::app::state::{Action, Tab, Worker, Workspace};
use crate::app::ui::{theme, widgets};
use crate::edit::without_a_seat;
use crate::model::{Purpose, Schedule, ScheduleStatus};
use crate::paperwork::has_changed_since_issue;
use crate::rules::Severity;
use crate::text::{counted, short_date};

const HEIGHT: f32 = 50.0;
/// More moves than this on one day are worth putting in waves.
const MOST_MOVES_WITHOUT_WAVES: usize = 20;

struct Step {
    title: &'static str,
    state: String,
    is_done: bool,
    button: &'static str,
    action: Action,
}

#[derive(Default)]
struct StepsCache {
    steps: OnceCell<[Step; 7]>,
    /// Comparing the paperwork with what was issued takes too long for a frame.
    comparison: OnceCell<Worker<bool>>,
    is_outdated: Cell<Option<bool>>,
}

fn floor(workspace: &Workspace) -> Step {
    let present = workspace.derived.projection.present();
    let rooms: usize = workspace.project().storeys.ids().map(|storey| present.rooms(storey).count()).sum();
    let state = if rooms == 0 { "no rooms".to_owned() } else { counted(rooms, "room", "rooms") };
    Step { title: "Floor", state, is_done: rooms > 0, button: "Add a floor plan…", action: Action::Import }
}

fn desks(workspace: &Workspace, without_seat: usize) -> Step {
    let loads = workspace.derived.projection.present().storey_loads();
    let (people, seats) = loads.values().fold((0, 0), |sum, load| (sum.0 + load.0, sum.1 + load.1 as usize));
    let lacking = (people + without_seat).saturating_sub(seats);
    let (state, is_done) = match (seats, lacking) {
        // People can be planned by rooms alone.
        (0, _) => ("none".to_owned(), people > 0),
        (_, 0) => (seats.to_string(), true),
        _ => (format!("{lacking} too few"), without_seat == 0),
    };
    Step { title: "Desks", state, is_done, button: "Add desks…", action: Action::AddDesks }
}

fn people(workspace: &Workspace, without_seat: usize) -> Step {
    let (state, button, action) = match (workspace.project().people.len(), without_seat) {
        (0, _) => ("none".to_owned(), "Import a list…", Action::Import),
        (all, 0) => (all.to_string(), "Import a list…", Action::Import),
        _ => (format!("{without_seat} to seat"), "Seat them…", Action::SeatEveryone),
    };
    Step {
        title: "People",
        state,
        is_done: !workspace.project().people.is_empty() && without_seat == 0,
        button,
        action,
    }
}

/// Returns the steps of planning the moves and of dating them.
fn moves_and_date(workspace: &Workspace, schedule: Option<&Schedule>) -> [Step; 2] {
    let projection = &workspace.derived.projection;
    let (mut moves, mut undated, mut has_waves) = (0, 0, false);
    for (step, move_) in projection.own_moves().filter(|(_, move_)| move_.with.is_none()) {
        moves += 1;
        undated += usize::from(projection.steps[step].date.is_none());
        has_waves |= move_.leg.is_some();
    }
    let is_over = schedule.is_some_and(|it| it.status == ScheduleStatus::Done);
    let planned = Step {
        title: "Moves",
        state: match moves {
            0 if is_over => "all done".to_owned(),
            0 => "none".to_owned(),
            _ => moves.to_string(),
        },
        is_done: moves > 0 || is_over,
        button: "Plan moves…",
        action: Action::ChooseHowToPlan,
    };
    let days = workspace.derived.move_days();
    let needs_waves = undated == 0 && !has_waves && days.len() == 1 && moves > MOST_MOVES_WITHOUT_WAVES;
    let (button, action) = match days {
        _ if needs_waves => ("Put in waves…", Action::Sequence),
        [_, ..] if undated == 0 => ("Change it…", Action::SetMoveDate),
        _ => ("Set the date…", Action::SetMoveDate),
    };
    let state = match days {
        [] => if is_over { "past" } else { "none" }.to_owned(),
        _ if undated > 0 => format!("{undated} lack one"),
        [only] => short_date(*only),
        [first, ..] => format!("{} days, {}", days.len(), first.strftime("%-d %b")),
    };
    [planned, Step { title: "Date", state, is_done: is_over || (moves > 0 && undated == 0), button, action }]
}

fn check(workspace: &Workspace, schedule: Option<&Schedule>, has_moves: bool) -> Step {
    let findings = &workspace.derived.findings;
    let errors = findings.iter().filter(|finding| finding.severity == Severity::Error).count();
    let state = match (errors, findings.len()) {
        (_, 0) => if has_moves { "all clear" } else { "nothing yet" }.to_owned(),
        (0, warnings) => counted(warnings, "warning", "warnings"),
        _ => counted(errors, "error", "errors"),
    };
    let is_costed = |it: &Schedule| {
        workspace.project().cost_schedules.iter().any(|costs| costs.purpose == Purpose::Estimate(it.id))
    };
    let (button, action) = match schedule {
        Some(schedule) if errors == 0 && has_moves && (findings.is_empty() || !is_costed(schedule)) => {
            ("See the cost", Action::ShowCost)
        }
        _ => ("Show findings", Action::ShowFindings),
    };
    Step { title: "Check", state, is_done: has_moves && errors == 0, button, action }
}

fn approval(schedule: Option<&Schedule>) -> Step {
    let (state, is_done, button, action) = match schedule.map(|it| it.status) {
        None | Some(ScheduleStatus::Draft) => ("not yet", false, "Approve", Action::Approve),
        Some(_) => ("done", true, "Take it back", Action::WithdrawApproval),
    };
    Step { title: "Approve", state: state.to_owned(), is_done, button, action }
}

fn paperwork(workspace: &Workspace, schedule: Option<&Schedule>, cache: &StepsCache) -> Step {
    let step = |state, is_done, button, action| Step { title: "Paperwork", state, is_done, button, action };
    let Some(revision) =
        schedule.filter(|it| it.status != ScheduleStatus::Draft).and_then(|it| it.revision.as_ref())
    else {
        return step("none".to_owned(), false, "Export the pack…", Action::ExportForMovers);
    };
    if cache.is_outdated.get().is_none() {
        let worker = cache.comparison.get_or_init(|| {
            let (projection, today) = (workspace.derived.projection.clone(), workspace.today);
            Worker::start(&workspace.ctx, move || has_changed_since_issue(&projection, today))
        });
        cache.is_outdated.set(worker.result().map(|result| result.unwrap_or(true)));
    }
    match cache.is_outdated.get() {
        Some(true) => step("outdated".to_owned(), false, "Export changes…", Action::ExportChanges),
        _ => step(format!("rev. {}", revision.number), true, "Export more…", Action::ExportForMovers),
    }
}

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    if workspace.preferences.hides_steps || workspace.view.tab == Tab::Assets {
        return;
    }
    let derived = workspace.derived.clone();
    let schedule = derived.projection.schedule.and_then(|id| derived.projection.project.get(id));
    let cache = derived.panels.get::<StepsCache>();
    let steps = cache.steps.get_or_init(|| {
        let without_seat = without_a_seat(&derived.projection, workspace.today).len();
        let [moves, date] = moves_and_date(workspace, schedule);
        let check = check(workspace, schedule, moves.is_done);
        [
            floor(workspace),
            desks(workspace, without_seat),
            people(workspace, without_seat),
            moves,
            date,
            check,
            approval(schedule),
        ]
    });
    let last = paperwork(workspace, schedule, &cache);
    let steps: Vec<&Step> = steps.iter().chain([&last]).collect();
    // Whoever has gone on past a step needs no reminder of it.
    let reached = if steps[3].is_done { 3 } else { 0 };
    let next = (reached..steps.len()).find(|index| !steps[*index].is_done);

    let palette = theme::palette(ui.ctx());
    let frame = palette.panel_frame(Margin::symmetric(8, 3)).fill(palette.canvas);
    Panel::top("steps").resizable(false).exact_size(HEIGHT).frame(frame).show(ui, |ui| {
        ui.horizontal_centered(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let width = (ui.available_width() - 28.0) / steps.len() as f32 - 4.0;
            for (index, step) in steps.iter().enumerate() {
                card(workspace, ui, width, index + 1, step, next == Some(index));
            }
            if widgets::icon_button(ui, Icon::X, &Action::ToggleSteps.label(workspace)).clicked() {
                workspace.actions.push(Action::ToggleSteps);
            }
        })
    });
}

fn card(workspace: &mut Workspace, ui: &mut Ui, width: f32, number: usize, step: &Step, is_next: bool) {
    let palette = theme::palette(ui.ctx());
    let is_enabled = step.action.is_enabled(workspace);
    let sense = if is_enabled { Sense::click() } else { Sense::hover() };
    let (rect, response) = ui.allocate_exact_size(vec2(width, HEIGHT - 9.0), sense);
    let (fill, heading, link) = match (is_next && is_enabled, is_enabled) {
        (true, _) => (palette.accent, palette.on_accent, palette.on_accent),
        (false, true) => {
            (if response.hovered() { palette.chosen } else { palette.panel }, palette.text, palette.link)
        }
        (false, false) => (palette.canvas, palette.quiet, palette.quiet),
    };
    ui.painter().rect(rect, theme::RADIUS, fill, palette.rule(), egui::StrokeKind::Inside);
    let (upper, lower) = rect.shrink2(vec2(6.0, 3.0)).split_top_bottom_at_fraction(0.5);
    let mark = Rect::from_min_size(upper.min, vec2(14.0, upper.height()));
    if step.is_done {
        widgets::paint_icon(ui, mark, Icon::Check, if palette.is_dark { palette.text } else { palette.done });
    } else {
        ui.painter().text(mark.center(), Align2::CENTER_CENTER, number, theme::strong(12.0), heading);
    }
    let text = format!("{}: {}", step.title, step.state);
    let [upper, lower] = [upper, lower].map(|line| line.with_min_x(mark.right() + 4.0));
    let is_cut =
        widgets::paint_text(ui.painter(), upper, Align2::LEFT_CENTER, &text, theme::regular(12.0), heading);
    widgets::paint_text(ui.painter(), lower, Align2::LEFT_CENTER, step.button, theme::strong(12.0), link);
    widgets::announce(ui, &response, &format!("Step {number}, {}", text.to_lowercase()));
    if response.clicked() {
        workspace.actions.push(step.action);
    }
    match (is_enabled, is_cut) {
        (false, _) => response.on_hover_text("An earlier step comes first."),
        (true, true) => response.on_hover_text(text).on_hover_cursor(egui::CursorIcon::PointingHand),
        (true, false) => response.on_hover_cursor(egui::CursorIcon::PointingHand),
    };
}
