//! What must hold after any run of edits. The runs are random, and the same each time.

use fastrand::Rng;
use glam::DVec2;

use crate::drawing::{Colouring, Drawing};
use crate::edit::{Edit, History, NumberPattern, Outcome, When};
use crate::fixtures::{Office, march};
use crate::floorplan::{Kit, Template};
use crate::geometry::{Bounds, Pose};
use crate::model::*;
use crate::moves::{DragPayload, DropTarget, DropVerdict, judge_drop};
use crate::projection::{Moment, Projection};
use crate::rules::check_project;
use crate::store::{from_bytes, to_text};

const AWKWARD_TEXTS: [&str; 7] =
    ["Zoë Müller", "=1+1", "a \"quoted\" \\ name", "two\nlines", "会议室 3", "// not a comment", ""];

fn any<T: Record>(rng: &mut Rng, project: &Project) -> Option<Id<T>> {
    rng.choice(T::register(project).iter().map(T::id).collect::<Vec<_>>())
}

fn drop_something(rng: &mut Rng, edit: &mut Edit, schedule: Option<ScheduleId>) {
    let projection = edit.projection(schedule);
    let project = &projection.project;
    let moment = match schedule {
        None => Moment::Before,
        Some(_) if rng.bool() => Moment::After,
        Some(_) => Moment::On(march(rng.i8(5..8))),
    };
    let state = projection.at(moment);
    let payload = match rng.u8(0..6) {
        0 => any(rng, project)
            .map(|space| DragPayload::contents(state, state.room_of(space)))
            .unwrap_or_default(),
        1 | 2 => DragPayload::of(any(rng, project).map(Subject::Item)),
        _ => DragPayload::of(any(rng, project).map(Subject::Person)),
    };
    let point = rng.bool().then(|| DVec2::new(rng.f64() * 15.0, rng.f64() * 5.0));
    let target = match (rng.u8(0..8), any(rng, project)) {
        (0, _) if schedule.is_some() => DropTarget::Tray,
        (1, _) | (_, None) => DropTarget::Out,
        (_, Some(space)) => DropTarget::Space { space, point, person: None },
    };
    match (judge_drop(state, &payload, target, false), schedule) {
        (DropVerdict::Go(placements), Some(schedule)) => edit.plan_drop(schedule, moment, &placements),
        (DropVerdict::Go(placements), None) => edit.correct(&placements),
        _ => {}
    }
}

fn change_layout(rng: &mut Rng, edit: &mut Edit, schedule: Option<ScheduleId>) -> Outcome {
    let project = edit.project().clone();
    let when = if rng.bool() { When::Now } else { When::Planned(schedule, Moment::After) };
    let [from, to] = [(); 2].map(|()| DVec2::new(rng.f64() * 15.0, rng.f64() * 5.0));
    let Some(storey) = any(rng, &project) else { return Ok(()) };
    let kit = Kit::of_template(&project, Template::ALL[rng.usize(..Template::ALL.len())]);
    match rng.u8(0..10) {
        0 => edit.draw_room(storey, &Bounds::between(from, to).into(), None).map(drop),
        1 => edit.split_room(storey, [from, to]).map(drop),
        2 => edit
            .merge_rooms(
                &project
                    .spaces
                    .iter()
                    .filter(|room| room.storey == storey)
                    .map(|room| room.id)
                    .collect::<Vec<_>>(),
            )
            .map(drop),
        3 => edit.draw_walls(storey, &[from, to], 0.1).map(drop),
        4 => edit
            .duplicate_storey(storey, &edit.next_storey_name(project.get(storey).map(|it| it.building)))
            .map(drop),
        5 => edit.rearrange(when, any(rng, &project).map(|item| (item, Pose::new(to, 30.0))).as_slice()),
        6 => edit.retire_workstations(
            when,
            any(rng, &project).filter(|id| project.get::<Space>(*id).unwrap().is_workstation()).as_slice(),
        ),
        _ => edit.furnish(when, storey, &kit, &[Pose::new(from, 0.0)], &NumberPattern::default()).map(drop),
    }
}

fn edit_at_random(rng: &mut Rng, edit: &mut Edit) -> Outcome {
    let project = edit.project().clone();
    let text = AWKWARD_TEXTS[rng.usize(..AWKWARD_TEXTS.len())];
    let date = Some(march(rng.i8(5..8)));
    let schedule = any(rng, &project);
    let move_ = any::<Move>(rng, &project);
    match rng.u8(0..42) {
        0 => _ = edit.add_schedule(text)?,
        1 => _ = edit.add_department(text)?,
        2 => {
            let person = Person::new(edit.new_id(), text);
            edit.save_person(Person { department: any(rng, &project), starts: date, ..person })?;
        }
        3 => any(rng, &project).into_iter().try_for_each(|space| edit.renumber_space(space, text))?,
        4 => any(rng, &project).into_iter().try_for_each(|task| edit.rename_task(task, text))?,
        5 => edit.change(move_, |move_| move_.notes = text.to_owned()),
        6 => edit.remove_moves(move_.as_slice()),
        7 => edit.redate_moves(move_.as_slice(), date.filter(|_| rng.bool())),
        8 => edit.set_weekdays(any(rng, &project).as_slice(), Weekdays::ALL.toggled(rng.usize(..7))),
        9 => edit.mark_as_left(any(rng, &project).as_slice()),
        10 => edit.set_kind(any(rng, &project).as_slice(), &Kind::UserDefined(text.to_owned())),
        11 => _ = edit.make_workstations(any(rng, &project).as_slice()),
        12 => {
            let objects = [
                any(rng, &project).map(Object::Space),
                any(rng, &project).map(Object::Person),
                any(rng, &project).map(Object::Element),
                any(rng, &project).map(Object::Task),
                any(rng, &project).map(Object::Department),
            ];
            edit.delete(rng.choice(objects).flatten().as_slice());
        }
        13 => {
            let fixes = check_project(&project, schedule).into_iter().filter_map(|finding| finding.fix);
            rng.choice(fixes.into_iter().collect::<Vec<_>>()).iter().try_for_each(|fix| edit.fix(fix))?;
        }
        15 | 16 => {
            let settings =
                Sequencing { start: march(5), per_wave: rng.u32(1..3), move_days: Calendar::default() };
            schedule.into_iter().try_for_each(|schedule| edit.sequence(schedule, &settings).map(drop))?;
        }
        17 | 18 => {
            if let Some(schedule) = schedule {
                edit.complete_work(schedule, move_.as_slice(), &[], march(6));
            }
        }
        19 => edit.reopen_moves(move_.as_slice())?,
        20 => edit.cancel(move_.as_slice(), &[]),
        21 => schedule.into_iter().try_for_each(|schedule| edit.copy_schedule(schedule, text).map(drop))?,
        22 => {
            schedule.into_iter().try_for_each(|schedule| crate::rules::approve(edit, schedule, march(1)))?
        }
        23 => {
            let side = schedule.map(|schedule| edit.add_side_task(schedule, "Clean", date, rng.u16(0..3)));
            any(rng, &project)
                .zip(side)
                .into_iter()
                .try_for_each(|(before, side)| edit.link_tasks(before, side))?;
        }
        24..32 => change_layout(rng, edit, schedule)?,
        14 => drop_something(rng, edit, None),
        _ => drop_something(rng, edit, schedule),
    }
    Ok(())
}

/// The history of a random run, with the project as it stood after each undo step.
fn run(seed: u64) -> (History, Vec<Project>) {
    let mut rng = Rng::with_seed(seed);
    let mut history = History::new(Office::new().edit.finish());
    let mut states = vec![history.project().clone()];
    for step in 0..40 {
        let revision = history.revision();
        let outcome = history.apply("Edit", |edit| {
            edit.seeded_ids = Some((format!("{seed} {step}"), 0));
            edit_at_random(&mut rng, edit)
        });
        assert!(outcome.is_ok() || Some(history.project()) == states.last(), "seed {seed}");
        states.extend((history.revision() != revision).then(|| history.project().clone()));
    }
    assert!(states.len() > 5, "seed {seed} changed too little to show anything");
    (history, states)
}

#[test]
fn saving_then_loading_is_the_identity() {
    let sample = crate::sample::sample(march(1)).unwrap();
    for project in (0..40).map(|seed| run(seed).0.project().clone()).chain([sample]) {
        let text = to_text(&project).unwrap();
        let loaded = from_bytes(text.as_bytes()).unwrap();
        assert!(loaded == project, "{text}");
        assert_eq!(to_text(&loaded).unwrap(), text);
    }
}

#[test]
fn undoing_any_run_of_edits_restores_the_start() {
    for seed in 40..80 {
        let (mut history, states) = run(seed);
        for state in states.iter().rev().skip(1) {
            history.undo();
            assert!(history.project() == state, "seed {seed}");
        }
        assert!(history.undo_name().is_none() && history.project() == Office::new().project());
        for _ in states.iter() {
            history.redo();
        }
        assert!(Some(history.project()) == states.last(), "seed {seed}");
    }
}

#[test]
fn no_edit_damages_a_project() {
    for seed in 80..160 {
        for state in run(seed).1 {
            let mut findings = check_project(&state, None);
            findings.retain(|finding| matches!(finding.code, "dangling-reference" | "duplicate-id"));
            assert_eq!(findings, [], "seed {seed}");
            let is_brought =
                |item: &Element| state.moves.iter().any(|move_| move_.subject() == item.id.into());
            assert!(state.elements.iter().filter(|item| item.is_planned()).all(is_brought), "seed {seed}");
        }
    }
}

#[test]
fn a_plan_that_is_redrawn_after_each_edit_is_the_plan_drawn_afresh() {
    let mut patched = 0;
    for seed in 220..250 {
        let mut rng = Rng::with_seed(seed);
        let moment = [Moment::After, Moment::After, Moment::Before][seed as usize % 3];
        let mut history = History::new(crate::sample::campus(30, seed, march(1)).unwrap());
        let storey = history.project().storeys.iter().next().unwrap().id;
        let schedule = history.project().schedules.iter().next().map(|schedule| schedule.id);
        let mut before = history.projection(schedule);
        let mut drawing = Drawing::of(&before, moment, storey);
        for _ in 0..30 {
            let _ = history.apply("Edit", |edit| {
                if rng.u8(..6) == 0 {
                    return edit_at_random(&mut rng, edit);
                }
                let schedule = schedule.filter(|id| rng.bool() && edit.project().get(*id).is_some());
                drop_something(&mut rng, edit, schedule);
                Ok(())
            });
            let now = history.projection(schedule);
            let was = before.at(moment);
            let moved = now.at(moment).items_moved_since(before.at(moment));
            patched += moved.filter(|moved| !moved.is_empty()).iter().count();
            drawing = Drawing::redrawn(&now, moment, storey, Colouring::Department, (&mut drawing, was));
            let seen = |it: &Drawing| {
                let figures = it.things.figures.iter().map(|figure| format!("{:?}", figure.bounds));
                let mut all: Vec<_> = figures
                    .chain(it.regions().map(|it| format!("{:?} {:?}", it.object, it.bounds)))
                    .collect();
                all.sort();
                let elements =
                    it.things.elements.iter().filter_map(|it| now.project.get::<Element>(it.object.id()?));
                (all, elements.filter(|it| it.is_item()).map(Element::layer).collect::<Vec<_>>())
            };
            assert_eq!(seen(&drawing), seen(&Drawing::of(&now, moment, storey)), "seed {seed}");
            before = now;
        }
    }
    assert!(patched > 50, "{patched}");
}

#[test]
fn what_is_kept_from_edit_to_edit_is_what_a_fresh_look_finds() {
    for seed in 160..220 {
        let mut rng = Rng::with_seed(seed);
        let office = Office::new();
        let start = if seed % 2 == 0 {
            office.project().clone()
        } else {
            crate::sample::campus(30, seed, march(1)).unwrap()
        };
        let mut history = History::new(start);
        let mut checker = crate::rules::Checker::default();
        for _ in 0..40 {
            let schedule = history.project().schedules.iter().map(|schedule| schedule.id).next();
            let _ = history.apply("Edit", |edit| {
                if rng.u8(..5) == 0 {
                    return edit_at_random(&mut rng, edit);
                }
                let schedule = schedule.filter(|_| rng.u8(..3) > 0);
                drop_something(&mut rng, edit, schedule);
                Ok(())
            });
            let projection = history.projection(schedule);
            let mut both = [checker.findings(&projection), check_project(history.project(), schedule)];
            for findings in both.iter_mut() {
                findings.sort_by_key(|it| (it.code, it.message.clone(), it.subjects.clone()));
            }
            assert_eq!(both[0], both[1], "seed {seed}");
            let fresh = Projection::new(history.project(), schedule, &mut Default::default());
            let seen = |it: &Projection| {
                let places: Vec<_> = it
                    .project
                    .spaces
                    .iter()
                    .map(|space| it.at(Moment::After).subjects_at(space.id))
                    .collect();
                (
                    it.record()
                        .map(|(step, line)| (step, line.id, it.followers(step, line).len()))
                        .collect::<Vec<_>>(),
                    it.steps.len(),
                    places,
                )
            };
            assert_eq!(seen(&projection), seen(&fresh), "seed {seed}");
            let after = projection.at(Moment::After);
            assert!(
                after.storey_loads().into_iter().all(|(storey, load)| after.storey_load(storey) == load),
                "seed {seed}"
            );
        }
    }
}
