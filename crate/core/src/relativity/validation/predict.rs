//! Fits a model to each training set, and predicts the cells that were held out of it.
//!
//! The fit is given an experience that lacks those cells, so its penalties, its suggestions and its `scheme` cannot
//! have seen them. A later period is predicted as the last one fitted, which is where a tariff's relativities are read.

use super::split::{Set, Split};
use crate::experience::{Cell, Experience};
use crate::notice::Result;
use crate::relativity::classes::Classes;
use crate::relativity::measure_data::MeasureData;
use crate::relativity::{Measure, Model, suggest_with_progress};
use crate::table::Progress;
use crate::text::percent;
use hashbrown::HashMap;

/// What one fit made of one set.
pub(crate) struct Predicted {
    /// The mean for one unit of volume, for each of the set's cells. `None` where the fit does not determine it.
    pub rates: Vec<Option<f64>>,
    /// The terms that were fitted, with any fading.
    pub terms: String,
}

/// One model's predictions, set by set.
pub(crate) struct Predictions(pub Vec<Predicted>);

impl Predictions {
    /// With `suggest`, each training set adds its own suggestions to the model, and tells how far the search has come.
    pub fn new(experience: &Experience, split: &Split, model: &Model, suggest: Option<Progress>) -> Result<Self> {
        model.check()?;
        // A slip in the terms is no fault of any one training set.
        model.formula(split.measure, experience)?;
        let model = with_ties_named(experience, model);
        let predicted = |done: usize, set: &Set| {
            let (training, mut model) = (training(experience, set), model.clone());
            if let Some(progress) = suggest {
                let progress = |share: f64| progress((done as f64 + share) / split.sets.len() as f64);
                for found in suggest_with_progress(&training, &model, &[split.measure], &progress)? {
                    model.accept(&training, found.measure, &found.change)?;
                }
            }
            predict(experience, set, &training, &model, split.measure)
        };
        let without = |set: &Set| match set.period {
            Some(_) => format!("Fitted before {}", set.label),
            None => format!("Fitted without {}", set.label.to_lowercase()),
        };
        let all =
            (0..).zip(&split.sets).map(|(done, set)| predicted(done, set).map_err(|error| error.within(&without(set))));
        all.collect::<Result<_>>().map(Self)
    }
}

/// A tie to the class with most exposure must follow the same class in every training set.
fn with_ties_named(experience: &Experience, model: &Model) -> Model {
    let (classes, mut model) = (Classes::new(experience, model), model.clone());
    for tie in model.ties.iter_mut().filter(|tie| tie.to.is_none()) {
        tie.to = Some(classes.list[classes.default_base()].label.clone());
    }
    model
}

fn training(experience: &Experience, set: &Set) -> Experience {
    let seen = (0..experience.cells.len()).filter(|&cell| set.trains_on(experience, cell));
    Experience {
        factors: experience.factors.clone(),
        timeline: experience.timeline.clone(),
        cells: seen.map(|cell| experience.cells[cell].clone()).collect(),
        has_cost: experience.has_cost,
    }
}

fn predict(
    experience: &Experience,
    set: &Set,
    training: &Experience,
    model: &Model,
    measure: Measure,
) -> Result<Predicted> {
    let classes = Classes::new(training, model);
    let data = MeasureData::new(training, model, &classes, measure)?;
    let fit = data.fit(&data.formula, &mut Vec::new())?;
    let adjustments = classes.size_adjustments(model)?;
    let scheme = data.frame.index_of("scheme")?;
    let scheme_at = |(row, cell): (usize, &Cell)| (cell.period.to_bits(), data.frame.variables[scheme].at(row));
    let schemes: HashMap<u64, f64> = training.cells.iter().enumerate().map(scheme_at).collect();

    let last_period = set.period.map(|_| data.last_period());
    let rate = |&cell: &usize| {
        let cell = &experience.cells[cell];
        let (class, period) = (classes.of(cell), last_period.unwrap_or(cell.period));
        let mut point = data.reference();
        point.iter_mut().zip(&cell.levels).for_each(|(value, &level)| *value = level as f64);
        point[scheme] = schemes.get(&period.to_bits()).copied().unwrap_or(f64::NAN);
        let adjustment = if measure == Measure::Size { adjustments[class] } else { 1.0 };
        Some(data.mean(&fit, point, class, period)? * adjustment).filter(|rate| rate.is_normal())
    };
    let fade = model.part(measure).fade;
    let fading = if fade < 1.0 { format!(", fading at {}", percent(fade)) } else { String::new() };
    let terms = model.formula(measure, training)?.to_string().split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(Predicted { rates: set.cells.iter().map(rate).collect(), terms: terms + &fading })
}
