//! Large claims, capped so that one of them cannot swing a thin class.
//!
//! ```text
//! size = min(cost, cap) × the cost of all claims ÷ their capped cost
//! ```

use super::book::Book;
use crate::experience::Experience;

/// A claim whose cost is known, or the part of one that falls in a cell.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    /// An index into the experience's cells.
    pub cell: usize,
    /// 1, unless the claim is shared among cells or its row counts several.
    pub claims: f64,
    /// The part of one row's evidence that this is.
    pub share: f64,
    /// Dollars for each claim.
    pub size: f64,
}

/// The sizes capped, with the excess spread over them all.
pub(crate) fn capped(sizes: &[Size], cap: f64) -> Vec<Size> {
    let total = |cap: f64| sizes.iter().map(|size| size.claims * size.size.min(cap)).sum::<f64>();
    let loading = if total(cap) > 0.0 { total(f64::INFINITY) / total(cap) } else { 1.0 };
    sizes.iter().map(|size| Size { size: size.size.min(cap) * loading, ..*size }).collect()
}

/// Round amounts at which a cap might be set, from about the median claim to the largest.
pub(crate) fn trial_caps(sizes: &[Size]) -> Vec<f64> {
    let mut sorted: Vec<f64> = sizes.iter().map(|size| size.size).filter(|&size| size > 0.0).collect();
    sorted.sort_by(f64::total_cmp);
    let Some((&median, &largest)) = sorted.get(sorted.len() / 2).zip(sorted.last()) else { return Vec::new() };
    let round = (0..30).flat_map(|power| [1.0, 1.5, 2.0, 3.0, 5.0, 7.5].map(|digits| digits * 10f64.powi(power)));
    let mut caps: Vec<f64> = round.filter(|&cap| cap >= median).collect();
    caps.truncate(caps.partition_point(|&cap| cap < largest) + 1);
    caps
}

impl Book {
    /// Every claim whose cost is known, at its full cost.
    pub fn sizes(&self) -> Vec<Size> {
        let size = |own: &super::book::Share| {
            let claim = Some(&self.list.claims[own.claim]).filter(|claim| !claim.cost.is_nan())?;
            Some(Size {
                cell: own.cell,
                claims: claim.count * own.share,
                share: own.share,
                size: claim.cost.max(0.0) / claim.count,
            })
        };
        self.shares.iter().filter_map(size).collect()
    }

    /// The experience, with the cost of these sizes in place of its own.
    pub fn costed(&self, sizes: &[Size]) -> Experience {
        let mut experience = self.experience.clone();
        experience.cells.iter_mut().for_each(|cell| cell.cost = 0.0);
        sizes.iter().for_each(|size| experience.cells[size.cell].cost += size.claims * size.size);
        experience
    }
}
