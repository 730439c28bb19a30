//! Tests on small pictures that are drawn here.

use glam::{DMat3, DVec2};
use image::{Rgba, RgbaImage};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::{TextError, read_strokes, read_text, straightened, trace};
use crate::geometry::{Bounds, Segment};
use crate::recognition::{Linework, Pen, PenStyle, SheetLayer, SheetPath, TextLine};

const BLACK: [u8; 3] = [0; 3];
const RED: [u8; 3] = [255, 0, 0];

fn points<const N: usize>(corners: [(i32, i32); N]) -> Vec<DVec2> {
    corners.map(|(x, y)| DVec2::new(x.into(), y.into())).to_vec()
}

fn rectangle(left: i32, bottom: i32, right: i32, top: i32) -> Vec<DVec2> {
    points([(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)])
}

/// A white sheet to draw on, with y up.
struct Canvas(Pixmap);

impl Canvas {
    fn new(width: u32, height: u32) -> Self {
        let mut pixmap = Pixmap::new(width, height).unwrap();
        pixmap.fill(Color::WHITE);
        Self(pixmap)
    }

    /// Draws the runs with a pen of the given width, or fills them if it has none.
    fn draw(&mut self, runs: &[Vec<DVec2>], [red, green, blue]: [u8; 3], width: Option<f32>) {
        let mut builder = PathBuilder::new();
        for run in runs {
            builder.move_to(run[0].x as f32, run[0].y as f32);
            run[1..].iter().for_each(|point| builder.line_to(point.x as f32, point.y as f32));
            if run.first() == run.last() {
                builder.close();
            }
        }
        let (path, mut paint) = (builder.finish().unwrap(), Paint::default());
        paint.set_color_rgba8(red, green, blue, 255);
        let flip = Transform::from_row(1.0, 0.0, 0.0, -1.0, 0.0, self.0.height() as f32);
        match width {
            Some(width) => {
                self.0.stroke_path(&path, &paint, &Stroke { width, ..Stroke::default() }, flip, None)
            }
            None => self.0.fill_path(&path, &paint, FillRule::Winding, flip, None),
        }
    }

    fn picture(&self) -> RgbaImage {
        RgbaImage::from_raw(self.0.width(), self.0.height(), self.0.data().to_vec()).unwrap()
    }
}

#[derive(Default)]
struct Rings(Vec<Vec<DVec2>>);

impl OutlinePen for Rings {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.push(vec![DVec2::new(x.into(), y.into())]);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.last_mut().unwrap().push(DVec2::new(x.into(), y.into()));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let ring = self.0.last_mut().unwrap();
        let (from, to) = (*ring.last().unwrap(), DVec2::new(x.into(), y.into()));
        let control = DVec2::new(control_x.into(), control_y.into());
        ring.extend([0.5, 1.0].map(|share| from.lerp(control, share).lerp(control.lerp(to, share), share)));
    }

    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {
        unreachable!("a TrueType font has no cubic curves");
    }

    fn close(&mut self) {
        let ring = self.0.last_mut().unwrap();
        ring.push(ring[0]);
    }
}

/// Returns the outlines of a text that is about 14 units high.
fn lettering(text: &str, (x, y): (i32, i32), turn_deg: f64) -> Vec<Vec<DVec2>> {
    let (font, size) = (FontRef::new(ttf_inter::REGULAR).unwrap(), Size::new(19.0));
    let (mut all, mut advance) = (Vec::new(), 0.0);
    for glyph in text.chars().map(|c| font.charmap().map(c).unwrap()) {
        let mut rings = Rings::default();
        font.outline_glyphs().get(glyph).unwrap().draw(size, &mut rings).unwrap();
        all.extend(
            rings.0.iter().map(|ring| ring.iter().map(|p| *p + DVec2::X * advance).collect::<Vec<_>>()),
        );
        advance += f64::from(font.glyph_metrics(size, LocationRef::default()).advance_width(glyph).unwrap());
    }
    let middle = Bounds::of(all.concat()).unwrap().centre();
    for point in all.iter_mut().flatten() {
        *point =
            DVec2::from_angle(turn_deg.to_radians()).rotate(*point - middle) + DVec2::new(x.into(), y.into());
    }
    all
}

fn two_rooms() -> Vec<Vec<DVec2>> {
    vec![rectangle(20, 20, 220, 120), points([(100, 20), (100, 120)])]
}

fn segments(sheet: &Linework) -> Vec<Segment> {
    sheet.paths.iter().flat_map(SheetPath::segments).collect()
}

fn has_segment(found: &[Segment], wanted: Segment, slack: f64) -> bool {
    let is_near = |own: Segment| own.0.distance(wanted.0).max(own.1.distance(wanted.1)) <= slack;
    found.iter().any(|own| is_near(*own) || is_near(own.reversed()))
}

#[track_caller]
fn assert_traced_as(sheet: &Linework, runs: &[Vec<DVec2>], slack: f64) {
    let found = segments(sheet);
    let wanted: Vec<Segment> = runs.iter().flat_map(|run| Segment::of_path(run)).collect();
    assert!(
        found.len() == wanted.len() && wanted.iter().all(|w| has_segment(&found, *w, slack)),
        "{found:.1?}"
    );
}

#[test]
fn each_wall_is_one_segment_and_a_partition_ends_exactly_on_it() {
    let mut canvas = Canvas::new(240, 160);
    canvas.draw(&two_rooms(), BLACK, Some(2.0));
    let sheet = trace(&canvas.picture());
    assert_traced_as(&sheet, &two_rooms(), 0.6);
    let outer = sheet.paths.iter().find(|path| path.ring().is_some()).unwrap();
    for end in &sheet.paths.iter().find(|path| path.ring().is_none()).unwrap().points {
        assert!(outer.segments().any(|wall| wall.distance(*end) < 1e-9));
    }
}

#[test]
fn faint_broken_walls_survive_shadow_noise_and_stipple() {
    let mut canvas = Canvas::new(240, 160);
    canvas.draw(&two_rooms(), [150; 3], Some(1.5));
    canvas.draw(&[rectangle(95, 60, 105, 64), rectangle(150, 15, 154, 25)], [255; 3], None);
    let dot = |index: i32| (112 + index % 14 * 7, 32 + index / 14 * 7);
    let dots: Vec<_> = (0..14 * 11).map(dot).map(|(x, y)| rectangle(x, y, x + 2, y + 2)).collect();
    canvas.draw(&dots, [120; 3], None);
    let (mut picture, mut random) = (canvas.picture(), fastrand::Rng::with_seed(1));
    for (x, _, pixel) in picture.enumerate_pixels_mut() {
        let grey = (f64::from(pixel[0]) * (0.95 - f64::from(x) / 700.0) + 12.0 * random.f64()) as u8;
        *pixel = Rgba([grey, grey, grey, 255]);
    }
    assert_traced_as(&trace(&picture), &two_rooms(), 1.5);
}

#[test]
fn a_blueprint_is_traced_as_its_negative_is() {
    let mut canvas = Canvas::new(240, 160);
    canvas.draw(&[rectangle(0, 0, 240, 160)], [10, 30, 70], None);
    canvas.draw(&two_rooms(), [255; 3], Some(2.0));
    assert_traced_as(&trace(&canvas.picture()), &two_rooms(), 1.0);
}

#[test]
fn a_door_swing_is_a_curve_in_a_path_of_its_own() {
    let hinge = DVec2::new(50.0, 20.0);
    let swing = (0..=18).map(|step| hinge + DVec2::from_angle(f64::from(step * 5).to_radians()) * 30.0);
    let mut canvas = Canvas::new(140, 80);
    canvas.draw(
        &[points([(5, 20), (50, 20), (50, 50)]), swing.collect(), points([(80, 20), (135, 20)])],
        BLACK,
        Some(1.5),
    );
    let sheet = trace(&canvas.picture());
    let curve = sheet.paths.iter().find(|path| path.points.len() >= 6).unwrap();
    assert!(curve.points.iter().all(|point| (point.distance(hinge) - 30.0).abs() < 1.5), "{curve:.1?}");
}

#[test]
fn filled_walls_tints_and_pen_marks_have_their_own_pens() {
    let (wall, room, mark) =
        (rectangle(10, 10, 20, 110), rectangle(50, 30, 110, 90), points([(140, 10), (190, 110)]));
    let mut canvas = Canvas::new(200, 120);
    canvas.draw(std::slice::from_ref(&wall), BLACK, None);
    canvas.draw(std::slice::from_ref(&room), [200, 220, 255], None);
    canvas.draw(std::slice::from_ref(&mark), RED, Some(2.0));
    let sheet = trace(&canvas.picture());
    assert_traced_as(&sheet, &[wall, room, mark], 2.5);
    let mut paths: Vec<&SheetPath> = sheet.paths.iter().collect();
    paths.sort_by_key(|path| path.points[0].x as i32);
    let pens: Vec<_> =
        paths.iter().map(|path| sheet.pens[path.pen]).map(|pen| (pen.colour, pen.style)).collect();
    assert_eq!(pens, [(BLACK, PenStyle::Filled), (BLACK, PenStyle::Solid), (RED, PenStyle::Solid)]);
}

/// Returns two rooms with three labels. One touches a wall, and one reads downwards.
fn labelled_rooms() -> Canvas {
    let mut canvas = Canvas::new(240, 160);
    canvas.draw(&two_rooms(), BLACK, Some(2.0));
    let labels = [
        lettering("204", (60, 90), 0.0),
        lettering("235", (117, 60), 0.0),
        lettering("247", (190, 70), -90.0),
    ];
    canvas.draw(&labels.concat(), BLACK, None);
    canvas
}

#[test]
fn letters_are_not_traced() {
    assert_traced_as(&trace(&labelled_rooms().picture()), &two_rooms(), 1.0);
}

#[track_caller]
fn assert_read_as(lines: Result<Vec<TextLine>, TextError>, unit: f64, wanted: &[(&str, (i32, i32), f64)]) {
    if lines.as_ref().err() == Some(&TextError::NotInstalled) {
        return println!("Tesseract is not installed.");
    }
    let lines = lines.unwrap();
    assert_eq!(lines.len(), wanted.len(), "{lines:?}");
    for &(text, (x, y), turn_deg) in wanted {
        let line = lines.iter().find(|line| line.text == text).unwrap_or_else(|| panic!("{text}: {lines:?}"));
        assert!((line.centre / unit).distance(DVec2::new(x.into(), y.into())) < 3.0, "{line:?}");
        assert!(line.turn_deg == turn_deg && (line.size.y / unit - 14.0).abs() < 2.5, "{line:?}");
    }
}

#[test]
fn numbers_are_read_where_they_stand() {
    let wanted = [("204", (60, 90), 0.0), ("235", (117, 60), 0.0), ("247", (190, 70), -90.0)];
    assert_read_as(read_text(&labelled_rooms().picture()), 1.0, &wanted);
}

#[test]
fn outlined_text_is_read_in_any_unit_and_a_wall_parts_two_labels() {
    let wanted = [("2.14", (178, 60), 0.0), ("305", (222, 60), 0.0), ("STORE", (300, 200), 30.0)];
    let walls = [rectangle(0, 0, 500, 400), points([(200, 0), (200, 400)]), points([(200, 60), (500, 233)])];
    let letters = wanted.iter().flat_map(|(text, place, turn_deg)| lettering(text, *place, *turn_deg));
    let walls = walls.into_iter().map(|points| SheetPath { pen: 0, points });
    let sheet = Linework {
        layers: vec![SheetLayer::default()],
        pens: vec![Pen::default(), Pen { style: PenStyle::Filled, ..Pen::default() }],
        paths: walls.chain(letters.map(|points| SheetPath { pen: 1, points })).collect(),
        ..Linework::default()
    };
    for unit in [0.001, 50.0] {
        assert_read_as(read_strokes(&sheet.scaled(unit, DVec2::ZERO)), unit, &wanted);
    }
}

/// Returns a grid of rooms as seen through `map`, which works around the picture's middle.
fn grid_seen_through(map: DMat3) -> Canvas {
    let lines =
        (-2..=2).flat_map(|i| [points([(i * 40, -80), (i * 40, 80)]), points([(-80, i * 40), (80, i * 40)])]);
    let seen = |point: DVec2| (map * point.extend(1.0)).truncate() / (map * point.extend(1.0)).z + 130.0;
    let mut canvas = Canvas::new(260, 260);
    canvas.draw(
        &lines.map(|line| line.into_iter().map(seen).collect()).collect::<Vec<_>>(),
        BLACK,
        Some(2.0),
    );
    canvas
}

#[test]
fn a_skewed_or_slanted_sheet_is_set_upright() {
    let mut slanted = DMat3::from_angle(0.03);
    slanted.y_axis.z = 0.0008;
    for map in [DMat3::from_angle(0.035), DMat3::from_angle(-0.15), slanted] {
        let mut walls = segments(&trace(&straightened(&grid_seen_through(map).picture()).unwrap()));
        walls.retain(|wall| wall.length() > 100.0);
        assert_eq!(walls.len(), 10);
        assert!(walls.iter().all(|wall| wall.heading().abs().min_element() < 0.006), "{walls:.1?}");
    }
}

#[test]
fn an_upright_sheet_stays_as_it_is_however_its_building_lies() {
    let mut framed = grid_seen_through(DMat3::from_angle(0.1));
    framed.draw(&[rectangle(8, 8, 252, 252)], BLACK, Some(2.0));
    for canvas in [grid_seen_through(DMat3::IDENTITY), grid_seen_through(DMat3::from_angle(0.5)), framed] {
        assert!(straightened(&canvas.picture()).is_none());
    }
}

#[test]
fn pictures_of_nothing_give_nothing() {
    let mut random = fastrand::Rng::with_seed(2);
    for (width, height) in [(0, 0), (0, 9), (9, 0), (1, 1), (1, 50), (50, 1), (61, 47)] {
        let noise = RgbaImage::from_fn(width, height, |_, _| Rgba([random.u8(..); 4]));
        let [clear, black] =
            [0, 255].map(|alpha| RgbaImage::from_pixel(width, height, Rgba([0, 0, 0, alpha])));
        assert!(trace(&clear).paths.is_empty() && trace(&black).paths.len() <= 1, "{width} × {height}");
        for picture in [clear, black, noise] {
            assert!(straightened(&picture).is_none(), "{width} × {height}");
            assert_read_as(read_text(&picture), 1.0, &[]);
        }
    }
    assert_read_as(read_strokes(&Linework::default()), 1.0, &[]);
}
