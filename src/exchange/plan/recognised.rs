//! A page as it is read at one scale, with the planner's mends.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec2;

use super::page::PlanPage;
use crate::geometry::{Bounds, FARTHEST_M};
use crate::recognition::{Hints, Linework, Mend, Reading, Scale, ScaleSource};

/// How a page is read. Lengths are in the page's own unit, so that they hold at any scale.
#[derive(Clone, Debug, PartialEq)]
pub struct ReadingChoices {
    pub scale: Scale,
    /// Layers are indices into the page's. `None` is for guessing.
    pub room_layers: Option<BTreeSet<usize>>,
    pub label_layers: Option<BTreeSet<usize>>,
    /// The part of the page to read. `None` is all of it.
    pub part: Option<Bounds>,
    pub mends: Vec<Mend>,
}

impl ReadingChoices {
    pub fn at(scale: Scale) -> Self {
        Self { scale, room_layers: None, label_layers: None, part: None, mends: Vec::new() }
    }

    fn mends_in_metres(&self) -> impl Iterator<Item = Mend> {
        self.mends.iter().map(|mend| mend.mapped(|point| point * self.scale.metres_per_unit))
    }

    /// Returns the same choices with only the mends for which the page must be read again.
    fn costly(&self) -> Self {
        let mends = self.mends.iter().filter(|mend| matches!(mend, Mend::Wall(_))).cloned().collect();
        Self { mends, ..self.clone() }
    }
}

#[derive(Clone)]
pub struct Recognised {
    pub choices: ReadingChoices,
    /// The chosen part of the page, in metres. Paths outside it have no points, so that all keep their indices.
    pub sheet: Arc<Linework>,
    pub reading: Reading,
    unmended: Arc<Reading>,
}

impl Recognised {
    pub fn of(page: &PlanPage, choices: &ReadingChoices) -> Self {
        let factor = choices.scale.metres_per_unit;
        let mut sheet = page.linework.scaled(factor, DVec2::ZERO);
        let usable = Bounds::around(DVec2::ZERO, DVec2::splat(FARTHEST_M));
        let part = choices.part.map_or(usable, |part| Bounds::between(part.min * factor, part.max * factor));
        let is_inside = |point: DVec2| part.contains(point) && usable.contains(point);
        for path in sheet.paths.iter_mut().filter(|path| !path.points.iter().copied().all(is_inside)) {
            path.points = Vec::new();
        }
        sheet.texts.retain(|text| is_inside(text.centre) && usable.contains(text.size));
        let walls = choices
            .mends_in_metres()
            .filter_map(|mend| if let Mend::Wall(line) = mend { Some(line) } else { None });
        let hints = Hints {
            room_layers: choices.room_layers.clone(),
            label_layers: choices.label_layers.clone(),
            walls: walls.collect(),
        };
        let unmended = Arc::new(Reading::of(&sheet, &hints));
        Self::mended(choices, sheet.into(), unmended)
    }

    /// Reads a page, and reads it again if its rooms show that a scale that the planner did not set is wrong.
    pub fn checked(page: &PlanPage, choices: &ReadingChoices) -> Self {
        let first = Self::of(page, choices);
        match page
            .corrected_scale(choices.scale, &first.reading)
            .filter(|_| choices.scale.source != ScaleSource::Planner)
        {
            Some(scale) if scale.metres_per_unit == choices.scale.metres_per_unit => {
                Self { choices: ReadingChoices { scale, ..first.choices }, ..first }
            }
            Some(scale) => Self::of(page, &ReadingChoices { scale, ..first.choices }),
            None => first,
        }
    }

    fn mended(choices: &ReadingChoices, sheet: Arc<Linework>, unmended: Arc<Reading>) -> Self {
        let mut reading = Reading::clone(&unmended);
        for mend in choices.mends_in_metres() {
            // A mend was possible when it was made. If it no longer is, the room that it was for has gone.
            reading.mend(&mend).ok();
        }
        Self { choices: choices.clone(), sheet, reading, unmended }
    }

    /// Returns the reading for other choices, if they differ only by mends that take no time.
    pub fn quickly(&self, choices: &ReadingChoices) -> Option<Self> {
        (self.choices.costly() == choices.costly())
            .then(|| Self::mended(choices, self.sheet.clone(), self.unmended.clone()))
    }
}
