//! What the penalised terms add to the deviance.
//!
//! ```text
//! shrink   λ × Σ (level − its target)²
//! smooth   λ × Σ (second difference)², as in Whittaker's graduation, allowing for uneven gaps
//! fuse    2λ × Σ |step between neighbours|, the fused lasso
//! ```
//!
//! So λ is mgcv's `sp`, and glum's `alpha` times the sum of the weights.

use super::bordered::{Factor, Gram};
use super::coding::Sparse;
use super::formula::Term;
use super::penalised::{Direction, Form};
use crate::notice::{Code, Notice};
use crate::text::list;
use crate::wire::{apply, shown};
use ndarray::Array1;
use std::ops::Range;

/// Neighbours that are tied are held by this multiple of their term's information.
const STIFFNESS: f64 = 1e8;
/// A step that is smaller than this is rounding error.
pub(super) const TIED: f64 = 1e-8;

/// How one penalised term came out.
#[apply(shown!)]
pub struct PenalisedTerm {
    /// Its text, without a penalty.
    pub term: String,
    /// How many it has.
    pub coefficients: usize,
    /// Its effective degrees of freedom: how many free coefficients it is worth.
    pub edf: f64,
    /// In units of the deviance.
    pub penalty: f64,
    /// False where the data set the penalty.
    pub is_given: bool,
    /// For a fused term, how many bands its levels came to.
    pub bands: Option<usize>,
}

/// One term's penalty.
#[derive(Clone)]
pub(crate) struct Penalty {
    pub term: Term,
    pub columns: Range<usize>,
    /// The combinations whose squares are penalised.
    pub squares: Vec<Sparse>,
    /// What each of those is drawn towards. Empty where that is zero.
    pub targets: Vec<f64>,
    /// Each level less the one before it, where these are penalised or held to one direction.
    pub steps: Vec<Sparse>,
    pub direction: Option<Direction>,
    pub is_fused: bool,
    /// λ.
    pub weight: f64,
    pub is_given: bool,
    /// Where an ordered term's coefficients lie. The first is the reference, and has no column.
    pub levels: Vec<f64>,
}

pub(super) fn value(combination: &Sparse, beta: &Array1<f64>) -> f64 {
    combination.iter().map(|&(column, x)| beta[column] * x).sum()
}

impl Penalty {
    /// `None` for a term with no penalty, or no columns.
    pub(super) fn new(term: &Term, columns: Range<usize>, levels: &[f64]) -> Option<Self> {
        let own = term.penalised().filter(|_| !columns.is_empty())?;
        let of_levels = |first: usize, shares: &[f64]| -> Sparse {
            let levels = shares.iter().enumerate().map(|(i, &share)| (first + i, share));
            levels.filter(|&(level, _)| level > 0).map(|(level, share)| (columns.start + level - 1, share)).collect()
        };
        let bend = |(first, three): (usize, &[f64])| {
            let usual = (levels[levels.len() - 1] - levels[0]) / (levels.len() - 1) as f64;
            let (before, after) = ((three[1] - three[0]) / usual, (three[2] - three[1]) / usual);
            let shares = [1.0 / before, -1.0 / before - 1.0 / after, 1.0 / after];
            of_levels(first, &shares.map(|share| share / ((before + after) / 2.0).sqrt()))
        };
        let squares = match own.form {
            Form::Shrink | Form::ShrinkToAdopted(_) => columns.clone().map(|column| vec![(column, 1.0)]).collect(),
            Form::Smooth(_) => levels.windows(3).enumerate().map(bend).collect(),
            Form::Fuse(_) => Vec::new(),
        };
        let (direction, is_fused) = (own.form.direction(), matches!(own.form, Form::Fuse(_)));
        let stepped = if is_fused || direction.is_some() { columns.len() } else { 0 };
        let steps = (0..stepped).map(|first| of_levels(first, &[-1.0, 1.0])).collect();
        let targets = if let Form::ShrinkToAdopted(logs) = &own.form { centred(logs, columns.len()) } else { vec![] };
        let (weight, is_given) = (own.penalty.unwrap_or(1.0), own.penalty.is_some());
        Some(Self {
            term: term.clone(),
            columns,
            squares,
            targets,
            steps,
            direction,
            is_fused,
            weight,
            is_given,
            levels: levels.to_vec(),
        })
    }

    /// How far each squared combination is from its target.
    pub(super) fn misses<'a>(&'a self, beta: &'a Array1<f64>) -> impl Iterator<Item = f64> + 'a {
        let target = |at: usize| self.targets.get(at).copied().unwrap_or(0.0);
        self.squares.iter().enumerate().map(move |(at, square)| value(square, beta) - target(at))
    }

    /// Half of what it adds to the deviance.
    pub(super) fn cost(&self, beta: &Array1<f64>) -> f64 {
        let fused = self.steps.iter().filter(|_| self.is_fused).map(|step| value(step, beta).abs());
        self.weight * (self.misses(beta).map(|miss| miss * miss / 2.0).sum::<f64>() + fused.sum::<f64>())
    }

    /// Takes the pull of its squares from the slope of the objective.
    pub(super) fn pull(&self, beta: &Array1<f64>, slope: &mut Array1<f64>) {
        for (square, miss) in self.squares.iter().zip(self.misses(beta)) {
            square.iter().for_each(|&(column, x)| slope[column] -= self.weight * miss * x);
        }
    }

    /// The mean of the information in its columns, of which `squares` has every column's.
    pub(super) fn information(&self, squares: &[f64]) -> f64 {
        (squares[self.columns.clone()].iter().sum::<f64>() / self.columns.len() as f64).max(f64::MIN_POSITIVE.sqrt())
    }

    /// Adds its curvature to XᵀWX, whose diagonal was `squares`. Fused steps have none, and take `damping` times their
    /// term's information, so that a level with no rows can be solved for.
    pub(super) fn add_to(&self, gram: &mut Gram, squares: &[f64], damping: f64) {
        self.squares.iter().for_each(|square| gram.add_square(square, self.weight));
        if self.is_fused {
            let damping = damping * self.information(squares);
            self.steps.iter().for_each(|step| gram.add_square(step, damping));
        }
    }

    /// Adds what it determines, whatever its weight.
    pub(super) fn add_to_rank(&self, gram: &mut Gram) {
        (if self.is_fused { &self.steps } else { &self.squares }).iter().for_each(|row| gram.add_square(row, 1.0));
    }

    /// Makes neighbours that are tied exactly equal, and gives their steps.
    pub(super) fn tie(&self, beta: &mut Array1<f64>) -> Vec<Sparse> {
        let tied: Vec<Sparse> = self.steps.iter().filter(|step| value(step, beta).abs() < TIED).cloned().collect();
        for step in &tied {
            match step[..] {
                [(before, _), (own, _)] => beta[own] = beta[before],
                _ => beta[self.columns.start] = 0.0,
            }
        }
        tied
    }

    pub(super) fn stiffness(&self, squares: &[f64]) -> f64 {
        STIFFNESS * (self.information(squares) + if self.is_fused { 0.0 } else { self.weight / 1e3 })
    }

    /// The degrees of freedom that its squares take from its coefficients: λ tr(A⁻¹S).
    pub(super) fn taken(&self, factor: &Factor) -> f64 {
        self.weight * factor.variances(&self.squares).iter().sum::<f64>()
    }

    /// `factor` holds its `ties` with this stiffness.
    pub(super) fn outcome(&self, factor: &Factor, ties: &[Sparse], stiffness: f64) -> PenalisedTerm {
        let kept = factor.kept[self.columns.clone()].iter().filter(|&&kept| kept).count();
        let held = stiffness * factor.variances(ties).iter().sum::<f64>();
        PenalisedTerm {
            term: self.term.with_penalty(None).to_string(),
            coefficients: self.columns.len(),
            edf: (kept as f64 - self.taken(factor) - held).max(0.0),
            penalty: self.weight,
            is_given: self.is_given,
            bands: self.is_fused.then(|| self.steps.len() + 1 - ties.len()),
        }
    }
}

/// A warning of the factors to which the data gave no effect at all, since their intervals then have no width either.
pub(super) fn flattened(penalties: &[Penalty], outcomes: &[PenalisedTerm]) -> Option<Notice> {
    const NEXT_TO_NONE: f64 = 0.1;
    // Where a table has the factor too, it carries the effect.
    let is_alone = |own: &Penalty| {
        let atoms = penalties.iter().flat_map(|other| &other.term.0);
        own.term.0.len() == 1 && atoms.filter(|atom| atom.column == own.term.0[0].column).count() == 1
    };
    let flat = penalties
        .iter()
        .zip(outcomes)
        .filter(|(own, outcome)| !own.is_given && is_alone(own) && outcome.edf < NEXT_TO_NONE);
    let terms = Some(list(flat.map(|(_, outcome)| &outcome.term))).filter(|terms| !terms.is_empty())?;
    let message = format!(
        "The levels of {terms} get no effect of their own: the data shows none beyond chance, or none in the direction asked for. \
         The intervals then leave out any differences that the data is too thin to show."
    );
    Some(Notice::warning(Code::FullyShrunk, message))
}

/// A target for each column, measured from their mean. That is the target of a level that has none.
fn centred(logs: &[f64], columns: usize) -> Vec<f64> {
    let known = || logs.iter().filter(|log| log.is_finite());
    let mean = known().sum::<f64>() / known().count() as f64;
    (0..columns).map(|at| logs.get(at).map(|log| log - mean).filter(|log| log.is_finite()).unwrap_or(0.0)).collect()
}
