//! Who holds a space, and how many people may share its seats.

use super::State;
use crate::model::{DepartmentId, SpaceId, Subject, people_for};

impl State<'_> {
    /// Returns the department that a space is for, or else that of the group or room around it.
    pub fn department_of(self, space: SpaceId) -> Option<DepartmentId> {
        let own = self.space(space)?;
        let mut around = own.parent.into_iter().flat_map(|parent| self.project().ancestry(parent));
        own.department.or_else(|| around.find_map(|id| self.space(id)?.department))
    }

    /// Returns a sitter's department and its sharing ratio, if it works in a neighbourhood.
    pub fn sharing_team(self, sitter: Subject) -> Option<(DepartmentId, f64)> {
        let project = self.project();
        let department = project.get(project.get(sitter.person()?)?.department?)?;
        Some((department.id, department.sharing_ratio?))
    }

    /// Returns the sharing ratio of the neighbourhood that a space is in. A team that arrives in several waves may
    /// share it from the first.
    fn neighbourhood_ratio(self, space: SpaceId) -> f64 {
        let teams = self.department_of(space).into_iter().chain(self.takers_to_come(space));
        teams.filter_map(|team| self.project().get(team)?.sharing_ratio).fold(1.0, f64::max)
    }

    /// Returns how many people may belong to `space` at once: its seats, times its own sharing ratio or else those of
    /// the neighbourhoods in it. A neighbourhood's people belong to the room, so a desk itself never holds more.
    pub fn capacity(self, space: SpaceId) -> Option<u32> {
        let stored = self.project().get(space)?;
        let seats = f64::from(self.seats(space)?);
        if stored.sharing_ratio.is_some() || stored.is_workstation() {
            return Some(people_for(seats, stored.sharing_ratio.unwrap_or(1.0)));
        }
        let desks = self.workstations(space);
        let places = desks
            .iter()
            .map(|desk| f64::from(self.seats(desk.id).unwrap_or(0)) * self.neighbourhood_ratio(desk.id));
        Some(people_for(
            places.reduce(|a, b| a + b).unwrap_or_else(|| seats * self.neighbourhood_ratio(space)),
            1.0,
        ))
    }

    /// Returns the desks that a department holds, and its rooms that have none, from the ground up.
    pub fn neighbourhood(self, department: DepartmentId) -> Vec<SpaceId> {
        let rooms = self.project().storeys_in_order().into_iter().flat_map(|storey| self.rooms(storey.id));
        let spaces = rooms.flat_map(|room| self.with_parts(room.id));
        spaces
            .filter(|space| self.parts(*space).is_empty() && self.department_of(*space) == Some(department))
            .collect()
    }

    /// Returns whether a sitter has a desk to themselves even in a team that shares: for a pin, a need, an office of
    /// their own, or because it is not their main seat.
    pub fn keeps_own_desk(self, sitter: Subject) -> bool {
        let Some(person) = sitter.person().and_then(|id| self.project().get(id)) else { return true };
        let has_office =
            self.space_of(sitter).is_some_and(|space| self.seats(self.room_of(space)) == Some(1));
        person.is_pinned
            || has_office
            || sitter.seat_number() > 0
            || self.needs().any(|need| person.has(need))
    }
}
