//! The commands that change storeys, rooms and where furniture stands.

use glam::DVec2;

use crate::app::state::{NamePrompt, Workspace};
use crate::app::tools::{PasteFurniture, Tool};
use crate::edit::{Edit, Outcome, desks_without_workstation};
use crate::floorplan::{Adjustment, Kit, Obstacles};
use crate::geometry::{Outline, Pose};
use crate::model::{Element, ElementId, Layer, Space, SpaceId, StoreyId};
use crate::text::counted;

/// This is put on the clipboard when furniture is copied, since a paste arrives only as the clipboard's text.
pub const COPIED_FURNITURE: &str = "Furniture copied in Moveday";

impl Workspace {
    pub fn adjust_selection(&mut self, adjustment: Adjustment) {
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

    pub fn turn(&mut self, by_deg: f64) {
        if self.view.tool.info.places_furniture() {
            self.view.tool.turn_deg += by_deg
        } else {
            self.adjust_selection(Adjustment::Turn(by_deg))
        }
    }

    /// Returns the selected items, and the desks of the selected workstations.
    pub fn selected_furniture(&self) -> Vec<ElementId> {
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

    /// Returns the selected workstations, those of the selected desks, and those in the selected rooms and groups.
    pub fn selected_workstations(&self) -> Vec<SpaceId> {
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

    pub fn copy_furniture(&mut self) {
        if let Some((kit, _)) = Kit::copy_of(self.drop_state(), &self.selected_furniture()) {
            self.ctx.copy_text(COPIED_FURNITURE.to_owned());
            self.toast(format!("Copied {}", kit.name));
            self.view.copied_furniture = Some(kit);
        }
    }

    /// The copy goes beside the original, on the first side where it fits.
    pub fn duplicate_furniture(&mut self) {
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
            .find(|pose| obstacles.as_ref().is_some_and(|room| room.has_room_for(&ground.placed(*pose))));
        match free {
            Some(pose) => self.furnish(storey, &kit, &[pose]),
            None => {
                self.view.copied_furniture = Some(kit);
                self.use_tool(PasteFurniture::info());
                self.toast("There is no room beside it. Click where the copy goes.");
            }
        }
    }

    pub fn retire_workstations(&mut self) {
        let seats = self.selected_workstations();
        let name = format!("Remove {}", counted(seats.len(), "workstation", "workstations"));
        let unseated: usize = seats.iter().map(|seat| self.drop_state().people_at(*seat).len()).sum();
        if self.change_layout(&name, |edit, when| edit.retire_workstations(when, &seats)).is_some()
            && unseated > 0
        {
            self.toast(format!("{} a seat now.", counted(unseated, "person needs", "people need")));
        }
    }

    pub fn merge_rooms(&mut self) {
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
        self.open_dialog(NamePrompt::new(title, verb, name, move |workspace, name| {
            let storey = workspace.try_edit(title, |edit| make(edit, name))?;
            workspace.edit_storey(storey);
            Ok(())
        }));
    }

    pub fn add_building(&mut self) {
        self.ask_for_storey(["Add a building", "Add"], "", Edit::new_building);
    }

    /// Asks for a name, and adds an empty storey or a copy of the one in view.
    pub fn add_storey(&mut self, is_copy: bool) {
        let in_view =
            self.view.storey.and_then(|id| self.project().get(id)).map(|storey| (storey.id, storey.building));
        let building = in_view.map(|(_, building)| building);
        let name = self.document.history.draft().next_storey_name(building);
        match in_view.filter(|_| is_copy) {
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

    pub fn reorder_storey(&mut self, by: isize) {
        if let Some(storey) = self.view.storey {
            self.apply("Reorder the storeys", |edit| edit.reorder_storey(storey, by));
        }
    }

    /// Makes workstations at the selected desks or, with none selected, at every desk in a room where people work.
    pub fn make_workstations(&mut self) {
        let project = self.project();
        let can_seat =
            |id: &ElementId| project.get(*id).is_some_and(|item| item.kind.layer() == Layer::Surface);
        let chosen: Vec<ElementId> = self.view.selection.ids().into_iter().filter(can_seat).collect();
        self.make_workstations_at(&if chosen.is_empty() {
            desks_without_workstation(project)
        } else {
            chosen
        });
    }

    pub fn make_workstations_at(&mut self, desks: &[ElementId]) {
        match self.edit("Make workstations", |edit| Ok(edit.make_workstations(desks))) {
            Some(0) | None => {
                self.toast("No desk in a room is without a workstation. To use a table, select it first.")
            }
            Some(made) => self.toast(format!("Made {}", counted(made, "workstation", "workstations"))),
        }
    }
}
