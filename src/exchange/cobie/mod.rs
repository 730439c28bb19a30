//! COBie 2.4 workbooks, in and out.

mod export;
mod jobs;
mod places;
mod products;
mod rows;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use self::rows::{CobieRow, CobieWorkbook};
use crate::edit::Edit;
use crate::model::{GlobalId, Id, Object, Project, Record};
use crate::projection::Groups;
use crate::tables::Sheet;
use crate::text::{counted, identity_key};

pub use self::export::export;

const SHEETS: [&str; 9] =
    ["Contact", "Facility", "Floor", "Space", "Zone", "Type", "Component", "Job", "Resource"];

/// Told by its sheets' names and by the column that every COBie sheet has.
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

#[derive(Default)]
pub struct CobieReport {
    pub came_in: Vec<String>,
    pub warnings: Vec<String>,
    /// Rows that say nothing of what they are about, each with its place.
    pub refused: Vec<String>,
    pub unused: Option<String>,
}

struct CobieImporter<'a> {
    edit: &'a mut Edit,
    /// The project as it was, in which rows are looked up.
    before: Project,
    book: CobieWorkbook<'a>,
    /// Rows with no identifier get one from this and their name.
    facility: String,
    /// What each sheet's names stand for.
    named: FxHashMap<(&'static str, String), Object>,
    claimed: FxHashSet<GlobalId>,
    came_in: Vec<String>,
}

/// What the project has is known by identifier and then by name, and gains only what it lacked.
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
        came_in: Vec::new(),
    };
    importer.contacts();
    let units = importer.places();
    importer.zones();
    let fixed = importer.types(units);
    let components = importer.components(&fixed);
    importer.resources();
    importer.jobs(&components);
    let unused = sheets.iter().filter(|sheet| {
        sheet.rows.len() > 1 && !SHEETS.iter().any(|name| identity_key(name) == identity_key(&sheet.name))
    });
    let unused = unused.map(|sheet| sheet.name.as_str()).collect::<Vec<_>>().join(", ");
    let (warnings, refused) = importer.book.problems();
    CobieReport {
        came_in: importer.came_in,
        warnings,
        refused,
        unused: (!unused.is_empty()).then(|| format!("Sheets that were not used: {unused}")),
    }
}

impl CobieImporter<'_> {
    /// The id of what `row` is about: that of a record which the project has, or else a new one. `by_name` is asked last.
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

    fn named<T: Record>(&self, sheet: &'static str, name: &str) -> Option<Id<T>> {
        self.named.get(&(sheet, identity_key(name)))?.id()
    }

    /// What a cell lists with commas between, although a name may have commas too.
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
            ids.extend(known.map(|(_, id)| id).filter(|id| !ids.contains(id)));
            start = known.map_or(start + 1, |(end, _)| end);
        }
        ids
    }

    fn count<T: Record>(&mut self, ids: &[Id<T>], [one, many]: [&str; 2]) {
        let known = ids.iter().filter(|id| self.before.get(**id).is_some()).count();
        let already = if known > 0 { format!(", of which the project had {known}") } else { String::new() };
        self.came_in.extend((!ids.is_empty()).then(|| counted(ids.len(), one, many) + &already));
    }
}

/// The records of one kind by name, for those rows whose identifier the project does not have.
fn by_name<T: Record>(project: &Project, name: impl Fn(&T) -> &String) -> Groups<String, Id<T>> {
    let mut names = Groups::default();
    for record in T::register(project).iter() {
        names.add(identity_key(name(record)), record.id());
    }
    names
}

/// The only one of `candidates` that is still free.
fn only<T>(candidates: &[Id<T>], is_free: &dyn Fn(Id<T>) -> bool) -> Option<Id<T>> {
    let mut free = candidates.iter().copied().filter(|id| is_free(*id));
    free.next().filter(|_| free.next().is_none())
}

fn fill(text: &mut String, with: String) {
    if text.is_empty() {
        *text = with;
    }
}
