//! Encodings, separators, headers, numbers and dates.

use super::*;
use crate::tables::import::{DateOrder, DecimalMark};
use crate::tables::{ITEMS, MOVES, PEOPLE, SPACES};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Returns a comma-separated sheet without quotes, as other programs would have saved it.
fn respellings(clean: &str) -> Vec<Vec<u8>> {
    let (header, body) = clean.split_once('\n').unwrap();
    let texts = [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace(',', ";"),
        clean.replace(',', "\t"),
        format!("sep=;\n{}", clean.replace(',', ";")),
        format!("{}\n{body}", header.to_uppercase()),
        clean.replace(',', " , "),
        unicode_normalization::UnicodeNormalization::nfd(clean).collect(),
    ];
    let marked = format!("\u{feff}{clean}");
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(clean).0.into_owned(),
        marked.into_bytes(),
    ];
    texts.map(String::into_bytes).into_iter().chain(encoded).collect()
}

#[track_caller]
fn assert_each_gives(sheets: Vec<Vec<u8>>, table: &Table, keys: &str, wanted: &[&str]) {
    for bytes in sheets {
        let mut edit = office();
        let before = cells(&mut edit, table, keys);
        take(&mut edit, &bytes);
        let mut new = cells(&mut edit, table, keys);
        new.retain(|row| !before.contains(row));
        assert_eq!(new, wanted, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn people_are_the_same_in_every_encoding_and_separator() {
    let clean = "person_id,name,department,space\nE7,Zoë Müller,Büro,2.01-A\nE8,René Åberg,Sales,\n";
    let wanted = ["E8|René Åberg|Sales|", "E7|Zoë Müller|Büro|2.01-A"];
    assert_each_gives(respellings(clean), &PEOPLE, "person_id name department space", &wanted);
}

#[test]
fn items_are_the_same_in_every_encoding_and_separator() {
    let clean = "tag,name,assigned_to,travels,space\nX1,Bürostuhl,E2,yes,1.01-B\nX2,Écran,,no,2.02\n";
    let mut sheets = respellings(clean);
    sheets.push(clean.replace("yes", "TRUE").replace("no,", "No,").replace("1.01-B", "1.01-b").into());
    let wanted = ["X1|Bürostuhl|furniture|E2|yes|1.01-B", "X2|Écran|equipment||no|2.02"];
    assert_each_gives(sheets, &ITEMS, "tag name class assigned_to travels space", &wanted);
}

#[test]
fn moves_are_the_same_in_every_encoding_separator_and_date_spelling() {
    let clean = "name,to_space,date,notes\nBob,2.01-A,2027-03-04,Tür offen\n";
    let dates =
        ["4 Mar 2027", "04.03.2027", "2027-03-04 00:00", "4. März 2027", "\"March 4, 2027\"", "04-MAR-27"];
    let mut sheets = respellings(clean);
    sheets.extend(dates.map(|date| clean.replace("2027-03-04", date).into_bytes()));
    sheets.push(clean.replace("Bob", "BOB").into());
    let wanted = ["Bob|1.01-B|2.01-A|2027-03-04|MoveInOut|Tür offen"];
    assert_each_gives(sheets, &MOVES, "name from_space to_space date move_type notes", &wanted);
}

#[test]
fn numbers_are_read_however_they_are_grouped() {
    for area in ["1.000,99", "€ 1 000,99", "$1,000.99", "1000.99", "1\u{a0}000,99 m²"] {
        let mut edit = empty();
        take(&mut edit, format!("Room;Area\n101;{area}\n"));
        assert_eq!(cells(&mut edit, &SPACES, "area_m2"), ["1000.99"], "{area}");
    }
}

#[test]
fn only_a_rate_may_have_a_percent_sign() {
    let mut edit = empty();
    take(&mut edit, "asset_id;original_value;discount_percent\nA-1;100;7,5 %\n");
    assert_eq!(edit.project().assets.iter().next().unwrap().discount_percent, Some(7.5));
    let report = read(&mut edit, "asset_id;original_value;discount_percent\nA-1;100%;7\n");
    assert!(only_refusal(&report).1.contains("is not a number"));
}

#[test]
fn an_ambiguous_number_is_settled_by_its_column_or_asked_about() {
    let sheet = "Room;Area\n101;1.250\n";
    let report = read(&mut empty(), sheet);
    assert!(report.asks_decimal_mark && only_refusal(&report).1.contains("1.25 or 1250"));

    let mut edit = empty();
    read_with(
        &mut edit,
        sheet,
        &ImportOptions { decimal_mark: Some(DecimalMark::Point), ..ImportOptions::default() },
    );
    assert_eq!(cells(&mut edit, &SPACES, "area_m2"), ["1.25"]);
    take(&mut edit, format!("{sheet}102;12,5\n"));
    assert_eq!(cells(&mut edit, &SPACES, "area_m2"), ["1250", "12.5"]);
}

#[test]
fn an_ambiguous_date_is_settled_by_its_column_or_asked_about() {
    let sheet = "name,to_space,date\nBob,2.01-A,03/04/2027\n";
    let report = read(&mut office(), sheet);
    assert!(report.asks_date_order && only_refusal(&report).1.contains("3 April 2027 or 4 March 2027"));

    for (other, wanted) in [("25/04/2027", "2027-04-03"), ("04/25/2027", "2027-03-04")] {
        let mut edit = office();
        take(&mut edit, format!("{sheet}Cat,2.02,{other}\n"));
        assert_eq!(cells(&mut edit, &MOVES, "date"), [wanted, "2027-04-25"]);
    }
    let mut edit = office();
    read_with(
        &mut edit,
        sheet,
        &ImportOptions { date_order: Some(DateOrder::DayFirst), ..ImportOptions::default() },
    );
    assert_eq!(cells(&mut edit, &MOVES, "date"), ["2027-04-03"]);
}

#[test]
fn an_impossible_date_is_refused_with_its_row() {
    let report = read(&mut office(), "Moves\n\nname,to_space,date\n\nBob,2.01-A,2027-02-30\n");
    assert_eq!(only_refusal(&report), (5, "“2027-02-30” under “date” is not a date."));
}

#[test]
fn clutter_around_the_records_changes_nothing() {
    let sheets = [
        "Staff list, March\n\n\nName,Department\nEve,Legal\nFay,Legal\n",
        "#TYPE Microsoft.ActiveDirectory.Management.ADUser\nName,Department\nEve,Legal\nFay,Legal\n",
        "version:v1.0\nName,Department\nEve,Legal\nFay,Legal\n",
        "Name,Department\n\nEve,Legal\n,\nFay,Legal\nTotal,2\n",
        ",Name,,Department,\n1,Eve,x,Legal,\n2,Fay,,Legal,\n",
        "Name,Department,Department\nEve,Legal,Legal\nName,Department,Department\nFay,,Legal\n",
    ];
    let sheets = sheets.map(|text| text.as_bytes().to_vec()).to_vec();
    assert_each_gives(sheets, &PEOPLE, "name department", &["Eve|Legal", "Fay|Legal"]);
}

#[test]
fn headers_are_mapped_without_help() {
    let mut sheets =
        vec!["Employee #,First Name,Last Name,Email,Room\nE9,Eve,Ng,e@x.example,2.02\n".to_owned()];
    for email in ["E-Mail", "mail", "Work Email", "Email Address [Required]"] {
        for place in ["Office", "Room", "Desk", "Seat", "physicalDeliveryOfficeName"] {
            sheets.push(format!("Employee #,displayName,{email},{place}\nE9,Eve Ng,e@x.example,2.02\n"));
        }
    }
    let sheets = sheets.into_iter().map(String::into_bytes).collect();
    assert_each_gives(sheets, &PEOPLE, "person_id name email space", &["E9|Eve Ng|e@x.example|2.02"]);

    for storey in ["Floor", "Level"] {
        let sheet = format!("Room,{storey},Seats\n301,Third,4\n").into();
        assert_each_gives(vec![sheet], &SPACES, "storey space seats", &["Third|301|4"]);
    }
    assert_each_gives(vec![b"Asset Tag,Name\nX1,Lamp\n".to_vec()], &ITEMS, "tag name", &["X1|Lamp"]);
    let matrix = b"Name,From space,New desk\nBob,1.01-B,2.01-A\n".to_vec();
    assert_each_gives(vec![matrix], &MOVES, "name from_space to_space", &["Bob|1.01-B|2.01-A"]);
}

#[test]
fn unknown_columns_are_named_and_never_stored() {
    let mut edit = empty();
    let report = take(&mut edit, "Name,Password,Salary\nEve,hunter-two,$54321\n");
    assert_eq!(report.ignored, ["Password", "Salary"]);
    let saved = crate::store::to_text(edit.project()).unwrap();
    assert!(saved.contains("Eve") && !saved.contains("hunter-two") && !saved.contains("$54321"));
}

#[test]
fn a_row_is_never_swallowed_or_cut_short() {
    assert!(sheet::read(b"name,department\n\"Eve,Legal\nFay,Legal\n").unwrap_err().contains("row 2"));
    let report = read(&mut empty(), "name,department\nNg, Eve,Legal\nFay,Legal\n");
    assert!(matches!(only_refusal(&report), (2, reason) if reason.contains("more cells")));
}

#[test]
fn a_sheet_past_a_limit_is_refused() {
    assert!(sheet::read("a,".repeat(1_001).as_bytes()).unwrap_err().contains("1,000 columns"));
    assert!(sheet::read(&vec![b'a'; 200_000_001]).unwrap_err().contains("200 MB"));
}
