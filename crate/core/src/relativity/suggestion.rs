//! One change that is suggested for a model, and the accepting of it.

use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::Result;
use crate::wire::{apply, shown, stored};

/// An edit to one measure's part of a model.
#[apply(stored!)]
pub enum Change {
    /// Add this term, written in the term language. `smooth(age)` takes the place of `age`, and `- age` removes it.
    Term(String),
    /// Give each period this share of the next one's weight.
    Fade(f64),
}

/// A change, with the evidence for it.
#[apply(shown!)]
pub struct Suggestion {
    /// The fit that it would change.
    pub measure: Measure,
    /// The vehicle type that it is about. `None` for a change that is about all.
    pub class: Option<String>,
    /// What to pass to [`Model::accept`].
    pub change: Change,
    /// The evidence, as a sentence for the user.
    pub reason: String,
}

impl Model {
    /// Makes a change. Adding a term to the default terms writes them all out.
    pub fn accept(&mut self, experience: &Experience, measure: Measure, change: &Change) -> Result<()> {
        match change {
            Change::Fade(fade) => self.part_mut(measure).fade = *fade,
            Change::Term(text) => {
                let mut formula = self.formula(measure, experience)?;
                formula.change(text)?;
                self.part_mut(measure).terms = formula.to_string();
            }
        }
        Ok(())
    }
}
