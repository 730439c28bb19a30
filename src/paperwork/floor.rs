//! A storey's drawing as marks on a page, and where the moves begin and end on it.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::f32::consts::FRAC_PI_4;

use glam::{DVec2, Vec2, vec2};
use rustc_hash::FxHashMap;

use super::context::PackContext;
use super::entries::PackEntry;
use super::underlays::PrintedUnderlays;
use crate::drawing::{Course, DeskMark, Detail, Drawing, Ink};
use crate::geometry::{Bounds, Polygon};
use crate::model::{MoveId, SpaceId, StoreyId, Subject};
use crate::print::{BLACK, Mark, PageRect, Rgb, Shape, Style, Typesetter, WHITE};
use crate::projection::Moment;

/// Smaller text is left out.
pub const SMALLEST_POINTS: f32 = 3.4;

/// The mapping from metres in the world to millimetres on a page.
#[derive(Clone, Copy)]
pub struct PageView {
    world: DVec2,
    page: Vec2,
    pub mm_per_m: f32,
}

impl PageView {
    pub fn centred(bounds: Bounds, area: PageRect, mm_per_m: f32) -> Self {
        Self { world: bounds.centre(), page: area.centre(), mm_per_m }
    }

    pub fn filling(bounds: Bounds, area: PageRect) -> Self {
        Self::centred(bounds, area, (area.size() / bounds.size().max(DVec2::ONE).as_vec2()).min_element())
    }

    pub fn point(self, world: DVec2) -> Vec2 {
        self.page + (world - self.world).as_vec2() * vec2(self.mm_per_m, -self.mm_per_m)
    }

    pub fn area(self, bounds: Bounds) -> PageRect {
        PageRect::around(self.point(bounds.centre()), bounds.size().as_vec2() * self.mm_per_m)
    }

    fn rings(self, polygon: &Polygon) -> Vec<Vec<Vec2>> {
        polygon.rings().map(|ring| ring.iter().map(|point| self.point(*point)).collect()).collect()
    }
}

/// How rooms are filled.
#[derive(Clone, Copy)]
pub enum Fills<'a> {
    ByDepartment,
    /// These rooms are filled, each with its ink, and the rest are plain.
    Only(&'a BTreeMap<SpaceId, Ink>),
}

/// Returns marks for the figures of a drawing that reach into `within`, with its underlays over the floors.
pub fn figures(
    drawing: &Drawing,
    view: PageView,
    within: Bounds,
    fills: Fills<'_>,
    underlays: &PrintedUnderlays,
    typesetter: &mut Typesetter,
) -> Vec<Mark> {
    let finest = match view.mm_per_m {
        4.0.. => Detail::Fine,
        1.2.. => Detail::Furniture,
        _ => Detail::Always,
    };
    // The colour of the team that holds a desk means nothing where rooms are not coloured by team.
    let is_wanted = |figure: &&crate::drawing::Figure| {
        matches!(fills, Fills::ByDepartment) || figure.stroke == Ink::RoomEdge
    };
    let visible = drawing
        .floors
        .iter()
        .filter(is_wanted)
        .chain(&drawing.bare_seats)
        .chain(&drawing.things.figures)
        .filter(|figure| figure.detail <= finest && figure.bounds.intersects(within));
    let (floors, rest): (Vec<_>, Vec<_>) = visible.partition(|figure| figure.stroke == Ink::RoomEdge);
    let mark = |figure: &crate::drawing::Figure| {
        let fill = match (figure.fill, fills) {
            (Some(Ink::Tint(_) | Ink::Wash(_) | Ink::Floor), Fills::Only(..)) => Some(Ink::Paper),
            (fill, _) => fill,
        };
        // Paper has less contrast than a screen, so thin lines are darker.
        let ink = if figure.stroke == Ink::Line { Ink::Device } else { figure.stroke };
        let stroke = Some((ink.rgb(false), if ink == Ink::Wall { 0.05 } else { 0.11 }));
        Mark::Shape(Shape {
            rings: view.rings(&figure.shape),
            is_closed: figure.is_closed,
            fill: fill.map(|ink| ink.rgb(false)),
            stroke,
        })
    };
    let mut marks: Vec<_> = floors.into_iter().map(mark).collect();
    if let Fills::Only(rooms) = fills {
        for (region, ink) in
            drawing.spaces.iter().filter_map(|region| Some((region, rooms.get(&region.object.id()?)?)))
        {
            let (fill, stroke) = (Some(ink.rgb(false)), Some((Ink::RoomEdge.rgb(false), 0.11)));
            marks.extend(region.outline.polygons().iter().map(|polygon| {
                Mark::Shape(Shape { rings: view.rings(polygon), is_closed: true, fill, stroke })
            }));
        }
    }
    marks.extend(underlays.marks(drawing, view, within, typesetter));
    marks.extend(rest.into_iter().map(mark));
    marks
}

/// Labels each room that reaches into `within` with the fullest wording that fits its open floor, or else with its number
/// over whatever stands there. Returns the areas that the labels take.
pub fn room_labels(
    drawing: &Drawing,
    view: PageView,
    within: Bounds,
    typesetter: &mut Typesetter,
    marks: &mut Vec<Mark>,
) -> Vec<PageRect> {
    let points = (view.mm_per_m * 0.95).clamp(5.0, 12.0);
    let mut taken = Vec::new();
    for label in drawing.labels.iter().filter(|label| label.bounds.intersects(within)) {
        let style =
            if label.is_quiet { Style::regular(points * 0.9).quiet() } else { Style::bold(points) }.centred();
        // How full a room is would be out of date within the hour.
        let mut wordings = label.wordings.iter().filter(|(title, detail)| {
            title.contains(&label.number) && !detail.starts_with(|c: char| c.is_ascii_digit())
        });
        let placed = wordings.find_map(|(title, detail)| {
            let block = typesetter.wrap(&format!("{title}\n{detail}"), style, 1_000.0);
            let centre = label.place(drawing, ((block.size() + vec2(1.0, 0.0)) / view.mm_per_m).as_dvec2());
            Some((centre.filter(|centre| within.contains(*centre))?, block))
        });
        // A label keeps clear of furniture where it can, but not of the lines of an underlay.
        let needs_ground = placed.is_none() || drawing.has_underlay();
        let Some((centre, block)) = placed.or_else(|| {
            let fitted =
                typesetter.fit_line(&label.number, style, view.area(label.bounds).size() * 0.9).style;
            let block = typesetter
                .line(&label.number, Style { points: fitted.points.clamp(SMALLEST_POINTS, 7.0), ..style });
            let clear = label
                .place(drawing, (block.size() / view.mm_per_m).as_dvec2() * 0.5)
                .filter(|centre| within.contains(*centre));
            Some((
                clear.or_else(|| {
                    drawing
                        .region(label.room.into())?
                        .outline
                        .intersection(&crate::geometry::Outline::ring(within.corners()))
                        .inner_point()
                })?,
                block,
            ))
        }) else {
            continue;
        };
        let area = PageRect::around(view.point(centre), block.size());
        // On the sliver of a room that the edge cuts off, a number would seem to be the neighbour's.
        let (shown, room) = (view.area(within), label.bounds);
        let sticks_out = area.min.cmplt(shown.min).any() || area.max.cmpgt(shown.max).any();
        if sticks_out && !within.contains((room.min + room.max) / 2.0) {
            continue;
        }
        marks.extend(needs_ground.then(|| Mark::filled(area, WHITE)));
        marks.extend(block.in_middle(area));
        taken.push(area);
    }
    taken
}

/// Puts its letter beside each of `desks`, and returns the areas that the letters take.
pub fn desk_letters<'a>(
    desks: impl Iterator<Item = &'a DeskMark>,
    view: PageView,
    typesetter: &mut Typesetter,
    marks: &mut Vec<Mark>,
) -> Vec<PageRect> {
    let mut taken = Vec::new();
    for desk in desks {
        let room = PageRect::around(view.point(desk.beside), vec2(0.5, 0.4) * view.mm_per_m);
        let block = typesetter.fit_line(&desk.letter, Style::bold(11.0).quiet().centred(), room.size());
        if block.style.points >= SMALLEST_POINTS {
            taken.push(PageRect::around(room.centre(), block.size() * vec2(1.0, 0.7)));
            marks.extend(block.in_middle(room));
        }
    }
    taken
}

/// Move numbers on a plan, each clear of the others.
#[derive(Default)]
pub struct Pins {
    pub taken: Vec<PageRect>,
    /// The letters of desks, which a pin keeps off if it can do so without leaving its point.
    pub letters: Vec<PageRect>,
    leads: Vec<Mark>,
    heads: Vec<Mark>,
}

impl Pins {
    /// Adds a pin: solid for a leader, and outlined for what goes along. One that has no room at its point stands
    /// beside it.
    pub fn add(
        &mut self,
        typesetter: &mut Typesetter,
        at: Vec2,
        number: u32,
        colour: Rgb,
        height: f32,
        is_solid: bool,
    ) {
        let style = Style::bold(height * 1.75).coloured(if is_solid { WHITE } else { BLACK }).centred();
        let block = typesetter.line(&number.to_string(), style);
        let size = vec2((block.size().x + height * 0.35).max(height), height);
        let area = self.place(at, size);
        if !area.meets(PageRect::around(at, Vec2::splat(0.01))) {
            self.leads.extend([
                Mark::line([at, area.centre()], (BLACK, 0.15)),
                Mark::circle(at, 0.35, Some(BLACK), None),
            ]);
        }
        let end = |side: f32| {
            let centre = area.centre() + vec2(side * (size.x - height) / 2.0, 0.0);
            (0..=8_u8).map(move |step| {
                centre
                    + Vec2::from_angle((f32::from(step) / 8.0 - 0.5) * std::f32::consts::PI) * side * height
                        / 2.0
            })
        };
        self.heads.push(Mark::ring(
            end(1.0).chain(end(-1.0)).collect(),
            Some(if is_solid { colour } else { WHITE }),
            Some((if is_solid { WHITE } else { colour }, 0.2)),
        ));
        self.heads.extend(block.in_middle(area));
        self.taken.push(area);
    }

    fn place(&self, at: Vec2, size: Vec2) -> PageRect {
        let spot = |offset: Vec2| PageRect::around(at + offset * (size + 0.3), size);
        let ring = |radius: f32| {
            (0..8_u8).map(move |step| Vec2::from_angle(f32::from(step) * FRAC_PI_4) * radius).map(spot)
        };
        let is_clear = |others: &[PageRect], spot: &PageRect| !others.iter().any(|other| other.meets(*spot));
        let on_point = || std::iter::once(spot(Vec2::ZERO));
        let mut nudged = on_point().chain([0.15, 0.3].into_iter().flat_map(ring));
        let mut beside = on_point().chain([1.0, 2.0, 3.0, 4.0].into_iter().flat_map(ring));
        nudged
            .find(|spot| is_clear(&self.taken, spot) && is_clear(&self.letters, spot))
            .or_else(|| beside.find(|spot| is_clear(&self.taken, spot)))
            .unwrap_or(spot(Vec2::ZERO))
    }

    pub fn into_marks(self) -> impl Iterator<Item = Mark> {
        self.leads.into_iter().chain(self.heads)
    }
}

type Ends = [Option<DVec2>; 2];

#[derive(Default)]
struct PrintedFloor {
    before: OnceCell<Drawing>,
    after: OnceCell<Drawing>,
    /// Where each leader's leg begins and ends on this storey.
    ends: OnceCell<FxHashMap<(MoveId, usize), Ends>>,
}

/// The storeys before and after the moves of a pack, each drawn once.
pub struct PrintedFloors<'a> {
    pack: &'a PackContext<'a>,
    floors: FxHashMap<StoreyId, PrintedFloor>,
    /// Stands in for a storey that the project does not have.
    nothing: PrintedFloor,
    pub underlays: PrintedUnderlays,
}

impl<'a> PrintedFloors<'a> {
    pub fn new(pack: &'a PackContext<'a>) -> Self {
        Self {
            pack,
            floors: pack.colours.iter().map(|(storey, _)| (*storey, PrintedFloor::default())).collect(),
            nothing: PrintedFloor::default(),
            underlays: PrintedUnderlays::default(),
        }
    }

    fn floor(&self, storey: StoreyId) -> &PrintedFloor {
        self.floors.get(&storey).unwrap_or(&self.nothing)
    }

    pub fn before(&self, storey: StoreyId) -> &Drawing {
        self.floor(storey).before.get_or_init(|| {
            let eve = self
                .pack
                .open()
                .next()
                .and_then(|first| first.step.checked_sub(1))
                .and_then(|step| self.pack.projection.steps[step].date);
            Drawing::of(self.pack.projection, eve.map_or(Moment::Before, Moment::On), storey)
        })
    }

    pub fn after(&self, storey: StoreyId) -> &Drawing {
        self.floor(storey).after.get_or_init(|| {
            let last = self.pack.open().last().and_then(|last| last.date);
            Drawing::of(self.pack.projection, last.map_or(Moment::After, Moment::On), storey)
        })
    }

    /// Returns where a leg begins, or ends, if that is drawn on `storey`. What goes along has a point only if it has a
    /// pose.
    pub fn point(&self, storey: StoreyId, entry: &PackEntry<'_>, is_end: bool) -> Option<DVec2> {
        // Someone at no desk stands wherever the drawing has put them.
        let (drawing, end) =
            if is_end { (self.after(storey), &entry.to) } else { (self.before(storey), &entry.from) };
        let standing = drawing
            .people
            .iter()
            .find(|mark| !mark.has_desk && Some(mark.person) == entry.move_.subject().person());
        if let Some(mark) = standing.filter(|mark| {
            end.space
                .and_then(|space| drawing.region(space.into()))
                .is_some_and(|room| room.outline.contains(mark.at))
        }) {
            return Some(mark.at);
        }
        let ends = self.floor(storey).ends.get_or_init(|| {
            let ends = |arrow: crate::drawing::Arrow| match arrow.course {
                Course::Across(from, to) => ((arrow.move_id, arrow.step), [Some(from), Some(to)]),
                Course::Leaves(from, _) => ((arrow.move_id, arrow.step), [Some(from), None]),
                Course::Arrives(to, _) => ((arrow.move_id, arrow.step), [None, Some(to)]),
            };
            Drawing::of(self.pack.projection, Moment::After, storey).arrows.into_iter().map(ends).collect()
        });
        ends.get(&(entry.move_.id, entry.step)).map(|ends| ends[usize::from(is_end)]).unwrap_or_else(|| {
            let state = self.pack.projection.before_step(entry.step + usize::from(is_end));
            let pose = match entry.move_.subject() {
                Subject::Item(item) => state.pose(item),
                sitter => state.space(state.space_of(sitter)?)?.seat,
            };
            pose.filter(|_| state.storey_of(entry.move_.subject()) == Some(storey))
                .map(|pose| pose.position())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_keeps_off_a_desks_letter_but_never_leaves_its_point_for_one() {
        let (seat, size) = (Vec2::ZERO, vec2(4.0, 2.8));
        let letter = PageRect::around(vec2(2.2, 0.0), Vec2::splat(1.2));
        let place = |letter| Pins { letters: vec![letter], ..Pins::default() }.place(seat, size);
        assert!(!place(letter).meets(letter));
        assert!(place(letter).meets(PageRect::around(seat, Vec2::splat(0.01))));
        assert_eq!(place(PageRect::around(seat, size)).centre(), seat);
    }
}
