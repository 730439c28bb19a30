//! Finds desks among a plan's lines: tops of a desk's size that one chair stands at.

mod numbers;
mod surfaces;

use glam::{DVec2, dvec2};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(super) use self::numbers::{cubicles, take_numbers};
use self::surfaces::{Surface, surfaces};
use super::doors::{Door, swings};
use super::guess::guess_kind;
use super::index::Index;
use super::lines::Lines;
use super::linework::Linework;
use crate::geometry::{Bounds, OrientedBox, Outline, Pose, Segment};
use crate::model::{Element, GlobalId, Kind};

/// How far in front of a desk its chair may reach, and how large it may be.
const CHAIR_REACH_M: f64 = 1.15;
const CHAIR_WIDTHS_M: std::ops::RangeInclusive<f64> = 0.36..=0.95;
const SHALLOWEST_CHAIR_M: f64 = 0.14;
const CHAIR_M: f64 = 0.55;
/// Tops whose sides differ by less than this are alike.
const ALIKE_M: f64 = 0.05;
/// A top with a plain box for a chair is a desk only if there are this many like it.
const FEWEST_ALIKE: usize = 3;
const MOST_NEIGHBOURS: usize = 4_000;

#[derive(Clone, Debug)]
pub struct FoundDesk {
    /// Its front faces its chair.
    pub pose: Pose,
    pub size: DVec2,
    /// The shape, relative to the pose. It is empty for a rectangle.
    pub outline: Outline,
    pub chair: Option<DVec2>,
    /// The number that the plan gives it, which may be empty.
    pub number: String,
    /// The paths that draw nothing but it and its chair.
    pub paths: Vec<usize>,
    layer: usize,
}

impl FoundDesk {
    /// Returns the floor that the desk and its chair stand on.
    pub fn ground(&self) -> Outline {
        let half = self.size / 2.0;
        let front = if self.outline.is_empty() { -half.y - 0.75 } else { -half.y };
        Outline::from(Bounds::between(dvec2(-half.x, front), half)).placed(self.pose)
    }

    pub fn top(&self) -> Outline {
        if self.outline.is_empty() {
            Outline::rectangle(self.pose, self.size)
        } else {
            self.outline.placed(self.pose)
        }
    }

    /// Returns the desk and its chair as items, which have yet to be given ids.
    pub fn items(&self) -> Vec<Element> {
        let item = |kind, name: &str, pose, size: DVec2| Element {
            name: name.to_owned(),
            pose: Some(pose),
            size: Some(size.map(crate::geometry::snap).into()),
            ..Element::new(GlobalId::derived(name).typed(), kind)
        };
        let desk = item(Kind::Desk, "Desk", self.pose, self.size);
        let desk = Element { outline: self.outline.clone(), seat_number: self.number.clone(), ..desk };
        let chair = self
            .chair
            .map(|at| item(Kind::Chair, "Chair", self.pose.at(at).turned(180.0), DVec2::splat(CHAIR_M)));
        std::iter::once(desk).chain(chair).collect()
    }

    /// Returns whether the two have the same top, at any turn or mirrored.
    pub fn is_like(&self, other: &Self) -> bool {
        let sides = |desk: &Self| dvec2(desk.size.max_element(), desk.size.min_element());
        self.layer == other.layer
            && self.outline.is_empty() == other.outline.is_empty()
            && sides(self).abs_diff_eq(sides(other), ALIKE_M)
    }
}

/// The small lines that stand together in front of a top.
struct Chair {
    /// In the frame of the desk.
    bounds: Bounds,
    is_rounded: bool,
}

/// Returns the chairs in `zone`, which is given in the desk's frame. There are none if a wall runs through it.
fn chairs(pose: Pose, zone: Bounds, lines: &Lines, ignored: &FxHashSet<usize>) -> Vec<Chair> {
    let Some(area) = Bounds::of(zone.corners().map(|corner| pose.world_from_local(corner))) else {
        return Vec::new();
    };
    let (origin, back) = (pose.position(), pose.x_axis() * dvec2(1.0, -1.0));
    let local = |line: Segment| Segment(back.rotate(line.0 - origin), back.rotate(line.1 - origin));
    let near = lines.near(area).take(MOST_NEIGHBOURS).filter(|(index, _)| !ignored.contains(index));
    let inside = near.filter_map(|(_, line)| Some((local(line.segment).part_within(zone)?, line)));
    let (mut short, long): (Vec<_>, Vec<_>) =
        inside.partition(|(_, line)| line.segment.length() < *CHAIR_WIDTHS_M.end());
    // What lies behind the first gap belongs to the next row.
    short.sort_by(|a, b| b.0.bounds().max.y.total_cmp(&a.0.bounds().max.y));
    let mut groups: Vec<(Bounds, f64, usize)> = Vec::new();
    for (part, line) in short {
        let mut group = (part.bounds(), part.length(), usize::from(line.is_curved));
        for other in groups.extract_if(.., |other| other.0.grown(0.07).intersects(part.bounds())) {
            group = (group.0.union(other.0), group.1 + other.1, group.2 + other.2);
        }
        groups.push(group);
    }
    let is_chair = |(bounds, length_m, _): &(Bounds, f64, usize)| {
        let way = Segment(dvec2(bounds.centre().x, zone.max.y), bounds.centre());
        CHAIR_WIDTHS_M.contains(&bounds.size().x)
            && (SHALLOWEST_CHAIR_M..=*CHAIR_WIDTHS_M.end()).contains(&bounds.size().y)
            && zone.max.y - bounds.max.y < 0.4
            && *length_m > bounds.size().x + bounds.size().y * 1.7
            && long.iter().all(|(wall, _)| wall.crossing(way).is_none())
    };
    groups
        .into_iter()
        .filter(is_chair)
        .map(|(bounds, _, curves)| Chair { bounds, is_rounded: curves > 3 })
        .collect()
}

/// Returns the top as a desk, and whether its chair is more than a plain box.
fn desk(surface: Surface, lines: &Lines, ignored: &FxHashSet<usize>) -> (FoundDesk, bool) {
    let Surface { frame, outline, layer } = surface;
    let seated = |frame: OrientedBox| {
        let half = frame.size / 2.0;
        let notch = (!outline.is_empty())
            .then(|| Outline::from(Bounds::between(-half, half)).difference(&outline).bounds())
            .flatten();
        let edge = notch.unwrap_or(Bounds::between(-half, dvec2(half.x, -half.y)));
        let zone = Bounds::between(dvec2(edge.min.x + 0.04, edge.max.y - CHAIR_REACH_M), edge.max - 0.04);
        let mut found = chairs(frame.pose, zone, lines, ignored);
        // A pedestal may stand beside the chair, but a table has chairs all along it.
        let is_crowded = found.len() > 1
            && found.windows(2).all(|pair| pair[0].bounds.size().abs_diff_eq(pair[1].bounds.size(), ALIKE_M));
        found.retain(|chair| notch.is_some() || chair.bounds.centre().x.abs() < (half.x * 0.45).max(0.3));
        let chair = found.pop().filter(|_| found.is_empty() && !is_crowded)?;
        let seat =
            dvec2(chair.bounds.centre().x, chair.bounds.centre().y.min(chair.bounds.min.y + CHAIR_M / 2.0));
        Some((frame, frame.pose.world_from_local(seat), chair))
    };
    let sides = [0, 2].into_iter().take(if outline.is_empty() { 2 } else { 1 });
    // A visitor's chair is the smaller.
    let best = sides
        .filter_map(|quarters| seated(frame.refaced(quarters)))
        .max_by(|a, b| a.2.bounds.size().x.total_cmp(&b.2.bounds.size().x));
    let pose = best.as_ref().map_or(frame.pose, |(frame, ..)| frame.pose);
    let chair = best.as_ref().map(|(_, seat, _)| *seat);
    let desk =
        FoundDesk { pose, size: frame.size, outline, chair, number: String::new(), paths: Vec::new(), layer };
    (desk, best.is_some_and(|(.., chair)| chair.is_rounded))
}

fn tops(sheet: &Linework, lines: &Lines, doors: &[Door], ignored: &[usize]) -> Vec<(FoundDesk, bool)> {
    let inked = (0..lines.all.len()).filter(|line| sheet.pens[lines.all[*line].pen].is_solid_ink());
    let ignored: FxHashSet<_> =
        doors.iter().flat_map(|door| &door.lines).chain(ignored).copied().chain(inked).collect();
    surfaces(sheet, lines).into_par_iter().map(|surface| desk(surface, lines, &ignored)).collect()
}

/// Returns the desks on a sheet that is in metres. `ignored` are lines that are known to be no furniture.
pub(super) fn desks(sheet: &Linework, lines: &Lines, doors: &[Door], ignored: &[usize]) -> Vec<FoundDesk> {
    let mut seated = tops(sheet, lines, doors, ignored);
    seated.retain(|(desk, _)| desk.chair.is_some());
    // A return, or a second top, may stand at the same chair. The largest comes first.
    let chairs =
        Index::of(seated.iter().map(|(desk, _)| Bounds::around(desk.chair.unwrap_or_default(), DVec2::ZERO)));
    let is_first = |(place, (desk, _)): &(usize, (FoundDesk, bool))| {
        chairs.around(desk.chair.unwrap_or_default(), 0.25).all(|other| other >= *place)
    };
    let seated: Vec<_> = seated.into_iter().enumerate().filter(is_first).map(|(_, desk)| desk).collect();
    // One or two on a whole sheet are more likely a logo or a fitting.
    if seated.len() < FEWEST_ALIKE {
        return Vec::new();
    }
    let is_sure = |(desk, is_rounded): &&(FoundDesk, bool)| {
        let is_named = guess_kind(&sheet.layers[desk.layer].name) == Some(Kind::Desk);
        *is_rounded
            || is_named
            || seated.iter().filter(|(other, _)| other.is_like(desk)).nth(FEWEST_ALIKE - 1).is_some()
    };
    let with_paths = |(desk, _): &(FoundDesk, bool)| {
        let chair = desk
            .chair
            .map(|at| Outline::rectangle(desk.pose.at(at), DVec2::splat(*CHAIR_WIDTHS_M.end() + 0.1)));
        let ground = desk.top().grown(0.03).union(&chair.unwrap_or_default());
        let near: FxHashSet<_> = ground
            .bounds()
            .into_iter()
            .flat_map(|area| lines.near(area))
            .map(|(_, line)| line.path)
            .collect();
        let paths = near
            .into_iter()
            .filter(|path| sheet.paths[*path].points.iter().all(|point| ground.contains(*point)));
        FoundDesk { paths: paths.collect(), ..desk.clone() }
    };
    seated.iter().filter(is_sure).map(with_paths).collect()
}

/// Returns every top of a desk's size on a sheet that is in metres, with a chair or without, for the planner to pick
/// from. Each has the number that is written on it.
pub fn desk_tops(sheet: &Linework) -> Vec<FoundDesk> {
    let lines = Lines::of(sheet);
    let tops = tops(sheet, &lines, &swings(&lines), &[]).into_iter();
    tops.map(|(desk, _)| FoundDesk { number: numbers::written_on(&desk, sheet), ..desk }).collect()
}

/// Returns outlines for the floor around `desks`, apart from what `rooms` have of it.
pub fn open_floors<'a>(
    desks: impl Iterator<Item = &'a FoundDesk>,
    rooms: impl Iterator<Item = &'a Outline>,
) -> Vec<Outline> {
    /// Desks that are up to twice this far apart share a floor, which reaches `MARGIN_M` beyond them.
    const REACH_M: f64 = 1.5;
    const MARGIN_M: f64 = 0.3;
    let desks: Vec<_> = desks.collect();
    let grounds =
        desks.iter().map(|desk| desk.ground().grown(REACH_M)).flat_map(|ground| ground.polygons().to_vec());
    let floor = Outline::united(grounds.map(|ground| ground.outer)).grown(MARGIN_M - REACH_M);
    let floor = rooms.fold(floor, |rest, room| rest.difference(room));
    let parts = floor.polygons().iter().map(|part| Outline::from_iter([part.clone()]));
    parts.filter(|part| desks.iter().any(|desk| part.contains(desk.pose.position()))).collect()
}

/// The name of a room that is made for desks that stand in none.
pub const OPEN_FLOOR: &str = "Open floor";
