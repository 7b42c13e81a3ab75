//! Scores a way of modelling by how well it would have predicted each of the last periods.

use super::classes::Classes;
use super::measure_data::MeasureData;
use super::model::{Measure, Model};
use crate::experience::Experience;
use crate::notice::{Result, require};
use crate::stats::{Family, sorted_distinct};
use crate::text::count;
use crate::wire::{apply, shown};

#[apply(shown!)]
pub struct Backtest {
    /// The Poisson deviance over all the periods tested. Lower is better.
    pub deviance: f64,
    pub periods: Vec<Tested>,
}

#[apply(shown!)]
pub struct Tested {
    pub period: String,
    pub deviance: f64,
    pub classes: usize,
}

pub(super) fn exposed_periods(experience: &Experience) -> Vec<f64> {
    sorted_distinct(experience.cells.iter().filter(|cell| cell.exposure > 0.0).map(|cell| cell.period))
}

/// `choose` makes the model from the earlier periods, and is shown nothing else.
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

fn score(experience: &Experience, earlier: &Experience, model: &Model, period: f64) -> Result<Tested> {
    model.check()?;
    let classes = Classes::new(earlier, model);
    let data = MeasureData::new(earlier, model, &classes, Measure::Frequency)?;
    let fit = data.fit(&data.formula, &mut Vec::new())?;
    let mut sums = vec![(0.0, 0.0); classes.list.len()];
    for cell in experience.cells.iter().filter(|cell| cell.period == period && cell.exposure > 0.0) {
        let class = classes.of(cell);
        let mut point = data.reference();
        point.iter_mut().zip(&cell.levels).for_each(|(value, &level)| *value = level as f64);
        if let Some(frequency) = data.mean(&fit, point, class, data.last_period()) {
            sums[class] = (sums[class].0 + cell.claims, sums[class].1 + cell.exposure * frequency);
        }
    }
    sums.retain(|(_, predicted)| *predicted > 0.0);
    let scale =
        sums.iter().map(|(actual, _)| actual).sum::<f64>() / sums.iter().map(|(_, predicted)| predicted).sum::<f64>();
    let deviance = if scale > 0.0 {
        sums.iter().map(|&(actual, predicted)| Family::POISSON.unit_deviance(actual, predicted * scale)).sum()
    } else {
        0.0
    };
    Ok(Tested { period: experience.period_label(period), deviance, classes: sums.len() })
}
