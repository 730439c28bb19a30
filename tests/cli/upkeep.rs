//! Assets, their condition, and maintenance.

use crate::common::Folder;

#[test]
fn sheets_of_assets_and_plans_become_values_conditions_and_dates() {
    let folder = Folder::office();
    folder.import("tag,name,space\nT1,Printer,101\nT2,Desk,201\n");
    folder.import(
        "asset_id,name,items,incorporated,original_value,life_years\nA1,Printer,T1,2026-12-31,1200,1\n",
    );
    assert_eq!(folder.column(&["assets", "--on", "2027-03-31"], "depreciated_value"), ["900.00"]);
    folder.import("criterion,unit,worse,maintain_at,replace_at\nToner,%,lower,20,5\n");
    folder.import("asset_id,tag,date,criterion,value\nA1,,2027-01-05,Toner,20\n,T2,2027-01-06,Toner,50\n");
    assert_eq!(folder.column(&["conditions"], "action"), ["maintain", "none"]);
    folder.import("task_id,name,asset_id,every,unit\nM1,Clean,A1,1,month\nM2,Someday,A1,,\n");
    for said in ["3 tasks added", "0 tasks added"] {
        let run = folder.ok(&["maintain", "p.ron", "--from", "2027-01-01", "--to", "2027-03-31"]);
        assert!(run.out.contains(said) && run.err.contains("M2 Someday"), "{run:?}");
    }
    assert_eq!(folder.column(&["maintenance-schedule"], "due"), ["2027-01-31", "2027-02-28", "2027-03-31"]);
    assert_eq!(
        folder.column(&["maintenance-schedule", "--today", "2027-02-20"], "status"),
        ["overdue", "due", "planned"]
    );
    folder.assert_fails(
        &["maintain", "p.ron", "--from", "2027-02-01", "--to", "2027-01-01"],
        2,
        "ends before",
    );

    folder.import("inventory,kind,members\nEverything,asset,A1\n");
    folder.ok(&["export", "p.ron", "count-sheet", "--of", "everything", "-o", "count.pdf"]);
    let text = pdf_extract::extract_text(folder.path("count.pdf")).unwrap();
    assert!(
        ["101", "T1", "1,200.00"].iter().all(|words| text.contains(words)) && !text.contains("T2"),
        "{text}"
    );
}

#[test]
fn an_inventory_too_long_for_a_cell_comes_back_from_a_workbook() {
    let folder = Folder::new();
    let tags: Vec<_> = (0..700).map(|number| format!("{}{number:04}", "INVENTORY-".repeat(10))).collect();
    folder.import(&format!(
        "tag,name,type\n{}",
        String::from_iter(tags.iter().map(|tag| format!("{tag},Chair,chair\n")))
    ));
    folder.write("q.ron", &folder.read("p.ron"));
    folder.import(&format!("inventory,members\nAll,{}\n", tags.join(";")));
    folder.ok(&["export", "p.ron", "inventories", "-o", "all.xlsx"]);
    folder.ok(&["import", "q.ron", "all.xlsx"]);
    let members = |file: &str| folder.table(&[file, "inventories"])[0]["members"].to_string();
    assert!(members("p.ron").len() > 70_000 && members("q.ron") == members("p.ron"));
}

#[test]
fn a_sheet_names_contacts_and_holds_several_readings_a_day() {
    let folder = Folder::office();
    folder.import("asset_id,name,original_value,owner,responsible\nA1,Pump,100,Acme Ltd,Ann\n");
    folder.import("party,email,address\nacme ltd,sales@acme.example,1 Quay\n");
    assert_eq!(folder.column(&["contacts"], "email"), ["sales@acme.example"]);
    folder.import("person_id,name\nE1,Ann Roe\n");
    assert_eq!(folder.column(&["assets"], "responsible"), ["Ann Roe"]);

    folder.import("criterion,unit,maintain_at\nHeat,°C,60\n");
    for _ in 0..2 {
        folder.import("asset_id,date,criterion,value\nA1,2027-03-01,Heat,50\nA1,2027-03-01,Heat,40\n");
    }
    folder.import("asset_id,date,time,criterion,value\nA1,2027-03-01,4 pm,Heat,70\n");
    assert_eq!(folder.column(&["conditions"], "time"), ["-", "-", "16:00"]);
    assert_eq!(folder.column(&["conditions"], "action"), ["none", "none", "maintain"]);
}
