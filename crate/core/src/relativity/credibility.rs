//! Credibility for the frequency of thin classes.
//!
//! ```text
//! blended = Z × the model's estimate + (1 − Z) × collective mean × prior
//! ```

use super::estimate::Fitted;
use super::model::Measure;
use crate::stats::credibility::{Credibility, buhlmann_straub};
use crate::wire::{apply, stored};

/// What a thin class is drawn towards.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Complement {
    /// Its adopted relativity, scaled by how all classes compare with theirs.
    #[default]
    Adopted,
    /// The mean of all classes.
    Collective,
}

/// Frequency relativities, each drawn towards its complement.
pub struct ClassCredibility {
    /// The Bühlmann–Straub estimates that the credibilities come from.
    pub structure: Credibility,
    /// For each class that has experience: its index, its credibility, and its frequency relativity before and after.
    pub classes: Vec<(usize, f64, f64, f64)>,
}

impl Fitted {
    /// Bühlmann–Straub on each class's frequency over its `prior`, period by period. The complement of the
    /// credibility goes to the prior times the collective mean, and the rest to the model's own estimate.
    pub fn credibility(&self, base: usize, prior: impl Fn(usize) -> Option<f64>) -> Option<ClassCredibility> {
        let history = self.history(Measure::Frequency, base, None)?;
        let (mut members, mut groups) = (Vec::new(), Vec::new());
        for (class, points) in history.points.iter().enumerate() {
            let Some(prior) = prior(class).filter(|&prior| prior > 0.0) else { continue };
            let pairs: Vec<(f64, f64)> = points
                .iter()
                .filter(|point| point.in_fit && point.claims_at_base > 0.0)
                .map(|point| (point.claims / point.claims_at_base / prior, point.claims_at_base * prior))
                .collect();
            if !pairs.is_empty() {
                members.push((class, prior));
                groups.push(pairs);
            }
        }
        let structure = buhlmann_straub(&groups)?;
        let data = &self.frequency.data;
        let classes = members
            .iter()
            .zip(&structure.groups)
            .map(|(&(class, prior), group)| {
                let own = data
                    .contrast(&self.frequency.fit, class, base, data.last_period())
                    .map_or(group.mean * prior, |log| log.estimate.exp());
                // The base is 1 by definition, however thin it is.
                let blended = if class == base {
                    own
                } else {
                    group.credibility * own + (1.0 - group.credibility) * structure.collective * prior
                };
                (class, group.credibility, own, blended)
            })
            .collect();
        Some(ClassCredibility { structure, classes })
    }
}
