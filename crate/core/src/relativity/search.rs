//! The search for class trends and steps.
//!
//! Terms are added one at a time. A cheap score test screens every ramp and step of every class, the best few are
//! fitted in full, and the one that lowers the deviance most is kept if it passes a test that allows for
//! over-dispersion and for the number of candidates.

use super::measure_data::{MeasureData, VEHICLE};
use super::model::Measure;
use super::suggestion::{Change, Suggestion};
use super::trends::{Shape, Trend};
use crate::experience::Experience;
use crate::stats::distribution::f_tail;
use crate::stats::{Fit, Formula, Status, Term, sorted_distinct};
use crate::text::{class_title, fixed};

/// The chance of any false term in a search of data with no trends is about this, for each measure.
const FALSE_ALARMS: f64 = 0.025;
/// The search stops after adding so many.
const MOST_TERMS: usize = 30;
/// So many candidates are fitted in full at each step.
const SHORTLIST: usize = 4;
/// A candidate is fitted in full only if its score statistic is this many times the dispersion.
const PROMISING: f64 = 6.0;
/// A longer series is searched at only this many of its periods.
const MOST_KNOTS: usize = 24;

/// A ramp or step for one vehicle type, with its score statistic.
pub(super) struct Candidate {
    pub vehicle: usize,
    trend: Trend,
    term: Term,
    /// The length of a ramp in periods, and 1 for a step.
    span: f64,
    score: f64,
}

/// A candidate that passed the test, and the model with it added.
pub(super) struct Passed {
    pub candidate: Candidate,
    formula: Formula,
    fit: Fit,
    /// Of so large a gain, if no class had a trend.
    chance: f64,
}

/// What one period says about a change in one class's level.
#[derive(Clone, Copy)]
struct Evidence {
    period: f64,
    /// The slope of the log likelihood: above zero where the class ran above the model.
    score: f64,
    /// The variance of that slope, at a dispersion of 1.
    information: f64,
}

/// A ramp or step that has been screened, and is not yet written as a term.
struct Scored {
    score: f64,
    shape: Shape,
    from: f64,
    to: f64,
}

/// A period's information, in all and without the class that is being tested.
#[derive(Clone, Copy, Default)]
struct Shares {
    others: f64,
    all: f64,
}

/// The search of one measure.
pub(super) struct Search<'a> {
    experience: &'a Experience,
    data: &'a MeasureData,
    periods: Vec<f64>,
}

impl<'a> Search<'a> {
    pub fn new(experience: &'a Experience, data: &'a MeasureData, fit: &Fit) -> Self {
        Self { experience, data, periods: sorted_distinct(fit.used().map(|(row, ..)| experience.cells[row].period)) }
    }

    /// The vehicle type that a row is fitted as, after any tie.
    fn vehicle(&self, row: usize) -> usize {
        self.data.frame.variables[VEHICLE].at(row) as usize
    }

    /// Each class's best candidate by the score test, best first.
    fn screen(&self, fit: &Fit, formula: &Formula) -> Vec<Candidate> {
        let blank = self.periods.iter().map(|&period| Evidence { period, score: 0.0, information: 0.0 });
        let mut sums = vec![blank.collect::<Vec<_>>(); self.experience.classes().len()];
        for (row, y, mean, weight) in fit.used() {
            let Ok(period) =
                self.periods.binary_search_by(|period| period.total_cmp(&self.experience.cells[row].period))
            else {
                continue;
            };
            let Evidence { score, information, .. } = &mut sums[self.vehicle(row)][period];
            *score += weight * (y - mean) * mean / fit.family.variance(mean);
            *information += weight * mean * mean / fit.family.variance(mean);
        }
        let totals: Vec<f64> =
            (0..self.periods.len()).map(|period| sums.iter().map(|class| class[period].information).sum()).collect();
        let mut best: Vec<Candidate> = sums
            .iter()
            .enumerate()
            .filter_map(|(vehicle, sums)| {
                // The period's own level takes up a class's share of any change in it.
                let net = |(own, total): (&Evidence, &f64)| Evidence {
                    information: own.information * (1.0 - own.information / total),
                    ..*own
                };
                let cells: Vec<Evidence> =
                    sums.iter().zip(&totals).filter(|(own, _)| own.information > 0.0).map(net).collect();
                self.best_for(vehicle, &cells, formula)
            })
            .collect();
        best.sort_by(|a, b| b.score.total_cmp(&a.score));
        best
    }

    /// The class's highest-scoring ramp or step that the formula lacks. `cells` has each of the class's periods.
    fn best_for(&self, vehicle: usize, cells: &[Evidence], formula: &Formula) -> Option<Candidate> {
        let last = cells.len().checked_sub(1).filter(|&last| last >= 3)?;
        let total: f64 = cells.iter().map(|cell| cell.information).sum();
        // The score statistic U² ÷ I of a term with this value in each period, centred on the class's own level.
        let score = |value: &dyn Fn(f64) -> f64| {
            let mean = cells.iter().map(|cell| cell.information * value(cell.period)).sum::<f64>() / total;
            let (mut score, mut information) = (0.0, 0.0);
            for cell in cells {
                let centred = value(cell.period) - mean;
                score += cell.score * centred;
                information += cell.information * centred.powi(2);
            }
            score * score / information
        };
        let knots: Vec<usize> = (0..last).step_by(cells.len().div_ceil(MOST_KNOTS)).chain([last]).collect();
        let mut scored = Vec::new();
        for &start in &knots {
            let from = cells[start].period;
            // A level needs two periods to rest on, or it would only chase one period's luck.
            if (2..last).contains(&start) {
                let score = score(&|period| f64::from(period >= from));
                scored.push(Scored { score, shape: Shape::Step, from, to: from });
            }
            for &end in knots.iter().filter(|&&end| end >= start + 3) {
                let to = cells[end].period;
                scored.push(Scored { score: score(&|period| period.clamp(from, to)), shape: Shape::Ramp, from, to });
            }
        }
        scored.retain(|trend| trend.score.is_finite());
        scored.sort_by(|a, b| b.score.total_cmp(&a.score));
        let candidates = scored.into_iter().map(|Scored { score, shape, from, to }| {
            let trend = Trend { shape, from: self.experience.period_label(from), to: self.experience.period_label(to) };
            Candidate {
                vehicle,
                term: trend.term(&self.experience.classes()[vehicle]),
                trend,
                span: (to - from).max(1.0),
                score,
            }
        });
        candidates.into_iter().find(|candidate| !formula.terms.contains(&candidate.term))
    }

    /// The chance of so large a gain from the best of all the candidates, if no class had a trend.
    fn chance(&self, before: &Fit, after: &Fit, vehicle: usize, classes: usize) -> f64 {
        let (gain, knots) = (before.deviance - after.deviance, self.periods.len().min(MOST_KNOTS) as f64);
        // A period's level follows its largest class, and so hides that share of the class's noise.
        let mut information = vec![Shares::default(); self.periods.len()];
        let period = |row: usize| self.periods.partition_point(|&period| period < self.experience.cells[row].period);
        for (row, _, mean, weight) in after.used() {
            let amount = weight * mean * mean / after.family.variance(mean);
            let Shares { others, all } = &mut information[period(row)];
            *others += if self.vehicle(row) == vehicle { 0.0 } else { amount };
            *all += amount;
        }
        // The class's own rows: how many, their squared Pearson residuals with that share restored, and their weights.
        let own =
            || after.used().filter(|(row, ..)| self.vehicle(*row) == vehicle && information[period(*row)].others > 0.0);
        let pearson = |(row, y, mean, weight): (usize, f64, f64, f64)| {
            let Shares { others, all } = information[period(row)];
            weight * (y - mean).powi(2) / after.family.variance(mean) * all / others
        };
        let own_rows = own().count() as f64;
        let own_pearson: f64 = own().map(pearson).sum();
        let own_weight: f64 = own().map(|(row, ..)| self.data.row_weights[row]).sum();
        // Counts cannot be steadier than Poisson's, however smooth a few periods look.
        let least = if self.data.measure == Measure::Frequency { own_weight / own_rows } else { 0.0 };
        let pooled = f_tail(gain / after.dispersion.max(least), 1.0, after.residual_df as f64) * knots * classes as f64;
        // A large class is often noisier than the pooled dispersion says, so it must stand out from its own noise too.
        let own_df = own_rows - 2.0;
        let own_dispersion = own_pearson / own_df;
        pooled.max(f_tail(gain / own_dispersion, 1.0, own_df) * knots)
    }

    /// The candidates on the shortlist that pass the test, the greatest gain first.
    pub fn passing(&self, fit: &Fit, formula: &Formula) -> Vec<Passed> {
        let candidates = self.screen(fit, formula);
        let classes = candidates.len();
        let promising = candidates.into_iter().filter(|candidate| candidate.score > PROMISING * fit.dispersion);
        let mut passing: Vec<_> = promising
            .take(SHORTLIST)
            .filter_map(|candidate| {
                let mut larger = formula.clone();
                larger.add(candidate.term.clone());
                let after = self.data.refit(&larger, fit).ok().filter(|after| {
                    after.rows == fit.rows
                        && after.free_coefficients() == fit.free_coefficients() + 1
                        && after.residual_df > 1
                })?;
                let chance = self.chance(fit, &after, candidate.vehicle, classes);
                (chance < FALSE_ALARMS).then_some(Passed { candidate, formula: larger, fit: after, chance })
            })
            .collect();
        passing.sort_by(|a, b| a.fit.deviance.total_cmp(&b.fit.deviance));
        passing
    }

    /// Adds the best passing term until none passes, and gives each with its effect in the final fit.
    pub fn terms(&self, mut fit: Fit) -> Vec<Suggestion> {
        let (mut formula, mut found) = (self.data.formula.clone(), Vec::new());
        while found.len() < MOST_TERMS
            && let Some(best) = self.passing(&fit, &formula).into_iter().next()
        {
            (formula, fit) = (best.formula, best.fit);
            found.push((best.candidate, best.chance));
        }
        let coefficients = fit.coefficients();
        found
            .into_iter()
            .filter_map(|(Candidate { vehicle, trend, term, span, .. }, chance)| {
                let estimate = coefficients
                    .iter()
                    .find(|coefficient| {
                        coefficient.source == term.to_string() && coefficient.status == Status::Estimated
                    })?
                    .estimate?;
                let (class, change) = (&self.experience.classes()[vehicle], (estimate * span).exp_m1());
                let when = if trend.shape == Shape::Ramp {
                    format!("between {} and {}", trend.from, trend.to)
                } else {
                    format!("in one step in {}", trend.from)
                };
                let odds = if chance < 1e-3 {
                    "less than once in 1,000".to_owned()
                } else {
                    format!("about once in {}", fixed(chance.recip(), 0))
                };
                let reason = format!(
                    "{}'s {} {} {}% against the other classes {when}, which chance would show {odds} such searches.",
                    class_title(class),
                    self.data.measure.noun(),
                    if change < 0.0 { "fell" } else { "rose" },
                    fixed(change.abs() * 100.0, 0)
                );
                Some(Suggestion {
                    measure: self.data.measure,
                    class: Some(class.clone()),
                    change: Change::Term(term.to_string()),
                    reason,
                })
            })
            .collect()
    }
}
