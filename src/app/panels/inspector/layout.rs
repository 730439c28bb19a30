//! The heading and the rows that inspectors are built from.

use egui::{Align2, Label, RichText, Sense, Ui, Vec2, vec2};

use crate::app::state::Workspace;
use crate::app::ui::theme;
use crate::app::ui::widgets::{self, section};
use crate::model::{Object, Project, Subject};
use crate::text::dotted;

/// Shows the inspector's title and subtitle, beside the mark of `subject` if there is one.
pub fn heading(ui: &mut Ui, title: &str, subtitle: &str, subject: Option<(&Project, Subject)>) {
    section(ui, "", |ui| {
        ui.horizontal(|ui| {
            if let Some((project, subject)) = subject {
                let (rect, _) = ui.allocate_exact_size(Vec2::splat(36.0), Sense::hover());
                widgets::paint_subject(ui.painter(), project, subject, rect.center(), 17.0);
            }
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.add(Label::new(RichText::new(title).heading()).wrap());
                if !subtitle.is_empty() {
                    ui.add(Label::new(RichText::new(subtitle).size(12.0).weak()).wrap());
                }
            });
        });
    });
}

/// Shows a row that goes to `object` when it is clicked.
pub fn reference(workspace: &mut Workspace, ui: &mut Ui, object: Object, text: &str, aside: &str) {
    let palette = theme::palette(ui.ctx());
    let response =
        widgets::row(ui, vec2(ui.available_width(), 24.0), Sense::click(), &dotted([text, aside]), false);
    let rect = response.rect.shrink2(vec2(4.0, 0.0));
    let aside = ui.painter().text(
        rect.right_center(),
        Align2::RIGHT_CENTER,
        aside,
        theme::regular(11.5),
        palette.quiet,
    );
    widgets::paint_text(
        ui.painter(),
        rect.with_max_x(aside.left() - 6.0),
        Align2::LEFT_CENTER,
        text,
        theme::regular(13.0),
        palette.text,
    );
    ui.add_space(-ui.spacing().item_spacing.y);
    if response.clicked() {
        workspace.go_to(object);
    }
}
