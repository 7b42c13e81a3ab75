//! The seasons in frequency, and how much it wanders from one accident period to the next.
//!
//! A season's factor is its claims over those that a centred one-year average of frequency gives the same periods.

use super::triangle::Triangle;

/// With fewer years than this, a season cannot be told from noise.
const FEWEST_YEARS: usize = 3;

/// One accident period's counts.
#[derive(Clone, Copy)]
pub(crate) struct Counted {
    pub position: f64,
    pub latest: f64,
    pub ultimate: f64,
    /// 1 for every period, where there is no exposure.
    pub exposure: f64,
}

pub(crate) struct Seasons {
    /// One for each period of a year, averaging 1. Empty where there are no seasons.
    pub factors: Vec<f64>,
    /// The claims behind each factor.
    pub claims: f64,
}

/// The place in its year of the period at a position.
pub(super) fn season_of(position: f64, seasons: usize) -> usize {
    position.rem_euclid(seasons.max(1) as f64) as usize
}

impl Counted {
    /// `None` for a period that the exposure does not cover.
    pub fn all(triangle: &Triangle, ultimates: &[f64], exposure: Option<&[Option<f64>]>) -> Vec<Option<Self>> {
        let counted = |origin: usize| {
            Some(Self {
                position: triangle.origins[origin],
                latest: triangle.latest(origin)?.1,
                ultimate: ultimates[origin],
                exposure: exposure.map_or(Some(1.0), |years| years[origin])?,
            })
        };
        (0..triangle.origins.len()).map(counted).collect()
    }

    fn rate(&self) -> f64 {
        self.ultimate / self.exposure
    }
}

impl Seasons {
    pub fn of(periods: &[Counted], per_year: usize) -> Self {
        let mut sums = vec![(0.0, 0.0); per_year];
        let is_unbroken = |year: &&[Counted]| year[per_year].position - year[0].position == per_year as f64;
        for year in periods.windows(per_year + 1).filter(is_unbroken) {
            let ends = (year[0].rate() + year[per_year].rate()) / 2.0;
            let average = (year.iter().map(Counted::rate).sum::<f64>() - ends) / per_year as f64;
            let middle = &year[per_year / 2];
            let (actual, expected) = &mut sums[season_of(middle.position, per_year)];
            (*actual, *expected) = (*actual + middle.ultimate, *expected + average * middle.exposure);
        }
        let ratios: Vec<f64> = sums.iter().map(|(actual, expected)| actual / expected).collect();
        let is_known = ratios.iter().all(|ratio| ratio.is_normal() && *ratio > 0.0);
        if per_year == 1 || periods.len() < FEWEST_YEARS * per_year || !is_known {
            return Self { factors: Vec::new(), claims: 0.0 };
        }
        let mean = ratios.iter().sum::<f64>() / per_year as f64;
        let claims = sums.iter().map(|(actual, _)| actual).sum::<f64>() / per_year as f64;
        Self { factors: ratios.iter().map(|ratio| ratio / mean).collect(), claims }
    }

    pub fn at(&self, position: f64) -> f64 {
        self.factors.get(season_of(position, self.factors.len())).copied().unwrap_or(1.0)
    }

    /// How many times a Poisson's variance the changes from each period to the next have, and at least 1.
    pub fn dispersion(&self, periods: &[Counted], per_year: usize) -> f64 {
        /// A square beyond so many medians is a step, such as a law makes. Chance reaches it once in 400.
        const OUTLYING: f64 = 20.0;
        let square = |pair: &[Counted]| {
            let [before, after] = [pair[0], pair[1]].map(|own| own.rate() / self.at(own.position));
            (after / before).ln().powi(2) / (pair[0].latest.recip() + pair[1].latest.recip())
        };
        let mut squares: Vec<f64> = periods.windows(2).map(square).filter(|square| square.is_finite()).collect();
        squares.sort_by(f64::total_cmp);
        let Some(median) = squares.get(squares.len() / 2) else { return 1.0 };
        let kept: Vec<f64> = squares.iter().copied().filter(|square| *square <= OUTLYING * median).collect();
        let fitted = if self.factors.is_empty() { 0 } else { per_year - 1 };
        (kept.iter().sum::<f64>() / kept.len().saturating_sub(fitted).max(1) as f64).max(1.0)
    }
}
