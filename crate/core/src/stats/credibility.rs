//! Bühlmann–Straub credibility.
//!
//! ```text
//! credibility = weight ÷ (weight + within ÷ between)
//! premium     = collective + credibility × (mean − collective)
//! ```

use crate::wire::{apply, shown};

/// The estimated structure of a portfolio, and each group's premium.
#[apply(shown!)]
pub struct Credibility {
    /// The mean that groups are drawn towards: theirs, weighted by credibility if they have any.
    pub collective: f64,
    /// The variance of the groups' true means. The estimate may be negative, and then none has credibility.
    pub between: f64,
    /// The variance of a ratio of unit weight about its group's mean.
    pub within: f64,
    /// In the order given.
    pub groups: Vec<Credible>,
}

/// One group's experience, and how far it is believed.
#[apply(shown!)]
pub struct Credible {
    /// The weighted mean of its ratios.
    pub mean: f64,
    /// The sum of its weights.
    pub weight: f64,
    /// The weight given to the group's own mean.
    pub credibility: f64,
    /// Its mean blended with the collective, in the ratios' unit.
    pub premium: f64,
}

/// Each group is its (ratio, weight) pairs, with positive weights. `None` without two groups and a repeated one.
pub fn buhlmann_straub(groups: &[Vec<(f64, f64)>]) -> Option<Credibility> {
    let mean_of = |pairs: &[(f64, f64)]| {
        let weight: f64 = pairs.iter().map(|(_, weight)| weight).sum();
        (pairs.iter().map(|(x, weight)| x * weight).sum::<f64>() / weight, weight)
    };
    let squares =
        |pairs: &[(f64, f64)], mean: f64| pairs.iter().map(|(x, weight)| weight * (x - mean).powi(2)).sum::<f64>();
    let means: Vec<(f64, f64)> = groups.iter().map(|pairs| mean_of(pairs)).collect();
    let (overall, total) = mean_of(&means);
    let repeats: f64 = groups.iter().map(|pairs| pairs.len() as f64 - 1.0).sum();
    let within = groups.iter().zip(&means).map(|(pairs, (mean, _))| squares(pairs, *mean)).sum::<f64>() / repeats;
    let spread = total - means.iter().map(|(_, weight)| weight * weight).sum::<f64>() / total;
    let between = (squares(&means, overall) - (groups.len() as f64 - 1.0) * within) / spread;
    if groups.len() < 2 || !between.is_finite() {
        return None;
    }
    let credibility = |weight: f64| if between > 0.0 { weight / (weight + within / between) } else { 0.0 };
    let collective = if between > 0.0 {
        mean_of(&means.iter().map(|&(mean, weight)| (mean, credibility(weight))).collect::<Vec<_>>()).0
    } else {
        overall
    };
    let blend = |&(mean, weight): &(f64, f64)| Credible {
        mean,
        weight,
        credibility: credibility(weight),
        premium: collective + credibility(weight) * (mean - collective),
    };
    Some(Credibility { collective, between, within, groups: means.iter().map(blend).collect() })
}
