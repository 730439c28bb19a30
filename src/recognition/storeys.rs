//! How the plans of a building belong together: which sheets are plans, which lie side by side, and how they line up.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::index::{clusters, commonest, median};
use super::linework::Linework;
use super::reading::Reading;
use super::rooms::FoundRoom;
use super::titles::StoreyTitle;
use crate::geometry::{Bounds, Outline};
use crate::text::identity_key;

/// Plans that are drawn side by side have at least this much paper between them.
const GAP_M: f64 = 2.5;
const FEWEST_ROOMS: usize = 3;
/// Corners that are this close count as lying over each other.
const IN_LINE_M: f64 = 0.1;
/// A room whose middle has moved by less than this is where it was.
const SAME_PLACE_M: f64 = 1.0;
const MOST_CORNERS: usize = 1_200;

/// One of several plans on a sheet.
pub struct Floor {
    pub bounds: Bounds,
    pub title: Option<StoreyTitle>,
}

impl Reading {
    /// Returns whether the sheet is a plan, and not a cover, a legend or a table.
    pub fn is_plan(&self) -> bool {
        let numbered: Vec<_> =
            self.rooms.iter().filter(|room| !room.number.is_empty()).map(FoundRoom::bounds).collect();
        let columns: FxHashSet<_> = numbered.iter().map(|cell| (cell.min.x * 5.0).round() as i64).collect();
        let is_flat = numbered.iter().filter(|cell| cell.size().x > cell.size().y * 1.2).count() * 5
            >= numbered.len() * 4;
        let is_table = numbered.len() >= 4 && columns.len() * 4 <= numbered.len() && is_flat;
        let named = self.rooms.iter().filter(|room| room.used_as != Default::default()).count();
        (self.doors.len() > 1 && !self.rooms.is_empty()) || (!is_table && numbered.len().max(named / 2) > 1)
    }

    /// Returns the storeys that the sheet shows side by side, from the bottom up, or nothing if it shows only one.
    ///
    /// Groups of rooms may also be the wings of one storey. They are storeys if their titles differ, or else if they
    /// are alike in size and their numbers either repeat or begin differently.
    pub fn floors(&self, sheet: &Linework) -> Vec<Floor> {
        let bounds: Vec<_> = self.rooms.iter().map(FoundRoom::bounds).collect();
        let mut groups = clusters(&bounds, GAP_M);
        groups.retain(|group| group.len() >= FEWEST_ROOMS);
        let extents: Vec<_> = groups
            .iter()
            .filter_map(|group| group.iter().map(|room| bounds[*room]).reduce(Bounds::union))
            .collect();
        if groups.len() < 2 || clusters(&extents, 0.0).len() < groups.len() {
            return Vec::new();
        }
        let distance = |extent: Bounds, point: DVec2| point.clamp(extent.min, extent.max).distance(point);
        let floor = |extent: &Bounds| {
            let is_own = |point: DVec2| {
                extents.iter().all(|other| distance(*other, point) >= distance(*extent, point))
            };
            let gap = |other: &Bounds| (other.min - extent.max).max(extent.min - other.max).max_element();
            let margin = extents.iter().filter(|other| *other != extent).map(gap).fold(24.0, f64::min) / 2.0;
            Floor {
                bounds: extent.grown(margin),
                title: StoreyTitle::among(sheet.texts.iter().filter(|text| is_own(text.centre))),
            }
        };
        let floors: Vec<_> = extents.iter().map(floor).collect();
        let numbers = |group: &Vec<usize>| {
            group
                .iter()
                .map(|room| self.rooms[*room].number.clone())
                .filter(|number| !number.is_empty())
                .collect::<Vec<_>>()
        };
        let numbers: Vec<_> = groups.iter().map(numbers).collect();
        let leads: Vec<_> = numbers.iter().map(|numbers| leading_figure(numbers)).collect();
        let titles: FxHashSet<_> =
            floors.iter().filter_map(|floor| Some(&floor.title.as_ref()?.name)).collect();
        let repeats =
            numbers[0].iter().filter(|number| numbers[1].contains(number)).count() * 2 > numbers[0].len();
        let leads_differ =
            leads.iter().flatten().map(|lead| *lead as i64).collect::<FxHashSet<_>>().len() == groups.len();
        let are_alike =
            commonest(extents.clone(), 1.5, |extent| extent.size().max_element()).len() == groups.len();
        if titles.len() < groups.len()
            && !(are_alike && (repeats || leads_differ || numbers.iter().all(Vec::is_empty)))
        {
            return Vec::new();
        }
        let mut floors: Vec<_> = floors.into_iter().zip(leads).collect();
        floors.sort_by_key(|(floor, lead)| {
            let level = floor.title.as_ref().map(|title| title.level).or(*lead);
            (level.map(|level| (level * 2.0) as i64), floor.bounds.min.x as i64)
        });
        floors.into_iter().map(|(floor, _)| floor).collect()
    }
}

/// Returns the figure that most of the numbers begin with: 2 for 214 and 2.14, and 12 for 1214.
fn leading_figure(numbers: &[String]) -> Option<f64> {
    median(numbers.iter().filter_map(|number| {
        let digits = number.split(|c: char| !c.is_ascii_digit()).find(|run| !run.is_empty())?;
        digits[..if digits.len() > 2 { digits.len() - 2 } else { digits.len() }].parse().ok()
    }))
}

/// Returns the shift that lays the most corners of `rooms` over those of another storey's, if enough of them meet.
/// `usual` is kept unless another is clearly better.
pub fn shift_onto(rooms: &[&Outline], others: &[&Outline], usual: DVec2) -> Option<DVec2> {
    // Corners count as alike if they open in the same direction.
    let corners = |outlines: &[&Outline]| {
        let rings = outlines.iter().flat_map(|outline| outline.polygons()).map(|polygon| &polygon.outer);
        let corners = rings.flat_map(|ring| {
            (0..ring.len()).map(|index| {
                let towards =
                    |step: usize| (ring[(index + step) % ring.len()] - ring[index]).normalize_or_zero();
                (ring[index], towards(1) + towards(ring.len() - 1))
            })
        });
        corners.take(MOST_CORNERS).collect::<Vec<_>>()
    };
    let theirs = corners(others);
    let mut votes: FxHashMap<[i64; 2], Vec<DVec2>> = FxHashMap::default();
    let ballot = |shift: DVec2| ((shift - usual) / IN_LINE_M).round().to_array().map(|steps| steps as i64);
    for (own, opening) in corners(rooms) {
        for (other, _) in theirs.iter().filter(|(_, other)| other.distance(opening) < 0.1) {
            votes.entry(ballot(*other - own)).or_default().push(*other - own);
        }
    }
    let (_, best) = votes
        .iter()
        .max_by_key(|(ballot, shifts)| (shifts.len(), **ballot))
        .filter(|(_, shifts)| shifts.len() >= 8)?;
    let is_usual = votes.get(&[0, 0]).is_some_and(|shifts| shifts.len() * 2 >= best.len());
    Some(if is_usual {
        usual
    } else {
        DVec2::new(median(best.iter().map(|at| at.x))?, median(best.iter().map(|at| at.y))?)
    })
}

/// Returns the factor and then the shift that lay a revised plan's rooms over the rooms of the same numbers, if
/// most of them then fit.
pub fn fit_by_numbers(rooms: &[FoundRoom], known: &[(&str, &Outline)]) -> Option<(f64, DVec2)> {
    let known: FxHashMap<_, _> =
        known.iter().map(|(number, outline)| (identity_key(number), outline.centroid())).collect();
    let pair =
        |room: &FoundRoom| Some((room.outline.centroid()?, (*known.get(&identity_key(&room.number))?)?));
    let pairs: Vec<_> = rooms.iter().filter(|room| !room.number.is_empty()).filter_map(pair).collect();
    let opposite = pairs.iter().cycle().skip(pairs.len() / 2);
    let factors = pairs
        .iter()
        .zip(opposite)
        .map(|(a, b)| a.1.distance(b.1) / a.0.distance(b.0))
        .filter(|factor| factor.is_normal());
    let factor =
        median(factors).filter(|factor| (factor - 1.0).abs() > 0.01 && pairs.len() > 3).unwrap_or(1.0);
    let along = |axis: usize| median(pairs.iter().map(|(own, theirs)| theirs[axis] - own[axis] * factor));
    let shift = DVec2::new(along(0)?, along(1)?);
    let in_place =
        pairs.iter().filter(|(own, theirs)| theirs.distance(*own * factor + shift) < SAME_PLACE_M).count();
    (in_place * 2 > pairs.len()).then_some((factor, shift))
}
