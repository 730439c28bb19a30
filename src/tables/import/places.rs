//! Finding the space that a row means.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use super::header_parts::without_place_word;
use super::storey_names::storey_is_called;
use super::{ImportRow, LookupError, numeric_key};
use crate::model::{Building, MovePayload, Project, Space, SpaceId, StoreyId};
use crate::projection::State;
use crate::tables::location::PlaceColumns;
use crate::text::{alternatives, identity_key, natural_cmp};

/// Comparing a number with every room is slow, and only the first few suggestions are ever read.
const MOST_SUGGESTIONS: usize = 50;

/// The name of a building that a sheet has not named.
pub const DEFAULT_BUILDING: &str = "Main building";
/// What stands between the steps of a path, such as "HQ > Level 1 > 101".
const PATH_JOINTS: [char; 4] = ['>', '·', '›', '\\'];

/// The cells of a row that name a space.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub building: Option<&'a str>,
    pub storey: Option<&'a str>,
    pub space: Option<&'a str>,
    pub desk: Option<&'a str>,
    /// Whether a workbook held the space or the desk as a number.
    pub was_number: bool,
    /// Whether a room's name will do for its number.
    pub by_name: bool,
}

impl<'a> Place<'a> {
    pub fn of(row: &'a ImportRow, columns: &PlaceColumns) -> Self {
        Self {
            building: row.filled(columns.building),
            storey: row.filled(columns.storey),
            space: row.filled(columns.space),
            desk: row.filled(columns.desk),
            was_number: row.was_number(columns.space) || row.was_number(columns.desk),
            by_name: true,
        }
    }

    /// Returns the place that a number or code alone names.
    pub fn numbered(number: &'a str) -> Self {
        Self {
            building: None,
            storey: None,
            space: Some(number),
            desk: None,
            was_number: false,
            by_name: false,
        }
    }

    /// Splits a storey that is given as a path, such as "HQ > Level 1". A building that has no name yet is taken to be
    /// the path's.
    pub fn with_storey_path(self, project: &Project) -> Self {
        let is_name = |text: &str| project.storeys.iter().any(|storey| storey_is_called(storey, text, true));
        let Some((above, storey)) =
            self.storey.and_then(|text| text.rsplit_once('>').filter(|_| !is_name(text)))
        else {
            return self;
        };
        let is_unnamed =
            project.buildings.len() == 1 && project.buildings.iter().all(|it| it.name == DEFAULT_BUILDING);
        let building = above.rsplit('>').next().map(str::trim).filter(|_| !is_unnamed);
        Self { building: self.building.or(building), storey: Some(storey.trim()), ..self }
    }

    pub fn is_blank(&self) -> bool {
        self.space.is_none() && self.desk.is_none()
    }
}

/// The space that a [`Place`] names.
pub struct Found {
    pub space: SpaceId,
    /// A note for the report, if the number had to be mended.
    pub note: Option<String>,
}

/// A way of referring to a space. A workstation whose desk is planned to move has one for each place.
#[derive(Clone, Copy, PartialEq)]
struct Entry {
    space: SpaceId,
    storey: StoreyId,
}

/// The spaces by number, code, shortened number and name.
#[derive(Default)]
pub struct Places {
    numbers: FxHashMap<String, Vec<Entry>>,
    codes: FxHashMap<String, Vec<Entry>>,
    signs: FxHashMap<String, Vec<Entry>>,
    shortened: FxHashMap<String, Vec<Entry>>,
    names: FxHashMap<String, Vec<Entry>>,
    /// How many unknown rooms have been compared with every room.
    suggestions: Cell<usize>,
}

fn enter(index: &mut FxHashMap<String, Vec<Entry>>, text: String, entry: Entry) {
    let entries = index.entry(text).or_default();
    // A long list is not searched for a duplicate, which would take quadratic time.
    if entries.len() > 64 || !entries.contains(&entry) {
        entries.push(entry);
    }
}

pub fn building_is_called(building: &Building, text: &str) -> bool {
    [&building.name, &building.code].into_iter().any(|name| identity_key(name) == identity_key(text))
}

impl Places {
    pub fn of(present: State<'_>) -> Self {
        let project = present.project();
        let mut places = Self::default();
        for space in project.spaces.iter() {
            let entry = Entry { space: space.id, storey: space.storey };
            places.add(space);
            enter(&mut places.codes, identity_key(&present.code(space.id)), entry);
            enter(&mut places.names, identity_key(&space.name), entry);
            if !space.door_sign.is_empty() {
                enter(&mut places.signs, identity_key(&space.door_sign), entry);
            }
            if !space.name.is_empty() {
                enter(&mut places.names, identity_key(&space.title()), entry);
            }
            if let Some(number) = numeric_key(&space.number) {
                enter(&mut places.shortened, number, entry);
            }
        }
        // A workstation can also be named by where its desk is planned to go.
        for move_ in project.moves.iter() {
            let MovePayload::Item { id, seat_number, .. } = &move_.payload else { continue };
            let seat = present.seat_of_desk(*id).and_then(|seat| project.get(seat));
            if let Some((seat, room)) = seat.zip(move_.to.space().and_then(|room| project.get(room))) {
                let number = seat_number.clone().unwrap_or(seat.number.clone());
                places.add(&Space { number, storey: room.storey, ..seat.clone() });
            }
        }
        places
    }

    pub fn add(&mut self, space: &Space) {
        enter(
            &mut self.numbers,
            identity_key(&space.number),
            Entry { space: space.id, storey: space.storey },
        );
    }

    /// Returns whether `storey` is the building and storey that the row gives, as far as it gives them.
    pub fn is_on(&self, project: &Project, storey: StoreyId, place: &Place<'_>) -> bool {
        let Some(storey) = project.get(storey) else { return true };
        let in_building =
            |text| project.get(storey.building).is_some_and(|building| building_is_called(building, text));
        let has_namesake = |text| {
            project
                .storeys
                .iter()
                .any(|other| other.building == storey.building && storey_is_called(other, text, true))
        };
        place.building.is_none_or(in_building)
            && place.storey.is_none_or(|text| {
                storey_is_called(storey, text, true)
                    || storey_is_called(storey, text, false) && !has_namesake(text)
            })
    }

    /// Finds the space that `place` names. `current` settles a number that occurs twice on one storey.
    pub fn find(
        &self,
        project: &Project,
        place: &Place<'_>,
        current: Option<SpaceId>,
    ) -> Result<Found, LookupError> {
        let place = &place.with_storey_path(project);
        let (Some(room), Some(desk)) = (place.space, place.desk) else {
            return self.find_one(
                project,
                place,
                place.desk.or(place.space).unwrap_or_default(),
                current,
                None,
            );
        };
        // "2.02" and "A" make 2.02-A. A column such as Location may also hold something that is no room at all.
        let within = self.find_one(project, place, room, None, None).ok().map(|room| room.space);
        match self.find_one(project, place, &format!("{room}-{desk}"), current, None) {
            Err(LookupError::Unknown(_)) => self.find_one(project, place, desk, current, within),
            found => found,
        }
    }

    /// Returns every space that a place with only a number can mean.
    pub fn candidates(&self, project: &Project, place: &Place<'_>) -> Vec<SpaceId> {
        self.entries(project, place, place.space.unwrap_or_default(), None)
            .iter()
            .map(|entry| entry.space)
            .collect()
    }

    /// Returns the spaces that `text` can mean. It may be a path, and may begin with a word such as "Room".
    fn entries(
        &self,
        project: &Project,
        place: &Place<'_>,
        text: &str,
        within: Option<SpaceId>,
    ) -> Vec<Entry> {
        let found = self.entries_as_written(project, place, text, within);
        if !found.is_empty() {
            return found;
        }
        let Some((above, last)) = text.rsplit_once(PATH_JOINTS).or_else(|| text.rsplit_once(" / ")) else {
            let number = without_place_word(text);
            return number
                .map(|number| self.entries_as_written(project, place, number, within))
                .unwrap_or_default();
        };
        let steps = || above.split(PATH_JOINTS).flat_map(|step| step.split(" / ")).map(str::trim);
        let is_storey =
            |step: &&str| project.storeys.iter().any(|storey| storey_is_called(storey, step, false));
        let is_building =
            |step: &&str| project.buildings.iter().any(|building| building_is_called(building, step));
        let narrowed = Place {
            building: steps().find(is_building).or(place.building),
            storey: steps().find(is_storey).or(place.storey),
            ..*place
        };
        // A step that is a space must hold what follows it. Otherwise the cell names two places, and is no path.
        let holders: Vec<_> = steps()
            .filter(|step| !is_storey(step) && !is_building(step))
            .flat_map(|step| {
                self.entries_as_written(project, &Place { by_name: false, ..narrowed }, step, None)
            })
            .collect();
        let is_held = |entry: &Entry| {
            holders.iter().any(|holder| project.ancestry(entry.space).contains(&holder.space))
        };
        let mut found = self.entries(project, &narrowed, last.trim(), within);
        found.retain(|entry| holders.is_empty() || is_held(entry));
        found
    }

    fn entries_as_written(
        &self,
        project: &Project,
        place: &Place<'_>,
        text: &str,
        within: Option<SpaceId>,
    ) -> Vec<Entry> {
        let candidates = |index: &FxHashMap<String, Vec<Entry>>, wanted: Option<String>| {
            let mut entries = wanted
                .filter(|wanted| !wanted.is_empty())
                .and_then(|wanted| index.get(&wanted))
                .cloned()
                .unwrap_or_default();
            entries.retain(|entry| self.is_on(project, entry.storey, place));
            entries.retain(|entry| within.is_none_or(|room| project.ancestry(entry.space).contains(&room)));
            entries.dedup_by_key(|entry| entry.space);
            entries
        };
        // A spreadsheet drops the last zero of 1.10, but never adds one to 1.1.
        let ends_in_zero = text
            .split_once(['.', ','])
            .is_some_and(|(_, end)| end.ends_with('0') && !end.trim_matches('0').is_empty());
        let attempts = [
            // A cell that was stored as a number has lost its zeros, so even an exact match proves nothing.
            (&self.shortened, numeric_key(text).filter(|_| place.was_number)),
            (&self.numbers, Some(identity_key(text))),
            (&self.codes, Some(identity_key(text))),
            (&self.signs, Some(identity_key(text))),
            (&self.shortened, numeric_key(text).filter(|_| !ends_in_zero)),
            (&self.names, Some(identity_key(text)).filter(|_| place.by_name)),
        ];
        attempts
            .into_iter()
            .map(|(index, wanted)| candidates(index, wanted))
            .find(|entries| !entries.is_empty())
            .unwrap_or_default()
    }

    fn find_one(
        &self,
        project: &Project,
        place: &Place<'_>,
        text: &str,
        current: Option<SpaceId>,
        within: Option<SpaceId>,
    ) -> Result<Found, LookupError> {
        let entries = self.entries(project, place, text, within);
        if entries.is_empty() {
            return Err(LookupError::Unknown(self.unknown(project, place, text)));
        }
        let is_one_storey = place.storey.is_some()
            && entries
                .iter()
                .all(|entry| project.name_of(entry.storey) == project.name_of(entries[0].storey));
        let is_one_building = place.building.is_some() || project.buildings.len() == 1;
        let kept =
            entries.iter().find(|entry| is_one_storey && is_one_building && Some(entry.space) == current);
        match (kept, &entries[..]) {
            (Some(entry), _) | (None, [entry]) => {
                let number = project.get(entry.space).map(|space| space.number.as_str()).unwrap_or_default();
                let is_mended = identity_key(number) != identity_key(text)
                    && numeric_key(number).is_some()
                    && numeric_key(number) == numeric_key(text);
                Ok(Found {
                    space: entry.space,
                    note: is_mended.then(|| format!("{text} was taken for room {number}.")),
                })
            }
            _ => Err(LookupError::Ambiguous(self.ambiguous(project, text, &entries))),
        }
    }

    fn ambiguous(&self, project: &Project, text: &str, entries: &[Entry]) -> String {
        let describe = |entry: &Entry| {
            let building =
                project.get(entry.storey).map(|storey| project.name_of(storey.building)).unwrap_or_default();
            format!("{} ({building}, {})", project.name_of(entry.space), project.name_of(entry.storey))
        };
        let mut rooms: Vec<String> = entries.iter().take(8).map(describe).collect();
        rooms.sort_by(|a, b| natural_cmp(a, b));
        format!(
            "“{text}” could be {}. Give the building and storey, or the room's code.",
            alternatives(rooms)
        )
    }

    fn unknown(&self, project: &Project, place: &Place<'_>, text: &str) -> String {
        let scope: Vec<&str> = place.building.into_iter().chain(place.storey).collect();
        let scope = if scope.is_empty() { String::new() } else { format!(" in {}", scope.join(", ")) };
        let missing = format!("There is no room or desk “{text}”{scope}.");
        let parts = text.split(['/', ',', ';', '&', '+']).flat_map(|part| part.split(" and "));
        if parts.filter(|part| self.numbers.contains_key(&identity_key(part.trim()))).count() > 1 {
            return format!("“{text}” names several places. Give each a row of its own, with its weekdays.");
        }
        if let Some(elsewhere) =
            self.numbers.get(&identity_key(text)).and_then(|entries| project.get(entries.first()?.storey))
        {
            return format!(
                "{missing} There is one in {}, {}.",
                project.name_of(elsewhere.building),
                elsewhere.name
            );
        }
        if self.suggestions.replace(self.suggestions.get() + 1) >= MOST_SUGGESTIONS || text.len() > 40 {
            return missing;
        }
        let wanted = identity_key(text);
        let shared_start =
            |number: &str| number.chars().zip(wanted.chars()).take_while(|(a, b)| a == b).count();
        let bare = without_padding(text);
        let distance = |number: &str| {
            let edits = strsim::damerau_levenshtein(&identity_key(number), &wanted);
            (
                if without_padding(number) == bare { 0 } else { edits },
                usize::MAX - shared_start(&identity_key(number)),
            )
        };
        let mut near: Vec<_> =
            project.spaces.iter().map(|space| (distance(&space.number), space.number.as_str())).collect();
        near.retain(|((edits, _), _)| *edits <= (wanted.chars().count() / 2).max(2));
        near.sort_by(|a, b| a.0.cmp(&b.0).then_with(|| a.1.cmp(b.1)));
        near.dedup();
        match crate::text::listed(near.iter().take(3).map(|(_, number)| number)) {
            nearest if nearest.is_empty() => missing,
            nearest => format!("{missing} Nearest: {nearest}."),
        }
    }
}

/// Returns a number without its separators and leading zeros, which are what people leave out: D5 for D-05.
fn without_padding(number: &str) -> String {
    let mut bare = String::new();
    let mut is_in_figure = false;
    for letter in identity_key(number).chars() {
        if letter.is_alphanumeric() && (letter != '0' || is_in_figure) {
            bare.push(letter);
        }
        is_in_figure = letter.is_ascii_digit() && (letter != '0' || is_in_figure);
    }
    bare
}
