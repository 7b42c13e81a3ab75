//! How each severity's frequency moved when the law changed.
//!
//! ```text
//! fall = claims for each vehicle-year in the two years before the change ÷ the same after it
//! ```

use super::model::Exposure;
use super::time::{Cohort, Timing};
use crate::notice::{Code, Notice, Result};
use crate::table::Timeline;

/// Frequency before a law change is the mean over this many years.
const YEARS_BEFORE: f64 = 2.0;
/// A frequency has moved once it is this many standard errors from another.
const CLEAR: f64 = 3.0;

/// For one cohort, the frequency before the law change over the frequency since.
#[derive(Clone, Copy)]
pub(super) struct Fall {
    /// From its own claims alone, chance and all. Terms name its log as `fall`.
    pub own: f64,
    /// What its severity's claims show together. It is 1 unless frequency has clearly fallen.
    pub clear: f64,
}

impl Default for Fall {
    fn default() -> Self {
        Self { own: 1.0, clear: 1.0 }
    }
}

/// Claims and their vehicle-years.
#[derive(Clone, Copy, Default)]
struct Frequency {
    claims: f64,
    vehicles: f64,
}

impl Frequency {
    /// The sum over the cohorts whose periods pass a test, and whose vehicle-`years` are known.
    fn of(cohorts: &[Cohort], years: &[Option<f64>], keep: impl Fn(f64) -> bool) -> Self {
        let kept = cohorts.iter().zip(years).filter(|(cohort, _)| keep(cohort.period));
        kept.fold(Self::default(), |sum, (cohort, years)| {
            years.map_or(sum, |years| Self { claims: sum.claims + cohort.ultimate(), vehicles: sum.vehicles + years })
        })
    }

    /// Its ratio to another. `None` if either has no claims or no vehicles.
    fn over(self, other: Self) -> Option<f64> {
        Some(self.claims / self.vehicles * other.vehicles / other.claims).filter(|ratio| ratio.is_normal())
    }

    /// The log of its ratio to another, in standard errors.
    fn score(self, other: Self) -> f64 {
        self.over(other).map_or(0.0, |ratio| ratio.ln() / (self.claims.recip() + other.claims.recip()).sqrt())
    }
}

/// One for each cohort. `are_ultimate` is false where the latest periods still lack the claims not yet notified.
pub(super) fn falls(
    timing: &Timing,
    change: f64,
    are_ultimate: bool,
    exposure: Exposure,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Fall>> {
    let timeline = Timeline::Calendar(timing.grain);
    let per_year = timeline.per_year() as f64;
    let mut falls = Vec::new();
    for cohorts in timing.cohorts.chunk_by(|a, b| a.severity == b.severity) {
        let years = exposure(&timeline, &cohorts.iter().map(|cohort| cohort.period).collect::<Vec<_>>(), notices)?;
        let during = |from: f64, to: f64| Frequency::of(cohorts, &years, |period| (from..to).contains(&period));
        let before = during(change - YEARS_BEFORE * per_year, change);
        if before.vehicles == 0.0 {
            return Err(Notice::error(
                Code::BadValue,
                "The law change needs some accident periods, with their exposure, before it.",
            ));
        }
        let end = cohorts[cohorts.len() - 1].period + 1.0;
        let end = if are_ultimate || end - per_year <= change { end } else { end - per_year };
        let since = during(change, end);
        let fall = |cohort: &Cohort| {
            let own = before.over(during(cohort.period, cohort.period + 1.0)).unwrap_or(1.0);
            // A law may take hold slowly, so a year that clearly differs from the rest keeps its own figure.
            let year_start =
                (change + ((cohort.period - change) / per_year).floor() * per_year).min(end - per_year).max(change);
            let year = during(year_start, year_start + per_year);
            let level = if year.score(since).abs() > CLEAR { year } else { since };
            let clear = before.over(level).filter(|&ratio| before.score(level) > CLEAR && ratio > 1.05).unwrap_or(1.0);
            if cohort.period >= change { Fall { own, clear } } else { Fall::default() }
        };
        falls.extend(cohorts.iter().map(fall));
    }
    Ok(falls)
}
