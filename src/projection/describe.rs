//! Places and moves in the planner's words.

use std::borrow::Cow;

use super::index::plain_code;
use super::{Projection, State};
use crate::model::{
    Destination, Move, MoveRecord, Object, PlaceSnapshot, Project, Space, SpaceId, StoreyId, Subject,
};
use crate::text::{listed, short_date};

impl State<'_> {
    /// Returns the space's printed code, which no other space has.
    pub fn code(self, space: SpaceId) -> String {
        let stored = self.project().get(space);
        match self.space(space) {
            Some(Cow::Owned(moved))
                if stored.is_some_and(|s| (s.storey, &s.number) != (moved.storey, &moved.number)) =>
            {
                plain_code(self.project(), &moved)
            }
            _ => self.projection.index.code(self.project(), space).unwrap_or_default().to_owned(),
        }
    }

    /// Returns the space's number, which a workstation may have changed by moving.
    pub fn number(self, space: SpaceId) -> String {
        self.space(space).map_or_else(|| self.project().name_of(space), |space| space.number.clone())
    }

    pub fn storey_label(self, storey: StoreyId) -> String {
        self.project().storey_label(storey)
    }

    /// Returns a label such as "Level 2 · 2.02-A".
    pub fn place_label(self, space: SpaceId) -> String {
        match self.space(space) {
            Some(space) => self.project().place_label(&space),
            None => self.project().name_of(space),
        }
    }
}

impl Projection {
    pub fn origin_label(&self, step: usize, move_: &Move) -> String {
        move_.from.map(|from| self.before_step(step).place_label(from)).unwrap_or_default()
    }

    pub fn destination_label(&self, step: usize, move_: &Move) -> String {
        match move_.to {
            Destination::Space(space) => self.after_step(step).place_label(space),
            Destination::Parked => "Parked".to_owned(),
            Destination::Out => String::new(),
        }
    }

    /// Returns a phrase such as " on Fri 5 Mar" to end a sentence with. It is empty for the undated step.
    pub fn on_date(&self, step: usize) -> String {
        self.steps[step].date.map(|date| format!(" on {}", short_date(date))).unwrap_or_default()
    }

    /// Describes what goes along with `leader`: "chair and 2 monitors".
    pub fn goes_along(&self, step: usize, leader: &Move) -> String {
        self.project.summary_of(self.followers(step, leader).iter().map(|move_| move_.subject()))
    }
}

impl Project {
    /// Returns a label such as "Level 2", with the building in front if there are several.
    pub fn storey_label(&self, storey: StoreyId) -> String {
        match self.get(storey) {
            Some(storey) if self.buildings.len() > 1 => {
                format!("{} · {}", self.name_of(storey.building), storey.name)
            }
            _ => self.name_of(storey),
        }
    }

    pub fn place_label(&self, space: &Space) -> String {
        format!("{} · {}", self.storey_label(space.storey), space.number)
    }

    /// Returns where a person or item has been, or who and what has come to or left a space. The latest comes first.
    pub fn history_of(&self, object: Object) -> Vec<&MoveRecord> {
        let is_there = |place: &PlaceSnapshot| {
            [place.space, place.room].into_iter().flatten().any(|space| object == space.into())
        };
        let concerns = |record: &&MoveRecord| {
            object == record.subject().into() || is_there(&record.from) || is_there(&record.to)
        };
        let mut history: Vec<_> = self.history.iter().filter(concerns).collect();
        history.sort_by_key(|record| std::cmp::Reverse((record.date, record.order)));
        history
    }

    /// Returns whether a move was done after `day`, so that the present is not what that day looked like.
    pub fn has_history_after(&self, day: jiff::civil::Date) -> bool {
        self.history.iter().any(|record| record.date > day)
    }

    /// Lists people by name and items by kind: "Amara Okafor, chair and 2 monitors".
    pub fn summary_of(&self, subjects: impl IntoIterator<Item = Subject>) -> String {
        let mut names = Vec::new();
        let mut kinds = std::collections::BTreeMap::<String, usize>::new();
        for subject in subjects {
            match subject.item().and_then(|item| self.get(item)) {
                Some(item) => *kinds.entry(item.noun()).or_default() += 1,
                None => names.push(self.name_of(subject)),
            }
        }
        if names.len() > 2 {
            names = vec![format!("{} people", names.len())];
        }
        let counted = kinds.into_iter().map(|(noun, count)| match (count, noun.as_str()) {
            (1, _) => noun,
            (_, "shelf") => format!("{count} shelves"),
            (_, sibilant) if sibilant.ends_with(['s', 'x']) || sibilant.ends_with("ch") => {
                format!("{count} {noun}es")
            }
            _ => format!("{count} {noun}s"),
        });
        listed(names.into_iter().chain(counted))
    }
}
