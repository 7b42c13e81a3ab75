//! The one routine that gives a class its floor and ceiling:
//!
//! ```text
//! limit = relativity × the base class's limit, rounded half up to the schedule's step
//! ```
//!
//! A sensitivity or a scenario asks the same [`Pricer`] as the lookup does, with some figure supposed otherwise.

use super::{Period, Schedule};
use crate::money::Exact;

/// The least and the most that an insurer may charge for a year, before GST and levies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub floor: Exact,
    pub ceiling: Exact,
}

/// One of the two limits.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Floor,
    Ceiling,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Floor, Self::Ceiling];

    pub fn noun(self) -> &'static str {
        if self == Self::Floor { "floor" } else { "ceiling" }
    }

    pub fn title(self) -> &'static str {
        if self == Self::Floor { "Floor" } else { "Ceiling" }
    }
}

impl Limits {
    pub fn on(self, side: Side) -> Exact {
        if side == Side::Floor { self.floor } else { self.ceiling }
    }
}

/// One period of a schedule, ready to price.
#[derive(Clone, Copy)]
pub(crate) struct Pricer<'a> {
    schedule: &'a Schedule,
    period: &'a Period,
    /// The base class's limits: the period's own, unless others are supposed.
    pub base: Limits,
    /// What further rating factors multiply every relativity by.
    factor: Exact,
}

/// A class's limit: its relativity times the base class's, rounded half up to a multiple of `step`.
///
/// ```
/// use ratebook_core::{money::Exact, schedule::class_limit};
///
/// // 115% of $250.10 is $287.615, and the nearest multiple of 20 cents is $287.60.
/// let limit = class_limit(Exact::new(115, 2), Exact::new(25_010, 2), Exact::new(20, 2));
/// assert_eq!(limit.dollars(), "$287.60");
/// ```
pub fn class_limit(relativity: Exact, base_limit: Exact, step: Exact) -> Exact {
    (relativity * base_limit).rounded_to(step).cents()
}

impl Schedule {
    pub(crate) fn pricer<'a>(&'a self, period: &'a Period) -> Pricer<'a> {
        Pricer {
            schedule: self,
            period,
            base: Limits { floor: period.floor, ceiling: period.ceiling },
            factor: Exact::ONE,
        }
    }
}

impl Pricer<'_> {
    pub fn relativity(&self, class: &str) -> Option<Exact> {
        self.period.relativities.get(class).copied()
    }

    /// `None` for a class without a relativity.
    pub fn of_class(&self, class: &str) -> Option<Limits> {
        self.relativity(class).map(|relativity| self.at(relativity))
    }

    /// The limits of a class that had this relativity.
    pub fn at(&self, relativity: Exact) -> Limits {
        let limit = |base| class_limit(relativity * self.factor, base, self.schedule.step);
        Limits { floor: limit(self.base.floor), ceiling: limit(self.base.ceiling) }
    }

    pub fn with_factor(self, factor: Exact) -> Self {
        Self { factor, ..self }
    }

    /// Supposing that the base class had these limits.
    pub fn with_base(self, base: Limits) -> Self {
        Self { base, ..self }
    }

    /// Supposing that the base class's limits were multiplied, and rounded as a regulator would publish them.
    pub fn scaled(self, factor: Exact) -> Self {
        if factor == Exact::ONE { self } else { self.with_base(self.with_factor(Exact::ONE).at(factor)) }
    }
}
