//! Holds exports against the quality checks of COBie 2.4, which NBIMS-US V3 publishes in section 4.2, and against the
//! short pick lists of its template.

use std::collections::{BTreeMap, BTreeSet};

use super::{export, import};
use crate::edit::Edit;
use crate::exchange::sheet;
use crate::fixtures::{Office, march};
use crate::model::*;

type Row = BTreeMap<String, String>;

/// For each sheet: its key, the columns in which "n/a" will not do, and those that need a number that is not negative.
const RULES: [(&str, &str, &str, &str); 9] = [
    ("Contact", "Email", "Category Company Phone", ""),
    (
        "Facility",
        "Name",
        "Category ProjectName SiteName LinearUnits AreaUnits VolumeUnits CurrencyUnit AreaMeasurement",
        "",
    ),
    ("Floor", "Name", "Category", ""),
    ("Space", "Name", "Category Description", ""),
    ("Zone", "Name Category SpaceNames", "", ""),
    (
        "Type",
        "Name",
        "Category AssetType ModelNumber WarrantyDurationUnit DurationUnit",
        "WarrantyDurationParts WarrantyDurationLabor ReplacementCost ExpectedLife NominalLength NominalWidth NominalHeight",
    ),
    ("Component", "Name", "Description SerialNumber InstallationDate WarrantyStartDate", ""),
    (
        "Job",
        "Name TypeName TaskNumber",
        "Category Status Description DurationUnit FrequencyUnit",
        "TaskNumber",
    ),
    ("Resource", "Name", "Category", ""),
];
/// A column that must name one row of another sheet.
const REFERENCES: [(&str, &str, &str); 8] = [
    ("Space", "FloorName", "Floor"),
    ("Zone", "SpaceNames", "Space"),
    ("Type", "Manufacturer", "Contact"),
    ("Type", "WarrantyGuarantorParts", "Contact"),
    ("Type", "WarrantyGuarantorLabor", "Contact"),
    ("Component", "TypeName", "Type"),
    ("Component", "Space", "Space"),
    ("Job", "TypeName", "Type"),
];
const DURATIONS: &str = "as required|day|minute|month|quarter|week|year";
const PICK_LISTS: [(&str, &str, &str); 10] = [
    ("Facility", "CurrencyUnit", "Dollars|Euros"),
    ("Floor", "Category", "Site|Floor|Roof"),
    ("Zone", "Category", "Circulation Zone|Lighting Zone|Fire Alarm Zone|Occupancy Zone|Ventilation Zone"),
    ("Type", "AssetType", "Fixed|Moveable"),
    ("Type", "DurationUnit", DURATIONS),
    ("Job", "Category", "Inspection|Operation|PM|Safety|Testing"),
    ("Job", "Status", "Not Yet Started|Started|Completed"),
    ("Job", "DurationUnit", DURATIONS),
    ("Job", "FrequencyUnit", DURATIONS),
    ("Resource", "Category", "Labor|Material|Tools|Training"),
];

fn rows_of(bytes: &[u8]) -> BTreeMap<String, Vec<Row>> {
    let texts =
        |row: &crate::tables::SheetRow| Vec::from_iter(row.cells.iter().map(|cell| cell.text().into_owned()));
    let rows = |sheet: crate::tables::Sheet| {
        let rows =
            sheet.rows[1..].iter().map(|row| texts(&sheet.rows[0]).into_iter().zip(texts(row)).collect());
        (sheet.name.clone(), rows.collect())
    };
    sheet::read(bytes).unwrap().into_iter().map(rows).collect()
}

/// Returns each rule that is broken.
fn faults(book: &BTreeMap<String, Vec<Row>>) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    let mut require = |is_met: bool, rule: String| faults.extend((!is_met).then_some(rule));
    let names = |sheet: &str| {
        BTreeSet::from_iter(book[sheet].iter().map(|row| row.get("Name").unwrap_or_else(|| &row["Email"])))
    };
    require(book["Facility"].len() == 1, "one Facility".to_owned());
    for (sheet, key, required, numbers) in RULES {
        let keys = BTreeSet::from_iter(
            book[sheet]
                .iter()
                .map(|row| Vec::from_iter(key.split(' ').map(|column| row[column].to_lowercase()))),
        );
        require(keys.len() == book[sheet].len(), format!("{sheet} keys"));
        require(!keys.is_empty() || ["Zone", "Job", "Resource"].contains(&sheet), format!("{sheet} rows"));
        let contacts = names("Contact");
        for row in &book[sheet] {
            require(row.values().all(|cell| !cell.is_empty()), format!("{sheet} empty cell"));
            require(
                contacts.contains(&row["CreatedBy"])
                    && row["CreatedOn"].parse::<jiff::civil::DateTime>().is_ok(),
                format!("{sheet}.Created"),
            );
            key.split(' ')
                .chain(required.split_whitespace())
                .for_each(|column| require(row[column] != "n/a", format!("{sheet}.{column}")));
            for column in numbers.split_whitespace() {
                require(
                    row[column].replace(',', "").parse::<f64>().is_ok_and(|number| number >= 0.0),
                    format!("{sheet}.{column}"),
                );
            }
        }
    }
    for (sheet, column, target) in REFERENCES {
        let known = names(target);
        require(
            book[sheet].iter().all(|row| known.contains(&row[column]) && !row[column].contains(',')),
            format!("{sheet}.{column}"),
        );
    }
    for (sheet, column, list) in PICK_LISTS {
        require(
            book[sheet].iter().all(|row| list.split('|').any(|value| row[column] == value)),
            format!("{sheet}.{column}"),
        );
    }
    for (sheet, table) in [("Contact", "34-"), ("Facility", "11-"), ("Space", "13-"), ("Type", "23-")] {
        require(
            book[sheet].iter().all(|row| row["Category"].starts_with(table)),
            format!("{sheet}.Category"),
        );
    }
    let is_email = |text: &&String| {
        text.split_once('@')
            .is_some_and(|(own, host)| !own.is_empty() && host.contains('.') && !text.contains(' '))
    };
    require(names("Contact").iter().all(is_email), "Contact.Email".to_owned());
    require(
        BTreeSet::from_iter(book["Component"].iter().map(|row| &row["TypeName"])) == names("Type"),
        "a Component for each Type".to_owned(),
    );
    let resources = names("Resource");
    let is_known = |row: &Row| {
        row["ResourceNames"] == "n/a"
            || row["ResourceNames"].split(", ").all(|name| resources.contains(&name.to_owned()))
    };
    require(book["Job"].iter().all(is_known), "Job.ResourceNames".to_owned());
    faults
}

#[test]
fn the_sample_passes_and_a_spoilt_workbook_does_not() {
    let mut book = rows_of(&export(&crate::sample::sample(march(1)).unwrap(), march(1)).unwrap().bytes);
    assert!(faults(&book).is_empty() && !book["Job"].is_empty(), "{:?}", faults(&book));
    book.get_mut("Type").unwrap()[0].insert("Manufacturer".to_owned(), "Somebody".to_owned());
    assert_eq!(Vec::from_iter(faults(&book)), ["Type.Manufacturer"]);
}

#[test]
fn an_untidy_project_passes_says_what_it_lacks_and_comes_back_without_the_stand_ins() {
    let mut office = Office::new();
    let (annex, ground) = (office.edit.new_id(), office.edit.new_id());
    office.edit.add_building(annex, "Annex");
    office.edit.add_storey(ground, annex, "Level 1", 0.0);
    office.add_room(ground, "A, left", 0.0, 1);
    office.edit.change_unchecked([office.person("Bob")], |bob| bob.name = "Ann".to_owned());
    office.edit.change_unchecked([office.item("Cabinet")], |cabinet| cabinet.space = None);
    let file = export(office.project(), march(1)).unwrap();
    assert_eq!(faults(&rows_of(&file.bytes)), BTreeSet::new());
    for words in ["Email (4)", "Manufacturer (", "SerialNumber (", "Space (1)"] {
        assert!(file.warnings.concat().contains(words), "{words}: {:?}", file.warnings);
    }

    let mut edit = Edit::new(Project::default());
    assert_eq!(import(&mut edit, &sheet::read(&file.bytes).unwrap(), "back").warnings, [""; 0]);
    let back = edit.project();
    let text = crate::store::to_text(back).unwrap();
    assert!(["Unknown", "invalid", "1900", "No room"].iter().all(|word| !text.contains(word)), "{text}");
    assert_eq!(
        (back.buildings.len(), back.people.len(), back.get(office.space("A, left")).unwrap().number.as_str()),
        (2, 4, "A, left")
    );
}
