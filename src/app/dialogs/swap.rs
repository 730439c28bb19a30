//! The dialog that asks which two people, or which two teams, trade places.

use egui::Ui;
use lucide_icons::Icon;

use super::{Dialog, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets::{SearchEntry, SearchList};
use crate::edit::team_members;
use crate::model::{Actor, Department, Destination, Object, Person, Subject};
use crate::moves::{DragPayload, DropTarget, Placement};

pub struct Swap {
    first: Option<(Actor, String)>,
    list: SearchList<Actor>,
}

/// Lists those who have a place to trade: all of them, or else the others of the kind of `first`.
fn candidates(workspace: &Workspace, first: Option<Actor>) -> SearchList<Actor> {
    let (project, state) = (workspace.project(), workspace.drop_state());
    let entry = |value: Actor, icon, detail| SearchEntry {
        value,
        icon,
        title: project.name_of(value),
        detail,
        keywords: String::new(),
    };
    let teams = project
        .by_name::<Department>()
        .into_iter()
        .map(|team| entry(Actor::Department(team.id), Icon::Users, "Team".to_owned()));
    let people = project.by_name::<Person>().into_iter().filter_map(|person| {
        Some(entry(Actor::Person(person.id), Icon::User, state.place_label(state.space_of(person.id)?)))
    });
    let suits = |entry: &SearchEntry<Actor>| {
        first.is_none_or(|first| {
            first != entry.value && std::mem::discriminant(&first) == std::mem::discriminant(&entry.value)
        })
    };
    SearchList::new(teams.chain(people).filter(suits).collect())
}

fn swap(workspace: &mut Workspace, pair: [Actor; 2]) {
    let state = workspace.drop_state();
    match pair {
        [Actor::Department(one), Actor::Department(other)] => {
            workspace.drop_payload(&DragPayload::of(team_members(state, one)), DropTarget::Team(other))
        }
        [Actor::Person(one), Actor::Person(other)] => {
            let name =
                format!("Swap {} and {}", state.project().name_of(one), state.project().name_of(other));
            match [one, other].map(|person| state.space_of(person)) {
                [Some(here), Some(there)] if here != there => {
                    let placements = [(one, there), (other, here)];
                    workspace.place(
                        &name,
                        &placements.map(|(person, to)| {
                            Placement::new(Subject::Person(person), Destination::Space(to))
                        }),
                    );
                    workspace.select([one]);
                    workspace.bring_into_view(one.into());
                }
                _ => workspace.toast_error("To swap, each of the two needs a place of their own."),
            }
        }
        _ => workspace.toast_error("Swap two people, or two teams."),
    }
}

impl Swap {
    /// Starts with whoever is selected. If that is two, they swap at once and there is no dialog.
    pub fn start(workspace: &mut Workspace) -> Option<Self> {
        let actor = |object: &Object| object.id().map(Actor::Person).or(object.id().map(Actor::Department));
        match workspace.view.selection.objects().iter().filter_map(actor).collect::<Vec<_>>()[..] {
            [one, other] => {
                swap(workspace, [one, other]);
                None
            }
            [one] => Some(Self::after(workspace, Some(one))),
            _ => Some(Self::after(workspace, None)),
        }
    }

    fn after(workspace: &Workspace, first: Option<Actor>) -> Self {
        Self {
            first: first.map(|first| (first, workspace.project().name_of(first))),
            list: candidates(workspace, first),
        }
    }
}

impl Dialog for Swap {
    fn title(&self) -> String {
        "Swap".to_owned()
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        let mut starts_again = false;
        ui.horizontal(|ui| match &self.first {
            None => _ = ui.label("Who trades places? Choose a person or a team."),
            Some((_, name)) => {
                ui.label(format!("{name} trades places with…"));
                starts_again = crate::app::ui::widgets::link(ui, "Choose someone else").clicked();
            }
        });
        match (self.list.show(ui, "A name"), &self.first) {
            (Some(other), Some((first, _))) => {
                swap(workspace, [*first, other]);
                return DialogFlow::Close;
            }
            (chosen, _) if chosen.is_some() || starts_again => *self = Self::after(workspace, chosen),
            _ => {}
        }
        DialogFlow::Stay
    }
}
