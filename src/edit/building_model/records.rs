//! Taking in the records of a file that are more than geometry. What the project has already stays as it is.

use rustc_hash::FxHashSet;

use crate::edit::Edit;
use crate::model::{
    Asset, Budget, Building, Criterion, Element, Id, Inventory, MaintenancePlan, Move, MoveRecord, Order,
    Project, Record, RegisterVisitor, Resource, Schedule, Settings, Zone,
};
use crate::text::{identity_key, unused_name};

/// Copies the records that `to` does not have.
struct Adder<'a> {
    from: &'a Project,
    to: &'a mut Project,
}

impl RegisterVisitor for Adder<'_> {
    fn visit<T: Record>(&mut self) {
        for record in T::register(self.from).iter() {
            if self.to.get(record.id()).is_none() {
                T::register_mut(self.to).put(record.clone());
            }
        }
    }
}

impl Edit {
    /// Adds the records that the project lacks. Returns a phrase for each name that had to be changed.
    pub(super) fn take_records(&mut self, records: &Project) -> Vec<String> {
        let before = self.project.clone();
        if before.buildings.is_empty()
            && before.schedules.is_empty()
            && records.settings != Settings::default()
        {
            self.project.settings = records.settings.clone();
        }
        Project::each_register(&mut Adder { from: records, to: &mut self.project });
        // Whether a move that the project has is done, is for the project to say.
        let is_foreign = |move_record: &&MoveRecord| {
            before.get(move_record.id).is_none()
                && move_record.move_id.is_some_and(|move_| before.get(move_).is_some())
        };
        for move_record in records.history.iter().filter(is_foreign) {
            self.project.history.remove(move_record.id);
        }
        self.project.last_order_number = before.last_order_number.max(records.last_order_number);

        let mut numbers: FxHashSet<_> = before.moves.iter().map(|move_| move_.number).chain([0]).collect();
        let mut last = records
            .moves
            .iter()
            .map(|move_| move_.number)
            .fold(before.last_move_number.max(records.last_move_number), u32::max);
        self.change(newcomers::<Move>(&before, records), |move_| {
            if !numbers.insert(move_.number) {
                last = last.saturating_add(1);
                move_.number = last;
            }
        });
        self.project.last_move_number = last;
        self.keep_apart(&before, records, |building: &mut Building| &mut building.code);
        [
            self.keep_apart(&before, records, |building: &mut Building| &mut building.name),
            self.keep_apart(&before, records, |schedule: &mut Schedule| &mut schedule.name),
            self.keep_apart(&before, records, |zone: &mut Zone| &mut zone.name),
            self.keep_apart(&before, records, |criterion: &mut Criterion| &mut criterion.name),
            self.keep_apart(&before, records, |inventory: &mut Inventory| &mut inventory.name),
            self.keep_apart(&before, records, |resource: &mut Resource| &mut resource.name),
            self.keep_apart(&before, records, |plan: &mut MaintenancePlan| &mut plan.name),
            self.keep_apart(&before, records, |order: &mut Order| &mut order.number),
            self.keep_apart(&before, records, |budget: &mut Budget| &mut budget.number),
            self.keep_apart(&before, records, |asset: &mut Asset| &mut asset.number),
            self.keep_apart(&before, records, |element: &mut Element| &mut element.tag),
        ]
        .concat()
    }

    /// Numbers a newcomer's name or tag where another has it, and returns a phrase for each.
    fn keep_apart<T: Record>(
        &mut self,
        before: &Project,
        records: &Project,
        field: fn(&mut T) -> &mut String,
    ) -> Vec<String> {
        let newcomers = newcomers::<T>(before, records);
        let mut renamed = Vec::new();
        let rivals = T::register(before).iter().filter(|_| !newcomers.is_empty());
        let mut taken: FxHashSet<_> = rivals.map(|old| identity_key(field(&mut old.clone()))).collect();
        self.change(newcomers, |record| {
            let text = field(record);
            if !text.is_empty() && !taken.insert(identity_key(text)) {
                let free = unused_name(text, "-", |name| taken.contains(&identity_key(name)));
                taken.insert(identity_key(&free));
                renamed.push(format!("{text} is now {free}"));
                *text = free;
            }
        });
        renamed
    }
}

fn newcomers<T: Record>(before: &Project, records: &Project) -> Vec<Id<T>> {
    T::register(records).iter().map(Record::id).filter(|id| before.get(*id).is_none()).collect()
}
