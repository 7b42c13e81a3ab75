//! Stretches of days, and columns of dates read as them. A day is its [`Date::day_index`].

use crate::date::Date;
use crate::notice::{Code, Notice, Result};
use crate::table::number::{is_dash, is_unknown};
use crate::table::{Choice, Coded, Column, Grain, Table, Timeline};

pub(super) const DAYS_IN_YEAR: f64 = 365.25;

/// The days from `from` up to, but not including, `until`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Days {
    pub from: i32,
    pub until: i32,
}

impl Days {
    pub fn len(self) -> i32 {
        (self.until - self.from).max(0)
    }

    pub fn is_empty(self) -> bool {
        self.until <= self.from
    }

    /// The days that both have.
    pub fn within(self, other: Self) -> Self {
        Self { from: self.from.max(other.from), until: self.until.min(other.until) }
    }

    /// The days of the period at a position.
    pub fn of_period(grain: Grain, position: i32) -> Self {
        let first_day =
            |month: i32| Date::new(month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1).map_or(0, Date::day_index);
        Self { from: first_day(grain.start(position)), until: first_day(grain.start(position + 1)) }
    }
}

pub(super) fn date(day: i32) -> Date {
    Date::from_day_index(day).unwrap_or(Date::LATEST)
}

/// The position of the period that holds a day.
pub(super) fn period_of(day: i32, grain: Grain) -> i32 {
    grain.position(date(day).month_index())
}

/// The periods that the user chose last for a table.
pub(super) fn chosen_grain(table: &Table) -> Option<Grain> {
    table
        .choices()
        .iter()
        .rev()
        .find_map(|choice| if let Choice::Periods(grain) = choice { Some(*grain) } else { None })
}

/// Calendar years if the days touch fewer of them, and otherwise financial years.
pub(super) fn fitting_years(days: Days) -> Grain {
    let touched = |grain| period_of(days.until - 1, grain) - period_of(days.from, grain);
    if touched(Grain::Years) < touched(Grain::FinancialYears) { Grain::Years } else { Grain::FinancialYears }
}

/// Adds a choice for each other length of period.
pub(super) fn offer_grains(notice: Notice, current: Grain) -> Notice {
    let others = [Grain::FinancialYears, Grain::Years, Grain::Quarters, Grain::Months].into_iter();
    others
        .filter(|&grain| grain != current)
        .fold(notice, |notice, grain| notice.fix(format!("Group into {}", grain.noun()), Choice::Periods(grain)))
}

/// A column of dates or periods, with `None` where a row has none.
pub(super) struct Dated {
    pub days: Coded<Option<Days>>,
    /// The periods that it is written in, unless it is written in days.
    pub grain: Option<Grain>,
}

impl Dated {
    /// Reads single days, and with `periods` also months, quarters or years.
    pub fn read(table: &Table, column: Column, periods: bool, notices: &mut Vec<Notice>) -> Result<Self> {
        let labels = column.dates(notices)?;
        let is_blank = |label: &str| is_unknown(label) || is_dash(label) || crate::claims::says_open(label);
        let known = || labels.entries.iter().map(|label| &**label).filter(|label| !is_blank(label));
        let in_periods: Vec<&str> =
            if periods && column.holds_days() == Some(false) { known().collect() } else { Vec::new() };
        let timeline = Timeline::of(&in_periods, None).or_else(|_| Timeline::of(&in_periods, chosen_grain(table))).ok();
        let grain = timeline.as_ref().and_then(Timeline::grain).filter(|_| !in_periods.is_empty());
        let position = timeline.as_ref().map(|timeline| timeline.positions(&in_periods));
        let read = |label: &str| match grain.zip(position.as_ref()) {
            Some((grain, position)) => Some(Days::of_period(grain, position(label)? as i32)),
            None => Date::parse(label).map(|date| Days { from: date.day_index(), until: date.day_index() + 1 }),
        };
        let entries: Vec<Option<Days>> = labels.entries.iter().map(|label| read(label)).collect();
        let is_bad = |entry: usize| entries[entry].is_none() && !is_blank(&labels.entries[entry]);
        if (0..entries.len()).any(is_bad) {
            // Among periods of one kind, the odd one out is the one to name.
            let odd = match Timeline::of(&in_periods, None) {
                Err(crate::table::Unclear::Odd(odd)) => labels.find(|label| label == in_periods[odd]),
                _ => labels.codes.iter().position(|&code| is_bad(code as usize)),
            };
            let problem = if in_periods.is_empty() { "is not a date." } else { "is not a period like the others." };
            table.excuse(column.unusable(odd.unwrap_or(0), Code::BadDate, problem), notices)?;
        }
        drop(position);
        Ok(Self { days: Coded { codes: labels.codes, entries }, grain })
    }

    #[inline]
    pub fn at(&self, row: usize) -> Option<Days> {
        *self.days.at(row)
    }

    /// A row's day, or the first of its period.
    #[inline]
    pub fn day(&self, row: usize) -> Option<i32> {
        self.at(row).map(|days| days.from)
    }
}
