//! Counts and costs by any columns, split at a large-claim threshold, with every total.

use super::masking::{hidden, is_sensitive};
use super::model::Prepared;
use crate::notice::{Notice, Result, require};
use crate::stats::{Function, Variable, sorted_distinct};
use crate::wire::{apply, stored};
use hashbrown::HashSet;
use std::collections::BTreeMap;

const FIELD: &str = "claims.segments";
const MOST_CELLS: usize = 1_500;

/// How to split the claims into a table of counts and costs.
#[apply(stored!)]
#[serde(default)]
pub struct Segmenting {
    /// Up to three variables, written as terms: `severity + band(time, 0.25)`.
    pub by: String,
    /// A claim above this many dollars is large.
    pub threshold: f64,
    /// Whether to hide the figures that would show one insurer's business.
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

/// A table of counts and costs, with its totals.
pub struct Segments {
    /// One for each variable that it is split by.
    pub headings: Vec<String>,
    /// Each row's labels, and its figures up to the threshold, above it, and in all.
    pub rows: Vec<(Vec<String>, [Figure; 3])>,
}

/// The level that stands for a total. It sorts last.
const ALL: usize = usize::MAX;

/// The levels of size, which come last in a key.
const UP_TO_THRESHOLD: usize = 0;
const ABOVE_THRESHOLD: usize = 1;

/// Names a figure by its level in each dimension, and then its level of size.
type Key = Vec<usize>;

/// One of the variables that claims are split by.
struct Dimension {
    heading: String,
    variable: Variable,
    function: Function,
    /// The function's distinct values, in order. A level is a place among them, or the next one where it is unknown.
    values: Vec<f64>,
}

impl Dimension {
    fn level(&self, row: usize) -> usize {
        let own = self.function.of(self.variable.at(row));
        self.values.binary_search_by(|value| value.total_cmp(&own)).unwrap_or(self.values.len())
    }

    fn label(&self, level: usize) -> String {
        let is_labelled = matches!(self.function, Function::Levels | Function::Band(_) | Function::Line);
        match self.values.get(level) {
            Some(&value) if is_labelled => self.variable.label(value),
            Some(value) => value.to_string(),
            None => if level == ALL { "Total" } else { "Unknown" }.to_owned(),
        }
    }
}

/// The claims in a cell, or in a total of cells.
#[derive(Default)]
struct Sum {
    claims: usize,
    /// By insurer.
    costs: BTreeMap<usize, f64>,
    /// The places of the cells that it adds up.
    cells: Vec<usize>,
}

/// Every cell, and its totals over every choice of dimensions and size.
fn with_totals(cells: &BTreeMap<Key, Sum>) -> BTreeMap<Key, Sum> {
    let mut sums: BTreeMap<Key, Sum> = BTreeMap::new();
    for (index, (key, cell)) in cells.iter().enumerate() {
        // Each bit says whether one part of the key is totalled.
        for totalled in 0..1usize << key.len() {
            let key = key.iter().enumerate().map(|(i, &level)| if totalled >> i & 1 == 1 { ALL } else { level });
            let sum = sums.entry(key.collect()).or_default();
            sum.claims += cell.claims;
            cell.costs.iter().for_each(|(&owner, cost)| *sum.costs.entry(owner).or_default() += cost);
            sum.cells.push(index);
        }
    }
    sums
}

/// The figures that masking hides, among the sums of so many cells.
fn masked(sums: &BTreeMap<Key, Sum>, cells: usize) -> HashSet<&Key> {
    let mut order: Vec<(&Key, &Sum)> = sums.iter().collect();
    // Totals, and then the larger cells, are the ones most worth keeping.
    order.sort_by_key(|(key, sum)| std::cmp::Reverse((key.iter().filter(|&&level| level == ALL).count(), sum.claims)));
    let sensitive: Vec<bool> =
        order.iter().map(|(_, sum)| is_sensitive(&sum.costs.values().copied().collect::<Vec<_>>())).collect();
    let figures: Vec<Vec<usize>> = order.iter().map(|(_, sum)| sum.cells.clone()).collect();
    let hide = hidden(&figures, &sensitive, cells);
    order.iter().zip(hide).filter(|(_, hide)| *hide).map(|((key, _), _)| *key).collect()
}

/// Counts and adds up the settled claims in each segment. A negative amount counts as nil.
pub fn segments(claims: &Prepared, settings: &Segmenting, notices: &mut Vec<Notice>) -> Result<Segments> {
    let by = format!("{FIELD}.by");
    require(settings.threshold > 0.0, &format!("{FIELD}.threshold"), "The threshold must be above zero.")?;
    let formula = claims
        .formula(if settings.by.trim().is_empty() { "1" } else { &settings.by })
        .map_err(|error| error.at(&by))?;
    let mut dimensions: Vec<Dimension> = Vec::new();
    for atom in formula.atoms() {
        let variable = claims.variable(&atom.column, notices).map_err(|error| error.at(&by))?;
        let function = Function::bind(atom, &variable).map_err(|error| error.at(&by))?;
        let values = sorted_distinct(variable.values.entries.iter().map(|&value| function.of(value)));
        let heading = atom.to_string();
        if dimensions.iter().all(|other| other.heading != heading) {
            dimensions.push(Dimension { heading, variable, function, values });
        }
    }
    require(dimensions.len() <= 3, &by, "Give at most three variables.")?;
    require(
        !settings.masked || claims.has("insurer"),
        &format!("{FIELD}.masked"),
        "Masking needs a column that names each claim's insurer.",
    )?;
    let insurer = settings.masked.then(|| claims.variable("insurer", notices)).transpose()?;

    let mut cells: BTreeMap<Key, Sum> = BTreeMap::new();
    let is_counted = |amount: f64| amount > 0.0 || !settings.without_nil && !amount.is_nan();
    for (row, &amount) in claims.book.amounts.iter().enumerate().filter(|(_, amount)| is_counted(**amount)) {
        let size = if amount > settings.threshold { ABOVE_THRESHOLD } else { UP_TO_THRESHOLD };
        let key = dimensions.iter().map(|dimension| dimension.level(row)).chain([size]).collect();
        let sum = cells.entry(key).or_default();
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
    let sums = with_totals(&cells);
    let hidden = if settings.masked { masked(&sums, cells.len()) } else { HashSet::new() };

    let row = |levels: &[usize]| {
        let labels = levels.iter().zip(&dimensions).map(|(&level, dimension)| dimension.label(level));
        let figure = |size: usize| {
            let key = [levels, &[size]].concat();
            (!hidden.contains(&key))
                .then(|| sums.get(&key).map_or((0, 0.0), |sum| (sum.claims, sum.costs.values().sum())))
        };
        (labels.collect(), [UP_TO_THRESHOLD, ABOVE_THRESHOLD, ALL].map(figure))
    };
    let rows = sums.keys().filter_map(|key| key.strip_suffix(&[ALL])).map(row).collect();
    Ok(Segments { headings: dimensions.iter().map(|dimension| dimension.heading.clone()).collect(), rows })
}
