//! One atom's columns of the design: its levels, or for a curve its knots.

use super::formula::Atom;
use super::frame::{Frame, Kind, Variable, sorted_distinct};
use super::function::Function;
use super::penalised::Form;
use super::positions::{positions, spread};
use crate::notice::{Code, Notice, Result};
use crate::text::{list, quoted};

/// A curve is straight between its knots, and has one at every value unless there are more values than this.
const MOST_KNOTS: usize = 30;
/// Knots lie at least this share of the range apart, or the bends between them would swamp the rest.
const LEAST_GAP: f64 = 5e-4;
/// A fused term can step at every value, unless there are more values than this.
const MOST_STEPS: usize = 100;

/// How a value is turned into a column.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Basis {
    /// One column, which holds the value.
    Number,
    Levels,
    /// Levels, and a last column that stands for every level never seen.
    Shrunk,
    /// One side of a shrunken table, where a level never seen has no effect.
    Side,
    /// The level at or below the value.
    Steps,
    /// The knot at or below the value, with its share of the value.
    LowerKnot,
    /// The knot above it, with the rest. It has the same columns.
    UpperKnot,
}

/// An atom, with the levels that the fitted rows give it.
#[derive(Clone, Debug)]
pub(super) struct CodedAtom {
    /// An index into the frame.
    pub variable: usize,
    pub function: Function,
    pub basis: Basis,
    /// In order. Empty for a number.
    pub levels: Vec<f64>,
    /// The level that the others are measured from, which has no column.
    reference: Option<usize>,
}

impl CodedAtom {
    /// It has no levels yet. `is_alone` if its term has no other atom.
    pub fn new(atom: &Atom, is_alone: bool, frame: &Frame) -> Result<Self> {
        let variable = frame.index_of(&atom.column)?;
        let function = Function::bind(atom, &frame.variables[variable])?;
        let basis = match atom.penalised().map(|own| &own.form) {
            None if function.is_factor() => Basis::Levels,
            None => Basis::Number,
            Some(Form::Shrink | Form::ShrinkToAdopted(_)) if is_alone => Basis::Shrunk,
            Some(Form::Shrink | Form::ShrinkToAdopted(_)) => Basis::Side,
            Some(Form::Smooth(_)) => Basis::LowerKnot,
            Some(Form::Fuse(_)) => Basis::Steps,
        };
        Ok(Self { variable, function, basis, levels: Vec::new(), reference: None })
    }

    pub fn is_ordered(&self) -> bool {
        matches!(self.basis, Basis::Steps | Basis::LowerKnot | Basis::UpperKnot)
    }

    pub fn columns(&self) -> usize {
        match self.basis {
            Basis::Number => 1,
            Basis::Shrunk => self.levels.len() + 1,
            _ => self.levels.len() - usize::from(self.reference.is_some()),
        }
    }

    /// The part's column and value at `x`, or `None` where it has no value, as at a level that the fit never saw.
    pub fn entry(&self, x: f64) -> Option<(usize, f64)> {
        let value = self.function.of(x);
        let own = || self.levels.binary_search_by(|level| level.total_cmp(&value)).ok();
        let (level, share) = match self.basis {
            Basis::Number => return value.is_finite().then_some((0, value)),
            Basis::Levels => (own()?, 1.0),
            _ if x.is_nan() => return None,
            Basis::Shrunk => (own().unwrap_or(self.levels.len()), 1.0),
            Basis::Side => own().map_or((0, 0.0), |level| (level, 1.0)),
            _ => self.along(value)?,
        };
        Some(match self.reference {
            Some(reference) if level == reference || share == 0.0 => (0, 0.0),
            Some(reference) if level > reference => (level - 1, share),
            _ => (level, share),
        })
    }

    /// An ordered part's level and share. It is flat beyond its ends.
    fn along(&self, value: f64) -> Option<(usize, f64)> {
        let below = self.levels.partition_point(|&level| level <= value).saturating_sub(1);
        let from = self.levels[below];
        let beyond = self.levels.get(below + 1).map_or(0.0, |to| ((value - from) / (to - from)).max(0.0));
        value.is_finite().then_some(match self.basis {
            Basis::LowerKnot => (below, 1.0 - beyond),
            Basis::UpperKnot => (below + 1, beyond),
            _ => (below, 1.0),
        })
    }

    /// What follows the atom in the name of one of its columns.
    pub fn label(&self, column: usize, variable: &Variable) -> String {
        let level = column + usize::from(self.reference.is_some_and(|reference| column >= reference));
        let number = |level: f64| Variable::new("", Kind::Number, []).label(level);
        match (self.levels.get(level), &self.function) {
            (None, _) if self.basis == Basis::Shrunk => "(other)".to_owned(),
            (None, _) => String::new(),
            (Some(&level), Function::OfLabels(positions, inner)) if matches!(**inner, Function::Line) => {
                let label = positions.iter().position(|&position| position == level);
                variable.label(label.map_or(f64::NAN, |label| label as f64))
            }
            (Some(&level), Function::Levels | Function::Line | Function::Band(_)) => variable.label(level),
            (Some(&level), _) => number(level),
        }
    }

    /// `rows` are those of [`Coding::new`](super::coding::Coding::new). With `contrasts`, one level of an ordinary factor
    /// becomes the reference.
    pub fn find_levels(&mut self, frame: &Frame, rows: &[(u32, bool)], contrasts: bool, notices: &mut Vec<Notice>) {
        let variable = &frame.variables[self.variable];
        // Whether each entry occurs with only zeros, and whether it does with a positive response.
        let mut seen = vec![[false; 2]; variable.values.entries.len()];
        for some in rows.chunks(seen.len().max(1_000)) {
            for &(row, positive) in some {
                seen[variable.values.codes[row as usize] as usize][usize::from(positive)] = true;
            }
            if seen.iter().all(|[_, positive]| *positive) {
                break;
            }
        }
        let levels = |wanted: fn([bool; 2]) -> bool| {
            let entries = variable.values.entries.iter().zip(&seen).filter(|(_, seen)| wanted(**seen));
            sorted_distinct(entries.map(|(&x, _)| self.function.of(x)))
        };
        let all = levels(|[zero, positive]| zero || positive);
        (self.levels, self.reference) = match (self.basis, &variable.kind) {
            // A label with no rows still has its own target, and its own uncertainty.
            (Basis::Shrunk | Basis::Side, Kind::Text(labels)) => {
                (sorted_distinct((0..labels.len()).map(|label| self.function.of(label as f64))), None)
            }
            (Basis::Shrunk | Basis::Side, _) => (all, None),
            (Basis::Steps, _) => (spread(&all, MOST_STEPS), Some(0)),
            (Basis::LowerKnot, _) => (knots(&all), Some(0)),
            _ => {
                // Nothing can be measured from a level whose mean is zero.
                let positive = levels(|[_, positive]| positive);
                let reference = all.iter().position(|level| Some(level) == positive.first()).unwrap_or(0);
                if contrasts && reference > 0 {
                    let message = format!(
                        "The first level of {} has only zeros, so the others are measured from {}.",
                        quoted(&variable.name),
                        variable.label(all[reference])
                    );
                    notices.push(Notice::info(Code::ReferenceLevel, message));
                }
                (all, contrasts.then_some(reference))
            }
        };
        notices.extend(self.guessed_order(variable));
    }

    /// A warning where labels that are not numbers or bands have been put in order.
    fn guessed_order(&self, variable: &Variable) -> Option<Notice> {
        let Kind::Text(labels) = &variable.kind else { return None };
        (self.is_ordered() && positions(labels).is_none()).then(|| {
            let first = Self { reference: None, ..self.clone() };
            let message = format!(
                "The levels of {} are not all numbers or bands, so they were put in this order: {}. \
                 If they have no order, use shrink(x).",
                quoted(&variable.name),
                list((0..self.levels.len()).map(|level| first.label(level, variable)))
            );
            Notice::warning(Code::LevelOrder, message)
        })
    }
}

fn knots(values: &[f64]) -> Vec<f64> {
    let mut knots = spread(values, MOST_KNOTS);
    let gap = LEAST_GAP * (knots[knots.len() - 1] - knots[0]);
    knots.dedup_by(|next, kept| *next - *kept < gap);
    knots
}
