//! The menus, and the bar with the views, the mode and the schedule.

use egui::{Align, Align2, Layout, Margin, MenuBar, Panel, Popup, Rect, Sense, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use crate::app::actions::{MENUS, Menu, menu_item};
use crate::app::commands::{Intent, file_name};
use crate::app::state::{Action, Mode, Tab, Workspace};
use crate::app::ui::{theme, widgets};
use crate::model::{Schedule, Vocabulary};
use crate::projection::Moment;
use crate::tables::{TABLES, Table};
use crate::text::{natural_key, short_date};

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let frame = theme::palette(ui.ctx()).panel_frame(Margin::symmetric(8, 0));
    Panel::top("menus")
        .resizable(false)
        .exact_size(33.0)
        .frame(frame)
        .show(ui, |ui| ui.horizontal_centered(|ui| menu_bar(workspace, ui)));
    if workspace.view.tab != Tab::Welcome {
        Panel::top("views")
            .resizable(false)
            .exact_size(40.0)
            .frame(frame)
            .show(ui, |ui| ui.horizontal_centered(|ui| views(workspace, ui)));
    }
}

fn menu_bar(workspace: &mut Workspace, ui: &mut Ui) {
    let palette = theme::palette(ui.ctx());
    let bar = ui.max_rect();
    if workspace.view.tab != Tab::Welcome {
        // The title goes between the menus and the finder.
        let room = Rect::from_x_y_ranges(bar.left() + 400.0..=bar.right() - 290.0, bar.y_range());
        widgets::paint_text(
            ui.painter(),
            room,
            Align2::CENTER_CENTER,
            &workspace.document.title(),
            theme::regular(13.0),
            palette.quiet,
        );
    }
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        for menu in MENUS.iter() {
            menu_button(workspace, ui, menu);
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_space(4.0);
            let (rect, response) =
                ui.allocate_exact_size(vec2(ui.available_width().min(262.0), 23.0), Sense::click());
            let text = "Find a person, room or command";
            let keys = Action::Find.shortcut().map(|keys| ui.ctx().format_shortcut(&keys));
            ui.painter().rect_filled(
                rect,
                theme::RADIUS,
                if response.hovered() { palette.hover } else { palette.field },
            );
            let inner = rect.shrink2(vec2(8.0, 0.0));
            widgets::paint_text(
                ui.painter(),
                inner,
                Align2::LEFT_CENTER,
                text,
                theme::regular(12.0),
                palette.quiet,
            );
            widgets::paint_text(
                ui.painter(),
                inner,
                Align2::RIGHT_CENTER,
                &keys.unwrap_or_default(),
                theme::regular(11.0),
                palette.quiet,
            );
            widgets::announce(ui, &response, text);
            if response.clicked() {
                workspace.actions.push(Action::Find);
            }
        });
    });
}

fn menu_button(workspace: &mut Workspace, ui: &mut Ui, menu: &Menu) {
    ui.menu_button(menu.title, |ui| {
        ui.set_min_width(250.0);
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, group) in menu.groups.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for action in group {
                menu_item(workspace, ui, *action);
                submenus_after(workspace, ui, *action);
            }
        }
        if !menu.submenus.is_empty() {
            ui.separator();
        }
        for submenu in &menu.submenus {
            menu_button(workspace, ui, submenu);
        }
    });
}

/// Adds the submenus that follow `action` in its menu, if it has any.
fn submenus_after(workspace: &mut Workspace, ui: &mut Ui, action: Action) {
    if action == Action::Open && !workspace.preferences.recent_files.is_empty() {
        ui.menu_button("Open recent", |ui| {
            for path in workspace.preferences.recent_files.clone() {
                if ui.button(file_name(&path)).on_hover_text(path.display().to_string()).clicked() {
                    workspace.load(path, Intent::Open);
                }
            }
        });
    } else if action == Action::ExportCalendar {
        ui.menu_button("Export a table", |ui| {
            for table in TABLES.iter() {
                menu_item(workspace, ui, Action::ExportTable(table));
            }
        });
        ui.menu_button("Save an empty template", |ui| {
            for table in Table::importable() {
                menu_item(workspace, ui, Action::ExportTemplate(table));
            }
        });
    }
}

fn views(workspace: &mut Workspace, ui: &mut Ui) {
    let bar = ui.max_rect();
    ui.add_space(2.0);
    for tab in Tab::IN_ORDER {
        let is_shown = workspace.view.tab == tab;
        if (is_shown || tab.is_of_use(workspace.project()))
            && widgets::tab(ui, tab.title(), is_shown).clicked()
        {
            workspace.actions.push(Action::Show(tab));
        }
    }
    // In a narrow window the middle controls give way to the tabs.
    let middle = bar
        .with_min_x((bar.center().x - 320.0).max(ui.cursor().left() + 8.0))
        .with_max_x(bar.right() - 150.0);
    schedule_controls(
        workspace,
        &mut ui.new_child(UiBuilder::new().max_rect(middle).layout(Layout::left_to_right(Align::Center))),
    );
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(4.0);
        let button = ui
            .add_enabled_ui(Action::ExportForMovers.is_enabled(workspace), |ui| {
                widgets::primary_button(ui, "Export for movers")
            })
            .inner;
        if button.on_disabled_hover_text("Import a building first.").clicked() {
            workspace.actions.push(Action::ExportForMovers);
        }
    });
}

/// Shows the mode, the schedule in view and its move date, as far as they bear on the tab.
fn schedule_controls(workspace: &mut Workspace, ui: &mut Ui) {
    const MODE_WIDTH: f32 = 92.0;
    const DATE_WIDTH: f32 = 190.0;
    let palette = theme::palette(ui.ctx());
    match workspace.view.tab {
        Tab::Plan => {
            let choices = [("Plan moves", palette.accent), ("Edit floor", palette.editing)];
            let clicked =
                widgets::segmented(ui, &choices, usize::from(!workspace.view.is_planning()), MODE_WIDTH);
            workspace
                .actions
                .extend(clicked.map(|index| Action::SetMode([Mode::PlanMoves, Mode::EditFloor][index])));
        }
        Tab::Schedule | Tab::Occupancy | Tab::Costs => {
            _ = ui.allocate_space(vec2(MODE_WIDTH * 2.0 + 4.0, 1.0))
        }
        Tab::Welcome | Tab::Assets | Tab::People => return,
    }
    ui.add_enabled_ui(workspace.view.is_planning() || workspace.view.tab != Tab::Plan, |ui| {
        let has_date = Action::SetMoveDate.is_enabled(workspace) && ui.available_width() > DATE_WIDTH + 120.0;
        schedule_picker(
            workspace,
            ui,
            ui.available_width() - if has_date { DATE_WIDTH + theme::GAP } else { 0.0 },
        );
        if has_date {
            let first =
                workspace.derived.move_days().first().map_or("none".to_owned(), |day| short_date(*day));
            let text = format!("Move date: {first}");
            if widgets::field_button(ui, "Schedule's date", &text, Icon::Calendar, DATE_WIDTH).clicked() {
                workspace.actions.push(Action::SetMoveDate);
            }
        }
    });
}

fn schedule_picker(workspace: &mut Workspace, ui: &mut Ui, most_width: f32) {
    // A long name is shortened in the middle, so that its end and the status still show.
    let describe = |schedule: &Schedule| {
        let letters: Vec<_> = schedule.name.chars().collect();
        let name = match letters.len() {
            ..=22 => schedule.name.clone(),
            length => letters[..9].iter().chain(&['…']).chain(&letters[length - 12..]).collect::<String>(),
        };
        format!("{name} · {}", schedule.status.label())
    };
    let current = workspace
        .view
        .schedule
        .and_then(|id| workspace.project().get(id))
        .map_or("No moves planned yet".to_owned(), describe);
    Popup::menu(&widgets::field_button(ui, "Schedule", &current, Icon::ChevronDown, most_width.min(260.0)))
        .show(|ui| {
            ui.set_width(280.0);
            ui.spacing_mut().item_spacing.y = 1.0;
            let project = workspace.project().clone();
            let mut schedules = project.by_name::<Schedule>();
            schedules.sort_by_cached_key(|schedule| {
                project
                    .ancestry(schedule.id)
                    .into_iter()
                    .rev()
                    .map(|id| natural_key(&project.name_of(id)))
                    .collect::<Vec<_>>()
            });
            for schedule in schedules {
                let indent = "    ".repeat(project.ancestry(schedule.id).len() - 1);
                if widgets::option(
                    ui,
                    &(indent + &describe(schedule)),
                    Some(schedule.id) == workspace.view.schedule,
                ) {
                    workspace.view.schedule = Some(schedule.id);
                    workspace.view.planning_moment = Moment::After;
                    workspace.view.selection.set([]);
                }
            }
            if workspace.view.schedule.is_some() {
                ui.separator();
            }
            for action in
                [Action::NewSchedule, Action::CopySchedule, Action::RenameSchedule, Action::DeleteSchedule]
            {
                menu_item(workspace, ui, action);
            }
        });
}
