//! Headings, paragraphs and tables that run on from page to page. Table headers repeat, and rows never split.

use glam::{Vec2, vec2};

use super::typeset::TextBlock;
use super::{Align, BLACK, Mark, PALE, Page, PageRect, RULE, Rgb, Style, Typesetter, WHITE};

const PADDING: Vec2 = vec2(1.4, 1.1);
/// Text that would make a row higher than this share of a page is made smaller.
const TALLEST_ROW: f32 = 0.45;

#[derive(Clone)]
pub enum TableCell {
    /// Text in one style.
    Text(String, Style),
    /// Text with a smaller, quieter note under it.
    Noted(String, Style, String),
    /// Text and a second line, in white on a colour.
    Chip(String, String, Rgb),
    TickBox {
        is_ticked: bool,
    },
}

/// A column's title, its share of the width, and how the title is aligned.
pub type Heading<'a> = (&'a str, f32, Align);

#[derive(Clone)]
pub enum TableRow {
    Cells(Vec<TableCell>),
    /// A row that belongs to the one before it, so no rule comes between them.
    Under(Vec<TableCell>),
    /// A row like `Under`, but with one text from this column to the last.
    Remark(usize, String, Style),
    /// A title across all the columns, kept with the row after it.
    Band(String),
}

/// A row's marks, with its top at zero.
struct Strip {
    height: f32,
    marks: Vec<Mark>,
}

/// Lays content out from top to bottom, and starts a new page when one is full.
pub struct PageFlow<'a> {
    pub typesetter: &'a mut Typesetter,
    done: Vec<Page>,
    /// The page that is being filled.
    pub page: Page,
    /// What is left of the page.
    pub rest: PageRect,
    /// The title at the top of each page that a table runs on to.
    pub running_title: String,
}

impl<'a> PageFlow<'a> {
    pub fn new(typesetter: &'a mut Typesetter, size: Vec2) -> Self {
        let page = Page::new(size);
        Self { typesetter, done: Vec::new(), rest: page.body(), page, running_title: String::new() }
    }

    pub fn finish(mut self) -> Vec<Page> {
        self.turn_page();
        self.done
    }

    /// Starts a new page, unless this one is still empty.
    pub fn turn_page(&mut self) {
        if !self.page.marks.is_empty() {
            let fresh = Page::new(self.page.size);
            self.done.push(std::mem::replace(&mut self.page, fresh));
        }
        self.rest = self.page.body();
    }

    /// Turns the page if less than `height` is left on it, and returns whether it did.
    pub fn ensure(&mut self, height: f32) -> bool {
        let is_short = self.rest.size().y < height;
        if is_short {
            self.turn_page();
            if !self.running_title.is_empty() {
                let strip = self.rest.cut_top(7.0);
                self.typesetter.put_line(
                    &mut self.page.marks,
                    &format!("{}, continued", self.running_title),
                    Style::bold(10.0),
                    strip,
                );
            }
        }
        is_short
    }

    pub fn gap(&mut self, height: f32) {
        self.rest.cut_top(height);
    }

    pub fn paragraph(&mut self, text: &str, style: Style) {
        for line in self.typesetter.wrap(text, style, self.rest.size().x).single_lines() {
            self.ensure(line.size().y);
            self.page.marks.extend(line.at_top(self.rest.cut_top(line.size().y)));
        }
    }

    /// Adds a heading, on a page that has room for a few lines under it.
    pub fn heading(&mut self, text: &str) {
        self.gap(5.5);
        self.ensure(26.0);
        self.paragraph(text, Style::bold(11.0));
        self.gap(1.5);
    }

    pub fn table(&mut self, headings: &[Heading<'_>], rows: &[TableRow]) {
        let width = self.rest.size().x;
        let shares = headings.iter().map(|(_, share, _)| share).sum::<f32>();
        let widths: Vec<_> = headings.iter().map(|(_, share, _)| share * width / shares).collect();
        let titles: Vec<_> = headings
            .iter()
            .map(|(title, _, align)| {
                TableCell::Text((*title).to_owned(), Style::bold(7.0).quiet().aligned(*align))
            })
            .collect();
        let strips: Vec<_> = rows.iter().map(|row| self.strip(row, &widths)).collect();
        let mut needs_header = true;
        let is_tied = |index: usize| {
            matches!(rows.get(index + 1), Some(TableRow::Under(_) | TableRow::Remark(..)))
                || matches!(rows[index], TableRow::Band(_))
        };
        let heights: Vec<_> = strips.iter().map(|strip| strip.height).collect();
        for (index, strip) in strips.into_iter().enumerate() {
            let last = (index..rows.len()).find(|at| !is_tied(*at)).unwrap_or(index);
            let tied_height: f32 = heights[index..=last].iter().sum();
            // Rows that are tied stay on one page, unless they would fill most of it.
            let needed =
                if tied_height < self.page.body().size().y * 0.6 { tied_height } else { strip.height };
            needs_header |= self.ensure(needed + if needs_header { 9.0 } else { 0.0 });
            if std::mem::take(&mut needs_header) {
                let header = self.strip(&TableRow::Cells(titles.clone()), &widths);
                self.place(header, Some((BLACK, 0.35)));
            }
            self.place(strip, (!is_tied(index)).then_some((RULE, 0.15)));
        }
    }

    /// Adds cells side by side, `across` to a row, with no header and no rules.
    pub fn grid(&mut self, across: usize, cells: &[TableCell]) {
        let widths = vec![self.rest.size().x / across as f32; across];
        for row in cells.chunks(across) {
            let strip = self.strip(&TableRow::Cells(row.to_vec()), &widths);
            self.ensure(strip.height);
            self.place(strip, None);
        }
    }

    fn place(&mut self, strip: Strip, rule: Option<(Rgb, f32)>) {
        let area = self.rest.cut_top(strip.height);
        self.page.marks.push(Mark::Transformed(glam::Affine2::from_translation(area.min), strip.marks));
        if let Some(pen) = rule {
            self.page.marks.push(Mark::underline(area, pen));
        }
    }

    fn strip(&mut self, row: &TableRow, widths: &[f32]) -> Strip {
        let tallest = self.page.body().size().y * TALLEST_ROW;
        let mut marks = Vec::new();
        let (cells, padding) = match row {
            TableRow::Cells(cells) => (cells, PADDING),
            TableRow::Under(cells) => (cells, vec2(PADDING.x, 0.55)),
            TableRow::Remark(column, text, style) => {
                let (before, rest) = widths.split_at((*column).min(widths.len()));
                let cells =
                    vec![TableCell::Text(String::new(), *style), TableCell::Text(text.clone(), *style)];
                return self.strip(&TableRow::Under(cells), &[before.iter().sum(), rest.iter().sum()]);
            }
            TableRow::Band(text) => {
                let block = self.typesetter.fit(
                    text,
                    Style::bold(8.5),
                    vec2(widths.iter().sum::<f32>() - 2.0 * PADDING.x, tallest),
                );
                let area =
                    PageRect::new(Vec2::ZERO, vec2(widths.iter().sum(), block.size().y + 2.0 * PADDING.y));
                marks.push(Mark::filled(area.inset(0.0, 0.2), PALE));
                marks.extend(block.in_middle(area.inset(PADDING.x, 0.0)));
                return Strip { height: area.size().y, marks };
            }
        };
        let mut row = PageRect::new(Vec2::ZERO, vec2(widths.iter().sum(), tallest));
        let mut height = 0.0_f32;
        for (cell, width) in cells.iter().zip(widths) {
            height =
                height.max(self.cell(&mut marks, cell, row.cut_left(*width).inset(padding.x, padding.y)));
        }
        Strip { height: height + 2.0 * padding.y, marks }
    }

    /// Draws a cell at the top of `area`, and returns the height that it took.
    fn cell(&mut self, marks: &mut Vec<Mark>, cell: &TableCell, mut area: PageRect) -> f32 {
        let top = area.min.y;
        let room = area.size();
        let blocks: Vec<TextBlock> = match cell {
            TableCell::Text(text, style) => vec![self.typesetter.fit(text, *style, room)],
            TableCell::Noted(text, style, note) => {
                let small = Style { is_bold: false, points: style.points * 0.85, ..style.quiet() };
                [(text, *style), (note, small)]
                    .map(|(text, style)| self.typesetter.fit(text, style, room * vec2(1.0, 0.5)))
                    .into()
            }
            TableCell::Chip(text, note, fill) => {
                let lines = [(text, Style::bold(10.0)), (note, Style::regular(7.5))];
                let blocks = lines.map(|(text, style)| {
                    self.typesetter.fit(text, style.coloured(WHITE), room * vec2(1.0, 0.5) - 2.4)
                });
                marks.push(Mark::filled(
                    PageRect::new(area.min, vec2(room.x, blocks[0].size().y + blocks[1].size().y + 1.0)),
                    *fill,
                ));
                area = area.inset(1.2, 0.5);
                blocks.into()
            }
            TableCell::TickBox { is_ticked } => {
                let square = PageRect::around(vec2(area.centre().x, top + 1.9), Vec2::splat(3.6));
                marks.push(Mark::framed(square, (BLACK, 0.25)));
                let tick = [vec2(-1.1, 0.1), vec2(-0.3, 1.0), vec2(1.2, -1.0)]
                    .map(|offset| square.centre() + offset);
                if *is_ticked {
                    marks.push(Mark::line(tick, (BLACK, 0.45)));
                }
                return 3.8;
            }
        };
        for block in &blocks {
            marks.extend(block.at_top(area.cut_top(block.size().y)));
        }
        area.min.y - top + if matches!(cell, TableCell::Chip(..)) { 0.5 } else { 0.0 }
    }
}
