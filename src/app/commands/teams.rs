//! Dropping a group of people, and the commands about whole departments.

use jiff::civil::Date;
use rayon::prelude::*;

use crate::app::state::{Action, DialogRequest, GroupChoice, Question, Workspace};
use crate::app::ui::Tip;
use crate::edit::{Edit, Outcome, without_a_seat};
use crate::model::{DepartmentId, Destination, Subject};
use crate::moves::{DropTarget, Placement};
use crate::seating::{GroupDrop, GroupTarget, TeamPlan, Way};
use crate::text::{capitalised, counted, listed};

impl Workspace {
    /// Names several people by their departments, if those are few: "Finance (45)".
    pub fn name_group(&self, people: &[Subject]) -> String {
        let project = self.project();
        let mut departments: Vec<_> = people.iter().map(|it| project.get(it.person()?)?.department).collect();
        departments.sort_unstable();
        departments.dedup();
        match departments.iter().copied().collect::<Option<Vec<DepartmentId>>>() {
            Some(teams) if people.len() > 1 && teams.len() <= 2 => {
                format!("{} ({})", listed(teams.into_iter().map(|team| project.name_of(team))), people.len())
            }
            _ => self.name_subjects(people),
        }
    }

    pub(super) fn name_target(&self, target: DropTarget) -> String {
        let (state, project) = (self.drop_state(), self.project());
        match target {
            DropTarget::Space { space, .. } => state.number(state.room_of(space)),
            DropTarget::Storey(storey, _) => project.storey_label(storey),
            DropTarget::Team(team) => format!("the place of {}", project.name_of(team)),
            DropTarget::Neighbourhood(team) => format!("the neighbourhood of {}", project.name_of(team)),
            DropTarget::Tray => "the tray".to_owned(),
            DropTarget::Out => "outside".to_owned(),
        }
    }

    pub(super) fn describe_group_drop(&self, people: &[Subject], target: DropTarget) -> Tip {
        let state = self.drop_state();
        let free = match target {
            DropTarget::Space { space, .. } => {
                let room = state.room_of(space);
                let mut staying = state.sitters_in(room);
                staying.retain(|sitter| !people.contains(sitter));
                state.capacity(room).unwrap_or(0).saturating_sub(state.peak(&staying).1) as usize
            }
            DropTarget::Storey(storey, _) => {
                let load = self.scene.loads.iter().find(|load| load.storey == storey);
                load.map_or(0, |load| (load.seats as usize).saturating_sub(load.people))
            }
            _ => 0,
        };
        let choice = if free < people.len() { " · release to choose who makes way" } else { "" };
        Tip::new(
            format!("Move {} to {}", self.name_group(people), self.name_target(target)),
            format!("{} free{choice}", counted(free, "seat is", "seats are")),
        )
    }

    /// Plans the drop at once if there is only the plain way to do it, and otherwise offers the ways.
    pub(super) fn drop_group(&mut self, people: Vec<Subject>, items: Vec<Placement>, target: DropTarget) {
        let derived = self.derived.clone();
        let state = derived.projection.at(self.drop_moment());
        let aim = match target {
            DropTarget::Space { space, point, .. } => GroupTarget::Spaces(vec![state.room_of(space)], point),
            DropTarget::Storey(storey, team) => GroupTarget::Storey(storey, team),
            DropTarget::Team(team) => GroupTarget::Team(team),
            DropTarget::Neighbourhood(team) => GroupTarget::Spaces(state.neighbourhood(team), None),
            DropTarget::Tray | DropTarget::Out => return,
        };
        let drop = GroupDrop::new(state, &people, &aim);
        let (group, place) = (self.name_group(&people), self.name_target(target));
        let mut ways = drop.ways();
        ways.par_iter_mut().for_each(|(_, plan)| {
            plan.keep_whole_teams(state, &people);
            plan.placements.extend(&items);
        });
        let exempt = match drop.not_sharing() {
            0 => String::new(),
            count => format!(
                " The team shares, but {} a single office or a need, and so a desk of their own.",
                counted(count, "person has", "people have")
            ),
        };
        let room = format!(
            "{} has {}, and {} needed.{exempt}",
            capitalised(&place),
            counted(drop.free(), "free seat", "free seats"),
            counted(drop.needed(), "is", "are")
        );
        let name = format!("Move {group} to {place}");
        match &ways[..] {
            [] if drop.plan(Way::Free).left_over.is_empty() => {
                let pinned = drop.plan(Way::Free).pinned;
                self.toast(match pinned.is_empty() {
                    true => "Nothing changes: they are there already".to_owned(),
                    false => format!("Pinned, and staying: {}", self.name_subjects(&pinned)),
                });
            }
            [] => self.toast_error(format!("{room} Nobody there can make way.")),
            [(Way::Free, plan)] if plan.pinned.is_empty() => self.place_group(&name, plan, None),
            _ => {
                let others = self.name_group(&drop.others);
                self.open_dialog(DialogRequest::GroupDrop(GroupChoice { name, room, people, others, ways }));
            }
        }
    }

    /// Returns the operation that puts `plan` into the schedule in view, or into the present while the floor is edited.
    /// Without a `date` the moves get the day in view.
    pub fn placing(&self, plan: TeamPlan, date: Option<Date>) -> impl FnOnce(&mut Edit) -> Outcome + use<> {
        let (viewed, moment, is_planning) = (self.view.schedule, self.drop_moment(), self.view.is_planning());
        move |edit| {
            if !is_planning {
                edit.correct_teams(&plan);
                return Ok(());
            }
            let schedule = edit.schedule_or_first(viewed)?;
            if plan.teams.is_empty() && date.is_none() {
                edit.plan_drop(schedule, moment, &plan.placements);
            } else {
                edit.plan_teams(schedule, moment, date, &plan);
            }
            Ok(())
        }
    }

    pub fn place_group(&mut self, name: &str, plan: &TeamPlan, date: Option<Date>) {
        self.place_by(name, self.placing(plan.clone(), date));
    }

    /// Makes an undo step of what [`Self::placing`] returned, or of an operation that does the same.
    pub fn place_by(&mut self, name: &str, placing: impl FnOnce(&mut Edit) -> Outcome) {
        if self.view.is_planning() {
            self.view.planning_moment = self.drop_moment();
        }
        self.edit(name, placing);
        // The list of moves scrolls to the selection when that changes.
        self.view.selection.version += 1;
    }

    /// Parks people and things. A whole department is parked as a team.
    pub(super) fn park(&mut self, name: &str, placements: Vec<Placement>) {
        let state = self.drop_state();
        let mut plan = TeamPlan { placements, ..TeamPlan::default() };
        if plan
            .placements
            .iter()
            .filter(|it| it.to == Destination::Parked && it.subject.person().is_some())
            .count()
            > 1
        {
            plan.keep_whole_teams(state, &[]);
        }
        self.place_group(name, &plan, None);
    }

    pub fn ask_to_seat_everyone(&mut self) {
        let (derived, today) = (self.derived.clone(), self.today);
        let waiting = without_a_seat(&derived.projection, today);
        if waiting.is_empty() {
            return self.toast("Everyone who is at work has a seat");
        }
        let (mut edit, projection, count) =
            (self.document.history.draft(), derived.projection.clone(), waiting.len());
        let seat = move |_: &_| (edit.seat_by_team(&without_a_seat(&projection, today)), edit);
        self.run_in_background("Finding desks", true, seat, move |workspace, (seated, edit)| {
            let title = format!("{} no desk", counted(count, "person has", "people have"));
            let text = match count - seated {
                0 => "There are free desks for all of them.".to_owned(),
                left => format!("There are free desks for {seated}, so {left} would still have none."),
            };
            let how = "Each team is kept together, and nobody else changes desks. It counts as where they sit today, so it plans no moves.";
            let mut question = Question::new(title, if seated > 0 { format!("{text} {how}") } else { "No desk is free.".to_owned() });
            if seated < count {
                question = question.or("Add desks…", |workspace| workspace.actions.push(Action::AddDesks));
            }
            if seated > 0 {
                let name = format!("Seat {}", counted(seated, "person", "people"));
                question = question.or(name.clone(), move |workspace| workspace.document.history.commit(&name, edit));
            }
            workspace.open_dialog(question);
        });
    }

    pub fn share_neighbourhood(&mut self, department: DepartmentId) {
        match self.edit("Share the desks", |edit| Ok(edit.share_neighbourhood(department))) {
            Some(0) => self.toast("Nobody of this team sits at its painted desks today. To plan their move, drag the team onto those desks."),
            Some(count) => self.toast(format!(
                "{} to the neighbourhood now",
                counted(count, "person belongs", "people belong")
            )),
            None => {}
        }
    }
}
