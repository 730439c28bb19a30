//! Buying the furniture that a schedule lacks, and taking delivery of it.

use jiff::civil::Date;

use crate::costing::shortfalls;
use crate::edit::{Edit, Fix, Outcome, TagIssuer, refuse};
use crate::floorplan::KitItem;
use crate::geometry::Pose;
use crate::model::{
    CostElement, Element, ElementId, ItemStatus, Model, MovePayload, Object, Order, OrderId, OrderKind,
    PurchaseTerms, Purpose, ScheduleId, Terms,
};

/// The most items that receiving one cost line may make.
const MOST_ITEMS_A_LINE: f64 = 10_000.0;

impl Edit {
    /// Lets unused furniture take the place of planned furniture, and orders the rest. Returns how many unused items
    /// were taken, and the order if one was needed.
    pub fn order_furniture(
        &mut self,
        schedule: ScheduleId,
        today: Date,
    ) -> Outcome<(usize, Option<OrderId>)> {
        let all = shortfalls(&self.projection(Some(schedule)));
        let name = self.project.name_of(schedule);
        if all.is_empty() {
            return refuse(format!(
                "“{name}” has no new furniture left to order. Place some in Plan moves first."
            ));
        }
        let covered: Vec<_> = all.iter().flat_map(|shortfall| &shortfall.covered).collect();
        for (planned, spare) in &covered {
            self.substitute(*planned, *spare)?;
        }
        let lacking: Vec<_> = all.iter().filter(|shortfall| !shortfall.lacking.is_empty()).collect();
        if lacking.is_empty() {
            return Ok((covered.len(), None));
        }
        let order = self.add_order(OrderKind::Purchase, &format!("Furniture: {name}"), today);
        let id = order.id;
        let costs = self.cost_schedule_of(Purpose::Order(order.id));
        let required_on = lacking.iter().filter_map(|shortfall| shortfall.needed_on).min();
        self.put(Order {
            terms: Terms::Purchase(PurchaseTerms { required_on, ..PurchaseTerms::default() }),
            ..order
        });
        for shortfall in lacking {
            let line = self.new_cost_line(costs, &shortfall.name);
            let model = shortfall.model.and_then(|model| self.project.get(model));
            self.put(CostElement {
                context: model
                    .map(|model| {
                        format!("{} {}", model.manufacturer.name(&self.project), model.model_id)
                            .trim()
                            .to_owned()
                    })
                    .unwrap_or_default(),
                unit_cost: model.and_then(|model| model.price),
                quantity: Some(shortfall.lacking.len() as f64),
                prepared_on: Some(today),
                objects: shortfall
                    .lacking
                    .iter()
                    .map(|item| Object::from(*item))
                    .chain(model.map(|model| model.id.into()))
                    .collect(),
                ..line
            });
        }
        Ok((covered.len(), Some(id)))
    }

    /// Gives `spare` the moves and the workstation of `planned`, and deletes that.
    fn substitute(&mut self, planned: ElementId, spare: ElementId) -> Outcome {
        let before = self.project.clone();
        let origin = before.get(spare).and_then(|spare| spare.space);
        let pose = before.get(planned).and_then(|item| item.pose);
        if origin.is_none() {
            self.change([spare], |spare| {
                spare.status = ItemStatus::OnHand;
                spare.storey = None;
                spare.pose = pose;
            });
        }
        self.change(
            before.spaces.iter().filter(|seat| seat.desk == Some(planned)).map(|seat| seat.id),
            |seat| seat.desk = Some(spare),
        );
        self.change(
            before.moves.iter().filter(|move_| move_.with == Some(planned.into())).map(|move_| move_.id),
            |move_| move_.with = Some(spare.into()),
        );
        for move_ in before.moves.iter().filter(|move_| move_.subject() == planned.into()) {
            let is_fetched = move_.from.is_none() && origin.is_some();
            self.change([move_.id], |move_| {
                if let MovePayload::Item { id, .. } = &mut move_.payload {
                    *id = spare;
                }
                move_.with.take_if(|_| is_fetched);
            });
            if is_fetched {
                self.fix(&Fix::TakeOrigin(move_.id, origin))?;
            }
        }
        self.delete(&[planned.into()]);
        Ok(())
    }

    /// Takes delivery of a purchase, once, and returns how many items came. The planned items that it was for are then
    /// on hand, and any more of a model go into store.
    pub(super) fn receive(&mut self, id: OrderId, date: Option<Date>) -> Outcome<usize> {
        let mut is_new = false;
        self.change([id], |order| {
            if let Terms::Purchase(purchase) = &mut order.terms {
                is_new = !std::mem::replace(&mut purchase.has_made_items, true);
                purchase.delivered_on = purchase.delivered_on.or(date);
            }
        });
        let before = self.project.clone();
        let mut tags = TagIssuer::of(&self.project);
        let mut count = 0;
        let is_own = |line: &&CostElement| {
            before.get(line.schedule).is_some_and(|costs| costs.purpose == Purpose::Order(id))
        };
        for line in before.cost_elements.iter().filter(|line| is_new && is_own(line)) {
            let items: Vec<_> =
                line.objects.iter().filter_map(|object| before.get::<Element>(object.id()?)).collect();
            let model = line.objects.iter().find_map(|object| before.get::<Model>(object.id()?));
            let Some(pattern) = model
                .map(|model| KitItem::of(model, Pose::default()).item)
                .or(items.first().copied().cloned())
            else {
                continue;
            };
            let quantity = line.quantity.unwrap_or(0.0);
            if quantity > MOST_ITEMS_A_LINE {
                return refuse(format!(
                    "“{}” would make more than {MOST_ITEMS_A_LINE} items.",
                    line.description
                ));
            }
            for index in 0..quantity as usize {
                match items.get(index) {
                    Some(item) if item.status == ItemStatus::Planned => {
                        self.change([item.id], |item| item.status = ItemStatus::OnHand)
                    }
                    // It has been moved in already.
                    Some(_) => {}
                    None => {
                        let id = self.new_id();
                        let tag = tags.next(pattern.class);
                        self.put(Element {
                            id,
                            tag,
                            status: ItemStatus::Stored,
                            space: None,
                            storey: None,
                            pose: None,
                            ..pattern.clone()
                        });
                    }
                }
                count += 1;
            }
        }
        Ok(count)
    }
}
