//! A study's triangles frozen as a forecast, and a later study's held against one.

use super::{Developed, developed};
use crate::development::forecast::{Movements, Projected, Selected};
use crate::development::{Development, Selection, TriangleForecast};
use crate::notice::{Code, Notice, Result, about, require};
use crate::study::Memory;
use crate::text::list;
use std::rc::Rc;

/// A study's triangles since an earlier review.
pub struct Since {
    pub developed: Rc<Developed>,
    pub total: Movements,
    /// Each severity or class that both reviews have.
    pub segments: Vec<(String, Movements)>,
}

pub fn frozen(
    memory: &Memory,
    settings: &Development,
    selection: &Selection,
    notices: &mut Vec<Notice>,
) -> Result<TriangleForecast> {
    let developed = developed(memory, settings, notices)?;
    let Developed { triangle, projection, ultimates, .. } = &*developed;
    let total = Projected { name: "", triangle, projection, ultimates, run_off_to: ultimates };
    let segments = developed.segments.iter().map(|own| Projected {
        name: &own.name,
        triangle: &own.triangle,
        projection: &own.projection,
        ultimates: &own.ultimates,
        run_off_to: &own.projection.ultimates,
    });
    let segments: Vec<Projected> = segments.collect();
    let forecast = if settings.amounts {
        TriangleForecast::of_amounts(&total, &segments, !settings.index.is_empty())
    } else {
        let is_default = selection.frequency == Default::default();
        let all = |error| if is_default { Ok((0..ultimates.len()).collect()) } else { Err(error) };
        let origins = developed.selected(selection).or_else(all)?;
        let shares: Vec<f64> = developed.selected_shares(selection)?.iter().map(|own| own.share).collect();
        let exposure = developed.vehicle_years.as_deref();
        TriangleForecast::of_counts(&total, &segments, exposure, &Selected { origins: &origins, shares: &shares })
    };
    Ok(TriangleForecast { simulated: settings.simulated, ..forecast })
}

pub fn since(
    memory: &Memory,
    settings: &Development,
    earlier: &TriangleForecast,
    notices: &mut Vec<Notice>,
) -> Result<Since> {
    let developed = developed(memory, settings, &mut Vec::new())?;
    let unit = |amounts: bool, indexed: bool| match (amounts, indexed) {
        (false, _) => "counts",
        (true, false) => "dollars of their day",
        (true, true) => "indexed dollars",
    };
    let (then, now) = (unit(earlier.amounts, earlier.indexed), unit(settings.amounts, !settings.index.is_empty()));
    require(
        then == now,
        "development.amounts",
        format!("The earlier triangle held {then}, and this one holds {now}."),
    )?;
    let exposure = developed.vehicle_years.as_deref();
    let total = about("", "development.triangle", notices, |notices| {
        earlier.against(&earlier.total, &developed.triangle, exposure, notices)
    })?;
    let (mut segments, mut unmatched) = (Vec::new(), Vec::new());
    for own in &developed.segments {
        let Some(run_off) = earlier.segment(&own.name) else {
            unmatched.push(&own.name);
            continue;
        };
        // Regrading restates a severity's earlier figures as a matter of course, so only its errors are passed on.
        let movements = earlier.against(run_off, &own.triangle, exposure, &mut Vec::new());
        segments.push((
            own.name.clone(),
            movements.map_err(|error| error.within(&own.name).at("development.by_severity"))?,
        ));
    }
    notices.extend((!unmatched.is_empty() && !earlier.segments.is_empty()).then(|| {
        let message =
            format!("The earlier review has no forecast for {}, which counts only in the total.", list(unmatched));
        Notice::warning(Code::NotForecast, message).at("development.by_severity")
    }));
    Ok(Since { developed, total, segments })
}
