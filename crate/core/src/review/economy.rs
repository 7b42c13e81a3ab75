//! Inflation and discounting over the payment pattern.
//!
//! Each year's payments fall in its middle. With flat rates, and t = ½, 1½, … years from underwriting,
//!
//! ```text
//! growth     = (1 + wages) × (1 + superimposed)
//! inflated   = Σ share × growth^(lead + t)
//! discounted = Σ share × growth^(lead + t) ÷ (1 + return)^t
//! ```

use super::{check_rate, check_shares};
use crate::notice::{Notice, Result, require};
use crate::wire::{apply, shown, stored};

const FIELD: &str = "review.economy";

/// The lists are by year from underwriting. Their rates are forward rates, and the last one runs on.
#[apply(stored!)]
#[serde(default)]
pub struct Economy {
    /// The share of the cost that is paid in each year.
    pub pattern: Vec<f64>,
    /// The years from the valuation date to underwriting.
    pub lead: f64,
    /// Wage inflation over that time. Without it, the first year's.
    pub lead_wages: Option<f64>,
    /// Wage inflation in each year.
    pub wages: Vec<f64>,
    /// The investment return in each year.
    pub returns: Vec<f64>,
    /// The yearly growth in claim costs beyond wages, which compounds with them.
    pub superimposed: f64,
}

impl Default for Economy {
    fn default() -> Self {
        Self {
            pattern: Vec::new(),
            lead: 0.625,
            lead_wages: None,
            wages: Vec::new(),
            returns: Vec::new(),
            superimposed: 0.0,
        }
    }
}

/// What the economy does to a dollar of today's claims.
#[apply(shown!)]
pub struct Factors {
    /// The mean years from underwriting to payment, before inflation or discounting.
    pub mean_term: f64,
    /// Inflated to when it is paid.
    pub inflated: f64,
    /// Inflated, and then discounted to underwriting.
    pub discounted: f64,
}

/// One year's payments, which fall in its middle.
pub struct Year {
    /// Of the whole cost, once the pattern is scaled to 100%.
    pub share: f64,
    /// This year's rate of wage inflation.
    pub wages: f64,
    /// This year's rate of return.
    pub returns: f64,
    /// The factor from the valuation date to the middle of this year.
    pub inflation: f64,
    /// The factor from the middle of this year back to underwriting.
    pub discount: f64,
}

/// The rate at which an increasing function reaches a target.
fn solve(target: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (low, high) = (0..60).fold((-0.9, 2.0), |(low, high), _| {
        let middle = (low + high) / 2.0;
        if function(middle) < target { (middle, high) } else { (low, middle) }
    });
    (low + high) / 2.0
}

impl Economy {
    pub(super) fn check(&self, notices: &mut Vec<Notice>) -> Result<()> {
        let field = |name: &str| format!("{FIELD}.{name}");
        require(
            (1..=100).contains(&self.pattern.len()),
            &field("pattern"),
            "Enter the share of the cost that is paid in each year, for up to 100 years.",
        )?;
        check_shares(&self.pattern, &field("pattern"), "The pattern's shares")?;
        require(
            (0.0..=5.0).contains(&self.lead),
            &field("lead"),
            "The time to underwriting must be from 0 to 5 years.",
        )?;
        let all = [
            ("wages", "Wage inflation", &self.wages[..]),
            ("returns", "The return", &self.returns),
            ("superimposed", "Superimposed inflation", &[self.superimposed]),
            ("lead_wages", "Wage inflation", &[self.lead_wages.unwrap_or(0.0)]),
        ];
        for (key, name, rates) in all {
            // One year's rate may well be near zero, so a list is judged by its largest.
            let largest = rates.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
            require(largest.is_some(), &field(key), format!("{name} needs a rate for at least the first year."))?;
            check_rate(largest.unwrap_or(0.0), &field(key), name, -0.5..=0.5, 0.001..=0.2, notices)?;
        }
        Ok(())
    }

    /// The working for each year of the pattern.
    pub fn years(&self) -> Vec<Year> {
        let rate = |rates: &[f64], year: usize| rates.get(year).or(rates.last()).copied().unwrap_or(0.0);
        let (total, superimposed) = (self.pattern.iter().sum::<f64>(), 1.0 + self.superimposed);
        let lead_growth = (1.0 + self.lead_wages.unwrap_or(rate(&self.wages, 0))) * superimposed;
        // At the start of each year: costs since the valuation date, and a dollar invested at underwriting.
        let (mut index, mut fund) = (lead_growth.powf(self.lead), 1.0);
        let year = |(year, share): (usize, &f64)| {
            let (wages, returns) = (rate(&self.wages, year), rate(&self.returns, year));
            let (growth, interest) = ((1.0 + wages) * superimposed, 1.0 + returns);
            let middle = Year {
                share: share / total,
                wages,
                returns,
                inflation: index * growth.sqrt(),
                discount: (fund * interest.sqrt()).recip(),
            };
            (index, fund) = (index * growth, fund * interest);
            middle
        };
        self.pattern.iter().enumerate().map(year).collect()
    }

    /// The years' figures, averaged over the pattern.
    pub fn factors(&self) -> Factors {
        let years = self.years();
        Factors {
            mean_term: years.iter().enumerate().map(|(i, year)| year.share * (i as f64 + 0.5)).sum(),
            inflated: years.iter().map(|year| year.share * year.inflation).sum(),
            discounted: years.iter().map(|year| year.share * year.inflation * year.discount).sum(),
        }
    }

    /// The same economy with one wage rate and one return throughout.
    pub(super) fn flat(&self, wages: f64, returns: f64) -> Self {
        Self { lead_wages: None, wages: vec![wages], returns: vec![returns], ..self.clone() }
    }

    /// The flat wage inflation and return that give the same two factors.
    pub fn flat_rates(&self) -> (f64, f64) {
        let own = self.factors();
        let wages = solve(own.inflated, |wages| self.flat(wages, 0.0).factors().inflated);
        (wages, solve(-own.discounted, |returns| -self.flat(wages, returns).factors().discounted))
    }
}
