//! The rules that the facilities-management manual sets for assets, inventories and maintenance plans, where the types
//! cannot ensure them. Data that breaks them is reported, but kept.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::edit::Fix;
use crate::model::{
    Asset, AssetId, CountsFrom, Destination, Element, ItemStatus, MaintenanceTask, Object, Project, Remedy,
    Vocabulary,
};
use crate::projection::Projection;
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::text::listed;
use crate::upkeep::{AssetTree, Conditions, MaintenanceTasks};

pub const INVENTORY_KIND: Rule = Rule {
    code: "inventory-kind",
    title: "Things in the wrong inventory",
    severity: Severity::Error,
    checks: &[Check::Project(inventory_kinds)],
};
pub const INVENTORY_KEEPERS: Rule = Rule {
    code: "inventory-incomplete",
    title: "Inventories that nobody keeps",
    severity: Severity::Warning,
    checks: &[Check::Project(inventory_keepers)],
};
pub const LOCATION: Rule = Rule {
    code: "asset-unlocated",
    title: "Assets with no place",
    severity: Severity::Warning,
    checks: &[Check::Project(locations)],
};
pub const OVERLAP: Rule = Rule {
    code: "asset-overlap",
    title: "Items in two assets",
    severity: Severity::Warning,
    checks: &[Check::Project(overlaps)],
};
pub const SCHEDULABLE: Rule = Rule {
    code: "cannot-be-scheduled",
    title: "Maintenance that cannot get dates",
    severity: Severity::Warning,
    checks: &[Check::Project(schedulable)],
};
pub const THRESHOLDS: Rule = Rule {
    code: "threshold-order",
    title: "Criteria in the wrong order",
    severity: Severity::Warning,
    checks: &[Check::Project(thresholds)],
};
pub const WORN_OUT: Rule = Rule {
    code: "due-for-replacement",
    title: "Worn-out things that are moved",
    severity: Severity::Warning,
    checks: &[Check::Steps(worn_out)],
};

fn inventory_kinds(project: &Project, sink: &mut FindingSink<'_>) {
    for inventory in project.inventories.iter() {
        for member in inventory.members.iter().filter(|member| !inventory.kind.admits(project, **member)) {
            let kind = inventory.kind.label().to_lowercase();
            let message = format!(
                "“{}” is an inventory of {kind}, and cannot hold {}.",
                inventory.name,
                project.name_of(*member)
            );
            sink.raise(
                message,
                [inventory.id.into(), (*member).into()],
                Some(Fix::Delist(inventory.id, *member)),
            );
        }
    }
}

fn inventory_keepers(project: &Project, sink: &mut FindingSink<'_>) {
    for inventory in project.inventories.iter() {
        let lacking = [
            (inventory.jurisdiction.is_nobody(), "no jurisdiction"),
            (inventory.responsible.is_empty(), "nobody responsible for it"),
        ];
        let lacking = listed(lacking.into_iter().filter(|(is_so, _)| *is_so).map(|(_, words)| words));
        if !lacking.is_empty() {
            sink.raise(
                format!("The inventory “{}” has {lacking}.", inventory.name),
                [inventory.id.into()],
                None,
            );
        }
    }
}

fn locations(project: &Project, sink: &mut FindingSink<'_>) {
    let tree = AssetTree::of(project);
    // An item that is stored, on order or disposed of is known to be in no room.
    let is_accounted_for =
        |item: &Element| item.space.is_some() || item.storey.is_some() || item.status != ItemStatus::InUse;
    for asset in project.assets.iter().filter(|asset| !tree.items(asset.id).any(is_accounted_for)) {
        let reason = if tree.items(asset.id).next().is_none() {
            "it has no items"
        } else {
            "none of its items has a place"
        };
        sink.raise(
            format!("The asset {} has no location: {reason}.", project.name_of(asset.id)),
            [asset.id.into()],
            None,
        );
    }
}

fn overlaps(project: &Project, sink: &mut FindingSink<'_>) {
    let tree = AssetTree::of(project);
    let mut pairs = BTreeMap::new();
    for item in project.assets.iter().flat_map(|asset| &asset.items) {
        if let [first, second, ..] = tree.assets_of(*item) {
            pairs.entry([first.id, second.id]).or_insert(*item);
        }
    }
    for ([first, second], item) in pairs {
        let [item, one, other] =
            [Object::from(item), first.into(), second.into()].map(|object| project.name_of(object));
        sink.raise(
            format!("{item} is in two assets, {one} and {other}, and so may be valued twice."),
            [first.into(), second.into()],
            None,
        );
    }
}

fn schedulable(project: &Project, sink: &mut FindingSink<'_>) {
    let maintenance_tasks = MaintenanceTasks::of(project);
    let mut raise = |maintenance_task: &MaintenanceTask, reason: &str, asset: Option<AssetId>| {
        let message = format!(
            "The maintenance task {} {reason}, so it cannot be scheduled.",
            project.name_of(maintenance_task.id)
        );
        sink.raise(message, asset.map(Object::from).into_iter().chain([maintenance_task.id.into()]), None);
    };
    for maintenance_task in maintenance_tasks.without_period() {
        raise(maintenance_task, "has no period", None);
    }
    let done: FxHashSet<_> = project
        .visits
        .iter()
        .filter(|visit| visit.progress(project).done_on().is_some())
        .map(|visit| (visit.maintenance_task, visit.asset))
        .collect();
    for maintenance_task in project.maintenance_tasks.iter().filter(|task| task.period.is_some()) {
        let assets = maintenance_tasks.assets(maintenance_task);
        if assets.is_empty() {
            raise(maintenance_task, "is on no asset", None);
        }
        let counts_on = |asset: &Asset| {
            maintenance_task.counts_from == CountsFrom::LastCompletion
                && done.contains(&(Some(maintenance_task.id), asset.id))
        };
        let undated: Vec<_> = assets
            .iter()
            .filter_map(|id| project.get(*id))
            .filter(|asset| asset.incorporated.is_none() && !counts_on(asset))
            .collect();
        if let Some(first) = undated.first() {
            raise(
                maintenance_task,
                &format!(
                    "has no date of incorporation to count from on {}",
                    listed(undated.iter().map(|asset| &asset.number))
                ),
                Some(first.id),
            );
        }
    }
}

fn thresholds(project: &Project, sink: &mut FindingSink<'_>) {
    for criterion in project.criteria.iter() {
        let Some((maintain_at, replace_at)) = criterion.maintain_at.zip(criterion.replace_at) else {
            continue;
        };
        if (replace_at - maintain_at) * criterion.worse.sign() < 0.0 {
            let message = format!(
                "{}: {} is worse, so replacement at {replace_at} comes before maintenance at {maintain_at}.",
                criterion.name,
                criterion.worse.word()
            );
            sink.raise(message, [criterion.id.into()], None);
        }
    }
}

fn worn_out(projection: &Projection, sink: &mut FindingSink<'_>) {
    let project = &projection.project;
    let conditions = Conditions::of(project);
    if conditions.all().all(|series| series.remedy() != Remedy::Replace) {
        return;
    }
    let tree = AssetTree::of(project);
    for (_, move_) in
        projection.moves().filter(|(_, move_)| move_.to != Destination::Out && !move_.is_first_half(project))
    {
        let series = move_.subject().item().and_then(|item| conditions.of_item(&tree, item));
        if let Some(series) = series.filter(|series| series.remedy() == Remedy::Replace) {
            let message = format!(
                "{} is moved, but is due for replacement: {} is {}.",
                project.name_of(move_.subject()),
                series.criterion.name.to_lowercase(),
                series.criterion.format_value(series.latest.value)
            );
            sink.raise(message, [move_.id.into(), move_.subject().into()], None);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::{Office, march};
    use crate::model::{Assessed, Interval, Member, TimeUnit};

    fn messages(office: &Office, code: &str) -> Vec<String> {
        office
            .findings()
            .into_iter()
            .filter(|finding| finding.code == code)
            .map(|finding| finding.message)
            .collect()
    }

    #[test]
    fn an_inventory_needs_a_jurisdiction_and_someone_responsible() {
        let mut office = Office::new();
        let cabinet = Member::Item(office.item("Cabinet"));
        let id = office.edit.add_inventory("Stock", &[cabinet], march(1)).unwrap();
        let found = |office: &Office| messages(office, "inventory-incomplete");
        assert_eq!(
            found(&office),
            ["The inventory “Stock” has no jurisdiction and nobody responsible for it."]
        );
        office.edit.update([id], |inventory| inventory.jurisdiction = "Facilities".into()).unwrap();
        assert_eq!(found(&office), ["The inventory “Stock” has nobody responsible for it."]);
        office.edit.update([id], |inventory| inventory.responsible = vec!["Ann".into()]).unwrap();
        assert_eq!(found(&office), [""; 0]);
    }

    #[test]
    fn an_asset_is_located_by_any_item_that_has_a_place() {
        let mut office = Office::new();
        let cabinet = office.item("Cabinet");
        let asset = office.edit.make_assets(&[Vec::new()], None)[0];
        let found = |office: &Office| messages(office, "asset-unlocated").concat();
        assert!(found(&office).ends_with("has no location: it has no items."));
        office.edit.add_to_asset(asset, &[cabinet]);
        assert_eq!(found(&office), "");
        office.edit.change_unchecked([cabinet], |item| item.space = None);
        assert!(found(&office).ends_with("has no location: none of its items has a place."));
    }

    #[test]
    fn a_maintenance_task_needs_a_period_an_asset_and_a_day_to_count_from() {
        let mut office = Office::new();
        let asset = office.edit.make_assets(&[vec![Assessed::Item(office.item("Cabinet"))]], None)[0];
        let plan = office.edit.usual_maintenance_plan(None);
        let task = office.edit.add_maintenance_task(plan, None, "Oil the hinges");
        let found = |office: &Office| messages(office, "cannot-be-scheduled").concat();
        assert!(found(&office).contains("Oil the hinges has no period"));
        office.edit.update([task], |task| task.period = Interval::new(1, TimeUnit::Month)).unwrap();
        assert!(found(&office).contains("Oil the hinges is on no asset"));
        office.edit.update([task], |task| task.assets = [asset].into()).unwrap();
        assert!(found(&office).contains("has no date of incorporation to count from"));
        office.edit.update([asset], |asset| asset.incorporated = Some(march(1))).unwrap();
        assert_eq!(found(&office), "");
    }
}
