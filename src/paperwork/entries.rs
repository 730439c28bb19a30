//! The moves as every document words them, so that a code and a colour are the same on all.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::areas::{Area, Areas};
use super::revision::{LegKey, leg_key};
use crate::drawing::Ink;
use crate::model::{
    Care, Colour, Destination, IssuedLeg, Kind, Move, Progress, SpaceId, StoreyId, Turn, Vocabulary,
};
use crate::print::Rgb;
use crate::projection::{Projection, State};
use crate::scheduling::{Job, Site, order_of_work};
use crate::text::{long_date, natural_key};

/// One end of a move.
#[derive(Clone, Default)]
pub struct MoveEnd {
    pub space: Option<SpaceId>,
    pub room: Option<SpaceId>,
    pub storey: Option<StoreyId>,
    /// A short code that no other space has, or a word such as STORE if the end is no space.
    pub code: String,
    /// The place in words, such as "Level 2 · 2.02-A".
    pub label: String,
    /// The code and the name of its room, as on the door sign.
    pub room_code: String,
    pub room_name: String,
    pub area: Area,
}

impl MoveEnd {
    pub fn colour_name(&self) -> &str {
        self.area.colour.as_ref().map_or("Grey", Colour::label)
    }

    /// Returns its room as the door sign has it, such as "L2-2.02 Office".
    pub fn room_title(&self) -> String {
        format!("{} {}", self.room_code, self.room_name).trim().to_owned()
    }

    pub fn rgb(&self) -> Rgb {
        self.area.colour.map_or(Ink::Neutral, Ink::Solid).rgb(false)
    }
}

/// One leg of one move, as the documents word it.
pub struct PackEntry<'a> {
    pub step: usize,
    pub move_: &'a Move,
    pub date: Option<Date>,
    pub name: String,
    /// A person's id, or an item's tag.
    pub tag: String,
    pub department: String,
    pub from: MoveEnd,
    pub to: MoveEnd,
    pub crates: Option<u32>,
    pub handling: String,
    /// The own fields that are chosen for printing, in words.
    pub own_fields: String,
    pub is_to_swing_seat: bool,
    pub is_from_swing_seat: bool,
    /// Its position in the order of the work, counted from 1, and its run.
    pub sequence: usize,
    pub turn: Turn,
    /// The numbers of the moves that make room for it, each with whether that is only set aside by then.
    pub waits_for: Vec<(u32, bool)>,
    /// The moves of what goes along with this one.
    pub followers: Vec<PackEntry<'a>>,
}

impl PackEntry<'_> {
    pub fn with_followers(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.followers)
    }

    /// Returns the areas that it leaves and comes to.
    fn way(&self) -> [Site; 2] {
        [&self.from, &self.to].map(|end| (end.storey, end.area.index))
    }

    pub fn key(&self) -> LegKey {
        (self.move_.number, !self.is_to_swing_seat)
    }

    pub fn is_person(&self) -> bool {
        self.move_.subject().person().is_some()
    }

    pub fn wave(&self) -> Option<u32> {
        self.move_.leg.as_ref().map(|leg| leg.wave)
    }

    /// Returns a text such as "Wave 2 · Fri 5 March 2027".
    pub fn when(&self) -> String {
        let day = self.date.map_or("No date yet".to_owned(), long_date);
        self.wave().map_or(day.clone(), |wave| format!("Wave {wave} · {day}"))
    }

    /// Returns "Move 47", or "Move 47, leg 1" for a leg of a swing move.
    pub fn title(&self) -> String {
        let leg = if self.is_to_swing_seat {
            ", leg 1"
        } else if self.is_from_swing_seat {
            ", leg 2"
        } else {
            ""
        };
        format!("Move {}{leg}", self.move_.number)
    }

    /// Returns the planner's notes, after what the crew must know of a swing move.
    pub fn notes(&self) -> String {
        let swing = self.is_to_swing_seat.then_some(crate::tables::SWING_NOTE);
        swing.into_iter().chain([self.move_.notes.as_str()]).collect::<Vec<_>>().join(" ").trim().to_owned()
    }
}

/// Returns every leg of the viewed schedule that is not cancelled, with what goes along under its leader.
pub fn all_entries(projection: &Projection) -> Vec<PackEntry<'_>> {
    let areas = Areas::of(projection);
    let leaders = projection
        .all_own_moves()
        .filter(|(step, move_)| move_.progress != Progress::Cancelled && !projection.follows(*step, move_));
    let with_followers = |(step, move_)| {
        let mut followers = projection.followers(step, move_);
        followers.sort_by_key(|follower| follower.number);
        let followers = followers.into_iter().map(|move_| entry(projection, &areas, step, move_));
        PackEntry { followers: followers.collect(), ..entry(projection, &areas, step, move_) }
    };
    leaders.map(with_followers).collect()
}

fn move_end(state: State<'_>, areas: &Areas, space: SpaceId) -> MoveEnd {
    let room = state.room_of(space);
    let storey = state.space(space).map(|space| space.storey);
    let within = (!state.number(space).starts_with(&state.number(room)))
        .then(|| format!(" in {}", state.number(room)));
    // The storey stands in the same cell as the number, which also keeps a spreadsheet from turning 2.10 into 2.1.
    let label = state.place_label(space) + &within.unwrap_or_default();
    MoveEnd {
        space: Some(space),
        room: Some(room),
        storey,
        code: state.code(space),
        label,
        room_code: state.code(room),
        room_name: state.space(room).map(|room| room.name.clone()).unwrap_or_default(),
        area: areas.around(storey, room),
    }
}

fn entry<'a>(projection: &Projection, areas: &Areas, step: usize, move_: &'a Move) -> PackEntry<'a> {
    let project = &projection.project;
    let person = move_.subject().person().and_then(|person| project.get(person));
    let item = move_.subject().item().and_then(|item| project.get(item));
    let what = item.map(|item| {
        if item.description().to_lowercase().contains(&item.noun()) || item.kind == Kind::NotSet {
            item.description().to_owned()
        } else {
            format!("{} ({})", item.kind.label(), item.description())
        }
    });
    let nowhere = |code: &str, label: &str| MoveEnd {
        code: code.to_owned(),
        label: label.to_owned(),
        area: Area { name: "Outside".to_owned(), ..Area::default() },
        ..MoveEnd::default()
    };
    let to = match (move_.to, item) {
        (Destination::Space(space), _) => move_end(projection.after_step(step), areas, space),
        (Destination::Parked, _) => nowhere("HOLD", "Not decided"),
        (Destination::Out, None) => {
            match move_.departure().filter(|departure| *departure != Default::default()) {
                Some(departure) => nowhere("OUT", departure.label()),
                None => nowhere("OUT", "Out of the building"),
            }
        }
        (Destination::Out, Some(_)) => {
            nowhere(&move_.disposition.word().to_uppercase(), &format!("Out: {}", move_.disposition.word()))
        }
    };
    PackEntry {
        step,
        move_,
        date: projection.steps[step].date,
        name: what.unwrap_or_else(|| project.name_of(move_.subject())),
        tag: person
            .map(|person| &person.staff_id)
            .or(item.map(|item| &item.tag))
            .cloned()
            .unwrap_or_default(),
        department: person
            .and_then(|person| person.department)
            .map(|department| project.name_of(department))
            .unwrap_or_default(),
        from: move_.from.map_or_else(
            || nowhere("Outside", "Outside"),
            |from| move_end(projection.before_step(step), areas, from),
        ),
        to,
        crates: move_.crates(project),
        handling: item
            .filter(|item| item.care != Care::Normal)
            .map(|item| item.care.label().to_owned())
            .unwrap_or_default(),
        own_fields: project.own_phrases(move_.subject().into(), |field| field.is_printed).join(" · "),
        is_to_swing_seat: move_.is_first_half(project),
        is_from_swing_seat: !move_.is_first_half(project)
            && project.get(move_.id).is_some_and(|whole| whole.stopover.is_some()),
        sequence: 0,
        turn: Turn::default(),
        waits_for: Vec::new(),
        followers: Vec::new(),
    }
}

/// Returns where each entry goes in the order that was `issued`, as a position and a turn. A move that is new, or has
/// another way, goes last in a run that has its way, or else in a run of its own at the end of the day.
fn issued_places(entries: &[PackEntry<'_>], issued: &[IssuedLeg]) -> Vec<Option<(usize, Turn)>> {
    let legs: FxHashMap<LegKey, _> =
        issued.iter().enumerate().map(|(at, leg)| (leg_key(leg), (at, leg))).collect();
    let old_place = |entry: &PackEntry<'_>| {
        let (at, leg) = legs.get(&entry.key()).filter(|(_, leg)| leg.date == entry.date)?;
        let is_same = !entry.move_.is_open() || (&leg.from, &leg.to) == (&entry.from.code, &entry.to.code);
        Some(((*at, leg.printed.as_ref()?.turn), is_same)).filter(|((_, turn), _)| turn.run > 0)
    };
    let kept =
        |entry: &PackEntry<'_>| old_place(entry).filter(|(_, is_same)| *is_same).map(|(place, _)| place);
    let mut places = Vec::new();
    for day in entries.chunk_by(|a, b| a.step == b.step) {
        let mut ways: BTreeMap<u32, _> =
            day.iter().filter_map(|entry| Some((kept(entry)?.1.run, entry.way()))).collect();
        // A day that is mostly new is better ordered afresh.
        let is_mostly_kept = day.iter().filter_map(kept).count() * 2 > day.len();
        let first = places.len();
        for entry in day {
            let position = issued.len() + places.len();
            let fit_in = || {
                let old = old_place(entry).map(|(place, _)| place);
                let has_its_way = |run: &u32| ways.get(run) == Some(&entry.way());
                if let Some(place) = old.filter(|(_, turn)| has_its_way(&turn.run)) {
                    return Some(place);
                }
                let run = ways.keys().copied().rfind(has_its_way).or(Some(ways.keys().last()? + 1))?;
                ways.insert(run, entry.way());
                // Whoever is to have its desk before its turn needs it out of the way.
                let takers =
                    day.iter().filter(|other| other.to.space.is_some() && other.to.space == entry.from.space);
                let set_aside_for =
                    takers.filter_map(kept).map(|(_, turn)| turn.run).min().filter(|it| *it <= run);
                Some((position, Turn { run, set_aside_for }))
            };
            let may_fit_in = is_mostly_kept && entry.move_.is_open();
            places.push(kept(entry).or_else(|| may_fit_in.then(fit_in).flatten()));
        }
        // A run that has lost all its moves is not printed, so its staging goes to the next.
        for (_, turn) in places[first..].iter_mut().flatten() {
            turn.set_aside_for = turn.set_aside_for.and_then(|run| Some(*ways.range(run..).next()?.0));
        }
    }
    places
}

/// Returns [`all_entries`] in the order of the work. A day keeps the order that was last given out for as long as that
/// works.
pub fn in_order_of_work(projection: &Projection) -> Vec<PackEntry<'_>> {
    let revision = projection.schedule.and_then(|id| projection.project.get(id)?.revision.as_deref());
    let issued = revision.map_or(&[][..], |revision| &revision.legs);
    let mut entries = all_entries(projection);
    entries.sort_by_cached_key(|entry| {
        (entry.step, natural_key(&entry.to.room_code), natural_key(&entry.to.code), entry.move_.number)
    });
    let places = issued_places(&entries, issued);
    let open: Vec<usize> = (0..entries.len()).filter(|at| entries[*at].move_.is_open()).collect();
    let job = |at: &usize| {
        let entry = &entries[*at];
        Job { step: entry.step, move_id: entry.move_.id, way: entry.way(), issued: places[*at] }
    };
    let slots = order_of_work(projection, &open.iter().map(job).collect::<Vec<_>>());
    let reordered: FxHashSet<usize> =
        slots.iter().filter(|slot| !slot.is_as_issued).map(|slot| entries[open[slot.job]].step).collect();
    for (entry, place) in entries.iter_mut().zip(places).filter(|(entry, _)| !reordered.contains(&entry.step))
    {
        (entry.sequence, entry.turn) = place.map(|(at, turn)| (at + 1, turn)).unwrap_or_default();
    }
    for (position, slot) in slots.into_iter().enumerate() {
        let entry = &mut entries[open[slot.job]];
        entry.sequence = if slot.is_as_issued { entry.sequence } else { position + 1 };
        (entry.turn, entry.waits_for) = (slot.turn, slot.waits_for);
    }
    entries.sort_by_key(|entry| (entry.step, entry.turn.run, entry.sequence, entry.move_.number));
    let mut sequence = 0;
    for entry in &mut entries {
        sequence += 1;
        entry.sequence = sequence;
        for follower in &mut entry.followers {
            sequence += 1;
            (follower.sequence, follower.turn) = (sequence, entry.turn);
        }
    }
    entries
}
