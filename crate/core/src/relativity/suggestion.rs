//! One change that is suggested for a model, and the accepting of it.

use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::Result;
use crate::stats::Formula;
use crate::wire::{apply, shown, stored};

#[apply(stored!)]
pub enum Change {
    Term(String),
    Fade(f64),
}

#[apply(shown!)]
pub struct Suggestion {
    pub measure: Measure,
    pub class: Option<String>,
    pub change: Change,
    pub reason: String,
}

impl Model {
    pub fn accept(&mut self, experience: &Experience, measure: Measure, change: &Change) -> Result<()> {
        match change {
            Change::Fade(fade) => self.part_mut(measure).fade = *fade,
            Change::Term(text) => {
                let mut formula = self.formula(measure, experience)?;
                Formula::parse(text, &[])?.terms.into_iter().for_each(|term| formula.add(term));
                self.part_mut(measure).terms = formula.to_string();
            }
        }
        Ok(())
    }
}
