//! Cholesky's factorisation, passing over columns that earlier ones determine.

use ndarray::{Array1, Array2, s};

pub(super) struct Cholesky {
    /// The column of a dropped coefficient is zero. Its row says how the earlier ones determine it.
    lower: Array2<f64>,
    pub kept: Vec<bool>,
}

impl Cholesky {
    /// Factors a lower triangle. A column is dropped if it is not `wanted`, or if less than `tolerance` of its
    /// square is left once the earlier columns are taken out. That ratio does not depend on any column's unit.
    pub fn new(mut lower: Array2<f64>, wanted: &[bool], tolerance: f64) -> Self {
        let mut kept = wanted.to_vec();
        for i in 0..kept.len() {
            let (done, mut row) = lower.multi_slice_mut((s![..i, ..], s![i, ..]));
            for (j, earlier) in done.rows().into_iter().enumerate() {
                row[j] =
                    if kept[j] { (row[j] - row.slice(s![..j]).dot(&earlier.slice(s![..j]))) / earlier[j] } else { 0.0 };
            }
            let left = row[i] - row.slice(s![..i]).dot(&row.slice(s![..i]));
            kept[i] &= left > tolerance * row[i].abs();
            row[i] = if kept[i] { left.sqrt() } else { 0.0 };
        }
        Self { lower, kept }
    }

    /// L⁻¹b, whose squared length is bᵀA⁻¹b.
    pub fn forward(&self, mut b: Array1<f64>) -> Array1<f64> {
        let first = b.iter().position(|&value| value != 0.0).unwrap_or(b.len());
        for (i, row) in self.lower.rows().into_iter().enumerate().skip(first) {
            b[i] =
                if self.kept[i] { (b[i] - row.slice(s![first..i]).dot(&b.slice(s![first..i]))) / row[i] } else { 0.0 };
        }
        b
    }

    fn backward(&self, mut b: Array1<f64>) -> Array1<f64> {
        for i in (0..b.len()).rev() {
            let row = self.lower.row(i);
            b[i] = if self.kept[i] { b[i] / row[i] } else { 0.0 };
            let solved = b[i];
            b.slice_mut(s![..i]).scaled_add(-solved, &row.slice(s![..i]));
        }
        b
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
