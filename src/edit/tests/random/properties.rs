//! What must hold after any run of edits.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use super::edits::SAVES;
use super::{all_kinds, busy_office, for_random_runs};
use crate::drawing::{Colouring, Drawing, RoomLabel};
use crate::edit::{Choices, Edit, History, Side, merge};
use crate::fixtures::march;
use crate::model::*;
use crate::projection::{Moment, Projection};
use crate::rules::{Checker, Finding, check_project};
use crate::sample::{campus, sample};
use crate::store::{from_bytes, to_text};
use crate::text::identity_key;

/// Asserts that every link leads to a record, and that no two records have one id.
struct LinkCheck<'a> {
    project: &'a Project,
    ids: BTreeSet<GlobalId>,
}

impl RegisterVisitor for LinkCheck<'_> {
    fn visit<T: Record>(&mut self) {
        for record in T::register(self.project).iter() {
            assert!(self.ids.insert(record.id().global()), "an id in {} is taken", T::REGISTER);
            let missing = record.links().find(|link| !self.project.has(*link));
            assert_eq!(missing, None, "a link from {} leads nowhere", T::REGISTER);
        }
    }
}

fn assert_unique<T: Record>(project: &Project, label: impl Fn(&T) -> &str) {
    let mut seen = BTreeSet::new();
    for key in T::register(project).iter().map(|record| identity_key(label(record))) {
        assert!(key.is_empty() || seen.insert(key.clone()), "two {} are called {key}", T::REGISTER);
    }
}

fn assert_no_cycle<T: Record + Nested>(project: &Project) {
    for id in T::register(project).ids() {
        let top = project.ancestry(id).pop().and_then(|top| project.get(top));
        assert!(top.is_some_and(|top| top.parent().is_none()), "{} are parts of each other", T::REGISTER);
    }
}

fn assert_undamaged(project: &Project) {
    Project::each_register(&mut LinkCheck { project, ids: BTreeSet::new() });
    assert_unique(project, |person: &Person| &person.staff_id);
    assert_unique(project, |item: &Element| &item.tag);
    assert_unique(project, |asset: &Asset| &asset.number);
    assert_unique(project, |budget: &Budget| &budget.number);
    assert_unique(project, |order: &Order| &order.number);
    assert_unique(project, |costs: &CostSchedule| &costs.title);
    assert_unique(project, |resource: &Resource| &resource.name);
    assert_no_cycle::<Department>(project);
    assert_no_cycle::<Budget>(project);
    assert_no_cycle::<CostElement>(project);
    assert_no_cycle::<Asset>(project);
    assert_no_cycle::<Resource>(project);
    for item in project.elements.iter().filter(|item| item.is_planned()) {
        let is_brought = project.moves.iter().any(|move_| move_.subject() == item.id.into());
        assert!(is_brought, "no move brings the planned {}", item.title());
    }
}

#[test]
fn every_kind_of_edit_succeeds_at_times_and_none_damages_a_project() {
    let start = busy_office();
    let kinds = all_kinds(5);
    let without_success = RefCell::new(kinds.iter().map(|(name, _)| *name).collect::<BTreeSet<_>>());
    for_random_runs(1, 100, kinds, |steps| {
        let mut history = History::new(start.clone());
        for step in steps {
            if step.apply(&mut history) {
                without_success.borrow_mut().remove(step.kind.0);
                assert_undamaged(history.project());
            }
        }
    });
    assert_eq!(without_success.into_inner(), BTreeSet::new());
}

#[test]
fn a_refused_save_changes_nothing() {
    let start = busy_office();
    let refusals = Cell::new(0);
    for_random_runs(2, 30, SAVES.to_vec(), |steps| {
        let mut edit = Edit::new(start.clone());
        for step in steps {
            let before = edit.project().clone();
            if step.run(&mut edit).is_err() {
                refusals.set(refusals.get() + 1);
                assert!(*edit.project() == before, "{step:?}");
            }
        }
        assert_undamaged(edit.project());
    });
    assert!(refusals.get() > 100, "{refusals:?}");
}

fn assert_survives_saving(project: &Project) {
    let text = to_text(project).unwrap();
    let loaded = from_bytes(text.as_bytes()).unwrap();
    assert!(loaded == *project, "{text}");
    assert_eq!(to_text(&loaded).unwrap(), text);
}

#[test]
fn saving_then_loading_is_the_identity() {
    assert_survives_saving(&sample(march(1)).unwrap());
    let start = busy_office();
    for_random_runs(3, 25, all_kinds(5), |steps| {
        let mut history = History::new(start.clone());
        for step in steps {
            step.apply(&mut history);
        }
        assert_survives_saving(history.project());
    });
}

#[test]
fn undoing_any_run_of_edits_restores_the_start() {
    let start = busy_office();
    for_random_runs(4, 12, all_kinds(5), |steps| {
        let mut history = History::new(start.clone());
        let mut states = vec![start.clone()];
        for step in steps {
            if step.apply(&mut history) {
                states.push(history.project().clone());
            }
        }
        for state in states.iter().rev().skip(1) {
            history.undo();
            assert!(history.project() == state);
        }
        assert_eq!(history.undo_name(), None);
        for state in &states[1..] {
            history.redo();
            assert!(history.project() == state);
        }
    });
}

/// Returns what a drawing shows, in any order, and the layers of its items in the order in which they are drawn.
fn drawn(drawing: &Drawing, project: &Project) -> (Vec<String>, Vec<Layer>) {
    let figures = drawing.things.figures.iter().chain(&drawing.floors).chain(&drawing.bare_seats);
    let mut shapes: Vec<_> = figures.map(|figure| format!("{:?} {:?}", figure.bounds, figure.fill)).collect();
    shapes.extend(drawing.regions().map(|region| format!("{:?} {:?}", region.object, region.bounds)));
    shapes.extend(drawing.people.iter().map(|mark| format!("{} {} {:?}", mark.name, mark.at, mark.ink)));
    shapes.extend(drawing.desks.iter().map(|desk| format!("{} {} {}", desk.letter, desk.seat, desk.is_free)));
    let place = |label: &RoomLabel| label.place(drawing, glam::DVec2::ONE);
    shapes.extend(drawing.labels.iter().map(|label| format!("{:?} {:?}", label.wordings, place(label))));
    shapes.push(format!("{:?} {:?}", drawing.legend, drawing.bounds));
    shapes.sort();
    let elements =
        drawing.things.elements.iter().filter_map(|shape| project.get::<Element>(shape.object.id()?));
    (shapes, elements.filter(|element| element.is_item()).map(Element::layer).collect())
}

#[test]
fn a_plan_that_is_redrawn_after_each_edit_is_the_plan_drawn_afresh() {
    let start = campus(30, 1, march(1)).unwrap();
    let storey = start.storeys.ids().next().unwrap();
    let schedule = start.schedules.ids().next();
    for (seed, runs, moment, colouring) in [
        (5, 8, Moment::After, Colouring::Department),
        (6, 4, Moment::Before, Colouring::Department),
        (8, 3, Moment::After, Colouring::Vacancy),
    ] {
        let patched = Cell::new(0);
        for_random_runs(seed, runs, all_kinds(150), |steps| {
            let mut history = History::new(start.clone());
            let mut before = history.projection(schedule);
            let mut drawing = Drawing::coloured(&before, moment, storey, colouring);
            for step in steps {
                if !step.apply(&mut history) {
                    continue;
                }
                let now = history.projection(schedule);
                let was = before.at(moment);
                let changes = now.at(moment).changes_since(was);
                if let Some(changes) = &changes {
                    patched.set(patched.get() + u32::from(!changes.items.is_empty()));
                    let mut loads = was.storey_loads();
                    now.at(moment).recount(&mut loads, was, &changes.rooms);
                    assert_eq!(loads[&storey], now.at(moment).storey_load(storey));
                }
                drawing = drawing.redrawn(&now, moment, (storey, colouring), changes.as_ref());
                let fresh = Drawing::coloured(&now, moment, storey, colouring);
                assert_eq!(drawn(&drawing, &now.project), drawn(&fresh, &now.project));
                before = now;
            }
        });
        assert!(patched.get() > 2 * runs, "{moment:?}: {patched:?}");
    }
}

fn in_order(mut findings: Vec<Finding>) -> Vec<Finding> {
    findings.sort_by_key(|finding| (finding.code, finding.message.clone(), finding.subjects.clone()));
    findings
}

/// Returns the steps of a projection, its moves with their followers, and who and what ends up in each space.
fn projected(projection: &Projection) -> impl PartialEq + std::fmt::Debug + use<> {
    let moves =
        projection.all_moves().map(|(step, move_)| (step, move_.id, projection.followers(step, move_).len()));
    let after = projection.at(Moment::After);
    let places = projection.project.spaces.ids().map(|space| {
        (after.subjects_at(space), after.parts(space), after.space(space).map(|space| space.into_owned()))
    });
    let days: Vec<_> = projection.steps.iter().map(|step| step.date).collect();
    (days, projection.date_for_new_move(Moment::After), moves.collect::<Vec<_>>(), places.collect::<Vec<_>>())
}

#[test]
fn what_is_kept_from_edit_to_edit_is_what_a_fresh_look_finds() {
    let office = (busy_office(), 16, all_kinds(15));
    let campus = (campus(30, 2, march(1)).unwrap(), 6, all_kinds(150));
    for (start, runs, kinds) in [office, campus] {
        for_random_runs(7, runs, kinds, |steps| {
            let mut history = History::new(start.clone());
            let mut checker = Checker::default();
            for step in steps {
                if !step.apply(&mut history) {
                    continue;
                }
                let schedule = history.project().schedules.ids().next();
                let kept = history.projection(schedule);
                assert_eq!(
                    in_order(checker.findings(&kept)),
                    in_order(check_project(history.project(), schedule))
                );
                let fresh = Projection::new(history.project(), schedule, &mut Default::default());
                assert_eq!(projected(&kept), projected(&fresh));
                let after = kept.at(Moment::After);
                assert!(
                    after.storey_loads().into_iter().all(|(storey, load)| after.storey_load(storey) == load)
                );
            }
        });
    }
}

/// Asserts that each field that a side has changed is so in the result, unless the merge has said why not.
struct NothingLost<'a> {
    base: &'a Project,
    side: &'a Project,
    other: &'a Project,
    merged: &'a Project,
}

impl RegisterVisitor for NothingLost<'_> {
    fn visit<T: Record>(&mut self) {
        let fields = |record: Option<&T>| serde_json::to_value(record).unwrap();
        for [old, new] in T::register(self.base).differences(T::register(self.side)) {
            let id = old.or(new).unwrap().id();
            let [old, new, other, merged] = [old, new, self.other.get(id), self.merged.get(id)].map(fields);
            let is_task = matches!(T::object(id), Object::Task(_));
            assert!(!new.is_null() || merged.is_null() || is_task, "{old} is back");
            let names = [&old, &new].into_iter().filter_map(|it| it.as_object()).flat_map(|it| it.keys());
            // The order of the waves is worked out again, and a field that both have changed holds some of each.
            let is_own = |name: &&String| {
                !["leg", "stopover", "no_order", "number"].contains(&name.as_str())
                    && old[name] != new[name]
                    && other[name] == old[name]
            };
            for name in names.filter(|_| !new.is_null()).filter(is_own) {
                assert_eq!(merged[name], new[name], "{name} of {new}");
            }
        }
    }
}

#[test]
fn a_merge_loses_no_edit_in_silence_and_breaks_no_link() {
    let (base, clean, settled) = (busy_office(), Cell::new(0), Cell::new(0));
    for_random_runs(20, 60, all_kinds(3), |steps| {
        let steps = &steps[..steps.len().min(14)];
        let [ours, theirs] = [0, 1].map(|side| {
            let mut history = History::new(base.clone());
            steps.iter().skip(side).step_by(2).for_each(|step| _ = step.apply(&mut history));
            history.project().clone()
        });
        let (mut choices, mut rng) = (Choices::new(), fastrand::Rng::with_seed(steps[0].seed));
        let merged = loop {
            let merged = merge(&base, &ours, &theirs, &choices);
            let Some(open) = merged.conflicts.iter().find(|it| !choices.contains_key(&it.matter)) else {
                break merged;
            };
            choices.insert(open.matter.clone(), Side::BOTH[rng.usize(..2)]);
        };
        let project = &merged.project;
        Project::each_register(&mut LinkCheck { project, ids: BTreeSet::new() });
        let numbers: BTreeSet<_> = project.moves.iter().map(|move_| move_.number).collect();
        assert!(
            numbers.len() == project.moves.len()
                && numbers.last().is_none_or(|last| *last <= project.last_move_number)
        );
        assert!(from_bytes(to_text(project).unwrap().as_bytes()).unwrap() == *project);
        // What both have made under one name gets one id, which this check could not follow.
        let has_twins = [&ours, &theirs].iter().all(|side| {
            side.schedules.len() + side.departments.len() + side.history.len()
                > base.schedules.len() + base.departments.len() + base.history.len()
        });
        if choices.is_empty() && !has_twins {
            for (side, other) in [(&ours, &theirs), (&theirs, &ours)] {
                Project::each_register(&mut NothingLost { base: &base, side, other, merged: project });
            }
        }
        let count = if choices.is_empty() { &clean } else { &settled };
        count.set(count.get() + 1);
        assert!(
            merge(&base, &ours, &base, &choices).project == ours
                && merge(&base, &base, &theirs, &choices).project == theirs
        );
    });
    assert!(clean.get() > 10 && settled.get() > 5, "{clean:?} {settled:?}");
}
