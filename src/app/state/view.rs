//! What is being looked at. None of it is part of the project, or of undo.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tool_choice::ToolChoice;
use super::{AssetsPage, CostsPage, Pane, PlanView, SchedulePage, Selection};
use crate::drawing::Colouring;
use crate::edit::NumberPattern;
use crate::floorplan::Kit;
use crate::model::{Project, Schedule, ScheduleId, ScheduleStatus, StoreyId};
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

impl Tab {
    pub const IN_ORDER: [Self; 6] =
        [Self::Plan, Self::Schedule, Self::Occupancy, Self::Costs, Self::Assets, Self::People];

    pub fn title(self) -> &'static str {
        match self {
            Self::Welcome => "Welcome",
            Self::Plan => "Plan",
            Self::Schedule => "Schedule",
            Self::Occupancy => "Occupancy",
            Self::Costs => "Costs",
            Self::Assets => "Assets",
            Self::People => "Lists",
        }
    }

    /// Whether the project has anything for the tab to show. Until then the tab is kept out of a newcomer's way.
    pub fn is_of_use(self, project: &Project) -> bool {
        match self {
            Self::Welcome | Self::Plan | Self::People => true,
            Self::Schedule => !project.schedules.is_empty(),
            Self::Occupancy => !project.people.is_empty() && !project.spaces.is_empty(),
            Self::Costs => {
                !project.moves.is_empty()
                    || !project.cost_schedules.is_empty()
                    || !project.budgets.is_empty()
                    || !project.rates.is_empty()
            }
            Self::Assets => {
                !project.assets.is_empty() || !project.inventories.is_empty() || !project.criteria.is_empty()
            }
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// A drag adds a move to the schedule.
    #[default]
    PlanMoves,
    /// A drag corrects the present.
    EditFloor,
}

/// The lists under the plan. All but the last are grids.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum List {
    #[default]
    Moves,
    Teams,
    Tasks,
    SpaceChanges,
    Findings,
}

#[derive(Default)]
pub struct View {
    pub tab: Tab,
    pub mode: Mode,
    pub schedule: Option<ScheduleId>,
    /// This counts only while moves are being planned: see [`Self::moment`].
    pub planning_moment: Moment,
    pub storey: Option<StoreyId>,
    pub selection: Selection,
    pub list: List,
    /// While the floor is edited, the lists are folded away until one is asked for.
    pub shows_list_while_editing: bool,
    pub schedule_page: SchedulePage,
    pub costs_page: CostsPage,
    pub assets_page: AssetsPage,
    /// Asks the next grid that is shown to drop its filter, which might hide the row that the view was turned to.
    pub clears_filter: bool,
    pub canvas: PlanView,
    pub other_pane: Option<Pane>,
    pub colouring: Colouring,
    pub shows_ties: bool,
    pub shows_zones: bool,
    /// The arrows of the selection are shown even then.
    pub hides_arrows: bool,
    pub tool: ToolChoice,
    /// How new workstations are numbered.
    pub number_pattern: NumberPattern,
    pub copied_furniture: Option<Kit>,
}

impl View {
    /// Starts where the planner left off, or else on the storey where most is planned or where there is most to see.
    pub fn of(project: &Project, last: Option<super::LastView>) -> Self {
        let (schedule, storey) = last.map(|last| (last.schedule, last.storey)).unwrap_or_default();
        let mut view = Self { tab: Tab::Plan, schedule, storey, ..Self::default() };
        view.forget_missing(project);
        view
    }

    pub fn moment(&self) -> Moment {
        if self.is_planning() { self.planning_moment } else { Moment::Before }
    }

    pub fn shows_list(&self) -> bool {
        self.is_planning() || self.shows_list_while_editing
    }

    pub fn show_findings(&mut self) {
        (self.tab, self.list, self.shows_list_while_editing) = (Tab::Plan, List::Findings, true);
    }

    pub fn has_chart(&self) -> bool {
        self.tab == Tab::Schedule || (self.tab == Tab::Assets && self.assets_page == AssetsPage::Chart)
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
        if self.selection.objects().iter().any(|object| !project.has(*object)) {
            self.selection
                .set(self.selection.objects().to_vec().into_iter().filter(|object| project.has(*object)));
        }
    }
}

/// Picks the schedule to show first. A draft is preferred, unless an approved schedule has already taken its people.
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
