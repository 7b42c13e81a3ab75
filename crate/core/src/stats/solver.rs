//! Maximises the quasi-likelihood by Newton's method with step halving.
//!
//! With μ = exp(η + offset), the rows of one group enter only through two sums,
//! A = Σ w·y·exp((1 − p)·offset) and B = Σ w·exp((2 − p)·offset). The objective is
//! Σ A·(e^((1 − p)η) − 1)/(1 − p) − B·(e^((2 − p)η) − 1)/(2 − p), so merging rows is exact for every power.
//! Half of what any penalties add to the deviance is taken from it.

use super::bordered::{Factor, Gram};
use super::design::Design;
use super::family::{Family, box_cox};
use super::null_space::NullSpace;
use super::penalty::{PenalisedTerm, Penalty};
use super::steps::Steps;
use super::tuning::{Dispersion, Round, Tuning};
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

/// Of fused steps. It changes the way to the solution, and not the solution.
const DAMPING: f64 = 1e-7;
/// Beyond this many columns to factorise, a factor is used again while the means stay near where it was made.
const COSTLY: usize = 250;
/// How near that is, in logs.
const NEAR: f64 = 0.25;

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

/// How a run of Newton's method finished.
enum End {
    /// The coefficients, and the factor of the information there if that is already known.
    Solved(Array1<f64>, Option<Factor>),
    /// These groups have only zeros, and the terms can take their means to zero without touching the others'.
    Vanishing(Vec<usize>),
}

fn unsettled() -> Notice {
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
                        Some(information) => (information, Vec::new()),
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

    /// What the penalties take from the objective, on its scale.
    fn cost(&self, beta: &Array1<f64>) -> f64 {
        let cost: f64 = self.penalties.iter().map(|penalty| penalty.cost(beta)).sum();
        if cost == 0.0 { 0.0 } else { cost / ((2.0 - self.family.power()) * self.null_eta()).exp() }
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

    /// The factor of XᵀWX with the penalties, or `None` if these weights lose a column that should be kept.
    fn factor(&self, weights: &[f64], kept: &[bool]) -> Option<Factor> {
        let mut gram = self.design.gram(weights);
        let squares = if self.penalties.is_empty() { Vec::new() } else { gram.squares() };
        self.penalties.iter().for_each(|penalty| penalty.add_to(&mut gram, &squares, DAMPING));
        complete(gram, kept)
    }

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
    fn newton(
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
                    (p == 1.0 && drift == 0.0 && self.penalties.is_empty()).then_some(factor),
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
