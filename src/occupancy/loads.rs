//! Headcounts and loads: the figures of occupancy numbers and use cases that are derived, not entered.

use std::collections::BTreeSet;

use crate::floorplan::WalkGraph;
use crate::model::{Area, Element, Kind, LoadSource, Object, OccupancyNumber, UseCase};
use crate::projection::State;

/// The heat that someone at a desk gives off.
const PERSON_W: f64 = 100.0;

/// The figures of an IfcOccupancyNumber that are not entered.
#[derive(Debug, PartialEq)]
pub struct Headcount {
    /// The occupants who are in on the busiest weekday.
    pub residents: u32,
    pub visitors: u32,
    pub assisted_percent: Option<f64>,
    /// How many people the area is designed for.
    pub design: Option<u32>,
}

impl Headcount {
    pub fn actual(&self) -> u32 {
        self.residents.saturating_add(self.visitors)
    }
}

impl State<'_> {
    fn lies_within(self, part: Area, whole: Area) -> bool {
        match part {
            _ if part == whole => true,
            Area::Space(space) => self.areas_around(space).contains(&whole),
            Area::Zone(zone) => {
                let spaces =
                    self.project().get(zone).map(|zone| &zone.spaces).filter(|spaces| !spaces.is_empty());
                !matches!(whole, Area::Space(_))
                    && spaces.is_some_and(|spaces| {
                        spaces.iter().all(|space| self.areas_around(*space).contains(&whole))
                    })
            }
            Area::Storey(storey) => {
                self.project().get(storey).is_some_and(|storey| whole == Area::Building(storey.building))
            }
            Area::Building(_) => false,
        }
    }

    /// Returns the sum of the visitors that are stated for `area` and for the areas within it.
    pub fn visitors(self, area: Area) -> u32 {
        let numbers = self.project().occupancy_numbers.iter();
        numbers
            .filter(|number| number.visitors.is_some() && self.lies_within(number.area, area))
            .filter_map(|number| number.visitors)
            .fold(0, u32::saturating_add)
    }

    pub fn headcount(self, area: Area) -> Headcount {
        let usage = self.usage_of(area);
        let number = self.project().get(OccupancyNumber::id_of(area));
        Headcount {
            residents: usage.peak(),
            visitors: self.visitors(area),
            assisted_percent: (usage.occupants > 0)
                .then(|| f64::from(usage.assisted) * 100.0 / f64::from(usage.occupants)),
            design: number.and_then(|number| number.limit(|| usage.area_m2)),
        }
    }

    /// Returns the actual and the design headcount of `area` together with the areas whose way out leads through it.
    /// For a storey, those are the storeys farther from the ground; for a room or zone, they are the rooms behind it.
    pub fn cumulative(self, area: Area) -> (u32, Option<u32>) {
        let project = self.project();
        let others: Vec<Area> = match area {
            Area::Building(_) => Vec::new(),
            Area::Storey(id) => {
                let storeys: Vec<_> = project
                    .storeys
                    .iter()
                    .filter(|other| project.get(id).is_some_and(|own| own.building == other.building))
                    .collect();
                let ground_m = storeys
                    .iter()
                    .map(|storey| storey.elevation_m)
                    .min_by(|a, b| a.abs().total_cmp(&b.abs()))
                    .unwrap_or(0.0);
                let own_m = project.get(id).map_or(0.0, |own| own.elevation_m - ground_m);
                let is_beyond = |other_m: f64| own_m == 0.0 || other_m / own_m > 1.0;
                storeys
                    .iter()
                    .filter(|other| other.id != id && is_beyond(other.elevation_m - ground_m))
                    .map(|other| Area::Storey(other.id))
                    .collect()
            }
            Area::Space(space) if self.room_of(space) != space => Vec::new(),
            Area::Space(_) | Area::Zone(_) => {
                let rooms = self.rooms_of(area);
                let storeys: BTreeSet<_> = rooms.iter().map(|room| room.storey).collect();
                let storeys: Vec<_> = storeys.into_iter().collect();
                let own: Vec<_> = rooms.iter().map(|room| room.id).collect();
                WalkGraph::of(self, &storeys).rooms_behind(&own).into_iter().map(Area::Space).collect()
            }
        };
        let counts: Vec<_> = others.into_iter().chain([area]).map(|area| self.headcount(area)).collect();
        (
            counts.iter().map(Headcount::actual).fold(0, u32::saturating_add),
            counts.iter().filter_map(|count| count.design).reduce(u32::saturating_add),
        )
    }

    /// Returns the watts that the people or machines in the space come to. Returns `None` for other sources, which do
    /// not follow from who is there.
    pub fn load(self, case: &UseCase) -> Option<f64> {
        let watts = match case.source {
            LoadSource::Person => {
                let residents = self.peak_in(case.space);
                let heads = residents.saturating_add(self.visitors(Area::Space(case.space)));
                f64::from(heads) * PERSON_W
            }
            LoadSource::Machine => {
                // Adding zero turns the -0 of an empty sum into 0.
                self.elements_in(case.space).into_iter().map(|item| self.power_w(item)).sum::<f64>() + 0.0
            }
            _ => return None,
        };
        Some(watts * case.ratio.unwrap_or(1.0))
    }

    fn power_w(self, item: &Element) -> f64 {
        item.model.and_then(|model| self.project().get(model)?.power_w).unwrap_or(usual_power_w(&item.kind))
    }

    /// Returns a label such as "Level 2" or "Level 2 · 2.10".
    pub fn area_label(self, area: Area) -> String {
        match area {
            Area::Space(space) => self.place_label(space),
            Area::Storey(storey) => self.storey_label(storey),
            other => self.project().name_of(Object::from(other)),
        }
    }
}

/// Returns the power that an item of this kind draws, for when its model states none.
pub fn usual_power_w(kind: &Kind) -> f64 {
    match kind {
        Kind::Phone => 5.0,
        Kind::Monitor => 30.0,
        Kind::Computer => 60.0,
        Kind::Appliance => 150.0,
        Kind::Printer => 300.0,
        _ => 0.0,
    }
}
