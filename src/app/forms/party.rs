//! Fields that name a person, a department or a contact, which is picked by typing.

use egui::{Key, Modifiers, Popup, PopupCloseBehavior, Ui};
use lucide_icons::Icon;

use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, field_button, labelled, option};
use crate::model::{Party, Project, Vocabulary};
use crate::text::{identity_key, natural_key, search_key, tidy};

const MOST_OFFERED: usize = 8;

/// Returns those whose names hold every word of `typed`, each with a line that tells namesakes apart.
fn offers(project: &Project, typed: &str) -> Vec<(Party, String)> {
    let wanted = search_key(typed);
    let contacts = project.contacts.iter().map(|it| (Party::Contact(it.id), &it.name, it.kind.label()));
    let departments = project.departments.iter().map(|it| (Party::Department(it.id), &it.name, "Department"));
    let people = project.people.iter().filter(|_| !wanted.is_empty()).map(|it| {
        let department = it.department.and_then(|id| project.get(id)).map_or("Staff", |it| &it.name);
        (Party::Person(it.id), &it.name, department)
    });
    let has_all = |name: &str| wanted.split_whitespace().all(|word| name.contains(word));
    let mut found: Vec<_> =
        contacts.chain(departments).chain(people).filter(|(_, name, _)| has_all(&search_key(name))).collect();
    found.sort_by_cached_key(|(_, name, _)| (!search_key(name).starts_with(&wanted), natural_key(name)));
    let is_known = found.iter().any(|(_, name, _)| identity_key(name) == identity_key(typed));
    let new = (!is_known && !typed.is_empty()).then(|| (typed.into(), format!("Add “{typed}” as a contact")));
    found
        .into_iter()
        .take(MOST_OFFERED)
        .map(|(party, name, kind)| (party, format!("{name} · {kind}")))
        .chain(new)
        .collect()
}

/// What has been typed in an open list, what that found, and which of those Enter would take.
#[derive(Clone, Default)]
struct Search {
    typed: String,
    found: Option<Vec<(Party, String)>>,
    cursor: usize,
}

impl Search {
    fn show(&mut self, project: &Project, ui: &mut Ui) -> Option<Party> {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        let is_entered = pressed(Key::Enter);
        let field =
            widgets::text_box(ui, "Type a name", &mut self.typed, "Type a name", ui.available_width());
        if !field.has_focus() {
            field.request_focus();
        }
        if field.changed() {
            (self.found, self.cursor) = (None, 0);
        }
        let found = self.found.get_or_insert_with(|| offers(project, &tidy(&self.typed)));
        self.cursor = self.cursor.saturating_add_signed(step).min(found.len().saturating_sub(1));
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut chosen = found.get(self.cursor).filter(|_| is_entered);
        for (place, offer) in found.iter().enumerate() {
            chosen = option(ui, &offer.1, place == self.cursor).then_some(offer).or(chosen);
        }
        chosen.map(|(party, _)| party.clone())
    }
}

impl Workspace {
    /// Shows a field for one party, and returns the new choice. `prompt` is shown while it names nobody.
    pub fn party_field(&mut self, ui: &mut Ui, label: &str, stored: &Party, prompt: &str) -> Option<Party> {
        let project = self.project().clone();
        labelled(ui, label, |ui| {
            let (id, width) = (ui.scope_id().with("search"), ui.available_width());
            let text = if stored.is_nobody() { prompt } else { stored.name(&project) };
            let mut search: Search = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
            let list = |ui: &mut Ui| {
                ui.set_width(width.max(240.0));
                let mut chosen = search.show(&project, ui);
                if !stored.is_nobody() {
                    ui.separator();
                    chosen = option(ui, "Take the name out", false).then_some(Party::Nobody).or(chosen);
                }
                if let Some(object) = stored.object()
                    && option(ui, "Show their details", false)
                {
                    self.go_to(object);
                    ui.close();
                }
                ui.data_mut(|data| data.insert_temp(id, search));
                chosen.inspect(|_| ui.close())
            };
            let button = field_button(ui, label, text, Icon::Search, width);
            Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(list)?.inner
        })
    }

    /// Shows a field for each of `parties`, and one to add another.
    pub fn parties_field(&mut self, ui: &mut Ui, label: &str, parties: &mut Vec<Party>) {
        for place in 0..=parties.len() {
            let stored = parties.get(place).cloned().unwrap_or_default();
            let (shown, prompt) = if place == 0 { (label, "Nobody") } else { ("", "Add another…") };
            let chosen = ui.push_id((label, place), |ui| self.party_field(ui, shown, &stored, prompt)).inner;
            if let Some(chosen) = chosen.filter(|party| !parties.contains(party)) {
                parties.insert(place.min(parties.len()), chosen);
                parties.retain(|party| !party.is_nobody() && *party != stored);
                return;
            }
        }
    }
}
