//! The lines that belong to a room's tag: the frame around it, and the leader to a room that is too small to hold it.

use glam::{DVec2, dvec2};

use rustc_hash::FxHashSet;

use super::index::commonest;
use super::lines::Lines;
use super::linework::TextLine;
use crate::geometry::{Bounds, Segment};

/// How far from its tag a leader may begin, and the lengths that it may have, in heights of the tag's text.
const REACH: f64 = 2.5;
const LENGTHS: std::ops::Range<f64> = 1.2..30.0;
/// An end that is closer to another line than this share of that height touches it.
const TOUCH: f64 = 0.06;
/// How far a frame may be from its text, sideways and up or down, in heights of the text.
const FRAME_MARGIN: DVec2 = dvec2(4.0, 2.6);
const TALLEST_FRAME_M: f64 = 2.0;
const MOST_NEIGHBOURS: usize = 1_500;

/// Returns the height of the frame around a text, and the lines that draw it.
fn frame(text: &TextLine, lines: &Lines) -> Option<(f64, Vec<usize>)> {
    let reach = text.size / 2.0 + FRAME_MARGIN * text.size.y;
    let local = |line: Segment| Segment(text.offset_of(line.0), text.offset_of(line.1));
    let near = lines
        .around(text.centre, reach.length())
        .take(MOST_NEIGHBOURS)
        .map(|(index, line)| (index, line.pen, local(line.segment)));
    let near: Vec<_> = near.filter(|(.., line)| line.0.abs().max(line.1.abs()).cmple(reach).all()).collect();
    let hits = |way: DVec2| {
        let ray = Segment(way * text.size * 0.4, way * reach);
        near.iter().filter_map(move |(_, pen, line)| Some((*pen, line.crossing(ray)?.length())))
    };
    let nearest =
        |way: DVec2, pen: usize| hits(way).filter(|hit| hit.0 == pen).map(|hit| hit.1).min_by(f64::total_cmp);
    let around = |(pen, _): (usize, f64)| {
        let [left, right, below, above] =
            [DVec2::NEG_X, DVec2::X, DVec2::NEG_Y, DVec2::Y].map(|way| nearest(way, pen));
        Some((pen, Bounds::between(-dvec2(left?, below?), dvec2(right?, above?))))
    };
    let (pen, inside) =
        hits(DVec2::Y).filter_map(around).min_by(|a, b| a.1.size().y.total_cmp(&b.1.size().y))?;
    // Frames may have a shadow, round ends or a second cell.
    let whole = inside.grown(text.size.y * 0.6);
    let drawn = near
        .iter()
        .filter(|(_, other, line)| *other == pen && whole.contains(line.0) && whole.contains(line.1));
    Some((inside.size().y, drawn.map(|(index, ..)| *index).collect()))
}

/// Returns which of the texts have a frame, each with its lines. Frames are all of one size, which rooms are not.
pub(super) fn frames<'a>(
    texts: impl Iterator<Item = (usize, &'a TextLine)>,
    lines: &Lines,
) -> Vec<(usize, Vec<usize>)> {
    let all: Vec<_> = texts.map(|(label, text)| Some((label, frame(text, lines)?))).collect();
    let count = all.len();
    let low = all.into_iter().flatten().filter(|(_, (height, _))| *height < TALLEST_FRAME_M);
    let alike = commonest(low.collect(), 1.08, |(_, (height, _))| *height);
    let are_tags = alike.len() * 5 >= count * 2;
    alike.into_iter().map(|(label, (_, drawn))| (label, drawn)).filter(|_| are_tags).collect()
}

pub(super) struct Leader {
    pub label: usize,
    pub line: usize,
    pub tip: DVec2,
}

/// Returns whether the line begins and ends in the open, and crosses something between. Walls, furniture and
/// dimensions all end on other lines.
fn is_loose(index: usize, lines: &Lines, height: f64) -> bool {
    let own = &lines.all[index];
    let is_long = |segment: Segment| segment.length() > own.segment.length().min(height * 2.0) * 0.6;
    let near = || {
        lines
            .near(own.segment.bounds().grown(height * TOUCH))
            .take(MOST_NEIGHBOURS)
            .filter(|(other, _)| *other != index)
    };
    // An arrowhead touches the tip, but is short.
    let touches = |end: DVec2| {
        near().any(|(_, line)| {
            line.segment.distance(end) < height * TOUCH && (is_long(line.segment) || line.path == own.path)
        })
    };
    !touches(own.segment.0)
        && !touches(own.segment.1)
        && near().any(|(_, line)| line.segment.crossing(own.segment).is_some())
}

/// Returns the leaders of `tags`, each of which is a label's index, its bounds and the height of its text.
pub(super) fn leaders(
    tags: &[(usize, Bounds, f64)],
    lines: &Lines,
    ignored: &FxHashSet<usize>,
) -> Vec<Leader> {
    let mut found = Vec::new();
    for (label, tag, height) in tags.iter().copied() {
        let gap = |point: DVec2| point.clamp(tag.min, tag.max).distance(point);
        for (index, line) in lines.near(tag.grown(height * REACH)).take(MOST_NEIGHBOURS) {
            let away = if gap(line.segment.0) <= gap(line.segment.1) {
                line.segment
            } else {
                line.segment.reversed()
            };
            let back = Segment(away.0, away.0 - away.heading() * height * (REACH + 1.0));
            if LENGTHS.contains(&(away.length() / height))
                && gap(away.0) < height * REACH
                && gap(away.1) > gap(away.0) + away.length() * 0.6
                && back.part_within(tag.grown(height * 0.3)).is_some()
                && !ignored.contains(&index)
                && is_loose(index, lines, height)
            {
                found.push((
                    gap(away.0) + back.distance(tag.centre()) / 4.0,
                    Leader { label, line: index, tip: away.1 },
                ));
            }
        }
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut leaders: Vec<Leader> = Vec::new();
    for (_, leader) in found {
        if leaders.iter().all(|other| other.label != leader.label && other.line != leader.line) {
            leaders.push(leader);
        }
    }
    leaders
}
