//! Two teams that trade storeys, of which one then shares its desks.

use jiff::ToSpan;
use jiff::civil::Date;

use super::Builder;
use crate::edit::{Outcome, team_members};
use crate::projection::Moment;
use crate::seating::{GroupDrop, GroupTarget, Way};

impl Builder {
    pub(super) fn swap_teams(&mut self, first_move_day: Date) -> Outcome {
        let (marketing, support) = (self.department("Marketing")?, self.department("Support")?);
        self.edit.set_sharing_ratio(support, Some(1.25))?;
        self.edit.set_growth(support, 2)?;
        let schedule = self.edit.add_schedule("Summer team swap")?;
        let projection = self.edit.projection(Some(schedule));
        let state = projection.at(Moment::After);
        let plan = GroupDrop::new(state, &team_members(state, marketing), &GroupTarget::Team(support))
            .plan(Way::Swap);
        self.edit.plan_teams(schedule, Moment::After, Some(first_move_day.saturating_add(12.weeks())), &plan);
        Ok(())
    }
}
