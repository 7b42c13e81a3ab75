//! The risk premium: what claims cost the average vehicle, in today's dollars.
//!
//! ```text
//! premium = frequency × Σ share × size  +  Σ recovery's frequency × its size  +  Σ loadings
//! ```

use super::{check_dollars, check_rate, check_shares};
use crate::notice::{Notice, Result, require};
use crate::wire::{apply, stored};

/// A band of core claims, by how bad the injury is.
#[apply(stored!)]
pub struct Severity {
    /// Its label, which no other severity has.
    pub name: String,
    /// Its fraction of the number of core claims.
    pub share: f64,
    /// Its average claim, in today's dollars.
    pub size: f64,
}

/// Claims beside the core ones, such as workers' compensation recoveries and interstate sharing.
#[apply(stored!)]
pub struct Recovery {
    /// Its label, which is also part of its assumptions' keys.
    pub name: String,
    /// Claims for each vehicle in a year.
    pub frequency: f64,
    /// The average claim, in today's dollars.
    pub size: f64,
}

/// A flat addition to the risk premium.
#[apply(stored!)]
pub struct Loading {
    /// Its label, which is also part of its assumption's key.
    pub name: String,
    /// Dollars a vehicle. It may be negative.
    pub amount: f64,
}

/// The assumptions that make up a risk premium.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Risk {
    /// Core claims for each vehicle in a year.
    pub frequency: f64,
    /// The core claims, divided so that the shares sum to 1.
    pub severities: Vec<Severity>,
    /// Other claims, each with a frequency of its own.
    pub recoveries: Vec<Recovery>,
    /// Costs that are given directly in dollars a vehicle.
    pub loadings: Vec<Loading>,
    /// The wage index that the sizes are stated at.
    pub wage_index: Option<f64>,
}

pub(super) fn check_frequency(frequency: f64, field: &str, notices: &mut Vec<Notice>) -> Result<()> {
    require(frequency != 0.0, field, "Enter the frequency of core claims.")?;
    check_rate(frequency, field, "The frequency", 0.0..=1.0, 1e-4..=0.02, notices)
}

impl Risk {
    /// Refuses impossible figures and warns of unlikely ones. `field` is the path to this risk, for the notices.
    pub fn check(&self, field: &str, notices: &mut Vec<Notice>) -> Result<()> {
        check_frequency(self.frequency, &format!("{field}.frequency"), notices)?;
        let severities = format!("{field}.severities");
        require(
            !self.severities.is_empty(),
            &severities,
            "Add a severity, with its share and size. One at 100% will do.",
        )?;
        check_shares(
            &self.severities.iter().map(|severity| severity.share).collect::<Vec<_>>(),
            &severities,
            "The severities' shares",
        )?;
        for (i, severity) in self.severities.iter().enumerate() {
            check_dollars(severity.size, &format!("{severities}.{i}.size"), "A claim's size")?;
            require(
                self.severities[..i].iter().all(|other| other.name != severity.name),
                &format!("{severities}.{i}.name"),
                "Give each severity its own name.",
            )?;
        }
        require(self.size() > 0.0, &severities, "Enter the size of a claim.")?;
        for (i, recovery) in self.recoveries.iter().enumerate() {
            check_rate(
                recovery.frequency,
                &format!("{field}.recoveries.{i}.frequency"),
                &format!("The frequency of {}", recovery.name),
                0.0..=1.0,
                2e-6..=self.frequency,
                notices,
            )?;
            check_dollars(recovery.size, &format!("{field}.recoveries.{i}.size"), "A claim's size")?;
        }
        for (i, loading) in self.loadings.iter().enumerate() {
            check_dollars(loading.amount.abs(), &format!("{field}.loadings.{i}.amount"), "A loading")?;
        }
        require(
            self.wage_index.is_none_or(|index| index > 0.0),
            &format!("{field}.wage_index"),
            "The wage index must be above zero.",
        )
    }

    /// A severity's share, once the shares are scaled to 100%.
    pub fn share(&self, severity: &Severity) -> f64 {
        severity.share / self.severities.iter().map(|severity| severity.share).sum::<f64>()
    }

    /// The average core claim.
    pub fn size(&self) -> f64 {
        self.severities.iter().map(|severity| self.share(severity) * severity.size).sum()
    }

    /// Scales every severity's size alike.
    pub fn set_size(&mut self, size: f64) {
        let scale = size / self.size();
        self.severities.iter_mut().for_each(|severity| severity.size *= scale);
    }

    /// The cost of core claims, in dollars a vehicle.
    pub fn core(&self) -> f64 {
        self.frequency * self.size()
    }

    /// Core claims, recoveries and loadings together, in dollars a vehicle.
    pub fn premium(&self) -> f64 {
        self.core()
            + self.recoveries.iter().map(|recovery| recovery.frequency * recovery.size).sum::<f64>()
            + self.loadings.iter().map(|loading| loading.amount).sum::<f64>()
    }
}
