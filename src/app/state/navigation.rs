//! Selecting things, and turning the view to the tab, storey and day where they can be seen.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::{AssetsPage, CostsPage, Mode, Tab, Workspace};
use crate::drawing::Colouring;
use crate::model::{Object, StoreyId, Subject};
use crate::projection::Moment;
use crate::text::short_date;

impl Workspace {
    pub fn select(&mut self, objects: impl IntoIterator<Item = impl Into<Object>>) {
        self.view.selection.set(objects.into_iter().map(Into::into));
        self.ctx.request_repaint();
    }

    pub fn show_storey(&mut self, storey: StoreyId) {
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

    /// Turns the timeline to the end of the day of a move, or to "After" if that is the last day.
    pub fn view_day_of(&mut self, move_: Object) {
        let projection = &self.derived.projection;
        if let Some(step) = move_.id().and_then(|id| projection.step_of(projection.project.get(id)?)) {
            let date = projection.steps[step].date.filter(|_| step + 1 < projection.steps.len());
            self.view.mode = Mode::PlanMoves;
            self.view.planning_moment = date.map_or(Moment::After, Moment::On);
        }
    }

    /// Turns the plan to where `object` is, without changing the view that is in front.
    pub fn bring_into_view(&mut self, object: Object) {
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
            Object::Note(id) => projection.project.get(id).map(|note| note.storey),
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
    pub fn go_to(&mut self, object: Object) {
        if self.show_in_assets(object) || self.show_in_costs(object) {
            return;
        }
        if matches!(object, Object::Contact(_)) {
            (self.view.tab, self.view.clears_filter) = (Tab::People, true);
            return self.select([object]);
        }

        let project = self.project();
        let schedule = match object {
            Object::Move(id) => {
                project.get(id).and_then(|move_| project.get(move_.task)).map(|task| task.schedule)
            }
            Object::Task(id) => project.get(id).map(|task| task.schedule),
            Object::Note(id) => project.get(id).and_then(|note| note.schedule),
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
            self.view.tab = Tab::People;
            self.view.clears_filter = true;
        }
    }

    pub fn toggle_steps(&mut self) {
        self.preferences.set_hides_steps(!self.preferences.hides_steps);
        if self.preferences.hides_steps {
            self.toast("View › Show the steps of a move brings them back");
        }
    }

    pub fn turn_to_assets(&mut self, page: AssetsPage) {
        self.view.tab = Tab::Assets;
        self.view.assets_page = page;
        self.view.clears_filter = true;
    }

    /// Selects `object` in the Assets tab. Returns false, and does nothing, if that tab does not show its kind.
    fn show_in_assets(&mut self, object: Object) -> bool {
        let page = match object {
            Object::Asset(_) => AssetsPage::Assets,
            Object::Inventory(_) => AssetsPage::Inventories,
            Object::Assessment(_) => AssetsPage::Assessments,
            Object::Criterion(_) => AssetsPage::Criteria,
            Object::MaintenancePlan(_) | Object::MaintenanceTask(_) => AssetsPage::Tasks,
            Object::Resource(_) => AssetsPage::Resources,
            Object::MaintenanceVisit(_) | Object::MaintenanceSchedule(_) => AssetsPage::Visits,
            Object::Order(id) if self.project().get(id).is_some_and(|order| order.upkeep().is_some()) => {
                AssetsPage::Orders
            }
            _ => return false,
        };
        self.turn_to_assets(page);
        self.select([object]);
        true
    }

    /// Selects `object` in the Costs tab. Returns false, and does nothing, if that tab does not show its kind.
    pub fn show_in_costs(&mut self, object: Object) -> bool {
        self.view.costs_page = match object {
            Object::Rate(_) => CostsPage::Estimate,
            Object::CostSchedule(_) | Object::CostElement(_) => CostsPage::Schedules,
            Object::Budget(_) => CostsPage::Budgets,
            Object::Order(_) => CostsPage::Orders,
            _ => return false,
        };
        self.view.tab = Tab::Costs;
        self.select([object]);
        true
    }

    /// Returns the stops of the timeline with their labels: every day with moves, and the day in view. Days that are
    /// history come before the present.
    pub fn timeline_stops(&self) -> Vec<(Moment, String)> {
        let projection = &self.derived.projection;
        let last_done = projection.project.history.iter().map(|move_record| move_record.date).max();
        let is_past = |date: &Date| last_done.is_some_and(|last| *date < last);
        let steps = projection.steps.iter().filter(|step| !step.moves.is_empty() || step.date > last_done);
        let mut dates: BTreeSet<_> = steps.filter_map(|step| step.date).collect();
        dates.extend(if let Moment::On(date) = self.view.planning_moment { Some(date) } else { None });
        let (past, ahead): (Vec<Date>, Vec<Date>) = dates.into_iter().partition(is_past);
        let now = (Moment::Before, if past.is_empty() { "Before" } else { "Now" }.to_owned());
        let days = |dates: Vec<Date>| dates.into_iter().map(|date| (Moment::On(date), short_date(date)));
        days(past).chain([now]).chain(days(ahead)).chain([(Moment::After, "After".to_owned())]).collect()
    }

    /// Turns to a storey, ready to work on its floor.
    pub fn edit_storey(&mut self, storey: StoreyId) {
        self.view.tab = Tab::Plan;
        self.view.mode = Mode::EditFloor;
        self.show_storey(storey);
        self.view.canvas.fit();
        self.select([storey]);
    }

    /// Turns to the storey that is `by` places further down the list.
    pub fn step_storey(&mut self, by: isize) {
        let current = self.scene.loads.iter().position(|load| Some(load.storey) == self.view.storey);
        if let Some(load) = current.and_then(|index| self.scene.loads.get(index.checked_add_signed(by)?)) {
            self.show_storey(load.storey);
        }
    }
}
