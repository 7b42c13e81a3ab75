//! The tail areas and quantiles that tests and intervals need.

use statrs::function::{beta, erf, gamma};
use std::f64::consts::SQRT_2;

/// P(Z ≤ z) for a standard normal.
pub fn normal_cdf(z: f64) -> f64 {
    0.5 * erf::erfc(-z / SQRT_2)
}

/// The z at which P(Z ≤ z) = p.
pub fn normal_quantile(p: f64) -> f64 {
    -SQRT_2 * erf::erfc_inv(2.0 * p)
}

/// P(X ≤ x) for a gamma of scale 1.
pub fn gamma_cdf(shape: f64, x: f64) -> f64 {
    if x <= 0.0 { 0.0 } else { gamma::checked_gamma_lr(shape, x).unwrap_or(1.0) }
}

/// The quantile of a gamma of scale 1. statrs's own can be NaN, so this is Newton's method inside a bracket.
pub fn gamma_quantile(shape: f64, p: f64) -> f64 {
    let wilson_hilferty = shape * (1.0 - 1.0 / (9.0 * shape) + normal_quantile(p) / (9.0 * shape).sqrt()).powi(3);
    // Here the approximation is right to nine digits, and the series behind the exact value is slow.
    if shape > 1e6 {
        return wilson_hilferty;
    }
    let lower_tail = (p.ln() + gamma::ln_gamma(shape + 1.0)) / shape;
    if lower_tail < -30.0 {
        return lower_tail.exp();
    }
    let (mut low, mut high) = (lower_tail - 1.0, (shape + 50.0 * (shape.sqrt() + 1.0)).ln());
    let mut log_x = wilson_hilferty.ln().max(lower_tail);
    for _ in 0..200 {
        let miss = gamma_cdf(shape, log_x.exp()) - p;
        *(if miss < 0.0 { &mut low } else { &mut high }) = log_x;
        let newton = log_x - miss / (shape * log_x - log_x.exp() - gamma::ln_gamma(shape)).exp();
        let next = if (low..=high).contains(&newton) { newton } else { (low + high) / 2.0 };
        if (next - log_x).abs() < 1e-12 {
            return next.exp();
        }
        log_x = next;
    }
    log_x.exp()
}

/// P(F > f).
pub fn f_tail(f: f64, numerator_df: f64, denominator_df: f64) -> f64 {
    let x = denominator_df / (denominator_df + numerator_df * f.max(0.0));
    beta::checked_beta_reg(denominator_df / 2.0, numerator_df / 2.0, x).unwrap_or(1.0)
}

/// P(|T| > |t|), which is the normal's where the dispersion is known rather than estimated.
pub fn t_tails(t: f64, df: usize) -> f64 {
    if df == 0 { 2.0 * normal_cdf(-t.abs()) } else { f_tail(t * t, 1.0, df as f64) }
}
