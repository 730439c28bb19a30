//! The inspector for a room, a workstation or another space.

use egui::Ui;

use super::fields::{common, department_field};
use super::layout::{heading, reference};
use super::{areas, needs, zones};
use crate::app::canvas::ZONE_INKS;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, Workspace};
use crate::app::tools::{PathTool, PolygonRoom};
use crate::app::ui::widgets::{self, VARIOUS, choice_field, count_field, fact, section, text_field};
use crate::floorplan::clearance::WorkZones;
use crate::model::{Area, Class, PersonId, Space, SpaceId, Vocabulary};
use crate::projection::State;
use crate::text::{dotted, natural_key};

const MOST_LISTED: usize = 40;

pub fn one(workspace: &mut Workspace, ui: &mut Ui, stored: &Space) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let state = derived.projection.at(workspace.view.moment());
    let id = stored.id;
    let Some(space) = state.space(id) else { return };
    heading(ui, &space.title(), &dotted([space.kind.label(), &state.storey_label(space.storey)]), None);
    callouts(workspace, ui, &[id.into()]);
    section(ui, "Details", |ui| {
        if let Some(number) = text_field(ui, "Number", &stored.number, "") {
            workspace.edit("Change the number", |edit| edit.renumber_space(id, &number));
        }
        workspace
            .set("name", &[id], text_field(ui, "Name", &stored.name, ""), |space, name| space.name = name);
        shared_fields(workspace, ui, &[id]);
        if let Some(area_m2) = space.area_m2() {
            fact(ui, "Area", &project.settings.units.area(area_m2));
        }
        fact(ui, "Code", &state.code(id));
        if stored.parent.is_none() && (stored.outline.is_empty() || !workspace.view.is_planning()) {
            let text = if stored.outline.is_empty() { "Draw its outline" } else { "Draw its outline again" };
            if widgets::link(ui, text).clicked() {
                workspace.show_storey(stored.storey);
                workspace.use_tool_on(PolygonRoom::info(), id);
            }
        }
    });

    let mut people = state.people_in(id);
    let place =
        |person: PersonId| state.space_of(person).map(|space| state.number(space)).unwrap_or_default();
    people.sort_by_cached_key(|person| natural_key(&place(*person)));
    let mut items = state.elements_in(id);
    items.retain(|item| {
        item.is_item() && state.space_of(item.id) == Some(id) && state.seat_of_desk(item.id).is_none()
    });
    if !people.is_empty() || !items.is_empty() {
        section(ui, "In it", |ui| {
            for person in people.iter().take(MOST_LISTED) {
                reference(workspace, ui, (*person).into(), &project.name_of(*person), &place(*person));
            }
            for item in items.iter().take(MOST_LISTED) {
                reference(workspace, ui, item.id.into(), item.description(), &item.tag);
            }
            let unlisted = people.len().saturating_sub(MOST_LISTED) + items.len().saturating_sub(MOST_LISTED);
            ui.add_space(8.0);
            if unlisted > 0 {
                ui.weak(format!("and {unlisted} more"));
            }
            if ui.button("Move all to…").clicked() {
                workspace.actions.push(Action::MoveTo);
            }
            let deskless = derived.projection.present().people_at(id);
            if !deskless.is_empty()
                && !state.parts(id).is_empty()
                && widgets::link(ui, "Give everyone here a desk").clicked()
            {
                workspace.apply("Give desks", |edit| {
                    edit.give_desks(&deskless);
                });
            }
        });
    }
    widgets::more_section(ui, |ui| {
        workstation_figures(workspace, ui, state, &space);
        areas::sections(workspace, ui, Area::Space(id));
        needs::use_cases(workspace, ui, id);
        zones::membership(workspace, ui, &[id]);
    });
}

/// Shows the figures that IfcWorkstation holds, for one workstation or summed over a group or room.
fn workstation_figures(workspace: &mut Workspace, ui: &mut Ui, state: State<'_>, space: &Space) {
    let Some(totals_m2) = WorkZones::totals_m2(state, space.id) else { return };
    let project = state.project();
    let seats = state.workstations(space.id);
    section(ui, if space.is_workstation() { "Workstation" } else { "Workstations" }, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let desks: Vec<_> = seats.iter().filter_map(|seat| project.get(seat.desk?)).collect();
        if !space.is_workstation() {
            fact(ui, if space.parent.is_some() { "Cubicles" } else { "How many" }, &seats.len().to_string());
        }
        let model = widgets::shared(seats.iter().map(|seat| seat.furniture_model(project)));
        let shown = model
            .map_or(VARIOUS.to_owned(), |model| model.map_or("None".to_owned(), |id| project.name_of(id)));
        let chosen = widgets::pick_field(ui, "Model", &shown, || {
            let models =
                project.by_name::<crate::model::Model>().into_iter().map(|it| (Some(it.id), it.name.clone()));
            std::iter::once((None, "The same as the desk".to_owned())).chain(models)
        });
        let ids: Vec<_> = seats.iter().map(|seat| seat.id).collect();
        workspace.set("furniture model", &ids, chosen, |space, model| space.model = model);
        let parts = seats.iter().flat_map(|seat| state.elements_in(seat.id)).chain(desks.iter().copied());
        let modules = project
            .summary_of(parts.filter(|part| part.class == Class::SystemFurniture).map(|part| part.id.into()));
        if !modules.is_empty() {
            ui.add(egui::Label::new(format!("Modules: {modules}")).wrap());
        }
        for ((name, _), area_m2) in ZONE_INKS.into_iter().zip(totals_m2) {
            fact(ui, name, &project.settings.units.area(area_m2));
        }
    });
}

/// Shows the fields that can be set for several spaces at once.
pub fn shared_fields(workspace: &mut Workspace, ui: &mut Ui, spaces: &[SpaceId]) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let present = derived.projection.present();
    let used_as = choice_field(ui, "Use", common(project, spaces, |space| space.used_as.clone()).as_ref());
    workspace.set("use", spaces, used_as, |space, used_as| space.used_as = used_as);
    let department =
        department_field(ui, project, "Department", common(project, spaces, |space| space.department));
    workspace.set("department", spaces, department, |space, department| space.department = department);
    let is_swing = common(project, spaces, |space| space.is_swing) == Some(true);
    if spaces.iter().all(|space| present.why_unoccupiable(*space).is_none()) {
        let is_clicked = widgets::tick_box(ui, is_swing, "People can wait here between two moves", "");
        workspace.set("waiting desks", spaces, is_clicked.then_some(!is_swing), |space, is_swing| {
            space.is_swing = is_swing
        });
    }
    if spaces.iter().all(|space| present.seats(*space).is_some()) {
        let ratio = workspace.amount_field(
            ui,
            "People per desk",
            common(project, spaces, |space| space.sharing_ratio).flatten(),
            "",
            1.0..=100.0,
        );
        workspace.set("sharing ratio", spaces, ratio, |space, ratio| space.sharing_ratio = ratio);
    }
    let seats = common(project, spaces, |space| present.seats(space.id));
    if spaces.iter().all(|space| present.parts(*space).is_empty()) {
        let entered = workspace.ok_or_toast(count_field(
            ui,
            "Seats",
            seats.flatten(),
            if seats.is_some() { "Not known" } else { VARIOUS },
        ));
        workspace.set("seats", spaces, entered, |space, seats| space.seats = seats);
    } else {
        fact(
            ui,
            "Seats",
            &seats.flatten().map_or(VARIOUS.to_owned(), |seats| format!("{seats}, at its workstations")),
        );
    }
}
