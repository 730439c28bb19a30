//! The ways in which the window changes the project. Each makes one named undo step.

use super::Workspace;
use crate::edit::{Edit, Outcome, When};
use crate::floorplan::Kit;
use crate::geometry::Pose;
use crate::model::StoreyId;
use crate::projection::{Moment, State};

impl Workspace {
    /// Makes one named undo step. A refusal is shown, and changes nothing.
    pub fn edit<T>(&mut self, name: &str, operation: impl FnOnce(&mut Edit) -> Outcome<T>) -> Option<T> {
        self.try_edit(name, operation).map_err(|refusal| self.toast_error(refusal.0)).ok()
    }

    /// Like [`Self::edit`], but leaves it to the caller to show a refusal.
    pub fn try_edit<T>(&mut self, name: &str, operation: impl FnOnce(&mut Edit) -> Outcome<T>) -> Outcome<T> {
        let result = self.document.history.apply(name, operation);
        self.refresh();
        result
    }

    /// Like [`Self::edit`], for an operation that cannot be refused.
    pub fn apply(&mut self, name: &str, operation: impl FnOnce(&mut Edit)) {
        self.edit(name, |edit| {
            operation(edit);
            Ok(())
        });
    }

    /// Returns the moment that a drop is judged at. A move is planned on top of those that there are, even while the
    /// view is flipped to before them.
    pub fn drop_moment(&self) -> Moment {
        match self.view.moment() {
            Moment::Before if self.view.is_planning() => Moment::After,
            moment => moment,
        }
    }

    pub fn drop_state(&self) -> State<'_> {
        self.derived.projection.at(self.drop_moment())
    }

    /// Makes one undo step, which corrects the present or goes into the schedule, as the mode says.
    pub fn change_layout<T>(
        &mut self,
        name: &str,
        operation: impl FnOnce(&mut Edit, When) -> Outcome<T>,
    ) -> Option<T> {
        if self.scene.is_past() {
            self.toast_error("This day is history. Turn the slider to now or later first.");
            return None;
        }
        let mut when = When::Now;
        if self.view.is_planning() {
            self.view.planning_moment = self.drop_moment();
            when = When::Planned(self.view.schedule, self.view.planning_moment);
        }
        self.edit(name, |edit| operation(edit, when))
    }

    pub fn furnish(&mut self, storey: StoreyId, kit: &Kit, poses: &[Pose]) {
        let name = format!("Place {}", kit.tally(poses.len()));
        let pattern = self.view.number_pattern.clone();
        if let Some(added) =
            self.change_layout(&name, |edit, when| edit.furnish(when, storey, kit, poses, &pattern))
        {
            self.select(if poses.len() == 1 { added } else { Vec::new() });
            if poses.len() > 1 {
                self.toast(format!("Placed {}", kit.tally(poses.len())));
            }
        }
    }
}
