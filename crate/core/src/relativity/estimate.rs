//! Each class's relativities, with their uncertainty.
//!
//! ```text
//! ω²  = the variance of log frequency + the variance of log size
//! CoV = ω ÷ (1 + ω² ÷ 2)
//! ```

use super::classes::{Classes, RatingClass};
use super::measure_data::MeasureData;
use super::model::{Interval, Measure, Model};
use crate::experience::Experience;
use crate::notice::{Code, Notice, Result};
use crate::stats::distribution::{gamma_quantile, normal_quantile};
use crate::stats::{Contrast, Family, Fit};
use crate::text::{class_title, list, percent};
use crate::wire::{apply, shown};
use std::cell::OnceCell;
use std::rc::Rc;

/// Relativities are ratios to the base. A missing estimate is `None`.
#[apply(shown!)]
#[derive(Default)]
pub struct Estimate {
    /// The class's label.
    pub class: String,
    /// The relativity of claims for each year of exposure.
    pub frequency: Option<f64>,
    /// The relativity of cost for each claim, after any size adjustment.
    pub size: Option<f64>,
    /// Frequency × size.
    pub premium: Option<f64>,
    /// The premium relativity's coefficient of variation (CoV).
    pub cov: Option<f64>,
    /// The lower end of the premium relativity's interval, and 0 for a class with no claims.
    pub lower: Option<f64>,
    /// The upper end. For a class with no claims, it bounds the frequency instead.
    pub upper: Option<f64>,
    /// The CoV of the frequency relativity alone.
    pub frequency_cov: Option<f64>,
    /// The CoV of the size relativity alone. `None` without costs.
    pub size_cov: Option<f64>,
    /// In years, over all periods.
    pub exposure: f64,
    /// The number over all periods.
    pub claims: f64,
    /// What a reader of this row should know.
    pub remarks: Vec<String>,
}

/// One measure's fit, with the data that it was fitted to.
pub(super) struct FittedPart {
    pub data: MeasureData,
    pub fit: Fit,
}

/// The two fits. They do not depend on the base class.
pub struct Fitted {
    /// What was fitted. Each of its cells is a row of both fits.
    pub experience: Rc<Experience>,
    /// The choices that it was fitted with.
    pub model: Model,
    pub(super) classes: Classes,
    pub(super) frequency: FittedPart,
    pub(super) size: Option<FittedPart>,
    /// For each class, its cells.
    rows: OnceCell<Vec<Vec<usize>>>,
}

/// The CoV of an estimate whose log has this variance.
pub fn cov(variance: f64) -> f64 {
    variance.sqrt() / (1.0 + variance / 2.0)
}

/// The lower and upper ends of the interval around an estimate whose log has this variance. A `level` of 0.9 leaves 5%
/// in each tail.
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

/// The titles of the classes that need a warning, by its reason.
#[derive(Default)]
struct Flagged {
    without_claims: Vec<String>,
    without_estimate: Vec<String>,
    /// Too few claims for the chosen interval to be trusted.
    thin: Vec<String>,
}

impl Flagged {
    fn warn(self, notices: &mut Vec<Notice>) {
        let mut warn = |code, classes: Vec<String>, message: &str| {
            if !classes.is_empty() {
                notices.push(Notice::warning(code, format!("{message}: {}.", list(classes))));
            }
        };
        warn(
            Code::NoClaims,
            self.without_claims,
            "Exposure but no claims, so there is an upper bound on frequency and no size or premium estimate",
        );
        warn(
            Code::NoEstimate,
            self.without_estimate,
            "No premium estimate, because the periods and terms fitted leave the latest frequency or size undetermined",
        );
        warn(
            Code::ThinClass,
            self.thin,
            "With few claims, this interval too often falls below the truth. \
             These classes need the inverse gamma interval",
        );
    }
}

impl Fitted {
    /// Fits frequency, and size if there are costs.
    ///
    /// ```
    /// use ratebook_core::experience::Experience;
    /// use ratebook_core::relativity::{Fitted, Model};
    /// use ratebook_core::table::{Source, Table};
    /// use std::rc::Rc;
    ///
    /// let notices = &mut Vec::new();
    /// let text = "Class,Exposure,Claims\n1,1000,20\n2,500,30\n";
    /// let table = Table::read(&Source::of(text), notices).unwrap();
    /// let experience = Experience::of_table(&table, notices).unwrap();
    ///
    /// let fitted = Fitted::new(Rc::new(experience), &Model::default(), notices).unwrap();
    /// let estimates = fitted.estimates(fitted.base().unwrap(), notices).unwrap();
    /// // 30 ÷ 500 is three times 20 ÷ 1,000.
    /// assert!((estimates[1].frequency.unwrap() - 3.0).abs() < 1e-4);
    /// ```
    pub fn new(experience: Rc<Experience>, model: &Model, notices: &mut Vec<Notice>) -> Result<Self> {
        model.check()?;
        let classes = Classes::new(&experience, model);
        let data = MeasureData::new(&experience, model, &classes, Measure::Frequency)?;
        let frequency = FittedPart { fit: data.fit(&data.formula, notices)?, data };
        if frequency.fit.residual_df == 0 {
            let message = "Frequency: the model fits every row exactly, so its dispersion cannot be estimated. \
                           The intervals take it to be 1, as for Poisson counts.";
            notices.push(Notice::warning(Code::NoDispersion, message));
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
                    "Size: the model fits every row exactly, so its dispersion cannot be estimated. \
                     The intervals take one claim's CoV to be {}, which you can change.",
                    percent(model.claim_cov)
                );
                notices.push(Notice::warning(Code::NoDispersion, message).at("model.claim_cov"));
            }
            Some(FittedPart { data, fit })
        } else {
            let message = "There are no costs, so every class's size is taken as 1 \
                           and its premium relativity is its frequency's.";
            notices.push(Notice::warning(Code::NoCost, message));
            None
        };
        Ok(Self { experience, model: model.clone(), classes, frequency, size, rows: OnceCell::new() })
    }

    pub(super) fn part(&self, measure: Measure) -> Option<&FittedPart> {
        if measure == Measure::Frequency { Some(&self.frequency) } else { self.size.as_ref() }
    }

    /// A measure's GLM. `None` for size where there are no costs.
    pub fn fit(&self, measure: Measure) -> Option<&Fit> {
        self.part(measure).map(|part| &part.fit)
    }

    /// The period in which a measure's relativities are read.
    pub fn last_period(&self, measure: Measure) -> Option<String> {
        Some(self.experience.timeline.as_ref()?.label(self.part(measure)?.data.last_period()))
    }

    /// The rating classes. A `class` or `base` that is a number is an index into these.
    pub fn classes(&self) -> &[RatingClass] {
        &self.classes.list
    }

    /// The class of one of the experience's cells.
    pub fn class_of_row(&self, row: usize) -> usize {
        self.classes.of(&self.experience.cells[row])
    }

    fn rows_of(&self, class: usize) -> impl Iterator<Item = usize> {
        let by_class = || {
            let mut rows = vec![Vec::new(); self.classes().len()];
            (0..self.experience.cells.len()).for_each(|row| rows[self.class_of_row(row)].push(row));
            rows
        };
        self.rows.get_or_init(by_class)[class].iter().copied()
    }

    /// Whether every fit has claims to give this class a level.
    fn has_claims(&self, class: usize) -> bool {
        [Some(&self.frequency), self.size.as_ref()]
            .into_iter()
            .flatten()
            .all(|part| part.data.has_claims[part.data.roots[class].class])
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
                "The base, {}, has no claims to fit, so nothing can be measured against it. \
                 Choose another base, from {others}.",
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

    /// What each class's fitted size is multiplied by.
    pub(super) fn size_adjustments(&self) -> Result<Vec<f64>> {
        self.classes.size_adjustments(&self.model)
    }

    /// A row for each class, against `base`. Classes with no estimate, or an unreliable interval, are named in
    /// warnings.
    pub fn estimates(&self, base: usize, notices: &mut Vec<Notice>) -> Result<Vec<Estimate>> {
        let adjustments = self.size_adjustments()?;
        let mut flagged = Flagged::default();
        let classes = 0..self.classes().len();
        let estimates = classes
            .map(|index| self.estimate(index, base, adjustments[index] / adjustments[base], &mut flagged))
            .collect();
        flagged.warn(notices);
        Ok(estimates)
    }

    /// Whether a class has too few claims for the chosen interval to be trusted.
    pub(crate) fn is_thin(&self, index: usize, base: usize) -> bool {
        let mut flagged = Flagged::default();
        self.estimate(index, base, 1.0, &mut flagged);
        !flagged.thin.is_empty()
    }

    /// One class's row of the estimates, with its size multiplied by `adjustment`.
    fn estimate(&self, index: usize, base: usize, adjustment: f64, flagged: &mut Flagged) -> Estimate {
        let class = &self.classes()[index];
        let contrast = |part: &FittedPart| part.data.contrast(&part.fit, index, base, part.data.last_period());
        let frequency = contrast(&self.frequency);
        let size = self.size.as_ref().map_or(frequency.map(|_| Contrast::default()), contrast);
        let mut row = Estimate {
            class: class.label.clone(),
            frequency: frequency.map(|log| log.estimate.exp()),
            size: size.map(|log| log.estimate.exp() * adjustment),
            frequency_cov: frequency.map(|log| cov(log.variance)),
            size_cov: size.filter(|_| self.size.is_some()).map(|log| cov(log.variance)),
            exposure: class.exposure,
            claims: class.claims,
            remarks: self.remarks(index),
            ..Estimate::default()
        };
        let premium = row.frequency.zip(row.size).map(|(frequency, size)| frequency * size);
        if let (Some(frequency), Some(size), Some(premium)) = (frequency, size, premium) {
            let variance = frequency.variance + size.variance;
            let (lower, upper) = interval(premium, variance, self.model.interval, self.model.level);
            (row.premium, row.cov, row.lower, row.upper) =
                (Some(premium), Some(cov(variance)), Some(lower), Some(upper));
            flagged.thin.extend((variance > self.most_trusted_variance()).then(|| class_title(&class.label)));
        } else if let Some(bound) = self.bound_without_claims(index, base) {
            (row.frequency, row.lower, row.upper) = (Some(0.0), Some(0.0), Some(bound));
            row.remarks.push("No claims: the interval is for frequency alone".to_owned());
            flagged.without_claims.push(class_title(&class.label));
        } else if class.exposure == 0.0 && frequency.is_none() {
            row.remarks.push("No exposure".to_owned());
        } else {
            row.remarks.push(format!("No {} estimate", if frequency.is_none() { "frequency" } else { "size" }));
            flagged.without_estimate.push(class_title(&class.label));
        }
        row
    }

    /// In simulations, a 90% interval covers the truth less than 85% of the time beyond this variance of the log.
    /// The cause is the skew of claim sizes, so frequency alone holds out much longer.
    pub(super) fn most_trusted_variance(&self) -> f64 {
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
        if data.has_claims[data.roots[class].class] {
            return None;
        }
        let rows = self.rows_of(class).filter(|&row| data.row_weights[row] > 0.0);
        let at_base: f64 = rows
            .filter_map(|row| {
                let cell = &self.experience.cells[row];
                Some(data.row_weights[row] * cell.exposure * data.mean(fit, data.frame.point(row), base, cell.period)?)
            })
            .sum();
        (at_base > 0.0).then(|| -((1.0 - self.model.level) / 2.0).ln() * fit.dispersion.max(1.0) / at_base)
    }

    /// What the model assumed about a class: its ties, a borrowed district, or imputed experience.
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
        if class.claims == 0.0
            && self.frequency.data.has_claims[index]
            && self.frequency.data.formula.is_penalised()
            && remarks.is_empty()
        {
            remarks.push("No claims of its own: the estimate rests on the other classes'".to_owned());
        }
        if !self.model.imputed.is_empty() && self.rows_of(index).any(|row| self.frequency.data.imputed[row]) {
            remarks.push("Includes imputed experience".to_owned());
        }
        remarks
    }

    /// The frequency, size and premium relativities of each level of a further rating factor, against its level with
    /// most claims.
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
