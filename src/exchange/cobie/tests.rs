use std::collections::BTreeSet;

use super::*;
use crate::edit::Edit;
use crate::exchange::sheet;
use crate::fixtures::{Office, march};
use crate::model::*;
use crate::tables::Sheet;

fn book(sheets: &[(&str, &str)]) -> Vec<Sheet> {
    let sheet = |(name, text): &(&str, &str)| Sheet {
        name: (*name).to_owned(),
        ..Sheet::of_text(text.lines().map(|line| line.split('|').map(str::to_owned).collect()))
    };
    sheets.iter().map(sheet).collect()
}

fn handover() -> Vec<Sheet> {
    book(&[
        ("Contact", "Email|CreatedBy|Company\nsales@example.com|n/a|Example Pumps"),
        ("Facility", "Name|CreatedBy|LinearUnits|AreaUnits\nAnnex|n/a|feet|squarefeet"),
        ("Floor", "Name|CreatedBy|Elevation\nLevel 1|n/a|10"),
        (
            "Space",
            "Name|FloorName|Description|NetArea\n1.01|Level 1|Office|100\n1.02|Level 1|n/a|n/a\n9.99|Level 1|Plant room|lots\n|Level 1|Lost|1",
        ),
        (
            "Type",
            "Name|CreatedBy|AssetType|Manufacturer\nPump, small|n/a|Fixed|sales@example.com\nStool|n/a|Moveable|n/a",
        ),
        (
            "Component",
            "Name|TypeName|Space|InstallationDate|ExtObject\nP1|Pump, small|9.99, 1.01|2026-01-31T09:00:00|n/a\nS1|Stool|1.01|N/A|n/a\nD1|n/a|1.02|n/a|IfcDoor",
        ),
        ("Resource", "Name|CreatedBy|Category\nSpanner|n/a|Tools"),
        (
            "Job",
            "Name|TypeName|Description|Frequency|FrequencyUnit|TaskNumber|ResourceNames\nService|Pump, small|n/a|1|quarter|0|Spanner\nService|Pump, small|Drain it|n/a|n/a|1|n/a\nLockout|Pump, small|n/a|n/a|as required|0|n/a",
        ),
        ("Spare", "Name\nGasket"),
    ])
}

#[test]
fn a_handover_becomes_places_items_and_a_plan_and_says_what_it_could_not_use() {
    let mut edit = Edit::new(Project::default());
    let report = import(&mut edit, &handover(), "handover");
    let project = edit.project().clone();
    assert!(is_cobie(&handover()) && !is_cobie(&book(&[("Space", "Name|Area\nA|1"), ("Type", "Name\nB")])));
    assert_eq!(project.storeys.iter().next().unwrap().elevation_m, 3.048);
    assert_eq!(project.get(project.space_numbered("1.01")).unwrap().area_m2(), Some(9.2903));
    let item = |name: &str| project.get(project.subject_named(name).item().unwrap()).unwrap();
    assert_eq!(
        ["P1", "S1", "D1"].map(|name| (item(name).class, item(name).is_registered())),
        [(Class::Fixed, true), (Class::Furniture, true), (Class::Fixed, true)]
    );
    assert_eq!(item("P1").space, Some(project.space_numbered("9.99")));
    assert_eq!(project.get(item("P1").model.unwrap()).unwrap().manufacturer.name(&project), "Example Pumps");
    let tasks: Vec<_> = project
        .by_name::<MaintenanceTask>()
        .into_iter()
        .map(|task| (task.name.as_str(), task.period, task.assets.len(), task.needs.len()))
        .collect();
    assert_eq!(
        tasks,
        [
            ("Service", Interval::new(3, TimeUnit::Month), 1, 1),
            ("Drain it", None, 0, 0),
            ("Lockout", None, 1, 0)
        ]
    );
    assert_eq!(
        (report.refused, report.unused.as_deref()),
        (vec!["Space row 5: it has no name.".to_owned()], Some("Sheets that were not used: Spare"))
    );
    assert!(
        report
            .warnings
            .iter()
            .any(|warning| warning.contains("NetArea") && warning.contains("row 4 (“lots”)")),
        "{:?}",
        report.warnings
    );
    import(&mut edit, &handover(), "handover");
    assert!(*edit.project() == project, "a second import changed the project");
}

#[test]
fn titles_above_the_headers_are_passed_over() {
    let sheets = book(&[
        ("Floor", "Handover of the annex\nName|Annex\nName|CreatedBy|Elevation\nLevel 1|n/a|3"),
        ("Space", "Rooms\nName|FloorName|Description\n1.01|Level 1|Office"),
    ]);
    let mut edit = Edit::new(Project::default());
    assert!(is_cobie(&sheets) && import(&mut edit, &sheets, "annex").refused.is_empty());
    assert_eq!((edit.project().storeys.len(), edit.project().spaces.len()), (1, 1));
}

#[test]
fn rooms_that_the_project_has_are_known_by_name_and_keep_their_outlines() {
    let mut office = Office::new();
    let before = office.project().clone();
    import(&mut office.edit, &handover(), "handover");
    let after = office.project();
    assert_eq!(
        [after.buildings.len(), after.storeys.len(), after.spaces.len()],
        [1, 2, before.spaces.len() + 1]
    );
    assert_eq!(after.get(office.space("1.01")).unwrap().area_m2(), Some(25.0));
}

#[test]
fn an_export_reads_back_with_its_rooms_items_and_jobs() {
    let project = crate::sample::sample(march(1)).unwrap();
    let sheets = sheet::read(&export(&project, march(1)).unwrap().bytes).unwrap();
    let mut edit = Edit::new(Project::default());
    let report = import(&mut edit, &sheets, "export");
    assert_eq!((report.warnings, report.refused), (vec![], vec![]));
    let back = edit.project();
    for item in project.elements.iter().filter(|item| item.is_item() && item.status == ItemStatus::InUse) {
        let room = item.space.and_then(|space| project.ancestry(space).pop());
        let read = back.get(item.id).unwrap();
        assert_eq!(
            (&read.tag, read.description(), read.class, read.space),
            (&item.tag, item.description(), item.class, room)
        );
    }
    let periods = |project: &Project| {
        project
            .maintenance_tasks
            .iter()
            .map(|task| (task.name.clone(), task.period.map(Interval::words)))
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(periods(back), periods(&project));
}

#[test]
fn door_signs_bar_codes_asset_identifiers_and_the_currency_are_kept() {
    let sheets = book(&[
        ("Facility", "Name|CreatedBy|CurrencyUnit\nHQ|n/a|Dollars"),
        ("Floor", "Name|CreatedBy\nL1|n/a"),
        ("Space", "Name|FloorName|RoomTag\n1A01|L1|110"),
        ("Type", "Name|CreatedBy|AssetType|ReplacementCost\nStool|n/a|Moveable|450"),
        (
            "Component",
            "Name|TypeName|Space|TagNumber|BarCode|AssetIdentifier\nS1|Stool|1A01|T-1|4006381|FA-9",
        ),
    ]);
    let mut edit = Edit::new(Project::default());
    import(&mut edit, &sheets, "hq");
    let mut again = Edit::new(Project::default());
    import(&mut again, &sheet::read(&export(edit.project(), march(1)).unwrap().bytes).unwrap(), "hq");
    for project in [edit.project(), again.project()] {
        let (item, room) = (project.elements.iter().next().unwrap(), project.spaces.iter().next().unwrap());
        let kept = [&item.tag, &item.barcode, &item.asset_identifier, &room.number, &room.door_sign];
        assert_eq!(
            (kept.map(String::as_str), project.settings.currency.code()),
            (["T-1", "4006381", "FA-9", "1A01", "110"], "USD")
        );
    }
    let mut office = Office::new();
    let warnings = import(&mut office.edit, &sheets, "hq").warnings;
    assert!(
        warnings.concat().contains("in USD, and the project's in EUR")
            && office.project().settings.currency.code() == "EUR"
    );
}
