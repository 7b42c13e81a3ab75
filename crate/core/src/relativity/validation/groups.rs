//! Actual against expected on the held-out cells, by the levels of a factor or of any other column.
//!
//! ```text
//! dispersion = the mean over the cells of (actual − expected)² ÷ variance, and for frequency at least 1
//! frequency    the exact Poisson interval for claims ÷ dispersion
//! size         the inverse gamma interval, with CoV² = dispersion × Σ variance ÷ expected²
//! ```

use super::held_out::{HeldOut, Scored};
use crate::relativity::{Interval, Measure, interval};
use crate::stats::distribution::gamma_quantile;
use crate::stats::scoring::Totals;
use crate::wire::{apply, shown};

/// The part of one cell that has one level.
pub(crate) struct Piece {
    /// An index into the experience's cells.
    pub cell: usize,
    /// An index into the breakdown's labels.
    pub level: usize,
    pub volume: f64,
    pub actual: f64,
}

/// An experience's cells, divided by a column.
pub(crate) struct Breakdown {
    pub name: String,
    /// In the order that they are shown.
    pub labels: Vec<String>,
    /// Each cell's add up to it.
    pub pieces: Vec<Piece>,
}

/// One level's held-out experience beside its predictions.
#[apply(shown!)]
pub struct ActualExpected {
    /// Its label, or its band's.
    pub level: String,
    /// Its exposure, or for size its claims.
    pub volume: f64,
    /// Its claims, or for size their cost.
    pub actual: f64,
    /// What the study's model predicted.
    pub expected: f64,
    /// Actual ÷ expected.
    pub ratio: f64,
    /// The lower end of that ratio's interval, which allows for chance in the actual figure alone.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
    /// What the other model predicted.
    pub other_expected: f64,
}

impl HeldOut {
    /// Measured on the held-out cells, so a model that predicts badly has wider intervals.
    pub fn dispersion(&self) -> f64 {
        let pearson = |Scored { totals, .. }: &Scored| {
            (totals.actual - totals.expected[0]).powi(2) / totals.variance(self.family)
        };
        let mean = self.scored.iter().map(pearson).sum::<f64>() / self.scored.len() as f64;
        if self.split.measure == Measure::Frequency { mean.max(1.0) } else { mean }
    }

    /// `coverage` is that of the intervals, such as 0.9.
    pub fn actual_against_expected(&self, breakdown: &Breakdown, coverage: f64) -> Vec<ActualExpected> {
        let (scored, dispersion) = (self.by_cell(), self.dispersion());
        let mut sums = vec![(Totals::default(), 0.0); breakdown.labels.len()];
        for &Piece { cell, level, volume, actual } in &breakdown.pieces {
            let Some(Scored { totals: whole, .. }) = scored[cell] else { continue };
            let share = volume / whole.volume;
            sums[level].0 += Totals { volume, actual, expected: whole.expected.map(|expected| expected * share) };
            sums[level].1 += dispersion * whole.variance(self.family) * share;
        }
        let row = |(label, (totals, variance)): (&String, (Totals, f64))| {
            let Totals { volume, actual, expected: [expected, other_expected] } = totals;
            let ratio = actual / expected;
            let (lower, upper) = if self.split.measure == Measure::Frequency {
                let (lower, upper) = poisson_interval(actual / dispersion, coverage);
                (lower * dispersion / expected, upper * dispersion / expected)
            } else {
                interval(ratio, variance / expected.powi(2), Interval::InverseGamma, coverage)
            };
            ActualExpected { level: label.clone(), volume, actual, expected, ratio, lower, upper, other_expected }
        };
        breakdown.labels.iter().zip(sums).filter(|(_, (totals, _))| totals.volume > 0.0).map(row).collect()
    }
}

/// Garwood's limits for the mean of a Poisson count.
fn poisson_interval(count: f64, coverage: f64) -> (f64, f64) {
    let tail = (1.0 - coverage) / 2.0;
    (if count > 0.0 { gamma_quantile(count, tail) } else { 0.0 }, gamma_quantile(count + 1.0, 1.0 - tail))
}
