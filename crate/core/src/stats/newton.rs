//! Newton's method with step halving. Any penalties that the data sets are moved between its steps.

use super::bordered::Factor;
use super::solver::{Problem, unsettled};
use super::steps::Steps;
use super::tuning::{Dispersion, Round, Tuning};
use crate::notice::Result;
use ndarray::Array1;

const MOST_ITERATIONS: usize = 200;
/// Converged once no log mean moves by more than this.
const SETTLED: f64 = 1e-9;
/// In looking for means that vanish, a log mean that moves by less than this is standing still.
const STILL: f64 = 1e-5;
/// Up to here eᵐ − 1 − m < m², so a Poisson's full step must raise the objective and need not be tried first.
const POISSON_UPHILL: f64 = 1.5;
/// Beyond this many columns to factorise, a factor is used again while the means stay near where it was made.
const COSTLY: usize = 250;
/// How near that is, in logs.
const NEAR: f64 = 0.25;

/// How a run of Newton's method finished.
pub(super) enum End {
    /// The coefficients, and the factor of the information there if that is already known.
    Solved(Array1<f64>, Option<Box<Factor>>),
    /// These groups have only zeros, and the terms can take their means to zero without touching the others'.
    Vanishing(Vec<usize>),
}

impl Problem<'_> {
    /// The factor to step by, and whether it is that of Newton's own step.
    fn curvature(&self, score: &[f64], expected: &[f64], kept: &[bool], is_tuning: bool) -> Option<(Factor, bool)> {
        let p = self.family.power();
        // Above p = 2 the observed information can be indefinite far from the solution. Penalties are set by the
        // expected information, which is the steadier.
        let observed = (p != 1.0 && !is_tuning).then(|| {
            let weights: Vec<f64> = score.iter().zip(expected).map(|(score, own)| own + (p - 1.0) * score).collect();
            self.factor(&weights, kept)
        });
        observed.flatten().map(|factor| (factor, true)).or_else(|| Some((self.factor(expected, kept)?, p == 1.0)))
    }

    /// Steps from `beta` until the means settle or, if `may_vanish`, until some are seen to be heading for zero.
    #[inline(never)]
    pub(super) fn newton(
        &mut self,
        mut beta: Array1<f64>,
        kept: &[bool],
        may_vanish: bool,
        dispersion: Option<&Dispersion>,
        iterations: &mut usize,
    ) -> Result<End> {
        let p = self.family.power();
        let mut tuning = dispersion.map(|dispersion| {
            let squares = self.design.transposed_times(&self.slopes(&beta).1).to_vec();
            Tuning::new(&mut self.penalties, &squares, dispersion)
        });
        let (mut last_move, mut height) = (f64::INFINITY, None);
        // A factor that will serve again, and how far the means have moved since it was made.
        let mut held: Option<((Factor, bool), f64)> = None;
        for iteration in 0..MOST_ITERATIONS {
            *iterations += 1;
            let (score, expected) = self.slopes(&beta);
            let ((factor, is_newton), drift) = match held.take() {
                Some(held) => held,
                None => (self.curvature(&score, &expected, kept, tuning.is_some()).ok_or_else(unsettled)?, 0.0),
            };
            let mut slope = self.design.transposed_times(&score);
            self.penalties.iter().for_each(|penalty| penalty.pull(&beta, &mut slope));
            let mut step = factor.solve(slope);
            let proposal = &beta + &step;
            let steps = Steps::new(&self.penalties, &factor, &proposal);
            steps.iter().for_each(|steps| step -= &steps.correction(&factor, &beta));
            if !step.iter().all(|change| change.is_finite()) {
                break;
            }
            let moves = self.design.times(&step);
            let size = largest(&moves, &self.b);
            // Some means are still falling fast, while those with a response stand still and none rises.
            let none_rises = || moves.iter().zip(&self.b).all(|(&change, &b)| b == 0.0 || change < STILL);
            if may_vanish && size > 0.3 && largest(&moves, &self.a) < STILL && none_rises() {
                return Ok(End::Vanishing(
                    (0..moves.len()).filter(|&group| self.b[group] > 0.0 && moves[group] < -0.1).collect(),
                ));
            }
            let is_safe = p == 1.0 && drift == 0.0 && size <= POISSON_UPHILL;
            let mut length = 1.0;
            if size <= 0.25 && is_newton || size <= 1e-4 || is_safe {
                height = None;
            } else {
                let (halved, after) = self.halve(&beta, &step, &moves, height).ok_or_else(unsettled)?;
                (length, height) = (halved, Some(after));
            }
            beta.scaled_add(length, &step);

            let is_costly = factor.dense_width() > COSTLY;
            if let Some(own) = &mut tuning {
                let mut means = self.design.means(&beta);
                means.iter_mut().zip(&self.b).filter(|(_, b)| **b == 0.0).for_each(|(mean, _)| *mean = 0.0);
                let is_near = largest(&moves, &self.a) < if is_costly { NEAR } else { 0.01 };
                let (factor, steps) = (&factor, steps.as_ref());
                let round =
                    Round { factor, proposal: &proposal, steps, beta: &beta, means: &means, is_near, is_costly };
                // The first step is too rough to judge the penalties by.
                if iteration == 0 || !own.update(&mut self.penalties, &round) {
                    height = None;
                    continue;
                }
                tuning = None;
            }
            // A tiny step that no longer shrinks is rounding error.
            if size < SETTLED || size < 1e-7 && size >= last_move {
                return Ok(End::Solved(
                    beta,
                    (p == 1.0 && drift == 0.0 && self.penalties.is_empty()).then(|| Box::new(factor)),
                ));
            }
            if is_costly && is_newton && drift + size < NEAR && size < last_move / 2.0 {
                held = Some(((factor, is_newton), drift + size));
            }
            last_move = size;
        }
        Err(unsettled())
    }

    /// The longest of 1, ½, ¼, … that does not lower the objective, and the objective there.
    fn halve(&self, beta: &Array1<f64>, step: &Array1<f64>, moves: &[f64], before: Option<f64>) -> Option<(f64, f64)> {
        let eta = self.design.times(beta);
        let height = |length: f64| {
            let moved = eta.iter().zip(moves).map(|(eta, change)| eta + length * change);
            self.objective(moved) - self.cost(&(beta + &(step * length)))
        };
        let before = before.unwrap_or_else(|| height(0.0));
        // No mean need rise more than twentyfold at once, and above p = 2 a longer step can land on a plateau.
        let furthest =
            moves.iter().zip(&self.b).filter(|(_, b)| **b > 0.0).fold(3.0, |most: f64, (change, _)| most.max(*change));
        let lengths = std::iter::successors(Some(3.0 / furthest), |length| Some(length / 2.0)).take(60);
        let mut heights = lengths.map(|length| (length, height(length)));
        heights.find(|(_, after)| *after >= before - 1e-13 * (before.abs() + self.b.len() as f64))
    }
}

/// The largest move among the groups whose figure in `of` is above zero.
fn largest(moves: &[f64], of: &[f64]) -> f64 {
    let mut most = 0.0;
    for (change, &sum) in moves.iter().zip(of) {
        if change.abs() > most && sum > 0.0 {
            most = change.abs();
        }
    }
    most
}
