//! Plans of where the moves start and where they end.

use std::collections::{BTreeMap, BTreeSet};

use super::context::PackContext;
use super::entries::{MoveEnd, PackEntry};
use super::floor::{Fills, Pins, PrintedFloors, SMALLEST_POINTS};
use super::plan_page::PlanPage;
use crate::drawing::{Ink, PERSON_RADIUS_M};
use crate::model::StoreyId;
use crate::print::{Mark, Page, RULE, Style, Typesetter};
use crate::text::counted;

/// Returns, for each storey, a plan of where the moves start and one of where they end.
pub fn of_moves(
    pack: &PackContext<'_>,
    floors: &PrintedFloors<'_>,
    typesetter: &mut Typesetter,
) -> Vec<Page> {
    let storeys = pack.colours.iter().filter(|(storey, _)| pack.covers(*storey));
    let sides = storeys.flat_map(|(storey, _)| [false, true].map(|is_end| (*storey, is_end)));
    sides.filter_map(|(storey, is_end)| side(pack, floors, typesetter, storey, is_end)).flatten().collect()
}

/// Returns the plan of a storey's origins, or its destinations if `is_end`. Returns `None` if it has none.
fn side(
    pack: &PackContext<'_>,
    floors: &PrintedFloors<'_>,
    typesetter: &mut Typesetter,
    storey: StoreyId,
    is_end: bool,
) -> Option<Vec<Page>> {
    let here =
        |entry: &PackEntry<'_>| -> MoveEnd { if is_end { entry.to.clone() } else { entry.from.clone() } };
    let mut entries: Vec<_> = pack.open().filter(|entry| here(entry).storey == Some(storey)).collect();
    entries.retain(|entry| pack.is_wanted(|changes| changes.has_amended(entry.key())));
    entries.sort_by_key(|entry| entry.move_.number);
    if entries.is_empty() {
        return None;
    }
    let drawing = if is_end { floors.after(storey) } else { floors.before(storey) };
    let name = pack.project.storey_label(storey);
    let moves = counted(entries.len(), "move", "moves");
    let [title, subtitle] = if is_end {
        [
            format!(
                "{name} · Destinations · {}",
                crate::text::listed(
                    entries.iter().map(|entry| entry.to.colour_name()).collect::<BTreeSet<_>>()
                )
            ),
            format!("Where to set down {moves}. The legend names each number."),
        ]
    } else {
        [format!("{name} · Origins"), format!("Where to pick up {moves}. The legend names each number.")]
    };
    let day = pack.request.day.map(|_| format!("{} · ", entries[0].when())).unwrap_or_default();
    let mut plan = PlanPage::new(
        pack,
        typesetter,
        (drawing, drawing.bounds?),
        [&title, &(day + &subtitle)],
        entries.len(),
    )?;
    let ink = |entry: &PackEntry<'_>| entry.to.area.colour.filter(|_| is_end).map_or(Ink::Floor, Ink::Tint);
    let rooms: BTreeMap<_, _> =
        entries.iter().filter_map(|entry| Some((here(entry).room?, ink(entry)))).collect();
    let mut pins = Pins::default();
    pins.taken = plan.draw_floor(typesetter, floors, drawing, Fills::Only(&rooms));

    let moving: BTreeSet<_> = entries
        .iter()
        .flat_map(|entry| entry.with_followers())
        .filter_map(|entry| entry.move_.subject().person())
        .collect();
    let radius = PERSON_RADIUS_M as f32 * plan.view.mm_per_m;
    let height = (plan.view.mm_per_m * 0.66).clamp(2.8, 8.0);
    for mark in &drawing.people {
        let style = if moving.contains(&mark.person) {
            Style::bold(SMALLEST_POINTS)
        } else {
            Style::regular(SMALLEST_POINTS).quiet()
        };
        if !mark.has_desk {
            plan.page.marks.push(Mark::circle(plan.view.point(mark.at), radius * 0.55, Some(RULE), None));
        }
        let plate = plan.plate(typesetter, mark, &mark.name, style);
        if let Some(plate) = plate
            && moving.contains(&mark.person)
            && mark.has_desk
        {
            pins.taken.push(plate.inset(0.6, 0.6));
        }
    }
    for entry in &entries {
        if let Some(point) = floors.point(storey, entry, is_end) {
            pins.add(typesetter, plan.view.point(point), entry.move_.number, entry.to.rgb(), height, true);
        }
    }
    plan.page.marks.extend(pins.into_marks());

    let legend_line = |entry: &&PackEntry<'_>| {
        let swing = if entry.is_to_swing_seat { ", swing seat" } else { "" };
        format!("{} → {} ({}{swing})", entry.name, entry.to.code, entry.to.colour_name())
    };
    Some(plan.finish(
        typesetter,
        &entries.iter().map(legend_line).collect::<Vec<_>>(),
        |typesetter, marks, index, place| {
            let mut pin = Pins::default();
            pin.add(
                typesetter,
                place.centre(),
                entries[index].move_.number,
                entries[index].to.rgb(),
                place.size().y * 0.85,
                true,
            );
            marks.extend(pin.into_marks());
        },
    ))
}
