//! Checks of a fit: residuals, nested tests, and actual against expected.

use super::distribution::{f_tail, normal_quantile};
use super::glm::Fit;
use crate::wire::{apply, shown};

/// Plots show at most this many points.
const MOST_POINTS: usize = 1_000;
/// This many at each end are never thinned.
const TAIL: usize = 50;

/// One point of a residual plot or a normal quantile plot.
#[apply(shown!)]
pub struct Residual {
    /// An index into the fit's observations.
    pub row: usize,
    /// That row's fitted mean.
    pub fitted: f64,
    /// The deviance residual over the root of the dispersion.
    pub residual: f64,
    /// Where it would lie if the residuals were normal.
    pub normal: f64,
}

/// Evenly spaced indices into a sorted list, with both tails kept whole.
pub fn thinned(len: usize) -> impl Iterator<Item = usize> {
    let step = len.div_ceil(MOST_POINTS - 2 * TAIL).max(1);
    (0..len).filter(move |&i| len <= MOST_POINTS || i < TAIL || i + TAIL >= len || i % step == 0)
}

/// The residuals from lowest to highest, thinned for plotting.
pub fn residuals(fit: &Fit) -> Vec<Residual> {
    let scale = if fit.dispersion > 1e-20 { fit.dispersion } else { 1.0 };
    let mut all: Vec<(f64, usize)> = fit
        .used()
        .map(|(row, y, mean, weight)| {
            ((weight * fit.family.unit_deviance(y, mean) / scale).sqrt().copysign(y - mean), row)
        })
        .collect();
    all.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let point = |rank: usize| {
        let (residual, row) = all[rank];
        let normal = normal_quantile((rank as f64 + 0.5) / all.len() as f64);
        Residual { row, fitted: fit.fitted[row], residual, normal }
    };
    thinned(all.len()).map(point).collect()
}

/// Whether a larger model fits better than chance would make it.
#[apply(shown!)]
pub struct NestedTest {
    /// How many more the larger model estimates.
    pub extra_parameters: usize,
    /// The fall in deviance for each of those, over the larger model's dispersion.
    pub f_value: f64,
    /// The chance of so large an F if the extra terms have no effect.
    pub p_value: f64,
}

/// The F test of the extra terms in `larger`. The caller vouches that the models are nested.
pub fn nested_test(smaller: &Fit, larger: &Fit) -> Option<NestedTest> {
    let extra_parameters = smaller.residual_df.checked_sub(larger.residual_df).filter(|&extra| extra > 0)?;
    let f_value = (smaller.deviance - larger.deviance).max(0.0) / extra_parameters as f64 / larger.dispersion;
    let comparable =
        smaller.rows == larger.rows && smaller.family == larger.family && larger.residual_df > 0 && f_value.is_finite();
    comparable.then(|| NestedTest {
        extra_parameters,
        f_value,
        p_value: f_tail(f_value, extra_parameters as f64, larger.residual_df as f64),
    })
}

/// A ratio, where there is one.
pub fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    Some(numerator / denominator).filter(|ratio| ratio.is_finite())
}
