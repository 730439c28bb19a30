//! The dialog that shows how a sheet is read and what it would change. Nothing changes until the planner confirms.

mod questions;

use std::rc::Rc;
use std::sync::Arc;

use egui::{Align, Layout, ScrollArea, Ui, vec2};

use self::questions::Answers;
use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Tab, Worker, Workspace};
use crate::app::ui::widgets::{self, Grid, GridColumn, GridData};
use crate::edit::{Edit, JOINERS_AND_LEAVERS};
use crate::model::{Schedule, ScheduleStatus};
use crate::tables::import::{
    ImportOptions, ImportReport, RowOutcome, SheetLayout, best_sheet, chosen_tabs, import, looks_private,
};
use crate::tables::{Column, ColumnRole, MOVES, PEOPLE, Sheet, Table, Value};
use crate::text::{capitalised, letters};

/// The import, run on a copy of the project.
enum ImportTrial {
    Running(Worker<Result<Tried, String>>),
    Failed(String),
    Ready(Box<Tried>, Rc<GridData>),
}

struct Tried {
    edit: Edit,
    report: ImportReport,
    /// The tabs that were read, where that is more or other than the chosen one.
    joined: Option<Sheet>,
    /// The unread columns that could be kept as own fields.
    worth_keeping: Vec<usize>,
}

/// What a column can be read as.
#[derive(Clone, Copy)]
enum Reading {
    Ignored,
    As(&'static Column),
    OwnField,
}

pub struct SheetImport {
    source: String,
    sheets: Arc<Vec<Sheet>>,
    sheet: usize,
    /// How the columns are read. It is `None` for a sheet with no rows to take headers from.
    layout: Option<SheetLayout>,
    answers: Answers,
    trial: ImportTrial,
    /// If set, only the rows whose `RowOutcome` has this index are listed.
    outcome_filter: Option<usize>,
    grid: Grid,
}

impl SheetImport {
    pub fn new(workspace: &Workspace, source: String, sheets: Vec<Sheet>) -> Self {
        let options =
            ImportOptions { give_desks: true, today: Some(workspace.today), ..ImportOptions::default() };
        // Moves from a list do not belong among the joiners and leavers, nor in a schedule that is over.
        let is_suitable =
            |it: &&Schedule| it.name != JOINERS_AND_LEAVERS && it.status != ScheduleStatus::Done;
        let schedule = workspace
            .view
            .schedule
            .and_then(|id| workspace.project().get(id))
            .filter(is_suitable)
            .map(|it| it.id);
        let sheet = best_sheet(&sheets, workspace.project(), None);
        let trial = ImportTrial::Failed(String::new());
        let mut dialog = Self {
            source,
            sheets: Arc::new(sheets),
            sheet,
            layout: None,
            answers: Answers { options, reads_one_tab: false, replaces_moves: None, schedule },
            trial,
            outcome_filter: None,
            grid: Grid::default(),
        };
        dialog.detect(workspace);
        dialog
    }

    /// Detects the sheet's layout, preferring one that the user has chosen before, and starts a trial.
    fn detect(&mut self, workspace: &Workspace) {
        let sheet = &self.sheets[self.sheet];
        let layout = SheetLayout::detect(sheet, workspace.project())
            .or_else(|_| SheetLayout::for_table(sheet, &PEOPLE, workspace.project()))
            .ok();
        self.layout =
            layout.as_ref().and_then(|layout| workspace.preferences.recall_layout(layout)).or(layout);
        self.start_trial(workspace);
    }

    fn start_trial(&mut self, workspace: &Workspace) {
        let sheets = self.sheets.clone();
        let index = self.sheet;
        let layout = self.layout.clone();
        let Answers { mut options, reads_one_tab, schedule, .. } = self.answers.clone();
        let mut edit = workspace.document.history.draft();
        options.viewed_schedule = schedule.or(workspace.view.schedule);
        if schedule.is_none() && self.asks_for_schedule() {
            let stem = self.source.rsplit_once('.').map_or(self.source.as_str(), |(stem, _)| stem);
            let name = if edit.project().schedules.is_empty() || stem.trim().is_empty() {
                "Imported moves"
            } else {
                stem.trim()
            };
            options.schedule = Some(edit.unused_name(name, |_: &Schedule| true));
        }
        self.trial = ImportTrial::Running(Worker::start(&workspace.ctx, move || {
            let layout = layout.ok_or("the sheet is empty.")?;
            let sheet = chosen_tabs(&sheets, index, &layout, reads_one_tab);
            let report = import(&mut edit, &sheet, &layout, &options)?;
            let worth_keeping = layout.worth_keeping(&sheet);
            let joined = if let std::borrow::Cow::Owned(joined) = sheet { Some(joined) } else { None };
            Ok(Tried { edit, report, joined, worth_keeping })
        }));
    }

    /// Returns whether the sheet is one of moves that does not say which schedule they belong to.
    fn asks_for_schedule(&self) -> bool {
        self.layout
            .as_ref()
            .is_some_and(|layout| *layout.table == MOVES && layout.position("schedule").is_none())
    }

    fn sheet_read<'a>(&'a self, tried: &'a Tried) -> &'a Sheet {
        tried.joined.as_ref().unwrap_or(&self.sheets[self.sheet])
    }

    /// Reads columns as own fields. Their kinds follow from the cells of all the tabs that are read.
    fn keep(&mut self, workspace: &mut Workspace, columns: &[usize]) {
        let Some(layout) = &mut self.layout else { return };
        let sheet = chosen_tabs(&self.sheets, self.sheet, layout, self.answers.reads_one_tab);
        for index in columns {
            if let Err(cause) = layout.keep(*index, &sheet, workspace.project()) {
                workspace.toast_error(capitalised(&cause));
            }
        }
    }

    fn preview(&self, tried: &Tried) -> Rc<GridData> {
        let report = &tried.report;
        let mapped = self.layout.iter().flat_map(|layout| layout.columns.iter().enumerate());
        let mapped: Vec<_> = mapped
            .filter_map(|(at, column)| {
                Some((
                    at,
                    column
                        .filter(|column| column.role != ColumnRole::Derived && column.key != "global_id")?,
                ))
            })
            .collect();
        let sheet = self.sheet_read(tried);
        let remarks = report.remarks_by_row();
        let rows = report
            .rows
            .iter()
            .filter(|row| self.outcome_filter.is_none_or(|outcome| outcome == row.outcome.index()))
            .map(|row| {
                let source = sheet
                    .rows
                    .binary_search_by_key(&row.row, |row| row.number)
                    .ok()
                    .map(|index| &sheet.rows[index]);
                let cells = mapped.iter().map(|(at, _)| {
                    source
                        .and_then(|source| source.cells.get(*at))
                        .map(|cell| cell.text().into_owned())
                        .into()
                });
                let detail =
                    [row.outcome.detail(), remarks.get(&row.row).map_or("", String::as_str)].join(" ");
                let number =
                    if report.has_several_tabs() { report.row_name(row.row).into() } else { row.row.into() };
                [number, RowOutcome::LABELS[row.outcome.index()].into(), detail.trim().into()]
                    .into_iter()
                    .chain(cells)
                    .collect::<Vec<Value>>()
            });
        let titles =
            ["Row", "Result", "Why"].into_iter().chain(mapped.iter().map(|(_, column)| column.title));
        Rc::new(GridData {
            columns: titles.map(GridColumn::plain).collect(),
            rows: rows.into_iter().collect::<Vec<_>>().into(),
            objects: Vec::new(),
        })
    }

    /// Shows the fields that choose the sheet, the table and each column. Returns whether the table or a column
    /// changed.
    fn mapping(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> bool {
        let sheets = self.sheets.clone();
        let names = || sheets.iter().map(|sheet| sheet.name.clone()).enumerate();
        if sheets.len() > 1
            && let Some(sheet) = widgets::pick_field(ui, "Sheet", &sheets[self.sheet].name, names)
        {
            self.sheet = sheet;
            self.detect(workspace);
        }
        let asks_for_schedule = self.asks_for_schedule();
        let Some(layout) = &mut self.layout else { return false };
        let before = layout.clone();
        if let Some(table) = widgets::pick_field(ui, "Import as", layout.table.title, || {
            Table::importable().map(|table| (table, table.title.to_owned()))
        }) {
            *layout = SheetLayout::for_table(&sheets[self.sheet], table, workspace.project())
                .unwrap_or(before.clone());
        }
        let has_other_schedule = asks_for_schedule && self.answers.choose_schedule(ui, workspace.project());
        ui.add_space(4.0);
        widgets::section_title(ui, "Columns");
        let mut kept = Vec::new();
        if let ImportTrial::Ready(tried, _) = &self.trial
            && !tried.worth_keeping.is_empty()
        {
            let names = crate::text::listed(tried.worth_keeping.iter().map(|index| &layout.headers[*index]));
            let more = crate::text::counted(tried.worth_keeping.len(), "more column", "more columns");
            if ui.button(format!("Keep {more}")).on_hover_text(names).clicked() {
                kept.clone_from(&tried.worth_keeping);
            }
        }
        ScrollArea::vertical().id_salt("columns").auto_shrink(false).show(ui, |ui| {
            for index in 0..layout.headers.len() {
                let header = match layout.headers[index].as_str() {
                    "" => format!("Column {}", letters(index)),
                    header => header.to_owned(),
                };
                let readable = layout
                    .table
                    .own_columns(workspace.project())
                    .into_iter()
                    .chain(layout.table.columns.iter().filter(|column| column.role != ColumnRole::Derived))
                    .map(|column| (Reading::As(column), column.title.to_owned()));
                let keeping =
                    layout.table.owner().map(|_| (Reading::OwnField, "Keep as a new field".to_owned()));
                let unread = if looks_private(&header) { "Ignored: private" } else { "Ignored" };
                let current = layout.columns[index]
                    .filter(|column| column.role != ColumnRole::Derived)
                    .map_or(unread, |column| {
                        if column.own_kind.is_some() && column.key == header {
                            "Own field"
                        } else {
                            column.title
                        }
                    });
                let row = |ui: &mut Ui| {
                    let chosen = widgets::drop_down(ui, &header, current, 132.0, || {
                        [(Reading::Ignored, "Ignored".to_owned())].into_iter().chain(keeping).chain(readable)
                    });
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(egui::Label::new(&header).truncate())
                    });
                    chosen
                };
                let chosen = ui
                    .allocate_ui_with_layout(
                        vec2(ui.available_width() - 6.0, 26.0),
                        Layout::right_to_left(Align::Center),
                        row,
                    )
                    .inner;
                match chosen {
                    Some(Reading::Ignored) => layout.assign(index, None),
                    Some(Reading::As(column)) => layout.assign(index, Some(column)),
                    Some(Reading::OwnField) => kept.push(index),
                    None => {}
                }
            }
        });
        if !kept.is_empty() {
            self.keep(workspace, &kept);
        }
        has_other_schedule || self.layout != Some(before)
    }

    fn rows(&mut self, ui: &mut Ui) {
        let (report, data) = match &self.trial {
            ImportTrial::Running(_) => {
                return widgets::empty_state(ui, "Reading the rows", "Nothing is changed yet.", |_| {});
            }
            ImportTrial::Failed(cause) => {
                return widgets::empty_state(
                    ui,
                    "Choose the table and its columns",
                    &capitalised(cause),
                    |_| {},
                );
            }
            ImportTrial::Ready(trial, data) => (&trial.report, data.clone()),
        };
        let outcomes = RowOutcome::LABELS
            .into_iter()
            .zip(report.counts())
            .enumerate()
            .map(|(outcome, (label, count))| (Some(outcome), format!("{label} {count}")));
        let tabs = |ui: &mut Ui| {
            [(None, "All".to_owned())]
                .into_iter()
                .chain(outcomes)
                .filter(|(outcome, title)| widgets::tab(ui, title, *outcome == self.outcome_filter).clicked())
                .last()
        };
        let chosen = ui
            .allocate_ui_with_layout(
                vec2(ui.available_width(), 28.0),
                Layout::left_to_right(Align::Center),
                tabs,
            )
            .inner;
        self.grid.show(ui, &data, 0, &|_| false, &mut |_| {});
        if let Some((outcome, _)) = chosen {
            self.outcome_filter = outcome;
            self.rebuild_grid();
        }
    }

    fn rebuild_grid(&mut self) {
        if let ImportTrial::Ready(trial, _) =
            std::mem::replace(&mut self.trial, ImportTrial::Failed(String::new()))
        {
            let data = self.preview(&trial);
            self.trial = ImportTrial::Ready(trial, data);
        }
    }

    fn buttons(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let ready = if let ImportTrial::Ready(trial, _) = &self.trial {
            self.layout.as_ref().map(|layout| (&**trial, layout))
        } else {
            None
        };
        let [added, changed, same, refused] =
            ready.map(|(tried, _)| tried.report.counts()).unwrap_or_default();
        let verb =
            if refused > 0 { format!("Import without the {refused} refused") } else { "Import".to_owned() };
        let can_import = ready.is_some_and(|(tried, _)| {
            !self.answers.is_waiting(&tried.report)
                && (added + changed + same > 0 || tried.edit.project() != workspace.project())
        });
        let is_chosen =
            ui.add_enabled_ui(can_import, |ui| widgets::primary_button(ui, &verb)).inner.clicked();
        if ui.button("Cancel").clicked() {
            return DialogFlow::Close;
        }
        let Some((tried @ Tried { edit, report, .. }, layout)) = ready else { return DialogFlow::Stay };
        if refused > 0 && ui.button("Save refused rows…").clicked() {
            workspace
                .export_page("Refused rows".to_owned(), report.refused_page(self.sheet_read(tried), layout));
        }
        if !(is_chosen || (can_import && refused == 0 && report.harm.is_empty() && is_confirmed(ui))) {
            return DialogFlow::Stay;
        }
        let edit = edit.clone();
        let newest = edit
            .project()
            .moves
            .iter()
            .max_by_key(|move_| move_.number)
            .filter(|move_| !workspace.project().has(move_.id.into()));
        let schedule = newest.and_then(|move_| edit.project().get(move_.task)).map(|task| task.schedule);
        workspace.view.schedule = schedule
            .filter(|_| *report.table == MOVES || workspace.view.schedule.is_none())
            .or(workspace.view.schedule);
        workspace.view.tab = if workspace.view.tab != Tab::Welcome {
            workspace.view.tab
        } else if edit.project().storeys.is_empty() {
            Tab::People
        } else {
            Tab::Plan
        };
        workspace.document.history.commit(&format!("Import {}", self.source), edit);
        workspace.preferences.remember_layout(layout);
        workspace.toast(format!("{}: {}", report.table.title, report.summary()));
        DialogFlow::Close
    }
}

impl Dialog for SheetImport {
    fn title(&self) -> String {
        format!("Import {}", self.source)
    }

    fn width(&self) -> f32 {
        1120.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let ImportTrial::Running(worker) = &self.trial
            && let Some(result) = worker.result()
        {
            self.trial = match result.flatten() {
                Ok(trial) => {
                    self.outcome_filter =
                        trial.report.refused().next().map(|_| RowOutcome::Refused(String::new()).index());
                    let data = self.preview(&trial);
                    ImportTrial::Ready(trial.into(), data)
                }
                Err(cause) => ImportTrial::Failed(cause),
            };
        }
        let mut room = ui.ctx().content_rect().height() - 190.0;
        if let ImportTrial::Ready(tried, _) = &self.trial
            && !tried.report.harm.is_empty()
        {
            let top = ui.cursor().top();
            widgets::callout(ui, true, &tried.report.harm.join("\n"), |_| ());
            room -= ui.cursor().top() - top;
        }
        let height = (room - 190.0).clamp(170.0, 400.0);
        let mut is_changed = false;
        ui.horizontal_top(|ui| {
            let down = Layout::top_down(Align::Min);
            is_changed |=
                ui.allocate_ui_with_layout(vec2(280.0, height), down, |ui| self.mapping(workspace, ui)).inner;
            ui.add_space(8.0);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), down, |ui| self.rows(ui));
        });
        let before = self.answers.clone();
        if let ImportTrial::Ready(tried, _) = &self.trial {
            let rest = (room - height).max(80.0);
            ScrollArea::vertical().id_salt("questions").max_height(rest).min_scrolled_height(rest).show(
                ui,
                |ui| {
                    self.answers.show(ui, &tried.report, tried.edit.project());
                },
            );
        }
        if self.answers != before || is_changed {
            self.start_trial(workspace);
        }
        widgets::button_row(ui, |ui| self.buttons(workspace, ui))
    }
}
