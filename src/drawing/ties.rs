//! Interactions as lines between people, and between the middles of departments.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::Drawing;
use crate::model::{Actor, InteractionId, Project};

pub struct Tie {
    pub interaction: InteractionId,
    pub from: DVec2,
    /// None where the other side is not on this storey.
    pub to: Option<DVec2>,
    /// As a share of the strongest.
    pub strength: f64,
    pub label: String,
}

impl Drawing {
    pub fn ties(&self, project: &Project) -> Vec<Tie> {
        let mut sums: FxHashMap<Actor, (DVec2, f64)> = FxHashMap::default();
        for mark in &self.people {
            let departments = project
                .get(mark.person)
                .and_then(|person| person.department)
                .into_iter()
                .flat_map(|own| project.ancestry(own));
            for actor in departments.map(Actor::Department).chain([Actor::Person(mark.person)]) {
                let (sum, count) = sums.entry(actor).or_default();
                *sum = *sum + mark.at;
                *count = *count + 1.0;
            }
        }
        let middle = |actor: Actor| sums.get(&actor).map(|(sum, count)| *sum / *count);
        let strongest = project.interactions.iter().map(|it| it.weight()).fold(1e-9, f64::max);
        let ties =
            project.interactions.iter().filter(|it| it.from != it.to && it.weight() > 0.0).filter_map(|it| {
                let (own, other) =
                    if middle(it.from).is_some() { (it.from, it.to) } else { (it.to, it.from) };
                let times = format!("{} a day", it.daily_frequency.unwrap_or(1.0));
                let label = if middle(other).is_some() {
                    times
                } else {
                    format!("{times} with {}", project.name_of(other))
                };
                Some(Tie {
                    interaction: it.id,
                    from: middle(own)?,
                    to: middle(other),
                    strength: it.weight() / strongest,
                    label,
                })
            });
        ties.collect()
    }
}
