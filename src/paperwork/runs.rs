//! The runs of a day in words: from where to where, how many loads, and what is set aside first.

use std::collections::BTreeSet;

use super::entries::PackEntry;
use super::totals::Tally;
use crate::model::Project;
use crate::text::{counted, listed};

/// An item takes as much of a load as this many crates.
const CRATES_FOR_AN_ITEM: u32 = 2;

/// If the moves to set aside take more numbers or ranges than this, the staging step does not list them.
const MOST_NUMBERS: usize = 12;

pub struct Run {
    pub step: usize,
    pub number: u32,
    /// Such as "Run 2 · Level 1 → Level 2 · 24 people, 48 crates, 3 items · 5 loads".
    pub title: String,
    /// What has to be cleared before it, if anything.
    pub first_step: Option<String>,
    pub moves: Vec<u32>,
}

/// Writes numbers briefly and in their order, as in "1–4, 9, 7".
pub fn ranges<'a>(numbers: impl IntoIterator<Item = &'a u32>) -> String {
    let numbers = Vec::from_iter(numbers.into_iter().copied());
    let range = |run: &[u32]| match run {
        [first, _, .., last] => format!("{first}–{last}"),
        _ => run.iter().map(u32::to_string).collect::<Vec<_>>().join(", "),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(", ")
}

fn set_aside_for<'d, 'p>(day: &'d [PackEntry<'p>], run: u32) -> impl Iterator<Item = &'d PackEntry<'p>> {
    day.iter().filter(move |entry| entry.turn.set_aside_for == Some(run))
}

fn staging_step(day: &[PackEntry<'_>], run: u32) -> Option<String> {
    let aside = || set_aside_for(day, run);
    let numbers: BTreeSet<u32> = aside().map(|entry| entry.move_.number).collect();
    let areas: BTreeSet<&String> = aside().map(|entry| &entry.from.area.name).collect();
    let runs: BTreeSet<u32> = aside().map(|entry| entry.turn.run).collect();
    let when = if runs.iter().eq([&run]) {
        "later in this run".to_owned()
    } else {
        format!("in run {}", listed(&runs))
    };
    let is_all = day.iter().filter(|entry| runs.contains(&entry.turn.run)).count() == numbers.len();
    let what = match numbers.len() {
        1 => format!("move {}", ranges(&numbers)),
        2 if is_all => format!("both moves of run {}", listed(&runs)),
        count if is_all => format!("all {count} moves of run {}", listed(&runs)),
        _ if ranges(&numbers).split(',').count() <= MOST_NUMBERS => format!("moves {}", ranges(&numbers)),
        count => format!("the {count} moves that are marked “Set aside before run {run}”"),
    };
    let desks: BTreeSet<_> = aside().map(|entry| &entry.from.code).collect();
    let what = match desks.len() {
        ..=MOST_NUMBERS if !is_all => {
            format!("{what} (at {})", Vec::from_iter(desks.into_iter().map(String::as_str)).join(", "))
        }
        _ => what,
    };
    let pronoun = if numbers.len() == 1 { "It goes" } else { "They go" };
    (!numbers.is_empty()).then(|| {
        format!(
            "Staging: first clear {what} and set aside on {}, since the desks are needed. {pronoun} {when}.",
            listed(areas)
        )
    })
}

impl Run {
    /// `entries` must be in the order of the work.
    pub fn all(entries: &[PackEntry<'_>], project: &Project) -> Vec<Self> {
        let of_run = |day: &[PackEntry<'_>], run: &[PackEntry<'_>]| {
            let (first, tally) = (&run[0], Tally::of(run.iter().flat_map(PackEntry::with_followers)));
            let bulk = tally.crates.saturating_add(tally.items.saturating_mul(CRATES_FOR_AN_ITEM));
            let loads =
                counted(bulk.div_ceil(project.settings.crates_per_load.max(1)) as usize, "load", "loads");
            let (from, to) = (&first.from.area.name, &first.to.area.name);
            let way = if from == to { format!("Within {from}") } else { format!("{from} → {to}") };
            let title = match first.turn.run {
                0 => "Done already".to_owned(),
                number if bulk == 0 => format!("Run {number} · {way} · {} · nothing to carry", tally.words()),
                number => format!("Run {number} · {way} · {} · {loads}", tally.words()),
            };
            Self {
                step: first.step,
                number: first.turn.run,
                title,
                first_step: staging_step(day, first.turn.run),
                moves: run.iter().map(|it| it.move_.number).collect(),
            }
        };
        let days = entries.chunk_by(|a, b| a.step == b.step);
        days.flat_map(|day| day.chunk_by(|a, b| a.turn.run == b.turn.run).map(move |run| of_run(day, run)))
            .collect()
    }
}
