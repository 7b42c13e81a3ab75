//! Projects case estimates to an ultimate, as a cross-check on the payments.
//!
//! ```text
//! development = Σ (closing estimates + payments) ÷ Σ opening estimates
//! payment     = Σ payments ÷ Σ opening estimates
//! ```
//!
//! In each period to come, an estimate E pays E × payment and leaves E × (development − payment) outstanding.

use super::stability::unlike_eras;
use super::triangle::Triangle;
use crate::notice::{Code, Notice, Result};

/// How estimates have developed, and the ultimates that follow if they go on so.
pub struct CaseEstimates {
    /// For each age after the first: (closing estimates + payments) ÷ opening estimates, and payments ÷ opening.
    pub ratios: Vec<Option<(f64, f64)>>,
    /// For each origin: paid to date, the latest estimate, and the ultimate.
    pub origins: Vec<[f64; 3]>,
}

/// A warning if estimates have developed differently in some era, as when they are strengthened all at once.
fn changed_adequacy(estimates: &Triangle, payments: &Triangle, window: Option<u32>) -> Option<Notice> {
    let column = |age: usize| {
        let moves = (0..estimates.origins.len()).rev().filter_map(|origin| {
            let ((opening, closing), paid) =
                estimates.link((origin, age)).zip(payments.incremental[origin][age + 1])?;
            (opening > 0.0).then(|| ((origin, age), opening, (closing + paid) / opening))
        });
        let moves: Vec<_> = moves.take(window.map_or(usize::MAX, |window| window as usize)).collect();
        let opening = moves.iter().map(|(_, opening, _)| opening).sum::<f64>() / moves.len().max(1) as f64;
        (moves.into_iter().map(|(cell, _, ratio)| (cell, ratio)).collect(), opening.sqrt())
    };
    let &(era, score) = unlike_eras(estimates, (0..estimates.ages.len() - 1).map(column)).first()?;
    let message = format!(
        "Case estimates {} have developed clearly {} than the rest. The projection assumes that they are always as adequate, so it may be wrong. Consider a window.",
        era.name(estimates),
        if score > 0.0 { "more" } else { "less" }
    );
    Some(Notice::warning(Code::PatternChanged, message))
}

/// Runs each origin's latest estimate off at the average ratios. `estimates` holds what is outstanding at the end of
/// each period. With a `window`, each average is of only that many of the latest origins.
pub fn case_estimates(
    estimates: &Triangle,
    payments: &Triangle,
    window: Option<u32>,
    notices: &mut Vec<Notice>,
) -> Result<CaseEstimates> {
    if estimates.labels() != payments.labels() || estimates.ages != payments.ages {
        return Err(Notice::error(
            Code::PeriodsDiffer,
            "The case estimates and the payments must have the same accident and development periods.",
        ));
    }
    let ratio = |age: usize| {
        let moves = (0..estimates.origins.len())
            .rev()
            .filter_map(|origin| estimates.link((origin, age)).zip(payments.incremental[origin][age + 1]));
        let (mut all_opening, mut all_closing, mut all_paid) = (0.0, 0.0, 0.0);
        for ((opening, closing), paid) in moves.take(window.map_or(usize::MAX, |window| window as usize)) {
            all_opening += opening;
            all_closing += closing;
            all_paid += paid;
        }
        (all_opening > 0.0).then(|| ((all_closing + all_paid) / all_opening, all_paid / all_opening))
    };
    let ratios: Vec<_> = (0..estimates.ages.len() - 1).map(ratio).collect();
    let nil: Vec<_> = estimates
        .cells()
        .filter(|&(origin, age)| {
            estimates.link((origin, age)).is_some_and(|(opening, closing)| {
                opening == 0.0 && closing + payments.incremental[origin][age + 1].unwrap_or(0.0) != 0.0
            })
        })
        .collect();
    notices.extend(estimates.warn(Code::ZeroDenominator, &nil, |cells| {
        format!(
            "There is a cost after an estimate of zero: {cells}. \
             It counts in the average, where other periods have estimates."
        )
    }));
    notices.extend(changed_adequacy(estimates, payments, window));
    let project = |origin: usize| {
        let (age, estimate) = estimates.latest(origin).unwrap_or_default();
        let paid = payments.cumulative[origin][age].ok_or_else(|| {
            Notice::error(
                Code::Gap,
                format!(
                    "The payments to date for {} are not known at its latest case estimate.",
                    estimates.labels()[origin]
                ),
            )
        })?;
        let (outstanding, to_pay) =
            ratios[age..].iter().flatten().fold((estimate, 0.0), |(opening, to_pay), (development, payment)| {
                (opening * (development - payment), to_pay + opening * payment)
            });
        Ok([paid, estimate, paid + to_pay + outstanding])
    };
    Ok(CaseEstimates { origins: (0..estimates.origins.len()).map(project).collect::<Result<_>>()?, ratios })
}
