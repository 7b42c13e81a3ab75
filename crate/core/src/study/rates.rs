//! The relativities in force: those adopted, or else those estimated.

use super::{Basis, Memory, Study, Tabulated, tabulated};
use crate::by_label::{ByLabel, label_key};
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result, require};
use crate::relativity::{CLASS, Estimate, Fitted, RatingClass, RelativityTables};
use crate::text::{class_label, class_title, list, natural_order, same_class};
use hashbrown::HashSet;
use std::rc::Rc;

/// Said of the class that stands for any that the data does not have.
pub(super) const DEFAULT_CLASS: &str = "This is the default, for any class that is not listed";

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
    /// The mean of the other tables' product over those vehicles, and 1 without any.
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
    /// The further rating factors, and the joint tables.
    pub factors: RelativityTables,
}

impl Rate {
    /// A class that is not in the data.
    pub(super) fn listed(class: String) -> Self {
        Self { class, adopted: None, estimate: Estimate::default(), latest_exposure: 0.0, mix: 1.0 }
    }

    fn fitted((estimate, class): (Estimate, &RatingClass)) -> Self {
        Self { estimate, latest_exposure: class.latest_exposure, ..Self::listed(class.label.clone()) }
    }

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

fn basis(study: &Study) -> Basis {
    // A tariff's own lines can price classes that have neither data nor relativities.
    let is_listed = !study.adopted.is_empty() || study.data.is_empty() && study.schedule.has_lines();
    study.pricing.basis.unwrap_or(if is_listed { Basis::Adopted } else { Basis::Estimated })
}

pub fn rates(memory: &Memory, study: &Study, notices: &mut Vec<Notice>) -> Result<Rates> {
    let mut own = Vec::new();
    let fitted = match tabulated(memory, study, &mut own) {
        Ok(tabulated) => Ok(of_tables(study, &tabulated, notices)?),
        Err(error) => Err(error),
    };
    with_lists(study, fitted, own, notices)
}

/// As [`rates`], for a study whose only table is the classes', unrounded. It links none of the others' code.
pub fn from_fit(
    study: &Study,
    fit: &dyn Fn(&mut Vec<Notice>) -> Result<Rc<Fitted>>,
    notices: &mut Vec<Notice>,
) -> Result<Rates> {
    let mut own = Vec::new();
    let fitted = fit(&mut own).and_then(|fitted| {
        require(fitted.further().is_empty(), "data", "This study needs the whole engine. Reload the page.")?;
        let anchor = fitted.anchor()?;
        let classes = fitted.estimates(anchor, &mut own)?.into_iter().zip(fitted.classes()).map(Rate::fitted);
        let (anchor, factors) = (fitted.classes()[anchor].label.clone(), RelativityTables::default());
        Ok(Rates { anchor, basis: basis(study), classes: classes.collect(), factors })
    });
    with_lists(study, fitted, own, notices)
}

/// The classes of the data, with the tables in force.
fn of_tables(study: &Study, tabulated: &Tabulated, notices: &mut Vec<Notice>) -> Result<Rates> {
    let (basis, fitted) = (basis(study), tabulated.fitted.classes());
    let mut factors = tabulated.in_force(study, basis, notices)?;
    let mut classes: Vec<Rate> = tabulated.estimates.iter().cloned().zip(fitted).map(Rate::fitted).collect();
    classes.iter_mut().zip(tabulated.mixes(&factors)).for_each(|(rate, mix)| rate.mix = mix);
    let is_priced = |label: &&String| basis == Basis::Estimated || study.adopted.contains_key(*label);
    match factors.factors[CLASS].levels.get(classes.len()).filter(is_priced) {
        Some(label) => classes.push(Rate::listed(label.clone())),
        None => factors.drop_default_class(),
    }
    let is_rounded = basis == Basis::Estimated && study.schedule.table_step.is_some();
    for (place, (rate, figure)) in classes.iter_mut().zip(&factors.factors[CLASS].values).enumerate() {
        let own = &mut rate.estimate;
        if own.premium.is_none() && figure.is_some() {
            let remark = if place < fitted.len() { "Read away from the base levels" } else { DEFAULT_CLASS };
            *own =
                Estimate { remarks: vec![remark.to_owned()], frequency: None, lower: None, upper: None, ..own.clone() };
        }
        if own.premium.is_none() || is_rounded {
            own.premium = figure.map(Exact::to_f64);
        }
    }
    Ok(Rates { anchor: fitted[tabulated.anchor].label.clone(), basis, classes, factors })
}

/// Adds the classes that the study lists, and what it adopts. `own` are the fit's notices. Adopted relativities need no
/// fit, so with them a fit that fails is only a warning.
fn with_lists(study: &Study, fitted: Result<Rates>, own: Vec<Notice>, notices: &mut Vec<Notice>) -> Result<Rates> {
    let (basis, adopted) = (basis(study), study.adopted.iter().collect::<ByLabel<&Exact>>());
    if basis == Basis::Estimated {
        notices.extend(own.into_iter().filter(|notice| notice.level > Level::Info));
    }
    let at_par = |class: &str| adopted.get(class) == Some(&Exact::ONE);
    let (mut anchor, mut classes, factors) = match fitted {
        Ok(Rates { anchor, classes, factors, .. }) => (anchor, classes, factors),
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
                    .find(|class| at_par(class) && adopted.get("1").is_none())
                    .or(study
                        .classes
                        .first()
                        .map(|class| &class.class)
                        .filter(|_| study.adopted.is_empty() && study.schedule.has_lines()))
                    .cloned()
                    .unwrap_or("1".to_owned()),
                Vec::new(),
                RelativityTables::default(),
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
    let mut known: HashSet<String> = classes.iter().map(|rate| label_key(&rate.class)).collect();
    let listed = study.classes.iter().map(|class| &class.class).chain(study.adopted.keys()).chain([&anchor]);
    classes.extend(listed.filter(|label| known.insert(label_key(label))).map(|label| Rate::listed(class_label(label))));
    classes.sort_by(|a, b| natural_order(&a.class, &b.class));
    for rate in &mut classes {
        let (field, title) = (format!("adopted.{}", rate.class), class_title(&rate.class));
        rate.adopted = adopted.get(&rate.class).copied().or((rate.class == anchor).then_some(Exact::ONE));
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
