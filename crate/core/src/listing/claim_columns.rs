//! Whether a table lists claims, and which of its columns say whose each row is and when.

use super::amounts::cost_columns;
use super::headings::{ACCIDENT, CLAIM, Finder, NOTIFIED, PAID_ON, PERIOD_OF_ROW, POLICY, SETTLED, VALUED, VEHICLE};
use crate::date::Date;
use crate::notice::Result;
use crate::table::number::{is_figure, is_unknown};
use crate::table::{Column, EXACT_FIT, Grain, Role, Table, Wording};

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

/// What a cell says of whether there was a claim, if it says only that.
pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    let is_one_of = |words: &[&str]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    if is_one_of(&["y", "yes", "true"]) {
        Some(true)
    } else {
        is_one_of(&["n", "no", "false", "none", "nil", "no claim", "0", "-"]).then_some(false)
    }
}

fn is_key(column: &Column) -> bool {
    [Role::Class, Role::District, Role::Period].iter().any(|key| key.fit(&column.name()) > 0)
}

/// Whether two rows have the same class and period, as those of a table of sums would not.
fn repeats_cells(table: &Table) -> bool {
    let (keys, mut seen): (Vec<Column>, _) = (table.columns().filter(is_key).collect(), hashbrown::HashSet::new());
    (0..table.len()).any(|row| !seen.insert(keys.iter().map(|key| key.text(row)).collect::<Vec<_>>()))
}

/// The columns of claim numbers. Figures under "claim" or "claim number" may be counts, so they must show otherwise.
pub(super) fn number_columns<'t>(finder: &Finder<'t>) -> Vec<Column<'t>> {
    let table = finder.table;
    let is_number = |column: &Column| {
        let texts: Vec<&str> =
            (0..table.len()).map(|row| column.text(row)).filter(|text| !is_unknown(text)).take(500).collect();
        let figures: Vec<u64> = texts.iter().map_while(|text| text.replace(',', "").parse().ok()).collect();
        if !column.subject().own.is_empty() || Wording::of(&column.name()).has("id,ref,reference,key,identifier") {
            return true;
        } else if figures.len() < texts.len() || figures.is_empty() {
            let names_one = |text: &&str| yes_or_no(text).is_none() && (!is_figure(text) || text.len() > 6);
            return texts.iter().any(names_one) && !texts.iter().any(|text| text.eq_ignore_ascii_case("yes"));
        }
        let is_dated = finder.candidates(&ACCIDENT).iter().any(|column| column.holds_days() == Some(true));
        let has_costs = !cost_columns(finder).is_empty();
        let never_repeats = figures.iter().collect::<hashbrown::HashSet<_>>().len() == figures.len();
        let counts_up = figures.len() > 2 && figures.windows(2).all(|pair| pair[1] == pair[0] + 1);
        if finder.has(&POLICY) {
            figures.iter().any(|&figure| figure > 20)
                || !figures.contains(&0) && (is_dated || never_repeats && figures.len() == table.len())
        } else {
            let is_sum = figures.contains(&0) && !never_repeats;
            !is_sum && (has_accident_days(finder) || has_costs && (counts_up || repeats_cells(table)))
        }
    };
    finder.candidates(&CLAIM).into_iter().filter(is_number).collect()
}

/// The column that counts each row's claims.
fn count_column<'t>(finder: &Finder<'t>) -> Option<Column<'t>> {
    let numbers = number_columns(finder);
    let counts = |column: &Column| {
        (Role::Claims.fit(&column.name()) == EXACT_FIT || CLAIM.is_headed(&column.name()))
            && (column.holds_figures() || column.distinct() <= 3)
            && numbers.iter().all(|number| number.index != column.index)
    };
    finder.roles.get(Role::Claims).or_else(|| finder.roles.unassigned().find(counts))
}

/// Whether some accident dates fall within a period, as the starts or ends of periods would not.
pub(super) fn has_accident_days(finder: &Finder) -> bool {
    let is_scattered = |column: &Column| {
        let top = finder.table.filter(|row| row < 500);
        let Ok(labels) = top.column(column.index).dates(&mut Vec::new()) else { return true };
        let dates: Vec<_> = labels.entries.iter().filter_map(|label| Date::parse(label)).collect();
        let months = super::days::chosen_grain(finder.table).map_or(1, Grain::months);
        // Only the month's place in a quarter is asked, since a year may end in any quarter.
        let bounds_period = |date: &Date| {
            [0, 1]
                .into_iter()
                .map(|days| date.plus_days(days))
                .any(|day| day.day() == 1 && day.month_index() % months.min(3) == 0)
        };
        !dates.iter().all(bounds_period)
    };
    finder.candidates(&ACCIDENT).iter().any(|column| column.holds_days() == Some(true) && is_scattered(column))
}

/// Whether a table's rows are plainly single claims or payments: they have numbers, or days of accident.
pub(super) fn names_claims(table: &Table) -> bool {
    let Some(finder) = Finder::new(table).ok().filter(|_| !table.is_by_period()) else { return false };
    let is_joinable = || finder.has(&POLICY) && (finder.has(&ACCIDENT) || !cost_columns(&finder).is_empty());
    let is_numbered = !number_columns(&finder).is_empty();
    count_column(&finder).is_none() && (is_numbered || is_joinable() || has_accident_days(&finder))
}

/// Whether a table that was given for the numbers of claims lists them instead.
pub(crate) fn lists_claims(table: &Table) -> bool {
    let Some(finder) = Finder::new(table).ok().filter(|_| !table.is_by_period()) else { return false };
    let costs: Vec<usize> = cost_columns(&finder).iter().map(|column| column.index).collect();
    let is_numbering = |column: &Column| Wording::of(&column.name()).has("id,ref,reference");
    let may_count = |column: Column| {
        let is_headed = Wording::of(&column.name()).has("claims,number,no,n,count,value,frequency");
        column.holds_figures() && !is_key(&column) && !is_numbering(&column) && (is_headed || costs.is_empty())
    };
    // Rows with nothing to count them by, and several to a class and period, are single claims.
    let are_single = || repeats_cells(table) || table.columns().any(|column| is_numbering(&column));
    names_claims(table)
        || table.columns().any(|column| is_key(&column))
            && count_column(&finder).is_none()
            && !table.columns().any(may_count)
            && are_single()
}

/// The columns in which a listing of policies gives its own claims. There are none unless it does.
pub(crate) fn holds_claims(table: &Table) -> Vec<usize> {
    let Ok(finder) = Finder::new(table) else { return Vec::new() };
    let dates = [&ACCIDENT, &NOTIFIED, &SETTLED].into_iter().flat_map(|field| finder.candidates(field));
    let mut own: Vec<Column> = number_columns(&finder).into_iter().chain(count_column(&finder)).chain(dates).collect();
    // Beside policies, a plain "amount" or "paid" may well be the premium.
    let is_of_claims = |column: &Column| Wording::of(&column.name()).has("claim*,incurred,loss*,cost*");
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
