//! Numbering workstations by a pattern.

use rustc_hash::FxHashSet;

use crate::edit::{Edit, Outcome, refuse};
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
    pub const HELP: &str = "{room} and {storey} are filled in; {A}, {1} or {001} counts up.";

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
    taken: Option<FxHashSet<(StoreyId, String)>>,
}

impl<'a> SeatNumbers<'a> {
    pub fn new(projection: &'a Projection) -> Self {
        Self { projection, taken: None }
    }

    pub fn next(&mut self, room: &Space) -> String {
        self.next_by(&NumberPattern::default(), room)
    }

    /// Returns the number that a plan gives the seat, unless that is empty or taken.
    pub fn drawn_or_next(&mut self, drawn: String, room: &Space) -> String {
        let taken = self.taken.get_or_insert_with(|| taken_numbers(&self.projection.project, &[]));
        if !drawn.is_empty() && taken.insert((room.storey, identity_key(&drawn))) {
            drawn
        } else {
            self.next(room)
        }
    }

    pub fn next_by(&mut self, pattern: &NumberPattern, room: &Space) -> String {
        let project = &self.projection.project;
        let taken = self.taken.get_or_insert_with(|| taken_numbers(project, &[]));
        let storey = project.get(room.storey).map_or("", |storey| &storey.code);
        let mut numbers = (0..).map(|index| pattern.number(&room.number, storey, index));
        numbers.find(|number| taken.insert((room.storey, identity_key(number)))).unwrap_or_default()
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

/// Returns a key that sorts points in rows from the top, each from the left.
pub(super) fn reading_order(point: glam::DVec2) -> (i64, i64) {
    ((-point.y * 2.0).round() as i64, (point.x * 100.0) as i64)
}

/// Returns the numbers that spaces other than `except` have, and those that moves are planned to give.
fn taken_numbers(project: &Project, except: &[SpaceId]) -> FxHashSet<(StoreyId, String)> {
    let planned = project.moves.iter().filter_map(|move_| match &move_.payload {
        MovePayload::Item { seat_number: Some(number), .. } => {
            Some((project.get(move_.to.space()?)?.storey, identity_key(number)))
        }
        _ => None,
    });
    let kept = project.spaces.iter().filter(|space| !except.contains(&space.id));
    kept.map(|space| (space.storey, identity_key(&space.number))).chain(planned).collect()
}

impl Edit {
    /// Numbers workstations room by room, in reading order. Numbers that other spaces have are skipped.
    pub fn number_workstations(&mut self, seats: &[SpaceId], pattern: &NumberPattern) {
        let projection = self.projection(None);
        let project = &projection.project;
        let present = projection.present();
        let mut numbers = SeatNumbers { projection: &projection, taken: Some(taken_numbers(project, seats)) };
        let with_room = |id: &SpaceId| Some((project.get(*id)?, project.get(present.room_of(*id))?));
        let mut seats: Vec<_> = seats.iter().filter_map(with_room).collect();
        seats.sort_by_cached_key(|(seat, room)| {
            (
                room.storey,
                natural_key(&room.number),
                seat.seat.map(|at| reading_order(at.position())),
                natural_key(&seat.number),
            )
        });
        for (seat, room) in seats {
            self.put(Space { number: numbers.next_by(pattern, room), ..seat.clone() });
        }
    }
}
