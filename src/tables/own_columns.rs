//! The planner's own fields as columns of the tables of people, spaces and items.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::import::{ImportRow, is_date, is_yes_or_no};
use super::{Cell, CellFormat, Column, ITEMS, PEOPLE, SPACES, Table, Value};
use crate::model::{FieldKind, FieldOwner, OwnValue, Project, Vocabulary};
use crate::text::{alnum_key, identity_key, is_among, words_of};

/// A column with more different answers than this is text, and no choice.
const MOST_CHOICES: usize = 12;

impl Column {
    /// Returns the column of an own field. It is made once for each name and kind and then kept, so that it can be used
    /// wherever a built-in column can.
    pub fn own(name: &str, kind: FieldKind) -> &'static Self {
        static MADE: Mutex<BTreeMap<(String, u8), &Column>> = Mutex::new(BTreeMap::new());
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry((name.to_owned(), kind as u8)).or_insert_with(|| {
            let name: &'static str = name.to_owned().leak();
            let format = match kind {
                FieldKind::Text | FieldKind::Choice => CellFormat::Text,
                FieldKind::Number => CellFormat::Measure,
                FieldKind::Date => CellFormat::Date,
                FieldKind::YesNo => CellFormat::YES_NO,
            };
            Box::leak(Box::new(Self { format, own_kind: Some(kind), ..Self::text(name, name) }))
        })
    }
}

impl Table {
    pub fn of_owner(owner: FieldOwner) -> &'static Self {
        match owner {
            FieldOwner::People => &PEOPLE,
            FieldOwner::Spaces => &SPACES,
            FieldOwner::Items => &ITEMS,
        }
    }

    /// Returns whose own fields the table has, if it can have any.
    pub fn owner(&self) -> Option<FieldOwner> {
        FieldOwner::ALL.iter().copied().find(|owner| Self::of_owner(*owner) == self)
    }

    /// Returns the exported column that an own field of this name could not be told from.
    pub fn built_in(&self, name: &str) -> Option<&'static Column> {
        self.written_columns().find(|column| alnum_key(column.key) == alnum_key(name))
    }

    pub fn own_columns(&self, project: &Project) -> Vec<&'static Column> {
        let fields = self.owner().into_iter().flat_map(|owner| project.own_fields(owner));
        fields.map(|field| Column::own(&field.name, field.kind)).collect()
    }
}

impl From<&OwnValue> for Value {
    fn from(value: &OwnValue) -> Self {
        match value {
            OwnValue::Text(text) => text.into(),
            OwnValue::Number(number) => Self::Number(*number),
            OwnValue::Date(date) => Self::Date(*date),
            OwnValue::YesNo(is_so) => Self::yes_no(*is_so),
        }
    }
}

/// Returns what a row has under an own column. The outer `None` leaves the stored value alone.
pub(super) fn own_value(row: &ImportRow, column: Column) -> Result<Option<Option<OwnValue>>, String> {
    Ok(match column.own_kind {
        _ if !row.has(column) => None,
        Some(FieldKind::Number) => row.number(column).map(|number| number.map(OwnValue::Number)),
        Some(FieldKind::Date) => row.date(column).map(|date| date.map(OwnValue::Date)),
        Some(FieldKind::YesNo) => Some(row.yes_no(column)?.map(OwnValue::YesNo)),
        _ => Some(row.filled(column).map(|text| OwnValue::Text(text.to_owned()))),
    })
}

/// Returns the kind of field that holds all of a column's cells without changing any.
pub(super) fn kind_for<'a>(header: &str, cells: impl Iterator<Item = &'a Cell>) -> FieldKind {
    let cells: Vec<_> = cells.filter(|cell| !cell.is_empty() && **cell != Cell::Uncalculated).collect();
    let all = |test: &dyn Fn(&Cell) -> bool| !cells.is_empty() && cells.iter().all(|cell| test(cell));
    let says = |list: &str| words_of(header).iter().any(|word| is_among(list, word));
    // Nobody adds up phone numbers, and a later one may start with a zero.
    let is_code = says(
        "phone ext extension tel mobile fax id no nr number code zip postcode locker key badge centre center",
    );
    let is_number = |cell: &Cell| {
        let text = cell.text();
        let is_plain =
            text.parse::<f64>().is_ok_and(|number| number.abs() < 1e9 && !text.contains(['e', 'E', '+']));
        let has_lead = text.starts_with('0') && text.len() > 1 && !text.starts_with("0.");
        !has_lead && (is_plain || matches!(cell.stored(), Cell::Number(number) if number.abs() < 1e9))
    };
    let is_figure = |cell: &Cell| cell.text().parse::<f64>().is_ok();
    let answers: rustc_hash::FxHashSet<_> = cells.iter().map(|cell| identity_key(&cell.text())).collect();
    let is_asked = header.ends_with('?') || says("needs need is has requires");
    // Where most answers have a remark, the remarks are what the column is for.
    let is_terse = cells.iter().filter(|cell| cell.text().trim().contains(' ')).count() * 2 < cells.len();
    if (is_terse && all(&|cell| is_yes_or_no(&cell.text()) && (is_asked || !is_figure(cell))))
        || (cells.is_empty() && is_asked)
    {
        FieldKind::YesNo
    } else if !is_code && all(&is_number) {
        FieldKind::Number
    } else if all(&|cell| !is_figure(cell) && is_date(&cell.stored().text())) {
        FieldKind::Date
    } else if !is_code
        && !says("note notes comment comments remarks")
        && (1..=MOST_CHOICES).contains(&answers.len())
        && cells.len() >= answers.len() * 3
    {
        FieldKind::Choice
    } else {
        FieldKind::Text
    }
}
