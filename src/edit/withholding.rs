//! Taking out of a project what an outsider is not to see.

use rustc_hash::FxHashSet;

use super::Edit;
use crate::model::{
    Budget, Contact, ContactKind, CostSchedule, Departure, Destination, FieldOwner, Move, MovePayload,
    Object, Order, Party, Person, Project, Rate, Record, Terms, vocabulary,
};
use crate::text::counted;

vocabulary! {
    /// What an export can leave out.
    #[derive(Copy)]
    Withheld {
        People = "people" "People",
        Private = "private" "Private fields",
        Costs = "costs" "Costs",
    }
}

fn has_private_details(move_: &Move) -> bool {
    matches!(move_.payload, MovePayload::Person { departure, .. } if departure != Departure::default() || !move_.notes.is_empty() || !move_.snags.is_empty())
}

/// Returns whether a move shows when someone joins or leaves the company.
fn shows_first_or_last_day(project: &Project, move_: &Move) -> bool {
    let MovePayload::Person { departure, .. } = move_.payload else { return false };
    let person = move_.subject().person().and_then(|id| project.get(id));
    let is_joining = move_.from.is_none() && person.is_some_and(|person| person.starts.is_some());
    is_joining || (move_.to == Destination::Out && departure == Departure::Leaves)
}

impl Withheld {
    /// Returns a phrase for each thing of this kind that the project holds.
    pub fn held(self, project: &Project) -> Vec<String> {
        let people = |has: fn(&Person) -> bool| project.people.iter().filter(|person| has(person)).count();
        let counts = match self {
            Self::People => vec![
                (
                    project.people.len(),
                    "name, with id, contact details, seat and moves",
                    "names, with ids, contact details, seats and moves",
                ),
                (
                    project.contacts.iter().filter(|it| it.kind == ContactKind::Person).count(),
                    "outside contact",
                    "outside contacts",
                ),
            ],
            Self::Private => vec![
                (
                    people(|it| it.needs_assistance),
                    "person's need of help in an evacuation",
                    "people's need of help in an evacuation",
                ),
                (people(|it| !it.own.is_empty()), "person's own fields", "people's own fields"),
                (people(|it| it.starts.or(it.ends).is_some()), "first or last day", "first or last days"),
                (
                    project.moves.iter().filter(|it| has_private_details(it)).count(),
                    "note on a person's move",
                    "notes on people's moves",
                ),
                (
                    project.moves.iter().filter(|it| shows_first_or_last_day(project, it)).count(),
                    "move of a joiner or leaver",
                    "moves of joiners and leavers",
                ),
                (project.notes.len(), "note on the plan", "notes on the plan"),
            ],
            Self::Costs => vec![
                (project.budgets.len(), "budget", "budgets"),
                (project.orders.len(), "order", "orders"),
                (project.cost_elements.len(), "cost line", "cost lines"),
                (
                    project.rates.len() + project.resources.iter().filter(|it| it.rate.is_some()).count(),
                    "rate",
                    "rates",
                ),
                (project.models.iter().filter(|it| it.price.is_some()).count(), "price", "prices"),
                (
                    project
                        .assets
                        .iter()
                        .filter(|it| it.original_value.or(it.current_value).or(it.replacement_cost).is_some())
                        .count(),
                    "asset's value",
                    "assets' values",
                ),
            ],
        };
        counts
            .into_iter()
            .filter(|(count, ..)| *count > 0)
            .map(|(count, one, many)| counted(count, one, many))
            .collect()
    }
}

fn all<T: Record>(project: &Project) -> Vec<Object> {
    T::register(project).ids().map(Object::from).collect()
}

impl Edit {
    /// Drops those moves with whatever goes along, and the tasks that held nothing else.
    fn drop_moves_of_joiners_and_leavers(&mut self) {
        let project = self.project.clone();
        let telling = project.moves.iter().filter(|move_| shows_first_or_last_day(&project, move_));
        let telling: FxHashSet<_> = telling.map(|move_| (move_.task, move_.subject())).collect();
        let (dropped, kept): (Vec<&Move>, Vec<&Move>) = project
            .moves
            .iter()
            .partition(|move_| telling.contains(&(move_.task, move_.with.unwrap_or(move_.subject()))));
        let used: FxHashSet<_> = kept.iter().map(|move_| move_.task).collect();
        let emptied = dropped.iter().map(|move_| move_.task).filter(|task| !used.contains(task));
        let gone = dropped.iter().map(|move_| Object::from(move_.id)).chain(emptied.map(Object::from));
        self.delete(&Vec::from_iter(gone.collect::<FxHashSet<_>>()));
    }

    /// Takes `what` out of this copy, which is then only fit to be exported.
    pub fn withhold(&mut self, what: Withheld) {
        let project = self.project.clone();
        match what {
            Withheld::People => {
                self.withhold(Withheld::Private);
                // What goes along with a person is still moved.
                self.change(project.moves.ids(), |move_| {
                    _ = move_.with.take_if(|leader| leader.person().is_some())
                });
                self.change(project.schedules.ids(), |schedule| {
                    (schedule.contacts, schedule.no_order) = Default::default()
                });
                // A name that was typed where an organisation is usual may still be a person's, so only makers and suppliers stay.
                let suppliers = project.resources.iter().map(|it| &it.supplier);
                let mut firms: Vec<_> =
                    project.models.iter().map(|it| &it.manufacturer).chain(suppliers).collect();
                firms.retain(|firm| {
                    firm.contact(&project).is_some_and(|it| it.kind == ContactKind::Organisation)
                });
                self.clear_parties(&|party| {
                    !matches!(party, Party::Department(_)) && !firms.contains(&party)
                });
                let mut gone = all::<Contact>(&project);
                gone.retain(|contact| firms.iter().all(|firm| firm.object() != Some(*contact)));
                self.delete(&[gone, all::<Person>(&project)].concat());
            }
            Withheld::Private => {
                self.drop_moves_of_joiners_and_leavers();
                self.project.settings.own_fields.retain(|field| field.owner != FieldOwner::People);
                self.change(project.people.ids(), |it| {
                    (it.needs_assistance, it.own, it.starts, it.ends) = Default::default()
                });
                self.change(project.moves.ids(), |move_| {
                    if let MovePayload::Person { departure, .. } = &mut move_.payload {
                        (*departure, move_.notes, move_.snags) = Default::default();
                    }
                });
                self.project.notes = Default::default();
                // Issued paperwork and orders repeat the names and notes of their moves.
                self.change(project.schedules.ids(), |schedule| schedule.revision = None);
                self.change(project.orders.ids(), |order| match &mut order.terms {
                    Terms::Work(terms) => terms.legs.clear(),
                    Terms::Change(terms) => terms.amendments.clear(),
                    Terms::Purchase(_) => {}
                });
            }
            Withheld::Costs => {
                self.change(project.models.ids(), |it| it.price = None);
                self.change(project.resources.ids(), |it| it.rate = None);
                self.change(project.assets.ids(), |it| {
                    (it.original_value, it.current_value, it.replacement_cost, it.discount_percent) =
                        Default::default()
                });
                self.delete(
                    &[all::<Rate>, all::<Budget>, all::<Order>, all::<CostSchedule>]
                        .map(|all| all(&project))
                        .concat(),
                );
            }
        }
    }
}
