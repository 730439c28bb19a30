//! Finds the rooms that a plan draws as closed outlines, by how well each layer's outlines and the labels agree.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::guess::{guess_kind, guess_use, has_word};
use super::index::{Index, median};
use super::labels::Labels;
use super::layer_names::{is_door_name, is_wall_name};
use super::linework::{Linework, SheetPath};
use super::room_text::is_room_number;
use crate::geometry::{Bounds, Outline, crosses_itself};
use crate::model::SpaceUse;

const SMALLEST_ROOM_M2: f64 = 0.2;
/// An outline whose ends are closer than this was meant to be closed.
const WIDEST_SLIP_M: f64 = 0.05;
const ROOM_WORDS: &str = "room rooms rm space spaces spce zone zones area areas raum* raeume piece pieces local locaux \
                          espace* recinto* espacio* sala salas ruimte*";
/// Words that mark a layer's outlines as no rooms, whatever else its name says.
const OTHER_WORDS: &str = "gross gros bgf brutto fire brand* sprink* furn* mobil* mobel* dim dims hatch patt void site frame border";

pub(super) struct Drawn {
    pub outline: Outline,
    pub path: usize,
    /// The labels in it and in no smaller outline, as indices into [`Labels::all`].
    pub labels: Vec<usize>,
    /// Whether it crossed itself, so that its inside had to be guessed.
    pub is_tangled: bool,
}

fn closed(index: usize, path: &SheetPath) -> Option<Drawn> {
    let [first, _, _, .., last] = path.points[..] else { return None };
    if first.distance(last) > WIDEST_SLIP_M {
        return None;
    }
    let ring = &path.points[..path.points.len() - 1];
    let mut outline = Outline::ring(ring.iter().copied());
    let mut is_tangled = false;
    if outline.bounds()?.size().element_product() > SMALLEST_ROOM_M2
        && ring.len() < 2_000
        && crosses_itself(ring)
    {
        let mended = outline.union(&Outline::default());
        is_tangled = (mended.area_m2() - outline.area_m2()).abs() > 0.05;
        outline = mended;
    }
    (outline.area_m2() >= SMALLEST_ROOM_M2).then_some(Drawn {
        outline,
        path: index,
        labels: Vec::new(),
        is_tangled,
    })
}

fn index_of(rooms: &[Drawn]) -> Index {
    Index::of(
        rooms.iter().map(|room| {
            room.outline.bounds().unwrap_or(Bounds::between(glam::DVec2::ZERO, glam::DVec2::ZERO))
        }),
    )
}

/// Sorts the outlines with the smallest first, drops those that are drawn twice, and gives each its labels.
fn label(mut rooms: Vec<Drawn>, labels: &Labels) -> Vec<Drawn> {
    let mut seen = FxHashSet::default();
    rooms.retain(|room| {
        let middle = room.outline.centroid().unwrap_or_default();
        seen.insert([middle.x, middle.y, room.outline.area_m2()].map(|figure| (figure * 50.0).round() as i64))
    });
    rooms.sort_by_cached_key(|room| (room.outline.area_m2() * 1e3) as i64);
    let index = index_of(&rooms);
    for room in &mut rooms {
        room.labels.clear();
    }
    for (place, label) in labels.all.iter().enumerate() {
        let around = index
            .around(label.text.centre, 0.0)
            .filter(|room| rooms[*room].outline.contains(label.text.centre));
        if let Some(room) = around.min() {
            rooms[room].labels.push(place);
        }
    }
    rooms
}

/// Returns whether a layer's name says that it holds rooms.
fn is_named_for_rooms(name: &str) -> bool {
    let is_for_work =
        matches!(guess_use(name), Some(SpaceUse::Office | SpaceUse::Meeting | SpaceUse::Laboratory));
    let is_other = has_word(OTHER_WORDS, name)
        || is_wall_name(name)
        || is_door_name(name)
        || (guess_kind(name).is_some() && guess_use(name).is_none());
    !is_other && (is_for_work || has_word(ROOM_WORDS, name) || name.contains("房间"))
}

/// The closed outlines of one layer or, where the layers do not tell rooms from the rest, of one pen.
struct Candidate {
    layer: usize,
    rooms: Vec<Drawn>,
    /// The labels that are alone in an outline.
    alone: Vec<usize>,
}

impl Candidate {
    fn new(layer: usize, rooms: Vec<Drawn>, labels: &Labels) -> Self {
        let mut candidate = Self { layer, rooms: label(rooms, labels), alone: Vec::new() };
        candidate.count_labels(labels, &FxHashSet::default());
        candidate
    }

    /// Works out which labels are alone, without those that other outlines have `taken`.
    fn count_labels(&mut self, labels: &Labels, taken: &FxHashSet<usize>) {
        let has_firm = labels.firm().next().is_some();
        let only_label = |room: &Drawn| {
            let mut firm =
                room.labels.iter().filter(|label| labels.all[**label].is_firm && !taken.contains(label));
            match (firm.next(), firm.next()) {
                (first, None) => {
                    first.or(room.labels.first().filter(|_| !has_firm && room.labels.len() < 5)).copied()
                }
                _ => None,
            }
        };
        let labelled: Vec<_> =
            self.rooms.iter().filter_map(|room| Some((only_label(room)?, room.outline.area_m2()))).collect();
        // Boxes around tags, and desks that a label happens to lie on, are smaller than rooms.
        let are_rooms =
            median(labelled.iter().map(|(_, area_m2)| *area_m2)).is_some_and(|area_m2| area_m2 > 3.0);
        self.alone = labelled
            .into_iter()
            .map(|(label, _)| label)
            .filter(|label| are_rooms && !taken.contains(label))
            .collect();
    }

    /// Returns the share of its room-sized outlines that hold one label.
    fn agreement(&self) -> f64 {
        self.alone.len() as f64
            / self.rooms.iter().filter(|room| room.outline.area_m2() > 3.0).count().max(1) as f64
    }
}

fn candidates(sheet: &Linework, labels: &Labels, by_pen: bool, skipped: &[usize]) -> Vec<Candidate> {
    let mut groups: BTreeMap<_, Vec<Drawn>> = BTreeMap::new();
    for (index, path) in sheet.paths.iter().enumerate().filter(|(index, _)| !skipped.contains(index)) {
        if let Some(room) = closed(index, path) {
            groups.entry((sheet.layer_of(path), by_pen.then_some(path.pen))).or_default().push(room);
        }
    }
    groups.into_iter().map(|((layer, _), rooms)| Candidate::new(layer, rooms, labels)).collect()
}

/// Takes the candidate that accounts for the most labels, then the best for the labels that are left, and so on.
/// Returns none unless they account for half of the labels together.
fn by_agreement(mut candidates: Vec<Candidate>, sheet: &Linework, labels: &Labels) -> Vec<Candidate> {
    let mut taken: FxHashSet<usize> = FxHashSet::default();
    let mut chosen = Vec::new();
    // One outline around everything holds whatever label is left over.
    let is_frame =
        |candidate: &Candidate| candidate.rooms.iter().any(|room| room.labels.len() * 2 > labels.all.len());
    loop {
        let merit = |candidate: &Candidate| {
            let new = candidate.alone.len();
            let layer = &sheet.layers[candidate.layer];
            let needed = if chosen.is_empty() { 0.35 } else { 0.6 };
            // Outlines that only repeat those of a layer that is taken add nothing.
            let is_repeat = candidate
                .rooms
                .iter()
                .filter(|room| room.labels.iter().any(|label| taken.contains(label)))
                .count()
                > new;
            let is_fit = !is_repeat
                && new > usize::from(!chosen.is_empty() && is_frame(candidate))
                && candidate.agreement() >= needed
                && (new > 1 || !layer.is_off);
            is_fit.then(|| {
                (new, is_named_for_rooms(&layer.name), !layer.is_off, (candidate.agreement() * 1e3) as i64)
            })
        };
        let best = candidates
            .iter()
            .enumerate()
            .filter_map(|(index, candidate)| Some((merit(candidate)?, index)))
            .max();
        let Some((_, index)) = best else { break };
        taken.extend(&candidates[index].alone);
        chosen.push(candidates.swap_remove(index));
        for candidate in &mut candidates {
            candidate.count_labels(labels, &taken);
        }
    }
    let wanted = Some(labels.firm().count()).filter(|count| *count > 0).unwrap_or(labels.all.len() / 2);
    if taken.len() * 2 >= wanted { chosen } else { Vec::new() }
}

/// Returns the layers whose names say that they hold rooms, or are the numbers of their one room.
fn by_names(candidates: &[Candidate], sheet: &Linework) -> BTreeSet<usize> {
    let shown = || candidates.iter().filter(|candidate| !sheet.layers[candidate.layer].is_off);
    let name = |candidate: &Candidate| sheet.layers[candidate.layer].name.as_str();
    let is_numbered = |candidate: &&Candidate| {
        candidate.rooms.len() == 1 && name(candidate).len() > 2 && is_room_number(name(candidate))
    };
    let are_numbered = shown().filter(is_numbered).count() >= 3;
    let named = shown()
        .filter(|candidate| is_named_for_rooms(name(candidate)) || (are_numbered && is_numbered(candidate)));
    named.map(|candidate| candidate.layer).collect()
}

/// Cuts each room out of those that it lies in. An outline without a label in one of the same pen is only a hole.
fn unnested(rooms: Vec<Drawn>, sheet: &Linework) -> Vec<Drawn> {
    let index = index_of(&rooms);
    let mut is_hole = vec![false; rooms.len()];
    let mut outlines: Vec<_> = rooms.iter().map(|room| room.outline.clone()).collect();
    for (place, inner) in rooms.iter().enumerate() {
        let around = inner.outline.bounds().into_iter().flat_map(|bounds| index.near(bounds));
        for outer in
            around.filter(|outer| *outer > place && rooms[*outer].outline.holds(&inner.outline, 0.05))
        {
            outlines[outer] = outlines[outer].difference(&inner.outline);
            let is_alike = sheet.paths[inner.path].pen == sheet.paths[rooms[outer].path].pen;
            is_hole[place] |= inner.labels.is_empty() && is_alike && !rooms[outer].labels.is_empty();
        }
    }
    let cut = rooms.into_iter().zip(outlines).zip(is_hole).filter_map(|((room, outline), is_hole)| {
        // What is left of an outline around the whole floor is its walls.
        let is_rest = room.labels.is_empty() && outline.area_m2() < room.outline.area_m2() / 2.0;
        (!is_hole && !is_rest && outline.area_m2() >= SMALLEST_ROOM_M2).then_some(Drawn { outline, ..room })
    });
    cut.collect()
}

/// Returns the rooms that are drawn on `layers` or, if that is `None`, on the layers that seem to hold them. The
/// `skipped` paths are none.
pub(super) fn rooms(
    sheet: &Linework,
    labels: &Labels,
    layers: Option<&BTreeSet<usize>>,
    skipped: &[usize],
) -> Vec<Drawn> {
    let by_layer = candidates(sheet, labels, false, skipped);
    let mut layers = layers.cloned();
    let mut chosen = Vec::new();
    if layers.is_none() {
        let named = by_names(&by_layer, sheet);
        let [whole, by_pen] = [false, true]
            .map(|by_pen| by_agreement(candidates(sheet, labels, by_pen, skipped), sheet, labels));
        let sum = |chosen: &[Candidate], count: fn(&Candidate) -> usize| {
            chosen.iter().map(count).sum::<usize>() as f64
        };
        let [with_label, outlines] =
            [|candidate: &Candidate| candidate.alone.len(), |candidate: &Candidate| candidate.rooms.len()]
                .map(|count| sum(&by_pen, count) / sum(&whole, count).max(1.0));
        // A whole layer has the rooms without a label too, but the one layer of a PDF has everything else as well.
        chosen = if with_label > 1.0 || (with_label > 0.7 && outlines < 0.75 * with_label) {
            by_pen
        } else {
            whole
        };
        // Names decide only where there are too few labels to go by.
        let labelled: usize = chosen.iter().map(|candidate| candidate.alone.len()).sum();
        let outlined: usize = by_layer
            .iter()
            .filter(|candidate| named.contains(&candidate.layer))
            .map(|candidate| candidate.rooms.len())
            .sum();
        if outlined >= labelled.max(1) && (labels.firm().count() * 2 < outlined || labels.firm().count() < 3)
        {
            layers = Some(named);
        }
    }
    if let Some(layers) = layers {
        chosen = by_layer.into_iter().filter(|candidate| layers.contains(&candidate.layer)).collect();
    }
    unnested(label(chosen.into_iter().flat_map(|candidate| candidate.rooms).collect(), labels), sheet)
}
