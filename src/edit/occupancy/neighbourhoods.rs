//! The spaces that a department holds and shares.

use crate::edit::{Edit, Outcome, team_members};
use crate::model::{DepartmentId, Destination, SpaceId, Subject, seats_for};
use crate::moves::{Placement, has_room};
use crate::occupancy::TeamNeed;

impl Edit {
    /// Gives rooms and desks to a department, or to none. A room takes its desks with it. Nobody moves.
    pub fn paint_neighbourhood(&mut self, spaces: &[SpaceId], department: Option<DepartmentId>) {
        let projection = self.projection(None);
        let present = projection.present();
        for space in spaces {
            // A desk can leave a room's neighbourhood only once each desk names its own holder.
            let room = present.room_of(*space);
            if department.is_none() && room != *space {
                for desk in present.workstations(room).iter().filter(|desk| !spaces.contains(&desk.id)) {
                    self.change([desk.id], |own| own.department = present.department_of(desk.id));
                }
                self.change(self.project.ancestry(*space), |around| around.department = None);
            }
            self.change(present.with_parts(*space), |part| {
                part.department = department.filter(|_| part.id == *space)
            });
        }
    }

    /// Sets how many people a department has for each seat. The seats of its programme follow.
    pub fn set_sharing_ratio(&mut self, department: DepartmentId, ratio: Option<f64>) -> Outcome {
        self.update([department], |department| department.sharing_ratio = ratio)?;
        let programmes: Vec<_> =
            self.project.programmes.iter().filter(|it| it.department == department).map(|it| it.id).collect();
        self.change(programmes, |programme| {
            programme.seats =
                programme.heads.map(|heads| seats_for(heads, ratio.unwrap_or(1.0))).or(programme.seats);
        });
        Ok(())
    }

    /// Sets the heads and seats of a department's programme to what it needs once it has `growth` more people.
    pub fn set_growth(&mut self, department: DepartmentId, growth: u32) -> Outcome {
        let people = TeamNeed::of_all(&self.project).get(&department).map_or(0, |need| need.people);
        let id = self.new_id();
        let programme = self.programme_of(department, id);
        self.change([programme], |programme| programme.heads = Some(people.saturating_add(growth)));
        self.set_sharing_ratio(department, self.project.get(department).and_then(|it| it.sharing_ratio))
    }

    /// Lets a department's people belong to its neighbourhood without desks of their own: those who sit in it, and
    /// as many as fit of those who have no seat. Pins, needs and single offices hold. Returns how many changed.
    pub fn share_neighbourhood(&mut self, department: DepartmentId) -> usize {
        self.change([department], |department| {
            department.sharing_ratio = department.sharing_ratio.or(Some(1.0))
        });
        let projection = self.projection(None);
        let present = projection.present();
        let spaces = present.neighbourhood(department);
        let mut rooms: Vec<SpaceId> = spaces.iter().map(|space| present.room_of(*space)).collect();
        rooms.dedup();
        let mut members = team_members(present, department);
        members.retain(|sitter| {
            present.sharing_team(*sitter).is_some_and(|(team, _)| team == department)
                && !present.keeps_own_desk(*sitter)
        });
        let (seated, seatless): (Vec<Subject>, Vec<Subject>) =
            members.into_iter().partition(|sitter| present.space_of(*sitter).is_some());
        let mut placements = Vec::new();
        for (sitter, desk) in
            seated.into_iter().filter_map(|sitter| Some((sitter, present.space_of(sitter)?)))
        {
            if spaces.contains(&desk) && present.room_of(desk) != desk {
                placements.push(Placement::new(sitter, Destination::Space(present.room_of(desk))));
            }
        }
        let mut joining = Vec::new();
        for sitter in seatless {
            let fits = |room: &&SpaceId| {
                present.has_shared_place(**room, sitter, &joining)
                    && has_room(present, **room, sitter, &[], &joining)
            };
            if let Some(room) = rooms.iter().find(fits) {
                joining.push(Placement::new(sitter, Destination::Space(*room)));
            }
        }
        placements.extend(joining);
        self.correct(&placements);
        placements.len()
    }
}
