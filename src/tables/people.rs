//! The `people` table.

use rustc_hash::FxHashSet;

use super::column::{DEPARTMENT, GLOBAL_ID};
use super::field::{Checked, Field, Input, Rows, context, global_id, part_of, set_fields, stored};
use super::import::{ImportRow, Importer, Roster, numeric_key};
use super::location::{BUILDING, DESK, Location, SPACE, STOREY, building_name, storey_name};
use super::people_matching::{find, full_name};
use super::plain::{field, set_if_given};
use super::{Column, Table, Value, table};
use crate::model::{Person, PersonId, Presence, Weekdays};
use crate::projection::State;
use crate::text::identity_key;

pub(super) const PERSON_ID: Column = Column::text("person_id", "Id").or(
    "employeeid employeeno empid empno staffid staffno personnelno personno workerid payrollno personalnummer \
     personalno matricule personeelsnummer ?id",
);
pub(super) const NAME: Column = Column::text("name", "Name").or(
    "fullname displayname employeename staffname personname employee person mitarbeiter ?who ?occupant ?nom \
     ?nombre ?naam",
);
pub(super) const FIRST_NAME: Column =
    Column::text("first_name", "First name").or("givenname forename vorname prenom voornaam");
pub(super) const LAST_NAME: Column = Column::text("last_name", "Last name")
    .or("surname familyname nachname nomdefamille apellido apellidos achternaam");
pub(super) const EMAIL: Column = Column::text("email", "Email").or(
    "mail workemail emailaddress workemailaddress primaryemail businessemail mailaddress emailadresse courriel \
     correo userprincipalname",
);
const PRESENCE: Column = Column::choice::<Presence>("presence", "Presence");
const REMOTE: Column = Column::yes_no("remote", "Remote");
const PHONE: Column = Column::text("phone", "Phone").incidental().or(
    "workphone businessphone officephone phoneno telephone telephoneno tel telno telefon telefonnummer telefono \
     telefoon telefoonnummer mobile mobilephone mobileno cellphone",
);
const COMPANY: Column = Column::text("company", "Company")
    .incidental()
    .or("companyname employer firm firma unternehmen societe entreprise empresa bedrijf");

const COLUMNS: &[Field<Person, Location, Roster>] = &[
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
        Column::text("weekdays", "Weekdays").or("officedays daysinoffice workdays ?days"),
        |person, view| match view.state.weekdays(person.id) {
            days if days == Weekdays::ALL => Value::Empty,
            days => Value::list(days.words()),
        },
        |person, input| {
            set_if_given(&mut person.weekdays, input.row.text(input.column).map(Weekdays::parse).transpose()?)
        },
    ),
    stored(PRESENCE, |person, _| Value::word(&person.presence), set_presence),
    field!(starts, Date, "starts", "Starts", "?startdate"),
    field!(is_pinned, YesNo, "pinned", "Pinned"),
    field!(needs_assistance, YesNo, "assistance", "Assistance", "needsassistance"),
    global_id(),
    stored(PHONE, |person, _| (&person.phone).into(), set_phone),
    field!(company, Text, COMPANY),
    part_of(NAME, FIRST_NAME),
    part_of(NAME, LAST_NAME),
    part_of(SPACE, DESK),
    part_of(PRESENCE, REMOTE),
];

/// The setters of these columns run after the others, in this order.
const SET_LAST: &[Column] = &[PRESENCE, SPACE, DEPARTMENT];

pub static PEOPLE: Table = table!("people", "People", COLUMNS, list)
    .imported_by(apply, &[PERSON_ID, NAME, EMAIL, FIRST_NAME, LAST_NAME, GLOBAL_ID]);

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
    set_if_given(&mut person.name, name)
}

fn set_presence(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    // A "remote" cell does not bring back someone who has left.
    let remote = input.row.yes_no(REMOTE)?.filter(|_| person.presence != Presence::Left);
    let by_remote = remote.map(|is_remote| if is_remote { Presence::Remote } else { Presence::OnSite });
    set_if_given(&mut person.presence, input.row.choice(PRESENCE)?.or(by_remote))
}

fn set_space(person: &mut Person, input: &mut Input<'_, '_, Roster>) -> Checked {
    let space = input.importer.place_or_warn(input.row, person.space)?;
    if person.presence == Presence::Left && space.is_some() && space != person.space {
        let reason = format!("{} has left, and so is given no desk.", person.name);
        if input.importer.options.is_typed {
            return Err(reason);
        }
        input.importer.note(input.row, reason);
    } else {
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

fn apply(importer: &mut Importer<'_>, rows: &[ImportRow]) {
    let mut roster = Roster::of(importer.project());
    // Rows that say exactly who they mean go first, so that a row with only a name cannot take their person.
    let mut ordered: Vec<&ImportRow> = rows.iter().collect();
    ordered.sort_by_key(|row| [GLOBAL_ID, PERSON_ID, EMAIL].map(|column| row.filled(column).is_none()));
    let listed_ids: FxHashSet<String> =
        rows.iter().filter_map(|row| row.filled(PERSON_ID)).map(identity_key).collect();
    let open_moves = importer.project().moves.iter().filter(|move_| move_.is_open());
    let movers: FxHashSet<PersonId> = open_moves.filter_map(|move_| move_.subject().person()).collect();
    let mut placed = Vec::new();
    importer.each(ordered, |importer, row| {
        let found = find(importer, row, &roster, &listed_ids)?;
        let mut person = match found.and_then(|id| importer.project().get(id)) {
            Some(old) => old.clone(),
            None => new_person(importer, row)?,
        };
        let id = person.id;
        let had_left = person.presence == Presence::Left;
        importer.claim(id, row)?;
        set_fields(COLUMNS, SET_LAST, &mut person, importer, row, &mut roster)?;
        let is_leaving = !had_left && person.presence == Presence::Left;
        importer.save(person)?;
        if let Some(saved) = importer.project().get(id) {
            roster.add(saved);
        }
        if is_leaving && movers.contains(&id) {
            importer.note(row, "They have left, so their planned moves are dropped.".to_owned());
        }
        if row.filled(SPACE).or(row.filled(DESK)).is_some() {
            placed.push(id);
        }
        Ok(id)
    });
    seat_at_desks(importer, placed);
    if !importer.options.is_typed {
        let known = importer.before.project.by_name::<Person>().into_iter();
        let missing = known.filter(|person| {
            matches!(person.presence, Presence::OnSite | Presence::Remote) && !importer.is_claimed(person.id)
        });
        importer.report.missing = missing.map(|person| person.id).collect();
    }
}

/// Someone whose row has no name is called by their email or id.
fn new_person(importer: &mut Importer<'_>, row: &ImportRow) -> Checked<Person> {
    let name = full_name(row);
    let name = name.as_deref().or(row.filled(EMAIL)).or(row.filled(PERSON_ID));
    Ok(Person::new(importer.new_id(row)?, name.ok_or("It has no name, id or email.")?))
}

/// Counts those of `people` who are in a room with desks but at none of them, and gives them one if that was asked for.
fn seat_at_desks(importer: &mut Importer<'_>, mut people: Vec<PersonId>) {
    let present = importer.before.present();
    let has_own_desks = |space| {
        present.space(space).is_some_and(|room| !room.is_workstation() && room.sharing_ratio.is_none())
            && !present.parts(space).is_empty()
    };
    people
        .retain(|id| importer.project().get(*id).and_then(|person| person.space).is_some_and(has_own_desks));
    importer.report.without_desk = people.len();
    if importer.options.give_desks {
        importer.report.given_desks = importer.edit.give_desks(&people);
    }
}
