//! Operational time, and the claims still to come at each point of it.
//!
//! ```text
//! time = the claim's rank by settlement date ÷ the ultimate number of claims
//! ```
//!
//! Both are within a cohort: one severity and accident period. A table may give its own times instead.

use super::counts::Ultimates;
use super::read::SingleClaims;
use crate::notice::{Code, Notice, Result};
use crate::stats::sorted_distinct;
use crate::table::Grain;
use crate::text::list;

/// Operational time is cut into this many slices to average over it.
pub(super) const SLICES: usize = 50;

/// The operational time at the middle of a slice.
pub(super) fn middle(slice: usize) -> f64 {
    (slice as f64 + 0.5) / SLICES as f64
}

pub(super) fn slice_of(time: f64) -> usize {
    ((time * SLICES as f64) as usize).min(SLICES - 1)
}

/// The share of a slice that lies between two times.
pub(super) fn overlap(slice: usize, from: f64, to: f64) -> f64 {
    ((to * SLICES as f64).min(slice as f64 + 1.0) - (from * SLICES as f64).max(slice as f64)).max(0.0)
}

/// For each slice of time, the share of some claims that cost anything, by the fifth of time that it is in.
pub(super) fn paying_shares(amounts: &[f64], times: &[f64], rows: impl Iterator<Item = usize>) -> Vec<f64> {
    let mut fifths = [(0.0, 0.0); 5];
    for row in rows.filter(|&row| !(amounts[row] + times[row]).is_nan()) {
        let (paying, all) = &mut fifths[slice_of(times[row]) * 5 / SLICES];
        (*paying, *all) = (*paying + f64::from(amounts[row] > 0.0), *all + 1.0);
    }
    (0..SLICES)
        .map(|slice| fifths[slice * 5 / SLICES])
        .map(|(paying, all)| if all > 0.0 { paying / all } else { 1.0 })
        .collect()
}

/// The claims of one severity and accident period.
#[derive(Clone)]
pub(super) struct Cohort {
    pub severity: usize,
    pub period: f64,
    /// Those settled, in order.
    pub rows: Vec<usize>,
    /// The number that the table lacks, in each slice.
    pub to_come: Vec<f64>,
    /// Whether its times are ranks within it, each of which has the whole of the claim itself before it.
    pub is_ranked: bool,
}

impl Cohort {
    /// The number of claims, settled or to come.
    pub fn ultimate(&self) -> f64 {
        self.rows.len() as f64 + self.to_come.iter().sum::<f64>()
    }
}

/// Where each claim stands in operational time.
#[derive(Clone)]
pub(super) struct Timing {
    /// Of the accident periods.
    pub grain: Grain,
    /// Each claim's time, or NaN if it has none. `None` where the table has neither times nor the dates for them.
    pub times: Option<Vec<f64>>,
    /// Whether the table gave the times.
    pub is_given: bool,
    /// By severity, then by period. Empty where the table's columns cannot give them.
    pub cohorts: Vec<Cohort>,
}

impl Timing {
    /// The share of a severity's claims, or of all, in each slice, whether settled or still to come.
    pub fn spread(&self, severity: Option<usize>) -> Vec<f64> {
        let (times, mut counts) = (self.times.as_deref().unwrap_or_default(), vec![0.0; SLICES]);
        for cohort in self.cohorts.iter().filter(|cohort| severity.is_none_or(|own| own == cohort.severity)) {
            let settled = cohort.rows.iter().map(|&row| times[row]).filter(|time| !time.is_nan());
            settled.for_each(|time| counts[slice_of(time)] += 1.0);
            counts.iter_mut().zip(&cohort.to_come).for_each(|(count, more)| *count += more);
        }
        let total: f64 = counts.iter().sum();
        counts.iter().map(|count| if total > 0.0 { count / total } else { 1.0 / SLICES as f64 }).collect()
    }
}

/// Every cohort, with its settled claims, and its number of claims in the table.
fn cohorts(book: &SingleClaims, grain: Grain, more_periods: Vec<f64>) -> Option<Vec<(Cohort, f64)>> {
    let (accident, settled) = (book.accident.as_ref()?.variable("", grain), book.settled.as_ref()?);
    let dated = (0..book.amounts.len()).filter(|&row| !accident.at(row).is_nan() && !book.is_misdated(row));
    let periods = sorted_distinct(dated.clone().map(|row| accident.at(row)).chain(more_periods));
    let cohort =
        |severity, period| (Cohort { severity, period, rows: Vec::new(), to_come: Vec::new(), is_ranked: true }, 0.0);
    let mut all: Vec<(Cohort, f64)> = (0..book.severities().len())
        .flat_map(|severity| periods.iter().map(move |&period| cohort(severity, period)))
        .collect();
    for row in dated {
        let place = periods.partition_point(|&period| period < accident.at(row));
        let (cohort, listed) = &mut all[book.severity.at(row) as usize * periods.len() + place];
        cohort.rows.extend(book.is_settled[row].then_some(row));
        *listed += 1.0;
    }
    let when = |row: &usize| settled.at(*row).map_or(0.0, |span| span.start);
    all.iter_mut().for_each(|(cohort, _)| cohort.rows.sort_unstable_by(|a, b| when(a).total_cmp(&when(b))));
    Some(all)
}

/// A given time may run across all severities, so each severity's claims to come follow its share at that time.
fn implied(book: &SingleClaims, times: &[f64], grain: Grain) -> Option<Vec<Cohort>> {
    let mut all: Vec<Cohort> = cohorts(book, grain, Vec::new())?.into_iter().map(|(cohort, _)| cohort).collect();
    let timed = |row: &usize| !times[*row].is_nan();
    let mut mix = vec![vec![1e-9; SLICES]; book.severities().len()];
    all.iter().for_each(|cohort| {
        cohort.rows.iter().copied().filter(timed).for_each(|row| mix[cohort.severity][slice_of(times[row])] += 1.0)
    });
    let totals: Vec<f64> = (0..SLICES).map(|slice| mix.iter().map(|own| own[slice]).sum()).collect();
    let opening =
        book.settled.as_ref()?.spans.entries.iter().flatten().map(|span| span.period(grain)).fold(f64::MAX, f64::min);
    for period in sorted_distinct(all.iter().map(|cohort| cohort.period)) {
        let own: Vec<f64> = all
            .iter()
            .filter(|cohort| cohort.period == period)
            .flat_map(|cohort| cohort.rows.iter().copied().filter(timed))
            .map(|row| times[row])
            .collect();
        // Accidents from before the table's first settlement lack their earliest claims.
        let from = if period < opening { own.iter().copied().fold(1.0, f64::min) } else { 0.0 };
        let to = own.iter().copied().fold(0.0, f64::max);
        let each_slice = if to > from { own.len() as f64 / (to - from) / SLICES as f64 } else { 0.0 };
        for cohort in all.iter_mut().filter(|cohort| cohort.period == period) {
            cohort.to_come = (0..SLICES)
                .map(|slice| {
                    each_slice * (1.0 - overlap(slice, from, to)) * mix[cohort.severity][slice] / totals[slice]
                })
                .collect();
        }
    }
    Some(all)
}

/// The claims to come take the ranks that are left, each shared between the two slices around its time. Spreading them
/// evenly would put them half a rank earlier than the claims fitted, and understate the rare severities.
fn ranks_to_come(settled: f64, ultimate: f64) -> Vec<f64> {
    const MOST_STEPS: f64 = 500.0;
    let (left, mut counts) = (ultimate - settled, vec![0.0; SLICES]);
    let step = (left / MOST_STEPS).max(1.0);
    for before in (0..(left / step).ceil() as usize).map(|i| i as f64 * step) {
        let count = step.min(left - before);
        let time = (settled + before + (count + 1.0) / 2.0) / ultimate;
        let place = (time * SLICES as f64 - 0.5).clamp(0.0, SLICES as f64 - 1.0);
        counts[place as usize] += count * (1.0 - place.fract());
        counts[(place as usize + 1).min(SLICES - 1)] += count * place.fract();
    }
    counts
}

/// Takes the table's own times if it has them and no ultimate counts are given. Otherwise, ranks the settlements.
pub(super) fn timing(book: &SingleClaims, ultimates: Option<&Ultimates>, notices: &mut Vec<Notice>) -> Result<Timing> {
    let finest = book.accident.as_ref().map_or(Grain::Quarters, |dates| dates.grain);
    let grain = ultimates.map_or(finest, |ultimates| ultimates.grain);
    if let (None, Some(times)) = (ultimates, &book.given_time) {
        return Ok(Timing {
            grain,
            cohorts: implied(book, times, grain).unwrap_or_default(),
            times: Some(times.clone()),
            is_given: true,
        });
    }
    let Some(all) = cohorts(book, grain, ultimates.map_or_else(Vec::new, Ultimates::periods)) else {
        let error = Notice::error(
            Code::MissingColumn,
            "Deriving operational time needs each claim's accident date and settlement date.",
        );
        return if ultimates.is_some() {
            Err(error)
        } else {
            Ok(Timing { grain, times: None, is_given: false, cohorts: Vec::new() })
        };
    };
    if finest.months() == 12 && grain != finest {
        return Err(Notice::error(
            Code::PeriodsDiffer,
            format!("The accident dates are {}, so the ultimate counts must be too.", finest.noun()),
        ));
    }
    if ultimates.is_none() {
        let message = "With no ultimate counts, the claims in the table are taken as all that there will be. That \
            overstates operational time in recent periods, and understates their projected size. Give ultimate counts.";
        notices.push(Notice::warning(Code::NoUltimates, message));
    }
    ranked(book, grain, all, ultimates, notices)
}

/// Gives each settled claim its rank over its cohort's ultimate count. `all` has each cohort's number in the table.
fn ranked(
    book: &SingleClaims,
    grain: Grain,
    all: Vec<(Cohort, f64)>,
    ultimates: Option<&Ultimates>,
    notices: &mut Vec<Notice>,
) -> Result<Timing> {
    let (names, mut times, mut cohorts) = (book.severities(), vec![f64::NAN; book.amounts.len()], Vec::new());
    let counts: Vec<_> = names.iter().map(|name| ultimates.map(|ultimates| ultimates.of(name))).collect();
    let unmatched = ultimates.map_or_else(Vec::new, |ultimates| ultimates.besides(&names));
    notices.extend((!unmatched.is_empty()).then(|| {
        let names = list(unmatched);
        let message = format!(
            "Severity {names} has ultimate counts but no claims in the table, so it is left out of the sizes \
             and shares."
        );
        Notice::warning(Code::NoSuchClaims, message)
    }));
    let (mut missing, mut short) = (Vec::new(), Vec::new());
    for (mut cohort, listed) in all {
        let settled = cohort.rows.len() as f64;
        let name = || format!("{} in {}", names[cohort.severity], grain.label(cohort.period as i32));
        let stated = counts[cohort.severity]
            .as_ref()
            .map_or(Some(listed), |counts| counts.get(&cohort.period.to_bits()).copied());
        missing.extend((stated.is_none() && listed > 0.0).then(name));
        short.extend(stated.is_some_and(|stated| stated + 0.5 < settled).then(name));
        let (ultimate, mut rank) = (stated.unwrap_or(0.0).max(settled), 0.0);
        let when = |row: usize| book.settled.as_ref().and_then(|dates| dates.at(row)).map(|span| span.start);
        // Claims settled together share the mean of their ranks.
        for tied in cohort.rows.chunk_by(|&a, &b| when(a) == when(b)) {
            tied.iter().for_each(|&row| times[row] = (rank + (tied.len() as f64 + 1.0) / 2.0) / ultimate);
            rank += tied.len() as f64;
        }
        cohort.to_come = ranks_to_come(settled, ultimate);
        cohorts.push(cohort);
    }
    if !missing.is_empty() {
        return Err(Notice::error(
            Code::NoUltimates,
            format!("There is no ultimate count for severity {}. Add it, or correct those claims.", list(missing)),
        ));
    }
    notices.extend((!short.is_empty()).then(|| {
        Notice::warning(
            Code::ShortUltimates,
            format!(
                "More claims have settled than the ultimate count, which was raised to match, for severity {}.",
                list(short)
            ),
        )
    }));
    Ok(Timing { grain, times: Some(times), is_given: false, cohorts })
}
