//! Cholesky's factorisation, passing over columns that earlier ones determine.

use ndarray::{Array1, Array2, aview1};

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
    /// Factors a lower triangle. A column is dropped if it is not `wanted`, or if less than `tolerance` of its
    /// square is left once the earlier columns are taken out. That ratio does not depend on any column's unit.
    pub fn new(mut lower: Array2<f64>, wanted: &[bool], tolerance: f64) -> Self {
        let mut kept = wanted.to_vec();
        let (size, cells) = (kept.len(), lower.as_slice_mut().unwrap_or_default());
        // Down a column, no entry waits for the one before it, as it would along a row.
        for j in 0..size {
            let (own, later) = cells[j * size..].split_at_mut(size);
            let left = own[j] - dot(&own[..j], &own[..j]);
            kept[j] &= left > tolerance * own[j].abs();
            own[j] = if kept[j] { left.sqrt() } else { 0.0 };
            for row in later.chunks_exact_mut(size) {
                row[j] = if kept[j] { (row[j] - dot(&row[..j], &own[..j])) / own[j] } else { 0.0 };
            }
        }
        Self { lower, kept }
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.lower.as_slice().unwrap_or_default().chunks_exact(self.kept.len())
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

    /// L⁻ᵀb.
    fn backward(&self, mut solution: Array1<f64>) -> Array1<f64> {
        let b = solution.as_slice_mut().unwrap_or_default();
        for (i, row) in self.rows().enumerate().rev() {
            let solved = if self.kept[i] { b[i] / row[i] } else { 0.0 };
            b[..i].iter_mut().zip(row).for_each(|(b, entry)| *b -= solved * entry);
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
