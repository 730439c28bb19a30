//! The inspector for an asset, and the asset sections of an item or a room.

use egui::Ui;

use super::fields::{action_link, add_field, members, record_field};
use super::layout::{heading, reference};
use super::{conditions, upkeep_orders};
use crate::app::panels::findings::callouts;
use crate::app::state::{Action, AssetAction, Workspace};
use crate::app::ui::widgets::{self, choice_field, fact, folded_section, section, text_field};
use crate::model::{Assessed, Asset, DetailField, Element, Inventory, Member, Object, Remedy, Vocabulary};
use crate::text::dotted;
use crate::upkeep::{AssetTree, Conditions};

pub fn one(workspace: &mut Workspace, ui: &mut Ui, stored: &Asset) {
    let derived = workspace.derived.clone();
    let mut changed = stored.clone();
    let member = Member::Asset(stored.id);
    let project = &derived.projection.project;
    let tree = AssetTree::of(project);
    let location = tree.location(derived.projection.present(), member);
    let all = Conditions::of(project);
    let remedy = all.of_asset(&tree, stored.id).map(|series| series.remedy());
    heading(
        ui,
        &project.name_of(stored.id),
        &dotted(["Asset", &location, remedy.as_ref().map_or("", Remedy::label)]),
        None,
    );
    callouts(workspace, ui, &[stored.id.into()]);
    section(ui, "", |ui| {
        let items: Vec<_> = tree.items(stored.id).map(|item| item.id).collect();
        if !location.is_empty() && widgets::link(ui, "Show it on the plan").clicked() {
            if let Some(item) = items.first() {
                workspace.go_to((*item).into());
            }
            workspace.select(items);
        }
        offers(workspace, ui, &[member]);
    });
    section(ui, "Value", |ui| value(workspace, ui, &tree, &mut changed));

    for series in all.series_of(Assessed::Asset(stored.id)).iter() {
        conditions::series(workspace, ui, series);
    }
    upkeep_orders::history(workspace, ui, &tree, member);
    folded_section(ui, "Details", true, |ui| {
        if let Some(number) = text_field(ui, "Identifier", &stored.number, "") {
            workspace.edit("Renumber the asset", |edit| edit.renumber_asset(stored.id, &number));
        }
        workspace.detail_fields(
            ui,
            vec![
                ("Name", DetailField::Text(&mut changed.name)),
                ("Owner", DetailField::Party(&mut changed.owner)),
                ("User", DetailField::Party(&mut changed.user)),
                ("Responsible", DetailField::Party(&mut changed.responsible)),
                ("Description", DetailField::Text(&mut changed.description)),
            ],
        );
        changed.accounting =
            choice_field(ui, "Accounting", Some(&stored.accounting)).unwrap_or(stored.accounting);
        changed.tax = choice_field(ui, "Tax", Some(&stored.tax)).unwrap_or(stored.tax);
        changed.parent = record_field(ui, project, "Part of", stored.parent, |other| {
            !project.ancestry(other.id).contains(&stored.id)
        })
        .unwrap_or(stored.parent);
    });
    folded_section(ui, "It consists of", true, |ui| {
        for part in tree.parts(stored.id).iter().take(30) {
            reference(workspace, ui, part.id.into(), &project.name_of(part.id), "Sub-asset");
        }
        if let Some(item) = members(workspace, ui, &stored.items) {
            changed.items.remove(&item);
        }
        ui.weak("To add an item, select it and choose this asset.");
    });
    workspace.save_if_changed(stored, changed);
}

fn value(workspace: &mut Workspace, ui: &mut Ui, tree: &AssetTree<'_>, asset: &mut Asset) {
    workspace.detail_fields(ui, vec![("In use since", DetailField::Day(&mut asset.incorporated))]);
    for (label, amount) in [
        ("Original", &mut asset.original_value),
        ("Current", &mut asset.current_value),
        ("Replacement", &mut asset.replacement_cost),
    ] {
        *amount = workspace.money_field(ui, label, *amount).unwrap_or(*amount);
    }
    asset.life_years = workspace
        .amount_field(ui, "Life", asset.life_years, "years", 0.05..=Asset::LONGEST_LIFE_YEARS)
        .unwrap_or(asset.life_years);
    asset.discount_percent = workspace
        .amount_field(ui, "Or discount", asset.discount_percent, "% a year", 0.0..=100.0)
        .unwrap_or(asset.discount_percent);
    match tree.depreciated_value(asset.id, workspace.today) {
        Some(amount) => fact(ui, "Depreciated", &tree.project.settings.currency.format_with_code(amount)),
        None => {
            ui.weak("Depreciation takes a date, a value, and a life or a discount.");
        }
    }
}

/// Shows the assets and inventories that an item or a room belongs to, its condition and its maintenance history.
pub fn of_part(workspace: &mut Workspace, ui: &mut Ui, member: Member) {
    let derived = workspace.derived.clone();
    let project = &derived.projection.project;
    let tree = AssetTree::of(project);
    let object = Object::from(member);
    section(ui, "Assets and upkeep", |ui| {
        let assets = object
            .id()
            .into_iter()
            .flat_map(|item| tree.assets_of(item))
            .map(|asset| (asset.id.into(), "Asset"));
        let lists = project
            .inventories
            .iter()
            .filter(|inventory| inventory.members.contains(&member))
            .map(|inventory| (inventory.id.into(), "Inventory"));
        for (whole, kind) in assets.chain(lists) {
            reference(workspace, ui, whole, &project.name_of(whole), kind);
        }
        ui.add_space(4.0);
        offers(workspace, ui, &[member]);
    });
    if let Some(subject) = Assessed::of(object) {
        for series in Conditions::of(project).series_of(subject).iter() {
            conditions::series(workspace, ui, series);
        }
    }
    upkeep_orders::history(workspace, ui, &tree, member);
}

/// Shows the asset actions that apply to the selection.
pub fn offers(workspace: &mut Workspace, ui: &mut Ui, chosen: &[Member]) {
    let project = workspace.project().clone();
    let today = workspace.today;
    let is_asset = matches!(chosen.first(), Some(Member::Asset(_)));
    let commands = [
        AssetAction::MakeOneAsset,
        AssetAction::MakeAssets,
        AssetAction::Assess,
        AssetAction::ReportFault,
        AssetAction::MakeInventory,
    ];
    for command in commands
        .into_iter()
        .chain([AssetAction::AddTask, AssetAction::AddOneOffTask].into_iter().filter(|_| is_asset))
    {
        action_link(workspace, ui, Action::Asset(command));
    }
    let items: Vec<_> = chosen.iter().filter_map(|member| Object::from(*member).id::<Element>()).collect();
    if !items.is_empty()
        && !project.assets.is_empty()
        && let Some(asset) = add_field(ui, &project, "Asset", "Add to…", |_: &Asset| true)
    {
        workspace.apply("Add to the asset", |edit| edit.add_to_asset(asset, &items));
    }
    if !project.inventories.is_empty()
        && let Some(inventory) = add_field(ui, &project, "Inventory", "Add to…", |_: &Inventory| true)
    {
        workspace.edit("Add to the inventory", |edit| {
            edit.change_inventory(inventory, today, |inventory| inventory.members.extend(chosen))
        });
    }
}
