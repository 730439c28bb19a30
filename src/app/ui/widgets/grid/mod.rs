//! A table that scrolls virtually, sorts, filters, selects many, edits in place and copies.

mod cursor;
mod editor;
mod paint;

use std::rc::Rc;

use egui::{Id, Rect, Role, ScrollArea, Sense, Ui, WidgetInfo};

use super::GridData;
use crate::app::ui::theme;
use crate::model::Object;
use crate::tables::Column;

const ROW_HEIGHT: f32 = 28.0;
const CELL_PADDING: f32 = 12.0;
const SAMPLED_ROWS: usize = 150;

pub enum GridEvent {
    Select(Vec<Object>),
    /// A double click or Enter on a cell that cannot be edited.
    Open(Object),
    Edit {
        objects: Vec<Object>,
        column: &'static Column,
        text: String,
    },
}

/// The column to sort by, and whether the order is ascending.
type Sort = Option<(usize, bool)>;

/// The state of a grid between frames.
#[derive(Default)]
pub struct Grid {
    pub filter: String,
    sort: Sort,
    /// The data, filter and sort that `order` was worked out for.
    arranged: Option<(Rc<GridData>, String, Sort)>,
    order: Vec<usize>,
    widths: Vec<f32>,
    /// The current cell, as a place in `order` and a column.
    cursor: Option<(usize, usize)>,
    /// The place in `order` at which a range of selected rows starts.
    anchor: usize,
    /// The selection before a click on one of its rows, so that a double click can restore it.
    narrowed_from: Option<Vec<Object>>,
    editor: Option<editor::CellEditor>,
    seen_selection: u64,
    scroll_to: Option<usize>,
}

/// The inputs and the resulting event of one frame of a grid.
struct GridPass<'a> {
    id: Id,
    data: &'a GridData,
    is_selected: &'a dyn Fn(Object) -> bool,
    widths: Vec<f32>,
    event: Option<GridEvent>,
}

impl GridPass<'_> {
    fn is_row_selected(&self, row: usize) -> bool {
        self.data.objects.get(row).is_some_and(|object| (self.is_selected)(*object))
    }
}

impl Grid {
    pub fn visible_objects(&self) -> Vec<Object> {
        self.arranged
            .iter()
            .flat_map(|(data, ..)| self.order.iter().filter_map(|row| data.objects.get(*row).copied()))
            .collect()
    }

    pub fn visible_rows(&self) -> usize {
        self.order.len()
    }

    /// Sorts and filters the rows again if the data, the filter or the sort has changed.
    fn arrange(&mut self, ui: &Ui, data: &Rc<GridData>) {
        let is_same_data = self.arranged.as_ref().is_some_and(|(old, ..)| Rc::ptr_eq(old, data));
        if is_same_data
            && self
                .arranged
                .as_ref()
                .is_some_and(|(_, filter, sort)| *filter == self.filter && *sort == self.sort)
        {
            return;
        }
        let current = self.cursor.and_then(|(place, _)| self.visible_objects().get(place).copied());
        self.order = data.order(&self.filter, self.sort.filter(|(column, _)| *column < data.columns.len()));
        let place = current
            .and_then(|object| self.order.iter().position(|row| data.objects.get(*row) == Some(&object)));
        self.cursor =
            place.zip(self.cursor).map(|(place, (_, column))| (place, column.min(data.columns.len() - 1)));
        self.anchor = place.unwrap_or(0);
        if !is_same_data {
            self.measure(ui, data);
        }
        self.arranged = Some((data.clone(), self.filter.clone(), self.sort));
    }

    /// Sets the column widths from a sample of the rows. After an edit of a long list the sample is smaller, and
    /// columns only grow.
    fn measure(&mut self, ui: &Ui, data: &GridData) {
        let rows = data.rows.len();
        let is_edited = self.arranged.as_ref().is_some_and(|(old, ..)| {
            let old_titles = old.columns.iter().map(|column| &column.title);
            let titles = data.columns.iter().map(|column| &column.title);
            rows > SAMPLED_ROWS && old.rows.len().abs_diff(rows) < rows / 4 && old_titles.eq(titles)
        });
        let (sampled, measured) = if is_edited { (8, 1) } else { (SAMPLED_ROWS, 12) };
        let width_of = |text: String| {
            ui.painter().layout_no_wrap(text, theme::regular(13.0), egui::Color32::PLACEHOLDER).size().x
        };
        let width = |column: usize| {
            let mut texts: Vec<_> =
                (0..rows).rev().step_by(rows / sampled + 1).map(|row| data.text(row, column)).collect();
            texts.sort_by(|a, b| (b.len(), b).cmp(&(a.len(), a)));
            texts.dedup();
            let texts = texts.into_iter().take(measured).chain([data.columns[column].title.clone()]);
            let needed =
                (texts.map(width_of).fold(0.0, f32::max) + 2.0).clamp(20.0, 420.0) + CELL_PADDING * 2.0;
            if is_edited { needed.max(self.widths[column]) } else { needed }
        };
        self.widths = (0..data.columns.len()).map(width).collect();
    }

    /// Shows the grid, and returns what the user did. `selection_version` must change whenever the selection does.
    /// `menu` fills the context menu of the selected rows.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        data: &Rc<GridData>,
        selection_version: u64,
        is_selected: &dyn Fn(Object) -> bool,
        menu: &mut dyn FnMut(&mut Ui),
    ) -> Option<GridEvent> {
        self.arrange(ui, data);
        let spare = (ui.available_width() - self.widths.iter().sum::<f32>()).max(0.0)
            / self.widths.len().max(1) as f32;
        let mut widths: Vec<f32> = self.widths.iter().map(|width| width + spare.min(60.0).floor()).collect();
        // The last column shrinks if that avoids scrolling sideways.
        let excess = widths.iter().sum::<f32>() - ui.available_width();
        if let Some(last) = widths.last_mut().filter(|last| excess > 0.0 && **last - excess >= 96.0) {
            *last -= excess.ceil();
        }
        let mut pass = GridPass { id: ui.scope_id().with("grid"), data, is_selected, widths, event: None };
        if std::mem::replace(&mut self.seen_selection, selection_version) != selection_version {
            self.follow_selection(&pass);
        }
        let whole = ui.interact(ui.available_rect_before_wrap(), pass.id, Sense::focusable_noninteractive());
        whole.widget_info(|| WidgetInfo::labeled(Role::Table, true, "Table"));
        if ui.memory(|memory| memory.has_focus(pass.id)) && self.editor.is_none() {
            self.handle_keys(ui, &mut pass);
        }

        let width = pass.widths.iter().sum::<f32>().max(ui.available_width());
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ui.set_width(width);
            self.header(ui, &pass, width);
            ScrollArea::vertical().auto_shrink(false).animated(false).min_scrolled_height(0.0).show_rows(
                ui,
                ROW_HEIGHT,
                self.order.len(),
                |ui, places| {
                    if let Some(place) = self.scroll_to.take() {
                        let x = ui.clip_rect().center().x;
                        let top = ui.max_rect().top() + (place as f32 - places.start as f32) * ROW_HEIGHT;
                        ui.scroll_to_rect(Rect::from_x_y_ranges(x..=x, top..=top + ROW_HEIGHT), None);
                    }
                    for place in places {
                        self.row(ui, &mut pass, place, width, menu);
                    }
                },
            );
        });
        pass.event
    }
}
