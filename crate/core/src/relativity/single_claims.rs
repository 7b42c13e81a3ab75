//! What single claims add to a fit of their sums.
//!
//! A claim's terms are those of its cell, so fitting each claim gives the same coefficients as fitting each cell's mean
//! with its claims as the weight. Only the dispersion differs, and single claims measure it far better:
//!
//! ```text
//! dispersion = Σ weight × (size − fitted)² ÷ fitted^power ÷ (claims − parameters)
//! ```

use super::estimate::{Fitted, FittedPart};
use crate::listing::Size;
use crate::notice::{Code, Notice};
use crate::text::count;

/// With fewer degrees of freedom than this, claims have too seldom shown how large they can be.
const FEW: f64 = 30.0;

impl Fitted {
    /// Takes the dispersion of size from single claims, if there are more of them than parameters.
    pub(crate) fn measure_single_claims(&mut self, sizes: &[Size], notices: &mut Vec<Notice>) {
        let Some(FittedPart { data, fit }) = &mut self.size else { return };
        let (mut claims, mut pearson) = (0.0, 0.0);
        for size in sizes.iter().filter(|size| fit.fitted[size.cell] > 0.0) {
            let weight = fit.observations.weights[size.cell] / self.experience.cells[size.cell].costed_claims;
            let mean = fit.fitted[size.cell];
            claims += size.share;
            pearson += weight * size.claims * (size.size - mean).powi(2) / data.family.variance(mean);
        }
        let freedom = claims.round() - fit.parameters() as f64;
        if freedom < 1.0 || pearson == 0.0 {
            return;
        }
        fit.dispersion = pearson / freedom;
        notices.retain(|notice| notice.place.field.as_deref() != Some("model.claim_cov"));
        let message =
            format!("Size and its interval are fitted to {}.", count(claims.round() as usize, "single claim"));
        notices.push(if freedom < FEW {
            Notice::warning(
                Code::ThinClass,
                message + " So few may not show how sizes vary, and the intervals may be too narrow.",
            )
        } else {
            Notice::info(Code::SingleClaims, message)
        });
    }

    /// Holds the dispersion of frequency to at least a Poisson's, for counts that were smoothed by being spread.
    pub(crate) fn allow_for_spread_claims(&mut self) {
        self.frequency.fit.dispersion = self.frequency.fit.dispersion.max(1.0);
    }
}
