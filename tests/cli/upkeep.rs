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
