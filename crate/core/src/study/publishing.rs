//! From a study and its relativities in force to a schedule.

use super::rates::rates;
use super::{Basis, Memory, PlannedPeriod, Rate, Rates, Study};
use crate::date::Date;
use crate::document::Document;
use crate::money::Exact;
use crate::notice::{Notice, Result};
use crate::relativity::Estimate;
use crate::schedule::{Class, Evidence, Limits, Period, Pricer, Schedule};
use crate::text::same_class;
use std::collections::BTreeMap;

/// The schedule that a study publishes, checked.
pub fn publish(memory: &Memory, study: &Study, today: Option<Date>, notices: &mut Vec<Notice>) -> Result<Schedule> {
    let rates = rates(memory, study, notices)?;
    notices.extend(rates.unadopted());
    let schedule = assemble(study, &rates, &study.schedule.periods, today)?;
    schedule.validate().map(|()| schedule)
}

/// A schedule to price from, whether or not the study has dated periods. Filed prices are left out.
pub fn draft(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Schedule> {
    let mut periods =
        if study.schedule.periods.is_empty() { vec![PlannedPeriod::open()] } else { study.schedule.periods.clone() };
    periods.iter_mut().for_each(|period| period.insurers.clear());
    let schedule = assemble(study, &rates(memory, study, notices)?, &periods, None)?;
    schedule.validate().map(|()| schedule)
}

impl PlannedPeriod {
    /// Every date, at the study's own limits and with no charges.
    fn open() -> Self {
        Self {
            from: Date::EARLIEST,
            to: Date::LATEST,
            floor: None,
            ceiling: None,
            relativities: BTreeMap::new(),
            tax_credit_loading: Exact::ZERO,
            charges: Vec::new(),
            insurers: Vec::new(),
        }
    }
}

impl Rates {
    /// The study's own limits and relativities as a schedule, without dates or charges.
    pub fn undated(&self, study: &Study) -> Result<Schedule> {
        let schedule = assemble(study, self, &[PlannedPeriod::open()], None)?;
        schedule.validate().map(|()| schedule)
    }

    /// The same at any limits, and unchecked, for a result that must show even what could not be published.
    pub(crate) fn at_limits(&self, study: &Study, Limits { floor, ceiling }: Limits) -> Result<Undated> {
        let period = PlannedPeriod { floor: Some(floor), ceiling: Some(ceiling), ..PlannedPeriod::open() };
        assemble(study, self, &[period], None).map(Undated)
    }

    /// At the study's own limits.
    pub(crate) fn in_force(&self, study: &Study) -> Result<Undated> {
        let (floor, ceiling) = study.pricing.limits()?;
        self.at_limits(study, Limits { floor, ceiling })
    }

    /// Class 1 alone, for a study whose relativities do not matter to the question.
    pub(crate) fn of_class_one() -> Self {
        let (class, adopted) = ("1".to_owned(), Some(Exact::ONE));
        let rate = Rate { class: class.clone(), adopted, estimate: Estimate::default(), latest_exposure: 0.0 };
        Self { anchor: class, basis: Basis::Adopted, classes: vec![rate] }
    }
}

/// A schedule of one period, which covers every date.
pub(crate) struct Undated(pub Schedule);

impl Undated {
    pub fn pricer(&self) -> Pricer<'_> {
        self.0.pricer(&self.0.periods[0])
    }
}

/// What the public is told of a class's claims, if anything.
fn evidence(study: &Study, rates: &Rates, rate: &Rate) -> Option<Evidence> {
    let own = &rate.estimate;
    // A tied, borrowed or imputed figure is an assumption, and no evidence.
    let is_observed = own.premium.is_some() && own.remarks.is_empty();
    if !study.schedule.evidence || !is_observed || rate.class == rates.anchor {
        return None;
    }
    let rounded = |ratio: Option<f64>| Some(Exact::of(ratio?)?.rounded_to(Exact::new(1, 4)).trimmed());
    Some(Evidence {
        frequency: rounded(own.frequency)?,
        size: rounded(own.size_cov.and(own.size)),
        lower: rounded(own.lower)?,
        upper: rounded(own.upper)?,
        simulated: study.data_is_simulated(),
    })
}

fn assemble(study: &Study, rates: &Rates, planned: &[PlannedPeriod], published: Option<Date>) -> Result<Schedule> {
    let classes = rates.classes.iter().map(|rate| {
        let mut class =
            study.classes.iter().find(|class| same_class(&class.class, &rate.class)).cloned().unwrap_or_default();
        if class.note.is_empty() && rate.relativity(rates.basis).is_none() {
            class.note = if rates.basis == Basis::Adopted {
                "None has been adopted.".to_owned()
            } else {
                format!("{}.", rate.estimate.remarks.last().map_or("It is not in the data", String::as_str))
            };
        }
        Class { class: rate.class.clone(), ..class }
    });
    let in_force = rates.classes.iter().filter_map(|rate| Some((rate.class.clone(), rate.relativity(rates.basis)?)));
    let periods = planned.iter().cloned().map(
        |PlannedPeriod { from, to, floor, ceiling, relativities, tax_credit_loading, charges, insurers }| {
            let own = || study.pricing.limits();
            let (floor, ceiling) = (
                floor.map_or_else(|| own().map(|limits| limits.0), Ok)?,
                ceiling.map_or_else(|| own().map(|limits| limits.1), Ok)?,
            );
            Ok(Period {
                from,
                to,
                floor,
                ceiling,
                relativities: in_force.clone().chain(relativities).collect(),
                tax_credit_loading,
                charges,
                insurers,
            })
        },
    );
    let name = [&study.schedule.name, &study.name]
        .into_iter()
        .find(|name| !name.trim().is_empty())
        .cloned()
        .unwrap_or("Schedule".to_owned());
    let mut schedule = Schedule {
        format: Schedule::format(),
        version: Schedule::VERSION,
        name,
        source: study.schedule.source.clone(),
        illustrative: study.pricing.illustrative || study.data_is_simulated() && rates.basis == Basis::Estimated,
        published,
        base_class: rates.anchor.clone(),
        step: study.pricing.step,
        gst: study.schedule.gst,
        classes: classes.collect(),
        periods: periods.collect::<Result<_>>()?,
        evidence: rates
            .classes
            .iter()
            .filter_map(|rate| Some((rate.class.clone(), evidence(study, rates, rate)?)))
            .collect(),
    };
    schedule.settle();
    Ok(schedule)
}
