//! A factor of numbers as bands along a line, so that a number which is not in the data has a price too.

use super::estimate::Fitted;
use super::tables::OneWay;
use crate::money::Exact;
use crate::notice::{Code, Notice};
use crate::stats::{Atom, Form, Operation};
use crate::table::Mark;
use crate::text::{fixed, list, quoted};
use std::collections::BTreeMap;

/// A gap is warned of if the relativity moves by this share across it.
const WIDE: f64 = 0.05;

/// Each level's number and place, from the lowest. Empty unless they are all numbers, and no two the same.
fn in_order(levels: &[String]) -> Vec<(Exact, usize)> {
    let number = |label: &String| Exact::parse(label, Mark::Point).filter(|_| !label.contains(['%', '％']));
    let numbered: BTreeMap<Exact, usize> =
        levels.iter().enumerate().filter_map(|(place, label)| Some((number(label)?.trimmed(), place))).collect();
    if numbered.len() == levels.len() { numbered.into_iter().collect() } else { Vec::new() }
}

fn width(atom: &Atom) -> Option<Exact> {
    if let Operation::Band(width) = atom.inner() { Exact::parse(width, Mark::Point) } else { None }
}

/// The start of the band of this width that a number is in.
fn band_start(number: Exact, width: Exact) -> Exact {
    let nearest = number.rounded_to(width);
    (if nearest > number { nearest - width } else { nearest }).trimmed()
}

impl Fitted {
    /// The width of each band that a factor is put in. Empty unless every term bands it.
    fn band_widths(&self, factor: usize) -> Vec<Exact> {
        self.atoms_of(factor).map(width).collect::<Option<_>>().unwrap_or_default()
    }

    /// What [`OneWay::curve`] holds. A level starts at its own number, or at the edge of its band.
    pub(super) fn curve(&self, factor: usize, levels: &[String]) -> Vec<(Exact, usize)> {
        let widths = self.band_widths(factor);
        if widths.is_empty() && !self.atoms_of(factor).filter_map(Atom::penalised).any(|own| own.form.is_ordered()) {
            return Vec::new();
        }
        let mut curve = in_order(levels);
        for at in (1..curve.len()).rev() {
            let edge = widths.iter().map(|&width| band_start(curve[at].0, width)).max();
            curve[at].0 = edge.filter(|&edge| edge > curve[at - 1].0).unwrap_or(curve[at].0);
        }
        curve
    }

    /// A warning where numbers that the data lacks take the value below them, and the model would give them another.
    pub(super) fn gaps(&self, place: usize, factor: &OneWay) -> Option<Notice> {
        let is_fused = |atom: &Atom| atom.penalised().is_some_and(|own| matches!(own.form, Form::Fuse(_)));
        if factor.curve.is_empty() || self.atoms_of(place).all(is_fused) {
            return None;
        }
        let (numbers, widths) = (in_order(&factor.levels), self.band_widths(place));
        let is_whole = numbers.iter().all(|(number, _)| number.is_whole());
        let has_gap = |low: Exact, high: Exact| match &widths[..] {
            [] => !is_whole || high - low > Exact::ONE,
            widths => widths.iter().any(|&width| band_start(high, width) - band_start(low, width) > width),
        };
        let (mut named, mut most) = (Vec::new(), 0.0_f64);
        for pair in numbers.windows(2).filter(|pair| has_gap(pair[0].0, pair[1].0)) {
            let [below, above] = [0, 1].map(|side| factor.values[pair[side].1].map_or(f64::NAN, Exact::to_f64));
            let change = (above / below - 1.0).abs();
            if change > WIDE {
                named.push(format!("{} to {}", pair[0].0, pair[1].0));
                most = most.max(change);
            }
        }
        (!named.is_empty()).then(|| {
            let message = format!(
                "{} has no data within {}. A number there is priced as the one below it, though the relativity moves by \
                 up to {}% across such a gap.",
                quoted(&factor.name),
                list(named),
                fixed(100.0 * most, 0)
            );
            Notice::warning(Code::UnseenLevel, message)
        })
    }
}
