//! Reads one plan: its rooms, walls, doors and desks.

use std::collections::BTreeSet;

use std::sync::Arc;

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::building::in_building;
use super::desks::{self, FoundDesk};
use super::doors::{self, Door};
use super::enclosed::enclosures;
use super::guess::guess_use;
use super::labels::{Label, Labels};
use super::lines::Lines;
use super::linework::Linework;
use super::room_text::is_room_number;
use super::rooms::{Doubt, FoundRoom};
use super::{outlined, scale};
use crate::geometry::{Bounds, Outline, Segment};
use crate::text::identity_key;

/// With this many rooms it is known where the building is, and a door is at most this far from it.
const ROOMS_OF_A_BUILDING: usize = 5;
const FARTHEST_DOOR_M: f64 = 4.0;

/// If more numbers than this repeat, that is no slip.
const MOST_SLIPS: usize = 8;
/// A larger floor that was not taken for a room is the paper around the building.
const LARGEST_FLOOR_M2: f64 = 1_000.0;

/// What the planner has said about how to read a plan. Layers are indices into [`Linework::layers`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Hints {
    /// The layers whose closed outlines are the rooms, and those whose text labels them. `None` is for guessing.
    pub room_layers: Option<BTreeSet<usize>>,
    pub label_layers: Option<BTreeSet<usize>>,
    /// Lines that close gaps in the walls.
    pub walls: Vec<Segment>,
}

/// What a plan shows, in metres.
#[derive(Clone, Default)]
pub struct Reading {
    pub rooms: Vec<FoundRoom>,
    /// The room numbers that are in no room.
    pub strays: Vec<Label>,
    /// How many numbers repeat, if they are so many that the sheet must show several buildings or storeys.
    pub repeated_numbers: Option<usize>,
    pub doors: Vec<Door>,
    pub desks: Vec<FoundDesk>,
    /// The paths that became rooms or doors.
    pub used_paths: BTreeSet<usize>,
    /// Whether each of the sheet's paths is mostly wall.
    pub is_wall: Vec<bool>,
    /// The layers that gave outlines, and those that gave numbers.
    pub room_layers: BTreeSet<usize>,
    pub label_layers: BTreeSet<usize>,
    pub(super) labels: Arc<Labels>,
    /// The enclosed floors that were not taken for rooms, which the planner may still want.
    pub(super) spare_floors: Vec<Outline>,
}

/// What every reading of one sheet starts from.
#[derive(Clone, Copy)]
struct Parts<'a> {
    sheet: &'a Linework,
    lines: &'a Lines,
    doors: &'a [Door],
    hints: &'a Hints,
}

impl Reading {
    /// Reads a sheet that has been scaled to metres.
    ///
    /// A first reading shows which numbers belong to desks, and which have no room where they stand and so may have
    /// a leader. If there are any, the sheet is read again.
    pub fn of(sheet: &Linework, hints: &Hints) -> Self {
        let lines = Lines::of(sheet);
        let mut doors = doors::swings(&lines);
        doors.retain(|door| doors::WIDTHS_M.contains(&door.width()));
        let is_read = |layer: usize| {
            hints.label_layers.as_ref().map_or(!sheet.layers[layer].is_off, |layers| layers.contains(&layer))
        };
        let texts = || sheet.texts.iter().filter(|text| is_read(text.layer));
        let mut labels = Labels::of(texts(), &lines, &doors);
        let parts = Parts { sheet, lines: &lines, doors: &doors, hints };
        let mut reading = Self::of_rooms(parts, &labels, &[]);
        reading.desks = desks::desks(sheet, &lines, &doors, &labels.drawn);

        let cubicles = desks::cubicles(&reading);
        let taken: Vec<_> = desks::take_numbers(&mut reading, &labels, &cubicles)
            .into_iter()
            .map(|label| labels.all[label].clone())
            .collect();
        if !taken.is_empty() {
            labels = Labels::of(
                texts().filter(|text| !taken.iter().any(|label| text.covers(label.text.centre, 0.0))),
                &lines,
                &doors,
            );
        }
        if labels.follow_leaders(&lines, &doors, |label| !reading.is_housed(label))
            || taken.iter().any(|label| label.is_firm)
        {
            let skipped: Vec<_> = cubicles.iter().filter_map(|room| reading.rooms[*room].path).collect();
            reading = Self { desks: reading.desks, ..Self::of_rooms(parts, &labels, &skipped) };
        }
        reading.labels = labels.into();
        reading.take_in_stalls();
        reading.follow_printed_areas();
        reading.house_desks();
        // Running numbers are given in reading order.
        reading.rooms.sort_by_cached_key(|room| {
            room.outline.centroid().map(|at| ((-at.y / 3.0).round() as i64, (at.x * 10.0) as i64))
        });
        reading.check_numbers();
        reading
    }

    /// Finds the rooms. `skipped` are paths that are known to be no room's outline.
    fn of_rooms(Parts { sheet, lines, doors, hints }: Parts<'_>, labels: &Labels, skipped: &[usize]) -> Self {
        let mut reading = Self::default();
        let mut is_placed = vec![false; labels.all.len()];
        let mut place = |inside: &[usize]| {
            for label in inside {
                is_placed[*label] = true;
            }
        };

        let drawn = outlined::rooms(sheet, labels, hints.room_layers.as_ref(), skipped);
        reading.room_layers = drawn.iter().map(|room| sheet.layer_of(&sheet.paths[room.path])).collect();
        for room in drawn {
            place(&room.labels);
            reading.used_paths.insert(room.path);
            reading.add_drawn(room, sheet, labels);
        }
        let edges = reading.rooms.iter().flat_map(|room| room.outline.edges()).map(Segment::from);
        let certain: Vec<_> = edges.chain(hints.walls.iter().copied()).collect();
        let enclosed = enclosures(sheet, lines, labels, doors, &certain);
        reading.spare_floors = enclosed.all.iter().map(|floor| floor.outline.clone()).collect();
        let drawn_count = reading.rooms.len();
        let is_asked_for = hints.room_layers.as_ref().is_none_or(BTreeSet::is_empty);
        for floor in in_building(enclosed.all, labels).into_iter().filter(|_| is_asked_for) {
            let middle = floor.outline.inner_point().unwrap_or_default();
            let is_free = !reading.rooms[..drawn_count].iter().any(|room| room.outline.contains(middle));
            // Where rooms are outlined, what has no outline and no number is not meant as a room.
            let is_numbered = floor
                .labels
                .iter()
                .any(|label| labels.all[*label].is_firm && !labels.all[*label].number.is_empty());
            if is_free && (drawn_count == 0 || is_numbered) {
                place(&floor.labels);
                reading.rooms.push(FoundRoom::enclosed(floor, labels));
            }
        }
        reading.note_paths(sheet, lines, &enclosed.is_wall, doors);
        reading.doors = doors::distinct(doors);
        // An arc far from every room belongs to a logo or a north arrow.
        if let Some(building) = reading
            .rooms
            .iter()
            .filter_map(|room| room.outline.bounds())
            .reduce(crate::geometry::Bounds::union)
            .filter(|_| reading.rooms.len() >= ROOMS_OF_A_BUILDING)
        {
            reading.doors.retain(|door| building.grown(FARTHEST_DOOR_M).contains(door.opening().0));
        }
        reading.label_layers = labels
            .all
            .iter()
            .zip(&is_placed)
            .filter(|(label, is_placed)| **is_placed && label.is_firm)
            .map(|(label, _)| label.text.layer)
            .collect();
        let near = reading.bounds().map(|building| building.grown(5.0));
        let strays = labels.firm().filter(|(index, label)| {
            !is_placed[*index]
                && !label.number.is_empty()
                && near.is_none_or(|near| near.contains(label.text.centre))
        });
        reading.strays = strays.map(|(_, label)| label.clone()).collect();
        reading
    }

    /// Returns whether a number stands in a room that is plainly its own.
    fn is_housed(&self, label: &Label) -> bool {
        self.room_at(label.text.centre).map(|room| &self.rooms[room]).is_some_and(|room| {
            let misfit = label.area_m2.map(|printed| (printed / room.outline.area_m2()).ln().abs());
            room.number == label.number
                && misfit.map_or(!room.doubts.contains(&Doubt::OpenEdge), |misfit| misfit < 0.3)
        })
    }

    /// Adds a room that is drawn as an outline. Without a label, its layer's name serves.
    fn add_drawn(&mut self, drawn: outlined::Drawn, sheet: &Linework, labels: &Labels) {
        let layer = &sheet.layers[sheet.layer_of(&sheet.paths[drawn.path])].name;
        let mut room = FoundRoom::labelled(drawn.outline, &drawn.labels, labels);
        if room.number.is_empty() && layer.len() > 2 && is_room_number(layer) {
            room.number.clone_from(layer);
        } else if room.number.is_empty()
            && room.name.is_empty()
            && (self.room_layers.len() > 1 || guess_use(layer).is_some())
        {
            room.name.clone_from(layer);
            room.used_as = guess_use(layer).unwrap_or_default();
        }
        room.path = Some(drawn.path);
        if drawn.is_tangled {
            room.doubts.push(Doubt::TangledOutline);
        }
        self.rooms.push(room);
    }

    /// Notes the paths that are mostly wall, and those that are nothing but a door's swing.
    fn note_paths(&mut self, sheet: &Linework, lines: &Lines, is_wall: &[bool], doors: &[Door]) {
        let mut balances = vec![0.0; sheet.paths.len()];
        let mut other_lines = vec![0_usize; sheet.paths.len()];
        for (line, is_wall) in lines.all.iter().zip(is_wall) {
            balances[line.path] += line.segment.length() * if *is_wall { 2.0 } else { -1.0 };
            other_lines[line.path] += 1;
        }
        self.is_wall = balances.into_iter().map(|balance| balance > 0.0).collect();
        for line in doors.iter().flat_map(|door| &door.lines).collect::<BTreeSet<_>>() {
            let path = lines.all[*line].path;
            other_lines[path] = other_lines[path].saturating_sub(1);
            if other_lines[path] == 0 {
                self.used_paths.insert(path);
            }
        }
    }

    /// Marks the rooms whose number another has too, or is oddly short.
    pub(super) fn check_numbers(&mut self) {
        let mut counts: FxHashMap<String, usize> = FxHashMap::default();
        for room in self.rooms.iter().filter(|room| !room.number.is_empty()) {
            *counts.entry(identity_key(&room.number)).or_default() += 1;
        }
        self.repeated_numbers =
            Some(counts.values().filter(|count| **count > 1).count()).filter(|count| *count > MOST_SLIPS);
        let digits = |number: &str| number.matches(|letter: char| letter.is_ascii_digit()).count();
        let is_figure = |number: &str| !number.is_empty() && digits(number) == number.len();
        let mut lengths: Vec<_> = counts.keys().map(|number| digits(number)).collect();
        lengths.sort_unstable();
        // Nine numbers in ten have at least this many digits.
        let usual_digits = lengths.get(lengths.len() / 10).copied().unwrap_or(0);
        for room in &mut self.rooms {
            room.doubts.retain(|doubt| !matches!(doubt, Doubt::NumberTwice | Doubt::ShortNumber));
            if is_figure(&room.number)
                && room.number.len() < usual_digits
                && usual_digits > 2
                && !room.is_accepted
            {
                room.doubts.push(Doubt::ShortNumber);
            }
            let is_twice = counts.get(&identity_key(&room.number)).is_some_and(|count| *count > 1);
            if is_twice && !room.is_accepted && self.repeated_numbers.is_none() {
                room.doubts.push(Doubt::NumberTwice);
            }
        }
    }

    /// Returns the bounds of the rooms.
    pub fn bounds(&self) -> Option<Bounds> {
        self.rooms.iter().map(FoundRoom::bounds).reduce(Bounds::union)
    }

    /// Returns the index of the room at `point`.
    pub fn room_at(&self, point: DVec2) -> Option<usize> {
        self.rooms.iter().position(|room| room.outline.contains(point))
    }

    /// Returns the index of the desk at `point`.
    pub fn desk_at(&self, point: DVec2) -> Option<usize> {
        self.desks.iter().position(|desk| desk.top().contains(point))
    }

    /// Returns how many rooms and numbers the planner should look at.
    pub fn query_count(&self) -> usize {
        self.strays.len() + self.rooms.iter().filter(|room| !room.doubts.is_empty()).count()
    }

    /// Returns the floor that walls enclose around `point`, whether it was taken for a room or not.
    pub fn floor_at(&self, point: DVec2) -> Option<&Outline> {
        let spare = self.spare_floors.iter().filter(|floor| floor.area_m2() < LARGEST_FLOOR_M2);
        self.rooms.iter().map(|room| &room.outline).chain(spare).find(|floor| floor.contains(point))
    }

    /// Returns the factor that would give the rooms a usual size.
    pub fn size_error(&self) -> Option<f64> {
        scale::by_room_sizes(self.rooms.iter().map(|room| room.outline.area_m2()).collect())
    }

    /// Returns the factor by which the scale is off, if the printed areas agree on one.
    pub fn scale_error(&self) -> Option<f64> {
        let large = self.rooms.iter().filter_map(|room| {
            Some((room.printed_area_m2.filter(|area| *area >= 8.0)?, room.outline.area_m2()))
        });
        scale::by_areas(large)
    }
}
