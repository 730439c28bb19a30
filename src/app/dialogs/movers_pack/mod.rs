//! The "Export for movers" dialog: what to print, for which moves and on what paper, beside a preview of the pages.

mod preview;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use egui::{Align, Layout, ScrollArea, Ui, vec2};
use jiff::civil::Date;

use self::preview::PagePreview;
use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, choice_field, count_field, pick_field, text_field};
use crate::model::{Order, Progress, ScheduleId, ScheduleStatus, StoreyId, Vocabulary};
use crate::paperwork::commission::{order_change, outdated_orders};
use crate::paperwork::{Document, FileKind, MapFields, PackRequest, Paper, Stationery};
use crate::rules::Severity;
use crate::text::{counted, short_date};

pub struct MoversPack {
    request: PackRequest,
    kind: FileKind,
    /// The days that have moves, each with its label.
    days: BTreeMap<Date, String>,
    has_moves: bool,
    /// Whether the map leaves the schedule out.
    is_present_only: bool,
    undated: usize,
    /// Whether the planner has chosen to date the moves first.
    is_leaving: bool,
    has_exported: bool,
    preview: PagePreview,
    /// Why the text that was typed into a field could not be used.
    input_error: Option<String>,
}

impl MoversPack {
    pub fn new(workspace: &Workspace, document: Option<Document>) -> Self {
        let projection = &workspace.derived.projection;
        let mut days = BTreeMap::new();
        let mut has_moves = false;
        let mut undated = 0;
        for (step, move_) in
            projection.all_own_moves().filter(|(_, move_)| move_.progress != Progress::Cancelled)
        {
            let wave = move_.leg.as_ref().map(|leg| format!("Wave {} · ", leg.wave)).unwrap_or_default();
            if let Some(day) = projection.steps[step].date {
                days.entry(day).or_insert(wave.clone() + &short_date(day));
            }
            has_moves = true;
            undated += usize::from(
                projection.steps[step].date.is_none() && move_.is_open() && !projection.follows(step, move_),
            );
        }
        let document = document.unwrap_or(if has_moves { Document::Pack } else { Document::SeatingChart });
        let request =
            PackRequest { document, stationery: workspace.preferences.stationery, ..PackRequest::default() };
        Self {
            request,
            kind: FileKind::Pdf,
            days,
            has_moves,
            is_present_only: false,
            undated,
            is_leaving: false,
            has_exported: false,
            preview: PagePreview::default(),
            input_error: None,
        }
    }

    /// Starts with only what has changed since the last revision.
    pub fn of_changes(workspace: &Workspace) -> Self {
        let mut dialog = Self::new(workspace, None);
        let schedule = workspace.view.schedule.and_then(|id| workspace.project().get(id));
        let last = schedule.and_then(|it| it.revision.as_ref()).map(|revision| revision.number);
        // If the last revision still holds, the changes are those that it brought.
        let is_current =
            !crate::paperwork::has_changed_since_issue(&workspace.derived.projection, workspace.today);
        dialog.request.changes_since =
            last.map(|number| if is_current { number.saturating_sub(1).max(1) } else { number });
        dialog
    }

    /// Returns the schedule to print. It is `None` if no moves are in view, so that a seating chart shows the present.
    fn schedule(&self, workspace: &Workspace) -> Option<ScheduleId> {
        workspace
            .view
            .schedule
            .filter(|_| self.has_moves && !(self.is_present_only && self.request.document == Document::Map))
    }

    /// Shows the fields that choose the document and what it covers.
    fn scope(&mut self, workspace: &Workspace, ui: &mut Ui) -> Result<(), String> {
        let request = &mut self.request;
        let project = workspace.project();
        let documents = || {
            Document::ALL
                .iter()
                .filter(|document| self.has_moves || !document.needs_moves())
                .map(|document| (*document, document.label().to_owned()))
        };
        request.document =
            pick_field(ui, "Document", request.document.label(), documents).unwrap_or(request.document);
        ui.horizontal_wrapped(|ui| {
            for (document, name) in [
                (Document::Pack, "The pack"),
                (Document::Map, "Map for everyone"),
                (Document::Checklist, "Checklist"),
            ] {
                let is_offered = document != request.document && (self.has_moves || !document.needs_moves());
                if is_offered && widgets::link(ui, name).clicked() {
                    request.document = document;
                }
            }
        });
        let kinds = request.document.kinds();
        if !kinds.contains(&self.kind) {
            self.kind = kinds[0];
        }
        if kinds.len() > 1 {
            self.kind = pick_field(ui, "Format", self.kind.label(), || {
                kinds.iter().map(|kind| (*kind, kind.label().to_owned()))
            })
            .unwrap_or(self.kind);
        }
        let name =
            |storey: Option<StoreyId>| storey.map_or("All storeys".to_owned(), |id| project.storey_label(id));
        let storeys = || {
            std::iter::once(None)
                .chain(project.storeys_in_order().into_iter().map(|storey| Some(storey.id)))
                .map(|id| (id, name(id)))
        };
        request.storey = pick_field(ui, "Storey", &name(request.storey), storeys).unwrap_or(request.storey);
        if request.document == Document::Map {
            request.day = None;
        } else if request.document == Document::SeatingChart {
            request.day = widgets::date_field(ui, "On", request.day, workspace.today)
                .transpose()?
                .unwrap_or(request.day);
        } else {
            request.day.take_if(|day| !self.days.contains_key(day));
            let name = |day: Option<Date>| {
                day.and_then(|day| self.days.get(&day)).map_or("All days".to_owned(), String::clone)
            };
            let days = || {
                std::iter::once(None).chain(self.days.keys().copied().map(Some)).map(|day| (day, name(day)))
            };
            request.day = pick_field(ui, "Wave", &name(request.day), days).unwrap_or(request.day);
        }
        let revision = workspace
            .view
            .schedule
            .and_then(|id| project.get(id))
            .filter(|it| it.status != ScheduleStatus::Draft)
            .and_then(|it| it.revision.as_deref());
        match revision.filter(|_| request.document.shows_changes()) {
            None => request.changes_since = None,
            Some(last) => {
                let name = |since: Option<u32>| {
                    since.map_or("Everything, not only what changed".to_owned(), |number| {
                        format!("Only what changed since revision {number}")
                    })
                };
                let numbers = last.earlier.iter().chain([last]).rev().map(|revision| Some(revision.number));
                let choices = || std::iter::once(None).chain(numbers).map(|since| (since, name(since)));
                request.changes_since = widgets::drop_down(
                    ui,
                    "Which pages",
                    &name(request.changes_since),
                    ui.available_width(),
                    choices,
                )
                .unwrap_or(request.changes_since);
            }
        }
        if request.document == Document::Map {
            self.is_present_only ^= self.has_moves
                && widgets::tick_box(ui, !self.is_present_only, "Show where people go, and when", "");
            widgets::section_title(ui, "Of each person it holds");
            for (index, field) in MapFields::choices(project).enumerate() {
                if widgets::tick_box(ui, request.map_fields.has(index), field, "") {
                    request.map_fields.toggle(index);
                }
            }
        }
        if request.document.has(Document::MoveList) || request.document.has(Document::Labels) {
            request.sort = choice_field(ui, "Sort by", Some(&request.sort)).unwrap_or(request.sort);
        }
        Ok(())
    }

    /// Shows the fields for paper and labels.
    fn stationery(&mut self, ui: &mut Ui) -> Result<(), String> {
        let PackRequest { document, stationery, labels_used, .. } = &mut self.request;
        if self.kind != FileKind::Html
            && !matches!(document, Document::Plans | Document::SeatingChart | Document::Labels)
        {
            let papers = || [Paper::A4, Paper::Letter].map(|paper| (paper, paper.label().to_owned()));
            stationery.paper =
                pick_field(ui, "Paper", stationery.paper.label(), papers).unwrap_or(stationery.paper);
        }
        if document.has(Document::Plans) || *document == Document::SeatingChart {
            stationery.plan_paper =
                choice_field(ui, "Plans on", Some(&stationery.plan_paper())).or(stationery.plan_paper);
        }
        if !document.has(Document::Labels) {
            return Ok(());
        }
        stationery.stock = choice_field(ui, "Labels", Some(&stationery.stock())).or(stationery.stock);
        let first = count_field(ui, "First label", Some(*labels_used as u32 + 1), "");
        let shifts = [0, 1].map(|axis| {
            text_field(
                ui,
                ["Shift labels right (mm)", "Shift labels down (mm)"][axis],
                &stationery.offset_mm[axis].to_string(),
                "To suit the printer",
            )
        });
        *labels_used =
            first.transpose()?.map_or(*labels_used, |first| first.unwrap_or(1).max(1) as usize - 1);
        for (offset_mm, text) in
            stationery.offset_mm.iter_mut().zip(shifts).filter_map(|(offset, text)| Some((offset, text?)))
        {
            let typed = if text.is_empty() { Some(0.0) } else { text.replace(',', ".").parse::<f32>().ok() };
            *offset_mm = typed
                .filter(|mm| mm.abs() <= Stationery::MOST_OFFSET_MM)
                .ok_or(format!("“{text}” is not a shift of up to 4 mm, such as -0.5."))?;
        }
        Ok(())
    }

    /// Offers what should be done before the paperwork goes out: approval, and a change order.
    fn offers(&self, workspace: &mut Workspace, ui: &mut Ui) {
        let derived = workspace.derived.clone();
        let project = &derived.projection.project;
        let Some(schedule) = self
            .schedule(workspace)
            .and_then(|id| project.get(id))
            .filter(|_| self.request.document.needs_moves())
        else {
            return;
        };
        let text = "This is a draft, so its paperwork has no revision and its seats are not reserved.";
        if schedule.status == ScheduleStatus::Draft
            && widgets::callout(ui, false, text, |ui| ui.button("Approve").clicked())
        {
            workspace.approve(schedule.id);
        }
        let cache = derived.panels.get::<OutdatedOrders>();
        for order in cache.0.get_or_init(|| outdated_orders(project, schedule.id).cloned().collect()) {
            let text = format!("The moves differ from those of {}.", order.number);
            if widgets::callout(ui, false, &text, |ui| ui.button("Raise a change order").clicked()) {
                let today = workspace.today;
                if let Some(change) =
                    workspace.edit("Raise a change order", |edit| order_change(edit, order, today))
                {
                    workspace
                        .toast(format!("Raised {}. It is under Costs", workspace.project().name_of(change)));
                }
            }
        }
    }

    fn fields(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let before = self.request;
        if self.undated > 0 {
            let text = format!("{} no date yet.", counted(self.undated, "move has", "moves have"));
            self.is_leaving =
                widgets::callout(ui, false, &text, |ui| ui.button("Set the move date…").clicked());
        }
        self.offers(workspace, ui);
        let scope = self.scope(workspace, ui);
        let stationery = self.stationery(ui);
        self.input_error =
            scope.and(stationery).err().or(self.input_error.take().filter(|_| self.request == before));
        if let Some(input_error) = &self.input_error {
            widgets::callout(ui, true, input_error, |_| ());
        }
        self.has_exported &= self.request.document == before.document;
        if self.request.stationery != before.stationery {
            workspace.preferences.set_stationery(self.request.stationery);
        }
        if self.request.document.has(Document::MoveList) || self.request.document == Document::Checklist {
            let entered =
                count_field(ui, "Crates per load", Some(workspace.project().settings.crates_per_load), "");
            if let Some(crates) = workspace.ok_or_toast(entered).flatten() {
                workspace.edit("Change the size of a load", |edit| {
                    edit.update_settings(|settings| settings.crates_per_load = crates.max(1))
                });
            }
        }
        let has_words =
            self.request.document.has(Document::Cover) || self.request.document == Document::Notices;
        let Some(schedule) = self
            .schedule(workspace)
            .and_then(|id| workspace.project().get(id))
            .filter(|_| has_words)
            .cloned()
        else {
            return;
        };
        if let Some(text) =
            widgets::paragraph_field(ui, "Contacts", &schedule.contacts, "Who to ring on the day")
        {
            workspace.edit("Change the contacts", |edit| {
                edit.update([schedule.id], |schedule| schedule.contacts.clone_from(&text))
            });
        }
        if let Some(text) = widgets::paragraph_field(
            ui,
            "Instructions",
            &schedule.instructions,
            "For the cover and every notice",
        ) {
            workspace.edit("Change the instructions", |edit| {
                edit.update([schedule.id], |schedule| schedule.instructions.clone_from(&text))
            });
        }
    }
}

#[derive(Default)]
struct OutdatedOrders(OnceCell<Vec<Order>>);

/// Stands in for the preview of a document that has no pages.
fn describe_web_page(workspace: &Workspace, ui: &mut Ui, document: Document) {
    let errors = workspace
        .derived
        .findings
        .iter()
        .filter(|finding| finding.severity == Severity::Error && finding.schedule.is_some());
    for error in errors.take(2) {
        widgets::callout(ui, true, &error.message, |_| ());
    }
    let text = match document {
        Document::Map => {
            "One file for an intranet or an email, with every storey, a search, and a link for each person. It holds only the fields that you tick, and never who needs help in an evacuation or who is leaving."
        }
        _ => {
            "One file for the crew's phones. They tick what is picked up and delivered, note problems, and save a CSV. Import that to tick the moves off here."
        }
    };
    widgets::empty_state(ui, document.label(), text, |_| {});
}

impl Dialog for MoversPack {
    fn title(&self) -> String {
        if self.request.document == Document::Map { "Export the map" } else { "Export for movers" }.to_owned()
    }

    fn width(&self) -> f32 {
        1100.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        // This is checked before the fields are shown, so that the Enter that ends a field does not also export.
        let is_entered = !egui::Popup::is_any_open(ui.ctx()) && is_confirmed(ui);
        let height = (ui.ctx().content_rect().height() - 170.0).clamp(200.0, 680.0);
        let down = Layout::top_down(Align::Min);
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(vec2(290.0, height), down, |ui| {
                ScrollArea::vertical()
                    .id_salt("settings")
                    .auto_shrink(false)
                    .show(ui, |ui| self.fields(workspace, ui))
            });
            ui.add_space(8.0);
            ui.allocate_ui_with_layout(vec2(ui.available_width(), height), down, |ui| {
                if self.kind == FileKind::Html {
                    self.preview = PagePreview::default();
                    return describe_web_page(workspace, ui, self.request.document);
                }
                self.preview.update(workspace, self.schedule(workspace), self.request);
                self.preview.show(ui);
            });
        });
        if self.is_leaving {
            workspace.actions.push(Action::SetMoveDate);
            return DialogFlow::Close;
        }
        widgets::button_row(ui, |ui| {
            let verb = format!("Export as {}…", self.kind.word().to_uppercase());
            if ui
                .add_enabled_ui(!self.preview.is_refused(), |ui| widgets::primary_button(ui, &verb))
                .inner
                .clicked()
                || (is_entered && !self.preview.is_refused())
            {
                (self.has_exported, workspace.last_paperwork) = (true, None);
                workspace.export_paperwork(self.schedule(workspace), self.request, self.kind);
            }
            if self.kind != FileKind::Html
                && ui.add_enabled(!self.preview.is_refused(), egui::Button::new("Print…")).clicked()
            {
                workspace.print_paperwork(self.schedule(workspace), self.request);
            }
            let is_closed = ui.button("Close").clicked();
            if let Some(written) = workspace.last_paperwork.as_ref().filter(|_| self.has_exported) {
                ui.add(egui::Label::new(egui::RichText::new(written).strong()).truncate());
            }
            if is_closed { DialogFlow::Close } else { DialogFlow::Stay }
        })
    }
}
