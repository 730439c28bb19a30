//! Finds the rooms that a plan's walls enclose.
//!
//! The walls are drawn on a grid. Wherever one points across a gap, and along every line that may or may not be a wall,
//! the floor is cut. The pieces are then joined again as far as the labels allow, and the edge of each room is laid
//! back on to the drawing's lines.

mod contour;
mod cuts;
mod faces;
mod grid;
mod parallels;
mod regions;
mod straighten;
mod walls;

use glam::DVec2;
use rayon::prelude::*;

use self::cuts::{Cut, CutKind, Floor, Grains};
use self::grid::Grid;
use self::parallels::Company;
use self::regions::{Regions, face_under};
use self::straighten::Straightener;
use self::walls::{Part, Walls};
use super::doors::Door;
use super::labels::Labels;
use super::lines::Lines;
use super::linework::Linework;
use crate::geometry::{Bounds, Outline, Polygon, Segment};

/// A free-standing thing that is smaller does not bound a room.
const ISLAND_M: f64 = 1.2;
/// How far the building may reach beyond its outermost label or door.
const MARGIN_M: f64 = 45.0;
/// A smaller hole in a room is furniture or a column, unless another room is in it.
const SMALLEST_VOID_M2: f64 = 15.0;

/// A narrower door may be that of a cupboard or a toilet's stall.
const NARROWEST_ROOM_DOOR_M: f64 = 0.7;

/// A floor that may be a room.
pub(super) struct Enclosure {
    pub outline: Outline,
    /// The labels in it, as indices into [`Labels::all`].
    pub labels: Vec<usize>,
    /// How many doors lead into it.
    pub doors: usize,
    pub has_doorway: bool,
    /// The length of its edge along which nothing is drawn, not counting doorways.
    pub open_edge_m: f64,
    pub stair_treads: usize,
}

#[derive(Default)]
pub(super) struct Enclosures {
    pub all: Vec<Enclosure>,
    /// Whether each of the sheet's lines is a wall.
    pub is_wall: Vec<bool>,
}

/// The lines that part floors whatever is taken for a wall.
struct Known {
    walls: Vec<Segment>,
    faint: Vec<Segment>,
}

/// The floor as one choice of walls parts it.
struct Parting {
    floor: Floor,
    parts: Vec<Part>,
    walls: Vec<Segment>,
    grains: Grains,
    cuts: Vec<Cut>,
    regions: Regions,
}

impl Parting {
    fn of(grid: Grid, lines: &Lines, choice: &Walls<'_>, known: &Known, labels: &Labels) -> Self {
        let parts: Vec<_> = (0..lines.all.len()).into_par_iter().map(|index| choice.part(index)).collect();
        let with_part = |wanted: Part| {
            lines.all.iter().zip(&parts).filter(move |(_, part)| **part == wanted).map(|(line, _)| line)
        };
        let mut walls: Vec<_> =
            with_part(Part::Wall).map(|line| line.segment).chain(known.walls.iter().copied()).collect();
        let mut is_wall = grid.filled(false);
        // Lines are drawn a little long, so that those that nearly meet do.
        let lengthened = |line: Segment| {
            let overshoot = line.heading() * grid.cell_m.min(line.length());
            Segment(line.0 - overshoot, line.1 + overshoot)
        };
        for cell in walls.iter().flat_map(|wall| grid.cells_along(lengthened(*wall))) {
            is_wall[cell] = true;
        }
        grid.wipe_islands(&mut is_wall, ISLAND_M);
        walls.retain(|wall| grid.cell(wall.0.midpoint(wall.1)).is_some());
        let floor = Floor { grid, clearances: grid.clearances(&is_wall) };
        let grains = Grains::of(&walls);
        let places: Vec<_> = labels.firm().map(|(_, label)| label.text.centre).collect();
        let faint: Vec<_> =
            with_part(Part::Faint).map(|line| line.segment).chain(known.faint.iter().copied()).collect();
        let mut cuts: Vec<_> =
            faint.iter().map(|line| Cut { line: lengthened(*line), kind: CutKind::Faint }).collect();
        cuts.extend(floor.gaps(&walls, &grains));
        cuts.extend(floor.gaps_to_faint(&walls, &faint));
        cuts.extend(floor.necks(&walls));
        cuts.extend(floor.dividers(&places, &walls));
        cuts.sort_by(|a, b| a.width_m().total_cmp(&b.width_m()));
        let regions = Regions::of(&floor, &cuts, labels);
        Self { floor, parts, walls, grains, cuts, regions }
    }

    fn region_at(&self, point: DVec2) -> Option<usize> {
        self.regions.at_cell(self.floor.grid.cell(point)?)
    }

    fn could_be_room(&self, index: usize) -> bool {
        let region = &self.regions.all[index];
        let (area_m2, clearance_m) = if region.labels.is_empty() { (1.2, 0.42) } else { (0.3, 0.18) };
        !region.is_outside && region.face.area_m2 > area_m2 && region.face.clearance_m > clearance_m
    }

    /// Returns `true` well inside a room, `false` at the edge of one, and `None` elsewhere.
    fn is_well_inside(&self, point: DVec2) -> Option<bool> {
        let reach = (self.floor.grid.cell_m * 3.0).max(0.2);
        let rooms = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y]
            .map(|way| self.region_at(point + way * reach).filter(|region| self.could_be_room(*region)));
        rooms.iter().any(Option::is_some).then(|| rooms.iter().all(|room| *room == rooms[0]))
    }

    fn outline(
        &self,
        region: usize,
        straightener: &Straightener<'_>,
        other_rooms: &[DVec2],
    ) -> Option<Outline> {
        let signed_area = |ring: &[DVec2]| {
            Segment::of_path(ring).map(|side| (side.0 - ring[0]).perp_dot(side.1 - ring[0])).sum::<f64>()
                / 2.0
        };
        let rings = contour::rings(self.floor.grid, &self.regions, region);
        let outer = rings.iter().max_by(|a, b| signed_area(a).total_cmp(&signed_area(b)))?;
        let around = Polygon::new(outer.clone());
        let is_void = |ring: &&Vec<DVec2>| {
            let hole = Polygon::new((*ring).clone());
            signed_area(ring) < -0.5
                && around.contains(ring[0])
                && (signed_area(ring) < -SMALLEST_VOID_M2
                    || other_rooms.iter().any(|point| hole.contains(*point)))
        };
        let mut outline = Outline::ring(straightener.ring(outer));
        for hole in rings.iter().filter(is_void) {
            outline = outline.difference(&Outline::ring(straightener.ring(hole)));
        }
        (outline.area_m2() > 0.25).then_some(outline)
    }
}

/// Returns the part of the sheet to look at: around the labels and doors, without any strays far from the rest.
fn extent(lines: &Lines, labels: &Labels, doors: &[Door]) -> Option<Bounds> {
    let drawn =
        Bounds::without_outliers(&lines.all.iter().map(|line| line.segment.bounds()).collect::<Vec<_>>())?;
    let marks: Vec<_> = labels
        .firm()
        .map(|(_, label)| label.text.bounds())
        .chain(doors.iter().map(|door| door.opening().bounds()))
        .collect();
    let near = Bounds::without_outliers(&marks)
        .filter(|_| marks.len() > 5)
        .map_or(drawn, |marks| marks.grown(MARGIN_M));
    let inside = lines.near(near).map(|(_, line)| line.segment.bounds()).reduce(Bounds::union)?;
    Some(Bounds { min: inside.min.max(near.min), max: inside.max.min(near.max) })
}

/// Returns the floors that the lines enclose. `certain` are walls that are known from elsewhere.
pub(super) fn enclosures(
    sheet: &Linework,
    lines: &Lines,
    labels: &Labels,
    doors: &[Door],
    certain: &[Segment],
) -> Enclosures {
    let Some(grid) = extent(lines, labels, doors).map(Grid::covering) else { return Enclosures::default() };
    let (faint, wide): (Vec<_>, Vec<_>) =
        doors.iter().map(Door::opening).partition(|door| door.length() < NARROWEST_ROOM_DOOR_M);
    let known = Known { walls: [&wide, certain].concat(), faint };
    let mut choice = Walls::guess(sheet, lines, labels, doors);
    let mut parting = Parting::of(grid, lines, &choice, &known, labels);
    if choice.learn(|point| parting.is_well_inside(point)) {
        parting = Parting::of(grid, lines, &choice, &known, labels);
    }

    let regions = &parting.regions;
    let mut found: Vec<_> = regions
        .all
        .iter()
        .map(|region| Enclosure {
            outline: Outline::default(),
            labels: region.labels.clone(),
            doors: 0,
            has_doorway: region.has_doorway,
            open_edge_m: region.open_edge_m,
            stair_treads: 0,
        })
        .collect();
    for (index, label) in labels.all.iter().enumerate().filter(|(_, label)| !label.is_firm) {
        if let Some(face) = face_under(label, &parting.floor, &regions.faces) {
            found[regions.of_face[face]].labels.push(index);
        }
    }
    for opening in doors.iter().map(Door::opening) {
        let sides =
            [0.5, -0.5].map(|metres| opening.0.midpoint(opening.1) + opening.heading().perp() * metres);
        for region in sides.into_iter().filter_map(|point| parting.region_at(point)) {
            found[region].doors += 1;
        }
    }
    for (line, _) in lines.all.iter().zip(&choice.company).filter(|(_, company)| **company == Company::Tread)
    {
        if let Some(region) = parting.region_at(line.segment.0.midpoint(line.segment.1)) {
            found[region].stair_treads += 1;
        }
    }

    let (faint, cuts): (Vec<&Cut>, Vec<&Cut>) =
        parting.cuts.iter().partition(|cut| cut.kind == CutKind::Faint);
    let drawn = parting.walls.iter().copied().chain(faint.iter().map(|cut| cut.line)).collect();
    let straightener =
        Straightener::new(drawn, cuts.iter().map(|cut| cut.line), &parting.grains, grid.cell_m);
    let places: Vec<_> = labels.firm().map(|(_, label)| label.text.centre).collect();
    let with_outline = |(region, enclosure): (usize, Enclosure)| {
        let is_other = |place: &&DVec2| parting.region_at(**place) != Some(region);
        let others: Vec<_> = places.iter().filter(is_other).copied().collect();
        Some(Enclosure { outline: parting.outline(region, &straightener, &others)?, ..enclosure })
    };
    let rooms = found.into_par_iter().enumerate().filter(|(region, _)| parting.could_be_room(*region));
    let is_wall = |(line, part): (&super::lines::Line, &Part)| match part {
        Part::Faint => {
            line.segment.length() > 0.5
                && parting.is_well_inside(line.segment.0.midpoint(line.segment.1)) == Some(false)
        }
        _ => *part == Part::Wall,
    };
    Enclosures {
        all: rooms.filter_map(with_outline).collect(),
        is_wall: lines.all.iter().zip(&parting.parts).map(is_wall).collect(),
    }
}
