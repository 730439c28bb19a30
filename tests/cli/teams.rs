//! Moving whole departments, in a project that is made from sheets.

use crate::common::Folder;

/// Finance has 101 and 102, Legal has 201, and 202 and 301 are empty. Each room has two seats.
fn house() -> Folder {
    let folder = Folder::new();
    folder.import("storey,space,seats,department\nOne,101,2,Finance\nOne,102,2,Finance\nTwo,201,2,Legal\nTwo,202,2,\nThree,301,2,\n");
    folder.import("name,department,space\nAda,Finance,101\nBen,Finance,101\nCy,Finance,102\nDi,Legal,201\nEd,Legal,201\n");
    folder
}

#[test]
fn teams_swap_with_their_rooms_and_a_team_that_does_not_fit_changes_nothing() {
    let folder = house();
    let before = folder.read("p.ron");
    let finance = ["move-team", "p.ron", "--schedule", "Plan", "--department", "finance"];
    folder.assert_fails(&[&finance[..], &["--to-storey", "Two"]].concat(), 1, "1 seat is lacking");
    folder.assert_fails(&[&finance[..], &["--to-space", "202", "999"]].concat(), 2, "no room or desk “999”");
    assert_eq!(folder.read("p.ron"), before);

    folder.ok(&[&finance[..], &["--swap-with", "Legal", "--date", "2027-03-05"]].concat());
    let holders = |more: &[&str]| folder.column(&[&["spaces"], more].concat(), "department");
    let after = ["Legal", "-", "Finance", "Finance", "-"];
    assert_eq!(holders(&["--schedule", "Plan"]), after);
    assert_eq!(holders(&[]), ["Finance", "Finance", "Legal", "-", "-"]);
    assert_eq!(folder.column(&["moves"], "team_move"), ["Finance", "Finance", "Finance", "Legal", "Legal"]);

    folder.ok(&["export", "p.ron", "ifc", "-o", "p.ifc"]);
    folder.ok(&["import", "back.ron", "p.ifc"]);
    let spaces = |file| folder.table(&[file, "spaces", "--schedule", "Plan"]);
    assert_eq!(spaces("back.ron"), spaces("p.ron"));
    folder.ok(&["approve", "p.ron", "--schedule", "Plan"]);
    folder.ok(&["complete", "p.ron", "--schedule", "Plan"]);
    assert_eq!(holders(&[]), after);
}

#[test]
fn a_restack_empties_a_storey_or_says_how_many_seats_are_lacking() {
    let folder = house();
    let restack = ["restack", "p.ron", "--schedule", "Plan", "--vacate", "One"];
    folder.assert_fails(&[&restack[..], &["--vacate", "Three"]].concat(), 1, "1 seat is lacking");
    let run = folder.ok(&restack);
    assert!(run.out.contains("People moved: 5") && run.out.contains("Storeys freed: 1"), "{run:?}");
    let storeys = folder.column(&["people", "--schedule", "Plan"], "storey");
    assert_eq!(storeys, ["Two", "Two", "Two", "Three", "Three"]);
}

#[test]
fn an_overrun_is_said_before_anything_is_ordered_and_is_on_the_comparison() {
    let folder = house();
    folder.ok(&["move-team", "p.ron", "--schedule", "Plan", "--department", "Legal", "--to-space", "301"]);
    folder.import("charge,amount\nperson,100\n");
    folder.write("budgets.csv", "budget,name,amount\nB-1,Moves,150\n");
    folder.ok(&["import", "p.ron", "budgets.csv", "--as", "budgets"]);
    folder.ok(&["export", "p.ron", "comparison", "-o", "c.pdf"]);
    let text = pdf_extract::extract_text(folder.path("c.pdf")).unwrap();
    assert!(text.contains("50.00 over") && text.contains("Legal 2"), "{text}");
    for command in ["estimate", "approve"] {
        let run = folder.ok(&[command, "p.ron", "--schedule", "Plan"]);
        assert!(run.err.contains("overruns the budget") && run.err.contains("50.00"), "{run:?}");
    }
}
