//! Maximises the quasi-likelihood by Newton's method with step halving.
//!
//! With μ = exp(η + offset), the rows of one group enter only through two sums,
//! A = Σ w·y·exp((1 − p)·offset) and B = Σ w·exp((2 − p)·offset). The objective is
//! Σ A·(e^((1 − p)η) − 1)/(1 − p) − B·(e^((2 − p)η) − 1)/(2 − p), so merging rows is exact for every power.

use super::design::Design;
use super::family::{Family, box_cox};
use super::linear::Cholesky;
use crate::notice::{Code, Notice, Result};
use ndarray::Array1;

const MOST_ITERATIONS: usize = 200;
/// The share of a column's square that must be its own. Rounding alone leaves about 1e-14.
const ALIASED: f64 = 1e-11;
/// Converged once no log mean moves by more than this.
const SETTLED: f64 = 1e-9;
/// In looking for means that vanish, a log mean that moves by less than this is standing still.
const STILL: f64 = 1e-5;
/// Up to here eᵐ − 1 − m < m², so a Poisson's full step must raise the objective and need not be tried first.
const POISSON_UPHILL: f64 = 1.5;

/// The data as the objective sees them: A and B for each row of the design.
pub(super) struct Problem<'a> {
    pub design: &'a Design,
    pub family: Family,
    /// Zero for a group whose responses are all zero.
    pub a: Vec<f64>,
    /// Zero for a group that is out of the fit.
    pub b: Vec<f64>,
    pub has_intercept: bool,
}

pub(super) struct Solution {
    pub coefficients: Array1<f64>,
    /// Each group's mean for one unit of exposure.
    pub means: Vec<f64>,
    /// The factor of XᵀWX at the solution.
    pub information: Cholesky,
    /// The factor that decided which columns the remaining groups can tell apart.
    pub rank: Cholesky,
    /// Which columns could be told apart before any group's mean went to zero.
    pub distinct: Vec<bool>,
    pub iterations: usize,
}

/// How a run of Newton's method finished.
enum End {
    /// The coefficients, and the factor of the information there.
    Solved(Array1<f64>, Cholesky),
    /// These groups have only zeros, and the terms can take their means to zero without touching the others'.
    Vanishing(Vec<usize>),
}

fn unsettled() -> Notice {
    Notice::error(
        Code::NotConverged,
        "The fit did not converge, so there is no result. Look for a figure that is far too large or small, or use fewer terms.",
    )
}

impl Problem<'_> {
    /// Groups whose means go to zero are taken out, by setting their `b` to zero.
    #[inline(never)]
    pub fn solve(&mut self, mut warm: Option<Array1<f64>>) -> Result<Solution> {
        let positive = self.rank(&self.a);
        // If the positive groups alone determine every coefficient, nothing is aliased and no mean can vanish.
        let regular = positive.kept.iter().all(|&kept| kept);
        let (positive_kept, mut iterations) = (positive.kept.clone(), 0);
        let mut rank = if regular { positive } else { self.rank(&self.b) };
        let distinct = rank.kept.clone();
        loop {
            let start = warm.take().and_then(|warm| self.usable_start(warm, &rank.kept));
            let start = start.unwrap_or_else(|| self.start(&rank.kept));
            let may_vanish = rank.kept != positive_kept;
            match self.newton(start, &rank.kept, may_vanish, &mut iterations)? {
                End::Solved(coefficients, information) => {
                    let means = self.design.means(&coefficients);
                    return Ok(Solution { coefficients, means, information, rank, distinct, iterations });
                }
                End::Vanishing(groups) => groups.into_iter().for_each(|group| self.b[group] = 0.0),
            }
            rank = self.rank(&self.b);
        }
    }

    /// Finds the columns that can be told apart by the groups whose figure in `present` is above zero.
    fn rank(&self, present: &[f64]) -> Cholesky {
        let ones: Vec<f64> = present.iter().map(|&sum| f64::from(sum > 0.0)).collect();
        Cholesky::new(self.design.gram(&ones), &vec![true; self.design.width], ALIASED)
    }

    /// The log mean of the model with an intercept and the offset alone.
    pub fn null_eta(&self) -> f64 {
        (self.a.iter().sum::<f64>() / self.b.iter().sum::<f64>()).ln()
    }

    /// For counts that are mostly large, least squares on their logs lands close, and saves about half the steps.
    fn start_from_logs(&self, kept: &[bool]) -> Option<Array1<f64>> {
        if self.family != Family::POISSON || self.a.iter().sum::<f64>() < 5.0 * self.a.len() as f64 {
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
        Cholesky::new(self.design.gram(&self.b), kept, 0.0).solve(self.design.transposed_times(&target))
    }

    /// The quasi-likelihood at these log means, up to a positive multiple. It is zero at the null model.
    fn objective(&self, eta: impl Iterator<Item = f64>) -> f64 {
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

    /// Each group's score and expected information.
    fn slopes(&self, beta: &Array1<f64>) -> (Vec<f64>, Vec<f64>) {
        let (mut scores, mut information) = (self.a.clone(), self.design.means(beta));
        for ((score, information), &b) in scores.iter_mut().zip(&mut information).zip(&self.b) {
            let mean = if *information > 1e-150 { *information } else { 1e-150 };
            let lowered = self.family.lowered(mean);
            (*score, *information) =
                if b == 0.0 { (0.0, 0.0) } else { ((*score - b * mean) * lowered, b * mean * lowered) };
        }
        (scores, information)
    }

    /// The factor of XᵀWX, or `None` if these weights lose a column that should be kept.
    fn factor(&self, weights: &[f64], kept: &[bool]) -> Option<Cholesky> {
        Some(Cholesky::new(self.design.gram(weights), kept, 1e-15)).filter(|factor| factor.kept == kept)
    }

    /// Steps from `beta` until the means settle or, if `may_vanish`, until some are seen to be heading for zero.
    #[inline(never)]
    fn newton(&self, mut beta: Array1<f64>, kept: &[bool], may_vanish: bool, iterations: &mut usize) -> Result<End> {
        let p = self.family.power();
        let (mut last_move, mut height) = (f64::INFINITY, None);
        for _ in 0..MOST_ITERATIONS {
            *iterations += 1;
            let (score, expected) = self.slopes(&beta);
            let observed: Option<Vec<f64>> = (p != 1.0)
                .then(|| score.iter().zip(&expected).map(|(score, expected)| expected + (p - 1.0) * score).collect());
            // Above p = 2 the observed information can be indefinite far from the solution.
            let newton = self.factor(observed.as_ref().unwrap_or(&expected), kept);
            let is_newton = newton.is_some();
            let factor = newton.or_else(|| self.factor(&expected, kept)).ok_or_else(unsettled)?;
            let step = factor.solve(self.design.transposed_times(&score));
            let moves = self.design.times(&step);
            let largest = |of: &[f64]| {
                moves
                    .iter()
                    .zip(of)
                    .filter(|(_, sum)| **sum > 0.0)
                    .fold(0.0, |most: f64, (change, _)| if change.abs() > most { change.abs() } else { most })
            };
            let size = largest(&self.b);
            if !step.iter().all(|change| change.is_finite()) {
                break;
            }
            // Some means are still falling fast, while those with a response stand still and none rises.
            let none_rises = || moves.iter().zip(&self.b).all(|(&change, &b)| b == 0.0 || change < STILL);
            if may_vanish && size > 0.3 && largest(&self.a) < STILL && none_rises() {
                return Ok(End::Vanishing(
                    (0..moves.len()).filter(|&group| self.b[group] > 0.0 && moves[group] < -0.1).collect(),
                ));
            }
            let mut length = 1.0;
            let is_uphill = size <= 0.25 && is_newton || size <= 1e-4 || p == 1.0 && size <= POISSON_UPHILL;
            if !is_uphill {
                let eta = self.design.times(&beta);
                let before = height.unwrap_or_else(|| self.objective(eta.iter().copied()));
                let (halved, after) = self.halve(&eta, &moves, before).ok_or_else(unsettled)?;
                (length, height) = (halved, Some(after));
            } else {
                height = None;
            }
            beta.scaled_add(length, &step);
            // A tiny step that no longer shrinks is rounding error.
            if size < SETTLED || size < 1e-7 && size >= last_move {
                let information =
                    if p == 1.0 { factor } else { self.factor(&self.slopes(&beta).1, kept).ok_or_else(unsettled)? };
                return Ok(End::Solved(beta, information));
            }
            last_move = size;
        }
        Err(unsettled())
    }

    /// The longest of 1, ½, ¼, … that does not lower the objective, and the objective there.
    fn halve(&self, eta: &[f64], moves: &[f64], before: f64) -> Option<(f64, f64)> {
        // No mean need rise more than twentyfold at once, and above p = 2 a longer step can land on a plateau.
        let furthest =
            moves.iter().zip(&self.b).filter(|(_, b)| **b > 0.0).fold(3.0, |most: f64, (change, _)| most.max(*change));
        let lengths = std::iter::successors(Some(3.0 / furthest), |length| Some(length / 2.0)).take(60);
        let mut heights = lengths
            .map(|length| (length, self.objective(eta.iter().zip(moves).map(|(eta, change)| eta + length * change))));
        heights.find(|(_, after)| *after >= before - 1e-13 * (before.abs() + self.b.len() as f64))
    }
}
