//! Numbers as they are written in different countries.

use crate::model::Money;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Returns what a spreadsheet makes of a room number or id that looks like a number: 7 of 007, and 2.1 of 2.10.
pub fn numeric_key(text: &str) -> Option<String> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    if whole.is_empty() || !whole.chars().chain(fraction.chars()).all(|c| c.is_ascii_digit()) {
        return None;
    }
    let whole = Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    Some(format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').to_owned())
}

/// Returns the figure of an area, with whether its unit is square feet, if it has a unit.
pub fn without_area_unit(text: &str) -> Option<(&str, bool)> {
    let (figure, unit) = text.split_at(text.find(char::is_alphabetic)?);
    match crate::text::alnum_key(unit).as_str() {
        "sf" | "sqft" | "ft2" | "sqfeet" | "squarefeet" | "nsf" | "asf" | "usf" | "rsf" | "gsf" => {
            Some((figure, true))
        }
        "m2" | "sqm" | "qm" => Some((figure, false)),
        _ => None,
    }
}

/// Returns whether a spreadsheet has cut a long number down to the likes of 4.00123E+12.
pub fn has_lost_digits(text: &str) -> bool {
    text.split_once("E+").is_some_and(|(figure, power)| {
        figure.replace(',', ".").parse::<f64>().is_ok()
            && power.len() == 2
            && power.parse::<u8>().is_ok_and(|power| power >= 10)
    })
}

/// Returns the sign, digits and marks of a number, without currency, metric unit or spaces.
fn bare(text: &str) -> Option<String> {
    let mut text: String = crate::text::search_key(text).replace('−', "-");
    text.retain(|c| !c.is_whitespace() && !matches!(c, '\'' | '’' | '€' | '$' | '£' | '¥' | '+'));
    for word in ["eur", "usd", "gbp", "chf", "sqm", "m2", "m"] {
        text = text.trim_start_matches(word).trim_end_matches(word).to_owned();
    }
    let digits = text.strip_prefix('-').unwrap_or(&text);
    (digits.contains(|c: char| c.is_ascii_digit())
        && digits.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ',')))
    .then_some(text)
}

fn read_with(bare: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, grouping) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = bare.split_once(decimal).unwrap_or((bare, ""));
    let groups: Vec<&str> = whole.trim_start_matches('-').split(grouping).collect();
    let is_grouped_well = match &groups[..] {
        [first, rest @ ..] if !rest.is_empty() => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && rest.iter().all(|group| group.len() == 3)
        }
        _ => true,
    };
    is_grouped_well.then(|| format!("{}.{fraction}", whole.replace(grouping, "")).parse().ok()).flatten()
}

/// Returns the number read with a decimal point, and with a decimal comma.
pub fn readings(text: &str) -> [Option<f64>; 2] {
    let scientific = || text.contains(['e', 'E']).then(|| text.replace(',', ".").parse().ok()).flatten();
    [DecimalMark::Point, DecimalMark::Comma]
        .map(|mark| bare(text).and_then(|bare| read_with(&bare, mark)).or_else(scientific))
}

/// Returns the mark that a cell must be using, if it can only be read one way.
pub fn mark_shown(text: &str) -> Option<DecimalMark> {
    match readings(text) {
        [Some(_), None] => Some(DecimalMark::Point),
        [None, Some(_)] => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// Parses an amount as it is typed into a field, where a lone comma before three digits separates thousands.
pub fn parse_money(text: &str) -> Result<Money, String> {
    let [with_point, with_comma] = readings(text);
    let amount = with_point.or(with_comma).filter(|amount| amount.abs() <= Money::LARGEST);
    amount
        .map(Money::of)
        .ok_or_else(|| format!("“{text}” is not an amount such as 1250.50, of up to 12 digits."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_is_the_same_however_it_is_written() {
        for text in [
            "1000.99",
            "1000,99",
            "1.000,99",
            "€ 1 000,99",
            "$1,000.99",
            "1'000.99 CHF",
            "1\u{202f}000,99 m²",
        ] {
            assert_eq!(Vec::from_iter(readings(text).into_iter().flatten()), [1000.99], "{text}");
        }
        assert_eq!(readings("1.234"), [Some(1.234), Some(1234.0)]);
        assert_eq!(readings("-0,500"), [None, Some(-0.5)]);
        assert_eq!([readings("1,2,3"), readings("12 ft"), readings("NaN")], [[None; 2]; 3]);
    }

    #[test]
    fn shortened_numbers_have_one_key() {
        let keys =
            ["007", "2.10", "2,1", "3.00", "100", "2.01A"].map(|text| numeric_key(text).unwrap_or_default());
        assert_eq!(keys, ["7", "2.1", "2.1", "3", "100", ""]);
    }
}
