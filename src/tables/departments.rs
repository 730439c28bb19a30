use jiff::civil::Date;

use super::import::{Applied, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{Colour, Department, DepartmentId};
use crate::projection::State;

pub static DEPARTMENTS: Table = Table {
    name: "departments",
    title: "Departments",
    columns: &[
        Column::DEPARTMENT,
        Column::text("parent", "Part of").or("parentdepartment"),
        Column::choice::<Colour>("colour", "Colour").or("color"),
        Column::text("people", "People").holding(CellFormat::Count).derived(),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["department", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut heads = rustc_hash::FxHashMap::<DepartmentId, usize>::default();
    for id in project.people.iter().filter_map(|person| person.department) {
        *heads.entry(id).or_default() += 1;
    }
    let row = |department: &Department| Row {
        object: department.id.into(),
        values: vec![
            (&department.name).into(),
            department.parent.map(|parent| project.name_of(parent)).into(),
            Value::word(&department.colour),
            heads.get(&department.id).copied().unwrap_or(0).into(),
            department.id.into(),
        ],
    };
    project.by_name().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    // Names are settled first, so that a row can name a parent that comes further down.
    let mut ids = Vec::new();
    for record in records {
        let id = importer.attempt(record, |importer| {
            record.choice::<Colour>("colour")?;
            let id = match (importer.by_global_id::<Department>(record)?, record.filled("department")) {
                (Some(id), None) => id,
                (Some(id), Some(name)) => importer.rename_department(id, name).map(|()| id)?,
                (None, name) => {
                    importer.department_or_new(name.ok_or("It has no department name.")?, record.global_id()?)
                }
            };
            importer.claim(id, record).map(|()| id)
        });
        ids.extend(id.map(|id| (record, id)));
    }
    for (record, id) in ids {
        importer.each(std::slice::from_ref(record), |importer, record| {
            if let Some(parent) = record.text("parent") {
                let parent = (!parent.is_empty()).then(|| importer.department_or_new(parent, None));
                importer.edit.set_parent(id, parent).map_err(|refusal| refusal.0)?;
            }
            let colour = record.choice("colour")?;
            importer.edit.change([id], |department| department.colour = colour.unwrap_or(department.colour));
            Ok(Applied::from(id))
        });
    }
}
