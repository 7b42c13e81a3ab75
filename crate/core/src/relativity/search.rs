//! The search for class trends and steps.
//!
//! Terms are added one at a time. A cheap score test screens every ramp and step of every class, the best few are
//! fitted in full, and the one that lowers the deviance most is kept if it passes a test that allows for
//! over-dispersion and for the number of candidates.

use super::measure_data::MeasureData;
use super::model::Measure;
use super::suggestion::{Change, Suggestion};
use super::trends::{Shape, Trend};
use crate::experience::Experience;
use crate::stats::distribution::f_tail;
use crate::stats::{Fit, Formula, Status, Term, sorted_distinct};
use crate::text::{class_title, fixed};

/// The chance of any false term in a search of data with no trends is about this, for each measure.
const FALSE_ALARMS: f64 = 0.025;
const MOST_TERMS: usize = 30;
const SHORTLIST: usize = 4;
/// A longer series is searched at only this many of its periods.
const MOST_KNOTS: usize = 24;

pub(super) struct Candidate {
    pub vehicle: usize,
    trend: Trend,
    term: Term,
    /// The length of a ramp in periods, and 1 for a step.
    span: f64,
    score: f64,
}

pub(super) struct Search<'a> {
    experience: &'a Experience,
    data: &'a MeasureData,
    periods: Vec<f64>,
}

impl<'a> Search<'a> {
    pub fn new(experience: &'a Experience, data: &'a MeasureData, fit: &Fit) -> Self {
        Self { experience, data, periods: sorted_distinct(fit.used().map(|(row, ..)| experience.cells[row].period)) }
    }

    fn vehicle(&self, row: usize) -> usize {
        self.data.frame.variables[0].at(row) as usize
    }

    /// Each class's best candidate by the score test, best first.
    fn screen(&self, fit: &Fit, formula: &Formula) -> Vec<Candidate> {
        let mut sums = vec![vec![(0.0, 0.0); self.periods.len()]; self.experience.classes().len()];
        for (row, y, mean, weight) in fit.used() {
            let Ok(period) =
                self.periods.binary_search_by(|period| period.total_cmp(&self.experience.cells[row].period))
            else {
                continue;
            };
            let (score, information) = &mut sums[self.vehicle(row)][period];
            *score += weight * (y - mean) * mean / fit.family.variance(mean);
            *information += weight * mean * mean / fit.family.variance(mean);
        }
        let totals: Vec<f64> =
            (0..self.periods.len()).map(|period| sums.iter().map(|class| class[period].1).sum()).collect();
        let mut best: Vec<Candidate> = sums
            .iter()
            .enumerate()
            .filter_map(|(vehicle, sums)| {
                // The period's own level takes up a class's share of any change in it.
                let cells: Vec<(f64, f64, f64)> = sums
                    .iter()
                    .zip(&totals)
                    .zip(&self.periods)
                    .filter(|((sums, _), _)| sums.1 > 0.0)
                    .map(|((&(score, information), total), &period)| {
                        (period, score, information * (1.0 - information / total))
                    })
                    .collect();
                self.best_for(vehicle, &cells, formula)
            })
            .collect();
        best.sort_by(|a, b| b.score.total_cmp(&a.score));
        best
    }

    /// `cells` has the period, score and information of each of the class's periods.
    fn best_for(&self, vehicle: usize, cells: &[(f64, f64, f64)], formula: &Formula) -> Option<Candidate> {
        let last = cells.len().checked_sub(1).filter(|&last| last >= 3)?;
        let total: f64 = cells.iter().map(|cell| cell.2).sum();
        let score = |value: &dyn Fn(f64) -> f64| {
            let mean = cells.iter().map(|&(period, _, information)| information * value(period)).sum::<f64>() / total;
            let (score, information) = cells.iter().fold((0.0, 0.0), |(u, i), &(period, score, information)| {
                (u + score * (value(period) - mean), i + information * (value(period) - mean).powi(2))
            });
            score * score / information
        };
        let knots: Vec<usize> = (0..last).step_by(cells.len().div_ceil(MOST_KNOTS)).chain([last]).collect();
        let mut scored = Vec::new();
        for &start in &knots {
            let from = cells[start].0;
            // A level needs two periods to rest on, or it would only chase one period's luck.
            if (2..last).contains(&start) {
                scored.push((score(&|period| f64::from(period >= from)), Shape::Step, from, from));
            }
            scored.extend(
                knots
                    .iter()
                    .filter(|&&end| end >= start + 3)
                    .map(|&end| (score(&|period| period.clamp(from, cells[end].0)), Shape::Ramp, from, cells[end].0)),
            );
        }
        scored.retain(|(score, ..)| score.is_finite());
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let candidates = scored.into_iter().map(|(score, shape, from, to)| {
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
        let mut information = vec![(0.0, 0.0); self.periods.len()];
        let period = |row: usize| self.periods.partition_point(|&period| period < self.experience.cells[row].period);
        for (row, _, mean, weight) in after.used() {
            let ((others, all), amount) =
                (&mut information[period(row)], weight * mean * mean / after.family.variance(mean));
            *others += if self.vehicle(row) == vehicle { 0.0 } else { amount };
            *all += amount;
        }
        let own: Vec<(f64, f64)> = after
            .used()
            .filter(|(row, ..)| self.vehicle(*row) == vehicle && information[period(*row)].0 > 0.0)
            .map(|(row, y, mean, weight)| {
                let (others, all) = information[period(row)];
                (weight * (y - mean).powi(2) / after.family.variance(mean) * all / others, self.data.row_weights[row])
            })
            .collect();
        // Counts cannot be steadier than Poisson's, however smooth a few periods look.
        let least = if self.data.measure == Measure::Frequency {
            own.iter().map(|(_, weight)| weight).sum::<f64>() / own.len() as f64
        } else {
            0.0
        };
        let pooled = f_tail(gain / after.dispersion.max(least), 1.0, after.residual_df as f64) * knots * classes as f64;
        // A large class is often noisier than the pooled dispersion says, so it must stand out from its own noise too.
        let df = own.len() as f64 - 2.0;
        pooled.max(f_tail(gain / (own.iter().map(|(pearson, _)| pearson).sum::<f64>() / df), 1.0, df) * knots)
    }

    /// The candidates on the shortlist that pass the test, the greatest gain first.
    pub fn passing(&self, fit: &Fit, formula: &Formula) -> Vec<(Candidate, Formula, Fit, f64)> {
        let candidates = self.screen(fit, formula);
        let classes = candidates.len();
        let promising = candidates.into_iter().filter(|candidate| candidate.score > 6.0 * fit.dispersion);
        let mut passing: Vec<_> = promising
            .take(SHORTLIST)
            .filter_map(|candidate| {
                let mut larger = formula.clone();
                larger.add(candidate.term.clone());
                let after = self.data.refit(&larger, fit).ok().filter(|after| {
                    after.rows == fit.rows && after.residual_df + 1 == fit.residual_df && after.residual_df > 1
                })?;
                let chance = self.chance(fit, &after, candidate.vehicle, classes);
                (chance < FALSE_ALARMS).then_some((candidate, larger, after, chance))
            })
            .collect();
        passing.sort_by(|a, b| a.2.deviance.total_cmp(&b.2.deviance));
        passing
    }

    pub fn terms(&self, mut fit: Fit) -> Vec<Suggestion> {
        let (mut formula, mut found) = (self.data.formula.clone(), Vec::new());
        while found.len() < MOST_TERMS
            && let Some((candidate, larger, after, chance)) = self.passing(&fit, &formula).into_iter().next()
        {
            (formula, fit) = (larger, after);
            found.push((candidate, chance));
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
