//! A frozen forecast of settlements held against a later table of single claims.
//!
//! Each comparison takes the one before it as given, so that one shift shows in one place. The rates are applied to
//! the claims that notifications now point to, and the sizes to the claims that did settle.

use super::rates::{periods_measured, rate_at};
use super::{CohortForecast, Listed, ListedClaims, SettlementForecast, SeverityForecast, age, mean_size};
use crate::development::chance::{Shared, Trial};
use crate::notice::{Code, Notice, Result};
use crate::text::{count, same_class};
use std::collections::BTreeMap;

/// A cohort's ranks give half of its operational time where it has so many claims, and its age gives the rest.
const HALF_RANKED: f64 = 50.0;
/// No forecast is held against more periods than this.
const MOST_PERIODS: i32 = 200;

/// One severity in one accident period, since the earlier review.
pub(crate) struct CohortOutcome {
    pub severity: String,
    pub period: i32,
    pub settled: Trial,
    /// In the latest period of settlement alone.
    pub settled_latest: Trial,
    pub cost: Trial,
}

/// The settlements since the earlier review.
pub(crate) struct Settlements {
    pub cohorts: Vec<CohortOutcome>,
    /// How many periods of settlement have passed.
    pub elapsed: i32,
    /// The amount that is left out of the costs, if one is.
    pub largest: Option<f64>,
}

/// What is now known of the number of claims in each accident period.
pub(crate) enum ClaimsKnown {
    /// The claims to date plus those that the review expected still to come, for the periods that a triangle has.
    Adjusted(BTreeMap<i32, f64>),
    /// The table's own claims, open ones included, as the review counted them.
    Listed,
    /// Nothing more than the review knew. The table gives its own operational times, which need no counts.
    Timed,
}

/// A cohort, ready to be compared.
struct Opened<'a> {
    /// Its severity's place in the forecast.
    index: usize,
    severity: &'a SeverityForecast,
    earlier: Option<&'a CohortForecast>,
    period: i32,
    /// The ultimate number, in the light of the notifications since.
    claims: f64,
    since: Vec<&'a Listed>,
}

impl Opened<'_> {
    fn settled_before(&self) -> f64 {
        self.earlier.map_or(0.0, |earlier| earlier.settled)
    }

    fn open(&self) -> f64 {
        (self.claims - self.settled_before()).max(0.0)
    }
}

impl SettlementForecast {
    /// A cohort's ages in the periods of settlement after one and up to another, each with its period.
    fn ages(&self, cohort: &Opened, after: i32, to: i32) -> impl Iterator<Item = (i32, usize)> + use<> {
        let now = age(self.accident_grain, self.grain, cohort.period, to);
        (0..=now.min(to.saturating_sub(after) - 1).min(10 * MOST_PERIODS))
            .rev()
            .map(move |back| (to - back, (now - back) as usize))
    }

    /// The share of the claims open after one period that are still open after another, at a multiple of the hazard.
    fn still_open(&self, cohort: &Opened, after: i32, to: i32, speed: f64) -> f64 {
        let stays = |(_, age)| (1.0 - rate_at(&cohort.severity.rates, age).1.rate).max(0.0).powf(speed);
        self.ages(cohort, after, to).map(stays).product()
    }

    /// The number that settle after the period `after` and up to `last`.
    fn settled(&self, cohort: &Opened, after: i32, last: i32) -> Trial {
        let [opening, closing] = [after, last].map(|to| self.still_open(cohort, self.valued, to, 1.0));
        let (chance, expected) = (opening - closing, cohort.open() * (opening - closing));
        // A new cohort's number in each severity is itself a matter of chance.
        let variance = if cohort.earlier.is_some() { expected * (1.0 - chance) } else { expected };
        let mut trial = Trial {
            actual: cohort.since.iter().filter(|claim| claim.settled > Some(after)).count() as f64,
            expected,
            variance,
            third_moment: variance * (1.0 - 2.0 * chance),
            ..Trial::default()
        };
        for (period, age) in self.ages(cohort, self.valued, last) {
            let (place, own) = rate_at(&cohort.severity.rates, age);
            // What a rise in this period's rate does to the number.
            let moved = closing - if period <= after { opening } else { 0.0 };
            let slope = cohort.open() * moved / (1.0 - own.rate).max(1e-9);
            let error = (own.rate * (1.0 - own.rate) / own.open.max(1.0)).max(0.0).sqrt();
            let busy = slope * own.rate * self.period_error;
            trial.share(Shared::Rate(cohort.index, place), slope * error);
            trial.share(Shared::Period(period), busy);
            trial.share(Shared::Period(self.valued), busy / periods_measured(self.grain).sqrt());
        }
        trial
    }

    /// The multiple of the forecast hazards at which as many claims would settle as did.
    fn speed(&self, cohorts: &[Opened], last: i32) -> f64 {
        let actual = cohorts.iter().map(|cohort| cohort.since.len()).sum::<usize>() as f64;
        (0..8).fold(1.0, |speed: f64, _| {
            let expected = |own: &Opened| own.open() * (1.0 - self.still_open(own, self.valued, last, speed));
            let ratio = actual / cohorts.iter().map(expected).sum::<f64>();
            if ratio.is_normal() { (speed * ratio).clamp(0.1, 10.0) } else { speed }
        })
    }

    /// The size that the review expected of a cohort's settlements since, in its own dollars.
    fn size(&self, cohort: &Opened, last: i32, speed: f64) -> f64 {
        // The first of three claims to settle need not be a third of the way through, so a thin cohort goes by age.
        let time = |settled: f64, claims: f64, open_by_age: f64| {
            let weight = claims / (claims + HALF_RANKED);
            weight * (settled / claims.max(1e-9)).min(1.0) + (1.0 - weight) * (1.0 - open_by_age)
        };
        let (curve, before) = (&cohort.severity.curve, cohort.settled_before());
        let opening = self.still_open(cohort, i32::MIN, self.valued, 1.0);
        let closing = opening * self.still_open(cohort, self.valued, last, speed);
        let level = cohort.earlier.filter(|earlier| earlier.claims - earlier.settled > 0.01).map_or(1.0, |earlier| {
            let by_curve = mean_size(curve, time(before, earlier.claims, opening), 1.0);
            earlier.to_come / (earlier.claims - earlier.settled) / by_curve
        });
        let after = before + cohort.since.len() as f64;
        level * mean_size(curve, time(before, cohort.claims, opening), time(after, cohort.claims, closing))
    }

    /// The cost of some of a cohort's settlements, given the size of each before superimposed inflation.
    fn cost<'a>(
        &self,
        cohort: &Opened,
        claims: impl Iterator<Item = &'a Listed>,
        size: impl Fn(&Listed) -> f64,
    ) -> Trial {
        let (mut trial, spread) = (Trial::default(), cohort.severity.spread);
        for (claim, settled) in claims.filter_map(|claim| Some((claim, claim.settled?))) {
            let years = f64::from((settled - self.valued) * self.grain.months()) / 12.0;
            let size = size(claim) * (1.0 + self.superimposed).powf(years);
            trial.actual += claim.amount;
            trial.expected += size;
            trial.variance += spread * size * size;
            trial.third_moment += self.skewness * (spread.sqrt() * size).powi(3);
        }
        trial.share(Shared::Size(cohort.index), trial.expected * cohort.severity.size_error);
        trial
    }

    fn check_periods(&self, now: &ListedClaims) -> Result<()> {
        let mismatch = |message: String| Err(Notice::error(Code::PeriodsDiffer, message).at("claims.table"));
        if (now.accident_grain, now.grain) != (self.accident_grain, self.grain) {
            return mismatch(format!(
                "The earlier review counted accidents by {} and settlements by {}. Date these claims the same way.",
                self.accident_grain.noun(),
                self.grain.noun()
            ));
        }
        if !(0..=MOST_PERIODS).contains(&now.last.saturating_sub(self.valued)) {
            return mismatch(format!(
                "These settlements end in {}, and the earlier review's in {}. Check that this is the newer table.",
                self.grain.label(now.last),
                self.grain.label(self.valued)
            ));
        }
        Ok(())
    }

    /// Every cohort that has a forecast.
    fn opened<'a>(&'a self, now: &'a ListedClaims, known: &ClaimsKnown) -> Vec<Opened<'a>> {
        let (adjusted, lists_open) = match known {
            ClaimsKnown::Adjusted(totals) => (totals, false),
            ClaimsKnown::Listed => (&BTreeMap::new(), true),
            ClaimsKnown::Timed => (&BTreeMap::new(), false),
        };
        let place = |name: &String| self.severities.iter().position(|own| same_class(&own.name, name));
        let places: Vec<Option<usize>> = now.severities.iter().map(place).collect();
        let mut listed: BTreeMap<(usize, i32), Vec<&Listed>> = BTreeMap::new();
        for (claim, index) in now.claims.iter().filter_map(|claim| Some((claim, places[claim.severity]?))) {
            listed.entry((index, claim.accident)).or_default().push(claim);
        }
        let periods = || self.severities.iter().flat_map(|own| &own.cohorts).map(|own| own.period);
        let earlier_totals: BTreeMap<i32, f64> = periods().map(|period| (period, self.ultimate(period).0)).collect();

        let later =
            now.claims.iter().map(|claim| claim.accident).filter(|_| lists_open).chain(adjusted.keys().copied());
        let newest = periods().max();
        let all: std::collections::BTreeSet<i32> = later.filter(|&own| Some(own) > newest).chain(periods()).collect();
        let mut cohorts = Vec::new();
        for (index, severity) in self.severities.iter().enumerate() {
            for &period in &all {
                let earlier = severity.cohorts.iter().find(|own| own.period == period);
                let own = listed.remove(&(index, period)).unwrap_or_default();
                let claims = match (earlier, adjusted.get(&period)) {
                    (Some(earlier), Some(total)) => earlier.claims * total / earlier_totals[&period].max(1e-9),
                    (None, Some(total)) => severity.share * total,
                    (_, None) if lists_open => own.len() as f64,
                    (earlier, None) => earlier.map_or(0.0, |earlier| earlier.claims),
                };
                let since = own.into_iter().filter(|claim| claim.settled > Some(self.valued)).collect();
                cohorts.push(Opened { index, severity, earlier, period, claims, since });
            }
        }
        cohorts
    }

    /// `wages` moves the review's dollars to these claims'.
    pub(crate) fn against(
        &self,
        now: &ListedClaims,
        known: &ClaimsKnown,
        wages: f64,
        without_largest: bool,
        notices: &mut Vec<Notice>,
    ) -> Result<Settlements> {
        self.check_periods(now)?;
        let cohorts = self.opened(now, known);
        let compared = || cohorts.iter().flat_map(|cohort| cohort.since.iter().copied());
        let priced = |claim: &&Listed| !claim.amount.is_nan();
        let largest =
            compared().filter(priced).max_by(|a, b| a.amount.total_cmp(&b.amount)).filter(|_| without_largest);
        let missed = now.claims.iter().filter(|claim| claim.settled > Some(self.valued)).count() - compared().count();
        notices.extend((missed > 0).then(|| {
            let message = format!(
                "The comparison leaves out {}, whose severity or accident period had no forecast. New accidents \
                 have one only where ultimate counts come from a triangle that has been brought up to date.",
                count(missed, "settlement")
            );
            Notice::warning(Code::NotForecast, message).at("claims.table")
        }));
        let speed = self.speed(&cohorts, now.last);
        let outcome = |cohort: &Opened| {
            let is_kept = |claim: &&Listed| largest.is_none_or(|largest| !std::ptr::eq(largest, *claim));
            let claims = cohort.since.iter().copied().filter(priced).filter(is_kept);
            let (by_rank, level) = (self.size(cohort, now.last, speed), cohort.earlier.map_or(1.0, |own| own.level));
            let size = |claim: &Listed| match known {
                // A given time may run across all severities, so a claim's rank within its own is no guide to it.
                ClaimsKnown::Timed if !claim.time.is_nan() => {
                    wages * level * mean_size(&cohort.severity.curve, claim.time, claim.time)
                }
                _ => wages * by_rank,
            };
            CohortOutcome {
                severity: cohort.severity.name.clone(),
                period: cohort.period,
                settled: self.settled(cohort, self.valued, now.last),
                settled_latest: self.settled(cohort, (now.last - 1).max(self.valued), now.last),
                cost: self.cost(cohort, claims, size),
            }
        };
        Ok(Settlements {
            cohorts: cohorts.iter().map(outcome).collect(),
            elapsed: now.last - self.valued,
            largest: largest.map(|claim| claim.amount),
        })
    }
}
