//! What an import does with each row. The dialog and `--dry-run` show the same report.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::SheetLayout;
use super::lookalikes::Lookalike;
use crate::model::{PersonId, Project};
use crate::tables::{Cell, Sheet, TabStart, Table, TableData, Value};
use crate::text::{counted, listed};

/// What became of one row.
#[derive(Clone, Debug, PartialEq)]
pub enum RowOutcome {
    Added,
    /// The text gives each changed value as it was and as it will be.
    Changed(String),
    Unchanged,
    Refused(String),
}

impl RowOutcome {
    pub const LABELS: [&str; 4] = ["Added", "Changed", "Left alone", "Refused"];

    /// Returns an index into `LABELS` and [`ImportReport::counts`].
    pub fn index(&self) -> usize {
        match self {
            Self::Added => 0,
            Self::Changed(_) => 1,
            Self::Unchanged => 2,
            Self::Refused(_) => 3,
        }
    }

    pub fn detail(&self) -> &str {
        if let Self::Changed(detail) | Self::Refused(detail) = self { detail } else { "" }
    }
}

#[derive(Clone, Debug)]
pub struct RowReport {
    pub row: usize,
    pub outcome: RowOutcome,
}

/// A row that was accepted, although it names a room that the project does not have.
#[derive(Clone, Debug)]
pub struct Unplaced {
    pub row: usize,
    pub reason: String,
}

/// What an import did. Rows are known by the numbers that a spreadsheet program shows.
pub struct ImportReport {
    pub table: &'static Table,
    pub rows: Vec<RowReport>,
    /// The headers of columns that were not read.
    pub ignored: Vec<String>,
    /// What was mended or skipped, by row.
    pub notes: Vec<(usize, String)>,
    pub unplaced: Vec<Unplaced>,
    /// The rows that were taken for moves out because they have no destination.
    pub blank_destinations: Vec<usize>,
    /// The names of the schedules that the moves go into.
    pub schedules: BTreeSet<String>,
    /// The rows of items whose holder is not in the project, each with that name.
    pub unknown_holders: Vec<(usize, String)>,
    /// People of the project whom a sheet of people does not list.
    pub missing: Vec<PersonId>,
    /// How many people are listed in a room with desks but at none of them.
    pub without_desk: usize,
    /// How many of those were given a desk.
    pub given_desks: usize,
    /// Whether a row was refused for a date that can be read in two ways.
    pub asks_date_order: bool,
    /// Whether a row was refused for a number that can be read in two ways.
    pub asks_decimal_mark: bool,
    /// A sentence in figures for each kind of loss, such as people who are unseated.
    pub harm: Vec<String>,
    /// What the planner should look at, by row.
    pub doubts: Vec<(usize, String)>,
    pub hidden_rows: Vec<usize>,
    /// Whether an empty cell was passed over that could have emptied a value.
    pub has_kept_values: bool,
    /// How many rows were refused because a known person has a wholly different name or id.
    pub changed_identities: usize,
    /// How many people are named beside an item that moves, and have no row of their own.
    pub named_beside_items: usize,
    /// The planned moves of the sheet's schedules that it does not list, in words.
    pub unlisted_moves: Vec<String>,
    /// Whether the sheet is about people or things that already move, and would leave some of the older moves standing.
    pub may_be_a_revision: bool,
    pub staff_changes: Option<crate::edit::StaffChanges>,
    /// What became of planned moves in and out whose people have other days or seats now, in sentences.
    pub followed_moves: Vec<String>,
    /// The spaces that get more people than they have seats, each with its people.
    pub overfull: Vec<String>,
    /// The rows that are struck through in the workbook.
    pub struck_rows: Vec<usize>,
    /// The new departments that may be other spellings, whether they were joined or not.
    pub lookalikes: Vec<Lookalike>,
    /// The columns that were recognised by their cells, in words.
    guessed: Vec<String>,
    tabs: Vec<TabStart>,
    pub(super) skips_hidden_rows: bool,
    pub(super) is_text_file: bool,
    guessed_encoding: Option<&'static str>,
}

impl ImportReport {
    pub(super) fn new(sheet: &Sheet, layout: &SheetLayout) -> Self {
        let unread = layout.unread(sheet).into_iter().map(|index| (index, &layout.headers[index]));
        let name = |(index, header): (usize, &String)| {
            if header.is_empty() { format!("column {}", crate::text::letters(index)) } else { header.clone() }
        };
        let guess = |index: &usize| {
            Some(format!(
                "“{}” as {}",
                name((*index, &layout.headers[*index])),
                layout.columns[*index]?.title
            ))
        };
        Self {
            table: layout.table,
            rows: Vec::new(),
            ignored: unread.map(name).collect(),
            notes: Vec::new(),
            unplaced: Vec::new(),
            blank_destinations: Vec::new(),
            schedules: BTreeSet::new(),
            unknown_holders: Vec::new(),
            missing: Vec::new(),
            without_desk: 0,
            given_desks: 0,
            asks_date_order: false,
            asks_decimal_mark: false,
            harm: Vec::new(),
            doubts: Vec::new(),
            hidden_rows: Vec::new(),
            has_kept_values: false,
            changed_identities: 0,
            named_beside_items: 0,
            unlisted_moves: Vec::new(),
            may_be_a_revision: false,
            staff_changes: None,
            followed_moves: Vec::new(),
            overfull: Vec::new(),
            struck_rows: Vec::new(),
            lookalikes: Vec::new(),
            guessed: layout.guessed.iter().filter_map(guess).collect(),
            tabs: sheet.tabs.clone(),
            skips_hidden_rows: false,
            is_text_file: sheet.separator.is_some(),
            guessed_encoding: sheet.guessed_encoding,
        }
    }

    /// Returns a row's number as a spreadsheet program shows it, with its tab if several are read.
    pub fn row_name(&self, row: usize) -> String {
        match self.tabs.iter().rfind(|tab| tab.after_row < row) {
            Some(tab) => format!("{} of “{}”", row - tab.after_row, tab.name),
            None => row.to_string(),
        }
    }

    pub fn has_several_tabs(&self) -> bool {
        !self.tabs.is_empty()
    }

    fn row_names(&self, rows: &[usize]) -> String {
        listed(rows.iter().map(|row| self.row_name(*row)))
    }

    pub(super) fn warn(&mut self, row: usize, doubt: String) {
        self.doubts.push((row, doubt));
    }

    pub(super) fn refuse(&mut self, row: usize, reason: String) {
        // Whatever else was noted about the row no longer happens.
        while self.unplaced.pop_if(|unplaced| unplaced.row == row).is_some() {}
        while self.unknown_holders.pop_if(|(at, _)| *at == row).is_some() {}
        self.rows.push(RowReport { row, outcome: RowOutcome::Refused(crate::text::capitalised(&reason)) });
    }

    pub(super) fn sort(&mut self) {
        self.rows.sort_by_key(|row| row.row);
        self.notes.sort_by_key(|(row, _)| *row);
        self.doubts.sort_by_key(|(row, _)| *row);
        self.unplaced.sort_by_key(|unplaced| unplaced.row);
    }

    pub fn counts(&self) -> [usize; 4] {
        let mut counts = [0; 4];
        for row in &self.rows {
            counts[row.outcome.index()] += 1;
        }
        counts
    }

    /// Returns a line such as "12 added, 3 changed, 0 left alone, 1 refused".
    pub fn summary(&self) -> String {
        let parts = self
            .counts()
            .into_iter()
            .zip(RowOutcome::LABELS)
            .map(|(count, label)| format!("{count} {}", label.to_lowercase()));
        parts.collect::<Vec<_>>().join(", ")
    }

    pub fn refused(&self) -> impl Iterator<Item = (usize, &str)> {
        self.rows
            .iter()
            .filter(|row| matches!(row.outcome, RowOutcome::Refused(_)))
            .map(|row| (row.row, row.outcome.detail()))
    }

    /// Returns one sentence for each kind of thing that the planner should know, however many rows it concerns.
    pub fn warnings(&self) -> Vec<String> {
        const MOST_DOUBTS: usize = 3;
        let mut warnings = Vec::new();
        if !self.doubts.is_empty() {
            let first = self
                .doubts
                .iter()
                .take(MOST_DOUBTS)
                .map(|(row, doubt)| format!("Row {}: {doubt}", self.row_name(*row)));
            let more: Vec<_> = self.doubts.iter().skip(MOST_DOUBTS).map(|(row, _)| *row).collect();
            let more = (!more.is_empty()).then(|| format!("See also row {}.", self.row_names(&more)));
            warnings.push(first.chain(more).collect::<Vec<_>>().join(" "));
        }
        if !self.hidden_rows.is_empty() && !self.skips_hidden_rows {
            let rows = counted(self.hidden_rows.len(), "row is", "rows are");
            warnings.push(format!(
                "{rows} hidden in the workbook, and read all the same: row {}.",
                self.row_names(&self.hidden_rows)
            ));
        }
        if !self.struck_rows.is_empty() {
            let rows = counted(self.struck_rows.len(), "row is", "rows are");
            warnings.push(format!(
                "{rows} struck through, and left out: row {}.",
                self.row_names(&self.struck_rows)
            ));
        }
        if !self.overfull.is_empty() {
            warnings.push(format!("There are then more people than seats at {}.", listed(&self.overfull)));
        }
        if !self.followed_moves.is_empty() {
            warnings.push(self.followed_moves.join(" "));
        }
        if self.may_be_a_revision {
            warnings.push(format!(
                "This may be a revised list. The schedule keeps {} that the sheet lacks: {}.",
                counted(self.unlisted_moves.len(), "planned move", "planned moves"),
                listed(&self.unlisted_moves)
            ));
        }
        if !self.unplaced.is_empty() {
            let rows = counted(self.unplaced.len(), "row names", "rows name");
            let examples: Vec<_> = self
                .unplaced
                .iter()
                .take(3)
                .map(|unplaced| format!("Row {}: {}", self.row_name(unplaced.row), unplaced.reason))
                .collect();
            let outcome = "what is new comes in unplaced, and the rest stays where it is";
            warnings.push(format!(
                "{rows} a room that the project does not have; {outcome}. {}",
                examples.join(" ")
            ));
        }
        if !self.blank_destinations.is_empty() {
            warnings.push(format!(
                "With no destination, these rows move someone or something out of the building: {}.",
                self.row_names(&self.blank_destinations)
            ));
        }
        if let Some(name) = self.guessed_encoding {
            warnings.push(format!(
                "The file does not state its encoding and was read as {name}. If names look wrong, \
                 save it as UTF-8."
            ));
        }
        warnings
    }

    /// Returns what is worth knowing but needs no action.
    pub fn remarks(&self) -> Vec<String> {
        let ignored = (!self.ignored.is_empty())
            .then(|| format!("Ignored and not stored: {}.", self.ignored.join(", ")));
        let holders = self.unknown_holders.first().map(|(row, holder)| {
            let items = counted(self.unknown_holders.len(), "item is", "items are");
            format!("{items} not assigned, since the holder is not in the project (“{holder}” in row {row}).")
        });
        let schedules = listed(self.schedules.iter().map(|name| format!("“{name}”")));
        let schedules = (!schedules.is_empty()).then(|| format!("The moves go into {schedules}."));
        let tabs = listed(self.tabs.iter().map(|tab| format!("“{}”", tab.name)));
        let tabs = (!tabs.is_empty())
            .then(|| format!("The tabs {tabs} have the same headers, and are read together."));
        let guessed = (!self.guessed.is_empty())
            .then(|| format!("Guessed from what the columns hold: {}.", self.guessed.join(", ")));
        let staff = self.staff_changes.as_ref().map(|changes| changes.sentence());
        [tabs, guessed, ignored, holders, schedules, staff].into_iter().flatten().collect()
    }

    /// Returns the notes and warnings of each row.
    pub fn remarks_by_row(&self) -> FxHashMap<usize, String> {
        let mut remarks: FxHashMap<usize, String> = FxHashMap::default();
        let unplaced = self.unplaced.iter().map(|unplaced| (unplaced.row, &unplaced.reason));
        for (row, remark) in
            self.notes.iter().chain(&self.doubts).map(|(row, note)| (*row, note)).chain(unplaced)
        {
            remarks.entry(row).or_default().extend([remark, " "]);
        }
        remarks
    }

    /// Returns a sentence for each reason for which rows were skipped, such as being totals.
    pub fn skipped(&self) -> Vec<String> {
        let mut rows: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (row, note) in self.notes.iter().filter(|(_, note)| note.starts_with("Skipped")) {
            rows.entry(note.trim_end_matches('.')).or_default().push(*row);
        }
        rows.into_iter().map(|(note, rows)| format!("{note}: row {}.", self.row_names(&rows))).collect()
    }

    pub fn lookalike_sentence(&self) -> Option<String> {
        let pairs = listed(self.lookalikes.iter().map(|it| format!("“{}” for “{}”", it.name, it.meant)));
        (!pairs.is_empty()).then(|| format!("These new departments may be other spellings: {pairs}."))
    }

    pub fn missing_sentence(&self, project: &Project) -> Option<String> {
        let names = listed(self.missing.iter().map(|person| project.name_of(*person)));
        let people = counted(self.missing.len(), "person is", "people are");
        (!self.missing.is_empty()).then(|| format!("{people} in the project but not in this sheet: {names}."))
    }

    /// Returns the refused rows as they came, each with its reason, to be mended and imported again.
    pub fn refused_page(&self, sheet: &Sheet, layout: &SheetLayout) -> TableData {
        let reasons: FxHashMap<usize, &str> = self.refused().collect();
        let refused = || sheet.rows.iter().filter_map(|row| Some((row, reasons.get(&row.number)?)));
        let width = refused().map(|(row, _)| row.cells.len()).fold(layout.headers.len(), usize::max);
        let mut headers = layout.headers.clone();
        headers.resize(width, String::new());
        headers.extend(["Row in the original", "Why it was refused"].map(str::to_owned));
        let value = |cell: Option<&Cell>| match cell {
            Some(Cell::Number(number)) => Value::Number(*number),
            cell => cell.map(|cell| cell.text().into_owned()).into(),
        };
        let rows = refused().map(|(row, reason)| {
            (0..width)
                .map(|i| value(row.cells.get(i)))
                .chain([
                    if self.tabs.is_empty() { row.number.into() } else { self.row_name(row.number).into() },
                    (*reason).into(),
                ])
                .collect()
        });
        TableData { title: "Refused rows".to_owned(), headers, rows: rows.collect() }
    }
}
