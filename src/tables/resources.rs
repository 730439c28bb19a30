//! The `resources` table: the labour, equipment and materials that maintenance takes.

use super::column::GLOBAL_ID;
use super::field::{Checked, Field, Input, Rows, global_id, set_fields, stored};
use super::import::{Directory, ImportRow, Importer, parents_first};
use super::plain::field;
use super::{Column, Table, table};
use crate::model::{Project, Resource, ResourceKind};
use crate::projection::State;

const NAME: Column = Column::text("resource", "Resource");
const RATE: Column = Column::money("rate", "Rate");
const CREW: Column = Column::text("crew", "In crew");

const COLUMNS: &[Field<Resource, (), Directory<Resource>>] = &[
    field!(name, Text, NAME),
    field!(kind, Choice, "kind", "Kind"),
    field!(rate, Money, RATE),
    field!(unit, Text, "unit", "Unit"),
    stored(CREW, |resource, view| resource.parent.map(|crew| view.project.name_of(crew)).into(), set_crew),
    field!(supplier, Party, "supplier", "Supplier", "subcontractor"),
    field!(number, Text, "number", "Number"),
    field!(group, Text, "group", "Group"),
    field!(extent, ChoiceOrDefault, "extent", "Taken up"),
    field!(description, Text, "description", "Skill or job"),
    global_id(),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[RATE, CREW];

pub static RESOURCES: Table =
    table!("resources", "Resources", COLUMNS, list).imported_by(apply, &[NAME, GLOBAL_ID]);

pub(super) fn directory(project: &Project) -> Directory<Resource> {
    Directory::of(project, |resource| &resource.name)
}

fn list(state: State<'_>, rows: &mut Rows<Resource>) {
    for (resource, _) in state.project().outline() {
        rows.add(state, resource, &());
    }
}

fn set_crew(resource: &mut Resource, input: &mut Input<'_, '_, Directory<Resource>>) -> Checked {
    if input.row.has(CREW) {
        resource.parent =
            input.row.filled(CREW).map(|crew| input.lookups.existing(crew, "crew")).transpose()?;
    }
    Ok(())
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut names = directory(importer.project());
    importer.each(parents_first(rows, NAME, CREW), |importer, row| {
        let new = |id, name| Resource::new(id, name, ResourceKind::default());
        let mut resource = names.claim(importer, row, row.filled(NAME), new)?;
        set_fields(COLUMNS, SET_LAST, &mut resource, importer, row, &mut names)?;
        names.save(importer, resource)
    });
}
