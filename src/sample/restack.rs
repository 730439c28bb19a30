//! The moves that are under way.

use glam::DVec2;
use jiff::ToSpan;
use jiff::civil::{Date, Weekday};

use super::Builder;
use crate::edit::{MoveRequest, Outcome, Refusal};
use crate::geometry::Pose;
use crate::model::{Destination, Kind, Move, ScheduleId};
use crate::moves::{Placement, Spot};

/// Returns a Friday two or three weeks ahead.
pub(super) fn first_move_day(today: Date) -> Date {
    today.saturating_add(2.weeks()).nth_weekday(1, Weekday::Friday).unwrap_or(today)
}

impl Builder {
    fn destination(&self, number: &str) -> Outcome<Destination> {
        Ok(Destination::Space(self.space(number)?.id))
    }

    /// Returns the move of whoever sits at `from`. With an empty `to`, they leave.
    pub(super) fn person_move(&self, from: &str, to: &str) -> Outcome<MoveRequest> {
        let seat = self.destination(from)?.space();
        let person = self.edit.project().people.iter().find(|person| person.space == seat);
        let person = person.ok_or_else(|| Refusal(format!("Nobody in the sample sits at {from}.")))?;
        Ok(Placement::new(person.id, if to.is_empty() { Destination::Out } else { self.destination(to)? })
            .into())
    }

    pub(super) fn plan_restack(&mut self, first_day: Date) -> Outcome<ScheduleId> {
        let schedule = self.edit.add_schedule("Spring restack")?;
        let second_day = first_day.saturating_add(1.week());

        let first = [
            ("2.02-A", "2.10-D"),
            ("2.04-B", "2.11-C"),
            ("2.12-B", "3.12-C"),
            ("3.10-A", "3.11-B"),
            ("3.11-B", "3.10-A"),
            ("1.10-C", ""),
        ];
        let first =
            first.into_iter().map(|(from, to)| self.person_move(from, to)).collect::<Outcome<Vec<_>>>()?;
        self.edit.plan_step(schedule, Some(first_day), &first);

        let second = [
            ("3.03-A", "2.02-A"),
            ("1.10-M", "1.10-C"),
            ("3.04-B", "3.03-A"),
            ("1.11-A", "1.04-B"),
            ("2.10-W", "2.11-J"),
            // A ring of six, which is one more than a wave.
            ("2.01-A", "2.03-A"),
            ("2.03-A", "3.02-A"),
            ("3.02-A", "3.12-G"),
            ("3.12-G", "2.12-H"),
            ("2.12-H", "2.10-A"),
            ("2.10-A", "2.01-A"),
        ];
        let mut second =
            second.into_iter().map(|(from, to)| self.person_move(from, to)).collect::<Outcome<Vec<_>>>()?;
        let project = self.edit.project();
        let joiner = project
            .people
            .iter()
            .filter(|person| person.starts.is_some())
            .min_by_key(|person| &person.staff_id);
        let seat = self.destination("3.10-H")?;
        let studio = self.destination("2.11")?;
        second.extend(joiner.map(|joiner| MoveRequest::from(Placement::new(joiner.id, seat))));
        let spot = Spot::Exactly(Pose::new(DVec2::new(17.6, 11.18), 0.0));
        let plotter = project.elements.iter().find(|item| item.name == "Plotter");
        second
            .extend(plotter.map(|plotter| {
                MoveRequest::from(Placement { subject: plotter.id.into(), to: studio, spot })
            }));
        self.edit.plan_step(schedule, Some(second_day), &second);

        // One pedestal is forgotten, so that there is a finding to try.
        let project = self.edit.project();
        let is_pedestal = |move_: &&Move| {
            move_
                .subject()
                .item()
                .and_then(|id| project.get(id))
                .is_some_and(|item| item.kind == Kind::Pedestal)
        };
        let forgotten = project
            .moves
            .iter()
            .filter(|move_| move_.is_open())
            .filter(is_pedestal)
            .min_by_key(|move_| move_.number)
            .map(|move_| move_.id);
        self.edit.remove_moves(forgotten.as_slice());
        Ok(schedule)
    }
}
