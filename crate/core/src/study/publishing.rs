//! From a study and its relativities in force to a schedule.

use super::rates::{DEFAULT_CLASS, rates};
use super::{Basis, Memory, PlannedPeriod, Rate, Rates, Study, Undated};
use crate::by_label::ByLabel;
use crate::date::Date;
use crate::document::Document;
use crate::money::Exact;
use crate::notice::{Code, Notice, Result};
use crate::relativity::RelativityTables;
use crate::schedule::tariff::Tariff;
use crate::schedule::{Class, Evidence, Limits, Period, Schedule};
use std::collections::BTreeMap;

/// The schedule that a study publishes, checked, but not yet held against its worked examples.
pub fn publish(memory: &Memory, study: &Study, today: Option<Date>, notices: &mut Vec<Notice>) -> Result<Schedule> {
    let rates = rates(memory, study, notices)?;
    notices.extend(rates.unadopted());
    with_factors(assemble(study, &rates, &study.schedule.periods, today)?, &rates)
}

/// A schedule to price from, whether or not the study has dated periods.
pub fn draft(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Schedule> {
    let rates = rates(memory, study, notices)?;
    with_factors(assemble(study, &rates, &drafted_periods(study), None)?, &rates)
}

/// The same in the first year of one of its scenarios, at the limits that keep the scheme's total.
pub fn under_scenario(memory: &Memory, study: &Study, index: usize, notices: &mut Vec<Notice>) -> Result<Schedule> {
    let (rates, field) = (rates(memory, study, notices)?, format!("scenarios.{index}"));
    let scenario = study
        .scenarios
        .get(index)
        .ok_or_else(|| Notice::error(Code::BadValue, "There is no such scenario.").at(&field))?;
    let consulted = rates.consult(scenario, &field)?;
    let mut schedule = assemble(study, &rates, &drafted_periods(study), None)?;
    let moved = consulted.classes.iter().filter(|class| class.now != Some(class.in_year(0)));
    let factor = Exact::of(consulted.factors[0]).unwrap_or(Exact::ONE);
    for place in 0..schedule.periods.len() {
        let Limits { floor, ceiling } = schedule.pricer(&schedule.periods[place]).scaled(factor).base;
        let period = &mut schedule.periods[place];
        (period.floor, period.ceiling) = (floor, ceiling);
        period.relativities.extend(moved.clone().map(|class| (class.rate.class.clone(), class.in_year(0))));
    }
    with_factors(Schedule { name: scenario.name.clone(), ..schedule }, &rates)
}

/// It needs no limits, and the tariff may be unfinished. The fitted factors' own tables are left out, as they are added anew.
pub fn usual_lines(memory: &Memory, study: &Study, place: usize) -> Result<Tariff> {
    let rates = rates(memory, study, &mut Vec::new()).unwrap_or_else(|_| Rates::of_class_one());
    let planned = study.schedule.periods.get(place).cloned().unwrap_or_else(PlannedPeriod::open);
    let own = planned.tariff.clone().unwrap_or_default();
    let mut schedule = assemble(
        study,
        &rates,
        &[PlannedPeriod { floor: Some(Exact::ONE), ceiling: Some(Exact::ONE), ..planned }],
        None,
    )?;
    let with_fitted = schedule.periods[0].tariff.get_or_insert_default();
    rates.factors.add_to(with_fitted);
    let fitted = own.tables.len()..with_fitted.tables.len();
    let mut tariff = schedule.with_usual_lines(&schedule.periods[0]);
    tariff.tables.drain(fitted);
    Ok(Tariff { questions: own.questions, ..tariff })
}

/// Filed prices are left out, since other limits would put them outside.
fn drafted_periods(study: &Study) -> Vec<PlannedPeriod> {
    let periods = study.schedule.periods.iter().map(|period| PlannedPeriod { insurers: Vec::new(), ..period.clone() });
    if study.schedule.periods.is_empty() { vec![PlannedPeriod::open()] } else { periods.collect() }
}

/// Adds each fitted factor's question and table, and checks the whole.
fn with_factors(mut schedule: Schedule, rates: &Rates) -> Result<Schedule> {
    for period in schedule.periods.iter_mut().filter(|_| rates.factors.further().next().is_some()) {
        rates.factors.add_to(period.tariff.get_or_insert_default());
    }
    schedule.settle();
    schedule.validate().map(|()| schedule)
}

impl Study {
    /// The classes that it gives names and search words.
    pub(crate) fn described_classes(&self) -> ByLabel<'_, &Class> {
        self.classes.iter().map(|class| (&class.class, class)).collect()
    }

    /// As [`Study::class_name`], for going through every class.
    pub(crate) fn class_names(&self) -> impl Fn(&str) -> String {
        let described = self.described_classes();
        move |label| described.get(label).map(|class| class.name.clone()).unwrap_or_default()
    }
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
            tariff: None,
        }
    }
}

impl Rates {
    /// The study's own limits and relativities as a schedule, without dates or charges.
    pub fn undated(&self, study: &Study) -> Result<Schedule> {
        with_factors(assemble(study, self, &[PlannedPeriod::open()], None)?, self)
    }

    /// The same at any limits, and unchecked, for a result that must show even what could not be published.
    pub(crate) fn at_limits(&self, study: &Study, Limits { floor, ceiling }: Limits) -> Result<Undated<'_>> {
        let period = PlannedPeriod { floor: Some(floor), ceiling: Some(ceiling), ..PlannedPeriod::open() };
        Ok(Undated::new(study, assemble(study, self, &[period], None)?, &self.factors))
    }

    /// At the study's own limits.
    pub(crate) fn in_force(&self, study: &Study) -> Result<Undated<'_>> {
        let (floor, ceiling) = study.pricing.limits()?;
        self.at_limits(study, Limits { floor, ceiling })
    }

    /// Class 1 alone, for a study whose relativities do not matter to the question.
    pub(crate) fn of_class_one() -> Self {
        let rate = Rate { adopted: Some(Exact::ONE), ..Rate::listed("1".to_owned()) };
        Self {
            anchor: "1".to_owned(),
            basis: Basis::Adopted,
            classes: vec![rate],
            factors: RelativityTables::default(),
        }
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
    let described = study.described_classes();
    let classes = rates.classes.iter().map(|rate| {
        let mut class = described.get(&rate.class).cloned().unwrap_or_default();
        if rate.estimate.remarks == [DEFAULT_CLASS] {
            class.note = format!("{DEFAULT_CLASS}. {}", class.note).trim_end().to_owned();
        }
        if class.note.is_empty() && !study.schedule.has_lines() && rate.relativity(rates.basis).is_none() {
            class.note = if rates.basis == Basis::Adopted {
                "None has been adopted.".to_owned()
            } else {
                format!("{}.", rate.estimate.remarks.last().map_or("It is not in the data", String::as_str))
            };
        }
        Class { class: rate.class.clone(), ..class }
    });
    let in_force = rates.classes.iter().filter_map(|rate| Some((rate.class.clone(), rate.relativity(rates.basis)?)));
    let periods = planned.iter().cloned().map(|period| {
        // Lines may need no limits, and checking them will say if they do.
        let is_unlimited = period.has_lines() && study.pricing.floor.or(study.pricing.ceiling).is_none();
        let own = || if is_unlimited { Ok((Exact::ZERO, Exact::ZERO)) } else { study.pricing.limits() };
        let PlannedPeriod { from, to, floor, ceiling, relativities, tax_credit_loading, charges, insurers, tariff } =
            period;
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
            tariff: tariff.filter(|own| *own != Default::default()),
        })
    });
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
        currency: study.schedule.currency.trim().to_owned(),
        tax: study.schedule.tax.trim().to_owned(),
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
