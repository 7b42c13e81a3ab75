//! The relativities of each rating factor besides the class and the district.

use super::estimate::{Estimate, Fitted, FittedPart, cov, interval};
use crate::notice::{Code, Notice};
use crate::stats::Contrast;
use crate::text::list;

/// One further rating factor.
pub struct FactorEstimates {
    /// Its column's heading.
    pub name: String,
    /// The place among `levels` of the one with most claims, which the others are measured against.
    pub base: usize,
    /// Each has its level's label as its `class`.
    pub levels: Vec<Estimate>,
}

impl Fitted {
    /// The places of the further factors among the experience's.
    pub(crate) fn further(&self) -> std::ops::Range<usize> {
        1 + usize::from(self.experience.districts().is_some())..self.experience.factors.len()
    }

    fn parts(&self) -> impl Iterator<Item = &FittedPart> {
        [Some(&self.frequency), self.size.as_ref()].into_iter().flatten()
    }

    /// Each further factor, for the class at `class` with the other factors at their base levels.
    pub fn factors(&self, class: usize) -> Vec<FactorEstimates> {
        let of_factor = |factor: usize| {
            let base = self.frequency.data.reference()[factor] as usize;
            let levels =
                (0..self.experience.factors[factor].levels.len()).map(|level| self.level(factor, level, base, class));
            FactorEstimates { name: self.experience.factors[factor].name.clone(), base, levels: levels.collect() }
        };
        self.further().map(of_factor).collect()
    }

    fn level(&self, factor: usize, level: usize, base: usize, class: usize) -> Estimate {
        let contrast = |part: &FittedPart| {
            let [mut own, mut other] =
                [(); 2].map(|()| part.data.moved(part.data.reference(), class, part.data.last_period()));
            (own[factor], other[factor]) = (level as f64, base as f64);
            part.fit.contrast(&own, &other)
        };
        let (frequency, size) =
            (contrast(&self.frequency), self.size.as_ref().map_or(Some(Contrast::default()), contrast));
        let cells = || self.experience.cells.iter().filter(|cell| cell.levels[factor] == level);
        let mut row = Estimate {
            class: self.experience.factors[factor].levels[level].clone(),
            frequency: frequency.map(|log| log.estimate.exp()),
            size: size.map(|log| log.estimate.exp()),
            frequency_cov: frequency.map(|log| cov(log.variance)),
            size_cov: size.filter(|_| self.size.is_some()).map(|log| cov(log.variance)),
            exposure: cells().map(|cell| cell.exposure).sum(),
            claims: cells().map(|cell| cell.all_claims).sum(),
            ..Estimate::default()
        };
        match frequency.zip(size) {
            Some((frequency, size)) => {
                let (premium, variance) =
                    ((frequency.estimate + size.estimate).exp(), frequency.variance + size.variance);
                let (lower, upper) = interval(premium, variance, self.model.interval, self.model.level);
                (row.premium, row.cov, row.lower, row.upper) =
                    (Some(premium), Some(cov(variance)), Some(lower), Some(upper));
            }
            None => row.remarks.push(if row.claims == 0.0 { "No claims" } else { "No estimate" }.to_owned()),
        }
        row
    }

    /// A warning where a term joins a further factor to another factor, so that no one relativity stands for its level.
    pub(crate) fn interactions(&self) -> Option<Notice> {
        let factors = &self.experience.factors;
        let terms = self.parts().flat_map(|part| &part.data.formula.terms).filter(|term| {
            let is_named =
                |place: &usize| term.0.iter().any(|atom| atom.column.eq_ignore_ascii_case(&factors[*place].name));
            (0..factors.len()).filter(is_named).count() > 1 && self.further().any(|place| is_named(&place))
        });
        Some(list(terms.map(ToString::to_string))).filter(|terms| !terms.is_empty()).map(|terms| {
            let message = format!("Prices take one relativity for each level, read at the other factors' base levels. They leave out {terms}.");
            Notice::warning(Code::Interaction, message)
        })
    }
}
