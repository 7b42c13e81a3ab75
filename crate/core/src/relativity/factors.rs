//! The relativities of each rating factor besides the class and the district, and what the terms do with them.
//!
//! Factors are counted as [tables](super::tables) count them: the class with its district, then each further factor.

use super::estimate::{Estimate, Fitted, FittedPart, cov, interval};
use super::surface::moved;
use super::tables::{CLASS, crossed};
use crate::limits;
use crate::notice::{Code, Notice};
use crate::stats::{Atom, Contrast, Term};
use crate::text::{grouped, list};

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

    pub(super) fn parts(&self) -> impl Iterator<Item = &FittedPart> {
        [Some(&self.frequency), self.size.as_ref()].into_iter().flatten()
    }

    /// A factor's place among the experience's.
    pub(super) fn column_of(&self, factor: usize) -> usize {
        if factor == CLASS { 0 } else { self.further().start + factor - 1 }
    }

    pub(super) fn factor_name(&self, factor: usize) -> &str {
        &self.experience.factors[self.column_of(factor)].name
    }

    /// The class at `class`, with each further factor at its level with most claims.
    pub(super) fn commonest(&self, class: usize) -> Vec<usize> {
        let reference = self.frequency.data.reference();
        [class].into_iter().chain(self.further().map(|place| reference[place] as usize)).collect()
    }

    /// Each further factor, for the class at `class` with the other factors at their base levels.
    pub fn factors(&self, class: usize) -> Vec<FactorEstimates> {
        let base = self.commonest(class);
        (1..base.len()).map(|factor| self.factor(factor, &base)).collect()
    }

    /// One further factor, against a level of every factor.
    pub(crate) fn factor(&self, factor: usize, base: &[usize]) -> FactorEstimates {
        let column = self.column_of(factor);
        let labels = &self.experience.factors[column].levels;
        let mut sums = vec![(0.0, 0.0); labels.len()];
        for cell in &self.experience.cells {
            let (exposure, claims) = &mut sums[cell.levels[column]];
            (*exposure, *claims) = (*exposure + cell.exposure, *claims + cell.all_claims);
        }
        let levels = labels.iter().zip(sums).enumerate().map(|(level, (label, (exposure, claims)))| {
            let own = moved(base, [(factor, level)]);
            let row = Estimate { class: label.clone(), exposure, claims, ..Estimate::default() };
            self.estimated(row, &|part| self.between(part, &own, base))
        });
        FactorEstimates { name: self.factor_name(factor).to_owned(), base: base[factor], levels: levels.collect() }
    }

    /// A row with the figures that follow from its log in each fit.
    pub(super) fn estimated(&self, row: Estimate, log_in: &dyn Fn(&FittedPart) -> Option<Contrast>) -> Estimate {
        let (frequency, size) = (log_in(&self.frequency), self.size.as_ref().map_or(Some(Contrast::default()), log_in));
        let mut row = Estimate {
            frequency: frequency.map(|log| log.estimate.exp()),
            size: size.map(|log| log.estimate.exp()),
            frequency_cov: frequency.map(|log| cov(log.variance)),
            size_cov: size.filter(|_| self.size.is_some()).map(|log| cov(log.variance)),
            ..row
        };
        match frequency.zip(size) {
            Some((frequency, size)) => {
                let (premium, variance) =
                    ((frequency.estimate + size.estimate).exp(), frequency.variance + size.variance);
                let (lower, upper) = interval(premium, variance, self.model.interval, self.model.level);
                (row.premium, row.cov, row.lower, row.upper) =
                    (Some(premium), Some(cov(variance)), Some(lower), Some(upper));
                let is_thin = variance > self.most_trusted_variance();
                row.remarks
                    .extend(is_thin.then(|| "Too few claims for this interval: use the inverse gamma".to_owned()));
            }
            None => row.remarks.push(if row.claims == 0.0 { "No claims" } else { "No estimate" }.to_owned()),
        }
        row
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        self.parts().flat_map(|part| &part.data.formula.terms)
    }

    /// `None` for the period, or anything else that is no rating factor.
    fn factor_of(&self, atom: &Atom) -> Option<usize> {
        let (column, further) = (self.frequency.data.frame.index_of(&atom.column).ok()?, self.further());
        (column < further.end).then(|| (column + 1).saturating_sub(further.start))
    }

    /// The factors that a term joins, in order.
    fn joined_by(&self, term: &Term) -> Vec<usize> {
        let is_named = |factor: &usize| term.0.iter().any(|atom| self.factor_of(atom) == Some(*factor));
        (0..=self.further().len()).filter(is_named).collect()
    }

    /// Whether a schedule could hold a table of these factors.
    fn has_room(&self, factors: &[usize]) -> bool {
        let levels = factors.iter().map(|&factor| match factor {
            CLASS => self.classes().len(),
            _ => self.experience.factors[self.column_of(factor)].levels.len(),
        });
        factors.len() <= limits::TARIFF_KEYS && levels.fold(1, usize::saturating_mul) <= limits::TARIFF_CELLS
    }

    /// The factors of each joint table, the fewest first. A term of three has a table for each two of them as well.
    pub(crate) fn joints(&self) -> Vec<Vec<usize>> {
        let joined: Vec<_> = self.terms().map(|term| self.joined_by(term)).filter(|own| self.has_room(own)).collect();
        let mut joints = Vec::new();
        for size in 2..=limits::TARIFF_KEYS {
            for factors in &joined {
                for chosen in (0..1_u32 << factors.len()).filter(|chosen| chosen.count_ones() as usize == size) {
                    let sides = (0..factors.len()).filter(|side| chosen >> side & 1 == 1);
                    let joint: Vec<usize> = sides.map(|side| factors[side]).collect();
                    if !joints.contains(&joint) {
                        joints.push(joint);
                    }
                }
            }
        }
        joints
    }

    /// The names of the further factors, and then of the joint tables.
    pub(crate) fn table_names(&self) -> Vec<String> {
        let singles = self.experience.factors[self.further()].iter().map(|factor| factor.name.clone());
        singles
            .chain(self.joints().iter().map(|joint| crossed(joint.iter().map(|&own| self.factor_name(own)))))
            .collect()
    }

    /// Each atom of either fit that names a factor.
    pub(super) fn atoms_of(&self, factor: usize) -> impl Iterator<Item = &Atom> {
        self.terms().flat_map(|term| &term.0).filter(move |atom| self.factor_of(atom) == Some(factor))
    }

    pub(super) fn is_shrunk(&self, factor: usize) -> bool {
        self.atoms_of(factor).filter_map(Atom::penalised).any(|own| !own.form.is_ordered())
    }

    /// A warning of the terms that no table can hold.
    pub(super) fn terms_left_out(&self) -> Option<Notice> {
        let terms = self.terms().filter(|term| self.joined_by(term).len() > 1 && !self.has_room(&self.joined_by(term)));
        Some(list(terms.map(ToString::to_string))).filter(|terms| !terms.is_empty()).map(|terms| {
            let message = format!(
                "Prices come from tables of at most {} factors and {} cells, read at the other factors' base levels. \
                 They leave out {terms}.",
                limits::TARIFF_KEYS,
                grouped(&limits::TARIFF_CELLS.to_string())
            );
            Notice::warning(Code::Interaction, message)
        })
    }
}
