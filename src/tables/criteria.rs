use jiff::civil::Date;

use super::import::{Applied, Directory, ImportRow, Importer};
use super::{CellFormat, Column, Reader, Row, Table, Value};
use crate::model::{Criterion, Project, Worse};
use crate::projection::State;

pub static CRITERIA: Table = Table {
    name: "criteria",
    title: "Criteria",
    columns: &[
        Column::text("criterion", "Criterion"),
        Column::text("unit", "Unit"),
        Column::choice::<Worse>("worse", "Worse is"),
        Column::text("maintain_at", "Maintain at").holding(CellFormat::Measure),
        Column::text("replace_at", "Replace at").holding(CellFormat::Measure),
        Column::text("lowest", "Scale from").holding(CellFormat::Measure).or("min minimum"),
        Column::text("highest", "Scale to").holding(CellFormat::Measure).or("max maximum"),
        Column::text("description", "Description"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["criterion", "global_id"], apply }),
};

pub(super) fn directory(project: &Project) -> Directory<Criterion> {
    Directory::of(project, |criterion| &criterion.name)
}

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let row = |it: &Criterion| Row {
        object: it.id.into(),
        values: vec![
            (&it.name).into(),
            (&it.unit).into(),
            Value::word(&it.worse),
            it.maintain_at.into(),
            it.replace_at.into(),
            it.lowest.into(),
            it.highest.into(),
            (&it.description).into(),
            it.id.into(),
        ],
    };
    state.project().by_name().into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut names = directory(importer.project());
    importer.each(records, |importer, record| {
        let mut it = names.claim(importer, record, record.filled("criterion"), Criterion::new)?;
        if let Some(name) = record.filled("criterion") {
            name.clone_into(&mut it.name);
        }
        record.write("unit", &mut it.unit);
        record.write("description", &mut it.description);
        for (column, number) in [
            ("maintain_at", &mut it.maintain_at),
            ("replace_at", &mut it.replace_at),
            ("lowest", &mut it.lowest),
            ("highest", &mut it.highest),
        ] {
            record.write_number(column, number);
        }
        // Where a new one does not say which way is worse, its thresholds do.
        let falls = !importer.project().has(it.id.into())
            && it.maintain_at.zip(it.replace_at).is_some_and(|(maintain, replace)| replace < maintain);
        it.worse = record.choice("worse")?.unwrap_or(if falls { Worse::Lower } else { it.worse });
        importer.edit.save_criterion(it.clone()).map_err(|refusal| refusal.0)?;
        names.add(&it);
        Ok(Applied::from(it.id))
    });
}
