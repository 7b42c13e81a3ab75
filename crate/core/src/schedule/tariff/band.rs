//! A band of numbers, as tariffs print them.
//!
//! ```text
//! 3                                 just that
//! 16-21   16 to 21                  both edges in
//! over 50 to 70   50 to under 70    one edge out
//! up to 50   50 or less   ≤ 50      under 50   < 50
//! 60+   60 and over   from 60       over 60   > 60
//! ```
//!
//! A unit may follow a number, as in `over 4.5 t`.

use crate::money::Exact;
use crate::table::Mark;

#[derive(Clone, Copy, PartialEq)]
pub struct Edge {
    pub at: Exact,
    pub is_inside: bool,
}

/// An absent edge is open.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Band {
    pub low: Option<Edge>,
    pub high: Option<Edge>,
}

/// The words that may come before a band's bottom, each with whether that edge is inside. Longer phrases come first.
const FROM: [(&str, bool); 12] = [
    ("at least", true),
    ("not less than", true),
    ("from", true),
    ("between", true),
    (">=", true),
    ("≥", true),
    ("over", false),
    ("above", false),
    ("more than", false),
    ("greater than", false),
    ("exceeding", false),
    (">", false),
];
/// And before its top.
const TO: [(&str, bool); 15] = [
    ("up to and including", true),
    ("up to but not including", false),
    ("up to", true),
    ("at most", true),
    ("not over", true),
    ("not more than", true),
    ("no more than", true),
    ("not exceeding", true),
    ("<=", true),
    ("≤", true),
    ("under", false),
    ("below", false),
    ("less than", false),
    ("<", false),
    ("to", true),
];
const JOINS: [&str; 7] = ["to", "-", "–", "—", "and", "but", ".."];
const AND_ABOVE: [&str; 10] =
    ["+", "plus", "and over", "or over", "and above", "or above", "or more", "and up", "or older", "and older"];
const AND_BELOW: [&str; 7] = ["or less", "or fewer", "and under", "or under", "and below", "or below", "or younger"];
/// Only these are skipped. Any other word might change the meaning, as "thousand" would.
const UNITS: [&str; 22] = [
    "cc",
    "kw",
    "hp",
    "kg",
    "t",
    "tonne",
    "tonnes",
    "km",
    "l",
    "litres",
    "year",
    "years",
    "yr",
    "yrs",
    "month",
    "months",
    "seat",
    "seats",
    "cylinders",
    "old",
    "inclusive",
    "points",
];

fn after<'t>(text: &'t str, words: &[(&str, bool)]) -> Option<(&'t str, bool)> {
    words.iter().find_map(|&(word, is_inside)| Some((text.strip_prefix(word)?.trim_start(), is_inside)))
}

fn without_unit(text: &str) -> &str {
    let text = text.trim_start();
    let end = text.find(|letter: char| !letter.is_alphabetic()).unwrap_or(text.len());
    if UNITS.contains(&&text[..end]) { without_unit(&text[end..]) } else { text }
}

/// The number that some text starts with, and the rest.
fn number(text: &str) -> Option<(Exact, &str)> {
    let text = text.trim_start_matches('$');
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    let length = digits.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter)).unwrap_or(digits.len());
    let length = digits[..length].find("..").unwrap_or(length);
    let (figure, rest) = text.split_at(text.len() - digits.len() + length);
    Some((Exact::parse(figure, Mark::Point)?, without_unit(rest)))
}

/// The units that a cell names, each in one spelling.
pub fn units(text: &str) -> Vec<String> {
    let words = text.split(|letter: char| !letter.is_alphabetic()).map(str::to_lowercase);
    let unit = |word: String| match word.trim_end_matches('s') {
        "old" | "inclusive" => None,
        "tonne" => Some("t".to_owned()),
        "yr" => Some("year".to_owned()),
        "litre" => Some("l".to_owned()),
        own => Some(own.to_owned()),
    };
    words.filter(|word| UNITS.contains(&word.as_str())).filter_map(unit).collect()
}

impl Band {
    pub fn times(self, factor: Exact) -> Self {
        let scaled = |edge: Option<Edge>| edge.map(|edge| Edge { at: edge.at * factor, ..edge });
        Self { low: scaled(self.low), high: scaled(self.high) }
    }

    pub fn only(at: Exact) -> Self {
        let edge = Some(Edge { at, is_inside: true });
        Self { low: edge, high: edge }
    }

    pub fn parse(text: &str) -> Option<Self> {
        let lower = text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
        let edge = |at, is_inside| Some(Edge { at, is_inside });
        if let Some((rest, is_inside)) = after(&lower, &TO) {
            let (at, "") = number(rest)? else { return None };
            return Some(Self { low: None, high: edge(at, is_inside) });
        }
        let lead = after(&lower, &FROM);
        let (rest, is_inside) = lead.unwrap_or((&lower, true));
        let (at, rest) = number(rest)?;
        let is_all = |words: &[&str]| {
            words.iter().any(|word| rest.strip_prefix(word).is_some_and(|end| without_unit(end).is_empty()))
        };
        let low = edge(at, is_inside);
        match lead {
            None if rest.is_empty() => return Some(Self::only(at)),
            None if is_all(&AND_BELOW) => return Some(Self { low: None, high: low }),
            _ if rest.is_empty() || is_all(&AND_ABOVE) => return Some(Self { low, high: None }),
            _ => {}
        }
        let joined = JOINS.iter().find_map(|join| rest.strip_prefix(join)).map(str::trim_start);
        let (rest, is_inside) = after(joined.unwrap_or(rest), &TO).or(joined.map(|rest| (rest, true)))?;
        let (top, "") = number(rest)? else { return None };
        (at <= top).then_some(Self { low, high: edge(top, is_inside) })
    }

    pub fn holds(self, value: Exact) -> bool {
        self.low.is_none_or(|low| value > low.at || low.is_inside && value == low.at)
            && self.high.is_none_or(|high| value < high.at || high.is_inside && value == high.at)
    }

    pub fn edges(self) -> impl Iterator<Item = Exact> {
        [self.low, self.high].into_iter().flatten().map(|edge| edge.at)
    }
}
