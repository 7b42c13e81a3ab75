//! Hides the cells that would show one insurer's business, and enough others that none can be worked out.
//!
//! A cell is sensitive if it has fewer than three insurers, or one has over 85% of its cost, or two have over 90%.

/// Arithmetic is modulo this prime, so that it is exact.
const PRIME: u64 = (1 << 31) - 1;

/// Whether a cell would say too much, given each insurer's cost in it.
pub fn is_sensitive(costs: &[f64]) -> bool {
    let (total, first, second) =
        costs.iter().fold((0.0, 0.0, 0.0), |(total, first, second): (f64, f64, f64), &cost| {
            (total + cost, first.max(cost), second.max(first.min(cost)))
        });
    costs.len() < 3 || first > 0.85 * total || first + second > 0.9 * total
}

/// The inverse modulo `PRIME`, which by Fermat's little theorem is the value to the power `PRIME` − 2.
fn inverse(value: u64) -> u64 {
    (0..31).rev().fold(1, |power, bit| {
        let squared = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { squared * value % PRIME } else { squared }
    })
}

/// Scaled to start with 1, so that two multiples of one sum are equal.
fn normalise(sum: &mut [u32]) {
    if let Some(&first) = sum.iter().find(|&&value| value != 0).filter(|&&first| first != 1) {
        let scale = inverse(first.into());
        sum.iter_mut().for_each(|value| *value = (u64::from(*value) * scale % PRIME) as u32);
    }
}

/// Which figures to hide. Each is the sum of some of `unknowns` cells, all above zero; earlier ones are kept first.
///
/// Every figure is held as what is left of it once the figures shown are eliminated. A figure is shown unless that
/// would leave nothing of a sensitive one. One that is refused can never be solved for either, because solving for it
/// would solve for that sensitive one.
pub fn hidden(figures: &[Vec<usize>], sensitive: &[bool], unknowns: usize) -> Vec<bool> {
    let dense = |cells: &Vec<usize>| {
        let mut sum = vec![0; unknowns];
        cells.iter().for_each(|&cell| sum[cell] = 1);
        sum
    };
    let (mut left, mut hidden): (Vec<Vec<u32>>, _) = (figures.iter().map(dense).collect(), sensitive.to_vec());
    for figure in (0..figures.len()).filter(|&figure| !sensitive[figure]) {
        let Some(pivot) = left[figure].iter().position(|&value| value != 0) else { continue };
        hidden[figure] =
            (0..figures.len()).any(|other| sensitive[other] && left[other][pivot] == 1 && left[other] == left[figure]);
        if hidden[figure] {
            continue;
        }
        let shown: Vec<(usize, u64)> = left[figure]
            .iter()
            .enumerate()
            .filter(|(_, value)| **value != 0)
            .map(|(cell, &value)| (cell, value.into()))
            .collect();
        for sum in left.iter_mut().filter(|sum| sum[pivot] != 0) {
            let times = PRIME - u64::from(sum[pivot]);
            shown.iter().for_each(|&(cell, value)| sum[cell] = ((u64::from(sum[cell]) + times * value) % PRIME) as u32);
            normalise(sum);
        }
    }
    hidden
}
