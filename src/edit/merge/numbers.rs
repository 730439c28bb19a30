//! Numbers that both sides have given out, each to something else.

use std::collections::BTreeMap;

use super::{Conflict, Matter, Merger, Side, wording};
use crate::edit::Edit;
use crate::model::{Amendment, IssuedLeg, MoveId, Order, Project, Terms};
use crate::text::listed;

/// Returns the number of each move that is on issued paperwork or in an order, with what moves under it.
fn printed(project: &Project) -> BTreeMap<u32, &str> {
    let revisions = project
        .schedules
        .iter()
        .filter_map(|schedule| schedule.revision.as_deref())
        .flat_map(|last| last.earlier.iter().chain([last]));
    let mut legs: Vec<&IssuedLeg> = Vec::new();
    let mut amendments: Vec<&Amendment> = Vec::new();
    for revision in revisions {
        legs.extend(&revision.legs);
        amendments.extend(&revision.amendments);
    }
    for order in project.orders.iter() {
        match &order.terms {
            Terms::Work(terms) => legs.extend(&terms.legs),
            Terms::Change(terms) => amendments.extend(&terms.amendments),
            Terms::Purchase(_) => {}
        }
    }
    let amended = amendments
        .into_iter()
        .map(|(Amendment::Added(leg) | Amendment::Cancelled(leg) | Amendment::Changed { new: leg, .. })| leg);
    legs.into_iter().chain(amended).map(|leg| (leg.number, leg.what.as_str())).collect()
}

/// Gives moves the `new` numbers, also where others wait for them.
fn renumber(project: &Project, new: &BTreeMap<u32, u32>) -> Project {
    let mut edit = Edit::new(project.clone());
    let number = |old: &mut u32| *old = new.get(old).copied().unwrap_or(*old);
    edit.change(project.moves.ids().filter(|_| !new.is_empty()), |move_| {
        number(&mut move_.number);
        let legs = move_.leg.iter_mut().chain(move_.stopover.iter_mut().map(|stop| &mut stop.leg));
        legs.flat_map(|leg| &mut leg.waits_for).for_each(number);
    });
    edit.project
}

impl Merger<'_> {
    pub(super) fn tell_numbers_apart(&mut self) {
        self.tell_moves_apart();
        self.tell_orders_apart();
    }

    /// A number stays with the move that it is printed for, and otherwise with theirs, which others may have seen.
    fn tell_moves_apart(&mut self) {
        let sides = self.sides.clone();
        let printed = sides.each_ref().map(printed);
        let live = sides.each_ref().map(|side| {
            side.moves.iter().map(|move_| (move_.number, move_.id)).collect::<BTreeMap<u32, MoveId>>()
        });
        let mut last = sides[0].last_move_number.max(sides[1].last_move_number);
        let mut renumbered: [BTreeMap<u32, u32>; 2] = Default::default();
        let fresh =
            live.iter().flat_map(|moves| moves.keys()).filter(|number| **number > self.base.last_move_number);
        for number in fresh.copied().collect::<std::collections::BTreeSet<_>>() {
            let (moves, papers) = (
                live.each_ref().map(|it| it.get(&number).copied()),
                printed.each_ref().map(|it| it.get(&number)),
            );
            let loser = match (moves, papers) {
                ([ours, theirs], _) if ours == theirs => continue,
                ([Some(ours), Some(theirs)], [Some(_), Some(_)]) => {
                    let about = format!("Move number {number} is printed for two moves. Which keeps it?");
                    let names =
                        [(0, ours), (1, theirs)].map(|(side, id)| wording::name(&sides[side], id.into()));
                    self.ask(Conflict {
                        matter: Matter(Some(ours.into()), "number".to_owned()),
                        about,
                        sides: names,
                    })
                    .map_or(Side::Ours, Side::other)
                }
                ([Some(_), Some(_)], [Some(_), None]) => Side::Theirs,
                ([Some(_), Some(_)], _) => Side::Ours,
                ([Some(_), None], [ours, theirs @ Some(_)]) if ours != theirs => Side::Ours,
                ([None, Some(_)], [ours @ Some(_), theirs]) if ours != theirs => Side::Theirs,
                _ => continue,
            } as usize;
            last = last.saturating_add(1);
            renumbered[loser].insert(number, last);
            if papers[loser].is_some() {
                self.notes.push(format!("The printed move {number} is now move {last}. Print the changes, and take its old labels down."));
            }
        }
        let changes: Vec<_> =
            renumbered.iter().flatten().map(|(old, new)| format!("{old} is now {new}")).collect();
        if !changes.is_empty() {
            self.notes
                .insert(0, format!("Both had given out the same move numbers, so {}.", listed(changes)));
        }
        for (side, new) in self.sides.iter_mut().zip(&renumbered) {
            *side = Project { last_move_number: last, ..renumber(side, new) };
        }
    }

    fn tell_orders_apart(&mut self) {
        let [ours, theirs] = &mut self.sides;
        let mut last = ours.last_order_number.max(theirs.last_order_number);
        let is_ours_alone =
            |order: &&Order| self.base.get(order.id).is_none() && theirs.get(order.id).is_none();
        let clashing: Vec<Order> = ours
            .orders
            .iter()
            .filter(is_ours_alone)
            .filter(|order| theirs.order_numbered(&order.number).is_some())
            .cloned()
            .collect();
        for order in clashing {
            last = last.saturating_add(1);
            let number = format!("{}{last:04}", order.number.trim_end_matches(|c: char| c.is_ascii_digit()));
            self.notes.push(format!(
                "Both had an order {}, so yours is now {number}. Print it again if it has gone out.",
                order.number
            ));
            ours.orders.put(Order { number, ..order });
        }
        (ours.last_order_number, theirs.last_order_number) = (last, last);
    }
}
