//! A search box over a list, worked with the keyboard or the pointer.

use egui::{Align2, Key, Modifiers, Sense, Ui, vec2};
use lucide_icons::Icon;

use super::{elided, paint_icon, paint_text, row, text_box};
use crate::app::ui::theme;
use crate::text::search_key;

const ROW_HEIGHT: f32 = 30.0;
const ROWS_IN_VIEW: f32 = 10.0;

pub struct SearchEntry<T> {
    pub value: T,
    pub icon: Icon,
    pub title: String,
    pub detail: String,
    /// Words that also find the entry, but are not shown.
    pub keywords: String,
}

pub struct SearchList<T> {
    entries: Vec<SearchEntry<T>>,
    /// The search keys of each entry's title and of all its words.
    search_keys: Vec<(String, String)>,
    query: String,
    matches: Vec<usize>,
    cursor: usize,
}

impl<T: Clone> SearchList<T> {
    pub fn new(entries: Vec<SearchEntry<T>>) -> Self {
        let search_keys = entries
            .iter()
            .map(|entry| {
                (
                    search_key(entry.title.trim_end_matches('…')),
                    search_key(&format!("{} {} {}", entry.title, entry.detail, entry.keywords)),
                )
            })
            .collect();
        Self { matches: (0..entries.len()).collect(), entries, search_keys, query: String::new(), cursor: 0 }
    }

    /// Finds the entries that hold every word of the query. The closest titles come first, then the entries that
    /// hold the words together, as in "Floor 4". Ties keep the given order.
    fn search(&mut self) {
        let query = search_key(&self.query);
        let has_all = |text: &str| query.split_whitespace().all(|word| text.contains(word));
        self.matches = (0..self.entries.len()).filter(|index| has_all(&self.search_keys[*index].1)).collect();
        self.matches.sort_by_cached_key(|index| {
            let (title, all) = &self.search_keys[*index];
            let is_word = format!(" {title} ").contains(&format!(" {query} "));
            (*title != query, !is_word, !title.starts_with(&query), !has_all(title), !all.contains(&query))
        });
        self.cursor = 0;
    }

    /// Shows the box and the list, and returns the value that was chosen.
    pub fn show(&mut self, ui: &mut Ui, hint: &str) -> Option<T> {
        let pressed = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let step = isize::from(pressed(Key::ArrowDown)) - isize::from(pressed(Key::ArrowUp));
        let is_entered = pressed(Key::Enter);
        let id = ui.scope_id().with("Search");
        if !ui.memory(|memory| memory.has_focus(id)) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let response = text_box(ui, "Search", &mut self.query, hint, ui.available_width());
        if response.changed() {
            self.search();
        }
        self.cursor = self.cursor.saturating_add_signed(step).min(self.matches.len().saturating_sub(1));
        let mut chosen = self.matches.get(self.cursor).filter(|_| is_entered).copied();

        ui.spacing_mut().item_spacing.y = 0.0;
        let height = ROW_HEIGHT * ROWS_IN_VIEW;
        let mut area =
            egui::ScrollArea::vertical().max_height(height).min_scrolled_height(height).auto_shrink(false);
        if step != 0 || response.changed() {
            area =
                area.vertical_scroll_offset((self.cursor as f32 - ROWS_IN_VIEW / 2.0).max(0.0) * ROW_HEIGHT);
        }
        area.show_rows(ui, ROW_HEIGHT, self.matches.len(), |ui, rows| {
            if self.matches.is_empty() {
                ui.add_space(theme::GAP);
                ui.weak("Nothing matches. Try a part of the name or number.");
            }
            for (place, index) in rows.filter_map(|place| Some((place, *self.matches.get(place)?))) {
                if entry_row(ui, &self.entries[index], place == self.cursor) {
                    chosen.get_or_insert(index);
                }
            }
        });
        chosen.map(|index| self.entries[index].value.clone())
    }
}

fn entry_row<T>(ui: &mut Ui, entry: &SearchEntry<T>, is_current: bool) -> bool {
    let palette = theme::palette(ui.ctx());
    let response = row(ui, vec2(ui.available_width(), ROW_HEIGHT), Sense::CLICK, &entry.title, is_current);
    let (icon, words) =
        response.rect.shrink2(vec2(6.0, 0.0)).split_left_right_at_x(response.rect.left() + 30.0);
    paint_icon(ui, icon, entry.icon, palette.quiet);
    let detail =
        elided(ui.painter(), &entry.detail, theme::regular(12.0), palette.quiet, words.width() * 0.6);
    let title = words.with_min_x(words.left() + 4.0).with_max_x(words.right() - detail.size().x - 12.0);
    paint_text(ui.painter(), title, Align2::LEFT_CENTER, &entry.title, theme::regular(13.0), palette.text);
    ui.painter().galley(
        Align2::RIGHT_CENTER.align_size_within_rect(detail.size(), words).min,
        detail,
        palette.quiet,
    );
    response.clicked()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_that_stand_together_come_before_scattered_ones() {
        let entry = |(title, detail): (&str, &str)| SearchEntry {
            value: (),
            icon: Icon::DoorOpen,
            title: title.to_owned(),
            detail: detail.to_owned(),
            keywords: String::new(),
        };
        let mut list =
            SearchList::new([("164", "Floor 1"), ("451", "Floor 4"), ("201", "Floor 2")].map(entry).into());
        list.query = "Floor 4".to_owned();
        list.search();
        assert_eq!(list.matches, [1, 0]);
    }
}
