//! A study's claims and exposure, read, developed and fitted.

use super::development::developed_counts;
use super::{Data, Layout, Memory, Study, listings};
use crate::experience::{Experience, subject};
use crate::notice::{Code, Notice, Result, about};
use crate::relativity::{Fitted, Measure, RatingClass, missed, outsized_cost, trend_warning};
use crate::table::{Role, Source};
use std::collections::BTreeMap;
use std::rc::Rc;

/// By the label of the class that they are about.
pub type ClassWarnings = BTreeMap<String, Vec<Notice>>;

pub fn experience(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Experience>> {
    let reported = reported(memory, &study.data, notices)?;
    if !study.data.developed {
        return Ok(reported);
    }
    memory.remember("developed experience", &study.experience_inputs(), notices, |notices| {
        let (mut experience, developed) = (
            reported.as_ref().clone(),
            developed_counts(memory, &study.development, "data.developed", &mut Vec::new())?,
        );
        about("", "data.developed", notices, |notices| developed.apply_to(&mut experience, notices))
            .map(|()| experience)
    })
}

/// The experience as it was given.
pub fn reported(memory: &Memory, data: &Data, notices: &mut Vec<Notice>) -> Result<Rc<Experience>> {
    memory.remember("experience", data, notices, |notices| {
        if data.is_empty() {
            return Err(
                Notice::error(Code::NoData, "There are no claims or exposures yet. Paste them under Data.").at("data")
            );
        }
        if let Some(experience) = listings::experience(memory, data, notices)? {
            return Ok(experience);
        }
        if data.layout == Layout::OneTable {
            return memory.read(&data.table, "data.table", notices, Experience::of_table);
        }
        of_three_tables(memory, data, notices)
    })
}

/// From a table each of exposure, claims and perhaps cost, none of them a listing.
pub(super) fn of_three_tables(memory: &Memory, data: &Data, notices: &mut Vec<Notice>) -> Result<Experience> {
    let mut table = |source: &Source, measure: Role| {
        let (subject, field) = subject(measure);
        about(subject, field, notices, |notices| memory.table(source, field, notices))
    };
    let (exposure, claims) = (table(&data.exposure, Role::Exposure)?, table(&data.claims, Role::Claims)?);
    let cost = (!data.cost.is_empty()).then(|| table(&data.cost, Role::Cost)).transpose()?;
    about("", "data", notices, |notices| Experience::of_tables(&exposure, &claims, cost.as_deref(), notices))
}

pub fn fitted(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<Fitted>> {
    memory.sharing(&study.data, || {
        let experience = experience(memory, study, notices)?;
        memory.remember("fit", &study.fit_inputs(), notices, |notices| fit(memory, study, experience, notices))
    })
}

/// Fits an experience, with what any single claims behind it add.
fn fit(memory: &Memory, study: &Study, experience: Rc<Experience>, notices: &mut Vec<Notice>) -> Result<Fitted> {
    let mut fitted = Fitted::new(experience, &study.model_in_force(), notices)?;
    if let Some(book) = listings::book(memory, &study.data, &mut Vec::new())? {
        fitted.measure_single_claims(&listings::sizes(&book, &study.data), notices);
        if book.is_spread() {
            fitted.allow_for_spread_claims();
        }
    }
    Ok(fitted)
}

/// Warnings of any clear trend that the model misses, and of an outsized cost. They need refits, so they are a step
/// apart from the fit.
pub fn check_fit(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rc<ClassWarnings>> {
    let fitted = fitted(memory, study, &mut Vec::new())?;
    memory.remember("missed trends", &study.fit_inputs(), notices, |notices| {
        let (trends, outsized) = (missed(&fitted).unwrap_or_default(), outsized_cost(&fitted));
        notices.extend(trend_warning(&fitted, &trends));
        notices.extend(outsized.iter().map(|(_, notice)| notice.clone()));

        let trend = |measure: Measure| {
            let message = format!("The model misses a clear trend in its {}.", measure.noun());
            Notice::warning(Code::MissedTrend, message)
        };
        let by_vehicle: Vec<_> =
            trends.into_iter().map(|(vehicle, measure)| (vehicle, trend(measure))).chain(outsized).collect();
        let of_class = |class: &RatingClass| {
            let own = by_vehicle.iter().filter(|(vehicle, _)| *vehicle == class.vehicle);
            (class.label.clone(), own.map(|(_, notice)| notice.clone()).collect::<Vec<_>>())
        };
        Ok(fitted.classes().iter().map(of_class).filter(|(_, own)| !own.is_empty()).collect())
    })
}

/// The fit of a second study, which leaves the steps of the first in place.
pub fn other_fit(memory: &Memory, study: &Study, other: &Study) -> Result<Rc<Fitted>> {
    let fitted = memory.remember("other fit", &other.fit_inputs(), &mut Vec::new(), |notices| {
        let apart = (other.experience_inputs() != study.experience_inputs()).then(|| memory.apart());
        let memory = apart.as_ref().unwrap_or(memory);
        fit(memory, other, experience(memory, other, &mut Vec::new())?, notices)
    });
    fitted.map_err(|error| error.within(&other.name))
}
