//! Zones, and what is stated of areas and teams.

use super::{Edit, Outcome, refuse};
use crate::model::{
    Actor, Area, Binding, Colour, DepartmentId, FireCompartment, Holding, Interaction, InteractionId,
    LoadSource, LossOrGain, OccupancyNumber, OccupantType, Programme, ProgrammeId, SpaceId, UseCase,
    UseCaseId, Vocabulary, Weekdays, Zone, ZoneId,
};

impl Edit {
    pub fn add_zone(&mut self, name: &str, spaces: &[SpaceId], is_compartment: bool) -> Outcome<ZoneId> {
        let id = self.new_id();
        let name = self.checked_name(id, name, |_: &Zone| true)?;
        let colour = Colour::ALL[(self.project.zones.len() * 3 + 2) % Colour::ALL.len()];
        if spaces.is_empty() {
            return refuse("Select the rooms or workstations of the zone first.");
        }
        self.put(Zone {
            id,
            name,
            colour,
            spaces: spaces.iter().copied().collect(),
            compartment: is_compartment.then(FireCompartment::default),
        });
        Ok(id)
    }

    pub fn rename_zone(&mut self, id: ZoneId, name: &str) -> Outcome {
        let name = self.checked_name(id, name, |_| true)?;
        self.change([id], |zone| zone.name.clone_from(&name));
        Ok(())
    }

    pub fn add_holding(&mut self, actor: Actor, area: Area, role: OccupantType) {
        if !self
            .project
            .holdings
            .iter()
            .any(|other| (other.actor, other.area, &other.role) == (actor, area, &role))
        {
            let id = self.new_id();
            self.put(Holding { id, actor, area, role, weekdays: Weekdays::ALL });
        }
    }

    /// One that states nothing is not kept.
    pub fn change_occupancy_number(&mut self, area: Area, change: impl FnOnce(&mut OccupancyNumber)) {
        let blank = OccupancyNumber::blank(area);
        let mut number = self.project.get(blank.id).cloned().unwrap_or(blank.clone());
        change(&mut number);
        if number == blank { self.project.occupancy_numbers.remove(blank.id) } else { _ = self.put(number) }
    }

    pub fn add_use_case(&mut self, space: SpaceId, source: LoadSource, maximum: f64) -> UseCaseId {
        let id = self.new_id();
        let is_heat = source.unit() == "W";
        let (loss_or_gain, binding) = if is_heat {
            (LossOrGain::Gain, Binding::Criteria)
        } else {
            (LossOrGain::NotDefined, Binding::Requirement)
        };
        self.put(UseCase {
            id,
            space,
            source,
            maximum,
            ratio: None,
            loss_or_gain,
            binding,
            is_constant: false,
            description: String::new(),
        });
        id
    }

    /// The department's programme, made if it has none.
    pub fn programme_of(&mut self, department: DepartmentId, id: ProgrammeId) -> ProgrammeId {
        let known = self
            .project
            .programmes
            .iter()
            .find(|programme| programme.department == department)
            .map(|programme| programme.id);
        known.unwrap_or_else(|| {
            self.put(Programme { id, department, heads: None, seats: None, area_m2: None });
            id
        })
    }

    /// The interaction between two, made if there is none.
    pub fn interaction_of(&mut self, from: Actor, to: Actor) -> InteractionId {
        let known = self
            .project
            .interactions
            .iter()
            .find(|interaction| interaction.joins(from, to))
            .map(|interaction| interaction.id);
        known.unwrap_or_else(|| {
            let id = self.new_id();
            self.put(Interaction { daily_frequency: Some(1.0), ..Interaction::new(id, from, to) });
            id
        })
    }
}
