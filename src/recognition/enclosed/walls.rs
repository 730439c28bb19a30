//! Decides which lines are walls. The pens that draw walls are those that lie between one room's label and the next.

use glam::DVec2;
use rustc_hash::FxHashSet;

use super::parallels::{Company, company};
use crate::geometry::{Bounds, Segment};
use crate::recognition::doors::Door;
use crate::recognition::index::Index;
use crate::recognition::labels::Labels;
use crate::recognition::layer_names::is_wall_name;
use crate::recognition::lines::Lines;
use crate::recognition::linework::{Linework, Pen, PenStyle};

/// How many of the nearest labels each is compared with, and how far away they may be.
const NEIGHBOURS: usize = 4;
const FARTHEST_NEIGHBOUR_M: f64 = 15.0;
const WALL_STROKES_M: std::ops::Range<f64> = 0.1..0.6;
/// A shorter line may be the end of a wall, which has no partner.
const WALL_END_M: f64 = 0.55;

/// What a line does to the floor on either side of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// It always parts two rooms.
    Wall,
    /// It may be glazing or a desk, so it parts only floors that have reason to be two rooms.
    Faint,
    Nothing,
}

pub struct Walls<'a> {
    lines: &'a Lines,
    pub company: Vec<Company>,
    /// Whether a line is known to bound no room: a door's leaf, a letter, or the box around a tag.
    is_clutter: Vec<bool>,
    pens: Vec<Part>,
    /// Whether each pen draws both faces of its walls and other things too, so that a line on its own is no wall.
    needs_pairs: Vec<bool>,
}

fn clutter(sheet: &Linework, lines: &Lines, labels: &Labels, doors: &[Door]) -> Vec<bool> {
    let mut paths = FxHashSet::default();
    for text in &sheet.texts {
        let under: FxHashSet<_> =
            lines.index.near(text.bounds()).take(2_000).map(|line| lines.all[line].path).collect();
        let is_letter = |path: &usize| {
            let path = &sheet.paths[*path];
            path.bounds().is_some_and(|bounds| bounds.size().max_element() < text.size.y * 1.5)
                && path.points.iter().all(|point| text.covers(*point, text.size.y * 0.15))
        };
        paths.extend(under.into_iter().filter(is_letter));
    }
    let mut is_clutter: Vec<_> = lines.all.iter().map(|line| paths.contains(&line.path)).collect();
    for line in doors.iter().flat_map(|door| &door.lines).chain(&labels.drawn) {
        is_clutter[*line] = true;
    }
    is_clutter
}

/// Returns the straight ways between labels that are neighbours.
fn ways(labels: &Labels) -> Vec<Segment> {
    let places: Vec<_> = labels.firm().map(|(_, label)| label.text.centre).collect();
    let index = Index::of(places.iter().map(|place| Bounds::between(*place, *place)));
    let from = |place: &DVec2| {
        index
            .by_distance(*place)
            .skip(1)
            .take(NEIGHBOURS)
            .map(|other| Segment(*place, places[other]))
            .collect::<Vec<_>>()
    };
    places.iter().flat_map(from).filter(|way| way.length() < FARTHEST_NEIGHBOUR_M).collect()
}

impl<'a> Walls<'a> {
    pub fn guess(sheet: &Linework, lines: &'a Lines, labels: &Labels, doors: &[Door]) -> Self {
        let mut walls = Self {
            lines,
            company: company(lines),
            is_clutter: clutter(sheet, lines, labels, doors),
            pens: vec![Part::Faint; sheet.pens.len()],
            needs_pairs: Vec::new(),
        };
        let ways = ways(labels);
        let mut is_double = ways.len() >= 12 && walls.choose_by_ways(&ways);
        if !walls.pens.contains(&Part::Wall) {
            is_double = walls.choose_by_looks(sheet);
        }
        walls.add_solids(sheet);
        walls.needs_pairs = sheet.pens.iter().map(|pen| is_double && pen.style != PenStyle::Filled).collect();
        walls
    }

    fn counts(&self, line: usize) -> bool {
        !self.is_clutter[line] && matches!(self.company[line], Company::Alone | Company::Paired)
    }

    /// Takes the pen that the most ways cross, then the pen that the most of the others cross, and so on.
    /// Returns whether walls are drawn with both faces.
    fn choose_by_ways(&mut self, ways: &[Segment]) -> bool {
        let crossed = |way: &Segment| -> Vec<usize> {
            let near = self.lines.near(way.bounds()).filter(|(index, _)| self.counts(*index));
            near.filter(|(_, line)| line.segment.crossing(*way).is_some()).map(|(index, _)| index).collect()
        };
        let mut open: Vec<_> = ways.iter().map(crossed).collect();
        let (mut walled, mut doubled) = (0, 0);
        loop {
            // For each pen: the ways that cross it, and those that cross it where it is paired.
            let mut tally = vec![(0, 0); self.pens.len()];
            for lines in &open {
                let mut pens: Vec<_> = lines
                    .iter()
                    .map(|line| (self.lines.all[*line].pen, self.company[*line] != Company::Paired))
                    .collect();
                pens.sort_unstable();
                pens.dedup_by_key(|(pen, _)| *pen);
                for (pen, is_single) in pens {
                    tally[pen] = (tally[pen].0 + 1, tally[pen].1 + usize::from(!is_single));
                }
            }
            let best =
                tally.into_iter().enumerate().max_by_key(|(_, (crossings, paired))| crossings * 2 + paired);
            let Some((pen, (crossings, paired))) =
                best.filter(|(_, (crossings, _))| crossings * 14 > ways.len())
            else {
                break;
            };
            self.pens[pen] = Part::Wall;
            walled += crossings;
            doubled += paired;
            open.retain(|lines| lines.iter().all(|line| self.lines.all[*line].pen != pen));
        }
        doubled * 10 > walled * 7
    }

    /// Takes the fills that are mostly long, thin shapes, and the strokes that are as wide as a wall. A plan may draw
    /// only some of its walls so, such as the old or the outer ones.
    fn add_solids(&mut self, sheet: &Linework) {
        let lengths = self.lengths();
        // At a small scale even a hairline is as wide as a wall, so a stroke must also be heavier than others.
        let strokes =
            sheet.pens.iter().zip(&lengths).filter(|(pen, (all_m, _))| pen.width > 0.0 && *all_m > 30.0);
        let lightest_m = strokes.map(|(pen, _)| pen.width).fold(f64::INFINITY, f64::min);
        for (pen, (all_m, paired_m)) in lengths.into_iter().enumerate() {
            let is_solid = match sheet.pens[pen] {
                Pen { style: PenStyle::Filled, .. } => paired_m > (all_m * 0.6).max(30.0),
                Pen { style: PenStyle::Solid, width, .. } => {
                    WALL_STROKES_M.contains(&width) && width > lightest_m * 4.0 && all_m > 30.0
                }
                _ => false,
            };
            // No way between two labels crosses an outer wall, so the name of its layer may be the only sign of it.
            let is_named = paired_m > all_m * 0.6 && is_wall_name(&sheet.layers[sheet.pens[pen].layer].name);
            if (is_solid && sheet.pens[pen].is_grey())
                || (is_named && sheet.pens[pen].style == PenStyle::Solid)
            {
                self.pens[pen] = Part::Wall;
            }
        }
    }

    /// Returns, for each pen, the length of its long lines and of those of them that are paired.
    fn lengths(&self) -> Vec<(f64, f64)> {
        let mut lengths = vec![(0.0, 0.0); self.pens.len()];
        for (index, line) in self.lines.all.iter().enumerate().filter(|(index, _)| self.counts(*index)) {
            let length = Some(line.segment.length()).filter(|length| *length > 1.0).unwrap_or(0.0).min(12.0);
            lengths[line.pen].0 += length;
            lengths[line.pen].1 += if self.company[index] == Company::Paired { length } else { 0.0 };
        }
        lengths
    }

    /// Takes the pens with the most long, paired lines or, on a plan of single lines, with the most long lines. Layers
    /// that are named for walls settle it, where there are any. Returns whether walls are drawn with both faces.
    fn choose_by_looks(&mut self, sheet: &Linework) -> bool {
        let lengths = self.lengths();
        let is_named =
            |pen: usize| lengths[pen].0 > 0.0 && is_wall_name(&sheet.layers[sheet.pens[pen].layer].name);
        let has_named = (0..lengths.len()).any(is_named);
        let candidates: Vec<_> = (0..lengths.len())
            .filter(|pen| sheet.pens[*pen].style != PenStyle::Dashed && (is_named(*pen) || !has_named))
            .collect();
        let sum =
            |part: fn(&(f64, f64)) -> f64| candidates.iter().map(|pen| part(&lengths[*pen])).sum::<f64>();
        let is_double = sum(|length| length.1) > sum(|length| length.0) * if has_named { 0.7 } else { 0.45 };
        let merit = |pen: usize| if is_double { lengths[pen].1 } else { lengths[pen].0 };
        let best = candidates.iter().map(|pen| merit(*pen)).fold(0.0, f64::max);
        for pen in candidates.iter().filter(|pen| has_named || merit(**pen) > best * 0.3) {
            self.pens[*pen] = Part::Wall;
        }
        is_double
    }

    /// Judges the other pens by the rooms of a first reading. Those that run along the rooms' edges are walls too, and
    /// those that run through the rooms are furniture or notes. Returns whether that changed anything.
    pub fn learn(&mut self, is_in_room: impl Fn(DVec2) -> Option<bool>) -> bool {
        // For each pen's paired lines and its others: the length along an edge, and the length well inside a room.
        let mut all = vec![[(0.0, 0.0); 2]; self.pens.len()];
        for (index, line) in self.lines.all.iter().enumerate().filter(|(index, _)| self.counts(*index)) {
            let lengths = &mut all[line.pen][usize::from(self.company[index] != Company::Paired)];
            let steps = (line.segment.length() / 0.5).ceil().clamp(1.0, 200.0);
            for step in 0..steps as usize {
                match is_in_room(line.segment.0.lerp(line.segment.1, (step as f64 + 0.5) / steps)) {
                    Some(false) => lengths.0 += line.segment.length() / steps,
                    Some(true) => lengths.1 += line.segment.length() / steps,
                    None => {}
                }
            }
        }
        let before = (self.pens.clone(), self.needs_pairs.clone());
        for (needs_pairs, [_, (along, inside)]) in self.needs_pairs.iter_mut().zip(&all) {
            *needs_pairs &= *along <= inside * 2.0;
        }
        for (part, [paired, single]) in
            self.pens.iter_mut().zip(all).filter(|(part, _)| **part == Part::Faint)
        {
            let (along, inside) = (paired.0 + single.0, paired.1 + single.1);
            if along > inside * 4.0 {
                *part = Part::Wall;
            } else if inside > along * 1.5 {
                *part = Part::Nothing;
            }
        }
        (&self.pens, &self.needs_pairs) != (&before.0, &before.1)
    }

    pub fn part(&self, index: usize) -> Part {
        let line = &self.lines.all[index];
        let ends_a_wall = || {
            let touching = [line.segment.0, line.segment.1]
                .into_iter()
                .flat_map(|end| self.lines.around(end, 0.03).take(20));
            touching
                .into_iter()
                .any(|(other, theirs)| theirs.pen == line.pen && self.company[other] == Company::Paired)
        };
        match self.pens[line.pen] {
            _ if !self.counts(index) => Part::Nothing,
            Part::Wall if self.company[index] == Company::Paired => Part::Wall,
            Part::Wall if line.is_curved && line.segment.length() < WALL_END_M => Part::Faint,
            Part::Wall
                if !self.needs_pairs[line.pen] || (line.segment.length() < WALL_END_M && ends_a_wall()) =>
            {
                Part::Wall
            }
            Part::Wall | Part::Faint => Part::Faint,
            Part::Nothing => Part::Nothing,
        }
    }
}
