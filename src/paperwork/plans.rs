//! Plans of where the moves start and where they end.

use std::collections::{BTreeMap, BTreeSet};

use super::context::PackContext;
use super::entries::{MoveEnd, PackEntry};
use super::floor::{Fills, Pins, PrintedFloors, SMALLEST_POINTS};
use super::plan_page::{LegendRoom, PlanPage, SURROUND_M};
use crate::drawing::{Drawing, Ink, PERSON_RADIUS_M};
use crate::geometry::Bounds;
use crate::model::{PersonId, StoreyId};
use crate::print::{Mark, Page, RULE, Style, Typesetter};
use crate::text::{counted, letters, listed, short_date};

/// The scale, in millimetres a metre, from which the numbers at neighbouring desks keep clear of each other.
const ROOM_FOR_NUMBERS: f32 = 3.9;
/// At any scale, this many numbers find a place near their desks.
const FEW_MOVES: usize = 24;

/// Returns, for each storey, a plan of where the moves start and one of where they end.
pub fn of_moves<'a>(
    pack: &'a PackContext<'a>,
    floors: &'a PrintedFloors<'a>,
    typesetter: &mut Typesetter,
) -> Vec<Page> {
    let storeys = pack.colours.iter().filter(|(storey, _)| pack.covers(*storey));
    let sides = storeys
        .flat_map(|(storey, _)| [false, true].map(|is_end| Side { pack, floors, storey: *storey, is_end }));
    sides.filter_map(|side| side.pages(typesetter)).flatten().collect()
}

/// Returns whoever moves under an entry's number.
fn people(entry: &PackEntry<'_>) -> impl Iterator<Item = PersonId> {
    entry.with_followers().filter_map(|entry| entry.move_.subject().person())
}

/// What stands under a plan.
#[derive(Clone, Copy)]
enum Legend {
    /// A line for each of its numbers.
    Own,
    /// Nothing, since it is a part whose lines are under the key plan.
    OnKeyPlan,
    /// This many lines of its parts.
    OfParts(usize),
}

/// The origins on a storey, or its destinations.
struct Side<'a> {
    pack: &'a PackContext<'a>,
    floors: &'a PrintedFloors<'a>,
    storey: StoreyId,
    is_end: bool,
}

impl Side<'_> {
    fn end<'e>(&self, entry: &'e PackEntry<'_>) -> &'e MoveEnd {
        if self.is_end { &entry.to } else { &entry.from }
    }

    fn drawing(&self) -> &Drawing {
        if self.is_end { self.floors.after(self.storey) } else { self.floors.before(self.storey) }
    }

    /// Returns one plan or, where the numbers would crowd on it, a key plan and enlarged parts.
    fn pages(&self, typesetter: &mut Typesetter) -> Option<Vec<Page>> {
        let mut entries: Vec<_> =
            self.pack.open().filter(|entry| self.end(entry).storey == Some(self.storey)).collect();
        entries.retain(|entry| {
            self.pack.is_wanted(|changes| changes.has_new_notes || changes.has_amended(entry.key()))
        });
        entries.sort_by_key(|entry| entry.move_.number);
        let whole = self.drawing().bounds.filter(|_| !entries.is_empty())?;
        let point = |entry: &PackEntry<'_>| self.floors.point(self.storey, entry, self.is_end);
        let places: Vec<_> = entries.iter().filter_map(|entry| point(entry)).collect();
        let key = self.start_page(typesetter, whole, ", key plan", &entries, Legend::OfParts(0))?;
        let parts =
            key.parts(self.pack, if places.len() > FEW_MOVES { &places } else { &[] }, ROOM_FOR_NUMBERS);
        if parts.is_empty() {
            let plan = self.start_page(typesetter, whole, "", &entries, Legend::Own)?;
            let plan = self.numbered(typesetter, plan, whole, &entries, &BTreeMap::new());
            return Some(self.with_legend(typesetter, plan, &entries));
        }
        let part_of = |entry: &PackEntry<'_>| {
            point(entry)
                .and_then(|point| parts.iter().position(|part| part.grown(0.01).contains(point)))
                .unwrap_or(0)
        };
        let parts_of_people: BTreeMap<_, _> =
            entries.iter().flat_map(|entry| people(entry).map(|person| (person, part_of(entry)))).collect();
        // A part that has no room for its legend leaves it to the key plan, which saves a page for each.
        let (mut enlarged, mut left_to_key) = (Vec::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let own: Vec<_> = entries.iter().copied().filter(|entry| part_of(entry) == index).collect();
            let (bounds, name) = (part.grown(SURROUND_M), format!(", part {}", letters(index)));
            let Some(plan) = self.start_page(typesetter, bounds, &name, &own, Legend::Own) else { continue };
            if plan.has_room_for(own.len()) {
                let plan = self.numbered(typesetter, plan, bounds, &own, &parts_of_people);
                enlarged.extend(self.with_legend(typesetter, plan, &own));
            } else {
                let plan = self.start_page(typesetter, bounds, &name, &own, Legend::OnKeyPlan)?;
                enlarged.push(self.numbered(typesetter, plan, bounds, &own, &parts_of_people).into_page());
                left_to_key.extend(own);
            }
        }
        left_to_key.sort_by_key(|entry| entry.move_.number);
        let legend = Legend::OfParts(left_to_key.len());
        let mut key = self.start_page(typesetter, whole, ", key plan", &entries, legend)?;
        self.draw_floor(typesetter, &mut key, &entries);
        for (index, part) in parts.iter().enumerate() {
            key.mark_part(typesetter, index, *part);
        }
        let mut pages = self.with_legend(typesetter, key, &left_to_key);
        pages.extend(enlarged);
        Some(pages)
    }

    fn start_page(
        &self,
        typesetter: &mut Typesetter,
        bounds: Bounds,
        part: &str,
        entries: &[&PackEntry<'_>],
        legend: Legend,
    ) -> Option<PlanPage> {
        let (name, moves) =
            (self.pack.project.storey_label(self.storey), counted(entries.len(), "move", "moves"));
        let colours = listed(entries.iter().map(|entry| entry.to.colour_name()).collect::<BTreeSet<_>>());
        let (title, work) = match self.is_end {
            true => (format!("{name} · Destinations{part} · {colours}"), "set down"),
            false => (format!("{name} · Origins{part}"), "pick up"),
        };
        let first = entries.first()?;
        let (day, days) = match entries.iter().map(|entry| entry.step).collect::<BTreeSet<_>>().len() {
            1 => (format!("{} · ", first.when()), String::new()),
            count => (String::new(), format!(", over {count} days")),
        };
        let (more, room) = match legend {
            Legend::Own => ("The legend names each number.", LegendRoom::Strip(entries.len())),
            Legend::OnKeyPlan => ("The key plan names each number.", LegendRoom::Strip(0)),
            Legend::OfParts(0) => ("The parts follow, enlarged.", LegendRoom::HalfPage(0)),
            Legend::OfParts(lines) => {
                ("The parts follow, enlarged. The list below goes with them.", LegendRoom::HalfPage(lines))
            }
        };
        let subtitle = format!("{day}Where to {work} {moves}{days}. {more}");
        PlanPage::new(self.pack, typesetter, (self.drawing(), bounds), [&title, &subtitle], room)
    }

    /// Draws the floor with the rooms of `entries` filled.
    fn draw_floor(
        &self,
        typesetter: &mut Typesetter,
        plan: &mut PlanPage,
        entries: &[&PackEntry<'_>],
    ) -> Pins {
        let ink = |entry: &PackEntry<'_>| {
            entry.to.area.colour.filter(|_| self.is_end).map_or(Ink::Floor, Ink::Tint)
        };
        let rooms: BTreeMap<_, _> =
            entries.iter().filter_map(|entry| Some((self.end(entry).room?, ink(entry)))).collect();
        plan.draw_floor(typesetter, self.floors, self.drawing(), Fills::Only(&rooms))
    }

    /// Draws the floor within `bounds` on `plan`, with the numbers of `entries`. Someone whose number is on another
    /// part would seem to stay, so their desk names that part instead of them.
    fn numbered(
        &self,
        typesetter: &mut Typesetter,
        mut plan: PlanPage,
        bounds: Bounds,
        entries: &[&PackEntry<'_>],
        parts_of_people: &BTreeMap<PersonId, usize>,
    ) -> PlanPage {
        let mut pins = self.draw_floor(typesetter, &mut plan, entries);
        let moving: BTreeSet<_> = entries.iter().flat_map(|entry| people(entry)).collect();
        let radius = PERSON_RADIUS_M as f32 * plan.view.mm_per_m;
        let height = (plan.view.mm_per_m * 0.66).clamp(2.8, 8.0);
        for mark in self.drawing().people.iter().filter(|mark| bounds.contains(mark.at)) {
            let style = if moving.contains(&mark.person) {
                Style::bold(SMALLEST_POINTS)
            } else {
                Style::regular(SMALLEST_POINTS).quiet()
            };
            if !mark.has_desk {
                plan.page.marks.push(Mark::circle(plan.view.point(mark.at), radius * 0.55, Some(RULE), None));
            }
            let pointer = parts_of_people
                .get(&mark.person)
                .filter(|_| !moving.contains(&mark.person))
                .map(|part| format!("See part {}", letters(*part)));
            let plate = plan.plate(typesetter, mark, pointer.as_deref().unwrap_or(&mark.name), style);
            if let Some(plate) = plate
                && moving.contains(&mark.person)
                && mark.has_desk
            {
                pins.taken.push(plate.inset(0.6, 0.6));
            }
        }
        for entry in entries {
            if let Some(point) = self.floors.point(self.storey, entry, self.is_end) {
                pins.add(
                    typesetter,
                    plan.view.point(point),
                    entry.move_.number,
                    entry.to.rgb(),
                    height,
                    true,
                );
            }
        }
        plan.page.marks.extend(pins.into_marks());
        plan
    }

    /// Ends a plan with a line for each of `entries`, and returns it with any pages that those run on to.
    fn with_legend(
        &self,
        typesetter: &mut Typesetter,
        plan: PlanPage,
        entries: &[&PackEntry<'_>],
    ) -> Vec<Page> {
        let has_several_days = self.pack.entries.array_windows().any(|[a, b]| a.step != b.step);
        let line = |entry: &&PackEntry<'_>| {
            let swing = if entry.is_to_swing_seat { ", for now" } else { "" };
            let day = entry.date.filter(|_| has_several_days).map(|day| format!(" · {}", short_date(day)));
            let (code, colour) = (&entry.to.code, entry.to.colour_name());
            format!("{} → {code} ({colour}{swing}){}", entry.name, day.unwrap_or_default())
        };
        let lines: Vec<_> = entries.iter().map(line).collect();
        plan.finish(typesetter, &lines, |typesetter, marks, index, place| {
            let (entry, mut pin) = (entries[index], Pins::default());
            pin.add(
                typesetter,
                place.centre(),
                entry.move_.number,
                entry.to.rgb(),
                place.size().y * 0.85,
                true,
            );
            marks.extend(pin.into_marks());
        })
    }
}
