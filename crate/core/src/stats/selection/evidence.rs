//! What the sums in a table's cells say for it.
//!
//! With score U and information I in each cell, effects of variance φ ÷ λ have this evidence in their favour, which is
//! twice their log marginal likelihood:
//!
//! ```text
//! Σ U² ÷ φ(I + λ) − log(1 + I ÷ λ),  at the best λ
//! ```
//!
//! That would charge the table for its margins, which the model has fitted already. As in restricted maximum
//! likelihood, each of them gives back the log of its information without the table, over its information with it.

use super::cells::Sums;
use crate::stats::Family;

/// A term of the model that is a margin of the table.
pub(super) struct Margin {
    /// The level that each of the table's cells is in.
    pub levels: Vec<usize>,
    pub penalty: f64,
    /// How many times it counts. Where margins overlap, what they share counts against them.
    pub times: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Evidence {
    pub strength: f64,
    pub penalty: f64,
    pub edf: f64,
    /// The fall to be expected in the deviance of as many new rows.
    pub gain: f64,
}

impl Margin {
    fn given_back(&self, sums: &[Sums], penalty: f64) -> f64 {
        let mut information = vec![[self.penalty; 2]; self.levels.last().map_or(0, |last| last + 1)];
        for (&level, Sums { expected, .. }) in self.levels.iter().zip(sums) {
            information[level][0] += expected;
            information[level][1] += expected * penalty / (expected + penalty);
        }
        self.times * information.iter().map(|[without, with]| (without / with).ln()).sum::<f64>()
    }
}

impl Evidence {
    pub fn new(sums: &[Sums], margins: &[Margin], family: Family, dispersion: f64) -> Self {
        // One very large claim makes U² large, but moves the deviance far less.
        let square = |own: &Sums| {
            let deviance = || own.expected.powi(2) * family.unit_deviance(own.actual / own.expected, 1.0);
            if family == Family::POISSON { own.score().powi(2) } else { own.score().powi(2).min(deviance()) }
        };
        let cells: Vec<(f64, f64)> =
            sums.iter().filter(|own| own.expected > 0.0).map(|own| (square(own), own.expected)).collect();
        let sum = |each: &dyn Fn(f64, f64) -> f64| cells.iter().map(|&(square, own)| each(square, own)).sum::<f64>();
        let given_back = |penalty: f64| margins.iter().map(|margin| margin.given_back(sums, penalty)).sum::<f64>();
        let strength = |penalty: f64| {
            sum(&|square, information| square / dispersion / (information + penalty) - (information / penalty).ln_1p())
                + given_back(penalty)
        };
        // The effects' standard deviation is tried from 2 down to 0.003.
        let scored =
            (0..20).map(|step| dispersion * 0.25 * 2f64.powi(step)).map(|penalty| (strength(penalty), penalty));
        let (strength, penalty) = scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        // The degrees of freedom that the margins already had are the slope of what they give back, against log λ.
        let shared = (given_back(penalty / 1.01) - given_back(penalty * 1.01)) / (2.0 * 1.01f64.ln());
        let edf = (sum(&|_, information| information / (information + penalty)) - shared).max(0.0);
        let gain = sum(&|square, information| information * square / (information + penalty).powi(2));
        Self { strength, penalty, edf, gain }
    }
}
