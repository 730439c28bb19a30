//! The `contacts` table: the suppliers, makers, owners and others who are not on the staff list.

use super::field::{Field, Rows, global_id, set_fields};
use super::import::{Directory, ImportRow, Importer};
use super::plain::field;
use super::{Column, Table, table};
use crate::model::{Contact, ContactKind};
use crate::projection::State;

const NAME: Column = Column::text("party", "Organisation or person");

const COLUMNS: &[Field<Contact>] = &[
    field!(name, Name, NAME),
    field!(kind, Choice, "kind", "Kind"),
    field!(email, Text, "email", "Email"),
    field!(phone, Text, "phone", "Phone"),
    field!(address, Text, "address", "Address"),
    global_id(),
];

pub static CONTACTS: Table =
    table!("contacts", "Contacts", COLUMNS, list).imported_by(apply, &[NAME, super::column::GLOBAL_ID]);

fn list(state: State<'_>, rows: &mut Rows<Contact>) {
    for contact in state.project().by_name() {
        rows.add(state, contact, &());
    }
}

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut names = Directory::of(importer.project(), |contact: &Contact| &contact.name);
    importer.each(rows, |importer, row| {
        let new = |id, name| Contact::new(id, name, ContactKind::default());
        let mut contact = names.claim(importer, row, row.filled(NAME), new)?;
        set_fields(COLUMNS, &[], &mut contact, importer, row, &mut ())?;
        names.save(importer, contact)
    });
}
