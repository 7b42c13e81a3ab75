//! The choices that make a model of relativities.

use crate::experience::Experience;
use crate::notice::{Result, require};
use crate::stats::{Atom, Formula, Operation, Term};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// One of the two things that are modelled. Their product is the risk premium.
#[apply(stored!)]
#[derive(Copy, Eq)]
pub enum Measure {
    /// Claims for each year of exposure.
    Frequency,
    /// Cost for each claim.
    Size,
}

/// The model of frequency, or of size.
#[apply(stored!)]
#[serde(default)]
pub struct Part {
    /// Empty for the default: every factor, and the period.
    pub terms: String,
    /// Use only this many periods.
    pub window: Option<u32>,
    /// Leave out this many of the latest periods, as too young to trust.
    pub skip_latest: u32,
    /// Each period's weight is this share of the next one's.
    pub fade: f64,
    /// Further weights for single periods, which multiply the fading.
    pub weights: Vec<PeriodWeight>,
}

/// A weight of 0 leaves the period out.
#[apply(stored!)]
pub struct PeriodWeight {
    /// A label like the data's, such as `2014/15`.
    pub period: String,
    /// Multiplies the weight of the period's rows.
    pub weight: f64,
}

/// The distribution that an estimate's interval is taken from.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum Interval {
    /// A gamma with the estimate's mean and CoV, as in Queensland.
    #[default]
    Gamma,
    /// Symmetric in logs, as in South Australia.
    Log,
    /// Takes the estimate as a gamma about the truth, not the truth as a gamma about the estimate. A thin class has
    /// usually not had its large claim yet, and this reaches far enough up to allow for it.
    InverseGamma,
}

/// Holds one class at a fixed ratio to another, or without `to` fixes it outright.
#[apply(stored!)]
pub struct Tie {
    /// The label of the class that is held.
    pub class: String,
    /// The fit in which it is held. The other is left free.
    pub measure: Measure,
    /// The class that it follows. `None` for Class 1, or else the class with most exposure.
    pub to: Option<String>,
    /// Its mean over that class's.
    pub ratio: f64,
}

/// Experience that was estimated rather than observed. An absent end is open.
#[apply(stored!)]
pub struct Imputed {
    /// The label of the class whose experience it is.
    pub class: String,
    /// The first period.
    pub from: Option<String>,
    /// The last period, which is included.
    pub to: Option<String>,
    /// Multiplies the weight of those rows in both fits.
    pub weight: f64,
}

/// Multiplies a class's size after the fit.
#[apply(stored!)]
pub struct SizeAdjustment {
    /// The label of the class that is adjusted.
    pub class: String,
    /// From 0.01 to 20, where 1 changes nothing.
    pub factor: f64,
}

/// The name of a vehicle type in a district.
#[apply(stored!)]
pub struct ClassCode {
    /// The vehicle type, as the data labels it.
    pub vehicle: String,
    /// The district, as the data labels it.
    pub district: String,
    /// The label that the pair goes by in the results and the rest of the model.
    pub code: String,
}

/// Every choice that the estimates depend on. The default fits each factor and the period to all the data.
#[apply(stored!)]
#[serde(default)]
pub struct Model {
    /// The class that relativities are shown against. Premiums do not depend on it.
    pub base: Option<String>,
    /// The terms and periods of the frequency fit.
    pub frequency: Part,
    /// The terms and periods of the size fit.
    pub size: Part,
    /// A size's variance goes as its mean to this power. 2 is the gamma.
    pub size_power: f64,
    /// The CoV of one claim's size, used only where the data cannot give a dispersion.
    pub claim_cov: f64,
    /// How the intervals are worked out.
    pub interval: Interval,
    /// The intervals' coverage, such as 0.9.
    pub level: f64,
    /// Vehicle types that have district effects of their own.
    pub district_exempt: Vec<String>,
    /// Labels for vehicle types in districts, in place of `type/district`.
    pub codes: Vec<ClassCode>,
    /// Classes that follow another instead of having their own estimate.
    pub ties: Vec<Tie>,
    /// Spans of experience that were not observed, and their weights.
    pub imputed: Vec<Imputed>,
    /// Judgements about size, applied after the fit.
    pub size_adjustments: Vec<SizeAdjustment>,
    /// What `shrink(x, adopted)` draws towards: premium relativities by factor and level, with the classes' under
    /// `class`. It is not stored, because a study fills it in.
    #[serde(skip)]
    #[cfg_attr(feature = "ts", ts(skip))]
    pub adopted: BTreeMap<String, BTreeMap<String, f64>>,
}

impl Default for Part {
    fn default() -> Self {
        Self { terms: String::new(), window: None, skip_latest: 0, fade: 1.0, weights: Vec::new() }
    }
}

impl Default for Model {
    fn default() -> Self {
        Self {
            base: None,
            frequency: Part::default(),
            size: Part::default(),
            size_power: 1.9,
            claim_cov: 2.5,
            interval: Interval::Gamma,
            level: 0.9,
            district_exempt: Vec::new(),
            codes: Vec::new(),
            ties: Vec::new(),
            imputed: Vec::new(),
            size_adjustments: Vec::new(),
            adopted: BTreeMap::new(),
        }
    }
}

impl Measure {
    /// The path in a study of this measure's [`Part`], for a notice to point at.
    pub fn field(self) -> &'static str {
        if self == Self::Frequency { "model.frequency" } else { "model.size" }
    }

    /// Its name within a sentence.
    pub fn noun(self) -> &'static str {
        if self == Self::Frequency { "frequency" } else { "size" }
    }

    /// Its name at the start of a sentence, or as a heading.
    pub fn title(self) -> &'static str {
        if self == Self::Frequency { "Frequency" } else { "Size" }
    }
}

impl Model {
    /// The choices for one measure.
    pub fn part(&self, measure: Measure) -> &Part {
        if measure == Measure::Frequency { &self.frequency } else { &self.size }
    }

    /// The choices for one measure, to be changed.
    pub fn part_mut(&mut self, measure: Measure) -> &mut Part {
        if measure == Measure::Frequency { &mut self.frequency } else { &mut self.size }
    }

    /// A measure's terms, parsed. Where none are written, they are every factor and the period.
    pub fn formula(&self, measure: Measure, experience: &Experience) -> Result<Formula> {
        let columns: Vec<String> = experience
            .factors
            .iter()
            .map(|factor| factor.name.clone())
            .chain(experience.timeline.as_ref().map(|_| "period".to_owned()))
            .collect();
        let text = self.part(measure).terms.trim();
        if text.is_empty() {
            return Ok(Formula {
                terms: columns.iter().map(|name| Term(vec![Atom::new(name, Operation::Plain)])).collect(),
                ..Formula::default()
            });
        }
        Formula::parse(text, &columns)
            .map_err(|error| error.within(measure.title()).at(&format!("{}.terms", measure.field())))
    }

    /// Refuses the first setting that is out of range, and names its field.
    pub(super) fn check(&self) -> Result<()> {
        require((0.5..=0.999).contains(&self.level), "model.level", "The interval's level must be from 50% to 99.9%.")?;
        require(
            self.claim_cov > 0.0 && self.claim_cov <= 100.0,
            "model.claim_cov",
            "A claim's CoV must be above zero, and at most 10,000%.",
        )?;
        for measure in [Measure::Frequency, Measure::Size] {
            let (part, field) = (self.part(measure), measure.field());
            require(
                (0.05..=1.0).contains(&part.fade),
                &format!("{field}.fade"),
                "Each period's weight must be from 5% to 100% of the next one's.",
            )?;
            require(part.window != Some(0), &format!("{field}.window"), "A window needs at least one period.")?;
            for (i, weight) in part.weights.iter().enumerate() {
                require(
                    weight.weight >= 0.0,
                    &format!("{field}.weights.{i}.weight"),
                    "A period's weight cannot be negative.",
                )?;
            }
        }
        for (i, tie) in self.ties.iter().enumerate() {
            require(
                (1e-6..=1e6).contains(&tie.ratio),
                &format!("model.ties.{i}.ratio"),
                "A tie's ratio must be above zero.",
            )?;
        }
        for (i, imputed) in self.imputed.iter().enumerate() {
            require(
                imputed.weight >= 0.0,
                &format!("model.imputed.{i}.weight"),
                "The weight of imputed experience cannot be negative.",
            )?;
        }
        for (i, adjustment) in self.size_adjustments.iter().enumerate() {
            require(
                (0.01..=20.0).contains(&adjustment.factor),
                &format!("model.size_adjustments.{i}.factor"),
                "A size adjustment must be from 1% to 2,000%, where 100% changes nothing.",
            )?;
        }
        Ok(())
    }
}
