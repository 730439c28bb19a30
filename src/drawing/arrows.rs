//! Arrows for the moves that touch a storey.

use glam::DVec2;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::Sketch;
use super::{Figure, PersonMark, people, symbol};
use crate::model::{Destination, Move, MoveId, SpaceId, StoreyId, Subject};
use crate::projection::{Moment, Projection, State};

/// Fewer moves than this are not worth another thread.
const MOVES_A_TASK: usize = 500;

/// Where an arrow runs.
pub enum Course {
    /// Both ends are on this storey.
    Across(DVec2, DVec2),
    /// The subject leaves the storey. The text says briefly where to.
    Leaves(DVec2, String),
    /// The subject comes to the storey. The text says briefly where from.
    Arrives(DVec2, String),
}

/// A faint copy of the subject, at the end of its move where it is not.
pub enum Ghost {
    Person(PersonMark),
    Item(Vec<Figure>),
}

/// One move, as it is drawn on the plan.
pub struct Arrow {
    pub move_id: MoveId,
    pub step: usize,
    pub subject: Subject,
    pub number: u32,
    pub course: Course,
    pub ghost: Option<Ghost>,
    /// Whether a [`TeamArrow`](super::TeamArrow) stands in for it.
    pub is_in_team: bool,
}

impl Arrow {
    pub fn ends(&self) -> impl Iterator<Item = DVec2> {
        let (first, second) = match self.course {
            Course::Across(from, to) => (from, Some(to)),
            Course::Leaves(at, _) | Course::Arrives(at, _) => (at, None),
        };
        std::iter::once(first).chain(second)
    }
}

/// Returns the point `share` of the way along an arrow. An arrow bows to its right, so that the two of a swap do not
/// overlap.
pub fn curve(from: DVec2, to: DVec2, share: f64) -> DVec2 {
    let chord = to - from;
    let bow_m = (chord.length() * 0.16).clamp(0.9, 2.5);
    let control = from.midpoint(to) - chord.normalize_or_zero().perp() * bow_m;
    from.lerp(control, share).lerp(control.lerp(to, share), share)
}

/// Finds subjects on one storey, laying out each room once for each step.
struct Locator<'a> {
    sketch: &'a Sketch,
    storey: StoreyId,
    marks: FxHashMap<(usize, SpaceId), Vec<PersonMark>>,
}

impl Locator<'_> {
    fn point(&mut self, state: State<'_>, subject: Subject) -> Option<DVec2> {
        if state.storey_of(subject)? != self.storey {
            return None;
        }
        let posed = subject.item().and_then(|item| state.pose(item)).map(|pose| pose.position());
        posed.or_else(|| {
            let space = state.space(state.space_of(subject)?)?;
            if let Some(seat) =
                space.seat.filter(|_| subject.person().is_some() && state.people_at(space.id).len() == 1)
            {
                return Some(seat.position());
            }
            let room = state.space(state.room_of(space.id))?;
            let seated = people::seated(state, self.sketch, &space, room.id);
            let marks = seated.as_ref().unwrap_or_else(|| {
                self.marks
                    .entry((state.steps, room.id))
                    .or_insert_with(|| people::marks(state, self.sketch, &room))
            });
            let mark = marks.iter().find(|mark| Some(mark.person) == subject.person());
            mark.map(|mark| mark.at)
                .or_else(|| [space, room].iter().find_map(|space| self.sketch.outline(space).inner_point()))
        })
    }
}

/// Returns arrows for the viewed date's moves, or for all of the schedule's. What only goes along has no arrow of its
/// own.
pub fn arrows(projection: &Projection, moment: Moment, storey: StoreyId, sketch: &Sketch) -> Vec<Arrow> {
    let project = &projection.project;
    let viewed = projection.at(moment);
    let locator = || Locator { sketch, storey, marks: FxHashMap::default() };
    let is_viewed =
        |step: usize| !matches!(moment, Moment::On(date) if projection.steps[step].date != Some(date));
    // Most moves of a campus are far from this storey, so a cheap test rules them out first.
    let present = projection.present();
    let spaces: FxHashSet<_> = present.rooms(storey).flat_map(|room| present.with_parts(room.id)).collect();
    let may_be_here = |move_: &Move| {
        let is_here = |space: Option<SpaceId>| {
            space.is_none_or(|space| spaces.contains(&space) || projection.has_moving_desk(space))
        };
        is_here(move_.from) || is_here(move_.to.space())
    };
    let moves = projection.moves().collect::<Vec<_>>().into_par_iter().with_min_len(MOVES_A_TASK).filter(
        |(step, move_)| {
            may_be_here(move_)
                && projection.owns(move_)
                && is_viewed(*step)
                && !projection.follows(*step, move_)
        },
    );
    let arrow = |locator: &mut Locator<'_>, (step, move_): (usize, &Move)| {
        let subject = move_.subject();
        let before = projection.before_step(step);
        let after = projection.after_step(step);
        let elsewhere = |state: State<'_>| {
            let other = project.get(state.storey_of(subject)?)?;
            let building = project
                .get(other.building)
                .filter(|building| project.get(storey).is_some_and(|here| here.building != building.id));
            Some(building.map_or(other.code.clone(), |building| format!("{}-{}", building.code, other.code)))
        };
        let from = locator.point(before, subject);
        let to = locator.point(after, subject);
        let course = match (from, to) {
            (Some(from), Some(to)) => Course::Across(from, to),
            (Some(from), None) if move_.to == Destination::Parked => {
                Course::Leaves(from, "parked".to_owned())
            }
            (Some(from), None) => {
                Course::Leaves(from, elsewhere(after).map_or("out".to_owned(), |code| format!("to {code}")))
            }
            (None, Some(to)) => Course::Arrives(
                to,
                elsewhere(before)
                    .map_or(if subject.item().is_some() { "new" } else { "joins" }.to_owned(), |code| {
                        format!("from {code}")
                    }),
            ),
            (None, None) => return None,
        };
        let (ghost_state, ghost_at) = if viewed.steps > step { (before, from) } else { (after, to) };
        let ghost = ghost_at.and_then(|at| match subject {
            Subject::Person(id) | Subject::OtherSeat(id, _) => Some(Ghost::Person(PersonMark::new(
                project,
                project.get(id)?,
                crate::geometry::Pose::new(at, 0.0),
            ))),
            Subject::Item(id) => Some(Ghost::Item(symbol(project.get(id)?, ghost_state.pose(id)?))),
        });
        Some(Arrow {
            move_id: move_.id,
            step,
            subject,
            number: move_.number,
            course,
            ghost,
            is_in_team: false,
        })
    };
    moves.map_init(locator, arrow).flatten_iter().collect()
}
