//! How many seats a department needs, with its planned growth and its sharing ratio.

use std::collections::BTreeMap;

use crate::model::{DepartmentId, Presence, Project, seats_for};
use crate::text::counted;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TeamNeed {
    /// Its people on site, with those of its parts.
    pub people: u32,
    /// How many more heads its programme has.
    pub growth: u32,
    /// The seats of its programme, or else what its heads need at its ratio.
    pub seats: u32,
}

impl TeamNeed {
    pub fn of_all(project: &Project) -> BTreeMap<DepartmentId, Self> {
        let mut own_people: BTreeMap<DepartmentId, u32> = BTreeMap::new();
        for department in project
            .people
            .iter()
            .filter(|person| person.presence == Presence::OnSite)
            .filter_map(|person| person.department)
        {
            *own_people.entry(department).or_default() += 1;
        }
        let ratio =
            |id: DepartmentId| project.get(id).and_then(|department| department.sharing_ratio).unwrap_or(1.0);
        let mut needs: BTreeMap<_, _> =
            project.departments.iter().map(|it| (it.id, Self::default())).collect();
        for (department, people) in own_people {
            for whole in project.ancestry(department) {
                let need = needs.entry(whole).or_default();
                need.people += people;
                need.seats += seats_for(people, ratio(department));
            }
        }
        for programme in project.programmes.iter() {
            let need = needs.entry(programme.department).or_default();
            need.growth = programme.heads.unwrap_or(0).saturating_sub(need.people);
            let grown =
                (need.growth > 0).then(|| seats_for(need.people + need.growth, ratio(programme.department)));
            need.seats = programme.seats.or(grown).unwrap_or(need.seats);
        }
        needs
    }

    /// Returns how `seats` compare with the need: "Enough", "2 seats spare" or "1 seat short".
    pub fn verdict(self, seats: f64) -> String {
        match (seats + 1e-6).floor() as i64 - i64::from(self.seats) {
            0 => "Enough".to_owned(),
            more => format!(
                "{} {}",
                counted(more.unsigned_abs() as usize, "seat", "seats"),
                if more > 0 { "spare" } else { "short" }
            ),
        }
    }
}
