//! Which coefficient each term gives a row, and with what value.
//!
//! A product of factors and numbers is non-zero in at most one of its columns, so a row of the design has at most
//! one entry for each term, however many levels there are.

use super::arithmetic::Arithmetic;
use super::formula::{Atom, Formula, Operation, Term};
use super::frame::{Frame, Kind, Variable, sorted_distinct};
use crate::limits;
use crate::notice::{Code, Notice, Result};
use crate::table::{Grain, Mark, Timeline, number};
use crate::text::quoted;

/// An atom with its literals read as values of its column.
#[derive(Clone, Debug)]
pub(crate) enum Function {
    /// The number itself.
    Line,
    Log,
    Ramp(f64, f64),
    Step(f64),
    Until(f64),
    Is(Vec<f64>),
    Arithmetic(Arithmetic),
    /// A level for each distinct value.
    Levels,
    Band(f64),
    /// With the number of periods in a year.
    Season(f64),
}

impl Function {
    /// Reads an atom's literals against its column, and refuses an operation that the column cannot bear.
    pub fn bind(atom: &Atom, variable: &Variable) -> Result<Self> {
        let refuse = |problem: &str| Err(Notice::error(Code::BadTerm, format!("In {atom}, {problem}")));
        let value = |literal: &String| variable.value_of(literal).map_err(|error| error.within(&atom.to_string()));
        let is_text = matches!(variable.kind, Kind::Text(_));
        Ok(match &atom.operation {
            Operation::Plain if variable.kind == Kind::Number => Self::Line,
            Operation::Plain | Operation::Factor => Self::Levels,
            Operation::Is(literals) => Self::Is(literals.iter().map(value).collect::<Result<_>>()?),
            _ if is_text => {
                return refuse(&format!(
                    "{} holds text, which has no order. Use it alone, or in is(x, a, b).",
                    quoted(&variable.name)
                ));
            }
            Operation::Log => Self::Log,
            Operation::Arithmetic(arithmetic) if arithmetic.columns().len() > 1 => Self::Line,
            Operation::Arithmetic(arithmetic) => match variable.kind {
                Kind::Number | Kind::Period(Timeline::Numbers | Timeline::Calendar(Grain::Years)) => {
                    Self::Arithmetic(arithmetic.clone())
                }
                // 2005/06 would be a division.
                _ => return refuse("arithmetic needs numbers. For periods, use ramp(x, from, to) or step(x, at)."),
            },
            Operation::Step(at) => Self::Step(value(at)?),
            Operation::Until(end) => Self::Until(value(end)?),
            Operation::Ramp(from, to) if value(from)? < value(to)? => Self::Ramp(value(from)?, value(to)?),
            Operation::Ramp(..) => return refuse("the ramp must start before it ends."),
            Operation::Band(width) => match number::value(width, Mark::Point) {
                Some(width) if width > 0.0 => Self::Band(width),
                _ => return refuse("the width must be a positive number."),
            },
            Operation::Season => match variable.kind {
                Kind::Period(Timeline::Calendar(Grain::Quarters)) => Self::Season(4.0),
                Kind::Period(Timeline::Calendar(Grain::Months)) => Self::Season(12.0),
                _ => return refuse("seasons need a column of quarters or months."),
            },
        })
    }

    pub fn is_factor(&self) -> bool {
        matches!(self, Self::Levels | Self::Band(_) | Self::Season(_))
    }

    /// The number, or for a factor the value that names its level.
    pub fn of(&self, x: f64) -> f64 {
        match self {
            _ if x.is_nan() => x,
            Self::Line | Self::Levels => x + 0.0,
            Self::Log => x.ln(),
            Self::Arithmetic(arithmetic) => arithmetic.value(&|_| x),
            Self::Ramp(from, to) => x.clamp(*from, *to) - from,
            Self::Step(at) => f64::from(x >= *at),
            Self::Until(end) => (end - x).max(0.0),
            Self::Is(values) => f64::from(values.contains(&x)),
            // 0.3 ÷ 0.1 falls a hair short of 3.
            Self::Band(width) => (x / width + 1e-9).floor() * width + 0.0,
            Self::Season(per_year) => x.rem_euclid(*per_year) + 1.0,
        }
    }
}

/// An atom, with the levels that the fitted rows give it.
#[derive(Clone, Debug)]
pub(super) struct CodedAtom {
    /// An index into the frame.
    pub variable: usize,
    function: Function,
    /// A factor's levels, in order. Empty for a number.
    levels: Vec<f64>,
    /// The level that the others are measured from, which has no column.
    reference: Option<usize>,
}

impl CodedAtom {
    pub fn columns(&self) -> usize {
        if self.function.is_factor() { self.levels.len() - usize::from(self.reference.is_some()) } else { 1 }
    }

    /// The part's column and value at `x`, or `None` for a level that the fit never saw.
    pub fn entry(&self, x: f64) -> Option<(usize, f64)> {
        let value = self.function.of(x);
        if !self.function.is_factor() {
            return value.is_finite().then_some((0, value));
        }
        let level = self.levels.binary_search_by(|level| level.total_cmp(&value)).ok()?;
        Some(match self.reference {
            Some(reference) if level == reference => (0, 0.0),
            Some(reference) if level > reference => (level - 1, 1.0),
            _ => (level, 1.0),
        })
    }
}

/// A product of atoms, whose columns of the design are consecutive.
#[derive(Clone, Debug)]
pub(super) struct CodedTerm {
    pub parts: Vec<CodedAtom>,
    pub first_column: usize,
    /// Taken off a number that is far from zero, such as a year, so that it is not mistaken for the intercept.
    pub centre: f64,
}

impl CodedTerm {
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
}

impl Coding {
    /// `rows` has one row of the frame for each group of like rows, and says whether its response is ever positive.
    #[inline(never)]
    pub fn new(formula: &Formula, frame: &Frame, rows: &[(u32, bool)], notices: &mut Vec<Notice>) -> Result<Self> {
        let mut terms: Vec<Term> = formula.terms.clone();
        terms.extend((!formula.without_intercept).then(Term::default));
        terms.sort_by_key(|term| term.0.len());
        let mut coding =
            Self { terms: Vec::new(), names: Vec::new(), sources: Vec::new(), offsets: Self::offsets(formula, frame)? };
        let mut spans_intercept = !formula.without_intercept;
        for term in &terms {
            let mut parts = Vec::new();
            for atom in &term.0 {
                let variable = frame.index_of(&atom.column)?;
                let function = Function::bind(atom, &frame.variables[variable])?;
                let mut part = CodedAtom { variable, function, levels: Vec::new(), reference: None };
                if part.function.is_factor() {
                    // As in R, a factor loses a level where the rest of its term is already in the model.
                    let rest: Vec<&Atom> = term.0.iter().filter(|other| *other != atom).collect();
                    let mut earlier = terms.iter().take_while(|other| *other != term);
                    let contrasts = if rest.is_empty() {
                        std::mem::replace(&mut spans_intercept, true)
                    } else {
                        earlier.any(|other| rest.iter().all(|atom| other.0.contains(atom)))
                    };
                    part.find_levels(&frame.variables[variable], rows, contrasts, notices);
                }
                parts.push(part);
            }
            coding.push(term, parts, frame)?;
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
        Ok(coding)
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

    /// Adds a term, and names each of its columns.
    fn push(&mut self, term: &Term, parts: Vec<CodedAtom>, frame: &Frame) -> Result<()> {
        let columns = parts.iter().fold(1, |columns: usize, part| columns.saturating_mul(part.columns()));
        if columns.saturating_add(self.names.len()) > limits::COEFFICIENTS {
            return Err(Notice::error(
                Code::TooLarge,
                format!(
                    "With {term} the model passes 2,000 coefficients, which is the limit. Group its levels with band(x, width), or leave it out."
                ),
            ));
        }
        let atoms: Vec<String> = term.0.iter().map(Atom::to_string).collect();
        let (first_column, source) = (self.names.len(), atoms.join(":"));
        for column in 0..columns {
            let mut rest = column;
            let labels = atoms.iter().zip(&parts).map(|(atom, part)| {
                let level = rest % part.columns();
                rest /= part.columns();
                let level =
                    part.levels.get(level + usize::from(part.reference.is_some_and(|reference| level >= reference)));
                let label = |&level: &f64| {
                    if let Function::Season(_) = part.function {
                        level.to_string()
                    } else {
                        frame.variables[part.variable].label(level)
                    }
                };
                format!("{atom}{}", level.map(label).unwrap_or_default())
            });
            self.names.push(if parts.is_empty() {
                "(Intercept)".to_owned()
            } else {
                labels.collect::<Vec<_>>().join(":")
            });
            self.sources.push(source.clone());
        }
        self.terms.push(CodedTerm { parts, first_column, centre: 0.0 });
        Ok(())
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

impl CodedAtom {
    /// With `contrasts`, one level becomes the reference and has no column.
    fn find_levels(&mut self, variable: &Variable, rows: &[(u32, bool)], contrasts: bool, notices: &mut Vec<Notice>) {
        // Whether each entry occurs with only zeros, and whether it does with a positive response.
        let mut seen = vec![[false; 2]; variable.values.entries.len()];
        for &(row, positive) in rows {
            seen[variable.values.codes[row as usize] as usize][usize::from(positive)] = true;
        }
        let levels = |wanted: fn([bool; 2]) -> bool| {
            let entries = variable.values.entries.iter().zip(&seen).filter(|(_, seen)| wanted(**seen));
            sorted_distinct(entries.map(|(&x, _)| self.function.of(x)))
        };
        let (all, positive) = (levels(|[zero, positive]| zero || positive), levels(|[_, positive]| positive));
        // Nothing can be measured from a level whose mean is zero.
        let reference = all.iter().position(|level| Some(level) == positive.first()).unwrap_or(0);
        if contrasts && reference > 0 {
            let message = format!(
                "The first level of {} has only zeros, so the others are measured from {}.",
                quoted(&variable.name),
                variable.label(all[reference])
            );
            notices.push(Notice::info(Code::ReferenceLevel, message));
        }
        (self.levels, self.reference) = (all, contrasts.then_some(reference));
    }
}

/// The middle of a numeric term's range, where that range lies far from zero.
fn centre(term: &CodedTerm, frame: &Frame, rows: &[(u32, bool)]) -> f64 {
    if term.parts.is_empty() || term.parts.iter().any(|part| part.function.is_factor()) {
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
