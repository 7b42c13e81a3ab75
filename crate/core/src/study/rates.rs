//! The relativities in force: those adopted, or else those estimated.

use super::experience::fitted;
use super::factors::{self, FactorRates};
use super::{Basis, Memory, Study, for_class};
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result, require};
use crate::relativity::{Estimate, Fitted};
use crate::text::{class_label, class_title, list, natural_order, same_class};
use std::rc::Rc;

/// One class, measured against the class that the limits are for.
pub struct Rate {
    /// Its label.
    pub class: String,
    /// `None` where none has been.
    pub adopted: Option<Exact>,
    /// Blank for a class that is not in the data.
    pub estimate: Estimate,
    /// Its vehicles in the latest period.
    pub latest_exposure: f64,
    /// The mean of the further factors' product over those vehicles, and 1 without any.
    pub mix: f64,
}

/// Every class that a study knows, from its data or its lists.
pub struct Rates {
    /// The class that the limits are for.
    pub anchor: String,
    /// Which relativities are in force.
    pub basis: Basis,
    /// In natural order.
    pub classes: Vec<Rate>,
    /// The further rating factors that change a price.
    pub factors: Vec<FactorRates>,
}

impl Rate {
    /// `None` for a class without a price on this basis.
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

    /// The class with this label, however it is written.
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
        let priced = self
            .classes
            .iter()
            .filter_map(|rate| Some((rate.latest_exposure, rate.mix * rate.relativity(self.basis)?.to_f64())));
        let (vehicles, weighted) = priced.fold((0.0, 0.0), |(vehicles, weighted), (exposure, relativity)| {
            (vehicles + exposure, weighted + exposure * relativity)
        });
        Some(weighted / vehicles).filter(|mean: &f64| mean.is_normal())
    }
}

pub fn rates(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rates> {
    from_fit(study, &|notices| fitted(memory, study, notices), notices)
}

/// Adopted relativities need no fit, so with them a fit that fails is only a warning.
pub fn from_fit(
    study: &Study,
    fit: &dyn Fn(&mut Vec<Notice>) -> Result<Rc<Fitted>>,
    notices: &mut Vec<Notice>,
) -> Result<Rates> {
    // A tariff's own lines can price classes that have neither data nor relativities.
    let is_listed = !study.adopted.is_empty() || study.data.is_empty() && study.schedule.has_lines();
    let basis = study.pricing.basis.unwrap_or(if is_listed { Basis::Adopted } else { Basis::Estimated });
    let mut factors = Vec::new();
    let mut own = Vec::new();
    let fit = fit(&mut own);
    if let Some(fitted) = fit.as_ref().ok().filter(|fitted| fitted.anchor().is_ok()) {
        factors = factors::in_force(study, fitted, basis, notices)?;
    }
    let fitted = fit.and_then(|fitted| {
        let anchor = fitted.anchor()?;
        let rates = fitted
            .estimates(anchor, &mut own)?
            .into_iter()
            .zip(fitted.classes())
            .zip(factors::mixes(&fitted, &factors))
            .map(|((estimate, class), mix)| Rate {
                class: class.label.clone(),
                adopted: None,
                estimate,
                latest_exposure: class.latest_exposure,
                mix,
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
        // Without the fit, the factors that were adopted would drop out of every price.
        Err(error) if study.adopted_factors.values().any(|levels| !levels.is_empty()) => return Err(error),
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
                    .or(study
                        .classes
                        .first()
                        .map(|class| &class.class)
                        .filter(|_| study.adopted.is_empty() && study.schedule.has_lines()))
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
                mix: 1.0,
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
    Ok(Rates { anchor, basis, classes, factors })
}
