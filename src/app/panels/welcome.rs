//! The welcome screen, with ways to start and the recent files.

use egui::{Align2, Rect, RichText, Sense, StrokeKind, Ui, UiBuilder, vec2};
use lucide_icons::Icon;

use crate::app::commands::{Intent, file_name};
use crate::app::state::{Action, Workspace};
use crate::app::ui::{theme, widgets};

const WIDTH: f32 = 520.0;

pub fn show(workspace: &mut Workspace, ui: &mut Ui) {
    let recent: Vec<_> = workspace.preferences.recent_files.iter().take(5).cloned().collect();
    let whole = ui.max_rect();
    let top = whole.top() + ((whole.height() - 380.0 - 32.0 * recent.len() as f32) * 0.42).max(12.0);
    let column = Rect::from_x_y_ranges(
        whole.center().x - WIDTH / 2.0..=whole.center().x + WIDTH / 2.0,
        top..=whole.bottom(),
    );
    let ui = &mut ui.new_child(UiBuilder::new().max_rect(column));
    ui.label(RichText::new("Moveday").font(theme::strong(30.0)));
    ui.label(
        RichText::new("See who sits where, drag them to new desks, and give the movers the list.")
            .size(14.0)
            .weak(),
    );
    ui.add_space(18.0);
    let cards = [
        (
            Action::OpenSample,
            Icon::Building2,
            "Open the sample",
            "A three-storey office with a restack under way",
        ),
        (
            Action::Open,
            Icon::FolderOpen,
            "Open a file",
            "A project, an IFC model, a DXF or DWG, a PDF or scan, or a spreadsheet",
        ),
        (
            Action::New,
            Icon::FilePlus,
            "Start a new move",
            "Moveday leads you from your floor plan and staff list to the movers' pack",
        ),
    ];
    for (action, icon, title, detail) in cards {
        if card(ui, icon, title, detail) {
            workspace.actions.push(action);
        }
    }
    ui.add_space(6.0);
    ui.weak("You can also drop your floor plans and your staff list on this window, all at once.");
    if widgets::link(ui, &Action::HowTo(0).label(workspace)).clicked() {
        workspace.actions.push(Action::HowTo(0));
    }
    if !recent.is_empty() {
        ui.add_space(14.0);
        widgets::section_title(ui, "Recent");
    }
    for path in recent {
        let palette = theme::palette(ui.ctx());
        let name = file_name(&path);
        let response = widgets::row(ui, vec2(WIDTH, 26.0), Sense::click(), &name, false);
        let (left, right) = response.rect.shrink2(vec2(8.0, 0.0)).split_left_right_at_fraction(0.45);
        widgets::paint_text(
            ui.painter(),
            left,
            Align2::LEFT_CENTER,
            &name,
            theme::regular(13.0),
            palette.link,
        );
        let folder = path.parent().map(|folder| folder.display().to_string()).unwrap_or_default();
        widgets::paint_text(
            ui.painter(),
            right,
            Align2::RIGHT_CENTER,
            &folder,
            theme::regular(12.0),
            palette.quiet,
        );
        if response.clicked() {
            workspace.load(path, Intent::Open);
        }
    }
}

fn card(ui: &mut Ui, icon: Icon, title: &str, detail: &str) -> bool {
    let palette = theme::palette(ui.ctx());
    let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, 66.0), Sense::click());
    let edge = if response.hovered() { palette.link } else { palette.divider };
    let painter = ui.painter();
    painter.rect(rect, 8, palette.panel, (1.0, edge), StrokeKind::Inside);
    painter.circle_filled(rect.left_center() + vec2(36.0, 0.0), 20.0, palette.chosen);
    painter.text(
        rect.left_center() + vec2(36.0, 0.0),
        Align2::CENTER_CENTER,
        icon.unicode(),
        theme::icons(20.0),
        palette.link,
    );
    painter.text(
        rect.left_center() + vec2(70.0, 0.0),
        Align2::LEFT_BOTTOM,
        title,
        theme::strong(14.0),
        palette.text,
    );
    painter.text(
        rect.left_center() + vec2(70.0, 2.0),
        Align2::LEFT_TOP,
        detail,
        theme::regular(12.5),
        palette.quiet,
    );
    widgets::announce(ui, &response, title);
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
