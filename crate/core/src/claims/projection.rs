//! Ultimate sizes: what has settled, and the fitted curve over the operational time still to come.

use super::curve::{Curve, Curves};
use super::drift::{Outcome, curve_misfit, outsized_claim, recent_drift};
use super::law_change::Fall;
use super::model::{Prepared, SizeModel};
use super::settlement::Settlement;
use super::time::{SLICES, middle, slice_of};
use crate::notice::{Code, Notice, Result, require};
use crate::table::Timeline;
use crate::text::list;
use crate::wire::{apply, stored};

#[apply(stored!)]
#[serde(default)]
pub struct Outlook {
    /// Yearly, from the last settlement on.
    pub superimposed: f64,
    /// These two act only after a law change that lowered frequency.
    pub cap: bool,
    pub stretch: bool,
    /// The payment pattern takes the speed at which so many latest years of accidents settle. Without it, the data choose.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "ts", ts(optional = nullable))]
    pub settlement_years: Option<u32>,
}

impl Default for Outlook {
    fn default() -> Self {
        Self { superimposed: 0.0, cap: true, stretch: true, settlement_years: None }
    }
}

/// One severity in one accident period, or a sum of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Group {
    pub severity: usize,
    pub period: f64,
    pub claims: f64,
    pub settled: f64,
    pub settled_cost: f64,
    /// The cost of the other claims, before and after future superimposed inflation.
    pub to_come: f64,
    pub to_come_inflated: f64,
    /// What the curve gives the claims that have settled.
    pub settled_expected: f64,
}

impl<'a> std::iter::Sum<&'a Group> for Group {
    fn sum<I: Iterator<Item = &'a Group>>(groups: I) -> Self {
        groups.fold(Self::default(), |sum, own| Self {
            claims: sum.claims + own.claims,
            settled: sum.settled + own.settled,
            settled_cost: sum.settled_cost + own.settled_cost,
            to_come: sum.to_come + own.to_come,
            to_come_inflated: sum.to_come_inflated + own.to_come_inflated,
            settled_expected: sum.settled_expected + own.settled_expected,
            ..*own
        })
    }
}

pub struct Forecast {
    pub groups: Vec<Group>,
    /// The first accident period of the latest year.
    pub recent: f64,
    /// The latest year's cost by year from underwriting, as shares.
    pub pattern: Vec<f64>,
    /// For each severity in the latest accident period: before the law change, fitted, stretched, and as used.
    pub curves: Vec<Option<[Curve; 4]>>,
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

/// A cohort's curves: before the law change, fitted, stretched, and as used. Then the share that the cap took off.
fn shaped(curves: &Curves, before: &Curve, period: f64, fall: Fall, outlook: &Outlook) -> Result<([Curve; 4], f64)> {
    let fitted = if curves.vary() { curves.curve(period, fall.own)? } else { before.clone() };
    let stretched = before.stretched(fall.clear);
    // A law that left frequency alone, or raised it, is free to raise costs.
    let has_fallen = fall.clear > 1.0;
    let shape = |cap: bool| {
        let capped = if cap && has_fallen { fitted.capped(before, fall.clear) } else { fitted.clone() };
        if outlook.stretch && has_fallen { capped.until_it_crosses(&stretched) } else { capped }
    };
    let used = shape(outlook.cap);
    let total = |curve: &Curve| curve.0.iter().sum::<f64>();
    let is_capped = outlook.cap && has_fallen && total(&fitted.capped(before, fall.clear)) < 0.99 * total(&fitted);
    let cut = if is_capped { 1.0 - total(&used) / total(&fitted) } else { 0.0 };
    Ok(([before.clone(), fitted, stretched, used], cut))
}

pub fn project(claims: &Prepared, model: &SizeModel, outlook: &Outlook, notices: &mut Vec<Notice>) -> Result<Forecast> {
    require(
        (-0.2..=0.5).contains(&outlook.superimposed),
        "claims.outlook.superimposed",
        "Superimposed inflation must be from −20% to 50% a year.",
    )?;
    require(
        outlook.settlement_years != Some(0),
        "claims.outlook.settlement_years",
        "The speed of settling needs at least one year.",
    )?;
    let (Some(times), Some(latest)) = (&claims.timing.times, claims.timing.cohorts.last()) else {
        return Err(Notice::error(
            Code::MissingColumn,
            "A projection needs each claim's accident date and settlement date.",
        )
        .at("claims.table"));
    };
    let recent = latest.period + 1.0 - Timeline::Calendar(claims.grain()).per_year() as f64;
    let (mut forecast, mut first) =
        (Forecast { groups: Vec::new(), recent, pattern: Vec::new(), curves: Vec::new() }, 0);
    let (amounts, now) = (&claims.book.amounts, claims.book.observed().1);
    let settlement = Settlement::fit(claims, outlook.settlement_years);
    // What the model gives each settled claim, and what the curve that is projected gives it.
    let (mut by_model, mut by_curve, mut capped) = (Vec::new(), Vec::new(), Vec::new());
    for cohorts in claims.timing.cohorts.chunk_by(|a, b| a.severity == b.severity) {
        let (curves, falls) = (Curves::new(claims, model, cohorts[0].severity), &claims.falls[first..]);
        let name = claims.book.severity.label(cohorts[0].severity as f64);
        first += cohorts.len();
        if curves.is_empty() {
            notices.push(Notice::warning(Code::NotProjected, format!("No claim of severity {name} has settled for an amount, so it has no size and is left out of the totals.")));
            forecast.curves.push(None);
            continue;
        }
        let paying = paying_shares(amounts, times, cohorts.iter().flat_map(|cohort| cohort.rows.iter().copied()));
        let before = curves.curve(claims.law_change.map_or(latest.period, |change| change - 1.0), 1.0)?;
        for (cohort, &fall) in cohorts.iter().zip(falls) {
            let (shapes, cut) = shaped(&curves, &before, cohort.period, fall, outlook)?;
            capped.extend(
                (cut > 0.0 && cohort.period == latest.period)
                    .then(|| format!("severity {name} by {:.0}%", 100.0 * cut)),
            );
            let sizes: Vec<f64> = shapes[3].0.iter().zip(&paying).map(|(size, share)| size * share).collect();
            let mut group = Group {
                severity: cohort.severity,
                period: cohort.period,
                claims: cohort.ultimate(),
                settled: cohort.rows.len() as f64,
                ..Group::default()
            };
            let mut by_slice = cohort.to_come.clone();
            for &row in &cohort.rows {
                let slice = slice_of(times[row]);
                by_slice[slice] += 1.0;
                group.settled_expected += sizes[slice];
                group.settled_cost += if amounts[row].is_nan() { sizes[slice] } else { amounts[row].max(0.0) };
                let outcome = |size: f64| {
                    let outcome = Outcome { row, actual: amounts[row].max(0.0), expected: size * paying[slice] };
                    (!amounts[row].is_nan() && outcome.expected > 0.0).then_some(outcome)
                };
                by_model.extend(model.expected(row).and_then(outcome));
                by_curve.extend(outcome(shapes[1].0[slice]));
            }
            let (start, end) = claims.months(cohort);
            for (slice, (count, size)) in cohort.to_come.iter().zip(&sizes).enumerate() {
                // A claim's own rank is in its time, and only half of it is before it.
                let share = (middle(slice) - if cohort.is_ranked { 0.5 / group.claims } else { 0.0 }).max(0.0);
                let wait = (settlement.years(cohort, share) - (now - (start + end) / 2.0) / 12.0).max(0.0);
                group.to_come += count * size;
                group.to_come_inflated += count * size * (1.0 + outlook.superimposed).powf(wait);
            }
            if cohort.period >= recent {
                settlement.pay(cohort, &by_slice, &sizes, &mut forecast.pattern);
            }
            forecast.curves.extend((cohort.period == latest.period).then_some(Some(shapes)));
            forecast.groups.push(group);
        }
    }
    let total: f64 = forecast.pattern.iter().sum();
    require(
        total.is_normal(),
        "claims.table",
        "The latest year of accidents has no claims with a size, so there is nothing to project.",
    )?;
    forecast.pattern.iter_mut().for_each(|share| *share /= total);
    notices.extend((!capped.is_empty()).then(|| {
        let message = format!("The cap lowers the latest size of {}: since the law changed, the fitted size has risen by more than frequency has fallen. Turn the cap off if the law also raised costs.", list(capped));
        Notice::warning(Code::Capped, message).at("claims.outlook.cap")
    }));
    settlement.describe(claims, notices);
    // The curve stands at the last period of settlement, so it is no guide to earlier ones where the model has a trend.
    let outcomes = if model.frame.index_of("settled").is_ok() { &by_model } else { &by_curve };
    let outsized = outsized_claim(claims, &by_model, |row| claims.book.severity.at(row) as usize, "severity");
    let misses = [recent_drift(claims, outcomes), curve_misfit(times, &by_model), outsized];
    notices.extend(misses.into_iter().flatten().map(|notice| notice.at("claims.terms")));
    Ok(forecast)
}

impl Group {
    /// Before future superimposed inflation.
    pub fn size(&self) -> f64 {
        (self.settled_cost + self.to_come) / self.claims
    }
}

impl Forecast {
    pub fn sum(&self, keep: impl Fn(&Group) -> bool) -> Group {
        self.groups.iter().filter(|group| keep(group)).sum()
    }

    /// The yearly growth of average size between two years of accidents, at the earlier one's mix of severities.
    /// `size` says what to assume of the claims not yet settled.
    pub fn superimposed(
        &self,
        from: &std::ops::Range<f64>,
        to: &std::ops::Range<f64>,
        size: impl Fn(&Group) -> f64,
    ) -> Option<f64> {
        let (mut earlier, mut later) = (0.0, 0.0);
        for severity in 0..self.curves.len() {
            let [old, new] =
                [from, to].map(|year| self.sum(|group| group.severity == severity && year.contains(&group.period)));
            if size(&old).is_finite() && size(&new).is_finite() {
                (earlier, later) = (earlier + old.claims * size(&old), later + old.claims * size(&new));
            }
        }
        Some((later / earlier).powf((from.end - from.start) / (to.start - from.start)) - 1.0)
            .filter(|growth| growth.is_finite() && to.start != from.start)
    }
}
