//! Each class's actual and fitted relativity, period by period.

use super::estimate::{Fitted, FittedPart};
use super::model::Measure;
use crate::stats::diagnostics::ratio;
use crate::stats::distribution::gamma_quantile;
use crate::wire::{apply, shown};

/// One class in one period. A ratio is `None` where it cannot be worked out.
#[apply(shown!)]
#[derive(Default)]
pub struct Point {
    /// The class's actual frequency or size over the base's fitted one.
    pub actual: Option<f64>,
    /// Its fitted value over the base's. `None` in a period that was left out of the fit.
    pub fitted: Option<f64>,
    /// Its actual over the base's actual, with no model at all.
    pub raw: Option<f64>,
    /// Its actual claims or cost over its own fitted amount.
    pub actual_over_expected: Option<f64>,
    /// The number of claims behind the point.
    pub claims: f64,
    /// The claims that the base would have had on this exposure. For size, the base's cost for these claims.
    pub claims_at_base: f64,
    /// Whether any of its experience has weight in the fit.
    pub in_fit: bool,
    /// Whether any of its experience was estimated rather than observed.
    pub imputed: bool,
}

/// One measure's relativities through time.
pub struct History {
    /// The periods' labels, in order.
    pub periods: Vec<String>,
    /// By class, then by period.
    pub points: Vec<Vec<Point>>,
}

/// One class's totals in one period: claims on exposure for frequency, or cost on claims for size.
#[derive(Clone, Default)]
struct Sums {
    actual: f64,
    volume: f64,
    expected: f64,
    at_base: f64,
    point: Point,
}

impl Fitted {
    /// The interval for one period's actual relativity, with the base taken as known.
    ///
    /// Frequency has the exact Poisson limits for claims ÷ dispersion, and size the gamma's for the mean of so many claims.
    pub(crate) fn error_bar(&self, measure: Measure, point: &Point) -> Option<[f64; 2]> {
        let (fit, actual, tail) = (self.fit(measure)?, point.actual?, (1.0 - self.model.level) / 2.0);
        if measure == Measure::Size {
            let size = actual * ratio(point.claims_at_base, point.claims)?;
            let shape = point.claims / (fit.dispersion * size.powf(fit.family.power() - 2.0));
            return shape.is_normal().then(|| [1.0 - tail, tail].map(|p| actual * shape / gamma_quantile(shape, p)));
        }
        let dispersion = fit.dispersion.max(1.0);
        let (claims, each) =
            (point.claims / dispersion, ratio(actual, point.claims).or(ratio(1.0, point.claims_at_base))?);
        let low = if claims > 0.0 { gamma_quantile(claims, tail) } else { 0.0 };
        Some([low, gamma_quantile(claims + 1.0, 1.0 - tail)].map(|limit| limit * dispersion * each))
    }

    /// `None` for size where there are no costs. With `only`, the points of every class but that one and the base are
    /// left empty.
    pub fn history(&self, measure: Measure, base: usize, only: Option<usize>) -> Option<History> {
        let FittedPart { data, fit } = self.part(measure)?;
        let periods = self.experience.periods();
        let mut sums = vec![vec![Sums::default(); periods.len()]; self.classes().len()];
        for (row, cell) in self.experience.cells.iter().enumerate() {
            let (actual, volume, claims) = if measure == Measure::Frequency {
                (cell.claims, cell.exposure, cell.claims)
            } else {
                (cell.cost, cell.costed_claims, cell.costed_claims)
            };
            let class = self.classes.of(cell);
            if volume == 0.0 || only.is_some_and(|only| class != only && class != base) {
                continue;
            }
            let sums = &mut sums[class][periods.partition_point(|&period| period < cell.period)];
            let expected =
                |class: usize| volume * data.mean(fit, data.frame.point(row), class, cell.period).unwrap_or(f64::NAN);
            sums.actual += actual;
            sums.volume += volume;
            sums.expected += expected(class);
            sums.at_base += expected(base);
            sums.point.claims += claims;
            sums.point.in_fit |= data.row_weights[row] > 0.0;
            sums.point.imputed |= data.imputed[row];
        }
        let point = |(own, base): (&Sums, &Sums)| {
            let raw = ratio(own.actual / own.volume, base.actual / base.volume);
            Point {
                // A period that the model never saw has no fitted base to be measured against.
                actual: ratio(own.actual, own.at_base).or(raw),
                fitted: ratio(own.expected, own.at_base).filter(|_| own.point.in_fit),
                raw,
                actual_over_expected: ratio(own.actual, own.expected),
                claims_at_base: own.at_base.max(0.0),
                ..own.point.clone()
            }
        };
        let points = sums.iter().map(|class| class.iter().zip(&sums[base]).map(point).collect()).collect();
        Some(History { periods: periods.iter().map(|&period| self.experience.period_label(period)).collect(), points })
    }
}
