//! Painting of a grid's header and rows, and clicks on them.

use egui::{Align2, CursorIcon, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use lucide_icons::Icon;

use super::{CELL_PADDING, Grid, GridEvent, GridPass, ROW_HEIGHT};
use crate::app::ui::theme;
use crate::app::ui::widgets::{announce, paint_icon, paint_text};
use crate::tables::CellFormat;

fn alignment(format: CellFormat) -> Align2 {
    if matches!(format, CellFormat::Count | CellFormat::Measure | CellFormat::Money) {
        Align2::RIGHT_CENTER
    } else {
        Align2::LEFT_CENTER
    }
}

fn cells(row: Rect, widths: &[f32]) -> Vec<Rect> {
    let cell = |left: &mut f32, width: &f32| {
        *left += width;
        Some(Rect::from_x_y_ranges(*left - width..=*left, row.y_range()))
    };
    widths.iter().scan(row.left(), cell).collect()
}

impl Grid {
    pub(super) fn header(&mut self, ui: &mut Ui, pass: &GridPass<'_>, width: f32) {
        let palette = theme::palette(ui.ctx());
        let (bar, _) = ui.allocate_exact_size(vec2(width, 26.0), Sense::hover());
        ui.painter().rect_filled(bar, 0, palette.canvas);
        for (index, (cell, column)) in
            cells(bar, &pass.widths).into_iter().zip(&pass.data.columns).enumerate()
        {
            let response = ui.interact(cell, pass.id.with(("header", index)), Sense::CLICK);
            announce(ui, &response, &format!("Sort by {}", column.title));
            let direction =
                self.sort.filter(|(sorted, _)| *sorted == index).map(|(_, is_ascending)| is_ascending);
            let colour = if direction.is_some() || response.hovered() { palette.text } else { palette.quiet };
            paint_text(
                ui.painter(),
                cell.shrink2(vec2(CELL_PADDING, 0.0)),
                alignment(column.format),
                &column.title,
                theme::strong(11.0),
                colour,
            );
            if let Some(is_ascending) = direction {
                paint_icon(
                    ui,
                    cell.with_min_x(cell.right() - 12.0),
                    if is_ascending { Icon::ChevronUp } else { Icon::ChevronDown },
                    colour,
                );
            }
            if response.clicked() {
                self.sort = (direction != Some(false)).then_some((index, direction.is_none()));
                ui.ctx().request_repaint();
            }
            let edge =
                ui.interact(cell.with_min_x(cell.right() - 4.0), pass.id.with(("edge", index)), Sense::DRAG);
            self.widths[index] = (self.widths[index]
                + edge.on_hover_and_drag_cursor(CursorIcon::ResizeColumn).drag_delta().x)
                .max(40.0);
        }
    }

    pub(super) fn row(
        &mut self,
        ui: &mut Ui,
        pass: &mut GridPass<'_>,
        place: usize,
        width: f32,
        menu: &mut dyn FnMut(&mut Ui),
    ) {
        let palette = theme::palette(ui.ctx());
        let data = pass.data;
        let row = self.order[place];
        let (_, rect) = ui.allocate_space(vec2(width, ROW_HEIGHT));
        let mut response = ui.interact(rect, pass.id.with(row), Sense::CLICK);
        let is_selected = pass.is_row_selected(row);
        response.widget_info(|| WidgetInfo::selected(Role::Row, true, is_selected, data.row_text(row)));
        if is_selected || response.hovered() {
            ui.painter().rect_filled(rect, 0, if is_selected { palette.chosen } else { palette.canvas });
        }
        ui.painter().hline(rect.x_range(), rect.bottom() - 0.5, Stroke::new(1.0, palette.field));
        let cells = cells(rect, &pass.widths);
        let pointer = response.interact_pointer_pos().or(response.hover_pos());
        let pointed = pointer.and_then(|pointer| cells.iter().position(|cell| cell.contains(pointer)));
        for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| ui.is_rect_visible(**cell)) {
            let text = data.text(row, column);
            let align = alignment(data.columns[column].format);
            let is_elided = paint_text(
                ui.painter(),
                cell.shrink2(vec2(CELL_PADDING, 0.0)),
                align,
                &text,
                theme::regular(13.0),
                palette.text,
            );
            if is_elided && pointed == Some(column) {
                response = response.on_hover_text_at_pointer(text);
            }
        }

        // The first click of a double click narrows the selection, so the second restores it for the edit.
        let narrowed =
            self.narrowed_from.take_if(|_| response.clicked()).filter(|_| response.double_clicked());
        if let Some(objects) =
            narrowed.filter(|objects| data.objects.get(row).is_some_and(|object| objects.contains(object)))
        {
            pass.event = Some(GridEvent::Select(objects));
        } else if response.clicked() || (response.secondary_clicked() && !is_selected) {
            self.narrowed_from = is_selected.then(|| self.selected_objects(pass));
            self.choose(pass, place, pointed.unwrap_or(0), ui.input(|input| input.modifiers));
            ui.memory_mut(|memory| memory.request_focus(pass.id));
        }
        if response.double_clicked() && is_selected && ui.input(|input| input.modifiers.is_none()) {
            self.open(pass);
        }
        if !data.objects.is_empty() {
            response.context_menu(|ui| {
                menu(ui);
                if ui.button("Copy").clicked() {
                    self.copy(ui, pass);
                }
            });
        }
        if let Some((_, column)) = self.cursor.filter(|(current, _)| *current == place && is_selected) {
            if data.columns[column].edits.is_some() && ui.memory(|memory| memory.has_focus(pass.id)) {
                ui.painter().rect_stroke(
                    cells[column].shrink(1.0),
                    3,
                    Stroke::new(1.0, palette.link),
                    StrokeKind::Inside,
                );
            }
            self.edit(ui, pass, &response.with_new_rect(cells[column]), row, column);
        }
    }
}
