//! A page with a storey, or a part of one, to a stated scale.

use std::collections::BTreeSet;

use glam::{Affine2, DVec2, Vec2, dvec2, vec2};

use super::context::PackContext;
use super::floor::{self, Fills, PageView, Pins, PrintedFloors};
use crate::drawing::{Drawing, PersonMark};
use crate::geometry::Bounds;
use crate::model::{Units, Vocabulary};
use crate::print::{Align, BLACK, Mark, Page, PageRect, RULE, Style, Typesetter, WHITE};

const SCALES: [u32; 17] =
    [20, 25, 50, 75, 100, 125, 150, 175, 200, 250, 300, 400, 500, 750, 1_000, 1_500, 2_000];
/// How much is shown around an enlarged part.
pub const SURROUND_M: f64 = 1.6;
/// What the title and the margins take of a page.
const PAGE_FRAME_MM: Vec2 = Vec2::new(27.0, 50.0);
const LEGEND_LINE_MM: f32 = 4.0;
const LEGEND_COLUMN_MM: f32 = 60.0;

/// How many lines a legend has, and how much of the page a plan gives up for them.
#[derive(Clone, Copy)]
pub enum LegendRoom {
    Strip(usize),
    /// For a key plan, on which nothing small has to be read.
    HalfPage(usize),
}

/// A page with a storey on it.
pub struct PlanPage {
    pub page: Page,
    pub view: PageView,
    /// The part of the storey that it shows.
    bounds: Bounds,
    legend: PageRect,
    /// The factor for the size of text, which grows with the paper.
    type_scale: f32,
    /// The notes, which go over whatever else is drawn.
    over: Vec<Mark>,
}

impl PlanPage {
    /// Starts a page, upright or sideways, whichever allows the larger scale with the legend under the plan.
    pub fn new(
        pack: &PackContext<'_>,
        typesetter: &mut Typesetter,
        (drawing, bounds): (&Drawing, Bounds),
        [title, subtitle]: [&str; 2],
        legend: LegendRoom,
    ) -> Option<Self> {
        let (legend_lines, legend_share) = match legend {
            LegendRoom::Strip(lines) => (lines, 0.16),
            LegendRoom::HalfPage(lines) => (lines, 0.5),
        };
        let paper = pack.request.stationery.plan_paper();
        let type_scale = (paper.upright().x / 210.0).sqrt();
        let legend_height = |width: f32| {
            let rows = legend_lines.div_ceil((width / (LEGEND_COLUMN_MM * type_scale)) as usize) as f32;
            rows * LEGEND_LINE_MM * type_scale + 1.0
        };
        let layout = |size: Vec2| {
            let mut plan = Page::new(size).body();
            let head = plan.cut_top(13.0 * type_scale);
            let wanted = legend_height(plan.size().x);
            let mut least = plan;
            least.cut_bottom(wanted.min(plan.size().y * legend_share));
            let exact = 1_000.0 / PageView::filling(bounds, least.inset(1.0, 2.5)).mm_per_m;
            let scale = SCALES
                .into_iter()
                .find(|scale| *scale as f32 >= exact)
                .unwrap_or(((exact / 1_000.0).ceil() as u32).saturating_mul(1_000));
            // Whatever height the plan leaves goes to the legend.
            let legend = plan.cut_bottom(
                wanted.min(plan.size().y - 5.0 - bounds.size().y as f32 * 1_000.0 / scale as f32),
            );
            (scale, size, head, plan, legend)
        };
        let (scale, size, mut head, plan, legend) =
            [paper.sideways(), paper.upright()].map(layout).into_iter().min_by_key(
                |(scale, .., legend)| (*scale, legend.size().y < legend_height(legend.size().x) - 0.01),
            )?;
        let mut page = Page::new(size);
        let view = PageView::centred(bounds, plan, 1_000.0 / scale as f32);
        page.bookmark = Some(title.to_owned());

        let mut corner = head.cut_right(74.0 * type_scale);
        typesetter.put_line(
            &mut page.marks,
            title,
            Style::bold(15.0 * type_scale),
            head.cut_top(7.0 * type_scale),
        );
        typesetter.put(
            &mut page.marks,
            subtitle,
            Style::regular(8.5 * type_scale).quiet(),
            head.cut_top(4.5 * type_scale),
        );
        let tiles = if drawing.has_sketch { "; tiles are not to scale" } else { "" };
        let is_all_tiles = drawing.has_sketch
            && drawing
                .labels
                .iter()
                .all(|label| pack.project.get(label.room).is_some_and(|room| room.outline.is_empty()));
        let stated = if is_all_tiles {
            "Not to scale".to_owned()
        } else {
            format!("Scale 1:{scale} on {}{tiles}", paper.label())
        };
        typesetter.put_line(
            &mut page.marks,
            &stated,
            Style::bold(8.5 * type_scale).aligned(Align::Right),
            corner.cut_top(7.0 * type_scale),
        );
        if !is_all_tiles {
            scale_bar(
                typesetter,
                &mut page.marks,
                corner.cut_top(4.5 * type_scale),
                view,
                pack.project.settings.units,
            );
        }
        page.marks.push(Mark::line([legend.min, vec2(legend.max.x, legend.min.y)], (RULE, 0.15)));
        Some(Self {
            page,
            view,
            bounds,
            legend: PageRect { min: legend.min + vec2(0.0, 1.0), ..legend },
            type_scale,
            over: Vec::new(),
        })
    }

    /// Returns nothing if the page has `least_mm_per_m`. Otherwise returns the parts that hold `places`, in reading order,
    /// each of which fills a page at that scale.
    pub fn parts(&self, pack: &PackContext<'_>, places: &[DVec2], least_mm_per_m: f32) -> Vec<Bounds> {
        let bounds = Bounds::of(places.iter().copied()).filter(|_| self.view.mm_per_m < least_mm_per_m);
        let Some(bounds) = bounds.map(|bounds| bounds.grown(SURROUND_M)) else { return Vec::new() };
        let paper = pack.request.stationery.plan_paper();
        // The scale of a page is the next round one below what fits, so a part leaves room for that.
        let counts = [paper.sideways(), paper.upright()].map(|size| {
            let holds_m = ((size - PAGE_FRAME_MM) / (least_mm_per_m * 1.17)).as_dvec2() - SURROUND_M * 2.0;
            (bounds.size() / holds_m).ceil().max(DVec2::ONE)
        });
        let count =
            if counts[0].element_product() <= counts[1].element_product() { counts[0] } else { counts[1] };
        let size = bounds.size() / count;
        let cell_of = |place: &DVec2| ((place - bounds.min) / size).floor().clamp(DVec2::ZERO, count - 1.0);
        let cells: BTreeSet<(i64, i64)> =
            places.iter().map(cell_of).map(|cell| (-cell.y as i64, cell.x as i64)).collect();
        let corner = |(row, column): (i64, i64)| bounds.min + size * dvec2(column as f64, -row as f64);
        cells.into_iter().map(|cell| Bounds::between(corner(cell), corner(cell) + size)).collect()
    }

    /// Frames a part on a key plan, and gives it the letter for `index`.
    pub fn mark_part(&mut self, typesetter: &mut Typesetter, index: usize, part: Bounds) {
        let frame = self.view.area(part);
        let tag = PageRect::new(frame.min, Vec2::splat(5.0));
        self.page.marks.extend([Mark::framed(frame, (BLACK, 0.45)), Mark::filled(tag, BLACK)]);
        let style = Style::bold(10.0).coloured(WHITE).centred();
        typesetter.put_line(&mut self.page.marks, &crate::text::letters(index), style, tag);
    }

    /// Returns the places for the legend's lines, down each column.
    fn legend_places(&self) -> Vec<PageRect> {
        let room = self.legend.size();
        let line = LEGEND_LINE_MM * self.type_scale;
        let columns = (room.x / (LEGEND_COLUMN_MM * self.type_scale)) as u16;
        let rows = ((room.y + 0.01) / line) as u16;
        let size = vec2(room.x / f32::from(columns), line);
        let place = |column: u16, row: u16| {
            PageRect::new(self.legend.min + size * vec2(column.into(), row.into()), size - vec2(2.0, 0.0))
        };
        (0..columns).flat_map(|column| (0..rows).map(move |row| place(column, row))).collect()
    }

    pub fn has_room_for(&self, legend_lines: usize) -> bool {
        self.legend_places().len() >= legend_lines
    }

    /// Ends a page that has no legend.
    pub fn into_page(mut self) -> Page {
        self.page.marks.append(&mut self.over);
        self.page
    }

    /// Ends the page with `lines`, each after its `symbol`. Those that have no room go on further pages.
    pub fn finish(
        mut self,
        typesetter: &mut Typesetter,
        lines: &[String],
        symbol: impl Fn(&mut Typesetter, &mut Vec<Mark>, usize, PageRect),
    ) -> Vec<Page> {
        self.page.marks.append(&mut self.over);
        let mut pages = Vec::new();
        let mut places = self.legend_places().into_iter();
        let title = format!("{}, legend continued", self.page.bookmark.clone().unwrap_or_default());
        let mut style = None;
        for (index, line) in lines.iter().enumerate() {
            if places.len() == 0 {
                let fresh = Page::new(self.page.size);
                self.legend = fresh.body();
                pages.push(std::mem::replace(&mut self.page, fresh));
                typesetter.put_line(
                    &mut self.page.marks,
                    &title,
                    Style::bold(12.0 * self.type_scale),
                    self.legend.cut_top(9.0 * self.type_scale),
                );
                places = self.legend_places().into_iter();
            }
            let Some(mut place) = places.next() else { break };
            symbol(typesetter, &mut self.page.marks, index, place.cut_left(7.5 * self.type_scale));
            let place = place.inset(0.8, 0.0);
            let largest = Style::regular(7.5 * self.type_scale);
            let style = *style.get_or_insert_with(|| common_style(typesetter, lines, largest, place.size()));
            typesetter.put(&mut self.page.marks, line, style, place);
        }
        pages.push(self.page);
        pages
    }

    /// Draws a name plate on the desk in front of someone or, with no desk, under them. Returns its area, or `None` if
    /// the text would be smaller than the points of `style`.
    pub fn plate(
        &mut self,
        typesetter: &mut Typesetter,
        mark: &PersonMark,
        text: &str,
        style: Style,
    ) -> Option<PageRect> {
        let (centre, size_m) = if mark.has_desk {
            (mark.at - mark.behind * 0.76, vec2(1.5, 0.7))
        } else {
            (mark.at - DVec2::Y * 0.44, vec2(0.88, 0.42))
        };
        let least_points = style.points;
        let style = Style { points: (self.view.mm_per_m * 0.85).min(11.0), ..style.centred() };
        let block = typesetter.fit(text, style, size_m * self.view.mm_per_m);
        if block.style.points < least_points {
            return None;
        }
        let plate = PageRect::around(
            Vec2::ZERO,
            block.size().max(if mark.has_desk { size_m * self.view.mm_per_m * 0.9 } else { Vec2::ZERO }),
        );
        // The plate lies along the desk's edge, and never upside down.
        let along = if mark.has_desk { vec2(mark.behind.y as f32, mark.behind.x as f32) } else { Vec2::X };
        let along = if along.x < -0.01 || (along.x <= 0.01 && along.y > 0.0) { -along } else { along };
        let marks = std::iter::once(Mark::filled(plate, WHITE)).chain(block.in_middle(plate)).collect();
        self.page.marks.push(Mark::Transformed(
            Affine2::from_angle_translation(along.to_angle(), self.view.point(centre)),
            marks,
        ));
        Some(PageRect::around(
            self.view.point(centre),
            plate.size() * along.x.abs() + vec2(plate.size().y, plate.size().x) * along.y.abs(),
        ))
    }

    /// Draws the floor, and returns pins that know where its labels are.
    pub fn draw_floor(
        &mut self,
        typesetter: &mut Typesetter,
        floors: &PrintedFloors<'_>,
        drawing: &Drawing,
        fills: Fills<'_>,
    ) -> Pins {
        let mut pins = Pins::default();
        let mut marks = floor::figures(drawing, self.view, self.bounds, fills, &floors.underlays, typesetter);
        let desks = drawing.desks.iter().filter(|desk| self.bounds.contains(desk.beside));
        pins.letters = floor::desk_letters(desks, self.view, typesetter, &mut marks);
        if drawing.bounds == Some(self.bounds) {
            self.page.marks.append(&mut marks);
        } else {
            self.page.marks.push(Mark::Clipped(self.view.area(self.bounds), marks));
        }
        pins.taken = floor::room_labels(drawing, self.view, self.bounds, typesetter, &mut self.page.marks);
        pins.taken.extend(super::notes::draw(drawing, self.view, self.bounds, typesetter, &mut self.over));
        pins
    }
}

/// Returns a style in which most of `lines` fit `room`, so that a legend looks even and one long name does not shrink it.
fn common_style(typesetter: &mut Typesetter, lines: &[String], largest: Style, room: Vec2) -> Style {
    let mut sizes: Vec<_> =
        lines.iter().map(|line| typesetter.fit_line(line, largest, room).style.points).collect();
    sizes.sort_by(f32::total_cmp);
    Style { points: sizes.get(sizes.len() / 4).copied().unwrap_or(largest.points), ..largest }
}

/// Draws a bar of the longest round length that is at most 40 mm, at the right of `area`.
fn scale_bar(
    typesetter: &mut Typesetter,
    marks: &mut Vec<Mark>,
    mut area: PageRect,
    view: PageView,
    units: Units,
) {
    let length_m = units.round_length(f64::from(40.0 / view.mm_per_m));
    let bar = area.cut_right(length_m as f32 * view.mm_per_m);
    let top = bar.centre().y - 0.9;
    let foot = bar.centre().y + 0.9;
    marks.push(Mark::line(
        [vec2(bar.min.x, top), vec2(bar.min.x, foot), vec2(bar.max.x, foot), vec2(bar.max.x, top)],
        (BLACK, 0.25),
    ));
    typesetter.put_line(
        marks,
        &units.length(length_m),
        Style::regular(7.5).aligned(Align::Right),
        area.inset(1.5, 0.0),
    );
}
