//! An area should hold no more people than it is designed for, and a space no more load than its use cases allow.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::model::{Area, LoadSource, Move, Object, SpaceId, UseCase, Vocabulary};
use crate::projection::{Projection, State};
use crate::rules::{Check, FindingSink, Rule, Severity};
use crate::text::counted;

pub const NUMBER: Rule = Rule {
    code: "over-design-number",
    title: "More people than designed for",
    severity: Severity::Warning,
    checks: &[Check::Present(numbers_now), Check::Steps(numbers_by_step)],
};

pub const LOAD: Rule = Rule {
    code: "load-exceeded",
    title: "Too much heat or power in a room",
    severity: Severity::Warning,
    checks: &[Check::Present(loads_now), Check::Steps(loads_by_step)],
};

fn crowded(state: State<'_>, area: Area, actual: u32, design: u32) -> String {
    format!(
        "{} has {} and is designed for {design}",
        state.area_label(area),
        counted(actual as usize, "person", "people")
    )
}

fn numbers_now(present: State<'_>, sink: &mut FindingSink<'_>) {
    for number in present.project().occupancy_numbers.iter() {
        let count = present.headcount(number.area);
        if let Some(design) = count.design.filter(|design| count.actual() > *design) {
            sink.raise(
                format!("{}.", crowded(present, number.area, count.actual(), design)),
                [number.area.into()],
                None,
            );
        }
    }
}

/// Checks each step by counting on from the present, so that a step costs time only for its own moves.
fn numbers_by_step(projection: &Projection, sink: &mut FindingSink<'_>) {
    let project = &projection.project;
    let present = projection.present();
    let numbers: FxHashMap<_, _> =
        project.occupancy_numbers.iter().map(|number| (number.area, number)).collect();
    let mut counts: FxHashMap<Area, ([i64; 7], Option<u32>)> = FxHashMap::default();
    for (index, step) in projection.steps.iter().enumerate().filter(|_| !numbers.is_empty()) {
        let mut causes = BTreeMap::<Area, &Move>::new();
        let mut peaks = FxHashMap::default();
        for move_ in step.moves.iter().filter(|move_| move_.subject().person().is_some()) {
            let person = move_.subject();
            for (state, by) in [(projection.before_step(index), -1), (projection.after_step(index), 1)] {
                let areas = state.space_of(person).map(|space| state.areas_around(space)).unwrap_or_default();
                for number in areas.iter().filter_map(|area| numbers.get(area)) {
                    let (heads, _) = counts.entry(number.area).or_insert_with(|| {
                        let usage = present.usage_of(number.area);
                        let visitors = present.visitors(number.area);
                        (
                            usage.by_day.map(|heads| i64::from(heads) + i64::from(visitors)),
                            number.limit(|| usage.area_m2),
                        )
                    });
                    peaks.entry(number.area).or_insert(heads.iter().copied().max());
                    for day in (0..7).filter(|day| state.weekdays(person).has(*day)) {
                        heads[day] += by;
                    }
                    let was_there = || {
                        move_.from.is_some_and(|from| {
                            projection.before_step(index).areas_around(from).contains(&number.area)
                        })
                    };
                    if by > 0
                        && causes.get(&number.area).is_none_or(|cause| !projection.owns(cause))
                        && !was_there()
                    {
                        causes.insert(number.area, move_);
                    }
                }
            }
        }
        for (area, cause) in causes {
            let (heads, design) = counts[&area];
            let peak = heads.into_iter().max().filter(|peak| Some(*peak) > peaks[&area]).unwrap_or(0);
            if let Some(design) = design.filter(|design| peak > i64::from(*design)) {
                let sentence = crowded(projection.after_step(index), area, peak as u32, design);
                sink.raise(
                    format!("{sentence}{}.", projection.on_date(index)),
                    [Object::from(area), cause.id.into()],
                    None,
                );
            }
        }
    }
}

fn overloaded(state: State<'_>, case: &UseCase) -> Option<String> {
    let load = state.load(case).filter(|load| *load > case.maximum + 1e-6)?;
    let source = case.source.label();
    let place = state.place_label(case.space);
    Some(format!("{source} in {place} give off {load:.0} W, over the maximum of {} W", case.maximum))
}

fn loads_now(present: State<'_>, sink: &mut FindingSink<'_>) {
    for case in present.project().use_cases.iter() {
        if let Some(sentence) = overloaded(present, case) {
            sink.raise(format!("{sentence}."), [case.space.into()], None);
        }
    }
}

fn loads_by_step(projection: &Projection, sink: &mut FindingSink<'_>) {
    let cases = &projection.project.use_cases;
    for (index, step) in projection.steps.iter().enumerate().filter(|_| !cases.is_empty()) {
        let before = projection.before_step(index);
        let after = projection.after_step(index);
        let mut causes: FxHashMap<(SpaceId, bool), &Move> = FxHashMap::default();
        for (move_, to) in step.moves.iter().filter_map(|move_| Some((move_, move_.to.space()?))) {
            for space in [to, after.room_of(to)] {
                let cause = causes.entry((space, move_.subject().person().is_some())).or_insert(move_);
                *cause = if projection.owns(cause) { cause } else { move_ };
            }
        }
        for case in cases.iter() {
            let cause = causes.get(&(case.space, case.source == LoadSource::Person));
            if let Some((cause, sentence)) = cause
                .filter(|_| after.load(case) > before.load(case))
                .and_then(|cause| Some((cause, overloaded(after, case)?)))
            {
                sink.raise(
                    format!("{sentence}{}.", projection.on_date(index)),
                    [case.space.into(), cause.id.into()],
                    None,
                );
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixtures::Office;
    use crate::model::{Area, LoadSource};

    #[test]
    fn a_schedule_that_fills_a_room_storey_or_compartment_past_its_number_is_at_fault() {
        for kind in 0..3 {
            let mut office = Office::new();
            let room = office.space("1.02");
            let (area, design) = match kind {
                0 => (Area::Space(room), 2),
                1 => (Area::Storey(office.project().get(room).unwrap().storey), 4),
                _ => (Area::Zone(office.edit.add_zone("East", &[room], true).unwrap()), 2),
            };
            office.edit.change_occupancy_number(area, |number| number.design = Some(design));
            office.plan("Dee", "1.02-B", 5);
            assert_eq!(office.codes(), [""; 0]);
            office.edit.change_occupancy_number(Area::Space(room), |number| number.visitors = Some(1));
            assert_eq!(office.codes(), ["over-design-number"]);
            assert_eq!(office.findings()[0].schedule, Some(office.schedule));
        }
    }

    #[test]
    fn loads_follow_the_people_and_their_machines() {
        let mut office = Office::new();
        let cases = [(LoadSource::Person, 200.0), (LoadSource::Machine, 30.0), (LoadSource::Lighting, 0.0)];
        let cases =
            cases.map(|(source, watts)| office.edit.add_use_case(office.space("1.02"), source, watts));
        office.plan("Ann", "1.02-B", 5);
        assert_eq!(office.codes(), [""; 0]);
        office.edit.change_unchecked(cases, |case| case.maximum -= 1.0);
        let messages: Vec<_> = office.findings().into_iter().map(|finding| finding.message).collect();
        assert!(
            matches!(&messages[..], [machines, people] if machines.contains("30 W") && people.contains("200 W")),
            "{messages:?}"
        );
    }
}
