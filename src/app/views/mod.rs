//! The window's panels.

mod assets;
mod costs;
mod findings;
mod inspector;
mod lists;
mod occupancy;
mod registers;
mod schedule;
mod sidebar;
mod status_bar;
mod timeline;
mod tool_strip;
mod top_bar;
mod welcome;

pub use assets::{AssetsData, AssetsView, Page as AssetsPage};
pub use costs::{CostsData, CostsView};
use egui::{Button, CentralPanel, Panel, Ui};
pub use inspector::AreaFigures;
pub use lists::moves as moves_grid;
pub use occupancy::{OccupancyData, OccupancyView};
pub use registers::Registers;
pub use schedule::{Chart, ScheduleData, SchedulePage, ScheduleView};
pub use timeline::stops as timeline_stops;

use super::actions::Action;
use super::upkeep::AssetAction;
use super::view::Tab;
use super::{App, canvas, theme, widgets};
use crate::model::Object;

pub fn window(app: &mut App, ui: &mut Ui) {
    let palette = theme::palette(ui.ctx());
    let is_narrow = ui.available_width() < 1300.0;
    top_bar::show(app, ui);
    if app.view.tab == Tab::Welcome {
        CentralPanel::no_frame()
            .frame(palette.panel_frame(0).fill(palette.canvas))
            .show(ui, |ui| welcome::show(app, ui));
        return status_bar::notice(app, ui);
    }
    status_bar::show(app, ui);
    // The inspector goes first, so that a field being typed in is saved before a click elsewhere changes the selection.
    let side =
        |panel: Panel, width: f32| panel.resizable(false).exact_size(width).frame(palette.panel_frame(0));
    side(Panel::right("inspector"), if is_narrow { 280.0 } else { 300.0 })
        .show(ui, |ui| inspector::show(app, ui));
    let whole_view: Option<fn(&mut App, &mut Ui)> = match app.view.tab {
        Tab::People => Some(registers::show),
        Tab::Occupancy => Some(occupancy::show),
        Tab::Costs => Some(costs::show),
        Tab::Assets => Some(assets::show),
        Tab::Schedule => Some(schedule::show),
        Tab::Plan | Tab::Welcome => None,
    };
    if let Some(show) = whole_view {
        CentralPanel::no_frame().frame(palette.panel_frame(0)).show(ui, |ui| show(app, ui));
    } else {
        side(Panel::left("sidebar"), if is_narrow { 210.0 } else { 240.0 })
            .show(ui, |ui| sidebar::show(app, ui));
        let height = (ui.available_height() * 0.26).clamp(120.0, 208.0);
        let lists = Panel::bottom("lists")
            .resizable(true)
            .default_size(height)
            .size_range(110.0..=ui.available_height() * 0.7);
        lists.frame(palette.panel_frame(0)).show(ui, |ui| lists::show(app, ui));
        if app.view.storey.is_some() {
            tool_strip::show(app, ui);
        }
        CentralPanel::no_frame()
            .frame(palette.panel_frame(0).fill(palette.canvas))
            .show(ui, |ui| canvas::show(app, ui));
    }
    status_bar::notice(app, ui);
}

fn menu_item(app: &mut App, ui: &mut Ui, action: Action) {
    let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
    if ui.add_enabled(action.is_enabled(app), Button::new(action.label(app)).shortcut_text(keys)).clicked() {
        app.queued.push(action);
    }
}

fn action_button(app: &mut App, ui: &mut Ui, action: Action) {
    if ui.add_enabled(action.is_enabled(app), Button::new(action.label(app))).clicked() {
        app.queued.push(action);
    }
}

pub fn primary_action(app: &mut App, ui: &mut Ui, action: Action) {
    if widgets::primary_button(ui, &action.label(app)).clicked() {
        app.queued.push(action);
    }
}

/// The context menu of whatever is selected: everything that a drag can do, and more.
pub fn selection_menu(app: &mut App, ui: &mut Ui) {
    let actions = match app.view.selection.objects().first() {
        None => {
            vec![Action::Fit, Action::SelectAll, Action::Use(super::tools::Tool::Paste), Action::AddPerson]
        }
        Some(Object::Element(_)) => {
            vec![
                Action::MoveTo,
                Action::Park,
                Action::MoveOut,
                Action::Turn,
                Action::Copy,
                Action::Duplicate,
                Action::RemoveMove,
                Action::MakeWorkstations,
                Action::NumberWorkstations,
                Action::RetireWorkstations,
                Action::Asset(AssetAction::MakeOneAsset),
                Action::Asset(AssetAction::MakeAssets),
                Action::Asset(AssetAction::Assess),
                Action::Asset(AssetAction::ReportFault),
                Action::SelectSimilar,
                Action::Delete,
            ]
        }
        Some(Object::Move(_)) => vec![
            Action::MoveTo,
            Action::Park,
            Action::MoveOut,
            Action::RemoveMove,
            Action::MarkDone,
            Action::MarkCancelled,
            Action::Reopen,
        ],
        Some(Object::Order(_) | Object::CostSchedule(_) | Object::CostElement(_)) => {
            vec![
                Action::AddCostLine,
                Action::OrderChange,
                Action::PrintCosts,
                Action::ExportCosts,
                Action::Delete,
            ]
        }
        Some(Object::Task(_) | Object::MaintenanceVisit(_)) => {
            vec![
                Action::Asset(AssetAction::OrderVisits),
                Action::MarkDone,
                Action::MarkCancelled,
                Action::Reopen,
                Action::Delete,
            ]
        }
        Some(Object::Asset(_)) => [
            AssetAction::Assess,
            AssetAction::ReportFault,
            AssetAction::AddTask,
            AssetAction::MakeOneAsset,
            AssetAction::MakeInventory,
        ]
        .map(Action::Asset)
        .into_iter()
        .chain([Action::Delete])
        .collect(),
        Some(Object::Inventory(_) | Object::MaintenanceTask(_)) => {
            vec![
                Action::Asset(AssetAction::PrintCountSheet),
                Action::Asset(AssetAction::AddSubtask),
                Action::Delete,
            ]
        }
        Some(_) => vec![
            Action::MoveTo,
            Action::Park,
            Action::MoveOut,
            Action::RemoveMove,
            Action::MakeZone,
            Action::MakeCompartment,
            Action::MergeRooms,
            Action::NumberWorkstations,
            Action::RetireWorkstations,
            Action::Asset(AssetAction::ReportFault),
            Action::SelectSimilar,
            Action::Delete,
        ],
    };
    let is_surface = |id: &crate::model::ElementId| {
        app.project().get(*id).is_some_and(|item| item.kind.layer() == crate::model::Layer::Surface)
    };
    let has_desk = app.view.selection.ids().iter().any(is_surface);
    for action in actions {
        if action.is_enabled(app) && (action != Action::MakeWorkstations || has_desk) {
            menu_item(app, ui, action);
        }
    }
}

/// A grid whose rows are the selection, and have its menu. `state` finds where the view keeps the grid.
fn selection_grid(
    app: &mut App,
    ui: &mut Ui,
    data: &std::rc::Rc<widgets::GridData>,
    table: Option<&'static crate::tables::Table>,
    state: fn(&mut super::view::View) -> &mut widgets::Grid,
) {
    let mut grid = std::mem::take(state(&mut app.view));
    let selection = app.view.selection.clone();
    let event = grid.show(ui, data, selection.version, &|object| selection.has(object), &mut |ui| {
        selection_menu(app, ui)
    });
    *state(&mut app.view) = grid;
    take_grid_event(app, event, table);
}

/// Acts on what a grid reports.
fn take_grid_event(
    app: &mut App,
    event: Option<widgets::GridEvent>,
    table: Option<&'static crate::tables::Table>,
) {
    match (event, table) {
        (Some(widgets::GridEvent::Select(objects)), _) => {
            if let [only] = objects[..] {
                app.bring_into_view(only);
            }
            app.select(objects);
        }
        (Some(widgets::GridEvent::Open(object)), _) => app.go_to(object),
        (Some(widgets::GridEvent::Edit { objects, column, text }), Some(table)) => {
            let name = format!(
                "Change {} of {}",
                column.title.to_lowercase(),
                crate::text::counted(objects.len(), "row", "rows")
            );
            let departments = app.project().departments.len();
            app.edit(&name, |edit| crate::tables::import::set_cells(edit, table, &objects, column, &text));
            if app.project().departments.len() > departments {
                app.toast(format!("“{}” is a new department. Undo if it was a slip.", text.trim()));
            }
        }
        _ => {}
    }
}
