//! The inspectors for a space's use cases, a department's programme, and an interaction.

use egui::Ui;

use super::layout::heading;
use crate::app::state::Workspace;
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, pick_field, section, text_field};
use crate::geometry::snap;
use crate::model::{DepartmentId, Interaction, LoadSource, Space, SpaceId, Vocabulary};

pub fn use_cases(workspace: &mut Workspace, ui: &mut Ui, space: SpaceId) {
    let scene = workspace.scene.clone();
    let project = workspace.project().clone();
    let mut cases: Vec<_> = project.use_cases.iter().filter(|case| case.space == space).collect();
    cases.sort_by_key(|case| case.source as u8);
    folded_section(ui, "Heat, light and power", !cases.is_empty(), |ui| {
        for stored in cases {
            let mut case = stored.clone();
            ui.push_id(stored.id, |ui| {
                let load =
                    scene.state().load(stored).map(|watts| format!(": {watts:.0} W")).unwrap_or_default();
                if widgets::removable(ui, "Source", &format!("{}{load}", stored.source.label())) {
                    workspace.apply("Remove a load", |edit| {
                        edit.delete(&[stored.id.into()]);
                    });
                }
                case.maximum = workspace
                    .amount_field(ui, "At most", Some(stored.maximum), stored.source.unit(), -100.0..=1e9)
                    .flatten()
                    .unwrap_or(stored.maximum);
                let share = workspace.amount_field(
                    ui,
                    "Share in use",
                    stored.ratio.map(|ratio| ratio * 100.0),
                    "%",
                    0.1..=100.0,
                );
                case.ratio =
                    share.map_or(stored.ratio, |percent| percent.map(|percent| snap(percent / 100.0)));
                case.loss_or_gain = choice_field(ui, "Loss or gain", Some(&stored.loss_or_gain))
                    .unwrap_or(stored.loss_or_gain);
                case.binding =
                    choice_field(ui, "How strict", Some(&stored.binding)).unwrap_or(stored.binding);
                if let Some(text) = text_field(ui, "Note", &stored.description, "") {
                    case.description = text;
                }
                case.is_constant ^=
                    widgets::labelled(ui, "", |ui| widgets::tick_box(ui, stored.is_constant, "Constant", ""));
                ui.separator();
            });
            workspace.save_if_changed(stored, case);
        }
        let sources = || LoadSource::ALL.iter().map(|source| (*source, source.label().to_owned()));
        if let Some(source) = pick_field(ui, "Add", "Choose a source", sources) {
            workspace.edit("Add a load", |edit| {
                // The maximum starts at the current load.
                let id = edit.add_use_case(space, source, 0.0);
                edit.update([id], |case| case.maximum = scene.state().load(case).unwrap_or(0.0))
            });
        }
    });
}

pub fn programme(workspace: &mut Workspace, ui: &mut Ui, department: DepartmentId) {
    let scene = workspace.scene.clone();
    let project = workspace.project().clone();
    let Some(stored) = project.programmes.iter().find(|programme| programme.department == department) else {
        return section(ui, "", |ui| {
            if widgets::link(ui, "Say how many seats and how much floor it needs").clicked() {
                workspace.add_programme(department);
            }
        });
    };
    let mut programme = stored.clone();
    let units = project.settings.units;
    section(ui, "What it needs", |ui| {
        for (label, count) in [("People", &mut programme.heads), ("Seats", &mut programme.seats)] {
            *count = workspace.ok_or_toast(widgets::count_field(ui, label, *count, "")).unwrap_or(*count);
        }
        programme.area_m2 =
            workspace.area_field(ui, "Area", stored.area_m2, 0.0..=1e8).unwrap_or(stored.area_m2);
        let provision = scene.state().usage_of_department(scene.shares(), department);
        fact(ui, "It has", &format!("{:.0} seats, {}", provision.seats, units.area(provision.area_m2)));
        fact(ui, "That is", &provision.verdict(stored, units));
        if widgets::link(ui, "Remove these figures").clicked() {
            workspace.apply("Remove a programme", |edit| {
                edit.delete(&[stored.id.into()]);
            });
        }
    });
    workspace.save_if_changed(stored, programme);
}

pub fn interaction(workspace: &mut Workspace, ui: &mut Ui, stored: &Interaction) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    heading(ui, &project.name_of(stored.id), "Interaction", None);
    section(ui, "Details", |ui| {
        for (label, amount) in [
            ("Times a day", &mut changed.daily_frequency),
            ("Importance", &mut changed.importance),
            ("Minutes", &mut changed.duration_minutes),
        ] {
            *amount = workspace.amount_field(ui, label, *amount, "", 0.0..=1e6).unwrap_or(*amount);
        }
        let name = |place: Option<SpaceId>| {
            place.and_then(|id| project.get(id)).map_or("Anywhere".to_owned(), |room| {
                format!("{} · {}", project.storey_label(room.storey), room.title())
            })
        };
        let rooms = || {
            project
                .by_name::<Space>()
                .into_iter()
                .filter(|room| room.parent.is_none() && room.used_as.is_occupiable())
                .map(|room| Some(room.id))
        };
        changed.place = pick_field(ui, "Place", &name(stored.place), || {
            std::iter::once(None).chain(rooms()).map(|place| (place, name(place)))
        })
        .unwrap_or(stored.place);
        if let Some(text) = text_field(ui, "About", &stored.description, "") {
            changed.description = text;
        }
        ui.label(
            egui::RichText::new(
                "Proposed seating weighs the distance between them by times a day × importance.",
            )
            .size(11.5)
            .weak(),
        );
        if widgets::link(ui, "Remove the interaction").clicked() {
            workspace.apply("Remove an interaction", |edit| {
                edit.delete(&[stored.id.into()]);
            });
        }
    });
    workspace.save_if_changed(stored, changed);
}
