//! The held-out cells that both models predict, and an account of those that either does not.
//!
//! A period factor has never seen a later period, so no model knows its level. Each model's predictions are scaled to
//! that period's actual total, as in the backtest, and only the relativities are tested.

use super::observed;
use super::predict::Predictions;
use super::split::{FIELD, Set, Split};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::relativity::{Measure, Model};
use crate::stats::Family;
use crate::stats::scoring::{Ranking, Totals};
use crate::text::{count, fixed, list};
use std::collections::BTreeSet;
use std::rc::Rc;

/// One held-out cell that both models predict.
pub(crate) struct Scored {
    /// An index into the experience's cells.
    pub cell: usize,
    /// An index into the split's sets.
    pub set: usize,
    pub totals: Totals,
    /// The total that is expected with no factors.
    pub flat: f64,
}

/// Two models' predictions beside what happened.
pub(crate) struct HeldOut {
    pub experience: Rc<Experience>,
    pub split: Rc<Split>,
    pub predictions: [Rc<Predictions>; 2],
    /// The study's model's, by which both are scored.
    pub family: Family,
    /// Set by set.
    pub scored: Vec<Scored>,
    /// For each set, what each model's predictions were multiplied by. It is 1 except for a later period.
    pub scales: Vec<[f64; 2]>,
}

impl Split {
    /// The actual total over the volume, among the cells that train for a set.
    fn training_rate(&self, experience: &Experience, set: &Set) -> f64 {
        let seen = self.open.iter().filter(|&&cell| set.trains_on(experience, cell));
        let figures = seen.map(|&cell| observed(&experience.cells[cell], self.measure));
        let (volume, actual) = figures.fold((0.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        actual / volume
    }
}

impl HeldOut {
    pub fn new(
        experience: Rc<Experience>,
        split: Rc<Split>,
        predictions: [Rc<Predictions>; 2],
        model: &Model,
    ) -> Result<Self> {
        let family = match split.measure {
            Measure::Frequency => Family::POISSON,
            Measure::Size => Family::new(model.size_power, "model.size_power")?,
        };
        let mut held = Self { experience, split, predictions, family, scored: Vec::new(), scales: Vec::new() };
        (0..held.split.sets.len()).for_each(|set| held.add(set));
        if held.scored.is_empty() {
            let message = format!(
                "No held-out cell can be scored. {} A cell is one combination of levels in one period, and is \
                 predicted from other cells, so the data needs more periods or factors.",
                held.cause()
            );
            return Err(Notice::error(Code::Unscored, message).at(FIELD));
        }
        Ok(held)
    }

    /// Each model's rate for each of a set's cells.
    fn rates(&self, set: usize) -> impl Iterator<Item = (usize, [Option<f64>; 2])> {
        let rates = move |place: usize| self.predictions.each_ref().map(|model| model.0[set].rates[place]);
        self.split.sets[set].cells.iter().enumerate().map(move |(place, &cell)| (cell, rates(place)))
    }

    fn add(&mut self, index: usize) {
        let (experience, set) = (&self.experience, &self.split.sets[index]);
        let totals = |(cell, [own, other]): (usize, [Option<f64>; 2])| {
            let (volume, actual) = observed(&experience.cells[cell], self.split.measure);
            Some((cell, Totals { volume, actual, expected: [own? * volume, other? * volume] }))
        };
        let rows: Vec<(usize, Totals)> = self.rates(index).filter_map(totals).collect();
        let sum: Totals = rows.iter().map(|(_, totals)| *totals).sum();
        let (scales, flat_rate) = match set.period {
            Some(_) => (sum.expected.map(|expected| sum.actual / expected), sum.actual / sum.volume),
            None => ([1.0; 2], self.split.training_rate(experience, set)),
        };
        self.scales.push(scales);
        // A later period with no claims has no level to scale to.
        if flat_rate > 0.0 {
            self.scored.extend(rows.into_iter().map(|(cell, mut totals)| {
                totals.expected = [0, 1].map(|model| totals.expected[model] * scales[model]);
                Scored { cell, set: index, totals, flat: flat_rate * totals.volume }
            }));
        }
    }

    /// Every held-out cell with its set and each model's rate, before any scaling.
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize, [Option<f64>; 2])> {
        (0..self.split.sets.len()).flat_map(|set| self.rates(set).map(move |(cell, rates)| (set, cell, rates)))
    }

    /// For each of the experience's cells, its score if it has one.
    pub fn by_cell(&self) -> Vec<Option<&Scored>> {
        let mut scored = vec![None; self.experience.cells.len()];
        self.scored.iter().for_each(|own| scored[own.cell] = Some(own));
        scored
    }

    /// The cells by one model's rate. A later period's are taken over its own level, which came from what happened.
    pub fn ranking(&self, model: usize) -> Ranking {
        let is_by_period = self.split.is_by_period();
        let rank = |own: &Scored| own.totals.expected[model] / if is_by_period { own.flat } else { own.totals.volume };
        Ranking::new(self.scored.iter().map(|own| (rank(own), own.totals)))
    }

    /// The cells by the first model's prediction over the second's.
    pub fn ranking_by_ratio(&self) -> Ranking {
        Ranking::new(self.scored.iter().map(|Scored { totals, .. }| (totals.expected[0] / totals.expected[1], *totals)))
    }

    /// Whether the two models differ by no more than the solver's precision.
    pub fn are_alike(&self) -> bool {
        self.scored.iter().all(|own| (own.totals.expected[0] / own.totals.expected[1] - 1.0).abs() < 1e-6)
    }

    /// Each level of an unpredicted cell that had no claims to train on, after the index of its factor.
    fn untrained_levels(&self) -> BTreeSet<(usize, usize)> {
        let (experience, mut levels) = (&self.experience, BTreeSet::new());
        for (index, set) in self.split.sets.iter().enumerate() {
            let mut trained: Vec<Vec<bool>> =
                experience.factors.iter().map(|own| vec![false; own.levels.len()]).collect();
            for &cell in self.split.open.iter().filter(|&&cell| set.trains_on(experience, cell)) {
                let cell = &experience.cells[cell];
                let has_claims = observed(cell, self.split.measure).1 > 0.0;
                trained.iter_mut().zip(&cell.levels).for_each(|(factor, &level)| factor[level] |= has_claims);
            }
            for (cell, _) in self.rates(index).filter(|(_, rates)| rates.contains(&None)) {
                let own = experience.cells[cell].levels.iter().copied().enumerate();
                levels.extend(own.filter(|&(factor, level)| !trained[factor][level]));
            }
        }
        levels
    }

    /// Why some cells have no score, as a sentence.
    fn cause(&self) -> String {
        let named = self.untrained_levels().into_iter().map(|(factor, level)| {
            let factor = &self.experience.factors[factor];
            format!("{} {}", factor.name, factor.levels[level])
        });
        match list(named) {
            levels if levels.is_empty() => {
                "A training set has no claims to fit their period, or another term.".to_owned()
            }
            levels => format!("A training set has no claims for {levels}."),
        }
    }

    /// A warning that says how many cells were left out of the scores, and why.
    pub(super) fn unscored_warning(&self, scores: &super::Validation) -> Option<Notice> {
        let (unscored, models) = (&scores.unscored, [&scores.model, &scores.other]);
        let (noun, claims) = match self.split.measure {
            Measure::Frequency => (format!("{} years of exposure and ", fixed(unscored.volume, 1)), unscored.actual),
            Measure::Size => (String::new(), unscored.volume),
        };
        let failures = models.iter().filter(|model| model.unpredicted > 0);
        let failures =
            failures.map(|model| format!(" {} cannot predict {}.", model.name, count(model.unpredicted, "cell")));
        let message = format!(
            "Both scores leave out {} of {}, with {noun}{}.{} {}",
            fixed(unscored.cells as f64, 0),
            count(scores.cells + unscored.cells, "held-out cell"),
            count(claims.round() as usize, "claim"),
            failures.collect::<String>(),
            self.cause()
        );
        (unscored.cells > 0).then(|| Notice::warning(Code::Unscored, message))
    }
}
