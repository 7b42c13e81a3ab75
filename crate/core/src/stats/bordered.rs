//! XᵀWX and its factor, where one term may have very many columns.
//!
//! No row is in two of a factor's columns, so that factor's block is diagonal. Only what is left once it is taken out
//! needs factorising, and the work grows in proportion to its levels:
//!
//! ```text
//! ⎡ D   C ⎤
//! ⎣ Cᵀ  R ⎦      LLᵀ = R − CᵀD⁻¹C
//! ```

use super::coding::Sparse;
use super::linear::Cholesky;
use ndarray::{Array1, Array2, ArrayView1, Axis};
use std::ops::Range;

/// So many combinations are solved for at once.
const BATCH: usize = 128;

/// A symmetric matrix, in the three parts above.
pub(super) struct Gram {
    /// The columns of D. It may be empty.
    pub block: Range<usize>,
    pub diagonal: Vec<f64>,
    /// C, with a row for each column of the block.
    pub border: Array2<f64>,
    /// The lower triangle of R.
    pub rest: Array2<f64>,
}

/// A column's place in R, if it is not in the block.
#[inline(always)]
pub(super) fn outside(block: &Range<usize>, column: usize) -> Option<usize> {
    if column < block.start { Some(column) } else { (column >= block.end).then(|| column - block.len()) }
}

/// The figures of the columns outside the block.
fn without<T: Copy>(block: &Range<usize>, all: &[T]) -> Vec<T> {
    [&all[..block.start], &all[block.end..]].concat()
}

/// The figures of all the columns, from those outside the block and those in it.
fn joined<T: Copy>(block: &Range<usize>, rest: &[T], inside: &[T]) -> Vec<T> {
    [&rest[..block.start], inside, &rest[block.start..]].concat()
}

impl Gram {
    pub fn zeros(width: usize, block: Range<usize>) -> Self {
        let (levels, rest) = (block.len(), width - block.len());
        Self {
            block,
            diagonal: vec![0.0; levels],
            border: Array2::zeros((levels, rest)),
            rest: Array2::zeros((rest, rest)),
        }
    }

    /// Each column's own entry.
    pub fn squares(&self) -> Vec<f64> {
        joined(&self.block, &self.rest.diag().to_vec(), &self.diagonal)
    }

    /// Adds weight × ccᵀ, for a combination that is in column order and has at most one column of the block.
    pub fn add_square(&mut self, combination: &Sparse, weight: f64) {
        for (at, &(i, x)) in combination.iter().enumerate() {
            for &(j, y) in &combination[..=at] {
                *match (outside(&self.block, i), outside(&self.block, j)) {
                    (Some(i), Some(j)) => &mut self.rest[[i, j]],
                    (None, Some(j)) => &mut self.border[[i - self.block.start, j]],
                    (Some(i), None) => &mut self.border[[j - self.block.start, i]],
                    (None, None) => &mut self.diagonal[i - self.block.start],
                } += weight * x * y;
            }
        }
    }
}

/// A [`Gram`], factorised over the columns that are kept.
pub(super) struct Factor {
    pub block: Range<usize>,
    /// D⁻¹, with zero for a column that is dropped.
    inverses: Vec<f64>,
    /// D⁻¹C.
    border: Array2<f64>,
    rest: Cholesky,
    /// For each column, false if it was dropped.
    pub kept: Vec<bool>,
}

impl Factor {
    /// Drops columns as [`Cholesky::new`] does, taking the block's first.
    #[inline(never)]
    pub fn new(gram: Gram, wanted: &[bool], tolerance: f64) -> Self {
        let Gram { block, diagonal, mut border, mut rest } = gram;
        let (squares, width) = (rest.diag().to_vec(), rest.nrows());
        let inverse = |(&own, &wanted): (&f64, &bool)| if wanted && own > 0.0 { own.recip() } else { 0.0 };
        let inverses: Vec<f64> = diagonal.iter().zip(&wanted[block.clone()]).map(inverse).collect();
        let (cells, mut entries) = (rest.as_slice_mut().unwrap_or_default(), Vec::new());
        for (mut level, &inverse) in border.rows_mut().into_iter().zip(&inverses) {
            entries.clear();
            entries.extend(level.iter().copied().enumerate().filter(|&(_, entry)| entry != 0.0));
            for (at, &(i, x)) in entries.iter().enumerate() {
                let (line, share) = (&mut cells[i * width..][..width], x * inverse);
                for &(j, y) in &entries[..=at] {
                    line[j] -= share * y;
                }
                level[i] = share;
            }
        }
        let rest = Cholesky::new(rest, &squares, &without(&block, wanted), tolerance);
        let kept = joined(&block, &rest.kept, &inverses.iter().map(|&inverse| inverse > 0.0).collect::<Vec<_>>());
        Self { block, inverses, border, rest, kept }
    }

    /// How many columns had to be factorised.
    pub fn dense_width(&self) -> usize {
        self.rest.kept.len()
    }

    /// A⁻¹b, with zero for each dropped coefficient.
    pub fn solve(&self, b: Array1<f64>) -> Array1<f64> {
        if self.block.is_empty() {
            return self.rest.solve(b);
        }
        let b = b.to_vec();
        let (own, mut rest) = (&b[self.block.clone()], Array1::from(without(&self.block, &b)));
        self.border.rows().into_iter().zip(own).for_each(|(level, &own)| rest.scaled_add(-own, &level));
        self.with_block(&self.rest.solve(rest), |level| own[level] * self.inverses[level])
    }

    /// The coefficients outside the block, with the block's own as they follow from those.
    fn with_block(&self, rest: &Array1<f64>, alone: impl Fn(usize) -> f64) -> Array1<f64> {
        let used: Vec<(usize, f64)> = rest.iter().copied().enumerate().filter(|&(_, value)| value != 0.0).collect();
        let level = |(level, row): (usize, ArrayView1<f64>)| {
            alone(level) - used.iter().map(|&(at, value)| row[at] * value).sum::<f64>()
        };
        let levels: Vec<f64> = self.border.rows().into_iter().enumerate().map(level).collect();
        joined(&self.block, &rest.to_vec(), &levels).into()
    }

    /// For a dropped column outside the block, the change of coefficients that changes no fitted value.
    pub fn null_direction(&self, dropped: usize) -> Option<Array1<f64>> {
        Some(self.with_block(&self.rest.null_direction(outside(&self.block, dropped)?), |_| 0.0))
    }

    /// A combination with the block taken out of it, and the variance that the block's part has of its own.
    fn reduced(&self, combination: &Sparse) -> (Array1<f64>, f64) {
        let (mut rest, mut own) = (Array1::zeros(self.dense_width()), 0.0);
        for &(column, value) in combination {
            if let Some(place) = outside(&self.block, column) {
                rest[place] += value;
            } else {
                let level = column - self.block.start;
                rest.scaled_add(-value, &self.border.row(level));
                own += value * value * self.inverses[level];
            }
        }
        (rest, own)
    }

    /// cᵀA⁻¹c, for a combination that names no column twice.
    pub fn variance(&self, combination: &Sparse) -> f64 {
        let (rest, own) = self.reduced(combination);
        let root = self.rest.forward(rest);
        own + root.dot(&root)
    }

    /// L⁻¹ of each reduced combination, as columns, and the block's own variances.
    fn roots(&self, combinations: &[Sparse]) -> (Array2<f64>, Vec<f64>) {
        let (mut columns, mut own) = (Array2::zeros((self.dense_width(), combinations.len())), Vec::new());
        for (mut column, combination) in columns.columns_mut().into_iter().zip(combinations) {
            let (rest, variance) = self.reduced(combination);
            column.assign(&rest);
            own.push(variance);
        }
        (self.rest.forward_each(columns), own)
    }

    /// The [`Factor::variance`] of each, which is much faster for many than one at a time.
    pub fn variances(&self, combinations: &[Sparse]) -> Vec<f64> {
        if !self.rest.is_large() {
            return combinations.iter().map(|combination| self.variance(combination)).collect();
        }
        let of_batch = |batch: &[Sparse]| {
            let (roots, mut variances) = self.roots(batch);
            for row in roots.axis_iter(Axis(0)) {
                variances.iter_mut().zip(row).for_each(|(variance, root)| *variance += root * root);
            }
            variances
        };
        combinations.chunks(BATCH).flat_map(of_batch).collect()
    }

    /// Their covariances, for combinations that have no column of the block.
    pub fn covariances(&self, combinations: &[Sparse]) -> Array2<f64> {
        let (roots, _) = self.roots(combinations);
        roots.t().dot(&roots)
    }
}
