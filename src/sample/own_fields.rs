//! The sample's own fields, with a need that is met, and someone who has a second desk.

use super::Builder;
use crate::edit::Outcome;
use crate::model::{FieldKind, FieldOwner, Links, OwnField, OwnValue, Person, Space, Subject, Weekdays};

const NEED: &str = "Needs standing desk";

impl Builder {
    pub(super) fn add_own_fields(&mut self) -> Outcome {
        let project = self.edit.project().clone();
        for (name, kind) in
            [("Phone ext", FieldKind::Text), ("Contract", FieldKind::Choice), (NEED, FieldKind::YesNo)]
        {
            self.edit.add_own_field(OwnField::new(FieldOwner::People, name, kind))?;
        }
        self.edit.print_own_field(FieldOwner::People, NEED, true);
        self.edit.set_need(NEED, true)?;
        let yes = || Some(OwnValue::YesNo(true));
        let people = project.by_name::<Person>();
        for (index, person) in people.iter().enumerate() {
            let contract = ["Permanent", "Permanent", "Part time", "Permanent", "Fixed term"][index % 5];
            for (name, text) in [("Phone ext", (4100 + index).to_string()), ("Contract", contract.to_owned())]
            {
                self.edit.set_own_value(person.id.into(), name, Some(OwnValue::Text(text)));
            }
            if index % 14 == 0 && person.space.is_some() {
                self.edit.set_own_value(person.id.into(), NEED, yes());
                let moves =
                    project.moves.iter().filter(|move_| move_.subject() == Subject::Person(person.id));
                let stops =
                    moves.flat_map(|move_| [move_.to.space(), move_.stopover.as_ref().map(|stop| stop.seat)]);
                for desk in stops.chain([person.space]).flatten() {
                    self.edit.set_own_value(desk.into(), "Standing desk", yes());
                }
            }
        }
        // A desk that no move touches is free in every scenario.
        let is_touched = |desk| project.moves.iter().any(|move_| move_.links().any(|link| link == desk));
        let projection = self.edit.projection(None);
        let mut free = project
            .by_name::<Space>()
            .into_iter()
            .filter(|space| space.is_workstation() && !space.is_retired && !space.is_swing);
        let desk = free.find(|desk| {
            projection.present().people_at(desk.id).is_empty()
                && !is_touched(desk.id.into())
                && desk.desk.is_none_or(|top| !is_touched(top.into()))
        });
        let holder = people.iter().skip(1).find(|person| {
            person.space.is_some() && person.weekdays == Weekdays::ALL && !is_touched(person.id.into())
        });
        if let Some(((desk, holder), friday)) = desk.zip(holder).zip(Weekdays::of([4])) {
            self.edit.add_other_seat(holder.id, desk.id, friday)?;
        }
        Ok(())
    }
}
