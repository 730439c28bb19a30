//! The report of what came in from a building model and what did not, with an offer to make workstations.

use egui::Ui;

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Action, Workspace};
use crate::app::ui::{theme, widgets};
use crate::edit::{Fix, LooseProperty, ModelUpdate, desks_without_workstation, empty_workrooms};
use crate::model::{ElementId, Origin, Project, Space, SpaceId, Vocabulary};
use crate::text::counted;

/// A section with more letters than this is folded away.
const MOST_LETTERS: usize = 420;

/// Shows a short section, or else its title and its count, which unfold it.
fn show_section(ui: &mut Ui, title: &str, lines: &[String]) {
    let show_lines = |ui: &mut Ui| lines.iter().for_each(|line| _ = ui.label(line));
    if lines.iter().map(String::len).sum::<usize>() > MOST_LETTERS {
        let title = format!("{title} ({})", lines.len());
        return widgets::folded_section(ui, &title, false, show_lines);
    }
    widgets::section_title(ui, title);
    show_lines(ui);
    ui.add_space(4.0);
}

pub struct BuildingReport {
    /// How much of the building there is now.
    summary: String,
    file_name: String,
    sections: [(&'static str, Vec<String>); 4],
    vanished: Vec<SpaceId>,
    desks: Vec<ElementId>,
    /// Whether no desks are drawn, but rooms that could be given some.
    offers_desks: bool,
    /// The properties that have not been kept.
    properties: Vec<LooseProperty>,
}

impl BuildingReport {
    pub fn new(
        file_name: &str,
        [came_in, mut to_check, left_out]: [Vec<String>; 3],
        update: ModelUpdate,
        project: &Project,
    ) -> Self {
        let mut desks = desks_without_workstation(project);
        desks.retain(|desk| project.get(*desk).is_some_and(|desk| desk.origin == Origin::Imported));
        if update.numbered_rooms > 0 {
            let rooms = counted(update.numbered_rooms, "room has", "rooms have");
            to_check.push(format!("{rooms} no number, and got a running one such as R1. Type the real number before you import a list that names such a room."));
        }
        to_check.extend(update.warnings.iter().cloned());
        let sections = [
            ("Came in", came_in),
            ("Brought up to date", update.report_lines()),
            ("Worth a look", to_check),
            ("Left out", left_out),
        ];
        let offers_desks =
            desks.is_empty() && !empty_workrooms(project, &update.unfurnished_storeys).is_empty();
        let rooms = project.spaces.iter().filter(|space| space.parent.is_none()).count();
        Self {
            summary: format!(
                "{} on {}",
                counted(rooms, "room", "rooms"),
                counted(project.storeys.len(), "storey", "storeys")
            ),
            file_name: file_name.to_owned(),
            sections,
            vanished: update.vanished,
            desks,
            offers_desks,
            properties: update.properties,
        }
    }

    fn offer_properties(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let describe = |(index, property): (usize, &LooseProperty)| {
            let example = property.values.first().map(|(_, value)| value.to_string()).unwrap_or_default();
            (index, format!("{}: {}, such as {example}", property.owner.label(), property.name))
        };
        let options = || self.properties.iter().enumerate().map(describe);
        let title = "Keep a property as a new field";
        if !self.properties.is_empty()
            && let Some(index) = widgets::drop_down(ui, title, title, ui.available_width(), options)
        {
            let property = &self.properties[index];
            if workspace.edit("Keep a property", |edit| edit.keep_property(property)).is_some() {
                self.sections[0].1.push(format!("The own field “{}”", self.properties.remove(index).name));
            }
        }
    }

    /// Lists the rooms that the model no longer has, each with buttons to remove or keep it.
    fn vanished_rooms(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let derived = workspace.derived.clone();
        let project = &derived.projection.project;
        let present = derived.projection.present();
        self.vanished.retain(|room| project.get(*room).is_some_and(|room| room.origin == Origin::Vanished));
        if self.vanished.is_empty() {
            return;
        }
        widgets::callout(
            ui,
            false,
            "These rooms or desks are no longer in the file, but are in use. Until you decide, each stays and has a finding.",
            |_| (),
        );
        for room in self.vanished.iter().copied() {
            let contents = project.summary_of(present.subjects_in(room));
            let usage = if contents.is_empty() { "named in moves" } else { &contents };
            let text = format!("{}: {usage}", present.place_label(room));
            let over = project.get(room).and_then(|room| present.room_over(room));
            let removal =
                over.map_or("Delete…".to_owned(), |over| format!("Put it all in {}", over.number));
            let buttons = |ui: &mut Ui| [removal.as_str(), "Keep"].map(|label| ui.button(label).clicked());
            match egui::Sides::new().shrink_left().truncate().show(ui, |ui| ui.label(text), buttons).1 {
                [true, _] => match over {
                    Some(over) => {
                        workspace.edit("Merge rooms", |edit| {
                            edit.fix(&Fix::FoldRoom { gone: room, kept: over.id })
                        });
                    }
                    None => workspace.ask_to_delete(vec![room.into()]),
                },
                [_, true] => {
                    workspace.edit("Keep a room", |edit| edit.fix(&Fix::KeepRoom(room)));
                }
                _ => {}
            }
        }
    }
}

impl Dialog for BuildingReport {
    fn title(&self) -> String {
        format!("Imported {}", self.file_name)
    }

    fn width(&self) -> f32 {
        560.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        ui.label(egui::RichText::new(format!("The project has {}.", self.summary)).font(theme::strong(16.0)));
        let height = ui.ctx().content_rect().height() - 260.0;
        egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            self.vanished_rooms(workspace, ui);
            for (title, lines) in self.sections.iter().filter(|(_, lines)| !lines.is_empty()) {
                show_section(ui, title, lines);
            }
            self.offer_properties(workspace, ui);
        });
        ui.weak("Room uses and item types are guesses. Correct many at once under Lists › Spaces and Items, or by selecting them on the plan.");
        if self.offers_desks {
            let text = "No desks are drawn. Moveday can put some in the rooms, and shows you first where.";
            ui.label(egui::RichText::new(text).strong());
        } else if self.desks.is_empty() && !workspace.project().spaces.iter().any(Space::is_workstation) {
            ui.weak("No desks were recognised. People can be put in rooms as they are; for single desks, choose Floor › Put desks in rooms.");
        }
        widgets::button_row(ui, |ui| {
            let offer = format!("Make {}", counted(self.desks.len(), "workstation", "workstations"));
            if self.offers_desks {
                if widgets::primary_button(ui, "Add desks…").clicked() || is_confirmed(ui) {
                    workspace.actions.push(Action::AddDesks);
                    return DialogFlow::Close;
                }
                return if ui.button("Close").clicked() { DialogFlow::Close } else { DialogFlow::Stay };
            }
            if widgets::primary_button(ui, if self.desks.is_empty() { "Close" } else { &offer }).clicked()
                || is_confirmed(ui)
            {
                if !self.desks.is_empty() {
                    workspace.make_workstations_at(&self.desks);
                }
                return DialogFlow::Close;
            }
            if !self.desks.is_empty() && ui.button("Not now").clicked() {
                DialogFlow::Close
            } else {
                DialogFlow::Stay
            }
        })
    }
}
