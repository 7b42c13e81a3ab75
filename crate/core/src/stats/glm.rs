//! A fitted model, and what can be asked of it.

use super::bordered::Factor;
use super::coding::{Coding, Sparse};
use super::distribution::t_tails;
use super::family::Family;
use super::formula::Formula;
use super::frame::Frame;
use super::matrix::{ModelMatrix, Observations};
use super::null_space::{NullSpace, merged};
use super::penalty::{PenalisedTerm, Penalty, flattened, value};
use super::tuning::Dispersion;
use crate::notice::{Code, Notice, Result};
use crate::text::{count, list};
use crate::wire::{apply, shown};
use ndarray::Array1;

/// Whether a coefficient has an estimate, and if not, why.
#[apply(shown!)]
#[derive(Copy, Eq)]
pub enum Status {
    /// The data give it a finite value.
    Estimated,
    /// The other terms determine it.
    Aliased,
    /// It would run to infinity, because the rows that it marks hold only zeros.
    Unbounded,
}

/// One line of a model's table. Its figures are `None` unless it was estimated.
#[apply(shown!)]
pub struct Coefficient {
    /// Its name as R would write it, with its level if it has one.
    pub term: String,
    /// The formula's term that this coefficient belongs to.
    pub source: String,
    /// Whether it has an estimate.
    pub status: Status,
    /// On the log scale.
    pub estimate: Option<f64>,
    /// On the log scale, allowing for the dispersion.
    pub standard_error: Option<f64>,
    /// The estimate over its standard error, where that is finite.
    pub t_value: Option<f64>,
    /// Two-sided, from Student's t, or from the normal if no degrees of freedom are left.
    pub p_value: Option<f64>,
}

/// A fit's coefficients and measures, much as R's `summary` gives them.
#[apply(shown!)]
pub struct Summary {
    /// In the design's order, with any intercept first.
    pub coefficients: Vec<Coefficient>,
    /// The weighted sum of the rows' unit deviances.
    pub deviance: f64,
    /// The deviance with only the offset and any intercept.
    pub null_deviance: f64,
    /// Pearson's χ² over the residual degrees of freedom.
    pub dispersion: f64,
    /// False where no degrees of freedom were left, so that the dispersion is an assumption.
    pub dispersion_estimated: bool,
    /// How many rows count in the fit.
    pub rows: usize,
    /// The rows less the parameters.
    pub residual_df: usize,
    /// Only for the powers 1, 2 and 3, and where it is finite.
    pub aic: Option<f64>,
    /// How many steps the solver took.
    pub iterations: usize,
}

/// A combination of coefficients, on the log scale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Contrast {
    /// Its exponential is a mean, or a ratio of two means.
    pub estimate: f64,
    /// Of the estimate, allowing for the dispersion.
    pub variance: f64,
}

/// A GLM with a log link, fitted. Only a converged fit is ever made.
pub struct Fit {
    /// The variance function that it was fitted with.
    pub family: Family,
    /// As given, but without the exposure, and with no weight on a row that the design lacks.
    pub observations: Observations,
    /// NaN for a row that is out of the fit, and 0 for one whose mean went to zero.
    pub fitted: Vec<f64>,
    /// The weighted sum of the rows' unit deviances.
    pub deviance: f64,
    /// Pearson's χ² over the residual degrees of freedom, or 1 if there are none.
    pub dispersion: f64,
    /// How many rows count: those with weight, whose mean did not go to zero.
    pub rows: usize,
    /// The rows less the parameters.
    pub residual_df: usize,
    pub(super) coding: Coding,
    pub(super) coefficients: Array1<f64>,
    information: Factor,
    rank: NullSpace,
    penalised: Vec<PenalisedTerm>,
    /// As they were at the solution.
    pub(crate) penalties: Vec<Penalty>,
    statuses: Vec<Status>,
    /// For each row, exp(offset).
    scales: Vec<f64>,
    /// The mean of the model with no terms, for one unit of exposure.
    null_rate: f64,
    iterations: usize,
}

impl Fit {
    /// Prepares a model and solves it, with a log link.
    pub fn new(
        formula: &Formula,
        frame: &Frame,
        observations: Observations,
        family: Family,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        Self::assuming(formula, frame, observations, family, 1.0, notices)
    }

    /// The same, with the dispersion to take if the rows cannot give one.
    pub(crate) fn assuming(
        formula: &Formula,
        frame: &Frame,
        observations: Observations,
        family: Family,
        dispersion: f64,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let mut matrix = ModelMatrix::new(formula, frame, &observations, notices)?;
        matrix.assumed_dispersion = dispersion;
        Self::solve(&matrix, observations, family, None, notices)
    }

    /// Fits a model that is already prepared. A row that had no weight then has none now.
    ///
    /// With a `start`, each coefficient begins at its namesake's value there. That saves steps, and leaves the answer
    /// as it would be.
    ///
    /// ```
    /// use ratebook_core::stats::{Family, Fit, Formula, Frame, Kind, ModelMatrix, Observations, Variable};
    ///
    /// let frame = Frame { variables: vec![Variable::new("taxi", Kind::Number, [0.0, 0.0, 1.0, 1.0])] };
    /// let all = Observations { response: vec![1.0, 3.0, 4.0, 8.0], weights: vec![1.0; 4], exposure: None };
    /// let notices = &mut Vec::new();
    /// let matrix = ModelMatrix::new(&Formula::parse("taxi", &[])?, &frame, &all, notices)?;
    ///
    /// let whole = Fit::solve(&matrix, all.clone(), Family::POISSON, None, notices)?;
    /// let fold = Observations { weights: vec![1.0, 1.0, 1.0, 0.0], ..all };
    /// let part = Fit::solve(&matrix, fold, Family::POISSON, Some(&whole), notices)?;
    /// assert!((whole.mean(&[1.0]).unwrap() - 6.0).abs() < 1e-9);
    /// assert!((part.mean(&[1.0]).unwrap() - 4.0).abs() < 1e-9);
    /// # Ok::<(), ratebook_core::notice::Notice>(())
    /// ```
    pub fn solve(
        matrix: &ModelMatrix,
        mut observations: Observations,
        family: Family,
        start: Option<&Self>,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let ModelMatrix { coding, design, rows, groups, .. } = matrix;
        let scales = matrix.align(&mut observations);
        let mut problem = matrix.problem(&observations, &scales, family)?;
        let dispersion = (!problem.penalties.is_empty()).then(|| matrix.dispersion(&observations, &scales, &problem));
        let solution = problem.solve(start.map(|start| start.coefficients_for(coding)), dispersion.as_ref())?;

        let mut means = solution.means;
        means.iter_mut().zip(&problem.b).filter(|(_, b)| **b == 0.0).for_each(|(mean, _)| *mean = 0.0);
        let mut fitted = vec![f64::NAN; scales.len()];
        for (&row, &group) in rows.iter().zip(groups).filter(|(row, _)| observations.weights[**row as usize] > 0.0) {
            fitted[row as usize] = means[group as usize] * scales[row as usize];
        }
        let status = |column: usize| {
            // A column that was distinct at first has been dropped since, with the rows whose means went to zero.
            let felt = solution.rank.felt_by(&coding.coefficient(column));
            match solution.distinct[column] {
                false => Status::Aliased,
                true if felt.iter().any(|&dropped| solution.distinct[dropped]) => Status::Unbounded,
                true => Status::Estimated,
            }
        };
        let statuses = (0..design.width).map(status).collect();

        let null_rate = if problem.has_intercept { problem.null_eta().exp() } else { 1.0 };
        let mut fit = Self {
            family,
            observations,
            fitted,
            deviance: 0.0,
            dispersion: 1.0,
            rows: 0,
            residual_df: 0,
            coding: coding.clone(),
            coefficients: solution.coefficients,
            information: solution.information,
            rank: solution.rank,
            penalised: solution.penalised,
            penalties: problem.penalties,
            statuses,
            scales,
            null_rate,
            iterations: solution.iterations,
        };
        fit.measure(matches!(dispersion, Some(Dispersion::Assumed(_))), matrix.assumed_dispersion)?;
        fit.report_dropped(notices);
        notices.extend(flattened(&fit.penalties, &fit.penalised));
        Ok(fit)
    }

    /// This fit's coefficients in another model's order, with zero for each that is new.
    fn coefficients_for(&self, coding: &Coding) -> Array1<f64> {
        let known: hashbrown::HashMap<&String, &f64> = self.coding.names.iter().zip(&self.coefficients).collect();
        coding.names.iter().map(|name| known.get(name).map_or(0.0, |value| **value)).collect()
    }

    /// (row, response, mean, weight) of each row that counts.
    pub fn used(&self) -> impl Iterator<Item = (usize, f64, f64, f64)> + Clone {
        let Observations { response, weights, .. } = &self.observations;
        self.fitted
            .iter()
            .zip(response.iter().zip(weights))
            .enumerate()
            .filter(|(_, (mean, _))| **mean > 0.0)
            .map(|(row, (&mean, (&y, &weight)))| (row, y, mean, weight))
    }

    /// Fills in the rows, deviance, degrees of freedom and dispersion.
    #[inline(never)]
    fn measure(&mut self, is_assumed: bool, assumed: f64) -> Result<()> {
        let (mut rows, mut deviance, mut pearson) = (0, 0.0, 0.0);
        for (_, y, mean, weight) in self.used() {
            rows += 1;
            deviance += weight * self.family.unit_deviance(y, mean);
            pearson += weight * (y - mean).powi(2) / self.family.variance(mean);
        }
        (self.rows, self.deviance) = (rows, deviance);
        self.residual_df = if is_assumed { 0 } else { rows.saturating_sub(self.parameters()) };
        self.dispersion = if self.residual_df > 0 { pearson / (rows as f64 - self.edf()) } else { assumed };
        if !(deviance + pearson).is_finite() {
            return Err(Notice::error(
                Code::NotConverged,
                "The figures are too large or too small to fit. Change their unit.",
            ));
        }
        Ok(())
    }

    /// Warns of the coefficients that have no estimate.
    #[inline(never)]
    fn report_dropped(&self, notices: &mut Vec<Notice>) {
        let named = |status: Status| {
            Some(list(
                self.coding
                    .names
                    .iter()
                    .zip(&self.statuses)
                    .filter(|(_, other)| **other == status)
                    .map(|(name, _)| name),
            ))
            .filter(|names| !names.is_empty())
        };
        if let Some(names) = named(Status::Aliased) {
            notices.push(Notice::warning(
                Code::Aliased,
                format!("Dropped, because the other terms already determine it or no row has it: {names}."),
            ));
        }
        if let Some(names) = named(Status::Unbounded) {
            let rows = count(self.fitted.iter().filter(|&&mean| mean == 0.0).count(), "row");
            let message = format!(
                "No finite estimate for {names}: one side has no claims. The fit leaves out that side, which is {rows}."
            );
            notices.push(Notice::warning(Code::Unbounded, message));
        }
    }

    /// How many independent coefficients the fit has. With penalties, it is the nearest whole number to [`Fit::edf`].
    pub fn parameters(&self) -> usize {
        self.edf().round() as usize
    }

    /// The effective degrees of freedom: one for each free coefficient, and less for those that a penalty holds.
    pub fn edf(&self) -> f64 {
        self.free_coefficients() as f64 + self.penalised.iter().map(|term| term.edf).sum::<f64>()
    }

    /// How many independent coefficients have no penalty.
    pub(crate) fn free_coefficients(&self) -> usize {
        (0..self.statuses.len()).filter(|&column| self.information.kept[column] && !self.is_penalised(column)).count()
    }

    fn is_penalised(&self, column: usize) -> bool {
        self.penalties.iter().any(|penalty| penalty.columns.contains(&column))
    }

    /// Whether each of a penalty's steps goes up (1) or down (−1), or is tied (0).
    pub(crate) fn signs(&self, penalty: &Penalty) -> Vec<f64> {
        let steps = penalty.steps.iter().map(|step| value(step, &self.coefficients));
        steps.map(|step| if step == 0.0 { 0.0 } else { step.signum() }).collect()
    }

    /// Each penalised term's penalty and degrees of freedom.
    pub fn penalised_terms(&self) -> &[PenalisedTerm] {
        &self.penalised
    }

    /// A formula with the penalties of this fit written in, for each term that they share.
    pub fn with_penalties(&self, formula: &Formula) -> Formula {
        let mut formula = formula.clone();
        for term in formula.terms.iter_mut().filter(|term| term.penalised().is_some_and(|own| own.penalty.is_none())) {
            let text = term.to_string();
            *term = term.with_penalty(self.penalised.iter().find(|own| own.term == text).map(|own| own.penalty));
        }
        formula
    }

    /// `None` where the data do not fix a combination's value.
    fn evaluate(&self, combination: Sparse) -> Option<Contrast> {
        let combination = merged(combination);
        self.rank.felt_by(&combination).is_empty().then(|| Contrast {
            estimate: value(&combination, &self.coefficients),
            variance: self.dispersion * self.information.variance(&combination),
        })
    }

    fn offset(&self, point: &[f64]) -> f64 {
        self.coding.offsets.iter().map(|(variable, function)| function.of(point[*variable])).sum()
    }

    /// The log of the mean at one point over the mean at another. `None` where the data do not determine it.
    pub fn contrast(&self, point: &[f64], base: &[f64]) -> Option<Contrast> {
        let mut combination = self.coding.row(point)?;
        combination.extend(self.coding.row(base)?.into_iter().map(|(column, value)| (column, -value)));
        let Contrast { estimate, variance } = self.evaluate(combination)?;
        let estimate = estimate + (self.offset(point) - self.offset(base));
        estimate.exp().is_finite().then_some(Contrast { estimate, variance })
    }

    /// The log of the mean at a point, for one unit of exposure, with its variance.
    pub fn log_mean(&self, point: &[f64]) -> Option<Contrast> {
        let Contrast { estimate, variance } = self.evaluate(self.coding.row(point)?)?;
        Some(Contrast { estimate: estimate + self.offset(point), variance })
            .filter(|mean| mean.estimate.exp().is_finite())
    }

    /// The mean at a point, for one unit of exposure.
    pub fn mean(&self, point: &[f64]) -> Option<f64> {
        self.mean_of(&self.coding.row(point)?, point)
    }

    /// The same, given the point's row of the design.
    pub(super) fn mean_of(&self, row: &Sparse, point: &[f64]) -> Option<f64> {
        let is_determined = self.rank.felt_by(row).is_empty();
        is_determined
            .then(|| (value(row, &self.coefficients) + self.offset(point)).exp())
            .filter(|mean| mean.is_finite())
    }

    /// Every coefficient, including those that have no estimate. One that a penalty holds has no test.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        let combinations: Vec<Sparse> =
            (0..self.statuses.len()).map(|column| self.coding.coefficient(column)).collect();
        let variances = self.information.variances(&combinations);
        self.statuses
            .iter()
            .enumerate()
            .map(|(column, &status)| {
                let value = (status == Status::Estimated).then(|| Contrast {
                    estimate: value(&combinations[column], &self.coefficients),
                    variance: self.dispersion * variances[column],
                });
                let t_value = value
                    .map(|value| value.estimate / value.variance.sqrt())
                    .filter(|t| t.is_finite() && !self.is_penalised(column));
                Coefficient {
                    term: self.coding.names[column].clone(),
                    source: self.coding.sources[column].clone(),
                    status,
                    estimate: value.map(|value| value.estimate),
                    standard_error: value.map(|value| value.variance.sqrt()),
                    t_value,
                    p_value: t_value.map(|t| t_tails(t, self.residual_df)),
                }
            })
            .collect()
    }

    /// The deviance of the model that keeps the offset and the intercept, if there is one, and nothing else.
    fn null_deviance(&self) -> f64 {
        let mut deviance = 0.0;
        for (row, y, _, weight) in self.used() {
            deviance += weight * self.family.unit_deviance(y, self.null_rate * self.scales[row]);
        }
        deviance
    }

    /// The coefficients, with the measures of the whole fit.
    pub fn summary(&self) -> Summary {
        Summary {
            coefficients: self.coefficients(),
            deviance: self.deviance,
            null_deviance: self.null_deviance(),
            dispersion: self.dispersion,
            dispersion_estimated: self.residual_df > 0,
            rows: self.rows,
            residual_df: self.residual_df,
            aic: self
                .family
                .aic(self.used().map(|(_, y, mean, weight)| (y, mean, weight)), self.deviance, 0)
                .map(|aic| aic + 2.0 * self.edf()),
            iterations: self.iterations,
        }
    }
}
