//! The inspector for a zone or fire compartment, and the section that lists the zones that spaces are in.

use egui::Ui;

use super::areas;
use super::fields::answer_field;
use super::layout::{heading, reference};
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, section, text_field, tick_box};
use crate::model::{Area, FireCompartment, SpaceId, Zone};
use crate::text::{counted, natural_key};

pub fn one(workspace: &mut Workspace, ui: &mut Ui, zone: &Zone) {
    let id = zone.id;
    let project = workspace.project().clone();
    let kind = if zone.compartment.is_some() { "Fire compartment" } else { "Zone" };
    heading(ui, &zone.name, &format!("{kind} · {}", counted(zone.spaces.len(), "space", "spaces")), None);
    callouts(workspace, ui, &[id.into()]);
    section(ui, "Details", |ui| {
        if let Some(name) = text_field(ui, "Name", &zone.name, "") {
            workspace.edit("Rename the zone", |edit| edit.rename_zone(id, &name));
        }
        workspace.set("colour", &[id], choice_field(ui, "Colour", Some(&zone.colour)), |zone, colour| {
            zone.colour = colour
        });
        let is_flipped = tick_box(ui, zone.compartment.is_some(), "It is a fire compartment", "");
        workspace.set("kind of zone", &[id], is_flipped.then_some(()), |zone, ()| {
            zone.compartment = zone.compartment.is_none().then(FireCompartment::default)
        });
        if let Some(stored) = &zone.compartment {
            let edited = compartment(workspace, ui, stored);
            let changed = (edited != *stored).then_some(edited);
            workspace.set("compartment", &[id], changed, |zone, changed| zone.compartment = Some(changed));
            let storeys = zone.spaces.iter().filter_map(|space| project.get(project.get(*space)?.storey));
            let top_m = storeys.map(|storey| storey.elevation_m).reduce(f64::max);
            if let Some(top_m) = top_m {
                fact(ui, "Height", &format!("{} above grade", project.settings.units.length(top_m)));
            }
        }
        if widgets::link(ui, "Delete it…").clicked() {
            workspace.actions.push(Action::Delete);
        }
    });
    areas::sections(workspace, ui, Area::Zone(id));
    folded_section(ui, "Its spaces", true, |ui| {
        let mut spaces: Vec<_> = zone.spaces.iter().filter_map(|space| project.get(*space)).collect();
        spaces.sort_by_cached_key(|space| natural_key(&project.place_label(space)));
        for space in spaces.iter().take(40) {
            reference(workspace, ui, space.id.into(), &space.title(), &project.name_of(space.storey));
        }
        ui.add_space(8.0);
        if widgets::link(ui, "Select them").clicked() {
            workspace.select(zone.spaces.iter().copied());
        }
    });
}

fn compartment(workspace: &mut Workspace, ui: &mut Ui, stored: &FireCompartment) -> FireCompartment {
    let mut changed = stored.clone();
    for (label, text) in [("Main use", &mut changed.main_use), ("Other use", &mut changed.ancillary_use)] {
        if let Some(new) = text_field(ui, label, &text.clone(), "As the fire code classes it") {
            *text = new;
        }
    }
    changed.risk_factor = workspace
        .ok_or_toast(widgets::count_field(ui, "Risk factor", stored.risk_factor, ""))
        .unwrap_or(stored.risk_factor);
    for (label, answer) in
        [("Sprinklers", &mut changed.has_sprinklers), ("Natural air", &mut changed.has_natural_ventilation)]
    {
        *answer = answer_field(ui, label, *answer).unwrap_or(*answer);
    }
    changed
}

/// Shows a tick box for each zone. Ticking one puts all of `spaces` in it, and unticking takes them out.
pub fn membership(workspace: &mut Workspace, ui: &mut Ui, spaces: &[SpaceId]) {
    let project = workspace.project().clone();
    folded_section(ui, "Zones", spaces.len() > 1, |ui| {
        for zone in project.by_name::<Zone>() {
            let is_in = spaces.iter().all(|space| zone.spaces.contains(space));
            let is_clicked = tick_box(
                ui,
                is_in,
                &zone.name,
                if zone.compartment.is_some() { "Fire compartment" } else { "" },
            );
            workspace.set("zone's spaces", &[zone.id], is_clicked.then_some(()), |zone, ()| {
                if is_in {
                    zone.spaces.retain(|space| !spaces.contains(space))
                } else {
                    zone.spaces.extend(spaces)
                }
            });
        }
        for action in [Action::MakeZone, Action::MakeCompartment] {
            let is_clicked = widgets::link(ui, &action.label(workspace)).clicked();
            if is_clicked {
                workspace.actions.push(action);
            }
        }
    });
}
