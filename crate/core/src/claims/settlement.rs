//! How quickly a severity's claims settle, and so when their cost is paid.

use super::model::Prepared;
use super::time::{Cohort, SLICES};

/// The share of a severity's claims settled by the end of each quarter after the accident. It ends at 1.
pub(super) struct Pace(Vec<f64>);

impl Prepared {
    /// The first and last months of the table's settlements.
    pub(super) fn observed(&self) -> (f64, f64) {
        let spans = self.book.settled.iter().flat_map(|dates| dates.spans.entries.iter().flatten());
        spans.fold((f64::MAX, f64::MIN), |(first, last), span| {
            (first.min(span.start.floor()), last.max(span.end.ceil()))
        })
    }

    /// A cohort's first month, and the month after its last.
    pub(super) fn months(&self, cohort: &Cohort) -> (f64, f64) {
        (self.grain().start(cohort.period as i32).into(), self.grain().start(cohort.period as i32 + 1).into())
    }
}

impl Pace {
    /// Each quarter's rate comes from the accident periods that the table shows through the whole of it.
    pub fn new(claims: &Prepared, cohorts: &[Cohort]) -> Self {
        let (first, last) = claims.observed();
        let quarters =
            cohorts.first().map_or(0, |oldest| ((last - claims.months(oldest).0) / 3.0).clamp(0.0, 400.0) as usize);
        let (mut settled, mut at_risk) = (vec![0.0; quarters], vec![0.0; quarters]);
        let dates = claims.book.accident.as_ref().zip(claims.book.settled.as_ref());
        for cohort in cohorts {
            let (start, end) = claims.months(cohort);
            let is_seen = |quarter: &usize| {
                *quarter < quarters
                    && start + 3.0 * (*quarter + 1) as f64 > first
                    && end + 3.0 * (*quarter + 1) as f64 <= last
            };
            (0..quarters).filter(is_seen).for_each(|quarter| at_risk[quarter] += cohort.ultimate());
            let delay = |row: &usize| {
                dates.and_then(|(accident, settled)| {
                    Some(((settled.at(*row)?.middle() - accident.at(*row)?.middle()) / 3.0) as usize)
                })
            };
            cohort.rows.iter().filter_map(delay).filter(is_seen).for_each(|quarter| settled[quarter] += 1.0);
        }
        let shares = settled.iter().zip(&at_risk).scan(0.0, |sum: &mut f64, (settled, &at_risk)| {
            *sum = (*sum + if at_risk > 0.0 { settled / at_risk } else { 0.0 }).min(1.0);
            Some(*sum)
        });
        let mut shares: Vec<f64> = shares.collect();
        // The claims that outlast every settlement seen are taken to follow the last of them.
        shares.truncate(settled.iter().rposition(|&count| count > 0.0).map_or(0, |last| last + 1));
        shares.push(1.0);
        Self(shares)
    }

    /// The years from accident to settlement, for a claim with this share of the others before it.
    pub fn years(&self, share: f64) -> f64 {
        let quarter = self.0.partition_point(|&settled| settled < share).min(self.0.len() - 1);
        let before = quarter.checked_sub(1).map_or(0.0, |earlier| self.0[earlier]);
        (quarter as f64 + ((share - before) / (self.0[quarter] - before).max(1e-12)).clamp(0.0, 1.0)) / 4.0
    }

    /// Adds the cost of each slice of claims to the years after underwriting. Accidents fall evenly through the first.
    pub fn pay(&self, claims: &[f64], sizes: &[f64], pattern: &mut Vec<f64>) {
        const PARTS: usize = 10;
        let (total, mut before) = (claims.iter().sum::<f64>(), 0.0);
        for slice in (0..SLICES).flat_map(|slice| [slice; PARTS]).filter(|&slice| claims[slice] > 0.0) {
            let part = claims[slice] / PARTS as f64;
            let years = self.years((before + part / 2.0) / total);
            pattern.resize(pattern.len().max(years as usize + 2), 0.0);
            pattern[years as usize] += part * sizes[slice] * (1.0 - years.fract());
            pattern[years as usize + 1] += part * sizes[slice] * years.fract();
            before += part;
        }
    }
}
