//! A model made ready to solve: its rows chosen and merged, its terms coded, and its design built.
//!
//! That work depends on the formula and the frame, and not on the family or the sizes of the figures. So one
//! [`ModelMatrix`] serves many fits, as for the folds of a cross-validation.

use super::coding::Coding;
use super::design::Design;
use super::family::Family;
use super::formula::Formula;
use super::frame::Frame;
use super::function::Function;
use super::groups::{Groups, each_once};
use super::penalty::Penalty;
use super::solver::Problem;
use super::spread::{Row, Spread};
use super::tuning::Dispersion;
use crate::notice::{Code, Notice, Result};
use crate::text::count;

/// The figures to fit, one for each row of the frame.
#[derive(Clone, Debug, Default)]
pub struct Observations {
    /// What is modelled, such as a count of claims. It is not divided by the exposure.
    pub response: Vec<f64>,
    /// A row of zero weight counts for nothing, and its other figures may be anything.
    pub weights: Vec<f64>,
    /// The mean is proportional to this: its log is an offset.
    pub exposure: Option<Vec<f64>>,
}

/// A formula's design for the rows of a frame that have weight. [`Fit::solve`](super::Fit::solve) fits it.
pub struct ModelMatrix {
    pub(super) coding: Coding,
    pub(super) design: Design,
    /// The rows of the frame that count, in order.
    pub(super) rows: Vec<u32>,
    /// For each of those, its row of the design.
    pub(super) groups: Vec<u32>,
    /// For each row of the frame, exp of the formula's offsets. Empty where it has none.
    offsets: Vec<f64>,
    has_intercept: bool,
    penalties: Vec<Penalty>,
    /// The dispersion that is taken where the rows cannot give one.
    pub(super) assumed_dispersion: f64,
    /// Whether it is taken even where they can.
    pub(super) is_dispersion_known: bool,
}

fn nothing_to_fit() -> Notice {
    let message = "No row that is left in the fit has a figure above zero, so there is nothing to fit.";
    Notice::error(Code::NothingToFit, message)
}

/// Leaves out, with a notice, each row whose value of some term is unknown.
#[inline(never)]
fn drop_unknown(formula: &Formula, frame: &Frame, rows: &mut Vec<u32>, notices: &mut Vec<Notice>) -> Result<()> {
    for atom in formula.atoms() {
        let variable = frame.get(&atom.column)?;
        let function = Function::bind(atom, variable)?;
        let unusable: Vec<bool> = variable.values.entries.iter().map(|&x| !function.of(x).is_finite()).collect();
        if !unusable.contains(&true) {
            continue;
        }
        let unknown: Vec<usize> =
            rows.iter().map(|&row| row as usize).filter(|&row| unusable[variable.values.codes[row] as usize]).collect();
        if let Some(&row) = unknown.iter().find(|&&row| !variable.at(row).is_nan()) {
            return Err(Notice::error(
                Code::BadTerm,
                format!(
                    "{atom} has no value where {} is {}. Leave out those rows, or use another term.",
                    variable.name,
                    variable.label(variable.at(row))
                ),
            ));
        }
        if !unknown.is_empty() {
            notices.push(Notice::warning(
                Code::UnknownValues,
                format!("{} is unknown in {}, which the fit leaves out.", variable.name, count(unknown.len(), "row")),
            ));
        }
        rows.retain(|&row| !unusable[variable.values.codes[row as usize] as usize]);
    }
    Ok(())
}

/// For each row of the frame, exp of the sum of the formula's offsets. Empty where it has none.
fn offsets(formula: &Formula, frame: &Frame) -> Result<Vec<f64>> {
    let mut product = Vec::new();
    for (variable, function) in Coding::offsets(formula, frame)? {
        let values = &frame.variables[variable].values;
        let factors: Vec<f64> = values.entries.iter().map(|&x| function.of(x).exp()).collect();
        product.resize(values.codes.len(), 1.0);
        product.iter_mut().zip(&values.codes).for_each(|(product, &code)| *product *= factors[code as usize]);
    }
    Ok(product)
}

impl ModelMatrix {
    /// The observations say only which rows count, and which levels have a response above zero to be measured from.
    pub fn new(
        formula: &Formula,
        frame: &Frame,
        observations: &Observations,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let mut rows = Vec::with_capacity(observations.weights.len());
        for (row, _) in observations.weights.iter().enumerate().filter(|(_, weight)| **weight > 0.0) {
            rows.push(row as u32);
        }
        drop_unknown(formula, frame, &mut rows, notices)?;
        let offsets = offsets(formula, frame)?;

        let atoms = formula.terms.iter().flat_map(|term| &term.0);
        let variables = each_once(atoms.map(|atom| frame.index_of(&atom.column)).collect::<Result<Vec<_>>>()?);
        let Groups { numbers: mut groups, members } = Groups::new(frame, &variables, &rows);
        let mut is_positive = vec![false; members.len()];
        for (&row, &group) in rows.iter().zip(&groups) {
            // A response that is negative or unknown counts here, so that solving refuses it by name.
            is_positive[group as usize] |= observations.response[row as usize] != 0.0;
        }
        if !is_positive.contains(&true) {
            return Err(nothing_to_fit());
        }

        let examples: Vec<(u32, bool)> = members.iter().copied().zip(is_positive).collect();
        let (coding, penalties) = Coding::new(formula, frame, &examples, notices)?;
        let mut design = Design::new(&coding, frame, &members);
        if let Some(merged) = design.tidy() {
            groups.iter_mut().for_each(|group| *group = merged[*group as usize]);
        }
        Ok(Self {
            coding,
            design,
            rows,
            groups,
            offsets,
            has_intercept: !formula.without_intercept,
            penalties,
            assumed_dispersion: 1.0,
            is_dispersion_known: false,
        })
    }

    /// Takes the weight from each row that the design lacks, and gives each row's exposure times exp of its offsets.
    pub(super) fn align(&self, observations: &mut Observations) -> Vec<f64> {
        let mut from = 0;
        for &row in &self.rows {
            if from < row as usize {
                observations.weights[from..row as usize].fill(0.0);
            }
            from = row as usize + 1;
        }
        observations.weights[from..].fill(0.0);
        let mut scales = observations.exposure.take().unwrap_or_else(|| vec![1.0; observations.response.len()]);
        scales.iter_mut().zip(&self.offsets).for_each(|(scale, offset)| *scale *= offset);
        scales
    }

    /// Sums the observations into the two figures that the solver needs for each row of the design.
    #[inline(never)]
    pub(super) fn problem(&self, observations: &Observations, scales: &[f64], family: Family) -> Result<Problem<'_>> {
        let (mut a, mut b) = (vec![0.0; self.design.len()], vec![0.0; self.design.len()]);
        for (&row, &group) in self.rows.iter().zip(&self.groups) {
            let row = row as usize;
            let (response, weight, scale) = (observations.response[row], observations.weights[row], scales[row]);
            if weight == 0.0 {
                continue;
            }
            if !(family.admits(response) && weight > 0.0 && scale > 0.0 && (response * weight * scale).is_finite()) {
                let message = "A response, weight or offset is negative, zero or too large for this model.";
                return Err(Notice::error(Code::BadResponse, message));
            }
            let lowered = weight * family.lowered(scale);
            a[group as usize] += lowered * response;
            b[group as usize] += lowered * scale;
        }
        if !a.iter().any(|&sum| sum > 0.0) {
            return Err(nothing_to_fit());
        }
        Ok(Problem {
            design: &self.design,
            family,
            a,
            b,
            has_intercept: self.has_intercept,
            penalties: self.penalties.clone(),
        })
    }

    /// For a penalised model, where its dispersion is to come from.
    #[inline(never)]
    pub(super) fn dispersion(&self, observations: &Observations, scales: &[f64], problem: &Problem) -> Dispersion {
        let counted = self.rows.iter().zip(&self.groups).filter(|(row, _)| observations.weights[**row as usize] > 0.0);
        let rows: Vec<Row> = counted
            .map(|(&row, &group)| {
                let row = row as usize;
                let (response, weight) = (observations.response[row], observations.weights[row]);
                Row { group: group as usize, response, mean: scales[row], weight }
            })
            .collect();
        if self.is_dispersion_known || rows.len() <= self.design.width && self.can_fit_each(rows.len(), problem) {
            return Dispersion::Assumed(self.assumed_dispersion);
        }
        Dispersion::Measured(Spread::new(&rows, self.design.len(), problem.family))
    }

    /// Whether one shrunken term has a level for each row, so that its effects and the noise are the same thing.
    fn can_fit_each(&self, rows: usize, problem: &Problem) -> bool {
        let squares = self.design.gram(&problem.b).squares();
        let mut shrunken = self.penalties.iter().filter(|own| own.squares.len() == own.columns.len());
        shrunken.any(|own| squares[own.columns.clone()].iter().filter(|&&own| own > 0.0).count() >= rows)
    }
}
