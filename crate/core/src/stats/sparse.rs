//! Some terms' columns of the design, for some rows of the frame.

use super::bordered::{Gram, outside};
use super::coding::CodedTerm;
use super::frame::Frame;
use hashbrown::{DefaultHashBuilder, HashTable};
use std::hash::{BuildHasher, Hasher};

/// Compressed sparse rows, each in column order.
pub(super) struct SparseRows {
    /// Where each row's entries begin, and lastly where they all end.
    starts: Vec<usize>,
    columns: Vec<u16>,
    /// Empty where every entry is 1, as in a model of factors alone.
    values: Vec<f64>,
}

impl SparseRows {
    #[inline(never)]
    pub fn new(terms: &[CodedTerm], frame: &Frame, rows: &[u32]) -> Self {
        // Each part is worked out once for each distinct entry of its column.
        let tables: Vec<Vec<_>> = terms
            .iter()
            .map(|term| {
                term.parts
                    .iter()
                    .map(|part| {
                        let values = &frame.variables[part.variable].values;
                        (
                            &values.codes,
                            values.entries.iter().map(|&x| part.entry(x).unwrap_or((0, 0.0))).collect::<Vec<_>>(),
                        )
                    })
                    .collect()
            })
            .collect();
        let all_ones = terms.iter().all(|term| term.centre == 0.0)
            && tables.iter().flatten().flat_map(|(_, entries)| entries).all(|&(_, value)| value == 0.0 || value == 1.0);
        let mut sparse = Self { starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for &row in rows {
            for (term, parts) in terms.iter().zip(&tables) {
                // Most products are zero in most rows, and their first part says so.
                if let [(codes, entries), ..] = &parts[..]
                    && entries[codes[row as usize] as usize].1 == 0.0
                    && term.centre == 0.0
                {
                    continue;
                }
                let (column, value) =
                    term.combine(parts.iter().map(|(codes, entries)| entries[codes[row as usize] as usize]));
                if value != 0.0 {
                    sparse.columns.push(column as u16);
                    sparse.values.extend((!all_ones).then_some(value));
                }
            }
            sparse.starts.push(sparse.columns.len());
        }
        sparse
    }

    /// Keeps each distinct row once, and says which of those each row was.
    #[inline(never)]
    pub fn merge_equal(&mut self) -> Vec<u32> {
        let entries = |row: u32| {
            let span = self.starts[row as usize]..self.starts[row as usize + 1];
            (&self.columns[span.clone()], self.values.get(span).unwrap_or_default())
        };
        let state = DefaultHashBuilder::default();
        let hash = |row: u32| {
            let mut hasher = state.build_hasher();
            self.for_entries(row as usize, |column, x| hasher.write_u64(x.to_bits() ^ column as u64));
            hasher.finish()
        };
        let mut merged = Self { starts: vec![0], columns: Vec::new(), values: Vec::new() };
        let (mut known, mut numbers) = (HashTable::<u32>::with_capacity(self.len()), Vec::with_capacity(self.len()));
        for row in 0..self.len() as u32 {
            let seen = known.entry(hash(row), |&other| entries(other) == entries(row), |&other| hash(other));
            let first = *seen.or_insert(row).get();
            if first == row {
                numbers.push(merged.len() as u32);
                merged.columns.extend_from_slice(entries(row).0);
                merged.values.extend_from_slice(entries(row).1);
                merged.starts.push(merged.columns.len());
            } else {
                numbers.push(numbers[first as usize]);
            }
        }
        *self = merged;
        numbers
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Each column in which a row is not zero, with its value.
    #[inline(always)]
    pub fn for_entries(&self, row: usize, mut work: impl FnMut(usize, f64)) {
        let span = self.starts[row]..self.starts[row + 1];
        let values = self.values.get(span.clone()).unwrap_or_default();
        for (at, &column) in self.columns[span].iter().enumerate() {
            work(usize::from(column), values.get(at).copied().unwrap_or(1.0));
        }
    }

    /// Every row's entries, with columns counted from `first`, and how many each has. Zeros make that the same for all,
    /// because a loop whose length cannot be foreseen is slower than one that does some needless work.
    pub fn padded(&self, first: usize) -> (Vec<(usize, f64)>, usize) {
        let each = self.starts.windows(2).map(|ends| ends[1] - ends[0]).max().unwrap_or(0);
        let mut entries = Vec::with_capacity(each * self.len());
        for row in 0..self.len() {
            self.for_entries(row, |column, x| entries.push((column - first, x)));
            entries.resize(each * (row + 1), (0, 0.0));
        }
        (entries, each)
    }

    /// Xβ.
    pub fn times(&self, beta: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.len()];
        for (row, sum) in sums.iter_mut().enumerate() {
            let mut own = 0.0;
            self.for_entries(row, |column, x| own += beta[column] * x);
            *sum = own;
        }
        sums
    }

    /// Adds Xᵀv to `sums`.
    pub fn add_transposed_times(&self, v: &[f64], sums: &mut [f64]) {
        for (row, v) in v.iter().enumerate() {
            self.for_entries(row, |column, x| sums[column] += v * x);
        }
    }

    /// Adds the lower triangle of XᵀWX to a square of this width, each row's few entries straight in.
    pub fn add_gram(&self, weights: &[f64], square: &mut [f64], width: usize) {
        for (ends, &weight) in self.starts.windows(2).zip(weights).filter(|(_, weight)| **weight != 0.0) {
            add_row(&self.columns[ends[0]..ends[1]], self.values.get(ends[0]..ends[1]), weight, square, width);
        }
    }

    /// The same where one term's columns are kept apart. A row is in at most one of them.
    pub fn add_bordered_gram(&self, weights: &[f64], Gram { block, diagonal, border, rest }: &mut Gram) {
        let width = rest.nrows();
        let (square, border) = (rest.as_slice_mut().unwrap_or_default(), border.as_slice_mut().unwrap_or_default());
        let (mut columns, mut values) = (Vec::new(), Vec::new());
        for (row, &weight) in weights.iter().enumerate().filter(|(_, weight)| **weight != 0.0) {
            let mut own = None;
            columns.clear();
            values.clear();
            self.for_entries(row, |column, x| match outside(block, column) {
                Some(place) => {
                    columns.push(place as u16);
                    values.push(x);
                }
                None => own = Some((column - block.start, x)),
            });
            add_row(&columns, (!self.values.is_empty()).then_some(&values), weight, square, width);
            if let Some((level, x)) = own {
                diagonal[level] += weight * x * x;
                for (&column, y) in columns.iter().zip(&values) {
                    border[level * width + usize::from(column)] += weight * x * y;
                }
            }
        }
    }
}

/// Adds one row's products to the lower triangle of a square. Without `values`, they are all 1.
#[inline(always)]
fn add_row(columns: &[u16], values: Option<&[f64]>, weight: f64, square: &mut [f64], width: usize) {
    for (i, &row) in columns.iter().enumerate() {
        let line = &mut square[usize::from(row) * width..][..width];
        match values {
            Some(values) => {
                for (&j, x) in columns[..i + 1].iter().zip(values) {
                    line[usize::from(j)] += weight * values[i] * x;
                }
            }
            None => {
                for &j in &columns[..i + 1] {
                    line[usize::from(j)] += weight;
                }
            }
        }
    }
}
