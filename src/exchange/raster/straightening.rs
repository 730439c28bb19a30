//! Turns a picture upright that was scanned askew or photographed at a slant.

use glam::{DMat2, DMat3, DVec2, DVec3};
use image::RgbaImage;
use rayon::prelude::*;

use super::ink::{Ink, on_white};
use super::lines::{TracedLine, centre_lines};
use super::plane::median;
use crate::geometry::{Bounds, Segment};

const MOST_SKEW_DEG: f64 = 11.0;
/// A picture whose lines are all within this of upright is left alone, since resampling blurs it.
const LEAST_SKEW_DEG: f64 = 0.25;
/// A line agrees with a fan if its direction is within this of the fan's.
const AGREEMENT_DEG: f64 = 0.35;
/// Lines shorter than this share of the picture's longest side give no exact direction.
const SHORTEST_LINE_SHARE: f64 = 0.025;
/// At least this share of the length of all lines must agree, or they show an angled building and not the sheet.
const LEAST_AGREEING_SHARE: f64 = 0.2;
/// A sheet is upright if this many of its longest sides of line, such as a frame, are already so.
const UPRIGHT_FRAME_SIDES: f64 = 1.5;
/// Lines that converge must explain this many times the length that parallel ones do.
const KEYSTONE_GAIN: f64 = 1.15;
/// The most that the slope of lines may change from the picture's middle to its edge.
const MOST_CONVERGENCE: f64 = 0.2;
const MOST_LINES_PAIRED: usize = 40;
const LONGEST_SIDE_PX: f64 = 4_096.0;

/// A line that runs roughly along one axis, measured from the picture's middle in halves of its longest side.
#[derive(Clone, Copy)]
struct Ray {
    /// Where it crosses the other axis.
    offset: f64,
    slope: f64,
    length: f64,
}

/// Lines through one vanishing point, whose slope changes evenly with their offset.
#[derive(Clone, Copy, Default)]
struct Fan {
    slope: f64,
    convergence: f64,
}

impl Fan {
    fn agreeing(self, rays: &[Ray]) -> impl Iterator<Item = &Ray> {
        let miss = move |ray: &Ray| (self.slope + self.convergence * ray.offset - ray.slope).abs();
        rays.iter().filter(move |ray| miss(ray) <= AGREEMENT_DEG.to_radians())
    }

    fn support(self, rays: &[Ray]) -> f64 {
        self.agreeing(rays).map(|ray| ray.length).sum()
    }

    fn best(fans: impl Iterator<Item = Self>, rays: &[Ray]) -> Self {
        let scored = fans.map(|fan| (fan.support(rays), fan));
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1).unwrap_or_default()
    }

    /// Returns the parallel lines that most of the rays agree with.
    fn parallel(rays: &[Ray]) -> Self {
        let rough = Self::best(
            rays.iter().take(MOST_LINES_PAIRED).map(|ray| Self { slope: ray.slope, convergence: 0.0 }),
            rays,
        );
        let weighted = rough.agreeing(rays).map(|ray| DVec2::new(ray.slope, 1.0) * ray.length * ray.length);
        let sum: DVec2 = weighted.sum();
        Self { slope: sum.x / sum.y.max(f64::MIN_POSITIVE), convergence: 0.0 }
    }

    /// Returns the fan that most of the rays agree with, which is parallel unless they clearly converge.
    fn converging(rays: &[Ray]) -> Self {
        /// Two lines nearer each other than this say little about where they meet.
        const LEAST_SPACING: f64 = 0.25;
        let longest = &rays[..rays.len().min(MOST_LINES_PAIRED)];
        let pairs = longest.iter().flat_map(|a| longest.iter().map(move |b| (a, b)));
        let fans = pairs.filter(|(a, b)| b.offset - a.offset >= LEAST_SPACING).map(|(a, b)| {
            let convergence = (b.slope - a.slope) / (b.offset - a.offset);
            Self { slope: a.slope - convergence * a.offset, convergence }
        });
        let rough = Self::best(fans.filter(|fan| fan.convergence.abs() <= MOST_CONVERGENCE), rays);
        let (mut moments, mut pull) = (DMat2::ZERO, DVec2::ZERO);
        for ray in rough.agreeing(rays) {
            let terms = DVec2::new(1.0, ray.offset) * ray.length * ray.length;
            moments += DMat2::from_cols(terms, terms * ray.offset);
            pull += terms * ray.slope;
        }
        let parallel = Self::parallel(rays);
        // Any two walls meet somewhere, so it takes lines in several places to show a slanted view.
        let mut places: Vec<i32> =
            rough.agreeing(rays).map(|ray| (ray.offset * 10.0).floor() as i32).collect();
        places.sort_unstable();
        places.dedup();
        if places.len() < 4 || rough.support(rays) < KEYSTONE_GAIN * parallel.support(rays) {
            return parallel;
        }
        let [slope, convergence] = (moments.inverse() * pull).to_array();
        if convergence.abs() <= MOST_CONVERGENCE { Self { slope, convergence } } else { rough }
    }
}

/// Returns the segments that run roughly along the x axis, longest first.
fn rays(segments: impl Iterator<Item = Segment>) -> Vec<Ray> {
    let steepest = MOST_SKEW_DEG.to_radians().tan() + MOST_CONVERGENCE;
    let ray = |segment: Segment| {
        let slope = segment.heading().y / segment.heading().x;
        (slope.abs() <= steepest).then(|| Ray {
            offset: segment.0.y - slope * segment.0.x,
            slope,
            length: segment.length(),
        })
    };
    let mut rays: Vec<Ray> = segments.filter_map(ray).collect();
    rays.sort_by(|a, b| b.length.total_cmp(&a.length));
    rays
}

/// Returns the map from the upright sheet to the picture that the segments were seen in, if it is worth undoing.
fn distortion(segments: &[Segment]) -> Option<DMat3> {
    let level = rays(segments.iter().copied());
    // A quarter turn makes plumb lines level, so that a skew gives both kinds the same slope.
    let plumb = rays(segments.iter().map(|segment| Segment(-segment.0.perp(), -segment.1.perp())));
    let support = |fans: [Fan; 2]| fans[0].support(&level) + fans[1].support(&plumb);
    let mut both = [&level[..], &plumb[..]].concat();
    both.sort_by(|a, b| b.length.total_cmp(&a.length));
    let turned = [Fan::parallel(&both); 2];
    let slanted = [Fan::converging(&level), Fan::converging(&plumb)];
    let is_slanted = slanted.iter().any(|fan| fan.convergence != 0.0)
        && level.len().min(plumb.len()) >= 4
        && support(slanted) >= KEYSTONE_GAIN * support(turned);
    let fans = if is_slanted { slanted } else { turned };

    let total: f64 = segments.iter().map(|segment| segment.length()).sum();
    let frame: f64 =
        Fan::default().agreeing(&both).map(|ray| ray.length).filter(|length| *length > 0.5).sum();
    let worst = fans.iter().map(|fan| fan.slope.abs() + fan.convergence.abs()).fold(0.0, f64::max);
    let is_askew = worst >= LEAST_SKEW_DEG.to_radians()
        && fans[0].slope.midpoint(fans[1].slope).abs() <= MOST_SKEW_DEG.to_radians().tan()
        && support(fans) >= LEAST_AGREEING_SHARE * total
        && (is_slanted || frame < 2.0 * UPRIGHT_FRAME_SIDES);
    // Each axis goes to its vanishing point, and keeps its scale in the middle of the picture.
    let [across, up] = fans.map(|fan| DVec3::new(1.0, fan.slope, -fan.convergence) / fan.slope.hypot(1.0));
    is_askew.then(|| DMat3::from_cols(across, DVec3::new(-up.y, up.x, up.z), DVec3::Z))
}

fn projected(map: &DMat3, point: DVec2) -> DVec2 {
    let point = *map * point.extend(1.0);
    point.truncate() / point.z
}

/// Returns the picture turned upright and freed of a camera's slant, or `None` if it needs neither.
pub fn straightened(picture: &RgbaImage) -> Option<RgbaImage> {
    let size = DVec2::new(picture.width().into(), picture.height().into());
    let half_side = size.max_element() / 2.0;
    let Ink { mask, strength, .. } = Ink::of(picture);
    let lines = centre_lines(mask, &strength);
    // Rows count downwards from here on, as the picture's do.
    let centred = |point: DVec2| (point - size / 2.0) * DVec2::new(1.0, -1.0) / half_side;
    // The edge of a scanner's glass is upright however the sheet lay.
    let inner = Bounds { min: DVec2::ZERO, max: size }.grown(-0.01 * half_side);
    let segments: Vec<Segment> = lines
        .iter()
        .flat_map(TracedLine::straight_segments)
        .filter(|segment| inner.contains(segment.bounds().centre()))
        .map(|segment| Segment(centred(segment.0), centred(segment.1)))
        .filter(|segment| segment.length() >= 2.0 * SHORTEST_LINE_SHARE)
        .collect();
    let map = distortion(&segments)?;

    let corners = Bounds::around(DVec2::ZERO, size / half_side).corners();
    let upright = Bounds::of(corners.map(|corner| projected(&map.inverse(), corner)))?;
    let scale = half_side.min(LONGEST_SIDE_PX.max(2.0 * half_side) / upright.size().max_element());
    let [width, height] = (upright.size() * scale).to_array().map(|side| (side as u32).max(1));
    let paper = paper_colour(picture);
    let mut result = RgbaImage::new(width, height);
    result.par_chunks_mut(4 * width as usize).enumerate().for_each(|(y, row)| {
        for (x, pixel) in row.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            let point = upright.min + (DVec2::new(x as f64, y as f64) + 0.5) / scale;
            let [red, green, blue] =
                sample(picture, projected(&map, point) * half_side + size / 2.0).unwrap_or(paper);
            *pixel = [red, green, blue, 255];
        }
    });
    Some(result)
}

fn paper_colour(picture: &RgbaImage) -> [u8; 3] {
    [0, 1, 2].map(|channel| {
        median(picture.pixels().step_by(101).map(|pixel| on_white(pixel.0)[channel])).unwrap_or(255)
    })
}

/// Returns the colour at a point, blended from the four pixels around it, or `None` outside the picture.
fn sample(picture: &RgbaImage, point: DVec2) -> Option<[u8; 3]> {
    let point = Some(point - 0.5).filter(|point| point.min_element() >= 0.0)?;
    let (x, y) = (point.x as u32, point.y as u32);
    let (right, down) = ((point.x - f64::from(x)) as f32, (point.y - f64::from(y)) as f32);
    let colour = |x, y| picture.get_pixel_checked(x, y).map(|pixel| on_white(pixel.0).map(f32::from));
    let [a, b, c, d] = [colour(x, y)?, colour(x + 1, y)?, colour(x, y + 1)?, colour(x + 1, y + 1)?];
    let blend = |from: f32, to: f32, share: f32| from + (to - from) * share;
    Some([0, 1, 2].map(|i| (blend(blend(a[i], b[i], right), blend(c[i], d[i], right), down) + 0.5) as u8))
}
