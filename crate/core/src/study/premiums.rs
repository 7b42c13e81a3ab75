//! From a study to its relativities in force, and on to a schedule.

use super::experience::fitted;
use super::{Memory, Study, for_class};
use crate::date::Date;
use crate::document::Document;
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result, require};
use crate::relativity::Estimate;
use crate::schedule::{Charge, Class, Insurer, Limits, Period, Pricer, Schedule, check_limits, check_step};
use crate::text::{class_label, class_title, list, natural_order, same_class};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// Which relativities premiums use.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Basis {
    Adopted,
    Estimated,
}

/// The changes that the sensitivity tables try, as shares.
#[apply(stored!)]
#[serde(default)]
pub struct Steps {
    pub frequency: Vec<f64>,
    pub size: Vec<f64>,
    pub limits: Vec<f64>,
}

#[apply(stored!)]
#[serde(default)]
pub struct Pricing {
    /// Class 1's yearly limits before GST.
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub floor: Option<Exact>,
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub ceiling: Option<Exact>,
    pub illustrative: bool,
    /// Without a choice: adopted where any relativity is, and otherwise estimated.
    pub basis: Option<Basis>,
    pub step: Exact,
    pub steps: Steps,
}

/// What publishing adds to a study's relativities and limits.
#[apply(stored!)]
#[serde(default)]
pub struct Plan {
    pub name: String,
    pub source: String,
    pub gst: Exact,
    pub periods: Vec<PlannedPeriod>,
}

/// Limits and relativities that are absent here are the study's.
#[apply(stored!)]
pub struct PlannedPeriod {
    pub from: Date,
    pub to: Date,
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub floor: Option<Exact>,
    #[serde(default, deserialize_with = "crate::money::optional_dollars")]
    pub ceiling: Option<Exact>,
    #[serde(default)]
    pub relativities: BTreeMap<String, Exact>,
    #[serde(default)]
    pub tax_credit_loading: Exact,
    #[serde(default)]
    pub charges: Vec<Charge>,
    #[serde(default)]
    pub insurers: Vec<Insurer>,
}

impl Default for Steps {
    fn default() -> Self {
        let steps = vec![-0.1, -0.05, 0.0, 0.05, 0.1];
        Self { frequency: steps.clone(), size: steps.clone(), limits: steps }
    }
}

impl Default for Pricing {
    fn default() -> Self {
        Self {
            floor: None,
            ceiling: None,
            illustrative: false,
            basis: None,
            step: Exact::CENT,
            steps: Steps::default(),
        }
    }
}

impl Default for Plan {
    fn default() -> Self {
        Self { name: String::new(), source: String::new(), gst: Exact::new(10, 2), periods: Vec::new() }
    }
}

impl Pricing {
    pub fn limits(&self) -> Result<(Exact, Exact)> {
        let missing = |name: &str| {
            Notice::error(Code::NoLimits, format!("Enter the Class 1 {name} to get premiums."))
                .at(&format!("pricing.{name}"))
        };
        let (floor, ceiling) =
            (self.floor.ok_or_else(|| missing("floor"))?, self.ceiling.ok_or_else(|| missing("ceiling"))?);
        check_step(self.step, "pricing.step")?;
        check_limits(floor, ceiling, "pricing").map(|()| (floor, ceiling))
    }
}

/// One class, measured against the class that the limits are for.
pub struct Rate {
    pub class: String,
    pub adopted: Option<Exact>,
    pub estimate: Estimate,
    pub latest_exposure: f64,
}

/// Every class that a study knows, from its data or its lists.
pub struct Rates {
    /// The class that the limits are for.
    pub anchor: String,
    pub basis: Basis,
    pub classes: Vec<Rate>,
}

impl Rate {
    pub fn relativity(&self, basis: Basis) -> Option<Exact> {
        if basis == Basis::Adopted { self.adopted } else { self.estimate.premium.and_then(Exact::of) }
    }
}

impl Rates {
    /// A warning for a result that would pass estimates off as the relativities in force.
    pub fn unadopted(&self) -> Option<Notice> {
        (self.basis == Basis::Estimated).then(|| {
            Notice::warning(Code::NotAdopted, "These premiums use the estimated relativities, not adopted ones.")
        })
    }

    pub fn get(&self, label: &str) -> Option<&Rate> {
        self.classes.iter().find(|rate| same_class(&rate.class, label))
    }

    /// A class with its relativity in force.
    pub fn priced(&self, label: &str) -> Result<(&Rate, Exact)> {
        self.get(label).and_then(|rate| Some((rate, rate.relativity(self.basis)?))).ok_or_else(|| {
            Notice::error(Code::NoPrice, format!("{} has no relativity, and so no price.", class_title(label)))
        })
    }

    /// The mean of the relativities in force, weighted by the latest exposure.
    pub fn mean(&self) -> Option<f64> {
        let priced = self.classes.iter().filter_map(|rate| Some((rate.latest_exposure, rate.relativity(self.basis)?)));
        let (vehicles, weighted) = priced.fold((0.0, 0.0), |(vehicles, weighted), (exposure, relativity)| {
            (vehicles + exposure, weighted + exposure * relativity.to_f64())
        });
        Some(weighted / vehicles).filter(|mean: &f64| mean.is_normal())
    }
}

/// Adopted relativities need no fit, so with them a fit that fails is only a warning.
pub fn rates(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rates> {
    let basis = study.pricing.basis.unwrap_or(if study.adopted.is_empty() { Basis::Estimated } else { Basis::Adopted });
    let mut own = Vec::new();
    let fitted = fitted(memory, study, &mut own).and_then(|fitted| {
        let anchor = fitted.anchor()?;
        let rates = fitted.estimates(anchor, &mut own)?.into_iter().zip(fitted.classes()).map(|(estimate, class)| {
            Rate { class: class.label.clone(), adopted: None, estimate, latest_exposure: class.latest_exposure }
        });
        Ok((fitted.classes()[anchor].label.clone(), rates.collect()))
    });
    if basis == Basis::Estimated {
        notices.extend(own.into_iter().filter(|notice| notice.level > Level::Info));
    }
    let at_par = |class: &str| for_class(&study.adopted, class) == Some(&Exact::ONE);
    let (mut anchor, mut classes): (String, Vec<Rate>) = match fitted {
        Ok(fitted) => fitted,
        Err(error) if basis == Basis::Estimated => return Err(error),
        Err(error) => {
            notices.extend(
                (error.code != Code::NoData)
                    .then(|| Notice { level: Level::Warning, ..error.within("There are no estimates") }),
            );
            (
                study
                    .adopted
                    .keys()
                    .find(|class| at_par(class) && for_class(&study.adopted, "1").is_none())
                    .cloned()
                    .unwrap_or("1".to_owned()),
                Vec::new(),
            )
        }
    };
    if basis == Basis::Estimated && anchor != "1" && classes.iter().any(|rate| rate.class == "1") {
        notices.push(Notice::warning(
            Code::LimitsClass,
            format!("Class 1 has no estimate, so the floor and ceiling are taken as {}'s.", class_title(&anchor)),
        ));
    }
    if basis == Basis::Adopted && anchor != "1" && (at_par("1") || classes.iter().any(|rate| rate.class == "1")) {
        // The estimates are against another class, so they cannot stand beside what is adopted.
        anchor = "1".to_owned();
        classes.iter_mut().for_each(|rate| rate.estimate = Estimate::default());
    }
    for label in study.classes.iter().map(|class| &class.class).chain(study.adopted.keys()).chain([&anchor]) {
        if !classes.iter().any(|rate| same_class(&rate.class, label)) {
            classes.push(Rate {
                class: class_label(label),
                adopted: None,
                estimate: Estimate::default(),
                latest_exposure: 0.0,
            });
        }
    }
    classes.sort_by(|a, b| natural_order(&a.class, &b.class));
    for rate in &mut classes {
        let (field, title) = (format!("adopted.{}", rate.class), class_title(&rate.class));
        rate.adopted = for_class(&study.adopted, &rate.class).copied().or((rate.class == anchor).then_some(Exact::ONE));
        require(
            rate.adopted.is_none_or(|adopted| adopted > Exact::ZERO),
            &field,
            format!("{title}'s adopted relativity must be above zero. Leave it blank for no price."),
        )?;
        require(
            rate.class != anchor || rate.adopted == Some(Exact::ONE),
            &field,
            format!("{title}'s adopted relativity must be 100%, because the floor and ceiling are its own."),
        )?;
    }
    let unpriced: Vec<String> = classes
        .iter()
        .filter(|rate| rate.latest_exposure > 0.0 && rate.relativity(basis).is_none())
        .map(|rate| class_title(&rate.class))
        .collect();
    if !unpriced.is_empty() {
        let message = format!(
            "There are vehicles but no relativity in force for {}. Until one is adopted under Relativities, they have no price, and no part in the mean relativity or in who pays.",
            list(unpriced)
        );
        notices.push(Notice::warning(Code::Unpriced, message));
    }
    Ok(Rates { anchor, basis, classes })
}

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
    Ok(Schedule {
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
    })
}
