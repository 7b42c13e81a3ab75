//! The frequency and severity shares that a study selects from its developed triangles.

use super::Developed;
use crate::development::selection::trended;
use crate::development::{AccidentPeriods, Selection};
use crate::notice::{Code, Notice, Result, require};
use crate::text::{list, quoted, same_class};

const FIELD: &str = "review.selection";
/// A trend needs so many periods, and is taken no more years than this beyond the triangle.
const FEWEST_TRENDED: usize = 3;
const FURTHEST_YEARS: f64 = 5.0;

/// One severity's selection. The rates are for each vehicle-year, or for each claim where there is no exposure.
pub struct SelectedShare {
    pub name: String,
    pub average: f64,
    /// Where the severity is trended.
    pub trend: Option<f64>,
    pub share: f64,
}

impl Developed {
    /// Ultimate claims over exposure in some origins, if each has an exposure.
    pub(crate) fn frequency_of(&self, origins: &[usize]) -> Option<f64> {
        let years = self.vehicle_years.as_ref()?;
        let vehicles = origins.iter().map(|&origin| years[origin]).sum::<Option<f64>>()?;
        Some(origins.iter().map(|&origin| self.ultimates[origin]).sum::<f64>() / vehicles)
    }

    /// The origins behind the frequency.
    pub(crate) fn selected(&self, selection: &Selection) -> Result<Vec<usize>> {
        selection.frequency.origins(&self.triangle, &format!("{FIELD}.frequency"))
    }

    /// The frequency of the latest year that is mature enough.
    pub(crate) fn responsive_frequency(&self, selection: &Selection) -> Option<f64> {
        let count = Some(self.triangle.timeline.per_year() as u32);
        self.frequency_of(
            &AccidentPeriods { count, ..selection.frequency.clone() }.origins(&self.triangle, FIELD).ok()?,
        )
    }

    /// Warns where some seasons count more often than others in the frequency.
    pub(crate) fn check_seasons(&self, origins: &[usize]) -> Option<Notice> {
        let per_year = self.triangle.timeline.per_year();
        let mut counts = vec![0; per_year];
        origins
            .iter()
            .for_each(|&origin| counts[self.triangle.origins[origin].rem_euclid(per_year as f64) as usize] += 1);
        counts.iter().any(|count| *count != counts[0]).then(|| {
            let message = "The selected periods do not make whole years, so any seasons are in the frequency.";
            Notice::warning(Code::PartYear, message).at(&format!("{FIELD}.frequency.count"))
        })
    }

    /// The origins behind the shares. By default, a triangle of under two years gives all that it has.
    pub(crate) fn selected_for_shares(&self, selection: &Selection) -> Result<Vec<usize>> {
        let origins = selection.shares.origins(&self.triangle, &format!("{FIELD}.shares"));
        let is_default = selection.shares == AccidentPeriods::default();
        origins.or_else(|error| if is_default { Ok((0..self.ultimates.len()).collect()) } else { Err(error) })
    }

    /// The position that trends are taken to.
    pub(crate) fn trended_to(&self, selection: &Selection) -> Result<f64> {
        let (timeline, origins) = (&self.triangle.timeline, &self.triangle.origins);
        let last = origins[origins.len() - 1];
        let Some(label) = &selection.trended_to else { return Ok(last) };
        let reach = origins[0]..=last + FURTHEST_YEARS * timeline.per_year() as f64;
        timeline.position(label).filter(|position| reach.contains(position)).ok_or_else(|| {
            let message = format!(
                "{} is not an accident period in the triangle or the five years after it. Write it as in {}.",
                quoted(label),
                timeline.label(last)
            );
            Notice::error(Code::BadPeriod, message).at(&format!("{FIELD}.trended_to"))
        })
    }

    /// Each segment's share. There are none where the selected periods have no claims.
    pub(crate) fn selected_shares(&self, selection: &Selection) -> Result<Vec<SelectedShare>> {
        let (origins, field) = (self.selected_for_shares(selection)?, &format!("{FIELD}.trended"));
        let names = || self.segments.iter().map(|segment| &segment.name);
        for name in &selection.trended {
            let message = format!("The triangle by severity has no {}. It has {}.", quoted(name), list(names()));
            require(names().any(|own| same_class(own, name)), field, message)?;
            require(origins.len() >= FEWEST_TRENDED, field, "A trend needs at least three accident periods.")?;
        }
        let by_vehicle = self.frequency_of(&origins).and(self.vehicle_years.as_ref());
        let exposure = |origin: usize| by_vehicle.and_then(|years| years[origin]).unwrap_or(self.ultimates[origin]);
        let mut shares = Vec::new();
        for segment in &self.segments {
            let periods: Vec<(f64, f64, f64)> = (origins.iter())
                .map(|&origin| (self.triangle.origins[origin], segment.ultimates[origin], exposure(origin)))
                .collect();
            let is_trended = selection.trended.iter().any(|name| same_class(name, &segment.name));
            let trend = is_trended.then(|| {
                trended(&periods, self.trended_to(selection)?).ok_or_else(|| {
                    let message = format!("Severity {} has too few claims for a trend. Average it.", segment.name);
                    Notice::error(Code::NotProjected, message).at(field)
                })
            });
            let claims: f64 = periods.iter().map(|own| own.1).sum();
            let total: f64 = periods.iter().map(|own| own.2).sum();
            let trend = trend.transpose()?;
            // Shares are worked from claims, so that averaged ones are exactly the claims over their total.
            let share = trend.map_or(claims, |rate| rate * total);
            shares.push(SelectedShare { name: segment.name.clone(), average: claims / total, trend, share });
        }
        let total: f64 = shares.iter().map(|own| own.share).sum();
        shares.retain(|_| total > 0.0);
        shares.iter_mut().for_each(|own| own.share /= total);
        Ok(shares)
    }
}
