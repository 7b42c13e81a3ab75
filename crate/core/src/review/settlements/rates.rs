//! Rates of settling by age, from the latest periods of settlement.

use super::{CohortForecast, ListedClaims, age};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// The rates are those of so many latest months.
const MONTHS: i32 = 24;
/// The oldest ages share one rate, from where only so many settlements are left.
const FEWEST_IN_TAIL: f64 = 10.0;

/// How quickly open claims settle at one age.
#[apply(stored!)]
#[derive(Copy, Default)]
pub(crate) struct SettlementRate {
    /// The share that settle within a period.
    pub rate: f64,
    /// The open claims that it was measured on.
    pub open: f64,
}

/// One cohort in one period of settlement.
pub(super) struct Tally {
    period: i32,
    age: usize,
    open: f64,
    settled: f64,
}

/// A severity's tallies in the latest periods.
pub(super) fn tallies(listed: &ListedClaims, severity: usize, cohorts: &[CohortForecast]) -> Vec<Tally> {
    let mut counts: BTreeMap<(i32, i32), f64> = BTreeMap::new();
    for claim in listed.claims.iter().filter(|claim| claim.severity == severity) {
        claim.settled.into_iter().for_each(|settled| *counts.entry((claim.accident, settled)).or_default() += 1.0);
    }
    let first = listed.first.max(listed.last + 1 - MONTHS / listed.grain.months());
    let mut tallies = Vec::new();
    for cohort in cohorts {
        let mut open = cohort.claims - cohort.settled;
        for period in (first..=listed.last).rev() {
            let Ok(age) = age(listed.accident_grain, listed.grain, cohort.period, period).try_into() else { break };
            let settled = counts.get(&(cohort.period, period)).copied().unwrap_or(0.0);
            open += settled;
            tallies.push(Tally { period, age, open, settled });
        }
    }
    tallies
}

/// A rate for each age, of which the last is for every later age too.
pub(super) fn rates(tallies: &[Tally]) -> Vec<SettlementRate> {
    let mut sums = vec![(0.0, 0.0); tallies.iter().map(|tally| tally.age + 1).max().unwrap_or(1)];
    for tally in tallies {
        let (settled, open) = &mut sums[tally.age];
        (*settled, *open) = (*settled + tally.settled, *open + tally.open);
    }
    while let [.., before, last] = &mut sums[..]
        && last.0 < FEWEST_IN_TAIL
    {
        *before = (before.0 + last.0, before.1 + last.1);
        sums.pop();
    }
    let rate =
        |(settled, open): (f64, f64)| SettlementRate { rate: if open > 0.0 { settled / open } else { 0.0 }, open };
    sums.into_iter().map(rate).collect()
}

/// The rate at an age, with its place in the list.
pub(super) fn rate_at(rates: &[SettlementRate], age: usize) -> (usize, SettlementRate) {
    let place = age.min(rates.len().saturating_sub(1));
    (place, rates.get(place).copied().unwrap_or_default())
}

/// How far whole periods have differed from the rates, as a share of them. It is 0 unless chance is unlikely to be
/// the cause, because a few periods often differ by chance, and a range that is too wide hides a real shift.
pub(super) fn period_error<'a>(severities: impl Iterator<Item = (&'a [SettlementRate], &'a Vec<Tally>)>) -> f64 {
    let mut periods: BTreeMap<i32, [f64; 3]> = BTreeMap::new();
    for (rates, tally) in severities.flat_map(|(rates, tallies)| tallies.iter().map(move |tally| (rates, tally))) {
        let rate = rate_at(rates, tally.age).1.rate;
        let [actual, expected, variance] = periods.entry(tally.period).or_default();
        *actual += tally.settled;
        *expected += tally.open * rate;
        *variance += tally.open * rate * (1.0 - rate);
    }
    let sum = |figure: fn(&[f64; 3]) -> f64| periods.values().filter(|own| own[2] > 0.0).map(figure).sum::<f64>();
    let (count, squares) = (sum(|_| 1.0), sum(|[actual, expected, variance]| (actual - expected).powi(2) / variance));
    let is_clear = count > 1.0 && crate::stats::distribution::gamma_cdf((count - 1.0) / 2.0, squares / 2.0) > 0.9;
    let mean_square = sum(|[_, expected, variance]| expected * expected / variance) / count;
    if is_clear { ((squares / (count - 1.0) - 1.0) / mean_square).sqrt() } else { 0.0 }
}

/// How many periods the rates are measured over.
pub(super) fn periods_measured(grain: crate::table::Grain) -> f64 {
    (MONTHS / grain.months()).into()
}
