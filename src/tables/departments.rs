//! The `departments` table.

use rustc_hash::FxHashMap;

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::{Checked, Field, Input, Rows, derived, global_id, identifying, set_fields, stored};
use super::import::{ImportRow, Importer};
use super::plain::field;
use super::{Column, Table, table};
use crate::model::{Colour, Department, DepartmentId};
use crate::projection::State;
use crate::text::identity_key;

const PARENT: Column = Column::text("parent", "Part of").or("parentdepartment");
const COLOUR: Column = Column::choice::<Colour>("colour", "Colour").or("color");

const COLUMNS: &[Field<Department, Headcounts>] = &[
    identifying(DEPARTMENT, |department, _| (&department.name).into()),
    stored(
        PARENT,
        |department, view| department.parent.map(|id| view.project.name_of(id)).into(),
        set_parent,
    ),
    field!(colour, Choice, COLOUR),
    derived(Column::count("people", "People"), |department, view| {
        view.extra.get(&department.id).copied().unwrap_or(0).into()
    }),
    global_id(),
    field!(sharing_ratio, Amount, "sharing_ratio", "People per desk", "peopleperdesk sharing deskshareratio"),
];

pub static DEPARTMENTS: Table =
    table!("departments", "Departments", COLUMNS, list).imported_by(apply, &[DEPARTMENT, GLOBAL_ID]);

type Headcounts = FxHashMap<DepartmentId, usize>;

fn list(state: State<'_>, rows: &mut Rows<Department, Headcounts>) {
    let mut headcounts = Headcounts::default();
    for id in state.project().people.iter().filter_map(|person| person.department) {
        *headcounts.entry(id).or_default() += 1;
    }
    for department in state.project().by_name() {
        rows.add(state, department, &headcounts);
    }
}

fn set_parent(department: &mut Department, input: &mut Input<'_, '_>) -> Checked {
    if input.row.has(PARENT) {
        let name = input.row.filled(PARENT);
        department.parent = name.map(|name| input.importer.department_or_new(name, None)).transpose()?;
    }
    Ok(())
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    // Names are settled first, so that a row can name a parent that comes further down.
    let mut found = Vec::new();
    let mut parents = FxHashMap::default();
    for row in rows {
        if let Some(id) = importer.attempt(row, |importer| find_or_add(importer, row, &mut parents)) {
            found.push((row, id));
        }
    }
    for (row, id) in found {
        importer.each([row], |importer, row| {
            let mut department = importer.project().get(id).cloned().ok_or("The department is gone.")?;
            set_fields(COLUMNS, &[PARENT], &mut department, importer, row, &mut ())?;
            importer.save(department)
        });
    }
}

/// Names are unique, so a second "Finance" under another parent is called "Finance (South)". `parents` holds the first
/// parent that the sheet gives each name.
fn distinct_name(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    name: &str,
    parents: &mut FxHashMap<String, String>,
) -> String {
    let Some(parent) = row.filled(PARENT) else { return name.to_owned() };
    let qualified = format!("{name} ({parent})");
    if importer.department(&qualified).is_some() {
        return qualified;
    }
    if *parents.entry(identity_key(name)).or_insert_with(|| identity_key(parent)) == identity_key(parent) {
        return name.to_owned();
    }
    importer.note(row, format!("Another department is called {name}, so this one is “{qualified}”."));
    qualified
}

fn find_or_add(
    importer: &mut Importer<'_>,
    row: &ImportRow,
    parents: &mut FxHashMap<String, String>,
) -> Checked<DepartmentId> {
    // A row with a bad colour must not add or rename a department.
    row.choice::<Colour>(COLOUR)?;
    let name = row.filled(DEPARTMENT);
    let id = match importer.by_global_id::<Department>(row)? {
        Some(id) => {
            if let Some(name) = name {
                importer.rename_department(id, name)?;
            }
            id
        }
        None => {
            let name = distinct_name(importer, row, name.ok_or("It has no department name.")?, parents);
            importer.department_or_new(&name, row.global_id()?)?
        }
    };
    importer.claim(id, row)?;
    Ok(id)
}
