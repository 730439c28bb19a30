//! What is being looked at. None of it is part of the project, or of undo.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::app::App;
use crate::app::canvas::Canvas;
use crate::app::views::Registers;
use crate::app::widgets::Grid;
use crate::drawing::Colouring;
use crate::model::{
    Id, Move, Object, Project, Record, Schedule, ScheduleId, ScheduleStatus, StoreyId, Subject,
};
use crate::projection::Moment;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Welcome,
    Plan,
    Schedule,
    Occupancy,
    Costs,
    Assets,
    People,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// A drag adds a move to the schedule.
    #[default]
    PlanMoves,
    /// A drag corrects the present.
    EditFloor,
}

/// The lists under the plan. The first three are grids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum List {
    #[default]
    Moves,
    Tasks,
    SpaceChanges,
    Findings,
}

/// Objects in the order in which they were chosen.
#[derive(Clone, Default)]
pub struct Selection {
    objects: Vec<Object>,
    set: FxHashSet<Object>,
    /// Rises with every change, so that a list can tell when to scroll.
    pub version: u64,
}

impl Selection {
    pub fn set(&mut self, objects: impl IntoIterator<Item = Object>) {
        let mut set = FxHashSet::default();
        self.objects = objects.into_iter().filter(|object| set.insert(*object)).collect();
        self.set = set;
        self.version = self.version + 1;
    }

    pub fn toggle(&mut self, object: Object) {
        let added = (!self.has(object)).then_some(object);
        self.set(self.objects.clone().into_iter().filter(|other| *other != object).chain(added));
    }

    pub fn has(&self, object: impl Into<Object>) -> bool {
        // The plan asks this of everything in every frame, and mostly little is selected.
        if self.objects.len() <= 4 {
            self.objects.contains(&object.into())
        } else {
            self.set.contains(&object.into())
        }
    }

    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    pub fn ids<T: Record>(&self) -> Vec<Id<T>> {
        self.objects.iter().filter_map(|object| object.id()).collect()
    }

    /// The people and items, with a move standing for whoever it moves.
    pub fn subjects(&self, project: &Project) -> Vec<Subject> {
        let mut seen = FxHashSet::default();
        let subject = |object: &Object| {
            Subject::of(*object).or_else(|| Some(project.get::<Move>(object.id()?)?.subject()))
        };
        self.objects.iter().filter_map(subject).filter(|subject| seen.insert(*subject)).collect()
    }
}

#[derive(Default)]
pub struct View {
    pub tab: Tab,
    pub mode: Mode,
    pub schedule: Option<ScheduleId>,
    /// Counts only while moves are being planned: see [`Self::moment`].
    pub planning_moment: Moment,
    pub storey: Option<StoreyId>,
    pub selection: Selection,
    pub list: List,
    pub list_grids: [Grid; 3],
    pub registers: Registers,
    pub canvas: Canvas,
    pub colouring: Colouring,
    pub shows_ties: bool,
    /// Apart from those of the selection.
    pub hides_arrows: bool,
    pub occupancy: super::views::OccupancyView,
    pub costs: super::views::CostsView,
    pub assets: super::views::AssetsView,
    pub tools: super::tools::Toolbox,
    pub other_pane: Option<super::canvas::Pane>,
    pub schedule_view: super::views::ScheduleView,
}

impl View {
    /// Starts on the storey where most is planned or, failing that, where there is most to see.
    pub fn of(project: &Project) -> Self {
        let mut view = Self { tab: Tab::Plan, ..Self::default() };
        view.forget_missing(project);
        view
    }

    pub fn moment(&self) -> Moment {
        if self.is_planning() { self.planning_moment } else { Moment::Before }
    }

    pub fn has_chart(&self) -> bool {
        self.tab == Tab::Schedule || (self.tab == Tab::Assets && self.assets.is_on_chart())
    }

    /// That of the maintenance schedule, or that of the moves.
    pub fn chart(&mut self) -> &mut super::views::Chart {
        if self.tab == Tab::Assets { &mut self.assets.chart } else { &mut self.schedule_view.chart }
    }

    pub fn is_planning(&self) -> bool {
        self.mode == Mode::PlanMoves
    }

    pub fn forget_missing(&mut self, project: &Project) {
        if self.schedule.is_none_or(|id| project.get(id).is_none()) {
            self.schedule = likeliest_schedule(project);
        }
        if self.storey.is_none_or(|id| project.get(id).is_none()) {
            self.storey = busiest_storey(project);
            self.canvas.fit();
        }
        if self.selection.objects.iter().any(|object| !project.has(*object)) {
            self.selection
                .set(self.selection.objects.clone().into_iter().filter(|object| project.has(*object)));
        }
    }
}

/// A draft before an approved schedule, unless it is a scenario that has lost to one.
fn likeliest_schedule(project: &Project) -> Option<ScheduleId> {
    let open = || {
        project
            .moves
            .iter()
            .filter(|move_| move_.is_open())
            .filter_map(|move_| Some((move_.subject(), project.get(project.get(move_.task)?.schedule)?)))
    };
    let taken: FxHashSet<_> = open()
        .filter(|(_, schedule)| schedule.status == ScheduleStatus::Approved)
        .map(|(subject, _)| subject)
        .collect();
    let rivals = open()
        .filter(|(subject, schedule)| schedule.status == ScheduleStatus::Draft && taken.contains(subject));
    let rivals: FxHashSet<_> = rivals.map(|(_, schedule)| schedule.id).collect();
    let mut sizes: FxHashMap<ScheduleId, usize> = FxHashMap::default();
    for (_, schedule) in open().filter(|(_, schedule)| schedule.status != ScheduleStatus::Draft) {
        *sizes.entry(schedule.id).or_default() += 1;
    }
    let rank = |each: &&Schedule| {
        (
            each.parent.is_some(),
            rivals.contains(&each.id),
            each.status as u8,
            std::cmp::Reverse(sizes.get(&each.id)),
        )
    };
    project.by_name::<Schedule>().into_iter().min_by_key(rank).map(|schedule| schedule.id)
}

fn busiest_storey(project: &Project) -> Option<StoreyId> {
    let mut counts: FxHashMap<StoreyId, (usize, usize)> = FxHashMap::default();
    for space in project.moves.iter().filter_map(|move_| project.get(move_.to.space()?)) {
        counts.entry(space.storey).or_default().0 += 1;
    }
    for space in project.spaces.iter() {
        counts.entry(space.storey).or_default().1 += 1;
    }
    project
        .storeys_in_order()
        .into_iter()
        .rev()
        .max_by_key(|storey| counts.get(&storey.id).copied())
        .map(|storey| storey.id)
}

impl App {
    pub(super) fn select(&mut self, objects: impl IntoIterator<Item = impl Into<Object>>) {
        self.view.selection.set(objects.into_iter().map(Into::into));
        self.ctx.request_repaint();
    }

    pub(super) fn show_storey(&mut self, storey: StoreyId) {
        let building = |storey: Option<StoreyId>| {
            storey.and_then(|id| self.project().get(id)).map(|storey| storey.building)
        };
        if building(self.view.storey) != building(Some(storey)) {
            self.view.canvas.fit();
        }
        self.view.storey = Some(storey);
        self.refresh();
        // Storeys that were drawn side by side on one sheet do not lie over each other.
        let camera = self.view.canvas.camera;
        if self.scene.drawing.bounds.is_some_and(|plan| !plan.contains(camera.centre)) {
            self.view.canvas.fit();
        }
    }

    /// Turns the timeline to the end of the day on which a line happens, unless it is the last.
    pub(super) fn view_day_of(&mut self, line: Object) {
        let projection = &self.derived.projection;
        if let Some(step) = line.id().and_then(|id| projection.step_of(projection.project.get(id)?)) {
            let date = projection.steps[step].date.filter(|_| step + 1 < projection.steps.len());
            self.view.mode = Mode::PlanMoves;
            self.view.planning_moment = date.map_or(Moment::After, Moment::On);
        }
    }

    /// Turns the plan to where `object` is, without changing the view that is in front.
    pub(super) fn bring_into_view(&mut self, object: Object) {
        self.refresh();
        let derived = self.derived.clone();
        let projection = &derived.projection;
        let state = projection.at(self.view.moment());
        let of_subject = |subject| state.storey_of(subject).or(projection.present().storey_of(subject));
        let storey = match object {
            Object::Storey(id) => Some(id),
            Object::Zone(id) => {
                let rooms = state.rooms_of(crate::model::Area::Zone(id));
                self.view
                    .storey
                    .filter(|storey| rooms.iter().any(|room| room.storey == *storey))
                    .or(rooms.first().map(|room| room.storey))
            }
            Object::Underlay(id) => projection.project.get(id).map(|underlay| underlay.storey),
            Object::Space(id) => state.space(id).map(|space| space.storey),
            Object::Move(id) => projection.project.get(id).and_then(|move_| {
                let step = projection.step_of(move_)?;
                if matches!(self.view.planning_moment, Moment::On(_)) {
                    self.view.planning_moment = projection.steps[step].date.map_or(Moment::After, Moment::On);
                }
                let ends = [projection.after_step(step), projection.before_step(step)]
                    .map(|state| state.storey_of(move_.subject()));
                self.view.storey.filter(|storey| ends.contains(&Some(*storey))).or(ends[0]).or(ends[1])
            }),
            other => Subject::of(other).and_then(of_subject),
        };
        if let Some(storey) = storey {
            self.show_storey(storey);
        }
        self.view.canvas.focus = Some(object);
    }

    /// Selects `object` and shows it: on the plan if it is there, else in its register.
    pub(super) fn go_to(&mut self, object: Object) {
        if self.show_in_assets(object) || self.show_in_costs(object) {
            return;
        }

        let project = self.project();
        let schedule = match object {
            Object::Move(id) => {
                project.get(id).and_then(|move_| project.get(move_.task)).map(|task| task.schedule)
            }
            Object::Task(id) => project.get(id).map(|task| task.schedule),
            other => other.id(),
        };
        if schedule
            .is_some_and(|id| self.view.schedule.is_none_or(|viewed| !project.ancestry(id).contains(&viewed)))
        {
            self.view.schedule = schedule;
        }
        self.view.tab = match object {
            Object::Task(_) if self.view.tab == Tab::Schedule => Tab::Schedule,
            Object::Task(id)
                if self
                    .project()
                    .get(id)
                    .is_some_and(|task| task.side.is_some() || !task.after.is_empty()) =>
            {
                Tab::Schedule
            }
            _ => Tab::Plan,
        };
        if let Some(zone) = object.id::<crate::model::Zone>().and_then(|id| self.project().get(id)) {
            self.view.colouring =
                if zone.compartment.is_some() { Colouring::Compartment } else { Colouring::Zone };
        }
        self.select([object]);
        self.bring_into_view(object);
        let state = self.derived.projection.at(self.view.moment());
        let is_nowhere = Subject::of(object).is_some_and(|subject| {
            state.storey_of(subject).is_none()
                && state.last_move(subject).is_none()
                && !self.scene.waiting.contains(&subject)
        });
        if is_nowhere {
            self.show_in_register(object);
        }
    }
}
