//! Sets each penalty that the user has not, once at every step of the solver.
//!
//! A squared penalty is the dispersion over the variance of its effects, which restricted maximum likelihood estimates.
//! Its update is that of Fellner and Schall:
//!
//! ```text
//! λ ← dispersion × the degrees of freedom that λ acts on ÷ the sum of squares that it multiplies
//! ```
//!
//! That is worked out as if no term were fused or held to a direction. A fused term takes the λ with the least AIC.

use super::bordered::Factor;
use super::penalty::Penalty;
use super::spread::Spread;
use super::steps::Steps;
use ndarray::Array1;

const MOST_ROUNDS: usize = 60;
/// The bands of a fused term can swap back and forth, so its penalty is chosen only so many times.
const FUSING_ROUNDS: usize = 12;
/// Or until its log moves by less than this.
const SAME_BANDS: f64 = 0.05;
/// Penalties are settled once no update would gain this much log likelihood.
const SETTLED: f64 = 1e-5;
/// The same where each round is costly. The data cannot tell such penalties apart either.
const NEAR_ENOUGH: f64 = 0.05;
/// A penalty is raised no further once it leaves so few degrees of freedom to act on.
const SPENT: f64 = 0.005;
/// The most that a change in a penalty's third digit can move its log.
const LAST_DIGIT: f64 = 0.0101;
/// The most that one round moves the log of a penalty.
const FURTHEST: f64 = 3.0;

/// Where the dispersion comes from.
pub(super) enum Dispersion {
    Measured(Spread),
    /// The terms could fit every row, so the rows cannot tell noise from effects.
    Assumed(f64),
}

/// The last change that was wanted in the log of a penalty, and the change that was made.
#[derive(Clone, Copy, Default)]
struct Move {
    wanted: f64,
    made: f64,
}

pub(super) struct Tuning<'a> {
    dispersion: &'a Dispersion,
    /// For each penalty.
    moves: Vec<Move>,
    least: Vec<f64>,
    /// Whether a fused term's penalty has been chosen for good.
    has_bands: Vec<bool>,
    rounds: usize,
}

/// Three digits, so that the penalty that is shown gives the same fit when it is typed in.
fn rounded(penalty: f64) -> f64 {
    format!("{penalty:.2e}").parse().unwrap_or(penalty)
}

impl Move {
    /// The update crawls where the data says little, so it is lengthened by the secant through the last two.
    fn towards(self, wanted: f64) -> f64 {
        let stretch = match self.wanted * wanted > 0.0 {
            true if wanted.abs() < self.wanted.abs() => self.made / (self.wanted - wanted),
            true => 3.0 * self.made / self.wanted,
            false => 1.0,
        };
        (wanted * stretch.clamp(1.0, 3.0 * (self.made / self.wanted).max(1.0))).clamp(-FURTHEST, FURTHEST)
    }
}

impl<'a> Tuning<'a> {
    /// Gives each penalty a first value, from the information in each column.
    pub fn new(penalties: &mut [Penalty], squares: &[f64], dispersion: &'a Dispersion) -> Self {
        for penalty in penalties.iter_mut().filter(|penalty| !penalty.is_given) {
            let share = if penalty.is_fused { 0.01 } else { 0.3 };
            penalty.weight = rounded(share * penalty.information(squares));
        }
        let least = penalties.iter().map(|penalty| 1e-9 * penalty.information(squares)).collect();
        Self {
            dispersion,
            moves: vec![Move::default(); penalties.len()],
            least,
            has_bands: vec![false; penalties.len()],
            rounds: 0,
        }
    }

    /// Updates the penalties, or else says that they are settled.
    #[inline(never)]
    pub fn update(&mut self, penalties: &mut [Penalty], at: &Round) -> bool {
        let taken: Vec<f64> = penalties.iter().map(|penalty| penalty.taken(at.factor)).collect();
        let parameters = at.factor.kept.iter().filter(|&&kept| kept).count() as f64 - taken.iter().sum::<f64>();
        let dispersion = match self.dispersion {
            Dispersion::Measured(spread) => spread.dispersion(at.means, parameters - tied(penalties, at.beta)),
            Dispersion::Assumed(dispersion) => *dispersion,
        };
        let tolerance = if at.is_costly { NEAR_ENOUGH } else { SETTLED };
        let (mut weights, mut is_settled, mut first_step) = (Vec::new(), at.is_near, 0);
        for (index, penalty) in penalties.iter().enumerate() {
            let own_steps = first_step..first_step + penalty.steps.len();
            first_step = own_steps.end;
            let weight = match at.steps {
                _ if penalty.is_given => penalty.weight,
                Some(steps) if penalty.is_fused && self.rounds < FUSING_ROUNDS && !self.has_bands[index] => {
                    let weight = rounded(steps.best_penalty(penalty, own_steps, dispersion));
                    self.has_bands[index] = (weight / penalty.weight).ln().abs() < SAME_BANDS;
                    is_settled &= self.has_bands[index];
                    weight
                }
                _ if penalty.squares.is_empty() => penalty.weight,
                _ => {
                    let freedom = penalty.squares.len() as f64 - taken[index];
                    let sum: f64 = penalty.misses(at.proposal).map(|miss| miss * miss).sum();
                    let wanted = (dispersion * freedom / (penalty.weight * sum)).ln();
                    let is_spent = freedom < SPENT && wanted > 0.0 || wanted.is_nan();
                    let made = if is_spent { 0.0 } else { self.moves[index].towards(wanted) };
                    let weight = rounded((penalty.weight * made.exp()).max(self.least[index]));
                    self.moves[index] = Move { wanted, made };
                    is_settled &=
                        (weight / penalty.weight).ln().abs() < LAST_DIGIT || freedom * wanted * made / 4.0 < tolerance;
                    weight
                }
            };
            weights.push(weight);
        }
        self.rounds += 1;
        let is_done = is_settled || self.rounds >= MOST_ROUNDS;
        penalties.iter_mut().zip(weights).filter(|_| !is_done).for_each(|(penalty, weight)| penalty.weight = weight);
        is_done
    }
}

/// What one step of the solver has found.
pub(super) struct Round<'a> {
    pub factor: &'a Factor,
    /// Where the step would go if no term were fused or held to a direction.
    pub proposal: &'a Array1<f64>,
    pub steps: Option<&'a Steps>,
    /// Where it went, and each group's mean there. That is zero for a group that is out of the fit.
    pub beta: &'a Array1<f64>,
    pub means: &'a [f64],
    /// Whether the step was short, so that all this is near to what it will be at the solution.
    pub is_near: bool,
    pub is_costly: bool,
}

/// How many coefficients of fused terms only repeat their neighbours'.
fn tied(penalties: &[Penalty], beta: &Array1<f64>) -> f64 {
    penalties.iter().filter(|own| own.is_fused).map(|own| own.tie(&mut beta.clone()).len()).sum::<usize>() as f64
}
