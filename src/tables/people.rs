//! The `people` table.

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::employment::{ACTIVE, ENDS, PRESENCE, REMOTE, STATUS, set_presence, set_starts};
use super::field::{Checked, Field, Input, Rows, context, global_id, part_of, stored};
use super::import::{Roster, is_respelling, numeric_key};
use super::location::{BUILDING, DESK, Location, SPACE, STOREY, building_name, storey_name};
use super::people_import::apply;
use super::people_matching::full_name;
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::model::{Person, Presence, Weekdays};
use crate::projection::State;
use crate::text::identity_key;

pub(super) const PERSON_ID: Column = Column::text("person_id", "Id").or(
    "employeeid employeeno empid empno staffid staffno personnelno personno workerid payrollno personalnummer \
     personalno persno persnr matricule personeelsnummer ?id",
);
pub(super) const NAME: Column = Column::text("name", "Name").or(
    "fullname displayname employeename staffname personname employee person mitarbeiter ?who ?occupant ?nom \
     ?nombre ?naam ?whoorwhat ?assignedto ?assignee ?occupiedby",
);
pub(super) const FIRST_NAME: Column =
    Column::text("first_name", "First name").or("givenname forename vorname prenom voornaam");
pub(super) const LAST_NAME: Column = Column::text("last_name", "Last name")
    .or("surname familyname nachname nomdefamille apellido apellidos achternaam");
pub(super) const EMAIL: Column = Column::text("email", "Email").or(
    "mail workemail emailaddress workemailaddress primaryemail businessemail mailaddress emailadresse courriel \
     correo userprincipalname",
);
pub(super) const WEEKDAYS: Column = Column::text("weekdays", "Weekdays")
    .or("officedays daysinoffice inofficedays onsitedays workdays burotage wochentage ?days");
const PHONE: Column = Column::text("phone", "Phone").incidental().or(
    "workphone businessphone officephone phoneno telephone telephoneno tel telno telefon telefonnummer telefono \
     telefoon telefoonnummer mobile mobilephone mobileno cellphone",
);
const COMPANY: Column = Column::text("company", "Company")
    .incidental()
    .or("companyname employer firm firma unternehmen societe entreprise empresa bedrijf");

pub(super) const COLUMNS: &[Field<Person, Location, Roster>] = &[
    stored(PERSON_ID, |person, _| (&person.staff_id).into(), set_staff_id),
    stored(NAME, |person, _| (&person.name).into(), set_name),
    field!(email, Text, EMAIL),
    stored(
        DEPARTMENT,
        |person, view| person.department.map(|id| view.project.name_of(id)).into(),
        |person, input| input.importer.set_department(input.row, &mut person.department),
    ),
    context(BUILDING, |_, view| building_name(view.project, view.extra.storey)),
    context(STOREY, |_, view| storey_name(view.project, view.extra.storey)),
    stored(SPACE, |_, view| (&view.extra.number).into(), set_space),
    stored(
        WEEKDAYS,
        |person, view| weekdays_value(view.state.weekdays(person.id)),
        |person, input| {
            set_if_given(&mut person.weekdays, input.row.text(input.column).map(Weekdays::parse).transpose()?)
        },
    ),
    stored(PRESENCE, |person, _| Value::word(&person.presence), set_presence),
    stored(
        Column::date("starts", "Starts").or("?startdate eintritt indienst datumindienst"),
        |person, _| person.starts.into(),
        set_starts,
    ),
    field!(is_pinned, YesNo, "pinned", "Pinned"),
    field!(
        needs_assistance,
        YesNo,
        "assistance",
        "Needs help in an evacuation",
        "needsassistance needshelpinanevacuation"
    ),
    global_id(),
    stored(PHONE, |person, _| (&person.phone).into(), set_phone),
    field!(company, Text, COMPANY),
    field!(ends, Date, ENDS),
    part_of(NAME, FIRST_NAME),
    part_of(NAME, LAST_NAME),
    part_of(SPACE, DESK),
    part_of(PRESENCE, REMOTE),
    part_of(PRESENCE, STATUS),
    part_of(PRESENCE, ACTIVE),
];

/// The setters of these columns run after the others, in this order.
pub(super) const SET_LAST: &[Column] = &[PRESENCE, SPACE, DEPARTMENT];

pub static PEOPLE: Table = table!("people", "People", COLUMNS, list)
    .imported_by(apply, &[PERSON_ID, NAME, EMAIL, FIRST_NAME, LAST_NAME, GLOBAL_ID]);

pub(super) fn weekdays_value(days: Weekdays) -> Value {
    if days == Weekdays::ALL { Value::Empty } else { Value::list(days.words()) }
}

fn list(state: State<'_>, rows: &mut Rows<Person, Location>) {
    for person in state.project().by_name::<Person>() {
        rows.add(state, person, &Location::of(state, state.space_of(person.id)));
    }
}

fn set_staff_id(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let is_typed = input.importer.options.is_typed;
    let Some(staff_id) = input.row.text(PERSON_ID).filter(|id| !id.is_empty() || is_typed) else {
        return Ok(());
    };
    let mut holders = input.lookups.by_id(staff_id).iter().filter_map(|id| input.importer.project().get(*id));
    if let Some(other) =
        holders.find(|other| other.id != person.id && identity_key(&other.staff_id) == identity_key(staff_id))
    {
        return Err(format!("{} already has the id {staff_id}.", other.name));
    }
    // A spreadsheet may have changed the id's case or dropped its zeros, and then the stored spelling stays.
    let is_respelled = identity_key(staff_id) == identity_key(&person.staff_id)
        || numeric_key(&person.staff_id).as_deref() == Some(staff_id);
    if is_typed || !is_respelled {
        person.staff_id = staff_id.to_owned();
    }
    Ok(())
}

fn set_name(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let name = full_name(input.row);
    if name.is_none() && input.importer.options.is_typed && input.row.has(NAME) {
        return Err("A person needs a name.".to_owned());
    }
    let is_exact = input.importer.options.is_typed || input.row.filled(GLOBAL_ID).is_some();
    let name = name.filter(|name| is_exact || !is_respelling(&person.name, name));
    set_if_given(&mut person.name, name)
}

fn set_space(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let space = input.importer.place_or_warn(input.row, person.space)?;
    if person.presence == Presence::Left && space.is_some() && space != person.space {
        let reason = format!("{} has left, and so is given no desk.", person.name);
        if input.importer.options.is_typed {
            return Err(reason);
        }
        input.importer.note(input.row, reason);
    } else if input.importer.options.is_typed
        || person.other_seats.iter().all(|seat| seat.space != space || space.is_none())
    {
        person.space = space;
    }
    Ok(())
}

/// A spreadsheet that takes a phone number for a number drops its leading `+` or zeros. That changes no stored number.
fn set_phone(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let Some(phone) = input.row.text(PHONE).filter(|phone| *phone != person.phone) else { return Ok(()) };
    let digits: String = person.phone.chars().filter(char::is_ascii_digit).collect();
    let is_shortened =
        person.phone.starts_with(['+', '0']) && !phone.is_empty() && digits.trim_start_matches('0') == phone;
    if is_shortened && !input.importer.options.is_typed {
        return Ok(());
    }
    if input.row.was_number(PHONE) {
        let note =
            format!("The phone number {phone} was in a number cell, so it may have lost a leading 0 or +.");
        input.importer.note(input.row, note);
    }
    person.phone = phone.to_owned();
    Ok(())
}
