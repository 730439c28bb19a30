//! Changing where people and things are now.

use crate::edit::{Edit, MoveRequest};
use crate::geometry::Pose;
use crate::model::{Move, MovePayload, Project, Register, Schedule, SpaceId};
use crate::moves::{Placement, Spot};
use crate::projection::Projection;

impl Edit {
    /// Corrects the present as a planned move would change it: belongings come along, and a seat follows its desk.
    pub fn correct(&mut self, placements: &[Placement]) {
        if placements.is_empty() {
            return;
        }
        // The moves are planned in a trial that has no others, and are then enacted here.
        let mut trial = Self {
            project: Project {
                schedules: Register::default(),
                tasks: Register::default(),
                moves: Register::default(),
                ..self.project.clone()
            },
            lookups: Default::default(),
            ..self.clone()
        };
        let schedule = trial.new_id();
        trial.put(Schedule::new(schedule, String::new()));
        // With a move of its own, even a nudge counts as a change.
        let request = |placement: &Placement| {
            let move_id = matches!(placement.spot, Spot::Exactly(_)).then(|| trial.new_id());
            MoveRequest { move_id, ..(*placement).into() }
        };
        let requests: Vec<MoveRequest> = placements.iter().map(request).collect();
        trial.plan_step(schedule, None, &requests);
        let projection = trial.projection(Some(schedule));
        for move_ in desks_last(&projection, projection.moves().map(|(_, move_)| move_)) {
            let seat = move_.subject().item().and_then(|desk| projection.present().seat_of_desk(desk));
            self.enact(move_, seat);
            if let Some(seat) = seat.filter(|_| move_.to.space().is_none()) {
                self.delete(&[seat.into()]);
            }
        }
    }

    /// Makes a move's destination its subject's present place. `seat` is the workstation of a desk.
    pub(super) fn enact(&mut self, move_: &Move, seat: Option<SpaceId>) {
        let space = move_.to.space();
        match &move_.payload {
            MovePayload::Person { id, weekdays, .. } => {
                self.change([*id], |person| person.set_seat(move_.subject(), space, *weekdays));
            }
            MovePayload::Item { id, pose, seat_number } => {
                let old = self.project.get(*id).and_then(|item| item.pose);
                self.change([*id], |item| {
                    item.space = space;
                    item.storey = None;
                    item.pose = pose.filter(|_| space.is_some());
                    item.origin = crate::model::Origin::Own;
                });
                if let Some(seat) = seat {
                    self.carry_seat(seat, space, old.zip(*pose), seat_number.as_ref());
                }
            }
        }
    }

    /// Lets a workstation, and what stands or is planned to stand at it, follow its desk from one pose to another.
    pub(in crate::edit) fn carry_seat(
        &mut self,
        seat: SpaceId,
        to: Option<SpaceId>,
        shift: Option<(Pose, Pose)>,
        number: Option<&String>,
    ) {
        let before = self.project.clone();
        let Some(room) = to.and_then(|to| before.get(*before.ancestry(to).last()?)) else {
            return self.change([seat], |seat| seat.is_retired = true);
        };
        // A desk that has been away has no pose to go by. One that was only planned has.
        let was_retired = shift.is_none() && before.get(seat).is_some_and(|seat| seat.is_retired);
        self.change([seat], |moved| {
            moved.parent =
                if before.ancestry(seat).contains(&room.id) { moved.parent } else { Some(room.id) };
            moved.storey = room.storey;
            moved.is_retired = false;
            moved.number = number.unwrap_or(&moved.number).clone();
            if !was_retired {
                moved.seat = moved.seat.zip(shift).map(|(pose, (from, to))| pose.carried(from, to));
                moved.outline = shift.map(|(from, to)| moved.outline.carried(from, to)).unwrap_or_default();
            }
        });
        if was_retired {
            return;
        }
        let carried = |pose: Option<Pose>| pose.zip(shift).map(|(pose, (from, to))| pose.carried(from, to));
        let desk = before.get(seat).and_then(|seat| seat.desk);
        // A later move of the desk that gives no number means the one that the seat has had until now.
        let old_number = before.get(seat).map(|seat| seat.number.clone()).filter(|_| number.is_some());
        let later = before
            .moves
            .iter()
            .filter(|move_| move_.is_open() && desk.is_some() && move_.subject().item() == desk);
        self.change(later.map(|move_| move_.id), |move_| {
            if let MovePayload::Item { seat_number: unstated @ None, .. } = &mut move_.payload {
                unstated.clone_from(&old_number);
            }
        });
        let at_seat = before.elements.iter().filter(|item| item.space == Some(seat) && Some(item.id) != desk);
        self.change(at_seat.map(|item| item.id), |item| item.pose = carried(item.pose));
        let arriving = before.moves.iter().filter(|move_| move_.to.space() == Some(seat));
        self.change(arriving.map(|move_| move_.id), |move_| {
            if let MovePayload::Item { pose, .. } = &mut move_.payload {
                *pose = carried(*pose);
            }
        });
    }
}

/// Orders the moves of one step for enacting, with desks last: poses at a workstation are given as if its desk had not
/// moved.
pub(super) fn desks_last<'a>(
    projection: &Projection,
    moves: impl Iterator<Item = &'a Move>,
) -> Vec<&'a Move> {
    let mut moves: Vec<_> = moves.collect();
    moves.sort_by_key(|move_| {
        move_.subject().item().and_then(|item| projection.present().seat_of_desk(item)).is_some()
    });
    moves
}
