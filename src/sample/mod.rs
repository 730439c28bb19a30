//! Harbour House: a three-storey office with a restack under way. Everyone in it is invented.

mod campus;
mod costs;
mod floor;
mod furnish;
mod layout;
mod occupancy;
mod own_fields;
mod restack;
mod staff;
mod teams;
mod timetable;
mod upkeep;

use jiff::civil::Date;

pub use self::campus::{MOST_SEATS, campus};
use crate::edit::{Edit, Editable, Outcome, Refusal, TagIssuer};
use crate::floorplan::catalogue;
use crate::model::{Model, Project, Space};

/// A sample under construction. Each file of this module adds one part of it.
struct Builder {
    edit: Edit,
    tags: TagIssuer,
}

impl Builder {
    fn seeded(seed: &str) -> Self {
        let edit = Edit::seeded(seed);
        Self { tags: TagIssuer::of(edit.project()), edit }
    }

    /// Saves a record without looking for namesakes. Numbers and tags are counted out, and a campus has millions.
    fn save(&mut self, record: impl Editable) -> Outcome {
        self.edit.leniently(|edit| record.save(edit))
    }

    fn find_space(&self, number: &str) -> Option<Space> {
        self.edit.project().spaces.iter().find(|space| space.number == number).cloned()
    }

    fn space(&self, number: &str) -> Outcome<Space> {
        self.find_space(number).ok_or_else(|| missing(number))
    }

    fn fill_the_address_book(&mut self) -> Outcome {
        let firms = self.edit.project().contacts.iter().filter(|it| it.name.starts_with("Example"));
        self.edit.update(Vec::from_iter(firms.map(|it| it.id)), |firm| {
            firm.email = format!("{}@example.com", crate::text::alnum_key(&firm.name));
            firm.address = "1 Invented Street\nExampleton".to_owned();
        })
    }

    /// Changes the catalogue's model called `name`, taking it into the project if need be.
    fn describe_model(&mut self, name: &str, describe: impl FnOnce(&mut Model)) -> Outcome {
        let found = catalogue::find(self.edit.project(), catalogue::id_of(name));
        let mut model = found.ok_or_else(|| missing(name))?.clone();
        describe(&mut model);
        self.edit.save_model(model)
    }
}

fn missing(name: &str) -> Refusal {
    Refusal(format!("The sample has no {name}."))
}

/// Builds the sample. Its dates follow from `today`, so that the moves always lie ahead.
pub fn sample(today: Date) -> Outcome<Project> {
    let mut builder = Builder::seeded("Harbour House");
    builder.edit.update_settings(|settings| {
        settings.name = "Harbour House".to_owned();
        settings.note = "A sample. The building and all its people are invented.".to_owned();
    })?;
    let building = builder.edit.new_id();
    builder.edit.add_building(building, "Harbour House");
    for level in 1..=3 {
        builder.build_storey(building, level)?;
    }
    let first_day = restack::first_move_day(today);
    builder.hire(first_day)?;
    builder.begin_a_small_move(today)?;
    let restack = builder.plan_restack(first_day)?;
    builder.schedule_restack(restack, first_day)?;
    builder.finish_the_layout()?;
    builder.describe_occupancy()?;
    builder.add_own_fields()?;
    builder.count_the_cost(restack, today)?;
    builder.look_after_things(today)?;
    builder.swap_teams(first_day)?;
    builder.fill_the_address_book()?;
    builder.add_notes(restack)?;
    Ok(builder.edit.finish())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::march;

    #[test]
    fn the_sample_is_full_and_has_one_warning_in_each_scenario() {
        let project = sample(march(1)).unwrap();
        assert_eq!(project.storeys.len(), 3);
        assert!((145..=155).contains(&project.people.len()), "{}", project.people.len());
        let findings = crate::rules::check_project(&project, None);
        assert_eq!(
            findings.iter().map(|finding| finding.code).collect::<Vec<_>>(),
            ["left-behind"; 2],
            "{findings:#?}"
        );
        assert_eq!(sample(march(1)).unwrap(), project);
    }
}
