//! Reads assets, inventories, resources, and tasks of the type MAINTENANCE.

use std::collections::BTreeSet;

use super::super::write::{RECURRENCES, RESOURCES};
use super::{RecordReader, text_or};
use crate::exchange::ifc::step::StepId;
use crate::model::{
    Asset, AssetId, Element, GlobalId, Interval, Inventory, InventoryKind, MaintenancePlan,
    MaintenancePlanId, MaintenanceTask, MaintenanceVisit, Member, Progress, Resource, ResourceNeed,
    Vocabulary,
};

impl RecordReader<'_> {
    pub(super) fn assets(&mut self) {
        for (step, id, entity) in self.all("IFCASSET") {
            let [original_value, current_value, replacement_cost] =
                [6, 7, 8].map(|attribute| self.money(entity.link(attribute)));
            let [owner, user, responsible] =
                [9, 10, 11].map(|attribute| self.party(entity.link(attribute)).as_str().into());
            let name = entity.text(2);
            let description = entity.text(3);
            let incorporated = self.date(&entity, 12);
            let items = self.ids(self.groups.members.of(step)).into_iter().collect();
            let blank = Asset::new(id, text_or(entity.text(5), text_or(name.clone(), "Asset")));
            self.add(
                step,
                Asset {
                    name,
                    description,
                    items,
                    incorporated,
                    original_value,
                    current_value,
                    replacement_cost,
                    owner,
                    user,
                    responsible,
                    ..blank
                },
            );
        }
        self.nest::<Asset>(|reader| &reader.groups);
        for (step, id, entity) in self.all("IFCINVENTORY") {
            let kind =
                entity.choice(5).and_then(|word| InventoryKind::named(word.trim_end_matches("INVENTORY")));
            let label = entity.text(4);
            let user_defined = (!label.is_empty()).then_some(InventoryKind::UserDefined(label));
            let inventory = Inventory {
                kind: kind.or(user_defined).unwrap_or_default(),
                description: entity.text(3),
                members: self
                    .objects(self.groups.members.of(step))
                    .into_iter()
                    .filter_map(Member::of)
                    .collect(),
                jurisdiction: self.party(entity.link(6)).as_str().into(),
                responsible: entity
                    .links(7)
                    .into_iter()
                    .map(|person| self.party(Some(person)).as_str().into())
                    .collect(),
                updated_on: self.date(&entity, 8),
                ..Inventory::new(id, text_or(entity.text(2), "Inventory"))
            };
            self.add(step, inventory);
        }
    }

    pub(super) fn maintenance(&mut self) {
        for (kind, keyword) in RESOURCES {
            for (step, id, entity) in self.all(keyword) {
                let rate = self.money(entity.links(8).first().copied());
                self.add(
                    step,
                    Resource {
                        number: entity.text(5),
                        description: entity.text(3),
                        rate,
                        ..Resource::new(id, text_or(entity.text(2), kind.label()), kind)
                    },
                );
            }
        }
        self.nest::<Resource>(|reader| &reader.nests);
        let mut tasks = self.all::<MaintenanceTask>("IFCTASK");
        tasks.retain(|(step, _, task)| {
            !self.products.own.contains(step) && task.choices().any(|choice| choice == "MAINTENANCE")
        });
        for (index, (step, id, entity)) in tasks.into_iter().enumerate() {
            let times = self.times(&entity);
            let inputs = self.processes.members.of(step).to_vec();
            let pattern = self.linked(&entity, 11).and_then(|time| self.linked(&time, 20));
            let period = pattern.and_then(|pattern| {
                let (unit, _) = RECURRENCES.into_iter().find(|(_, word)| {
                    pattern.choice(0).is_some_and(|stated| stated.starts_with(&word[..5]))
                })?;
                Interval::new(pattern.number(5).unwrap_or(1.0) as u32, unit)
            });
            let assets = self.assets_among(&inputs);
            match times.start.or(times.finish).filter(|_| period.is_none() && !assets.is_empty()) {
                Some(due) => {
                    for asset in assets {
                        let id = GlobalId::derived(&format!("{} {}", id.global(), asset.global())).typed();
                        let progress = times.done_on.map_or(Progress::Planned, Progress::Done);
                        self.put(MaintenanceVisit {
                            progress,
                            method: entity.text(8),
                            ..MaintenanceVisit::new(id, text_or(entity.text(2), "Maintenance"), asset, due)
                        });
                    }
                }
                None => {
                    let needs = self
                        .ids(&inputs)
                        .into_iter()
                        .map(|resource| ResourceNeed { resource, quantity: None })
                        .collect();
                    let blank = MaintenanceTask::new(
                        id,
                        self.plan_of(step),
                        text_or(entity.text(5), (index + 1).to_string()),
                    );
                    self.add(
                        step,
                        MaintenanceTask {
                            name: entity.text(2),
                            description: text_or(entity.text(6), entity.text(3)),
                            assets,
                            period,
                            needs,
                            ..blank
                        },
                    );
                }
            }
        }
        self.nest::<MaintenanceTask>(|reader| &reader.nests);
    }

    /// Returns the assets among a task's inputs. An element that is maintained becomes an asset of its own.
    fn assets_among(&mut self, inputs: &[StepId]) -> BTreeSet<AssetId> {
        let mut assets: BTreeSet<_> = self.ids(inputs).into_iter().collect();
        for step in inputs {
            let Some((item, entity)) = self.first::<Element>(&[*step]).zip(self.file.get(*step)) else {
                continue;
            };
            let id = GlobalId::derived(&format!("The asset of {}", item.global())).typed();
            self.put(Asset {
                name: entity.text(2),
                items: [item].into(),
                ..Asset::new(id, text_or(entity.text(7), "Asset"))
            });
            assets.insert(id);
        }
        assets
    }

    /// Adds the maintenance plan that controls a task, or a default one, and returns its id.
    fn plan_of(&mut self, task: StepId) -> MaintenancePlanId {
        let control = self.control(task).and_then(|step| Some((step, self.file.get(step)?)));
        let name =
            text_or(control.as_ref().map(|(_, plan)| plan.text(2)).unwrap_or_default(), "Maintenance plan");
        let id = control.map_or(GlobalId::derived("Imported maintenance").typed(), |(step, plan)| {
            self.products.id_of(step, &plan)
        });
        self.put(MaintenancePlan::new(id, name));
        id
    }
}
