//! Finds a cost so far beyond the rest that it alone moves a class's size, as one very large claim does.

use super::estimate::Fitted;
use crate::notice::{Code, Notice};
use crate::text::class_title;

/// The cell must be this many of its own standard errors above the model.
const CLEAR: f64 = 6.0;
/// And its excess must be this many standard errors of its whole class, so that chance is no excuse.
const BEYOND_CHANCE: f64 = 3.0;
/// And it must raise its class's size by this share.
const MATERIAL: f64 = 0.04;
/// The fit without the cell needs so many more rows than parameters to be a fair judge.
const LEAST_SPARE_ROWS: usize = 5;

/// A row of the size fit.
struct SizedCell {
    row: usize,
    size: f64,
    fitted_size: f64,
    /// Its weight in the fit: its claims, less any fading.
    claims: f64,
}

impl SizedCell {
    /// How far it lies above the model, in proportion to its standard error.
    fn distance(&self) -> f64 {
        (self.size / self.fitted_size - 1.0) * self.claims.sqrt()
    }
}

/// A warning about the cell that lies furthest above the size model, if it passes all the tests above. With it is
/// the vehicle type.
pub(crate) fn outsized_cost(fitted: &Fitted) -> Option<(usize, Notice)> {
    let (part, experience) = (fitted.size.as_ref()?, &fitted.experience);
    let class = |row: usize| experience.cells[row].levels[0];
    let cells = || part.fit.used().map(|(row, size, fitted_size, claims)| SizedCell { row, size, fitted_size, claims });
    let SizedCell { row, size, claims, .. } = cells().max_by(|a, b| a.distance().total_cmp(&b.distance()))?;
    let class_claims: f64 = cells().filter(|cell| class(cell.row) == class(row)).map(|cell| cell.claims).sum();

    // The cell pulls the model towards itself and swells its dispersion, so it is held against a fit without it.
    let mut others = part.data.clone();
    others.observations.weights[row] = 0.0;
    let without = others.fit(&others.formula, &mut Vec::new()).ok()?;
    let ratio = size / without.mean(&others.frame.point(row))?;
    let usual_size = size / ratio;
    let claim_cov = (without.dispersion * usual_size.powf(without.family.power() - 2.0)).sqrt().max(1.0);

    // The extra cost, counted in claims of the usual size.
    let excess = (ratio - 1.0) * claims;
    let is_outsized = excess > claim_cov * (CLEAR * claims.sqrt()).max(BEYOND_CHANCE * class_claims.sqrt());
    let is_material = excess > MATERIAL * class_claims;
    let has_evidence = without.used().count() >= without.parameters() + LEAST_SPARE_ROWS && claims < class_claims / 2.0;
    (is_outsized && is_material && has_evidence).then(|| {
        let message = format!(
            "{}'s claims in {} cost {:.1} times its usual size, as one very large claim would make them. \
             They alone raise its size by {:.0}%. Check the cost, or cap large claims.",
            class_title(&experience.classes()[class(row)]),
            experience.period_label(experience.cells[row].period),
            ratio,
            100.0 * excess / class_claims
        );
        (class(row), Notice::warning(Code::OutsizedClaim, message))
    })
}
