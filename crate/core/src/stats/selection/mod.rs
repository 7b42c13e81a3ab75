//! Proposes shrinkage, curves, bands and tables among the columns of a formula.
//!
//! ```text
//! cells    every column is shrunk or smoothed, and that fit is summed into cells
//! forms    each column takes the form that suits it best, with the others held as they are, or is left out
//! tables   tables are added one at a time, while the evidence for the best is clear
//! ```
//!
//! Only the choice is approximate. The formula that comes of it is fitted like any other.

mod cells;
mod evidence;
mod forms;
mod tables;

use super::{Family, Fit, Formula, Frame, Observations};
use crate::notice::Result;
use crate::table::Progress;
use crate::text::fixed;
use crate::wire::{apply, shown};
use cells::Cells;
use forms::Candidate;

/// The shares of the work that are done after the first fit, and after the forms.
const PROGRESS: [f64; 2] = [0.2, 0.3];

/// A model to improve on.
pub struct Selection<'a> {
    /// Its columns are the ones to choose among.
    pub formula: &'a Formula,
    /// The columns' values.
    pub frame: &'a Frame,
    /// All that the choice may see.
    pub observations: &'a Observations,
    /// The variance function.
    pub family: Family,
    /// Taken where the rows cannot give one.
    pub assumed_dispersion: f64,
    /// Columns whose terms stay as they are, and that go in no table.
    pub fixed: &'a [&'a str],
    /// Columns whose levels have no order, and that are never left out.
    pub classes: &'a [&'a str],
}

/// One change to a formula.
#[apply(shown!)]
pub struct ProposedTerm {
    /// A term to put in the formula, or `-` and a term to take out.
    pub change: String,
    /// About how far it should lower the deviance of as many new rows.
    pub gain: f64,
    /// False where it only makes the model safe for levels that are yet to be seen.
    pub is_worthwhile: bool,
    /// The evidence, as a sentence for the user.
    pub reason: String,
}

impl Formula {
    /// Makes a change such as `smooth(age)`, which takes the place of `age`, or `- age`.
    pub fn change(&mut self, text: &str) -> Result<()> {
        let added = Self::parse(text, &[])?.terms;
        // Parsed after the terms that there are, it takes out those that it subtracts.
        let joint = if text.trim_start().starts_with(['-', '+']) { "" } else { "+" };
        let left = Self::parse(&format!("{self} {joint} {text}"), &[])?.terms;
        self.terms.retain(|own| left.contains(own));
        added.into_iter().for_each(|term| self.put(term));
        Ok(())
    }
}

fn expected_fall(gain: f64) -> String {
    format!("It should lower the deviance of as much new data by about {}.", fixed(gain, usize::from(gain < 10.0)))
}

impl Selection<'_> {
    /// The changes, with those that add most first. `progress` hears the share of the work that is done.
    pub fn propose(&self, progress: Progress) -> Result<Vec<ProposedTerm>> {
        progress(0.0);
        let mut candidates = Candidate::all(self)?;
        let mut start = self.formula.clone();
        candidates.iter().for_each(|candidate| candidate.loosen(&mut start));
        let observations = self.observations.clone();
        let fit = Fit::assuming(&start, self.frame, observations, self.family, self.assumed_dispersion, &mut vec![])?;
        let cells = Cells::new(&fit, &start, self.frame)?;
        progress(PROGRESS[0]);

        let mut proposed: Vec<ProposedTerm> =
            candidates.iter_mut().filter_map(|candidate| candidate.choose(self.frame, &fit, &cells)).collect();
        progress(PROGRESS[1]);
        let of_rest = |share: f64| progress(PROGRESS[1] + share * (1.0 - PROGRESS[1]));
        proposed.extend(tables::search(self, &candidates, &fit, cells, &of_rest)?);
        proposed.sort_by(|a, b| b.gain.total_cmp(&a.gain));
        progress(1.0);
        Ok(proposed)
    }
}
