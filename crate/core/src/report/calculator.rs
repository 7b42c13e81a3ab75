//! The main job at a glance: one class's limits, and how they move with its frequency and size.

use super::Report;
use super::premiums::{factors, label};
use crate::exhibit::{Exhibit, money};
use crate::money::Exact;
use crate::notice::{Outcome, Result};
use crate::schedule::{Price, Pricer, Side};
use crate::study::{Basis, FactorRates, Rate, Rates, Study};
use crate::wire::{apply, shown};

/// The class that is being looked at, and its price.
#[apply(shown!)]
pub struct Calculation {
    /// The one asked for, or else the most telling.
    pub class: String,
    /// The class that the limits are for.
    pub anchor: String,
    /// Each class with its name.
    pub classes: Vec<(String, String)>,
    /// Which relativities are in force.
    pub basis: Basis,
    /// The class's own, which is known before any limits are.
    pub relativity: Option<f64>,
    /// The further rating factors, whose levels the study chooses.
    pub factors: Vec<FactorRates>,
    /// Its price, or why it has none.
    pub price: Outcome<Price>,
}

/// The class that differs most surely from the base: by most standard errors, or else by most.
fn most_telling<'r>(study: &Study, rates: &'r Rates) -> Option<&'r Rate> {
    let is_base = |rate: &Rate| rate.class == rates.anchor || study.model.base.as_ref() == Some(&rate.class);
    let telling = |rate: &'r Rate| {
        let distance = rate.relativity(rates.basis)?.to_f64().ln().abs();
        let errors = rate.estimate.premium.zip(rate.estimate.cov).map(|(premium, cov)| premium.ln().abs() / cov);
        Some(((errors.filter(|errors| errors.is_finite()).unwrap_or(0.0), distance), rate))
    };
    let others = || rates.classes.iter().filter(|rate| !is_base(rate));
    let best = others().filter_map(telling).max_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    best.map(|(_, rate)| rate).or(others().next())
}

fn grids(study: &Study, relativity: Exact, pricer: Pricer) -> Result<[Exhibit; 2]> {
    let (down, frequencies) = factors(&study.pricing.steps.frequency, "pricing.steps.frequency")?;
    let (across, sizes) = factors(&study.pricing.steps.size, "pricing.steps.size")?;
    let [down, across] =
        [down, across].map(|steps| steps.iter().map(|step| step.replace("No change", "Same")).collect::<Vec<_>>());
    Ok(Side::BOTH.map(|side| {
        let title = format!("The {} if its claims change", side.noun());
        Exhibit::grid(
            &format!("{}-grid", side.noun()),
            title,
            "Frequency ↓ Size →",
            &down,
            &across,
            |row, column| money(pricer.at(relativity * frequencies[row] * sizes[column]).on(side)),
        )
    }))
}

pub fn calculator(study: &Study, rates: &Rates, class: Option<&str>) -> Report<Calculation> {
    let rate = class.and_then(|label| rates.get(label)).or_else(|| most_telling(study, rates));
    let class = rate.map_or(&rates.anchor, |rate| &rate.class).clone();
    let relativity = rate.or(rates.get(&class)).and_then(|rate| rate.relativity(rates.basis));
    let mut exhibits = Vec::new();
    let price = Outcome::of(|notices| {
        let undated = rates.in_force(study)?;
        undated.schedule.validate_classes()?;
        let price = undated.price(&class)?;
        match rates.priced(&class).and_then(|(_, relativity)| grids(study, relativity, undated.pricer(&class)?)) {
            Ok(grids) => {
                exhibits.extend(grids.map(|grid| grid.note(label(&undated.schedule)).in_currency(&price.currency)))
            }
            Err(error) => notices.push(error),
        }
        Ok(price)
    });
    let name_of = study.class_names();
    let figures = Calculation {
        class,
        anchor: rates.anchor.clone(),
        classes: rates.classes.iter().map(|rate| (rate.class.clone(), name_of(&rate.class))).collect(),
        basis: rates.basis,
        relativity: relativity.map(Exact::to_f64),
        factors: rates.factors.rates(),
        price,
    };
    Report { figures, exhibits }
}
