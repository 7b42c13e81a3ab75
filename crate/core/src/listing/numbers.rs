//! An index of policy numbers. A number is text, so `007` is not `7`.
//!
//! There may be millions, nearly all distinct. A hash table of them would miss the processor's cache on every row, so
//! the index is a sorted list, each entry holding a number's hash above its row.

use crate::notice::{Code, Result};
use crate::table::Column;
use crate::table::number::is_unknown;

/// Enough for [`crate::limits::ROWS`].
const ROW_BITS: u32 = 24;

/// A number without what a spreadsheet takes from it or adds to it.
fn bare(number: &str) -> &str {
    number.strip_suffix(".0").unwrap_or(number).trim_start_matches(['0', '\''])
}

/// Whether two numbers differ by no more than leading zeros and case.
pub(super) fn are_alike(a: &str, b: &str) -> bool {
    bare(a).eq_ignore_ascii_case(bare(b))
}

/// Numbers that are alike have the same hash, so that a near miss can be found.
fn hash(number: &str) -> u64 {
    const ODD: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, chunk: &[u8]| {
        let word = chunk.iter().fold(0, |word, byte| word << 8 | u64::from(byte | 0x20));
        let product = (hash ^ word).wrapping_mul(ODD);
        product ^ product >> 32
    };
    bare(number).as_bytes().chunks(8).fold(0, mix).wrapping_mul(ODD) >> ROW_BITS
}

/// Refuses numbers that a spreadsheet has rounded, as in `1.23457E+11`, since many would then be the same.
pub(super) fn refuse_rounded(column: Column, row: usize) -> Result<()> {
    let text = column.text(row);
    if matches!(text.as_bytes(), [b'1'..=b'9', .., b'E' | b'e', b'+', b'0'..=b'9', b'0'..=b'9']) {
        let problem = "is a number that a spreadsheet has rounded, so it no longer tells one from another. \
                       Export the column again as text.";
        return Err(column.error(row, Code::BadLabel, problem));
    }
    Ok(())
}

pub(super) struct Numbers(Vec<u64>);

impl Numbers {
    /// Indexes the rows that have a number, and calls `unnumbered` with each of the others.
    pub fn new(column: Column, rows: usize, mut unnumbered: impl FnMut(usize)) -> Result<Self> {
        let mut entries = Vec::with_capacity(rows);
        for row in 0..rows {
            let number = column.text(row);
            if number.len() <= 4 && is_unknown(number) {
                unnumbered(row);
            } else {
                refuse_rounded(column, row)?;
                entries.push(hash(number) << ROW_BITS | row as u64);
            }
        }
        entries.sort_unstable();
        Ok(Self(entries))
    }

    fn rows(entries: &[u64]) -> impl ExactSizeIterator<Item = usize> {
        entries.iter().map(|entry| (entry & ((1 << ROW_BITS) - 1)) as usize)
    }

    /// Each set of rows that may share a number. The caller compares their texts to be sure.
    pub fn runs(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = usize>> {
        self.0.chunk_by(|a, b| a >> ROW_BITS == b >> ROW_BITS).map(Self::rows)
    }

    /// The rows that may have this number, or one like it.
    pub fn near(&self, number: &str) -> impl Iterator<Item = usize> {
        let hash = hash(number);
        let rest = &self.0[self.0.partition_point(|entry| entry >> ROW_BITS < hash)..];
        Self::rows(&rest[..rest.iter().take_while(|&entry| entry >> ROW_BITS == hash).count()])
    }
}
