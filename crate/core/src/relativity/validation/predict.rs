//! Fits a model to each training set, and predicts the cells that were held out of it.
//!
//! The fit is given an experience that lacks those cells, so its penalties, its suggestions and its `scheme` cannot
//! have seen them. A later period is predicted as the last one fitted, which is where a tariff's relativities are read.

use super::split::{Set, Split};
use crate::experience::Experience;
use crate::notice::Result;
use crate::relativity::classes::Classes;
use crate::relativity::measure_data::MeasureData;
use crate::relativity::{Measure, Model, suggest_with_progress};
use crate::stats::{Kind, Variable};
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

/// The whole scheme's frequency in each period, from the training cells' own, which is `seen`.
///
/// Without its largest class, a period looks far riskier than it was. So each is moved to the whole experience's mix
/// of classes, by their training frequencies and the held-out exposure. No held-out claim is used.
fn scheme_frequencies(
    whole: &Experience,
    training: &Experience,
    classes: &Classes,
    seen: &Variable,
) -> HashMap<u64, f64> {
    let [whole_mix, training_mix] = [whole, training].map(|experience| {
        let mut sums = HashMap::<u64, (f64, f64)>::new();
        for cell in &experience.cells {
            let class = &classes.list[classes.of(cell)];
            if class.claims > 0.0 && class.exposure > 0.0 {
                let (claims, exposure) = sums.entry(cell.period.to_bits()).or_default();
                *claims += cell.exposure * class.claims / class.exposure;
                *exposure += cell.exposure;
            }
        }
        move |period: u64| sums.get(&period).map_or(f64::NAN, |(claims, exposure)| claims / exposure)
    });
    let rows: HashMap<u64, usize> = training.cells.iter().map(|cell| cell.period.to_bits()).zip(0..).collect();
    rows.into_iter().map(|(period, row)| (period, seen.at(row) * (whole_mix(period) / training_mix(period)))).collect()
}

fn predict(
    experience: &Experience,
    set: &Set,
    training: &Experience,
    model: &Model,
    measure: Measure,
) -> Result<Predicted> {
    let classes = Classes::new(training, model);
    let mut data = MeasureData::new(training, model, &classes, measure)?;
    let scheme = data.frame.index_of("scheme")?;
    let schemes = scheme_frequencies(experience, training, &classes, &data.frame.variables[scheme]);
    let values = training.cells.iter().map(|cell| schemes[&cell.period.to_bits()]);
    data.frame.variables[scheme] = Variable::new("scheme", Kind::Number, values);
    let fit = data.fit(&data.formula, &mut Vec::new())?;
    let adjustments = classes.size_adjustments(model)?;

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
