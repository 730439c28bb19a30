//! Interactions as lines between people, and between the middles of departments.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::Drawing;
use crate::model::{Actor, InteractionId, Project};

/// One interaction, as it is drawn on the plan.
pub struct Tie {
    pub interaction: InteractionId,
    pub from: DVec2,
    /// The other end, or `None` if the other side is not on this storey.
    pub to: Option<DVec2>,
    /// The weight, as a share of the strongest interaction's.
    pub strength: f64,
    pub label: String,
}

impl Drawing {
    /// Returns a tie for each interaction that has at least one side on this storey.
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
                *sum += mark.at;
                *count += 1.0;
            }
        }
        let middle = |actor: Actor| sums.get(&actor).map(|(sum, count)| *sum / *count);
        let strongest =
            project.interactions.iter().map(|interaction| interaction.weight()).fold(1e-9, f64::max);
        let ties = project
            .interactions
            .iter()
            .filter(|interaction| interaction.from != interaction.to && interaction.weight() > 0.0)
            .filter_map(|interaction| {
                let (own, other) = if middle(interaction.from).is_some() {
                    (interaction.from, interaction.to)
                } else {
                    (interaction.to, interaction.from)
                };
                let times = format!("{} a day", interaction.daily_frequency.unwrap_or(1.0));
                let label = if middle(other).is_some() {
                    times
                } else {
                    format!("{times} with {}", project.name_of(other))
                };
                Some(Tie {
                    interaction: interaction.id,
                    from: middle(own)?,
                    to: middle(other),
                    strength: interaction.weight() / strongest,
                    label,
                })
            });
        ties.collect()
    }
}
