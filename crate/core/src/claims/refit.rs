//! The size model as a projection needs it: on a finer operational time, and with a curve that fits.

use super::model::{Prepared, SizeModel};
use super::settlement::Settlement;
use super::time::{SLICES, middle, overlap};
use crate::notice::{Code, Notice};
use crate::stats::diagnostics::nested_test;
use crate::stats::{Kind, Variable};

/// Ranks are too coarse where a severity has fewer claims than this in its usual accident period.
const THIN: f64 = 50.0;
/// A severity's own pace of settling needs so many accident periods and settlements to pool.
const FEWEST_PERIODS: usize = 8;
const FEWEST_SETTLED: usize = 30;
/// Terms that are added to the default ones, each where it is clearly needed.
const REFINEMENTS: [&str; 2] = ["log(time) + ramp(time, 0.6, 1) + ramp(time, 0.9, 1)", "severity:time"];

/// The claims with each thin severity's times taken from its pace of settling. `None` if no severity is thin.
///
/// The first of three claims to settle has a rank of a third, however early it came. In a young period only early ones
/// have settled, so ranks put small claims late in time, and the curve comes out too low.
fn with_finer_times(claims: &Prepared, window: Option<u32>) -> Option<Prepared> {
    let is_thin = |cohorts: &[super::time::Cohort]| {
        let (ultimate, settled) =
            cohorts.iter().fold((0.0, 0), |sums, cohort| (sums.0 + cohort.ultimate(), sums.1 + cohort.rows.len()));
        cohorts.len() >= FEWEST_PERIODS && settled >= FEWEST_SETTLED && ultimate < THIN * cohorts.len() as f64
    };
    if claims.timing.is_given || !claims.timing.cohorts.chunk_by(|a, b| a.severity == b.severity).any(is_thin) {
        return None;
    }
    let (settlement, delays, now) = (Settlement::fit(claims, window), claims.book.delays(), claims.book.observed().1);
    let mut finer = claims.clone();
    let times = finer.timing.times.as_mut()?;
    for cohort in
        finer.timing.cohorts.chunk_by_mut(|a, b| a.severity == b.severity).filter(|cohorts| is_thin(cohorts)).flatten()
    {
        for (row, delay) in cohort.rows.iter().filter_map(|&row| Some((row, delays[row]?))) {
            times[row] = settlement.share(cohort, delay.length).max(1e-3);
        }
        let (start, end) = claims.months(cohort);
        let reached = [0.125, 0.375, 0.625, 0.875]
            .map(|part| settlement.share(cohort, now - start - part * (end - start)).min(middle(SLICES - 1)));
        let spread: Vec<f64> =
            (0..SLICES).map(|slice| reached.iter().map(|&from| overlap(slice, from, 1.0)).sum()).collect();
        let each = cohort.to_come.iter().sum::<f64>() / spread.iter().sum::<f64>();
        (cohort.to_come, cohort.is_ranked) = (spread.iter().map(|share| share * each).collect(), false);
    }
    *finer.derived.iter_mut().find(|variable| variable.name == "time")? =
        Variable::new("time", Kind::Number, times.iter().copied());
    Some(finer)
}

/// A law may change each severity's size by its own amount, and the early claims more than the late.
fn law_refinements(claims: &Prepared) -> Vec<String> {
    let Some(step) = claims.law_step() else { return Vec::new() };
    let own = claims.book.severities().into_iter().map(|name| format!("is(severity, {name}):{step}"));
    own.chain([format!("{step}:until(time, 0.1) + {step}:until(time, 0.4)")]).collect()
}

/// The claims and the model to project, where they differ from those given. `refine` says that the terms are the
/// default.
pub(crate) fn for_projection(
    claims: &Prepared,
    model: &SizeModel,
    refine: bool,
    window: Option<u32>,
    notices: &mut Vec<Notice>,
) -> Option<(Prepared, SizeModel)> {
    let finer = with_finer_times(claims, window);
    if finer.is_none() && !refine {
        return None;
    }
    let claims = finer.unwrap_or_else(|| claims.clone());
    let fit = |terms: &str| claims.fit(claims.formula(terms).ok()?, model.fit.family, &|_| true, &mut Vec::new()).ok();
    let mut best = claims.fit(model.formula.clone(), model.fit.family, &|_| true, &mut Vec::new()).ok()?;
    let refinements = REFINEMENTS.map(String::from).into_iter().chain(law_refinements(&claims));
    for more in refinements.filter(|_| refine && claims.has("time") && claims.book.tally.fitted >= 200) {
        let is_needed =
            |larger: &SizeModel| nested_test(&best.fit, &larger.fit).is_some_and(|test| test.p_value < 0.001);
        let is_whole = |larger: &SizeModel| larger.fit.parameters() == larger.fit.coefficients().len();
        if let Some(larger) = fit(&format!("{} + {more}", best.formula)).filter(is_needed).filter(is_whole) {
            best = larger;
        }
    }
    notices.extend((best.formula != model.formula).then(|| {
        let message = format!("The default terms do not fit these claims, so the projection uses {}.", best.formula);
        Notice::info(Code::RefinedTerms, message).at("claims.terms")
    }));
    Some((claims, best))
}
