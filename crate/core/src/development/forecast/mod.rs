//! A triangle's forecast of its next movements, frozen so that a later review can hold it against what happened.
//!
//! ```text
//! an earlier accident period   latest × (the factors up to its age now − 1)
//! a new accident period        frequency × season × exposure ÷ the factor to ultimate from its age now
//! ```
//!
//! It keeps figures only, and no choices, so nothing that a later study chooses can alter it.

mod outcome;

pub(crate) use outcome::{Movements, OriginOutcome};

use super::ladder::Projection;
use super::mack::variances;
use super::seasons::{Counted, Seasons};
use super::triangle::Triangle;
use crate::wire::{apply, stored};

/// What a review expected of its triangles. [`Session::start_next_review`](crate::study::Session) makes one.
#[apply(stored!)]
pub struct TriangleForecast {
    pub(crate) simulated: bool,
    /// Whether the figures are dollars. If so, nothing is forecast for new accidents.
    pub(crate) amounts: bool,
    /// Whether those dollars were moved to the valuation date of the time.
    pub(crate) indexed: bool,
    /// Whether the runs' frequencies are for each vehicle-year, rather than for each accident period.
    pub(crate) per_vehicle: bool,
    /// A factor for each period of a year. Empty for none.
    pub(crate) seasons: Vec<f64>,
    /// Each factor's standard error, as a share of it.
    pub(crate) season_error: f64,
    /// A new accident period's variance over its mean.
    pub(crate) dispersion: f64,
    pub(crate) total: RunOff,
    pub(crate) segments: Vec<RunOff>,
}

/// One triangle's forecast.
#[apply(stored!)]
pub(crate) struct RunOff {
    /// The severity or class. Empty for the total.
    pub name: String,
    pub first_age: f64,
    pub steps: Vec<ForecastStep>,
    pub tail: f64,
    pub origins: Vec<ForecastOrigin>,
    /// Of new accidents, without seasons.
    pub frequency: Option<f64>,
    /// Its standard error, as a share of it.
    pub frequency_error: f64,
}

/// From one development period to the next.
#[apply(stored!)]
pub(crate) struct ForecastStep {
    /// The development period that it leads to.
    pub age: f64,
    pub factor: f64,
    /// Mack's σ².
    pub variance: Option<f64>,
    /// The factor's own variance is σ² times this.
    pub leverage: f64,
}

/// An accident period as the review left it.
#[apply(stored!)]
pub(crate) struct ForecastOrigin {
    pub origin: String,
    pub age: f64,
    pub latest: f64,
    /// What the factors multiply. It is the latest figure, unless another method gave what is to come.
    pub base: f64,
    pub ultimate: f64,
    pub vehicle_years: Option<f64>,
}

/// A developed triangle, as a forecast needs it.
pub(crate) struct Projected<'a> {
    pub name: &'a str,
    pub triangle: &'a Triangle,
    pub projection: &'a Projection,
    /// By the chosen method.
    pub ultimates: &'a [f64],
    /// The ultimates that its movements run off to. A segment's are its own, before they are scaled to the total.
    pub run_off_to: &'a [f64],
}

impl RunOff {
    fn new(part: &Projected, exposure: Option<&[Option<f64>]>, amounts: bool) -> Self {
        let Projected { triangle, projection, .. } = part;
        let steps = projection.factors.iter().zip(variances(triangle, projection)).zip(&triangle.ages[1..]);
        let steps = steps.map(|((factor, mack), &age)| {
            // Counts vary at least as a Poisson's do, however alike the few ratios seen have been.
            let poisson = (factor.selected * (factor.selected - 1.0)).abs();
            let variance = mack.filter(|own| own.is_finite()).map(|own| if amounts { own } else { own.max(poisson) });
            ForecastStep { age, factor: factor.selected, variance, leverage: factor.leverage }
        });
        let origin = |(index, origin): (usize, String)| {
            let (age, latest) = triangle.latest(index)?;
            let base = (part.run_off_to[index] - latest) / (projection.to_ultimate(age) - 1.0);
            let is_ladder = part.run_off_to[index] == projection.ultimates[index];
            Some(ForecastOrigin {
                origin,
                age: triangle.ages[age],
                latest,
                base: if is_ladder || !base.is_finite() { latest } else { base },
                ultimate: part.ultimates[index],
                vehicle_years: exposure.and_then(|years| years[index]),
            })
        };
        Self {
            name: part.name.to_owned(),
            first_age: triangle.ages[0],
            steps: steps.collect(),
            tail: projection.tail,
            origins: triangle.labels().into_iter().enumerate().filter_map(origin).collect(),
            frequency: None,
            frequency_error: 0.0,
        }
    }

    /// The factor from one age's index to another's. Nothing is expected beyond the last age.
    fn growth(&self, from: usize, to: usize) -> f64 {
        self.steps.iter().take(to).skip(from).map(|step| step.factor).product()
    }

    fn to_ultimate(&self, from: usize) -> f64 {
        self.growth(from, self.steps.len()) * self.tail
    }

    /// The index of an age. Any age beyond the last has the index after it.
    fn index_of(&self, age: f64) -> Option<usize> {
        let ages = [self.first_age].into_iter().chain(self.steps.iter().map(|step| step.age));
        let is_beyond = ages.clone().all(|own| own < age);
        ages.into_iter().position(|own| own == age).or(is_beyond.then_some(self.steps.len() + 1))
    }
}

/// How a review selected the frequency of new accidents.
pub(crate) struct Selected<'a> {
    /// The accident periods that it averages, by index.
    pub origins: &'a [usize],
    /// Each segment's share.
    pub shares: &'a [f64],
}

impl TriangleForecast {
    /// Freezes a triangle of dollars.
    pub(crate) fn of_amounts(total: &Projected, segments: &[Projected], indexed: bool) -> Self {
        Self {
            simulated: false,
            amounts: true,
            indexed,
            per_vehicle: false,
            seasons: Vec::new(),
            season_error: 0.0,
            dispersion: 1.0,
            total: RunOff::new(total, None, true),
            segments: segments.iter().map(|part| RunOff::new(part, None, true)).collect(),
        }
    }

    /// Freezes a triangle of counts, with the frequency of the accidents still to happen.
    pub(crate) fn of_counts(
        total: &Projected,
        segments: &[Projected],
        exposure: Option<&[Option<f64>]>,
        selected: &Selected,
    ) -> Self {
        let per_year = total.triangle.timeline.per_year();
        let by_origin = Counted::all(total.triangle, total.ultimates, exposure);
        let known: Vec<Counted> = by_origin.iter().flatten().copied().collect();
        let seasons = Seasons::of(&known, per_year);
        let dispersion = seasons.dispersion(&known, per_year);

        let chosen: Vec<Counted> = selected.origins.iter().filter_map(|&origin| by_origin[origin]).collect();
        let sum = |figure: &dyn Fn(&Counted) -> f64| chosen.iter().map(figure).sum::<f64>();
        let claims = sum(&|own| own.ultimate);
        let frequency = claims / sum(&|own| own.exposure * seasons.at(own.position));
        // An immature period's ultimate is only as sure as the claims that it has so far.
        let variance = sum(&|own| own.ultimate * own.ultimate / own.latest.max(1.0)) / (claims * claims);
        let run_off = |part: &Projected, share: f64| {
            let error = (variance * (dispersion - 1.0 + share.recip())).sqrt();
            let is_known = frequency.is_finite() && error.is_finite();
            RunOff {
                frequency: is_known.then_some(frequency * share),
                frequency_error: if is_known { error } else { 0.0 },
                ..RunOff::new(part, exposure, false)
            }
        };
        Self {
            simulated: false,
            amounts: false,
            indexed: false,
            per_vehicle: exposure.is_some(),
            season_error: if seasons.factors.is_empty() { 0.0 } else { (dispersion / seasons.claims).sqrt() },
            dispersion,
            total: run_off(total, 1.0),
            segments: segments.iter().zip(selected.shares).map(|(part, &share)| run_off(part, share)).collect(),
            seasons: seasons.factors,
        }
    }
}
