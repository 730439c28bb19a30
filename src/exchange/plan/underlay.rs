//! Makes underlays of a plan, and gives the recogniser the lines of underlays that a project has.

use glam::{DVec2, dvec2};
use rustc_hash::FxHashSet;

use super::convert::Target;
use super::{Recognised, StoreyPlan};
use crate::exchange::{raster, scan};
use crate::geometry::Pose;
use crate::model::{Artwork, Caption, LineLayer, Picture, Underlay};
use crate::recognition::{Linework, LineworkBuilder, Pen, TextLine, TextRole, is_wall_name};
use crate::text::natural_key;

const OPACITY_PERCENT: u8 = 70;
/// This ends the name of a layer for the walls that were found on another.
const WALLS: &str = ", walls";
/// The layer for words that the underlay shows as strokes or pixels anyway.
const LETTERING: &str = "Words that were read";

/// Returns the layers of a page, without the paths that are `used`. The walls of a layer that has much else on it
/// become a layer of their own.
pub fn underlay_layers(recognised: &Recognised, shift: DVec2, used: &FxHashSet<usize>) -> Vec<LineLayer> {
    let Recognised { sheet, reading, .. } = recognised;
    // For each layer, its other paths and its walls.
    let mut paths = vec![[Vec::new(), Vec::new()]; sheet.layers.len()];
    for (index, path) in sheet
        .paths
        .iter()
        .enumerate()
        .filter(|(index, path)| !used.contains(index) && !sheet.pens[path.pen].is_blank())
    {
        let mut points: Vec<_> =
            path.points.iter().map(|point| ((*point + shift) * 1e3).round() / 1e3 + 0.0).collect();
        points.dedup();
        if points.len() > 1 {
            paths[sheet.layer_of(path)][usize::from(reading.is_wall[index])].push(points);
        }
    }
    let captions = |is_wanted: &dyn Fn(&TextLine) -> bool| -> Vec<Caption> {
        let texts = sheet.texts.iter().filter(|text| text.role != TextRole::Repeated && is_wanted(text));
        texts.map(|text| TextLine { centre: text.centre + shift, ..text.clone() }.caption()).collect()
    };
    let length = |paths: &[Vec<DVec2>]| {
        paths.iter().flat_map(|path| path.windows(2)).map(|ends| ends[0].distance(ends[1])).sum::<f64>()
    };
    let all_walls_m: f64 = paths.iter().map(|[_, walls]| length(walls)).sum();
    let layer = |name: &str, is_hidden, is_wall, paths: Vec<_>, captions: Vec<_>| LineLayer {
        name: name.to_owned(),
        is_hidden,
        is_wall,
        paths: paths.into(),
        captions: captions.into(),
    };
    let mut layers = vec![layer(LETTERING, true, false, Vec::new(), captions(&|text| text.is_drawn))];
    for (index, (source, [mut others, walls])) in sheet.layers.iter().zip(paths).enumerate() {
        let is_wall =
            !source.is_off && (is_wall_name(&source.name) || length(&walls) > length(&others) * 9.0);
        if !is_wall && length(&walls) > all_walls_m / 20.0 {
            layers.push(layer(&format!("{}{WALLS}", source.name), false, true, walls, Vec::new()));
        } else {
            others.extend(walls);
        }
        layers.push(layer(
            &source.name,
            source.is_off,
            is_wall,
            others,
            captions(&|text| text.layer == index && !text.is_drawn),
        ));
    }
    layers.retain(|layer| layer.paths.len() + layer.captions.len() > 0);
    layers.sort_by_cached_key(|layer| natural_key(&layer.name));
    layers
}

impl StoreyPlan {
    /// Returns the picture that the plan was traced from, where it lies at the plan's scale.
    pub fn picture(&self, shift: DVec2) -> Option<Picture> {
        let (file, size) = self.page.picture.clone()?;
        let size = size * self.scale().metres_per_unit;
        Some(Picture { pose: Pose::new(size / 2.0 + shift, 0.0), size: size.into(), file })
    }

    pub(super) fn underlays(&self, target: Target, name: &str, used: &FxHashSet<usize>) -> Option<Underlay> {
        let artwork = self.picture(target.shift).map(Artwork::Picture).or_else(|| {
            Some(underlay_layers(&self.recognised, target.shift, used))
                .filter(|layers| !layers.is_empty())
                .map(Artwork::Lines)
        })?;
        let id = target.id("underlay");
        Some(Underlay {
            id,
            name: name.to_owned(),
            storey: target.storey,
            opacity_percent: OPACITY_PERCENT,
            artwork,
        })
    }
}

/// Returns what underlays show, in metres. Pictures are traced, which takes a second or two.
pub fn linework_of(underlays: &[Underlay]) -> Result<Linework, String> {
    let mut builder = LineworkBuilder::default();
    for underlay in underlays {
        for source in underlay
            .layers()
            .iter()
            .filter(|layer| layer.is_wall || !layer.is_hidden || layer.name == LETTERING)
        {
            // The walls that were taken from a layer may include the edge of a desk, so they keep their layer.
            let layer = builder.layer(source.name.trim_end_matches(WALLS), false);
            for path in source.paths.iter() {
                builder.path(
                    Pen { layer, width: f64::from(u8::from(source.is_wall)), ..Pen::default() },
                    path.clone(),
                );
            }
            builder
                .linework
                .texts
                .extend(source.captions.iter().map(|caption| TextLine::of_caption(caption, layer)));
        }
        if let Some(picture) = underlay.picture() {
            let pixels = scan::pixels(&picture.file, scan::LONGEST_SIDE_PX)?;
            let size_px = dvec2(pixels.width().into(), pixels.height().into());
            let placed = |point: &DVec2| {
                picture.pose.world_from_local((*point / size_px - 0.5) * picture.size.vector())
            };
            let (traced, layer) = (raster::trace(&pixels), builder.layer("Picture", false));
            for path in &traced.paths {
                builder
                    .path(Pen { layer, ..traced.pens[path.pen] }, path.points.iter().map(placed).collect());
            }
        }
    }
    Ok(builder.linework)
}
