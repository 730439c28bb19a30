//! Zones, programmes, interactions and the numbers that the building is designed for.

use super::{Builder, missing};
use crate::edit::Outcome;
use crate::model::{
    Actor, Area, DepartmentId, FireCompartment, LoadSource, OccupantType, ResidentType, SpaceId, VisitorType,
    Weekdays,
};

impl Builder {
    pub(super) fn department(&self, name: &str) -> Outcome<DepartmentId> {
        let found = self.edit.project().departments.iter().find(|department| department.name == name);
        found.map(|department| department.id).ok_or_else(|| missing(name))
    }

    fn rooms(&self, level: u8, numbers: &[u8]) -> Vec<SpaceId> {
        numbers
            .iter()
            .filter_map(|number| self.find_space(&format!("{level}.{number:02}")))
            .map(|room| room.id)
            .collect()
    }

    pub(super) fn describe_occupancy(&mut self) -> Outcome {
        for level in 1..=3 {
            for (side, numbers, design) in
                [("north", &[0, 1, 2, 3, 4, 5, 6, 7][..], 30), ("south", &[10, 11, 12, 13], 60)]
            {
                let zone = self.edit.add_zone(
                    &format!("Level {level} {side}"),
                    &self.rooms(level, numbers),
                    true,
                )?;
                let compartment = FireCompartment {
                    main_use: "Office".to_owned(),
                    has_sprinklers: Some(true),
                    ..Default::default()
                };
                self.edit.update([zone], |zone| zone.compartment = Some(compartment.clone()))?;
                self.edit.change_occupancy_number(Area::Zone(zone), |number| number.design = Some(design));
            }
            self.edit.change_occupancy_number(
                Area::Storey(self.space(&format!("{level}.00"))?.storey),
                |number| {
                    number.design_residents = Some(64);
                    number.design_visitors = Some(16);
                    number.design_assisted_percent = Some(5.0);
                    number.visitors = Some(4);
                    number.resident_type = ResidentType::Regular;
                    number.visitor_type = VisitorType::Intermittent;
                },
            );
        }
        self.edit.add_zone("Quiet rooms", &self.rooms(2, &[1, 2, 3]), false)?;
        let workshop = self.edit.add_zone("Product workshop", &self.rooms(2, &[11, 12]), false)?;
        self.edit.add_holding(
            Actor::Department(self.department("Product")?),
            Area::Zone(workshop),
            OccupantType::Tenant,
        );

        let studio = self.space("2.11")?.id;
        for (source, maximum) in
            [(LoadSource::Person, 1_800.0), (LoadSource::Machine, 1_200.0), (LoadSource::Temperature, 26.0)]
        {
            self.edit.add_use_case(studio, source, maximum);
        }
        let sales = self.space("1.10")?.id;
        let director = self.space("3.05-A")?.id;
        self.edit.update([sales], |room| room.sharing_ratio = Some(1.25))?;
        let project = &self.edit.project().clone();
        let sitters = |number: &'static str| {
            project
                .people
                .iter()
                .filter(move |person| person.space.is_some_and(|seat| project.name_of(seat) == number))
                .map(|person| person.id)
        };
        self.edit.update(
            project.people.iter().filter(|person| person.space == Some(director)).map(|person| person.id),
            |person| person.is_pinned = true,
        )?;
        self.edit.update(sitters("1.03-A"), |person| person.needs_assistance = true)?;
        for (seat, days) in [("1.10-A", &[0, 1, 2][..]), ("1.10-B", &[1, 2, 3]), ("1.10-G", &[1, 3, 4])] {
            self.edit.set_weekdays(
                &sitters(seat).collect::<Vec<_>>(),
                Weekdays::of(days.iter().copied()).unwrap_or_default(),
            );
        }

        for (name, heads, seats, area_m2) in [
            ("Engineering", 46, 46, 260.0),
            ("Design", 16, 16, 100.0),
            ("Finance", 6, 6, 55.0),
            ("Sales", 28, 26, 160.0),
        ] {
            let id = self.edit.new_id();
            let id = self.edit.programme_of(self.department(name)?, id);
            self.edit.update([id], |programme| {
                programme.heads = Some(heads);
                programme.seats = Some(seats);
                programme.area_m2 = Some(area_m2);
            })?;
        }
        for (from, to, times, importance) in [
            ("Engineering", "Product", 24.0, 3.0),
            ("Design", "Product", 14.0, 3.0),
            ("Design", "Engineering", 10.0, 2.0),
            ("Marketing", "Sales", 8.0, 2.0),
            ("Sales", "Support", 12.0, 1.0),
            ("Finance", "Operations", 4.0, 1.0),
        ] {
            let id = self.edit.interaction_of(
                Actor::Department(self.department(from)?),
                Actor::Department(self.department(to)?),
            );
            self.edit.update([id], |interaction| {
                interaction.daily_frequency = Some(times);
                interaction.importance = Some(importance);
                interaction.duration_minutes = Some(15.0);
            })?;
        }
        Ok(())
    }
}
