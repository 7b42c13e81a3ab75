//! Ultimate sizes: what has settled, and the fitted curve over the operational time still to come.
//!
//! ```text
//! ultimate cost = settled cost + Σ claims to come × size × share that cost anything
//! ```
//!
//! The sum is over the slices of operational time, for each severity and accident period.

use super::curve::{Curve, Curves};
use super::drift::{Outcome, curve_misfit, outsized_claim, recent_drift};
use super::law_change::Fall;
use super::model::{Prepared, SizeModel};
use super::settlement::Settlement;
use super::time::{Cohort, middle, paying_shares, slice_of};
use crate::notice::{Code, Notice, Result, require};
use crate::table::Timeline;
use crate::text::list;
use crate::wire::{apply, stored};

/// What a projection assumes about the claims still to settle.
#[apply(stored!)]
#[serde(default)]
pub struct Outlook {
    /// Yearly, from the last settlement on.
    pub superimposed: f64,
    /// Whether size may rise by no more than frequency fell. It acts only after a law change that lowered frequency.
    pub cap: bool,
    /// Whether the claims lost to such a change are taken to be the smallest, which stretches the earlier curve.
    pub stretch: bool,
    /// The payment pattern takes the speed at which so many latest years of accidents settle. Without it, the data
    /// choose.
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
    /// A place in [`SingleClaims::severities`](super::SingleClaims::severities). A sum has its last group's.
    pub severity: usize,
    /// The accident period's position. A sum has its last group's.
    pub period: f64,
    /// The ultimate number of claims.
    pub claims: f64,
    /// How many of them have settled.
    pub settled: f64,
    /// What those cost. One with no amount counts at the curve's size.
    pub settled_cost: f64,
    /// The cost of the other claims, before future superimposed inflation.
    pub to_come: f64,
    /// The same, after it.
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

/// The ultimate cost of the claims, and when it is paid.
pub struct Forecast {
    /// By severity, then by accident period. A severity with no size is left out.
    pub groups: Vec<Group>,
    /// The first accident period of the latest year.
    pub recent: f64,
    /// The latest year's cost by year from underwriting, as shares.
    pub pattern: Vec<f64>,
    /// For each severity in the latest accident period: before the law change, fitted, stretched, and as used.
    pub curves: Vec<Option<[Curve; 4]>>,
}

/// A cohort's curve, and the others that it is made from.
struct Shapes {
    /// The severity's curve before the law change.
    before: Curve,
    fitted: Curve,
    /// What is left of `before` if the claims lost were its smallest.
    stretched: Curve,
    used: Curve,
    /// The share of the fitted cost that is taken off, where the cap bites. Otherwise 0.
    cut: f64,
}

fn shaped(curves: &Curves, before: &Curve, period: f64, fall: Fall, outlook: &Outlook) -> Result<Shapes> {
    let fitted = if curves.vary() { curves.curve(period, fall.own)? } else { before.clone() };
    let stretched = before.stretched(fall.clear);
    // A law that left frequency alone, or raised it, is free to raise costs.
    let has_fallen = fall.clear > 1.0;
    let capped = if outlook.cap && has_fallen { fitted.capped(before, fall.clear) } else { fitted.clone() };
    let used = if outlook.stretch && has_fallen { capped.until_it_crosses(&stretched) } else { capped };
    let total = |curve: &Curve| curve.0.iter().sum::<f64>();
    let is_capped = outlook.cap && has_fallen && total(&fitted.capped(before, fall.clear)) < 0.99 * total(&fitted);
    let cut = if is_capped { 1.0 - total(&used) / total(&fitted) } else { 0.0 };
    Ok(Shapes { before: before.clone(), fitted, stretched, used, cut })
}

/// The years from `now`, a month, until a cohort's claims in some slice of operational time settle.
fn wait(claims: &Prepared, settlement: &Settlement, cohort: &Cohort, ultimate: f64, slice: usize, now: f64) -> f64 {
    // A claim's own rank is in its time, and only half of it is before it.
    let own_half = if cohort.is_ranked { 0.5 / ultimate } else { 0.0 };
    let share_before = (middle(slice) - own_half).max(0.0);
    let (start, end) = claims.months(cohort);
    let years_so_far = (now - (start + end) / 2.0) / 12.0;
    (settlement.years(cohort, share_before) - years_so_far).max(0.0)
}

/// Projects every severity and accident period, and warns where the settled claims do not follow the model.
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
    let mut forecast = Forecast { groups: Vec::new(), recent, pattern: Vec::new(), curves: Vec::new() };
    let mut first = 0;
    let (amounts, now) = (&claims.book.amounts, claims.book.observed().1);
    let settlement = Settlement::fit(claims, outlook.settlement_years);
    // What the model gives each settled claim, and what the curve that is projected gives it.
    let (mut by_model, mut by_curve, mut capped) = (Vec::new(), Vec::new(), Vec::new());
    for cohorts in claims.timing.cohorts.chunk_by(|a, b| a.severity == b.severity) {
        let (curves, falls) = (Curves::new(claims, model, cohorts[0].severity), &claims.falls[first..]);
        let name = claims.book.severity.label(cohorts[0].severity as f64);
        first += cohorts.len();
        if curves.is_empty() {
            let message = format!(
                "No claim of severity {name} has settled for an amount, so it has no size and is left out of \
                 the totals."
            );
            notices.push(Notice::warning(Code::NotProjected, message));
            forecast.curves.push(None);
            continue;
        }
        let paying = paying_shares(amounts, times, cohorts.iter().flat_map(|cohort| cohort.rows.iter().copied()));
        let before = curves.curve(claims.law_change.map_or(latest.period, |change| change - 1.0), 1.0)?;
        for (cohort, &fall) in cohorts.iter().zip(falls) {
            let shapes = shaped(&curves, &before, cohort.period, fall, outlook)?;
            if shapes.cut > 0.0 && cohort.period == latest.period {
                capped.push(format!("severity {name} by {:.0}%", 100.0 * shapes.cut));
            }
            let sizes: Vec<f64> = shapes.used.0.iter().zip(&paying).map(|(size, share)| size * share).collect();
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
                by_curve.extend(outcome(shapes.fitted.0[slice]));
            }
            for (slice, (count, size)) in cohort.to_come.iter().zip(&sizes).enumerate() {
                let years = wait(claims, &settlement, cohort, group.claims, slice, now);
                group.to_come += count * size;
                group.to_come_inflated += count * size * (1.0 + outlook.superimposed).powf(years);
            }
            if cohort.period >= recent {
                settlement.pay(cohort, &by_slice, &sizes, &mut forecast.pattern);
            }
            if cohort.period == latest.period {
                forecast.curves.push(Some([shapes.before, shapes.fitted, shapes.stretched, shapes.used]));
            }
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
        let message = format!(
            "The cap lowers the latest size of {}: since the law changed, the fitted size has risen by more than \
             frequency has fallen. Turn the cap off if the law also raised costs.",
            list(capped)
        );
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
    /// The average size of all its claims, before future superimposed inflation.
    pub fn size(&self) -> f64 {
        (self.settled_cost + self.to_come) / self.claims
    }
}

impl Forecast {
    /// The total of the groups that pass a test.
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
