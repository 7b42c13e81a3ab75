//! The variance function μᵖ, with a log link.
//!
//! ```text
//! unit deviance = 2 ∫ (y − t) ÷ tᵖ dt, from μ to y
//! ```

use crate::notice::{Result, require};
use statrs::function::gamma::ln_gamma;
use std::f64::consts::TAU;

/// How a response's variance grows with its mean: as the mean to a power from 1 to 3.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Family {
    power: f64,
}

/// (eᵏˣ − 1) ÷ k, which is x where k is 0, and loses no digits near there.
pub(super) fn box_cox(k: f64, x: f64) -> f64 {
    if k == 0.0 { x } else { (k * x).exp_m1() / k }
}

impl Family {
    /// Power 1, for counts.
    pub const POISSON: Self = Self { power: 1.0 };
    /// Power 2, for sizes whose spread is in proportion to their mean.
    pub const GAMMA: Self = Self { power: 2.0 };

    /// Refuses a power outside 1 to 3, with an error at `field`.
    pub fn new(power: f64, field: &str) -> Result<Self> {
        require(
            (1.0..=3.0).contains(&power),
            field,
            format!("The variance power is {power}. It must be from 1 (counts) to 3."),
        )?;
        Ok(Self { power })
    }

    /// The p of μᵖ.
    pub fn power(self) -> f64 {
        self.power
    }

    /// Whether `y` can be a response. It cannot be negative, and can be zero only below power 2.
    pub fn admits(self, y: f64) -> bool {
        y > 0.0 || y == 0.0 && self.power < 2.0
    }

    /// x^(1 − p), given x, without a call to `powf` for the two usual powers.
    #[inline]
    pub(super) fn lowered(self, x: f64) -> f64 {
        if self.power == 1.0 {
            1.0
        } else if self.power == 2.0 {
            x.recip()
        } else {
            x.powf(1.0 - self.power)
        }
    }

    /// μᵖ, before the dispersion and the weight.
    #[inline]
    pub fn variance(self, mean: f64) -> f64 {
        mean / self.lowered(mean)
    }

    /// One row's deviance at unit weight, which is zero where `y` equals the mean.
    #[inline]
    pub fn unit_deviance(self, y: f64, mean: f64) -> f64 {
        let (p, scale) = (self.power, mean * self.lowered(mean));
        if y == 0.0 {
            return 2.0 * scale / (2.0 - p);
        }
        let log_ratio = (y / mean).ln();
        if p == 1.0 && log_ratio.abs() > 0.01 {
            return 2.0 * (y * log_ratio - (y - mean));
        }
        (2.0 * scale * (y / mean * box_cox(1.0 - p, log_ratio) - box_cox(2.0 - p, log_ratio))).max(0.0)
    }

    /// R's AIC, for the three powers that have a likelihood in closed form. `rows` gives (y, mean, weight).
    pub fn aic(
        self,
        rows: impl Iterator<Item = (f64, f64, f64)> + Clone,
        deviance: f64,
        parameters: usize,
    ) -> Option<f64> {
        let total_weight: f64 = if self == Self::POISSON { 1.0 } else { rows.clone().map(|(.., weight)| weight).sum() };
        let dispersion = deviance / total_weight;
        let minus_twice_likelihood = if self == Self::POISSON {
            let log_density =
                |y: f64, mean: f64| if y == 0.0 { -mean } else { y * mean.ln() - mean - ln_gamma(y + 1.0) };
            -2.0 * rows.map(|(y, mean, weight)| weight * log_density(y, mean)).sum::<f64>()
        } else if self == Self::GAMMA {
            let (shape, constant) = (dispersion.recip(), ln_gamma(dispersion.recip()));
            let log_density = |y: f64, mean: f64| shape * ((shape * y / mean).ln() - y / mean) - y.ln() - constant;
            // The leading 2, here and below, counts the dispersion as a parameter.
            2.0 - 2.0 * rows.map(|(y, mean, weight)| weight * log_density(y, mean)).sum::<f64>()
        } else if self.power == 3.0 {
            2.0 + total_weight * (1.0 + (TAU * dispersion).ln())
                + 3.0 * rows.map(|(y, _, weight)| weight * y.ln()).sum::<f64>()
        } else {
            return None;
        };
        Some(minus_twice_likelihood + 2.0 * parameters as f64).filter(|aic| aic.is_finite())
    }
}
