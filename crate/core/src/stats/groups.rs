//! Merges the rows that some variables cannot tell apart.

use super::frame::Frame;

/// They are numbered as they are first met, so that a pass over the groups reads the frame in order.
pub(super) struct Groups {
    /// The group of each row that was given, in their order.
    pub numbers: Vec<u32>,
    /// One row of the frame from each group.
    pub members: Vec<u32>,
}

/// With no more possible keys than this for each row, a bit for each is cheaper than hashing.
const BITS_PER_ROW: u64 = 64;

/// Variables without their repeats.
pub(super) fn each_once(variables: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut once = Vec::new();
    for variable in variables {
        once.extend((!once.contains(&variable)).then_some(variable));
    }
    once
}

#[inline(never)]
fn add_digits(keys: &mut [u64], radix: u64, codes: &[u32], rows: &[u32]) {
    // With every row present, four at a time and without looking each up is much faster.
    let whole = if rows.len() == codes.len() { rows.len() / 4 * 4 } else { 0 };
    let digit = |key: u64, code: u32| key * radix + u64::from(code);
    for (keys, codes) in keys[..whole].as_chunks_mut::<4>().0.iter_mut().zip(codes.as_chunks::<4>().0) {
        *keys =
            [digit(keys[0], codes[0]), digit(keys[1], codes[1]), digit(keys[2], codes[2]), digit(keys[3], codes[3])];
    }
    for (key, &row) in keys[whole..].iter_mut().zip(&rows[whole..]) {
        *key = digit(*key, codes[row as usize]);
    }
}

impl Groups {
    /// Groups `rows`, which are in order, by a key that has one digit for each variable: the code of its value.
    #[inline(never)]
    pub fn new(frame: &Frame, variables: &[usize], rows: &[u32]) -> Self {
        let (mut keys, mut possible) = (vec![0u64; rows.len()], 1u64);
        for &variable in variables {
            let values = &frame.variables[variable].values;
            let radix = values.entries.len() as u64;
            if possible.checked_mul(radix).is_none() {
                let so_far = Self::by_hash(&keys, rows);
                keys = so_far.numbers.into_iter().map(u64::from).collect();
                possible = so_far.members.len() as u64;
            }
            possible *= radix;
            add_digits(&mut keys, radix, &values.codes, rows);
        }
        if possible <= BITS_PER_ROW * rows.len() as u64 {
            Self::by_rank(&keys, possible, rows)
        } else {
            Self::by_hash(&keys, rows)
        }
    }

    /// Tells keys apart by the count of smaller keys that occur.
    fn by_rank(keys: &[u64], possible: u64, rows: &[u32]) -> Self {
        let mut present = vec![0u64; possible.div_ceil(64) as usize];
        for key in keys {
            present[(key / 64) as usize] |= 1 << (key % 64);
        }
        let (mut before, mut count) = (vec![0; present.len()], 0);
        for (before, word) in before.iter_mut().zip(&present) {
            *before = count;
            count += word.count_ones();
        }
        let mut numbers = vec![0; keys.len()];
        for (rank, key) in numbers.iter_mut().zip(keys) {
            let word = (key / 64) as usize;
            *rank = before[word] + (present[word] & ((1 << (key % 64)) - 1)).count_ones();
        }
        let (mut of_rank, mut members) = (vec![u32::MAX; count as usize], Vec::with_capacity(count as usize));
        for (number, &row) in numbers.iter_mut().zip(rows) {
            let own = &mut of_rank[*number as usize];
            if *own == u32::MAX {
                *own = members.len() as u32;
                members.push(row);
            }
            *number = *own;
        }
        Self { numbers, members }
    }

    fn by_hash(keys: &[u64], rows: &[u32]) -> Self {
        let (mut known, mut members) = (hashbrown::HashMap::with_capacity(keys.len().min(200_000)), Vec::new());
        let numbers = keys.iter().zip(rows).map(|(&key, &row)| {
            *known.entry(key).or_insert_with(|| {
                members.push(row);
                members.len() as u32 - 1
            })
        });
        Self { numbers: numbers.collect(), members }
    }
}
