//! Bornhuetter–Ferguson and Cape Cod, which lean on a prior ultimate where little has developed.
//!
//! ```text
//! to come          = prior × (1 − 1 ÷ the factor to ultimate)
//! Cape Cod's prior = exposure × Σ latest ÷ Σ (exposure ÷ the factor to ultimate)
//! ```

use super::ladder::Projection;
use super::triangle::Triangle;
use crate::table::Source;
use crate::wire::{apply, stored};

/// Where a prior ultimate comes from.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum PriorMethod {
    /// The user gives it.
    BornhuetterFerguson,
    /// It is the exposure, at the triangle's own average rate.
    CapeCod,
}

/// Prior ultimates, and which accident periods take a method that uses one.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Prior {
    /// An ultimate for each accident period, for Bornhuetter–Ferguson.
    pub ultimates: Source,
    /// The method that replaces the study's own. Without one, both are only shown beside it.
    pub method: Option<PriorMethod>,
    /// It replaces the ultimates of so many latest accident periods. Without a number, of all that have a prior.
    pub periods: Option<u32>,
}

impl PriorMethod {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::BornhuetterFerguson => "Bornhuetter–Ferguson",
            Self::CapeCod => "Cape Cod",
        }
    }
}

/// The share of an origin's ultimate that the factors take to have emerged.
pub(crate) fn emerged(triangle: &Triangle, projection: &Projection, origin: usize) -> f64 {
    projection.to_ultimate(triangle.latest(origin).unwrap_or_default().0).recip()
}

/// Each origin's latest figure, plus the part of its prior that is still to emerge. `None` where that needs a prior
/// and there is none.
pub fn bornhuetter_ferguson(triangle: &Triangle, projection: &Projection, priors: &[Option<f64>]) -> Vec<Option<f64>> {
    let ultimate = |(origin, prior): (usize, &Option<f64>)| {
        let unseen = 1.0 - emerged(triangle, projection, origin);
        Some(projection.latest[origin] + unseen * prior.or((unseen == 0.0).then_some(0.0))?)
    };
    priors.iter().take(triangle.origins.len()).enumerate().map(ultimate).collect()
}

/// Cape Cod's ultimate for each unit of exposure, from the origins that have an exposure.
pub fn cape_cod_rate(triangle: &Triangle, projection: &Projection, exposure: &[Option<f64>]) -> Option<f64> {
    let exposed = exposure.iter().zip(&projection.latest).enumerate();
    let (latest, used) = exposed
        .filter_map(|(origin, (exposure, latest))| Some((latest, (*exposure)? * emerged(triangle, projection, origin))))
        .fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
    Some(latest / used).filter(|rate| rate.is_finite())
}
