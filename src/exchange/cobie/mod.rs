//! COBie 2.4 workbooks, in and out.

mod export;
mod jobs;
mod pick_lists;
mod places;
mod products;
#[cfg(test)]
mod quality_tests;
mod rows;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use self::rows::{CobieRow, CobieWorkbook};
use crate::edit::{Edit, Editable};
use crate::model::{GlobalId, Id, Object, Project, Record};
use crate::projection::Groups;
use crate::tables::Sheet;
use crate::text::{counted, identity_key};

pub use self::export::export;

const SHEETS: [&str; 9] =
    ["Contact", "Facility", "Floor", "Space", "Zone", "Type", "Component", "Job", "Resource"];

/// Returns whether a workbook is COBie: at least two of its sheets have COBie's names and one of its typical columns.
pub fn is_cobie(sheets: &[Sheet]) -> bool {
    let book = CobieWorkbook::new(sheets);
    SHEETS
        .into_iter()
        .filter(|name| {
            book.has_column(name, "CreatedBy")
                || book.has_column(name, "FloorName")
                || book.has_column(name, "TypeName")
        })
        .count()
        >= 2
}

/// What an import did, in sentences for the planner.
#[derive(Default)]
pub struct CobieReport {
    /// How many records of each kind the workbook had.
    pub came_in: Vec<String>,
    pub warnings: Vec<String>,
    /// The rows that were left out, each with its sheet, its number and the reason.
    pub refused: Vec<String>,
    /// A sentence that names the sheets which were not read.
    pub unused: Option<String>,
}

/// An import under way. Each sheet is read by a method in `places`, `products` or `jobs`.
struct CobieImporter<'a> {
    edit: &'a mut Edit,
    /// The project as it was, in which rows are looked up.
    before: Project,
    book: CobieWorkbook<'a>,
    /// The facility's name. A row with no identifier gets one that is derived from this and its own name.
    facility: String,
    /// The record that each name on each sheet stands for.
    named: FxHashMap<(&'static str, String), Object>,
    /// The ids that earlier rows have taken.
    claimed: FxHashSet<GlobalId>,
    /// The company of each contact, by its address.
    companies: FxHashMap<String, crate::model::Contact>,
    came_in: Vec<String>,
}

/// Adds a workbook to the project. A record that the project has is recognised by its identifier or else by its name,
/// and gains only what it lacked.
pub fn import(edit: &mut Edit, sheets: &[Sheet], file_name: &str) -> CobieReport {
    let before = edit.project().clone();
    let book = CobieWorkbook::new(sheets);
    let facility = book.rows("Facility").first().map_or(file_name.to_owned(), |row| row.name());
    let mut importer = CobieImporter {
        edit,
        before,
        book,
        facility,
        named: FxHashMap::default(),
        claimed: FxHashSet::default(),
        companies: FxHashMap::default(),
        came_in: Vec::new(),
    };
    importer.contacts();
    let length_m = importer.places();
    importer.zones();
    let fixed = importer.types(length_m);
    let components = importer.components(&fixed);
    importer.resources();
    importer.jobs(&components);
    let unused = sheets.iter().filter(|sheet| {
        sheet.rows.len() > 1 && !SHEETS.iter().any(|name| identity_key(name) == identity_key(&sheet.name))
    });
    let unused = unused.map(|sheet| sheet.name.as_str()).collect::<Vec<_>>().join(", ");
    let currency = importer.currency();
    let (mut warnings, refused) = importer.book.problems();
    warnings.extend(currency);
    CobieReport {
        came_in: importer.came_in,
        warnings,
        refused,
        unused: (!unused.is_empty()).then(|| format!("Sheets that were not used: {unused}")),
    }
}

impl CobieImporter<'_> {
    /// Saves what `row` describes, or reports the row as refused. A workbook may give two records one name.
    fn save(&mut self, row: &CobieRow<'_>, record: impl Editable) {
        if let Err(refusal) = self.edit.leniently(|edit| record.save(edit)) {
            row.refuse(&refusal.0);
        }
    }

    /// Returns the id of the record that `row` is about, which is a new id if the project has no such record. `by_name`
    /// is asked only if no identifier is known, and is told which ids are still free.
    fn identify<T: Record>(
        &mut self,
        row: &CobieRow<'_>,
        by_name: impl FnOnce(&dyn Fn(Id<T>) -> bool) -> Option<Id<T>>,
    ) -> Id<T> {
        let stated = ["ExtIdentifier", "ExternalIdentifier", "ExternalFacilityIdentifier"]
            .into_iter()
            .find_map(|column| GlobalId::parse(&row.text(column)));
        let mut derived = GlobalId::derived(&format!(
            "COBie {} {} {}",
            self.facility,
            row.sheet,
            identity_key(&row.name())
        ));
        while self.claimed.contains(&derived) {
            derived = GlobalId::derived(derived.as_str());
        }
        let is_free = |id: Id<T>| !self.claimed.contains(&id.global());
        let is_usable = |id: &GlobalId| {
            is_free(id.typed()) && self.before.find(*id).is_none_or(|object| object.id::<T>().is_some())
        };
        let own = [stated.filter(is_usable), Some(derived)].into_iter().flatten().map(GlobalId::typed::<T>);
        let id = own
            .clone()
            .find(|id| self.before.get(*id).is_some())
            .or_else(|| by_name(&is_free))
            .or(own.clone().next())
            .unwrap_or(derived.typed());
        self.claimed.insert(id.global());
        self.named.entry((row.sheet, identity_key(&row.name()))).or_insert(id.into());
        id
    }

    /// Returns the record that `name` stands for on a sheet that has been read.
    fn named<T: Record>(&self, sheet: &'static str, name: &str) -> Option<Id<T>> {
        self.named.get(&(sheet, identity_key(name)))?.id()
    }

    /// Returns the records of `sheet` that a cell lists with commas between them. A name may have commas too.
    fn listed<T: Record>(&self, row: &CobieRow<'_>, column: &str, sheet: &'static str) -> Vec<Id<T>> {
        let text = row.text(column);
        let parts: Vec<_> = text.split(',').collect();
        let mut ids = Vec::new();
        let mut start = 0;
        while start < parts.len() {
            let known = (start + 1..=parts.len().min(start + 8))
                .rev()
                .find_map(|end| Some((end, self.named(sheet, &parts[start..end].join(","))?)));
            if known.is_none() && !parts[start].trim().is_empty() {
                row.warn(
                    &format!("{column} names something that the sheet {sheet} does not have"),
                    parts[start].trim(),
                );
            }
            if let Some((_, id)) = known
                && !ids.contains(&id)
            {
                ids.push(id);
            }
            start = known.map_or(start + 1, |(end, _)| end);
        }
        ids
    }

    /// Adds to the report how many records came in, and how many of them the project had.
    fn count<T: Record>(&mut self, ids: &[Id<T>], [one, many]: [&str; 2]) {
        let known = ids.iter().filter(|id| self.before.get(**id).is_some()).count();
        let already = if known > 0 { format!(", of which the project had {known}") } else { String::new() };
        if !ids.is_empty() {
            self.came_in.push(counted(ids.len(), one, many) + &already);
        }
    }
}

/// Groups the records of one kind by name, for the rows whose identifier the project does not have.
fn by_name<T: Record>(project: &Project, name: impl Fn(&T) -> &String) -> Groups<String, Id<T>> {
    let mut names = Groups::default();
    for record in T::register(project).iter() {
        names.add(identity_key(name(record)), record.id());
    }
    names
}

/// Returns the candidate that is still free, if exactly one is.
fn only<T>(candidates: &[Id<T>], is_free: &dyn Fn(Id<T>) -> bool) -> Option<Id<T>> {
    let mut free = candidates.iter().copied().filter(|id| is_free(*id));
    free.next().filter(|_| free.next().is_none())
}

/// Sets `text` if it is empty.
fn fill(text: &mut String, with: String) {
    if text.is_empty() {
        *text = with;
    }
}
