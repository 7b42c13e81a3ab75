//! A study's frequency, size and risk premium by accident period, beside an earlier review's.

use super::next::wage_levels;
use crate::development::seasons::{Counted, Seasons};
use crate::notice::{Level, Notice};
use crate::stats::diagnostics::ratio;
use crate::stats::sorted_distinct;
use crate::study::claims::{forecast, prepared};
use crate::study::development::developed;
use crate::study::{Memory, Study};

/// One accident period's figure, now and as the earlier review had it.
pub struct Estimate {
    pub period: String,
    pub now: Option<f64>,
    pub earlier: Option<f64>,
}

#[derive(Default)]
pub struct History {
    /// Each with the same frequency seasonally adjusted, where there are seasons.
    pub frequencies: Vec<(Estimate, Option<f64>)>,
    /// Before future superimposed inflation. The earlier ones are moved to this review's dollars.
    pub sizes: Vec<Estimate>,
}

impl History {
    /// Frequency times size, for the periods that have both.
    pub fn risk_premiums(&self) -> Vec<Estimate> {
        let product = |(frequency, _): &(Estimate, Option<f64>)| {
            let size = self.sizes.iter().find(|size| size.period == frequency.period)?;
            let times = |a: Option<f64>, b: Option<f64>| Some(a? * b?);
            let (now, earlier) = (times(frequency.now, size.now), times(frequency.earlier, size.earlier));
            now.map(|_| Estimate { period: size.period.clone(), now, earlier })
        };
        self.frequencies.iter().filter_map(product).collect()
    }
}

fn frequencies(memory: &Memory, study: &Study) -> Result<Vec<(Estimate, Option<f64>)>, Notice> {
    let developed = developed(memory, &study.development, &mut Vec::new())?;
    let Some(exposure) = developed.vehicle_years.as_deref() else { return Ok(Vec::new()) };
    let timeline = &developed.triangle.timeline;
    let periods: Vec<Counted> =
        Counted::all(&developed.triangle, &developed.ultimates, Some(exposure)).into_iter().flatten().collect();
    let seasons = Seasons::of(&periods, timeline.per_year());
    let frozen = study.compared_review().ok().and_then(|past| past.notifications.as_ref());
    let estimate = |own: &Counted| {
        let (period, now) = (timeline.label(own.position), own.ultimate / own.exposure);
        let earlier = frozen.and_then(|frozen| frozen.total.origins.iter().find(|earlier| earlier.origin == period));
        let earlier = earlier.and_then(|earlier| ratio(earlier.ultimate, earlier.vehicle_years?));
        let adjusted = (!seasons.factors.is_empty()).then(|| now / seasons.at(own.position));
        (Estimate { period, now: Some(now), earlier }, adjusted)
    };
    Ok(periods.iter().map(estimate).collect())
}

fn sizes(memory: &Memory, study: &Study) -> Result<Vec<Estimate>, Notice> {
    let (grain, forecast) =
        (prepared(memory, study, &mut Vec::new())?.grain(), forecast(memory, study, &mut Vec::new())?);
    let frozen = study.compared_review().ok().and_then(|past| past.settlements.as_ref());
    let frozen = frozen.filter(|frozen| frozen.accident_grain == grain).and_then(|frozen| {
        Some((frozen, wage_levels(memory, study, frozen).ok()?.map_or(1.0, |[then, now]| now / then)))
    });
    let estimate = |period: f64| Estimate {
        period: grain.label(period as i32),
        now: Some(forecast.sum(|group| group.period == period).size()).filter(|size| size.is_finite()),
        earlier: frozen.and_then(|(frozen, wages)| {
            let (claims, cost) = frozen.ultimate(period as i32);
            ratio(wages * cost, claims)
        }),
    };
    Ok(sorted_distinct(forecast.groups.iter().map(|group| group.period)).into_iter().map(estimate).collect())
}

/// As much as the study's data give. An analysis that fails is left out with a warning.
pub fn history(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> History {
    let mut warn = |error: Notice| notices.push(Notice { level: Level::Warning, ..error });
    let mut history = History::default();
    if !study.development.triangle.is_empty() && !study.development.amounts {
        history.frequencies = frequencies(memory, study).map_err(&mut warn).unwrap_or_default();
    }
    if study.has_claims() {
        history.sizes = sizes(memory, study).map_err(&mut warn).unwrap_or_default();
    }
    history
}
