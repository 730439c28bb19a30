//! Reads project orders, cost schedules and their items.

use rustc_hash::FxHashSet;

use super::{RecordReader, Relation, text_or};
use crate::exchange::ifc::step::{Entity, StepId};
use crate::model::{
    Budget, CostElement, CostSchedule, CostUse, Order, OrderKind, OrderStatus, Purpose, StatusChange,
    Vocabulary,
};

impl RecordReader<'_> {
    pub(super) fn costs(&mut self) {
        for (step, id, entity) in self.all("IFCPROJECTORDER") {
            let kind = match entity.choice(6) {
                Some("PURCHASEORDER") => OrderKind::Purchase,
                Some("CHANGEORDER") => OrderKind::Change,
                _ => OrderKind::Work,
            };
            let mut order = Order::new(id, text_or(entity.text(5), "Order"), kind, None);
            let stated = entity.text(7);
            let status = OrderStatus::named(&stated).filter(|status| kind.check_status(status).is_ok());
            order.statuses = vec![StatusChange {
                status: status.unwrap_or(if stated.is_empty() {
                    OrderStatus::NotDefined
                } else {
                    OrderStatus::UserDefined(stated)
                }),
                date: None,
            }];
            order.description = entity.text(2);
            order.remark = text_or(entity.text(8), entity.text(3));
            self.add(step, order);
        }
        let older_values = Relation::of(self.file, &["IFCRELASSOCIATESAPPLIEDVALUE"], 5, 4);
        let items = self.all::<CostElement>("IFCCOSTITEM");
        let price = |reader: &Self, step: StepId, item: &Entity| {
            item.links(7)
                .iter()
                .chain(older_values.heads.of(step))
                .filter_map(|value| reader.money(Some(*value)))
                .reduce(|sum, amount| sum + amount)
        };
        let mut ordered = FxHashSet::default();
        for (step, id, entity) in self.all::<CostSchedule>("IFCCOSTSCHEDULE") {
            let title = text_or(entity.text(2), "Costs");
            if entity.choices().any(|choice| choice == "BUDGET") {
                let own = items.iter().filter(|(item, ..)| self.controls.heads.of(*item).contains(&step));
                let amount = own.filter_map(|(step, _, item)| price(self, *step, item)).sum();
                self.add(
                    step,
                    Budget {
                        name: title.clone(),
                        amount,
                        ..Budget::new(id.global().typed(), text_or(entity.text(5), title))
                    },
                );
            } else {
                let order = self.first(self.controls.heads.of(step)).filter(|order| ordered.insert(*order));
                self.add(step, CostSchedule::new(id, title, order.map_or(Purpose::Own, Purpose::Order)));
            }
        }
        for (position, (step, id, entity)) in (CostElement::FIRST_BY_HAND..).zip(items) {
            let controls: Vec<_> =
                self.chain(step).into_iter().flat_map(|item| self.controls.heads.of(item)).copied().collect();
            let Some(schedule) = self.first(&controls) else {
                if self.first::<Budget>(&controls).is_none() {
                    self.skip(step, "Cost items that are in no cost schedule");
                }
                continue;
            };
            let quantity = entity
                .links(8)
                .into_iter()
                .filter_map(|id| self.file.get(id)?.number(3))
                .reduce(|sum, amount| sum + amount)
                .filter(|sum| sum.abs() < 1e9);
            let amount = price(self, step, &entity);
            let blank = CostElement::new(id, schedule, position, text_or(entity.text(2), "Cost"));
            self.add(
                step,
                match quantity {
                    Some(_) => CostElement { quantity, unit_cost: amount, ..blank },
                    None => CostElement { cost_use: CostUse::ExtensionOnly, total: amount, ..blank },
                },
            );
        }
        self.nest::<CostElement>(|reader| &reader.nests);
    }
}
