//! Taking in the records of a file that are more than geometry. What the project has already stays as it is.

use rustc_hash::FxHashSet;

use crate::edit::Edit;
use crate::model::*;
use crate::text::{key, unused};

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
    pub(super) fn take_records(&mut self, records: &Project) {
        let before = self.project.clone();
        if before.buildings.is_empty()
            && before.schedules.is_empty()
            && records.settings != Settings::default()
        {
            self.project.settings = records.settings.clone();
        }
        Project::each_register(&mut Adder { from: records, to: &mut self.project });
        self.project.last_order_number = before.last_order_number.max(records.last_order_number);

        let mut numbers = FxHashSet::from_iter(before.lines.iter().map(|line| line.number).chain([0]));
        let mut last = records
            .lines
            .iter()
            .map(|line| line.number)
            .fold(before.last_move_number.max(records.last_move_number), u32::max);
        self.change(newcomers::<Line>(&before, records), |line| {
            if !numbers.insert(line.number) {
                last = last.saturating_add(1);
                line.number = last;
            }
        });
        self.project.last_move_number = last;
        self.keep_apart(&before, records, |item: &mut Element| &mut item.tag);
        self.keep_apart(&before, records, |it: &mut Building| &mut it.name);
        self.keep_apart(&before, records, |it: &mut Building| &mut it.code);
        self.keep_apart(&before, records, |it: &mut Schedule| &mut it.name);
        self.keep_apart(&before, records, |it: &mut Zone| &mut it.name);
        self.keep_apart(&before, records, |it: &mut Asset| &mut it.number);
        self.keep_apart(&before, records, |it: &mut Order| &mut it.number);
        self.keep_apart(&before, records, |it: &mut Budget| &mut it.number);
    }

    /// Numbers a newcomer's name or tag where another has it.
    fn keep_apart<T: Record>(
        &mut self,
        before: &Project,
        records: &Project,
        field: fn(&mut T) -> &mut String,
    ) {
        let newcomers = newcomers::<T>(before, records);
        if newcomers.is_empty() {
            return;
        }
        let mut taken =
            FxHashSet::from_iter(T::register(before).iter().map(|old| key(field(&mut old.clone()))));
        self.change(newcomers, |record| {
            let text = field(record);
            if !text.is_empty() {
                *text = unused(text, "-", |name| taken.contains(&key(name)));
            }
            taken.insert(key(text));
        });
    }
}

fn newcomers<T: Record>(before: &Project, records: &Project) -> Vec<Id<T>> {
    T::register(records).iter().map(Record::id).filter(|id| before.get(*id).is_none()).collect()
}
