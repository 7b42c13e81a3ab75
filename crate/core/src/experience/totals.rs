//! Checks printed totals against their parts, and finds a total that passes for a class.

use super::Experience;
use crate::notice::{Code, Notice};
use crate::table::{Choice, Column};
use crate::text::{figure, quoted};

/// Whether a figure is exactly the sum of a run of parts. One that lacks just one part is a slip, not a subtotal.
fn is_subtotal(printed: f64, parts: &[f64]) -> bool {
    let (mut first, mut sum) = (0, 0.0);
    parts.iter().enumerate().any(|(last, part)| {
        sum += part;
        while first < last && sum > printed * (1.0 + 1e-9) {
            (sum, first) = (sum - parts[first], first + 1);
        }
        first < last && last - first + 2 < parts.len() && (sum - printed).abs() <= 1e-9 * printed
    })
}

/// A warning if a printed total misses the sum of `parts` by more than rounding explains.
pub fn check(column: Column, row: usize, title_scale: Option<f64>, parts: &[f64]) -> Option<Notice> {
    let scale = column.unit(title_scale).unwrap_or(1.0);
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
    ((printed - sum).abs() > rounding && !masked && !is_subtotal(printed, &known().collect::<Vec<_>>())).then(|| {
        let message = format!(
            "The total at {} is {}, but its parts add up to {}, a difference of {}. The fit uses the parts.",
            column.address(row),
            figure(printed),
            figure(sum),
            figure((printed - sum).abs())
        );
        column.pointing(Notice::warning(Code::TotalMismatch, message), row)
    })
}

/// One class's sums over all periods.
#[derive(Clone, Default)]
struct Volume {
    exposure: f64,
    claims: f64,
}

/// A warning if one class's exposure and claims are those of all the others together.
pub fn in_disguise(experience: &Experience) -> Option<Notice> {
    // Of two classes that happen to be alike, neither is a total.
    if experience.classes().len() < 3 {
        return None;
    }
    let mut sums = vec![Volume::default(); experience.classes().len()];
    for cell in &experience.cells {
        let class = &mut sums[cell.levels[0]];
        class.exposure += cell.all_exposure;
        class.claims += cell.all_claims;
    }
    let exposure: f64 = sums.iter().map(|class| class.exposure).sum();
    let claims: f64 = sums.iter().map(|class| class.claims).sum();
    // A total that was added in with its parts is half of the whole.
    let is_half = |own: f64, all: f64| (2.0 * own - all).abs() < 1e-3 * own;
    let is_total = |class: &Volume| is_half(class.exposure, exposure) && is_half(class.claims, claims);
    let label = &experience.classes()[sums.iter().position(is_total)?];
    let message = format!(
        "{} has the exposure and claims of all the other classes together. It was fitted as a class. \
         If it is a total, leave it out.",
        quoted(label)
    );
    Some(
        Notice::warning(Code::TotalAsClass, message)
            .fix("It is a total: leave it out", Choice::Total { label: label.clone(), is_total: true }),
    )
}
