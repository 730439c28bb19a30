//! Zones, and what is stated of areas and teams.

use crate::edit::{Edit, Outcome, refuse};
use crate::model::{
    Actor, Area, Binding, Colour, DepartmentId, Distance, FireCompartment, Holding, Interaction,
    InteractionId, LoadSource, LossOrGain, OccupancyNumber, OccupantType, Presence, Programme, ProgrammeId,
    SpaceId, UseCase, UseCaseId, Vocabulary, Weekdays, Zone, ZoneId,
};

impl Edit {
    /// Adds a zone, or a fire compartment, of at least one space.
    pub fn add_zone(&mut self, name: &str, spaces: &[SpaceId], is_compartment: bool) -> Outcome<ZoneId> {
        let id = self.new_id();
        let mut zone = Zone {
            id,
            name: name.to_owned(),
            colour: Colour::ALL[(self.project.zones.len() * 3 + 2) % Colour::ALL.len()],
            spaces: spaces.iter().copied().collect(),
            compartment: is_compartment.then(FireCompartment::default),
        };
        self.check_name(&mut zone)?;
        if spaces.is_empty() {
            return refuse("Select the rooms or workstations of the zone first.");
        }
        self.put_linked(zone)?;
        Ok(id)
    }

    /// Adds or replaces a zone.
    pub fn save_zone(&mut self, mut zone: Zone) -> Outcome {
        self.check_name(&mut zone)?;
        self.put_linked(zone)
    }

    pub fn rename_zone(&mut self, id: ZoneId, name: &str) -> Outcome {
        self.update([id], |zone| zone.name = name.to_owned())
    }

    /// Records that `actor` holds `area` on all weekdays, unless they already do in that role.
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

    /// Adds or replaces a holding.
    pub fn save_holding(&mut self, holding: Holding) -> Outcome {
        self.put_linked(holding)
    }

    /// Sets the occupancy number of its area. One that states nothing is not kept.
    pub fn save_occupancy_number(&mut self, number: OccupancyNumber) -> Outcome {
        self.check_links(&number)?;
        self.change_occupancy_number(number.area, |old| *old = number);
        Ok(())
    }

    /// Changes the occupancy number of `area`, which is blank at first. One that states nothing is not kept.
    pub fn change_occupancy_number(&mut self, area: Area, change: impl FnOnce(&mut OccupancyNumber)) {
        let blank = OccupancyNumber::blank(area);
        let mut number = self.project.get(blank.id).unwrap_or(&blank).clone();
        change(&mut number);
        let number = OccupancyNumber { id: blank.id, area, ..number };
        if number == blank {
            self.project.occupancy_numbers.remove(blank.id);
        } else if self.project.has(area.into()) {
            self.put(number);
        }
    }

    /// Adds or replaces a load.
    pub fn save_use_case(&mut self, case: UseCase) -> Outcome {
        self.put_linked(case)
    }

    /// Adds a load to a space. A source of heat counts as a gain and a criterion, and any other as a requirement.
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

    /// Adds or replaces a programme. A department has at most one.
    pub fn save_programme(&mut self, programme: Programme) -> Outcome {
        if self.changes(&programme, |programme| &programme.department)
            && self.stored_programme(programme.department).is_some()
        {
            return refuse(format!(
                "{} has a programme already.",
                self.project.name_of(programme.department)
            ));
        }
        self.put_linked(programme)
    }

    fn stored_programme(&self, department: DepartmentId) -> Option<ProgrammeId> {
        self.find_by(|programme: &Programme| Some(programme.department), department).first().copied()
    }

    /// Returns the department's programme. If it has none, a blank one is added under `id`.
    pub fn programme_of(&mut self, department: DepartmentId, id: ProgrammeId) -> ProgrammeId {
        self.stored_programme(department).unwrap_or_else(|| {
            self.put(Programme { id, department, heads: None, seats: None, area_m2: None });
            id
        })
    }

    /// Gives a department a programme with a head and a seat for each of its people on site, its parts included.
    pub fn add_programme(&mut self, department: DepartmentId) -> ProgrammeId {
        let on_site = self.project.people.iter().filter(|person| person.presence == Presence::OnSite);
        let departments = on_site.filter_map(|person| person.department);
        let heads =
            departments.filter(|own| self.project.ancestry(*own).contains(&department)).count() as u32;
        let new_id = self.new_id();
        let id = self.programme_of(department, new_id);
        self.change([id], |programme| {
            programme.heads = Some(heads);
            programme.seats = Some(heads);
        });
        id
    }

    /// Adds or replaces an interaction.
    pub fn save_interaction(&mut self, interaction: Interaction) -> Outcome {
        self.put_linked(interaction)
    }

    /// Adds or replaces a stated distance.
    pub fn save_distance(&mut self, distance: Distance) -> Outcome {
        if distance.metres < 0.0 && self.changes(&distance, |distance| &distance.metres) {
            return refuse("A distance cannot be negative.");
        }
        self.put_linked(distance)
    }

    /// Returns the interaction between two actors, either way round. If there is none, a daily one is added.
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
