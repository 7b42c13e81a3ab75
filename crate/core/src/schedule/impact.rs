//! A book of policies under two schedules: what each policy pays at the ceiling, before and after.

use super::quotes::policies::Policies;
use super::tariff::{Basis, key_of};
use super::{Schedule, Side};
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result, require};
use crate::table::{Choice, Coded, Column, Meaning, Table};
use crate::text::quoted;
use crate::wire::{apply, stored};

/// How a book is compared.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct Repricing {
    /// The day that cover starts under the first schedule. Without one, the start of its latest period.
    pub from_date: Option<Date>,
    /// The same, under the second.
    pub to_date: Option<Date>,
    /// The heading of the column to sum by. Without one, the class.
    pub by: Option<String>,
    /// The most that any one policy may rise, as a share: 0.1 for 10%.
    pub cap: Option<Exact>,
}

/// Each policy of a book, priced twice.
pub struct Repriced {
    pub(crate) table: Table,
    /// As the first schedule labels them.
    pub(crate) classes: Coded<String>,
    /// The amount payable under each schedule, or why there is none.
    amounts: [Coded<Result<Exact, String>>; 2],
    pub(crate) dates: [Date; 2],
}

impl Repriced {
    /// Before and after. A policy with no price under either schedule has neither.
    pub(crate) fn amounts(&self, row: usize) -> Result<[Exact; 2], String> {
        if let Some(misfit) = self.table.misfit(row, true) {
            return Err(misfit.message);
        }
        match self.amounts.each_ref().map(|amounts| amounts.at(row)) {
            [Ok(before), Ok(after)] => Ok([*before, *after]),
            [Err(before), Err(after)] if before == after => Err(before.clone()),
            [Err(reason), _] => Err(format!("Before: {reason}")),
            [_, Err(reason)] => Err(format!("After: {reason}")),
        }
    }
}

/// Prices every row of a book under both schedules. A row's own start date is used only to work out its term.
pub fn reprice(
    schedules: [&Schedule; 2],
    book: &Table,
    repricing: &Repricing,
    notices: &mut Vec<Notice>,
) -> Result<Repriced> {
    let [from, to] = schedules;
    let signs = schedules.map(|schedule| if schedule.currency.is_empty() { "$" } else { &schedule.currency });
    require(
        signs[0] == signs[1],
        "",
        format!("One schedule is in {} and the other in {}, so they cannot be compared.", signs[0], signs[1]),
    )?;
    require(repricing.cap.is_none_or(|cap| cap >= Exact::ZERO), "cap", "A cap on rises cannot be negative.")?;
    let table = book.with_inner_notes().without_totals(notices);
    let latest = |schedule: &Schedule| schedule.periods.iter().map(|period| period.from).max().unwrap_or(Date::LATEST);
    let dates = [repricing.from_date.unwrap_or(latest(from)), repricing.to_date.unwrap_or(latest(to))];

    // A column that answers only one schedule's question must be no class or term to the other.
    let apart = schedules.iter().try_fold(table, |table, schedule| {
        super::quotes::policies::with_answers_apart(schedule, &table, &mut Vec::new())
    })?;
    let is_count = |column: &Column| {
        ["policies", "vehicles", "count", "exposure", "numberofpolicies", "numberofvehicles"]
            .contains(&key_of(&column.name()).as_str())
            && column.holds_figures()
    };
    notices.extend(apart.columns().find(is_count).map(|column| {
        let message = format!("Each row is summed as one policy, whatever {} says.", quoted(&column.name()));
        Notice::warning(Code::SpareColumn, message)
    }));
    let mut price = |schedule: &Schedule, date: Date| {
        schedule.period(date)?;
        let mut policies = match Policies::read(schedule, &apart, date, notices) {
            // The same days, read either way, are the same number of months apart.
            Err(error) if error.code == Code::DateOrder => Policies::read(
                schedule,
                &apart.supposing(Choice::Means { column: None, meaning: Meaning::DayFirst }),
                date,
                notices,
            )?,
            policies => policies?,
        };
        policies.starts = policies.starts.map(|_| Ok(date));
        let amounts = policies.priced(schedule, &apart, None, notices, |policy| {
            policy.charged([Basis::Limit(Side::Ceiling)]).map(|[own]| own.total)
        })?;
        Ok::<_, Notice>((policies.classes, amounts))
    };
    let ((classes, before), (_, after)) = (price(from, dates[0])?, price(to, dates[1])?);
    let classes = classes.map(|place| place.map_or_else(|_| String::new(), |place| from.classes[place].class.clone()));
    Ok(Repriced { table: apart, classes, amounts: [before, after], dates })
}
