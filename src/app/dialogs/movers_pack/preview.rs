//! A preview of the pages as they will print. Workers lay them out and draw the one in view.

use std::sync::Arc;

use egui::{Color32, ColorImage, Key, Rect, Sense, TextureHandle, TextureOptions, Ui, pos2, vec2};
use lucide_icons::Icon;

use crate::app::state::{Worker, Workspace};
use crate::app::ui::{theme, widgets};
use crate::model::ScheduleId;
use crate::paperwork::{PackRequest, Pages, lay_out};
use crate::print::to_pixels;
use crate::text::capitalised;

use crate::paperwork::commission::CHANGE_ORDER_ADVICE;

#[derive(Default)]
enum Pagination {
    #[default]
    NotBegun,
    Running(Worker<Result<Pages, String>>),
    Refused(String),
    Ready(Arc<Pages>),
}

#[derive(Default)]
pub struct PagePreview {
    /// The project's revision and the request that `layout` was made for.
    laid_out_for: Option<(u64, PackRequest)>,
    layout: Pagination,
    page: usize,
    is_enlarged: bool,
    /// The page, and its width in pixels, that a worker was last asked to draw.
    asked: Option<(usize, u32)>,
    drawing: Option<Worker<Result<ColorImage, String>>>,
    picture: Option<TextureHandle>,
}

impl PagePreview {
    /// Starts a new layout if the project or the request has changed, and collects a finished one.
    pub fn update(&mut self, workspace: &Workspace, schedule: Option<ScheduleId>, request: PackRequest) {
        let wanted = (workspace.document.history.revision(), request);
        let last = self.laid_out_for.replace(wanted);
        if last != Some(wanted) {
            let mut edit = workspace.document.history.draft();
            let today = workspace.today;
            self.layout = Pagination::Running(Worker::start(&workspace.ctx, move || {
                lay_out(&mut edit, schedule, &request, today)
            }));
            self.page =
                if last.is_some_and(|(_, last)| last.document == request.document) { self.page } else { 0 };
        }
        if let Pagination::Running(worker) = &self.layout
            && let Some(result) = worker.result()
        {
            self.layout =
                result.flatten().map_or_else(Pagination::Refused, |pages| Pagination::Ready(pages.into()));
            self.asked = None;
            self.drawing = None;
            self.picture = None;
        }
    }

    pub fn is_refused(&self) -> bool {
        matches!(self.layout, Pagination::Refused(_))
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let palette = theme::palette(ui.ctx());
        let pages = match &self.layout {
            Pagination::Ready(pages) => pages.clone(),
            Pagination::Refused(cause) => {
                return widgets::empty_state(ui, "Nothing to export", &capitalised(cause), |_| {});
            }
            Pagination::NotBegun | Pagination::Running(_) => {
                return widgets::empty_state(
                    ui,
                    "Laying out the pages",
                    "You can export without waiting.",
                    |_| {},
                );
            }
        };
        for warning in pages.warnings.iter().filter(|warning| !warning.ends_with(CHANGE_ORDER_ADVICE)).take(3)
        {
            widgets::callout(ui, false, warning, |_| ());
        }
        let (desk, response) = ui.allocate_exact_size(ui.available_size() - vec2(0.0, 32.0), Sense::CLICK);
        widgets::announce(ui, &response, "Enlarge the page");
        self.is_enlarged = response.hovered() && (self.is_enlarged ^ response.clicked());
        let pointer = response
            .on_hover_cursor(if self.is_enlarged {
                egui::CursorIcon::ZoomOut
            } else {
                egui::CursorIcon::ZoomIn
            })
            .hover_pos();
        ui.painter().rect_filled(desk, theme::RADIUS, palette.field);
        ui.horizontal(|ui| self.page_buttons(ui, &pages));

        let size_mm = pages.pages[self.page].size;
        let points_per_mm =
            ((desk.width() - 24.0) / size_mm.x).min((desk.height() - 24.0) / size_mm.y).max(0.05);
        let dots_per_mm = points_per_mm * if self.is_enlarged { 2.5 } else { 1.0 } * ui.pixels_per_point();
        let page = self.page;
        let wanted = Some((self.page, (size_mm.x * dots_per_mm) as u32));
        if self.drawing.is_none() && std::mem::replace(&mut self.asked, wanted) != wanted {
            self.drawing = Some(Worker::start(ui.ctx(), move || {
                let pixels = to_pixels(&pages.pages[page..=page], dots_per_mm)?;
                Ok(ColorImage::from_rgba_premultiplied(
                    [pixels.width() as usize, pixels.height() as usize],
                    pixels.data(),
                ))
            }));
        }
        if let Some(result) = self.drawing.as_ref().and_then(Worker::result) {
            self.drawing = None;
            self.picture = result
                .flatten()
                .ok()
                .map(|image| ui.ctx().load_texture("page", image, TextureOptions::LINEAR));
            ui.ctx().request_repaint();
        }
        if let Some(picture) = &self.picture {
            let size = picture.size_vec2() / ui.pixels_per_point();
            // An enlarged page follows the pointer, so that each corner of it can be reached.
            let lean = pointer.map_or(egui::Vec2::ZERO, |pointer| (pointer - desk.center()) / desk.size());
            let corner = desk.center() - size / 2.0 - lean * (size - desk.size()).max(egui::Vec2::ZERO);
            let paper =
                Rect::from_min_size((corner * ui.pixels_per_point()).round() / ui.pixels_per_point(), size);
            let painter = ui.painter_at(desk);
            painter.add(ui.visuals().popup_shadow.as_shape(paper, 0));
            painter.image(
                picture.id(),
                paper,
                Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                Color32::WHITE,
            );
        }
    }

    fn page_buttons(&mut self, ui: &mut Ui, pages: &Pages) {
        let is_pressed =
            |ui: &Ui, key| !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key));
        let back = widgets::icon_button(ui, Icon::ChevronLeft, "Previous page").clicked()
            || is_pressed(ui, Key::PageUp);
        let forward = widgets::icon_button(ui, Icon::ChevronRight, "Next page").clicked()
            || is_pressed(ui, Key::PageDown);
        self.page = self
            .page
            .saturating_add_signed(isize::from(forward) - isize::from(back))
            .min(pages.pages.len() - 1);
        let hint = if ui.available_width() > 580.0 { " · click to enlarge" } else { "" };
        ui.weak(format!("Page {} of {}{hint}", self.page + 1, pages.pages.len()));
        let parts: Vec<_> = pages
            .pages
            .iter()
            .enumerate()
            .filter_map(|(page, content)| Some((page, content.part.as_ref()?)))
            .collect();
        let current = parts.iter().rfind(|(first, _)| *first <= self.page).map(|(first, _)| *first);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            for (first, title) in parts.iter().rev().filter(|_| parts.len() > 1) {
                if widgets::tab(ui, title, Some(*first) == current).clicked() {
                    self.page = *first;
                }
            }
        });
    }
}
