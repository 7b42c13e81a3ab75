//! A study's ultimates by Bornhuetter–Ferguson and Cape Cod.

use super::{Developed, series};
use crate::development::{Development, PriorMethod, bornhuetter_ferguson, cape_cod_rate};
use crate::notice::{Code, Notice, Result, require};
use crate::study::Memory;
use crate::table::Role;
use crate::text::{figure, list};

const FIELD: &str = "development.prior.ultimates";
/// A prior that is further than this multiple from the chain ladder's ultimates is probably in another unit.
const FURTHEST: f64 = 5.0;

/// One method's figures for each origin.
pub struct WithPrior {
    pub method: PriorMethod,
    pub priors: Vec<Option<f64>>,
    pub ultimates: Vec<Option<f64>>,
    /// Cape Cod's ultimate for each unit of exposure.
    pub rate: Option<f64>,
}

fn given(
    memory: &Memory,
    settings: &Development,
    developed: &Developed,
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<Option<f64>>>> {
    let read = settings.prior.as_ref().map(|prior| series(memory, &prior.ultimates, FIELD, Role::Value, notices));
    let Some(series) = read.transpose()?.flatten() else { return Ok(None) };
    let Developed { triangle, projection, .. } = developed;
    let priors: Vec<Option<f64>> =
        triangle.origins.iter().map(|&origin| series.level(&triangle.timeline, origin)).collect();
    if series.timeline.grain() != triangle.timeline.grain() || priors.iter().all(Option::is_none) {
        let message = format!(
            "The prior's periods are not the accident periods. Write them the same way, as in {}.",
            triangle.timeline.label(triangle.origins[0])
        );
        return Err(Notice::error(Code::PeriodsDiffer, message).at(FIELD));
    }
    let ladder = priors.iter().zip(&projection.ultimates).filter_map(|(prior, ultimate)| prior.and(Some(ultimate)));
    let ratio = priors.iter().flatten().sum::<f64>() / ladder.sum::<f64>();
    notices.extend((ratio.is_finite() && !(FURTHEST.recip()..=FURTHEST).contains(&ratio)).then(|| {
        let message = format!(
            "The priors are {} times the chain ladder's ultimates. Check that they are ultimates, in the triangle's unit.",
            figure(ratio)
        );
        Notice::warning(Code::OddPrior, message).at(FIELD)
    }));
    Ok(Some(priors))
}

/// Each method that the study has the data for.
pub fn with_priors(
    memory: &Memory,
    settings: &Development,
    developed: &Developed,
    notices: &mut Vec<Notice>,
) -> Result<Vec<WithPrior>> {
    let Developed { triangle, projection, vehicle_years, .. } = developed;
    let of = |method, priors: Vec<Option<f64>>, rate| WithPrior {
        ultimates: bornhuetter_ferguson(triangle, projection, &priors),
        method,
        priors,
        rate,
    };
    let typed = given(memory, settings, developed, notices)?;
    let cape_cod = vehicle_years.as_ref().and_then(|exposure| {
        let rate = cape_cod_rate(triangle, projection, exposure)?;
        Some(of(PriorMethod::CapeCod, exposure.iter().map(|own| Some((*own)? * rate)).collect(), Some(rate)))
    });
    Ok(typed.map(|priors| of(PriorMethod::BornhuetterFerguson, priors, None)).into_iter().chain(cape_cod).collect())
}

/// Puts the chosen method's ultimates in place of the others.
pub(super) fn apply(
    memory: &Memory,
    settings: &Development,
    developed: &mut Developed,
    notices: &mut Vec<Notice>,
) -> Result<()> {
    let Some((method, periods)) = settings.prior.as_ref().and_then(|prior| Some((prior.method?, prior.periods))) else {
        return Ok(());
    };
    require(periods != Some(0), "development.prior.periods", "Give at least one period, or choose no method.")?;
    let own = with_priors(memory, settings, developed, notices)?.into_iter().find(|own| own.method == method);
    let own = own.ok_or_else(|| match method {
        PriorMethod::BornhuetterFerguson => {
            Notice::error(Code::NoUltimates, "Bornhuetter–Ferguson needs a prior ultimate for each accident period.")
                .at(FIELD)
        }
        PriorMethod::CapeCod => Notice::error(Code::NoExposure, "Cape Cod needs each accident period's exposure.")
            .at("development.exposure"),
    })?;
    let first = periods.map_or(0, |periods| own.ultimates.len().saturating_sub(periods as usize));
    let mut lacking = Vec::new();
    for (origin, label) in developed.triangle.labels().into_iter().enumerate().skip(first) {
        match own.ultimates[origin] {
            Some(ultimate) => developed.ultimates[origin] = ultimate,
            None => lacking.push(label),
        }
    }
    notices.extend((!lacking.is_empty()).then(|| {
        let message = format!("{} has no prior for {}, so it is not used there.", method.name(), list(lacking));
        Notice::warning(Code::NoPrior, message).at("development.prior.periods")
    }));
    Ok(())
}
