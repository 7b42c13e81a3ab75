//! An atom with its literals read against its column: the function that gives its value, or its level.

use super::arithmetic::Arithmetic;
use super::formula::{Atom, Operation};
use super::frame::{Kind, Variable};
use super::penalised::{Form, Penalised};
use super::positions::positions;
use crate::notice::{Code, Notice, Result};
use crate::table::{Grain, Mark, Timeline, number};
use crate::text::{natural_order, quoted};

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
    /// A function of the position that each label has along a line.
    OfLabels(Vec<f64>, Box<Self>),
}

impl Function {
    /// Reads an atom's literals against its column, and refuses an operation that the column cannot bear.
    pub fn bind(atom: &Atom, variable: &Variable) -> Result<Self> {
        let refuse = |problem: &str| Err(Notice::error(Code::BadTerm, format!("In {atom}, {problem}")));
        let value = |literal: &String| variable.value_of(literal).map_err(|error| error.within(&atom.to_string()));
        let is_text = matches!(variable.kind, Kind::Text(_));
        Ok(match &atom.operation {
            Operation::Penalised(penalised) => return Self::within(penalised, atom, variable),
            Operation::Plain if variable.kind == Kind::Number => Self::Line,
            Operation::Plain | Operation::Factor => Self::Levels,
            Operation::Is(literals) => Self::Is(literals.iter().map(value).collect::<Result<_>>()?),
            _ if is_text => {
                return refuse(&format!(
                    "{} holds text, which has no order. Use it alone, or in is(x, a, b). If its labels are numbers, smooth(x), fuse(x) and shrink(band(x, width)) take them.",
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

    /// The function that a penalised term is of: levels to shrink, or a number to smooth or fuse.
    fn within(penalised: &Penalised, atom: &Atom, variable: &Variable) -> Result<Self> {
        let refuse = |problem: &str| Err(Notice::error(Code::BadTerm, format!("In {atom}, {problem}")));
        let is_whole = matches!(penalised.inner, Operation::Plain | Operation::Factor);
        let inner = Atom::new(&atom.column, penalised.inner.clone());
        let function = match (&variable.kind, &penalised.form) {
            (Kind::Text(labels), Form::ShrinkToAdopted(logs)) if is_whole && logs.len() == labels.len() => Self::Levels,
            (_, Form::ShrinkToAdopted(_)) => {
                return refuse(
                    "there are no adopted values. With a column of them, write shrink(x) + offset(log(column)).",
                );
            }
            (_, Form::Shrink) if is_whole => Self::Levels,
            (Kind::Text(labels), _) if is_whole => {
                Self::OfLabels(positions(labels).unwrap_or_else(|| ranks(labels)), Box::new(Self::Line))
            }
            (Kind::Text(labels), _) => match positions(labels) {
                Some(positions) => {
                    let numbers = Variable::new(&variable.name, Kind::Number, []);
                    Self::OfLabels(positions, Box::new(Self::bind(&inner, &numbers)?))
                }
                None => Self::bind(&inner, variable)?,
            },
            _ if is_whole => Self::Line,
            _ => Self::bind(&inner, variable)?,
        };
        if !penalised.form.is_ordered() && !function.is_factor() {
            return refuse(&format!(
                "only levels can be shrunk, and {inner} is a number. Try smooth(x), or band(x, width)."
            ));
        }
        Ok(function)
    }

    pub fn is_factor(&self) -> bool {
        if let Self::OfLabels(_, function) = self {
            return function.is_factor();
        }
        matches!(self, Self::Levels | Self::Band(_) | Self::Season(_))
    }

    /// The number, or for a factor the value that names its level.
    pub fn of(&self, x: f64) -> f64 {
        match self {
            _ if x.is_nan() => x,
            Self::Line | Self::Levels => x + 0.0,
            Self::OfLabels(positions, function) => {
                positions.get(x as usize).filter(|_| x >= 0.0).map_or(f64::NAN, |&position| function.of(position))
            }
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

/// Each label's place in natural order.
pub(super) fn ranks(labels: &[String]) -> Vec<f64> {
    let mut order: Vec<usize> = (0..labels.len()).collect();
    order.sort_by(|&a, &b| natural_order(&labels[a], &labels[b]));
    let mut ranks = vec![0.0; labels.len()];
    order.into_iter().enumerate().for_each(|(rank, label)| ranks[label] = rank as f64);
    ranks
}
