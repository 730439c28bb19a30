//! The `conditions` table: each assessment of an asset or item by a criterion.

use rustc_hash::FxHashMap;

use super::column::GLOBAL_ID;
use super::field::{
    Checked, Field, Input, Rows, context, derived, global_id, identifying, set_fields, stored,
};
use super::import::{ImportRow, Importer};
use super::items_import::TagIndex;
use super::plain::field;
use super::{Column, Table, Value, assets, criteria, table};
use crate::geometry::snap;
use crate::model::{Assessed, Assessment, Element, Object, Remedy};
use crate::projection::State;
use crate::text::natural_key;

const ASSET_ID: Column = Column::text("asset_id", "Asset").or("asset assetno");
const TAG: Column = Column::text("tag", "Item").or("assettag itemtag");
const DATE: Column = Column::date("date", "Date").or("assessmentdate assessed inspected inspectiondate");
const TIME: Column = Column::text("time", "Time").or("timeofday");
const CRITERION: Column = Column::text("criterion", "Criterion");

const COLUMNS: &[Field<Assessment>] = &[
    context(ASSET_ID, |assessment, view| {
        Object::from(assessment.subject).id().map(|asset| assets::number(view.project, asset)).into()
    }),
    context(TAG, |assessment, view| {
        let item = Object::from(assessment.subject).id::<Element>();
        item.and_then(|item| view.project.get(item)).map(|item| &item.tag).into()
    }),
    identifying(DATE, |assessment, _| assessment.date.into()),
    context(CRITERION, |assessment, view| view.project.name_of(assessment.criterion).into()),
    stored(
        Column::measure("value", "Value").or("reading score rating"),
        |assessment, _| assessment.value.into(),
        set_value,
    ),
    derived(Column::choice::<Remedy>("action", "Condition"), |assessment, view| {
        Value::word(&assessment.remedy(view.project))
    }),
    field!(notes, Text, "notes", "Notes", "note remark comment"),
    global_id(),
    identifying(TIME, |assessment, _| assessment.clock().into()),
];

pub static CONDITIONS: Table =
    table!("conditions", "Conditions", COLUMNS, list).imported_by(apply, &[ASSET_ID, TAG, GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Assessment>) {
    let project = state.project();
    let mut assessments: Vec<_> = project.assessments.iter().collect();
    assessments.sort_by_cached_key(|assessment| {
        let subject = natural_key(&project.name_of(assessment.subject));
        (assessment.date, subject, natural_key(&project.name_of(assessment.criterion)), assessment.moment())
    });
    for assessment in assessments {
        rows.add(state, assessment, &());
    }
}

/// Only a row with a known global_id may leave the value out.
fn set_value(assessment: &mut Assessment, input: &mut Input<'_, '_>) -> Checked {
    let old_value = input.importer.by_global_id::<Assessment>(input.row)?.map(|_| assessment.value);
    assessment.value = snap(input.row.number(input.column).unwrap_or(old_value).ok_or("It has no value.")?);
    match input.importer.project().get(assessment.criterion) {
        Some(criterion) if old_value != Some(assessment.value) => criterion.check_value(assessment.value),
        _ => Ok(()),
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let project = importer.project().clone();
    let numbers = assets::directory(&project);
    let names = criteria::directory(&project);
    let tags = TagIndex::of(&project);
    // The rows of one occasion are its readings in their order, so that importing a sheet again adds nothing.
    let mut known: FxHashMap<_, Vec<&Assessment>> = FxHashMap::default();
    for old in project.assessments.iter() {
        known.entry((old.subject, old.criterion, old.date, old.time)).or_default().push(old);
    }
    known.values_mut().for_each(|readings| readings.sort_by_key(|it| it.repeat));
    importer.each(rows, |importer, row| {
        let by_id = importer.by_global_id::<Assessment>(row)?.and_then(|id| project.get(id));
        let subject = match (row.filled(TAG), row.filled(ASSET_ID)) {
            (Some(tag), _) => Assessed::Item(tags.existing(&project, tag)?),
            (None, Some(number)) => Assessed::Asset(numbers.existing(number, "asset")?),
            (None, None) => by_id.ok_or("It names no asset and no item.")?.subject,
        };
        let criterion = match row.filled(CRITERION) {
            Some(name) => names.existing(name, "criterion")?,
            None => by_id.ok_or("It names no criterion.")?.criterion,
        };
        let date = row.date(DATE).unwrap_or(by_id.map(|old| old.date)).ok_or("It has no date.")?;
        let time = row
            .text(TIME)
            .map(crate::text::parse_time)
            .transpose()?
            .unwrap_or(by_id.and_then(|old| old.time));
        let mut readings = known.get(&(subject, criterion, date, time)).into_iter().flatten().copied();
        let mut assessment = match by_id.or_else(|| readings.find(|old| !importer.is_claimed(old.id))) {
            Some(old) => Assessment { subject, criterion, date, time, ..old.clone() },
            None => {
                Assessment { time, ..Assessment::new(importer.new_id(row)?, subject, criterion, date, 0.0) }
            }
        };
        set_fields(COLUMNS, &[], &mut assessment, importer, row, &mut ())?;
        importer.claim(assessment.id, row)?;
        importer.save(assessment)
    });
}
