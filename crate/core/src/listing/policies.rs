//! A table with a row for each policy, or for each change to one.
//!
//! A row gives its cover by dates. Where there are none, it states its exposure, and perhaps a period.

use super::days::{DAYS_IN_YEAR, Dated, Days, date};
use super::factors::{Groups, NO_GROUP};
use super::headings::{
    CANCELLED, CHANGE, END, Finder, PERIOD_OF_ROW, POLICY, RENEWAL, START, STATUS, TERM, VEHICLE, squeezed,
};
use super::ledger::{self, Ledger};
use super::numbers::Numbers;
use crate::notice::{Code, Level, Notice, Result};
use crate::table::number::is_dash;
use crate::table::{Choice, Coded, Column, EXACT_FIT, Meaning, Role, Table, Timeline, Wording, understood};
use crate::text::{count, quoted};

/// The end of cover that has no end date.
pub(super) const OPEN: i32 = i32::MAX;
/// How an end date may be read.
const ENDINGS: [(Meaning, &str); 2] =
    [(Meaning::LastDay, "It is the last day of cover"), (Meaning::Anniversary, "Cover stops the day before")];

/// When each row is on risk.
pub(super) enum Terms {
    Dated {
        /// As the row gives them, and empty where it is left out.
        days: Vec<Days>,
        /// The first day without cover, for a row that has a cancellation date.
        cancelled: Option<Coded<Option<i32>>>,
    },
    /// Each row's weight is its exposure, in the period that it names if there is one.
    Stated(Option<(Timeline, Coded<f64>)>),
}

/// A listing of policies, once it has been read.
pub(crate) struct Policies {
    pub(super) table: Table,
    pub(super) terms: Terms,
    pub(super) groups: Groups,
    /// What each row's cover is multiplied by. It is negative on a row that reverses another.
    pub(super) weights: Option<Coded<f64>>,
    /// The column of policy numbers, and their index.
    pub(super) numbers: Option<(usize, Numbers)>,
    /// The column that tells one vehicle of a policy from another.
    pub(super) vehicle: Option<usize>,
    /// Whether each row's status or kind says that it is cancelled.
    pub(super) says_cancelled: Option<Coded<bool>>,
    /// Whether a column dates each change, so that rows are meant to overlap.
    pub(super) has_changes: bool,
    pub(super) ledger: Ledger,
}

/// The columns that are headed as exposure. A policy's "insured" is a name, and its "vehicle year" is when it was made.
fn exposure_columns<'t>(finder: &Finder<'t>) -> Vec<Column<'t>> {
    let is_exposure = |column: &Column| {
        let (name, wording) = (column.name(), Wording::of(&column.name()));
        (Role::Exposure.fit(&name) == EXACT_FIT
            || wording.has("exposure*,vehicles,policies")
            || wording.has("earned") && !wording.has("premium*"))
            && column.holds_figures()
            && column.holds_days() != Some(true)
    };
    finder
        .roles
        .get(Role::Exposure)
        .map_or_else(|| finder.roles.unassigned().filter(is_exposure).collect(), |column| vec![column])
}

/// Whether a table has a column of exposure.
pub(super) fn states_exposure(table: &Table) -> bool {
    Finder::new(table).is_ok_and(|finder| !exposure_columns(&finder).is_empty())
}

/// Whether a table has a column of policy numbers.
pub(crate) fn has_policy_numbers(table: &Table) -> bool {
    !table.is_by_period() && Finder::new(table).is_ok_and(|finder| finder.has(&POLICY))
}

fn has_dates(finder: &Finder) -> bool {
    let is_filled = |field| finder.candidates(field).iter().any(|column| column.holds_days().is_some());
    (is_filled(&START) || is_filled(&CHANGE))
        && [&END, &TERM, &RENEWAL, &CANCELLED].into_iter().any(|field| finder.has(field))
}

/// Whether a table gives cover by its dates, with no exposure worked out.
pub(crate) fn lists_cover(table: &Table) -> bool {
    !table.is_by_period()
        && Finder::new(table).is_ok_and(|finder| has_dates(&finder) && exposure_columns(&finder).is_empty())
}

/// What to add to an end date to give the first day without cover: 1, or 0 where the column shows anniversaries.
fn day_after(column: Column, starts: &Dated, ends: &Dated, notices: &mut Vec<Notice>) -> i32 {
    let day_of_month = |dated: &Dated, later: i32| -> Vec<Option<u32>> {
        dated.days.entries.iter().map(|days| days.map(|days| date(days.from + later).day())).collect()
    };
    let (start_days, end_days, next_days) = (day_of_month(starts, 0), day_of_month(ends, 0), day_of_month(ends, 1));
    let (mut anniversaries, mut last_days) = (0, 0);
    for (row, (&start, &end)) in starts.days.codes.iter().zip(&ends.days.codes).enumerate() {
        if let Some(day) = start_days[start as usize].filter(|_| ends.day(row) > starts.day(row)) {
            anniversaries += usize::from(end_days[end as usize] == Some(day));
            last_days += usize::from(next_days[end as usize] == Some(day));
        }
    }
    // With no whole term to go by, a row may still end on the day that the next one starts.
    if anniversaries + last_days == 0 {
        let gap = |row: usize| Some(starts.day(row)? - ends.day(row - 1)?);
        [anniversaries, last_days] =
            [0, 1].map(|days| (1..starts.days.codes.len()).filter(|&row| gap(row) == Some(days)).count());
    }
    let subject = column.subject();
    let chosen = subject.chosen(&ENDINGS.map(|(meaning, _)| meaning));
    let ending = chosen.unwrap_or(if anniversaries > last_days { Meaning::Anniversary } else { Meaning::LastDay });
    let mut notice = understood(if ending == Meaning::LastDay {
        format!("{} is the last day of cover. Exposure is days ÷ 365.25.", subject.title())
    } else {
        format!("{} shows anniversaries, so cover stops the day before. Exposure is days ÷ 365.25.", subject.title())
    });
    if chosen.is_none() && anniversaries.min(last_days) * 4 > anniversaries.max(last_days) {
        notice.level = Level::Warning;
        notice.message += &format!(
            " The column is mixed: {} end on an anniversary, and {last_days} the day before one.",
            count(anniversaries, "row")
        );
    }
    notices.push(subject.offer(notice, &ENDINGS, Some(ending)));
    i32::from(ending == Meaning::LastDay)
}

/// Reads a column of terms, as the way from a row's first day of cover to its first day without.
fn term_ends(column: Column, notices: &mut Vec<Notice>) -> Result<impl Fn(usize, i32) -> Option<i32> + use<>> {
    let units =
        [(Meaning::Months, "It is in months"), (Meaning::Days, "It is in days"), (Meaning::Years, "It is in years")];
    let (subject, terms) = (column.subject(), column.amounts(None, notices)?);
    let is_usual =
        terms.entries.iter().all(|&term| term.is_nan() || term <= 36.0) && terms.entries.iter().any(|&term| term > 2.0);
    let Some(unit) = subject.means(&units.map(|(unit, _)| unit)).or(is_usual.then_some(Meaning::Months)) else {
        let message = format!("{} could be in months, days or years. Say which.", subject.title());
        return Err(subject.offer(Notice::error(Code::WhichUnit, message), &units, None));
    };
    let (each, noun) = match unit {
        Meaning::Days => (1.0, "days"),
        Meaning::Years => (12.0, "years"),
        _ => (1.0, "months"),
    };
    let is_whole = |units: f64| units.fract() == 0.0 && (1.0..=40_000.0).contains(&units);
    if let Some(row) = terms.find(|term| !term.is_nan() && !is_whole(term * each)) {
        return Err(column.unusable(row, Code::BadFigure, "is not a whole number of months or days."));
    }
    notices.push(subject.offer(understood(format!("Cover lasts for {} {noun}.", subject.title())), &units, Some(unit)));
    Ok(move |row, start: i32| {
        let term = Some(terms.at(row) * each).filter(|term| !term.is_nan())?;
        Some(if unit == Meaning::Days {
            start + term as i32
        } else {
            date(start).end_of_term((term as u32).min(1_200)).day_index() + 1
        })
    })
}

/// Reads each row's days of cover. A row that has none to give is entered in the ledger.
fn read_dates(finder: &mut Finder, ledger: &mut Ledger, notices: &mut Vec<Notice>) -> Result<(Terms, bool)> {
    let table = finder.table;
    let (start, cancelled, end) = (finder.take(&START)?, finder.take(&CANCELLED)?, finder.take(&END)?);
    let (start, change) = match start {
        Some(start) => (start, finder.take(&CHANGE)?),
        None => {
            let first = finder.candidates(&CHANGE).first().copied();
            (finder.taken(&START, first.ok_or_else(|| finder.missing(&START, "from which exposure is earned"))?), None)
        }
    };
    let end = if end.is_none() && !finder.has(&TERM) { finder.take(&RENEWAL)? } else { end };
    let term = if end.is_none() { finder.take(&TERM)? } else { None };
    let mut dated =
        |column: Option<Column>| column.map(|column| Dated::read(table, column, false, notices)).transpose();
    let (changes, ends, cancellations) = (dated(change)?, dated(end)?, dated(cancelled)?);
    let starts = Dated::read(table, start, false, notices)?;
    let after = end.zip(ends.as_ref()).map_or(1, |(column, ends)| day_after(column, &starts, ends, notices));
    let by_term = term.map(|column| term_ends(column, notices)).transpose()?;

    let days_of = |row: usize| {
        let Some(start) = starts.day(row) else {
            ledger.enter(ledger::NO_START, [row], 0.0);
            return Days::default();
        };
        let end = ends.as_ref().and_then(|ends| ends.day(row));
        let until = end.map(|end| end + after).or_else(|| by_term.as_ref()?(row, start)).unwrap_or(OPEN);
        let from = changes.as_ref().and_then(|changes| changes.day(row)).map_or(start, |change| change.max(start));
        if end.map_or(until < from, |end| end < from) {
            ledger.enter(ledger::WRONG_ORDER, [row], 0.0);
            return Days::default();
        } else if until == from {
            ledger.enter(ledger::NEVER_IN_FORCE, [row], 0.0);
        }
        Days { from, until }
    };
    let days = (0..table.len()).map(days_of).collect();
    let cancelled = cancellations.map(|dated| dated.days.map(|days| days.map(|days| days.from + after)));
    Ok((Terms::Dated { days, cancelled }, change.is_some()))
}

/// What each dated row's cover is multiplied by: its number of vehicles, or else only the sign of its exposure.
fn read_weights(column: Column, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
    let (name, figures) = (quoted(&column.name()), column.amounts(None, notices)?);
    let wording = Wording::of(&column.name());
    let is_count = wording.has("vehicles,policies,count,risks,registrations") && !wording.has("earned,years,exposure*");
    notices.push(understood(if is_count {
        format!("Each row's cover counts for the number in {name}.")
    } else {
        format!(
            "Exposure is worked out from the dates. {name} only marks, where it is negative, a row that \
                 reverses another."
        )
    }));
    Ok(figures.map(|figure| {
        if is_count && !figure.is_nan() {
            figure
        } else if figure < 0.0 {
            -1.0
        } else {
            1.0
        }
    }))
}

/// Each undated row's exposure, in years.
fn read_stated(column: Column, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
    let units =
        [(Meaning::Days, "It is in days"), (Meaning::Months, "It is in months"), (Meaning::Years, "It is in years")];
    let subject = column.subject();
    let unit = subject.means(&units.map(|(unit, _)| unit)).unwrap_or(Meaning::Years);
    let (per_year, noun) = match unit {
        Meaning::Days => (DAYS_IN_YEAR, "days"),
        Meaning::Months => (12.0, "months"),
        _ => (1.0, "years"),
    };
    notices.push(subject.offer(understood(format!("Exposure is {}, in {noun}.", subject.title())), &units, Some(unit)));
    Ok(column.amounts(None, notices)?.map(|figure| figure / per_year))
}

/// Warns of the spare columns that may mark cancellations: dates on only some rows, or refunds of premium.
fn doubt_spare_columns(finder: &Finder, notices: &mut Vec<Notice>) {
    for column in finder.roles.unassigned() {
        let (subject, rows) = (column.subject(), 0..finder.table.len());
        let (doubt, label, meaning) =
            if column.holds_days() == Some(true) && rows.clone().take(2_000).any(|row| column.text(row).is_empty()) {
                (
                    "has dates on some rows only, as cancellations do",
                    "It is the cancellation date",
                    Meaning::CancellationDate,
                )
            } else if subject.wording.has("premium*,gwp")
                && rows.clone().any(|row| column.text(row).starts_with(['-', '(']) && !is_dash(column.text(row)))
            {
                ("is negative on some rows, which may cancel cover", "Those rows cancel their days", Meaning::Status)
            } else {
                continue;
            };
        let notice = Notice::warning(Code::SpareColumn, format!("{} {doubt}. It was not used.", subject.title()));
        notices.push(notice.fix(label, subject.answer(meaning)).fix("Do not use it", subject.with_role(Role::Ignore)));
    }
}

impl Policies {
    /// `others` are columns that another reader takes, so that they are not said to be unused.
    pub fn read(whole: &Table, others: &[usize], notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &whole.without_totals(notices);
        table.require_fit(false)?;
        let (mut finder, mut ledger) = (Finder::new(table)?, Ledger::new(table, false));
        let (number, vehicle) = (finder.take(&POLICY)?, finder.take_first(&VEHICLE));
        let exposure = exposure_columns(&finder).first().copied();
        exposure.into_iter().for_each(|column| finder.roles.account_for(column));
        let (terms, has_changes, weights) = match exposure.filter(|_| !has_dates(&finder)) {
            Some(column) => {
                let period = finder.take(&PERIOD_OF_ROW)?;
                let periods = period.map(|column| crate::experience::read_periods(table, column.index, notices));
                (Terms::Stated(periods.transpose()?), false, Some(read_stated(column, notices)?))
            }
            None if !has_dates(&finder) => {
                let has_start = finder.has(&START) || finder.has(&CHANGE);
                return Err(finder.missing(if has_start { &END } else { &START }, "and there is no exposure"));
            }
            None => {
                let (terms, has_changes) = read_dates(&mut finder, &mut ledger, notices)?;
                let is_premium =
                    |column: &Column| column.holds_figures() && column.subject().own.contains(&Meaning::Status);
                let signed = exposure.or_else(|| table.columns().find(is_premium));
                (terms, has_changes, signed.map(|column| read_weights(column, notices)).transpose()?)
            }
        };
        let says_cancelled = finder.candidates(&STATUS).into_iter().find_map(|column| {
            let is_flag = squeezed(&column.name()).contains("cancel");
            let cancels = |text: &str| {
                Wording::of(text).has(if is_flag { "y,yes,true,1,cancel*" } else { "cancel*,canc,cxl,void*" })
            };
            let says = Some(column).filter(|column| column.distinct() < 100)?.texts().map(cancels);
            says.entries.contains(&true).then(|| (finder.taken(&STATUS, column), says).1)
        });
        let cover = if let Terms::Dated { days, .. } = &terms { Some(&days[..]) } else { None };
        let groups = Groups::read(&mut finder, cover, notices)?;
        let index =
            |column: Column| Numbers::new(column, table.len(), |row| ledger.enter(ledger::UNNUMBERED, [row], 0.0));
        let numbers = number.map(|column| column.index).zip(number.map(index).transpose()?);
        if numbers.is_none() {
            notices.push(understood(
                "With no policy numbers, each row is a policy, and duplicates cannot be told.".to_owned(),
            ));
        }
        others.iter().for_each(|&index| finder.roles.account_for(table.column(index)));
        if matches!(terms, Terms::Dated { cancelled: None, .. }) && weights.is_none() && says_cancelled.is_none() {
            doubt_spare_columns(&finder, notices);
        }
        finder.describe(notices);
        let vehicle = vehicle.map(|column| column.index);
        Ok(Self { table: table.clone(), terms, groups, weights, numbers, vehicle, says_cancelled, has_changes, ledger })
    }

    #[inline]
    pub(super) fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| *weights.at(row))
    }

    pub(super) fn has_class(&self, row: usize) -> bool {
        self.groups.of_row[row] != NO_GROUP
    }

    /// Whether the user has said that rows with one policy number are separate vehicles.
    pub(super) fn counts_each_row(&self) -> bool {
        self.table.choices().contains(&Choice::Means { column: None, meaning: Meaning::EachRow })
    }
}
