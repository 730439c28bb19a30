//! The data of the map for everyone: the storeys as paths, and of each person only the chosen fields.

use std::collections::BTreeMap;
use std::fmt::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use glam::{DVec2, Vec2};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::hex;
use crate::drawing::{Detail, Drawing, Ink};
use crate::geometry::{Bounds, Polygon};
use crate::model::{FieldOwner, Kind, Person, PersonId, Presence, Project, SpaceId, StoreyId, Weekdays};
use crate::paperwork::context::PackContext;
use crate::paperwork::floor::PageView;
use crate::paperwork::stamp;
use crate::paperwork::underlays::PrintedUnderlays;
use crate::print::{self, Page, PageRect, Typesetter};
use crate::projection::{Moment, State};
use crate::text::{alternatives, counted, identity_key, long_date};

const BUILT_IN: [&str; 6] = ["Name", "Team", "Desk", "Email", "Phone", "Weekdays"];
const NAME: usize = 0;
const TEAM: usize = 1;
const DESK: usize = 2;
/// The scale at which an underlay is drawn, which decides how fine its lines are.
const UNDERLAY_MM_PER_M: f32 = 10.0;

/// Which fields of people the map holds, as a bit for each of [`Self::choices`]. Who needs assistance is no choice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapFields(u128);

impl Default for MapFields {
    fn default() -> Self {
        Self(1 << NAME | 1 << TEAM | 1 << DESK)
    }
}

impl MapFields {
    pub fn choices(project: &Project) -> impl Iterator<Item = &str> {
        BUILT_IN
            .into_iter()
            .chain(project.own_fields(FieldOwner::People).map(|field| field.name.as_str()))
            .take(u128::BITS as usize)
    }

    pub fn named(project: &Project, names: &[String]) -> Result<Self, String> {
        names.iter().try_fold(Self(0), |fields, name| {
            let index = Self::choices(project).position(|choice| identity_key(choice) == identity_key(name));
            let unknown = || {
                format!(
                    "The map has no field “{name}”. Choose {}.",
                    alternatives(Self::choices(project).map(str::to_lowercase))
                )
            };
            index.map(|index| Self(fields.0 | 1 << index)).ok_or_else(unknown)
        })
    }

    pub fn has(self, index: usize) -> bool {
        self.0 >> index & 1 == 1
    }

    pub fn toggle(&mut self, index: usize) {
        self.0 ^= 1 << index;
    }
}

/// A storey's plan, whose points are whole centimetres from its top left corner.
struct Sheet {
    index: usize,
    bounds: Bounds,
    drawing: Drawing,
    people: FxHashMap<PersonId, Vec<DVec2>>,
    regions: FxHashMap<SpaceId, usize>,
}

impl Sheet {
    fn point(&self, at: DVec2) -> [i64; 2] {
        [at.x - self.bounds.min.x, self.bounds.max.y - at.y].map(|metres| (metres * 100.0).round() as i64)
    }

    fn path<'a>(&self, polygons: impl IntoIterator<Item = &'a Polygon>) -> String {
        let mut path = String::new();
        for ring in polygons.into_iter().flat_map(Polygon::rings) {
            let mut last = [0, 0];
            for (index, [x, y]) in ring.iter().map(|at| self.point(*at)).enumerate() {
                // Writing to a string cannot fail.
                _ = write!(path, "{}{} {}", if index == 0 { 'M' } else { 'l' }, x - last[0], y - last[1]);
                last = [x, y];
            }
            path.push('z');
        }
        path
    }

    fn underlay(&self) -> Result<Option<String>, String> {
        if !self.drawing.has_underlay() {
            return Ok(None);
        }
        let mut page = Page::new(self.bounds.size().as_vec2() * UNDERLAY_MM_PER_M);
        let view = PageView::centred(self.bounds, PageRect::new(Vec2::ZERO, page.size), UNDERLAY_MM_PER_M);
        page.marks =
            PrintedUnderlays::default().marks(&self.drawing, view, self.bounds, &mut Typesetter::default());
        Ok(Some(format!("data:image/svg+xml;base64,{}", STANDARD.encode(print::to_svg(&[page], "")?))))
    }

    fn data(&self, project: &Project, storey: StoreyId) -> Result<Value, String> {
        let drawing = &self.drawing;
        let room = |label: &crate::drawing::RoomLabel| {
            let outline = &drawing.spaces[*self.regions.get(&label.room)?].outline;
            let centre = label.place(drawing, DVec2::new(1.6, 0.6)).or_else(|| outline.inner_point())?;
            let size = (label.bounds.size().x / (label.number.chars().count().max(3) as f64 * 0.7)).min(0.6);
            Some(json!([
                label.number,
                project.get(label.room)?.name,
                self.path(outline.polygons()),
                self.point(centre),
                (size * 100.0) as u32
            ]))
        };
        let is_table = |region: &&crate::drawing::Region| {
            region.object.id().and_then(|id| project.get(id)).is_some_and(|item: &crate::model::Element| {
                matches!(item.kind, Kind::Desk | Kind::Worksurface | Kind::Table)
            })
        };
        let tables =
            drawing.things.elements.iter().filter(is_table).flat_map(|region| region.outline.polygons());
        let walls = drawing
            .things
            .figures
            .iter()
            .filter(|figure| figure.fill == Some(Ink::Wall) && figure.detail == Detail::Always);
        Ok(json!({
            "name": project.storey_label(storey),
            "size": self.point(DVec2::new(self.bounds.max.x, self.bounds.min.y)),
            "rooms": drawing.labels.iter().filter_map(room).collect::<Vec<_>>(),
            "walls": self.path(walls.map(|figure| &figure.shape)),
            "desks": self.path(tables.chain(drawing.bare_seats.iter().map(|figure| &figure.shape))),
            "underlay": self.underlay()?,
        }))
    }
}

/// Returns a place as its storey's index, its point and its words.
fn place(
    sheets: &FxHashMap<StoreyId, Sheet>,
    state: State<'_>,
    space: SpaceId,
    person: PersonId,
) -> Option<Value> {
    let own = state.space(space)?;
    let sheet = sheets.get(&own.storey)?;
    let region = sheet.regions.get(&space).map(|index| &sheet.drawing.spaces[*index]);
    let drawn = sheet
        .people
        .get(&person)
        .into_iter()
        .flatten()
        .copied()
        .find(|at| region.is_some_and(|region| region.is_at(*at, 0.3)));
    let [x, y] = sheet
        .point(drawn.or(own.seat.map(|seat| seat.position())).or_else(|| region?.outline.inner_point())?);
    let room = state
        .space(state.room_of(space))
        .filter(|room| room.id != space && !own.number.starts_with(&room.number));
    Some(json!([
        sheet.index,
        x,
        y,
        own.number.clone() + &room.map(|room| format!(" in {}", room.number)).unwrap_or_default()
    ]))
}

pub fn data(pack: &PackContext<'_>) -> Result<(Value, String), String> {
    let (projection, project, fields) = (pack.projection, pack.project, pack.request.map_fields);
    let moment = pack
        .request
        .day
        .map_or(if pack.schedule.is_some() { Moment::After } else { Moment::Before }, Moment::On);
    let (mut sheets, mut storeys) = (FxHashMap::default(), Vec::new());
    for (storey, _) in pack.colours.iter().filter(|(storey, _)| pack.covers(*storey)) {
        let drawing = Drawing { arrows: Vec::new(), ..Drawing::of(projection, moment, *storey) };
        let Some(bounds) = drawing.bounds else { continue };
        let mut people: FxHashMap<PersonId, Vec<DVec2>> = FxHashMap::default();
        drawing.people.iter().for_each(|mark| people.entry(mark.person).or_default().push(mark.at));
        let regions = drawing
            .spaces
            .iter()
            .enumerate()
            .filter_map(|(index, region)| Some((region.object.id()?, index)))
            .collect();
        let sheet = Sheet { index: storeys.len(), bounds: bounds.grown(0.5), drawing, people, regions };
        storeys.push(sheet.data(project, *storey)?);
        sheets.insert(*storey, sheet);
    }

    let titles: Vec<(usize, &str)> = MapFields::choices(project)
        .enumerate()
        .filter(|(index, _)| *index > DESK && fields.has(*index))
        .collect();
    let detail = |person: &Person, (index, title): &(usize, &str)| match BUILT_IN.get(*index) {
        Some(&"Email") => person.email.clone(),
        Some(&"Phone") => person.phone.clone(),
        Some(_) if person.weekdays == Weekdays::ALL => String::new(),
        Some(_) => person.weekdays.words().join(", "),
        None => crate::tables::Value::from(person.own.get(*title)).to_string(),
    };
    let (mut teams, mut team_indices) = (Vec::new(), BTreeMap::new());
    let start = if pack.schedule.is_some() { projection.present() } else { projection.at(moment) };
    let mut people = Vec::new();
    for person in project
        .by_name::<Person>()
        .into_iter()
        .filter(|person| !matches!(person.presence, Presence::Left | Presence::Contact))
    {
        let seats: Vec<_> = start
            .seats_held(person.id)
            .filter_map(|(_, seat)| place(&sheets, start, seat, person.id))
            .collect();
        // A move out would tell everyone who is leaving, so it is not on the map.
        let legs = person
            .sitters()
            .flat_map(|sitter| projection.moves_of(sitter))
            .filter(|(step, _)| pack.schedule.is_some() && *step < projection.at(moment).steps);
        let leg = |(step, move_): (usize, &crate::model::Move)| {
            let to = place(&sheets, projection.after_step(step), move_.to.space()?, person.id)?;
            Some(json!([
                projection.steps[step].date.map_or("No date yet".to_owned(), long_date),
                to,
                move_.subject().seat_number() == 0
            ]))
        };
        let legs: Vec<_> = legs.filter_map(leg).collect();
        if seats.is_empty() && legs.is_empty() && pack.request.storey.is_some() {
            continue;
        }
        let team =
            person.department.filter(|_| fields.has(TEAM)).and_then(|id| project.get(id)).map(|team| {
                *team_indices.entry(team.id).or_insert_with(|| {
                    teams.push(json!([team.name, hex(Ink::Solid(team.colour).rgb(false))]));
                    teams.len() - 1
                })
            });
        let [seats, legs] = [seats, legs].map(|places| if fields.has(DESK) { places } else { Vec::new() });
        // The link is derived, so that it stays the same in the next map and says nothing about the person.
        let link: String = crate::model::GlobalId::derived(&format!("Map link of {}", person.id.global()))
            .to_string()
            .chars()
            .rev()
            .take(10)
            .collect();
        let details: Vec<_> = titles.iter().map(|title| detail(person, title)).collect();
        people.push(json!([
            link,
            if fields.has(NAME) { &person.name } else { "" },
            team,
            seats,
            legs,
            details
        ]));
    }
    let is_draft = pack.schedule.is_some() && pack.revision().is_none();
    let extent = format!(
        "a map of {} and {}",
        counted(storeys.len(), "storey", "storeys"),
        counted(people.len(), "person", "people")
    );
    let data = json!({
        "title": pack.heading(),
        "stamp": stamp::words(pack),
        "note": pack.schedule.map(|_| if is_draft { "The plan after the move. It is a draft, and may change." } else { "The plan after the move." }),
        "titles": titles.iter().map(|(_, title)| title).collect::<Vec<_>>(),
        "teams": teams,
        "storeys": storeys,
        "people": people,
    });
    Ok((data, extent))
}
