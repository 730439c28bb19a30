//! Shows and edits what is selected: a file for each kind of thing.

mod areas;
mod assets;
mod conditions;
mod costs;
mod groups;
mod inventories;
mod items;
mod maintenance;
mod models;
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

pub use areas::AreaFigures;
use egui::{Align2, Label, RichText, ScrollArea, Sense, Ui, Vec2, vec2};
use lucide_icons::Icon;
pub use upkeep::UpkeepSummary;

use super::findings::callouts;
use crate::app::actions::{ARRANGEMENTS, Action};
use crate::app::tools::Tool;
use crate::app::view::Tab;
use crate::app::widgets::{self, VARIOUS, section};
use crate::app::{App, theme};
use crate::model::{Department, DepartmentId, Id, Member, Move, Object, Project, Record, Subject};
use crate::text::counted;

pub fn show(app: &mut App, ui: &mut Ui) {
    let objects = app.view.selection.objects().to_vec();
    let has_tool = app.view.tools.tool != Tool::Select;
    ScrollArea::vertical()
        .id_salt((!has_tool).then_some((objects.first(), objects.len())))
        .auto_shrink(false)
        .show(ui, |ui| {
            if has_tool && !tools::show(app, ui) {
                return;
            }
            // Half-typed text belongs to the object that it was typed for.
            ui.push_id((objects.first(), objects.len()), |ui| match objects[..] {
                [] if app.view.tab == Tab::Assets => upkeep::overview(app, ui),
                [] => schedule::overview(app, ui),
                [only] => one(app, ui, only),
                _ => several(app, ui),
            });
        });
}

fn one(app: &mut App, ui: &mut Ui, object: Object) {
    let project = app.project().clone();
    let moved = object.id::<Move>().and_then(|id| project.get(id)).map(|move_| Object::from(move_.subject()));
    let object = moved.filter(|subject| project.has(*subject)).unwrap_or(object);
    match object {
        Object::Person(id) => {
            if let Some(person) = project.get(id) {
                people::one(app, ui, person);
            }
        }
        Object::Element(id) => {
            if let Some(item) = project.get(id) {
                items::one(app, ui, item);
            }
        }
        Object::Space(id) => {
            if let Some(space) = project.get(id) {
                spaces::one(app, ui, space);
            }
        }
        Object::Task(id) => {
            if let Some(task) = project.get(id) {
                tasks::one(app, ui, task);
            }
        }
        Object::Department(id) => {
            if let Some(each) = project.get(id) {
                groups::department(app, ui, each);
            }
        }
        Object::Storey(id) => {
            if let Some(storey) = project.get(id) {
                groups::storey(app, ui, storey);
            }
        }
        Object::Schedule(_) => schedule::overview(app, ui),
        Object::Underlay(id) => {
            if let Some(each) = project.get(id) {
                underlays::one(app, ui, each);
            }
        }
        Object::Model(id) => {
            if let Some(model) = project.get(id) {
                models::fields(app, ui, model);
            }
        }
        Object::Zone(id) => {
            if let Some(zone) = project.get(id) {
                zones::one(app, ui, zone);
            }
        }
        Object::Interaction(id) => {
            if let Some(it) = project.get(id) {
                needs::interaction(app, ui, it);
            }
        }
        Object::Programme(id) => {
            if let Some(it) = project.get(id).and_then(|it| project.get(it.department)) {
                groups::department(app, ui, it);
            }
        }
        Object::CostSchedule(id) => {
            if let Some(it) = project.get(id) {
                costs::schedule(app, ui, it);
            }
        }
        Object::CostElement(id) => {
            if let Some(it) = project.get(id) {
                costs::line(app, ui, it);
            }
        }
        Object::Budget(id) => {
            if let Some(it) = project.get(id) {
                orders::budget(app, ui, it);
            }
        }
        Object::Order(id) => {
            if let Some(it) = project.get(id) {
                orders::order(app, ui, it);
            }
        }
        Object::Building(id) => {
            if let Some(it) = project.get(id) {
                groups::building(app, ui, it);
            }
        }
        Object::Asset(id) => {
            if let Some(it) = project.get(id) {
                assets::one(app, ui, it);
            }
        }
        Object::Inventory(id) => {
            if let Some(it) = project.get(id) {
                inventories::one(app, ui, it);
            }
        }
        Object::Criterion(id) => {
            if let Some(it) = project.get(id) {
                conditions::criterion(app, ui, it);
            }
        }
        Object::Assessment(id) => {
            if let Some(it) = project.get(id) {
                conditions::assessment(app, ui, it);
            }
        }
        Object::MaintenancePlan(id) => {
            if let Some(it) = project.get(id) {
                maintenance::plan(app, ui, it);
            }
        }
        Object::MaintenanceTask(id) => {
            if let Some(it) = project.get(id) {
                maintenance::maintenance_task(app, ui, it);
            }
        }
        Object::Resource(id) => {
            if let Some(it) = project.get(id) {
                maintenance::resource(app, ui, it);
            }
        }
        Object::MaintenanceVisit(id) => {
            if let Some(it) = project.get(id) {
                upkeep_orders::visit(app, ui, it);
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
            callouts(app, ui, &[other]);
        }
    }
    if let Some(member @ (Member::Item(_) | Member::Space(_))) = Member::of(object) {
        assets::of_part(app, ui, member);
    }
    history(app, ui, object);
}

/// Whatever is set here is set for all of them.
fn several(app: &mut App, ui: &mut Ui) {
    let selection = app.view.selection.clone();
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
        moves::buttons(app, ui);
    }
    upkeep_orders::visit_buttons(app, ui);
    arrangements(app, ui);
    if !people.is_empty() {
        section(ui, &counted(people.len(), "person", "people"), |ui| people::shared_fields(app, ui, &people));
    }
    if !items.is_empty() {
        section(ui, &counted(items.len(), "item", "items"), |ui| items::shared_fields(app, ui, &items));
    }
    if !spaces.is_empty() {
        section(ui, &counted(spaces.len(), "space", "spaces"), |ui| {
            ui.push_id("spaces", |ui| spaces::shared_fields(app, ui, &spaces))
        });
        zones::membership(app, ui, &spaces);
    }
    if !moves.is_empty() {
        section(ui, &counted(moves.len(), "move", "moves"), |ui| moves::shared_fields(app, ui, &moves));
    }
    let members: Vec<_> = selection.objects().iter().copied().filter_map(Member::of).collect();
    if !members.is_empty() {
        section(ui, "Assets and upkeep", |ui| assets::offers(app, ui, &members));
    }
}

fn arrangements(app: &mut App, ui: &mut Ui) {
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
    if ARRANGEMENTS[0].is_enabled(app) {
        section(ui, "Arrange", |ui| {
            ui.horizontal(|ui| {
                for (action, icon) in ARRANGEMENTS.into_iter().zip(icons) {
                    let button = ui.add_enabled_ui(action.is_enabled(app), |ui| {
                        widgets::icon_button(ui, icon, &action.label(app))
                    });
                    app.queued.extend(button.inner.clicked().then_some(action));
                }
            })
        });
    }
    if Action::MergeRooms.is_enabled(app) && !app.view.is_planning() {
        section(ui, "", |ui| super::action_button(app, ui, Action::MergeRooms));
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
fn reference(app: &mut App, ui: &mut Ui, object: Object, text: &str, aside: &str) {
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
        app.go_to(object);
    }
}

/// Where a person or item has been, or who and what has come to or left a space.
fn history(app: &App, ui: &mut Ui, object: Object) {
    const MOST_LISTED: usize = 20;
    let project = app.project();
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

impl App {
    /// Writes a field's new value, if it gave one, to each of `ids`.
    fn set<T: Record, V: Clone>(
        &mut self,
        what: &str,
        ids: &[Id<T>],
        value: Option<V>,
        write: impl Fn(&mut T, V),
    ) {
        if let Some(value) = value {
            self.apply(&format!("Change the {what}"), |edit| {
                edit.change(ids.iter().copied(), |record| write(record, value.clone()))
            });
        }
    }

    /// A length of at least a centimetre, in the project's units.
    fn size_field(&mut self, ui: &mut Ui, label: &str, stored_m: Option<f64>) -> Option<f64> {
        let units = self.project().settings.units;
        let text = widgets::text_field(
            ui,
            label,
            &stored_m.map(|length_m| units.length(length_m)).unwrap_or_default(),
            "",
        )?;
        let is_usable = |length_m: f64| match length_m {
            0.01..=200.0 => Ok(crate::geometry::snap(length_m)),
            _ => Err(format!(
                "{label} must lie between {} and {}.",
                if units == crate::model::Units::Metric { "1 cm" } else { "half an inch" },
                units.length(200.0)
            )),
        };
        self.ok_or_toast(Some(units.parse_length(&text).and_then(is_usable)))
    }

    /// An emptied box gives Some(None).
    fn amount_field(
        &mut self,
        ui: &mut Ui,
        label: &str,
        stored: Option<f64>,
        unit: &str,
        range: std::ops::RangeInclusive<f64>,
    ) -> Option<Option<f64>> {
        let shown = stored
            .map(|amount| format!("{} {unit}", (amount * 100.0).round() / 100.0).trim().to_owned())
            .unwrap_or_default();
        let entered = widgets::text_field(ui, label, &shown, unit);
        self.ok_or_toast(entered.map(|text| widgets::parse_amount(&text, unit, range)))
    }

    /// Degrees, anticlockwise.
    fn angle_field(&mut self, ui: &mut Ui, stored_deg: f64) -> Option<f64> {
        let text =
            widgets::text_field(ui, "Rotation", &format!("{}°", (stored_deg * 100.0).round() / 100.0), "")?;
        let degrees = text
            .trim_end_matches(['°', ' '])
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|degrees: &f64| degrees.abs() <= 720.0);
        self.ok_or_toast(Some(degrees.ok_or(format!("“{text}” is not an angle in degrees."))))
    }

    /// Shows why a field's text could not be read, if it could not.
    fn ok_or_toast<V>(&mut self, entered: Option<Result<V, String>>) -> Option<V> {
        entered?.map_err(|reason| self.toast_error(reason)).ok()
    }
}
