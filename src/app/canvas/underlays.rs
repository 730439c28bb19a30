//! Pictures and lines under the plan.

use std::sync::Arc;

use egui::epaint::{TextShape, Vertex};
use egui::{Align2, Color32, ColorImage, Context, Mesh, TextureFilter, TextureHandle, TextureOptions, pos2};

use super::line_tiles::LineTiles;
use crate::app::state::Worker;
use crate::app::ui::{PlanPainter, theme};
use crate::drawing::Drawing;
use crate::exchange::scan;
use crate::geometry::Bounds;
use crate::model::PictureFile;
use crate::text::capitalised;

/// How many textures stay cached, unless the plan in view needs more.
const MOST_CACHED: usize = 6;
/// Captions lower than this, in points, are left out.
const LOWEST_CAPTION: f64 = 4.1;

enum Loading {
    Decoding(Worker<Result<ColorImage, String>>),
    Ready(TextureHandle),
    Failed(String),
}

#[derive(Default)]
pub struct Textures {
    /// The pictures that were last shown, the most recent first. The flag is true for the dark theme.
    pictures: Vec<(PictureFile, bool, Loading)>,
    /// The tiles of the left or only pane, and those of the right one.
    lines: [LineTiles; 2],
}

/// Decodes a picture and makes its white transparent, so that it can lie over the rooms' colours.
fn decode_transparent(file: &PictureFile, longest_px: u32, is_dark: bool) -> Result<ColorImage, String> {
    let image = scan::pixels(file, longest_px)?;
    let pixel = |pixel: &image::Rgba<u8>| {
        let [red, green, blue, alpha] = pixel.0;
        let least = red.min(green).min(blue);
        let most = red.max(green).max(blue);
        let [red, green, blue] =
            [red, green, blue].map(|part| part - least + if is_dark { 255 - most } else { 0 });
        Color32::from_rgba_premultiplied(red, green, blue, 255 - least).gamma_multiply_u8(alpha)
    };
    Ok(ColorImage::new(
        [image.width() as usize, image.height() as usize],
        image.pixels().map(pixel).collect(),
    ))
}

impl Textures {
    /// Returns whether lines are still being drawn for the view.
    pub fn is_drawing(&self) -> bool {
        self.lines.iter().any(LineTiles::is_drawing)
    }

    /// Returns the state of a picture's texture, and starts decoding it if it is not cached.
    fn get(&mut self, ctx: &Context, file: &PictureFile, is_dark: bool) -> &Loading {
        let known = self
            .pictures
            .iter()
            .position(|(other, dark, _)| Arc::ptr_eq(&other.0, &file.0) && *dark == is_dark);
        let mut entry = known.map(|index| self.pictures.remove(index)).unwrap_or_else(|| {
            let source = file.clone();
            let longest_px = ctx.input(|input| input.max_texture_side) as u32;
            (
                file.clone(),
                is_dark,
                Loading::Decoding(Worker::start(ctx, move || {
                    decode_transparent(&source, longest_px, is_dark)
                })),
            )
        });
        if let Loading::Decoding(worker) = &entry.2
            && let Some(result) = worker.result()
        {
            let options = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
            entry.2 = result.flatten().map_or_else(Loading::Failed, |image| {
                Loading::Ready(ctx.load_texture("underlay", image, options))
            });
        }
        self.pictures.insert(0, entry);
        &self.pictures[0].2
    }
}

impl PlanPainter<'_> {
    /// Paints the underlays. `pane` is 1 for the right pane of a split view, and otherwise 0.
    pub fn underlays(&self, drawing: &Drawing, textures: &mut Textures, pane: usize) {
        self.pictures(drawing, textures);
        let dense = drawing.tracings.iter().filter(|tracing| tracing.is_dense);
        textures.lines[pane].paint(self, dense.map(|tracing| tracing.lines.clone()).collect());
        for tracing in &drawing.tracings {
            self.figures(&tracing.figures, tracing.lines.opacity);
        }
        self.captions(drawing);
    }

    fn pictures(&self, drawing: &Drawing, textures: &mut Textures) {
        for (picture, opacity) in &drawing.pictures {
            let note = match textures.get(self.painter.ctx(), &picture.file, self.palette.is_dark) {
                Loading::Decoding(_) => "Loading the picture…".to_owned(),
                Loading::Failed(cause) => capitalised(cause),
                Loading::Ready(texture) => {
                    let corners = Bounds::around(glam::DVec2::ZERO, picture.size.vector()).corners();
                    let vertex = |(corner, uv)| {
                        let pos = self.camera.screen_from_world(picture.pose.world_from_local(corner));
                        Vertex { pos, uv, color: Color32::WHITE.gamma_multiply(*opacity) }
                    };
                    let uvs = [pos2(0.0, 1.0), pos2(1.0, 1.0), pos2(1.0, 0.0), pos2(0.0, 0.0)];
                    let vertices = corners.into_iter().zip(uvs).map(vertex).collect();
                    self.painter.add(Mesh {
                        vertices,
                        indices: vec![0, 1, 2, 0, 2, 3],
                        texture_id: texture.id(),
                    });
                    continue;
                }
            };
            let middle = self.camera.screen_from_world(picture.pose.position());
            self.painter.text(middle, Align2::CENTER_CENTER, note, theme::regular(13.0), self.palette.quiet);
        }
        textures.pictures.truncate(MOST_CACHED.max(drawing.pictures.len() * 2));
    }

    fn captions(&self, drawing: &Drawing) {
        let visible = self.camera.bounds_of(self.camera.viewport);
        for (caption, opacity) in drawing.captions_in(visible, LOWEST_CAPTION / self.camera.points_per_m) {
            // Sizes are rounded, so that zooming does not fill the font atlas.
            let size = self.camera.points(caption.height_m * 1.1).round().min(28.0);
            let colour = self.palette.quiet.gamma_multiply(opacity);
            let galley = self.painter.layout_no_wrap(caption.text.clone(), theme::regular(size), colour);
            let corner = self.camera.screen_from_world(caption.pose.position()) - galley.size() / 2.0;
            let turn = -caption.pose.turn_deg.to_radians() as f32;
            self.painter.add(
                TextShape::new(corner, galley, colour).with_angle_and_anchor(turn, Align2::CENTER_CENTER),
            );
        }
    }
}
