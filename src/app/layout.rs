//! The commands that change storeys, rooms and where furniture stands.

use glam::DVec2;

use crate::app::App;
use crate::app::dialogs::NamePrompt;
use crate::app::tools::Tool;
use crate::app::view::{Mode, Tab};
use crate::edit::{Edit, NumberPattern, Outcome, When};
use crate::floorplan::{Adjustment, Kit, Obstacles};
use crate::geometry::{Outline, Pose};
use crate::model::{Element, ElementId, Space, SpaceId, StoreyId};
use crate::text::counted;

/// Put on the clipboard when furniture is copied, since a paste arrives only as the clipboard's text.
pub const COPIED_FURNITURE: &str = "Furniture copied in Moveday";

impl App {
    /// One undo step that corrects the present or goes into the schedule, as the mode says.
    fn change_layout<T>(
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

    pub(super) fn furnish(&mut self, storey: StoreyId, kit: &Kit, poses: &[Pose]) {
        let name = format!("Place {}", kit.tally(poses.len()));
        let pattern = self.view.tools.pattern.clone();
        if let Some(added) =
            self.change_layout(&name, |edit, when| edit.furnish(when, storey, kit, poses, &pattern))
        {
            self.select(added.into_iter().filter(|_| poses.len() == 1));
            if poses.len() > 1 {
                self.toast(format!("Placed {}", kit.tally(poses.len())));
            }
        }
    }

    pub(super) fn adjust_selection(&mut self, adjustment: Adjustment) {
        let poses = adjustment.poses(self.drop_state(), &self.view.selection.ids());
        let what = self.name_subjects(&poses.iter().map(|(item, _)| (*item).into()).collect::<Vec<_>>());
        let verb = match adjustment {
            Adjustment::Nudge(_) => "Nudge",
            Adjustment::Turn(_) => "Turn",
            Adjustment::Align(..) => "Align",
            Adjustment::Distribute(_) => "Distribute",
        };
        if !poses.is_empty()
            && self
                .change_layout(&format!("{verb} {what}"), |edit, when| edit.rearrange(when, &poses))
                .is_some()
            && verb == "Nudge"
        {
            self.document.history.merge_repeat();
        }
    }

    pub(super) fn turn(&mut self, by_deg: f64) {
        if self.view.tools.tool.is_placing() {
            self.view.tools.turn_deg += by_deg
        } else {
            self.adjust_selection(Adjustment::Turn(by_deg))
        }
    }

    /// The selected items, and the desks of the selected workstations.
    pub(super) fn selected_furniture(&self) -> Vec<ElementId> {
        let project = self.project();
        let state = self.drop_state();
        let desks =
            self.view.selection.ids::<Space>().into_iter().filter(|space| state.room_of(*space) != *space);
        let desks = desks.flat_map(|space| state.workstations(space)).filter_map(|seat| seat.desk);
        let mut items: Vec<_> =
            desks.filter(|desk| !self.view.selection.has(*desk)).chain(self.view.selection.ids()).collect();
        items.retain(|item| project.get(*item).is_some_and(Element::is_item));
        items
    }

    /// The selected workstations, those of the selected desks, and those in the selected rooms and groups.
    pub(super) fn selected_workstations(&self) -> Vec<SpaceId> {
        let state = self.drop_state();
        let inside = self
            .view
            .selection
            .ids()
            .into_iter()
            .flat_map(|space| state.workstations(space))
            .map(|seat| seat.id);
        let of_desks = self.view.selection.ids().into_iter().filter_map(|desk| state.seat_of_desk(desk));
        inside.chain(of_desks).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    pub(super) fn copy_furniture(&mut self) {
        if let Some((kit, _)) = Kit::copy_of(self.drop_state(), &self.selected_furniture()) {
            self.ctx.copy_text(COPIED_FURNITURE.to_owned());
            self.toast(format!("Copied {}", kit.name));
            self.view.tools.copied = Some(kit);
        }
    }

    /// The copy goes beside the original, on the first side where it fits.
    pub(super) fn duplicate_furniture(&mut self) {
        let state = self.drop_state();
        let items = self.selected_furniture();
        let storey = items.first().and_then(|item| state.storey_of((*item).into()));
        let Some((storey, (kit, middle))) = storey.zip(Kit::copy_of(state, &items)) else { return };
        let size = kit.bounds().size();
        let ground = Outline::from(kit.bounds());
        let obstacles = state.room_at(storey, middle).map(|room| Obstacles::of(state, room));
        let sides =
            [DVec2::X, DVec2::NEG_X, DVec2::NEG_Y, DVec2::Y].map(|side| Pose::new(middle + side * size, 0.0));
        let free = sides
            .into_iter()
            .find(|pose| obstacles.as_ref().is_some_and(|room| room.admit(&ground.placed(*pose))));
        match free {
            Some(pose) => self.furnish(storey, &kit, &[pose]),
            None => {
                self.view.tools.copied = Some(kit);
                self.use_tool(Tool::Paste);
                self.toast("There is no room beside it. Click where the copy goes.");
            }
        }
    }

    pub(super) fn retire_workstations(&mut self) {
        let seats = self.selected_workstations();
        let name = format!("Remove {}", counted(seats.len(), "workstation", "workstations"));
        let unseated: usize = seats.iter().map(|seat| self.drop_state().people_at(*seat).len()).sum();
        if self.change_layout(&name, |edit, when| edit.retire_workstations(when, &seats)).is_some()
            && unseated > 0
        {
            self.toast(format!("{} a seat now.", counted(unseated, "person needs", "people need")));
        }
    }

    pub(super) fn ask_to_number_workstations(&mut self) {
        let seats = self.selected_workstations();
        let shown = self.view.tools.pattern.to_string();
        let prompt = NamePrompt::new("Number the workstations", "Number", &shown, move |app, text| {
            let pattern = NumberPattern::parse(text)?;
            app.apply("Number workstations", |edit| edit.number_workstations(&seats, &pattern));
            app.view.tools.pattern = pattern;
            Ok(())
        });
        self.open_dialog(prompt.explained(NumberPattern::HELP));
    }

    pub(super) fn merge_rooms(&mut self) {
        let rooms = self.view.selection.ids();
        if let Some(room) = self.edit("Merge rooms", |edit| edit.merge_rooms(&rooms)) {
            self.select([room]);
        }
    }

    fn ask_for_storey(
        &mut self,
        [title, verb]: [&'static str; 2],
        name: &str,
        make: impl Fn(&mut Edit, &str) -> Outcome<StoreyId> + 'static,
    ) {
        self.open_dialog(NamePrompt::new(title, verb, name, move |app, name| {
            let storey = app.try_edit(title, |edit| make(edit, name))?;
            app.edit_storey(storey);
            Ok(())
        }));
    }

    /// Turns to a storey, ready to work on its floor.
    pub(super) fn edit_storey(&mut self, storey: StoreyId) {
        self.view.tab = Tab::Plan;
        self.view.mode = Mode::EditFloor;
        self.show_storey(storey);
        self.view.canvas.fit();
        self.select([storey]);
    }

    pub(super) fn add_building(&mut self) {
        self.ask_for_storey(["Add a building", "Add"], "", Edit::new_building);
    }

    /// An empty one, or a copy of the one in view.
    pub(super) fn add_storey(&mut self, is_copy: bool) {
        let shown =
            self.view.storey.and_then(|id| self.project().get(id)).map(|storey| (storey.id, storey.building));
        let building = shown.map(|(_, building)| building);
        let name = self.document.history.draft().next_storey_name(building);
        match shown.filter(|_| is_copy) {
            Some((id, _)) => {
                self.ask_for_storey(["Duplicate the storey", "Duplicate"], &name, move |edit, name| {
                    edit.duplicate_storey(id, name)
                })
            }
            None => self.ask_for_storey(["Add a storey", "Add"], &name, move |edit, name| {
                edit.new_storey(building, name)
            }),
        }
    }

    pub(super) fn reorder_storey(&mut self, by: isize) {
        if let Some(storey) = self.view.storey {
            self.apply("Reorder the storeys", |edit| edit.reorder_storey(storey, by));
        }
    }
}
