//! Claims and exposure by class and period, from one long table or from a table for each.

mod blocks;
mod candidates;
mod cell_sums;
mod keys;
mod long;
mod pairing;
mod recipe;
mod repeats;
mod totals;
mod wide;

pub use pairing::subject;

use crate::notice::{Notice, Result, about};
use crate::table::{Role, Roles, Table, Timeline};

/// The measures, in the order that their figures are kept.
const MEASURES: [Role; 3] = [Role::Exposure, Role::Claims, Role::Cost];
/// The roles that a column of experience can have.
pub const ROLES: [Role; 6] = [Role::Class, Role::District, Role::Period, Role::Exposure, Role::Claims, Role::Cost];

/// The role that each column of a long table is read in.
pub(crate) fn roles(table: &Table) -> Result<Roles<'_>> {
    Ok(long::Columns::find(table, &mut Vec::new())?.roles)
}

/// A rating factor and its levels, in natural order.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    pub name: String,
    pub levels: Vec<String>,
}

/// The sums for one combination of levels in one period.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// A level of each of the experience's factors.
    pub levels: Vec<usize>,
    pub period: f64,
    /// The exposure and claims that are known together, and so give a frequency.
    pub exposure: f64,
    pub claims: f64,
    /// The claims and cost that are known together, and so give a size.
    pub costed_claims: f64,
    pub cost: f64,
    pub all_exposure: f64,
    pub all_claims: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Experience {
    /// `class` first, then `district` if there is one, then any further rating factors.
    pub factors: Vec<Factor>,
    /// `None` where the data has no periods.
    pub timeline: Option<Timeline>,
    /// In order of level and period, whatever the order of the rows.
    pub cells: Vec<Cell>,
    pub has_cost: bool,
}

impl Experience {
    /// From one table: a row for each class and period, or the measures side by side under their years.
    pub fn of_table(table: &Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &table.with_sections(notices);
        table.require_fit(false)?;
        match blocks::of_all(table)? {
            Some(blocks) => pairing::join(&blocks, notices),
            None => long::read(table, notices),
        }
    }

    /// From a table for each measure.
    pub fn of_tables(
        exposure: &Table,
        claims: &Table,
        cost: Option<&Table>,
        notices: &mut Vec<Notice>,
    ) -> Result<Self> {
        let mut blocks = Vec::new();
        for (table, measure) in [exposure, claims].into_iter().chain(cost).zip(MEASURES) {
            let (subject, field) = pairing::subject(measure);
            blocks.extend(about(subject, field, notices, |notices| {
                let table = table.with_sections(notices);
                table.require_fit(false)?;
                blocks::of_measure(&table, measure)
            })?);
        }
        pairing::join(&blocks, notices)
    }

    pub fn classes(&self) -> &[String] {
        &self.factors[0].levels
    }

    pub fn districts(&self) -> Option<&[String]> {
        self.factors.get(1).filter(|factor| factor.name == "district").map(|factor| &factor.levels[..])
    }

    /// The periods, in order.
    pub fn periods(&self) -> Vec<f64> {
        crate::stats::sorted_distinct(self.cells.iter().map(|cell| cell.period))
    }

    pub fn period_label(&self, period: f64) -> String {
        self.timeline.as_ref().map_or_else(|| "All".to_owned(), |timeline| timeline.label(period))
    }

    /// Only the periods before this one.
    pub fn before(&self, period: f64) -> Self {
        Self { cells: self.cells.iter().filter(|cell| cell.period < period).cloned().collect(), ..self.clone() }
    }
}
