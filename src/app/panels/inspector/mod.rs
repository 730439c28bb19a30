//! The inspector, which shows and edits the selection. Each kind of object has its own file.

mod areas;
mod assets;
mod conditions;
mod contacts;
mod costs;
mod fields;
mod groups;
mod history;
mod inventories;
mod items;
mod layout;
mod maintenance;
mod moves;
mod needs;
mod notes;
mod orders;
mod other_seats;
mod own_fields;
mod people;
mod schedule;
mod several;
mod spaces;
mod tasks;
mod teams;
mod tools;
mod underlays;
mod upkeep;
mod upkeep_orders;
mod zones;

use egui::{ScrollArea, Ui};

use self::layout::heading;
use super::findings::callouts;
use crate::app::forms::furniture_model;
use crate::app::state::{Tab, Workspace};
use crate::app::tools::Toolbox;
use crate::model::{Id, Member, Move, Object, Record};

/// Shows the active tool's settings and the selection, or an overview if nothing is selected.
pub fn show(workspace: &mut Workspace, ui: &mut Ui, toolbox: &mut Toolbox) {
    let objects = workspace.view.selection.objects().to_vec();
    let has_tool = !workspace.view.tool.is_select();
    ScrollArea::vertical()
        .id_salt((!has_tool).then_some((objects.first(), objects.len())))
        .auto_shrink(false)
        .show(ui, |ui| {
            if has_tool && !tools::show(workspace, ui, toolbox) {
                return;
            }
            // The id changes with the selection, so that half-typed text stays with the object that it was typed for.
            ui.push_id((objects.first(), objects.len()), |ui| match objects[..] {
                [] if workspace.view.tab == Tab::Assets => upkeep::overview(workspace, ui),
                [] => schedule::overview(workspace, ui),
                [only] => one(workspace, ui, only),
                _ => several::show(workspace, ui),
            });
        });
}

/// Shows the inspector for one object. A move is shown as its person or item.
fn one(workspace: &mut Workspace, ui: &mut Ui, object: Object) {
    let project = workspace.project().clone();
    let moved = object.id::<Move>().and_then(|id| project.get(id)).map(|move_| Object::from(move_.subject()));
    let object = moved.filter(|subject| project.has(*subject)).unwrap_or(object);
    match object {
        Object::Person(id) => show_record(workspace, ui, id, people::one),
        Object::Element(id) => show_record(workspace, ui, id, items::one),
        Object::Space(id) => show_record(workspace, ui, id, spaces::one),
        Object::Task(id) => show_record(workspace, ui, id, tasks::one),
        Object::Department(id) => show_record(workspace, ui, id, groups::department),
        Object::Storey(id) => show_record(workspace, ui, id, groups::storey),
        Object::Building(id) => show_record(workspace, ui, id, groups::building),
        Object::Underlay(id) => show_record(workspace, ui, id, underlays::one),
        Object::Note(id) => show_record(workspace, ui, id, notes::one),
        Object::Zone(id) => show_record(workspace, ui, id, zones::one),
        Object::Interaction(id) => show_record(workspace, ui, id, needs::interaction),
        Object::CostSchedule(id) => show_record(workspace, ui, id, costs::schedule),
        Object::CostElement(id) => show_record(workspace, ui, id, costs::line),
        Object::Budget(id) => show_record(workspace, ui, id, orders::budget),
        Object::Order(id) => show_record(workspace, ui, id, orders::order),
        Object::Asset(id) => show_record(workspace, ui, id, assets::one),
        Object::Inventory(id) => show_record(workspace, ui, id, inventories::one),
        Object::Criterion(id) => show_record(workspace, ui, id, conditions::criterion),
        Object::Assessment(id) => show_record(workspace, ui, id, conditions::assessment),
        Object::MaintenancePlan(id) => show_record(workspace, ui, id, maintenance::plan),
        Object::MaintenanceTask(id) => show_record(workspace, ui, id, maintenance::maintenance_task),
        Object::Contact(id) => show_record(workspace, ui, id, contacts::one),
        Object::MaintenanceSchedule(id) => show_record(workspace, ui, id, maintenance::schedule),
        Object::Resource(id) => show_record(workspace, ui, id, maintenance::resource),
        Object::MaintenanceVisit(id) => show_record(workspace, ui, id, upkeep_orders::visit),
        Object::Model(id) => show_record(workspace, ui, id, |workspace, ui, model| {
            furniture_model::fields(workspace, ui, model);
        }),
        Object::Programme(id) => {
            if let Some(programme) = project.get(id) {
                show_record(workspace, ui, programme.department, groups::department);
            }
        }
        Object::Schedule(_) => schedule::overview(workspace, ui),
        other @ (Object::Holding(_)
        | Object::OccupancyNumber(_)
        | Object::UseCase(_)
        | Object::Distance(_)
        | Object::Deletion(_)
        | Object::Rate(_)
        | Object::Move(_)
        | Object::MoveRecord(_)) => {
            heading(ui, &project.name_of(other), "", None);
            callouts(workspace, ui, &[other]);
        }
    }
    if !matches!(object, Object::Person(_)) {
        // A click on a desk is usually meant for its workstation, which is where needs are met.
        let seat = object.id().and_then(|desk| workspace.scene.state().seat_of_desk(desk));
        own_fields::show(
            workspace,
            ui,
            &Vec::from_iter(std::iter::once(object).chain(seat.map(Object::from))),
        );
    }
    if let Some(member @ (Member::Item(_) | Member::Space(_))) = Member::of(object) {
        assets::of_part(workspace, ui, member);
    }
    history::show(workspace, ui, object);
}

/// Shows `inspector` for the record with `id`, if the project still has it.
fn show_record<T: Record>(
    workspace: &mut Workspace,
    ui: &mut Ui,
    id: Id<T>,
    inspector: impl FnOnce(&mut Workspace, &mut Ui, &T),
) {
    let project = workspace.project().clone();
    if let Some(record) = project.get(id) {
        inspector(workspace, ui, record);
    }
}
