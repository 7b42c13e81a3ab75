//! The variables that a size model can name, and its fit.

use super::counts::Ultimates;
use super::read::Book;
use super::time::{Timing, timing};
use crate::notice::{Notice, Result};
use crate::stats::{Family, Fit, Formula, Frame, Kind, Observations, Variable};
use crate::table::{Grain, Role, Roles, Timeline};
use crate::text::quoted;
use std::rc::Rc;

/// Frequency before a law change is the mean over this many years.
const YEARS_BEFORE: f64 = 2.0;

/// Claims with everything derived that does not depend on the model.
pub struct Prepared {
    pub book: Rc<Book>,
    pub(super) timing: Timing,
    /// The first accident period under the new law.
    pub(super) law_change: Option<f64>,
    /// For each cohort, the frequency before the law change over its own.
    pub(super) frequency_ratios: Vec<f64>,
    derived: Vec<Variable>,
}

pub struct SizeModel {
    pub formula: Formula,
    pub frame: Frame,
    pub fit: Fit,
}

/// The vehicle-years in each of some periods.
pub type Exposure<'a> = &'a dyn Fn(&Timeline, &[f64], &mut Vec<Notice>) -> Result<Vec<Option<f64>>>;

fn frequency_ratios(timing: &Timing, change: f64, exposure: Exposure, notices: &mut Vec<Notice>) -> Result<Vec<f64>> {
    let timeline = Timeline::Calendar(timing.grain);
    let before = change - YEARS_BEFORE * timeline.per_year() as f64..change;
    let mut ratios = Vec::new();
    for cohorts in timing.cohorts.chunk_by(|a, b| a.severity == b.severity) {
        let years = exposure(&timeline, &cohorts.iter().map(|cohort| cohort.period).collect::<Vec<_>>(), notices)?;
        let earlier = cohorts.iter().zip(&years).filter(|(cohort, _)| before.contains(&cohort.period));
        let (claims, vehicles) = earlier.fold((0.0, 0.0), |sums, (cohort, years)| {
            years.map_or(sums, |years| (sums.0 + cohort.ultimate(), sums.1 + years))
        });
        if vehicles == 0.0 {
            return Err(Notice::error(
                "bad_value",
                "The law change needs some accident periods, with their exposure, before it.",
            ));
        }
        let ratio = |ultimate: f64, years: Option<f64>| {
            Some(claims / vehicles * years? / ultimate).filter(|ratio| ratio.is_normal())
        };
        ratios.extend(
            cohorts.iter().zip(years).map(|(cohort, years)| {
                ratio(cohort.ultimate(), years).filter(|_| cohort.period >= change).unwrap_or(1.0)
            }),
        );
    }
    Ok(ratios)
}

impl Prepared {
    pub fn new(
        book: Rc<Book>,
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
                .ok_or_else(|| Notice::error("bad_period", message).at("claims.law_change"))
        };
        let law_change = law_change.map(position).transpose()?;
        let ratios = law_change
            .map(|change| {
                crate::notice::about("", "claims.law_change", notices, |notices| {
                    frequency_ratios(&timing, change, exposure, notices)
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
            let mut falls = vec![f64::NAN; book.amounts.len()];
            timing
                .cohorts
                .iter()
                .zip(ratios)
                .for_each(|(cohort, ratio)| cohort.rows.iter().for_each(|&row| falls[row] = ratio.ln()));
            derived.push(Variable::new("fall", Kind::Number, falls));
        }
        derived.extend(book.labels.iter().cloned());
        Ok(Self {
            frequency_ratios: ratios.unwrap_or_else(|| vec![1.0; timing.cohorts.len()]),
            book,
            timing,
            law_change,
            derived,
        })
    }

    pub fn grain(&self) -> Grain {
        self.timing.grain
    }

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
                    "missing_column",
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

    pub fn default_terms(&self) -> String {
        [("severity", self.book.severities().len() > 1), ("time", self.has("time")), ("1", true)]
            .into_iter()
            .filter(|(_, wanted)| *wanted)
            .map(|(term, _)| term)
            .collect::<Vec<_>>()
            .join(" + ")
    }

    pub fn formula(&self, terms: &str) -> Result<Formula> {
        Formula::parse(&if terms.trim().is_empty() { self.default_terms() } else { terms.to_owned() }, &self.names())
    }

    /// Fits the positive settlements among the rows that pass a test.
    pub fn fit(
        &self,
        formula: Formula,
        family: Family,
        keep: &dyn Fn(usize) -> bool,
        notices: &mut Vec<Notice>,
    ) -> Result<SizeModel> {
        let mut frame = Frame::default();
        for atom in formula.atoms() {
            if !frame.names().contains(&atom.column) {
                frame.variables.push(self.variable(&atom.column, notices)?);
            }
        }
        let amounts = &self.book.amounts;
        let weights = (0..amounts.len()).map(|row| f64::from(amounts[row] > 0.0 && keep(row))).collect();
        let fit = Fit::new(
            &formula,
            &frame,
            Observations { response: amounts.clone(), weights, exposure: None },
            family,
            notices,
        )?;
        Ok(SizeModel { formula, frame, fit })
    }
}

impl SizeModel {
    /// The fitted size of any claim, whether or not the fit saw it.
    pub fn expected(&self, row: usize) -> Option<f64> {
        Some(self.fit.fitted[row]).filter(|&mean| mean > 0.0).or_else(|| self.fit.mean(&self.frame.point(row)))
    }
}
