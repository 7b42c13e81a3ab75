//! Claims and exposure by class and period, from one long table or from a table for each.
//!
//! ```text
//! long, blocks   find the columns, or blocks of columns, that hold figures
//! candidates     choose which give exposure, claims and cost
//! keys, wide     read each figure's class and period
//! pairing        match separate blocks by class and period
//! recipe         turn rates, averages and months into totals and years
//! repeats        settle rows that share a class and a period
//! netting        set cancellations against their own policies
//! cell_sums      sum into cells, and say what could not be used
//! ```
//!
//! Start at [`Experience::of_table`] or [`Experience::of_tables`].

mod blocks;
mod candidates;
mod cell_sums;
mod keys;
mod long;
mod netting;
mod pairing;
mod recipe;
mod repeats;
mod totals;
mod wide;

pub(crate) use keys::{label_columns, labels, read_periods};
pub(crate) use netting::net;
pub use pairing::subject;

use crate::notice::{Code, Notice, Result, about};
use crate::table::{EXACT_FIT, Role, Roles, Table, Timeline};

/// The measures, in the order that their figures are kept.
const MEASURES: [Role; 3] = [Role::Exposure, Role::Claims, Role::Cost];
// Each measure's place in that order.
const EXPOSURE: usize = 0;
const CLAIMS: usize = 1;
const COST: usize = 2;
/// The roles that a column of experience can have.
pub const ROLES: [Role; 6] = [Role::Class, Role::District, Role::Period, Role::Exposure, Role::Claims, Role::Cost];

/// The role that each column of a long table is read in.
pub(crate) fn roles(table: &Table) -> Result<Roles<'_>> {
    Ok(long::Columns::find(table, &mut Vec::new())?.roles)
}

/// A rating factor and its levels, in natural order.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    /// What terms call it: `class`, `district`, or its column's heading.
    pub name: String,
    /// Their labels. A cell refers to one by its index here.
    pub levels: Vec<String>,
}

/// The sums for one combination of levels in one period.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cell {
    /// A level of each of the experience's factors.
    pub levels: Vec<usize>,
    /// Its position on the timeline, and 0 where there are no periods.
    pub period: f64,
    /// The years of exposure whose claims are known.
    pub exposure: f64,
    /// The claims on that exposure. The two give a frequency.
    pub claims: f64,
    /// The claims whose cost is known.
    pub costed_claims: f64,
    /// The cost of those claims, in dollars. The two give a size.
    pub cost: f64,
    /// All the years of exposure, even where the claims are unknown.
    pub all_exposure: f64,
    /// All the claims, even those with no exposure or no known cost.
    pub all_claims: f64,
}

/// Exposure, claims and cost, summed by rating factor and period.
#[derive(Clone, Debug, PartialEq)]
pub struct Experience {
    /// `class` first, then `district` if there is one, then any further rating factors.
    pub factors: Vec<Factor>,
    /// `None` where the data has no periods.
    pub timeline: Option<Timeline>,
    /// In order of level and period, whatever the order of the rows.
    pub cells: Vec<Cell>,
    /// Whether any claims have a cost, so that size can be modelled.
    pub has_cost: bool,
}

impl Experience {
    /// From one table: a row for each class and period, or the measures side by side under their years.
    ///
    /// ```
    /// use ratebook_core::experience::Experience;
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let notices = &mut Vec::new();
    /// let text = "Class,Year,Exposure,Claims\n1,2020,1000,20\n1,2021,1100,25\n2,2020,500,30\n2,2021,550,28\n";
    /// let table = Table::read(&Source::of(text), notices).unwrap();
    ///
    /// let experience = Experience::of_table(&table, notices).unwrap();
    /// assert_eq!(experience.classes(), ["1", "2"]);
    /// assert_eq!(experience.cells.iter().map(|cell| cell.claims).sum::<f64>(), 103.0);
    /// ```
    pub fn of_table(table: &Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &table.with_sections(notices);
        table.require_fit(false)?;
        match blocks::of_all(table)? {
            Some(blocks) => pairing::join(&blocks, &MEASURES, notices),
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
        pairing::join(&blocks, &MEASURES, notices)
    }

    /// From a table of exposure alone. Only each cell's `all_exposure` is filled in.
    pub(crate) fn of_exposure(table: &Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = table.with_sections(notices);
        table.require_fit(false)?;
        let mut blocks = blocks::of_measure(&table, Role::Exposure)?;
        blocks.retain(|block| !matches!(block.candidate.measure(), Some(Role::Claims | Role::Cost)));
        let experience = pairing::join(&blocks, &[Role::Exposure], notices)?;
        notices.retain(|notice| notice.code != Code::UnknownClaims);
        Ok(experience)
    }

    /// The labels of the vehicle types, in natural order.
    pub fn classes(&self) -> &[String] {
        &self.factors[0].levels
    }

    /// The labels of the districts. `None` where the data has none.
    pub fn districts(&self) -> Option<&[String]> {
        self.factors.get(1).filter(|factor| factor.name == "district").map(|factor| &factor.levels[..])
    }

    /// The periods, in order.
    pub fn periods(&self) -> Vec<f64> {
        crate::stats::sorted_distinct(self.cells.iter().map(|cell| cell.period))
    }

    /// A period as it is shown, such as `2014/15`, or `All` where there are no periods.
    pub fn period_label(&self, period: f64) -> String {
        self.timeline.as_ref().map_or_else(|| "All".to_owned(), |timeline| timeline.label(period))
    }

    /// Only the periods before this one.
    pub fn before(&self, period: f64) -> Self {
        Self { cells: self.cells.iter().filter(|cell| cell.period < period).cloned().collect(), ..self.clone() }
    }
}
