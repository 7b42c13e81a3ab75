//! Merges the rows that some variables cannot tell apart.

use super::frame::Frame;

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

impl Groups {
    /// Groups `rows` by a key that has one digit for each variable: the code of its value.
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
            for (key, &row) in keys.iter_mut().zip(rows) {
                *key = *key * radix + u64::from(values.codes[row as usize]);
            }
        }
        if possible <= BITS_PER_ROW * rows.len() as u64 {
            Self::by_rank(&keys, possible, rows)
        } else {
            Self::by_hash(&keys, rows)
        }
    }

    /// A key's group is the count of smaller keys that occur.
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
        let mut groups = Self { numbers: vec![0; keys.len()], members: vec![0; count as usize] };
        for ((number, key), &row) in groups.numbers.iter_mut().zip(keys).zip(rows) {
            let word = (key / 64) as usize;
            *number = before[word] + (present[word] & ((1 << (key % 64)) - 1)).count_ones();
            groups.members[*number as usize] = row;
        }
        groups
    }

    /// Groups are numbered as their keys are first met.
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
