//! A model as tables to multiply together: one for the class, one for each further factor, and one for each pair.

use crate::money::Exact;

/// The place of the class among the factors. It stands for the district too.
pub(crate) const CLASS: usize = 0;

/// The relativities of one rating factor, read at the other factors' base levels.
#[derive(Clone)]
pub(crate) struct OneWay {
    pub name: String,
    pub levels: Vec<String>,
    /// The place of the level whose relativity is 1.
    pub base: usize,
    /// `None` has no price.
    pub values: Vec<Option<Exact>>,
    /// In years, over all periods.
    pub exposure: Vec<f64>,
    /// Whether the last level stands for any that the data does not have.
    pub has_default: bool,
    /// Each level's number and place, from the lowest. Empty unless the model smooths or fuses the factor's numbers.
    pub curve: Vec<(Exact, usize)>,
}

/// What each combination of two factors' levels is multiplied by, besides the relativities of the levels themselves.
#[derive(Clone)]
pub(crate) struct TwoWay {
    /// Their places, the lower first.
    pub factors: [usize; 2],
    /// The number of the second factor's levels.
    pub width: usize,
    /// A row for each level of the first. `None` has no price.
    pub cells: Vec<Option<Exact>>,
}

/// The relativities of the class and the further rating factors. A study without a fit has none.
#[derive(Clone, Default)]
pub struct RelativityTables {
    pub(crate) factors: Vec<OneWay>,
    pub(crate) pairs: Vec<TwoWay>,
}

/// The name of a pair of factors, or of a combination of their levels.
pub(crate) fn crossed(first: &str, second: &str) -> String {
    format!("{first} × {second}")
}

/// To a multiple of `step`. A relativity never rounds to nothing, and a base's stays exactly 1.
fn rounded(relativity: Exact, step: Exact) -> Exact {
    if relativity == Exact::ONE { relativity } else { relativity.rounded_to(step).max(step).trimmed() }
}

impl OneWay {
    pub fn is_default(&self, level: usize) -> bool {
        self.has_default && level + 1 == self.levels.len()
    }
}

impl TwoWay {
    /// The place among the cells of a level of the first factor and one of the second.
    pub fn place(&self, [row, column]: [usize; 2]) -> usize {
        row * self.width + column
    }

    pub fn levels(&self, place: usize) -> [usize; 2] {
        [place / self.width, place % self.width]
    }

    /// The place of the cell for a level of every factor.
    pub fn place_at(&self, levels: &[usize]) -> usize {
        self.place(self.factors.map(|factor| levels[factor]))
    }
}

impl RelativityTables {
    /// The further factors that change a price, with their places. One that the terms leave out changes none.
    pub(crate) fn further(&self) -> impl Iterator<Item = (usize, &OneWay)> {
        self.factors.iter().enumerate().skip(1).filter(|(place, factor)| {
            factor.values.iter().any(|own| *own != Some(Exact::ONE))
                || self.pairs.iter().any(|pair| pair.factors.contains(place))
        })
    }

    /// The base level of each factor.
    pub(super) fn base(&self) -> Vec<usize> {
        self.factors.iter().map(|factor| factor.base).collect()
    }

    pub(crate) fn pair_name(&self, pair: &TwoWay) -> String {
        let [first, second] = pair.factors.map(|factor| &self.factors[factor].name);
        crossed(first, second)
    }

    pub(crate) fn cell_name(&self, pair: &TwoWay, place: usize) -> String {
        let [row, column] = pair.levels(place);
        crossed(&self.factors[pair.factors[0]].levels[row], &self.factors[pair.factors[1]].levels[column])
    }

    /// As in `class 3`.
    pub(crate) fn level_name(&self, factor: usize, level: usize) -> String {
        format!("{} {}", self.factors[factor].name, self.factors[factor].levels[level])
    }

    /// As in `class 3 with area north`.
    pub(crate) fn combination(&self, pair: &TwoWay, place: usize) -> String {
        let ([a, b], [i, j]) = (pair.factors, pair.levels(place));
        format!("{} with {}", self.level_name(a, i), self.level_name(b, j))
    }

    /// The two-way tables that apply at a level of every factor. A class that is not in the data is in none.
    pub(crate) fn pairs_at<'s>(&'s self, levels: &'s [usize]) -> impl Iterator<Item = &'s TwoWay> {
        self.pairs.iter().filter(|pair| levels[pair.factors[0]] < self.factors[pair.factors[0]].levels.len())
    }

    /// What the class's relativity is multiplied by, at a level of every factor. `None` where a table is blank.
    pub(crate) fn beyond_class(&self, levels: &[usize]) -> Option<Exact> {
        let singles = self.factors.iter().zip(levels).skip(1).map(|(factor, &level)| factor.values[level]);
        let cells = self.pairs_at(levels).map(|pair| pair.cells[pair.place_at(levels)]);
        singles.chain(cells).try_fold(Exact::ONE, |product, own| Some(product * own?))
    }

    /// Leaves out the class that stands for any that the data does not have.
    pub(crate) fn drop_default_class(&mut self) {
        let Some(classes) = self.factors.get_mut(CLASS).filter(|classes| classes.has_default) else { return };
        let rows = classes.levels.len() - 1;
        classes.has_default = false;
        classes.levels.truncate(rows);
        classes.values.truncate(rows);
        classes.exposure.truncate(rows);
        let by_class = self.pairs.iter_mut().filter(|pair| pair.factors[0] == CLASS);
        by_class.for_each(|pair| pair.cells.truncate(rows * pair.width));
    }

    pub(crate) fn round_to(&mut self, step: Exact) {
        let singles = self.factors.iter_mut().flat_map(|factor| &mut factor.values);
        let cells = self.pairs.iter_mut().flat_map(|pair| &mut pair.cells);
        singles.chain(cells).flatten().for_each(|own| *own = rounded(*own, step));
    }

    /// For a pass over the whole experience, in which exact decimals would be slow.
    pub(crate) fn in_floats(&self) -> Floats<'_> {
        let floats = |values: &[Option<Exact>]| values.iter().map(|own| own.map(Exact::to_f64)).collect();
        Floats {
            tables: self,
            singles: self.factors.iter().map(|factor| floats(&factor.values)).collect(),
            cells: self.pairs.iter().map(|pair| floats(&pair.cells)).collect(),
        }
    }
}

pub(crate) struct Floats<'a> {
    tables: &'a RelativityTables,
    singles: Vec<Vec<Option<f64>>>,
    cells: Vec<Vec<Option<f64>>>,
}

impl Floats<'_> {
    /// Each table's figure at a level of every factor, with the class's first.
    pub fn at<'s>(&'s self, levels: &'s [usize]) -> impl Iterator<Item = Option<f64>> + 's {
        let singles = self.singles.iter().zip(levels).map(|(values, &level)| values[level]);
        singles.chain(self.cells.iter().zip(&self.tables.pairs).map(|(cells, pair)| cells[pair.place_at(levels)]))
    }
}
