//! Numbering workstations by a pattern.

use glam::DVec2;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edit::{Edit, Outcome, refuse};
use crate::geometry::Pose;
use crate::model::{Move, MovePayload, Project, Space, SpaceId, StoreyId};
use crate::projection::{Projection, State};
use crate::text::{identity_key, letters, natural_key, tidy};

/// Text in which `{room}` and `{storey}` are filled in, and `{A}`, `{1}` or `{001}` counts up from that.
#[derive(Clone, Debug, PartialEq)]
pub struct NumberPattern {
    before: String,
    first: String,
    after: String,
}

impl Default for NumberPattern {
    fn default() -> Self {
        Self { before: "{room}-".to_owned(), first: "A".to_owned(), after: String::new() }
    }
}

impl std::fmt::Display for NumberPattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{{{}}}{}", self.before, self.first, self.after)
    }
}

impl NumberPattern {
    pub const HELP: &str = "Type {room} for the room's number, {storey} for the storey's code, and {A}, {1} or {001} where it counts up.";

    pub fn parse(text: &str) -> Outcome<Self> {
        let text = tidy(text);
        let split = |(at, _): (usize, &str)| {
            let (first, after) = text[at + 1..].split_once('}')?;
            let counts = matches!(first, "A" | "a") || (first.len() < 8 && first.parse::<u32>().is_ok());
            counts.then(|| Self {
                before: text[..at].to_owned(),
                first: first.to_owned(),
                after: after.to_owned(),
            })
        };
        let is_plain =
            |part: &String| !part.replace("{room}", "").replace("{storey}", "").contains(['{', '}']);
        match text.match_indices('{').find_map(split) {
            Some(pattern) if is_plain(&pattern.before) && is_plain(&pattern.after) => Ok(pattern),
            _ => refuse(format!("A pattern needs exactly one counter. {}", Self::HELP)),
        }
    }

    /// Returns the number at `index`, which counts from 0.
    pub fn number(&self, room: &str, storey: &str, index: usize) -> String {
        let count = match self.first.parse::<usize>() {
            Ok(first) => format!("{:0width$}", first + index, width = self.first.len()),
            Err(_) if self.first == "a" => letters(index).to_lowercase(),
            Err(_) => letters(index),
        };
        format!("{}{count}{}", self.before, self.after).replace("{storey}", storey).replace("{room}", room)
    }
}

/// Hands out numbers such as 2.11-F that no workstation on the storey has or is planned to get.
pub(in crate::edit) struct SeatNumbers<'a> {
    projection: &'a Projection,
    /// The workstations whose numbers are given up.
    renumbered: FxHashSet<SpaceId>,
    /// The numbers in use on each storey that has been asked about.
    taken: FxHashMap<StoreyId, FxHashSet<String>>,
}

impl<'a> SeatNumbers<'a> {
    pub fn new(projection: &'a Projection) -> Self {
        Self { projection, renumbered: FxHashSet::default(), taken: FxHashMap::default() }
    }

    /// Takes a number on a storey, and returns whether it was free.
    fn take(&mut self, storey: StoreyId, number: &str) -> bool {
        let in_use = || taken_numbers(&self.projection.project, storey, &self.renumbered);
        self.taken.entry(storey).or_insert_with(in_use).insert(identity_key(number))
    }

    pub fn next(&mut self, room: &Space) -> String {
        self.next_by(&NumberPattern::default(), room)
    }

    /// Returns the number that a plan gives the seat, unless that is empty or taken.
    pub fn drawn_or_next(&mut self, drawn: String, room: &Space) -> String {
        if !drawn.is_empty() && self.take(room.storey, &drawn) { drawn } else { self.next(room) }
    }

    pub fn next_by(&mut self, pattern: &NumberPattern, room: &Space) -> String {
        let project = &self.projection.project;

        let storey = project.get(room.storey).map_or("", |storey| &storey.code);
        let mut numbers = (0..).map(|index| pattern.number(&room.number, storey, index));
        numbers.find(|number| self.take(room.storey, number)).unwrap_or_default()
    }

    /// Returns the number that a seat gets when its desk goes to `room`, or `None` if it keeps the one it has at
    /// present.
    pub fn after_move(
        &mut self,
        before: State<'_>,
        seat: SpaceId,
        room: SpaceId,
        old: Option<&Move>,
    ) -> Option<String> {
        let project = before.project();
        let stored = project.get(seat)?;
        let home = project.get(project.ancestry(seat).pop()?)?;
        if let Some(Move { payload: MovePayload::Item { seat_number, .. }, .. }) =
            old.filter(|old| old.to.space() == Some(room))
        {
            return seat_number.clone();
        }
        if room == home.id || !stored.number.starts_with(&format!("{}-", home.number)) {
            return None;
        }
        Some(if room == before.room_of(seat) { before.number(seat) } else { self.next(project.get(room)?) })
    }
}

/// Sorts things in rows from the top, each from the left. The rows run the way that most of the things are turned.
pub(super) fn sort_in_reading_order<T>(things: &mut [T], pose_of: impl Fn(&T) -> Option<Pose>) {
    /// What lies less than this behind the first of a row is in that row.
    const ROW_DEPTH_M: f64 = 0.5;
    // Four times an angle is the same for all four sides of a desk.
    let turns =
        things.iter().filter_map(&pose_of).map(|pose| DVec2::from_angle(pose.turn_deg.to_radians() * 4.0));
    let grain = Pose::new(DVec2::ZERO, turns.sum::<DVec2>().to_angle().to_degrees() / 4.0);
    let place = |thing: &T| pose_of(thing).map_or(DVec2::MAX, |pose| grain.local_from_world(pose.position()));
    things.sort_by(|a, b| place(b).y.total_cmp(&place(a).y));
    let mut rest = things;
    while let Some(top) = rest.first().map(|first| place(first).y) {
        let length = rest.iter().take_while(|thing| top - place(thing).y < ROW_DEPTH_M).count();
        let (row, others) = rest.split_at_mut(length.max(1));
        row.sort_by(|a, b| place(a).x.total_cmp(&place(b).x));
        rest = others;
    }
}

/// Returns the numbers that a storey's spaces other than `except` have, and those that moves are planned to give there.
fn taken_numbers(project: &Project, storey: StoreyId, except: &FxHashSet<SpaceId>) -> FxHashSet<String> {
    let planned = project.moves.iter().filter_map(|move_| match &move_.payload {
        MovePayload::Item { seat_number: Some(number), .. } => {
            (project.get(move_.to.space()?)?.storey == storey).then_some(number)
        }
        _ => None,
    });
    let kept = project.spaces.iter().filter(|space| space.storey == storey && !except.contains(&space.id));
    kept.map(|space| &space.number).chain(planned).map(|number| identity_key(number)).collect()
}

impl Edit {
    /// Numbers workstations room by room, in reading order. Numbers that other spaces have are skipped.
    pub fn number_workstations(&mut self, seats: &[SpaceId], pattern: &NumberPattern) {
        let projection = self.projection(None);
        let project = &projection.project;
        let present = projection.present();
        let mut numbers =
            SeatNumbers { renumbered: seats.iter().copied().collect(), ..SeatNumbers::new(&projection) };
        let with_room = |id: &SpaceId| Some((project.get(*id)?, project.get(present.room_of(*id))?));
        let mut seats: Vec<_> = seats.iter().filter_map(with_room).collect();
        seats.sort_by_cached_key(|(seat, room)| {
            (room.storey, natural_key(&room.number), room.id, natural_key(&seat.number))
        });
        for of_room in seats.chunk_by_mut(|(_, a), (_, b)| a.id == b.id) {
            sort_in_reading_order(of_room, |(seat, _)| seat.seat);
        }
        for (seat, room) in seats {
            self.put(Space { number: numbers.next_by(pattern, room), ..seat.clone() });
        }
    }
}
