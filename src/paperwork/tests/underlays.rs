//! Underlays on paper.

use glam::{DVec2, Vec2, dvec2};

use super::*;
use crate::fixtures::{line_layer, picture};
use crate::geometry::Pose;
use crate::print::{Mark, PageRect};

const WITH_PLANS: [Document; 4] =
    [Document::Plans, Document::DoorSigns, Document::Notices, Document::SeatingChart];
const DOTS_PER_MM: f32 = 1.5;

/// Returns the office with Ann on her way to Level 2, whose rooms reach from (0, 0) to (10, 5).
fn moving_up() -> Office {
    let mut office = Office::new();
    office.plan("Ann", "2.01-A", 5);
    office
}

fn last_page(office: &mut Office, document: Document) -> Page {
    let mut pages =
        lay_out(&mut office.edit, Some(office.schedule), &only(document), march(1)).unwrap().pages;
    pages.retain(|page| page.bookmark.as_deref() != Some("Index by name"));
    pages.pop().unwrap()
}

fn greys(page: &Page) -> Vec<u8> {
    let pixels = print::to_pixels(std::slice::from_ref(page), DOTS_PER_MM).unwrap();
    pixels.pixels().iter().map(|pixel| pixel.green()).collect()
}

fn without(marks: &[Mark], is_unwanted: fn(&Mark) -> bool) -> Vec<Mark> {
    let kept = |mark: &Mark| match mark {
        Mark::Transformed(transform, marks) => Mark::Transformed(*transform, without(marks, is_unwanted)),
        Mark::Clipped(area, marks) => Mark::Clipped(*area, without(marks, is_unwanted)),
        Mark::Shared(marks) => Mark::Shared(without(marks, is_unwanted).into()),
        other => other.clone(),
    };
    marks.iter().filter(|mark| !is_unwanted(mark)).map(kept).collect()
}

fn is_underlay(mark: &Mark) -> bool {
    match mark {
        Mark::Shape(shape) => shape.stroke.is_some_and(|(colour, _)| colour == [127; 3]),
        other => matches!(other, Mark::Stencil(..)),
    }
}

/// Returns the part of the page that underlays darken, and the most that they darken it by.
fn inked(page: &Page) -> (PageRect, u8) {
    let bare = Page { marks: without(&page.marks, is_underlay), ..page.clone() };
    let width = (page.size.x * DOTS_PER_MM).round() as usize;
    let mut area = PageRect { min: Vec2::MAX, max: Vec2::MIN };
    let mut darkening = 0;
    for (index, (with, bare)) in greys(page).into_iter().zip(greys(&bare)).enumerate() {
        if with < bare {
            let at = Vec2::new((index % width) as f32, (index / width) as f32) / DOTS_PER_MM;
            area = PageRect { min: area.min.min(at), max: area.max.max(at) };
            darkening = darkening.max(bare - with);
        }
    }
    (area, darkening)
}

fn stripes() -> Picture {
    picture(Pose::new(dvec2(5.0, 2.0), 30.0), DVec2::splat(60.0), |share| (share.x * 50.0).fract() < 0.5)
}

#[test]
fn lines_and_pictures_that_run_far_beyond_the_building_are_printed_pale_and_only_in_the_frame() {
    let mut with_lines = moving_up();
    let grid = (-90..90).map(f64::from).flat_map(|at| [[at, -90.0, at, 90.0], [-90.0, at, 90.0, at]]);
    with_lines.add_lines("2.01", vec![line_layer(true, grid)]);
    let mut with_picture = moving_up();
    with_picture.add_picture("2.01", stripes());
    for (mut office, shape) in [(with_lines, 10.0 / 5.0), (with_picture, 13.0 / 8.0)] {
        for document in WITH_PLANS {
            let page = last_page(&mut office, document);
            let (area, darkening) = inked(&page);
            let shape = if document == Document::DoorSigns { 1.0 } else { shape };
            assert!((area.size().x / area.size().y - shape).abs() < 0.06, "{document:?}: {area:?}");
            assert!(area.min.y > 28.0 && area.max.y < page.body().max.y, "{document:?}: {area:?}");
            assert!((10..=130).contains(&darkening), "{document:?}: {darkening}");
        }
    }
}

#[test]
fn a_turned_picture_is_printed_where_it_lies() {
    // Turned by a quarter, the top left corner of the picture is at the bottom left of the plan.
    let mut with_picture = moving_up();
    let has_ink = |share: DVec2| (0.2..0.4).contains(&share.x) && (0.1..0.2).contains(&share.y);
    let turned = picture(Pose::new(dvec2(5.0, 2.5), 90.0), dvec2(5.0, 10.0), has_ink);
    with_picture.add_picture("2.01", turned);
    let mut with_lines = moving_up();
    with_lines.add_lines("2.01", vec![line_layer(true, [[1.0, 1.0, 2.0, 2.0]])]);
    let [pictured, drawn] =
        [with_picture, with_lines].map(|mut office| inked(&last_page(&mut office, Document::SeatingChart)).0);
    assert!(
        pictured.min.distance(drawn.min) < 2.5 && pictured.max.distance(drawn.max) < 2.5,
        "{pictured:?} {drawn:?}"
    );
}

#[test]
fn more_notices_and_signs_do_not_repeat_the_underlays() {
    let size_of_underlays = |moves: &[(&str, &str)]| {
        let mut office = Office::new();
        for (name, to) in moves {
            office.plan(name, to, 5);
        }
        let documents = [Document::Notices, Document::DoorSigns];
        let bare = documents.map(|document| office.file(&only(document), FileKind::Pdf).len());
        let noise = |share: DVec2| fastrand::Rng::with_seed((share.x * 1e3 + share.y * 1e6) as u64).bool();
        office.add_picture("2.01", picture(Pose::new(dvec2(5.0, 2.5), 0.0), dvec2(10.0, 5.0), noise));
        let mut random = fastrand::Rng::with_seed(1);
        let strokes = (0..3_000).map(|_| [(); 4].map(|()| random.f64() * 4.0));
        office.add_lines("2.01", vec![line_layer(false, strokes)]);
        [0, 1].map(|index| office.file(&only(documents[index]), FileKind::Pdf).len() - bare[index])
    };
    let one = size_of_underlays(&[("Ann", "2.01-A")]);
    let three = size_of_underlays(&[("Ann", "2.01-A"), ("Bob", "2.02"), ("Cat", "2.02")]);
    assert!(
        one.iter().zip(three).all(|(one, three)| *one > 10_000 && three < one + 1_500),
        "{one:?} {three:?}"
    );
}

#[test]
fn an_svg_holds_a_picture_once_for_all_its_pages() {
    let mut office = Office::new();
    office.plan("Ann", "1.02-B", 5);
    office.add_picture("1.01", stripes());
    let svg = String::from_utf8(office.file(&only(Document::Plans), FileKind::Svg)).unwrap();
    assert_eq!([svg.matches("data:image/png").count(), svg.matches("<use ").count()], [1, 2]);
}

#[test]
fn captions_are_printed_outside_rooms_and_inside_the_frame() {
    let mut office = moving_up();
    let caption = |(text, x): (&str, f64)| Caption {
        text: text.to_owned(),
        pose: Pose::new(dvec2(x, 2.0), 90.0),
        height_m: 0.3,
    };
    let captions = [("Porch", -0.5), ("Indoors", 2.0), ("Title block", -9.0)].map(caption).into();
    office.add_lines("2.01", vec![LineLayer { captions, ..line_layer(false, [[0.0, 0.0, -1.2, 0.0]]) }]);
    let text = office.pages(&only(Document::SeatingChart)).concat().replace(' ', "");
    assert!(text.contains("Porch") && !text.contains("Indoors") && !text.contains("Title"), "{text}");
}

#[test]
fn a_damaged_picture_is_reported_and_the_rest_is_printed() {
    let mut office = moving_up();
    office.add_picture("2.01", Picture { file: PictureFile(b"\x89PNG".as_slice().into()), ..stripes() });
    let made = make(&mut office.edit, Some(office.schedule), &only(Document::Pack), FileKind::Pdf, march(1));
    let warnings = made.unwrap().warnings;
    assert_eq!(
        warnings.iter().filter(|warning| warning.starts_with("An underlay is not printed")).count(),
        1
    );
}
