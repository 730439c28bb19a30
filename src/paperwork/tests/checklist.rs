//! Tests of reading back what the crew has ticked. tests/web_pages.py tries the page itself.

use super::*;
use crate::tables::Sheet;

/// Returns the office with revision 1 given out, and the crew's sheet: Ann is delivered, and Cat has a problem.
fn ticked() -> (Office, String) {
    let mut office = Office::new();
    let [ann, cat] =
        [("Ann", "2.01-A"), ("Cat", "1.02-B")].map(|(name, to)| office.plan(name, to, 5).id.global());
    office.edit.mark_approved(office.schedule, march(1));
    office.file(&only(Document::Checklist), FileKind::Html);
    let sheet = format!(
        "checklist_of,revision,move,leg,name,to,picked_up,delivered,delivered_on,problem,move_id\n\
         Restack,1,1,last,Ann,L2-2.01-A,yes,yes,2027-03-05,,{ann}\n\
         Restack,1,3,last,Cat,L1-1.02-B,yes,no,,No chair,{cat}\n"
    );
    (office, sheet)
}

fn sheets(text: &str) -> Vec<Sheet> {
    crate::exchange::sheet::read(text.as_bytes()).unwrap()
}

#[test]
fn a_checklist_ticks_moves_off_and_lists_problems_once() {
    let (mut office, text) = ticked();
    assert!(is_checklist(&sheets(&text)) && !is_checklist(&sheets("name,space\nAnn,1.01\n")));
    let report = tick_off(&mut office.edit, &sheets(&text), march(8)).unwrap();
    assert_eq!(report.warnings, ["Picked up but not delivered, and so still to do: move 3."]);
    assert_eq!(
        ["Ann", "Monitor", "Cat"].map(|name| office.move_of(name).progress.done_on()),
        [Some(march(5)), Some(march(5)), None]
    );
    assert_eq!(office.move_of("Cat").snags, [Snag { text: "No chair".to_owned(), is_solved: false }]);

    let before = office.project().clone();
    let again = tick_off(&mut office.edit, &sheets(&text), march(9)).unwrap();
    assert!(again.summary().starts_with("Nothing is new") && *office.project() == before);
    let unticked = tick_off(&mut office.edit, &sheets(&text.replace("yes,yes", "no,no")), march(9)).unwrap();
    assert!(unticked.warnings[0].contains("but done already: move 1."), "{unticked:?}");
}

#[test]
fn an_old_checklist_does_not_tick_off_a_move_that_now_goes_elsewhere() {
    let (mut office, text) = ticked();
    office.plan("Ann", "1.02-A", 5);
    office.file(&only(Document::Checklist), FileKind::Html);
    let report = tick_off(&mut office.edit, &sheets(&text), march(8)).unwrap();
    assert!(
        report.warnings[0].contains("old revision 1") && report.warnings[1].contains("now goes to L1-1.02-A"),
        "{report:?}"
    );
    assert!(office.move_of("Ann").is_open());
}

#[test]
fn a_damaged_checklist_is_refused_with_its_row() {
    let (mut office, text) = ticked();
    let before = office.project().clone();
    let refusal =
        tick_off(&mut office.edit, &sheets(&text.replace("yes,no", "yes,perhaps")), march(8)).unwrap_err();
    assert!(refusal.starts_with("row 3: “perhaps”") && *office.project() == before, "{refusal}");
}
