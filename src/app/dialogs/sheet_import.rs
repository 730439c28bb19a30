//! The dialog that shows how a sheet is read and what it would change. Nothing changes until the planner confirms.

use std::rc::Rc;
use std::sync::Arc;

use egui::{Align, Layout, ScrollArea, Ui, vec2};

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Tab, Worker, Workspace};
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, Grid, GridColumn, GridData};
use crate::edit::Edit;
use crate::tables::import::{
    DateOrder, DecimalMark, ImportOptions, ImportReport, RowOutcome, SheetLayout, best_sheet, import,
};
use crate::tables::{ColumnRole, MOVES, PEOPLE, Sheet, Table, Value};
use crate::text::{capitalised, counted, letters};

/// The import, run on a copy of the project.
enum ImportTrial {
    Running(Worker<Result<(Edit, ImportReport), String>>),
    Failed(String),
    Ready(Box<(Edit, ImportReport)>, Rc<GridData>),
}

pub struct SheetImport {
    source: String,
    sheets: Arc<Vec<Sheet>>,
    sheet: usize,
    /// How the columns are read. It is `None` for a sheet with no rows to take headers from.
    layout: Option<SheetLayout>,
    options: ImportOptions,
    trial: ImportTrial,
    /// If set, only the rows whose `RowOutcome` has this index are listed.
    outcome_filter: Option<usize>,
    grid: Grid,
    marks_leavers: bool,
}

impl SheetImport {
    pub fn new(workspace: &Workspace, source: String, sheets: Vec<Sheet>) -> Self {
        let options = ImportOptions {
            viewed_schedule: workspace.view.schedule,
            give_desks: true,
            ..ImportOptions::default()
        };
        let sheet = best_sheet(&sheets, workspace.project(), None);
        let trial = ImportTrial::Failed(String::new());
        let mut dialog = Self {
            source,
            sheets: Arc::new(sheets),
            sheet,
            layout: None,
            options,
            trial,
            outcome_filter: None,
            grid: Grid::default(),
            marks_leavers: false,
        };
        dialog.detect(workspace);
        dialog
    }

    /// Detects the sheet's layout, preferring one that the user has chosen before, and starts a trial.
    fn detect(&mut self, workspace: &Workspace) {
        let sheet = &self.sheets[self.sheet];
        let layout = SheetLayout::detect(sheet, workspace.project())
            .or_else(|_| SheetLayout::for_table(sheet, &PEOPLE))
            .ok();
        self.layout =
            layout.as_ref().and_then(|layout| workspace.preferences.recall_layout(layout)).or(layout);
        self.start_trial(workspace);
    }

    fn start_trial(&mut self, workspace: &Workspace) {
        let sheets = self.sheets.clone();
        let index = self.sheet;
        let layout = self.layout.clone();
        let options = self.options.clone();
        let mut edit = workspace.document.history.draft();
        self.trial = ImportTrial::Running(Worker::start(&workspace.ctx, move || {
            import(&mut edit, &sheets[index], &layout.ok_or("the sheet is empty.")?, &options)
                .map(|report| (edit, report))
        }));
    }

    fn preview(&self, report: &ImportReport) -> Rc<GridData> {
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
        let sheet = &self.sheets[self.sheet];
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
                [row.row.into(), RowOutcome::LABELS[row.outcome.index()].into(), detail.trim().into()]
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
    fn mapping(&mut self, workspace: &Workspace, ui: &mut Ui) -> bool {
        let sheets = self.sheets.clone();
        let names = || sheets.iter().map(|sheet| sheet.name.clone()).enumerate();
        if sheets.len() > 1
            && let Some(sheet) = widgets::pick_field(ui, "Sheet", &sheets[self.sheet].name, names)
        {
            self.sheet = sheet;
            self.detect(workspace);
        }
        let Some(layout) = &mut self.layout else { return false };
        let before = layout.clone();
        if let Some(table) = widgets::pick_field(ui, "Import as", layout.table.title, || {
            Table::importable().map(|table| (table, table.title.to_owned()))
        }) {
            *layout = SheetLayout::for_table(&sheets[self.sheet], table).unwrap_or(before.clone());
        }
        ui.add_space(4.0);
        widgets::section_title(ui, "Columns");
        ScrollArea::vertical().id_salt("columns").auto_shrink(false).show(ui, |ui| {
            for index in 0..layout.headers.len() {
                let header = match layout.headers[index].as_str() {
                    "" => format!("Column {}", letters(index)),
                    header => header.to_owned(),
                };
                let readable = layout
                    .table
                    .columns
                    .iter()
                    .filter(|column| column.role != ColumnRole::Derived)
                    .map(|column| (Some(column), column.title.to_owned()));
                let current = layout.columns[index]
                    .filter(|column| column.role != ColumnRole::Derived)
                    .map_or("Ignored", |column| column.title);
                let row = |ui: &mut Ui| {
                    let chosen = widgets::drop_down(ui, &header, current, 132.0, || {
                        [(None, "Ignored".to_owned())].into_iter().chain(readable)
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
                if let Some(column) = chosen {
                    layout.assign(index, column);
                }
            }
        });
        *layout != before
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
            ImportTrial::Ready(trial, data) => (&trial.1, data.clone()),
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
            let data = self.preview(&trial.1);
            self.trial = ImportTrial::Ready(trial, data);
        }
    }

    /// Shows the import's warnings and the choices that it needs. Returns whether an option changed.
    fn questions(&mut self, workspace: &Workspace, ui: &mut Ui) -> bool {
        let ImportTrial::Ready(trial, _) = &self.trial else { return false };
        let report = &trial.1;
        let before = self.options.clone();
        for warning in report.warnings().iter() {
            widgets::callout(ui, false, warning, |_| ());
        }
        for remark in report.remarks().into_iter().chain(report.skipped()) {
            ui.weak(remark);
        }
        if report.asks_date_order || self.options.date_order.is_some() {
            two_way_choice(
                ui,
                "03/04/2027 means",
                [(DateOrder::DayFirst, "3 April"), (DateOrder::MonthFirst, "4 March")],
                &mut self.options.date_order,
            );
        }
        if report.asks_decimal_mark || self.options.decimal_mark.is_some() {
            two_way_choice(
                ui,
                "The decimal mark is",
                [(DecimalMark::Point, "A point"), (DecimalMark::Comma, "A comma")],
                &mut self.options.decimal_mark,
            );
        }
        if report.without_desk > 0 {
            let text = format!(
                "Give a free desk to the {} listed only by room",
                counted(report.without_desk, "person", "people")
            );
            let aside = if self.options.give_desks {
                format!("{} get one", report.given_desks)
            } else {
                String::new()
            };
            self.options.give_desks ^= widgets::tick_box(ui, self.options.give_desks, &text, &aside);
        }
        if let Some(sentence) = report.missing_sentence(workspace.project()) {
            ui.label(sentence);
            let is_certain = report.refused().next().is_none();
            self.marks_leavers &= is_certain;
            if is_certain {
                self.marks_leavers ^= widgets::tick_box(
                    ui,
                    self.marks_leavers,
                    "Mark them as having left, and free their seats",
                    "",
                );
            } else {
                ui.weak("They can be marked as having left once no row is refused, since a refused row may be theirs.");
            }
        }
        self.options != before
    }

    fn buttons(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let ready = if let ImportTrial::Ready(trial, _) = &self.trial {
            self.layout.as_ref().map(|layout| (&**trial, layout))
        } else {
            None
        };
        let [added, changed, same, refused] =
            ready.map(|((_, report), _)| report.counts()).unwrap_or_default();
        let verb =
            if refused > 0 { format!("Import without the {refused} refused") } else { "Import".to_owned() };
        let is_chosen = ui
            .add_enabled_ui(added + changed + same > 0, |ui| widgets::primary_button(ui, &verb))
            .inner
            .clicked();
        if ui.button("Cancel").clicked() {
            return DialogFlow::Close;
        }
        let Some(((edit, report), layout)) = ready else { return DialogFlow::Stay };
        if refused > 0 && ui.button("Save refused rows…").clicked() {
            workspace.export_page(
                "Refused rows".to_owned(),
                report.refused_page(&self.sheets[self.sheet], layout),
            );
        }
        if !(is_chosen || (refused == 0 && is_confirmed(ui))) {
            return DialogFlow::Stay;
        }
        let mut edit = edit.clone();
        if self.marks_leavers {
            edit.mark_as_left(&report.missing);
        }
        let newest = edit
            .project()
            .moves
            .iter()
            .max_by_key(|move_| move_.number)
            .filter(|move_| !workspace.project().has(move_.id.into()));
        let schedule = newest.and_then(|move_| edit.project().get(move_.task)).map(|task| task.schedule);
        workspace.view.schedule = schedule.filter(|_| *report.table == MOVES).or(workspace.view.schedule);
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

fn two_way_choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    question: &str,
    answers: [(T, &str); 2],
    value: &mut Option<T>,
) {
    ui.horizontal(|ui| {
        ui.label(question);
        let accent = theme::palette(ui.ctx()).accent;
        let chosen = answers.iter().position(|(answer, _)| Some(*answer) == *value).unwrap_or(answers.len());
        *value = widgets::segmented(ui, &answers.map(|(_, label)| (label, accent)), chosen, 90.0)
            .map(|index| answers[index].0)
            .or(*value);
    });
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
                        trial.1.refused().next().map(|_| RowOutcome::Refused(String::new()).index());
                    let data = self.preview(&trial.1);
                    ImportTrial::Ready(trial.into(), data)
                }
                Err(cause) => ImportTrial::Failed(cause),
            };
        }
        let height = (ui.ctx().content_rect().height() - 380.0).clamp(170.0, 400.0);
        let mut is_changed = false;
        ui.horizontal_top(|ui| {
            let down = Layout::top_down(Align::Min);
            is_changed |=
                ui.allocate_ui_with_layout(vec2(280.0, height), down, |ui| self.mapping(workspace, ui)).inner;
            ui.add_space(8.0);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), down, |ui| self.rows(ui));
        });
        if self.questions(workspace, ui) || is_changed {
            self.start_trial(workspace);
        }
        widgets::button_row(ui, |ui| self.buttons(workspace, ui))
    }
}
