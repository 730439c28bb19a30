//! The sheets Resource and Job.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::CobieRow;
use super::{CobieImporter, by_name, fill, only};
use crate::geometry::snap;
use crate::model::{
    Asset, AssetId, ElementId, GlobalId, Interval, MaintenancePlan, MaintenanceTask, Model, ModelId,
    Resource, ResourceKind, ResourceNeed, TimeUnit, Vocabulary,
};
use crate::projection::Groups;
use crate::recognition::has_word;
use crate::text::{counted, identity_key, natural_key, unused_name};

fn resource_kind(category: &str) -> ResourceKind {
    let guesses = [
        (ResourceKind::Equipment, "tool* equipment"),
        (ResourceKind::Material, "material* consumable*"),
        (ResourceKind::Product, "part parts spare* product*"),
    ];
    let guess = guesses.into_iter().find(|(_, words)| has_word(words, category)).map(|(kind, _)| kind);
    ResourceKind::named(category).or(guess).unwrap_or(ResourceKind::Labour)
}

/// Returns how often a job is done, or `None` for work that is done as required.
fn period(row: &CobieRow<'_>) -> Option<Interval> {
    let every = row.positive("Frequency")?;
    let hours = row.hours_in("FrequencyUnit");
    let units =
        [(TimeUnit::Year, 8766.0), (TimeUnit::Month, 730.5), (TimeUnit::Week, 168.0), (TimeUnit::Day, 24.0)];
    let whole = |(unit, length): (TimeUnit, f64)| {
        let count = every * hours.filter(|hours| length <= hours.max(24.0))? / length;
        Interval::new(count.round() as u32, unit).filter(|_| (count - count.round()).abs() < 0.05)
    };
    let period = units.into_iter().find_map(whole);
    if period.is_none() {
        row.warn(
            "Frequency is no whole number of days, weeks, months or years, so the job has no period",
            format!("{every} {}", row.text("FrequencyUnit")).trim(),
        );
    }
    period
}

impl CobieImporter<'_> {
    pub(super) fn resources(&mut self) {
        let names = by_name(&self.before, |resource: &Resource| &resource.name);
        let mut ids = Vec::new();
        for row in self.book.rows("Resource") {
            let id = self.identify(&row, |is_free| only(names.of(identity_key(&row.name())), is_free));
            let mut resource = self
                .before
                .get(id)
                .cloned()
                .unwrap_or_else(|| Resource::new(id, row.name(), resource_kind(&row.text("Category"))));
            fill(&mut resource.description, row.text("Description"));
            if ResourceKind::named(&row.text("Category")).is_none() {
                fill(&mut resource.group, row.text("Category"));
            }
            self.save(&row, resource);
            ids.push(id);
        }
        self.count(&ids, ["resource", "resources"]);
    }

    /// Reads the maintenance tasks. The rows of one name and type are one task: the row numbered 0, and its steps. The
    /// task is on every component of its type.
    pub(super) fn jobs(&mut self, components: &Groups<ModelId, (ElementId, String)>) {
        let mut jobs = FxHashMap::<_, Vec<CobieRow<'_>>>::default();
        let mut order = Vec::new();
        for row in self.book.rows("Job") {
            // Our own export repeats a task for each of its types.
            let job = (
                identity_key(&row.name()),
                if row.is_moveday() { String::new() } else { identity_key(&row.text("TypeName")) },
            );
            if !jobs.contains_key(&job) {
                order.push(job.clone());
            }
            jobs.entry(job).or_default().push(row);
        }
        let plan = GlobalId::derived(&format!("COBie {} plan", self.facility)).typed();
        let mut ids = Vec::new();
        let mut assets: FxHashMap<_, _> = self
            .before
            .assets
            .iter()
            .flat_map(|asset| asset.items.iter().map(|item| (*item, asset.id)))
            .collect();
        let mut numbers: FxHashSet<_> =
            self.before.assets.iter().map(|asset| identity_key(&asset.number)).collect();
        for (index, mut rows) in order.iter().filter_map(|job| jobs.remove(job)).enumerate() {
            let mut models: Vec<_> =
                rows.iter().flat_map(|row| self.listed::<Model>(row, "TypeName", "Type")).collect();
            models.dedup();
            let first_type = identity_key(&rows[0].text("TypeName"));
            rows.retain(|row| identity_key(&row.text("TypeName")) == first_type);
            let has_head = rows.len() == 1 || rows.iter().any(|row| row.text("TaskNumber") == "0");
            rows.sort_by_cached_key(|row| natural_key(&row.text("TaskNumber")));
            let id = self.identify::<MaintenanceTask>(&rows[0], |_| None);
            ids.push(id);
            if self.before.get(id).is_some() {
                continue;
            }
            let mut task = MaintenanceTask {
                name: rows[0].name(),
                ..MaintenanceTask::new(id, plan, (index + 1).to_string())
            };
            let steps = if has_head {
                self.describe(&mut task, &rows[0]);
                &rows[1..]
            } else {
                &rows[..]
            };
            task.period = task.period.or_else(|| steps.iter().find_map(period).filter(|_| !has_head));
            for (item, identifier) in models.into_iter().flat_map(|model| components.of(model)) {
                task.assets.insert(
                    *assets
                        .entry(*item)
                        .or_insert_with(|| self.add_asset(*item, identifier, &rows[0], &mut numbers)),
                );
            }
            if self.edit.project().get(plan).is_none() {
                let wanted = format!("Maintenance of {}", self.facility);
                let name = self.edit.unused_name(&wanted, |_: &MaintenancePlan| true);
                self.save(&rows[0], MaintenancePlan::new(plan, name));
            }
            self.save(&rows[0], task.clone());
            for (place, row) in steps.iter().enumerate() {
                let number = format!("{}.{}", task.number, place + 1);
                let mut step = MaintenanceTask {
                    parent: Some(id),
                    ..MaintenanceTask::new(
                        GlobalId::derived(&format!("{} {number}", id.global())).typed(),
                        plan,
                        number,
                    )
                };
                self.describe(&mut step, row);
                step.period.take_if(|period| Some(*period) == task.period);
                step.name = if step.description.is_empty() {
                    row.name()
                } else {
                    std::mem::take(&mut step.description)
                };
                self.save(row, step);
            }
        }
        self.count(&ids, ["maintenance task", "maintenance tasks"]);
        let made = self.edit.project().assets.len() - self.before.assets.len();
        if made > 0 {
            self.came_in.push(counted(
                made,
                "asset, for the item that has jobs",
                "assets, for the items that have jobs",
            ));
        }
    }

    /// Gives `task` the row's description, duration, resources and period.
    fn describe(&self, task: &mut MaintenanceTask, row: &CobieRow<'_>) {
        task.description =
            Some(row.text("Description")).filter(|text| *text != task.name).unwrap_or_default();
        task.hours = row
            .positive("Duration")
            .zip(row.hours_in("DurationUnit"))
            .map(|(duration, hours)| snap(duration * hours));
        task.needs = self
            .listed(row, "ResourceNames", "Resource")
            .into_iter()
            .map(|resource| ResourceNeed { resource, quantity: None })
            .collect();
        task.period = period(row);
    }

    /// Adds an asset for an item that `job` is on, under a number that is not yet in `numbers`.
    fn add_asset(
        &mut self,
        item: ElementId,
        identifier: &str,
        job: &CobieRow<'_>,
        numbers: &mut FxHashSet<String>,
    ) -> AssetId {
        let start = job.date("Start");
        let project = self.edit.project();
        let id = GlobalId::derived(&format!("The asset of {}", item.global())).typed();
        let Some(item) = project.get(item) else { return id };
        let model = item.model.and_then(|model| project.get(model));
        let number = unused_name(if identifier.is_empty() { &item.tag } else { identifier }, "-", |number| {
            numbers.contains(&identity_key(number))
        });
        numbers.insert(identity_key(&number));
        let (replacement_cost, life_years) =
            model.map(|model| (model.price, model.life_years)).unwrap_or_default();
        self.save(
            job,
            Asset {
                name: item.description().to_owned(),
                items: [item.id].into(),
                incorporated: item.installed_on.or(start),
                replacement_cost,
                life_years,
                ..Asset::new(id, number)
            },
        );
        id
    }
}
