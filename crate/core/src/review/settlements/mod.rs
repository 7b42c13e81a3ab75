//! A review's forecast of how many claims will settle and what they will cost, frozen for the next review.
//!
//! ```text
//! rate     = claims settled ÷ claims open at the start        by severity and age, over the latest two years
//! forecast = open × rate, period by period
//! cost     = claims that did settle × the size curve over the operational time that they took up
//! ```
//!
//! Open claims include those not yet notified. Each cohort's curve is scaled so that all its open claims cost what
//! the review projected. Where a table gives its own operational times, each claim is sized at its own.

mod outcome;
mod rates;

pub(crate) use outcome::{ClaimsKnown, CohortOutcome, Settlements};

use crate::claims::{Forecast, Group, Prepared, SizeModel};
use crate::notice::{Code, Notice, Result};
use crate::stats::Kind;
use crate::table::{Grain, Timeline};
use crate::wire::{apply, stored};
use rates::SettlementRate;
use std::collections::BTreeMap;

/// A severity's own spread of sizes counts for half where it has so many claims, and that of all claims for the rest.
const HALF_CREDIBLE: f64 = 50.0;

/// What a review expected of its open claims. [`Session::start_next_review`](crate::study::Session) makes one.
#[apply(stored!)]
pub struct SettlementForecast {
    pub(crate) simulated: bool,
    /// Of the accident periods. A period here is its position on this grain.
    pub(crate) accident_grain: Grain,
    /// Of the periods of settlement, and so of the ages.
    pub(crate) grain: Grain,
    /// The position of the last period of settlement that the review saw.
    pub(crate) valued: i32,
    /// The label of the period whose dollars its sizes are in. `None` if they were not indexed.
    pub(crate) indexed_to: Option<String>,
    /// Yearly, from the valuation on.
    pub(crate) superimposed: f64,
    /// The standard deviation of a whole period's rate of settling, as a share of it, beyond what chance gives.
    pub(crate) period_error: f64,
    /// The skewness of a claim's cost about its expected size.
    pub(crate) skewness: f64,
    pub(crate) severities: Vec<SeverityForecast>,
}

/// One severity's forecast.
#[apply(stored!)]
pub(crate) struct SeverityForecast {
    pub name: String,
    /// Of the claims from the latest year's accidents.
    pub share: f64,
    /// By age. The last runs on.
    pub rates: Vec<SettlementRate>,
    /// The size in each equal slice of operational time, for the latest accidents, with nil claims allowed for.
    pub curve: Vec<f64>,
    /// The squared coefficient of variation of a claim's cost about its expected size.
    pub spread: f64,
    /// The standard error of the curve, as a share of it.
    pub size_error: f64,
    pub cohorts: Vec<CohortForecast>,
}

/// One severity in one accident period, as the review left it.
#[apply(stored!)]
pub(crate) struct CohortForecast {
    pub period: i32,
    /// The ultimate number.
    pub claims: f64,
    pub settled: f64,
    pub settled_cost: f64,
    /// The cost of the other claims, before future superimposed inflation.
    pub to_come: f64,
    /// Its own curve over the severity's, at the times of its settled claims.
    pub level: f64,
}

/// A single claim, by the positions of its periods.
pub(crate) struct Listed {
    pub severity: usize,
    pub accident: i32,
    pub settled: Option<i32>,
    /// Indexed, and nil where it is negative. NaN where there is none.
    pub amount: f64,
    /// Its operational time. NaN where there is none.
    pub time: f64,
}

/// The single claims that have usable dates.
pub(crate) struct ListedClaims {
    pub accident_grain: Grain,
    pub grain: Grain,
    pub severities: Vec<String>,
    pub claims: Vec<Listed>,
    /// The first and last periods of settlement.
    pub first: i32,
    pub last: i32,
}

/// The age in a period of settlement of an accident period's claims. It is 0 in the period of their first month.
fn age(accident_grain: Grain, grain: Grain, accident: i32, period: i32) -> i32 {
    period.saturating_sub(grain.position(accident_grain.start(accident)))
}

impl ListedClaims {
    pub fn of(prepared: &Prepared) -> Result<Self> {
        let undated = || {
            let message = "Settlements can be forecast only from each claim's accident date and settlement date.";
            Notice::error(Code::MissingColumn, message).at("claims.table")
        };
        let dates = |name: &str| prepared.variable(name, &mut Vec::new()).map_err(|_| undated());
        let (accidents, settlements, accident_grain) = (dates("accident")?, dates("settled")?, prepared.grain());
        let Kind::Period(Timeline::Calendar(grain)) = settlements.kind else { return Err(undated()) };
        let times = prepared.variable("time", &mut Vec::new()).ok();
        let position = |value: f64| (!value.is_nan()).then_some(value as i32);
        let listed = |(row, &amount): (usize, &f64)| {
            let (accident, settled) = (position(accidents.at(row))?, position(settlements.at(row)));
            settled.is_none_or(|settled| age(accident_grain, grain, accident, settled) >= 0).then(|| Listed {
                severity: prepared.book.severity.at(row) as usize,
                accident,
                settled,
                amount: if amount < 0.0 { 0.0 } else { amount },
                time: times.as_ref().map_or(f64::NAN, |times| times.at(row)),
            })
        };
        let claims: Vec<Listed> = prepared.book.amounts.iter().enumerate().filter_map(listed).collect();
        let periods = || claims.iter().filter_map(|claim| claim.settled);
        let (first, last) = periods().min().zip(periods().max()).ok_or_else(undated)?;
        Ok(Self { accident_grain, grain, severities: prepared.book.severities(), claims, first, last })
    }
}

/// The mean of a curve between two operational times.
fn mean_size(curve: &[f64], from: f64, to: f64) -> f64 {
    let slices = curve.len() as f64;
    let from = (from * slices).clamp(0.0, (slices - 1e-6).max(0.0));
    let to = (to * slices).min(slices).max(from + 1e-6);
    let part = |(slice, size): (usize, &f64)| size * (to.min(slice as f64 + 1.0) - from.max(slice as f64)).max(0.0);
    curve.iter().enumerate().map(part).sum::<f64>() / (to - from)
}

/// The number of some fitted claims, and the sums of the squares and cubes of their (actual ÷ fitted − 1).
fn moments(model: &SizeModel, keep: impl Fn(usize) -> bool) -> [f64; 3] {
    let misses = model.fit.used().filter(|(row, ..)| keep(*row)).map(|(_, actual, fitted, _)| actual / fitted - 1.0);
    misses.fold([0.0; 3], |[count, squares, cubes], miss| [count + 1.0, squares + miss * miss, cubes + miss.powi(3)])
}

/// The standard error of the fitted size of a severity's claims, as a share of it, from a sample of the latest.
fn size_error(prepared: &Prepared, model: &SizeModel, severity: usize, last: i32) -> Option<f64> {
    const SAMPLE: usize = 40;
    let settled = prepared.variable("settled", &mut Vec::new()).ok()?;
    let mut rows: Vec<usize> = model
        .fit
        .used()
        .map(|(row, ..)| row)
        .filter(|&row| prepared.book.severity.at(row) == severity as f64)
        .collect();
    rows.sort_by_key(|&row| last - settled.at(row) as i32);
    rows.truncate((rows.len() / 8).max(SAMPLE));
    let variances: Vec<f64> = (rows.iter().step_by(rows.len().div_ceil(SAMPLE).max(1)))
        .filter_map(|&row| Some(model.fit.log_mean(&model.frame.point(row))?.variance))
        .collect();
    Some((variances.iter().sum::<f64>() / variances.len() as f64).sqrt()).filter(|error| error.is_finite())
}

impl SettlementForecast {
    /// Freezes a projection. Its sizes are taken as not indexed, and as having no superimposed inflation to come.
    pub(crate) fn new(prepared: &Prepared, model: &SizeModel, forecast: &Forecast) -> Result<Self> {
        let listed = ListedClaims::of(prepared)?;
        if forecast.groups.iter().all(|group| group.claims <= group.settled) {
            let message =
                "Every claim has settled, as far as the study knows. Give ultimate counts, or list the open claims.";
            return Err(Notice::error(Code::NoUltimates, message).at("claims.counts"));
        }
        let [count, squares, cubes] = moments(model, |_| true);
        let recent = forecast.sum(|group| group.period >= forecast.recent).claims;
        // A table that starts at some date lacks the early settlements of the accidents well before it.
        let opening = listed.grain.start(listed.first) - 12;
        let mut severities = Vec::new();
        let mut tallies = Vec::new();
        for (severity, (name, curves)) in listed.severities.iter().zip(&forecast.curves).enumerate() {
            let Some([.., used]) = curves else { continue };
            let own = || listed.claims.iter().filter(|claim| claim.severity == severity);
            let amounts = own().filter(|claim| !claim.amount.is_nan());
            let (paid, all) =
                amounts.fold((0.0, 0.0), |sums, own| (sums.0 + f64::from(own.amount > 0.0), sums.1 + 1.0));
            let paying = if paid > 0.0 { paid / all } else { 1.0 };
            let curve: Vec<f64> = used.0.iter().map(|size| size * paying).collect();
            let mut by_curve: BTreeMap<i32, f64> = BTreeMap::new();
            for claim in own().filter(|claim| claim.settled.is_some() && !claim.time.is_nan()) {
                *by_curve.entry(claim.accident).or_default() += mean_size(&curve, claim.time, claim.time);
            }
            let cohort = |group: &Group| CohortForecast {
                period: group.period as i32,
                claims: group.claims,
                settled: group.settled,
                settled_cost: group.settled_cost,
                to_come: group.to_come,
                level: (by_curve.get(&(group.period as i32)).map(|sum| group.settled_expected / sum))
                    .filter(|level| level.is_normal())
                    .unwrap_or(1.0),
            };
            let groups = forecast.groups.iter().filter(|group| group.severity == severity);
            let cohorts: Vec<CohortForecast> =
                groups.map(cohort).filter(|cohort| listed.accident_grain.start(cohort.period) >= opening).collect();
            let [own_count, own_squares, _] = moments(model, |row| prepared.book.severity.at(row) == severity as f64);
            let spread = (own_squares + HALF_CREDIBLE * squares / count) / (own_count + HALF_CREDIBLE);
            let own_tallies = rates::tallies(&listed, severity, &cohorts);
            severities.push(SeverityForecast {
                name: name.clone(),
                share: forecast.sum(|group| group.severity == severity && group.period >= forecast.recent).claims
                    / recent,
                rates: rates::rates(&own_tallies),
                curve,
                spread: (1.0 + spread) / paying - 1.0,
                size_error: size_error(prepared, model, severity, listed.last)
                    .unwrap_or((spread / own_count.max(1.0)).sqrt()),
                cohorts,
            });
            tallies.push(own_tallies);
        }
        Ok(Self {
            simulated: false,
            accident_grain: listed.accident_grain,
            grain: listed.grain,
            valued: listed.last,
            indexed_to: None,
            superimposed: 0.0,
            period_error: rates::period_error(severities.iter().map(|own| &own.rates[..]).zip(&tallies)),
            skewness: Some(cubes / count / (squares / count).powf(1.5)).filter(|own| own.is_finite()).unwrap_or(0.0),
            severities,
        })
    }

    /// An accident period's ultimate claims and their cost, as the review left them.
    pub(crate) fn ultimate(&self, period: i32) -> (f64, f64) {
        let cohorts = self.severities.iter().flat_map(|own| &own.cohorts).filter(|own| own.period == period);
        cohorts.fold((0.0, 0.0), |sums, own| (sums.0 + own.claims, sums.1 + own.settled_cost + own.to_come))
    }
}
