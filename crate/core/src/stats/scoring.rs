//! Measures of how well predictions met figures that their fit never saw.
//!
//! A row has a volume, such as years of exposure, with an actual and an expected total. Its rate is a total ÷ the volume.
//!
//! ```text
//! deviance       = Σ volume × unit deviance(actual rate, expected rate)
//! Lorenz curve   = the share of the actual total against the share of volume, from the lowest prediction up
//! Gini           = 1 − 2 × the area under that curve
//! standard error = √(rows × the variance of the rows' differences), for a difference of two deviances
//! ```

use super::distribution::t_tails;
use super::family::Family;
use std::iter::Sum;
use std::ops::AddAssign;

/// Predictions that differ by less than this share are tied. Fused levels are equal only to the solver's precision.
const TIED: f64 = 1e-8;

/// One row, or the sum of several, under two models.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    /// What a rate is for each of.
    pub volume: f64,
    /// What happened.
    pub actual: f64,
    /// What each model predicted.
    pub expected: [f64; 2],
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.volume += other.volume;
        self.actual += other.actual;
        self.expected = [0, 1].map(|model| self.expected[model] + other.expected[model]);
    }
}

impl Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(rows: I) -> Self {
        let mut sum = Self::default();
        rows.for_each(|row| sum += row);
        sum
    }
}

impl Totals {
    /// One row's deviance about an expected total.
    pub fn deviance(&self, family: Family, expected: f64) -> f64 {
        self.volume * family.unit_deviance(self.actual / self.volume, expected / self.volume)
    }

    /// The variance of one row's actual total under the first model, before the dispersion.
    pub fn variance(&self, family: Family) -> f64 {
        self.volume * family.variance(self.expected[0] / self.volume)
    }
}

/// The sum of the rows' differences between two scores, and how far chance could have moved it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paired {
    /// The first score less the second.
    pub difference: f64,
    /// `None` for fewer than two rows.
    pub standard_error: Option<f64>,
    /// Two-sided, from Student's t. `None` without a standard error above zero.
    pub p_value: Option<f64>,
}

impl Paired {
    /// From each row's difference. The rows are taken to be independent.
    pub fn of(differences: &[f64]) -> Self {
        let (rows, difference) = (differences.len() as f64, differences.iter().sum::<f64>());
        let squares: f64 = differences.iter().map(|own| (own - difference / rows).powi(2)).sum();
        let standard_error = (rows > 1.0).then(|| (squares * rows / (rows - 1.0)).sqrt());
        let t = standard_error.filter(|&error| error > 0.0).map(|error| difference / error);
        Self { difference, standard_error, p_value: t.map(|t| t_tails(t, differences.len() - 1)) }
    }
}

/// Rows from the lowest prediction to the highest. Tied rows are summed into one, so their order never matters.
///
/// ```
/// use ratebook_core::stats::scoring::{Ranking, Totals};
///
/// let row = |rank, volume, actual| (rank, Totals { volume, actual, ..Totals::default() });
/// let ranking = Ranking::new([row(0.3, 25.0, 6.0), row(0.1, 50.0, 2.0), row(0.3, 25.0, 2.0)]);
/// // The lower half of the volume has a fifth of the claims.
/// assert!((ranking.lorenz(0.5) - 0.2).abs() < 1e-12);
/// assert!((ranking.gini().unwrap() - 0.3).abs() < 1e-12);
/// ```
pub struct Ranking {
    ranks: Vec<Totals>,
    total: Totals,
}

impl Ranking {
    /// Each row comes with the positive figure that it is ranked by.
    pub fn new(rows: impl IntoIterator<Item = (f64, Totals)>) -> Self {
        let mut rows: Vec<(f64, Totals)> = rows.into_iter().collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let tied = rows.chunk_by(|a, b| b.0 - a.0 <= TIED * a.0);
        let ranks: Vec<Totals> = tied.map(|rows| rows.iter().map(|(_, row)| *row).sum()).collect();
        Self { total: ranks.iter().copied().sum(), ranks }
    }

    /// Each rank, after the sum of those below it.
    fn cumulative(&self) -> impl Iterator<Item = (Totals, Totals)> {
        self.ranks.iter().scan(Totals::default(), |sum, &rank| {
            let below = *sum;
            *sum += rank;
            Some((below, rank))
        })
    }

    /// The share of the actual total that falls in this share of the volume. The curve is straight across a rank.
    pub fn lorenz(&self, share: f64) -> f64 {
        let volume = share * self.total.volume;
        let part =
            |(below, rank): (Totals, Totals)| ((volume - below.volume) / rank.volume).clamp(0.0, 1.0) * rank.actual;
        self.cumulative().map(part).sum::<f64>() / self.total.actual
    }

    /// 0 where the order tells nothing, and below 0 where it is the wrong way round. `None` if nothing happened.
    pub fn gini(&self) -> Option<f64> {
        let area: f64 = self.cumulative().map(|(below, rank)| rank.volume * (below.actual + rank.actual / 2.0)).sum();
        (self.total.actual > 0.0).then(|| 1.0 - 2.0 * area / (self.total.volume * self.total.actual))
    }

    /// At most so many bands, of about equal volume. A rank is never split: it goes where its middle falls.
    pub fn bands(&self, most: usize) -> Vec<Totals> {
        let mut bands = vec![Totals::default(); most];
        for (below, rank) in self.cumulative() {
            let middle = (below.volume + rank.volume / 2.0) / self.total.volume;
            bands[((middle * most as f64) as usize).min(most - 1)] += rank;
        }
        bands.retain(|band| band.volume > 0.0);
        bands
    }
}
