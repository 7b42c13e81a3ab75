//! The figures of a further factor's table or a two-way table, each with its interval.

use super::estimate::{Estimate, Fitted, FittedPart};
use super::surface::moved;
use super::tables::{CLASS, RelativityTables, TwoWay};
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
            let own = moved(&base, [place], [rows.len()]);
            let row = Estimate { class: label.clone(), remarks, ..Estimate::default() };
            rows.push(self.estimated(row, &|part| self.between(part, &own, &base)));
        }
        rows.into_iter().zip(&factor.values).map(|(row, &figure)| as_tabulated(row, figure)).collect()
    }

    /// A row for each cell that is more than a base's 100%, and how many such there are. Only the `most` that have most
    /// exposure get one.
    pub(crate) fn cell_rows(&self, tables: &RelativityTables, pair: &TwoWay, most: usize) -> (Vec<Estimate>, usize) {
        let mut sums = vec![(0.0, 0.0); pair.cells.len()];
        for (row, cell) in self.experience.cells.iter().enumerate() {
            let (exposure, claims) = &mut sums[pair.place_at(&self.levels_of_row(row))];
            (*exposure, *claims) = (*exposure + cell.exposure, *claims + cell.all_claims);
        }
        let is_telling = |place: &usize| {
            let mut sides = pair.factors.iter().map(|&factor| &tables.factors[factor]).zip(pair.levels(*place));
            pair.cells[*place] != Some(Exact::ONE)
                || sides.all(|(factor, level)| level != factor.base && factor.values[level].is_some())
        };
        let mut places: Vec<usize> = (0..pair.cells.len()).filter(is_telling).collect();
        let count = places.len();
        places.sort_by(|&a, &b| sums[b].0.total_cmp(&sums[a].0));
        places.truncate(most);
        places.sort_unstable();
        let base = tables.base();
        let row = |place: usize| {
            let ((exposure, claims), class) = (sums[place], tables.cell_name(pair, place));
            let row = Estimate { class, exposure, claims, ..Estimate::default() };
            let log_in = |part: &FittedPart| self.double_contrast(part, &base, pair.factors, pair.levels(place));
            as_tabulated(self.estimated(row, &log_in), pair.cells[place])
        };
        (places.into_iter().map(row).collect(), count)
    }

    /// ```text
    /// (i, j) − (i, 0) − (0, j) + (0, 0)
    /// ```
    ///
    /// Its weights w sum to zero, so its variance is −Σ wₖ wₗ var(k − l) over the six pairs of those corners.
    fn double_contrast(
        &self,
        part: &FittedPart,
        base: &[usize],
        [a, b]: [usize; 2],
        [i, j]: [usize; 2],
    ) -> Option<Contrast> {
        // A class's own relativity is read at each fit's commonest levels.
        let column = if a == CLASS { part.data.reference()[self.column_of(b)] as usize } else { base[b] };
        let corners = [[i, j], [i, column], [base[a], j], [base[a], column]].map(|own| moved(base, [a, b], own));
        let between = |k: usize, l: usize| self.between(part, &corners[k], &corners[l]);
        let variance = |k: usize, l: usize| Some(between(k, l)?.variance);
        let (own, others) = (between(0, 1)?, between(2, 3)?);
        let along = own.variance + others.variance + variance(0, 2)? + variance(1, 3)?;
        let variance = along - variance(0, 3)? - variance(1, 2)?;
        // What cancels leaves dust of either sign.
        let variance = if variance > 1e-10 * along { variance } else { 0.0 };
        Some(Contrast { estimate: own.estimate - others.estimate, variance })
    }
}
