//! Which coefficient each term gives a row, and with what value.
//!
//! A product of factors and numbers is non-zero in at most one of its columns, so a row of the design has at most
//! one entry for each term, however many levels there are. A smooth curve is coded as two terms, for the knots either side.

use super::coded_atom::{Basis, CodedAtom};
use super::formula::{Atom, Formula, Term};
use super::frame::Frame;
use super::function::Function;
use super::penalty::Penalty;
use crate::limits;
use crate::notice::{Code, Notice, Result};
use std::ops::Range;

/// A product of atoms, whose columns of the design are consecutive.
#[derive(Clone, Debug)]
pub(super) struct CodedTerm {
    pub parts: Vec<CodedAtom>,
    pub first_column: usize,
    /// Taken off a number that is far from zero, such as a year, so that it is not mistaken for the intercept.
    pub centre: f64,
}

impl CodedTerm {
    fn columns(&self) -> usize {
        self.parts.iter().fold(1, |columns: usize, part| columns.saturating_mul(part.columns()))
    }

    /// Multiplies the entries of its parts into one entry of the design.
    #[inline]
    pub fn combine(&self, entries: impl Iterator<Item = (usize, f64)>) -> (usize, f64) {
        let (mut column, mut stride, mut product) = (self.first_column, 1, 1.0);
        for (part, (level, value)) in self.parts.iter().zip(entries) {
            column += level * stride;
            stride *= part.columns();
            product *= value;
        }
        (column, product - self.centre)
    }
}

/// A row of the design, or any other combination of coefficients.
pub(super) type Sparse = Vec<(usize, f64)>;

/// A formula's terms, laid out as columns of the design.
#[derive(Clone, Debug)]
pub(super) struct Coding {
    /// The intercept is a term with no parts.
    pub terms: Vec<CodedTerm>,
    /// For each coefficient, its name as R would write it.
    pub names: Vec<String>,
    /// For each coefficient, the text of its term.
    pub sources: Vec<String>,
    /// Each offset's variable in the frame, and the function of it.
    pub offsets: Vec<(usize, Function)>,
    /// The columns of the widest term whose block of XᵀWX is diagonal.
    pub widest: Range<usize>,
}

impl Coding {
    /// `rows` has one row of the frame for each group of like rows, and says whether its response is ever positive.
    #[inline(never)]
    pub fn new(
        formula: &Formula,
        frame: &Frame,
        rows: &[(u32, bool)],
        notices: &mut Vec<Notice>,
    ) -> Result<(Self, Vec<Penalty>)> {
        if formula.without_intercept && formula.is_penalised() {
            let message = "shrink, smooth and fuse are measured from the intercept, so the model must keep it.";
            return Err(Notice::error(Code::BadFormula, message));
        }
        let mut terms: Vec<Term> = formula.terms.clone();
        terms.extend((!formula.without_intercept).then(Term::default));
        terms.sort_by_key(|term| term.0.len());
        let mut coding = Self {
            terms: Vec::new(),
            names: Vec::new(),
            sources: Vec::new(),
            offsets: Self::offsets(formula, frame)?,
            widest: 0..0,
        };
        let mut penalties = Vec::new();
        let mut spans_intercept = !formula.without_intercept;
        for term in &terms {
            let mut parts = Vec::new();
            for atom in &term.0 {
                let mut part = CodedAtom::new(atom, term.0.len() == 1, frame)?;
                if part.basis != Basis::Number {
                    // As in R, a factor loses a level where the rest of its term is already in the model.
                    let rest: Vec<&Atom> = term.0.iter().filter(|other| *other != atom).collect();
                    let mut earlier = terms.iter().take_while(|other| *other != term);
                    let contrasts = if rest.is_empty() {
                        std::mem::replace(&mut spans_intercept, true)
                    } else {
                        earlier.any(|other| rest.iter().all(|atom| other.0.contains(atom)))
                    };
                    part.find_levels(frame, rows, contrasts, notices);
                }
                parts.push(part);
            }
            penalties.extend(coding.push(term, parts, frame)?);
        }
        if !formula.without_intercept {
            coding.terms.iter_mut().for_each(|term| term.centre = centre(term, frame, rows));
        }
        if coding.names.is_empty() {
            return Err(Notice::error(
                Code::BadFormula,
                "The model has no terms and no intercept, so there is nothing to estimate.",
            ));
        }
        Ok((coding, penalties))
    }

    pub fn offsets(formula: &Formula, frame: &Frame) -> Result<Vec<(usize, Function)>> {
        let bind = |atom: &Atom| {
            let variable = frame.index_of(&atom.column)?;
            match Function::bind(atom, &frame.variables[variable])? {
                function if function.is_factor() => {
                    Err(Notice::error(Code::BadTerm, format!("An offset must be a number, and {atom} is a factor.")))
                }
                function => Ok((variable, function)),
            }
        };
        formula.offsets.iter().map(bind).collect()
    }

    /// Refuses a term of this many columns if the model could not then be solved in reasonable time and memory.
    fn check_size(&self, term: &Term, columns: usize, widest: usize) -> Result<()> {
        let others = self.names.len().saturating_add(columns) - widest;
        let problem = if widest > limits::LEVELS {
            "has a term of more than 50,000 coefficients"
        } else if others > limits::COEFFICIENTS {
            "passes 2,000 coefficients besides those of its largest term"
        } else if others * widest > limits::CROSSED {
            "has too many coefficients: its largest term's times all the others' pass 20 million"
        } else {
            return Ok(());
        };
        let message = format!(
            "With {term} the model {problem}, which is the limit. Group its levels with band(x, width), or leave it out."
        );
        Err(Notice::error(Code::TooLarge, message))
    }

    /// Adds a term, names each of its columns, and gives any penalty that it has.
    fn push(&mut self, term: &Term, parts: Vec<CodedAtom>, frame: &Frame) -> Result<Option<Penalty>> {
        let coded = CodedTerm { parts, first_column: self.names.len(), centre: 0.0 };
        let columns = coded.first_column..coded.first_column.saturating_add(coded.columns());
        if columns.len() > self.widest.len() && !coded.parts.iter().any(CodedAtom::is_ordered) {
            self.widest = columns.clone();
        }
        self.check_size(term, columns.len(), self.widest.len())?;

        let source = term.to_string();
        // A penalised term's name stands once, before its levels, and does not change with its penalty.
        let heads: Vec<String> = match term.penalised() {
            Some(_) => vec![term.with_penalty(None).to_string()],
            None => term.0.iter().map(Atom::to_string).collect(),
        };
        for column in 0..columns.len() {
            let mut rest = column;
            let labels = coded.parts.iter().enumerate().map(|(at, part)| {
                let label = part.label(rest % part.columns(), &frame.variables[part.variable]);
                rest /= part.columns();
                format!("{}{label}", heads.get(at).map_or("", String::as_str))
            });
            let name = labels.collect::<Vec<_>>().join(":");
            self.names.push(if coded.parts.is_empty() { "(Intercept)".to_owned() } else { name });
            self.sources.push(source.clone());
        }
        let penalty = coded.parts.first().and_then(|part| Penalty::new(term, columns, &part.levels));
        let upper = coded.parts.first().filter(|part| part.basis == Basis::LowerKnot).map(|_| {
            let mut upper = coded.clone();
            upper.parts[0].basis = Basis::UpperKnot;
            upper
        });
        self.terms.extend([coded].into_iter().chain(upper));
        Ok(penalty)
    }

    /// The design's row at a point. `None` where the point has a level that the fit never saw.
    pub fn row(&self, point: &[f64]) -> Option<Sparse> {
        let mut row = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let entries = || term.parts.iter().map(|part| part.entry(point[part.variable]));
            if term.centre == 0.0 && entries().flatten().any(|(_, value)| value == 0.0) {
                continue;
            }
            entries().try_for_each(|entry| entry.map(drop))?;
            row.push(term.combine(entries().flatten()));
        }
        Some(row)
    }

    /// A coefficient as it would be without centring.
    pub fn coefficient(&self, column: usize) -> Sparse {
        let shifts = self
            .terms
            .iter()
            .filter(|term| column == 0 && term.centre != 0.0)
            .map(|term| (term.first_column, -term.centre));
        [(column, 1.0)].into_iter().chain(shifts).collect()
    }
}

/// The middle of a numeric term's range, where that range lies far from zero.
fn centre(term: &CodedTerm, frame: &Frame, rows: &[(u32, bool)]) -> f64 {
    if term.parts.is_empty() || term.parts.iter().any(|part| part.basis != Basis::Number) {
        return 0.0;
    }
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for &(row, _) in rows {
        let value: f64 =
            term.parts.iter().map(|part| part.function.of(frame.variables[part.variable].at(row as usize))).product();
        (low, high) = (low.min(value), high.max(value));
        if low <= 0.0 && high >= 0.0 {
            return 0.0;
        }
    }
    if low.abs().min(high.abs()) > 10.0 * (high - low) && low < high { (low + high) / 2.0 } else { 0.0 }
}
