//! Any column as a short list of levels: each value where there are few, and otherwise bands or the commonest.

use crate::stats::{Kind, Variable};
use crate::table::{Coded, Column, Mark, number};
use crate::text::natural_order;

/// More values than this would not fit a chart.
const MOST_LEVELS: usize = 40;
const BANDS: usize = 10;

/// Each row's level.
pub struct Levels {
    /// In the order that they are shown. The last is for rows whose value is unknown.
    pub labels: Vec<String>,
    /// An index into those, for each row.
    pub of_row: Coded<usize>,
}

/// Runs of neighbouring values, with about equal weight in each. A value is never split between two.
fn bands(variable: &Variable, values: &[f64], weights: &[f64]) -> (Vec<String>, Vec<usize>) {
    let (total, mut below) = (weights.iter().sum::<f64>(), 0.0);
    let tenth = |weight: &f64| {
        below += weight;
        (((below - weight / 2.0) / total * BANDS as f64) as usize).min(BANDS - 1)
    };
    let tenths: Vec<(usize, &f64)> = weights.iter().map(tenth).zip(values).collect();
    let (mut labels, mut levels) = (Vec::new(), Vec::new());
    for band in tenths.chunk_by(|a, b| a.0 == b.0) {
        let [first, last] = [0, band.len() - 1].map(|end| variable.label(*band[end].1));
        levels.extend(band.iter().map(|_| labels.len()));
        labels.push(if band.len() == 1 { first } else { format!("{first} to {last}") });
    }
    (labels, levels)
}

/// A level for each of the values with most weight, and one for any others.
fn commonest(variable: &Variable, values: &[f64], weights: &[f64]) -> (Vec<String>, Vec<usize>) {
    let mut kept: Vec<usize> = (0..values.len()).collect();
    kept.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
    kept.truncate(MOST_LEVELS);
    kept.sort_unstable();
    let labels = kept.iter().map(|&value| variable.label(values[value])).chain(["All others".to_owned()]);
    (labels.collect(), (0..values.len()).map(|value| kept.binary_search(&value).unwrap_or(kept.len())).collect())
}

impl Levels {
    /// `weight` says how much each row counts in making the bands.
    pub fn of(variable: &Variable, weight: impl Fn(usize) -> f64) -> Self {
        let values = variable.distinct();
        let places =
            variable.values.clone().map(|own| values.binary_search_by(|value| value.total_cmp(&(own + 0.0))).ok());
        let mut weights = vec![0.0; values.len()];
        for row in 0..places.codes.len() {
            places.at(row).iter().for_each(|&place| weights[place] += weight(row));
        }
        let is_banded = values.len() > MOST_LEVELS && !matches!(variable.kind, Kind::Text(_));
        let (mut labels, levels) = if is_banded { bands } else { commonest }(variable, &values, &weights);
        let of_row = places.map(|place| place.map_or(labels.len(), |place| levels[place]));
        labels.push("Unknown".to_owned());
        Self { labels, of_row }
    }

    /// A column that cannot be read as figures or dates is taken as labels.
    pub fn of_column(column: Column) -> Self {
        let read = Variable::read(column, false, &mut Vec::new()).ok().filter(|own| !matches!(own.kind, Kind::Text(_)));
        Self::of(&read.unwrap_or_else(|| Variable::of_labels("", column.texts(), natural_order)), |_| 1.0)
    }

    /// A factor with too many levels is banded, if they are all numbers.
    pub fn of_factor(labels: &[String], of_row: impl Iterator<Item = usize>, weight: impl Fn(usize) -> f64) -> Self {
        let numbers: Option<Vec<f64>> = labels.iter().map(|label| number::value(label, Mark::Point)).collect();
        let variable = match numbers.filter(|_| labels.len() > MOST_LEVELS) {
            Some(numbers) => Variable::new("", Kind::Number, of_row.map(|level| numbers[level])),
            None => Variable::new("", Kind::Text(labels.to_vec()), of_row.map(|level| level as f64)),
        };
        Self::of(&variable, weight)
    }
}
