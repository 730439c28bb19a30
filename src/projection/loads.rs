//! How many people and seats each storey has.

use rustc_hash::{FxHashMap, FxHashSet};

use super::State;
use crate::model::{SpaceId, StoreyId};

/// The number of people and of seats on each storey.
pub type StoreyLoads = FxHashMap<StoreyId, (usize, u32)>;

impl State<'_> {
    /// Returns the [load](Self::storey_load) of every storey. It adjusts the present's counts for the people who have
    /// moved, and counts afresh only the rooms that desks leave or come to.
    pub fn storey_loads(self) -> StoreyLoads {
        let (project, projection) = (self.project(), self.projection);
        let present = projection.present();
        let at_present =
            || project.storeys.iter().map(|storey| (storey.id, present.storey_load(storey.id))).collect();
        let mut loads = projection.index.loads.get_or_init(at_present).clone();
        if self.steps == 0 {
            return loads;
        }
        let refitted: FxHashSet<SpaceId> = projection
            .moving_desks()
            .flat_map(|(seat, _)| [present.room_of(seat), self.room_of(seat)])
            .collect();
        self.recount(&mut loads, present, &refitted);
        let storey_of = |space: Option<SpaceId>| {
            let space = project.get(space?).filter(|space| !space.is_retired)?;
            (refitted.is_empty() || !refitted.contains(&present.room_of(space.id))).then_some(space.storey)
        };
        let done = projection.moves().take_while(|(step, _)| *step < self.steps).map(|(_, move_)| move_);
        for move_ in done.filter(|move_| move_.subject().person().is_some()) {
            let is_last = self.last_move(move_.subject()).is_some_and(|last| std::ptr::eq(last, move_));
            let Some((space, _)) = project.seat(move_.subject()).filter(|_| is_last) else { continue };
            for (storey, change) in [(storey_of(space), -1), (storey_of(move_.to.space()), 1)] {
                if let Some((people, _)) = storey.and_then(|storey| loads.get_mut(&storey)) {
                    *people = people.wrapping_add_signed(change);
                }
            }
        }
        loads
    }

    /// Brings the `loads` of `earlier` up to date, where only `rooms` differ from it.
    pub fn recount(self, loads: &mut StoreyLoads, earlier: State<'_>, rooms: &FxHashSet<SpaceId>) {
        for room in rooms.iter().filter_map(|room| self.project().get(*room)) {
            if let Some((people, seats)) = loads.get_mut(&room.storey)
                && self.projection.index.rooms.of(room.storey).contains(&room.id)
            {
                let [was, is] = [earlier, self].map(|state| state.room_load(room.id));
                *people = (*people + is.0).saturating_sub(was.0);
                *seats = seats.saturating_sub(was.1).saturating_add(is.1);
            }
        }
    }

    fn room_load(self, room: SpaceId) -> (usize, u32) {
        (self.sitters_in(room).len(), self.seats(room).unwrap_or(0))
    }

    /// Returns how many people sit on a storey, and how many seats it is known to have.
    pub fn storey_load(self, storey: StoreyId) -> (usize, u32) {
        let rooms = self.rooms(storey).map(|room| self.room_load(room.id));
        rooms.fold((0, 0), |sum, (people, seats)| (sum.0 + people, sum.1.saturating_add(seats)))
    }
}
