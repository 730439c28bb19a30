//! Joins faces into rooms. Cuts are taken away from the widest to the narrowest, unless that would put two labels in
//! one room, open a room to the outside, or take away what looks like a doorway.

use glam::{DVec2, dvec2};

use super::cuts::{Cut, CutKind, Floor};
use super::faces::{Border, Face, Faces};
use crate::geometry::Bounds;
use crate::recognition::index::{Index, Sets};
use crate::recognition::labels::{Label, Labels};

const WIDEST_DOOR_M: f64 = 1.35;
const WIDEST_OPENING_M: f64 = 2.2;
/// A label that has a wider gap to the outside than this is not in a room.
const WIDEST_OUTER_GAP_M: f64 = 3.2;
/// A floor that is smaller is a niche or a piece of furniture, unless a label says otherwise.
const NICHE_M2: f64 = 1.5;
const FURNITURE_M2: f64 = 4.0;

#[derive(Clone)]
pub struct Region {
    pub face: Face,
    /// The firm labels in it, as indices into [`Labels::all`].
    pub labels: Vec<usize>,
    pub is_outside: bool,
    /// Whether a doorway leads into it.
    pub has_doorway: bool,
    /// The length of its edge that is a cut wider than a doorway, and so only a guess.
    pub open_edge_m: f64,
}

pub struct Regions {
    pub faces: Faces,
    /// The index in `all` of each face's region.
    pub of_face: Vec<usize>,
    pub all: Vec<Region>,
}

/// Returns the face that most of a label lies on. It may overlap a wall, or be larger than its room.
pub fn face_under(label: &Label, floor: &Floor, faces: &Faces) -> Option<usize> {
    let samples =
        (-4..=4).flat_map(|x| (-1..=1).map(move |y| dvec2(f64::from(x) / 10.0, f64::from(y) / 2.0)));
    let votes: Vec<_> = samples
        .filter_map(|share| {
            let cell = floor.grid.cell(label.text.point_at(share * label.text.size))?;
            let face = faces.of_cell[cell] as usize;
            Some((face, faces.all.get(face)?.clearance_m.min(0.5).powi(2) / (0.15 + share.length())))
        })
        .collect();
    let total =
        |face: usize| votes.iter().filter(|(other, _)| *other == face).map(|(_, vote)| vote).sum::<f64>();
    votes.iter().map(|(face, _)| *face).max_by(|a, b| total(*a).total_cmp(&total(*b)))
}

/// Returns whether `cut` is so much narrower than the floors on both sides that it is a way from one to the other.
fn is_doorway(cut: &Cut, sides: [&Region; 2]) -> bool {
    let width_m = cut.width_m();
    let narrower_m = 2.0 * sides[0].face.clearance_m.min(sides[1].face.clearance_m);
    let is_narrowing = match width_m {
        ..=WIDEST_DOOR_M => narrower_m > (width_m * 1.15).max(0.8),
        ..=WIDEST_OPENING_M => narrower_m > width_m * 1.7,
        _ => false,
    };
    matches!(cut.kind, CutKind::Gap | CutKind::Neck)
        && is_narrowing
        && sides.iter().all(|side| side.face.area_m2 > NICHE_M2)
}

fn stays(cut: &Cut, sides: [&Region; 2], labels: &Labels) -> bool {
    // The side with more claim to being a room of its own comes first.
    let is_usual = |side: &Region| side.labels.iter().any(|label| labels.all[*label].is_usual);
    let claim = |side: &Region| (side.is_outside, is_usual(side), !side.labels.is_empty());
    let [one, other] = if claim(sides[0]) >= claim(sides[1]) { sides } else { [sides[1], sides[0]] };
    let number = |side: &Region| side.labels.first().map(|label| &labels.all[*label].number);
    match (one.is_outside, number(one), number(other)) {
        (true, _, Some(_)) => cut.width_m() <= WIDEST_OUTER_GAP_M,
        (false, Some(_), Some(_)) if is_usual(one) && !is_usual(other) && cut.kind == CutKind::Divider => {
            false
        }
        (false, Some(own), Some(theirs)) => own != theirs || own.is_empty(),
        _ if cut.kind != CutKind::Faint => {
            is_doorway(cut, sides)
                || (one.is_outside && cut.width_m() <= WIDEST_OPENING_M && other.face.area_m2 > FURNITURE_M2)
        }
        (true, ..) => other.face.area_m2 > FURNITURE_M2,
        (false, Some(_), None) => {
            one.face.area_m2 > FURNITURE_M2 && other.face.area_m2 > one.face.area_m2 * 1.5
        }
        (false, None, _) => false,
    }
}

impl Regions {
    pub fn of(floor: &Floor, cuts: &[Cut], labels: &Labels) -> Self {
        let faces = Faces::of(floor, cuts);
        let region = |face: &Face| Region {
            face: *face,
            labels: Vec::new(),
            is_outside: false,
            has_doorway: false,
            open_edge_m: 0.0,
        };
        let mut all: Vec<_> = faces.all.iter().map(region).collect();
        all[0].is_outside = true;
        for (index, label) in labels.firm() {
            if let Some(face) = face_under(label, floor, &faces) {
                all[face].labels.push(index);
            }
        }
        // Of cuts that are about as wide, those near a label go first, so that the one that stays is halfway.
        let places: Vec<DVec2> = labels.firm().map(|(_, label)| label.text.centre).collect();
        let index = Index::of(places.iter().map(|place| Bounds::between(*place, *place)));
        let turn = |cut: &Cut| {
            let middle = cut.line.0.midpoint(cut.line.1);
            let nearest_m =
                index.by_distance(middle).next().map_or(0.0, |label| places[label].distance(middle));
            (-(cut.width_m().ln() * 4.0).round() as i64, (nearest_m * 100.0) as i64)
        };
        let turns: Vec<_> = cuts.iter().map(turn).collect();
        let mut borders = faces.borders.clone();
        borders.sort_by_key(|border| (turns[border.cut], border.cut));

        let mut sets = Sets::new(all.len());
        // A faint line that stayed is looked at again, when the floors on its sides have grown.
        let again = borders.iter().filter(|border| cuts[border.cut].kind == CutKind::Faint);
        for Border { faces, cut, .. } in borders.iter().chain(again) {
            let [one, other] = faces.map(|face| sets.root(face));
            if one != other && !stays(&cuts[*cut], [&all[one], &all[other]], labels) {
                sets.unite(one, other);
                let labels = std::mem::take(&mut all[other].labels);
                all[one].labels.extend(labels);
                all[one].face = all[one].face.with(all[other].face);
                all[one].is_outside |= all[other].is_outside;
            }
        }
        for border in &borders {
            let (sides, cut) = (border.faces.map(|face| sets.root(face)), &cuts[border.cut]);
            for side in sides.into_iter().filter(|_| sides[0] != sides[1] && cut.kind != CutKind::Faint) {
                all[side].has_doorway |= (0.55..=WIDEST_OPENING_M).contains(&cut.width_m());
                if cut.kind == CutKind::Divider || cut.width_m() > WIDEST_OPENING_M {
                    all[side].open_edge_m += border.length_m;
                }
            }
        }
        let groups = sets_in_order(&mut sets, all.len());
        let of_face =
            (0..all.len()).map(|face| groups.partition_point(|root| *root < sets.root(face))).collect();
        Self { faces, of_face, all: groups.into_iter().map(|root| all[root].clone()).collect() }
    }

    pub fn at_cell(&self, cell: usize) -> Option<usize> {
        self.of_face.get(self.faces.of_cell[cell] as usize).copied()
    }
}

/// Returns the root of each set, in ascending order.
fn sets_in_order(sets: &mut Sets, count: usize) -> Vec<usize> {
    (0..count).filter(|member| sets.root(*member) == *member).collect()
}
