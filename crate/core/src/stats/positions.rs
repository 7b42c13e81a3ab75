//! Where labels such as `21`, `25-34` and `65+` lie along a line, for the terms that need an order.

use super::frame::sorted_distinct;
use crate::table::{Mark, number};

/// Words that may stand beside a band's numbers.
const WORDS: [&str; 16] = [
    "to", "and", "or", "over", "under", "above", "below", "more", "less", "than", "up", "plus", "older", "younger",
    "years", "yrs",
];

/// Those that open a band downwards.
const BELOW: [&str; 5] = ["under", "below", "less", "up", "younger"];

/// A number itself, the middle of a band, or just beyond an open band's end. `None` for any other label.
pub(super) fn position(label: &str) -> Option<f64> {
    if let Some(value) = number::value(label, Mark::Point) {
        return Some(value);
    }
    let lower = label.to_lowercase();
    let words: Vec<&str> = lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    if !words.iter().all(|word| WORDS.contains(word)) || lower.starts_with(['-', '−']) {
        return None;
    }
    // R's cut() writes (20,25], where the comma parts two numbers.
    let is_interval = lower.starts_with(['(', '[']);
    let pieces = lower.split(|c: char| !(c.is_ascii_digit() || c == '.' || c == ',' && !is_interval));
    let numbers: Option<Vec<f64>> =
        pieces.filter(|piece| !piece.is_empty()).map(|piece| number::value(piece, Mark::Point)).collect();
    let is_below = lower.contains(['<', '≤']) || words.iter().any(|word| BELOW.contains(word));
    match numbers?[..] {
        [end] => Some(end + end.abs().clamp(1e-3, 10.0) * if is_below { -0.05 } else { 0.05 }),
        [low, high] if low <= high => Some((low + high) / 2.0),
        _ => None,
    }
}

/// A position for every label, if each has one of its own.
pub(crate) fn positions(labels: &[String]) -> Option<Vec<f64>> {
    let positions: Vec<f64> = labels.iter().map(|label| position(label)).collect::<Option<_>>()?;
    (sorted_distinct(positions.iter().copied()).len() == labels.len()).then_some(positions)
}

/// At most `most` of some sorted values, with both ends, and with about as many of them between each pair.
pub(super) fn spread(values: &[f64], most: usize) -> Vec<f64> {
    if values.len() <= most {
        return values.to_vec();
    }
    (0..most).map(|i| values[(i * (values.len() - 1) + (most - 1) / 2) / (most - 1)]).collect()
}
