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
use crate::projection::{IndexCache, Moment, Projection, State};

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

fn storey_loads(state: State<'_>) -> Vec<StoreyLoad> {
    let loads = state.storey_loads();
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
    /// Freeing a large drawing takes a good part of a frame.
    fn drop(&mut self) {
        let drawing = std::mem::take(&mut self.drawing);
        rayon::spawn(move || drop(drawing));
    }
}

impl Scene {
    /// Takes from the drawing of `earlier` what has not changed, which leaves that scene unusable.
    pub fn new(derived: &Rc<DerivedCache>, view: &View, earlier: Option<&mut Self>) -> Self {
        let of = derived.clone();
        let viewpoint = viewpoint(view);
        let mut scene = Self {
            of,
            viewpoint,
            past: None,
            drawing: Drawing::default(),
            loads: vec![],
            waiting: vec![],
            panels: PanelCaches::default(),
            shares: OnceCell::new(),
            ties: OnceCell::new(),
            snap_lines: OnceCell::new(),
            zones: OnceCell::new(),
        };
        let Some((moment, storey, colouring)) = viewpoint else { return scene };
        let project = &derived.projection.project;
        let past = match moment {
            Moment::On(day) if project.has_history_after(day) => Some(Rc::new(Projection::new(
                &crate::edit::Edit::rewound(project, day),
                None,
                &mut IndexCache::default(),
            ))),
            _ => None,
        };
        scene.past.clone_from(&past);
        let projection = past.as_deref().unwrap_or(&derived.projection);
        let state = projection.at(moment);
        let earlier = earlier.and_then(|earlier| {
            let (then, ..) = earlier
                .viewpoint
                .filter(|(_, derived, colours)| (*derived, *colours) == (storey, colouring))?;
            Some((
                std::mem::take(&mut earlier.drawing),
                earlier.past.as_deref().unwrap_or(&earlier.of.projection).at(then),
            ))
        });
        let draw = || match (storey, earlier) {
            (Some(storey), Some((drawing, was))) => {
                drawing.redrawn(projection, moment, (storey, colouring), was)
            }
            (Some(storey), None) => Drawing::coloured(projection, moment, storey, colouring),
            (None, _) => Drawing::default(),
        };
        (scene.drawing, (scene.loads, scene.waiting)) =
            rayon::join(draw, || (storey_loads(state), waiting(state)));
        scene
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
