//! The design matrix: sparse, and with one row for each group of rows that the terms cannot tell apart.

use super::coding::Coding;
use super::frame::Frame;
use ndarray::{Array1, Array2};

pub(super) const LEFT_OUT: u32 = u32::MAX;

/// Numbers the distinct combinations of some variables. Gives each row's group, and each group's first row.
#[inline(never)]
pub(super) fn group(frame: &Frame, variables: &[usize], included: &[bool]) -> (Vec<u32>, Vec<u32>) {
    let mut keys = vec![0u64; included.len()];
    let mut combinations = 1u64;
    for &variable in variables {
        let values = &frame.variables[variable].values;
        let radix = values.entries.len() as u64;
        if combinations.checked_mul(radix).is_none() {
            let (groups, firsts) = number(&keys, included);
            keys.iter_mut()
                .zip(groups)
                .for_each(|(key, group)| *key = if group == LEFT_OUT { 0 } else { group.into() });
            combinations = firsts.len() as u64;
        }
        combinations *= radix;
        keys.iter_mut().zip(&values.codes).for_each(|(key, &code)| *key = *key * radix + u64::from(code));
    }
    number(&keys, included)
}

fn number(keys: &[u64], included: &[bool]) -> (Vec<u32>, Vec<u32>) {
    let (mut known, mut firsts) = (hashbrown::HashMap::with_capacity(keys.len().min(200_000)), Vec::new());
    let groups = keys.iter().zip(included).enumerate().map(|(row, (&key, &included))| {
        if !included {
            return LEFT_OUT;
        }
        *known.entry(key).or_insert_with(|| {
            firsts.push(row as u32);
            firsts.len() as u32 - 1
        })
    });
    (groups.collect(), firsts)
}

/// Compressed sparse rows, each in column order.
pub(super) struct Design {
    pub width: usize,
    starts: Vec<usize>,
    columns: Vec<u16>,
    /// Empty where every entry is 1, as in a model of factors alone.
    values: Vec<f64>,
}

impl Design {
    #[inline(never)]
    pub fn new(coding: &Coding, frame: &Frame, rows: &[u32]) -> Self {
        // Each part is worked out once for each distinct entry of its column.
        let tables: Vec<Vec<_>> = coding
            .terms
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
        let all_ones = coding.terms.iter().all(|term| term.centre == 0.0)
            && tables.iter().flatten().flat_map(|(_, entries)| entries).all(|&(_, value)| value == 0.0 || value == 1.0);
        let mut design = Self { width: coding.names.len(), starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for &row in rows {
            for (term, parts) in coding.terms.iter().zip(&tables) {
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
                    design.columns.push(column as u16);
                    design.values.extend((!all_ones).then_some(value));
                }
            }
            design.starts.push(design.columns.len());
        }
        design
    }

    #[inline]
    fn rows(&self) -> impl Iterator<Item = (&[u16], Option<&[f64]>)> {
        self.starts.windows(2).map(|ends| (&self.columns[ends[0]..ends[1]], self.values.get(ends[0]..ends[1])))
    }

    /// Xβ.
    pub fn times(&self, coefficients: &Array1<f64>) -> Vec<f64> {
        let beta = coefficients.to_vec();
        self.rows()
            .map(|(columns, values)| match values {
                Some(values) => columns.iter().zip(values).map(|(&j, x)| beta[usize::from(j)] * x).sum::<f64>(),
                None => columns.iter().map(|&j| beta[usize::from(j)]).sum(),
            })
            .collect()
    }

    /// Xᵀv.
    pub fn transposed_times(&self, v: &[f64]) -> Array1<f64> {
        let mut sums = vec![0.0; self.width];
        for ((columns, values), &v) in self.rows().zip(v) {
            match values {
                Some(values) => columns.iter().zip(values).for_each(|(&j, x)| sums[usize::from(j)] += v * x),
                None => columns.iter().for_each(|&j| sums[usize::from(j)] += v),
            }
        }
        sums.into()
    }

    /// The lower triangle of XᵀWX, each row's few entries added straight in.
    pub fn gram(&self, weights: &[f64]) -> Array2<f64> {
        let mut gram = Array2::zeros((self.width, self.width));
        let Some(cells) = gram.as_slice_mut() else { return gram };
        for ((columns, values), &weight) in self.rows().zip(weights).filter(|(_, weight)| **weight != 0.0) {
            for (i, &row) in columns.iter().enumerate() {
                let line = &mut cells[usize::from(row) * self.width..][..self.width];
                match values {
                    Some(values) => columns[..=i]
                        .iter()
                        .zip(values)
                        .for_each(|(&j, x)| line[usize::from(j)] += weight * values[i] * x),
                    None => columns[..=i].iter().for_each(|&j| line[usize::from(j)] += weight),
                }
            }
        }
        gram
    }
}
