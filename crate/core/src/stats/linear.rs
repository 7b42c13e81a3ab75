//! Cholesky's factorisation, passing over columns that earlier ones determine.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, Axis, aview1, s};

/// Beyond this size the work is done a panel of columns at a time, by products of matrices, which are far faster.
const LARGE: usize = 128;
const PANEL: usize = 32;

/// ndarray's unrolled product pays only on longer rows. Its slicing costs more than a short product does.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    if a.len() >= 64 {
        return aview1(a).dot(&aview1(b));
    }
    // Two sums, so that neither waits on the other.
    let ((pairs, odd), mut sums) = (a.as_chunks::<2>(), [0.0; 2]);
    for (a, b) in pairs.iter().zip(b.as_chunks::<2>().0) {
        sums = [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1]];
    }
    sums[0] + sums[1] + odd.first().map_or(0.0, |last| last * b[a.len() - 1])
}

/// The lower triangle L for which A = LLᵀ, over the columns that are kept.
pub(super) struct Cholesky {
    /// The column of a dropped coefficient is zero. Its row says how the earlier ones determine it.
    lower: Array2<f64>,
    /// For each column, false if it was dropped.
    pub kept: Vec<bool>,
}

impl Cholesky {
    /// Factors a lower triangle. A column is dropped if it is not `wanted`, or if less than `tolerance` of its entry in
    /// `squares` is left once the earlier columns are taken out. That ratio does not depend on any column's unit.
    pub fn new(mut lower: Array2<f64>, squares: &[f64], wanted: &[bool], tolerance: f64) -> Self {
        let (mut kept, size) = (wanted.to_vec(), wanted.len());
        let panel = if size > LARGE { PANEL } else { LARGE };
        for first in (0..size).step_by(panel) {
            let end = size.min(first + panel);
            if first > 0 {
                let (done, mut own) = lower.slice_mut(s![first.., ..end]).split_at(Axis(1), first);
                general_mat_mul(-1.0, &done, &done.slice(s![..end - first, ..]).t(), 1.0, &mut own);
            }
            let cells = lower.as_slice_mut().unwrap_or_default();
            // Down a column, no entry waits for the one before it, as it would along a row.
            for j in first..end {
                let (own, later) = cells[j * size..].split_at_mut(size);
                let left = own[j] - dot(&own[first..j], &own[first..j]);
                kept[j] &= left > tolerance * squares[j].abs();
                own[j] = if kept[j] { left.sqrt() } else { 0.0 };
                own[j + 1..end].fill(0.0);
                for row in later.chunks_exact_mut(size) {
                    row[j] = if kept[j] { (row[j] - dot(&row[first..j], &own[first..j])) / own[j] } else { 0.0 };
                }
            }
        }
        Self { lower, kept }
    }

    pub fn is_large(&self) -> bool {
        self.kept.len() > LARGE
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.lower.as_slice().unwrap_or_default().chunks_exact(self.kept.len().max(1))
    }

    /// L⁻¹b, whose squared length is bᵀA⁻¹b.
    pub fn forward(&self, mut solution: Array1<f64>) -> Array1<f64> {
        let b = solution.as_slice_mut().unwrap_or_default();
        let first = b.iter().position(|&value| value != 0.0).unwrap_or(b.len());
        for (i, row) in self.rows().enumerate().skip(first) {
            b[i] = if self.kept[i] { (b[i] - dot(&row[first..i], &b[first..i])) / row[i] } else { 0.0 };
        }
        solution
    }

    /// L⁻¹B, for many columns at once.
    pub fn forward_each(&self, mut solution: Array2<f64>) -> Array2<f64> {
        let (size, count) = solution.dim();
        let start = solution.iter().position(|&value| value != 0.0).map_or(size, |at| at / count);
        for first in (start..size).step_by(PANEL) {
            let end = size.min(first + PANEL);
            let (done, mut own) = solution.slice_mut(s![start..end, ..]).split_at(Axis(0), first - start);
            general_mat_mul(-1.0, &self.lower.slice(s![first..end, start..first]), &done, 1.0, &mut own);
            for i in first..end {
                let (earlier, mut rest) = own.view_mut().split_at(Axis(0), i - first);
                let mut row = rest.row_mut(0);
                for (j, earlier) in earlier.rows().into_iter().enumerate() {
                    row.scaled_add(-self.lower[[i, first + j]], &earlier);
                }
                row *= if self.kept[i] { self.lower[[i, i]].recip() } else { 0.0 };
            }
        }
        solution
    }

    /// L⁻ᵀb.
    fn backward(&self, mut solution: Array1<f64>) -> Array1<f64> {
        let b = solution.as_slice_mut().unwrap_or_default();
        for (i, row) in self.rows().enumerate().rev() {
            let solved = if self.kept[i] { b[i] / row[i] } else { 0.0 };
            if solved != 0.0 {
                b[..i].iter_mut().zip(row).for_each(|(b, entry)| *b -= solved * entry);
            }
            b[i] = solved;
        }
        solution
    }

    /// A⁻¹b, with zero for each dropped coefficient.
    pub fn solve(&self, b: Array1<f64>) -> Array1<f64> {
        self.backward(self.forward(b))
    }

    /// For a dropped column, the change of coefficients that changes no fitted value.
    pub fn null_direction(&self, dropped: usize) -> Array1<f64> {
        let mut direction = -self.backward(self.lower.row(dropped).to_owned());
        direction[dropped] = 1.0;
        direction
    }
}
