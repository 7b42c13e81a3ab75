//! The columns that a formula can name.

use crate::notice::{Code, Notice, Result};
use crate::table::number::{self, is_unknown};
use crate::table::{Coded, Column, Mark, Timeline};
use crate::text::{list, quoted, same_class};
use std::cmp::Ordering;

/// What a variable's values stand for. Every kind is stored as `f64`.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// A value is the figure itself.
    Number,
    /// A value is an index into these labels.
    Text(Vec<String>),
    /// A value is a position in time. Alone, such a column is a factor.
    Period(Timeline),
}

/// One named column, with a value for each row.
#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    /// What a formula calls it.
    pub name: String,
    /// How to read its values.
    pub kind: Kind,
    /// NaN is unknown.
    pub values: Coded<f64>,
}

/// Alphabetical and blind to case, as R orders a factor's levels.
fn alphabetical(a: &str, b: &str) -> Ordering {
    a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase)).then_with(|| b.cmp(a))
}

impl Variable {
    /// From one value for each row, with NaN for an unknown one.
    pub fn new(name: &str, kind: Kind, values: impl IntoIterator<Item = f64>) -> Self {
        let (mut known, mut entries) = (hashbrown::HashMap::new(), Vec::new());
        let mut code = |value: f64| {
            *known.entry(value.to_bits()).or_insert_with(|| {
                entries.push(value);
                entries.len() as u32 - 1
            })
        };
        let codes = values.into_iter().map(&mut code).collect();
        Self { name: name.to_owned(), kind, values: Coded { codes, entries } }
    }

    /// Labels, put in the given order.
    pub fn of_labels(name: &str, texts: Coded<impl AsRef<str>>, order: fn(&str, &str) -> Ordering) -> Self {
        let mut labels: Vec<String> =
            texts.entries.iter().map(AsRef::as_ref).filter(|text| !is_unknown(text)).map(str::to_owned).collect();
        labels.sort_by(|a, b| order(a, b));
        labels.dedup();
        let values = texts.map(|text| {
            labels.binary_search_by(|label| order(label, text.as_ref())).map_or(f64::NAN, |index| index as f64)
        });
        Self { name: name.to_owned(), kind: Kind::Text(labels), values }
    }

    /// A table's column: figures, periods or labels, by what it holds.
    pub fn read(column: Column, as_labels: bool, notices: &mut Vec<Notice>) -> Result<Self> {
        let name = column.name();
        if !as_labels && column.holds_figures() {
            return Ok(Self { name, kind: Kind::Number, values: column.amounts(None, notices)? });
        }
        if !as_labels && column.holds_periods() {
            match column.read_periods(notices) {
                Ok((timeline, values)) => return Ok(Self { name, kind: Kind::Period(timeline), values }),
                Err(question) if question.code == Code::DateOrder => return Err(question),
                Err(_) => {}
            }
        }
        Ok(Self::of_labels(&name, column.texts(), alphabetical))
    }

    /// A row's value, which is NaN if unknown.
    #[inline]
    pub fn at(&self, row: usize) -> f64 {
        *self.values.at(row)
    }

    /// A value as the user would write it.
    pub fn label(&self, value: f64) -> String {
        match &self.kind {
            _ if value.is_nan() => "Unknown".to_owned(),
            Kind::Number => format!("{value:.12e}").parse::<f64>().unwrap_or(value).to_string(),
            Kind::Text(labels) => labels[value as usize].clone(),
            Kind::Period(timeline) => timeline.label(value),
        }
    }

    /// The value that a formula's literal stands for.
    pub fn value_of(&self, literal: &str) -> Result<f64> {
        let found = match &self.kind {
            Kind::Number => number::value(literal, Mark::Point),
            Kind::Period(timeline) => timeline.position(literal),
            Kind::Text(labels) => labels
                .iter()
                .position(|label| label == literal)
                .or_else(|| labels.iter().position(|label| same_class(label, literal)))
                .map(|index| index as f64),
        };
        found.ok_or_else(|| {
            let examples = list(self.distinct().into_iter().map(|value| self.label(value)));
            Notice::error(
                Code::UnknownValue,
                format!("{} is not a value of {}, which holds {examples}.", quoted(literal), quoted(&self.name)),
            )
        })
    }

    /// The known values, in order.
    pub fn distinct(&self) -> Vec<f64> {
        sorted_distinct(self.values.entries.iter().copied())
    }
}

/// Each value once, from the lowest, without NaN and with −0 taken as 0.
pub(crate) fn sorted_distinct(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().filter(|value| !value.is_nan()).map(|value| value + 0.0).collect();
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// The variables of a model, all with the same rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    /// Their order is that of the values in a point.
    pub variables: Vec<Variable>,
}

impl Frame {
    /// Finds a variable by its exact name, or failing that in any ASCII case. The error lists those there are.
    pub fn index_of(&self, name: &str) -> Result<usize> {
        let position = |test: &dyn Fn(&str) -> bool| self.variables.iter().position(|variable| test(&variable.name));
        let found = position(&|other| other == name).or_else(|| position(&|other| other.eq_ignore_ascii_case(name)));
        found.ok_or_else(|| {
            if super::formula::columns_of(name).len() > 1 {
                return Notice::error(
                    Code::BadTerm,
                    format!("In this model, arithmetic can name only one column, and {name} names more."),
                );
            }
            let columns = list(self.names().iter().map(|name| quoted(name)));
            Notice::error(
                Code::MissingColumn,
                format!("There is no column {}. The columns are {columns}.", quoted(name)),
            )
        })
    }

    /// The variable that [`Frame::index_of`] finds.
    pub fn get(&self, name: &str) -> Result<&Variable> {
        Ok(&self.variables[self.index_of(name)?])
    }

    /// The variables' names, in order.
    pub fn names(&self) -> Vec<String> {
        self.variables.iter().map(|variable| variable.name.clone()).collect()
    }

    /// One row's value of every variable: a point at which a fit can be evaluated.
    pub fn point(&self, row: usize) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.at(row)).collect()
    }
}
