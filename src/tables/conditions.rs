use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::import::{Applied, ImportRow, Importer};
use super::items::TagIndex;
use super::{CellFormat, Column, Reader, Row, Table, Value, assets, criteria};
use crate::model::{Assessed, Assessment, Element, Object, Remedy};
use crate::projection::State;
use crate::text::natural_key;

pub static CONDITIONS: Table = Table {
    name: "conditions",
    title: "Conditions",
    columns: &[
        Column::text("asset_id", "Asset").context().or("asset assetno"),
        Column::text("tag", "Item").context().or("assettag itemtag"),
        Column::text("date", "Date")
            .holding(CellFormat::Date)
            .or("assessmentdate assessed inspected inspectiondate"),
        Column::text("criterion", "Criterion").context(),
        Column::text("value", "Value").holding(CellFormat::Measure).or("reading score rating"),
        Column::choice::<Remedy>("action", "Condition").derived(),
        Column::text("notes", "Notes").or("note remark comment"),
        Column::GLOBAL_ID,
    ],
    rows,
    reader: Some(Reader { identifying: &["asset_id", "tag", "global_id"], apply }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let mut readings: Vec<_> = project.assessments.iter().collect();
    readings.sort_by_cached_key(|it| {
        (it.date, natural_key(&project.name_of(it.subject)), natural_key(&project.name_of(it.criterion)))
    });
    let row = |it: &Assessment| {
        let subject = Object::from(it.subject);
        let values = vec![
            subject.id().map(|asset| assets::number(project, asset)).into(),
            subject.id::<Element>().and_then(|item| project.get(item)).map(|item| &item.tag).into(),
            it.date.into(),
            project.name_of(it.criterion).into(),
            it.value.into(),
            Value::word(&it.remedy(project)),
            (&it.notes).into(),
            it.id.into(),
        ];
        Row { object: it.id.into(), values }
    };
    readings.into_iter().map(row).collect()
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let project = importer.project().clone();
    let numbers = assets::directory(&project);
    let names = criteria::directory(&project);
    let tags = TagIndex::of(&project);
    let mut known: FxHashMap<_, _> =
        project.assessments.iter().map(|it| ((it.subject, it.criterion, it.date), it.id)).collect();
    importer.each(records, |importer, record| {
        let by_id = importer.by_global_id::<Assessment>(record)?.and_then(|id| project.get(id));
        let subject = match (record.filled("tag"), record.filled("asset_id")) {
            (Some(tag), _) => Assessed::Item(tags.existing(&project, tag)?),
            (None, Some(number)) => Assessed::Asset(numbers.existing(number, "asset")?),
            (None, None) => by_id.ok_or("It names no asset and no item.")?.subject,
        };
        let criterion =
            record.filled("criterion").map(|name| names.existing(name, "criterion")).transpose()?;
        let criterion = criterion.or(by_id.map(|old| old.criterion)).ok_or("It names no criterion.")?;
        let date = record.date("date").unwrap_or(by_id.map(|old| old.date)).ok_or("It has no date.")?;
        let value = crate::geometry::snap(
            record.number("value").unwrap_or(by_id.map(|old| old.value)).ok_or("It has no value.")?,
        );
        if by_id.is_none_or(|old| old.value != value) {
            project.get(criterion).map_or(Ok(()), |criterion| criterion.admit(value))?;
        }
        let same_day = known.get(&(subject, criterion, date)).copied();
        let id = by_id.map(|old| old.id).or(same_day).map_or_else(|| importer.new_id(record), Ok)?;
        if same_day.is_some_and(|other| other != id) {
            return Err("That day has an assessment by that criterion already.".to_owned());
        }
        importer.claim(id, record)?;
        let (mut notes, order) =
            project.get(id).map(|old| (old.notes.clone(), old.order)).unwrap_or_default();
        record.write("notes", &mut notes);
        known.insert((subject, criterion, date), id);
        importer.edit.put(Assessment { id, subject, criterion, date, value, notes, order });
        Ok(Applied::from(id))
    });
}
