//! A fitted model, and what can be asked of it.

use super::coding::{Coding, Function, Sparse};
use super::design::Design;
use super::distribution::t_tails;
use super::family::Family;
use super::formula::Formula;
use super::frame::Frame;
use super::groups::{Groups, each_once};
use super::linear::Cholesky;
use super::solver::Problem;
use crate::notice::{Code, Notice, Result};
use crate::text::{count, list};
use crate::wire::{apply, shown};
use ndarray::Array1;

/// The figures to fit, one for each row of the frame.
#[derive(Clone, Debug, Default)]
pub struct Observations {
    pub response: Vec<f64>,
    /// A row of zero weight counts for nothing, and its other figures may be anything.
    pub weights: Vec<f64>,
    /// The mean is proportional to this: its log is an offset.
    pub exposure: Option<Vec<f64>>,
}

#[apply(shown!)]
#[derive(Copy, Eq)]
pub enum Status {
    Estimated,
    /// The other terms determine it.
    Aliased,
    /// It would run to infinity, because the rows that it marks hold only zeros.
    Unbounded,
}

#[apply(shown!)]
pub struct Coefficient {
    pub term: String,
    /// The formula's term that this coefficient belongs to.
    pub source: String,
    pub status: Status,
    pub estimate: Option<f64>,
    pub standard_error: Option<f64>,
    pub t_value: Option<f64>,
    pub p_value: Option<f64>,
}

#[apply(shown!)]
pub struct Summary {
    pub coefficients: Vec<Coefficient>,
    pub deviance: f64,
    pub null_deviance: f64,
    pub dispersion: f64,
    /// False where no degrees of freedom were left, so that the dispersion is an assumption.
    pub dispersion_estimated: bool,
    pub rows: usize,
    pub residual_df: usize,
    pub aic: Option<f64>,
    pub iterations: usize,
}

/// A combination of coefficients, on the log scale.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Contrast {
    pub estimate: f64,
    pub variance: f64,
}

/// Only a converged fit is ever made.
pub struct Fit {
    pub family: Family,
    pub observations: Observations,
    /// NaN for a row that is out of the fit, and 0 for one whose mean went to zero.
    pub fitted: Vec<f64>,
    pub deviance: f64,
    pub dispersion: f64,
    pub rows: usize,
    pub residual_df: usize,
    coding: Coding,
    coefficients: Array1<f64>,
    information: Cholesky,
    /// Changes of the coefficients that no fitted value feels, in units of each column's length.
    null_directions: Vec<Array1<f64>>,
    lengths: Array1<f64>,
    statuses: Vec<Status>,
    /// For each row, exp(offset).
    scales: Vec<f64>,
    iterations: usize,
}

/// Leaves out, with a notice, each row whose value of some term is unknown.
#[inline(never)]
fn drop_unknown(formula: &Formula, frame: &Frame, weights: &mut [f64], notices: &mut Vec<Notice>) -> Result<()> {
    for atom in formula.atoms() {
        let variable = frame.get(&atom.column)?;
        let function = Function::bind(atom, variable)?;
        let unusable: Vec<bool> = variable.values.entries.iter().map(|&x| !function.of(x).is_finite()).collect();
        if !unusable.contains(&true) {
            continue;
        }
        let rows: Vec<usize> = (0..weights.len())
            .filter(|&row| weights[row] > 0.0 && unusable[variable.values.codes[row] as usize])
            .collect();
        if let Some(&row) = rows.iter().find(|&&row| !variable.at(row).is_nan()) {
            return Err(Notice::error(
                Code::BadTerm,
                format!(
                    "{atom} has no value where {} is {}. Leave out those rows, or use another term.",
                    variable.name,
                    variable.label(variable.at(row))
                ),
            ));
        }
        if !rows.is_empty() {
            notices.push(Notice::warning(
                Code::UnknownValues,
                format!("{} is unknown in {}, which the fit leaves out.", variable.name, count(rows.len(), "row")),
            ));
        }
        rows.into_iter().for_each(|row| weights[row] = 0.0);
    }
    Ok(())
}

impl Fit {
    pub fn new(
        formula: &Formula,
        frame: &Frame,
        mut observations: Observations,
        family: Family,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        drop_unknown(formula, frame, &mut observations.weights, notices)?;
        let Observations { response, weights, exposure } = &mut observations;
        let mut scales = exposure.take().unwrap_or_else(|| vec![1.0; response.len()]);
        for (variable, function) in Coding::offsets(formula, frame)? {
            let values = &frame.variables[variable].values;
            let factors: Vec<f64> = values.entries.iter().map(|&x| function.of(x).exp()).collect();
            scales.iter_mut().zip(&values.codes).for_each(|(scale, &code)| *scale *= factors[code as usize]);
        }
        let atoms = formula.terms.iter().flat_map(|term| &term.0);
        let variables = each_once(atoms.map(|atom| frame.index_of(&atom.column)).collect::<Result<Vec<_>>>()?);
        let mut rows = Vec::with_capacity(weights.len());
        for (row, _) in weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            rows.push(row as u32);
        }
        let Groups { numbers: mut groups, members } = Groups::new(frame, &variables, &rows);

        let (mut a, mut b) = (vec![0.0; members.len()], vec![0.0; members.len()]);
        for (&row, &group) in rows.iter().zip(&groups) {
            let row = row as usize;
            if !(family.admits(response[row])
                && scales[row] > 0.0
                && (response[row] * weights[row] * scales[row]).is_finite())
            {
                return Err(Notice::error(
                    Code::BadResponse,
                    "A response, weight or offset is negative, zero or too large for this model.",
                ));
            }
            let lowered = weights[row] * family.lowered(scales[row]);
            a[group as usize] += lowered * response[row];
            b[group as usize] += lowered * scales[row];
        }
        if !a.iter().any(|&sum| sum > 0.0) {
            return Err(Notice::error(
                Code::NothingToFit,
                "No row that is left in the fit has a figure above zero, so there is nothing to fit.",
            ));
        }
        let coding = Coding::new(
            formula,
            frame,
            &members.iter().zip(&a).map(|(&row, &sum)| (row, sum > 0.0)).collect::<Vec<_>>(),
            notices,
        )?;
        let mut design = Design::new(&coding, frame, &members);
        if let Some(merged) = design.merge_equal() {
            groups.iter_mut().for_each(|group| *group = merged[*group as usize]);
            for sums in [&mut a, &mut b] {
                let apart = std::mem::replace(sums, vec![0.0; design.len()]);
                merged.iter().zip(apart).for_each(|(&group, sum)| sums[group as usize] += sum);
            }
        }
        let mut problem = Problem { design: &design, family, a, b, has_intercept: !formula.without_intercept };
        let solution = problem.solve()?;

        let mut means = solution.means;
        means.iter_mut().zip(&problem.b).filter(|(_, b)| **b == 0.0).for_each(|(mean, _)| *mean = 0.0);
        let mut fitted = vec![f64::NAN; scales.len()];
        for (&row, &group) in rows.iter().zip(&groups) {
            fitted[row as usize] = means[group as usize] * scales[row as usize];
        }
        let dropped = (0..design.width).filter(|&column| !solution.rank.kept[column]);
        let lengths = if dropped.clone().next().is_some() {
            design.gram(&vec![1.0; design.len()]).diag().mapv(|square| if square > 0.0 { square.sqrt() } else { 1.0 })
        } else {
            Array1::ones(design.width)
        };
        let null_directions =
            dropped.clone().map(|column| solution.rank.null_direction(column) * &lengths / lengths[column]).collect();
        let mut fit = Self {
            family,
            observations,
            fitted,
            deviance: 0.0,
            dispersion: 1.0,
            rows: 0,
            residual_df: 0,
            coding,
            coefficients: solution.coefficients,
            information: solution.information,
            null_directions,
            lengths,
            statuses: Vec::new(),
            scales,
            iterations: solution.iterations,
        };
        let runs_away: Vec<&Array1<f64>> = dropped
            .zip(&fit.null_directions)
            .filter(|(column, _)| solution.distinct[*column])
            .map(|(_, direction)| direction)
            .collect();
        fit.statuses = (0..design.width)
            .map(|column| match solution.distinct[column] {
                false => Status::Aliased,
                true if runs_away.iter().any(|direction| fit.feels(&fit.coding.coefficient(column), direction)) => {
                    Status::Unbounded
                }
                true => Status::Estimated,
            })
            .collect();
        fit.measure()?;
        fit.report_dropped(notices);
        Ok(fit)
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

    #[inline(never)]
    fn measure(&mut self) -> Result<()> {
        let (mut rows, mut deviance, mut pearson) = (0, 0.0, 0.0);
        for (_, y, mean, weight) in self.used() {
            rows += 1;
            deviance += weight * self.family.unit_deviance(y, mean);
            pearson += weight * (y - mean).powi(2) / self.family.variance(mean);
        }
        (self.rows, self.deviance) = (rows, deviance);
        self.residual_df = rows.saturating_sub(self.parameters());
        self.dispersion = if self.residual_df > 0 { pearson / self.residual_df as f64 } else { 1.0 };
        if !(deviance + pearson).is_finite() {
            return Err(Notice::error(
                Code::NotConverged,
                "The figures are too large or too small to fit. Change their unit.",
            ));
        }
        Ok(())
    }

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
            notices.push(Notice::warning(Code::Unbounded, format!("No finite estimate for {names}: one side has no claims. The fit leaves out that side, which is {rows}.")));
        }
    }

    pub fn parameters(&self) -> usize {
        self.information.kept.iter().filter(|&&kept| kept).count()
    }

    fn feels(&self, combination: &Sparse, direction: &Array1<f64>) -> bool {
        let dense = self.dense(combination) / &self.lengths;
        dense.dot(direction).abs() > 1e-7 * dense.mapv(f64::abs).sum()
    }

    fn dense(&self, combination: &Sparse) -> Array1<f64> {
        let mut dense = Array1::zeros(self.coefficients.len());
        combination.iter().for_each(|&(column, value)| dense[column] += value);
        dense
    }

    fn evaluate(&self, combination: &Sparse) -> Contrast {
        let dense = self.dense(combination);
        let estimate = dense.dot(&self.coefficients);
        let root = self.information.forward(dense);
        Contrast { estimate, variance: self.dispersion * root.dot(&root) }
    }

    fn determines(&self, combination: &Sparse) -> bool {
        !self.null_directions.iter().any(|direction| self.feels(combination, direction))
    }

    fn offset(&self, point: &[f64]) -> f64 {
        self.coding.offsets.iter().map(|(variable, function)| function.of(point[*variable])).sum()
    }

    /// The log of the mean at one point over the mean at another. `None` where the data do not determine it.
    pub fn contrast(&self, point: &[f64], base: &[f64]) -> Option<Contrast> {
        let mut combination = self.coding.row(point)?;
        combination.extend(self.coding.row(base)?.into_iter().map(|(column, value)| (column, -value)));
        let Contrast { estimate, variance } = self.determines(&combination).then(|| self.evaluate(&combination))?;
        let estimate = estimate + (self.offset(point) - self.offset(base));
        estimate.exp().is_finite().then_some(Contrast { estimate, variance })
    }

    /// The log of the mean at a point, for one unit of exposure, with its variance.
    pub fn log_mean(&self, point: &[f64]) -> Option<Contrast> {
        let row = self.coding.row(point).filter(|row| self.determines(row))?;
        let Contrast { estimate, variance } = self.evaluate(&row);
        Some(Contrast { estimate: estimate + self.offset(point), variance })
            .filter(|mean| mean.estimate.exp().is_finite())
    }

    /// The mean at a point, for one unit of exposure.
    pub fn mean(&self, point: &[f64]) -> Option<f64> {
        let row = self.coding.row(point).filter(|row| self.determines(row))?;
        Some(
            (row.iter().map(|&(column, value)| self.coefficients[column] * value).sum::<f64>() + self.offset(point))
                .exp(),
        )
        .filter(|mean| mean.is_finite())
    }

    pub fn coefficients(&self) -> Vec<Coefficient> {
        self.statuses
            .iter()
            .enumerate()
            .map(|(column, &status)| {
                let value = (status == Status::Estimated).then(|| self.evaluate(&self.coding.coefficient(column)));
                let t_value = value.map(|value| value.estimate / value.variance.sqrt()).filter(|t| t.is_finite());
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
        let sums = self.used().fold((0.0, 0.0), |(a, b), (row, y, _, weight)| {
            let lowered = weight * self.family.lowered(self.scales[row]);
            (a + lowered * y, b + lowered * self.scales[row])
        });
        let rate = if self.coding.terms[0].parts.is_empty() { sums.0 / sums.1 } else { 1.0 };
        self.used().map(|(row, y, _, weight)| weight * self.family.unit_deviance(y, rate * self.scales[row])).sum()
    }

    pub fn summary(&self) -> Summary {
        Summary {
            coefficients: self.coefficients(),
            deviance: self.deviance,
            null_deviance: self.null_deviance(),
            dispersion: self.dispersion,
            dispersion_estimated: self.residual_df > 0,
            rows: self.rows,
            residual_df: self.residual_df,
            aic: self.family.aic(
                self.used().map(|(_, y, mean, weight)| (y, mean, weight)),
                self.deviance,
                self.parameters(),
            ),
            iterations: self.iterations,
        }
    }
}
