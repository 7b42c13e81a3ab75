//! A model as tables to multiply together: one for the class, one for each further factor, and a joint table for each
//! set of factors that a term joins.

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
    /// The number at which each level starts, and its place, from the lowest. Empty unless the model smooths, fuses or
    /// bands the factor's numbers.
    pub curve: Vec<(Exact, usize)>,
}

/// What each combination of several factors' levels is multiplied by, besides their tables of fewer factors.
#[derive(Clone)]
pub(crate) struct Joint {
    /// Their places, in order.
    pub factors: Vec<usize>,
    /// How many levels each has.
    pub sizes: Vec<usize>,
    /// With the last factor's level changing fastest. `None` has no price.
    pub cells: Vec<Option<Exact>>,
}

/// The relativities of the class and the further rating factors. A study without a fit has none.
#[derive(Clone, Default)]
pub struct RelativityTables {
    pub(crate) factors: Vec<OneWay>,
    pub(crate) joints: Vec<Joint>,
}

/// The name of some factors together, or of a combination of their levels.
pub(super) fn crossed<'a>(names: impl Iterator<Item = &'a str>) -> String {
    names.collect::<Vec<_>>().join(" × ")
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

impl Joint {
    /// The place among the cells of a level of each of its own factors.
    pub fn place(&self, own: impl IntoIterator<Item = usize>) -> usize {
        own.into_iter().zip(&self.sizes).fold(0, |place, (level, size)| place * size + level)
    }

    /// The place of the cell for a level of every factor.
    pub fn place_at(&self, levels: &[usize]) -> usize {
        self.place(self.factors.iter().map(|&factor| levels[factor]))
    }

    /// How far apart the cells are for one level of a side and the next.
    pub fn stride(&self, side: usize) -> usize {
        self.sizes[side + 1..].iter().product()
    }

    /// Each of its factors, with that factor's level in a cell.
    pub fn levels(&self, place: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.factors
            .iter()
            .enumerate()
            .map(move |(side, &factor)| (factor, place / self.stride(side) % self.sizes[side]))
    }

    /// The place of each cell that has the first level of one side.
    pub fn first_slice(&self, side: usize) -> impl Iterator<Item = usize> + use<> {
        let stride = self.stride(side);
        (0..self.cells.len()).step_by(stride * self.sizes[side]).flat_map(move |start| start..start + stride)
    }
}

impl RelativityTables {
    /// The further factors that change a price, with their places. One that the terms leave out changes none.
    pub(crate) fn further(&self) -> impl Iterator<Item = (usize, &OneWay)> {
        self.factors.iter().enumerate().skip(1).filter(|(place, factor)| {
            factor.values.iter().any(|own| *own != Some(Exact::ONE))
                || self.joints.iter().any(|joint| joint.factors.contains(place))
        })
    }

    /// The base level of each factor.
    pub(super) fn base(&self) -> Vec<usize> {
        self.factors.iter().map(|factor| factor.base).collect()
    }

    pub(crate) fn joint_name(&self, joint: &Joint) -> String {
        crossed(joint.factors.iter().map(|&factor| self.factors[factor].name.as_str()))
    }

    pub(crate) fn cell_name(&self, joint: &Joint, place: usize) -> String {
        crossed(joint.levels(place).map(|(factor, level)| self.factors[factor].levels[level].as_str()))
    }

    /// As in `class 3`.
    pub(crate) fn level_name(&self, factor: usize, level: usize) -> String {
        format!("{} {}", self.factors[factor].name, self.factors[factor].levels[level])
    }

    /// As in `class 3 with area north`.
    pub(crate) fn combination(&self, joint: &Joint, place: usize) -> String {
        joint.levels(place).map(|(factor, level)| self.level_name(factor, level)).collect::<Vec<_>>().join(" with ")
    }

    /// The joint tables that apply at a level of every factor. A class that is not in the data is in none.
    pub(crate) fn joints_at<'s>(&'s self, levels: &'s [usize]) -> impl Iterator<Item = &'s Joint> {
        self.joints.iter().filter(|joint| levels[joint.factors[0]] < self.factors[joint.factors[0]].levels.len())
    }

    /// What the class's relativity is multiplied by, at a level of every factor. `None` where a table is blank.
    pub(crate) fn beyond_class(&self, levels: &[usize]) -> Option<Exact> {
        let singles = self.factors.iter().zip(levels).skip(1).map(|(factor, &level)| factor.values[level]);
        let cells = self.joints_at(levels).map(|joint| joint.cells[joint.place_at(levels)]);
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
        for joint in self.joints.iter_mut().filter(|joint| joint.factors[0] == CLASS) {
            joint.sizes[0] = rows;
            joint.cells.truncate(joint.sizes.iter().product());
        }
    }

    pub(crate) fn round_to(&mut self, step: Exact) {
        let singles = self.factors.iter_mut().flat_map(|factor| &mut factor.values);
        let cells = self.joints.iter_mut().flat_map(|joint| &mut joint.cells);
        singles.chain(cells).flatten().for_each(|own| *own = rounded(*own, step));
    }

    /// For a pass over the whole experience, in which exact decimals would be slow.
    pub(crate) fn in_floats(&self) -> Floats<'_> {
        let floats = |values: &[Option<Exact>]| values.iter().map(|own| own.map(Exact::to_f64)).collect();
        Floats {
            tables: self,
            singles: self.factors.iter().map(|factor| floats(&factor.values)).collect(),
            cells: self.joints.iter().map(|joint| floats(&joint.cells)).collect(),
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
        singles.chain(self.cells.iter().zip(&self.tables.joints).map(|(cells, joint)| cells[joint.place_at(levels)]))
    }
}
