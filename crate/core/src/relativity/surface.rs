//! The model's frequency × size at any combination of levels, in the last period of each fit.
//!
//! A combination has a level of the class, then one of each further factor. A place past a factor's last level stands
//! for one that was never seen.

use super::estimate::{Fitted, FittedPart};
use super::measure_data::VEHICLE;
use super::tables::CLASS;
use crate::notice::Result;
use crate::stats::Contrast;

/// How the GLM is told of a level that was never seen.
const NEVER_SEEN: f64 = -1.0;

pub(super) struct Surface<'a> {
    fitted: &'a Fitted,
    size_adjustments: Vec<f64>,
    /// The combination that the rest are measured against.
    pub base: Vec<usize>,
    /// Each fit's mean there.
    means: Vec<Option<f64>>,
}

impl Fitted {
    /// The combination of one of the experience's cells.
    pub(crate) fn levels_of_row(&self, row: usize) -> Vec<usize> {
        [&[self.class_of_row(row)], &self.experience.cells[row].levels[self.further()]].concat()
    }

    /// The experience's rows that have claims, the most first.
    pub(super) fn rows_by_claims(&self) -> Vec<usize> {
        let cells = &self.experience.cells;
        let mut rows: Vec<usize> = (0..cells.len()).filter(|&row| cells[row].all_claims > 0.0).collect();
        rows.sort_by(|&a, &b| cells[b].all_claims.total_cmp(&cells[a].all_claims));
        rows
    }

    /// A combination as one fit takes it, and the ratio at which its class is tied. `None` for a class without claims.
    fn point(&self, FittedPart { data, .. }: &FittedPart, levels: &[usize]) -> Option<(Vec<f64>, f64)> {
        let root = data.roots.get(levels[CLASS]);
        let mut point = data.moved(data.reference(), root.map_or(0, |_| levels[CLASS]), data.last_period());
        for (place, &level) in self.further().zip(&levels[1..]) {
            point[place] = if level < self.experience.factors[place].levels.len() { level as f64 } else { NEVER_SEEN };
        }
        let Some(root) = root else {
            point[VEHICLE] = NEVER_SEEN;
            return Some((point, 1.0));
        };
        data.has_claims[root.class].then_some((point, root.ratio))
    }

    fn mean_at(&self, part: &FittedPart, levels: &[usize]) -> Option<f64> {
        let (point, ratio) = self.point(part, levels)?;
        Some(part.fit.mean(&point)? * ratio).filter(|mean| mean.is_normal())
    }

    /// The log of one fit's mean at one combination over its mean at another.
    pub(super) fn between(&self, part: &FittedPart, levels: &[usize], other: &[usize]) -> Option<Contrast> {
        let ((own, own_ratio), (other, other_ratio)) = (self.point(part, levels)?, self.point(part, other)?);
        let contrast = part.fit.contrast(&own, &other)?;
        Some(Contrast { estimate: contrast.estimate + (own_ratio / other_ratio).ln(), ..contrast })
    }
}

impl<'a> Surface<'a> {
    /// The base is the class at `anchor`, with each further factor at its level with most claims.
    pub fn new(fitted: &'a Fitted, anchor: usize) -> Result<Self> {
        let mut base = fitted.commonest(anchor);
        let means = |levels: &[usize]| fitted.parts().map(|part| fitted.mean_at(part, levels)).collect::<Vec<_>>();
        let is_known = |levels: &Vec<usize>| means(levels).iter().all(Option::is_some);
        // Those levels may never have had a claim together, and a joint term then has no estimate for them.
        if !fitted.joints().is_empty() && !is_known(&base) {
            let own = fitted.rows_by_claims().into_iter().filter(|&row| fitted.class_of_row(row) == anchor);
            base = own.map(|row| fitted.levels_of_row(row)).find(is_known).unwrap_or(base);
        }
        Ok(Self { fitted, size_adjustments: fitted.size_adjustments()?, means: means(&base), base })
    }

    /// The log of the premium relativity to the base. `None` where the data do not determine it.
    pub fn log_at(&self, levels: &[usize]) -> Option<f64> {
        let adjustment = |levels: &[usize]| self.size_adjustments.get(levels[CLASS]).map_or(0.0, |own| own.ln());
        let of_part = |(part, at_base): (&FittedPart, &Option<f64>)| match at_base {
            Some(at_base) => Some((self.fitted.mean_at(part, levels)? / at_base).ln()),
            // A ratio can be determined where neither mean is.
            None => Some(self.fitted.between(part, levels, &self.base)?.estimate),
        };
        let fits: Option<f64> = self.fitted.parts().zip(&self.means).map(of_part).sum();
        Some(fits? + adjustment(levels) - adjustment(&self.base))
    }
}

/// A combination with some factors moved to other levels.
pub(super) fn moved(from: &[usize], levels: impl IntoIterator<Item = (usize, usize)>) -> Vec<usize> {
    let mut all = from.to_vec();
    levels.into_iter().for_each(|(factor, level)| all[factor] = level);
    all
}
