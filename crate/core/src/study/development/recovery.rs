//! A study's workers' compensation and interstate claims, each developed to a frequency and a size.

use super::{Developed, indexed, triangles, vehicle_years};
use crate::development::recovery::{SettledAt, share_settled};
use crate::development::{Development, Ladder, Projection, RecoveryTriangles, Selection};
use crate::notice::{Code, Notice, Result, about, require};
use crate::review::Recovery;
use crate::study::Memory;
use crate::table::Source;

/// Below this share of the claims settled, the triangle is too short to give their size.
const LEAST_SETTLED: f64 = 0.9;

pub struct Recovered {
    pub recovery: Recovery,
    /// The claims notified.
    pub developed: Developed,
    pub ages: Vec<SettledAt>,
}

fn recovered(
    memory: &Memory,
    settings: &Development,
    (own, path): (&RecoveryTriangles, &str),
    selection: &Selection,
    notices: &mut Vec<Notice>,
) -> Result<Recovered> {
    let field = |name: &str| format!("{path}.{name}");
    require((1..=100).contains(&own.years), &field("years"), "The factors need from 1 to 100 years.")?;
    let mut read = |source: &Source, name: &str, what: &str| {
        let missing = Notice::error(Code::NoTriangle, format!("{} needs a triangle of {what}.", own.name));
        let source = Some(source).filter(|source| !source.is_empty()).ok_or(missing.at(&field(name)))?;
        Ok::<_, Notice>(triangles(memory, source, &field(name), own.accumulation, notices)?.total)
    };
    let triangle = read(&own.notified, "notified", "claims notified")?;
    let (settled, payments) =
        (read(&own.settled, "settled", "claims settled")?, read(&own.payments, "payments", "payments")?);

    let window = own.years * triangle.timeline.per_year() as u32;
    let ladder = Ladder { window: Some(window), ..Ladder::default() };
    let factors = about(&own.name, &field("notified"), notices, |notices| {
        triangle.check_links(notices);
        ladder.factors(&triangle, notices)
    })?;
    let projection = Projection::new(&triangle, factors, 1.0);
    let developed = Developed {
        vehicle_years: vehicle_years(memory, settings, &triangle.timeline, &triangle.origins, notices)?,
        ultimates: projection.ultimates.clone(),
        segments: Vec::new(),
        by_class: false,
        triangle,
        projection,
        ladder,
    };
    let origins = developed.selected(selection).map_err(|error| error.within(&own.name))?;
    let frequency = developed.frequency_of(&origins).ok_or_else(|| {
        let message = format!("{} needs the exposure under Development to cover its latest periods.", own.name);
        Notice::error(Code::NoExposure, message).at("development.exposure")
    })?;

    notices.extend(settings.index.is_empty().then(|| {
        let message = format!("With no index, the size of {} is in the dollars of its payments' day.", own.name);
        Notice::warning(Code::NotIndexed, message).at("development.index")
    }));
    let payments = indexed(memory, settings, &payments, None, notices)?;
    let ages = SettledAt::all((&developed.triangle, &developed.ultimates), &settled, &payments, window as usize)
        .map_err(|error| error.within(&own.name).at(&field("settled")))?;
    let size = SettledAt::size(&ages).ok_or_else(|| {
        let message = format!("{} has no claims settled, or no payments, in its latest years.", own.name);
        Notice::error(Code::NotProjected, message).at(&field("settled"))
    })?;
    let share = share_settled(&settled, &developed.ultimates);
    notices.extend((!(LEAST_SETTLED..=LEAST_SETTLED.recip()).contains(&share)).then(|| {
        let doubt =
            if share < 1.0 { "The rest are given the same size, which may be too low" } else { "Check both triangles" };
        let message =
            format!("{}: {:.0}% of the claims have settled by the triangle's end. {doubt}.", own.name, 100.0 * share);
        Notice::warning(Code::Unsettled, message).at(&field("settled"))
    }));
    Ok(Recovered { recovery: Recovery { name: own.name.clone(), frequency, size }, developed, ages })
}

/// Each recovery that has triangles. Its frequency is over the periods selected for the core claims.
pub fn recoveries(
    memory: &Memory,
    settings: &Development,
    selection: &Selection,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Recovered>> {
    let each = |(i, own): (usize, &RecoveryTriangles)| {
        let path = format!("development.recoveries.{i}");
        let is_named =
            !own.name.trim().is_empty() && settings.recoveries[..i].iter().all(|other| other.name != own.name);
        require(is_named, &format!("{path}.name"), "Give each kind of claim its own name.")?;
        recovered(memory, settings, (own, &path), selection, notices)
    };
    settings.recoveries.iter().enumerate().map(each).collect()
}
