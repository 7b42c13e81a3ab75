//! A decimal over a decimal. Division is put off until a rounding, so that `x / 12 * 3` ties just where `x * 3 / 12` does.

use crate::money::{Exact, Rounding};
use std::cmp::Ordering;

/// The denominator is above zero.
#[derive(Clone, Copy)]
pub struct Fraction {
    over: Exact,
    under: Exact,
}

const BILLION: Exact = Exact::new(1_000_000_000, 0);
const MILLIONTH: Exact = Exact::new(1, 6);

impl From<Exact> for Fraction {
    fn from(over: Exact) -> Self {
        Self { over, under: Exact::ONE }
    }
}

impl From<bool> for Fraction {
    fn from(holds: bool) -> Self {
        if holds { Exact::ONE } else { Exact::ZERO }.into()
    }
}

impl Fraction {
    /// `None` beyond a trillion. Parts that small can be multiplied together without overflowing.
    fn new(over: Exact, under: Exact) -> Option<Self> {
        let fits = |part: Exact| part.abs() <= BILLION || part.abs() <= BILLION * Exact::new(1000, 0);
        if fits(over) && (MILLIONTH..=BILLION).contains(&under) {
            return Some(Self { over, under });
        }
        Some(over.over(under))
            .filter(|&value| fits(value) && (value != Exact::ZERO || over.abs() < under))
            .map(Self::from)
    }

    pub fn plus(self, other: Self) -> Option<Self> {
        if self.under == other.under {
            return Self::new(self.over + other.over, self.under);
        }
        Self::new(self.over * other.under + other.over * self.under, self.under * other.under)
    }

    pub fn negated(self) -> Self {
        Self { over: Exact::ZERO - self.over, ..self }
    }

    pub fn times(self, other: Self) -> Option<Self> {
        Self::new(self.over * other.over, self.under * other.under)
    }

    pub fn divided_by(self, other: Self) -> Option<Self> {
        let signed = if other.over < Exact::ZERO { self.negated() } else { self };
        (!other.is_zero()).then(|| Self::new(signed.over * other.under, self.under * other.over.abs()))?
    }

    pub fn is_zero(self) -> bool {
        self.over == Exact::ZERO
    }

    pub fn compare(self, other: Self) -> Ordering {
        (self.over * other.under).cmp(&(other.over * self.under))
    }

    /// To a multiple of a step that is above zero.
    pub fn rounded(self, step: Self, rule: Rounding) -> Option<Self> {
        let steps = (self.over * step.under).over(self.under * step.over).whole(rule);
        Self::new(steps, Exact::ONE).filter(|_| step.over > Exact::ZERO)?.times(step)
    }

    /// To 28 digits.
    pub fn decimal(self) -> Exact {
        if self.under == Exact::ONE { self.over } else { self.over.over(self.under) }
    }
}
