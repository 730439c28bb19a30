//! The dialog that lays a picture, or a page of a PDF, under a storey.

use std::sync::Arc;

use egui::{Color32, ColorImage, Rect, Sense, TextureHandle, TextureOptions, Ui, pos2, vec2};
use lucide_icons::Icon;

use super::{Dialog, DialogFlow, confirm_or_cancel, storey_choice};
use crate::app::state::{Worker, Workspace};
use crate::app::tools::{PathTool, ScalePicture};
use crate::app::ui::{theme, widgets};
use crate::exchange::cad::StoreyChoice;
use crate::exchange::scan::{self, Scan};
use crate::geometry::Bounds;
use crate::model::Picture;
use crate::text::capitalised;

enum PageRender {
    Rendering(Worker<Result<(Picture, ColorImage), String>>),
    Ready(Picture, TextureHandle),
    Failed(String),
}

pub struct ScanImport {
    scan: Arc<Scan>,
    number: usize,
    page: PageRender,
    storey: StoreyChoice,
    new_name: String,
}

fn render(ctx: &egui::Context, scan: &Arc<Scan>, number: usize) -> PageRender {
    let scan = scan.clone();
    PageRender::Rendering(Worker::start(ctx, move || {
        let picture = scan.picture(number)?;
        let small = scan::pixels(&picture.file, 1_400)?;
        Ok((
            picture,
            ColorImage::from_rgba_unmultiplied([small.width() as usize, small.height() as usize], &small),
        ))
    }))
}

impl ScanImport {
    /// Creates the dialog. It offers the storey in view, or a new one if that already has outlines or an underlay.
    pub fn new(workspace: &Workspace, scan: Scan) -> Self {
        let scan = Arc::new(scan);
        let project = workspace.project();
        let building = workspace.view.storey.and_then(|id| project.get(id)).map(|storey| storey.building);
        let new_name = workspace.document.history.draft().next_storey_name(building);
        let is_blank = |storey: &_| {
            let state = workspace.derived.projection.present();
            state.rooms(*storey).all(|room| room.outline.is_empty())
                && state.underlays(*storey).next().is_none()
        };
        let storey = workspace
            .view
            .storey
            .filter(is_blank)
            .map_or(StoreyChoice::New(building, new_name.clone()), StoreyChoice::Existing);
        Self { page: render(&workspace.ctx, &scan, 0), scan, number: 0, storey, new_name }
    }

    fn preview(&self, ui: &mut Ui) {
        let height = (ui.ctx().content_rect().height() - 330.0).clamp(140.0, 430.0);
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
        let palette = theme::palette(ui.ctx());
        ui.painter().rect_filled(rect, theme::RADIUS, palette.field);
        let mut note = |text: &str, colour| {
            ui.put(rect.shrink(20.0), egui::Label::new(egui::RichText::new(text).color(colour)));
        };
        match &self.page {
            PageRender::Rendering(_) => note("Reading the page…", palette.quiet),
            PageRender::Failed(cause) => note(&capitalised(cause), palette.error),
            PageRender::Ready(_, texture) => {
                let size = texture.size_vec2() * (rect.shrink(8.0).size() / texture.size_vec2()).min_elem();
                let sheet = Rect::from_center_size(rect.center(), size);
                ui.painter().rect_filled(sheet, 0, Color32::WHITE);
                ui.painter().image(
                    texture.id(),
                    sheet,
                    Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                    Color32::WHITE,
                );
            }
        }
        ui.advance_cursor_after_rect(rect);
    }

    fn add(&self, workspace: &mut Workspace, mut picture: Picture) {
        let name = if self.scan.pages > 1 {
            format!("{}, page {}", self.scan.name, self.number + 1)
        } else {
            self.scan.name.clone()
        };
        let added = workspace.edit(&format!("Add {name}"), |edit| {
            let storey = match &self.storey {
                StoreyChoice::Existing(storey) => *storey,
                StoreyChoice::New(building, name) => edit.new_storey(*building, name)?,
            };
            let drawn = edit
                .project()
                .spaces
                .iter()
                .filter(|room| room.storey == storey)
                .filter_map(|room| room.outline.bounds());
            if let Some(plan) = drawn.reduce(Bounds::union) {
                picture.pose = picture.pose.at(plan.centre());
            }
            Ok((storey, edit.add_picture(storey, &name, picture)))
        });
        if let Some((storey, underlay)) = added {
            workspace.edit_storey(storey);
            workspace.select([underlay]);
            workspace.use_tool_on(ScalePicture::info(), underlay);
        }
    }
}

impl Dialog for ScanImport {
    fn title(&self) -> String {
        format!("Trace over {}", self.scan.name)
    }

    fn width(&self) -> f32 {
        660.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let PageRender::Rendering(worker) = &self.page
            && let Some(result) = worker.result()
        {
            self.page = result.flatten().map_or_else(PageRender::Failed, |(picture, image)| {
                PageRender::Ready(picture, ui.ctx().load_texture("page", image, TextureOptions::LINEAR))
            });
        }
        self.preview(ui);
        if self.scan.pages > 1 {
            let number = widgets::labelled(ui, "Page", |ui| {
                let is_back = widgets::icon_button(ui, Icon::ChevronLeft, "Previous page").clicked();
                ui.label(format!("{} of {}", self.number + 1, self.scan.pages));
                let is_forward = widgets::icon_button(ui, Icon::ChevronRight, "Next page").clicked();
                (self.number + self.scan.pages + usize::from(is_forward) - usize::from(is_back))
                    % self.scan.pages
            });
            if std::mem::replace(&mut self.number, number) != number {
                self.page = render(ui.ctx(), &self.scan, number);
            }
        }
        storey_choice::field(ui, workspace.project(), &mut self.storey, &self.new_name);
        ui.weak("Next you click two points whose distance you know, which sets the scale.");
        match (confirm_or_cancel(ui, "Add it"), &self.page) {
            (Some(true), PageRender::Ready(picture, _)) => self.add(workspace, picture.clone()),
            (Some(false), _) => {}
            _ => return DialogFlow::Stay,
        }
        DialogFlow::Close
    }
}
