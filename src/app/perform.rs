//! What each action does.

use crate::app::actions::Action;
use crate::app::dialogs::{self, Finder, NamePrompt, NewPerson};
use crate::app::files::Intent;
use crate::app::view::{Mode, Tab};
use crate::app::{App, theme};
use crate::edit::{Edit, desks_without_workstation};
use crate::model::{Element, ElementId, Id, Layer, MoveId, Object, Person, Project, Record, Space, Units};
use crate::moves::DropTarget;
use crate::projection::Moment;
use crate::text::counted;

const ZOOM_STEP: f64 = 1.4;

/// Every `T` that has the same `key` as one of `chosen`.
fn alike<T: Record, K: PartialEq>(project: &Project, chosen: &[Id<T>], key: impl Fn(&T) -> K) -> Vec<Object> {
    let mut keys: Vec<K> = chosen.iter().filter_map(|id| project.get(*id)).map(&key).collect();
    keys.dedup();
    T::register(project)
        .iter()
        .filter(|record| keys.contains(&key(record)))
        .map(|record| record.id().into())
        .collect()
}

impl App {
    pub(super) fn perform(&mut self, action: Action) {
        match action {
            Action::New => self.replace_project(Project::default()),
            Action::Open => self.choose_and_load(Intent::Open),
            Action::OpenSample => self.open_sample(),
            Action::Save => self.save(|_| {}),
            Action::SaveAs => self.save_as(|_| {}),
            Action::Import => self.choose_and_load(Intent::Import),
            Action::PasteCells => self.ctx.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Action::ExportForMovers => self.open_dialog(dialogs::MoversPack::new(self)),
            Action::ExportAs(format) => self.open_dialog(dialogs::ExportAs::new(format)),
            Action::ExportTable(table) => self.export_table(table),
            Action::ExportTemplate(table) => {
                self.export_page(format!("{} template", table.title), table.template())
            }
            Action::Quit => self.quit(),
            Action::Undo | Action::Redo => self.step_history(action),
            Action::Find => self.open_dialog(Finder::new(self)),
            Action::SelectAll => self.select_all(),
            Action::SelectSimilar => self.select_similar(),
            Action::Delete => self.ask_to_delete(self.view.selection.objects().to_vec()),
            Action::AddPerson => self.open_dialog(NewPerson::default()),
            Action::AddDepartment => {
                self.open_dialog(NamePrompt::new("Add a department", "Add", "", |app, name| {
                    app.try_edit("Add a department", |edit| edit.add_department(name))
                        .map(|id| app.select([id]))
                }))
            }
            Action::MakeWorkstations => self.make_workstations(),
            // Its drags plan moves, and its figures follow the schedule.
            Action::Show(Tab::Occupancy) => {
                self.view.tab = Tab::Occupancy;
                self.view.mode = Mode::PlanMoves;
            }
            Action::Show(tab) => self.view.tab = tab,
            Action::ProposeSeating => self.open_dialog(dialogs::Propose::new(self)),
            Action::Asset(command) => self.perform_asset_action(command),
            Action::Estimate => self.estimate(),
            Action::OrderWork => self.order_work(None),
            Action::OrderFurniture => self.order_furniture(),
            Action::OrderChange => self.order_change(),
            Action::AddBudget => {
                self.add_to_costs("Add a budget", |edit, today| Ok(edit.add_budget("", today)))
            }
            Action::AddCostSchedule => self.add_to_costs("Add a cost schedule", |edit, _| {
                Ok(edit.add_cost_schedule("Costs", Default::default()))
            }),
            Action::AddOrder(kind) => {
                self.add_to_costs("Add an order", |edit, today| Ok(edit.add_order(kind, "", today).id))
            }
            Action::AddCostLine => self.add_cost_line(),
            Action::PrintCosts => self.export_statement(true),
            Action::ExportCosts => self.export_statement(false),
            Action::MakeZone => self.ask_for_zone(false),
            Action::MakeCompartment => self.ask_for_zone(true),
            Action::Colour(colouring) => {
                self.view.tab = Tab::Plan;
                self.view.colouring = colouring;
            }
            Action::ToggleTies => {
                self.view.tab = Tab::Plan;
                self.view.shows_ties = !self.view.shows_ties;
            }
            Action::SetMode(mode) => {
                self.view.tab = Tab::Plan;
                self.view.mode = mode;
            }
            Action::Fit if self.view.has_chart() => self.view.chart().fit(),
            Action::ZoomIn if self.view.has_chart() => self.view.chart().zoom(ZOOM_STEP as f32),
            Action::ZoomOut if self.view.has_chart() => self.view.chart().zoom(1.0 / ZOOM_STEP as f32),
            Action::Fit => self.view.canvas.fit(),
            Action::ZoomIn => self.view.canvas.zoom(ZOOM_STEP),
            Action::ZoomOut => self.view.canvas.zoom(1.0 / ZOOM_STEP),
            Action::StoreyUp => self.step_storey(-1),
            Action::StoreyDown => self.step_storey(1),
            Action::Flip if self.view.planning_moment == Moment::Before => {
                self.view.planning_moment = Moment::After
            }
            Action::Flip => self.view.planning_moment = Moment::Before,
            Action::ToggleDark => {
                self.preferences.set_dark(!self.preferences.is_dark);
                theme::set_dark(&self.ctx, self.preferences.is_dark);
            }
            Action::ToggleUnits => self.apply("Change the units", |edit| {
                edit.change_settings(|s| {
                    s.units = if s.units == Units::Metric { Units::Imperial } else { Units::Metric }
                });
            }),
            Action::MoveTo => self.open_dialog(dialogs::MoveTo::new(self, self.selected_payload())),
            Action::Park => self.drop_payload(&self.selected_payload(), DropTarget::Tray),
            Action::MoveOut => self.drop_payload(&self.selected_payload(), DropTarget::Out),
            Action::Turn => self.turn(90.0),
            Action::TurnALittle => self.turn(15.0),
            Action::Adjust(adjustment) => self.adjust_selection(adjustment),
            Action::Use(tool) => self.use_tool(tool),
            Action::AddStorey => self.add_storey(false),
            Action::DuplicateStorey => self.add_storey(true),
            Action::AddBuilding => self.add_building(),
            Action::RaiseStorey => self.reorder_storey(1),
            Action::LowerStorey => self.reorder_storey(-1),
            Action::MergeRooms => self.merge_rooms(),
            Action::Copy => self.copy_furniture(),
            Action::Duplicate => self.duplicate_furniture(),
            Action::NumberWorkstations => self.ask_to_number_workstations(),
            Action::RetireWorkstations => self.retire_workstations(),
            Action::ToggleArrows => self.view.hides_arrows ^= true,
            Action::ToggleZones => self.view.tools.shows_zones ^= true,
            Action::RemoveMove => self.remove_moves(&self.selected_moves()),
            Action::NewSchedule => self.ask_for_schedule(),
            Action::RenameSchedule => self.ask_to_rename_schedule(),
            Action::DeleteSchedule => {
                self.ask_to_delete(self.view.schedule.map(Object::from).into_iter().collect::<Vec<_>>())
            }
            Action::NewTask => self.add_task(),
            Action::Split => self.toggle_split(),
            Action::CopySchedule => self.ask_to_copy_schedule(),
            Action::NewSideTask => self.add_side_task("Side task", 1),
            Action::NewMilestone => self.add_side_task("Milestone", 0),
            Action::Sequence => {
                if let Some(dialog) = dialogs::SequenceDialog::new(self) {
                    self.open_dialog(dialog);
                }
            }
            Action::ClearWaves => self.change_schedule("Clear the waves", Edit::clear_waves),
            Action::Approve => {
                if let Some(schedule) = self.view.schedule {
                    self.approve(schedule);
                }
            }
            Action::WithdrawApproval => {
                self.change_schedule("Make it a draft again", Edit::withdraw_approval)
            }
            Action::Compare => {
                self.view.tab = Tab::Schedule;
                self.view.schedule_view.part = super::views::SchedulePage::Scenarios;
            }
            Action::MarkDone => {
                if let Some(work) = self.selected_work(true) {
                    self.mark_done(&work);
                }
            }
            Action::MarkCancelled => {
                if let Some(work) = self.selected_work(true) {
                    self.mark_cancelled(&work);
                }
            }
            Action::Reopen => {
                if let Some(work) = self.selected_work(false) {
                    self.reopen(&work);
                }
            }
            Action::ExportCalendar => self.export_calendar(),
            Action::Help => self.open_dialog(dialogs::Help),
            Action::About => self.open_dialog(dialogs::about()),
        }
    }

    fn step_history(&mut self, action: Action) {
        self.toast(action.label(self));
        if action == Action::Undo {
            self.document.history.undo()
        } else {
            self.document.history.redo()
        }
        self.refresh();
    }

    fn step_storey(&mut self, by: isize) {
        let current = self.scene.loads.iter().position(|load| Some(load.storey) == self.view.storey);
        if let Some(load) = current.and_then(|index| self.scene.loads.get(index.checked_add_signed(by)?)) {
            self.show_storey(load.storey);
        }
    }

    fn select_all(&mut self) {
        let scene = self.scene.clone();
        match (self.view.tab, self.view.mode) {
            (Tab::Schedule, _) => self
                .select(self.derived.projection.own_tasks().iter().map(|task| task.id).collect::<Vec<_>>()),
            (Tab::Costs, _) => self.select(self.view.costs.visible_objects()),
            (Tab::Assets, _) => self.select(self.view.assets.visible_objects()),
            (Tab::People, _) => self.select(self.view.registers.visible_objects()),
            (_, Mode::PlanMoves) => self.select(scene.drawing.people.iter().map(|mark| mark.person)),
            (_, Mode::EditFloor) => self.select(scene.drawing.labels.iter().map(|label| label.room)),
        }
    }

    /// Throughout the project: rooms of the same use, items of the same type and size, people of the same department.
    fn select_similar(&mut self) {
        let project = self.project();
        let selection = &self.view.selection;
        let similar = [
            selection.objects().to_vec(),
            alike(project, &selection.ids(), |space: &Space| (space.kind, space.used_as.clone())),
            alike(project, &selection.ids(), |item: &Element| {
                (item.kind.clone(), item.class, (item.size_m() * 20.0).round())
            }),
            alike(project, &selection.ids(), |person: &Person| person.department),
        ];
        self.select(similar.concat());
        self.toast(format!("{} selected, on all storeys", self.view.selection.objects().len()));
    }

    /// At the selected desks or, with none selected, at every desk in a room where people work.
    fn make_workstations(&mut self) {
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

    pub(super) fn make_workstations_at(&mut self, desks: &[ElementId]) {
        match self.edit("Make workstations", |edit| Ok(edit.make_workstations(desks))) {
            Some(0) | None => {
                self.toast("No desk in a room is without a workstation. To use a table, select it first.")
            }
            Some(made) => self.toast(format!("Made {}", counted(made, "workstation", "workstations"))),
        }
    }

    pub(super) fn ask_to_delete(&mut self, mut objects: Vec<Object>) {
        let moves: Vec<MoveId> = objects.iter().filter_map(|object| object.id()).collect();
        let what = match objects[..] {
            [] => return,
            _ if moves.len() == objects.len() => return self.remove_moves(&moves),
            [only] => self.project().name_of(only),
            [first, ..] if objects.iter().all(|other| other.nouns() == first.nouns()) => {
                format!("{} {}", objects.len(), first.nouns().1)
            }
            _ => format!("{} things", objects.len()),
        };
        let present = self.derived.projection.present();
        let seats: Vec<_> = objects
            .iter()
            .filter_map(|object| present.seat_of_desk(object.id()?))
            .map(Object::from)
            .collect();
        let with_seats = (!seats.is_empty())
            .then(|| format!("{} too.", counted(seats.len(), "workstation goes", "workstations go")));
        objects.extend(seats);
        let mut moves = self.document.history.draft().delete(&objects).sentences();
        moves.splice(..0, with_seats);
        moves.push("You can undo this.".to_owned());
        let name = format!("Delete {what}");
        let question = dialogs::Question::new(format!("{name} from the project?"), moves.join(" "));
        self.open_dialog(
            question.or("Delete", move |app| app.apply(&name, |edit| _ = edit.delete(&objects))),
        );
    }
}
