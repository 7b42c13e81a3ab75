//! Dollars, and the ratios that multiply them, in exact decimals.

use crate::table::{Mark, number};
use crate::text::{grouped, quoted, with_dollar_sign};
use rust_decimal::{Decimal, RoundingStrategy};
use std::fmt;
use std::ops::{Add, Mul, Sub};

/// Stored as decimal text, so that no digit changes on its way through a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(as = "String"))]
#[serde(try_from = "String", into = "String")]
pub struct Exact(Decimal);

/// Which way an amount between two multiples goes. Up is away from zero.
#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    HalfUp,
    HalfDown,
    HalfEven,
    Up,
    Down,
}

/// Puts a currency in place of each dollar sign. A blank currency is dollars, and a code is followed by a space.
pub(crate) fn with_currency(text: &str, currency: &str) -> String {
    let gap = if currency.ends_with(char::is_alphabetic) { "\u{a0}" } else { "" };
    if currency.is_empty() { text.to_owned() } else { text.replace('$', &format!("{currency}{gap}")) }
}

impl Exact {
    /// Nothing, written without decimals.
    pub const ZERO: Self = Self(Decimal::ZERO);
    /// A ratio that changes nothing.
    pub const ONE: Self = Self(Decimal::ONE);
    /// One hundredth: a cent, or one per cent.
    pub const CENT: Self = Self::new(1, 2);

    /// `digits` × 10^−`decimals`.
    pub const fn new(digits: u32, decimals: u32) -> Self {
        Self(Decimal::from_parts(digits, 0, 0, false, decimals))
    }

    /// Reads a figure as people write it, up to a billion.
    pub fn parse(text: &str, mark: Mark) -> Option<Self> {
        let plain = number::plain(text, mark)?;
        let value = if plain.digits.contains(['e', 'E']) {
            Decimal::from_scientific(&plain.digits)
        } else {
            plain.digits.parse()
        }
        .ok()?;
        let value = if plain.is_percent { (value / Decimal::ONE_HUNDRED).normalize() } else { value };
        (value.abs() <= Decimal::from(1_000_000_000)).then_some(Self(value))
    }

    /// An estimate, to ten decimals: far finer than a cent on any premium.
    pub fn of(value: f64) -> Option<Self> {
        Self::parse(&format!("{value:.10}"), Mark::Point).map(Self::trimmed)
    }

    /// Reads dollars, which a percentage is not.
    pub fn parse_dollars(text: &str) -> Result<Self, String> {
        if text.contains(['%', '％']) {
            return Err(format!("{} is a percentage, where dollars belong. Write it as 250.00", quoted(text)));
        }
        text.parse()
    }

    /// Without the dust that binary arithmetic leaves far to the right, as in `270.00000000000006`.
    pub fn without_dust(self) -> Self {
        // A double is right to about 15 digits. A single is right to 7, which shows only against a whole cent.
        let (fine, cent) = (self.0.round_dp(8), self.0.round_dp(2));
        let is_within = |other: Decimal, digits: u32| (self.0 - other).abs() <= self.0.abs() * Decimal::new(1, digits);
        match self.0.normalize().scale() {
            5.. if is_within(cent, 7) => Self(cent),
            9.. if is_within(fine, 13) => Self(fine.normalize()),
            _ => self,
        }
    }

    /// Without zeros at the end of its decimals.
    pub fn trimmed(self) -> Self {
        Self(self.0.normalize())
    }

    /// The lookup must not reach this: reading a float adds about 20 KB to its download.
    pub fn to_f64(self) -> f64 {
        self.0.to_string().parse().unwrap_or(0.0)
    }

    /// Zero where the divisor is.
    pub fn over(self, divisor: Self) -> Self {
        Self(self.0.checked_div(divisor.0).unwrap_or_default())
    }

    /// To the nearest multiple of `step`, with a half rounded up.
    pub fn rounded_to(self, step: Self) -> Self {
        Self(self.over(step).0.round_dp_with_strategy(0, RoundingStrategy::MidpointAwayFromZero)) * step
    }

    /// To a whole number.
    pub(crate) fn whole(self, rule: Rounding) -> Self {
        let strategy = match rule {
            Rounding::HalfUp => RoundingStrategy::MidpointAwayFromZero,
            Rounding::HalfDown => RoundingStrategy::MidpointTowardZero,
            Rounding::HalfEven => RoundingStrategy::MidpointNearestEven,
            Rounding::Up => RoundingStrategy::AwayFromZero,
            Rounding::Down => RoundingStrategy::ToZero,
        };
        Self(self.0.round_dp_with_strategy(0, strategy))
    }

    pub(crate) fn is_whole(self) -> bool {
        self.0.is_integer()
    }

    pub(crate) fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// As [`Exact::dollars`], with another currency's sign or code.
    pub(crate) fn in_currency(self, currency: &str) -> String {
        with_currency(&self.dollars(), currency)
    }

    /// To the cent, and written with both of its decimals.
    pub fn cents(self) -> Self {
        let mut value = self.0.round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
        value.rescale(2);
        Self(value)
    }

    /// `$5,000.00`, with any fraction of a cent kept.
    pub fn dollars(self) -> String {
        with_dollar_sign(&if self == self.cents() { self.cents() } else { self.trimmed() }.to_string())
    }

    /// `1.15` as `115%`.
    pub fn percent(self) -> String {
        format!("{}%", grouped(&(self * Self::new(100, 0)).trimmed().to_string()))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::str::FromStr for Exact {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::parse(text, Mark::Point).ok_or_else(|| format!("{} is not an amount. Write it as 250.00", quoted(text)))
    }
}

impl TryFrom<String> for Exact {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Exact> for String {
    fn from(exact: Exact) -> Self {
        exact.to_string()
    }
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0.saturating_mul(other.0))
    }
}

impl std::iter::Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
        values.fold(Self::ZERO, Add::add)
    }
}

/// For a field of dollars in a file, where `"250%"` is a mistake and not $2.50.
pub(crate) fn dollars<'de, D: serde::Deserializer<'de>>(reader: D) -> Result<Exact, D::Error> {
    Exact::parse_dollars(&<String as serde::Deserialize>::deserialize(reader)?).map_err(serde::de::Error::custom)
}

pub(crate) fn optional_dollars<'de, D: serde::Deserializer<'de>>(reader: D) -> Result<Option<Exact>, D::Error> {
    let text: Option<String> = serde::Deserialize::deserialize(reader)?;
    text.as_deref().map(Exact::parse_dollars).transpose().map_err(serde::de::Error::custom)
}
