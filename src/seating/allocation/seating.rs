//! Which seats and people take part, and a first assignment that keeps the hard limits.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::AllocationOptions;
use super::search::{AssignmentProblem, Unit};
use crate::model::{Actor, Area, DepartmentId, OccupantType, OwnField, Person, PersonId, Presence, SpaceId};
use crate::projection::State;
use crate::text::natural_key;

/// The people who take one seat: several where they share it by weekday, and none where it is empty.
#[derive(Clone, Default)]
pub(super) struct Party<'a> {
    pub people: Vec<&'a Person>,
    is_fixed: bool,
}

/// The slots (seats) that take part in a search, and the party that starts in each.
pub(super) struct Seating<'a> {
    state: State<'a>,
    home: State<'a>,
    /// The space of each slot. The slots of one space follow each other.
    pub spaces: Vec<SpaceId>,
    /// The party that starts in each slot.
    pub parties: Vec<Party<'a>>,
    slot_classes: Vec<usize>,
    /// What each class of slot asks and offers. The first class is open to all who need nothing, and the second to none.
    classes: Vec<SlotClass<'a>>,
    /// The parties for whom there is no slot.
    pub waiting: Vec<Party<'a>>,
    pub misplaced: Vec<PersonId>,
}

#[derive(Clone, Default, PartialEq)]
struct SlotClass<'a> {
    /// The departments that the slots are reserved for, if any.
    reserved: Vec<DepartmentId>,
    needs_met: Vec<&'a OwnField>,
}

/// The class of the slots that nobody may take.
const CLOSED: usize = 1;

impl<'a> Seating<'a> {
    pub fn new(state: State<'a>, home: State<'a>, options: &AllocationOptions) -> Self {
        let mut seating = Self {
            state,
            home,
            spaces: Vec::new(),
            parties: Vec::new(),
            slot_classes: Vec::new(),
            classes: vec![SlotClass::default(); 2],
            waiting: Vec::new(),
            misplaced: Vec::new(),
        };
        let project = state.project();
        let has_ties = super::flows::tied_to(state.project(), options.people.as_ref());
        let is_chosen = |person: &Person| {
            !person.is_pinned
                && person.presence == Presence::OnSite
                && options.people.as_ref().is_none_or(|chosen| chosen.contains(&person.id))
        };
        let mut unseated = Vec::new();
        for storey in project.storeys_in_order() {
            let is_open = options.storeys.as_ref().is_none_or(|open| open.contains(&storey.id));
            let mut rooms: Vec<_> = state.rooms(storey.id).collect();
            rooms.sort_by_cached_key(|room| natural_key(&room.number));
            for mut parts in rooms.into_iter().map(|room| state.with_parts(room.id)) {
                parts.sort_by_cached_key(|part| natural_key(&state.number(*part)));
                // Those who are in a room without a desk of their own, and stay so, still use up its desks.
                let mut roaming = 0;
                for space in parts {
                    // Only main seats are proposed, so a second desk stays taken.
                    let (main, second): (Vec<_>, Vec<_>) =
                        state.sitters_at(space).into_iter().partition(|sitter| sitter.seat_number() == 0);
                    let mut people: Vec<_> =
                        main.iter().filter_map(|sitter| project.get(sitter.person()?)).collect();
                    let second_desks = state.peak(&[&main[..], &second].concat()).1 - state.peak(&main).1;
                    people.sort_by_key(|person| (&person.name, person.id));
                    let slots =
                        seating.slots_of(space).map(|slots| slots.saturating_sub(second_desks as usize));
                    let has_parts = !state.parts(space).is_empty();
                    let may_move = |person: &&Person| {
                        is_chosen(person)
                            && (second.is_empty() || slots != Some(1))
                            && (options.people.is_some() || (is_open && (slots.is_some() || has_parts)))
                    };
                    let (free, fixed): (Vec<&Person>, Vec<&Person>) = people.into_iter().partition(may_move);
                    let mut free = seating.parties_of(free, slots.unwrap_or(0));
                    let fixed = seating.parties_of(fixed, 0);
                    let mut available = slots.unwrap_or(0).saturating_sub(fixed.len());
                    roaming += if has_parts { fixed.len().saturating_sub(slots.unwrap_or(0)) } else { 0 };
                    let lent = available.saturating_sub(free.len()).min(roaming);
                    available -= lent;
                    roaming -= lent;
                    let class = if is_open && state.why_unoccupiable(space).is_none() {
                        seating.class_of(space, options)
                    } else {
                        CLOSED
                    };
                    unseated.extend(free.split_off(available.min(free.len())));
                    free.resize(if class == CLOSED { free.len() } else { available }, Party::default());
                    let tied =
                        fixed.into_iter().filter(|party| party.people.iter().any(|person| has_ties(person)));
                    for party in free.into_iter().chain(tied.map(|party| Party { is_fixed: true, ..party })) {
                        seating.spaces.push(space);
                        seating.slot_classes.push(class);
                        seating.parties.push(party);
                    }
                }
            }
        }
        let joiners = state
            .needing_a_seat()
            .into_iter()
            .filter(|person| is_chosen(&Person { is_pinned: false, ..(*person).clone() }));
        unseated.extend(joiners.map(|person| Party { people: vec![person], is_fixed: false }));
        seating.settle(unseated);
        seating
    }

    /// Returns how many people can be given `space` itself. Returns `None` if that is not known, or if its desks are
    /// the seats.
    fn slots_of(&self, space: SpaceId) -> Option<usize> {
        let state = self.state;
        let own = self.state.space(space)?;
        let beyond_desks =
            || state.capacity(space)?.checked_sub(state.seats(space)?).filter(|more| *more > 0);
        let slots = if own.is_workstation() || state.parts(space).is_empty() {
            state.capacity(space)
        } else {
            beyond_desks()
        };
        slots.map(|slots| (slots as usize).min(super::MOST_SEATS + 1))
    }

    /// Puts `people` in parties: one each while there are `seats`. Beyond that, people whose weekdays do not overlap
    /// share.
    fn parties_of(&self, people: Vec<&'a Person>, seats: usize) -> Vec<Party<'a>> {
        let mut parties = Vec::<Party<'a>>::new();
        let mut excess = people.len().saturating_sub(seats);
        for person in people {
            match parties.iter_mut().find(|party| excess > 0 && self.can_share(&party.people, person)) {
                Some(party) => {
                    party.people.push(person);
                    excess -= 1;
                }
                None => parties.push(Party { people: vec![person], is_fixed: false }),
            }
        }
        parties
    }

    fn can_share(&self, sitters: &[&Person], person: &Person) -> bool {
        sitters.iter().all(|sitter| !self.state.weekdays(sitter.id).meets(self.state.weekdays(person.id)))
    }

    /// Returns the class of the space's slots. A space is reserved for its department, or else for those that hold it
    /// as assignees.
    fn class_of(&mut self, space: SpaceId, options: &AllocationOptions) -> usize {
        let holdings =
            self.state.project().holdings.iter().filter(|holding| holding.role == OccupantType::Assignee);
        let areas: Vec<Area> = if self.state.project().holdings.is_empty() {
            Vec::new()
        } else {
            self.state.areas_around(space)
        };
        let assignees = holdings.filter(|holding| areas.contains(&holding.area)).filter_map(|holding| {
            match holding.actor {
                Actor::Department(department) => Some(department),
                Actor::Person(_) => None,
            }
        });
        let departments: Vec<_> = match self.state.department_of(space) {
            _ if !options.keeps_reservations => Vec::new(),
            Some(own) => vec![own],
            None => assignees.collect(),
        };
        let state = self.state;
        let needs_met = state.needs().filter(|need| state.meets(space, need)).collect();
        let class = SlotClass { reserved: departments, needs_met };
        self.classes.iter().position(|known| *known == class).unwrap_or_else(|| {
            self.classes.push(class);
            self.classes.len() - 1
        })
    }

    /// Returns, for each class of slot, whether a party of `people` may take it.
    fn admitted(&self, people: &[&Person]) -> Vec<bool> {
        let families: Vec<_> = people
            .iter()
            .map(|person| person.department.map(|id| self.state.project().ancestry(id)).unwrap_or_default())
            .collect();
        let needs: Vec<_> =
            self.state.needs().filter(|need| people.iter().any(|person| person.has(need))).collect();
        let admits = |(index, class): (usize, &SlotClass<'_>)| {
            let is_theirs = class.reserved.is_empty()
                || families
                    .iter()
                    .all(|family| class.reserved.iter().any(|department| family.contains(department)));
            people.is_empty()
                || (index != CLOSED && is_theirs && needs.iter().all(|need| class.needs_met.contains(need)))
        };
        self.classes.iter().enumerate().map(admits).collect()
    }

    /// Moves those who may not stay where they are, and then finds slots for those who have none.
    fn settle(&mut self, unseated: Vec<Party<'a>>) {
        let mut admitted: Vec<_> = self.parties.iter().map(|party| self.admitted(&party.people)).collect();
        for slot in 0..self.parties.len() {
            if !self.parties[slot].is_fixed && !admitted[slot][self.slot_classes[slot]] {
                let party = std::mem::take(&mut self.parties[slot]);
                let own = std::mem::replace(&mut admitted[slot], self.admitted(&[]));
                if let Some(party) = self.insert(party, own, &mut admitted) {
                    if self.slot_classes[slot] != CLOSED {
                        self.misplaced.extend(party.people.iter().map(|person| person.id));
                    }
                    self.parties[slot] = Party { is_fixed: true, ..party };
                }
            }
        }
        let mut hopeless: Vec<Vec<bool>> = Vec::new();
        for party in unseated {
            let own = self.admitted(&party.people);
            if hopeless.contains(&own) {
                self.waiting.push(party);
            } else if let Some(party) = self.insert(party, own.clone(), &mut admitted) {
                hopeless.push(own);
                self.waiting.push(party);
            }
        }
    }

    /// Finds the party a slot, moving as few others as possible. Returns the party if there is no slot for it.
    fn insert(&mut self, party: Party<'a>, own: Vec<bool>, admitted: &mut [Vec<bool>]) -> Option<Party<'a>> {
        // For each class that is reached, this holds the slot whose party would come into it, or `None` for the new
        // party.
        let mut comes_from: Vec<Option<Option<usize>>> =
            own.iter().map(|is_admitted| is_admitted.then_some(None)).collect();
        let mut queue: VecDeque<_> = (0..own.len()).rev().filter(|class| own[*class]).collect();
        while let Some(class) = queue.pop_front() {
            let slots = || {
                (0..self.parties.len())
                    .filter(|slot| self.slot_classes[*slot] == class && !self.parties[*slot].is_fixed)
            };
            if let Some(mut free) = slots().find(|slot| self.parties[*slot].people.is_empty()) {
                while let Some(Some(slot)) = comes_from[self.slot_classes[free]] {
                    self.parties.swap(free, slot);
                    admitted.swap(free, slot);
                    free = slot;
                }
                self.parties[free] = party;
                admitted[free] = own;
                return None;
            }
            for (slot, next) in slots().flat_map(|slot| (0..own.len()).map(move |next| (slot, next))) {
                if admitted[slot][next] && comes_from[next].is_none() {
                    comes_from[next] = Some(Some(slot));
                    queue.push_back(next);
                }
            }
        }
        Some(party)
    }

    pub fn movers(&self) -> usize {
        self.parties.iter().filter(|party| !party.is_fixed && !party.people.is_empty()).count()
    }

    /// Builds the assignment problem. The caller adds its distances and flows.
    pub fn problem(&self, move_cost: f32) -> AssignmentProblem {
        let mut ranges: FxHashMap<SpaceId, std::ops::Range<usize>> = FxHashMap::default();
        for (slot, space) in self.spaces.iter().enumerate() {
            for around in [*space, self.state.room_of(*space)] {
                ranges.entry(around).or_insert(slot..slot).end = slot + 1;
            }
        }
        let mut problem =
            AssignmentProblem { slot_classes: self.slot_classes.clone(), ..AssignmentProblem::default() };
        for party in &self.parties {
            let admitted = self.admitted(&party.people);
            let class =
                problem.admits.iter().position(|known| *known == admitted).unwrap_or(problem.admits.len());
            if class == problem.admits.len() {
                problem.admits.push(admitted);
            }
            let home = party
                .people
                .first()
                .and_then(|person| ranges.get(&self.home.space_of(person.id)?))
                .cloned()
                .unwrap_or_default();
            // A move always costs a little, so that nobody is moved for no gain.
            let move_cost =
                if home.is_empty() { 0.0 } else { move_cost.max(1e-3) * party.people.len() as f32 };
            problem.units.push(Unit { home, move_cost, is_fixed: party.is_fixed, class, ..Unit::default() });
        }
        problem
    }

    /// Returns where each person who takes part ends up, and who has no seat even by sharing one on other weekdays.
    pub fn places(&self, slots: &[usize]) -> (Vec<(PersonId, SpaceId)>, Vec<PersonId>) {
        let movers =
            self.parties.iter().zip(slots).filter(|(party, _)| !party.is_fixed && !party.people.is_empty());
        let mut seated: Vec<_> = movers.map(|(party, slot)| (party.people.clone(), *slot)).collect();
        let mut left_out = Vec::new();
        for person in self.waiting.iter().flat_map(|party| &party.people) {
            let admitted = self.admitted(&[person]);
            let shared = seated.iter_mut().filter(|(sitters, slot)| {
                admitted[self.slot_classes[*slot]] && self.can_share(sitters, person)
            });
            match shared.min_by_key(|(sitters, _)| sitters[0].department != person.department) {
                Some((sitters, _)) => sitters.push(person),
                None => left_out.push(person.id),
            }
        }
        let places = seated
            .iter()
            .flat_map(|(people, slot)| people.iter().map(|person| (person.id, self.spaces[*slot])));
        (places.collect(), left_out)
    }
}
