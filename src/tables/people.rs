use jiff::civil::Date;
use rustc_hash::FxHashSet;

use super::import::{Applied, ImportRow, Importer, Roster, numeric_key};
use super::{CellFormat, Column, Reader, Row, Table, Value, place_values};
use crate::model::{Person, PersonId, Presence, Weekdays};
use crate::projection::State;
use crate::text::identity_key;

pub(super) const PERSON_ID: Column = Column::text("person_id", "Id").or(
    "employeeid employeeno empid empno staffid staffno personnelno personno workerid payrollno personalnummer personalno matricule personeelsnummer ?id",
);
pub(super) const NAME: Column = Column::text("name", "Name")
    .or("fullname displayname employeename staffname personname employee person mitarbeiter ?who ?occupant ?nom ?nombre ?naam");
pub(super) const EMAIL: Column = Column::text("email", "Email")
    .or("mail workemail emailaddress workemailaddress primaryemail businessemail mailaddress emailadresse courriel correo userprincipalname");
pub(super) const FIRST_NAME: Column =
    Column::text("first_name", "First name").import_only().or("givenname forename vorname prenom voornaam");
pub(super) const LAST_NAME: Column = Column::text("last_name", "Last name")
    .import_only()
    .or("surname familyname nachname nomdefamille apellido apellidos achternaam");

pub static PEOPLE: Table = Table {
    name: "people",
    title: "People",
    columns: &[
        PERSON_ID,
        NAME,
        EMAIL,
        Column::DEPARTMENT,
        Column::BUILDING,
        Column::STOREY,
        Column::SPACE,
        Column::text("weekdays", "Weekdays").or("officedays daysinoffice workdays ?days"),
        Column::choice::<Presence>("presence", "Presence"),
        Column::text("starts", "Starts").holding(CellFormat::Date).or("?startdate"),
        Column::yes_no("pinned", "Pinned"),
        Column::yes_no("assistance", "Assistance").or("needsassistance"),
        Column::GLOBAL_ID,
        FIRST_NAME,
        LAST_NAME,
        Column::DESK,
        Column::yes_no("remote", "Remote").import_only(),
    ],
    rows,
    reader: Some(Reader {
        identifying: &["person_id", "name", "email", "first_name", "last_name", "global_id"],
        apply,
    }),
};

fn rows(state: State<'_>, _: Date) -> Vec<Row> {
    let project = state.project();
    let row = |person: &Person| {
        let days = Some(state.weekdays(person.id)).filter(|days| *days != Weekdays::ALL);
        let department = person.department.map(|department| project.name_of(department));
        let mut values =
            vec![(&person.staff_id).into(), (&person.name).into(), (&person.email).into(), department.into()];
        values.extend(place_values(state, state.space_of(person.id)));
        values.push(Value::list(days.map(Weekdays::words).unwrap_or_default()));
        values.extend([
            Value::word(&person.presence),
            person.starts.into(),
            Value::yes_no(person.is_pinned),
            Value::yes_no(person.needs_assistance),
            person.id.into(),
        ]);
        Row { object: person.id.into(), values }
    };
    project.by_name().into_iter().map(row).collect()
}

/// The name in one column, or in two. Beside a first name, a plain "Name" is the family name.
pub(super) fn full_name(record: &ImportRow) -> Option<String> {
    let name = record.filled("name");
    let first = record.filled("first_name");
    let last = record.filled("last_name");
    match (name, first, last) {
        (Some(name), Some(first), None)
            if record.text("last_name").is_none() && !identity_key(name).contains(&identity_key(first)) =>
        {
            Some(format!("{first} {name}"))
        }
        (Some(name), ..) => Some(name.to_owned()),
        (None, Some(first), Some(last)) => Some(format!("{first} {last}")),
        (None, first, last) => first.or(last).map(str::to_owned),
    }
}

fn apply(importer: &mut Importer<'_>, records: &[ImportRow]) {
    let mut roster = Roster::of(importer.project());
    // Rows that say exactly who they mean go first, so that a row with only a name cannot take their person.
    let mut ordered: Vec<&ImportRow> = records.iter().collect();
    ordered.sort_by_key(|record| {
        ["global_id", "person_id", "email"].map(|column| record.filled(column).is_none())
    });
    let listed_ids: FxHashSet<String> =
        records.iter().filter_map(|record| record.filled("person_id")).map(identity_key).collect();
    let mut in_rooms = Vec::new();
    importer.each(ordered, |importer, record| {
        let person = apply_row(importer, record, &roster, &listed_ids)?;
        roster.add(&person);
        in_rooms.extend(
            person
                .space
                .filter(|_| record.filled("space").or(record.filled("desk")).is_some())
                .map(|_| person.id),
        );
        let id = person.id;
        importer.edit.put(person);
        Ok(Applied::from(id))
    });
    let present = importer.before.present();
    let lacks_desk = |space| {
        present.space(space).is_some_and(|room| !room.is_workstation() && room.sharing_ratio.is_none())
            && !present.parts(space).is_empty()
    };
    in_rooms.retain(|person| {
        importer.project().get(*person).and_then(|person| person.space).is_some_and(lacks_desk)
    });
    importer.report.without_desk = in_rooms.len();
    if importer.options.give_desks {
        importer.report.given_desks = importer.edit.give_desks(&in_rooms);
    }
    if !importer.options.is_typed {
        let known = importer.before.project.by_name::<Person>().into_iter();
        let missing = known.filter(|person| {
            matches!(person.presence, Presence::OnSite | Presence::Remote) && !importer.is_claimed(person.id)
        });
        importer.report.missing = missing.map(|person| person.id).collect();
    }
}

fn find(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    roster: &Roster,
    listed_ids: &FxHashSet<String>,
) -> Result<Option<PersonId>, String> {
    let staff_id = record.filled("person_id");
    let email = record.filled("email");
    let name = full_name(record);
    if let Some(id) = importer.by_global_id(record)? {
        return Ok(Some(id));
    }
    if staff_id.is_none() && email.is_none() && name.is_none() {
        return Err("It has no name, id or email.".to_owned());
    }
    let project = importer.edit.project();
    let people =
        |ids: &[PersonId]| -> Vec<&Person> { ids.iter().filter_map(|id| project.get(*id)).collect() };
    let is_elsewhere_in_sheet =
        |person: &Person| staff_id.is_some() && listed_ids.contains(&identity_key(&person.staff_id));
    if let Some(staff_id) = staff_id {
        let mut shortened = people(roster.by_shortened_id(staff_id));
        shortened.retain(|person| !is_elsewhere_in_sheet(person));
        if let ([person, ..], _) | ([], [person]) = (&people(roster.by_id(staff_id))[..], &shortened[..]) {
            return Ok(Some(person.id));
        }
    }
    let differs = |given: Option<&str>, stored: &str| {
        given.is_some_and(|given| !stored.is_empty() && identity_key(given) != identity_key(stored))
    };
    let mut candidates = people(email.map(|email| roster.by_email(email)).unwrap_or_default());
    // A shared mailbox does not make two people one.
    candidates.retain(|p| {
        !(is_elsewhere_in_sheet(p) || (importer.is_claimed(p.id) && differs(name.as_deref(), &p.name)))
    });
    if candidates.is_empty() {
        candidates = people(name.as_deref().map(|name| roster.by_name(name)).unwrap_or_default());
        candidates.retain(|p| {
            !differs(staff_id, &p.staff_id) && !differs(email, &p.email) && !importer.is_claimed(p.id)
        });
    }
    if candidates.len() > 1 {
        // Namesakes can still be told apart by everything else that the row says.
        let all = candidates.clone();
        let department =
            |person: &Person| person.department.map(|id| project.name_of(id)).unwrap_or_default();
        let number = |person: &Person| {
            person.space.and_then(|id| project.get(id)).map(|s| s.number.clone()).unwrap_or_default()
        };
        let space = record.filled("desk").or(record.filled("space"));
        candidates.retain(|p| !differs(name.as_deref(), &p.name));
        if candidates.iter().all(|person| person.staff_id.is_empty() && person.email.is_empty()) {
            candidates.retain(|p| {
                !differs(record.filled("department"), &department(p)) && !differs(space, &number(p))
            });
            candidates.truncate(1);
        }
        if candidates.len() != 1 {
            return Err(Roster::ambiguity(
                project,
                name.as_deref().or(email).unwrap_or_default(),
                all.iter().map(|p| p.id),
            ));
        }
    }
    Ok(candidates.first().map(|person| person.id))
}

fn apply_row(
    importer: &mut Importer<'_>,
    record: &ImportRow,
    roster: &Roster,
    listed_ids: &FxHashSet<String>,
) -> Result<Person, String> {
    let old = find(importer, record, roster, listed_ids)?.and_then(|id| importer.project().get(id)).cloned();
    let name = full_name(record);
    let mut person = match &old {
        Some(old) => old.clone(),
        None => {
            let stand_in = record.filled("email").or(record.filled("person_id"));
            Person::new(
                importer.new_id(record)?,
                name.as_deref().or(stand_in).ok_or("It has no name, id or email.")?,
            )
        }
    };
    importer.claim(person.id, record)?;
    if let Some(staff_id) = record.text("person_id").filter(|id| !id.is_empty() || importer.options.is_typed)
    {
        let rivals = roster.by_id(staff_id).iter().filter_map(|id| importer.project().get(*id));
        if let Some(other) = rivals
            .into_iter()
            .find(|other| other.id != person.id && identity_key(&other.staff_id) == identity_key(staff_id))
        {
            return Err(format!("{} already has the id {staff_id}.", other.name));
        }
        let is_shortened =
            !importer.options.is_typed && numeric_key(&person.staff_id).as_deref() == Some(staff_id);
        if !is_shortened
            && (importer.options.is_typed || identity_key(staff_id) != identity_key(&person.staff_id))
        {
            person.staff_id = staff_id.to_owned();
        }
    }
    if name.is_none() && importer.options.is_typed && record.text("name").is_some() {
        return Err("A person needs a name.".to_owned());
    }
    person.name = name.unwrap_or(person.name);
    record.write("email", &mut person.email);
    person.weekdays = record.text("weekdays").map(Weekdays::parse).transpose()?.unwrap_or(person.weekdays);
    person.starts = record.date("starts").unwrap_or(person.starts);
    person.is_pinned = record.yes_no("pinned")?.unwrap_or(person.is_pinned);
    person.needs_assistance = record.yes_no("assistance")?.unwrap_or(person.needs_assistance);
    let remote = record.yes_no("remote")?.filter(|_| person.presence != Presence::Left);
    let by_remote = remote.map(|is_remote| if is_remote { Presence::Remote } else { Presence::OnSite });
    person.presence = record.choice("presence")?.or(by_remote).unwrap_or(person.presence);
    person.space = importer.place_or_warn(record, person.space)?;
    importer.write_department(record, &mut person.department);
    Ok(person)
}
