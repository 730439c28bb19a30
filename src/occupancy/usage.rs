//! Area, seats and occupants, shared out among departments and summed over any part of the building.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::{Area, DepartmentId, Programme, Space, SpaceId, Subject, WEEKDAY_NAMES, seats_for};
use crate::projection::State;

/// The floor area, seats and occupants of some part of the building.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Usage {
    pub area_m2: f64,
    /// The number of seats. A desk that two departments share is divided between them.
    pub seats: f64,
    /// The number of seats that nobody uses.
    pub vacant: f64,
    pub occupants: u32,
    /// How many occupants are in on each weekday.
    pub by_day: [u32; 7],
    /// How many occupants need help to get out in an emergency.
    pub assisted: u32,
}

impl std::ops::AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        self.area_m2 += other.area_m2;
        self.seats += other.seats;
        self.vacant += other.vacant;
        self.occupants += other.occupants;
        self.assisted += other.assisted;
        for (own, more) in self.by_day.iter_mut().zip(other.by_day) {
            *own += more;
        }
    }
}

impl Usage {
    pub fn of<'a>(shares: impl IntoIterator<Item = &'a Share>) -> Self {
        let mut total = Self::default();
        for share in shares {
            total += share.usage;
        }
        total
    }

    /// Returns how many occupants are in on the busiest weekday.
    pub fn peak(&self) -> u32 {
        self.by_day.into_iter().max().unwrap_or(0)
    }

    /// Returns a label such as "41 on Tuesday", or only the number if all working days are alike.
    pub fn peak_label(&self) -> String {
        let day = self.by_day.iter().position(|heads| *heads == self.peak()).unwrap_or(0);
        if self.by_day[..5].iter().all(|heads| *heads == self.peak()) {
            self.peak().to_string()
        } else {
            format!("{} on {}", self.peak(), WEEKDAY_NAMES[day])
        }
    }

    pub fn area_per_head_m2(&self) -> Option<f64> {
        (self.occupants > 0 && self.area_m2 > 0.0).then(|| self.area_m2 / f64::from(self.occupants))
    }

    /// Returns "Met", or else what falls short of `programme`.
    pub fn verdict(&self, programme: &Programme, units: crate::model::Units) -> String {
        let shortfalls = self.shortfalls(programme, units);
        if shortfalls.is_empty() { "Met".to_owned() } else { shortfalls.join(", ") }
    }

    /// Returns what falls short of `programme`, such as "2 seats short".
    pub fn shortfalls(&self, programme: &Programme, units: crate::model::Units) -> Vec<String> {
        let short = |needed: Option<u32>, has: f64| {
            needed.map(|needed| (f64::from(needed) - has - 1e-6).ceil()).filter(|short| *short > 0.0)
        };
        let seats = short(programme.seats.or(programme.heads), self.seats)
            .map(|short| crate::text::counted(short as usize, "seat", "seats"));
        let area = programme
            .area_m2
            .map(|needed| needed - self.area_m2)
            .filter(|short| *short > 0.05)
            .map(|short| units.area(short));
        seats.into_iter().chain(area).map(|what| format!("{what} short")).collect()
    }
}

/// One department's part of one space, without the spaces inside that.
pub struct Share {
    pub space: SpaceId,
    pub department: Option<DepartmentId>,
    pub usage: Usage,
}

/// People who belong to a room without a desk of their own, and so use those that are free.
#[derive(Default)]
struct Deskless {
    sitters: Vec<Subject>,
    seats_wanted: u32,
    seats_lent: u32,
}

impl<'a> State<'a> {
    /// Groups a room's people without a desk by the neighbourhood that their department has in it, if any.
    fn deskless_in(self, room: SpaceId) -> BTreeMap<Option<DepartmentId>, Deskless> {
        let mut groups: BTreeMap<_, Deskless> = BTreeMap::new();
        let holds_a_desk = |team: &DepartmentId| {
            self.workstations(room).iter().any(|desk| self.department_of(desk.id) == Some(*team))
        };
        for sitter in self.sitters_at(room) {
            groups
                .entry(self.sharing_team(sitter).map(|(team, _)| team).filter(holds_a_desk))
                .or_default()
                .sitters
                .push(sitter);
        }
        for (team, group) in &mut groups {
            let ratio = team.and_then(|team| self.project().get(team)?.sharing_ratio);
            group.seats_wanted = seats_for(self.peak(&group.sitters).1, ratio.unwrap_or(1.0));
        }
        groups
    }

    /// Shares a room out among departments. A seat in use counts for its occupant's department, and a vacant one for
    /// that of its space. The room's area goes with its seats or, if those are not known, with its occupants.
    pub fn shares_of_room(self, room: &Space) -> Vec<Share> {
        let project = self.project();
        let mut shares = Vec::new();
        let occupants = self.people_in(room.id);
        let has_desks = !room.is_workstation() && !self.workstations(room.id).is_empty();
        let seats = self.seats(room.id).unwrap_or(0);
        let mut deskless = if has_desks { self.deskless_in(room.id) } else { BTreeMap::new() };
        for space in self.with_parts(room.id).into_iter().rev() {
            let people = self.sitters_at(space);
            let own_seats = match self.space(space) {
                Some(part) if part.is_workstation() => self.seats(space).unwrap_or(0),
                _ if space == room.id && !has_desks => seats,
                _ => 0,
            };
            let used = self.peak(&people).1.min(own_seats);
            let mut borrowed = 0;
            if !deskless.is_empty() {
                let holder = self.department_of(space).filter(|holder| deskless.contains_key(&Some(*holder)));
                if let Some(group) = deskless.get_mut(&holder) {
                    borrowed = (own_seats - used).min(group.seats_wanted - group.seats_lent);
                    group.seats_lent += borrowed;
                }
            }
            let seats_each =
                |sitter: Subject| match deskless.values().find(|group| group.sitters.contains(&sitter)) {
                    Some(group) => f64::from(group.seats_lent) / group.sitters.len() as f64,
                    None => f64::from(used) / people.len() as f64,
                };
            let mut parts: BTreeMap<Option<DepartmentId>, Usage> = BTreeMap::new();
            for (sitter, person) in people.iter().filter_map(|it| Some((*it, project.get(it.person()?)?))) {
                let by_day = std::array::from_fn(|day| self.weekdays(sitter).has(day).into());
                *parts.entry(person.department).or_default() += Usage {
                    seats: seats_each(sitter),
                    occupants: 1,
                    by_day,
                    assisted: person.needs_assistance.into(),
                    ..Usage::default()
                };
            }
            let vacant = f64::from(own_seats.saturating_sub(used + borrowed));
            if vacant > 0.0 || (space == room.id && seats == 0 && occupants.is_empty()) {
                *parts.entry(self.department_of(space)).or_default() +=
                    Usage { seats: vacant, vacant, ..Usage::default() };
            }
            shares.extend(parts.into_iter().map(|(department, usage)| Share { space, department, usage }));
        }
        for usage in shares.iter_mut().map(|share| &mut share.usage) {
            let part = match (seats, occupants.len()) {
                (0, 0) => 1.0,
                (0, heads) => f64::from(usage.occupants) / heads as f64,
                _ => usage.seats / f64::from(seats),
            };
            usage.area_m2 = room.area_m2().unwrap_or(0.0) * part;
        }
        shares
    }

    /// Returns the shares of every room in the project.
    pub fn shares(self) -> Vec<Share> {
        let rooms = self.project().storeys.iter().flat_map(|storey| self.rooms(storey.id));
        rooms.flat_map(|room| self.shares_of_room(room)).collect()
    }

    /// Returns the space itself, and every group, room, zone, storey and building that it lies in.
    pub fn areas_around(self, space: SpaceId) -> Vec<Area> {
        let project = self.project();
        let Some(own) = self.space(space) else { return Vec::new() };
        let spaces: Vec<_> = std::iter::once(space)
            .chain(own.parent.into_iter().flat_map(|parent| project.ancestry(parent)))
            .collect();
        let zones =
            project.zones.iter().filter(|zone| spaces.iter().any(|space| zone.spaces.contains(space)));
        let mut areas: Vec<_> =
            zones.map(|zone| Area::Zone(zone.id)).chain(spaces.iter().copied().map(Area::Space)).collect();
        areas.push(Area::Storey(own.storey));
        areas.extend(project.get(own.storey).map(|storey| Area::Building(storey.building)));
        areas
    }

    /// Returns the rooms that lie in `area`, wholly or in part.
    pub fn rooms_of(self, area: Area) -> Vec<&'a Space> {
        let project = self.project();
        let rooms_around = |spaces: &mut dyn Iterator<Item = SpaceId>| {
            let rooms: BTreeSet<_> = spaces.map(|space| self.room_of(space)).collect();
            rooms.into_iter().filter_map(|room| project.get(room)).collect()
        };
        match area {
            Area::Space(space) => rooms_around(&mut std::iter::once(space)),
            Area::Zone(zone) => {
                rooms_around(&mut project.get(zone).into_iter().flat_map(|zone| zone.spaces.iter().copied()))
            }
            Area::Storey(storey) => self.rooms(storey).collect(),
            Area::Building(building) => project
                .storeys
                .iter()
                .filter(|storey| storey.building == building)
                .flat_map(|storey| self.rooms(storey.id))
                .collect(),
        }
    }

    pub fn usage_of(self, area: Area) -> Usage {
        let shares: Vec<_> =
            self.rooms_of(area).into_iter().flat_map(|room| self.shares_of_room(room)).collect();
        let is_whole = matches!(area, Area::Storey(_) | Area::Building(_));
        Usage::of(shares.iter().filter(|share| is_whole || self.areas_around(share.space).contains(&area)))
    }

    /// Sums the shares of `department` and of the departments that are part of it.
    pub fn usage_of_department(self, shares: &[Share], department: DepartmentId) -> Usage {
        let is_within = |part: &DepartmentId| self.project().ancestry(*part).contains(&department);
        let family: Vec<_> =
            self.project().departments.iter().map(|part| part.id).filter(is_within).collect();
        Usage::of(shares.iter().filter(|share| share.department.is_some_and(|own| family.contains(&own))))
    }

    /// Returns the schedule's SpaceProgramsToMove: the programmes of the departments whose people it moves, or whose
    /// seats it fills.
    pub fn moved_programmes(self) -> Vec<&'a Programme> {
        let project = self.project();
        if project.programmes.is_empty() {
            return Vec::new();
        }
        let concerned = |(_, move_): (usize, &crate::model::Move)| {
            let person = project.get(move_.subject().person()?)?;
            Some([person.department, move_.to.space().and_then(|to| self.department_of(to))])
        };
        let moved: BTreeSet<_> =
            self.projection.own_moves().filter_map(concerned).flatten().flatten().collect();
        let departments: Vec<_> = moved.into_iter().flat_map(|id| project.ancestry(id)).collect();
        project
            .by_name::<Programme>()
            .into_iter()
            .filter(|programme| departments.contains(&programme.department))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::Office;
    use crate::model::{Units, Weekdays};
    use crate::projection::Moment;

    fn figures(usage: Usage) -> (f64, f64, u32, f64) {
        (usage.area_m2, usage.seats, usage.occupants, usage.vacant)
    }

    #[test]
    fn the_figures_of_a_small_office_add_up() {
        let mut office = Office::new();
        let legal = office.edit.add_department("Legal").unwrap();
        let sales = office.project().get(office.person("Ann")).unwrap().department.unwrap();
        office.edit.change_unchecked([office.space("1.02")], |room| room.department = Some(legal));
        let zone =
            office.edit.add_zone("Mixed", &[office.space("1.01-A"), office.space("2.01")], false).unwrap();
        let storey = office.project().get(office.space("1.01")).unwrap().storey;
        office.plan("Bob", "2.01-A", 5);
        let projection = office.edit.projection(Some(office.schedule));
        let now = projection.present();
        let after = projection.at(Moment::After);

        // Level 1 has three rooms of 25 m², two of them with two desks; Level 2 has two, one with a desk.
        assert_eq!(figures(now.usage_of(Area::Storey(storey))), (75.0, 4.0, 3, 1.0));
        assert_eq!(figures(after.usage_of(Area::Storey(storey))), (75.0, 4.0, 2, 2.0));
        assert_eq!(figures(now.usage_of(Area::Zone(zone))), (12.5 + 25.0, 2.0, 1, 1.0));
        assert_eq!(figures(Usage::of(&now.shares())), (125.0, 5.0, 3, 2.0));
        assert_eq!(figures(now.usage_of_department(&now.shares(), sales)), (25.0 + 12.5, 3.0, 3, 0.0));
        assert_eq!(figures(now.usage_of_department(&now.shares(), legal)), (12.5, 1.0, 0, 1.0));
        assert_eq!(now.usage_of(Area::Storey(storey)).area_per_head_m2(), Some(25.0));

        let programme = Programme {
            id: office.edit.new_id(),
            department: sales,
            heads: Some(4),
            seats: None,
            area_m2: Some(45.0),
        };
        let verdicts = [now, after].map(|state| {
            state.usage_of_department(&state.shares(), sales).verdict(&programme, Units::Metric)
        });
        assert_eq!(verdicts, ["1 seat short, 7.5 m² short", "1 seat short"]);
    }

    #[test]
    fn shared_desks_count_on_the_peak_day_and_a_ratio_admits_more_than_there_are_seats() {
        let mut office = Office::new();
        let room = office.space("1.02");
        let [cat, dee] = ["Cat", "Dee"].map(|name| office.person(name));
        office.edit.set_weekdays(&[cat], Weekdays::of([0, 1]).unwrap());
        office.edit.set_weekdays(&[dee], Weekdays::of([1, 2]).unwrap());
        office.edit.change_unchecked([dee, office.person("Bob")], |person| person.space = Some(room));
        let usage = office.edit.projection(None).present().usage_of(Area::Space(room));
        assert_eq!((figures(usage), usage.peak_label()), ((25.0, 2.0, 3, 0.0), "3 on Tuesday".to_owned()));
        assert_eq!(office.codes(), ["over-capacity"]);
        office.edit.change_unchecked([room], |room| room.sharing_ratio = Some(1.5));
        assert_eq!(office.codes(), [""; 0]);
    }

    #[test]
    fn a_storey_counts_those_above_it_cumulatively() {
        let mut office = Office::new();
        let [lower, upper] = ["1.01", "2.01"]
            .map(|room| Area::Storey(office.project().get(office.space(room)).unwrap().storey));
        office.edit.change_unchecked([office.person("Ann")], |ann| ann.needs_assistance = true);
        office.edit.change_occupancy_number(lower, |number| number.rate_m2 = Some(10.0));
        office.edit.change_occupancy_number(upper, |number| {
            number.design_residents = Some(4);
            number.design_visitors = Some(2);
            number.visitors = Some(2);
        });
        let projection = office.edit.projection(None);
        assert_eq!(
            [lower, upper].map(|area| projection.present().cumulative(area)),
            [(3 + 2, Some(7 + 6)), (2, Some(6))]
        );
        assert_eq!(projection.present().headcount(lower).assisted_percent.map(f64::round), Some(33.0));
    }
}
