//! Selecting a grid's rows, with the pointer and the keyboard.

use egui::{Event, EventFilter, Key, Modifiers, Ui};

use super::editor::CellEditor;
use super::{Grid, GridEvent, GridPass};
use crate::exchange::sheet::to_tab_separated;
use crate::model::Object;

impl Grid {
    /// Moves the cursor and scrolls to a selection that was made outside the grid.
    pub(super) fn follow_selection(&mut self, pass: &GridPass<'_>) {
        if !self
            .cursor
            .and_then(|(place, _)| self.order.get(place))
            .is_some_and(|row| pass.is_row_selected(*row))
        {
            self.scroll_to = self.order.iter().position(|row| pass.is_row_selected(*row));
            self.cursor = self.scroll_to.map(|place| (place, 0));
            self.anchor = self.scroll_to.unwrap_or(0);
            self.editor = None;
        }
    }

    fn selected_rows(&self, pass: &GridPass<'_>) -> impl Iterator<Item = usize> {
        self.order.iter().copied().filter(|row| pass.is_row_selected(*row))
    }

    pub(super) fn selected_objects(&self, pass: &GridPass<'_>) -> Vec<Object> {
        self.selected_rows(pass).map(|row| pass.data.objects[row]).collect()
    }

    pub(super) fn copy(&self, ui: &Ui, pass: &GridPass<'_>) {
        ui.ctx().copy_text(to_tab_separated(&pass.data.page(self.selected_rows(pass))));
    }

    /// Selects the row at `place`. Shift extends the range from the anchor, and Ctrl toggles the row.
    pub(super) fn choose(
        &mut self,
        pass: &mut GridPass<'_>,
        place: usize,
        column: usize,
        modifiers: Modifiers,
    ) {
        let object_at =
            |place: usize| self.order.get(place).and_then(|row| pass.data.objects.get(*row)).copied();
        let Some(object) = object_at(place) else { return };
        let objects = if modifiers.shift {
            (self.anchor.min(place)..=self.anchor.max(place)).filter_map(object_at).collect()
        } else if modifiers.command {
            let others = self.selected_objects(pass).into_iter().filter(|other| *other != object);
            others.chain((!(pass.is_selected)(object)).then_some(object)).collect()
        } else {
            vec![object]
        };
        if !modifiers.shift {
            self.anchor = place;
        }
        self.cursor = Some((place, column));
        pass.event = Some(GridEvent::Select(objects));
    }

    /// Starts editing the current cell, or opens its object if the cell cannot be edited.
    pub(super) fn open(&mut self, pass: &mut GridPass<'_>) {
        let Some((row, column)) =
            self.cursor.and_then(|(place, column)| Some((*self.order.get(place)?, column)))
        else {
            return;
        };
        match pass.data.columns[column].edits {
            Some(_) => self.editor = Some(CellEditor::new(pass.data.text(row, column))),
            None => pass.event = pass.data.objects.get(row).map(|object| GridEvent::Open(*object)),
        }
    }

    pub(super) fn handle_keys(&mut self, ui: &Ui, pass: &mut GridPass<'_>) {
        let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(pass.id, arrows));
        let pressed = |key| ui.input(|input| input.key_pressed(key));
        let modifiers = ui.input(|input| input.modifiers);
        let (place, column) = self.cursor.unwrap_or_default();
        let steps = [
            (Key::ArrowDown, isize::from(self.cursor.is_some())),
            (Key::ArrowUp, -1),
            (Key::Home, isize::MIN),
            (Key::End, isize::MAX),
        ];
        if let Some((_, by)) = steps.into_iter().find(|(key, _)| pressed(*key)) {
            let place = place.saturating_add_signed(by).min(self.order.len().saturating_sub(1));
            self.choose(pass, place, column, Modifiers { command: false, ..modifiers });
            self.scroll_to = Some(place);
        }
        let across = isize::from(pressed(Key::ArrowRight)) - isize::from(pressed(Key::ArrowLeft));
        self.cursor = self
            .cursor
            .map(|(place, column)| (place, column.saturating_add_signed(across).min(pass.widths.len() - 1)));
        if ui.input_mut(|input| {
            input.consume_key(Modifiers::NONE, Key::Enter) || input.consume_key(Modifiers::NONE, Key::F2)
        }) {
            self.open(pass);
        }
        if ui.input(|input| input.events.contains(&Event::Copy)) {
            self.copy(ui, pass);
        }
    }
}
