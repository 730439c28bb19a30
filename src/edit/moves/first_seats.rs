//! Giving a desk at once to those who have none.

use std::collections::BTreeMap;

use jiff::civil::Date;

use crate::edit::Edit;
use crate::model::{DepartmentId, Person, Subject};
use crate::projection::{Moment, Projection};
use crate::seating::{GroupDrop, GroupTarget, Way};

/// Returns who is at work on `today` without a seat, and gets none in the schedules of `projection`.
pub fn without_a_seat(projection: &Projection, today: Date) -> Vec<&Person> {
    let mut people = projection.at(Moment::After).needing_a_seat();
    people.retain(|person| person.space.is_none() && person.starts.is_none_or(|day| day <= today));
    people
}

impl Edit {
    /// Seats `people` in the present, each team together and near its members. Nobody else changes desks. Returns for
    /// how many there was a desk.
    pub fn seat_by_team(&mut self, people: &[&Person]) -> usize {
        let mut teams: BTreeMap<Option<DepartmentId>, Vec<Subject>> = BTreeMap::new();
        for person in people {
            teams.entry(person.department).or_default().push(person.id.into());
        }
        let mut teams = Vec::from_iter(teams);
        teams.sort_by_key(|(team, members)| (team.is_none(), std::cmp::Reverse(members.len())));
        let mut left = 0;
        for (team, members) in teams {
            left += self.seat_team(team, members);
        }
        people.len() - left
    }

    /// Returns how many are left without a desk.
    fn seat_team(&mut self, team: Option<DepartmentId>, mut waiting: Vec<Subject>) -> usize {
        let projection = self.projection(None);
        let (project, state) = (&projection.project, projection.at(Moment::After));
        let colleagues: Vec<_> =
            project.people.iter().filter(|person| team.is_some() && person.department == team).collect();
        let mut storeys = project.storeys_in_order();
        storeys.sort_by_cached_key(|storey| {
            let (people, seats) = state.storey_load(storey.id);
            let free = (seats as usize).saturating_sub(people);
            let there =
                colleagues.iter().filter(|person| state.storey_of(person.id.into()) == Some(storey.id));
            // The fullest storey that holds the whole team leaves the emptier ones for other teams.
            (std::cmp::Reverse(there.count()), free < waiting.len(), free.abs_diff(waiting.len()))
        });
        for storey in storeys {
            // A desk that an approved move is bound for is not free, and neither is one that it has yet to leave.
            let mut plan =
                GroupDrop::new(state, &waiting, &GroupTarget::Storey(storey.id, None)).plan(Way::Free);
            plan.placements.retain(|placement| {
                let present = projection.present();
                placement
                    .to
                    .space()
                    .is_some_and(|to| crate::moves::has_room(present, to, placement.subject, &[], &[]))
            });
            self.correct_teams(&plan);
            waiting.retain(|sitter| plan.placements.iter().all(|placement| placement.subject != *sitter));
            if waiting.is_empty() {
                break;
            }
        }
        waiting.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{Office, march};

    #[test]
    fn those_at_work_get_free_desks_beside_their_team_and_nobody_else_moves() {
        let mut office = Office::new();
        for (name, starts) in [("Eve", None), ("Fay", None), ("Gus", Some(march(9)))] {
            let person = Person { starts, ..Person::new(office.edit.new_id(), name) };
            office.edit.save_person(person).unwrap();
        }
        let projection = office.edit.projection(None);
        let waiting = without_a_seat(&projection, march(1));
        assert_eq!((waiting.len(), office.edit.seat_by_team(&waiting)), (3, 2));
        let seat = |name| office.project().get(office.person(name)).unwrap().space;
        assert_eq!(
            [seat("Dee"), seat("Ann"), seat("Gus")],
            [Some(office.space("1.02-B")), Some(office.space("1.01-A")), None]
        );
        assert_eq!(office.findings(), []);
    }
}
