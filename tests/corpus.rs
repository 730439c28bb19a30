//! Tests on real files, compared with what IfcOpenShell finds in them. They are other people's work and not part of
//! this project: set MOVEDAY_CORPUS to their folder and run `cargo test -- --ignored`.

mod common;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use common::Folder;
use serde_json::Value;

fn corpus(folder: &str) -> Vec<PathBuf> {
    let root = std::env::var("MOVEDAY_CORPUS").expect("MOVEDAY_CORPUS names the corpus folder");
    let entries = std::fs::read_dir(Path::new(&root).canonicalize().unwrap().join(folder)).unwrap();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    assert!(!files.is_empty());
    files
}

fn by_id(rows: &[Value]) -> HashMap<&str, &Value> {
    rows.iter().map(|row| (row["global_id"].as_str().unwrap(), row)).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

/// Returns everything in which the import of `file` falls short.
fn faults(file: &Path) -> Vec<String> {
    let facts = file
        .parent()
        .unwrap()
        .with_file_name("expected")
        .join(file.with_extension("json").file_name().unwrap());
    let facts: Value = serde_json::from_slice(&std::fs::read(facts).unwrap()).unwrap();
    let expected = |list: &str| facts[list].as_array().unwrap();
    let folder = Folder::new();
    folder.ok(&["import", "p.ron", file.to_str().unwrap()]);
    let [storeys, spaces, items] =
        ["storeys", "spaces", "items"].map(|table| folder.table(&["p.ron", table]));
    let mut faults = Vec::new();
    if (storeys.len(), spaces.len()) != (expected("storeys").len(), expected("spaces").len()) {
        faults.push(format!("{} storeys and {} spaces", storeys.len(), spaces.len()));
    }

    let storeys = by_id(&storeys);
    let rooms = by_id(&spaces);
    let items = by_id(&items);
    let mut worst_share = 0.0_f64;
    let mut worst_m = 0.0_f64;
    for space in expected("spaces") {
        let id = space["global_id"].as_str().unwrap();
        let storey = &storeys[space["storey"].as_str().unwrap()]["storey"];
        // Where two spaces share an id, one of them has been given another.
        let is_double = expected("spaces").iter().filter(|other| other["global_id"] == id).count() > 1;
        let errors = |found: &Value| {
            let offset = [("x_m", 0), ("y_m", 1)]
                .map(|(column, axis)| number(&found[column]) - number(&space["centroid"][axis]));
            ((number(&found["area_m2"]) / number(&space["area_m2"]) - 1.0).abs(), offset[0].hypot(offset[1]))
        };
        let candidates = spaces
            .iter()
            .filter(|found| (is_double || found["global_id"] == id) && found["storey"] == *storey);
        match candidates
            .map(errors)
            .find(|(share, metres)| space["area_m2"].is_null() || (*share <= 0.01 && *metres <= 0.05))
        {
            Some((share, metres)) => {
                worst_share = worst_share.max(share);
                worst_m = worst_m.max(metres);
            }
            None => {
                faults.push(format!("space {space} came in as {:?}", rooms.get(id).map(ToString::to_string)))
            }
        }
    }

    let roomed: Vec<(&Value, &str)> = expected("assets")
        .iter()
        .filter_map(|asset| {
            Some((asset, asset["declared_space"].as_str().or(asset["geometric_space"].as_str())?))
        })
        .collect();
    let is_right = |(asset, room): &&(&Value, &str)| {
        let item = items.get(asset["global_id"].as_str().unwrap());
        item.is_some_and(|item| {
            ["building", "storey", "space"].iter().all(|column| item[column] == rooms[room][column])
        })
    };
    let right = roomed.iter().filter(is_right).count();
    if right * 100 < roomed.len() * 99 {
        faults.push(format!("only {right} of {} items are in their room", roomed.len()));
    }
    let name = file.file_name().unwrap().display();
    let percent = worst_share * 100.0;
    let mm = worst_m * 1e3;
    println!(
        "{name}: {} spaces, worst {percent:.2}% and {mm:.0} mm; {right} of {} items",
        spaces.len(),
        roomed.len()
    );
    faults.into_iter().map(|fault| format!("{name}: {fault}")).collect()
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_buildings_agree_with_ifcopenshell() {
    let faults: Vec<String> = corpus("ifc").iter().flat_map(|file| faults(file)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_sheets_import_unplaced_with_no_mapping_and_only_once() {
    for file in corpus("tables") {
        let folder = Folder::new();
        let path = file.to_str().unwrap();
        let run = folder.ok(&["import", "p.ron", path]);
        assert_eq!(
            run.err.matches("a room that the project does not have").count(),
            1,
            "{path}: {}",
            run.err
        );

        let table =
            if file.file_name().unwrap().to_str().unwrap().contains("user") { "people" } else { "items" };
        let rows = folder.table(&["p.ron", table]);
        assert_eq!(rows.len(), csv::Reader::from_path(&file).unwrap().byte_records().count(), "{path}");
        assert!(rows.iter().all(|row| row["space"].is_null()));

        let saved = std::fs::read(folder.path("p.ron")).unwrap();
        folder.ok(&["import", "p.ron", path]);
        assert!(
            saved == std::fs::read(folder.path("p.ron")).unwrap(),
            "{path} changed the project the second time"
        );
    }
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_drawings_give_their_rooms_with_no_flags() {
    for file in corpus("dxf") {
        let folder = Folder::new();
        let path = file.to_str().unwrap();
        let run = folder.ok(&["import", "p.ron", path]);
        let rooms = folder.table(&["p.ron", "spaces"]);
        let area_m2: f64 = rooms.iter().map(|room| number(&room["area_m2"])).sum();
        println!("{}: {} rooms, {area_m2:.1} m²", file.file_name().unwrap().display(), rooms.len());
        match file.file_stem().unwrap().to_str().unwrap() {
            "openindoor-plan" => {
                assert!(rooms.len() >= 60 && run.out.contains("ABY_Zone_ZIND"), "{run:?}");
                assert!(rooms.iter().any(|room| room["space"] == "C003" && room["name"] == "Cuisine"));
            }
            "MediaLab-3" => assert!(rooms.len() == 101 && run.err.contains("desks recognised"), "{run:?}"),
            "MediaLab-4" => assert!(run.err.contains("The sizes look wrong"), "{run:?}"),
            _ => assert_eq!(rooms.is_empty(), run.err.contains("Room from walls"), "{run:?}"),
        }
        let saved = std::fs::read(folder.path("p.ron")).unwrap();
        folder.ok(&["import", "p.ron", path]);
        assert!(
            saved == std::fs::read(folder.path("p.ron")).unwrap(),
            "{path} changed the project the second time"
        );
    }
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn a_real_asset_register_keeps_its_costs_and_dates() {
    let folder = Folder::new();
    let file = corpus("tables").into_iter().find(|file| file.ends_with("assets-sample.csv")).unwrap();
    folder.ok(&["import", "p.ron", file.to_str().unwrap()]);
    let assets = folder.table(&["p.ron", "assets"]);
    let rows: Vec<_> = csv::Reader::from_path(&file)
        .unwrap()
        .deserialize::<std::collections::HashMap<String, String>>()
        .map(Result::unwrap)
        .collect();
    assert_eq!(assets.len(), rows.len());
    for row in rows {
        let asset = assets.iter().find(|asset| asset["asset_id"] == row["Asset Tag"].as_str()).unwrap();
        let day =
            jiff::civil::Date::strptime("%m/%d/%y", &row["Purchase Date"]).ok().map(|day| day.to_string());
        assert_eq!(asset["incorporated"].as_str(), day.as_deref());
        assert_eq!(
            asset["original_value"].as_str().map(|text| text.parse::<f64>().unwrap()),
            row["Purchase Cost"].parse().ok()
        );
    }
}

fn corpus_file(folder: &str, name: &str) -> String {
    corpus(folder).into_iter().find(|file| file.ends_with(name)).unwrap().to_str().unwrap().to_owned()
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_handovers_come_in_whole_and_merge_with_their_model() {
    for (name, expected) in
        [("Duplex-Handover.xlsx", [4, 22, 43, 232]), ("Clinic-Handover.xlsx", [5, 269, 366, 5071])]
    {
        let folder = Folder::new();
        let run = folder.ok(&["import", "p.ron", &corpus_file("cobie", name)]);
        assert_eq!(
            ["storeys", "spaces", "models", "items"].map(|table| folder.table(&["p.ron", table]).len()),
            expected
        );
        assert!(run.out.contains("not used") && run.out.contains("Spare"), "{run:?}");
    }
    let files = [corpus_file("ifc", "Duplex.ifc"), corpus_file("cobie", "Duplex-Handover.xlsx")];
    for order in [[0, 1], [1, 0]] {
        let folder = Folder::new();
        for file in order {
            folder.ok(&["import", "p.ron", &files[file]]);
        }
        assert_eq!(
            ["storeys", "spaces", "models", "items"].map(|table| folder.table(&["p.ron", table]).len()),
            [4, 22, 43, 232]
        );
        assert_eq!(
            folder.table(&["p.ron", "items"]).iter().filter(|item| item["class"] == "fixed").count(),
            212
        );
    }
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_buildings_come_back_from_their_export_unchanged() {
    for file in corpus("ifc") {
        let folder = Folder::new();
        folder.ok(&["import", "p.ron", file.to_str().unwrap(), "--workstations"]);
        folder.ok(&["export", "p.ron", "ifc", "-o", "out.ifc"]);
        folder.ok(&["import", "back.ron", "out.ifc"]);
        let [first, second] =
            ["p.ron", "back.ron"].map(|name| std::fs::read_to_string(folder.path(name)).unwrap());
        for (first, second) in first.lines().zip(second.lines()) {
            assert_eq!(first, second, "{file:?}");
        }
        assert_eq!(first.len(), second.len(), "{file:?}");
    }
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn real_floor_plans_give_their_numbered_rooms_and_desks() {
    let files = corpus("plans");
    for (name, percent, seats) in [
        ("wwu-cf", 90, 0..=0),
        ("gmb", 90, 0..=0),
        ("hospital1", 90, 0..=0),
        ("contoso-ground", 90, 150..=165),
    ] {
        let file = files.iter().find(|file| file.file_stem().unwrap() == name).unwrap();
        let truth = file.parent().unwrap().join(format!("../expected/plans/{name}.json"));
        let truth: Value = serde_json::from_slice(&std::fs::read(truth).unwrap()).unwrap();
        let folder = Folder::new();
        let page = truth["page"].as_u64().unwrap_or(1).to_string();
        folder.ok(&["import", "p.ron", file.to_str().unwrap(), "--page", &page, "--workstations"]);
        let spaces = folder.table(&["p.ron", "spaces"]);
        let wanted = truth["rooms"].as_array().unwrap();
        let found =
            wanted.iter().filter(|room| spaces.iter().any(|space| space["space"] == room["number"])).count();
        let made = spaces.iter().filter(|space| space["kind"] == "workstation").count();
        println!("{name}: {found} of {} numbers, and {made} seats", wanted.len());
        assert!(found * 100 >= wanted.len() * percent && seats.contains(&made), "{name}");
    }
}

#[test]
#[ignore = "needs MOVEDAY_CORPUS"]
fn drawings_with_hidden_clipped_stretched_and_smoothed_things_give_what_they_show() {
    let files = corpus("../cases/drawings");
    for (name, rooms, seats, area_m2) in [
        ("frozen-furniture", 3, 3, 72.0),
        ("dynamic-blocks", 3, 3, 72.0),
        ("plan-block-also-in-paper-space", 3, 0, 72.0),
        ("xclip", 3, 0, 72.0),
        ("hatch-island", 3, 0, 132.0),
        ("spline-fit-polyline", 3, 0, 70.8),
    ] {
        let file = files.iter().find(|file| file.file_stem().unwrap() == name).unwrap();
        let folder = Folder::new();
        folder.ok(&["import", "p.ron", file.to_str().unwrap(), "--workstations"]);
        let (found, made): (Vec<_>, Vec<_>) =
            folder.table(&["p.ron", "spaces"]).into_iter().partition(|space| space["kind"] == "room");
        let sum_m2: f64 = found.iter().map(|room| number(&room["area_m2"])).sum();
        assert!(
            (found.len(), made.len()) == (rooms, seats) && (sum_m2 - area_m2).abs() < 0.1,
            "{name}: {sum_m2}"
        );
        assert!(found.iter().all(|room| room["space"].as_str().unwrap().starts_with("10")), "{name}");
    }
}
