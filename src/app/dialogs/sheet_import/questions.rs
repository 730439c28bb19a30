//! What the import dialog says about a sheet, and the choices that it offers.

use std::collections::BTreeSet;

use egui::Ui;

use crate::app::ui::{theme, widgets};
use crate::model::{Project, Schedule, ScheduleId};
use crate::tables::PEOPLE;
use crate::tables::import::{DateOrder, DecimalMark, ImportOptions, ImportReport};
use crate::text::counted;

/// The planner's answers so far.
#[derive(Clone, PartialEq)]
pub(super) struct Answers {
    pub options: ImportOptions,
    /// Whether the tab is read without those that have the same headers.
    pub reads_one_tab: bool,
    /// Whether a revised list of moves replaces the old one. The import waits for this.
    pub replaces_moves: Option<bool>,
    /// The schedule for moves that name none, or `None` for a new one.
    pub schedule: Option<ScheduleId>,
}

fn two_way_choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    question: &str,
    answers: [(T, &str); 2],
    width: f32,
    value: &mut Option<T>,
) {
    ui.horizontal(|ui| {
        ui.label(question);
        let accent = theme::palette(ui.ctx()).accent;
        let chosen = answers.iter().position(|(answer, _)| Some(*answer) == *value).unwrap_or(answers.len());
        let clicked = widgets::segmented(ui, &answers.map(|(_, label)| (label, accent)), chosen, width);
        *value = clicked.map(|index| answers[index].0).or(*value);
    });
}

/// Shows a tick box if it `applies`, or has been ticked.
fn offer(ui: &mut Ui, applies: bool, is_ticked: &mut bool, text: &str) {
    if applies || *is_ticked {
        *is_ticked ^= widgets::tick_box(ui, *is_ticked, text, "");
    }
}

/// Asks which of the departments that look like others are the same as those.
fn ask_about_lookalikes(ui: &mut Ui, report: &ImportReport, joined: &mut BTreeSet<String>) {
    let question =
        "These departments may be other spellings. Those that you do not tick stay teams of their own.";
    widgets::callout(ui, false, question, |ui| {
        let has_more = report.lookalikes.iter().any(|it| !joined.contains(&it.name));
        if report.lookalikes.len() > 1 && widgets::tick_box(ui, !has_more, "Join them all", "") {
            *joined = report.lookalikes.iter().filter(|_| has_more).map(|it| it.name.clone()).collect();
        }
        for pair in report.lookalikes.chunks(2) {
            ui.columns(2, |columns| {
                for (ui, it) in columns.iter_mut().zip(pair) {
                    let text =
                        format!("“{}” ({}) is “{}”", it.name, counted(it.rows, "row", "rows"), it.meant);
                    if widgets::tick_box(ui, joined.contains(&it.name), &text, "") && !joined.remove(&it.name)
                    {
                        joined.insert(it.name.clone());
                    }
                }
            });
        }
    });
}

impl Answers {
    pub fn is_waiting(&self, report: &ImportReport) -> bool {
        report.may_be_a_revision && self.replaces_moves.is_none()
    }

    /// Offers the schedules that the moves can go into, and returns whether another was chosen.
    pub fn choose_schedule(&mut self, ui: &mut Ui, project: &Project) -> bool {
        let name = |schedule: Option<ScheduleId>| {
            schedule.map_or("A new schedule".to_owned(), |id| project.name_of(id))
        };
        let all = || {
            std::iter::once(None)
                .chain(project.by_name::<Schedule>().into_iter().map(|it| Some(it.id)))
                .map(|id| (id, name(id)))
        };
        let Some(chosen) = widgets::pick_field(ui, "Into", &name(self.schedule), all) else { return false };
        (self.schedule, self.replaces_moves, self.options.replaces_moves) = (chosen, None, false);
        true
    }

    /// Shows the warnings and the choices. `after` is the project as the import would leave it.
    pub fn show(&mut self, ui: &mut Ui, report: &ImportReport, after: &Project) {
        for warning in &report.warnings() {
            widgets::callout(ui, false, warning, |_| ());
        }
        if *report.table == PEOPLE && after.departments.is_empty() && !report.ignored.is_empty() {
            let warning = "Nobody has a department, so you cannot move people by team. If an ignored column \
                           holds the departments, choose Department beside it.";
            widgets::callout(ui, false, warning, |_| ());
        }
        let options = &mut self.options;
        if !report.lookalikes.is_empty() {
            ask_about_lookalikes(ui, report, &mut options.joined_departments);
        }
        if report.may_be_a_revision || self.replaces_moves.is_some() {
            let answers = [(true, "Replaces the planned moves"), (false, "Adds to them")];
            two_way_choice(ui, "This sheet", answers, 200.0, &mut self.replaces_moves);
        } else if !report.unlisted_moves.is_empty() {
            let text = format!(
                "Drop the {} that this sheet lacks",
                counted(report.unlisted_moves.len(), "planned move", "planned moves")
            );
            self.replaces_moves = widgets::tick_box(ui, false, &text, "").then_some(true);
        }
        options.replaces_moves = self.replaces_moves == Some(true);
        let has_refusals = report.refused().next().is_some();
        if options.replaces_moves && has_refusals {
            ui.weak("No move is dropped while a row is refused, since that row may be about it.");
        }
        if report.asks_date_order || options.date_order.is_some() {
            let answers = [(DateOrder::DayFirst, "3 April"), (DateOrder::MonthFirst, "4 March")];
            two_way_choice(ui, "03/04/2027 means", answers, 90.0, &mut options.date_order);
        }
        if report.asks_decimal_mark || options.decimal_mark.is_some() {
            let answers = [(DecimalMark::Point, "A point"), (DecimalMark::Comma, "A comma")];
            two_way_choice(ui, "The decimal mark is", answers, 90.0, &mut options.decimal_mark);
        }
        offer(
            ui,
            report.changed_identities > 0,
            &mut options.accepts_changed_identities,
            "They are the same people: take the new names and ids",
        );
        offer(
            ui,
            !report.hidden_rows.is_empty(),
            &mut options.skips_hidden_rows,
            "Leave out the hidden rows",
        );
        offer(
            ui,
            report.named_beside_items > 0,
            &mut options.moves_people_too,
            "Move the people as well as their items",
        );
        offer(ui, report.has_several_tabs(), &mut self.reads_one_tab, "Read only the chosen tab");
        let [_, changed, same, _] = report.counts();
        offer(
            ui,
            report.has_kept_values && changed + same > 0,
            &mut options.clears_empty,
            "Where a cell is empty, erase what the project has",
        );
        if report.without_desk > 0 {
            let text = format!(
                "Give a free desk to the {} listed only by room",
                counted(report.without_desk, "person", "people")
            );
            let aside =
                if options.give_desks { format!("{} get one", report.given_desks) } else { String::new() };
            options.give_desks ^= widgets::tick_box(ui, options.give_desks, &text, &aside);
        }
        let has_dates = || {
            after.people.iter().any(|person| {
                person.starts > options.today || (person.ends.is_some() && person.holds_a_seat())
            })
        };
        let has_changes = *report.table == PEOPLE && (options.marks_leavers || has_dates());
        offer(
            ui,
            has_changes,
            &mut options.plans_staff_changes,
            "Plan moves in for joiners and moves out for leavers, on their dates",
        );
        if has_changes && options.plans_staff_changes {
            let schedule = options.schedule.as_deref().unwrap_or(crate::edit::JOINERS_AND_LEAVERS);
            ui.weak(format!("They go into the schedule “{schedule}”, which has its own paperwork."));
        }
        if let Some(sentence) = report.missing_sentence(after) {
            ui.label(sentence);
            if has_refusals {
                ui.weak("They can be marked as having left once no row is refused, since a refused row may be theirs.");
            } else {
                offer(
                    ui,
                    true,
                    &mut options.marks_leavers,
                    "Mark them as having left today, and free their seats",
                );
            }
        }
        for remark in report.remarks().into_iter().chain(report.skipped()) {
            ui.weak(remark);
        }
    }
}
