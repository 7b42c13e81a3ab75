//! The dispersion by which penalties are set and terms are judged.
//!
//! It is Pearson's, except that a row with less than the median information counts in proportion to what it has. A few
//! claims on policies of a day or two would otherwise double it, and shrink every table too far.

use super::family::Family;

/// One row's figures, at a mean that its group will multiply.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub group: usize,
    pub response: f64,
    pub mean: f64,
    pub weight: f64,
}

/// A group's Σ share × weight × (y − mean × m)² ÷ meanᵖ, as a polynomial in its multiplier m.
#[derive(Clone, Copy, Default)]
struct Sums {
    powers: [f64; 3],
    shares: f64,
    rows: f64,
}

pub(super) struct Spread {
    groups: Vec<Sums>,
    family: Family,
    least: f64,
}

impl Spread {
    #[inline(never)]
    pub fn new(rows: &[Row], groups: usize, family: Family) -> Self {
        let information: Vec<f64> = rows.iter().map(|row| row.weight * row.mean * family.lowered(row.mean)).collect();
        let median = *information.clone().select_nth_unstable_by(rows.len() / 2, f64::total_cmp).1;
        let mut sums = vec![Sums::default(); groups];
        for (row, information) in rows.iter().zip(information) {
            let (sums, share, ratio) = (&mut sums[row.group], (information / median).min(1.0), row.response / row.mean);
            for (sum, part) in sums.powers.iter_mut().zip([ratio * ratio, -2.0 * ratio, 1.0]) {
                *sum += share * information * part;
            }
            (sums.shares, sums.rows) = (sums.shares + share, sums.rows + 1.0);
        }
        // With few claims, a looser fit lowers Pearson's figure, which would loosen the fit further. Counts cannot be
        // steadier than a Poisson's, in whatever unit they are given.
        let counts = rows.iter().map(|row| row.weight * row.response).filter(|&count| count > 0.0);
        let least = if family == Family::POISSON { counts.fold(1.0, f64::min) } else { f64::MIN_POSITIVE.sqrt() };
        Self { groups: sums, family, least }
    }

    /// A group whose multiplier is zero is out of the fit.
    pub fn dispersion(&self, multipliers: &[f64], parameters: f64) -> f64 {
        let (mut pearson, mut shares, mut rows) = (0.0, 0.0, 0.0);
        for (sums, &m) in self.groups.iter().zip(multipliers).filter(|(_, m)| **m > 0.0) {
            pearson += (sums.powers[0] + m * (sums.powers[1] + m * sums.powers[2])) / self.family.variance(m);
            (shares, rows) = (shares + sums.shares, rows + sums.rows);
        }
        (pearson / shares * rows / (rows - parameters).max(0.5)).max(self.least)
    }
}
