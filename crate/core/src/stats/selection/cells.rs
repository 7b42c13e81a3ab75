//! A fit summed into cells, whose means can then be moved without going back to the rows.

use crate::notice::Result;
use crate::stats::groups::{Groups, each_once};
use crate::stats::spread::{Row, Spread};
use crate::stats::{Family, Fit, Formula, Frame};

/// Some rows' sums at their means μ. For counts, these are the actual and the expected claims.
#[derive(Clone, Copy, Default)]
pub(super) struct Sums {
    /// Σ weight × y × μ^(1 − p).
    pub actual: f64,
    /// Σ weight × μ^(2 − p), which is also the information about their log mean.
    pub expected: f64,
}

impl Sums {
    pub fn add(&mut self, other: Self) {
        self.actual += other.actual;
        self.expected += other.expected;
    }

    pub fn score(self) -> f64 {
        self.actual - self.expected
    }

    /// As they would be with every mean multiplied by this. `lowered` is its power 1 − p.
    pub fn moved(self, multiplier: f64, lowered: f64) -> Self {
        Self { actual: self.actual * lowered, expected: self.expected * lowered * multiplier }
    }
}

/// The rows that the formula's columns cannot tell apart.
pub(super) struct Cells {
    /// One row of the frame from each.
    pub members: Vec<u32>,
    pub sums: Vec<Sums>,
    /// How far each mean has moved from the fit's.
    multipliers: Vec<f64>,
    pub family: Family,
    /// `None` where the dispersion is an assumption.
    spread: Option<Spread>,
    pub dispersion: f64,
}

impl Cells {
    pub fn new(fit: &Fit, formula: &Formula, frame: &Frame) -> Result<Self> {
        let atoms = formula.terms.iter().flat_map(|term| &term.0);
        let variables = each_once(atoms.map(|atom| frame.index_of(&atom.column)).collect::<Result<Vec<_>>>()?);
        let used: Vec<u32> = fit.used().map(|(row, ..)| row as u32).collect();
        let Groups { numbers, members } = Groups::new(frame, &variables, &used);
        let row =
            |((_, response, mean, weight), group): (_, u32)| Row { group: group as usize, response, mean, weight };
        let rows: Vec<Row> = fit.used().zip(numbers).map(row).collect();
        let mut sums = vec![Sums::default(); members.len()];
        for row in &rows {
            let lowered = row.weight * fit.family.lowered(row.mean);
            sums[row.group].add(Sums { actual: lowered * row.response, expected: lowered * row.mean });
        }
        let spread = (fit.residual_df > 0).then(|| Spread::new(&rows, members.len(), fit.family));
        let multipliers = vec![1.0; members.len()];
        let mut cells = Self { members, sums, multipliers, family: fit.family, spread, dispersion: fit.dispersion };
        cells.measure(fit.edf());
        Ok(cells)
    }

    /// Measures the dispersion afresh, for a model with these degrees of freedom.
    pub fn measure(&mut self, edf: f64) {
        if let Some(spread) = &self.spread {
            self.dispersion = spread.dispersion(&self.multipliers, edf);
        }
    }

    /// The sums for each of `count` levels, given each cell's.
    pub fn by_level(&self, levels: &[u32], count: usize) -> Vec<Sums> {
        let mut totals = vec![Sums::default(); count];
        for (&level, &sums) in levels.iter().zip(&self.sums) {
            totals[level as usize].add(sums);
        }
        totals
    }

    /// Adds each level's change to the log means of its cells.
    pub fn shift(&mut self, levels: &[u32], changes: &[f64]) {
        let factors: Vec<(f64, f64)> = changes.iter().map(|log| (log.exp(), self.family.lowered(log.exp()))).collect();
        for ((&level, sums), multiplier) in levels.iter().zip(&mut self.sums).zip(&mut self.multipliers) {
            let (own, lowered) = factors[level as usize];
            *sums = sums.moved(own, lowered);
            *multiplier *= own;
        }
    }
}
