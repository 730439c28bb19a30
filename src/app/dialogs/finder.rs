//! The dialog that finds any person, room, tag or command, and goes to it.

use egui::Ui;
use lucide_icons::Icon;

use super::{Dialog, DialogFlow};
use crate::app::state::{Action, Workspace};
use crate::app::ui::widgets::{SearchEntry, SearchList};
use crate::model::{
    Asset, Budget, Department, Element, Inventory, MaintenanceTask, Object, Order, Person, Space, Subject,
    Vocabulary, Zone,
};
use crate::paperwork::Namesakes;
use crate::tables::{TABLES, Table};
use crate::text::dotted;

#[derive(Clone, Copy)]
enum FinderTarget {
    Object(Object),
    Command(Action),
}

pub struct Finder(SearchList<FinderTarget>);

impl Finder {
    pub fn new(workspace: &Workspace) -> Self {
        let project = workspace.project();
        let state = workspace.derived.projection.at(workspace.view.moment());
        let entry = |object: Object, icon, detail: String, keywords: String| SearchEntry {
            value: FinderTarget::Object(object),
            icon,
            title: project.name_of(object),
            detail,
            keywords,
        };
        let place = |subject: Subject| {
            let leaves = || {
                Some(format!("Leaves {}", state.place_label(state.projection.present().space_of(subject)?)))
            };
            state
                .space_of(subject)
                .map(|space| state.place_label(space))
                .or_else(leaves)
                .unwrap_or("No place".to_owned())
        };
        let exports = TABLES
            .iter()
            .map(|table| Action::ExportTable(table))
            .chain(Table::importable().map(Action::ExportTemplate));
        let commands = Action::in_menus()
            .chain(exports)
            .filter(|action| *action != Action::Find && action.is_enabled(workspace));
        let commands = commands.map(|action| {
            let detail =
                action.shortcut().map(|keys| workspace.ctx.format_shortcut(&keys)).unwrap_or_default();
            SearchEntry {
                value: FinderTarget::Command(action),
                icon: Icon::ChevronRight,
                title: action.label(workspace),
                detail,
                keywords: action.other_words().to_owned(),
            }
        });
        let own = |object| project.own_phrases(object, |_| true).join(" ");
        let namesakes = Namesakes::of(project);
        let people = project.by_name::<Person>().into_iter().map(|person| {
            let department = person.department.map(|id| project.name_of(id)).unwrap_or_default();
            entry(
                person.id.into(),
                Icon::User,
                dotted([
                    namesakes.details(person.id).as_deref().unwrap_or(&department),
                    &place(person.id.into()),
                ]),
                format!("{} {} {department} {}", person.staff_id, person.email, own(person.id.into())),
            )
        });
        let spaces = project.by_name::<Space>().into_iter().map(|space| {
            entry(
                space.id.into(),
                Icon::DoorOpen,
                state.storey_label(space.storey),
                format!("{} {}", state.code(space.id), own(space.id.into())),
            )
        });
        let departments = project.by_name::<Department>().into_iter().map(|department| {
            entry(department.id.into(), Icon::Users, "Department".to_owned(), String::new())
        });
        let zones = project
            .by_name::<Zone>()
            .into_iter()
            .map(|zone| entry(zone.id.into(), Icon::SquareDashed, "Zone".to_owned(), String::new()));
        let orders = project.by_name::<Order>().into_iter().map(|record| {
            entry(
                record.id.into(),
                Icon::Receipt,
                record.kind().label().to_owned(),
                record.description.clone(),
            )
        });
        let budgets = project
            .by_name::<Budget>()
            .into_iter()
            .map(|record| entry(record.id.into(), Icon::Wallet, "Budget".to_owned(), String::new()));
        let assets = project
            .by_name::<Asset>()
            .into_iter()
            .map(|record| entry(record.id.into(), Icon::Tag, "Asset".to_owned(), String::new()));
        let inventories = project.by_name::<Inventory>().into_iter().map(|record| {
            entry(record.id.into(), Icon::ClipboardList, "Inventory".to_owned(), String::new())
        });
        let maintenance_tasks = project.by_name::<MaintenanceTask>().into_iter().map(|record| {
            entry(record.id.into(), Icon::Wrench, "Maintenance task".to_owned(), String::new())
        });
        let storeys = project.storeys_in_order().into_iter().map(|storey| {
            entry(storey.id.into(), Icon::Layers, project.name_of(storey.building), String::new())
        });
        let items = project.by_name::<Element>().into_iter().filter(|element| element.is_registered());
        let items = items.map(|item| {
            entry(
                item.id.into(),
                Icon::Package,
                place(item.id.into()),
                format!("{} {}", item.kind.label(), own(item.id.into())),
            )
        });
        let notes = project.notes.iter().map(|note| {
            entry(note.id.into(), Icon::StickyNote, project.name_of(note.storey), note.text.clone())
        });
        Self(SearchList::new(
            commands
                .chain(people)
                .chain(spaces)
                .chain(departments)
                .chain(zones)
                .chain(orders)
                .chain(budgets)
                .chain(assets)
                .chain(inventories)
                .chain(maintenance_tasks)
                .chain(storeys)
                .chain(notes)
                .chain(items)
                .collect(),
        ))
    }
}

impl Dialog for Finder {
    fn title(&self) -> String {
        "Find".to_owned()
    }

    fn width(&self) -> f32 {
        560.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        match self.0.show(ui, "A person, room, tag or command") {
            None => return DialogFlow::Stay,
            Some(FinderTarget::Object(object)) => workspace.go_to(object),
            Some(FinderTarget::Command(action)) => workspace.actions.push(action),
        }
        DialogFlow::Close
    }
}
