//! The figures of a validation, and the warnings that go with them.

use super::groups::ActualExpected;
use super::held_out::{HeldOut, Scored};
use super::observed;
use super::plan::{Rival, ValidationPlan};
use crate::notice::{Code, Notice};
use crate::relativity::{Measure, Model};
use crate::stats::scoring::{Paired, Totals};
use crate::text::{count, fixed};
use crate::wire::{apply, shown};

/// With fewer cells than this, their spread says little about chance.
const FEW_CELLS: usize = 30;
/// A difference with a p-value below this is called beyond chance.
const BEYOND_CHANCE: f64 = 0.05;

/// One model's score on the held-out cells.
#[apply(shown!)]
pub struct HeldOutScore {
    /// What the tables call it.
    pub name: String,
    /// Lower is better.
    pub deviance: f64,
    /// The share by which that is below the deviance with no factors.
    pub fall: Option<f64>,
    /// From the Lorenz curve, weighted by volume. Higher is better.
    pub gini: Option<f64>,
    /// Over all the cells scored, before any later period is scaled to its total.
    pub actual_over_expected: f64,
    /// How many held-out cells it has no prediction for.
    pub unpredicted: usize,
}

/// How much better the study's model did than the other.
#[apply(shown!)]
pub struct Improvement {
    /// The other's deviance less this one's.
    pub deviance: f64,
    /// That, as a share of the other's.
    pub fall: Option<f64>,
    /// Of the difference in deviance, from the cells' own differences. `None` where the models are alike.
    pub standard_error: Option<f64>,
    /// Two-sided, from Student's t.
    pub p_value: Option<f64>,
    /// Whether the p-value is below 0.05, on at least 30 cells.
    pub beyond_chance: bool,
}

/// The held-out cells that are in neither model's score.
#[apply(shown!)]
#[derive(Default)]
pub struct Unscored {
    /// How many there are.
    pub cells: usize,
    /// Their exposure, or for size their claims.
    pub volume: f64,
    /// Their claims, or for size their cost.
    pub actual: f64,
}

/// Two models, scored on the same held-out cells.
#[apply(shown!)]
pub struct Validation {
    /// The fit that was scored.
    pub measure: Measure,
    /// How many cells were scored.
    pub cells: usize,
    /// Their exposure, or for size their claims.
    pub volume: f64,
    /// Their claims, or for size their cost.
    pub actual: f64,
    /// The deviance with no factors: of one rate for all, or of one for each later period.
    pub null_deviance: f64,
    /// The study's model.
    pub model: HeldOutScore,
    /// The model that it is set against.
    pub other: HeldOutScore,
    /// The difference between them.
    pub improvement: Improvement,
    /// What either could not predict.
    pub unscored: Unscored,
    /// The result in a sentence.
    pub verdict: String,
    /// The factor or column that `levels` are of.
    pub by: String,
    /// Actual against expected, for each of its levels or bands that has a cell scored.
    pub levels: Vec<ActualExpected>,
    /// The factors and columns that `by` can be.
    pub columns: Vec<String>,
}

/// The share by which a deviance is below another.
fn fall(deviance: f64, from: f64) -> Option<f64> {
    Some(1.0 - deviance / from).filter(|fall| fall.is_finite())
}

impl HeldOut {
    /// Some cells' deviance with no factors, under the study's model, and under the other.
    pub fn deviances<'a>(&self, cells: impl IntoIterator<Item = &'a Scored>) -> [f64; 3] {
        let mut sums = [0.0; 3];
        for Scored { totals, flat, .. } in cells {
            let expected = [*flat, totals.expected[0], totals.expected[1]];
            sums.iter_mut().zip(expected).for_each(|(sum, expected)| *sum += totals.deviance(self.family, expected));
        }
        sums
    }

    fn improvement(&self, [_, own, other]: [f64; 3]) -> Improvement {
        if self.are_alike() {
            return Improvement {
                deviance: 0.0,
                fall: Some(0.0),
                standard_error: None,
                p_value: None,
                beyond_chance: false,
            };
        }
        let difference = |Scored { totals, .. }: &Scored| {
            totals.deviance(self.family, totals.expected[1]) - totals.deviance(self.family, totals.expected[0])
        };
        let Paired { difference, standard_error, p_value } =
            Paired::of(&self.scored.iter().map(difference).collect::<Vec<_>>());
        let beyond_chance = self.scored.len() >= FEW_CELLS && p_value.is_some_and(|p| p < BEYOND_CHANCE);
        Improvement { deviance: difference, fall: fall(own, other), standard_error, p_value, beyond_chance }
    }

    fn unscored(&self) -> Unscored {
        let (scored, mut sum) = (self.by_cell(), Unscored::default());
        for (_, cell, _) in self.cells().filter(|(_, cell, _)| scored[*cell].is_none()) {
            let (volume, actual) = observed(&self.experience.cells[cell], self.split.measure);
            sum = Unscored { cells: sum.cells + 1, volume: sum.volume + volume, actual: sum.actual + actual };
        }
        sum
    }

    fn verdict(&self, improvement: &Improvement, plan: &ValidationPlan) -> String {
        let own = if plan.suggest { "The suggested model" } else { "This model" };
        let other = if plan.against == Rival::Plain { "the plain GLM" } else { "the other model" };
        if self.are_alike() {
            return format!("{own} makes the same predictions as {other}.");
        }
        let size = improvement.fall.map_or_else(String::new, |fall| match 100.0 * fall.abs() {
            ..0.005 => "less than 0.01% ".to_owned(),
            percent => format!("{}% ", fixed(percent, 2)),
        });
        let (way, quality) = if improvement.deviance > 0.0 { ("lower", "better") } else { ("higher", "worse") };
        if improvement.beyond_chance {
            return format!(
                "{own} predicts {quality} than {other}. Its held-out deviance is {size}{way}, which is beyond chance."
            );
        }
        let doubt =
            if self.scored.len() < FEW_CELLS { "on too few cells to rule out chance" } else { "which could be chance" };
        format!("{own}'s held-out deviance is {size}{way} than {other}'s, {doubt}.")
    }

    /// All but actual against expected. `models` are the study's and the other.
    pub fn scores(&self, plan: &ValidationPlan, models: [&Model; 2], notices: &mut Vec<Notice>) -> Validation {
        let (names, deviances) = (plan.names(), self.deviances(&self.scored));
        let sum: Totals = self.scored.iter().map(|own| own.totals).sum();
        let [model, other] = [0, 1].map(|model| {
            let unscaled = self.scored.iter().map(|own| own.totals.expected[model] / self.scales[own.set][model]);
            HeldOutScore {
                name: names[model].clone(),
                deviance: deviances[model + 1],
                fall: fall(deviances[model + 1], deviances[0]),
                gini: self.ranking(model).gini(),
                actual_over_expected: sum.actual / unscaled.sum::<f64>(),
                unpredicted: self.cells().filter(|(.., rates)| rates[model].is_none()).count(),
            }
        });
        let improvement = self.improvement(deviances);
        let scores = Validation {
            measure: plan.measure,
            cells: self.scored.len(),
            volume: sum.volume,
            actual: sum.actual,
            null_deviance: deviances[0],
            model,
            other,
            verdict: self.verdict(&improvement, plan),
            improvement,
            unscored: self.unscored(),
            by: String::new(),
            levels: Vec::new(),
            columns: Vec::new(),
        };
        notices.extend(hindsight(plan, models));
        notices.extend(self.unscored_warning(&scores));
        notices.extend((scores.cells < FEW_CELLS).then(|| {
            let message = format!(
                "The scores rest on {}, so the standard error and the intervals are rough.",
                count(scores.cells, "cell")
            );
            Notice::warning(Code::FewHeldOut, message)
        }));
        scores
    }
}

/// A warning where either model has choices that no training set made for itself.
fn hindsight(plan: &ValidationPlan, models: [&Model; 2]) -> Option<Notice> {
    let whose = match models.map(|model| model.is_tuned(plan.measure)) {
        [false, false] => return None,
        [true, true] => "both models",
        [true, false] if plan.suggest => "the terms or ties that the suggestions start from",
        [true, false] => "this model. For a fair test, suggest afresh from the default terms",
        [false, true] => "the other model",
    };
    let message = format!(
        "Terms, ties or weights that were chosen on all the data have seen the held-out cells, and flatter their own \
         score. That may hold for {whose}."
    );
    Some(Notice::warning(Code::Hindsight, message))
}
