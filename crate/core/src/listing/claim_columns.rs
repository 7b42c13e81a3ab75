//! Whether a table lists claims, and which of its columns say whose each row is and when.

use super::amounts::cost_columns;
use super::headings::{
    ACCIDENT, CLAIM, Finder, NOTIFIED, PAID_ON, PERIOD_OF_ROW, POLICY, SETTLED, VALUED, VEHICLE, squeezed,
};
use crate::notice::Result;
use crate::table::{Column, EXACT_FIT, Role, Table};

/// A claim listing's columns, by their indices.
#[derive(Default)]
pub(super) struct ClaimColumns {
    pub number: Option<usize>,
    pub policy: Option<usize>,
    pub vehicle: Option<usize>,
    pub accident: Option<usize>,
    pub notified: Option<usize>,
    pub settled: Option<usize>,
    pub paid_on: Option<usize>,
    pub valued: Option<usize>,
    /// A number of claims on each row, where a row may stand for none or several.
    pub count: Option<usize>,
}

/// The columns of claim numbers. Under a bare "claim", small figures are as likely to be counts.
pub(super) fn number_columns<'t>(finder: &Finder<'t>) -> Vec<Column<'t>> {
    let is_bare = |column: &Column| ["claim", "clm"].contains(&squeezed(&column.name()).as_str());
    let is_number = |column: &Column| {
        let is_dated = finder.candidates(&ACCIDENT).iter().any(|column| column.holds_days() == Some(true));
        let has_zero = (0..finder.table.len().min(500)).any(|row| column.text(row) == "0");
        !column.subject().own.is_empty()
            || !column.holds_figures()
            || !has_zero && (!is_bare(column) || is_dated || finder.has(&POLICY) && column.distinct() > 2)
    };
    finder.candidates(&CLAIM).into_iter().filter(is_number).collect()
}

/// The column that counts each row's claims.
fn count_column<'t>(finder: &Finder<'t>) -> Option<Column<'t>> {
    let numbers = number_columns(finder);
    let counts = |column: &Column| {
        (Role::Claims.fit(&column.name()) == EXACT_FIT || CLAIM.is_headed(&column.name()))
            && column.holds_figures()
            && numbers.iter().all(|number| number.index != column.index)
    };
    finder.roles.get(Role::Claims).or_else(|| finder.roles.unassigned().find(counts))
}

/// Whether some accident dates fall within a month, as the starts or ends of periods would not.
pub(super) fn has_accident_days(finder: &Finder) -> bool {
    let is_scattered = |column: &Column| {
        let top = finder.table.filter(|row| row < 500);
        let Ok(labels) = top.column(column.index).dates(&mut Vec::new()) else { return true };
        let dates: Vec<_> = labels.entries.iter().filter_map(|label| crate::date::Date::parse(label)).collect();
        dates.iter().any(|date| date.day() != 1 && date.plus_days(1).day() != 1)
    };
    finder.candidates(&ACCIDENT).iter().any(|column| column.holds_days() == Some(true) && is_scattered(column))
}

/// Whether a table's rows are plainly single claims or payments: they have numbers, or days of accident.
pub(super) fn names_claims(table: &Table) -> bool {
    let Some(finder) = Finder::new(table).ok().filter(|_| !table.is_by_period()) else { return false };
    let is_joinable = || finder.has(&POLICY) && (finder.has(&ACCIDENT) || !cost_columns(&finder).is_empty());
    // A table of sums may head its counts "claim number", but then it has nothing else to say of them.
    let is_numbered = number_columns(&finder).iter().any(|column| {
        !column.holds_figures() || finder.has(&ACCIDENT) && table.width() > 3 || !cost_columns(&finder).is_empty()
    });
    count_column(&finder).is_none() && (is_numbered || is_joinable() || has_accident_days(&finder))
}

/// Whether a table that was given for the numbers of claims lists them instead.
pub(crate) fn lists_claims(table: &Table) -> bool {
    let Some(finder) = Finder::new(table).ok().filter(|_| !table.is_by_period()) else { return false };
    // Costs alone, with several rows to a class and period, are those of single claims.
    let repeats_cells = || {
        let costs: Vec<usize> = cost_columns(&finder).iter().map(|column| column.index).collect();
        let is_key =
            |column: &Column| [Role::Class, Role::District, Role::Period].iter().any(|key| key.fit(&column.name()) > 0);
        let keys: Vec<Column> = table.columns().filter(is_key).collect();
        let has_counts = table.columns().any(|column| {
            let wording = crate::table::Wording::of(&column.name());
            let may_count = !costs.contains(&column.index) || wording.has("claims,number,count");
            column.holds_figures() && !is_key(&column) && may_count && !wording.has("id,ref,reference")
        });
        let mut seen = hashbrown::HashSet::new();
        let mut cells = (0..table.len()).map(|row| keys.iter().map(|key| key.text(row)).collect::<Vec<_>>());
        !keys.is_empty() && !has_counts && count_column(&finder).is_none() && cells.any(|cell| !seen.insert(cell))
    };
    names_claims(table) || repeats_cells()
}

/// The columns in which a listing of policies gives its own claims. There are none unless it does.
pub(crate) fn holds_claims(table: &Table) -> Vec<usize> {
    let Ok(finder) = Finder::new(table) else { return Vec::new() };
    let dates = [&ACCIDENT, &NOTIFIED, &SETTLED].into_iter().flat_map(|field| finder.candidates(field));
    let mut own: Vec<Column> = number_columns(&finder).into_iter().chain(count_column(&finder)).chain(dates).collect();
    // Beside policies, a plain "amount" or "paid" may well be the premium.
    let is_of_claims = |column: &Column| crate::table::Wording::of(&column.name()).has("claim*,incurred,loss*,cost*");
    let costs = cost_columns(&finder);
    if !own.is_empty() || costs.iter().any(is_of_claims) {
        own.extend(costs);
    }
    own.into_iter().map(|column| column.index).collect()
}

impl ClaimColumns {
    /// `is_own` says that the rows are policies, whose periods and payments are not a claim's.
    pub fn find(finder: &mut Finder, is_own: bool) -> Result<Self> {
        let index = |column: Option<Column>| column.map(|column| column.index);
        let count = count_column(finder);
        let number = number_columns(finder).first().map(|&column| finder.taken(&CLAIM, column));
        count.into_iter().for_each(|column| finder.roles.assume(column, Role::Claims));
        let mut columns = Self {
            number: index(number),
            count: index(count.filter(|_| number.is_none())),
            policy: index(finder.take(&POLICY)?),
            vehicle: index(finder.take_first(&VEHICLE)),
            ..Self::default()
        };
        // An accident's date and its year say the same thing, and the date says it better.
        let days: Vec<Column> =
            finder.candidates(&ACCIDENT).into_iter().filter(|column| column.holds_days() == Some(true)).collect();
        columns.accident = index(match days[..] {
            [only] => Some(finder.taken(&ACCIDENT, only)),
            _ => finder.take(&ACCIDENT)?,
        });
        (columns.notified, columns.settled) = (index(finder.take(&NOTIFIED)?), index(finder.take_first(&SETTLED)));
        if !is_own {
            (columns.paid_on, columns.valued) = (index(finder.take(&PAID_ON)?), index(finder.take(&VALUED)?));
            if columns.accident.is_none() {
                columns.accident = index(finder.take(&PERIOD_OF_ROW)?);
            }
        }
        Ok(columns)
    }
}
