//! Dense line underlays, as tiles of pixels that a worker draws for the zoom in view. A frame then paints a dozen
//! textures, however many lines there are.

use egui::{Color32, ColorImage, Context, Rect, TextureHandle, TextureOptions, pos2, vec2};
use glam::{DVec2, dvec2};
use rustc_hash::FxHashMap;

use crate::app::state::Worker;
use crate::app::ui::{Camera, PlanPainter};
use crate::drawing::{Coverage, TracedLines};
use crate::geometry::Bounds;

const TILE_PX: usize = 256;
/// Tiles are drawn this far beyond the view, so that they are ready when a pan reaches them.
const AHEAD_PX: f64 = 128.0;
/// Tiles are kept this far beyond the view.
const KEPT_PX: f64 = 512.0;

/// A tile's column and row, counted from the world's origin with y up.
type TilePlace = [i64; 2];

/// What the tiles show. If it changes, they are of no use.
#[derive(Clone, Default, PartialEq)]
struct Content {
    underlays: Vec<TracedLines>,
    is_dark: bool,
    pixels_per_point: f64,
}

/// The tiles that a worker has drawn. One with no lines has no image.
struct Batch {
    px_per_m: f64,
    tiles: Vec<(TilePlace, Option<ColorImage>)>,
}

/// The tiles of one pane. After a zoom they are shown stretched until their successors are ready.
#[derive(Default)]
pub struct LineTiles {
    content: Content,
    px_per_m: f64,
    tiles: FxHashMap<TilePlace, Option<TextureHandle>>,
    worker: Option<Worker<Batch>>,
}

fn area_of(place: TilePlace, px_per_m: f64) -> Bounds {
    let corner = DVec2::from(place.map(|index| index as f64));
    let side_m = TILE_PX as f64 / px_per_m;
    Bounds::between(corner * side_m, (corner + 1.0) * side_m)
}

fn places_in(area: Bounds, px_per_m: f64) -> impl Iterator<Item = TilePlace> {
    let place =
        |point: DVec2| (point * px_per_m / TILE_PX as f64).floor().to_array().map(|index| index as i64);
    let ([left, bottom], [right, top]) = (place(area.min), place(area.max));
    (bottom..=top).flat_map(move |row| (left..=right).map(move |column| [column, row]))
}

impl Content {
    fn draw(&self, area: Bounds) -> Option<ColorImage> {
        let mut image = None;
        for lines in &self.underlays {
            for (ink, layers) in lines.by_ink() {
                let Some(coverage) = Coverage::of(layers, area, TILE_PX, self.pixels_per_point) else {
                    continue;
                };
                let [red, green, blue] = ink.rgb(self.is_dark);
                let colour = Color32::from_rgb(red, green, blue).gamma_multiply(lines.opacity);
                let image =
                    image.get_or_insert_with(|| ColorImage::filled([TILE_PX; 2], Color32::TRANSPARENT));
                for (pixel, share) in
                    image.pixels.iter_mut().zip(coverage.pixels).filter(|(_, share)| *share > 0)
                {
                    *pixel = pixel.blend(colour.gamma_multiply_u8(share));
                }
            }
        }
        image
    }
}

impl LineTiles {
    pub fn is_drawing(&self) -> bool {
        self.worker.is_some()
    }

    pub fn paint(&mut self, plan: &PlanPainter<'_>, underlays: Vec<TracedLines>) {
        let ctx = plan.painter.ctx();
        let pixels_per_point = ctx.pixels_per_point().into();
        let content = Content { underlays, is_dark: plan.palette.is_dark, pixels_per_point };
        if content != self.content {
            *self = Self { content, ..Self::default() };
        }
        if self.content.underlays.is_empty() {
            return;
        }
        self.collect(ctx);
        self.order_missing(ctx, plan.camera);
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        for (place, texture) in self.tiles.iter().filter_map(|(place, tile)| Some((place, tile.as_ref()?))) {
            plan.painter.image(texture.id(), self.rect_of(*place, plan.camera), whole, Color32::WHITE);
        }
    }

    /// Returns where a tile is on the screen. All are shifted alike onto whole pixels, which keeps them sharp.
    fn rect_of(&self, place: TilePlace, camera: Camera) -> Rect {
        let pixels_per_point = self.content.pixels_per_point;
        let px_per_m = camera.points_per_m * pixels_per_point;
        let middle = camera.viewport.center();
        let middle = dvec2(middle.x.into(), middle.y.into()) * pixels_per_point;
        let origin = (middle - camera.centre * dvec2(px_per_m, -px_per_m)).round();
        let side_px = TILE_PX as f64 * (px_per_m / self.px_per_m);
        let corner = (origin + dvec2(place[0] as f64, -(place[1] + 1) as f64) * side_px) / pixels_per_point;
        let side = (side_px / pixels_per_point) as f32;
        Rect::from_min_size(pos2(corner.x as f32, corner.y as f32), vec2(side, side))
    }

    fn collect(&mut self, ctx: &Context) {
        // A worker that has failed is kept, so that it is not started again in every frame.
        let Some(Ok(batch)) = self.worker.as_ref().and_then(Worker::result) else { return };
        self.worker = None;
        if std::mem::replace(&mut self.px_per_m, batch.px_per_m) != batch.px_per_m {
            self.tiles.clear();
        }
        let texture = |image: ColorImage| ctx.load_texture("lines", image, TextureOptions::LINEAR);
        self.tiles.extend(batch.tiles.into_iter().map(|(place, image)| (place, image.map(texture))));
    }

    fn order_missing(&mut self, ctx: &Context, camera: Camera) {
        if self.is_drawing() {
            return;
        }
        let px_per_m = camera.points_per_m * self.content.pixels_per_point;
        let visible = camera.bounds_of(camera.viewport);
        let mut missing: Vec<_> = places_in(visible.grown(AHEAD_PX / px_per_m), px_per_m).collect();
        if px_per_m == self.px_per_m {
            let kept = visible.grown(KEPT_PX / px_per_m);
            self.tiles.retain(|place, _| area_of(*place, px_per_m).intersects(kept));
            missing.retain(|place| !self.tiles.contains_key(place));
        }
        if !missing.is_empty() {
            let content = self.content.clone();
            // The worker uses one thread, since an edit would have to wait for it in the shared pool.
            let draw = move |place| (place, content.draw(area_of(place, px_per_m)));
            let work = move || Batch { px_per_m, tiles: missing.into_iter().map(draw).collect() };
            self.worker = Some(Worker::start(ctx, work));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_lie_on_whole_pixels_and_under_what_they_show_even_on_a_map_grid() {
        let viewport = Rect::from_min_size(pos2(200.3, 40.0), vec2(901.0, 700.5));
        let camera = Camera { centre: dvec2(2_600_000.37, -5_400_000.11), points_per_m: 33.3, viewport };
        let content = Content { pixels_per_point: 2.0, ..Content::default() };
        let tiles = LineTiles { content, px_per_m: 66.6, ..LineTiles::default() };
        let mut covered = Rect::NOTHING;
        for place in places_in(camera.bounds_of(viewport), tiles.px_per_m) {
            let rect = tiles.rect_of(place, camera);
            let exact = camera.rect_of(area_of(place, tiles.px_per_m));
            assert!(rect.min.distance(exact.min) < 0.4 && rect.max.distance(exact.max) < 0.4);
            assert_eq!((rect.min * 2.0).round(), rect.min * 2.0);
            covered = covered.union(rect);
        }
        assert!(covered.contains_rect(viewport));
    }
}
