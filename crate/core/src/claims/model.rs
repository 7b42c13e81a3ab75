//! The variables that a size model can name, and its fit.
//!
//! ```text
//! severity, legal, class, insurer   labels
//! accident, notified, settled       periods
//! time                              operational time, from 0 to 1
//! delay                             whole months from accident to notification
//! fall                              ln(frequency before the law change ÷ the cohort's frequency)
//! ```
//!
//! Each is there only if the table has what it needs. Terms can also name any column by its heading.

use super::counts::Ultimates;
use super::law_change::{Fall, falls};
use super::read::SingleClaims;
use super::time::{Timing, timing};
use crate::notice::{Code, Notice, Result};
use crate::stats::{Family, Fit, Formula, Frame, Kind, Observations, Variable};
use crate::table::{Grain, Role, Roles, Timeline};
use crate::text::quoted;
use std::rc::Rc;

/// Claims with everything derived that does not depend on the model.
#[derive(Clone)]
pub struct Prepared {
    /// The claims as they were read.
    pub book: Rc<SingleClaims>,
    pub(super) timing: Timing,
    /// The first accident period under the new law.
    pub(super) law_change: Option<f64>,
    /// One for each cohort.
    pub(super) falls: Vec<Fall>,
    pub(super) derived: Vec<Variable>,
}

/// A GLM of claim size, with a log link.
pub struct SizeModel {
    /// Its terms.
    pub formula: Formula,
    /// The variables that the terms name, with a row for every claim, fitted or not.
    pub frame: Frame,
    /// Its coefficients and fitted sizes.
    pub fit: Fit,
}

/// The vehicle-years in each of some periods.
pub type Exposure<'a> = &'a dyn Fn(&Timeline, &[f64], &mut Vec<Notice>) -> Result<Vec<Option<f64>>>;

impl Prepared {
    /// Works out operational time and the other derived variables.
    ///
    /// `law_change` labels the first accident period under a new law, and `exposure` is called only if there is one.
    pub fn new(
        book: Rc<SingleClaims>,
        ultimates: Option<&Ultimates>,
        law_change: Option<&str>,
        exposure: Exposure,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let timing = crate::notice::about("", "claims.counts", notices, |notices| timing(&book, ultimates, notices))?;
        let position = |label: &str| {
            let message = format!(
                "{} is not an accident period. Write it as in {}.",
                quoted(label),
                timing.grain.label(timing.grain.position(2010 * 12 + 6))
            );
            Timeline::Calendar(timing.grain)
                .position(label)
                .ok_or_else(|| Notice::error(Code::BadPeriod, message).at("claims.law_change"))
        };
        let law_change = law_change.map(position).transpose()?;
        let ratios = law_change
            .map(|change| {
                crate::notice::about("", "claims.law_change", notices, |notices| {
                    falls(&timing, change, ultimates.is_some(), exposure, notices)
                })
            })
            .transpose()?;

        let mut derived = vec![book.severity.clone()];
        derived.extend(timing.times.as_ref().map(|times| Variable::new("time", Kind::Number, times.iter().copied())));
        derived.extend(book.accident.as_ref().map(|dates| dates.variable("accident", timing.grain)));
        for (name, dates) in [("notified", &book.notified), ("settled", &book.settled)] {
            derived.extend(dates.as_ref().map(|dates| dates.variable(name, dates.grain)));
        }
        if let Some((accident, notified)) = book.accident.as_ref().zip(book.notified.as_ref()) {
            let months = |row: usize| {
                accident
                    .at(row)
                    .zip(notified.at(row))
                    .map_or(f64::NAN, |(from, to)| (to.middle() - from.middle()).round().max(0.0))
            };
            derived.push(Variable::new("delay", Kind::Number, (0..book.amounts.len()).map(months)));
        }
        if let Some(ratios) = &ratios {
            let mut logs = vec![f64::NAN; book.amounts.len()];
            timing
                .cohorts
                .iter()
                .zip(ratios)
                .for_each(|(cohort, ratio)| cohort.rows.iter().for_each(|&row| logs[row] = ratio.own.ln()));
            derived.push(Variable::new("fall", Kind::Number, logs));
        }
        derived.extend(book.labels.iter().cloned());
        Ok(Self {
            falls: ratios.unwrap_or_else(|| vec![Fall::default(); timing.cohorts.len()]),
            book,
            timing,
            law_change,
            derived,
        })
    }

    /// The length of the accident periods.
    pub fn grain(&self) -> Grain {
        self.timing.grain
    }

    /// Whether there is a derived variable of this name, in lower case.
    pub fn has(&self, name: &str) -> bool {
        self.derived.iter().any(|variable| variable.name == name)
    }

    /// The derived variables, then the table's columns that have no role.
    pub fn names(&self) -> Vec<String> {
        self.derived
            .iter()
            .map(|variable| variable.name.clone())
            .chain(self.book.others.iter().filter(|name| !self.has(name)).cloned())
            .collect()
    }

    /// A derived variable, or any column of the table as it stands.
    pub fn variable(&self, name: &str, notices: &mut Vec<Notice>) -> Result<Variable> {
        let table = &self.book.table;
        let found = self.derived.iter().find(|variable| variable.name == name.to_lowercase());
        let variable = match (found, table.named(name)) {
            (Some(variable), _) => variable.clone(),
            (None, Ok(column)) => {
                Variable::read(column, Roles::chosen(table)?.of(column) == Some(Role::Factor), notices)?
            }
            (None, Err(_)) => {
                let hint = match name {
                    "fall" => " Set the law change first.",
                    "time" => " It needs a column of operational time, or accident and settlement dates.",
                    _ => "",
                };
                return Err(Notice::error(
                    Code::MissingColumn,
                    format!(
                        "There is no variable {}.{hint} The variables are {}.",
                        quoted(name),
                        crate::text::list(self.names())
                    ),
                ));
            }
        };
        Ok(Variable { name: name.to_owned(), ..variable })
    }

    /// Severity, operational time and a step at the law change, as far as the claims have them.
    pub fn default_terms(&self) -> String {
        let law = self.law_step();
        let terms = [
            (self.book.severities().len() > 1).then_some("severity"),
            self.has("time").then_some("time"),
            law.as_deref(),
            Some("1"),
        ];
        terms.into_iter().flatten().collect::<Vec<_>>().join(" + ")
    }

    /// The term for accidents since the law changed.
    pub(super) fn law_step(&self) -> Option<String> {
        let change = self.law_change.filter(|_| self.has("accident"))?;
        Some(format!("step(accident, {})", self.grain().label(change as i32)))
    }

    /// Parses some terms, or the default ones if they are blank.
    pub fn formula(&self, terms: &str) -> Result<Formula> {
        Formula::parse(&if terms.trim().is_empty() { self.default_terms() } else { terms.to_owned() }, &self.names())
    }

    /// The variables that some terms name.
    pub(super) fn frame(&self, formula: &Formula, notices: &mut Vec<Notice>) -> Result<Frame> {
        let mut frame = Frame::default();
        for atom in formula.atoms() {
            if !frame.names().contains(&atom.column) {
                frame.variables.push(self.variable(&atom.column, notices)?);
            }
        }
        Ok(frame)
    }

    /// Fits the positive settlements among the rows that pass a test.
    ///
    /// ```
    /// use ratebook_core::claims::{Prepared, SingleClaims};
    /// use ratebook_core::stats::Family;
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let notices = &mut Vec::new();
    /// let text = "severity,amount\n2,1000\n2,3000\n3,7000\n3,9000\n3,0\n";
    /// let table = Table::read(&Source::of(text), notices).unwrap();
    /// let book = SingleClaims::read(&table, notices).unwrap();
    /// let claims = Prepared::new(book.into(), None, None, &|_, _, _| Ok(Vec::new()), notices).unwrap();
    /// let model = claims.fit(claims.formula("severity").unwrap(), Family::GAMMA, &|_| true, notices).unwrap();
    /// // Each severity's size is the mean of its claims, without the nil one.
    /// assert_eq!(model.expected(0).unwrap().round(), 2000.0);
    /// assert_eq!(model.expected(2).unwrap().round(), 8000.0);
    /// ```
    pub fn fit(
        &self,
        formula: Formula,
        family: Family,
        keep: &dyn Fn(usize) -> bool,
        notices: &mut Vec<Notice>,
    ) -> Result<SizeModel> {
        let frame = self.frame(&formula, notices)?;
        SizeModel::of_positive(formula, frame, self.book.amounts.clone(), keep, family, notices)
    }
}

impl SizeModel {
    /// Fits the costs above zero, with equal weights, among the rows that pass a test. There is a cost for each row.
    pub(super) fn of_positive(
        formula: Formula,
        frame: Frame,
        costs: Vec<f64>,
        keep: &dyn Fn(usize) -> bool,
        family: Family,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let weights = (0..costs.len()).map(|row| f64::from(costs[row] > 0.0 && keep(row))).collect();
        let observations = Observations { response: costs, weights, exposure: None };
        let fit = Fit::new(&formula, &frame, observations, family, notices)?;
        Ok(Self { formula, frame, fit })
    }

    /// The fitted size of any claim, whether or not the fit saw it.
    pub fn expected(&self, row: usize) -> Option<f64> {
        Some(self.fit.fitted[row]).filter(|&mean| mean > 0.0).or_else(|| self.fit.mean(&self.frame.point(row)))
    }
}
