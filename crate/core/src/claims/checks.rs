//! Comparing size models: by nesting, and on claims that they did not see.

use super::model::{Prepared, SizeModel};
use crate::notice::Result;
use crate::random::Random;
use crate::stats::{Function, sorted_distinct};

const TEST_SHARE: f64 = 0.25;

/// Whether `larger` can give every fit that `smaller` can.
pub fn is_nested(claims: &Prepared, smaller: &SizeModel, larger: &SizeModel) -> bool {
    let mut both = larger.formula.clone();
    smaller.formula.terms.iter().for_each(|term| both.add(term.clone()));
    let adds_nothing = || {
        claims
            .fit(both.clone(), larger.fit.family, &|_| true, &mut Vec::new())
            .is_ok_and(|both| both.fit.parameters() == larger.fit.parameters())
    };
    smaller.formula.offsets == larger.formula.offsets
        && !larger.formula.without_intercept
        && (both == larger.formula || adds_nothing())
}

/// For each row, whether it is in the quarter kept for testing. Every level with two claims is in both parts.
pub fn split(models: &[&SizeModel], seed: u32) -> Result<Vec<bool>> {
    let Some(first) = models.first() else { return Ok(Vec::new()) };
    let mut random = Random::new(seed.into());
    let draws: Vec<f64> = first.fit.fitted.iter().map(|_| random.uniform()).collect();
    let mut rows: Vec<usize> = first.fit.used().map(|(row, ..)| row).collect();
    rows.sort_unstable_by(|a, b| draws[*a].total_cmp(&draws[*b]));

    let mut levels: Vec<Vec<usize>> = Vec::new();
    for (model, term) in models.iter().flat_map(|model| model.formula.terms.iter().map(move |term| (model, term))) {
        let parts = term
            .0
            .iter()
            .map(|atom| {
                model.frame.get(&atom.column).and_then(|variable| Ok((variable, Function::bind(atom, variable)?)))
            })
            .collect::<Result<Vec<_>>>()?;
        // A term that is a number has two levels: where it acts, and where it does not.
        let mut keys = vec![0.0; rows.len()];
        for (variable, function) in parts {
            let value = |row: usize| {
                if function.is_factor() {
                    function.of(variable.at(row))
                } else {
                    f64::from(function.of(variable.at(row)) != 0.0)
                }
            };
            let values = sorted_distinct(rows.iter().map(|&row| value(row)));
            keys.iter_mut().zip(&rows).for_each(|(key, &row)| {
                *key = *key * (values.len() + 1) as f64 + values.partition_point(|&other| other < value(row)) as f64
            });
        }
        let distinct = sorted_distinct(keys.iter().copied());
        let start = levels.len();
        levels.resize(start + distinct.len(), Vec::new());
        keys.iter()
            .zip(&rows)
            .for_each(|(key, &row)| levels[start + distinct.partition_point(|other| other < key)].push(row));
    }
    // The rarest levels have the least choice, so they choose first.
    levels.sort_by_key(Vec::len);
    let mut placed: Vec<Option<bool>> = vec![None; draws.len()];
    for (part, level) in levels.iter().flat_map(|level| [(false, level), (true, level)]) {
        if !level.iter().any(|&row| placed[row] == Some(part))
            && let Some(&row) = level.iter().find(|&&row| placed[row].is_none())
        {
            placed[row] = Some(part);
        }
    }
    let wanted = ((rows.len() as f64 * TEST_SHARE).round() as usize)
        .saturating_sub(placed.iter().filter(|part| **part == Some(true)).count());
    let free: Vec<usize> = rows.into_iter().filter(|&row| placed[row].is_none()).take(wanted).collect();
    free.into_iter().for_each(|row| placed[row] = Some(true));
    Ok(placed.into_iter().map(|part| part == Some(true)).collect())
}

/// The mean deviance of the claims fitted, and of those kept for testing, once the model is fitted without the latter.
pub fn test_deviance(claims: &Prepared, model: &SizeModel, is_test: &[bool]) -> Result<[f64; 2]> {
    let trained = claims.fit(model.formula.clone(), model.fit.family, &|row| !is_test[row], &mut Vec::new())?;
    let tested = model
        .fit
        .used()
        .filter(|(row, ..)| is_test[*row])
        .filter_map(|(row, size, ..)| Some(model.fit.family.unit_deviance(size, trained.expected(row)?)));
    let (sum, count) = tested.fold((0.0, 0.0), |(sum, count), deviance| (sum + deviance, count + 1.0));
    Ok([trained.fit.deviance / trained.fit.rows as f64, sum / count])
}
