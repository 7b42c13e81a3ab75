//! The terms whose coefficients are held together by a penalty, as they are written.
//!
//! ```text
//! penalised = "shrink(" atom { ":" atom } [ ", adopted" ] [ "," penalty ] ")"
//!           | ( "smooth" | "fuse" ) "(" atom [ ", rising" | ", falling" ] [ "," penalty ] ")"
//! ```
//!
//! Without a penalty, the data sets one. `penalty.rs` says what each form penalises.

use super::formula::{Atom, Operation, Parser, Term};
use crate::notice::Result;
use crate::table::{Mark, number};
use crate::text::quoted;
use std::fmt;

/// A penalised term's treatment of one of its columns.
#[derive(Clone, Debug, PartialEq)]
pub struct Penalised {
    /// What holds its coefficients together.
    pub form: Form,
    /// What is done to the column first, such as banding.
    pub inner: Operation,
    /// `None` to let the data set it.
    pub penalty: Option<f64>,
}

/// What holds a penalised term's coefficients together.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// Each level is drawn towards the mean.
    Shrink,
    /// Each level is drawn towards a value of its own. These are their logs, in the order of the column's labels, with
    /// NaN where there is none. A study fills them in.
    ShrinkToAdopted(Vec<f64>),
    /// A curve that is drawn towards a straight line.
    Smooth(Option<Direction>),
    /// Neighbours are drawn together until they form bands.
    Fuse(Option<Direction>),
}

/// The only way that a curve or a run of bands may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// It never falls.
    Rising,
    /// It never rises.
    Falling,
}

impl Form {
    /// Whether it needs its column's values in order.
    pub fn is_ordered(&self) -> bool {
        matches!(self, Self::Smooth(_) | Self::Fuse(_))
    }

    pub(super) fn direction(&self) -> Option<Direction> {
        match self {
            Self::Smooth(direction) | Self::Fuse(direction) => *direction,
            _ => None,
        }
    }
}

impl Atom {
    /// `None` for an ordinary atom.
    pub fn penalised(&self) -> Option<&Penalised> {
        if let Operation::Penalised(penalised) = &self.operation { Some(penalised) } else { None }
    }

    /// What is done to the column, apart from any penalty.
    pub fn inner(&self) -> &Operation {
        self.penalised().map_or(&self.operation, |penalised| &penalised.inner)
    }
}

impl Term {
    /// A penalised term of some ordinary atoms.
    pub fn penalise(atoms: &[Atom], form: &Form, penalty: Option<f64>) -> Self {
        let wrap = |atom: &Atom| {
            let penalised = Penalised { form: form.clone(), inner: atom.inner().clone(), penalty };
            Atom::new(&atom.column, Operation::Penalised(Box::new(penalised)))
        };
        Self(atoms.iter().map(wrap).collect())
    }

    /// `None` for an ordinary term.
    pub fn penalised(&self) -> Option<&Penalised> {
        self.0.first()?.penalised()
    }

    /// The same term with another penalty. An ordinary term stays as it is.
    pub fn with_penalty(&self, penalty: Option<f64>) -> Self {
        self.penalised().map_or_else(|| self.clone(), |own| Self::penalise(&self.0, &own.form, penalty))
    }

    /// Whether one of the two is penalised, and each gives the whole effect of the same columns.
    pub fn replaces(&self, other: &Self) -> bool {
        let is_whole = |term: &Self| {
            term.penalised().is_some()
                || matches!(&term.0[..], [only] if matches!(only.operation, Operation::Plain | Operation::Factor))
        };
        let has = |atom: &Atom| other.0.iter().any(|own| own.column.eq_ignore_ascii_case(&atom.column));
        let same_columns = self.0.len() == other.0.len() && self.0.iter().all(has);
        same_columns && is_whole(self) && is_whole(other) && self.penalised().or(other.penalised()).is_some()
    }
}

impl Penalised {
    pub(super) fn write(&self, atoms: &[Atom], f: &mut fmt::Formatter) -> fmt::Result {
        let name = match self.form {
            Form::Shrink | Form::ShrinkToAdopted(_) => "shrink",
            Form::Smooth(_) => "smooth",
            Form::Fuse(_) => "fuse",
        };
        let option = match (&self.form, self.form.direction()) {
            (Form::ShrinkToAdopted(_), _) => ", adopted",
            (_, Some(Direction::Rising)) => ", rising",
            (_, Some(Direction::Falling)) => ", falling",
            (_, None) => "",
        };
        let inner = Term(atoms.iter().map(|atom| Atom::new(&atom.column, atom.inner().clone())).collect());
        let penalty = self.penalty.map(|penalty| format!(", {penalty}")).unwrap_or_default();
        write!(f, "{name}({inner}{option}{penalty})")
    }
}

impl Parser<'_> {
    /// What follows the opening bracket of `shrink`, `smooth` or `fuse`.
    pub(super) fn penalised(&mut self, name: &str) -> Result<Term> {
        let mut atoms = vec![self.atom()?];
        while name == "shrink" && self.eat(':') {
            let atom = self.atom()?;
            atoms.extend((!atoms.contains(&atom)).then_some(atom));
        }
        let (mut direction, mut is_adopted, mut penalty) = (None, false, None);
        while self.eat(',') {
            let start = self.at;
            let word = self.value()?;
            match (word.as_str(), number::value(&word, Mark::Point)) {
                ("adopted", _) if name == "shrink" && atoms.len() == 1 => is_adopted = true,
                ("rising", _) if name != "shrink" && direction.is_none() => direction = Some(Direction::Rising),
                ("falling", _) if name != "shrink" && direction.is_none() => direction = Some(Direction::Falling),
                (_, Some(number)) if penalty.is_none() && number > 0.0 && number.is_finite() => penalty = Some(number),
                _ => {
                    self.at = start;
                    let words =
                        if name == "shrink" { "“adopted” for one factor" } else { "“rising” or “falling”" };
                    return Err(self.refuse(&format!(
                        "{} has no meaning here. {name}() takes {words}, and one penalty above zero.",
                        quoted(&word)
                    )));
                }
            }
        }
        self.expect(')')?;
        let form = match name {
            "smooth" => Form::Smooth(direction),
            "fuse" => Form::Fuse(direction),
            _ if is_adopted => Form::ShrinkToAdopted(Vec::new()),
            _ => Form::Shrink,
        };
        Ok(Term::penalise(&atoms, &form, penalty))
    }
}
