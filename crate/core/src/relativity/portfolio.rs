//! Suggests shrinkage, curves, bands and tables, for experience with further rating factors or many classes.

use super::classes::Classes;
use super::measure_data::MeasureData;
use super::model::{Measure, Model};
use super::suggestion::{Change, Suggestion};
use crate::experience::Experience;
use crate::notice::Result;
use crate::stats::{ProposedTerm, Selection};
use crate::table::Progress;

/// A scheme has fewer classes than this, and each is meant to stand on its own experience.
pub const MANY_CLASSES: usize = 50;

impl Experience {
    /// Whether it has rating factors besides the class and the district, or very many of those.
    pub fn is_portfolio(&self) -> bool {
        self.factors.len() > 1 + usize::from(self.districts().is_some())
            || self.factors.iter().any(|factor| factor.levels.len() >= MANY_CLASSES)
    }
}

/// Those that add most come first.
pub(super) fn suggest(
    experience: &Experience,
    model: &Model,
    measure: Measure,
    progress: Progress,
) -> Result<Vec<Suggestion>> {
    let data = MeasureData::new(experience, model, &Classes::new(experience, model), measure)?;
    let selection = Selection {
        formula: &data.formula,
        frame: &data.frame,
        observations: &data.observations,
        family: data.family,
        assumed_dispersion: data.assumed_dispersion(),
        fixed: &["period", "scheme"],
        classes: &["class", "district"],
    };
    let suggestion = |ProposedTerm { change, reason, .. }| Suggestion {
        measure,
        class: None,
        change: Change::Term(change),
        reason: format!("{}: {reason}", measure.title()),
    };
    Ok(selection.propose(progress)?.into_iter().filter(|term| term.is_worthwhile).map(suggestion).collect())
}
