//! Tests of where labels lie on their sheet, and what their codes say.

use glam::{Vec2, vec2};
use pdf_extract::{ColorSpace, MediaBox, OutputDev, OutputError, Path, PathOp, Transform};

use super::*;
use crate::paperwork::labels::MARGIN_MM;
use crate::print::{MM_PER_POINT, PageRect};

/// Notes the extent of each path that is stroked, in millimetres from the top left.
#[derive(Default)]
struct Outlines {
    page_height: f64,
    found: Vec<PageRect>,
}

type Done = Result<(), OutputError>;

impl OutputDev for Outlines {
    fn begin_page(&mut self, _: u32, page: &MediaBox, _: Option<(f64, f64, f64, f64)>) -> Done {
        self.page_height = page.ury;
        Ok(())
    }

    fn stroke(&mut self, matrix: &Transform, _: &ColorSpace, _: &[f64], path: &Path) -> Done {
        let point = |operation: &PathOp| match operation {
            PathOp::MoveTo(x, y) | PathOp::LineTo(x, y) => {
                let (x, y) = (
                    x * matrix.m11 + y * matrix.m21 + matrix.m31,
                    x * matrix.m12 + y * matrix.m22 + matrix.m32,
                );
                Some(vec2(x as f32, (self.page_height - y) as f32) * MM_PER_POINT)
            }
            _ => None,
        };
        // The reader leaves paths that were only filled in front of the next one.
        let start =
            path.ops.iter().rposition(|operation| matches!(operation, PathOp::MoveTo(..))).unwrap_or(0);
        let points: Vec<_> = path.ops[start..].iter().filter_map(point).collect();
        let extent = |pick: fn(Vec2, Vec2) -> Vec2| points.iter().copied().reduce(pick).unwrap();
        self.found.push(PageRect { min: extent(Vec2::min), max: extent(Vec2::max) });
        Ok(())
    }

    fn end_page(&mut self) -> Done {
        Ok(())
    }

    fn output_character(&mut self, _: &Transform, _: f64, _: f64, _: f64, _: &str) -> Done {
        Ok(())
    }

    fn begin_word(&mut self) -> Done {
        Ok(())
    }

    fn end_word(&mut self) -> Done {
        Ok(())
    }

    fn end_line(&mut self) -> Done {
        Ok(())
    }
}

/// Returns the extent of each stroked path on the first page.
fn outlines(pdf: &[u8]) -> Vec<PageRect> {
    let mut outlines = Outlines::default();
    pdf_extract::output_doc_page(&pdf_extract::Document::load_mem(pdf).unwrap(), &mut outlines, 1).unwrap();
    outlines.found
}

/// Returns where the labels of the first sheet lie, going by their frames.
fn labels_on(office: &mut Office, stationery: Stationery, labels_used: usize) -> Vec<PageRect> {
    let pdf = office.file(&PackRequest { stationery, labels_used, ..only(Document::Labels) }, FileKind::Pdf);
    outlines(&pdf)
        .into_iter()
        .filter(|area| area.size().x > 90.0)
        .map(|frame| frame.inset(-MARGIN_MM, -MARGIN_MM))
        .collect()
}

#[test]
fn the_first_and_last_label_lie_on_the_template() {
    // A template is centred on its paper, which gives these from the sizes and gutters alone.
    let a4 = vec2(210.0, 297.0);
    let letter = vec2(8.5, 11.0) * 25.4;
    let stocks = [
        (Stock::L7163, a4, vec2(99.1, 38.1), 7.0, 2.5),
        (Stock::L7165, a4, vec2(99.1, 67.7), 4.0, 2.5),
        (Stock::Us5163, letter, vec2(4.0, 2.0) * 25.4, 5.0, 0.1875 * 25.4),
        (Stock::Us5164, letter, vec2(4.0, 10.0 / 3.0) * 25.4, 3.0, 0.1875 * 25.4),
    ];
    let mut office = sample();
    for (stock, paper, size, rows, gutter) in stocks {
        let first = (paper - vec2(size.x * 2.0 + gutter, size.y * rows)) / 2.0;
        let found = labels_on(&mut office, Stationery { stock: Some(stock), ..Stationery::default() }, 0);
        assert_eq!(found.len(), rows as usize * 2);
        for (found, corner) in [(found[0], first), (found[found.len() - 1], paper - first - size)] {
            assert!(
                found.min.distance(corner) < 0.5 && found.max.distance(corner + size) < 0.5,
                "{stock:?}: {found:?}"
            );
        }
    }
}

#[test]
fn a_used_sheet_is_filled_up_and_the_printer_is_allowed_for() {
    let mut office = sample();
    let plain = labels_on(&mut office, Stationery::default(), 0);
    let shifted = labels_on(&mut office, Stationery { offset_mm: [1.5, -2.0], ..Stationery::default() }, 5);
    assert_eq!(shifted.len(), 9);
    assert!(shifted[0].min.distance(plain[5].min + vec2(1.5, -2.0)) < 0.02);
    let too_far = PackRequest { labels_used: 14, ..only(Document::Labels) };
    assert!(
        lay_out(&mut office.edit, Some(office.schedule), &too_far, march(1))
            .is_err_and(|cause| cause.contains("only 14"))
    );
}

#[test]
fn each_crate_item_and_person_has_a_label_whose_code_says_the_same() {
    let mut office = Office::new();
    let moves = [office.plan("Ann", "2.01-A", 5).id, office.plan("Bob", "out", 5).id];
    office.edit.change_unchecked([office.person("Ann")], |ann| ann.name = "Zoë Đặng".to_owned());
    for (move_, count) in moves.into_iter().zip([3, 0]) {
        office.edit.change_unchecked([move_], |move_| {
            if let MovePayload::Person { crates, .. } = &mut move_.payload {
                *crates = Some(count)
            }
        });
    }
    let pages = lay_out(&mut office.edit, Some(office.schedule), &only(Document::Labels), march(1)).unwrap();
    let pixels = print::to_pixels(&pages.pages, 7.0).unwrap();
    let grey = |x: usize, y: usize| pixels.pixel(x as u32, y as u32).unwrap().green();
    let mut picture = rqrr::PreparedImage::prepare_from_greyscale(
        pixels.width() as usize,
        pixels.height() as usize / 2,
        grey,
    );
    let mut codes: Vec<_> = picture.detect_grids().iter().map(|grid| grid.decode().unwrap().1).collect();
    codes.sort();
    let crate_code =
        |number| format!("Move 1\nTo L2-2.01-A (Green)\nZoë Đặng\nCrate {number} of 3\nFrom L1-1.01-A");
    let others = [
        "Move 2\nTo L2-2.01-A (Green)\nMonitor\nT11\nZoë Đặng\nFrom L1-1.01-A",
        "Move 3\nTo OUT (Grey)\nBob\nNo crates\nFrom L1-1.01-B",
    ];
    assert_eq!(codes, Vec::from_iter((1..=3).map(crate_code).chain(others.map(str::to_owned))));
}
