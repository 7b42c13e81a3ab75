//! Which columns the data can tell apart, and so which combinations of coefficients it determines.

use super::bordered::Factor;
use super::coding::Sparse;
use ndarray::Array1;

/// A share of a direction that is smaller than this is rounding error.
const NOTHING: f64 = 1e-9;

/// For each dropped column, a change of the coefficients that no fitted value feels.
#[derive(Default)]
pub(super) struct NullSpace {
    /// For each column, false if the earlier ones determine it.
    pub kept: Vec<bool>,
    /// For each column, the dropped columns whose directions move it, and by how much, in units of its length.
    /// Empty where none is dropped.
    moved_by: Vec<Sparse>,
    lengths: Vec<f64>,
}

/// Each column once, in order, and none whose value is zero.
pub(super) fn merged(mut combination: Sparse) -> Sparse {
    combination.sort_by_key(|&(column, _)| column);
    combination.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        kept.1 += if is_same { next.1 } else { 0.0 };
        is_same
    });
    combination.retain(|&(_, value)| value != 0.0);
    combination
}

/// The block is factorised first, wherever it stands, so it can push out an earlier column. R keeps the earlier one.
/// This gives each such direction to the last column that it moves, and takes that column out of the others.
fn favour_earlier(directions: &mut [(usize, Array1<f64>)], block_start: usize) {
    let displaced = directions.partition_point(|(dropped, _)| *dropped < block_start);
    let last = |direction: &Array1<f64>| direction.iter().rposition(|share| share.abs() > 1e3 * NOTHING).unwrap_or(0);
    // The directions that are still to be given, each with its last column.
    let mut open: Vec<(usize, usize)> = (0..displaced).map(|at| (at, last(&directions[at].1))).collect();
    while !open.is_empty() {
        let size = |&(at, column): &(usize, usize)| directions[at].1[column].abs();
        open.sort_by(|a, b| a.1.cmp(&b.1).then(size(a).total_cmp(&size(b))));
        let Some((own, column)) = open.pop() else { return };
        let pivot = &directions[own].1 / directions[own].1[column];
        for (_, other) in directions.iter_mut().filter(|(_, other)| other[column].abs() > NOTHING) {
            let share = other[column];
            other.scaled_add(-share, &pivot);
        }
        open.iter_mut().filter(|(_, other)| *other == column).for_each(|(at, other)| *other = last(&directions[*at].1));
        directions[own] = (column, pivot);
    }
}

impl NullSpace {
    /// `present` is the diagonal of what was factorised. `squares` gives the design's, and is called only if needed.
    #[inline(never)]
    pub fn new(factor: &Factor, present: &[f64], squares: impl FnOnce() -> Vec<f64>) -> Self {
        let mut kept = factor.kept.clone();
        if !kept.contains(&false) {
            return Self { kept, ..Self::default() };
        }
        let lengths: Array1<f64> = squares().iter().map(|&own| if own > 0.0 { own.sqrt() } else { 1.0 }).collect();
        let (mut moved_by, mut directions) = (vec![Sparse::new(); kept.len()], Vec::new());
        for column in (0..kept.len()).filter(|&column| !factor.kept[column]) {
            match (present[column] > 0.0).then(|| factor.null_direction(column)).flatten() {
                Some(direction) => directions.push((column, direction * &lengths / lengths[column])),
                // No row has it, so it moves alone.
                None => moved_by[column].push((column, 1.0)),
            }
        }
        directions.iter().for_each(|(dropped, _)| kept[*dropped] = true);
        favour_earlier(&mut directions, if factor.block.is_empty() { 0 } else { factor.block.start });
        for (dropped, direction) in directions {
            kept[dropped] = false;
            for (column, &share) in direction.iter().enumerate().filter(|(_, share)| share.abs() > NOTHING) {
                moved_by[column].push((dropped, share));
            }
        }
        Self { kept, moved_by, lengths: lengths.to_vec() }
    }

    /// The dropped columns in whose directions a [`merged`] combination changes. The data fix its value if there are none.
    pub fn felt_by(&self, combination: &Sparse) -> Vec<usize> {
        if self.moved_by.is_empty() {
            return Vec::new();
        }
        let (mut changes, mut size) = (Sparse::new(), 0.0);
        for &(column, value) in combination {
            let value = value / self.lengths[column];
            size += value.abs();
            changes.extend(self.moved_by[column].iter().map(|&(dropped, share)| (dropped, share * value)));
        }
        let felt = merged(changes).into_iter().filter(|(_, change)| change.abs() > 1e-7 * size);
        felt.map(|(dropped, _)| dropped).collect()
    }
}
