//! The storey and the moment in view, as a drawing and as the figures beside it.

use std::cell::OnceCell;
use std::rc::Rc;

use glam::DVec2;

use super::caches::PanelCaches;
use super::{DerivedCache, Tab, View};
use crate::drawing::{Colouring, Drawing, Tie};
use crate::floorplan::clearance::WorkZones;
use crate::geometry::Segment;
use crate::model::{Destination, StoreyId, Subject};
use crate::occupancy::Share;
use crate::projection::{IndexCache, Moment, Projection, State, StoreyLoads};

/// With more changed rooms than this, counting every storey afresh is as quick.
const MOST_ROOMS_RECOUNTED: usize = 24;

pub struct StoreyLoad {
    pub storey: StoreyId,
    pub people: usize,
    pub seats: u32,
}

/// Data derived for one moment and storey, cached until either of them or the [`DerivedCache`] changes.
pub struct Scene {
    of: Rc<DerivedCache>,
    viewpoint: Option<(Moment, Option<StoreyId>, Colouring)>,
    /// The project as the history has it. This is set only for a day before the last move that was done.
    past: Option<Rc<Projection>>,
    pub drawing: Drawing,
    /// The people and seats of each storey, by building and from the top storey down.
    pub loads: Vec<StoreyLoad>,
    /// People who need a seat, and whatever is parked.
    pub waiting: Vec<Subject>,
    pub panels: PanelCaches,
    shares: OnceCell<Vec<Share>>,
    ties: OnceCell<Vec<Tie>>,
    snap_lines: OnceCell<Vec<Segment>>,
    zones: OnceCell<Vec<WorkZones>>,
}

fn viewpoint(view: &View) -> Option<(Moment, Option<StoreyId>, Colouring)> {
    matches!(view.tab, Tab::Plan | Tab::Occupancy)
        .then(|| (view.moment(), view.storey.filter(|_| view.tab == Tab::Plan), view.colouring))
}

fn in_order(state: State<'_>, loads: &StoreyLoads) -> Vec<StoreyLoad> {
    let storeys = state.project().storeys_in_order();
    let from_the_top =
        storeys.chunk_by(|a, b| a.building == b.building).flat_map(|building| building.iter().rev());
    from_the_top
        .filter_map(|storey| {
            loads.get(&storey.id).map(|(people, seats)| StoreyLoad {
                storey: storey.id,
                people: *people,
                seats: *seats,
            })
        })
        .collect()
}

fn waiting(state: State<'_>) -> Vec<Subject> {
    let projection = state.projection;
    let parked = projection.moves().filter(|(step, move_)| {
        move_.to == Destination::Parked
            && projection.owns(move_)
            && state.is_parked(move_.subject())
            && !projection.follows(*step, move_)
    });
    let people = state.needing_a_seat().into_iter().map(|person| Subject::Person(person.id));
    parked.filter_map(|(_, move_)| move_.subject().item()).map(Subject::Item).chain(people).collect()
}

impl Drop for Scene {
    fn drop(&mut self) {
        std::mem::take(&mut self.drawing).discard();
    }
}

/// What a scene is made of. It needs no findings, and so is worked out beside them.
#[derive(Default)]
pub(super) struct SceneParts {
    past: Option<Rc<Projection>>,
    drawing: Drawing,
    loads: Vec<StoreyLoad>,
    waiting: Vec<Subject>,
}

impl SceneParts {
    /// Takes from `earlier` what has not changed, which leaves that scene unusable.
    pub fn new(projection: &Projection, view: &View, earlier: Option<&mut Scene>) -> Self {
        let Some((moment, storey, colouring)) = viewpoint(view) else { return Self::default() };
        let project = &projection.project;
        let past = match moment {
            Moment::On(day) if project.has_history_after(day) => Some(Rc::new(Projection::new(
                &crate::edit::Edit::rewound(project, day),
                None,
                &mut IndexCache::default(),
            ))),
            _ => None,
        };
        let projection = past.as_deref().unwrap_or(projection);
        let state = projection.at(moment);
        let is_alike = |earlier: &&mut Scene| {
            earlier.viewpoint.is_some_and(|(_, shown, colours)| (shown, colours) == (storey, colouring))
        };
        let mut earlier = earlier.filter(is_alike);
        let old_drawing = earlier.as_mut().map(|earlier| std::mem::take(&mut earlier.drawing));
        let old = earlier.as_ref().map(|earlier| (earlier.state(), &earlier.loads));
        let changes = old.and_then(|(was, _)| state.changes_since(was));
        let draw = || match (storey, old_drawing) {
            (Some(storey), Some(old)) => {
                old.redrawn(projection, moment, (storey, colouring), changes.as_ref())
            }
            (Some(storey), None) => Drawing::coloured(projection, moment, storey, colouring),
            (None, _) => Drawing::default(),
        };
        let count = || match old.zip(changes.as_ref().filter(|it| it.rooms.len() <= MOST_ROOMS_RECOUNTED)) {
            Some(((was, loads), changes)) => {
                let mut loads = loads.iter().map(|load| (load.storey, (load.people, load.seats))).collect();
                state.recount(&mut loads, was, &changes.rooms);
                loads
            }
            None => state.storey_loads(),
        };
        let (drawing, (loads, waiting)) = rayon::join(draw, || (in_order(state, &count()), waiting(state)));
        Self { past, drawing, loads, waiting }
    }
}

impl Scene {
    /// `parts` must be of the same projection and view.
    pub(super) fn new(derived: &Rc<DerivedCache>, view: &View, parts: SceneParts) -> Self {
        let SceneParts { past, drawing, loads, waiting } = parts;
        Self {
            of: derived.clone(),
            viewpoint: viewpoint(view),
            past,
            drawing,
            loads,
            waiting,
            panels: PanelCaches::default(),
            shares: OnceCell::new(),
            ties: OnceCell::new(),
            snap_lines: OnceCell::new(),
            zones: OnceCell::new(),
        }
    }

    fn storey(&self) -> Option<StoreyId> {
        self.viewpoint?.1
    }

    /// Returns the lines of the plan and of its underlays that are within `reach_m` of `point`.
    pub fn snap_lines_near(&self, point: DVec2, reach_m: f64) -> Vec<Segment> {
        let own = self
            .snap_lines
            .get_or_init(|| self.storey().map(|storey| self.state().snap_lines(storey)).unwrap_or_default());
        let near = own
            .iter()
            .filter(|line| line.bounds().grown(reach_m).contains(point) && line.distance(point) <= reach_m);
        near.copied().chain(self.drawing.traced_lines_near(point, reach_m)).collect()
    }

    pub fn shares(&self) -> &[Share] {
        self.shares.get_or_init(|| self.state().shares())
    }

    pub fn ties(&self) -> &[Tie] {
        self.ties.get_or_init(|| self.drawing.ties(self.state().project()))
    }

    pub fn zones(&self) -> &[WorkZones] {
        self.zones.get_or_init(|| {
            self.drawing
                .spaces
                .iter()
                .filter_map(|space| WorkZones::of(self.state(), space.object.id()?))
                .collect()
        })
    }

    pub fn is_past(&self) -> bool {
        self.past.is_some()
    }

    /// Returns the state that is drawn.
    pub fn state(&self) -> State<'_> {
        self.past
            .as_deref()
            .unwrap_or(&self.of.projection)
            .at(self.viewpoint.map_or(Moment::Before, |(moment, ..)| moment))
    }

    pub fn is_current(&self, derived: &Rc<DerivedCache>, view: &View) -> bool {
        Rc::ptr_eq(&self.of, derived) && self.viewpoint == viewpoint(view)
    }
}
