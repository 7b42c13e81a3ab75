//! Checks printed totals against their parts.

use crate::notice::Notice;
use crate::table::Column;
use crate::text::figure;

/// A warning if a printed total misses the sum of `parts` by more than rounding explains.
pub fn check(column: Column, row: usize, title_scale: Option<f64>, parts: &[f64]) -> Option<Notice> {
    let scale = column.scale().or(title_scale).unwrap_or(1.0);
    let printed = Some(*column.figures(&mut Vec::new()).ok()?.at(row)).filter(|printed| !printed.is_nan())?;
    let known = || parts.iter().filter(|part| !part.is_nan()).map(|part| part / scale);
    let sum: f64 = known().sum();
    let is_multiple = |value: f64, unit: f64| (value / unit - (value / unit).round()).abs() < 1e-6;
    let last_digit = (0..6)
        .map(|decimals| 0.1f64.powi(decimals))
        .find(|&unit| known().chain([printed]).all(|value| is_multiple(value, unit)))
        .unwrap_or(1e-6);
    // Three standard deviations of the parts' and the total's rounding errors.
    let rounding = 3.0 * last_digit * ((parts.len() + 1) as f64 / 12.0).sqrt() + 1e-9 * sum.abs();
    let masked = known().count() < parts.len() && printed > sum;
    ((printed - sum).abs() > rounding && !masked).then(|| {
        let message = format!(
            "The total at {} is {}, but its parts add up to {}, a difference of {}. The fit uses the parts.",
            column.address(row),
            figure(printed),
            figure(sum),
            figure((printed - sum).abs())
        );
        column.pointing(Notice::warning("total_mismatch", message), row)
    })
}
