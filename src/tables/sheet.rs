//! Cells as a file has them, on the way in and on the way out.

use std::borrow::Cow;

use super::Value;

/// One cell of a file. A workbook's date cell arrives as ISO text.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    Number(f64),
    /// A number or a date that its format shows otherwise, as 123 is shown as 00123.
    Formatted {
        shown: Box<str>,
        stored: Box<Cell>,
    },
    /// A formula that was saved without its result.
    Uncalculated,
}

impl Cell {
    /// Returns the cell without its format, as numbers and dates are read.
    pub fn stored(&self) -> &Self {
        if let Self::Formatted { stored, .. } = self { stored } else { self }
    }

    /// Returns the cell as it is shown.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Formatted { shown, .. } => (**shown).into(),
            Self::Uncalculated => "".into(),
            // Digits past the twelfth decimal place are only rounding errors of the spreadsheet.
            Self::Number(number) => format!("{number:.12}")
                .trim_end_matches('0')
                .trim_end_matches('.')
                .parse::<f64>()
                .unwrap_or(*number)
                .to_string()
                .into(),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetRow {
    /// The row's number as a spreadsheet program shows it.
    pub number: usize,
    pub cells: Vec<Cell>,
}

/// A text file, or one sheet of a workbook.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    /// The name on the sheet's tab, or empty for a text file.
    pub name: String,
    /// Blank rows are left out.
    pub rows: Vec<SheetRow>,
    /// What stood between the cells of a text file, which says something about its decimal mark.
    pub separator: Option<char>,
    /// The encoding, where it had to be guessed.
    pub guessed_encoding: Option<&'static str>,
    /// Whether the tab is hidden.
    pub is_hidden: bool,
    /// The numbers of the rows that are hidden or filtered away, in order.
    pub hidden_rows: Vec<usize>,
    /// The numbers of the rows in which every filled cell is struck through.
    pub struck_rows: std::collections::BTreeSet<usize>,
    /// Where each tab begins, if several are read as one. Their rows are numbered on.
    pub tabs: Vec<TabStart>,
    /// The list that this tab is a part of, if the tab is read alone.
    pub whole_list: Option<Box<Sheet>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TabStart {
    pub name: String,
    /// What has been added to the numbers of its rows.
    pub after_row: usize,
}

impl Sheet {
    pub fn of_text(rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let row = |(index, cells): (usize, Vec<String>)| SheetRow {
            number: index + 1,
            cells: cells.into_iter().map(Cell::Text).collect(),
        };
        Self { rows: rows.into_iter().enumerate().map(row).collect(), ..Self::default() }
    }

    /// Returns the top of the sheet, where its headers are, with cells renamed. Each pair is the identity key of a cell
    /// and its new text.
    pub fn with_headers_renamed(&self, pairs: &[(String, String)]) -> Self {
        let mut rows: Vec<SheetRow> = self.rows.iter().take(250).cloned().collect();
        for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
            if let Some((_, new)) =
                pairs.iter().find(|(old, _)| *old == crate::text::identity_key(&cell.text()))
            {
                *cell = Cell::Text(new.clone());
            }
        }
        Self { rows, ..Self::default() }
    }
}

/// A table ready to be written out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableData {
    pub title: String,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}
