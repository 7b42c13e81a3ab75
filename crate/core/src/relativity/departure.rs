//! How far a tariff is from the model that it came from.
//!
//! ```text
//! r        = the tariff's relativity ÷ the model's, for each combination in the data
//! deviance = that of the claim counts, with each fitted mean × r, scaled back to the same total
//! ```
//!
//! A tariff prices frequency and size together, so all of r is laid on frequency.

use super::estimate::Fitted;
use super::surface::Surface;
use super::tables::RelativityTables;
use crate::notice::Result;

pub(crate) struct Departure {
    pub deviance: f64,
    /// The share by which the premium on the latest exposure changes, at the same limits.
    pub premium: f64,
    /// The r − 1 that is furthest from zero, with its row of the experience.
    pub largest: (f64, usize),
}

impl Fitted {
    /// The last period in which there is exposure.
    pub(crate) fn latest_period(&self) -> f64 {
        let exposed = self.experience.cells.iter().filter(|cell| cell.all_exposure > 0.0);
        exposed.map(|cell| cell.period).fold(f64::MIN, f64::max)
    }

    /// The model's premium relativity for each row of the experience, as it stands in the last period.
    pub(crate) fn row_relativities(&self, anchor: usize) -> Result<Vec<Option<f64>>> {
        let (surface, mut all) = (Surface::new(self, anchor)?, Vec::new());
        // The rows of one combination are together.
        for periods in self.experience.cells.chunk_by(|a, b| a.levels == b.levels) {
            let own = surface.log_at(&self.levels_of_row(all.len())).map(f64::exp);
            all.resize(all.len() + periods.len(), own);
        }
        Ok(all)
    }

    /// `model` is from [`Fitted::row_relativities`]. A row that either leaves without a price counts as unchanged.
    pub(crate) fn departure(&self, model: &[Option<f64>], tables: &RelativityTables) -> Departure {
        let (floats, latest) = (tables.in_floats(), self.latest_period());
        let (mut ratios, mut largest, mut before, mut after) = (vec![1.0; model.len()], (0.0_f64, 0), 0.0, 0.0);
        for (row, cell) in self.experience.cells.iter().enumerate() {
            let tariff: Option<f64> = floats.at(&self.levels_of_row(row)).product();
            let Some((fitted, tariff)) = model[row].zip(tariff) else { continue };
            ratios[row] = tariff / fitted;
            if cell.all_exposure > 0.0 && (ratios[row] - 1.0).abs() > largest.0.abs() {
                largest = (ratios[row] - 1.0, row);
            }
            if cell.period == latest {
                (before, after) = (before + cell.all_exposure * fitted, after + cell.all_exposure * tariff);
            }
        }
        let fit = &self.frequency.fit;
        let total = |ratio: &dyn Fn(usize) -> f64| -> f64 {
            fit.used().map(|(row, _, mean, weight)| weight * mean * ratio(row)).sum()
        };
        let scale = total(&|_| 1.0) / total(&|row| ratios[row]);
        let deviance =
            fit.used().map(|(row, y, mean, weight)| weight * fit.family.unit_deviance(y, mean * ratios[row] * scale));
        Departure { deviance: deviance.sum(), premium: after / before - 1.0, largest }
    }
}
