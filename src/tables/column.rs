//! A column as the grid, the import and the export see it, whatever table it belongs to.

use crate::model::{FieldKind, Vocabulary};

/// What the cells of a column hold, which decides how they are read, aligned and edited.
#[derive(Clone, Copy, Debug)]
pub enum CellFormat {
    Text,
    /// Text, for which the grid offers these words with their labels.
    Choice(fn() -> Vec<(&'static str, &'static str)>),
    Count,
    Measure,
    Money,
    Date,
}

impl CellFormat {
    pub(super) const YES_NO: Self = Self::Choice(|| vec![("yes", "Yes"), ("no", "No")]);

    pub(super) const fn choice<V: Vocabulary>() -> Self {
        Self::Choice(|| V::ALL.iter().map(|choice| (choice.word(), choice.label())).collect())
    }
}

/// Whether a column is exported, imported and edited in the grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnRole {
    /// The column is exported, imported and edited.
    Stored,
    /// The column says which object or space is meant. It is exported and imported, but not edited by itself.
    Context,
    /// The column is exported, and ignored on import.
    Derived,
    /// The column is read from other people's sheets, and never exported.
    ImportOnly,
}

/// The header of a column. A table's list joins it to a getter and a setter, and gives it its role: see `field`.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// The header in exported sheets, and the name on the command line.
    pub key: &'static str,
    /// The header in the window.
    pub title: &'static str,
    pub format: CellFormat,
    pub role: ColumnRole,
    /// Other headers that mean this column, best first and separated by spaces. Each is in lower case, without spaces
    /// of its own, and has "no" for "number" or "#". One that starts with `?` is too vague to tell which table a sheet
    /// is.
    pub synonyms: &'static str,
    /// See [`Self::incidental`].
    pub(super) is_incidental: bool,
    /// What the column holds, if it is one of the planner's own fields.
    pub own_kind: Option<FieldKind>,
}

/// Columns are equal if their keys are.
impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key && self.own_kind == other.own_kind
    }
}

pub(super) const GLOBAL_ID: Column = Column::text("global_id", "Global id").or("guid ifcguid");
pub(super) const DEPARTMENT: Column = Column::text("department", "Department").or(
    "dept departmentname team orgunit organisationalunit organizationalunit businessunit division abteilung \
     departement service departamento afdeling",
);

impl Column {
    const fn new(key: &'static str, title: &'static str, format: CellFormat) -> Self {
        Self {
            key,
            title,
            format,
            role: ColumnRole::Stored,
            synonyms: "",
            is_incidental: false,
            own_kind: None,
        }
    }

    pub(super) const fn text(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::Text)
    }

    pub(super) const fn choice<V: Vocabulary>(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::choice::<V>())
    }

    pub(super) const fn yes_no(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::YES_NO)
    }

    pub(super) const fn count(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::Count)
    }

    pub(super) const fn measure(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::Measure)
    }

    pub(super) const fn money(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::Money)
    }

    pub(super) const fn date(key: &'static str, title: &'static str) -> Self {
        Self::new(key, title, CellFormat::Date)
    }

    /// Gives the column its [`Self::synonyms`].
    pub(super) const fn or(self, synonyms: &'static str) -> Self {
        Self { synonyms, ..self }
    }

    /// Marks a column whose headers are everyday words, such as "Phone", that also stand in letterheads and in the
    /// cells of other tables. It does not count when the header row is looked for. Where several headers fit it equally
    /// well, such as "Phone (work)" and "Phone (home)", only the first is read.
    pub(super) const fn incidental(self) -> Self {
        Self { is_incidental: true, ..self }
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.format, CellFormat::Count | CellFormat::Measure | CellFormat::Money)
    }
}
