//! Tests that the move list is complete in each format.

use calamine::Reader;

use super::*;

/// Returns the number of each leg of the schedule in view, with its subject's id or tag.
fn legs(office: &mut Office) -> Vec<(u32, String)> {
    let projection = office.edit.projection(Some(office.schedule));
    let tag = |move_: &Move| match move_.subject() {
        Subject::Person(id) | Subject::OtherSeat(id, _) => {
            projection.project.get(id).unwrap().staff_id.clone()
        }
        Subject::Item(id) => projection.project.get(id).unwrap().tag.clone(),
    };
    let mut legs: Vec<_> = projection.own_moves().map(|(_, move_)| (move_.number, tag(move_))).collect();
    legs.sort();
    assert!(legs.len() > 50);
    legs
}

#[test]
fn the_pdf_has_every_leg_exactly_once_in_any_order() {
    let mut office = sample();
    let legs = legs(&mut office);
    for sort in Sort::ALL {
        let text = office.pages(&PackRequest { sort: *sort, ..only(Document::MoveList) }).join(" ");
        for (_, tag) in &legs {
            assert_eq!(
                text.matches(tag).count(),
                legs.iter().filter(|(_, other)| other == tag).count(),
                "{tag}"
            );
        }
        assert_eq!(text.contains("Run 1 ·"), *sort == Sort::Sequence);
        assert!(!text.to_lowercase().split(|c: char| !c.is_alphabetic()).any(|word| word == "ring"));
    }
}

#[test]
fn the_workbook_has_every_leg_exactly_once() {
    let mut office = sample();
    let bytes = office.file(&only(Document::MoveList), FileKind::Xlsx);
    let mut book = calamine::open_workbook_auto_from_rs(std::io::Cursor::new(bytes)).unwrap();
    assert_eq!(book.sheet_names(), ["People", "Items", "Totals"]);
    let mut found = Vec::new();
    for sheet in ["People", "Items"].map(|name| book.worksheet_range(name).unwrap()) {
        found.extend(
            sheet.rows().skip(1).map(|row| (row[0].to_string().parse().unwrap(), row[6].to_string())),
        );
    }
    found.sort();
    assert_eq!(found, legs(&mut office));
}

#[test]
fn the_waves_together_are_the_whole_list_and_a_storey_is_a_part_of_it() {
    let mut office = sample();
    let rows = |office: &mut Office, request: PackRequest| {
        let text = String::from_utf8(
            office.file(&PackRequest { document: Document::MoveList, ..request }, FileKind::Csv),
        )
        .unwrap();
        // A part also names the moves that it waits for and leaves out.
        let unnamed =
            |row: &str| row.split(" (").map(|part| part.rsplit(')').next().unwrap()).collect::<String>();
        text.lines().skip(1).map(unnamed).collect::<Vec<_>>()
    };
    let whole = rows(&mut office, PackRequest::default());
    let projection = office.edit.projection(Some(office.schedule));
    let days: std::collections::BTreeSet<_> =
        projection.own_moves().map(|(step, _)| projection.steps[step].date).collect();
    assert_eq!(
        Vec::from_iter(
            days.into_iter().flat_map(|day| rows(&mut office, PackRequest { day, ..PackRequest::default() }))
        ),
        whole
    );
    let storey = Some(projection.project.storeys_in_order()[0].id);
    let wanted: Vec<_> = whole.into_iter().filter(|row| row.contains("Level 1 ·")).collect();
    assert_eq!(rows(&mut office, PackRequest { storey, ..PackRequest::default() }), wanted);
}

#[test]
fn a_swap_that_was_never_sequenced_has_a_staging_step_and_a_move_out_has_its_disposition() {
    let mut office = Office::new();
    office.plan("Bob", "1.02-A", 5);
    office.plan("Cat", "1.01-B", 5);
    let cabinet = office.plan("Cabinet", "out", 5).id;
    office.edit.change_unchecked([cabinet], |move_| move_.disposition = Disposition::Return);
    let text = office.pages(&only(Document::MoveList)).concat();
    assert!(text.contains("Staging: first clear move 1") && text.contains("RETURN"), "{text}");
}

#[test]
fn a_long_list_repeats_its_header_and_loses_no_word_of_a_long_note() {
    let mut office = sample();
    office.edit.clear_waves(office.schedule);
    let note = (0..600).map(|word| format!("w{word}x")).collect::<Vec<_>>().join(" ");
    let projection = office.edit.projection(Some(office.schedule));
    office.edit.change_unchecked(projection.own_moves().map(|(_, move_)| move_.id).take(3), |move_| {
        move_.notes.clone_from(&note)
    });
    let pages = office.pages(&only(Document::MoveList));
    assert!(pages.len() > 3 && pages.iter().all(|page| page.contains("Who or what")));
    assert!(note.split(' ').all(|word| pages.concat().matches(word).count() == 3));
}
