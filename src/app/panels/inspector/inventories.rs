//! The inspector for an inventory.

use egui::Ui;

use super::fields::members;
use super::layout::heading;
use crate::app::actions::action_button;
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, AssetAction, Workspace};
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, section, text_field};
use crate::model::{DetailField, Inventory, InventoryKind, Vocabulary};
use crate::text::{counted, dotted, long_date};
use crate::upkeep::AssetTree;

pub fn one(workspace: &mut Workspace, ui: &mut Ui, stored: &Inventory) {
    let project = workspace.project().clone();
    let mut changed = stored.clone();
    let today = workspace.today;
    let updated = stored.updated_on.map(|day| format!("updated {}", long_date(day))).unwrap_or_default();
    heading(ui, &stored.name, &dotted(["Inventory", &updated]), None);
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "Value", |ui| {
        let worth = AssetTree::of(&project).worth(stored);
        for (label, amount) in [("Original", worth.original), ("Current", worth.current)] {
            fact(
                ui,
                label,
                &amount.map_or("None stated".to_owned(), |amount| {
                    project.settings.currency.format_with_code(amount)
                }),
            );
        }
        action_button(workspace, ui, Action::Asset(AssetAction::PrintCountSheet));
    });
    section(ui, "Details", |ui| {
        workspace.detail_fields(
            ui,
            vec![
                ("Name", DetailField::Text(&mut changed.name)),
                ("Jurisdiction", DetailField::Party(&mut changed.jurisdiction)),
                ("Responsible", DetailField::Parties(&mut changed.responsible)),
                ("Description", DetailField::Text(&mut changed.description)),
            ],
        );
        changed.kind = choice_field(ui, "Holds", Some(&stored.kind)).unwrap_or(stored.kind.clone());
        if let InventoryKind::NotDefined | InventoryKind::UserDefined(_) = stored.kind
            && let Some(label) = text_field(ui, "Call it", stored.kind.word(), "A kind of your own")
        {
            changed.kind = InventoryKind::named(&label).unwrap_or(InventoryKind::UserDefined(label));
        }
        if stored.updated_on != Some(today) && widgets::link(ui, "Mark as counted today").clicked() {
            changed.updated_on = Some(today);
        }
    });
    folded_section(ui, &counted(stored.members.len(), "member", "members"), true, |ui| {
        if let Some(member) = members(workspace, ui, &stored.members) {
            changed.members.remove(&member);
        }
        ui.weak("To add more, select them and choose this inventory.");
    });
    if changed != *stored {
        workspace.edit("Change the inventory", |edit| {
            edit.change_inventory(stored.id, today, |inventory| *inventory = changed)
        });
    }
}
