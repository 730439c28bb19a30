//! Plots floor plans as PDFs at 1:100, for tests. Its methods take metres.

use std::fmt::Write;

use glam::{DVec2, dvec2};

use crate::geometry::{Bounds, Outline, Pose};

const POINTS_PER_M: f64 = 10.0 * 72.0 / 25.4;
pub const PAPER_M: DVec2 = dvec2(42.0, 29.7);

/// How walls are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WallStyle {
    /// Both faces, with a heavy pen.
    Faces,
    /// Both faces, with the pen that draws everything else too.
    OnePen,
    /// Filled, in triangles, as plotters do it.
    Triangles,
}

#[derive(Clone)]
pub struct Plot {
    content: String,
    /// Where the plan's origin is on the paper.
    pub origin: DVec2,
    pub paper_m: DVec2,
    /// Whether the page is stored on its side, and turned for display.
    pub is_turned: bool,
}

impl Default for Plot {
    fn default() -> Self {
        Self { content: String::new(), origin: dvec2(5.0, 8.0), paper_m: PAPER_M, is_turned: false }
    }
}

impl Plot {
    /// `paint` is the operator that strokes or fills the path.
    pub fn path(&mut self, width_m: f64, points: impl IntoIterator<Item = DVec2>, paint: &str) {
        write!(self.content, "{width_m} w ").unwrap();
        for (index, point) in points.into_iter().enumerate() {
            write!(self.content, "{:.4} {:.4} {} ", point.x, point.y, if index == 0 { "m" } else { "l" })
                .unwrap();
        }
        writeln!(self.content, "{paint}").unwrap();
    }

    pub fn text(&mut self, text: &str, centre: DVec2, height_m: f64) {
        let start = centre - dvec2(text.len() as f64 * 0.39, 0.5) * height_m;
        writeln!(self.content, "BT /F {} Tf {} {} Td ({text}) Tj ET", height_m / 0.7, start.x, start.y)
            .unwrap();
    }

    pub fn walls(&mut self, walls: &Outline, style: WallStyle) {
        for polygon in walls.polygons() {
            let points: Vec<_> = polygon.rings().flatten().copied().collect();
            match style {
                WallStyle::Triangles => {
                    for corners in polygon.triangles().chunks(3) {
                        self.path(0.0, corners.iter().map(|corner| points[*corner as usize]), "f");
                    }
                }
                _ => {
                    for ring in polygon.rings() {
                        self.path(
                            if style == WallStyle::Faces { 0.035 } else { 0.01 },
                            ring.iter().copied(),
                            "s",
                        );
                    }
                }
            }
        }
    }

    /// Draws a leaf that is shut at `shut`, and opens a quarter turn to the left if `side` is 1, or to the right.
    pub fn door(&mut self, hinge: DVec2, shut: DVec2, side: f64) {
        let tip = |step: u8| {
            hinge + DVec2::from_angle(side * f64::from(step) * 9.0_f64.to_radians()).rotate(shut - hinge)
        };
        self.path(0.01, (0..=10).map(tip), "S");
        self.path(0.01, [hinge, tip(10)], "S");
    }

    /// Draws a desk of 1.6 by 0.8 m as four loose lines, with a box for a chair in front if it has one.
    pub fn desk(&mut self, pose: Pose, has_chair: bool) {
        let corners = Bounds::around(DVec2::ZERO, dvec2(1.6, 0.8))
            .corners()
            .map(|corner| pose.world_from_local(corner));
        for side in [0, 2, 1, 3] {
            self.path(0.01, [corners[side], corners[(side + 1) % 4]], "S");
        }
        if has_chair {
            self.path(
                0.01,
                Bounds::around(dvec2(0.0, -0.8), DVec2::splat(0.5))
                    .corners()
                    .map(|corner| pose.world_from_local(corner)),
                "s",
            );
        }
    }

    /// Returns two rows of offices along a corridor of 2 m. They are 5 m deep and as wide as `widths_m` says, have
    /// doors of 0.9 m, and are numbered on from `first`, which is the corridor.
    pub fn offices(first: u32, widths_m: &[f64], style: WallStyle) -> Self {
        let mut plot = Self::default();
        let length_m = widths_m.iter().map(|width_m| width_m + 0.2).sum::<f64>() - 0.2;
        let mut floors = vec![Bounds::between(dvec2(0.0, 5.2), dvec2(length_m, 7.2))];
        plot.text(&first.to_string(), dvec2(length_m / 2.0, 6.2), 0.25);
        let mut numbers = first + 1..;
        for (bottom, face, side) in [(0.0, 5.0, -1.0), (7.4, 7.4, 1.0)] {
            let mut left = 0.0;
            for (width_m, number) in widths_m.iter().zip(&mut numbers) {
                let room = Bounds::between(dvec2(left, bottom), dvec2(left + width_m, bottom + 5.0));
                floors.extend([
                    room,
                    Bounds::between(dvec2(left + 0.3, face), dvec2(left + 1.2, face - side * 0.2)),
                ]);
                plot.door(dvec2(left + 0.3, face), dvec2(left + 1.2, face), side);
                plot.text(&number.to_string(), room.centre(), 0.25);
                left += width_m + 0.2;
            }
        }
        let whole = Outline::from(Bounds::between(DVec2::ZERO, dvec2(length_m, 12.4)).grown(0.3));
        plot.walls(&whole.difference(&Outline::united(floors.iter().map(|floor| floor.corners()))), style);
        plot
    }

    /// Adds a border, and a title block with these lines.
    pub fn titled(mut self, lines: &[&str]) -> Self {
        self.path(0.05, Bounds::between(1.0 - self.origin, self.paper_m - 1.0 - self.origin).corners(), "s");
        for (row, line) in (0..).zip(lines) {
            let centre = dvec2(self.paper_m.x - 7.0, 1.6 + 1.2 * f64::from(row)) - self.origin;
            self.path(0.05, Bounds::around(centre, dvec2(12.0, 1.2)).corners(), "s");
            self.text(line, centre, 0.5);
        }
        self
    }
}

pub fn pdf(pages: &[Plot]) -> Vec<u8> {
    let kids: Vec<_> = (0..pages.len()).map(|page| format!("{} 0 R", 4 + 2 * page)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        format!("<< /Type /Pages /Kids [{}] /Count {} >>", kids.join(" "), pages.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".to_owned(),
    ];
    for page in pages {
        let [width, height] = (page.paper_m * POINTS_PER_M).to_array();
        let (size, turn) = match page.is_turned {
            true => (format!("{height} {width}] /Rotate 90"), format!("0 1 -1 0 {height} 0 cm")),
            false => (format!("{width} {height}]"), String::new()),
        };
        let content = format!(
            "{turn} {POINTS_PER_M} 0 0 {POINTS_PER_M} 0 0 cm 1 0 0 1 {} {} cm\n{}",
            page.origin.x, page.origin.y, page.content
        );
        let resources = "/Resources << /Font << /F 3 0 R >> >>";
        objects.push(format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {size} {resources} /Contents {} 0 R >>",
            objects.len() + 2
        ));
        objects.push(format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()));
    }
    pdf_of_objects(&objects).into_bytes()
}

/// Returns a PDF in plain text, whose first object is its catalogue.
pub fn pdf_of_objects(objects: &[String]) -> String {
    let mut text = "%PDF-1.4\n".to_owned();
    let mut offsets = String::new();
    for (number, object) in (1..).zip(objects) {
        writeln!(offsets, "{:010} 00000 n ", text.len()).unwrap();
        writeln!(text, "{number} 0 obj\n{object}\nendobj").unwrap();
    }
    let size = objects.len() + 1;
    let trailer = format!("trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", text.len());
    format!("{text}xref\n0 {size}\n0000000000 65535 f \n{offsets}{trailer}")
}

/// Returns the first page of a PDF as a PNG file that is `width_px` wide.
pub fn png(pdf: Vec<u8>, width_px: u32) -> Vec<u8> {
    let pixels = crate::exchange::pdf::PdfFile::open(pdf).unwrap().render(0, width_px).unwrap();
    crate::exchange::scan::encode(&pixels, image::ImageFormat::Png).unwrap().0.to_vec()
}
