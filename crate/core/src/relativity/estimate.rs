//! Each class's relativities, with their uncertainty.

use super::classes::{Classes, RatingClass};
use super::measure_data::MeasureData;
use super::model::{Interval, Measure, Model};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::stats::distribution::{gamma_quantile, normal_quantile};
use crate::stats::{Contrast, Family, Fit};
use crate::text::{class_title, list, percent};
use crate::wire::{apply, shown};
use std::rc::Rc;

/// Relativities are ratios to the base. A missing estimate is `None`.
#[apply(shown!)]
#[derive(Default)]
pub struct Estimate {
    pub class: String,
    pub frequency: Option<f64>,
    /// After any size adjustment.
    pub size: Option<f64>,
    pub premium: Option<f64>,
    pub cov: Option<f64>,
    /// For a class with no claims, these bound its frequency.
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub frequency_cov: Option<f64>,
    pub size_cov: Option<f64>,
    pub exposure: f64,
    pub claims: f64,
    /// What a reader of this row should know.
    pub remarks: Vec<String>,
}

pub(super) struct FittedPart {
    pub data: MeasureData,
    pub fit: Fit,
}

/// The two fits. They do not depend on the base class.
pub struct Fitted {
    pub experience: Rc<Experience>,
    pub model: Model,
    pub(super) classes: Classes,
    pub(super) frequency: FittedPart,
    pub(super) size: Option<FittedPart>,
}

/// The CoV of an estimate whose log has this variance.
pub fn cov(variance: f64) -> f64 {
    variance.sqrt() / (1.0 + variance / 2.0)
}

/// The interval around an estimate whose log has this variance.
pub fn interval(estimate: f64, variance: f64, kind: Interval, level: f64) -> (f64, f64) {
    let tail = (1.0 - level) / 2.0;
    let limit = |p: f64| match kind {
        _ if variance < 1e-24 => estimate,
        Interval::Gamma => estimate * cov(variance).powi(2) * gamma_quantile(cov(variance).powi(-2), p),
        Interval::Log => estimate * (normal_quantile(p) * variance.sqrt()).min(300.0).exp(),
        Interval::InverseGamma => estimate / (variance * gamma_quantile(variance.recip(), 1.0 - p)).max(1e-130),
    };
    (limit(tail), limit(1.0 - tail))
}

impl Fitted {
    pub fn new(experience: Rc<Experience>, model: &Model, notices: &mut Vec<Notice>) -> Result<Self> {
        model.check()?;
        let classes = Classes::new(&experience, model);
        let data = MeasureData::new(&experience, model, &classes, Measure::Frequency)?;
        let frequency = FittedPart { fit: data.fit(&data.formula, notices)?, data };
        if frequency.fit.residual_df == 0 {
            notices.push(Notice::warning(Code::NoDispersion, "Frequency: the model fits every row exactly, so its dispersion cannot be estimated. The intervals take it to be 1, as for Poisson counts."));
        }
        let size = if experience.has_cost {
            let mut data = MeasureData::new(&experience, model, &classes, Measure::Size)?;
            let mut fit = data.fit(&data.formula, notices)?;
            if fit.residual_df == 0 {
                // The estimates are exact under any power, and only under the gamma is the dispersion a squared CoV.
                data.family = Family::GAMMA;
                fit = data.fit(&data.formula, &mut Vec::new())?;
                fit.dispersion = model.claim_cov.powi(2);
                let message = format!(
                    "Size: the model fits every row exactly, so its dispersion cannot be estimated. The intervals take one claim's CoV to be {}, which you can change.",
                    percent(model.claim_cov)
                );
                notices.push(Notice::warning(Code::NoDispersion, message).at("model.claim_cov"));
            }
            Some(FittedPart { data, fit })
        } else {
            notices.push(Notice::warning(Code::NoCost, "There are no costs, so every class's size is taken as 1 and its premium relativity is its frequency's."));
            None
        };
        Ok(Self { experience, model: model.clone(), classes, frequency, size })
    }

    pub(super) fn part(&self, measure: Measure) -> Option<&FittedPart> {
        if measure == Measure::Frequency { Some(&self.frequency) } else { self.size.as_ref() }
    }

    pub fn fit(&self, measure: Measure) -> Option<&Fit> {
        self.part(measure).map(|part| &part.fit)
    }

    /// The period in which a measure's relativities are read.
    pub fn last_period(&self, measure: Measure) -> Option<String> {
        Some(self.experience.timeline.as_ref()?.label(self.part(measure)?.data.last_period()))
    }

    pub fn classes(&self) -> &[RatingClass] {
        &self.classes.list
    }

    pub fn class_of_row(&self, row: usize) -> usize {
        self.classes.of(&self.experience.cells[row])
    }

    fn has_claims(&self, class: usize) -> bool {
        [Some(&self.frequency), self.size.as_ref()]
            .into_iter()
            .flatten()
            .all(|part| part.data.has_claims[part.data.roots[class].0])
    }

    /// The class that relativities are shown against.
    pub fn base(&self) -> Result<usize> {
        let base = self
            .model
            .base
            .as_ref()
            .map_or(Ok(self.classes.default_base()), |label| self.classes.find(label, "model.base"))?;
        if !self.has_claims(base) {
            let others = list(
                (0..self.classes().len())
                    .filter(|&class| self.has_claims(class))
                    .map(|class| &self.classes()[class].label),
            );
            let message = format!(
                "The base, {}, has no claims to fit, so nothing can be measured against it. Choose another base, from {others}.",
                class_title(&self.classes()[base].label)
            );
            return Err(Notice::error(Code::BaseWithoutClaims, message).at("model.base"));
        }
        Ok(base)
    }

    /// The class that the floor, the ceiling and adopted relativities are stated for: Class 1, where there is one.
    pub fn anchor(&self) -> Result<usize> {
        Some(self.classes.default_base()).filter(|&class| self.has_claims(class)).map_or_else(|| self.base(), Ok)
    }

    pub(super) fn size_adjustments(&self) -> Result<Vec<f64>> {
        let mut factors = vec![1.0; self.classes().len()];
        for (i, adjustment) in self.model.size_adjustments.iter().enumerate() {
            factors[self.classes.find(&adjustment.class, &format!("model.size_adjustments.{i}.class"))?] =
                adjustment.factor;
        }
        Ok(factors)
    }

    pub fn estimates(&self, base: usize, notices: &mut Vec<Notice>) -> Result<Vec<Estimate>> {
        let adjustments = self.size_adjustments()?;
        let mut named: [Vec<String>; 3] = Default::default();
        let estimates = self
            .classes()
            .iter()
            .enumerate()
            .map(|(index, class)| {
                let contrast = |part: &FittedPart| part.data.contrast(&part.fit, index, base, part.data.last_period());
                let frequency = contrast(&self.frequency);
                let size = self.size.as_ref().map_or(frequency.map(|_| Contrast::default()), contrast);
                let mut row = Estimate {
                    class: class.label.clone(),
                    frequency: frequency.map(|log| log.estimate.exp()),
                    size: size.map(|log| log.estimate.exp() * adjustments[index] / adjustments[base]),
                    frequency_cov: frequency.map(|log| cov(log.variance)),
                    size_cov: size.filter(|_| self.size.is_some()).map(|log| cov(log.variance)),
                    exposure: class.exposure,
                    claims: class.claims,
                    remarks: self.remarks(index),
                    ..Estimate::default()
                };
                if let (Some(frequency), Some(size), Some(premium)) =
                    (frequency, size, row.frequency.zip(row.size).map(|(frequency, size)| frequency * size))
                {
                    let variance = frequency.variance + size.variance;
                    let (lower, upper) = interval(premium, variance, self.model.interval, self.model.level);
                    (row.premium, row.cov, row.lower, row.upper) =
                        (Some(premium), Some(cov(variance)), Some(lower), Some(upper));
                    named[2].extend((variance > self.most_trusted_variance()).then(|| class_title(&class.label)));
                } else if let Some(bound) = self.bound_without_claims(index, base) {
                    (row.frequency, row.lower, row.upper) = (Some(0.0), Some(0.0), Some(bound));
                    row.remarks.push("No claims: the interval is for frequency alone".to_owned());
                    named[0].push(class_title(&class.label));
                } else if class.exposure == 0.0 && frequency.is_none() {
                    row.remarks.push("No exposure".to_owned());
                } else {
                    row.remarks.push(format!("No {} estimate", if frequency.is_none() { "frequency" } else { "size" }));
                    named[1].push(class_title(&class.label));
                }
                row
            })
            .collect();
        let messages = [
            (
                Code::NoClaims,
                "Exposure but no claims, so there is an upper bound on frequency and no size or premium estimate",
            ),
            (
                Code::NoEstimate,
                "No premium estimate, because the periods and terms fitted leave the latest frequency or size undetermined",
            ),
            (
                Code::ThinClass,
                "With few claims, this interval too often falls below the truth. These classes need the inverse gamma interval",
            ),
        ];
        for ((code, message), classes) in messages.into_iter().zip(named).filter(|(_, classes)| !classes.is_empty()) {
            notices.push(Notice::warning(code, format!("{message}: {}.", list(classes))));
        }
        Ok(estimates)
    }

    /// In simulations, a 90% interval covers the truth less than 85% of the time beyond this variance of the log.
    /// The cause is the skew of claim sizes, so frequency alone holds out much longer.
    fn most_trusted_variance(&self) -> f64 {
        match self.model.interval {
            Interval::InverseGamma => f64::INFINITY,
            _ if self.size.is_none() => 1.0,
            Interval::Gamma => 0.1,
            Interval::Log => 0.4,
        }
    }

    /// The exact Poisson limit for no claims, widened by any over-dispersion.
    fn bound_without_claims(&self, class: usize, base: usize) -> Option<f64> {
        let FittedPart { data, fit } = &self.frequency;
        if data.has_claims[data.roots[class].0] {
            return None;
        }
        let rows = self
            .experience
            .cells
            .iter()
            .enumerate()
            .filter(|(row, cell)| self.classes.of(cell) == class && data.row_weights[*row] > 0.0);
        let at_base: f64 = rows
            .filter_map(|(row, cell)| {
                Some(data.row_weights[row] * cell.exposure * data.mean(fit, data.frame.point(row), base, cell.period)?)
            })
            .sum();
        (at_base > 0.0).then(|| -((1.0 - self.model.level) / 2.0).ln() * fit.dispersion.max(1.0) / at_base)
    }

    fn remarks(&self, index: usize) -> Vec<String> {
        let class = &self.classes()[index];
        let ties = self.model.ties.iter().filter(|tie| crate::text::same_class(&tie.class, &class.label));
        let mut remarks: Vec<String> = ties
            .map(|tie| match &tie.to {
                Some(to) => format!("{} tied at {} of {}", tie.measure.title(), percent(tie.ratio), class_title(to)),
                None => format!("{} fixed at {}", tie.measure.title(), percent(tie.ratio)),
            })
            .collect();
        if class.district > 0 && class.exposure == 0.0 && remarks.is_empty() {
            remarks.push("No exposure in this district: takes the first district's value".to_owned());
        }
        if !self.model.imputed.is_empty()
            && (0..self.experience.cells.len())
                .any(|row| self.frequency.data.imputed[row] && self.class_of_row(row) == index)
        {
            remarks.push("Includes imputed experience".to_owned());
        }
        remarks
    }

    /// The relativities of the levels of a further rating factor, against its level with most claims.
    pub fn factor_levels(&self, factor: usize, base: usize) -> Vec<[Option<f64>; 3]> {
        (0..self.experience.factors[factor].levels.len())
            .map(|level| {
                let relativity = |part: &FittedPart| {
                    let reference = part.data.moved(part.data.reference(), base, part.data.last_period());
                    let mut point = reference.clone();
                    point[factor] = level as f64;
                    part.fit.contrast(&point, &reference).map(|log| log.estimate.exp())
                };
                let (frequency, size) = (relativity(&self.frequency), self.size.as_ref().map_or(Some(1.0), relativity));
                [frequency, size, frequency.zip(size).map(|(frequency, size)| frequency * size)]
            })
            .collect()
    }
}
