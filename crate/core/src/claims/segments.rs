//! Counts and costs by any columns, split at a large-claim threshold, with every total.

use super::masking::{hidden, is_sensitive};
use super::model::Prepared;
use crate::notice::{Notice, Result, require};
use crate::stats::{Function, Variable, sorted_distinct};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

const FIELD: &str = "claims.segments";
const MOST_CELLS: usize = 1_500;

#[apply(stored!)]
#[serde(default)]
pub struct Segmenting {
    /// Up to three variables, written as terms: `severity + band(time, 0.25)`.
    pub by: String,
    pub threshold: f64,
    pub masked: bool,
    /// Whether claims that settled for nothing are left out of the counts.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(feature = "ts", ts(as = "Option<bool>", optional))]
    pub without_nil: bool,
}

impl Default for Segmenting {
    fn default() -> Self {
        Self { by: "severity".to_owned(), threshold: 500_000.0, masked: false, without_nil: false }
    }
}

/// Claims and cost, or `None` where they are hidden.
type Figure = Option<(usize, f64)>;

pub struct Segments {
    pub headings: Vec<String>,
    /// Each row's labels, and its figures up to the threshold, above it, and in all.
    pub rows: Vec<(Vec<String>, [Figure; 3])>,
}

/// The level that stands for a total. It sorts last.
const ALL: usize = usize::MAX;

#[derive(Default)]
struct Sum {
    claims: usize,
    /// By insurer.
    costs: BTreeMap<usize, f64>,
    cells: Vec<usize>,
}

pub fn segments(claims: &Prepared, settings: &Segmenting, notices: &mut Vec<Notice>) -> Result<Segments> {
    let by = format!("{FIELD}.by");
    require(settings.threshold > 0.0, &format!("{FIELD}.threshold"), "The threshold must be above zero.")?;
    let formula = claims
        .formula(if settings.by.trim().is_empty() { "1" } else { &settings.by })
        .map_err(|error| error.at(&by))?;
    let mut dimensions: Vec<(String, Variable, Function, Vec<f64>)> = Vec::new();
    for atom in formula.atoms() {
        let variable = claims.variable(&atom.column, notices).map_err(|error| error.at(&by))?;
        let function = Function::bind(atom, &variable).map_err(|error| error.at(&by))?;
        let levels = sorted_distinct(variable.values.entries.iter().map(|&value| function.of(value)));
        if dimensions.iter().all(|other| other.0 != atom.to_string()) {
            dimensions.push((atom.to_string(), variable, function, levels));
        }
    }
    require(dimensions.len() <= 3, &by, "Give at most three variables.")?;
    require(
        !settings.masked || claims.has("insurer"),
        &format!("{FIELD}.masked"),
        "Masking needs a column that names each claim's insurer.",
    )?;
    let insurer = settings.masked.then(|| claims.variable("insurer", notices)).transpose()?;

    let mut cells: BTreeMap<Vec<usize>, Sum> = BTreeMap::new();
    let is_counted = |amount: f64| amount > 0.0 || !settings.without_nil && !amount.is_nan();
    for (row, &amount) in claims.book.amounts.iter().enumerate().filter(|(_, amount)| is_counted(**amount)) {
        let level = |(_, variable, function, levels): &(String, Variable, Function, Vec<f64>)| {
            levels.binary_search_by(|level| level.total_cmp(&function.of(variable.at(row)))).unwrap_or(levels.len())
        };
        let sum = cells
            .entry(dimensions.iter().map(level).chain([usize::from(amount > settings.threshold)]).collect())
            .or_default();
        let owner = insurer.as_ref().map_or(0.0, |insurer| insurer.at(row));
        require(
            !owner.is_nan(),
            &format!("{FIELD}.masked"),
            format!("Row {} names no insurer, so masking cannot tell whose it is.", claims.book.table.line(row)),
        )?;
        sum.claims += 1;
        *sum.costs.entry(owner as usize).or_default() += amount.max(0.0);
        require(
            cells.len() <= MOST_CELLS,
            &by,
            "That makes more than 1,500 cells. Use fewer variables, or wider bands.",
        )?;
    }
    let mut sums: BTreeMap<Vec<usize>, Sum> = BTreeMap::new();
    for ((index, (key, cell)), totalled) in cells
        .iter()
        .enumerate()
        .flat_map(|cell| (0..2 << dimensions.len()).map(move |totalled: usize| (cell, totalled)))
    {
        let sum = sums
            .entry(key.iter().enumerate().map(|(i, &level)| if totalled >> i & 1 == 1 { ALL } else { level }).collect())
            .or_default();
        sum.claims += cell.claims;
        cell.costs.iter().for_each(|(&owner, cost)| *sum.costs.entry(owner).or_default() += cost);
        sum.cells.push(index);
    }
    let mut order: Vec<(&Vec<usize>, &Sum)> = sums.iter().collect();
    // Totals, and then the larger cells, are the ones most worth keeping.
    order.sort_by_key(|(key, sum)| std::cmp::Reverse((key.iter().filter(|&&level| level == ALL).count(), sum.claims)));
    let sensitive: Vec<bool> = order
        .iter()
        .map(|(_, sum)| settings.masked && is_sensitive(&sum.costs.values().copied().collect::<Vec<_>>()))
        .collect();
    let hide = if settings.masked {
        hidden(&order.iter().map(|(_, sum)| sum.cells.clone()).collect::<Vec<_>>(), &sensitive, cells.len())
    } else {
        sensitive
    };
    let hidden: hashbrown::HashSet<&Vec<usize>> =
        order.iter().zip(hide).filter(|(_, hide)| *hide).map(|((key, _), _)| *key).collect();

    let row = |levels: &[usize]| {
        let label =
            |(&level, (_, variable, function, values)): (&usize, &(String, Variable, Function, Vec<f64>))| match values
                .get(level)
            {
                Some(&value) if matches!(function, Function::Levels | Function::Band(_) | Function::Line) => {
                    variable.label(value)
                }
                Some(value) => value.to_string(),
                None => if level == ALL { "Total" } else { "Unknown" }.to_owned(),
            };
        let figure = |size: usize| {
            let key = [levels, &[size]].concat();
            (!hidden.contains(&key))
                .then(|| sums.get(&key).map_or((0, 0.0), |sum| (sum.claims, sum.costs.values().sum())))
        };
        (levels.iter().zip(&dimensions).map(label).collect(), [0, 1, ALL].map(figure))
    };
    let rows = sums.keys().filter_map(|key| key.strip_suffix(&[ALL])).map(row).collect();
    Ok(Segments { headings: dimensions.iter().map(|dimension| dimension.0.clone()).collect(), rows })
}
