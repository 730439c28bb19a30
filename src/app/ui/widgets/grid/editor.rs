//! Editing a cell in place. What is entered goes into that column of every selected row.

use egui::{Key, Popup, Response, Ui, vec2};

use super::{CELL_PADDING, Grid, GridEvent, GridPass};
use crate::app::ui::widgets::{focus_with_all_selected, option_list};
use crate::tables::CellFormat;

pub struct CellEditor {
    text: String,
    is_new: bool,
}

impl CellEditor {
    pub fn new(text: String) -> Self {
        Self { text, is_new: true }
    }
}

impl Grid {
    pub(super) fn edit(
        &mut self,
        ui: &mut Ui,
        pass: &mut GridPass<'_>,
        cell: &Response,
        row: usize,
        index: usize,
    ) {
        let (Some(mut editor), Some(column)) = (self.editor.take(), pass.data.columns[index].edits) else {
            return;
        };
        let id = pass.id.with("editor");
        let is_new = std::mem::take(&mut editor.is_new);
        let (is_over, entered) = if let CellFormat::Choice(choices) = column.format {
            let mut is_open = true;
            let options = choices().into_iter().map(|(word, label)| (word.to_owned(), label.to_owned()));
            let popup = Popup::from_response(cell).id(id).open_bool(&mut is_open);
            let chosen =
                popup.show(|ui| option_list(ui, 0.0, &editor.text, options)).and_then(|popup| popup.inner);
            (chosen.is_some() || (!is_open && !is_new), chosen)
        } else {
            if is_new {
                focus_with_all_selected(ui.ctx(), id, &editor.text);
            }
            let field = egui::TextEdit::singleline(&mut editor.text)
                .id(id)
                .margin(vec2(CELL_PADDING - 1.0, 4.0))
                .align(egui::Align2::LEFT_CENTER);
            ui.place(cell.rect.shrink(1.0), field).accessible_name(column.title);
            if is_new {
                // The double click that opened the editor would otherwise take the focus away again.
                focus_with_all_selected(ui.ctx(), id, &editor.text);
            }
            let is_over = !ui.memory(|memory| memory.has_focus(id));
            let (is_escaped, is_entered) =
                ui.input(|input| (input.key_pressed(Key::Escape), input.key_pressed(Key::Enter)));
            let is_wanted = editor.text != pass.data.text(row, index)
                || (is_entered && self.selected_objects(pass).len() > 1);
            (is_over, (is_over && !is_escaped && is_wanted).then(|| editor.text.clone()))
        };
        if let Some(text) = entered {
            pass.event = Some(GridEvent::Edit { objects: self.selected_objects(pass), column, text });
        }
        if !is_over {
            self.editor = Some(editor);
        } else if ui.memory(|memory| memory.focused().is_none()) {
            ui.memory_mut(|memory| memory.request_focus(pass.id));
        }
    }
}
