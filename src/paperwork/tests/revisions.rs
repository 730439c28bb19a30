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

/// Returns the office with three moves, of which revision 1 has been given out.
fn issued() -> Office {
    let mut office = Office::new();
    for (name, to) in [("Ann", "2.01-A"), ("Cat", "1.01-A"), ("Cabinet", "2.02")] {
        office.plan(name, to, 5);
    }
    office.edit.mark_approved(office.schedule, march(1));
    assert_eq!(revision_after_export(&mut office), 1);
    office
}

fn revision_after_export(office: &mut Office) -> u32 {
    office.file(&only(Document::MoveList), FileKind::Csv);
    office.project().get(office.schedule).unwrap().revision.as_ref().unwrap().number
}

fn since(office: &mut Office, document: Document, number: u32) -> String {
    office.pages(&PackRequest { changes_since: Some(number), ..only(document) }).join(" ")
}

#[test]
fn whatever_the_crew_reads_raises_the_revision_once() {
    let changes: [fn(&mut Office); 5] = [
        |it| it.edit.change_unchecked([it.schedule], |plan| plan.contacts = "Reception".to_owned()),
        |it| it.edit.change_unchecked([it.schedule], |plan| plan.instructions = "Lock up".to_owned()),
        |it| it.edit.change_unchecked([it.space("2.01")], |room| room.name = "Studio".to_owned()),
        |it| it.edit.change_unchecked([it.person("Ann")], |ann| ann.department = None),
        |it| {
            let settings = Sequencing {
                start: march(5),
                per_wave: 9,
                most_crates: None,
                move_days: Calendar::default(),
            };
            it.edit.sequence(it.schedule, &settings).unwrap();
        },
    ];
    let mut office = issued();
    for (change, number) in changes.into_iter().zip(2..) {
        change(&mut office);
        assert_eq!([(); 2].map(|()| revision_after_export(&mut office)), [number; 2]);
    }
}

#[test]
fn only_what_changed_is_printed_again_and_the_old_is_named_to_be_taken_down() {
    let mut office = issued();
    office.plan("Cat", "1.02-B", 5);
    let pack = since(&mut office, Document::Pack, 1);
    for words in
        ["Changes since revision 1", "To: L1-1.02-B, was L1-1.01-A", "Door sign L1-1.01 Take it away"]
    {
        assert!(pack.contains(words), "{words}: {pack}");
    }
    for document in [Document::Labels, Document::DoorSigns, Document::Notices] {
        let text = since(&mut office, document, 1);
        assert!(text.contains("Cat") && !text.contains("Ann") && !text.contains("Cabinet"), "{text}");
    }

    // A change that is taken back is none since the first revision, and is one since the second.
    office.plan("Cat", "1.01-A", 5);
    assert!(since(&mut office, Document::Pack, 1).contains("Nothing has changed"));
    assert!(since(&mut office, Document::Pack, 2).contains("To: L1-1.01-A, was L1-1.02-B"));
    let request = PackRequest { changes_since: Some(7), ..only(Document::Pack) };
    let refusal = lay_out(&mut office.edit, Some(office.schedule), &request, march(1)).err().unwrap();
    assert!(refusal.contains("choose one from 1 to 3"), "{refusal}");
}

#[test]
fn a_new_place_in_the_order_alone_reprints_no_label() {
    let mut office = issued();
    let order = |office: &mut Office| {
        office
            .list()
            .iter()
            .map(|row| (row["Who or what"].clone(), row["Sequence"].clone()))
            .find(|(name, _)| name == "Cat")
    };
    let before = order(&mut office);
    office.edit.remove_moves(&[office.move_of("Cabinet").id]);
    assert_ne!(order(&mut office), before);
    assert!(!since(&mut office, Document::Labels, 1).contains("Cat"));
}

#[test]
fn someone_whose_move_is_called_off_is_told() {
    let mut office = issued();
    office.edit.cancel(&[office.move_of("Cat").id], &[]);
    let text = since(&mut office, Document::Notices, 1);
    assert!(text.contains("Your move is called off") && text.contains("Cat"), "{text}");
}

#[test]
fn a_note_is_printed_with_its_schedule_and_raises_the_revision() {
    let mut office = issued();
    let (storey, other) = (office.storey_of("1.01"), office.edit.add_schedule("Winter").unwrap());
    let shape = NoteShape::text(glam::dvec2(12.0, 2.0));
    office.edit.add_note(storey, Some(other), shape, "Grit the ramp").unwrap();
    assert_eq!(revision_after_export(&mut office), 1);
    office.edit.add_note(storey, Some(office.schedule), shape, "Lift key here").unwrap();
    assert_eq!(revision_after_export(&mut office), 2);
    for document in [Document::Plans, Document::SeatingChart] {
        let text = office.pages(&only(document)).join(" ");
        assert!(text.contains("Lift key here") && !text.contains("Grit"), "{text}");
    }
    assert!(since(&mut office, Document::Pack, 1).contains("their notes have changed"));
}

#[test]
fn the_change_sheet_has_a_changed_move_struck_out_of_the_old_lists_and_plans() {
    let mut office = issued();
    let number = office.plan("Cat", "1.02-B", 5).number;
    assert!(since(&mut office, Document::Pack, 1).contains(&format!("Move {number}, wherever shown")));
}

#[test]
fn a_day_that_only_loses_its_last_move_gets_no_new_order() {
    let mut office = issued();
    let last = office.list().iter().max_by_key(|row| row["Sequence"].clone()).unwrap()["Who or what"].clone();
    let name = ["Cat", "Cabinet"].into_iter().find(|name| last.contains(name)).expect(&last);
    let id = office.move_of(name).id;
    office.edit.cancel(&[id], &[]);
    let pack = since(&mut office, Document::Pack, 1);
    assert!(pack.contains("1 move has changed") && !pack.contains("Move list"), "{pack}");
}

#[test]
fn a_notice_that_is_printed_again_says_what_no_longer_holds() {
    let mut office = issued();
    assert!(!office.pages(&only(Document::Notices)).concat().contains("This replaces"));
    let cat = office.plan("Cat", "1.02-B", 5).id;
    office.edit.redate_moves(&[cat], Some(march(8)));
    let text = since(&mut office, Document::Notices, 1);
    let words =
        "This replaces your earlier notice. Your day was Fri 5 March 2027. You no longer go to L1-1.01-A.";
    assert!(text.contains(words), "{text}");
}

#[test]
fn a_change_reaches_only_the_one_of_two_namesakes_whom_it_concerns() {
    for is_called_off in [false, true] {
        let mut office = Office::new();
        let [_, cat] = [("Ann", "2.01-A"), ("Cat", "1.02-B")].map(|(name, to)| office.plan(name, to, 5).id);
        office.edit.change_unchecked([office.person("Cat")], |cat| {
            (cat.name, cat.staff_id, cat.department) = ("Ann".to_owned(), "X77".to_owned(), None)
        });
        office.edit.mark_approved(office.schedule, march(1));
        assert_eq!(revision_after_export(&mut office), 1);
        match is_called_off {
            true => office.edit.cancel(&[cat], &[]),
            false => office.edit.redate_moves(&[cat], Some(march(8))),
        }
        let notices = office.pages(&PackRequest { changes_since: Some(1), ..only(Document::Notices) });
        assert!(matches!(&notices[..], [only] if only.contains("Ann X77")), "{notices:?}");
        assert_eq!(notices[0].contains("called off"), is_called_off);
        assert!(since(&mut office, Document::Pack, 1).contains("Notice Ann (X77)"));
    }
}

#[test]
fn a_new_name_calls_no_move_off() {
    let mut office = issued();
    office.edit.change_unchecked([office.person("Cat")], |cat| cat.name = "Catrin".to_owned());
    let text = since(&mut office, Document::Notices, 1);
    assert!(text.contains("Catrin") && !text.contains("called off"), "{text}");
}

#[test]
fn someone_who_is_deleted_after_their_notice_leaves_a_file_that_opens() {
    let mut office = issued();
    office.edit.delete(&[office.person("Cat").into()]);
    assert!(since(&mut office, Document::Pack, 1).contains("Notice Cat"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("office.ron");
    crate::store::save(&path, office.project(), crate::store::Replacing::Anything).unwrap();
    assert!(crate::store::load(&path).unwrap() == *office.project());
}
