//! The choices that make a validation.

use crate::money::Exact;
use crate::relativity::{Measure, Model, Part};
use crate::wire::{apply, stored};
use std::collections::BTreeMap;

/// Which cells the fits do not see.
#[apply(stored!)]
#[derive(Copy)]
pub enum HoldOut {
    /// This share of the cells, drawn at random within each class.
    Sample(f64),
    /// Every cell once, in this many sets. Each set is predicted from the others.
    Folds(u32),
    /// This many of the latest periods. Each is predicted from those before it.
    Periods(u32),
}

/// The model that the study's is set against. It is fitted to the same training cells.
#[apply(stored!)]
#[derive(Default)]
pub enum Rival {
    /// Every factor and the period, with no window, fading, ties or adjustments.
    #[default]
    Plain,
    /// The study's model with these terms in place of its own.
    Terms(String),
    /// Another study's model.
    Study(Box<OtherStudy>),
}

/// The fields of a study that its model depends on. Its data is not used.
#[apply(stored!)]
#[derive(Default)]
#[serde(default)]
pub struct OtherStudy {
    /// What the results call its model.
    pub name: String,
    /// Its choices.
    pub model: Model,
    /// Its classes' relativities, which a term may shrink towards.
    pub adopted: BTreeMap<String, Exact>,
    /// Those of its further factors.
    pub adopted_factors: BTreeMap<String, BTreeMap<String, Exact>>,
}

/// How a study's model is validated. The default holds out a fifth of the cells, and scores frequency.
#[apply(stored!)]
#[serde(default)]
pub struct ValidationPlan {
    /// The fit that is scored.
    pub measure: Measure,
    /// Which cells are held out.
    pub hold_out: HoldOut,
    /// The same seed draws the same sample or folds, on any device.
    pub seed: u32,
    /// Whether each training set adds to the study's model whatever is suggested from it alone.
    pub suggest: bool,
    /// The other model.
    pub against: Rival,
    /// The factor or column for actual against expected. `None` for the class.
    pub by: Option<String>,
}

impl Default for ValidationPlan {
    fn default() -> Self {
        Self {
            measure: Measure::Frequency,
            hold_out: HoldOut::Sample(0.2),
            seed: 1,
            suggest: false,
            against: Rival::Plain,
            by: None,
        }
    }
}

impl Model {
    /// The plain GLM. It keeps only what this model says about the data, such as which periods cannot be trusted.
    fn plain(&self) -> Self {
        let plain =
            |part: &Part| Part { skip_latest: part.skip_latest, weights: part.weights.clone(), ..Part::default() };
        Self {
            frequency: plain(&self.frequency),
            size: plain(&self.size),
            district_exempt: Vec::new(),
            ties: Vec::new(),
            size_adjustments: Vec::new(),
            adopted: BTreeMap::new(),
            ..self.clone()
        }
    }

    /// Whether a measure has anything that may have been chosen by looking at the data.
    pub(super) fn is_tuned(&self, measure: Measure) -> bool {
        self.part(measure) != self.plain().part(measure)
            || !self.district_exempt.is_empty()
            || self.ties.iter().any(|tie| tie.measure == measure)
            || measure == Measure::Size && !self.size_adjustments.is_empty()
    }
}

impl ValidationPlan {
    /// The other model, given the study's.
    pub(crate) fn rival(&self, own: &Model) -> Model {
        match &self.against {
            Rival::Plain => own.plain(),
            Rival::Terms(terms) => {
                let mut model = own.clone();
                model.part_mut(self.measure).terms.clone_from(terms);
                model
            }
            Rival::Study(other) => other.model.clone(),
        }
    }

    /// What the results call the study's model, and the other.
    pub(crate) fn names(&self) -> [String; 2] {
        let other = match &self.against {
            Rival::Plain => "Plain GLM",
            Rival::Terms(_) => "Other terms",
            Rival::Study(other) if other.name.is_empty() => "Other model",
            Rival::Study(other) => &other.name,
        };
        [if self.suggest { "Suggested afresh" } else { "This model" }, other].map(str::to_owned)
    }
}
