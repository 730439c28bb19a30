//! The part of the restack dialog in which the planner says which team goes to which storey.

use std::collections::BTreeMap;

use egui::{Align2, Sense, Stroke, StrokeKind, Ui, vec2};

use crate::app::ui::theme;
use crate::app::ui::widgets::{self, paint_text};
use crate::model::{Department, DepartmentId, Project, Storey, StoreyId};
use crate::projection::State;
use crate::seating::Aims;

/// With more storeys than this, a team's storey is picked from a list.
const MOST_BUTTONS: usize = 8;
const BUTTON: egui::Vec2 = vec2(30.0, 22.0);
const ROW_HEIGHT: f32 = 24.0;

/// How many of each team are on each storey, or on none.
pub struct Whereabouts(Vec<(DepartmentId, BTreeMap<Option<StoreyId>, usize>)>);

impl Whereabouts {
    pub fn of(state: State<'_>) -> Self {
        let of_team = |team: &Department| {
            let mut heads = BTreeMap::new();
            for person in state.members(Some(team.id)) {
                let storey = state.storey_of((*person).into());
                if storey.is_some() || state.is_parked((*person).into()) {
                    *heads.entry(storey).or_default() += 1;
                }
            }
            (!heads.is_empty()).then_some((team.id, heads))
        };
        Self(state.project().by_name::<Department>().into_iter().filter_map(of_team).collect())
    }

    fn heads(&self, team: DepartmentId) -> impl Iterator<Item = (Option<StoreyId>, usize)> {
        let own = self.0.iter().filter(move |(other, _)| *other == team);
        own.flat_map(|(_, heads)| heads).map(|(storey, count)| (*storey, *count))
    }

    fn is_on(&self, team: DepartmentId, storey: StoreyId) -> bool {
        self.heads(team).any(|(own, _)| own == Some(storey))
    }

    /// Returns a sentence for each team that is not all on the storey that `aims` give it.
    pub fn misses(&self, project: &Project, aims: &Aims) -> Vec<String> {
        let miss = |(team, home): &(DepartmentId, StoreyId)| {
            let away = self.heads(*team).filter(|(storey, _)| *storey != Some(*home));
            let away: usize = away.map(|(_, count)| count).sum();
            let (team, home) = (project.name_of(*team), project.storey_label(*home));
            (away > 0).then(|| format!("{away} of {team} cannot go to {home}."))
        };
        aims.homes.iter().filter_map(miss).collect()
    }
}

/// The teams as they sit now, and the storeys that have seats.
pub struct HomeChooser {
    now: Whereabouts,
    storeys: Vec<Storey>,
}

impl HomeChooser {
    pub fn new(state: State<'_>) -> Self {
        let loads = state.storey_loads();
        let has_seats = |storey: &&Storey| loads.get(&storey.id).is_some_and(|(_, seats)| *seats > 0);
        let storeys = state.project().storeys_in_order().into_iter().filter(has_seats).cloned().collect();
        Self { now: Whereabouts::of(state), storeys }
    }

    pub fn has_choices(&self) -> bool {
        self.storeys.len() > 1 && !self.now.0.is_empty()
    }

    /// Shows a row for each team. `after` is where the proposal puts them, if there is one yet.
    pub fn show(&self, ui: &mut Ui, project: &Project, aims: &mut Aims, after: Option<&Whereabouts>) {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        let has_buttons = self.storeys.len() <= MOST_BUTTONS && project.buildings.len() == 1;
        let choice_width = if has_buttons { (BUTTON.x + 2.0) * self.storeys.len() as f32 } else { 170.0 };
        for (team, heads) in &self.now.0 {
            let name = project.name_of(*team);
            let home = aims.homes.iter().find(|(other, _)| other == team).map(|(_, storey)| *storey);
            let row = ui.horizontal(|ui| {
                let size = vec2(ui.available_width() - choice_width - 14.0, ROW_HEIGHT);
                let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
                let text = format!("{name} ({})", heads.values().sum::<usize>());
                let colour = theme::palette(ui.ctx()).text;
                paint_text(ui.painter(), rect, Align2::LEFT_CENTER, &text, theme::regular(13.0), colour);
                if has_buttons {
                    return self.buttons(ui, (*team, &name), home, after);
                }
                let label =
                    |id: Option<StoreyId>| id.map_or("Anywhere".to_owned(), |id| project.storey_label(id));
                let storeys = self.storeys.iter().map(|storey| Some(storey.id));
                let choices = || std::iter::once(None).chain(storeys).map(|id| (id, label(id)));
                widgets::drop_down(ui, &format!("Storey of {name}"), &label(home), choice_width, choices)
            });
            if let Some(chosen) = row.inner {
                aims.homes.retain(|(other, _)| other != team);
                aims.homes.extend(chosen.map(|storey| (*team, storey)));
                aims.vacated.retain(|storey| Some(*storey) != chosen);
            }
        }
    }

    /// Shows a button for each storey, and returns the new choice. A click on the chosen one takes the choice back.
    fn buttons(
        &self,
        ui: &mut Ui,
        (team, name): (DepartmentId, &str),
        home: Option<StoreyId>,
        after: Option<&Whereabouts>,
    ) -> Option<Option<StoreyId>> {
        let palette = theme::palette(ui.ctx());
        let mut chosen = None;
        for storey in &self.storeys {
            let (rect, response) = ui.allocate_exact_size(BUTTON, Sense::click());
            let is_home = home == Some(storey.id);
            let (fill, colour) = match after.is_some_and(|after| after.is_on(team, storey.id)) {
                _ if is_home => (palette.accent, palette.on_accent),
                true => (palette.chosen, palette.link),
                false => (if response.hovered() { palette.hover } else { palette.field }, palette.quiet),
            };
            let edge =
                if self.now.is_on(team, storey.id) { Stroke::new(1.5, palette.text) } else { Stroke::NONE };
            ui.painter().rect(rect, theme::RADIUS, fill, edge, StrokeKind::Inside);
            paint_text(ui.painter(), rect, Align2::CENTER_CENTER, &storey.code, theme::strong(11.5), colour);
            let label = format!("{name} to {}", storey.name);
            widgets::announce(ui, &response, &label);
            if response.on_hover_text(label).clicked() {
                chosen = Some((!is_home).then_some(storey.id));
            }
        }
        chosen
    }
}
