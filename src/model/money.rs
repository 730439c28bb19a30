//! Decimal amounts, and the currency that rounds and formats them.

use std::fmt;

use rust_decimal::prelude::ToPrimitive;
use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};

/// The most decimal places that a unit cost may have.
const FINEST_PLACES: u32 = 4;

/// An amount of money. Its arithmetic saturates, so no figure that is typed can make it panic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Money(Decimal);

/// Converts a float to the decimal that it is printed as, rather than to its exact binary value.
fn decimal(number: f64) -> Decimal {
    number.to_string().parse().unwrap_or_default()
}

fn rounded(amount: Decimal, places: u32) -> Decimal {
    amount.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero).normalize()
}

impl Money {
    pub const ZERO: Self = Self(Decimal::ZERO);
    /// The largest amount for which a spreadsheet's number still holds every cent.
    pub const LARGEST: f64 = 1e12;

    pub fn of(number: f64) -> Self {
        Self(rounded(decimal(number), FINEST_PLACES))
    }

    /// Returns the amount as a float, for charts and spreadsheet cells.
    pub fn to_f64(self) -> f64 {
        self.0.to_f64().unwrap_or_default()
    }

    /// Formats the amount with commas between the thousands.
    pub fn grouped(self) -> String {
        let mut text = self.to_string();
        let first = usize::from(text.starts_with('-'));
        let point = text.find('.').unwrap_or(text.len());
        for at in (first + 1..=point).rev().step_by(3).skip(1) {
            text.insert(at, ',');
        }
        text
    }

    /// Returns the number of decimal places.
    pub fn places(self) -> usize {
        self.0.scale() as usize
    }

    /// Divides the amount by `quantity`. Returns `None` if that is zero.
    pub fn per(self, quantity: f64) -> Option<Self> {
        self.0.checked_div(decimal(quantity)).map(|unit_cost| Self(rounded(unit_cost, FINEST_PLACES)))
    }
}

impl std::ops::Add for Money {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl std::ops::Sub for Money {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl std::ops::AddAssign for Money {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::iter::Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, std::ops::Add::add)
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl From<Money> for String {
    fn from(amount: Money) -> Self {
        amount.to_string()
    }
}

impl TryFrom<String> for Money {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Decimal::from_str_exact(&text)
            .map(Self)
            .map_err(|_| format!("“{text}” is not an amount such as 1250.50"))
    }
}

/// An ISO 4217 code.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Currency(String);

impl From<Currency> for String {
    fn from(currency: Currency) -> Self {
        currency.0
    }
}

impl Default for Currency {
    fn default() -> Self {
        Self("EUR".to_owned())
    }
}

impl TryFrom<String> for Currency {
    type Error = String;

    fn try_from(code: String) -> Result<Self, String> {
        if code.len() == 3 && code.chars().all(|c| c.is_ascii_alphabetic()) {
            Ok(Self(code.to_uppercase()))
        } else {
            Err(format!("“{code}” is not a currency's three letters, such as EUR or USD."))
        }
    }
}

impl Currency {
    pub fn code(&self) -> &str {
        &self.0
    }

    fn places(&self) -> u32 {
        let is_among = |codes: &str| codes.split(' ').any(|code| code == self.0);
        if is_among("BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF") {
            0
        } else if is_among("BHD IQD JOD KWD LYD OMR TND") {
            3
        } else {
            2
        }
    }

    /// Rounds to the currency's smallest coin. A half goes away from zero.
    pub fn round(&self, amount: Money) -> Money {
        Money(rounded(amount.0, self.places()))
    }

    /// Returns the unit cost times the quantity, rounded once.
    pub fn product(&self, unit_cost: Money, quantity: f64) -> Money {
        self.round(Money(unit_cost.0.saturating_mul(decimal(quantity))))
    }

    /// Returns `amount` times `part` divided by `whole`, rounded once.
    pub fn share(&self, amount: Money, part: f64, whole: f64) -> Money {
        self.round(Money(
            amount.0.saturating_mul(decimal(part)).checked_div(decimal(whole)).unwrap_or_default(),
        ))
    }

    /// Returns the amount with at least the decimal places of the smallest coin: 12.50, but 0.125.
    pub fn padded(&self, amount: Money) -> Money {
        let mut amount = amount.0.normalize();
        amount.rescale(amount.scale().max(self.places()));
        Money(amount)
    }

    /// Formats an amount as "1,250.50".
    pub fn format_number(&self, amount: Money) -> String {
        self.padded(amount).grouped()
    }

    /// Formats an amount as "EUR 1,250.50".
    pub fn format_with_code(&self, amount: Money) -> String {
        format!("{} {}", self.0, self.format_number(amount))
    }
}
