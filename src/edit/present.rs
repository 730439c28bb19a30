//! Changing where people and things are now.

use super::{Edit, Request};
use crate::model::*;
use crate::planning::{Placement, Spot, State};

impl Edit {
    /// Corrects the present as a planned move would change it: belongings come along, and a seat follows its desk.
    pub fn correct(&mut self, placements: &[Placement]) {
        let (schedules, tasks, lines) = Default::default();
        let mut trial =
            Self { project: Project { schedules, tasks, lines, ..self.project.clone() }, ..self.clone() };
        let schedule = trial.new_id();
        trial.put(Schedule {
            id: schedule,
            name: String::new(),
            status: ScheduleStatus::Draft,
            parent: None,
        });
        // With a line of its own, even a nudge counts as a change.
        let request = |placement: &Placement| {
            let line = matches!(placement.spot, Spot::Exactly(_)).then(|| trial.new_id());
            Request { line, ..(*placement).into() }
        };
        let requests: Vec<Request> = placements.iter().map(request).collect();
        trial.plan_step(schedule, None, &requests);
        let projection = trial.projection(Some(schedule));
        self.enact(projection.through(None), projection.lines().map(|(_, line)| line.subject()));
    }

    /// Makes the place that each subject has in `state` its present one.
    fn enact(&mut self, state: State<'_>, subjects: impl Iterator<Item = Subject>) {
        for subject in subjects {
            let space = state.space_of(subject);
            match subject {
                Subject::Person(id) => {
                    self.change([id], |p| (p.space, p.weekdays) = (space, state.weekdays(id)))
                }
                Subject::Item(id) => {
                    self.change([id], |item| {
                        (item.space, item.storey, item.pose) = (space, None, state.pose(id))
                    });
                    state.seat_of_desk(id).into_iter().for_each(|seat| self.enact_seat(state, seat));
                }
            }
        }
    }

    fn enact_seat(&mut self, state: State<'_>, seat: SpaceId) {
        if state.is_away(seat) {
            self.delete(&[seat.into()]);
            return;
        }
        state.space(seat).into_iter().for_each(|moved| _ = self.put(moved.into_owned()));
        let items = state.subjects_at(seat).into_iter().filter_map(Subject::item);
        self.change(items, |item| item.pose = state.pose(item.id));
        let arriving: Vec<LineId> =
            self.project.lines.iter().filter(|l| l.to.space() == Some(seat)).map(|l| l.id).collect();
        self.change(arriving, |line| {
            if let Load::Item { pose, .. } = &mut line.load {
                *pose = pose.and_then(|home| state.world_from_home(seat, home));
            }
        });
    }
}
