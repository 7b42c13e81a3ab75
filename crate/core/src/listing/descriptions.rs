//! What a listing of claims says of each claim besides its cost, by which sizes can be grouped.

use super::amounts::cost_columns;
use super::book::Book;
use super::headings::{CLAIM, Finder, PAID_ON, POLICY};
use crate::table::Column;

impl Book {
    /// The columns of the claims that are neither amounts, nor the numbers of claims and policies.
    pub fn claim_descriptions(&self) -> Vec<Column<'_>> {
        let table = &self.list.table;
        let Some(finder) = Finder::new(table).ok().filter(|_| !self.list.is_own) else { return Vec::new() };
        let keys = [&CLAIM, &POLICY, &PAID_ON].into_iter().flat_map(|field| finder.candidates(field));
        let taken: Vec<usize> = keys.chain(cost_columns(&finder)).map(|column| column.index).collect();
        table.columns().filter(|column| !taken.contains(&column.index)).collect()
    }

    /// A column of the claims, and for each of [`Self::sizes`] the row that gives its claim's entry there.
    pub fn sized_rows(&self, column: usize) -> (Column<'_>, Vec<Option<usize>>) {
        let sized = self.shares.iter().map(|own| &self.list.claims[own.claim]).filter(|claim| !claim.cost.is_nan());
        (self.list.table.column(column), sized.map(|claim| self.list.row_with(claim, column)).collect())
    }
}
