//! Tests over random runs of edits. The runs are the same each time, and one that fails is shrunk to a few steps.

mod dice;
mod edits;
mod properties;

use std::fmt;

use glam::dvec2;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use self::dice::Dice;
use self::edits::{ASSETS, COSTS, DROPS, EditKind, LAYOUT, MOVES, SAVES};
use crate::edit::{Edit, History, NumberPattern, Outcome, When};
use crate::fixtures::{Office, march};
use crate::floorplan::{Kit, Template};
use crate::geometry::Pose;
use crate::model::*;
use crate::paperwork::commission;
use crate::projection::Moment;

/// One edit of a run. Its choices and its new ids follow from its own seed, so that other steps can be left out.
#[derive(Clone, Copy)]
struct Step {
    kind: EditKind,
    seed: u64,
}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.kind.0, self.seed)
    }
}

impl Step {
    fn run(self, edit: &mut Edit) -> Outcome {
        edit.seeded_ids = Some((self.seed.to_string(), 0));
        let mut dice = Dice { rng: fastrand::Rng::with_seed(self.seed), project: edit.project().clone() };
        (self.kind.1)(edit, &mut dice)
    }

    /// Runs the edit as the window would, and returns whether it made an undo step.
    fn apply(self, history: &mut History) -> bool {
        let revision = history.revision();
        history.apply(self.kind.0, |edit| self.run(edit)).is_ok() && history.revision() != revision
    }
}

/// Returns every kind of edit, with the drops `drop_weight` times over.
fn all_kinds(drop_weight: usize) -> Vec<EditKind> {
    [&DROPS.repeat(drop_weight), MOVES, LAYOUT, COSTS, ASSETS, SAVES].concat()
}

/// Calls `property`, which fails by panicking, with `runs` lists of up to 50 steps.
#[track_caller]
fn for_random_runs(seed: u64, runs: u32, kinds: Vec<EditKind>, property: impl Fn(&[Step])) {
    let step = (select(kinds), any::<u64>()).prop_map(|(kind, seed)| Step { kind, seed }).no_shrink();
    let config = Config {
        cases: runs,
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let result = TestRunner::new(config).run(&vec(step, 1..=50), |steps| {
        property(&steps);
        Ok(())
    });
    if let Err(failure) = result {
        panic!("{failure}");
    }
}

/// Returns the office with a little of everything, so that most kinds of edit find something to work on.
fn busy_office() -> Project {
    let mut office = Office::new();
    let done = office.plan("Cat", "1.02-B", 4).id;
    office.plan("Ann", "2.01-A", 5);
    let schedule = office.schedule;
    let cabinet = office.item("Cabinet");
    let upstairs = office.project().get(office.space("2.02")).unwrap().storey;

    let edit = &mut office.edit;
    edit.complete_work(schedule, &[done], &[], march(4));
    let kit = Kit::of_template(edit.project(), Template::Straight);
    let when = When::Planned(Some(schedule), Moment::After);
    edit.furnish(when, upstairs, &kit, &[Pose::new(dvec2(7.5, 2.5), 0.0)], &NumberPattern::default())
        .unwrap();

    let rate = edit.new_id();
    edit.set_rate(Charge::Person, Money::of(45.0), rate);
    edit.add_budget("Moves", march(1));
    commission::order_work(edit, WorkPlan { schedule, wave: None }, march(1)).unwrap();
    edit.add_order(OrderKind::Purchase, "Crates", march(1));

    let asset = edit.make_assets(&[vec![Assessed::Item(cabinet)]], Some(march(1)))[0];
    edit.add_inventory("Assets", &[Member::Asset(asset)], march(1)).unwrap();
    let wear = edit.add_criterion("Wear").unwrap();
    edit.update([wear], |wear| {
        wear.lowest = Some(1.0);
        wear.highest = Some(5.0);
        wear.maintain_at = Some(3.0);
        wear.replace_at = Some(5.0);
    })
    .unwrap();
    edit.assess(Assessed::Asset(asset), wear, march(1), 3.0).unwrap();
    edit.assess(Assessed::Item(cabinet), wear, march(1), 5.0).unwrap();
    let plan = edit.usual_maintenance_plan(None);
    let task = edit.add_maintenance_task_on(plan, None, "Oil the hinges", &[asset]).unwrap();
    edit.update([task], |task| task.period = Interval::new(1, TimeUnit::Week)).unwrap();
    edit.maintain(Period { start: march(1), finish: march(16) }).unwrap();
    office.edit.finish()
}
