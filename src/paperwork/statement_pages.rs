//! An order or a cost schedule on paper.

use std::path::Path;

use super::statement::{StatedLine, Statement};
use super::{Paper, PrintedFile};
use crate::model::Order;
use crate::print::{Align, BLACK, Mark, PALE, PageFlow, Style, TableCell, TableRow, Typesetter};
use crate::tables::{TableData, Value};
use crate::text::{counted, long_date};

const BODY: Style = Style::regular(9.5);

fn signatures(flow: &mut PageFlow<'_>) {
    flow.running_title.clear();
    flow.ensure(24.0);
    let mut strip = flow.rest.cut_top(24.0);
    let width = strip.size().x / 2.0;
    for words in ["Ordered by: name, date and signature", "Accepted by: name, date and signature"] {
        let mut space = strip.cut_left(width);
        space.cut_right(8.0);
        flow.typesetter.put_line(
            &mut flow.page.marks,
            words,
            Style::regular(8.0).quiet(),
            space.cut_bottom(5.0),
        );
        flow.page.marks.push(Mark::underline(space, (BLACK, 0.25)));
    }
}

impl Statement {
    /// Returns a PDF or a workbook, depending on the extension of `path`.
    pub fn file(&self, path: &Path, paper: Paper) -> Result<PrintedFile, String> {
        match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
            Some("pdf") => self.pdf(paper),
            Some("xlsx") => Ok(PrintedFile {
                bytes: self.workbook(paper == Paper::Letter)?,
                extent: counted(self.lines.len(), "line", "lines"),
                warnings: Vec::new(),
            }),
            _ => Err("its name must end in .pdf or .xlsx.".to_owned()),
        }
    }

    fn pdf(&self, paper: Paper) -> Result<PrintedFile, String> {
        let mut typesetter = Typesetter::default();
        let mut flow = PageFlow::new(&mut typesetter, paper.upright());
        flow.gap(3.0);
        flow.paragraph(&self.title, Style::bold(24.0));
        flow.paragraph(&self.subtitle, Style::regular(12.0).quiet());
        flow.gap(5.0);
        let (addresses, paragraphs): (Vec<_>, Vec<_>) =
            self.paragraphs.iter().partition(|(label, _)| Order::ADDRESSES.contains(label));
        if !addresses.is_empty() {
            let side = |label: &str| {
                addresses
                    .iter()
                    .find(|(own, _)| *own == label)
                    .map(|(_, text)| text.clone())
                    .unwrap_or_default()
            };
            flow.grid(
                2,
                &["From", "To"].map(|title| TableCell::Text(title.to_owned(), Style::bold(8.0).quiet())),
            );
            flow.grid(2, &Order::ADDRESSES.map(|label| TableCell::Text(side(label), Style::regular(10.5))));
            flow.gap(4.0);
        }
        let fact = |(label, value): &(&str, Value)| {
            TableCell::Noted(self.wording(value), Style::bold(9.5), (*label).to_owned())
        };
        flow.grid(3, &self.facts.iter().map(fact).collect::<Vec<_>>());
        for (label, text) in paragraphs {
            flow.heading(label);
            flow.paragraph(text, BODY);
        }
        self.costs(&mut flow);
        if self.is_signed {
            signatures(&mut flow);
        }
        for (table, shares) in &self.tables {
            self.table(&mut flow, table, shares);
        }
        let pages = flow.finish();
        super::stamped_pdf(pages, &self.title, &self.stamp, &mut typesetter)
    }

    fn wording(&self, value: &Value) -> String {
        match value {
            Value::Money(amount) => self.currency.format_with_code(*amount),
            Value::Date(day) => long_date(*day),
            other => other.to_string(),
        }
    }

    fn costs(&self, flow: &mut PageFlow<'_>) {
        let row = |line: &StatedLine| {
            let style = if line.is_sum { Style::bold(9.5) } else { BODY };
            let name = "› ".repeat(line.depth) + &line.description;
            let name = if line.context.is_empty() {
                TableCell::Text(name, style)
            } else {
                TableCell::Noted(name, style, line.context.clone())
            };
            let quantity =
                line.quantity.map(|quantity| format!("{quantity} {}", line.unit).trim().to_owned());
            let [unit_cost, total] = [line.unit_cost, line.total]
                .map(|amount| amount.map(|amount| self.currency.format_number(amount)));
            let figures = [quantity, unit_cost, total]
                .map(|text| TableCell::Text(text.unwrap_or_default(), style.aligned(Align::Right)));
            TableRow::Cells(std::iter::once(name).chain(figures).collect())
        };
        flow.running_title = format!("Costs in {}", self.currency.code());
        flow.heading(&flow.running_title.clone());
        let headings = [
            ("Description", 5.0, Align::Left),
            ("Quantity", 1.5, Align::Right),
            ("Unit cost", 1.6, Align::Right),
            ("Total", 1.8, Align::Right),
        ];
        flow.table(&headings, &self.lines.iter().map(row).collect::<Vec<_>>());
        flow.ensure(11.0 + 8.0 * self.with_tax.len() as f32);
        flow.gap(1.5);
        let total =
            (if self.with_tax.is_empty() { "Total" } else { "Total before tax" }.to_owned(), self.total);
        for (index, (label, amount)) in std::iter::once(&total).chain(&self.with_tax).enumerate() {
            let is_last = index == self.with_tax.len();
            let band = flow.rest.cut_top(if is_last { 9.0 } else { 6.0 });
            flow.page.marks.extend(is_last.then(|| Mark::filled(band, PALE)));
            let style = if is_last { Style::bold(11.0) } else { BODY };
            for (text, align) in
                [(label, Align::Left), (&self.currency.format_with_code(*amount), Align::Right)]
            {
                flow.typesetter.put_line(
                    &mut flow.page.marks,
                    text,
                    style.aligned(align),
                    band.inset(1.4, 0.0),
                );
            }
        }
    }

    fn table(&self, flow: &mut PageFlow<'_>, table: &TableData, shares: &[f32]) {
        let is_figure = |column: usize| {
            column > 0
                && table.rows.iter().any(|row| matches!(row[column], Value::Number(_) | Value::Money(_)))
        };
        let aligns: Vec<_> = (0..shares.len())
            .map(|column| if is_figure(column) { Align::Right } else { Align::Left })
            .collect();
        let headings: Vec<_> = table
            .headers
            .iter()
            .zip(shares)
            .zip(&aligns)
            .map(|((title, share), align)| (title.as_str(), *share, *align))
            .collect();
        let cell = |(value, align): (&Value, &Align)| {
            TableCell::Text(self.wording(value), Style::regular(8.5).aligned(*align))
        };
        flow.running_title.clear();
        flow.heading(&table.title);
        flow.running_title.clone_from(&table.title);
        flow.table(
            &headings,
            &table
                .rows
                .iter()
                .map(|row| TableRow::Cells(row.iter().zip(&aligns).map(cell).collect()))
                .collect::<Vec<_>>(),
        );
    }
}
