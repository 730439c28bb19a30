//! A schedule's moves as quantities for the rate card. Each leg is paid for, whether it is done or not.

use std::collections::BTreeMap;

use crate::model::{Actor, Charge, DepartmentId, Money, Move, Project, Rate, Subject, Vocabulary, WorkPlan};
use crate::projection::Projection;

/// A quantity for each charge, in the order of [`Charge::ALL`].
pub type Quantities = [f64; 5];

pub fn rate_of(project: &Project, charge: Charge) -> Option<&Rate> {
    project.rates.iter().find(|rate| rate.charge == charge)
}

struct CountedLeg {
    wave: Option<u32>,
    department: Option<DepartmentId>,
    quantities: Quantities,
}

/// The legs of a schedule, counted so that the rate card can price them.
pub struct Estimate<'a> {
    project: &'a Project,
    legs: Vec<CountedLeg>,
}

/// Returns the department that pays for a move: that of the person, or of whoever an item goes with or belongs to, or
/// else of the room that it goes to.
fn payer(projection: &Projection, move_: &Move) -> Option<DepartmentId> {
    let project = &projection.project;
    let of_actor = |actor: &Actor| match *actor {
        Actor::Person(id) => project.get(id)?.department,
        Actor::Department(id) => Some(id),
    };
    if let Some(person) = move_.subject().person().or(move_.with.and_then(Subject::person)) {
        return of_actor(&Actor::Person(person));
    }
    let of_room = || {
        project
            .ancestry(move_.to.space().or(move_.from)?)
            .into_iter()
            .find_map(|space| project.get(space)?.department)
    };
    project.get(move_.subject().item()?)?.assigned_to.iter().find_map(of_actor).or_else(of_room)
}

fn count(projection: &Projection, step: usize, move_: &Move) -> CountedLeg {
    let project = &projection.project;
    let mut quantities = Quantities::default();
    let is_person = move_.subject().person().is_some();
    let ends = [(projection.before_step(step), move_.from), (projection.after_step(step), move_.to.space())];
    let surcharge = match ends.map(|(state, space)| project.get(state.space(space?)?.storey)) {
        _ if !is_person && projection.follows(step, move_) => None,
        [Some(from), Some(to)] if from.building != to.building => Some(Charge::OtherBuilding),
        [Some(from), Some(to)] if from.id != to.id => Some(Charge::OtherStorey),
        _ => None,
    };
    for charge in surcharge.into_iter().chain([if is_person { Charge::Person } else { Charge::Item }]) {
        quantities[charge as usize] = 1.0;
    }
    quantities[Charge::Crate as usize] = move_.crates(project).unwrap_or(0).into();
    CountedLeg {
        wave: move_.leg.as_ref().map(|leg| leg.wave),
        department: payer(projection, move_),
        quantities,
    }
}

fn add(sum: Quantities, more: Quantities) -> Quantities {
    std::array::from_fn(|charge| sum[charge] + more[charge])
}

impl<'a> Estimate<'a> {
    /// Short column headings for [`Quantities`].
    pub const TITLES: [&'static str; 5] = ["People", "Items", "Crates", "Other storey", "Other building"];

    /// Counts the legs of the schedule that `projection` views, or of one of its waves.
    pub fn of(projection: &'a Projection, wave: Option<u32>) -> Self {
        let plan = projection.schedule.map(|schedule| WorkPlan { schedule, wave });
        let moves =
            projection.all_own_moves().filter(|(_, move_)| plan.is_some_and(|plan| plan.covers(move_)));
        Self {
            project: &projection.project,
            legs: moves.map(|(step, move_)| count(projection, step, move_)).collect(),
        }
    }

    pub fn quantities(&self) -> Quantities {
        self.legs.iter().map(|leg| leg.quantities).fold(Quantities::default(), add)
    }

    fn price(&self, quantities: Quantities) -> Money {
        let rates = Charge::ALL.iter().filter_map(|charge| rate_of(self.project, *charge));
        rates
            .map(|rate| self.project.settings.currency.product(rate.amount, quantities[rate.charge as usize]))
            .sum()
    }

    pub fn total(&self) -> Money {
        self.price(self.quantities())
    }

    /// Groups the legs by `key`, and prices each group. A share is what it adds to those before it, so that the shares
    /// come to the total to the cent.
    fn shares<K: Ord>(&self, key: impl Fn(&CountedLeg) -> K) -> Vec<(K, Quantities, Money)> {
        let mut groups: BTreeMap<K, Quantities> = BTreeMap::new();
        for leg in &self.legs {
            let group = groups.entry(key(leg)).or_default();
            *group = add(*group, leg.quantities);
        }
        let mut so_far = Quantities::default();
        let share = |(key, quantities)| {
            let before = self.price(so_far);
            so_far = add(so_far, quantities);
            (key, quantities, self.price(so_far) - before)
        };
        groups.into_iter().map(share).collect()
    }

    pub fn by_wave(&self) -> Vec<(String, Quantities, Money)> {
        let name = |wave: Option<u32>| wave.map_or("In no wave".to_owned(), |wave| format!("Wave {wave}"));
        let shares = self.shares(|leg| (leg.wave.is_none(), leg.wave));
        shares.into_iter().map(|((_, wave), quantities, total)| (name(wave), quantities, total)).collect()
    }

    pub fn by_department(&self) -> Vec<(String, Quantities, Money)> {
        let shares =
            self.shares(|leg| (leg.department.is_none(), leg.department.map(|id| self.project.name_of(id))));
        shares
            .into_iter()
            .map(|((_, name), quantities, total)| {
                (name.unwrap_or("No department".to_owned()), quantities, total)
            })
            .collect()
    }
}
