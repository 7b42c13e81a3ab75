//! The labels and periods that say which cell each row of a table belongs to.

use super::cell_sums::unify_case;
use crate::notice::{Code, Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Choice, Coded, Column, Grain, Parting, Role, Roles, Table, Timeline};
use crate::text::{class_label, list};

/// A column's labels, with those that differ only in how they are written made the same.
pub fn labels(column: Column) -> Coded<String> {
    let mut labels = column.texts().map(class_label);
    unify_case(labels.entries.iter_mut());
    labels
}

/// Refuses the first row whose label is blank or unknown.
pub fn require_labels(column: Column, labels: &Coded<String>, table: &Table) -> Result<()> {
    match labels.find(|label| is_unknown(label)) {
        Some(row) => Err(without_row(
            column.error(row, Code::MissingLabel, "leaves the row without a label. Fill it in, or leave the row out."),
            table,
            row,
        )),
        None => Ok(()),
    }
}

/// Offers to leave a row out, as the answer to a notice.
fn without_row(notice: Notice, table: &Table, row: usize) -> Notice {
    notice.fix("Leave the row out", Choice::LeaveOut { row: table.line(row), column: None })
}

/// The columns that label a row, and what the terms call them.
pub fn label_columns<'t>(roles: &Roles<'t>) -> Result<Vec<(String, Column<'t>)>> {
    let mut columns = vec![("class".to_owned(), roles.need(Role::Class)?)];
    columns.extend(roles.get(Role::District).map(|column| ("district".to_owned(), column)));
    for column in roles.all(Role::Factor) {
        let taken = ["class", "district", "period", "scheme"].contains(&column.name().to_lowercase().as_str());
        columns.push((if taken { format!("{}_factor", column.name()) } else { column.name() }, column));
    }
    Ok(columns)
}

/// Where no heading names the class or the period, a table's sections may, and the labels inside them the other.
pub fn take_sections<'t>(table: &'t Table, roles: &mut Roles<'t>) {
    let Some(section) = table.section().filter(|section| roles.of(*section).is_none()) else { return };
    let inner = table
        .columns()
        .next()
        .filter(|first| roles.of(*first).is_none_or(|role| matches!(role, Role::Class | Role::Period)));
    let role_of = |column: Column| if column.holds_periods() { Role::Period } else { Role::Class };
    // One heading, such as "Class / year", may stand over both.
    if let Some(inner) = inner.filter(|inner| role_of(*inner) != role_of(section)) {
        let is_free = roles.get(role_of(inner)).is_none();
        is_free.then(|| roles.assume(inner, role_of(inner)));
    }
    if roles.get(role_of(section)).is_none() {
        roles.assume(section, role_of(section));
    }
}

/// The keys of a long table's rows, without its totals.
pub struct Keys {
    pub table: Table,
    pub totals: Table,
    pub names: Vec<String>,
    pub labels: Vec<Coded<String>>,
    pub periods: Option<(Timeline, Coded<f64>)>,
    /// For each row, a number that it shares with the rows whose keys are written the same. They count up from 0.
    pub cells: Vec<u32>,
    pub cell_count: usize,
}

impl Keys {
    /// `measures` are the columns whose figures can be added up, and so can show which rows are totals.
    pub fn read(whole: &Table, roles: &Roles, measures: &[usize], notices: &mut Vec<Notice>) -> Result<Self> {
        let columns = label_columns(roles)?;
        let mut keys: Vec<usize> = columns
            .iter()
            .map(|(_, column)| *column)
            .chain(roles.get(Role::Period))
            .map(|column| column.index)
            .collect();
        keys.sort_unstable();
        let spare: Vec<Column> = roles.unassigned().collect();
        let whole = super::repeats::chosen_rows(whole, &spare, notices).unwrap_or_else(|| whole.clone());
        let whole = if keys.len() > 1 { whole.with_labels_repeated(&keys, notices) } else { whole };
        let others: Vec<usize> =
            spare.iter().filter(|column| !column.holds_figures()).map(|column| column.index).collect();
        let mut is_sum =
            whole.find_totals(&Parting { keys: &keys, others: &others, measures, codes: true }, notices)?;
        // A policy's number is no key, but the total's label may stand in its column.
        if let Some(first) = whole.columns().next().filter(|first| roles.of(*first).is_none() && first.holds_figures())
        {
            let marks = first.texts().map(crate::table::is_total);
            is_sum.iter_mut().enumerate().for_each(|(row, is_sum)| *is_sum |= marks.at(row));
        }
        let (table, totals) = (whole.without(&is_sum, notices), whole.filter(|row| is_sum[row]));
        if table.is_empty() {
            return Err(Notice::error(Code::Empty, "Every row is a total. Paste the rows for each class."));
        }
        let mut all = Vec::new();
        for column in columns.iter().map(|(_, column)| table.column(column.index)) {
            all.push(labels(column));
            require_labels(column, &all[all.len() - 1], &table)?;
        }
        let periods = roles.get(Role::Period).map(|column| read_periods(&table, column.index, notices)).transpose()?;
        let (mut numbers, mut codes) = (hashbrown::HashMap::<Vec<u32>, u32>::new(), Vec::new());
        let cell = |row: usize| {
            codes.clear();
            codes.extend(
                all.iter().map(|labels| labels.codes[row]).chain(periods.iter().map(|(_, periods)| periods.codes[row])),
            );
            let next = numbers.len() as u32;
            *numbers.entry_ref(&codes[..]).or_insert(next)
        };
        let cells = (0..table.len()).map(cell).collect();
        let names = columns.into_iter().map(|(name, _)| name).collect();
        Ok(Self { names, labels: all, periods, table, totals, cells, cell_count: numbers.len() })
    }

    pub fn labels_at(&self, row: usize) -> Vec<String> {
        self.labels.iter().map(|labels| labels.at(row).clone()).collect()
    }

    /// The position of a row's period, and 0 where there are no periods.
    pub fn period_at(&self, row: usize) -> f64 {
        self.periods.as_ref().map_or(0.0, |(_, periods)| *periods.at(row))
    }
}

/// Each row's position on a timeline. Asks how to group irregular dates, and says how other labels were taken.
pub fn read_periods(table: &Table, index: usize, notices: &mut Vec<Notice>) -> Result<(Timeline, Coded<f64>)> {
    let column = table.column(index);
    let (timeline, periods) = column.read_periods(notices)?;
    if let Some(row) = periods.find(|period| period.is_nan()) {
        return Err(without_row(
            column.error(row, Code::BadPeriod, "leaves the row without a period. Fill it in, or leave the row out."),
            table,
            row,
        ));
    }
    match timeline {
        Timeline::Days => {
            let question = column.error(
                0,
                Code::WhichPeriods,
                "and the other dates do not fall at regular intervals. Say which periods to group them into.",
            );
            let grains = [Grain::FinancialYears, Grain::Years, Grain::Quarters, Grain::Months];
            return Err(grains.into_iter().fold(question, |notice, grain| {
                notice.fix(format!("Group into {}", grain.noun()), Choice::Periods(grain))
            }));
        }
        Timeline::Named(ref names) => notices.push(Notice::warning(
            Code::NamedPeriods,
            format!("The periods are not dates, so they were put in this order: {}.", list(names)),
        )),
        Timeline::Calendar(grain) if crate::date::Date::parse(column.text(0)).is_some() => {
            notices.push(Notice::info(
                Code::DatedPeriods,
                format!(
                    "Dates were read as {}: {} is in {}.",
                    grain.noun(),
                    column.text(0),
                    timeline.label(*periods.at(0))
                ),
            ));
        }
        _ => {}
    }
    Ok((timeline, periods))
}
