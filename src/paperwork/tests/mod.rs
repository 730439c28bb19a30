//! Tests that read the files back with other libraries than those that wrote them.

mod checklist;
mod handouts;
mod labels;
mod lists;
mod order;
mod revisions;
mod underlays;

use std::collections::BTreeMap;

use super::*;
use crate::fixtures::{Office, march};
use crate::model::*;

/// Returns the sample, with its restack in view.
fn sample() -> Office {
    let project = crate::sample::sample(march(1)).unwrap();
    let schedule = project.schedules.iter().find(|schedule| schedule.name == "Spring restack").unwrap().id;
    Office { edit: Edit::new(project), schedule }
}

fn only(document: Document) -> PackRequest {
    PackRequest { document, ..PackRequest::default() }
}

impl Office {
    #[track_caller]
    fn file(&mut self, request: &PackRequest, kind: FileKind) -> Vec<u8> {
        make(&mut self.edit, Some(self.schedule), request, kind, march(1)).unwrap().bytes
    }

    /// Returns the rows of the move list, by their headers.
    #[track_caller]
    fn list(&mut self) -> Vec<BTreeMap<String, String>> {
        let bytes = self.file(&only(Document::MoveList), FileKind::Csv);
        csv::Reader::from_reader(&bytes[..]).deserialize().map(Result::unwrap).collect()
    }

    /// Returns the text of each page of the PDF, with single spaces.
    #[track_caller]
    fn pages(&mut self, request: &PackRequest) -> Vec<String> {
        let pages = pdf_extract::extract_text_from_mem_by_pages(&self.file(request, FileKind::Pdf)).unwrap();
        pages.iter().map(|page| page.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
    }
}

#[test]
fn every_page_says_what_it_is_of_and_is_marked_draft_only_with_errors() {
    let mut office = Office::new();
    for (name, to, has_errors) in [("Ann", "2.01-A", false), ("Bob", "2.01-A", true)] {
        office.plan(name, to, 5);
        let pages = office.pages(&only(Document::Pack));
        assert!(pages.len() >= 7);
        for (index, page) in pages.iter().enumerate() {
            let wanted = [
                "Head office · Restack",
                "No revision",
                "Printed 1 March 2027",
                &format!("Page {} of {}", index + 1, pages.len()),
            ];
            assert!(
                wanted.iter().all(|words| page.contains(words)) && page.contains("DRAFT") == has_errors,
                "{page}"
            );
        }
    }
}

#[test]
fn a_destination_has_one_code_and_colour_on_every_document() {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    for document in
        [Document::MoveList, Document::Plans, Document::DoorSigns, Document::Labels, Document::Notices]
    {
        let text = office.pages(&only(document)).concat();
        assert!(
            text.contains("L2-2.01-A") && text.to_lowercase().contains("green") && text.contains("Ann"),
            "{document:?}: {text}"
        );
    }
}

#[test]
fn the_cover_adds_up_for_the_quote() {
    let mut office = Office::new();
    for (name, to) in [("Ann", "2.01-A"), ("Bob", "1.02-B"), ("Cabinet", "out")] {
        office.plan(name, to, 5);
    }
    let cover = office.pages(&only(Document::Cover)).concat();
    for words in [
        "2 People",
        "4 Crates",
        "2 Items",
        "Level 1 1 / 2 / 0 1 / 2 / 1 0 / 0 / 1",
        "1 × Cabinet 1 × Monitor",
    ] {
        assert!(cover.contains(words), "{words}: {cover}");
    }
}

#[test]
fn a_plan_is_drawn_to_the_scale_that_it_states() {
    let mut office = Office::new();
    for paper in Paper::ALL {
        let stationery = Stationery { plan_paper: Some(*paper), ..Stationery::default() };
        let request = PackRequest { stationery, ..only(Document::SeatingChart) };
        let text = office.pages(&request).remove(0);
        let scale: f32 = text.split("Scale 1:").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
        let pages = lay_out(&mut office.edit, None, &request, march(1)).unwrap();
        // The first filled outline is that of a room 5 m square.
        let room = pages.pages[0].marks.iter().find_map(|mark| match mark {
            print::Mark::Shape(shape) if shape.fill.is_some() => {
                Some(shape.rings[0][0].distance(shape.rings[0][1]))
            }
            _ => None,
        });
        assert!((room.unwrap() - 5_000.0 / scale).abs() < 0.05, "{paper:?}: {room:?} at 1:{scale}");
    }
}

#[test]
fn a_name_stays_text_in_an_svg_and_a_character_that_no_font_has_is_reported() {
    let mut office = Office::new();
    office.edit.change_unchecked([office.person("Ann")], |ann| ann.name = "<b>&\u{e0fff}".to_owned());
    let made = make(&mut office.edit, None, &only(Document::SeatingChart), FileKind::Svg, march(1)).unwrap();
    let svg = String::from_utf8(made.bytes).unwrap();
    assert!(svg.contains("&lt;b&gt;&amp;[U+E0FFF]") && !svg.contains("<b>"));
    assert!(matches!(&made.warnings[..], [only] if only.contains("U+E0FFF")));
}
