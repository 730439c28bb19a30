use jiff::civil::Date;

use super::import::{Applied, Directory, ImportRow, Importer, parents_first};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{Extent, Project, Resource, ResourceKind};
use crate::projection::State;

pub static RESOURCES: Table = Table {
    name: "resources",
    title: "Resources",
    columns: &[
        Column::text("resource", "Resource"),
        Column::choice::<ResourceKind>("kind", "Kind"),
        Column::text("rate", "Rate").holding(CellFormat::Money),
        Column::text("unit", "Unit"),
        Column::text("crew", "In crew"),
        Column::text("supplier", "Supplier").or("subcontractor"),
        Column::text("number", "Number"),
        Column::text("group", "Group"),
        Column::choice::<Extent>("extent", "Taken up"),
        Column::text("description", "Skill or job"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["resource", "global_id"], apply }),
};

pub(super) fn directory(project: &Project) -> Directory<Resource> {
    Directory::of(project, |resource| &resource.name)
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let row = |(it, _): (&Resource, usize)| Row {
        object: it.id.into(),
        values: vec![
            (&it.name).into(),
            Value::word(&it.kind),
            Value::money(project, it.rate),
            (&it.unit).into(),
            it.parent.map(|crew| project.name_of(crew)).into(),
            (&it.supplier).into(),
            (&it.number).into(),
            (&it.group).into(),
            Value::word(&it.extent),
            (&it.description).into(),
            it.id.into(),
        ],
    };
    project.outline().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut names = directory(importer.project());
    importer.each(parents_first(records, "resource", "crew"), |importer, record| {
        let mut it = names.claim(importer, record, record.filled("resource"), |id, name| {
            Resource::new(id, name, ResourceKind::default())
        })?;
        for (column, text) in [
            ("resource", &mut it.name),
            ("unit", &mut it.unit),
            ("supplier", &mut it.supplier),
            ("number", &mut it.number),
            ("group", &mut it.group),
            ("description", &mut it.description),
        ] {
            record.write(column, text);
        }
        it.kind = record.choice("kind")?.unwrap_or(it.kind);
        record.write_choice("extent", &mut it.extent)?;
        record.write_money("rate", &mut it.rate)?;
        if record.text("crew").is_some() {
            it.parent = record.filled("crew").map(|crew| names.existing(crew, "crew")).transpose()?;
        }
        importer.edit.save_resource(it.clone()).map_err(|refusal| refusal.0)?;
        names.add(&it);
        Ok(Applied::from(it.id))
    });
}
