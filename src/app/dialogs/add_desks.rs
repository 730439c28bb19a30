//! The dialog that fills many rooms with desks, with a preview. Nothing changes until the planner confirms.

use std::collections::BTreeMap;

use egui::{Sense, Ui, vec2};

use super::{Dialog, DialogFlow, is_confirmed};
use crate::app::state::{Job, Workspace};
use crate::app::ui::{Camera, PlanPainter, theme, widgets};
use crate::drawing::Drawing;
use crate::edit::{
    DeskFill, Edit, desks_without_workstation, empty_offices, empty_workrooms, without_a_seat,
};
use crate::model::{ElementId, Space, SpaceId, Storey, StoreyId, Vocabulary};
use crate::projection::Moment;
use crate::text::counted;

/// With more storeys than this, the one to preview is picked from a list.
const MOST_STOREY_TABS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
enum Rooms {
    Selected,
    Offices,
    Workrooms,
}

#[derive(Clone, PartialEq)]
struct Wishes {
    rooms: Rooms,
    /// The one storey to fill, or `None` for all.
    storey: Option<StoreyId>,
    fill: DeskFill,
    /// The rooms that were clicked in the preview, each with whether it is to get desks.
    clicked: BTreeMap<SpaceId, bool>,
}

struct Furnished {
    edit: Edit,
    desks: usize,
    rooms: usize,
    /// The chosen rooms into which no desk fits.
    too_small: usize,
    /// Each storey that gets desks, in words, from the top.
    storeys: Vec<String>,
}

type Trial = Job<Result<Furnished, String>>;

pub struct AddDesks {
    wishes: Wishes,
    selected: Vec<SpaceId>,
    /// The desks that the plan draws, and that are no seats yet.
    drawn: Vec<ElementId>,
    trial: Trial,
    previewed: Option<StoreyId>,
    preview: Option<Drawing>,
    is_preview_stale: bool,
}

impl Wishes {
    fn rooms(&self, workspace: &Workspace, selected: &[SpaceId]) -> Vec<SpaceId> {
        let project = workspace.project();
        let storeys: Vec<_> =
            project.storeys.ids().filter(|id| self.storey.is_none_or(|only| only == *id)).collect();
        let mut rooms = match self.rooms {
            Rooms::Selected => selected.to_vec(),
            Rooms::Offices => empty_offices(project, &storeys),
            Rooms::Workrooms => empty_workrooms(project, &storeys),
        };
        rooms.retain(|room| !self.clicked.contains_key(room));
        rooms.extend(self.clicked.iter().filter(|(_, is_wanted)| **is_wanted).map(|(room, _)| *room));
        rooms
    }

    fn start_trial(&self, workspace: &Workspace, selected: &[SpaceId]) -> Trial {
        let (mut edit, chosen) = (workspace.document.history.draft(), self.rooms(workspace, selected));
        let (pattern, fill) = (workspace.view.number_pattern.clone(), self.fill);
        Job::start(&workspace.ctx, move || {
            let before = edit.projection(None).present().storey_loads();
            let (desks, rooms) =
                edit.furnish_offices(&chosen, fill, &pattern).map_err(|refusal| refusal.0)?;
            let after = edit.projection(None).present().storey_loads();
            let describe = |storey: &Storey| {
                let added = after.get(&storey.id)?.1.saturating_sub(before.get(&storey.id)?.1);
                (added > 0).then(|| format!("{}: {added}", edit.project().storey_label(storey.id)))
            };
            let storeys = edit.project().storeys_in_order().into_iter().rev().filter_map(describe).collect();
            Ok(Furnished { edit, desks, rooms, too_small: chosen.len() - rooms, storeys })
        })
    }
}

impl AddDesks {
    pub fn new(workspace: &Workspace) -> Self {
        let is_room = |id: &SpaceId| workspace.project().get(*id).is_some_and(|room| room.parent.is_none());
        let selected: Vec<_> = workspace.view.selection.ids::<Space>().into_iter().filter(is_room).collect();
        let rooms = if selected.is_empty() { Rooms::Offices } else { Rooms::Selected };
        let mut wishes = Wishes { rooms, storey: None, fill: DeskFill::default(), clicked: BTreeMap::new() };
        // An office of the usual size holds one or two.
        let waiting = without_a_seat(&workspace.derived.projection, workspace.today).len();
        if selected.is_empty() && wishes.rooms(workspace, &selected).len() * 2 <= waiting {
            wishes.rooms = Rooms::Workrooms;
        }
        Self {
            trial: wishes.start_trial(workspace, &selected),
            wishes,
            selected,
            drawn: desks_without_workstation(workspace.project()),
            previewed: workspace.view.storey,
            preview: None,
            is_preview_stale: true,
        }
    }

    fn fields(&mut self, workspace: &mut Workspace, ui: &mut Ui) {
        let project = workspace.project().clone();
        let wishes = &mut self.wishes;
        widgets::section_title(ui, "Rooms");
        let selected = format!("The {}", counted(self.selected.len(), "selected room", "selected rooms"));
        for (rooms, text) in [
            (Rooms::Selected, selected.as_str()),
            (Rooms::Offices, "Empty offices, and rooms of their size"),
            (Rooms::Workrooms, "Those, and the larger rooms too: more desks"),
        ] {
            if (rooms != Rooms::Selected || !self.selected.is_empty())
                && ui.radio(wishes.rooms == rooms, text).clicked()
            {
                wishes.rooms = rooms;
            }
        }
        if wishes.rooms != Rooms::Selected && project.storeys.len() > 1 {
            let name =
                |id: Option<StoreyId>| id.map_or("All storeys".to_owned(), |id| project.storey_label(id));
            let storeys = || {
                std::iter::once(None)
                    .chain(project.storeys_in_order().into_iter().map(|it| Some(it.id)))
                    .map(|id| (id, name(id)))
            };
            if let Some(storey) = widgets::pick_field(ui, "On", &name(wishes.storey), storeys) {
                (wishes.storey, self.previewed) = (storey, storey.or(self.previewed));
            }
        }
        widgets::section_title(ui, "Desks");
        let template = wishes.fill.template;
        let templates = || crate::floorplan::Template::ALL.iter().map(|it| (*it, it.label().to_owned()));
        wishes.fill.template =
            widgets::pick_field(ui, "Kind", template.label(), templates).unwrap_or(template);
        let is_packed = wishes.fill.m2_per_desk.is_none();
        if widgets::tick_box(ui, is_packed, "As many as fit", "") {
            wishes.fill.m2_per_desk = DeskFill::default().m2_per_desk.filter(|_| is_packed);
        }
        if wishes.fill.m2_per_desk.is_some()
            && let Some(each_m2) =
                workspace.area_field(ui, "Area per desk", wishes.fill.m2_per_desk, 1.0..=1_000.0)
        {
            wishes.fill.m2_per_desk = each_m2;
        }
    }

    fn furnished(&mut self) -> Option<&mut Furnished> {
        self.trial.outcome()?.as_mut().ok()?.as_mut().ok()
    }

    fn outcome(&mut self, workspace: &Workspace, ui: &mut Ui) {
        let furnished = match self.trial.outcome() {
            None => {
                ui.weak("Nothing is changed yet. Trying the rooms…");
                return;
            }
            Some(Err(reason) | Ok(Err(reason))) => return widgets::callout(ui, true, reason, |_| ()),
            Some(Ok(Ok(furnished))) => furnished,
        };
        if furnished.desks + furnished.too_small == 0 {
            ui.label("There is no such room. To add desks to rooms that have some, select those on the plan first.");
            return;
        }
        let text = format!(
            "{} in {}",
            counted(furnished.desks, "new desk", "new desks"),
            counted(furnished.rooms, "room", "rooms")
        );
        ui.label(egui::RichText::new(text).font(theme::strong(16.0)));
        let loads = workspace.derived.projection.present().storey_loads();
        let seats = furnished.desks + loads.values().map(|load| load.1 as usize).sum::<usize>();
        let people = loads.values().map(|load| load.0).sum::<usize>()
            + without_a_seat(&workspace.derived.projection, workspace.today).len();
        let staff =
            if people > 0 { format!(" for {}", counted(people, "person", "people")) } else { String::new() };
        ui.label(format!("That makes {}{staff}.", counted(seats, "seat", "seats")));
        if furnished.storeys.len() > 1 {
            // A line may break between storeys, but not between a storey and its count.
            let unbroken: Vec<_> = furnished.storeys.iter().map(|it| it.replace(' ', "\u{a0}")).collect();
            ui.weak(unbroken.join(" · "));
        }
        if furnished.too_small > 0 {
            ui.weak(format!(
                "{} no place for a desk.",
                counted(furnished.too_small, "other room has", "other rooms have")
            ));
        }
    }

    fn paint_preview(&mut self, workspace: &Workspace, ui: &mut Ui, height: f32) {
        let project = workspace.project();
        let storeys = project.storeys_in_order().into_iter().map(|it| (it.id, project.storey_label(it.id)));
        let chosen = if project.storeys.len() <= MOST_STOREY_TABS {
            let tabs = |ui: &mut Ui| {
                let clicked = storeys
                    .filter(|(id, name)| widgets::tab(ui, name, self.previewed == Some(*id)).clicked());
                clicked.fold(None, |_, (id, _)| Some(id))
            };
            widgets::toolbar(ui, 30.0, tabs)
        } else {
            let shown = self.previewed.map(|id| project.storey_label(id)).unwrap_or_default();
            widgets::pick_field(ui, "Preview of", &shown, || storeys)
        };
        if chosen.is_some() {
            (self.previewed, self.is_preview_stale) = (chosen, true);
        }
        if let Some(storey) = self.previewed.filter(|_| self.is_preview_stale)
            && let Some(furnished) = self.furnished()
        {
            self.preview = Some(Drawing::of(&furnished.edit.projection(None), Moment::Before, storey));
            self.is_preview_stale = false;
        }
        ui.weak("The rooms are a guess. Click one to leave it out, or to give it desks too.");
        let palette = theme::palette(ui.ctx());
        let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height), Sense::click());
        widgets::announce(ui, &response, "Preview of the desks");
        palette.paint_paper(&painter, response.rect);
        let Some((drawing, bounds)) = self.preview.as_ref().and_then(|it| Some((it, it.bounds?))) else {
            return;
        };
        let mut camera = Camera { viewport: response.rect, ..Camera::default() };
        camera.fit(bounds, 30.0);
        let plan = PlanPainter { painter: &painter, camera, palette };
        plan.figures(&drawing.floors, 1.0);
        plan.figures(&drawing.things.figures, 1.0);
        plan.desks(&drawing.desks);
        plan.labels(drawing);
        let pointed = response.hover_pos().zip(self.previewed).and_then(|(at, storey)| {
            workspace.derived.projection.present().room_at(storey, camera.world_from_screen(at))
        });
        if let Some(room) = pointed {
            plan.light(&room.outline, palette.link, 1.5, 0.08);
            if response.clicked() {
                let is_chosen = self.wishes.rooms(workspace, &self.selected).contains(&room.id);
                self.wishes.clicked.insert(room.id, !is_chosen);
            }
        }
    }
}

impl Dialog for AddDesks {
    fn title(&self) -> String {
        "Put desks in rooms".to_owned()
    }

    fn width(&self) -> f32 {
        1040.0
    }

    fn show(&mut self, workspace: &mut Workspace, ui: &mut Ui) -> DialogFlow {
        // This is checked first, so that the Enter that ends a field does not also confirm.
        let is_entered = is_confirmed(ui);
        if !self.drawn.is_empty() {
            let text = format!(
                "The plan draws {} that nobody can sit at yet.",
                counted(self.drawn.len(), "desk", "desks")
            );
            if widgets::callout(ui, false, &text, |ui| ui.button("Make them seats").clicked()) {
                workspace.make_workstations_at(&self.drawn);
                return DialogFlow::Close;
            }
        }
        let before = self.wishes.clone();
        let height = (ui.ctx().content_rect().height() - 320.0).clamp(180.0, 460.0);
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(310.0);
                self.fields(workspace, ui);
                ui.add_space(theme::GAP);
                self.outcome(workspace, ui);
            });
            ui.vertical(|ui| self.paint_preview(workspace, ui, height));
        });
        if self.wishes != before {
            (self.trial, self.is_preview_stale) = (self.wishes.start_trial(workspace, &self.selected), true);
        }
        let ready = self.furnished().filter(|furnished| furnished.desks > 0);
        widgets::button_row(ui, |ui| {
            let is_clicked = ui
                .add_enabled_ui(ready.is_some(), |ui| widgets::primary_button(ui, "Add these desks"))
                .inner
                .clicked();
            if let Some(furnished) = ready.filter(|_| is_clicked || is_entered) {
                workspace.document.history.commit("Put desks in rooms", furnished.edit.clone());
                workspace.toast(format!(
                    "Placed {} in {}",
                    counted(furnished.desks, "desk", "desks"),
                    counted(furnished.rooms, "room", "rooms")
                ));
                return DialogFlow::Close;
            }
            if ui.button("Cancel").clicked() { DialogFlow::Close } else { DialogFlow::Stay }
        })
    }
}
