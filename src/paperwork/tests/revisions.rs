//! Tests of when a revision is issued, and what it lists.

use super::*;

#[test]
fn the_revision_rises_only_when_the_moves_have_changed_and_says_how() {
    let mut office = Office::new();
    let [bob, cat, cabinet] = [("Bob", "2.01-A"), ("Cat", "1.02-B"), ("Cabinet", "2.02")]
        .map(|(name, to)| office.plan(name, to, 5).id);
    let cover = |office: &mut Office| office.pages(&only(Document::Cover)).concat();
    assert!(
        cover(&mut office).contains("No revision")
            && office.project().get(office.schedule).unwrap().revision.is_none()
    );

    office.edit.mark_approved(office.schedule, march(1));
    assert!(cover(&mut office).contains("Revision 1"));
    office.edit.complete_work(office.schedule, &[cabinet], &[], march(5));
    office.edit.change_unchecked([office.schedule], |schedule| schedule.contacts = "Reception".to_owned());
    let before = office.project().clone();
    assert!(cover(&mut office).contains("Revision 1") && *office.project() == before);

    office.edit.redate_moves(&[bob], Some(march(8)));
    office.edit.cancel(&[cat], &[]);
    office.plan("Dee", "1.02-B", 8);
    for _ in 0..2 {
        let text = cover(&mut office);
        for words in
            ["Revision 2", "Changed 1 Bob Date: Mon 8 Mar, was Fri 5 Mar", "Added 4 Dee", "Cancelled 2 Cat"]
        {
            assert!(text.contains(words), "{words}: {text}");
        }
    }
}
