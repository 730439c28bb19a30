//! The commands about zones, programmes and moving whole departments.

use crate::app::state::{NamePrompt, Question, Workspace};
use crate::app::ui::Tip;
use crate::drawing::Colouring;
use crate::model::{Actor, DepartmentId, PersonId, StoreyId, Zone};
use crate::moves::Placement;
use crate::text::{counted, identity_key, listed};

impl Workspace {
    pub fn ask_for_zone(&mut self, is_compartment: bool) {
        let (title, noun) =
            if is_compartment { ("Make a fire compartment", "Compartment") } else { ("Make a zone", "Zone") };
        let spaces = self.view.selection.ids();
        let name = self.document.history.draft().unused_name(noun, |_: &Zone| true);
        self.open_dialog(NamePrompt::new(title, "Make", &name, move |workspace, name| {
            let zone = workspace.try_edit(title, |edit| edit.add_zone(name, &spaces, is_compartment))?;
            workspace.view.colouring = if is_compartment { Colouring::Compartment } else { Colouring::Zone };
            workspace.select([zone]);
            Ok(())
        }));
    }

    pub fn add_programme(&mut self, department: DepartmentId) {
        self.edit("Add a programme", |edit| Ok(edit.add_programme(department)));
    }

    /// Finds the department of that name, or the one person with that id, name or email. Shows why if there is none.
    pub fn actor_named(&mut self, text: &str) -> Option<Actor> {
        let project = self.project();
        let wanted = identity_key(text);
        let departments = project
            .departments
            .iter()
            .filter(|department| identity_key(&department.name) == wanted)
            .map(|department| Actor::Department(department.id));
        let people = project.people.iter().filter(|person| {
            [&person.staff_id, &person.name, &person.email].iter().any(|mark| identity_key(mark) == wanted)
        });
        match departments.chain(people.map(|person| Actor::Person(person.id))).collect::<Vec<_>>()[..] {
            _ if wanted.is_empty() => {}
            [only] | [only @ Actor::Department(_), ..] => return Some(only),
            [] => self.toast_error(format!("There is no person or department called “{text}”.")),
            _ => self.toast_error(format!("Several people are called {text}. Give the id or email.")),
        }
        None
    }

    /// Returns the moves that a drop in the stack would plan, and what to say of them.
    pub fn describe_restack(
        &self,
        department: Option<DepartmentId>,
        from: StoreyId,
        to: StoreyId,
    ) -> (Vec<Placement>, Tip) {
        let project = self.project();
        let restack = self.drop_state().restack(department, from, to);
        let names = |people: &[PersonId]| listed(people.iter().map(|person| project.name_of(*person)));
        let stays = [(&restack.left_over, "No seat is free for"), (&restack.pinned, "Pinned, and staying:")];
        let stays: Vec<_> = stays
            .into_iter()
            .filter(|(people, _)| !people.is_empty())
            .map(|(people, why)| format!("{why} {}.", names(people)))
            .collect();
        let count = restack.placements.len();
        let storey = project.storey_label(to);
        let tip = match count {
            _ if self.scene.is_past() => Tip {
                title: "This day is history".to_owned(),
                detail: "Turn the slider to now or later.".to_owned(),
                is_refusal: true,
            },
            0 => Tip {
                title: format!("Nobody can move to {storey}"),
                detail: stays.join(" "),
                is_refusal: true,
            },
            _ => Tip {
                title: format!("Move {} to {storey}", counted(count, "person", "people")),
                detail: stays.join(" "),
                is_refusal: false,
            },
        };
        (restack.placements, tip)
    }

    pub fn restack(&mut self, department: Option<DepartmentId>, from: StoreyId, to: StoreyId) {
        let (placements, tip) = self.describe_restack(department, from, to);
        if tip.is_refusal {
            return self.toast_error(format!("{}. {}", tip.title, tip.detail));
        }
        let state = self.drop_state();
        let stay = state.restack(department, from, to).left_over;
        self.place(&tip.title, &placements);
        if tip.detail.is_empty() {
            return self.toast(format!("Planned {}", counted(placements.len(), "move", "moves")));
        }
        let title =
            format!("{} planned, but not everyone goes", counted(placements.len(), "move is", "moves are"));
        let selected = if stay.is_empty() { "" } else { " Those who did not fit are selected." };
        self.select(stay);
        self.open_dialog(Question::message(title, tip.detail + selected));
    }
}
