//! Turning a drop into moves, whether it came from the pointer, a menu or the keyboard.

use crate::app::state::{Question, Workspace};
use crate::app::ui::Tip;
use crate::edit::team_members;
use crate::model::{Destination, Move, MoveId, Space, SpaceId, Subject};
use crate::moves::{DragPayload, DropTarget, DropVerdict, Placement, judge_drop};
use crate::projection::Moment;
use crate::seating::TeamPlan;
use crate::text::{capitalised, counted, short_date};

impl Workspace {
    /// Returns the date that a drop of `subject` would get.
    fn drop_date(&self, subject: Subject) -> Option<jiff::civil::Date> {
        let projection = &self.derived.projection;
        let moment = self.drop_moment();
        projection.date_of_move(subject, moment).unwrap_or_else(|| projection.date_for_new_move(moment))
    }

    pub fn judge(&self, payload: &DragPayload, target: DropTarget) -> DropVerdict {
        if self.scene.is_past() {
            return DropVerdict::Refused(
                "This day is history. Turn the slider to now or later to plan a move".to_owned(),
            );
        }
        judge_drop(self.drop_state(), payload, target, !self.view.is_planning())
    }

    /// Returns the selected people and items or, with only departments or spaces selected, what is in them.
    pub fn selected_payload(&self) -> DragPayload {
        let state = self.drop_state();
        let mut subjects = self.view.selection.subjects(self.project());
        if subjects.is_empty() {
            subjects.extend(
                self.view.selection.ids().into_iter().flat_map(|department| team_members(state, department)),
            );
        }
        match self.view.selection.ids::<Space>()[..] {
            _ if !subjects.is_empty() => DragPayload::of(subjects),
            [room] if state.room_of(room) == room => DragPayload::contents(state, room),
            ref spaces => DragPayload::of(spaces.iter().flat_map(|space| state.sitters_in(*space))),
        }
    }

    /// Returns the selected moves, and the moves in view of the selected people and items.
    pub fn selected_moves(&self) -> Vec<MoveId> {
        let move_of = |subject: Subject| {
            self.derived.projection.own_move(subject, self.drop_date(subject)).map(|move_| move_.id)
        };
        self.view
            .selection
            .objects()
            .iter()
            .filter_map(|object| object.id().or_else(|| move_of(Subject::of(*object)?)))
            .collect()
    }

    pub fn remove_moves(&mut self, moves: &[MoveId]) {
        let name = format!("Remove {}", counted(moves.len(), "move", "moves"));
        let before = self.project().clone();
        self.apply(&name, |edit| edit.remove_moves(moves));
        let is_lost = |move_: &&Move| {
            move_.with.is_none() && !moves.contains(&move_.id) && self.project().get(move_.id).is_none()
        };
        let others: Vec<_> = before.moves.iter().filter(is_lost).map(Move::subject).collect();
        if !others.is_empty() {
            self.toast_error(format!(
                "The workstation went with it, and so did the move of {}.",
                before.summary_of(others)
            ));
        }
    }

    /// Names one subject, or counts several, as in "3 people and 2 chairs".
    pub fn name_subjects(&self, subjects: &[Subject]) -> String {
        match subjects {
            [only] => self.project().name_of(*only),
            several => self.project().summary_of(several.iter().copied()),
        }
    }

    pub fn describe_drop(&self, payload: &DragPayload, target: DropTarget, verdict: &DropVerdict) -> Tip {
        let state = self.drop_state();
        let project = self.project();
        let (title, detail) = match verdict {
            DropVerdict::Refused(reason) => {
                let is_fixed = |subject: &Subject| {
                    subject.item().and_then(|id| project.get(id)).is_some_and(|item| !item.class.is_movable())
                };
                let title =
                    if payload.subjects.iter().any(is_fixed) { "Cannot be moved" } else { "Cannot go here" };
                return Tip { title: title.to_owned(), detail: reason.clone(), is_refusal: true };
            }
            DropVerdict::Group { people, .. } => return self.describe_group_drop(people, target),
            DropVerdict::Stay => {
                (capitalised(&self.name_subjects(&payload.subjects)), "Nothing changes".to_owned())
            }
            DropVerdict::Taken { space, sitter, .. } => (
                format!("{} is taken by {}", state.number(*space), project.name_of(*sitter)),
                "Release to swap, or to park them".to_owned(),
            ),
            DropVerdict::Go(placements) => {
                (self.name_move(placements, target), self.detail_of_move(placements))
            }
        };
        Tip { title, detail, is_refusal: false }
    }

    fn name_move(&self, placements: &[Placement], target: DropTarget) -> String {
        let state = self.drop_state();
        let who = self.name_group(&placements.iter().map(|placement| placement.subject).collect::<Vec<_>>());
        let space = match (placements, target) {
            (_, DropTarget::Tray) => return format!("Park {who}"),
            (_, DropTarget::Out) if self.view.is_planning() => return format!("Move {who} out"),
            (_, DropTarget::Out) => return format!("Take {who} off the plan"),
            ([only], DropTarget::Space { space, .. }) => only.to.space().unwrap_or(space),
            (_, DropTarget::Space { space, .. }) => state.room_of(space),
            _ => return format!("Move {who} to {}", self.name_target(target)),
        };
        if self.view.is_planning() {
            format!("Move {who} to {}", state.number(space))
        } else {
            format!("Put {who} in {}", state.number(space))
        }
    }

    fn detail_of_move(&self, placements: &[Placement]) -> String {
        let Some(first) = placements.first() else { return String::new() };
        let state = self.drop_state();
        let date = self.drop_date(first.subject);
        let own_move =
            self.derived.projection.own_move(first.subject, date).filter(|_| self.view.is_planning());
        let origin = own_move.and_then(|move_| move_.from);
        if origin.is_some() && origin == first.to.space() && first.subject.person().is_some() {
            return "Back where they started, which removes the move".to_owned();
        }
        let along = placements.iter().flat_map(|placement| match placement.subject {
            Subject::Person(person) => state.travellers(person).iter().map(|item| item.id.into()).collect(),
            Subject::OtherSeat(..) => Vec::new(),
            Subject::Item(desk) => {
                state.seat_of_desk(desk).map(|seat| state.subjects_at(seat)).unwrap_or_default()
            }
        });
        let along = Some(self.project().summary_of(along)).filter(|along| !along.is_empty());
        let is_free_desk =
            first.subject.person().is_some() && first.to.space().and_then(|to| state.seats(to)).is_some();
        let days = self.derived.projection.dates_for_drop(self.drop_moment(), placements);
        let dates: std::collections::BTreeSet<_> = days.dates.iter().flatten().copied().collect();
        let when = if self.view.is_planning() {
            Some(crate::text::listed(dates.into_iter().map(short_date))).filter(|dates| !dates.is_empty())
        } else {
            Some("counts at once, with no move".to_owned())
        };
        let is_reserved = |placement: &Placement| {
            let end = self.derived.projection.through(None);
            let person = placement.subject.person();
            let to = placement.to.space().filter(|to| person.is_some() && end.seats(*to) == Some(1));
            to.is_some_and(|to| {
                end.people_at(to)
                    .iter()
                    .any(|other| Some(*other) != person && !state.people_at(to).contains(other))
            })
        };
        let seat = match (days.is_clear, self.view.is_planning() && placements.iter().any(is_reserved)) {
            (false, _) if own_move.is_some_and(|move_| move_.leg.is_some()) => {
                "not free yet on that day, so the waves will change"
            }
            (false, _) => "not free yet on that day",
            (true, true) => "free then, but reserved for a later move",
            (true, false) => "free",
        };
        let parts =
            [is_free_desk.then(|| seat.to_owned()), along.map(|along| format!("takes {along}")), when];
        capitalised(&parts.into_iter().flatten().collect::<Vec<_>>().join(" · "))
    }

    pub fn drop_payload(&mut self, payload: &DragPayload, target: DropTarget) {
        match self.judge(payload, target) {
            DropVerdict::Stay => {}
            DropVerdict::Refused(reason) => self.toast_error(format!("{reason}.")),
            DropVerdict::Group { people, items } => self.drop_group(people, items, target),
            DropVerdict::Go(placements) if target == DropTarget::Tray => {
                self.park(&self.name_move(&placements, target), placements)
            }
            DropVerdict::Go(placements) => self.place(&self.name_move(&placements, target), &placements),
            DropVerdict::Taken { mover, space, sitter } => self.ask_about_sitter(mover, space, sitter),
        }
    }

    pub fn plan_joiners_and_leavers(&mut self) {
        let today = self.today;
        let planning = |edit: &mut crate::edit::Edit| {
            edit.plan_joiners_and_leavers(crate::edit::JOINERS_AND_LEAVERS, today)
        };
        let Some(changes) = self.edit("Plan joiners and leavers", planning) else { return };
        if changes.schedule.is_none() {
            return self.toast("Nobody has a first or last day that still needs a move.");
        }
        self.view.schedule = changes.schedule;
        self.toast(changes.sentence());
    }

    fn ask_about_sitter(&mut self, mover: Subject, space: SpaceId, sitter: Subject) {
        let state = self.drop_state();
        let project = self.project();
        let mover_name = project.name_of(mover);
        let sitter_name = project.name_of(sitter);
        let number = state.number(space);
        let arrive = Placement::new(mover, Destination::Space(space));
        let (make_way, verb) = if self.view.is_planning() {
            (Placement::new(sitter, Destination::Parked), "Park")
        } else {
            (Placement::new(sitter, Destination::Out), "Unseat")
        };
        let old_seat = state.space_of(mover);
        let text = match old_seat {
            Some(seat) => format!(
                "A swap sends {sitter_name} to {}. Otherwise they wait under “Needs a seat”.",
                state.place_label(seat)
            ),
            None => {
                format!("{mover_name} has no seat to swap, so {sitter_name} would wait under “Needs a seat”.")
            }
        };
        let name = format!("Move {mover_name} to {number}");
        let mut question = Question::new(format!("{number} is taken by {sitter_name}"), text)
            .or(format!("{verb} {sitter_name}"), move |workspace| {
                workspace.place(&name, &[arrive, make_way])
            });
        if let Some(seat) = old_seat {
            let name = format!("Swap {mover_name} and {sitter_name}");
            question = question.or("Swap", move |workspace| {
                workspace.place(&name, &[arrive, Placement::new(sitter, Destination::Space(seat))])
            });
        }
        self.open_dialog(question);
    }

    pub fn place(&mut self, name: &str, placements: &[Placement]) {
        let days = |workspace: &Self| {
            let day = |it: &Placement| {
                workspace.derived.projection.date_of_move(it.subject, Moment::After).flatten()
            };
            placements
                .iter()
                .filter(|it| it.subject.person().is_some())
                .map(|it| (it.subject, day(it)))
                .collect::<Vec<_>>()
        };
        let before = days(self);
        self.place_group(name, &TeamPlan { placements: placements.to_vec(), ..TeamPlan::default() }, None);
        let put_off = before.into_iter().zip(days(self)).filter_map(|((person, was), (_, now))| {
            let (was, now) = was.zip(now).filter(|(was, now)| was < now)?;
            Some(format!(
                "{} now moves on {}, and not on {}.",
                self.project().name_of(person),
                short_date(now),
                short_date(was)
            ))
        });
        let put_off: Vec<_> = put_off.take(2).collect();
        if !put_off.is_empty() {
            self.toast(put_off.join(" "));
        }
    }
}
