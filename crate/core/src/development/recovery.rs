//! The size of workers' compensation and interstate claims, from triangles of payments and of claims settled.
//!
//! ```text
//! size = Σ weight × payments ÷ claims settled      over the development periods
//! ```
//!
//! A period's weight is the share of ultimate claims that settle in it. Each sum takes the latest years' movements.

use super::triangle::{Accumulation, Triangle};
use crate::notice::{Code, Notice, Result};
use crate::table::Source;
use crate::wire::{apply, stored};

/// The triangles of one kind of claim beside the core ones. They share the core triangle's exposure and index.
#[apply(stored!)]
#[serde(default)]
pub struct RecoveryTriangles {
    /// The review's line of this name takes their frequency and size.
    pub name: String,
    /// The numbers of claims notified.
    pub notified: Source,
    /// The numbers of claims settled.
    pub settled: Source,
    /// The payments, in the dollars of their day.
    pub payments: Source,
    /// For all three triangles.
    pub accumulation: Accumulation,
    /// How many latest years of movements give the factors and sizes.
    pub years: u32,
}

impl Default for RecoveryTriangles {
    fn default() -> Self {
        Self {
            name: String::new(),
            notified: Source::default(),
            settled: Source::default(),
            payments: Source::default(),
            accumulation: Accumulation::default(),
            years: 3,
        }
    }
}

/// One development period's recent movements.
pub(crate) struct SettledAt {
    pub age: f64,
    pub settled: f64,
    pub payments: f64,
    /// Of the accident periods that those movements belong to.
    pub ultimate: f64,
}

impl SettledAt {
    /// Sums the latest `window` movements at each age. `ultimates` are the counts for the origins of `notified`.
    pub fn all(
        (notified, ultimates): (&Triangle, &[f64]),
        settled: &Triangle,
        payments: &Triangle,
        window: usize,
    ) -> Result<Vec<Self>> {
        if settled.labels() != notified.labels()
            || payments.labels() != notified.labels()
            || payments.ages != settled.ages
        {
            let message = "The three triangles need the same accident periods, and the claims settled and the \
                           payments need the same development periods.";
            return Err(Notice::error(Code::PeriodsDiffer, message));
        }
        let at = |(index, &age): (usize, &f64)| {
            let movements = (0..ultimates.len()).rev().filter_map(|origin| {
                Some((settled.incremental[origin][index]?, payments.incremental[origin][index]?, ultimates[origin]))
            });
            movements.take(window).fold(Self { age, settled: 0.0, payments: 0.0, ultimate: 0.0 }, |sum, own| Self {
                age,
                settled: sum.settled + own.0,
                payments: sum.payments + own.1,
                ultimate: sum.ultimate + own.2,
            })
        };
        Ok(settled.ages.iter().enumerate().map(at).filter(|own| own.ultimate > 0.0).collect())
    }

    /// The share of ultimate claims that settle at this age.
    pub fn weight(&self) -> f64 {
        self.settled / self.ultimate
    }

    /// The weighted size. Payments count even at an age where nothing settled.
    pub fn size(ages: &[Self]) -> Option<f64> {
        let paid: f64 = ages.iter().map(|own| own.payments / own.ultimate).sum();
        Some(paid / ages.iter().map(Self::weight).sum::<f64>()).filter(|size| size.is_finite() && *size > 0.0)
    }
}

/// The share of their ultimate claims that have settled, for the origins that have reached the last age.
pub(crate) fn share_settled(settled: &Triangle, ultimates: &[f64]) -> f64 {
    let ends = settled.cumulative.iter().zip(ultimates).filter_map(|(row, ultimate)| Some(((*row.last()?)?, ultimate)));
    let (count, ultimate) = ends.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
    if ultimate > 0.0 { count / ultimate } else { 1.0 }
}
