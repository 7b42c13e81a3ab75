//! A table with a row for each class and period, or for each policy.

use super::tally::{Origin, Tally, unify_case};
use super::{Experience, MEASURES, ROLES, totals};
use crate::notice::{Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Choice, Coded, Column, Grain, Role, Roles, Table, Timeline, is_total};
use crate::text::{class_label, count, list, quoted};

/// A column's labels. With `fill`, a blank takes the label above it, as in a printed table or a pivot table.
pub fn labels(column: Column, fill: bool) -> Coded<String> {
    let mut labels = column.texts().map(class_label);
    unify_case(labels.entries.iter_mut());
    if fill && labels.entries.iter().any(String::is_empty) {
        for row in 1..labels.codes.len() {
            if labels.at(row).is_empty() {
                labels.codes[row] = labels.codes[row - 1];
            }
        }
    }
    labels
}

pub fn require_labels(column: Column, labels: &Coded<String>, table: &Table) -> Result<()> {
    match labels.find(|label| is_unknown(label)) {
        Some(row) => Err(without_row(
            column.error(row, "missing_label", "leaves the row without a label. Fill it in, or leave the row out."),
            table,
            row,
        )),
        None => Ok(()),
    }
}

fn without_row(notice: Notice, table: &Table, row: usize) -> Notice {
    notice.fix("Leave the row out", Choice::LeaveOut { row: table.line(row), column: None })
}

/// The keys of a long table's rows, without its totals.
pub struct Keys {
    pub table: Table,
    pub totals: Table,
    pub names: Vec<String>,
    pub labels: Vec<Coded<String>>,
    pub periods: Option<(Timeline, Coded<f64>)>,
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

impl Keys {
    pub fn read(whole: &Table, roles: &Roles, notices: &mut Vec<Notice>) -> Result<Self> {
        let columns = label_columns(roles)?;
        let marks: Vec<Coded<bool>> = columns
            .iter()
            .map(|(_, column)| *column)
            .chain(roles.get(Role::Period))
            .chain(whole.columns().take(1).filter(|first| roles.of(*first).is_none() && first.holds_figures()))
            .map(|column| column.texts().map(is_total))
            .collect();
        let is_sum = |row: usize| marks.iter().any(|marks| *marks.at(row));
        let (table, totals) = (whole.filter(|row| !is_sum(row)), whole.filter(is_sum));
        if table.is_empty() {
            return Err(Notice::error("empty", "Every row is a total. Paste the rows for each class."));
        }
        if !totals.is_empty() {
            notices.push(Notice::info(
                "totals",
                format!("Left out as totals: row {}.", list((0..totals.len()).map(|row| totals.line(row).to_string()))),
            ));
        }
        let mut all = Vec::new();
        for (_, column) in &columns {
            let column = table.column(column.index);
            // Only where every class is written just once can a blank safely mean "as above".
            let texts = column.texts();
            let blanks = texts.codes.iter().filter(|&&code| texts.entries[code as usize].is_empty()).count();
            let fill = blanks * 2 >= table.len()
                && table.len() - blanks < texts.entries.len()
                && roles.get(Role::Period).is_some();
            if fill {
                notices.push(Notice::info(
                    "filled_down",
                    format!("Blanks in {} take the label above them.", quoted(&column.name())),
                ));
            }
            all.push(labels(column, fill));
            require_labels(column, &all[all.len() - 1], &table)?;
        }
        let periods = roles.get(Role::Period).map(|column| read_periods(&table, column.index, notices)).transpose()?;
        Ok(Self { names: columns.into_iter().map(|(name, _)| name).collect(), labels: all, periods, table, totals })
    }

    pub fn labels_at(&self, row: usize) -> Vec<String> {
        self.labels.iter().map(|labels| labels.at(row).clone()).collect()
    }

    pub fn period_at(&self, row: usize) -> f64 {
        self.periods.as_ref().map_or(0.0, |(_, periods)| *periods.at(row))
    }
}

pub fn read_periods(table: &Table, index: usize, notices: &mut Vec<Notice>) -> Result<(Timeline, Coded<f64>)> {
    let column = table.column(index);
    let (timeline, periods) = column.periods()?;
    if let Some(row) = periods.find(|period| period.is_nan()) {
        return Err(without_row(
            column.error(row, "bad_period", "leaves the row without a period. Fill it in, or leave the row out."),
            table,
            row,
        ));
    }
    match timeline {
        Timeline::Days => {
            let question = column.error(
                0,
                "which_periods",
                "and the other dates do not fall at regular intervals. Say which periods to group them into.",
            );
            let grains = [Grain::FinancialYears, Grain::Years, Grain::Quarters, Grain::Months];
            return Err(grains.into_iter().fold(question, |notice, grain| {
                notice.fix(format!("Group into {}", grain.noun()), Choice::Periods(grain))
            }));
        }
        Timeline::Named(ref names) => notices.push(Notice::warning(
            "named_periods",
            format!("The periods are not dates, so they were put in this order: {}.", list(names)),
        )),
        Timeline::Calendar(grain) if crate::date::Date::parse(column.text(0)).is_some() => {
            notices.push(Notice::info(
                "dated_periods",
                format!(
                    "Dates were read day first, as {}: {} is in {}.",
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

/// The unit that a title gives a measure. "($'000)" is about the cost; a bare "(thousand)" could be about any.
fn title_scale(table: &Table, column: Column, measure: Role) -> Result<Option<f64>> {
    let Some((title, scale)) =
        table.titles().iter().find_map(|title| Some((title, crate::table::number::stated_scale(title)?)))
    else {
        return Ok(None);
    };
    let mentions = |role: Role| {
        role.fit(title) > 0 || role == Role::Cost && (title.contains('$') || title.to_lowercase().contains("dollar"))
    };
    let subject = if title.contains('$') {
        Some(Role::Cost)
    } else {
        [Role::Cost, Role::Exposure]
            .into_iter()
            .find(|&role| mentions(role))
            .filter(|_| mentions(Role::Cost) != mentions(Role::Exposure))
    };
    if subject.is_some() || measure == Role::Claims || column.scale().is_some() {
        return Ok((subject == Some(measure)).then_some(scale));
    }
    let unit = |scale| Choice::Unit { column: Some(column.key()), scale };
    let message = format!(
        "The title {} states a unit, but not for which column. Say whether it applies to {}.",
        quoted(title),
        quoted(&column.name())
    );
    Err(Notice::error("which_unit", message).fix("It does", unit(scale)).fix("It does not", unit(1.0)))
}

pub fn read(whole: &Table, notices: &mut Vec<Notice>) -> Result<Experience> {
    let roles = Roles::find(whole, &ROLES)?;
    let measures = [Some(roles.need(Role::Exposure)?), Some(roles.need(Role::Claims)?), roles.get(Role::Cost)];
    let keys = Keys::read(whole, &roles, notices)?;
    roles.describe(notices);
    let (table, mut columns) = (&keys.table, Vec::new());
    for (column, measure) in measures.into_iter().zip(MEASURES) {
        let Some(column) = column.map(|column| table.column(column.index)) else { break };
        let scale = title_scale(table, column, measure)?;
        let amounts = column.amounts(scale, notices)?;
        if keys.totals.len() == 1 {
            let parts: Vec<f64> = (0..table.len()).map(|row| *amounts.at(row)).collect();
            notices.extend(totals::check(keys.totals.column(column.index), 0, scale, &parts));
        }
        columns.push((column, amounts));
    }

    let mut tally =
        Tally::new(keys.names.clone(), keys.periods.as_ref().map(|(timeline, _)| timeline.clone()), columns.len() == 3);
    let (mut slots, mut codes) = (hashbrown::HashMap::<Vec<u32>, usize>::new(), Vec::new());
    for row in 0..table.len() {
        codes.clear();
        codes.extend(
            keys.labels
                .iter()
                .map(|labels| labels.codes[row])
                .chain(keys.periods.as_ref().map(|(_, periods)| periods.codes[row])),
        );
        let slot = *slots.entry_ref(&codes[..]).or_insert_with(|| tally.slot(keys.labels_at(row), keys.period_at(row)));
        let figures = [0, 1, 2].map(|measure| columns.get(measure).map_or(f64::NAN, |(_, amounts)| *amounts.at(row)));
        tally.add(
            slot,
            figures,
            |measure| columns.get(measure).map(|&(column, _)| Origin { table, column, row, about: None }),
            notices,
        )?;
    }
    if tally.len() < table.len() {
        let by = list(keys.names.iter().map(String::as_str).chain(keys.periods.as_ref().map(|_| "period")));
        notices.push(Notice::info(
            "summed",
            format!("{} were summed by {by} into {}.", count(table.len(), "row"), count(tally.len(), "cell")),
        ));
        table.note_copies(notices);
    }
    tally.finish(notices)
}
