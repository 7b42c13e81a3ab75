//! Finds a cost so far beyond the rest that it alone moves a class's size, as one very large claim does.

use super::estimate::Fitted;
use crate::notice::{Code, Notice};
use crate::text::class_title;

/// The cell must be this many of its own standard errors above the model.
const CLEAR: f64 = 6.0;
/// And its excess must be this many standard errors of its whole class, so that chance is no excuse.
const BEYOND_CHANCE: f64 = 3.0;
const MATERIAL: f64 = 0.04;

pub(crate) fn outsized_cost(fitted: &Fitted) -> Option<Notice> {
    let (part, experience) = (fitted.size.as_ref()?, &fitted.experience);
    let class = |row: usize| experience.cells[row].levels[0];
    let distance = |&(_, size, mean, claims): &(usize, f64, f64, f64)| (size / mean - 1.0) * claims.sqrt();
    let (row, size, _, claims) = part.fit.used().max_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let all: f64 = part.fit.used().filter(|cell| class(cell.0) == class(row)).map(|cell| cell.3).sum();
    // The cell pulls the model towards itself and swells its dispersion, so it is held against a fit without it.
    let mut others = part.data.clone();
    others.observations.weights[row] = 0.0;
    let without = others.fit(&others.formula, &mut Vec::new()).ok()?;
    let ratio = size / without.mean(&others.frame.point(row))?;
    let claim_cov = (without.dispersion * (size / ratio).powf(without.family.power() - 2.0)).sqrt().max(1.0);
    let excess = (ratio - 1.0) * claims;
    let is_outsized = excess > claim_cov * (CLEAR * claims.sqrt()).max(BEYOND_CHANCE * all.sqrt());
    let has_evidence = without.used().count() >= without.parameters() + 5 && claims < all / 2.0;
    (is_outsized && excess > MATERIAL * all && has_evidence).then(|| {
        let message = format!(
            "{}'s claims in {} cost {:.1} times its usual size, as one very large claim would make them. They alone raise its size by {:.0}%. Check the cost, or cap large claims.",
            class_title(&experience.classes()[class(row)]),
            experience.period_label(experience.cells[row].period),
            ratio,
            100.0 * excess / all
        );
        Notice::warning(Code::OutsizedClaim, message)
    })
}
