//! Exposure by rating factor and period, from policy rows.
//!
//! ```text
//! exposure = days of cover in the period, up to the valuation date × vehicles ÷ 365.25
//! ```

use super::cover::Cover;
use super::days::{DAYS_IN_YEAR, Days, fitting_years, period_of};
use super::ledger::{self, Ledger};
use super::policies::Policies;
use crate::experience::{Cell, Experience};
use crate::notice::{Code, Notice, Result};
use crate::table::{Coded, Grain, Timeline};

/// Groups × periods. Each takes eight bytes while it is summed.
const MOST_CELLS: usize = 20_000_000;

/// The vehicles on risk on each day, over all classes.
pub(crate) struct InForce {
    pub(super) days: Days,
    vehicles: Vec<f64>,
}

impl InForce {
    /// The years of exposure within some days.
    pub(super) fn years(&self, days: Days) -> f64 {
        let own = days.within(self.days);
        (own.from..own.until).map(|day| self.vehicles[(day - self.days.from) as usize]).sum::<f64>() / DAYS_IN_YEAR
    }
}

fn nothing_earned() -> Notice {
    Notice::error(
        Code::NoExposure,
        "No policy has any cover that can be used, up to the valuation date. Check the dates.",
    )
}

/// An experience with no claims yet, from each group's years in each period.
fn experience(
    policies: &Policies,
    timeline: Option<Timeline>,
    sums: impl Iterator<Item = (usize, f64, f64)>,
) -> Result<Experience> {
    let cell = |(group, period, exposure): (usize, f64, f64)| Cell {
        levels: policies.groups.levels[group].clone(),
        period,
        exposure,
        all_exposure: exposure,
        ..Cell::default()
    };
    let cells: Vec<Cell> = sums.filter(|&(_, _, years)| years > 0.0).map(cell).collect();
    if cells.is_empty() {
        return Err(nothing_earned());
    }
    Ok(Experience { factors: policies.groups.factors.clone(), timeline, cells, has_cost: false })
}

/// Earns dated cover up to the day before `until`.
pub(super) fn earn(
    policies: &Policies,
    cover: &Cover,
    until: Option<i32>,
    grain: Option<Grain>,
    ledger: &mut Ledger,
) -> Result<(Experience, InForce)> {
    let widen =
        |all: Days, (_, days): (usize, Days)| Days { from: all.from.min(days.from), until: all.until.max(days.until) };
    let mut all = cover.all().fold(Days { from: i32::MAX, until: 0 }, widen);
    all.until = all.until.min(until.unwrap_or(i32::MAX));
    if all.is_empty() {
        return Err(nothing_earned());
    }
    let grain = grain.unwrap_or_else(|| fitting_years(all));
    let first = period_of(all.from, grain);
    let periods: Vec<Days> =
        (first..=period_of(all.until - 1, grain)).map(|period| Days::of_period(grain, period)).collect();
    if periods.len().saturating_mul(policies.groups.levels.len()) > MOST_CELLS {
        let message = "The factors and periods make more than 20 million cells. Use longer periods, or fewer factors.";
        return Err(Notice::error(Code::TooLarge, message));
    }
    let period_on: Vec<u16> = (all.from..all.until).map(|day| (period_of(day, grain) - first) as u16).collect();

    // Whole days add up exactly, so the order of the rows cannot change a sum.
    let mut sums = vec![0.0; periods.len() * policies.groups.levels.len()];
    let (mut changes, mut unearned) = (vec![0.0; period_on.len() + 1], 0.0);
    for (row, whole) in cover.all() {
        let (days, weight) = (whole.within(all), policies.weight(row));
        unearned += f64::from(whole.len() - days.len()) * weight;
        if days.is_empty() {
            continue;
        }
        changes[(days.from - all.from) as usize] += weight;
        changes[(days.until - all.from) as usize] -= weight;
        let start = usize::from(period_on[(days.from - all.from) as usize]);
        let own = &mut sums[policies.groups.of_row[row] as usize * periods.len()..][start..periods.len()];
        for (sum, period) in own.iter_mut().zip(&periods[start..]).take_while(|(_, period)| period.from < days.until) {
            *sum += f64::from(days.within(*period).len()) * weight;
        }
    }
    if unearned > 0.0 {
        ledger.enter(ledger::AFTER_VALUATION, [], unearned / DAYS_IN_YEAR);
    }
    let running = |vehicles: &mut f64, change: f64| {
        *vehicles += change;
        Some(*vehicles)
    };
    let in_force = InForce { days: all, vehicles: changes.into_iter().scan(0.0, running).collect() };
    let cell = |(index, days): (usize, f64)| {
        (index / periods.len(), f64::from(first + (index % periods.len()) as i32), days / DAYS_IN_YEAR)
    };
    Ok((experience(policies, Some(Timeline::Calendar(grain)), sums.into_iter().enumerate().map(cell))?, in_force))
}

/// Sums rows that state their exposure. A negative row is netted if its policy has that much, and else left out.
pub(super) fn sum_stated(
    policies: &Policies,
    periods: Option<&(Timeline, Coded<f64>)>,
    ledger: &mut Ledger,
) -> Result<(Experience, Vec<f64>)> {
    let rows = 0..policies.table.len();
    let period = |row: usize| periods.map_or(0.0, |(_, periods)| *periods.at(row));
    let mut years: Vec<f64> = rows.clone().map(|row| policies.weight(row)).collect();
    ledger.amount_read = years.iter().filter(|years| !years.is_nan()).sum();
    for row in rows.clone() {
        if years[row].is_nan() {
            ledger.enter(ledger::NO_EXPOSURE_GIVEN, [row], 0.0);
            years[row] = 0.0;
        } else if !policies.has_class(row) {
            ledger.enter(ledger::NO_CLASS, [row], std::mem::take(&mut years[row]));
        }
    }
    let same_policy = |row: usize| {
        let rows = policies.numbers.iter().flat_map(|(column, index)| {
            let column = policies.table.column(*column);
            index.near(column.text(row)).filter(move |&other| column.text(other) == column.text(row))
        });
        rows.collect::<Vec<usize>>()
    };
    if let Some((_, index)) = policies.numbers.as_ref().filter(|_| !policies.counts_each_row()) {
        let repeated: Vec<usize> = index.runs().filter(|run| run.len() > 1).flatten().collect();
        let has_reversal: hashbrown::HashSet<usize> =
            repeated.iter().filter(|&&row| years[row] < 0.0).flat_map(|&row| same_policy(row)).collect();
        let mut seen = hashbrown::HashSet::new();
        for row in repeated.into_iter().filter(|row| !has_reversal.contains(row)) {
            if years[row] > 0.0 && !seen.insert(policies.table.texts_of(row)) {
                ledger.enter(ledger::DUPLICATE, [row], std::mem::take(&mut years[row]));
            }
        }
        let each_row = crate::table::Choice::Means { column: None, meaning: crate::table::Meaning::EachRow };
        ledger.offer(ledger::DUPLICATE, "Each row is a separate vehicle", each_row);
    }
    for row in rows.clone() {
        if years[row] < 0.0 {
            let mut own = same_policy(row);
            own.retain(|&other| policies.groups.of_row[other] == policies.groups.of_row[row]);
            own.sort_by_key(|&other| period(other) != period(row));
            if crate::experience::net(&mut years, row, &own).is_some() {
                ledger.enter(ledger::CANCELLED, [row], 0.0);
            } else {
                ledger.enter(ledger::CANCELS_NOTHING, [row], std::mem::take(&mut years[row]));
            }
        }
    }
    let mut sums = hashbrown::HashMap::<(u32, u64), f64>::new();
    for row in rows.filter(|&row| years[row] > 0.0) {
        *sums.entry((policies.groups.of_row[row], period(row).to_bits())).or_default() += years[row];
    }
    let sums = sums.into_iter().map(|((group, period), years)| (group as usize, f64::from_bits(period), years));
    Ok((experience(policies, periods.map(|(timeline, _)| timeline.clone()), sums)?, years))
}
