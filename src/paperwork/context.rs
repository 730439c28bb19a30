//! The moves as every document words them, so that a code and a colour are the same on all.

use std::collections::BTreeMap;

use jiff::civil::Date;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::{Document, PackRequest, Sort};
use crate::drawing::Ink;
use crate::model::{
    Amendment, Building, Care, Colour, Destination, IssuedLeg, Kind, Move, Progress, Project, Revision,
    Schedule, ScheduleStatus, SpaceId, StoreyId, Vocabulary,
};
use crate::print::Rgb;
use crate::projection::{Projection, State};
use crate::rules::{check_project, has_own_errors};
use crate::text::{letters, listed, long_date, natural_key};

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
    pub colour: Option<Colour>,
}

impl MoveEnd {
    pub fn colour_name(&self) -> &str {
        self.colour.as_ref().map_or("Grey", Colour::label)
    }

    pub fn rgb(&self) -> Rgb {
        self.colour.map_or(Ink::Neutral, Ink::Solid).rgb(false)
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
    /// The letter of the ring that it is in.
    pub ring: Option<String>,
    /// The moves of what goes along with this one.
    pub followers: Vec<PackEntry<'a>>,
}

impl PackEntry<'_> {
    pub fn with_followers(&self) -> impl Iterator<Item = &Self> {
        std::iter::once(self).chain(&self.followers)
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

/// What all the documents of one request are made from.
pub struct PackContext<'a> {
    pub projection: &'a Projection,
    pub project: &'a Project,
    pub schedule: Option<&'a Schedule>,
    pub request: &'a PackRequest,
    pub today: Date,
    pub has_errors: bool,
    pub colours: Vec<(StoreyId, Colour)>,
    /// The leaders that the request covers, done or not, by day and then in its order.
    pub entries: Vec<PackEntry<'a>>,
    /// The numbers of each ring's moves.
    pub rings: BTreeMap<String, Vec<u32>>,
    /// The names of the open moves that the request leaves out, by number.
    elsewhere: FxHashMap<u32, String>,
}

impl<'a> PackContext<'a> {
    pub fn new(projection: &'a Projection, request: &'a PackRequest, today: Date) -> Result<Self, String> {
        let project = &projection.project;
        let schedule = projection.schedule.and_then(|schedule| project.get(schedule));
        let mut pack = Self {
            projection,
            project,
            schedule,
            request,
            today,
            has_errors: schedule.is_some() && has_own_errors(&check_project(project, projection.schedule)),
            colours: project.storey_colours(),
            entries: all_entries(projection),
            rings: BTreeMap::new(),
            elsewhere: projection
                .moves()
                .map(|(_, move_)| (move_.number, project.name_of(move_.subject())))
                .collect(),
        };
        pack.find_rings();
        let touches = |entry: &PackEntry<'_>| [entry.from.storey, entry.to.storey].contains(&request.storey);
        pack.entries.retain(|entry| {
            request.day.is_none_or(|day| entry.date == Some(day))
                && (request.storey.is_none() || entry.with_followers().any(touches))
        });
        for entry in &pack.entries {
            pack.elsewhere.remove(&entry.move_.number);
        }
        match request.sort {
            Sort::Sequence => {}
            Sort::Origin => {
                pack.entries.sort_by_cached_key(|entry| (entry.step, natural_key(&entry.from.code)))
            }
            Sort::Destination => {
                pack.entries.sort_by_cached_key(|entry| (entry.step, natural_key(&entry.to.code)))
            }
        }
        if pack.entries.is_empty() && request.document != Document::SeatingChart {
            let scope = pack.scope().map(|scope| format!(" for {scope}")).unwrap_or_default();
            return Err(format!("the schedule has no moves{scope}."));
        }
        Ok(pack)
    }

    /// Gives each ring a letter. Sequencing says which legs form a ring; on a day that it has not planned, a ring is
    /// the people who wait for each other's seats in a circle.
    fn find_rings(&mut self) {
        let mut rings: BTreeMap<(usize, Option<u32>, usize), Vec<usize>> = BTreeMap::new();
        let mut nodes: FxHashMap<(usize, SpaceId), usize> = FxHashMap::default();
        let mut waits = Vec::new();
        for (index, entry) in self.entries.iter().enumerate().filter(|(_, entry)| entry.move_.is_open()) {
            if let Some(leg) = &entry.move_.leg {
                if let Some(ring) = leg.ring {
                    rings.entry((entry.step, Some(ring), 0)).or_default().push(index);
                }
            } else if let Some((from, to)) =
                entry.from.space.zip(entry.to.space).filter(|_| entry.is_person())
            {
                let [from, to] = [from, to].map(|space| {
                    let next = nodes.len();
                    *nodes.entry((entry.step, space)).or_insert(next)
                });
                let before = self.projection.before_step(entry.step);
                let is_full =
                    |to: SpaceId| before.capacity(to).is_some_and(|seats| before.peak_in(to) >= seats);
                if entry.to.space.is_some_and(is_full) {
                    waits.push((index, from, to));
                }
            }
        }
        let graph = DiGraph::<(), (), usize>::from_edges(waits.iter().map(|(_, from, to)| (*from, *to)));
        let circles = petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate();
        let circle_of: FxHashMap<_, _> = circles
            .flat_map(|(circle, nodes)| nodes.into_iter().map(move |node| (node.index(), circle)))
            .collect();
        for (index, from, _) in waits.into_iter().filter(|(_, from, to)| circle_of[from] == circle_of[to]) {
            rings.entry((self.entries[index].step, None, circle_of[&from])).or_default().push(index);
        }
        let mut rings: Vec<_> = rings.into_values().filter(|members| members.len() > 1).collect();
        rings.sort();
        for (letter, members) in (0..).map(letters).zip(rings) {
            for index in &members {
                self.entries[*index].ring = Some(letter.clone());
            }
            self.rings
                .insert(letter, members.iter().map(|index| self.entries[*index].move_.number).collect());
        }
    }

    pub fn ring_sentence(&self, letter: &str) -> String {
        let numbers: Vec<_> = self.rings.get(letter).into_iter().flatten().map(u32::to_string).collect();
        let moves = if numbers.len() > 5 { numbers.join(", ") } else { listed(numbers) };
        format!("Ring {letter} (moves {moves}): lift all of these before setting any down.")
    }

    /// Returns the numbers of the moves that a leg waits for, with a name for any that is not on this paperwork.
    pub fn waits_for(&self, entry: &PackEntry<'_>) -> Vec<String> {
        let named = |number: &u32| match self.elsewhere.get(number) {
            Some(name) => format!("{number} ({name})"),
            None => number.to_string(),
        };
        entry.move_.leg.iter().flat_map(|leg| &leg.waits_for).map(named).collect()
    }

    /// Returns NEW or CHANGED, if the current revision added or changed the leg.
    pub fn change_flag(&self, entry: &PackEntry<'_>) -> Option<&'static str> {
        let is_same_leg = |leg: &IssuedLeg| {
            (leg.number, leg.is_to_swing_seat) == (entry.move_.number, entry.is_to_swing_seat)
        };
        self.revision()?.amendments.iter().find_map(|amendment| match amendment {
            Amendment::Added(leg) if is_same_leg(leg) => Some("NEW"),
            Amendment::Changed { new, .. } if is_same_leg(new) => Some("CHANGED"),
            _ => None,
        })
    }

    /// Returns the leaders that are still to do.
    pub fn open(&self) -> impl Iterator<Item = &PackEntry<'a>> + Clone {
        self.entries.iter().filter(|entry| entry.move_.is_open())
    }

    pub fn covers(&self, storey: StoreyId) -> bool {
        self.request.storey.is_none_or(|only| only == storey)
    }

    /// Returns the day and the storey that the request is limited to, in words, or `None` if it covers everything.
    pub fn scope(&self) -> Option<String> {
        let day = self.request.day.map(|day| {
            self.entries
                .first()
                .filter(|_| self.request.document != Document::SeatingChart)
                .map_or(long_date(day), PackEntry::when)
        });
        let parts: Vec<_> = day
            .into_iter()
            .chain(self.request.storey.map(|storey| self.project.storey_label(storey)))
            .collect();
        (!parts.is_empty()).then(|| parts.join(" · "))
    }

    pub fn project_name(&self) -> String {
        let building = || self.project.by_name::<Building>().first().map(|building| building.name.clone());
        let name = &self.project.settings.name;
        if name.is_empty() { building().unwrap_or("Untitled".to_owned()) } else { name.clone() }
    }

    /// Returns the project's and the schedule's name, such as "Harbour House · Spring restack".
    pub fn heading(&self) -> String {
        self.project_name()
            + &self.schedule.map(|schedule| format!(" · {}", schedule.name)).unwrap_or_default()
    }

    /// Returns the current revision. A draft has none, and nor has a schedule with errors.
    pub fn revision(&self) -> Option<&'a Revision> {
        self.schedule
            .filter(|schedule| schedule.status != ScheduleStatus::Draft && !self.has_errors)?
            .revision
            .as_deref()
    }

    /// Returns "Revision 2", or why there is no revision. Returns `None` if there is no schedule.
    pub fn revision_label(&self) -> Option<String> {
        let revision = self.revision().map_or("No revision: not approved".to_owned(), |revision| {
            format!("Revision {}", revision.number)
        });
        self.schedule.map(|_| if self.has_errors { "DRAFT · No revision".to_owned() } else { revision })
    }

    pub fn warnings(&self) -> Vec<String> {
        if !self.has_errors {
            return Vec::new();
        }
        vec![
            "The schedule has errors, so the paperwork is marked DRAFT. The findings say what is wrong."
                .to_owned(),
        ]
    }
}

/// Returns every leg of the viewed schedule that is not cancelled, with what goes along under its leader.
pub fn all_entries(projection: &Projection) -> Vec<PackEntry<'_>> {
    let colours: FxHashMap<_, _> = projection.project.storey_colours().into_iter().collect();
    let leaders = projection
        .all_own_moves()
        .filter(|(step, move_)| move_.progress != Progress::Cancelled && !projection.follows(*step, move_));
    let with_followers = |(step, move_)| {
        let followers = projection
            .followers(step, move_)
            .into_iter()
            .map(|move_| entry(projection, &colours, step, move_));
        PackEntry { followers: followers.collect(), ..entry(projection, &colours, step, move_) }
    };
    leaders.map(with_followers).collect()
}

fn move_end(state: State<'_>, colours: &FxHashMap<StoreyId, Colour>, space: SpaceId) -> MoveEnd {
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
        colour: storey.and_then(|id| colours.get(&id)).copied(),
    }
}

fn entry<'a>(
    projection: &Projection,
    colours: &FxHashMap<StoreyId, Colour>,
    step: usize,
    move_: &'a Move,
) -> PackEntry<'a> {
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
        ..MoveEnd::default()
    };
    let to = match (move_.to, item) {
        (Destination::Space(space), _) => move_end(projection.after_step(step), colours, space),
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
            |from| move_end(projection.before_step(step), colours, from),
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
        ring: None,
        followers: Vec::new(),
    }
}
