//! Buttons and menu items that give an action.

use egui::{Button, Ui};

use crate::app::state::{Action, AssetAction, Workspace};
use crate::app::tools::{PasteFurniture, Tool};
use crate::app::ui::widgets;
use crate::model::Object;

pub fn menu_item(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    let keys = action.shortcut().map(|keys| ui.ctx().format_shortcut(&keys)).unwrap_or_default();
    if ui
        .add_enabled(action.is_enabled(workspace), Button::new(action.label(workspace)).shortcut_text(keys))
        .clicked()
    {
        workspace.actions.push(action);
    }
}

pub fn action_button(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    if ui.add_enabled(action.is_enabled(workspace), Button::new(action.label(workspace))).clicked() {
        workspace.actions.push(action);
    }
}

pub fn primary_action(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    if widgets::primary_button(ui, &action.label(workspace)).clicked() {
        workspace.actions.push(action);
    }
}

/// Shows the context menu of whatever is selected: everything that a drag can do, and more.
pub fn selection_menu(workspace: &mut Workspace, ui: &mut Ui) {
    let actions = match workspace.view.selection.objects().first() {
        None => {
            vec![Action::Fit, Action::SelectAll, Action::Use(PasteFurniture::info()), Action::AddPerson]
        }
        Some(Object::Element(_)) => {
            vec![
                Action::MoveTo,
                Action::Park,
                Action::MoveOut,
                Action::Rename,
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
        Some(Object::Department(_)) => {
            vec![Action::MoveTo, Action::Swap, Action::Park, Action::ProposeSeating, Action::Delete]
        }
        Some(Object::Note(_)) => vec![Action::Rename, Action::Delete],
        Some(Object::Storey(_)) => vec![Action::EmptyStorey, Action::Delete],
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
        Some(Object::Person(_)) => vec![
            Action::MoveTo,
            Action::Swap,
            Action::Park,
            Action::MoveOut,
            Action::RemoveMove,
            Action::SelectSimilar,
            Action::Delete,
        ],
        Some(_) => vec![
            Action::MoveTo,
            Action::Park,
            Action::MoveOut,
            Action::RemoveMove,
            Action::Rename,
            Action::AddDesks,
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
        workspace.project().get(*id).is_some_and(|item| item.kind.layer() == crate::model::Layer::Surface)
    };
    let has_desk = workspace.view.selection.ids().iter().any(is_surface);
    for action in actions {
        if action.is_enabled(workspace) && (action != Action::MakeWorkstations || has_desk) {
            menu_item(workspace, ui, action);
        }
    }
}
