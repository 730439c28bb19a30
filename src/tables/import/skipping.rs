//! Which rows of a sheet hold no data.

use super::SheetLayout;
use crate::tables::{Cell, SheetRow};
use crate::text::{alnum_key, is_among, words_of};

const TOTALS: &str = "total totals subtotal grandtotal sum summe gesamt gesamtsumme totaal totaux count headcount anzahl \
                      aantal recuento";
/// Words that a report's footer has beside a figure.
const FOOTERS: &str = "total count headcount records rows employees people persons staff results entries page printed \
                       generated exported seite stand gedruckt mitarbeiter personen personnes personas medewerkers pagina";

/// Returns what the row is, if it is not one of the list's.
pub(super) fn why_skipped(row: &SheetRow, layout: &SheetLayout) -> Option<&'static str> {
    let mut filled = row.cells.iter().filter(|cell| !cell.is_empty()).map(Cell::text);
    let first = filled.next()?;
    if row.cells.iter().map(Cell::text).eq(layout.headers.iter().map(String::as_str)) {
        return Some("the headers again");
    }
    let is_alone = filled.clone().next().is_none();
    if first.starts_with("```") && is_alone {
        return Some("the end of a code block");
    }
    // A list of rooms may well have a "Staff room 2", but nobody is called so.
    let is_about_people = layout.table.column("first_name").is_some();
    if is_alone
        && is_about_people
        && first.contains(' ')
        && first.contains(|c: char| c.is_ascii_digit())
        && words_of(&first).iter().any(|word| is_among(FOOTERS, word))
        && !layout.has_own_headers()
    {
        return Some("a footer");
    }
    let label = alnum_key(first.split([':', '(']).next()?.trim_end_matches(|c: char| !c.is_alphabetic()));
    let is_figure = |text: &str| {
        text.trim_start_matches(['€', '$', '£', ' ', '-'])
            .starts_with(|c: char| c.is_ascii_digit() || c == '=')
    };
    (is_among(TOTALS, &label) && filled.all(|text| is_figure(&text))).then_some("a totals row")
}
