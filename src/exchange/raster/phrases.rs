//! Groups shapes of the size of letters into lines of text, at the angles that a sheet has.

use glam::DVec2;
use petgraph::unionfind::UnionFind;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::lines::SegmentIndex;
use crate::geometry::{Bounds, Segment};

/// The widest space within a line, in heights of its letters.
const WIDEST_SPACE: f64 = 1.0;
/// A capital with a descender beside it is at most this many times as tall as a small letter.
const MOST_HEIGHT_RATIO: f64 = 1.75;
const MOST_NEIGHBOURS_TRIED: usize = 32;
/// Text along the foot of the sheet is the likeliest, so it wins a close call.
const LEVEL_BONUS: f64 = 1.2;
/// Directions this close are the same, as far as reading goes.
const SAME_TURN_DEG: usize = 3;
/// A direction counts if this share of the length of all lines runs along or across it.
const LEAST_GRAIN_SHARE: f64 = 0.04;
const MOST_GRAINS: usize = 3;

/// A shape that may be a letter, or several that have run together.
pub struct Glyph {
    /// Points that reach as far as the shape does in every direction.
    pub rim: Vec<DVec2>,
    /// Only glyphs of one kind, such as one pen, make a line together.
    pub kind: usize,
    /// Whether it may as well be a scrap of the drawing, and so must match its neighbours closely.
    pub is_doubtful: bool,
}

/// Glyphs that stand in one line.
#[derive(Clone)]
pub struct Phrase {
    /// Indices of glyphs.
    pub members: Vec<usize>,
    pub centre: DVec2,
    /// The direction of the line, above -90 and up to 90. It may read either way.
    pub turn_deg: f64,
    pub size: DVec2,
}

impl Phrase {
    pub fn of(glyphs: &[Glyph], members: Vec<usize>, turn_deg: f64) -> Option<Self> {
        let bounds =
            members.iter().filter_map(|index| glyphs[*index].bounds(turn_deg)).reduce(Bounds::union)?;
        Some(Self { members, centre: axis(turn_deg).rotate(bounds.centre()), turn_deg, size: bounds.size() })
    }
}

pub fn axis(turn_deg: f64) -> DVec2 {
    DVec2::from_angle(turn_deg.to_radians())
}

impl Glyph {
    /// Returns the bounds as seen by someone who reads in the direction `turn_deg`.
    pub fn bounds(&self, turn_deg: f64) -> Option<Bounds> {
        let back = axis(-turn_deg);
        Bounds::of(self.rim.iter().map(|point| back.rotate(*point)))
    }
}

/// Returns the directions in which text may run: along and across the sheet, and each grain of the building.
pub fn text_turns(segments: impl Iterator<Item = Segment>) -> Vec<f64> {
    let mut lengths = [0.0; 90];
    for segment in segments {
        lengths[segment.turn_deg().round().rem_euclid(90.0) as usize % 90] += segment.length();
    }
    let least = lengths.iter().sum::<f64>() * LEAST_GRAIN_SHARE;
    let mut turns = Vec::new();
    let mut grain = 0;
    for _ in 0..MOST_GRAINS {
        turns.extend([grain as f64, if grain == 0 { 90.0 } else { grain as f64 - 90.0 }]);
        (0..=2 * SAME_TURN_DEG).for_each(|step| lengths[(grain + 90 + step - SAME_TURN_DEG) % 90] = 0.0);
        match (0..90).max_by(|a, b| lengths[*a].total_cmp(&lengths[*b])) {
            Some(next) if lengths[next] > least => grain = next,
            _ => break,
        }
    }
    turns
}

/// Returns how well `right` follows `left` in a line, from 0 to 1, or `None` if it cannot.
fn fit(left: Bounds, right: Bounds, is_doubtful: bool) -> Option<f64> {
    let (low, tall) = (left.size().y.min(right.size().y), left.size().y.max(right.size().y));
    let shared = left.max.y.min(right.max.y) - left.min.y.max(right.min.y);
    let alignment = shared / left.union(right).size().y;
    let space = (right.min.x - left.max.x) / tall;
    let follows = right.centre().x > left.centre().x && (-0.35..=WIDEST_SPACE).contains(&space);
    let matches = tall <= MOST_HEIGHT_RATIO * low && shared >= 0.7 * low;
    // Letters are mostly taller than wide, which tells a line from a column of letters in several lines.
    let upright = |bounds: Bounds| if bounds.size().x > 1.1 * bounds.size().y { 0.7 } else { 1.0 };
    (follows && matches && (!is_doubtful || (alignment >= 0.72 && space <= 0.6)))
        .then(|| alignment * (1.0 - 0.5 * space.max(0.0)) * upright(left) * upright(right))
}

/// Returns the lines that the `free` glyphs make in one direction, each with a score.
fn lines_along(
    glyphs: &[Glyph],
    free: &[usize],
    turn_deg: f64,
    lowest: f64,
    walls: &SegmentIndex,
) -> Vec<(f64, Vec<usize>, f64)> {
    let boxes: Vec<(usize, Bounds)> = free
        .iter()
        .filter_map(|index| Some((*index, glyphs[*index].bounds(turn_deg)?)))
        .filter(|(_, bounds)| bounds.size().y >= lowest)
        .collect();
    let entry = |(place, (_, bounds)): (usize, &(usize, Bounds))| {
        GeomWithData::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), place)
    };
    let tree = RTree::bulk_load(boxes.iter().enumerate().map(entry).collect());
    let mut sets = UnionFind::new(boxes.len());
    let mut fits = vec![0.0; boxes.len()];
    for (place, &(index, left)) in boxes.iter().enumerate() {
        let (middle, height) = (left.centre().y, left.size().y);
        let ahead = AABB::from_corners([left.max.x, middle], [left.max.x + 1.5 * height, middle]);
        let followers = tree.locate_in_envelope_intersecting(ahead).take(MOST_NEIGHBOURS_TRIED);
        let next = followers
            .filter_map(|found| {
                let (other, right) = boxes[found.data];
                let fit = fit(left, right, glyphs[index].is_doubtful || glyphs[other].is_doubtful)?;
                (glyphs[index].kind == glyphs[other].kind).then_some((right.min.x, found.data, fit))
            })
            .min_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((start, other, fit)) = next {
            let [from, to] = [left.max.x, start].map(|x| axis(turn_deg).rotate(DVec2::new(x, middle)));
            if start - left.max.x < 0.2 * height || !walls.crosses(Segment(from, to)) {
                sets.union(place, other);
                fits[place] = fit;
            }
        }
    }
    let mut places: Vec<(usize, usize)> = sets.into_labeling().into_iter().zip(0..).collect();
    places.sort_unstable();
    let bonus = if turn_deg == 0.0 { LEVEL_BONUS } else { 1.0 };
    let scored = |line: &[(usize, usize)]| {
        let links = (line.len() - 1) as f64;
        let mean_fit = line.iter().map(|(_, place)| fits[*place]).sum::<f64>() / links;
        let members = line.iter().map(|(_, place)| boxes[*place].0).collect();
        (mean_fit * (1.0 + 0.2 * links.min(5.0)) * bonus, members, turn_deg)
    };
    places.chunk_by(|a, b| a.0 == b.0).filter(|line| line.len() > 1).map(scored).collect()
}

/// Returns the lines of two glyphs or more, best first, and the glyphs that are left over. No line crosses one of
/// `walls`, or has a glyph lower than `lowest`.
pub fn phrases(
    glyphs: &[Glyph],
    turns: &[f64],
    lowest: f64,
    walls: &SegmentIndex,
) -> (Vec<Phrase>, Vec<usize>) {
    let mut is_taken = vec![false; glyphs.len()];
    let mut free: Vec<usize> = (0..glyphs.len()).collect();
    let mut phrases = Vec::new();
    // The second round regroups what is left of lines that lost a glyph to a better one.
    for _ in 0..2 {
        let mut lines: Vec<_> =
            turns.iter().flat_map(|turn_deg| lines_along(glyphs, &free, *turn_deg, lowest, walls)).collect();
        lines.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, members, turn_deg) in lines {
            if members.iter().all(|index| !is_taken[*index]) {
                members.iter().for_each(|index| is_taken[*index] = true);
                phrases.extend(Phrase::of(glyphs, members, turn_deg));
            }
        }
        free.retain(|index| !is_taken[*index]);
    }
    (phrases, free)
}
