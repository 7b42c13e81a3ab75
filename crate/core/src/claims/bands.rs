//! One variable in bands, to lay the model's ramps over.

use super::model::{Prepared, SizeModel};
use crate::notice::{Code, Notice, Result, require};
use crate::stats::{Atom, Fit, Formula, Frame, Function, Kind, Observations, Operation, Term, sorted_distinct};

const MOST_BANDS: usize = 120;

/// The claims in one band of a variable. Sizes are at the average mix of the model's other terms.
pub struct Band {
    /// The band, written as a value of the variable.
    pub label: String,
    /// How many fitted claims are in it.
    pub claims: usize,
    /// The estimate, and two standard errors either side of it.
    pub size: [f64; 3],
    /// The size that the model's own terms give those claims.
    pub fitted: f64,
}

/// About twenty bands of a round width.
fn round_width(values: &[f64]) -> f64 {
    let rough = (values.last().unwrap_or(&0.0) - values.first().unwrap_or(&0.0)).max(1e-9) / 20.0;
    let least = if values.iter().all(|value| value.fract() == 0.0) { 1.0 } else { 0.0 };
    [1.0, 2.0, 5.0, 10.0]
        .map(|step| step * 10f64.powf(rough.log10().floor()))
        .into_iter()
        .find(|&width| width >= rough)
        .unwrap_or(rough)
        .max(least)
}

/// Fits the bands in place of the variable's own terms, with every other term held at its fitted value.
pub fn bands(
    claims: &Prepared,
    model: &SizeModel,
    name: &str,
    width: Option<f64>,
    severity: Option<&str>,
) -> Result<Vec<Band>> {
    let variable = claims.variable(name, &mut Vec::new())?;
    let severity = severity.map(|label| claims.book.severity.value_of(label)).transpose()?;
    let rows: Vec<usize> = model
        .fit
        .used()
        .map(|(row, ..)| row)
        .filter(|&row| !variable.at(row).is_nan() && severity.is_none_or(|own| claims.book.severity.at(row) == own))
        .collect();
    require(!rows.is_empty(), "", "No fitted claim has that severity and a value of that variable.")?;
    let width = || width.unwrap_or_else(|| round_width(&sorted_distinct(rows.iter().map(|&row| variable.at(row)))));
    let atom = Atom::new(
        name,
        if matches!(variable.kind, Kind::Text(_)) { Operation::Factor } else { Operation::Band(width().to_string()) },
    );
    let band = Function::bind(&atom, &variable)?;
    let levels = sorted_distinct(rows.iter().map(|&row| band.of(variable.at(row))));
    if levels.len() > MOST_BANDS {
        return Err(Notice::error(
            Code::TooLarge,
            format!("That makes more than {MOST_BANDS} bands. Choose a wider band, or another variable."),
        ));
    }

    let own: Vec<usize> = (0..model.frame.variables.len())
        .filter(|&i| model.frame.variables[i].name.eq_ignore_ascii_case(name))
        .collect();
    let (mut others, mut weights) = (vec![1.0; model.fit.fitted.len()], vec![0.0; model.fit.fitted.len()]);
    let mut sums = vec![(0, 0.0); levels.len()];
    for &row in &rows {
        let mut point = model.frame.point(row);
        own.iter().for_each(|&i| point[i] = variable.at(rows[rows.len() / 2]));
        let Some(rest) = model.fit.mean(&point) else { continue };
        (others[row], weights[row]) = (rest, 1.0);
        let (claims, fitted) = &mut sums[levels.partition_point(|&level| level < band.of(variable.at(row)))];
        (*claims, *fitted) = (*claims + 1, *fitted + model.fit.fitted[row] / rest);
    }
    // Sizes are shown for the average mix of the other terms.
    let typical =
        others.iter().zip(&weights).map(|(rest, weight)| rest * weight).sum::<f64>() / weights.iter().sum::<f64>();
    let observations = Observations { response: claims.book.amounts.clone(), weights, exposure: Some(others) };
    let formula = Formula { terms: vec![Term(vec![atom])], without_intercept: true, ..Formula::default() };
    let frame = Frame { variables: vec![variable] };
    let banded = Fit::new(&formula, &frame, observations, model.fit.family, &mut Vec::new())?;
    let found = levels.iter().zip(sums).filter_map(|(&level, (claims, fitted))| {
        let log = banded.log_mean(&[level])?;
        let size = [0.0, -2.0, 2.0].map(|errors| typical * (log.estimate + errors * log.variance.sqrt()).exp());
        Some(Band { label: frame.variables[0].label(level), claims, size, fitted: typical * fitted / claims as f64 })
    });
    Ok(found.collect())
}
