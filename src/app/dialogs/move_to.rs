//! The dialog that picks a destination from a list, as an alternative to dragging on the plan.

use egui::Ui;
use jiff::civil::Date;
use lucide_icons::Icon;

use super::{Dialog, DialogFlow};
use crate::app::state::Workspace;
use crate::app::ui::widgets::{SearchEntry, SearchList, shared, weekdays_field};
use crate::model::{Department, PersonId, SpaceId, Weekdays};
use crate::moves::{DragPayload, DropTarget};
use crate::projection::State;
use crate::seating::TeamFigures;
use crate::text::{listed, natural_key, short_date};

pub struct MoveTo {
    title: String,
    payload: DragPayload,
    list: SearchList<DropTarget>,
    /// If set, the place becomes another seat of the person, on these weekdays, and nobody moves.
    another_seat: Option<(PersonId, Weekdays)>,
}

/// Lists what only several people can go to: their neighbourhood, a storey, or the place of another team.
fn for_groups(workspace: &Workspace, payload: &DragPayload) -> Vec<SearchEntry<DropTarget>> {
    let (project, state) = (workspace.project(), workspace.drop_state());
    let people: Vec<_> =
        payload.subjects.iter().filter_map(|subject| project.get(subject.person()?)).collect();
    if people.len() < 2 {
        return Vec::new();
    }
    let entry = |value, icon, title: String, detail: String| SearchEntry {
        value,
        icon,
        title,
        detail,
        keywords: String::new(),
    };
    let own = shared(people.iter().map(|person| person.department)).flatten();
    let neighbourhood = own
        .map(|team| (team, state.neighbourhood(team).len()))
        .filter(|(_, count)| *count > 0)
        .map(|(team, _)| {
            entry(
                DropTarget::Neighbourhood(team),
                Icon::Paintbrush,
                "Its neighbourhood".to_owned(),
                format!("The spaces that {} holds", project.name_of(team)),
            )
        });
    let stack = TeamFigures::of(state).stack;
    let storeys = stack.iter().filter(|(_, bar)| bar.total.seats > 0.0).map(|(storey, bar)| {
        entry(
            DropTarget::Storey(*storey, None),
            Icon::Layers,
            project.storey_label(*storey),
            format!("{} free", bar.total.vacant),
        )
    });
    let others = project
        .by_name::<Department>()
        .into_iter()
        .filter(|team| people.iter().all(|person| person.department != Some(team.id)));
    let teams = others.filter_map(|team| {
        let blocks = stack.iter().filter_map(|(storey, bar)| {
            Some((storey, bar.blocks.iter().find(|(own, _)| *own == Some(team.id))?.1))
        });
        let places =
            listed(blocks.map(|(storey, heads)| format!("{heads} on {}", project.storey_label(*storey))));
        (!places.is_empty()).then(|| {
            entry(DropTarget::Team(team.id), Icon::ArrowLeftRight, format!("Swap with {}", team.name), places)
        })
    });
    neighbourhood.into_iter().chain(storeys).chain(teams).collect()
}

/// Returns the day from which `space` has a seat for good, if it has one in `state` but not yet on `day`.
fn free_only_from(state: State<'_>, payload: &DragPayload, space: SpaceId, day: Date) -> Option<Date> {
    let projection = state.projection;
    let is_full = |state: State<'_>| {
        let mut others = state.sitters_in(space);
        others.retain(|sitter| !payload.subjects.contains(sitter));
        !others.is_empty() && state.capacity(space).is_some_and(|seats| state.peak(&others).1 >= seats)
    };
    if is_full(state) {
        return None;
    }
    let mut since = projection.through(Some(day)).steps..state.steps;
    projection.steps[since.rfind(|step| is_full(projection.before_step(*step)))?].date
}

impl MoveTo {
    /// Lists the destinations. For people, places with a free seat come first; for items, rooms do.
    pub fn new(workspace: &Workspace, payload: DragPayload) -> Self {
        let project = workspace.project();
        let state = workspace.drop_state();
        let has_people = payload.subjects.iter().any(|subject| subject.person().is_some());
        let own_day = match payload.subjects[..] {
            [only] if has_people && workspace.view.is_planning() => {
                state.projection.date_of_move(only, workspace.drop_moment()).flatten()
            }
            _ => None,
        };
        let spaces = project.spaces.iter().filter(|space| {
            !state.is_away(space.id) && (!has_people || state.why_unoccupiable(space.id).is_none())
        });
        let ranked = spaces.filter_map(|space| state.space(space.id)).map(|space| {
            let people = state.people_in(space.id);
            let free = state.capacity(space.id).map(|seats| seats.saturating_sub(state.peak_in(space.id)));
            let from = own_day.and_then(|day| free_only_from(state, &payload, space.id, day));
            let when = from.map(|day| format!(" from {}", short_date(day))).unwrap_or_default();
            let status = match (space.is_workstation(), free) {
                (true, _) if people.is_empty() => Some(format!("free{when}")),
                (true, _) => Some(listed(people.iter().map(|person| project.name_of(*person)))),
                (false, Some(0)) => Some("full".to_owned()),
                (false, free) => free.map(|free| format!("{free} free{when}")),
            };
            let detail = [status, Some(state.storey_label(space.storey))]
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" · ");
            let icon = if space.is_workstation() { Icon::Armchair } else { Icon::DoorOpen };
            let is_unlikely = if has_people { free.unwrap_or(0) == 0 } else { space.is_workstation() };
            let entry = SearchEntry {
                value: DropTarget::space(space.id),
                icon,
                title: space.title(),
                detail,
                keywords: state.code(space.id),
            };
            (
                (
                    is_unlikely,
                    from.is_some(),
                    Some(space.storey) != workspace.view.storey,
                    natural_key(&entry.keywords),
                ),
                entry,
            )
        });
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by(|a, b| a.0.cmp(&b.0));
        let verb = if workspace.view.is_planning() { "Move" } else { "Correct the place of" };
        let title = format!("{verb} {}", workspace.name_group(&payload.subjects));
        let list = SearchList::new(
            for_groups(workspace, &payload)
                .into_iter()
                .chain(ranked.into_iter().map(|(_, entry)| entry))
                .collect(),
        );
        Self { title, payload, list, another_seat: None }
    }

    /// Lists the places where a person can have one more seat. It starts with the days on which they have none.
    pub fn another_seat(workspace: &Workspace, person: PersonId) -> Self {
        let used = workspace.derived.projection.present().weekdays(person);
        let days = Weekdays::MONDAY_TO_FRIDAY.without(used).or(Weekdays::of([4])).unwrap_or_default();
        let title = format!("Another seat for {}", workspace.project().name_of(person));
        Self {
            title,
            another_seat: Some((person, days)),
            ..Self::new(workspace, DragPayload::of([person.into()]))
        }
    }
}

impl Dialog for MoveTo {
    fn title(&self) -> String {
        self.title.clone()
    }

    fn width(&self) -> f32 {
        520.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        if let Some((_, days)) = &mut self.another_seat {
            *days = weekdays_field(ui, "Used on", *days).unwrap_or(*days);
        }
        let Some(target) = self.list.show(ui, "A room or desk, or whoever sits there") else {
            return DialogFlow::Stay;
        };
        if let (Some((person, days)), DropTarget::Space { space, .. }) = (self.another_seat, target) {
            workspace.edit("Add another seat", |edit| edit.add_other_seat(person, space, days));
            return DialogFlow::Close;
        }
        workspace.drop_payload(&self.payload, target);
        if let Some(subject) = self.payload.subjects.first() {
            workspace.bring_into_view((*subject).into());
        }
        DialogFlow::Close
    }
}
