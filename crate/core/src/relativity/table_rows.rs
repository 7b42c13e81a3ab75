//! The figures of a further factor's table or a joint table, each with its interval.

use super::estimate::{Estimate, Fitted, FittedPart};
use super::surface::moved;
use super::tables::{CLASS, Joint, RelativityTables};
use crate::money::Exact;
use crate::stats::Contrast;

/// Holds a row to the table's figure. One that was read away from the base levels has no interval.
fn as_tabulated(row: Estimate, figure: Option<Exact>) -> Estimate {
    let figure = figure.map(Exact::to_f64);
    match (row.premium, figure) {
        (Some(own), Some(figure)) if (own - figure).abs() <= 1e-7 * figure.max(1.0) => row,
        (None, None) => row,
        _ => {
            let remark = if figure.is_some() { "Read away from the base levels" } else { "No estimate" };
            let Estimate { class, exposure, claims, .. } = row;
            let remarks = vec![remark.to_owned()];
            Estimate { class, premium: figure, exposure, claims, remarks, ..Estimate::default() }
        }
    }
}

impl Fitted {
    /// A row for each level of a further factor, and for its default if it has one.
    pub(crate) fn level_rows(&self, tables: &RelativityTables, place: usize) -> Vec<Estimate> {
        let (factor, base) = (&tables.factors[place], tables.base());
        let mut rows = self.factor(place, &base).levels;
        if let Some(label) = factor.levels.get(rows.len()) {
            let remarks = vec!["The default, for any level that the data does not have".to_owned()];
            let own = moved(&base, [(place, rows.len())]);
            let row = Estimate { class: label.clone(), remarks, ..Estimate::default() };
            rows.push(self.estimated(row, &|part| self.between(part, &own, &base)));
        }
        rows.into_iter().zip(&factor.values).map(|(row, &figure)| as_tabulated(row, figure)).collect()
    }

    /// A row for each cell that is more than a base's 100%, and how many such there are. Only the `most` that have most
    /// exposure get one.
    pub(crate) fn cell_rows(&self, tables: &RelativityTables, joint: &Joint, most: usize) -> (Vec<Estimate>, usize) {
        let mut sums = vec![(0.0, 0.0); joint.cells.len()];
        for (row, cell) in self.experience.cells.iter().enumerate() {
            let (exposure, claims) = &mut sums[joint.place_at(&self.levels_of_row(row))];
            (*exposure, *claims) = (*exposure + cell.exposure, *claims + cell.all_claims);
        }
        let is_telling = |place: &usize| {
            let mut sides = joint.levels(*place).map(|(factor, level)| (&tables.factors[factor], level));
            joint.cells[*place] != Some(Exact::ONE)
                || sides.all(|(factor, level)| level != factor.base && factor.values[level].is_some())
        };
        let mut places: Vec<usize> = (0..joint.cells.len()).filter(is_telling).collect();
        let count = places.len();
        places.sort_by(|&a, &b| sums[b].0.total_cmp(&sums[a].0));
        places.truncate(most);
        places.sort_unstable();
        let base = tables.base();
        let row = |place: usize| {
            let ((exposure, claims), class) = (sums[place], tables.cell_name(joint, place));
            let row = Estimate { class, exposure, claims, ..Estimate::default() };
            let log_in = |part: &FittedPart| self.cell_contrast(part, &base, joint, place);
            as_tabulated(self.estimated(row, &log_in), joint.cells[place])
        };
        (places.into_iter().map(row).collect(), count)
    }

    /// The sum over a cell's corners, where some of its factors are at the base, with signs that alternate:
    ///
    /// ```text
    /// (i, j) − (i, 0) − (0, j) + (0, 0)
    /// ```
    ///
    /// The signs w sum to zero, so its variance is −Σ wₖ wₗ var(k − l) over each two corners.
    fn cell_contrast(&self, part: &FittedPart, base: &[usize], joint: &Joint, place: usize) -> Option<Contrast> {
        let mut base = base.to_vec();
        if let [CLASS, other] = joint.factors[..] {
            // A class's own relativity is read at each fit's commonest levels.
            base[other] = part.data.reference()[self.column_of(other)] as usize;
        }
        let corner = |at_base: u32| {
            let own = joint.levels(place).enumerate().filter(|(side, _)| at_base >> side & 1 == 0);
            (moved(&base, own.map(|(_, level)| level)), if at_base.count_ones().is_multiple_of(2) { 1.0 } else { -1.0 })
        };
        let corners: Vec<(Vec<usize>, f64)> = (0..1 << joint.factors.len()).map(corner).collect();
        let (mut sum, mut largest) = (Contrast::default(), 0.0_f64);
        for (k, (own, sign)) in corners.iter().enumerate() {
            for (l, (other, other_sign)) in corners[..k].iter().enumerate() {
                let between = self.between(part, own, other)?;
                sum.estimate += if l == 0 { sign * between.estimate } else { 0.0 };
                sum.variance -= sign * other_sign * between.variance;
                largest = largest.max(between.variance);
            }
        }
        // What cancels leaves dust of either sign.
        Some(Contrast { variance: if sum.variance > 1e-10 * largest { sum.variance } else { 0.0 }, ..sum })
    }
}
