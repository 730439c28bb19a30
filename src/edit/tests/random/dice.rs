//! The random choices that one edit makes.

use fastrand::Rng;
use glam::DVec2;
use jiff::civil::Date;

use crate::edit::{Outcome, Refusal};
use crate::fixtures::march;
use crate::model::{Id, Money, Project, Record, Vocabulary};

const AWKWARD_TEXTS: [&str; 7] =
    ["Zoë Müller", "=1+1", "a \"quoted\" \\ name", "two\nlines", "会议室 3", "// not a comment", ""];

pub struct Dice {
    pub rng: Rng,
    /// The project before the edit, from which records are chosen.
    pub project: Project,
}

impl Dice {
    /// Chooses one of `choices`. If there is none, the edit is refused.
    pub fn one_of<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Outcome<T> {
        let choices: Vec<_> = choices.into_iter().collect();
        self.rng.choice(choices).ok_or_else(|| Refusal("There is nothing to choose from.".to_owned()))
    }

    pub fn record_where<T: Record>(&mut self, is_wanted: impl Fn(&T) -> bool) -> Outcome<T> {
        let register = T::register(&self.project).clone();
        self.one_of(register.iter().filter(|record| is_wanted(record))).cloned()
    }

    pub fn record<T: Record>(&mut self) -> Outcome<T> {
        self.record_where(|_| true)
    }

    pub fn id<T: Record>(&mut self) -> Outcome<Id<T>> {
        Ok(self.record::<T>()?.id())
    }

    /// Chooses a record two times in three.
    pub fn maybe_id<T: Record>(&mut self) -> Option<Id<T>> {
        if self.one_in(3) { None } else { self.id().ok() }
    }

    pub fn one_in(&mut self, times: u8) -> bool {
        self.rng.u8(..times) == 0
    }

    pub fn word<T: Vocabulary + Clone>(&mut self) -> T {
        T::ALL[self.rng.usize(..T::ALL.len())].clone()
    }

    /// Chooses among so few texts that names are often taken, or blank.
    pub fn text(&mut self) -> &'static str {
        AWKWARD_TEXTS[self.rng.usize(..AWKWARD_TEXTS.len())]
    }

    pub fn day(&mut self) -> Date {
        march(self.rng.i8(5..8))
    }

    /// Chooses an amount, which is sometimes negative.
    pub fn money(&mut self) -> Money {
        Money::of(f64::from(self.rng.i32(-5_000..50_000)) / 100.0)
    }

    /// Chooses a point on a storey of the office.
    pub fn point(&mut self) -> DVec2 {
        DVec2::new(self.rng.f64() * 15.0, self.rng.f64() * 5.0)
    }
}
