//! Who sits where, with every name legible, and an index by name.
//!
//! A storey is shown whole. If its names would be too small there, that page is a key plan, and the parts where people sit
//! follow enlarged.

use glam::Vec2;

use super::context::PackContext;
use super::floor::{Fills, PrintedFloors};
use super::plan_page::{LegendRoom, PlanPage, SURROUND_M};
use crate::drawing::{Drawing, Ink, PERSON_RADIUS_M, PersonMark};
use crate::edit::Edit;
use crate::geometry::Bounds;
use crate::model::{Department, StoreyId, Vocabulary};
use crate::print::Align::Left;
use crate::print::{Mark, Page, PageFlow, PageRect, Style, TableCell, TableRow, Typesetter, WHITE};
use crate::projection::{IndexCache, Moment, Projection, State};
use crate::text::{counted, letters, long_date, natural_key};

/// The scale, in millimetres a metre, from which the name on a desk, and that of someone without one, can be read.
const LEGIBLE_AT_A_DESK: f32 = 5.7;
const LEGIBLE_STANDING: f32 = 9.9;

/// A storey at the moment of the chart.
struct Storey<'a> {
    pack: &'a PackContext<'a>,
    floors: &'a PrintedFloors<'a>,
    drawing: Drawing,
    name: String,
    subtitle: String,
}

impl Storey<'_> {
    fn least_scale(&self) -> f32 {
        if self.drawing.people.iter().all(|mark| mark.has_desk) {
            LEGIBLE_AT_A_DESK
        } else {
            LEGIBLE_STANDING
        }
    }

    fn start_page(
        &self,
        typesetter: &mut Typesetter,
        bounds: Bounds,
        part: &str,
        legend_lines: usize,
    ) -> Option<PlanPage> {
        let title = format!("{} · Seating chart{part}", self.name);
        let legend = LegendRoom::Strip(legend_lines);
        PlanPage::new(self.pack, typesetter, (&self.drawing, bounds), [&title, &self.subtitle], legend)
    }

    /// Draws the floor and the people within `bounds`.
    fn fill(&self, typesetter: &mut Typesetter, plan: &mut PlanPage, bounds: Bounds, has_names: bool) {
        plan.draw_floor(typesetter, self.floors, &self.drawing, Fills::ByDepartment);
        for mark in self.drawing.people.iter().filter(|mark| bounds.contains(mark.at)) {
            let radius = PERSON_RADIUS_M as f32 * plan.view.mm_per_m * if mark.has_desk { 0.95 } else { 0.6 };
            let centre = plan.view.point(mark.at);
            plan.page.marks.push(Mark::circle(centre, radius, Some(mark.ink.rgb(false)), None));
            if has_names {
                let style = Style::bold(radius * 2.5).coloured(WHITE).centred();
                typesetter.put_line(
                    &mut plan.page.marks,
                    &mark.initials,
                    style,
                    PageRect::around(centre, Vec2::splat(radius * 1.7)),
                );
                plan.plate(typesetter, mark, &mark.name, Style::regular(0.0));
            }
        }
    }

    /// Returns the pages, and the parts that they show.
    fn pages(&self, typesetter: &mut Typesetter) -> Option<(Vec<Page>, Vec<Bounds>)> {
        let project = self.pack.project;
        let of_people: Vec<_> =
            self.drawing.people.iter().filter_map(|mark| project.get(mark.person)?.department).collect();
        let mut departments = project.by_name::<Department>();
        departments.retain(|department| of_people.contains(&department.id));
        let whole = self.drawing.bounds?;
        let mut plan = self.start_page(typesetter, whole, "", departments.len())?;
        let places: Vec<_> = self.drawing.people.iter().map(|mark| mark.at).collect();
        let parts = plan.parts(self.pack, &places, self.least_scale());
        self.fill(typesetter, &mut plan, whole, parts.is_empty());
        let mut enlarged = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            plan.mark_part(typesetter, index, *part);
            let shown = part.grown(SURROUND_M);
            let mut page = self.start_page(typesetter, shown, &format!(", part {}", letters(index)), 0)?;
            self.fill(typesetter, &mut page, shown, true);
            enlarged.push(page.into_page());
        }
        let legend_line = |department: &&Department| {
            let count = of_people.iter().filter(|id| **id == department.id).count();
            format!("{} ({}): {count}", department.name, department.colour.label())
        };
        let mut pages = plan.finish(
            typesetter,
            &departments.iter().map(legend_line).collect::<Vec<_>>(),
            |_, marks, index, place| {
                marks.push(Mark::circle(
                    place.centre(),
                    place.size().y * 0.38,
                    Some(Ink::Solid(departments[index].colour).rgb(false)),
                    None,
                ));
            },
        );
        pages.append(&mut enlarged);
        Some((pages, parts))
    }

    /// Returns the index's name, department and place for each of the storey's people.
    fn index(&self, state: State<'_>, storey: StoreyId, parts: &[Bounds]) -> Vec<[String; 3]> {
        let project = state.project();
        let entry = |mark: &PersonMark| {
            let seats = state
                .seats_held(mark.person)
                .map(|(_, seat)| seat)
                .filter(|seat| state.space(*seat).is_some_and(|seat| seat.storey == storey));
            let part = parts
                .iter()
                .position(|part| part.grown(0.01).contains(mark.at))
                .map(|index| format!(", part {}", letters(index)));
            let department =
                project.get(mark.person).and_then(|person| person.department).map(|id| project.name_of(id));
            let place = crate::text::listed(seats.map(|seat| state.place_label(seat)));
            [mark.name.clone(), department.unwrap_or_default(), place + &part.unwrap_or_default()]
        };
        self.drawing.people.iter().map(entry).collect()
    }
}

fn index_pages(
    pack: &PackContext<'_>,
    typesetter: &mut Typesetter,
    mut entries: Vec<[String; 3]>,
) -> Vec<Page> {
    let mut flow = PageFlow::new(typesetter, pack.request.stationery.paper.upright());
    entries.sort_by_cached_key(|[name, _, place]| (natural_key(name), natural_key(place)));
    entries.dedup();
    if !entries.is_empty() {
        flow.running_title = "Index by name".to_owned();
        flow.page.bookmark = Some(flow.running_title.clone());
        flow.paragraph("Index by name", Style::bold(15.0));
        flow.gap(2.0);
        let row = |entry: [String; 3]| {
            TableRow::Cells(
                entry
                    .into_iter()
                    .zip([Style::bold(8.5), Style::regular(8.5), Style::regular(8.5)])
                    .map(|(text, style)| TableCell::Text(text, style))
                    .collect(),
            )
        };
        flow.table(
            &[("Name", 1.0, Left), ("Department", 1.0, Left), ("Place", 1.2, Left)],
            &entries.into_iter().map(row).collect::<Vec<_>>(),
        );
    }
    flow.finish()
}

/// Returns plans of who sits where at the end of the request's day; without one, after the schedule or else at present.
pub fn pages<'a>(
    pack: &'a PackContext<'a>,
    floors: &'a PrintedFloors<'a>,
    typesetter: &mut Typesetter,
) -> Vec<Page> {
    let past = pack.request.day.filter(|day| pack.project.has_history_after(*day));
    let past =
        past.map(|day| Projection::new(&Edit::rewound(pack.project, day), None, &mut IndexCache::default()));
    let (moment, when) = match (pack.request.day, pack.schedule) {
        (Some(day), _) => (Moment::On(day), format!("At the end of {}", long_date(day))),
        (None, Some(schedule)) => (Moment::After, format!("After {}", schedule.name)),
        (None, None) => (Moment::Before, "At present".to_owned()),
    };
    let projection = past.as_ref().unwrap_or(pack.projection);
    let has_seats = projection.at(moment).storey_loads().values().any(|load| *load != (0, 0));
    let (mut pages, mut index) = (Vec::new(), Vec::new());
    for (id, _) in pack.colours.iter().filter(|(storey, _)| pack.covers(*storey)) {
        let (people, seats) = projection.at(moment).storey_load(*id);
        // A cellar or a roof is left out, unless the building has no seats at all yet.
        if (people, seats) == (0, 0) && pack.request.storey.is_none() && has_seats {
            continue;
        }
        let storey = Storey {
            pack,
            floors,
            drawing: Drawing { arrows: Vec::new(), ..Drawing::of(projection, moment, *id) },
            name: pack.project.storey_label(*id),
            subtitle: format!(
                "{when} · {}, {}",
                counted(people, "person", "people"),
                counted(seats as usize, "seat", "seats")
            ),
        };
        if let Some((own, parts)) = storey.pages(typesetter) {
            pages.extend(own);
            index.extend(storey.index(projection.at(moment), *id, &parts));
        }
    }
    pages.extend(index_pages(pack, typesetter, index));
    pages
}
