//! A class's ramps, steps and one-off periods, as things to add, move and remove.
//!
//! Each is one term of the formula: an indicator of the class, times a function of the period.

use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::Result;
use crate::stats::{Atom, Operation, Term};
use crate::text::same_class;
use crate::wire::{apply, stored};

/// How a class's level moves through time.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Shape {
    /// A straight line in logs between two periods, and flat before and after.
    Ramp,
    /// A new level from one period on.
    Step,
    /// A level of its own in one period.
    OneOff,
}

/// A step or one-off period is at `from`, and its `to` is the same.
#[apply(stored!)]
pub struct Trend {
    /// How the level moves.
    pub shape: Shape,
    /// The label of the period in which it starts.
    pub from: String,
    /// The label of the period in which a ramp ends.
    pub to: String,
}

impl Trend {
    /// The term that gives a class this trend.
    pub fn term(&self, class: &str) -> Term {
        let operation = match self.shape {
            Shape::Ramp => Operation::Ramp(self.from.clone(), self.to.clone()),
            Shape::Step => Operation::Step(self.from.clone()),
            Shape::OneOff => Operation::Is(vec![self.from.clone()]),
        };
        Term(vec![Atom::new("class", Operation::Is(vec![class.to_owned()])), Atom::new("period", operation)])
    }

    /// The trend that a term gives this class alone, if it is one.
    pub fn of(term: &Term, class: &str) -> Option<Self> {
        let part = |column: &str| {
            term.0.iter().find(|atom| atom.column.eq_ignore_ascii_case(column)).map(|atom| &atom.operation)
        };
        if term.0.len() != 2
            || !matches!(part("class")?, Operation::Is(classes) if classes.len() == 1 && same_class(&classes[0], class))
        {
            return None;
        }
        let (shape, from, to) = match part("period")? {
            Operation::Ramp(from, to) => (Shape::Ramp, from, to),
            Operation::Step(at) => (Shape::Step, at, at),
            Operation::Is(periods) if periods.len() == 1 => (Shape::OneOff, &periods[0], &periods[0]),
            _ => return None,
        };
        Some(Self { shape, from: from.clone(), to: to.clone() })
    }
}

/// The text of a measure's terms, with one class's trends replaced by these.
pub fn with_trends(
    experience: &Experience,
    model: &Model,
    measure: Measure,
    class: &str,
    trends: &[Trend],
) -> Result<String> {
    let mut formula = model.formula(measure, experience)?;
    let place = formula.terms.iter().position(|term| Trend::of(term, class).is_some()).unwrap_or(formula.terms.len());
    formula.terms.retain(|term| Trend::of(term, class).is_none());
    let later = formula.terms.split_off(place);
    trends.iter().map(|trend| trend.term(class)).chain(later).for_each(|term| formula.add(term));
    Ok(formula.to_string())
}
