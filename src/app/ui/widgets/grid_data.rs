//! The data that a grid shows, and the order that sorting and filtering put it in.

use std::cell::OnceCell;

use crate::model::Object;
use crate::tables::{CellFormat, Column, ColumnRole, TableData, Value};
use crate::text::{long_date, search_key, short_date};

pub struct GridColumn {
    pub title: String,
    pub format: CellFormat,
    /// The table's column that edits go to, if the cells can be edited.
    pub edits: Option<&'static Column>,
}

impl GridColumn {
    pub fn plain(title: &str) -> Self {
        Self { title: title.to_owned(), format: CellFormat::Text, edits: None }
    }

    pub fn of(column: &'static Column) -> Self {
        Self {
            title: column.title.to_owned(),
            format: column.format,
            edits: Some(column).filter(|entry| entry.role == ColumnRole::Stored),
        }
    }

    /// Formats a value for display.
    pub fn text(&self, value: &Value) -> String {
        match (self.format, value) {
            (CellFormat::Choice(choices), Value::Text(word)) => choices()
                .iter()
                .find(|entry| entry.0 == word)
                .map_or(word.as_str(), |entry| entry.1)
                .to_owned(),
            (CellFormat::Measure, Value::Number(number)) if number.fract() == 0.0 => format!("{number:.0}"),
            (CellFormat::Measure, Value::Number(number)) => format!("{number:.2}"),
            (_, Value::Money(amount)) => amount.grouped(),
            (CellFormat::Date, Value::Date(date)) => long_date(*date),
            (_, Value::Date(date)) => short_date(*date),
            (_, Value::List(entries)) => entries.join(", "),
            (_, value) => value.to_string(),
        }
    }
}

pub struct GridData {
    pub columns: Vec<GridColumn>,
    pub rows: GridRows,
    /// The object of each row. It is empty if rows cannot be selected.
    pub objects: Vec<Object>,
}

/// The cells of a grid, by row. With `lazy`, each row is made when it is first read.
pub struct GridRows {
    cells: Vec<OnceCell<Vec<Value>>>,
    make: Box<dyn Fn(usize) -> Vec<Value>>,
}

impl GridRows {
    pub fn lazy(count: usize, make: impl Fn(usize) -> Vec<Value> + 'static) -> Self {
        Self { cells: vec![OnceCell::new(); count], make: Box::new(make) }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }
}

impl From<Vec<Vec<Value>>> for GridRows {
    fn from(rows: Vec<Vec<Value>>) -> Self {
        Self { cells: rows.into_iter().map(OnceCell::from).collect(), make: Box::new(|_| Vec::new()) }
    }
}

impl std::ops::Index<usize> for GridRows {
    type Output = [Value];

    fn index(&self, row: usize) -> &[Value] {
        self.cells[row].get_or_init(|| (self.make)(row))
    }
}

impl GridData {
    pub fn new(titles: &[&str], rows: impl IntoIterator<Item = (Object, Vec<Value>)>) -> Self {
        let (objects, rows): (_, Vec<_>) = rows.into_iter().unzip();
        Self {
            columns: titles.iter().map(|title| GridColumn::plain(title)).collect(),
            rows: rows.into(),
            objects,
        }
    }

    /// Moves the columns with these titles to the front, in this order.
    pub fn led_by(mut self, titles: &[&str]) -> Self {
        for (place, title) in titles.iter().enumerate() {
            if let Some(found) = self.columns.iter().skip(place).position(|column| column.title == *title) {
                self.columns[place..=place + found].rotate_right(1);
                for row in self.rows.cells.iter_mut().filter_map(OnceCell::get_mut) {
                    row[place..=place + found].rotate_right(1);
                }
            }
        }
        self
    }

    pub fn text(&self, row: usize, column: usize) -> String {
        self.rows[row].get(column).map(|value| self.columns[column].text(value)).unwrap_or_default()
    }

    pub fn row_text(&self, row: usize) -> String {
        let cells =
            (0..self.columns.len()).map(|column| self.text(row, column)).filter(|text| !text.is_empty());
        cells.collect::<Vec<_>>().join(", ")
    }

    /// Returns the rows that hold every word of `filter`, sorted by a column, ascending or not. A descending sort
    /// leaves empty cells last.
    pub fn order(&self, filter: &str, sort: Option<(usize, bool)>) -> Vec<usize> {
        let filter = search_key(filter);
        // "Manager: Ada" looks only in the column whose title begins so.
        let in_column =
            filter.split_once(':').filter(|(title, _)| !title.is_empty()).and_then(|(title, wanted)| {
                Some((
                    self.columns
                        .iter()
                        .position(|column| search_key(&column.title).starts_with(title.trim()))?,
                    wanted.trim(),
                ))
            });
        let yes = Value::yes_no(true);
        let passes = |row: &usize| {
            if let Some((column, wanted)) = in_column {
                let text = self.rows[*row].get(column).map(|value| self.columns[column].text(value));
                return text.is_some_and(|text| !text.is_empty() && search_key(&text).contains(wanted));
            }
            // A yes is also found by the title of its column.
            let ticked = self.columns.iter().zip(&self.rows[*row]).filter(|(_, value)| **value == yes);
            let text =
                search_key(&ticked.fold(self.row_text(*row), |text, (column, _)| text + " " + &column.title));
            filter.split_whitespace().all(|word| text.contains(word))
        };
        let mut order: Vec<usize> =
            (0..self.rows.len()).filter(|row| filter.is_empty() || passes(row)).collect();
        if let Some((column, is_ascending)) = sort {
            let value = |row: usize| self.rows[row].get(column).unwrap_or(&Value::Empty);
            order.sort_by_cached_key(|row| value(*row).sort_key());
            if !is_ascending {
                let filled = order.partition_point(|row| *value(*row) != Value::Empty);
                order[..filled].reverse();
            }
        }
        order
    }

    /// Returns `rows` as a table, for the clipboard.
    pub fn page(&self, rows: impl Iterator<Item = usize>) -> TableData {
        let cell = |(column, value): (&GridColumn, &Value)| {
            if let Value::Text(_) = value { column.text(value).into() } else { value.clone() }
        };
        let rows = rows.map(|row| self.columns.iter().zip(&self.rows[row]).map(cell).collect()).collect();
        TableData {
            title: String::new(),
            headers: self.columns.iter().map(|column| column.title.clone()).collect(),
            rows,
        }
    }
}
