//! What happened beside what was forecast, with the range that chance alone would give.
//!
//! ```text
//! variance = Σ each part's own variance + Σ over the estimates (the forecast's change for one standard error)²
//! ```
//!
//! The second sum is the error in the earlier review's own estimates, which many parts share. The range is that of a
//! gamma, shifted to have this mean, variance and skewness. It stops at zero for an outcome that cannot be less.

use crate::stats::distribution::{gamma_quantile, normal_quantile};
use crate::wire::{apply, shown};
use std::collections::BTreeMap;

/// The share of outcomes that chance alone puts inside the range that is shown.
const SHOWN_LEVEL: f64 = 0.9;
/// A comparison stands out beyond the range with this share inside it.
const CLEAR_LEVEL: f64 = 0.99;

/// Where an outcome fell.
#[apply(shown!)]
#[derive(Copy, Eq)]
pub enum Reading {
    /// Inside its 90% range.
    Within,
    /// Outside that range, as chance puts one comparison in ten.
    Outside,
    /// Outside its 99% range too.
    StandsOut,
}

/// An outcome against its forecast, in claims or in dollars.
#[apply(shown!)]
pub struct Comparison {
    /// What happened.
    pub actual: f64,
    /// What the earlier review forecast.
    pub expected: f64,
    /// The bottom of the 90% range. `None` where the earlier data were too few to give one.
    pub low: Option<f64>,
    /// Its top.
    pub high: Option<f64>,
    /// `None` without a range.
    pub reading: Option<Reading>,
}

/// Something uncertain that moves many parts of a forecast together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shared {
    /// The development factor from this age.
    Factor(usize),
    /// The frequency of new accidents.
    Frequency,
    /// This season's frequency.
    Season(usize),
    /// A severity's rate of settling in a band of ages.
    Rate(usize, usize),
    /// How busy this period of settlement is.
    Period(i32),
    /// A severity's size.
    Size(usize),
}

/// A part of a forecast with its outcome, in a form that can be summed.
#[derive(Clone, Default)]
pub(crate) struct Trial {
    pub actual: f64,
    pub expected: f64,
    /// NaN where it is not known.
    pub variance: f64,
    pub third_moment: f64,
    /// Whether the outcome could be below zero, as a movement can where claims are regraded or money is recovered.
    pub can_fall: bool,
    /// The forecast's change for one standard error in each.
    pub shared: BTreeMap<Shared, f64>,
}

impl Trial {
    pub fn share(&mut self, cause: Shared, change: f64) {
        *self.shared.entry(cause).or_default() += change;
    }

    pub fn comparison(&self) -> Comparison {
        let deviation = (self.variance + self.shared.values().map(|change| change * change).sum::<f64>()).sqrt();
        let skewness = (self.third_moment / deviation.powi(3)).min(4.0);
        let quantile = |p: f64| {
            let shape = 4.0 / (skewness * skewness);
            let is_skewed = deviation > 0.0 && skewness > 0.01;
            let score = if is_skewed { (gamma_quantile(shape, p) - shape) / shape.sqrt() } else { normal_quantile(p) };
            let outcome = self.expected + score * deviation;
            if self.can_fall { outcome } else { outcome.max(0.0) }
        };
        let range = |level: f64| quantile(0.5 - level / 2.0)..=quantile(0.5 + level / 2.0);
        // A forecast with no spread at all says only that the earlier data were too thin to show any.
        let shown = (deviation.is_finite() && deviation > 0.0).then(|| range(SHOWN_LEVEL));
        let reading = shown.as_ref().map(|shown| match self.actual {
            actual if shown.contains(&actual) => Reading::Within,
            actual if range(CLEAR_LEVEL).contains(&actual) => Reading::Outside,
            _ => Reading::StandsOut,
        });
        let (low, high) = shown.map(|shown| shown.into_inner()).unzip();
        Comparison { actual: self.actual, expected: self.expected, low, high, reading }
    }
}

impl<'a> std::iter::Sum<&'a Trial> for Trial {
    fn sum<I: Iterator<Item = &'a Trial>>(parts: I) -> Self {
        parts.fold(Self::default(), |mut sum, part| {
            sum.actual += part.actual;
            sum.expected += part.expected;
            sum.variance += part.variance;
            sum.third_moment += part.third_moment;
            sum.can_fall |= part.can_fall;
            part.shared.iter().for_each(|(&cause, &change)| sum.share(cause, change));
            sum
        })
    }
}
