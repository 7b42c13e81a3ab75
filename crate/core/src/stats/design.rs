//! The design matrix, with one row for each group of rows that the terms cannot tell apart.
//!
//! With many factors, a hundred thousand rows are only a few thousand distinct left halves paired with a few thousand
//! right halves. The matrix is then kept as those halves, and most of the work is done once for each.

use super::bordered::Gram;
use super::coding::{CodedTerm, Coding};
use super::frame::Frame;
use super::groups::{Groups, each_once};
use super::sparse::SparseRows;
use ndarray::Array1;
use std::ops::Range;

/// A term of this many columns is kept as a diagonal block.
const WIDE: usize = 64;
/// Below this many, a split saves more than the block would.
const VERY_WIDE: usize = 256;

pub(super) struct Design {
    /// The number of coefficients.
    pub width: usize,
    /// Whole rows, unless there is a `split`.
    left: SparseRows,
    split: Option<Split>,
    /// The columns that are kept as a diagonal block. Empty with a split.
    block: Range<usize>,
}

struct Split {
    right: SparseRows,
    /// Where the right half's columns begin.
    first_column: usize,
    /// Each row's left half and right half.
    pairs: Vec<(u32, u32)>,
}

/// The frame's variables that these terms use.
fn variables(terms: &[CodedTerm]) -> Vec<usize> {
    each_once(terms.iter().flat_map(|term| &term.parts).map(|part| part.variable))
}

/// How many terms go in the left half, if there are few enough halves for a split to pay.
fn best_split(coding: &Coding, frame: &Frame, rows: usize) -> Option<usize> {
    const FEWEST_ROWS: usize = 1_000;
    if rows < FEWEST_ROWS || coding.widest.len() >= VERY_WIDE {
        return None;
    }
    let most_halves = |terms: &[CodedTerm]| {
        variables(terms)
            .iter()
            .fold(1, |count: usize, &i| count.saturating_mul(frame.variables[i].values.entries.len()))
    };
    let cost = |at: usize| {
        let (left, right) = (most_halves(&coding.terms[..at]), most_halves(&coding.terms[at..]));
        let crossed = left.saturating_mul(coding.names.len() - coding.terms[at].first_column);
        (left.saturating_add(right) <= rows / 4 && crossed <= 4 * rows).then(|| (left + right, at))
    };
    // A curve's two terms share their columns, and so must share a half.
    let is_apart = |at: &usize| coding.terms[*at].first_column > coding.terms[at - 1].first_column;
    (1..coding.terms.len()).filter(is_apart).filter_map(cost).min().map(|(_, at)| at)
}

impl Design {
    #[inline(never)]
    pub fn new(coding: &Coding, frame: &Frame, rows: &[u32]) -> Self {
        let width = coding.names.len();
        let Some(at) = best_split(coding, frame, rows.len()) else {
            let block = if coding.widest.len() >= WIDE { coding.widest.clone() } else { 0..0 };
            return Self { width, left: SparseRows::new(&coding.terms, frame, rows), split: None, block };
        };
        let [(left, lefts), (right, rights)] = [&coding.terms[..at], &coding.terms[at..]].map(|terms| {
            let halves = Groups::new(frame, &variables(terms), rows);
            (SparseRows::new(terms, frame, &halves.members), halves.numbers)
        });
        let pairs = lefts.into_iter().zip(rights).collect();
        Self {
            width,
            left,
            split: Some(Split { right, first_column: coding.terms[at].first_column, pairs }),
            block: 0..0,
        }
    }

    /// Merges rows whose variables differ only where no term looks, such as the years of a class with no trend. With a
    /// split, it puts rows that share a left half together instead, which keeps their sums in the processor's cache.
    /// Gives each row's new number, if that may have changed.
    pub fn tidy(&mut self) -> Option<Vec<u32>> {
        let Some(split) = &mut self.split else {
            return Some(self.left.merge_equal()).filter(|numbers| numbers.len() > self.left.len());
        };
        let mut next = vec![0; self.left.len() + 1];
        split.pairs.iter().for_each(|&(left, _)| next[left as usize + 1] += 1);
        (1..next.len()).for_each(|left| next[left] += next[left - 1]);
        let (mut sorted, mut numbers) = (split.pairs.clone(), vec![0; split.pairs.len()]);
        for (number, &pair) in numbers.iter_mut().zip(&split.pairs) {
            *number = next[pair.0 as usize];
            sorted[*number as usize] = pair;
            next[pair.0 as usize] += 1;
        }
        split.pairs = sorted;
        Some(numbers)
    }

    pub fn len(&self) -> usize {
        self.split.as_ref().map_or(self.left.len(), |split| split.pairs.len())
    }

    /// Xβ.
    pub fn times(&self, coefficients: &Array1<f64>) -> Vec<f64> {
        let beta = coefficients.to_vec();
        let left = self.left.times(&beta);
        let Some(split) = &self.split else { return left };
        let right = split.right.times(&beta);
        split.each(|i, j| left[i] + right[j])
    }

    /// exp(Xβ).
    pub fn means(&self, coefficients: &Array1<f64>) -> Vec<f64> {
        let exp = |logs: Vec<f64>| logs.into_iter().map(f64::exp).collect::<Vec<_>>();
        if let Some(split) = &self.split {
            let [left, right] = [&self.left, &split.right].map(|half| exp(half.times(&coefficients.to_vec())));
            // Halves that are huge and tiny can still have an ordinary product.
            if left.iter().chain(&right).all(|half| half.is_normal()) {
                return split.each(|i, j| left[i] * right[j]);
            }
        }
        exp(self.times(coefficients))
    }

    /// A figure for each row, summed by left half and by right half.
    fn by_half(&self, split: &Split, figures: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let (mut left, mut right) = (vec![0.0; self.left.len()], vec![0.0; split.right.len()]);
        for (&(i, j), figure) in split.pairs.iter().zip(figures) {
            left[i as usize] += figure;
            right[j as usize] += figure;
        }
        (left, right)
    }

    /// Xᵀv.
    pub fn transposed_times(&self, v: &[f64]) -> Array1<f64> {
        let mut sums = vec![0.0; self.width];
        match &self.split {
            None => self.left.add_transposed_times(v, &mut sums),
            Some(split) => {
                let (left, right) = self.by_half(split, v);
                self.left.add_transposed_times(&left, &mut sums);
                split.right.add_transposed_times(&right, &mut sums);
            }
        }
        sums.into()
    }

    /// XᵀWX.
    pub fn gram(&self, weights: &[f64]) -> Gram {
        let mut gram = Gram::zeros(self.width, self.block.clone());
        if !self.block.is_empty() {
            self.left.add_bordered_gram(weights, &mut gram);
            return gram;
        }
        let square = gram.rest.as_slice_mut().unwrap_or_default();
        match &self.split {
            None => self.left.add_gram(weights, square, self.width),
            Some(split) => {
                let (left, right) = self.by_half(split, weights);
                self.left.add_gram(&left, square, self.width);
                split.right.add_gram(&right, square, self.width);
                self.add_crossed(split, weights, square);
            }
        }
        gram
    }

    /// The block of XᵀWX in which right columns meet left ones.
    fn add_crossed(&self, Split { right, first_column, pairs }: &Split, weights: &[f64], square: &mut [f64]) {
        let columns = self.width - first_column;
        // For each left half, the weighted sum of the right halves that it is paired with.
        let mut sums = vec![0.0; self.left.len() * columns];
        let (entries, each) = right.padded(*first_column);
        for (&(i, j), weight) in pairs.iter().zip(weights) {
            let sums = &mut sums[i as usize * columns..];
            for &(column, x) in &entries[j as usize * each..][..each] {
                sums[column] += weight * x;
            }
        }
        let lines = &mut square[first_column * self.width..];
        for i in 0..self.left.len() {
            self.left.for_entries(i, |column, x| {
                for (line, sum) in sums[i * columns..][..columns].iter().enumerate() {
                    lines[line * self.width + column] += sum * x;
                }
            });
        }
    }
}

impl Split {
    /// A figure for each row, from the numbers of its left and right halves.
    #[inline(always)]
    fn each(&self, join: impl Fn(usize, usize) -> f64) -> Vec<f64> {
        let mut joined = vec![0.0; self.pairs.len()];
        for (joined, &(i, j)) in joined.iter_mut().zip(&self.pairs) {
            *joined = join(i as usize, j as usize);
        }
        joined
    }
}
