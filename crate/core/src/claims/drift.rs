//! Holds a model against the claims that have settled, where a miss would make its prediction wrong.

use super::model::Prepared;
use crate::notice::{Code, Notice};
use crate::text::with_dollar_sign;

/// A miss is reported once it is this many standard errors, which allows for looking in several places.
const CLEAR: f64 = 3.5;
/// And once it is at least this share of the cost.
const MATERIAL: f64 = 0.03;

/// A settled claim's row, its cost, and what the model expected of it.
pub(super) struct Outcome {
    pub row: usize,
    pub actual: f64,
    pub expected: f64,
}

impl Outcome {
    /// One vast claim is a matter of its own, and must not hide a drift or pass for one.
    fn ratio(&self) -> f64 {
        (self.actual / self.expected).min(15.0)
    }
}

/// By how much some claims' cost differs from the model's, beside the rest's, and by how many standard errors.
fn miss(outcomes: &[Outcome], is_among: impl Fn(usize) -> bool) -> (f64, f64) {
    let mut sums = [[0.0; 3]; 2];
    for outcome in outcomes {
        let [count, sum, squares] = &mut sums[usize::from(is_among(outcome.row))];
        (*count, *sum, *squares) = (*count + 1.0, *sum + outcome.ratio(), *squares + outcome.ratio().powi(2));
    }
    let [[rest, rest_sum, rest_squares], [own, own_sum, own_squares]] = sums;
    if rest.min(own) < 30.0 {
        return (0.0, 0.0);
    }
    let mean = (rest_sum + own_sum) / (rest + own);
    let variance = (rest_squares + own_squares) / (rest + own) - mean * mean;
    let (own_mean, rest_mean) = (own_sum / own, rest_sum / rest);
    let standard_error = (variance * (own.recip() + rest.recip())).sqrt().max(1e-9);
    (own_mean / rest_mean - 1.0, (own_mean - rest_mean) / standard_error)
}

/// A set of claims whose cost is clearly not what the model gives them.
struct Miss<T> {
    set: T,
    /// 0.1 where they cost 10% more, beside the rest.
    gap: f64,
    /// The size of the gap in standard errors, without its sign.
    score: f64,
}

/// The clearest miss among some sets of claims, if any is both clear and material.
fn clearest<T: Copy>(
    outcomes: &[Outcome],
    sets: impl Iterator<Item = T>,
    is_in: impl Fn(T, usize) -> bool,
) -> Option<Miss<T>> {
    let misses = sets.map(|set| {
        let (gap, score) = miss(outcomes, |row| is_in(set, row));
        Miss { set, gap, score: score.abs() }
    });
    misses.filter(|miss| miss.score > CLEAR && miss.gap.abs() > MATERIAL).max_by(|a, b| a.score.total_cmp(&b.score))
}

/// The yearly growth in cost over the model's, by date of accident, if it is clear and matters by now.
fn steady_drift(claims: &Prepared, outcomes: &[Outcome]) -> Option<f64> {
    /// This is one test, so less is enough.
    const CLEAR: f64 = 3.0;
    let (dates, now) = (claims.book.accident.as_ref()?, claims.book.observed().1);
    let point = |outcome: &Outcome| Some(((dates.at(outcome.row)?.start - now) / 12.0, outcome.ratio()));
    let points: Vec<(f64, f64)> = outcomes.iter().filter_map(point).collect();
    let mean = |of: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    // A least-squares line through each claim's ratio to the model, by the years from now to its accident.
    let (middle, level) = (mean(&|point| point.0), mean(&|point| point.1));
    let (spread, noise) = (mean(&|point| (point.0 - middle).powi(2)), mean(&|point| (point.1 - level).powi(2)));
    let slope = mean(&|point| (point.0 - middle) * (point.1 - level)) / spread;
    let is_clear = points.len() >= 100 && slope.abs() * (points.len() as f64 * spread / noise).sqrt() > CLEAR;
    (is_clear && (slope * middle / level).abs() > MATERIAL).then_some(slope / level)
}

/// A warning if the latest accidents, or the latest settlements, have not cost what the model gives them.
pub(super) fn recent_drift(claims: &Prepared, outcomes: &[Outcome]) -> Option<Notice> {
    let book = &claims.book;
    let (first, now) = book.observed();
    let dates = [(&book.accident, "of accidents"), (&book.settled, "settled")];
    let misses = dates.into_iter().filter_map(|(dates, which)| {
        let (dates, years) = (dates.as_ref()?, 1..(((now - first) / 12.0) as u32).min(12));
        let is_in =
            |years: u32, row: usize| dates.at(row).is_some_and(|span| span.start >= now - 12.0 * f64::from(years));
        clearest(outcomes, years, is_in).map(|found| (which, found))
    });
    let direction = |gap: f64| if gap > 0.0 { "more" } else { "less" };
    let finding = match misses.max_by(|(_, a), (_, b)| a.score.total_cmp(&b.score)) {
        Some((which, Miss { set: years, gap, .. })) => format!(
            "Beside the others, the claims {which} in the last {} have cost {:.0}% {} than the model gives them",
            crate::text::count(years as usize, "year"),
            100.0 * gap.abs(),
            direction(gap)
        ),
        None => steady_drift(claims, outcomes).map(|growth| {
            format!(
                "Beside the model, each year's accidents have cost {:.1}% {} than the last's",
                100.0 * growth.abs(),
                direction(growth)
            )
        })?,
    };
    let message = format!(
        "{finding}, nil claims included. It misses a change, such as in the law, the mix of claimants or the share \
         of nil claims, so its sizes for recent accidents may be wrong. Add a term for it."
    );
    Some(Notice::warning(Code::ModelDrift, message))
}

/// A warning if the model's curve misses the claims in some part of operational time.
pub(super) fn curve_misfit(times: &[f64], outcomes: &[Outcome]) -> Option<Notice> {
    let parts = [(0.0, 0.1), (0.1, 0.4), (0.4, 0.7), (0.7, 0.9), (0.9, 1.0)];
    let is_in = |(from, to): (f64, f64), row: usize| times[row] > from && times[row] <= to;
    let Miss { set: (from, to), gap, .. } =
        clearest(outcomes, parts.into_iter(), is_in).filter(|miss| miss.gap.abs() > 2.0 * MATERIAL)?;
    let message = format!(
        "From operational time {:.0}% to {:.0}%, claims have cost {:.0}% {} than the curve gives them. Add ramps in \
         time until it fits, or the projection may be wrong.",
        100.0 * from,
        100.0 * to,
        100.0 * gap.abs(),
        if gap > 0.0 { "more" } else { "less" }
    );
    Some(Notice::warning(Code::CurveMisfit, message))
}

/// A warning if one claim alone moves the size of its `group` by much.
pub(super) fn outsized_claim(
    claims: &Prepared,
    outcomes: &[Outcome],
    group: impl Fn(usize) -> usize,
    subject: &str,
) -> Option<Notice> {
    let largest = outcomes.iter().max_by(|a, b| (a.actual / a.expected).total_cmp(&(b.actual / b.expected)))?;
    let fellows = outcomes.iter().filter(|outcome| group(outcome.row) == group(largest.row));
    let times = largest.actual / largest.expected;
    let share = times / fellows.map(|outcome| outcome.actual / outcome.expected).sum::<f64>();
    let message = format!(
        "The claim at row {}, of {}, is {times:.0} times what the model gives it, and alone makes {:.0}% of its \
         {subject}'s size. Check it, and try the fit without it.",
        claims.book.table.line(largest.row),
        with_dollar_sign(&format!("{:.0}", largest.actual)),
        100.0 * share
    );
    (times > 25.0 && share > MATERIAL / 2.0).then(|| Notice::warning(Code::OutsizedClaim, message))
}
