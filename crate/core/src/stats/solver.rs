//! The quasi-likelihood, and the search for its maximum: which columns count, where to start, and what was found.
//!
//! With μ = exp(η + offset), the rows of one group enter only through two sums,
//! A = Σ w·y·exp((1 − p)·offset) and B = Σ w·exp((2 − p)·offset). The objective is
//! Σ A·(e^((1 − p)η) − 1)/(1 − p) − B·(e^((2 − p)η) − 1)/(2 − p), so merging rows is exact for every power.
//! Half of what any penalties add to the deviance is taken from it.

use super::bordered::{Factor, Gram};
use super::design::Design;
use super::family::{Family, box_cox};
use super::newton::End;
use super::null_space::NullSpace;
use super::penalty::{PenalisedTerm, Penalty};
use super::tuning::Dispersion;
use crate::notice::{Code, Notice, Result};
use ndarray::Array1;

/// The share of a column's square that must be its own. Rounding alone leaves about 1e-14.
const ALIASED: f64 = 1e-11;

/// Of fused steps. It changes the way to the solution, and not the solution.
const DAMPING: f64 = 1e-7;

/// The data as the objective sees them: A and B for each row of the design.
pub(super) struct Problem<'a> {
    pub design: &'a Design,
    pub family: Family,
    /// Zero for a group whose responses are all zero.
    pub a: Vec<f64>,
    /// Zero for a group that is out of the fit.
    pub b: Vec<f64>,
    pub has_intercept: bool,
    pub penalties: Vec<Penalty>,
}

pub(super) struct Solution {
    pub coefficients: Array1<f64>,
    /// Each group's mean for one unit of exposure.
    pub means: Vec<f64>,
    /// The factor of XᵀWX, with any penalties, at the solution.
    pub information: Factor,
    /// Which columns the remaining groups can tell apart.
    pub rank: NullSpace,
    pub penalised: Vec<PenalisedTerm>,
    /// Which columns could be told apart before any group's mean went to zero.
    pub distinct: Vec<bool>,
    pub iterations: usize,
}

pub(super) fn unsettled() -> Notice {
    Notice::error(
        Code::NotConverged,
        "The fit did not converge, so there is no result. Look for a figure that is far too large or small, or use fewer terms.",
    )
}

/// `None` if a column is lost that should be kept.
fn complete(gram: Gram, kept: &[bool]) -> Option<Factor> {
    Some(Factor::new(gram, kept, 1e-15)).filter(|factor| factor.kept == kept)
}

impl Problem<'_> {
    /// Groups whose means go to zero are taken out, by setting their `b` to zero. With a `dispersion`, the penalties that
    /// were not given are set.
    #[inline(never)]
    pub fn solve(&mut self, mut warm: Option<Array1<f64>>, dispersion: Option<&Dispersion>) -> Result<Solution> {
        let positive = self.rank(&self.a);
        // If the positive groups alone determine every coefficient, nothing is aliased and no mean can vanish.
        let regular = positive.kept.iter().all(|&kept| kept);
        let (positive_kept, mut iterations) = (positive.kept.clone(), 0);
        let mut rank = if regular { positive } else { self.rank(&self.b) };
        let distinct = rank.kept.clone();
        let dispersion = dispersion.filter(|_| self.penalties.iter().any(|penalty| !penalty.is_given));
        // Another fit's coefficients may go the wrong way, and would make the penalties depend a little on that fit.
        warm = warm.filter(|_| dispersion.is_none() && self.penalties.iter().all(|own| own.steps.is_empty()));
        loop {
            let start = warm.take().and_then(|warm| self.usable_start(warm, &rank.kept));
            let start = start.unwrap_or_else(|| self.start(&rank.kept));
            let may_vanish = rank.kept != positive_kept;
            match self.newton(start, &rank.kept, may_vanish, dispersion, &mut iterations)? {
                End::Solved(mut coefficients, known) => {
                    let (information, penalised) = match known {
                        Some(information) => (*information, Vec::new()),
                        None => self.information(&mut coefficients, &rank.kept).ok_or_else(unsettled)?,
                    };
                    let means = self.design.means(&coefficients);
                    return Ok(Solution { coefficients, means, information, rank, penalised, distinct, iterations });
                }
                End::Vanishing(groups) => groups.into_iter().for_each(|group| self.b[group] = 0.0),
            }
            rank = self.rank(&self.b);
        }
    }

    /// Finds the columns that can be told apart by the groups whose figure in `present` is above zero.
    fn rank(&self, present: &[f64]) -> NullSpace {
        let ones: Vec<f64> = present.iter().map(|&sum| f64::from(sum > 0.0)).collect();
        let mut gram = self.design.gram(&ones);
        self.penalties.iter().for_each(|penalty| penalty.add_to_rank(&mut gram));
        let own = gram.squares();
        let factor = Factor::new(gram, &vec![true; self.design.width], ALIASED);
        NullSpace::new(&factor, &own, || self.design.gram(&vec![1.0; self.design.len()]).squares())
    }

    /// The factor of the information at the solution, and how each penalised term came out.
    ///
    /// Bands are taken as given. A curve's direction counts in its degrees of freedom but not in its variance, or a
    /// stretch that it holds flat would seem to be known exactly.
    #[inline(never)]
    fn information(&self, beta: &mut Array1<f64>, kept: &[bool]) -> Option<(Factor, Vec<PenalisedTerm>)> {
        let ties: Vec<_> = self.penalties.iter().map(|penalty| penalty.tie(beta)).collect();
        let (weights, each) = (self.slopes(beta).1, || self.penalties.iter().zip(&ties));
        let holding = |is_held: fn(&Penalty) -> bool| {
            let mut gram = self.design.gram(&weights);
            let squares = gram.squares();
            for (penalty, ties) in each() {
                penalty.add_to(&mut gram, &squares, DAMPING / 1e3);
                let stiffness = f64::from(is_held(penalty)) * penalty.stiffness(&squares);
                ties.iter().for_each(|tie| gram.add_square(tie, stiffness));
            }
            Some((complete(gram, kept)?, squares))
        };
        let (all, squares) = holding(|_| true)?;
        let outcomes = each().map(|(penalty, ties)| penalty.outcome(&all, ties, penalty.stiffness(&squares))).collect();
        let has_flat_curve = each().any(|(penalty, ties)| !penalty.is_fused && !ties.is_empty());
        Some((if has_flat_curve { holding(|penalty| penalty.is_fused)?.0 } else { all }, outcomes))
    }

    /// The log mean of the model with an intercept and the offset alone.
    pub fn null_eta(&self) -> f64 {
        (self.a.iter().sum::<f64>() / self.b.iter().sum::<f64>()).ln()
    }

    /// For counts that are mostly large, least squares on their logs lands close, and saves about half the steps.
    fn start_from_logs(&self, kept: &[bool]) -> Option<Array1<f64>> {
        if self.family != Family::POISSON
            || !self.penalties.is_empty()
            || self.a.iter().sum::<f64>() < 5.0 * self.a.len() as f64
        {
            return None;
        }
        let rate = self.null_eta().exp();
        let point = |(&a, &b): (&f64, &f64)| {
            if b > 0.0 { (a + 0.1, (a + 0.1) * ((a + 0.1) / (b * rate + 0.1)).ln()) } else { (0.0, 0.0) }
        };
        let (weights, targets): (Vec<f64>, Vec<f64>) = self.a.iter().zip(&self.b).map(point).unzip();
        Some(self.factor(&weights, kept)?.solve(self.design.transposed_times(&targets)))
    }

    /// Another fit's coefficients, without those dropped here, if they do better than the null model.
    fn usable_start(&self, mut start: Array1<f64>, kept: &[bool]) -> Option<Array1<f64>> {
        start.iter_mut().zip(kept).filter(|(_, kept)| !**kept).for_each(|(value, _)| *value = 0.0);
        (self.objective(self.design.times(&start).into_iter()) > 0.0).then_some(start)
    }

    /// The coefficients to begin from when no other fit supplies them.
    fn start(&self, kept: &[bool]) -> Array1<f64> {
        if self.has_intercept {
            let null = Array1::from_shape_fn(kept.len(), |column| if column == 0 { self.null_eta() } else { 0.0 });
            return self
                .start_from_logs(kept)
                .map(|change| change + &null)
                .filter(|start| self.objective(self.design.times(start).into_iter()) > 0.0)
                .unwrap_or(null);
        }
        let eta = self.null_eta();
        let target: Vec<f64> = self.b.iter().map(|b| b * eta).collect();
        Factor::new(self.design.gram(&self.b), kept, 0.0).solve(self.design.transposed_times(&target))
    }

    /// The quasi-likelihood at these log means, up to a positive multiple. It is zero at the null model.
    pub(super) fn objective(&self, eta: impl Iterator<Item = f64>) -> f64 {
        // Measuring from the null model keeps the constants from swamping the differences.
        let (p, origin) = (self.family.power(), self.null_eta());
        let groups = self.a.iter().zip(&self.b).zip(eta).filter(|((_, b), _)| **b > 0.0);
        let mean = origin.exp();
        groups
            .map(|((&a, b), eta)| {
                (if a > 0.0 { a / mean * box_cox(1.0 - p, eta - origin) } else { 0.0 })
                    - b * box_cox(2.0 - p, eta - origin)
            })
            .sum()
    }

    /// What the penalties take from the objective, on its scale.
    pub(super) fn cost(&self, beta: &Array1<f64>) -> f64 {
        let cost: f64 = self.penalties.iter().map(|penalty| penalty.cost(beta)).sum();
        if cost == 0.0 { 0.0 } else { cost / ((2.0 - self.family.power()) * self.null_eta()).exp() }
    }

    /// Each group's score and expected information.
    pub(super) fn slopes(&self, beta: &Array1<f64>) -> (Vec<f64>, Vec<f64>) {
        let (mut scores, mut information) = (self.a.clone(), self.design.means(beta));
        for ((score, information), &b) in scores.iter_mut().zip(&mut information).zip(&self.b) {
            let mean = if *information > 1e-150 { *information } else { 1e-150 };
            let lowered = self.family.lowered(mean);
            (*score, *information) =
                if b == 0.0 { (0.0, 0.0) } else { ((*score - b * mean) * lowered, b * mean * lowered) };
        }
        (scores, information)
    }

    /// The factor of XᵀWX with the penalties, or `None` if these weights lose a column that should be kept.
    pub(super) fn factor(&self, weights: &[f64], kept: &[bool]) -> Option<Factor> {
        let mut gram = self.design.gram(weights);
        let squares = if self.penalties.is_empty() { Vec::new() } else { gram.squares() };
        self.penalties.iter().for_each(|penalty| penalty.add_to(&mut gram, &squares, DAMPING));
        complete(gram, kept)
    }
}
