//! What a row of a move sheet says in words: who moves, whether the move is still on, and where someone goes who needs
//! no desk.

use std::borrow::Cow;

use super::column::GLOBAL_ID;
use super::import::{ImportRow, Importer, Roster, is_placeholder};
use super::items_import::TagIndex;
use super::moves::{GOES_WITH, ID_OR_TAG, ITEM_TAG, NOTES, NUMBER, STATUS, SWING_NOTE, TO};
use super::people::{EMAIL, FIRST_NAME, LAST_NAME, NAME, PERSON_ID};
use super::people_matching::{full_name, one_person_a_row};
use crate::model::{Departure, MoveType, Vocabulary};
use crate::text::{alnum_key, is_among, words_of};

const CALLED_OFF: &str = "cancelled canceled cancel cxl rejected declined denied withdrawn void dropped deleted removed hold \
                          postponed storniert abgesagt abgelehnt entfallt annule annulee refuse cancelado cancelada anulado \
                          rechazado geannuleerd afgewezen vervallen";

/// Returns the row's status, if that says that the move is not to happen.
pub(super) fn called_off(row: &ImportRow) -> Option<&str> {
    row.filled(STATUS).filter(|status| {
        let words = words_of(status);
        let has = |list: &str| words.iter().any(|word| is_among(list, word));
        has(CALLED_OFF)
            || (has("called call") && has("off"))
            || (has("not no") && has("moving move needed required"))
    })
}

/// Returns whether a destination only says that someone stays where they are.
pub(super) fn says_no_move(text: &str) -> bool {
    is_among(
        "stay stays staying stayput staysput remains nomove notmoving nochange unchanged bleibt unverandert reste inchange sequeda sincambio blijft ongewijzigd",
        &alnum_key(text),
    )
}

pub(super) fn move_type_named(text: &str) -> MoveType {
    MoveType::named(text).unwrap_or_else(|| match alnum_key(text).as_str() {
        "move" | "relocate" | "internal" | "swap" => MoveType::MoveInOut,
        "in" | "joiner" | "newhire" | "newstarter" | "delivery" => MoveType::MoveIn,
        "out" | "leaver" | "disposal" => MoveType::MoveOut,
        "userdefined" => MoveType::UserDefined(String::new()),
        _ => MoveType::UserDefined(text.to_owned()),
    })
}

/// Reads a destination that is no space, such as "Home office".
pub(super) fn departure_named(text: &str) -> Option<Departure> {
    let key = alnum_key(text);
    let words = [
        (
            Departure::Remote,
            "wfh home homeoffice workfromhome workingfromhome teletravail teletrabajo thuis thuiswerk",
        ),
        (
            Departure::OtherSite,
            "offsite anothersite otheroffice andererstandort autresite otrasede anderelocatie",
        ),
        (Departure::Leaves, "out outofthebuilding leaver leaving left"),
    ];
    Departure::named(text)
        .or(words.into_iter().find(|(_, words)| is_among(words, &key)).map(|(departure, _)| departure))
}

/// Returns the rows with one subject each. A row that names a person and an item is about the item, and also about the
/// person if the options say so.
pub(super) fn one_subject_a_row<'r>(
    importer: &mut Importer<'_>,
    rows: &'r [ImportRow],
    roster: &Roster,
    tags: &TagIndex,
) -> Vec<Cow<'r, ImportRow>> {
    let (rows, mut nobody) = one_person_a_row(importer, rows, roster);
    let names_a_thing = |row: &&ImportRow| {
        [ITEM_TAG, ID_OR_TAG, GLOBAL_ID].iter().any(|column| row.filled(*column).is_some())
            || row.count(NUMBER).flatten().is_some()
    };
    // A script that names an unknown person is told so, whatever the name.
    let is_script = importer.layout.has_own_headers();
    let unknown: Vec<_> =
        nobody.extract_if(.., |row| is_script && !names_a_thing(&&**row)).map(Cow::Borrowed).collect();
    let things = nobody
        .extract_if(.., |row| names_a_thing(row))
        .map(|row| Cow::Owned(row.without(&[NAME, FIRST_NAME, LAST_NAME])));
    let mut rows: Vec<_> = things.chain(unknown).chain(rows).collect();
    rows.sort_by_key(|row| row.number);
    for row in nobody {
        importer.note(row, "Skipped, since it names nobody.".to_owned());
    }
    let is_known_tag = |tag: &str| tags.find(importer.project(), tag).is_ok_and(|item| item.is_some());
    for row in &mut rows {
        // The move list of the paperwork has ids and tags in one column, and the item's name under the person's.
        if let Some(text) = row.filled(ID_OR_TAG).map(str::to_owned) {
            let is_item = is_known_tag(&text)
                && !roster
                    .find_by_any(importer.project(), &text)
                    .is_ok_and(|id| Some(importer.project().name_of(id)) == full_name(row));
            *row = Cow::Owned(if is_item {
                row.without(&[NAME]).with(ITEM_TAG, &text)
            } else {
                row.with(PERSON_ID, &text)
            });
        }
        if let Some(notes) = row.filled(NOTES).and_then(|notes| notes.strip_prefix(SWING_NOTE)) {
            *row = Cow::Owned(row.with(NOTES, notes.trim()));
        }
        if row.filled(ITEM_TAG).is_some_and(|tag| is_placeholder(tag) && !is_known_tag(tag)) {
            *row = Cow::Owned(row.without(&[ITEM_TAG]));
        }
    }
    let person = |row: &ImportRow| {
        roster
            .find(importer.project(), row.filled(PERSON_ID), row.filled(EMAIL), full_name(row).as_deref())
            .ok()
    };
    let mut movers: rustc_hash::FxHashSet<_> =
        rows.iter().filter(|row| row.filled(ITEM_TAG).is_none()).filter_map(|row| person(row)).collect();
    let is_with_item = |row: &&Cow<'_, ImportRow>| {
        row.filled(ITEM_TAG).is_some()
            && row.filled(GOES_WITH).is_none()
            && row.filled(TO.space).or(row.filled(TO.desk)).is_some()
            && called_off(row).is_none()
    };
    let staying = rows
        .iter()
        .filter(is_with_item)
        .filter_map(|row| Some((row, person(row).filter(|id| movers.insert(*id))?)));
    let staying: Vec<_> =
        staying.map(|(row, id)| (row.without(&[ITEM_TAG, NUMBER, GLOBAL_ID]), id)).collect();
    importer.report.named_beside_items = staying.len();
    for (row, id) in staying {
        if importer.options.moves_people_too {
            rows.push(Cow::Owned(row));
        } else {
            importer
                .warn(&row, format!("Only the item moves, and {} stays.", importer.project().name_of(id)));
        }
    }
    rows
}
