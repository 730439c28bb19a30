//! The plans under review, with the planner's changes to how they are read. Each change can be undone.

use egui::Context;
use glam::DVec2;

use crate::app::state::Worker;
use crate::exchange::plan::{PlanSet, ReadingChoices, Recognised, StoreyPlan};
use crate::geometry::{Bounds, Segment};
use crate::model::Units;
use crate::recognition::{Mend, Scale, ScaleSource};
use crate::text::counted;

pub struct Review {
    pub set: PlanSet,
    shown: usize,
    /// The choices for each plan. Its reading follows them, on a worker if need be.
    wanted: Vec<ReadingChoices>,
    /// The plan that was shown before each change, and the choices as they were.
    history: Vec<(usize, Vec<ReadingChoices>)>,
    worker: Option<(usize, Worker<Recognised>)>,
    /// Counts the readings that have come in, so that what is made of them is known to be out of date.
    pub revision: usize,
    /// A point in the chosen room, or at the chosen number without a room. It is in metres, as all points here are.
    pub chosen: Option<DVec2>,
    /// What the preview should bring into view next.
    pub focus: Option<Bounds>,
    /// A line that the planner has measured, in the page's unit.
    pub measured: Option<Segment>,
    /// Why the last thing that was tried did not work.
    pub notice: Option<String>,
}

impl Review {
    pub fn new(set: PlanSet) -> Self {
        Self {
            shown: set.plans.iter().position(|plan| plan.is_wanted).unwrap_or(0),
            wanted: set.plans.iter().map(|plan| plan.recognised.choices.clone()).collect(),
            set,
            history: Vec::new(),
            worker: None,
            revision: 0,
            chosen: None,
            focus: None,
            measured: None,
            notice: None,
        }
    }

    pub fn shown(&self) -> usize {
        self.shown
    }

    pub fn show_plan(&mut self, index: usize) {
        if std::mem::replace(&mut self.shown, index) != index {
            (self.chosen, self.measured, self.notice) = (None, None, None);
            self.revision += 1;
        }
    }

    pub fn plan(&self) -> &StoreyPlan {
        &self.set.plans[self.shown]
    }

    pub fn plan_mut(&mut self) -> &mut StoreyPlan {
        &mut self.set.plans[self.shown]
    }

    pub fn choices(&self) -> &ReadingChoices {
        &self.wanted[self.shown]
    }

    /// Returns the size of the page's unit in the reading that is shown.
    pub fn metres_per_unit(&self) -> f64 {
        self.plan().scale().metres_per_unit
    }

    pub fn outcome(&self, units: Units) -> String {
        match self.plan().recognised.reading.desks.len() {
            0 => self.plan().sizes(units),
            desks => format!("{}, and {}", self.plan().sizes(units), counted(desks, "desk", "desks")),
        }
    }

    pub fn changes(&self) -> usize {
        self.history.len()
    }

    fn is_behind(&self, index: usize) -> bool {
        self.wanted[index] != self.set.plans[index].recognised.choices
    }

    pub fn is_current(&self) -> bool {
        !(0..self.wanted.len()).any(|index| self.is_behind(index))
    }

    pub fn change(&mut self, change: impl FnOnce(&mut ReadingChoices)) {
        self.history.push((self.shown, self.wanted.clone()));
        change(&mut self.wanted[self.shown]);
        self.notice = None;
        self.catch_up(self.shown);
    }

    /// Sets the scale of the plan, and of the others that had the same.
    pub fn set_scale(&mut self, metres_per_unit: f64) {
        let (old, scale) =
            (self.choices().scale.metres_per_unit, Scale { metres_per_unit, source: ScaleSource::Planner });
        self.change(|choices| choices.scale = scale);
        self.chosen = None;
        for other in self.wanted.iter_mut().filter(|other| other.scale.metres_per_unit == old) {
            other.scale = scale;
        }
    }

    /// Makes a mend, and returns whether that was possible.
    pub fn mend(&mut self, mend: &Mend) -> bool {
        self.notice = self.plan().recognised.reading.clone().mend(mend).err().map(str::to_owned);
        let (is_possible, factor) = (self.notice.is_none(), self.metres_per_unit());
        if is_possible {
            self.change(|choices| choices.mends.push(mend.mapped(|point| point / factor)));
        }
        is_possible
    }

    pub fn undo(&mut self) {
        if let Some((shown, wanted)) = self.history.pop() {
            (self.wanted, self.notice) = (wanted, None);
            self.show_plan(shown);
            self.catch_up(shown);
        }
    }

    /// Brings a plan's reading up to its choices, if that takes no time.
    fn catch_up(&mut self, index: usize) {
        if let Some(recognised) = self.set.plans[index].recognised.quickly(&self.wanted[index]) {
            self.set.plans[index].recognised = recognised;
            self.revision += 1;
        }
    }

    /// Collects a finished reading, and starts another if the choices have changed since.
    pub fn poll(&mut self, ctx: &Context) {
        if let Some((index, worker)) = &self.worker
            && let Some(result) = worker.result()
        {
            let index = *index;
            match result {
                Ok(recognised) => self.set.plans[index].recognised = recognised,
                Err(_) => {
                    self.wanted[index] = self.set.plans[index].recognised.choices.clone();
                    self.notice =
                        Some("The plan could not be read that way, so it stays as it was.".to_owned());
                }
            }
            self.worker = None;
            self.catch_up(index);
            self.revision += 1;
            ctx.request_repaint();
        }
        let mut behind =
            std::iter::once(self.shown).chain(0..self.wanted.len()).filter(|index| self.is_behind(*index));
        if let Some(index) = behind.next().filter(|_| self.worker.is_none()) {
            let (page, choices) = (self.set.plans[index].page.clone(), self.wanted[index].clone());
            self.worker = Some((index, Worker::start(ctx, move || Recognised::of(&page, &choices))));
        }
    }
}
