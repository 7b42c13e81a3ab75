//! A study's triangles, developed.

pub(crate) mod forecast;
pub(crate) mod prior;
pub(crate) mod recovery;
pub(crate) mod selection;

use super::Memory;
use crate::development::{
    self, Accumulation, CaseEstimates, Development, Ladder, Method, Notifications, Projection, Segment, Series,
    Triangle, Triangles, develop_segments, notification_model,
};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result, about, require};
use crate::stats::sorted_distinct;
use crate::table::{Role, Source, Timeline};
use crate::text::{list, quoted, same_class};
use std::rc::Rc;

/// A triangle with its ultimates, overall and by segment.
pub struct Developed {
    /// Indexed and grossed up.
    pub triangle: Triangle,
    /// By the chain ladder, whichever method is chosen.
    pub projection: Projection,
    /// By the study's chosen method.
    pub ultimates: Vec<f64>,
    /// For each origin, where exposure was given.
    pub vehicle_years: Option<Vec<Option<f64>>>,
    /// By severity or by class. There may be none.
    pub segments: Vec<Segment>,
    /// Whether the segments are vehicle classes, not severities.
    pub by_class: bool,
    /// Its gross-ups are undone to give the figures as they were reported.
    ladder: Ladder,
}

impl Developed {
    /// So many origins up to the last, if no period among them is missing.
    pub(crate) fn span(&self, last: usize, periods: usize) -> Option<std::ops::Range<usize>> {
        let (origins, first) = (&self.triangle.origins, (last + 1).checked_sub(periods)?);
        (origins[last] - origins.get(first)? < periods as f64).then_some(first..last + 1)
    }

    fn recent(&self, years: usize) -> Option<std::ops::Range<usize>> {
        self.span(self.ultimates.len() - 1, years * self.triangle.timeline.per_year())
    }

    /// Ultimate claims over exposure, in the latest years.
    pub fn frequency(&self, years: usize) -> Option<f64> {
        let recent = self.recent(years)?;
        let vehicles = self.vehicle_years.as_ref()?[recent.clone()].iter().copied().sum::<Option<f64>>()?;
        Some(self.ultimates[recent].iter().sum::<f64>() / vehicles)
    }

    /// Each severity's share of the ultimate claims in the latest two years.
    pub fn shares(&self) -> Vec<(String, f64)> {
        let recent = self.recent(2).unwrap_or(0..self.ultimates.len());
        let own = |segment: &Segment| segment.ultimates[recent.clone()].iter().sum::<f64>();
        let total: f64 = self.segments.iter().map(own).sum();
        self.segments
            .iter()
            .filter(|_| total > 0.0)
            .map(|segment| (segment.name.clone(), own(segment) / total))
            .collect()
    }

    /// Multiplies the claims that give a frequency up to their ultimate. A class with its own triangle uses that.
    pub(super) fn apply_to(&self, experience: &mut Experience, notices: &mut Vec<Notice>) -> Result<()> {
        let unmatched = || {
            Notice::error(
                Code::PeriodsDiffer,
                "The triangle has none of the experience's periods, so it cannot develop these claims. Write their periods the same way, or stop using developed counts.",
            )
        };
        let is_coarser = |timeline: &Timeline| timeline.per_year() <= self.triangle.timeline.per_year();
        let timeline = experience.timeline.clone().filter(is_coarser).ok_or_else(unmatched)?;
        // The experience is as reported, so the gross-up is part of its development.
        let reported = |triangle: &Triangle| {
            let gross_up = self.ladder.gross_up_of(triangle);
            let triangle = triangle.scaled(|cell| gross_up(cell).recip());
            (0..triangle.origins.len()).map(|origin| triangle.latest(origin).unwrap_or_default().1).collect::<Vec<_>>()
        };
        let overall = reported(&self.triangle);
        let parts: Vec<Vec<f64>> = self.segments.iter().map(|segment| reported(&segment.triangle)).collect();
        let periods: Vec<Option<f64>> = self.triangle.labels().iter().map(|label| timeline.position(label)).collect();
        let (classes, mut developed) = (experience.classes().to_vec(), Vec::new());
        for cell in experience.cells.iter_mut().filter(|cell| periods.contains(&Some(cell.period))) {
            let own = self
                .segments
                .iter()
                .zip(&parts)
                .find(|(segment, _)| same_class(&segment.name, &classes[cell.levels[0]]))
                .filter(|_| self.is_by_class(&classes));
            let (latest, ultimates) = own.map_or((&overall, &self.ultimates), |(own, latest)| (latest, &own.ultimates));
            let sum = |values: &[f64]| {
                values
                    .iter()
                    .zip(&periods)
                    .filter(|(_, period)| **period == Some(cell.period))
                    .map(|(value, _)| value)
                    .sum::<f64>()
            };
            let factor =
                Some(sum(ultimates) / sum(latest)).filter(|factor| factor.is_normal() && *factor > 0.0).unwrap_or(1.0);
            (cell.claims, cell.all_claims) = (cell.claims * factor, cell.all_claims * factor);
            developed.push(cell.period);
        }
        let developed = sorted_distinct(developed);
        let by = if self.is_by_class(&classes) { "each class's own factors" } else { "the overall factors" };
        notices.push(Notice::info(
            Code::Developed,
            format!(
                "Claims were developed to ultimate by {by} in {}.",
                list(developed.iter().map(|&period| timeline.label(period)))
            ),
        ));
        if developed.is_empty() { Err(unmatched()) } else { Ok(()) }
    }

    fn is_by_class(&self, classes: &[String]) -> bool {
        self.by_class
            && self.segments.iter().any(|segment| classes.iter().any(|class| same_class(class, &segment.name)))
    }
}

pub(super) fn series(
    memory: &Memory,
    source: &Source,
    field: &str,
    role: Role,
    notices: &mut Vec<Notice>,
) -> Result<Option<Series>> {
    (!source.is_empty())
        .then(|| memory.read(source, field, notices, |table, notices| Series::read(table, role, notices)))
        .transpose()
}

/// An index, filled and extended if the settings ask for that.
pub fn wage_index(
    memory: &Memory,
    settings: &Development,
    (source, field): (&Source, &str),
    valuation: Option<&str>,
    notices: &mut Vec<Notice>,
) -> Result<Option<Series>> {
    match (series(memory, source, field, Role::Value, notices)?, &settings.index_filling) {
        (Some(index), Some(filling)) => {
            about("", field, notices, |notices| filling.applied(&index, valuation, notices)).map(Some)
        }
        (index, _) => Ok(index),
    }
}

pub fn triangles(
    memory: &Memory,
    source: &Source,
    field: &str,
    accumulation: Accumulation,
    notices: &mut Vec<Notice>,
) -> Result<Triangles> {
    memory.read(source, field, notices, |table, notices| development::read(table, accumulation, notices))
}

/// For each cell, what moves it to the valuation date. `None` without an index.
fn indexing(
    memory: &Memory,
    settings: &Development,
    triangle: &Triangle,
    segment: Option<&str>,
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<Vec<f64>>>> {
    let (mut field, mut valuation) = ("development.index".to_owned(), settings.valuation.clone());
    let mut index = wage_index(memory, settings, (&settings.index, &field), valuation.as_deref(), notices)?;
    let mut own = settings.segment_indexes.iter().enumerate();
    if let Some((i, own)) = own.find(|(_, own)| segment.is_some_and(|name| same_class(name, &own.name))) {
        // Every type of loss is moved to one date. The forecast rates are for wages, and so are not for this index.
        valuation = valuation.or_else(|| Some(index.as_ref()?.valued(None)?.0));
        field = format!("development.segment_indexes.{i}.index");
        index = wage_index(memory, settings, (&own.index, &field), None, notices)?;
        require(index.is_some(), &field, format!("Give the index for {}, or remove it.", own.name))?;
    }
    let Some(index) = index else { return Ok(None) };
    let calendar = triangle.calendar();
    let periods = sorted_distinct(
        triangle
            .cells()
            .filter(|&(origin, age)| triangle.cumulative[origin][age].or(triangle.incremental[origin][age]).is_some())
            .map(&calendar),
    );
    let factors = about("", &field, notices, |notices| {
        index.to_valuation(valuation.as_deref(), &triangle.timeline, &periods, notices)
    })?;
    let factor = |cell| factors.get(periods.partition_point(|&period| period < calendar(cell))).copied().unwrap_or(1.0);
    Ok(Some(
        (0..triangle.origins.len())
            .map(|origin| (0..triangle.ages.len()).map(|age| factor((origin, age))).collect())
            .collect(),
    ))
}

pub(super) fn vehicle_years(
    memory: &Memory,
    settings: &Development,
    timeline: &Timeline,
    periods: &[f64],
    notices: &mut Vec<Notice>,
) -> Result<Option<Vec<Option<f64>>>> {
    let exposure = series(memory, &settings.exposure, "development.exposure", Role::Exposure, notices)?;
    about("", "development.exposure", notices, |notices| {
        exposure.map(|series| series.vehicle_years(settings.exposure_kind, timeline, periods, notices)).transpose()
    })
}

pub fn notifications(
    settings: &Development,
    developed: &Developed,
    notices: &mut Vec<Notice>,
) -> Result<Notifications> {
    about("", "development.triangle", notices, |notices| {
        notification_model(&developed.triangle, &settings.terms, developed.vehicle_years.as_deref(), notices)
    })
}

/// For a `field` that takes the ultimates as numbers of claims.
pub fn developed_counts(
    memory: &Memory,
    settings: &Development,
    field: &str,
    notices: &mut Vec<Notice>,
) -> Result<Rc<Developed>> {
    require(
        !settings.amounts,
        field,
        "This needs a triangle of claim counts, and the one under Development holds dollars.",
    )?;
    developed(memory, settings, notices)
}

/// A triangle of dollars moved to the valuation date. `segment` names its type of loss, if it is for one.
fn indexed(
    memory: &Memory,
    settings: &Development,
    triangle: &Triangle,
    segment: Option<&str>,
    notices: &mut Vec<Notice>,
) -> Result<Triangle> {
    let index = indexing(memory, settings, triangle, segment, notices)?;
    Ok(triangle.scaled(|(origin, age)| index.as_ref().map_or(1.0, |index| index[origin][age])))
}

/// Refuses an index for a type of loss that the triangle does not have.
fn check_segment_indexes(settings: &Development, read: &Triangles) -> Result<()> {
    settings.segment_indexes.iter().enumerate().try_for_each(|(i, own)| {
        let message = format!(
            "The triangle has no type of loss {}. It needs a column headed class or severity that names each one.",
            quoted(&own.name)
        );
        let is_known = read.segments.iter().any(|(name, _)| same_class(name, &own.name));
        require(is_known, &format!("development.segment_indexes.{i}.name"), message)
    })
}

pub fn developed(memory: &Memory, settings: &Development, notices: &mut Vec<Notice>) -> Result<Rc<Developed>> {
    memory.remember("development", settings, notices, |notices| {
        let (field, ladder) = ("development.triangle", &settings.ladder);
        if settings.triangle.is_empty() {
            return Err(
                Notice::error(Code::NoTriangle, "There is no triangle yet. Paste one under Development.").at(field)
            );
        }
        ladder.check()?;
        let adjusted = |triangle: &Triangle, segment: Option<&str>, notices: &mut Vec<Notice>| {
            let triangle =
                if settings.amounts { &indexed(memory, settings, triangle, segment, notices)? } else { triangle };
            Ok(triangle.scaled(ladder.gross_up_of(triangle)))
        };
        let adjusted_parts = |read: &Triangles, notices: &mut Vec<Notice>| {
            let parts =
                read.segments.iter().map(|(name, part)| Ok((name.clone(), adjusted(part, Some(name), notices)?)));
            parts.collect::<Result<Vec<_>>>()
        };
        let mut read = triangles(memory, &settings.triangle, field, settings.accumulation, notices)?;
        ladder.check_gross_ups(&read.total, notices)?;
        let triangle = if settings.amounts && !settings.segment_indexes.is_empty() {
            check_segment_indexes(settings, &read)?;
            let parts = adjusted_parts(&read, notices)?;
            Triangle::sum(&parts[0].1, &parts[1..].iter().map(|part| &part.1).collect::<Vec<_>>())
        } else {
            adjusted(&read.total, None, notices)?
        };
        let factors = about("", field, notices, |notices| {
            triangle.check_links(notices);
            ladder.check_against(&triangle, notices);
            ladder.factors(&triangle, notices)
        })?;
        let projection = Projection::new(&triangle, factors, ladder.tail);
        require(
            projection.ultimates.iter().sum::<f64>().is_finite(),
            field,
            "The factors multiply to more than can be held. Check the triangle's first figures.",
        )?;
        about("", field, notices, |notices| {
            ladder.check_stability(&triangle, &projection, notices);
            Ok(())
        })?;
        let vehicle_years = vehicle_years(memory, settings, &triangle.timeline, &triangle.origins, notices)?;
        if !settings.by_severity.is_empty() {
            read = triangles(memory, &settings.by_severity, "development.by_severity", settings.accumulation, notices)?;
            require(
                !read.segments.is_empty(),
                "development.by_severity",
                "This triangle needs a column headed severity or class.",
            )?;
        }
        let mut developed = Developed {
            ultimates: projection.ultimates.clone(),
            triangle,
            projection,
            vehicle_years,
            segments: Vec::new(),
            by_class: read.by_class,
            ladder: ladder.clone(),
        };
        if settings.method == Method::NotificationModel {
            developed.ultimates = notifications(settings, &developed, notices)?
                .ultimates
                .iter()
                .map(|ultimate| ultimate * ladder.tail)
                .collect();
        }
        prior::apply(memory, settings, &mut developed, notices)?;
        let parts = adjusted_parts(&read, notices)?;
        let overall = (&developed.triangle, &developed.projection.factors[..], &developed.ultimates[..]);
        developed.segments = about("", "development.by_severity", notices, |notices| {
            develop_segments(&parts, overall, settings, notices)
        })?;
        Ok(developed)
    })
}

/// Payments and outstanding estimates, both moved to the valuation date, and what they project.
pub struct CaseEstimated {
    pub estimates: Triangle,
    pub projected: CaseEstimates,
    /// Each origin's ultimate by the chain ladder on the payments alone.
    pub by_payments: Vec<f64>,
}

pub fn case_estimated(memory: &Memory, settings: &Development, notices: &mut Vec<Notice>) -> Result<CaseEstimated> {
    let field = "development.case_estimates";
    require(
        settings.estimates_window != Some(0),
        "development.estimates_window",
        "An average needs at least one period.",
    )?;
    let mut estimates = memory.read(&settings.case_estimates, field, notices, development::read_estimates)?.total;
    let mut payments =
        triangles(memory, &settings.payments, "development.payments", settings.payments_accumulation, notices)?.total;
    if let Some((paid, outstanding)) = indexing(memory, settings, &payments, None, notices)?
        .zip(indexing(memory, settings, &estimates, None, notices)?)
    {
        payments = payments.scaled(|(origin, age)| paid[origin][age]);
        estimates.cells().for_each(|(origin, age)| {
            estimates.cumulative[origin][age] =
                estimates.cumulative[origin][age].map(|value| value * outstanding[origin][age])
        });
    }
    let projected = about("", field, notices, |notices| {
        development::case_estimates(&estimates, &payments, settings.estimates_window, notices)
    })?;
    let by_payments = Projection::new(&payments, Ladder::default().factors(&payments, &mut Vec::new())?, 1.0).ultimates;
    Ok(CaseEstimated { estimates, projected, by_payments })
}
