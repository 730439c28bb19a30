//! Shows and edits what is selected: a file for each kind of thing.

mod areas;
mod assets;
mod conditions;
mod costs;
mod groups;
mod inventories;
mod items;
mod maintenance;
mod moves;
mod needs;
mod orders;
mod particulars;
mod people;
mod schedule;
mod spaces;
mod tasks;
mod tools;
mod underlays;
mod upkeep;
mod upkeep_orders;
mod zones;

use egui::{Align2, Label, RichText, ScrollArea, Sense, Ui, Vec2, vec2};
use lucide_icons::Icon;

use super::findings::callouts;
use crate::app::actions::{ARRANGEMENTS, action_button};
use crate::app::forms::furniture_model;
use crate::app::state::{Action, Tab, Workspace};
use crate::app::tools::Toolbox;
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, VARIOUS, section};
use crate::edit::Editable;
use crate::model::{Department, DepartmentId, Id, Member, Move, Object, Project, Record, Subject};
use crate::text::counted;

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
            // Half-typed text belongs to the object that it was typed for.
            ui.push_id((objects.first(), objects.len()), |ui| match objects[..] {
                [] if workspace.view.tab == Tab::Assets => upkeep::overview(workspace, ui),
                [] => schedule::overview(workspace, ui),
                [only] => one(workspace, ui, only),
                _ => several(workspace, ui),
            });
        });
}

fn one(workspace: &mut Workspace, ui: &mut Ui, object: Object) {
    let project = workspace.project().clone();
    let moved = object.id::<Move>().and_then(|id| project.get(id)).map(|move_| Object::from(move_.subject()));
    let object = moved.filter(|subject| project.has(*subject)).unwrap_or(object);
    match object {
        Object::Person(id) => {
            if let Some(person) = project.get(id) {
                people::one(workspace, ui, person);
            }
        }
        Object::Element(id) => {
            if let Some(item) = project.get(id) {
                items::one(workspace, ui, item);
            }
        }
        Object::Space(id) => {
            if let Some(space) = project.get(id) {
                spaces::one(workspace, ui, space);
            }
        }
        Object::Task(id) => {
            if let Some(task) = project.get(id) {
                tasks::one(workspace, ui, task);
            }
        }
        Object::Department(id) => {
            if let Some(each) = project.get(id) {
                groups::department(workspace, ui, each);
            }
        }
        Object::Storey(id) => {
            if let Some(storey) = project.get(id) {
                groups::storey(workspace, ui, storey);
            }
        }
        Object::Schedule(_) => schedule::overview(workspace, ui),
        Object::Underlay(id) => {
            if let Some(each) = project.get(id) {
                underlays::one(workspace, ui, each);
            }
        }
        Object::Model(id) => {
            if let Some(model) = project.get(id) {
                furniture_model::fields(workspace, ui, model);
            }
        }
        Object::Zone(id) => {
            if let Some(zone) = project.get(id) {
                zones::one(workspace, ui, zone);
            }
        }
        Object::Interaction(id) => {
            if let Some(it) = project.get(id) {
                needs::interaction(workspace, ui, it);
            }
        }
        Object::Programme(id) => {
            if let Some(it) = project.get(id).and_then(|it| project.get(it.department)) {
                groups::department(workspace, ui, it);
            }
        }
        Object::CostSchedule(id) => {
            if let Some(it) = project.get(id) {
                costs::schedule(workspace, ui, it);
            }
        }
        Object::CostElement(id) => {
            if let Some(it) = project.get(id) {
                costs::line(workspace, ui, it);
            }
        }
        Object::Budget(id) => {
            if let Some(it) = project.get(id) {
                orders::budget(workspace, ui, it);
            }
        }
        Object::Order(id) => {
            if let Some(it) = project.get(id) {
                orders::order(workspace, ui, it);
            }
        }
        Object::Building(id) => {
            if let Some(it) = project.get(id) {
                groups::building(workspace, ui, it);
            }
        }
        Object::Asset(id) => {
            if let Some(it) = project.get(id) {
                assets::one(workspace, ui, it);
            }
        }
        Object::Inventory(id) => {
            if let Some(it) = project.get(id) {
                inventories::one(workspace, ui, it);
            }
        }
        Object::Criterion(id) => {
            if let Some(it) = project.get(id) {
                conditions::criterion(workspace, ui, it);
            }
        }
        Object::Assessment(id) => {
            if let Some(it) = project.get(id) {
                conditions::assessment(workspace, ui, it);
            }
        }
        Object::MaintenancePlan(id) => {
            if let Some(it) = project.get(id) {
                maintenance::plan(workspace, ui, it);
            }
        }
        Object::MaintenanceTask(id) => {
            if let Some(it) = project.get(id) {
                maintenance::maintenance_task(workspace, ui, it);
            }
        }
        Object::Resource(id) => {
            if let Some(it) = project.get(id) {
                maintenance::resource(workspace, ui, it);
            }
        }
        Object::MaintenanceVisit(id) => {
            if let Some(it) = project.get(id) {
                upkeep_orders::visit(workspace, ui, it);
            }
        }
        other @ (Object::Holding(_)
        | Object::OccupancyNumber(_)
        | Object::UseCase(_)
        | Object::Distance(_)
        | Object::Rate(_)
        | Object::Move(_)
        | Object::MoveRecord(_)) => {
            heading(ui, &project.name_of(other), "", None);
            callouts(workspace, ui, &[other]);
        }
    }
    if let Some(member @ (Member::Item(_) | Member::Space(_))) = Member::of(object) {
        assets::of_part(workspace, ui, member);
    }
    history(workspace, ui, object);
}

/// Whatever is set here is set for all of them.
fn several(workspace: &mut Workspace, ui: &mut Ui) {
    let selection = workspace.view.selection.clone();
    let people = selection.ids();
    let items = selection.ids();
    let spaces = selection.ids();
    let moves = selection.ids();
    heading(
        ui,
        &format!("{} selected", selection.objects().len()),
        "A change here applies to all of them",
        None,
    );
    if !(people.is_empty() && items.is_empty() && spaces.is_empty() && moves.is_empty()) {
        moves::buttons(workspace, ui);
    }
    upkeep_orders::visit_buttons(workspace, ui);
    arrangements(workspace, ui);
    if !people.is_empty() {
        section(ui, &counted(people.len(), "person", "people"), |ui| {
            people::shared_fields(workspace, ui, &people)
        });
    }
    if !items.is_empty() {
        section(ui, &counted(items.len(), "item", "items"), |ui| items::shared_fields(workspace, ui, &items));
    }
    if !spaces.is_empty() {
        section(ui, &counted(spaces.len(), "space", "spaces"), |ui| {
            ui.push_id("spaces", |ui| spaces::shared_fields(workspace, ui, &spaces))
        });
        zones::membership(workspace, ui, &spaces);
    }
    if !moves.is_empty() {
        section(ui, &counted(moves.len(), "move", "moves"), |ui| moves::shared_fields(workspace, ui, &moves));
    }
    let members: Vec<_> = selection.objects().iter().copied().filter_map(Member::of).collect();
    if !members.is_empty() {
        section(ui, "Assets and upkeep", |ui| assets::offers(workspace, ui, &members));
    }
}

fn arrangements(workspace: &mut Workspace, ui: &mut Ui) {
    let icons = [
        Icon::AlignStartVertical,
        Icon::AlignCenterVertical,
        Icon::AlignEndVertical,
        Icon::AlignStartHorizontal,
        Icon::AlignCenterHorizontal,
        Icon::AlignEndHorizontal,
        Icon::AlignHorizontalSpaceBetween,
        Icon::AlignVerticalSpaceBetween,
    ];
    if ARRANGEMENTS[0].is_enabled(workspace) {
        section(ui, "Arrange", |ui| {
            ui.horizontal(|ui| {
                for (action, icon) in ARRANGEMENTS.into_iter().zip(icons) {
                    let button = ui.add_enabled_ui(action.is_enabled(workspace), |ui| {
                        widgets::icon_button(ui, icon, &action.label(workspace))
                    });
                    workspace.actions.extend(button.inner.clicked().then_some(action));
                }
            })
        });
    }
    if Action::MergeRooms.is_enabled(workspace) && !workspace.view.is_planning() {
        section(ui, "", |ui| action_button(workspace, ui, Action::MergeRooms));
    }
}

fn heading(ui: &mut Ui, title: &str, subtitle: &str, subject: Option<(&Project, Subject)>) {
    section(ui, "", |ui| {
        ui.horizontal(|ui| {
            if let Some((project, subject)) = subject {
                let (rect, _) = ui.allocate_exact_size(Vec2::splat(36.0), Sense::hover());
                widgets::paint_subject(ui.painter(), project, subject, rect.center(), 17.0);
            }
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.add(Label::new(RichText::new(title).heading()).wrap());
                if !subtitle.is_empty() {
                    ui.add(Label::new(RichText::new(subtitle).size(12.0).weak()).wrap());
                }
            });
        });
    });
}

fn dotted<'a>(parts: impl IntoIterator<Item = &'a str>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ")
}

/// A row that goes to `object` when clicked.
fn reference(workspace: &mut Workspace, ui: &mut Ui, object: Object, text: &str, aside: &str) {
    let palette = theme::palette(ui.ctx());
    let response =
        widgets::row(ui, vec2(ui.available_width(), 24.0), Sense::click(), &dotted([text, aside]), false);
    let rect = response.rect.shrink2(vec2(4.0, 0.0));
    let aside = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        aside,
        theme::regular(11.5),
        palette.quiet,
    );
    widgets::paint_text(
        ui.painter(),
        rect.with_max_x(aside.left() - 6.0),
        Align2::LEFT_CENTER,
        text,
        theme::regular(13.0),
        palette.text,
    );
    ui.add_space(-ui.spacing().item_spacing.y);
    if response.clicked() {
        workspace.go_to(object);
    }
}

/// Where a person or item has been, or who and what has come to or left a space.
fn history(workspace: &Workspace, ui: &mut Ui, object: Object) {
    const MOST_LISTED: usize = 20;
    let project = workspace.project();
    let is_place = matches!(object, Object::Space(_));
    let mut move_records = project.history_of(object);
    move_records.retain(|move_record| {
        !is_place
            || move_record
                .move_id
                .and_then(|move_| project.get(move_))
                .is_none_or(|move_| move_.with.is_none_or(|with| with.item().is_some()))
    });
    if move_records.is_empty() {
        return;
    }
    section(ui, "History", |ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        for move_record in move_records.into_iter().take(MOST_LISTED) {
            let way = match (move_record.from.label.as_str(), move_record.to.label.as_str()) {
                ("", to) => format!("Moved in to {to}"),
                (from, "") => format!("Moved out from {from}"),
                (from, to) => format!("{from} → {to}"),
            };
            let who = if is_place { project.name_of(move_record.subject()) } else { String::new() };
            ui.add_space(5.0);
            ui.label(
                RichText::new(dotted([&*crate::text::long_date(move_record.date), &who])).size(11.5).weak(),
            );
            ui.label(way);
        }
    });
}

/// `stored` is None where the selected objects differ.
fn department_field(
    ui: &mut Ui,
    project: &Project,
    label: &str,
    stored: Option<Option<DepartmentId>>,
) -> Option<Option<DepartmentId>> {
    let name =
        |department: Option<DepartmentId>| department.map_or("None".to_owned(), |id| project.name_of(id));
    let options = || {
        std::iter::once(None)
            .chain(project.by_name::<Department>().into_iter().map(|d| Some(d.id)))
            .map(|id| (id, name(id)))
    };
    widgets::pick_field(ui, label, &stored.map_or(VARIOUS.to_owned(), name), options)
}

/// What every one of `ids` has for `field`, if that is the same.
fn common<T: Record, V: PartialEq>(project: &Project, ids: &[Id<T>], field: impl Fn(&T) -> V) -> Option<V> {
    widgets::shared(ids.iter().filter_map(|id| project.get(*id)).map(field))
}

impl Workspace {
    /// Writes a field's new value, if it gave one, to each of `ids`.
    fn set<T: Editable, V: Clone>(
        &mut self,
        what: &str,
        ids: &[Id<T>],
        value: Option<V>,
        write: impl Fn(&mut T, V),
    ) {
        if let Some(value) = value {
            self.edit(&format!("Change the {what}"), |edit| {
                edit.update(ids.iter().copied(), |record| write(record, value.clone()))
            });
        }
    }
}
