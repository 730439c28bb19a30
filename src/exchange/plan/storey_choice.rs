//! Which storey a plan is for: one that it revises, or a new one.

use super::{PlanSet, StoreyPlan, Wishes};
use crate::geometry::Outline;
use crate::model::{BuildingId, Project, Space, StoreyId};
use crate::recognition::{Scale, ScaleSource, StoreyTitle, fit_by_numbers};
use crate::text::{counted, identity_key};

/// The storey that a plan goes to.
#[derive(Clone, Debug, PartialEq)]
pub enum StoreyChoice {
    Existing(StoreyId),
    /// A new storey with this name, on top of the building. `None` makes a building too.
    New(Option<BuildingId>, String),
}

impl StoreyChoice {
    /// Chooses the storey of that name, or else a new one. Fails if the name is empty or fits several.
    pub fn named(project: &Project, name: &str) -> Result<Self, String> {
        let storeys = project.storeys_in_order();
        let is_meant = |id: StoreyId| {
            [project.name_of(id), project.storey_label(id)]
                .iter()
                .any(|candidate| identity_key(candidate) == identity_key(name))
        };
        match storeys.iter().map(|storey| storey.id).filter(|id| is_meant(*id)).collect::<Vec<_>>()[..] {
            [] if identity_key(name).is_empty() => Err("the storey needs a name.".to_owned()),
            [] => Ok(Self::New(storeys.first().map(|storey| storey.building), crate::text::tidy(name))),
            [only] => Ok(Self::Existing(only)),
            ref several => {
                let labels = several.iter().map(|id| format!("“{}”", project.storey_label(*id)));
                Err(format!("“{name}” could be {}.", crate::text::alternatives(labels)))
            }
        }
    }
}

pub(super) fn rooms_on(project: &Project, storey: StoreyId) -> impl Iterator<Item = &Space> {
    project.spaces.iter().filter(move |room| room.storey == storey && room.parent.is_none())
}

/// Returns the number and outline of each room on the storey that has one.
pub(super) fn drawn_rooms(project: &Project, storey: StoreyId) -> Vec<(&str, &Outline)> {
    rooms_on(project, storey)
        .filter(|room| !room.outline.is_empty())
        .map(|room| (room.number.as_str(), &room.outline))
        .collect()
}

impl StoreyPlan {
    /// Returns what its underlay is called.
    pub fn source_name(&self, file_name: &str) -> String {
        self.page.number.map_or(file_name.to_owned(), |page| format!("{file_name}, page {page}"))
    }

    /// Returns how many room numbers the plan shares with a storey, if it seems to show that storey.
    fn shared_numbers(&self, project: &Project, storey: StoreyId) -> Option<usize> {
        let rooms = &self.recognised.reading.rooms;
        let own: Vec<_> = rooms
            .iter()
            .filter(|room| !room.number.is_empty())
            .map(|room| identity_key(&room.number))
            .collect();
        let theirs: Vec<_> = rooms_on(project, storey).collect();
        let shared = theirs.iter().filter(|room| own.contains(&identity_key(&room.number))).count();
        // Other buildings have a room 101 too, but not in the same place among its neighbours.
        let drawn = drawn_rooms(project, storey);
        let is_same_shape = drawn.is_empty() || shared < 4 || fit_by_numbers(rooms, &drawn).is_some();
        let levels = self.title.as_ref().zip(StoreyTitle::of(&project.name_of(storey)));
        let is_other_level =
            !drawn.is_empty() && levels.is_some_and(|(own, theirs)| own.level != theirs.level);
        (shared * 2 > own.len().min(theirs.len()) && is_same_shape && !is_other_level).then_some(shared)
    }

    /// Returns the one of `storeys` that has most of the plan's room numbers, or already has it as an underlay.
    fn revised_storey(&self, project: &Project, storeys: &[StoreyId], file_name: &str) -> Option<StoreyId> {
        let mut alike: Vec<_> = storeys
            .iter()
            .filter_map(|storey| Some((self.shared_numbers(project, *storey)?, *storey)))
            .collect();
        let name = self.source_name(file_name);
        let is_traced = |storey: &StoreyId| {
            project.underlays.iter().any(|underlay| underlay.storey == *storey && underlay.name == name)
        };
        alike.sort_by_key(|(shared, storey)| {
            (is_traced(storey), *shared, std::cmp::Reverse(storeys.iter().position(|other| other == storey)))
        });
        // Storeys that number their rooms alike cannot be told apart by them.
        let by_numbers = alike
            .pop()
            .filter(|(most, storey)| is_traced(storey) || alike.last().is_none_or(|(next, _)| next < most));
        // A revised set may have other pages than before, so a page's number counts only where its rooms have none.
        let goes_by_name = self.page.number.is_none() || self.page.survey.numbers == 0;
        by_numbers
            .map(|(_, storey)| storey)
            .or(storeys.iter().copied().find(|storey| goes_by_name && is_traced(storey)))
    }

    /// Takes over the scale at which the storey was drawn before, so that a revision changes only what was revised.
    fn keep_scale_of(&mut self, project: &Project, storey: StoreyId) {
        let own = self.scale();
        if !self.page.is_drawing()
            && own.source != ScaleSource::Planner
            && let Some((factor, _)) =
                fit_by_numbers(&self.recognised.reading.rooms, &drawn_rooms(project, storey))
            && factor != 1.0
        {
            self.rescale(Scale {
                metres_per_unit: own.metres_per_unit * factor,
                source: ScaleSource::OtherSheets,
            });
        }
    }
}

impl PlanSet {
    pub(super) fn choose_storeys(&mut self, wishes: &Wishes, project: &Project) -> Result<(), String> {
        let count = self.wanted().count();
        if count > 1 && wishes.storey.is_some() {
            let plans = counted(count, "plan", "plans");
            return Err(format!("it has {plans}, which cannot all be one storey. Choose a page as well."));
        }
        let mut free: Vec<_> = project.storeys_in_order().iter().map(|storey| storey.id).collect();
        let building = wishes
            .blank_storey
            .or(free.first().copied())
            .and_then(|id| project.get(id))
            .map(|storey| storey.building);
        for (place, plan) in self.plans.iter_mut().enumerate() {
            let title = plan.title.as_ref().filter(|_| plan.is_side_by_side || !plan.page.is_drawing());
            let name = match title {
                Some(title) => title.name.clone(),
                None if plan.is_side_by_side => format!("{} {}", self.name, place + 1),
                None => plan.source_name(&self.name),
            };
            // A storey of that name whose rooms are drawn otherwise is another building's.
            let is_meant = |storey: &StoreyId| {
                free.contains(storey) && (title.is_none() || drawn_rooms(project, *storey).is_empty())
            };
            let named = match StoreyChoice::named(project, &name) {
                Ok(StoreyChoice::Existing(storey)) => Some(storey).filter(is_meant),
                _ => None,
            };
            let known = || {
                plan.revised_storey(project, &free, &self.name)
                    .or(named)
                    .or(wishes.blank_storey.filter(|_| count == 1))
            };
            plan.storey = match (&wishes.storey, plan.is_wanted.then(known).flatten()) {
                (Some(wished), _) => StoreyChoice::named(project, wished)?,
                (None, Some(storey)) => StoreyChoice::Existing(storey),
                (None, None) => StoreyChoice::New(building, name),
            };
            if let StoreyChoice::Existing(storey) = plan.storey {
                free.retain(|other| *other != storey);
                plan.keep_scale_of(project, storey);
            }
        }
        Ok(())
    }
}
