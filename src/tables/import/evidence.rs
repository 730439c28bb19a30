//! Recognising columns by their cells, where the headers do not tell.

use rustc_hash::FxHashSet;

use super::header_parts::{HeaderParts, Side, hinted_side, means_another_thing, without_place_word};
use super::header_rows::Headers;
use super::layout::normalised;
use super::placeholders::is_placeholder;
use super::{Place, Places, Roster, SheetLayout, dates};
use crate::edit::Edit;
use crate::model::{Person, Project, SpaceId};
use crate::projection::Projection;
use crate::tables::{ITEMS, MOVES, PEOPLE, SPACES, Sheet, SheetRow, Table};
use crate::text::{identity_key, is_among, words_of};

/// How many rows are looked at.
const SAMPLE_ROWS: usize = 200;

/// The top of a sheet, and what the project knows that its cells may match.
pub(super) struct Evidence<'a> {
    rows: Vec<&'a SheetRow>,
    project: &'a Project,
    known: std::cell::OnceCell<(Projection, Places, Roster)>,
}

fn text_at(row: &SheetRow, index: usize) -> Option<String> {
    row.cells
        .get(index)
        .map(|cell| cell.text().into_owned())
        .filter(|text| !text.is_empty() && !is_placeholder(text))
}

impl<'a> Evidence<'a> {
    pub fn new(sheet: &'a Sheet, header_row: usize, project: &'a Project) -> Self {
        Self {
            rows: sheet.rows.iter().skip(header_row + 1).take(SAMPLE_ROWS).collect(),
            project,
            known: Default::default(),
        }
    }

    /// Indexes the project, which most sheets never need.
    fn known(&self) -> &(Projection, Places, Roster) {
        self.known.get_or_init(|| {
            let projection = Edit::new(self.project.clone()).projection(None);
            let places = Places::of(projection.present());
            (projection, places, Roster::of(self.project))
        })
    }

    /// Returns whether a column has cells, and at least half of them pass `test`.
    fn mostly_with(&self, index: usize, test: impl Fn(&SheetRow, &str) -> bool) -> bool {
        let verdicts: Vec<bool> =
            self.rows.iter().filter_map(|row| Some(test(row, &text_at(row, index)?))).collect();
        !verdicts.is_empty() && verdicts.iter().filter(|is_so| **is_so).count() * 2 >= verdicts.len()
    }

    pub fn mostly(&self, index: Option<usize>, test: impl Fn(&str) -> bool) -> bool {
        index.is_some_and(|index| self.mostly_with(index, |_, text| test(text)))
    }

    pub fn are_people(&self, index: Option<usize>) -> bool {
        !self.project.people.is_empty() && self.mostly(index, |text| !self.known().2.by_name(text).is_empty())
    }

    /// Returns whether a column that no table knows holds the project's people, as beside a list of rooms.
    pub fn lists_people(&self, headers: &Headers) -> bool {
        let unread = self.unread(&SheetLayout::new(&SPACES, headers.clone(), self.project));
        let is_person = |text: &str| {
            text.parse::<f64>().is_err() && self.known().2.find_by_any(self.project, text).is_ok()
        };
        !self.project.people.is_empty() && unread.into_iter().any(|index| self.mostly(Some(index), is_person))
    }

    fn spaces_called(&self, text: &str) -> Vec<SpaceId> {
        self.known().1.candidates(self.project, &Place::numbered(text))
    }

    fn are_places(&self, index: usize) -> bool {
        !self.project.spaces.is_empty()
            && self.mostly(Some(index), |text| !self.spaces_called(text).is_empty())
    }

    /// Returns whoever a row names under any of `keys`, if that is one person.
    fn person(&self, layout: &SheetLayout, row: &SheetRow, keys: &[&str]) -> Option<&'a Person> {
        let cell = |key: &str| text_at(row, layout.position(key)?);
        let joined = || Some(format!("{} {}", cell("first_name")?, cell("last_name")?));
        let mut texts = keys.iter().filter_map(|key| cell(key)).chain(joined());
        texts.find_map(|text| self.project.get(self.known().2.find_by_any(self.project, &text).ok()?))
    }

    /// Returns the share of a column's cells that say where the row's person or item is now.
    fn share_at_present(&self, layout: &SheetLayout, index: usize) -> f64 {
        let present = self.known().0.present();
        let is_there = |row: &&SheetRow| {
            let named = self.spaces_called(&text_at(row, index)?);
            let person = self
                .person(layout, row, &["person_id", "email", "name"])
                .filter(|person| person.holds_a_seat())?;
            let mut around = present.seats_held(person.id).flat_map(|(_, seat)| self.project.ancestry(seat));
            Some(around.any(|space| named.contains(&space)))
        };
        let verdicts: Vec<bool> = self.rows.iter().filter_map(is_there).collect();
        verdicts.iter().filter(|is_so| **is_so).count() as f64 / verdicts.len().max(1) as f64
    }

    /// Returns whether the column `inner` holds desks in the rooms that `outer` holds.
    fn is_inside(&self, inner: usize, outer: usize) -> bool {
        self.mostly_with(inner, |row, desk| {
            let rooms = text_at(row, outer).map(|room| self.spaces_called(&room)).unwrap_or_default();
            let is_in =
                |desk: &SpaceId| self.project.ancestry(*desk)[1..].iter().any(|room| rooms.contains(room));
            self.spaces_called(desk).iter().any(is_in)
        })
    }

    /// Returns the columns that have cells and are not read, unless their headers rule out a guess.
    fn unread(&self, layout: &SheetLayout) -> Vec<usize> {
        let is_open = |index: &usize| {
            layout.columns[*index].is_none()
                && !means_another_thing(&layout.headers[*index])
                && self.rows.iter().any(|row| text_at(row, *index).is_some())
        };
        (0..layout.columns.len()).filter(is_open).collect()
    }

    /// Where a sheet has last names and no first names, takes what people are called for those.
    fn find_first_names(&self, layout: &mut SheetLayout) {
        const CALLED: &str = "knownas preferredname preferredfirstname calledname nickname rufname roepnaam";
        let lacks = |key: &str| layout.position(key).is_none();
        if lacks("first_name") && lacks("name") && !lacks("last_name") {
            let is_called = |index: &usize| {
                layout.columns[*index].is_none() && is_among(CALLED, &normalised(&layout.headers[*index]))
            };
            if let Some(index) =
                (0..layout.columns.len()).find(is_called).filter(|at| self.mostly(Some(*at), |_| true))
            {
                layout.guess(index, "first_name");
            }
        }
    }

    /// Finds the columns of ids, names, emails and departments that the headers did not give.
    fn find_people(&self, layout: &mut SheetLayout) {
        let roster = || &self.known().2;
        let departments: FxHashSet<_> =
            self.project.departments.iter().map(|it| identity_key(&it.name)).collect();
        for key in ["email", "name", "person_id", "department"] {
            if layout.position(key).is_some() || (key == "name" && layout.position("last_name").is_some()) {
                continue;
            }
            let fits = |index: &usize| {
                self.mostly_with(*index, |row, text| {
                    // A column of people who are not the row's own, such as their mentors, says nothing about it.
                    let is_own = |found: &[_]| {
                        let own = self.person(layout, row, &["person_id", "email", "name"]);
                        let is_named = ["person_id", "email", "name", "last_name"]
                            .iter()
                            .any(|key| layout.position(key).is_some());
                        own.map_or(!found.is_empty() && !is_named, |own| found.contains(&own.id))
                    };
                    let other = |key: &str| layout.position(key).and_then(|at| text_at(row, at));
                    let is_spelled_in = |name: &str, email: &str| {
                        let mailbox = words_of(email.split('@').next().unwrap_or_default()).concat();
                        words_of(name).iter().any(|word| word.len() > 2 && mailbox.contains(word.as_str()))
                    };
                    match key {
                        "email" => {
                            let name = other("name").or_else(|| other("last_name"));
                            is_email(text)
                                && (name.is_none_or(|name| is_spelled_in(&name, text))
                                    || is_own(roster().by_email(text)))
                        }
                        "name" => {
                            is_own(roster().by_name(text))
                                || (text.contains(' ')
                                    && other("email").is_some_and(|email| is_spelled_in(text, &email)))
                        }
                        "person_id" => !self.project.people.is_empty() && is_own(roster().by_id(text)),
                        _ => departments.contains(&identity_key(text)),
                    }
                })
            };
            if let Some(index) = self.unread(layout).into_iter().find(fits) {
                layout.guess(index, key);
            }
        }
    }

    /// A column that is only called "id" may be a directory's own, which must not replace the staff numbers.
    fn drop_foreign_ids(&self, layout: &mut SheetLayout) {
        let Some(index) = layout.position("person_id").filter(|at| normalised(&layout.headers[*at]) == "id")
        else {
            return;
        };
        let has_others = ["email", "name", "last_name"].iter().any(|key| layout.position(key).is_some());
        let is_foreign = |row: &SheetRow, id: &str| {
            let is_guid = id.len() >= 32 && id.chars().all(|c| c.is_ascii_hexdigit() || "-{}".contains(c));
            let own = self.person(layout, row, &["email", "name"]).filter(|own| !own.staff_id.is_empty());
            self.known().2.find_by_any(self.project, id).is_err() && (is_guid || own.is_some())
        };
        if has_others && self.mostly_with(index, is_foreign) {
            layout.columns[index] = None;
        }
    }

    /// Finds the columns of rooms in a list of people. With two, of which one is where people sit now, it is a list of
    /// moves, and that is returned instead.
    fn find_seats(&self, mut layout: SheetLayout) -> SheetLayout {
        for index in self.unread(&layout).into_iter().filter(|index| self.are_places(*index)) {
            let has = |key| layout.position(key);
            match (has("space"), has("desk")) {
                _ if hinted_side(&layout.headers[index]) == Some(Side::To) => return self.as_moves(&layout),
                (None, None) => layout.guess(index, "space"),
                (Some(room), None) if self.is_inside(index, room) => layout.guess(index, "desk"),
                (None, Some(desk)) if self.is_inside(desk, index) => layout.guess(index, "space"),
                (room, desk) => {
                    let [first, second] =
                        [desk.or(room).unwrap_or(index), index].map(|at| self.share_at_present(&layout, at));
                    if first.max(second) >= 0.5 && first != second {
                        return self.as_moves(&layout);
                    }
                }
            }
        }
        layout
    }

    pub fn as_moves(&self, layout: &SheetLayout) -> SheetLayout {
        let headers = Headers { row: layout.header_row, texts: layout.headers.clone() };
        self.improved(SheetLayout::new(&MOVES, headers, self.project))
    }

    /// Finds the two ends of the moves among the columns whose headers give no side.
    fn find_ends(&self, layout: &mut SheetLayout) {
        let part = |layout: &SheetLayout, index: usize| HeaderParts::of(&layout.headers[index])?.place();
        let mut open = self.unread(layout);
        open.retain(|index| {
            matches!(part(layout, *index), Some("space" | "desk"))
                || (part(layout, *index).is_none() && self.are_places(*index))
        });
        // Each end is a room, or a room and a desk in it.
        let mut ends: Vec<(usize, Option<usize>)> = Vec::new();
        for index in open {
            let is_its_desk = |room: usize| {
                (part(layout, room), part(layout, index)) == (Some("space"), Some("desk"))
                    || self.is_inside(index, room)
            };
            match ends.last_mut().filter(|(room, desk)| desk.is_none() && is_its_desk(*room)) {
                Some((_, desk)) => *desk = Some(index),
                None => ends.push((index, None)),
            }
        }
        let has = |layout: &SheetLayout, side: &str| {
            ["space", "desk"].iter().any(|key| layout.position(&format!("{side}_{key}")).is_some())
        };
        let shares: Vec<f64> =
            ends.iter().map(|(room, desk)| self.share_at_present(layout, desk.unwrap_or(*room))).collect();
        let mut ends: Vec<_> = ends.into_iter().zip(shares).collect();
        ends.sort_by(|a, b| b.1.total_cmp(&a.1));
        let take = |layout: &mut SheetLayout, (room, desk): (usize, Option<usize>), side: &str| {
            let parts = [(Some(room), "space"), (desk, "desk")];
            for (index, key) in parts.into_iter().filter_map(|(index, key)| Some((index?, key))) {
                layout.guess(index, &format!("{side}_{key}"));
            }
            // A floor or building with no side of its own belongs to the room that follows it.
            for index in (room.saturating_sub(2)..room).rev() {
                let Some(key @ ("storey" | "building")) =
                    part(layout, index).filter(|_| layout.columns[index].is_none())
                else {
                    break;
                };
                layout.guess(index, &format!("{side}_{key}"));
            }
        };
        for (side, name) in [(Side::From, "from"), (Side::To, "to")] {
            let hinted: Vec<_> = (0..ends.len())
                .filter(|at| hinted_side(&layout.headers[ends[*at].0.0]) == Some(side))
                .collect();
            if let ([at], false) = (&hinted[..], has(layout, name)) {
                take(layout, ends.remove(*at).0, name);
            }
        }
        let is_origin = match ends[..] {
            [(_, first), (_, second), ..] => first >= 0.5 && first > second,
            // A column that says where everyone sits already is no destination.
            [(_, share)] => share >= if has(layout, "to") { 0.5 } else { 1.0 },
            [] => false,
        };
        if is_origin && !has(layout, "from") {
            take(layout, ends.remove(0).0, "from");
        }
        if let ([(end, _)], false) = (&ends[..], has(layout, "to")) {
            take(layout, *end, "to");
        }
    }

    fn find_date(&self, layout: &mut SheetLayout) {
        let is_date = |text: &str| text.parse::<f64>().is_err() && dates::is_date(text);
        let is_employment = |index: usize| {
            HeaderParts::of(&layout.headers[index]).is_some_and(|parts| parts.detail().is_some())
        };
        let mut dated = self.unread(layout);
        dated.retain(|index| self.mostly(Some(*index), is_date) && !is_employment(*index));
        if let ([only], None) = (&dated[..], layout.position("date")) {
            layout.guess(*only, "date");
        }
    }

    /// Returns the layout with what the cells add to the headers.
    pub fn improved(&self, mut layout: SheetLayout) -> SheetLayout {
        let table: &Table = layout.table;
        if *table == PEOPLE || *table == MOVES {
            self.drop_foreign_ids(&mut layout);
            self.find_people(&mut layout);
            self.find_first_names(&mut layout);
        }
        // "Location" holds a room's storey where the cells are paths, such as "HQ > Level 1".
        if *table == SPACES
            && self.are_numbered_rooms(layout.position("name"))
            && let Some(index) =
                layout.position("space").filter(|at| self.mostly(Some(*at), |text| text.contains('>')))
        {
            layout.columns[index] = None;
        }
        if *table == MOVES {
            self.find_ends(&mut layout);
            self.find_date(&mut layout);
        } else if *table == ITEMS && layout.position("space").or(layout.position("desk")).is_none() {
            if let Some(index) = self.unread(&layout).into_iter().find(|index| self.are_places(*index)) {
                layout.guess(index, "space");
            }
        } else if *table == SPACES && layout.position("space").or(layout.position("desk")).is_none() {
            let numbered = layout.position("name").filter(|at| self.are_numbered_rooms(Some(*at)));
            numbered.into_iter().for_each(|index| layout.guess(index, "space"));
        }
        if *table == SPACES && layout.position("storey").is_none() {
            let paths = self
                .unread(&layout)
                .into_iter()
                .find(|index| self.mostly(Some(*index), |text| text.contains('>')));
            paths.into_iter().for_each(|index| layout.guess(index, "storey"));
        }
        layout
    }

    /// Does what [`Self::improved`] does, for a table that was not asked for and so may turn out to be another.
    pub fn reconsidered(&self, layout: SheetLayout) -> SheetLayout {
        let layout = self.improved(layout);
        if *layout.table == PEOPLE { self.find_seats(layout) } else { layout }
    }

    /// Finds the rooms of a list that is known to be one of people.
    pub fn with_seats(&self, layout: SheetLayout) -> SheetLayout {
        Some(self.reconsidered(layout.clone()))
            .filter(|found| found.table == layout.table)
            .unwrap_or_else(|| self.improved(layout))
    }

    /// Returns whether a column holds the likes of "Room 101".
    pub fn are_numbered_rooms(&self, index: Option<usize>) -> bool {
        self.mostly(index, |text| without_place_word(text).is_some())
    }
}

pub fn is_email(text: &str) -> bool {
    text.split_once('@').is_some_and(|(mailbox, host)| !mailbox.is_empty() && host.contains('.'))
        && !text.contains(' ')
}
