//! Scores a way of modelling by how well it would have predicted each of the last periods.
//!
//! Frequency is fitted to the earlier periods alone. The predicted claims are scaled to the period's actual total, so
//! that only the relativities are tested, and are scored by their Poisson deviance, class by class.

use super::classes::Classes;
use super::measure_data::MeasureData;
use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::{Result, require};
use crate::stats::{Family, sorted_distinct};
use crate::text::count;
use crate::wire::{apply, shown};

/// How far a model's predictions of claims were from what happened.
#[apply(shown!)]
pub struct Backtest {
    /// The Poisson deviance over all the periods tested. Lower is better.
    pub deviance: f64,
    /// Each period tested, the earliest first.
    pub periods: Vec<Tested>,
}

/// The score for one period.
#[apply(shown!)]
pub struct Tested {
    /// Its label, such as `2014/15`.
    pub period: String,
    /// The Poisson deviance of the classes' claims about their predictions.
    pub deviance: f64,
    /// How many classes had a prediction to score.
    pub classes: usize,
}

/// The periods in which a frequency can be measured, in order.
pub(super) fn exposed_periods(experience: &Experience) -> Vec<f64> {
    sorted_distinct(experience.cells.iter().filter(|cell| cell.exposure > 0.0).map(|cell| cell.period))
}

/// Scores the last `tests` periods. `choose` makes the model from the earlier periods, and is shown nothing else.
pub fn backtest(
    experience: &Experience,
    tests: usize,
    choose: impl Fn(&Experience) -> Result<Model>,
) -> Result<Backtest> {
    let periods = exposed_periods(experience);
    let message = format!(
        "A backtest needs at least one period to test and one before it. The data has {}.",
        count(periods.len(), "period")
    );
    require((1..periods.len()).contains(&tests), "backtest_periods", message)?;
    let tested = periods[periods.len() - tests..].iter().map(|&period| {
        let earlier = experience.before(period);
        score(experience, &earlier, &choose(&earlier)?, period)
    });
    let periods = tested.collect::<Result<Vec<_>>>()?;
    Ok(Backtest { deviance: periods.iter().map(|tested| tested.deviance).sum(), periods })
}

/// One class's claims in the period tested.
#[derive(Clone, Default)]
struct Claims {
    actual: f64,
    predicted: f64,
}

/// Fits the model to `earlier`, and holds it against one period of the whole experience.
fn score(experience: &Experience, earlier: &Experience, model: &Model, period: f64) -> Result<Tested> {
    model.check()?;
    let classes = Classes::new(earlier, model);
    let data = MeasureData::new(earlier, model, &classes, Measure::Frequency)?;
    let fit = data.fit(&data.formula, &mut Vec::new())?;
    let mut sums = vec![Claims::default(); classes.list.len()];
    for cell in experience.cells.iter().filter(|cell| cell.period == period && cell.exposure > 0.0) {
        let class = classes.of(cell);
        let mut point = data.reference();
        point.iter_mut().zip(&cell.levels).for_each(|(value, &level)| *value = level as f64);
        if let Some(frequency) = data.mean(&fit, point, class, data.last_period()) {
            sums[class].actual += cell.claims;
            sums[class].predicted += cell.exposure * frequency;
        }
    }
    sums.retain(|class| class.predicted > 0.0);
    let actual: f64 = sums.iter().map(|class| class.actual).sum();
    let predicted: f64 = sums.iter().map(|class| class.predicted).sum();
    let scale = actual / predicted;
    let deviance = if scale > 0.0 {
        sums.iter().map(|class| Family::POISSON.unit_deviance(class.actual, class.predicted * scale)).sum()
    } else {
        0.0
    };
    Ok(Tested { period: experience.period_label(period), deviance, classes: sums.len() })
}
