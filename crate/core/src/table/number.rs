//! Figures as people write them.
//!
//! ```text
//! figure   = dash | {"'"} dressed
//! dash     = ["$"] "-"                                      zero
//! dressed  = "(" dressed ")" | "-" dressed | dressed "-"    negative, once at most
//!          | dressed "%"                                    hundredths, once at most
//!          | currency dressed | dressed currency | "+" dressed
//!          | number
//! currency = "$" | "A$" | "AU$" | "AUD"
//! number   = [whole] [decimal {digit}] [exponent]           with a digit before any exponent
//! whole    = digit {digit} | lead {group digit digit digit}
//! lead     = one to three digits, of which the first is not 0
//! decimal  = "." or ",", as the Mark says
//! group    = the other of those two | space | apostrophe
//! exponent = ("e" | "E") ["+" | "-"] digit {digit}
//! ```
//!
//! A number takes up to four decorations, with or without spaces. Full-width characters count as their plain forms,
//! and so does a minus sign or an en dash in front. `1,234` reads with either mark, so the mark is decided from the
//! [`Evidence`] of a whole column.

use crate::choice::Mark;
use crate::text::{narrowed, words};

/// Whether a cell is blank, or holds a mark for no figure such as `n/a` or `NULL`.
pub fn is_unknown(text: &str) -> bool {
    const MARKS: [&str; 12] = ["", "*", "**", "n/a", "na", "n.a.", "#n/a", "null", "nan", "np", "..", "\\n"];
    MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark))
}

/// A figure that its publisher has withheld, or a cell that cannot have one.
pub(crate) fn is_masked(text: &str) -> bool {
    const MARKS: [&str; 9] = ["n.p.", "n.p", "n.a", "…", "...", "suppressed", "masked", "withheld", "confidential"];
    let is_run_of = |mark: u8| !text.is_empty() && text.bytes().all(|b| b.to_ascii_lowercase() == mark);
    is_run_of(b'x')
        || is_run_of(b'*')
        || MARKS.iter().any(|mark| text.eq_ignore_ascii_case(mark))
        || text.strip_prefix(['<', '≤']).is_some_and(|limit| limit.trim().parse::<u8>().is_ok())
}

/// Without a footnote's mark at its end, as in `2021*`, `Taxi (a)` and `1,204[2]`.
pub(crate) fn without_footnote(text: &str) -> &str {
    let bare = match text.as_bytes() {
        [.., b'0'..=b'9'] => return text,
        [.., b'(', b'a'..=b'h' | b'p' | b'r', b')'] | [.., b'[', b'0'..=b'9' | b'a'..=b'z', b']'] => {
            &text[..text.len() - 3]
        }
        _ => text.trim_end_matches(['*', '†', '‡', '^', '¹', '²', '³', '⁴', '⁵']),
    };
    if bare.is_empty() { text } else { bare.trim_end() }
}

/// The accountant's zero.
pub fn is_dash(text: &str) -> bool {
    matches!(text.trim_start_matches(['$', ' ']), "-" | "–" | "—" | "−")
}

/// Digits with at most one point, which is what most cells are.
fn is_bare(text: &str) -> bool {
    let mut others = text.bytes().filter(|b| !b.is_ascii_digit());
    match others.next() {
        None => !text.is_empty(),
        Some(first) => first == b'.' && others.next().is_none() && text.len() > 1,
    }
}

/// Whether it reads as a figure with either decimal mark.
pub fn is_figure(text: &str) -> bool {
    is_bare(text) || is_dash(text) || plain(text, Mark::Point).is_some() || plain(text, Mark::Comma).is_some()
}

/// A figure without its decoration: `($1,234.50)` is `-1234.50`.
pub struct Plain {
    /// The number with a decimal point and no thousands marks. It keeps its minus sign and any exponent.
    pub digits: String,
    /// Whether it had a `%`, which `digits` does not allow for.
    pub is_percent: bool,
}

impl Plain {
    /// The number, divided by 100 if it is a percentage. `None` if it is too large for a float.
    pub fn value(&self) -> Option<f64> {
        let value = self.digits.parse::<f64>().ok().filter(|value| value.is_finite())?;
        Some(if self.is_percent { value / 100.0 } else { value })
    }
}

/// A figure parted from the signs around it.
struct Undressed<'a> {
    number: &'a str,
    negative: bool,
    is_percent: bool,
}

/// Takes off brackets, signs and currency, from the outside in.
fn undressed(text: &str) -> Undressed<'_> {
    const MOST_DECORATIONS: usize = 4;
    let mut rest = text.trim().trim_start_matches('\'');
    let (mut negative, mut is_percent) = (false, false);
    for _ in 0..MOST_DECORATIONS {
        let bracketed = rest.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        if let Some(inner) = bracketed
            .or_else(|| rest.strip_prefix(['-', '−', '–']))
            .or_else(|| rest.strip_suffix('-'))
            .filter(|_| !negative)
        {
            (rest, negative) = (inner.trim(), true);
        } else if let Some(inner) = rest.strip_suffix('%').filter(|_| !is_percent) {
            (rest, is_percent) = (inner.trim(), true);
        } else if let Some(inner) = ["$", "A$", "AU$", "AUD", "+"]
            .iter()
            .find_map(|sign| rest.strip_prefix(sign).or_else(|| rest.strip_suffix(sign).filter(|_| *sign != "+")))
        {
            rest = inner.trim();
        } else {
            break;
        }
    }
    Undressed { number: rest, negative, is_percent }
}

/// Reads a figure whose decimal mark is known. Thousands marks must stand in their proper places.
pub fn plain(text: &str, mark: Mark) -> Option<Plain> {
    let text = narrowed(text);
    let Undressed { number, negative, is_percent } = undressed(&text);
    let (mantissa, exponent) = number.split_at(number.find(['e', 'E']).unwrap_or(number.len()));
    let (decimal, thousands) = if mark == Mark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let all_digits = |part: &str| part.bytes().all(|b| b.is_ascii_digit());
    let mut digits = String::from(if negative { "-" } else { "" });
    let mut groups = whole.split([thousands, ' ', '\'', '’', '\u{a0}', '\u{202f}', '\u{2009}']);
    let first = groups.next()?;
    digits.push_str(if first.is_empty() { "0" } else { first });
    for group in groups {
        if group.len() != 3 || !all_digits(group) || !(1..=3).contains(&first.len()) || first.starts_with('0') {
            return None;
        }
        digits.push_str(group);
    }
    let exponent_is_whole = exponent.is_empty() || exponent[1..].parse::<i16>().is_ok();
    if !all_digits(first) || !all_digits(fraction) || first.len() + fraction.len() == 0 || !exponent_is_whole {
        return None;
    }
    if !fraction.is_empty() {
        digits.push('.');
        digits.push_str(fraction);
    }
    digits.push_str(exponent);
    Some(Plain { digits, is_percent })
}

/// The number that a cell stands for. A dash is zero, and anything that is not a figure is `None`.
///
/// ```
/// use ratebook_core::table::{Mark, number::value};
///
/// assert_eq!(value("($1,234.50)", Mark::Point), Some(-1234.5));
/// assert_eq!(value("12,5%", Mark::Comma), Some(0.125));
/// assert_eq!(value("12,5", Mark::Point), None);
/// ```
pub fn value(text: &str, mark: Mark) -> Option<f64> {
    if mark == Mark::Point && is_bare(text) {
        return text.parse().ok().filter(|value: &f64| value.is_finite());
    }
    if is_dash(text) { Some(0.0) } else { plain(text, mark)?.value() }
}

/// What some figures show about their decimal mark.
#[derive(Clone, Default)]
pub struct Evidence {
    /// Figures that read only with a decimal point, such as `0.5` and `1,234,567`.
    pub point: usize,
    /// Figures that read only with a decimal comma, such as `0,5` and `1.234.567`.
    pub comma: usize,
    /// Figures like `1.234`.
    pub dotted: usize,
    /// Figures like `1,234`.
    pub grouped: usize,
    /// Texts that end in a digit and have neither mark.
    pub unmarked: usize,
}

impl Evidence {
    /// Counts one cell under what it shows, if it shows anything.
    pub fn add(&mut self, text: &str) {
        let text = &*narrowed(text);
        if !text.contains(['.', ',']) {
            self.unmarked += usize::from(text.ends_with(|c: char| c.is_ascii_digit()));
            return;
        }
        // A point can mark thousands only with three digits after it.
        if is_bare(text) && text.len().checked_sub(4).is_none_or(|at| text.as_bytes()[at] != b'.') {
            self.point += 1;
            return;
        }
        match (plain(text, Mark::Point).is_some(), plain(text, Mark::Comma).is_some()) {
            // Scientific notation has no thousands.
            (true, true) if text.contains(['e', 'E']) && text.contains('.') => self.point += 1,
            (true, false) => self.point += 1,
            (false, true) => self.comma += 1,
            (true, true) if text.contains('.') => self.dotted += 1,
            (true, true) => self.grouped += 1,
            (false, false) => {}
        }
    }
}

/// The multiplier that a heading or title states, as in `$'000` and `(thousand)`.
pub fn stated_scale(heading: &str) -> Option<f64> {
    let words = words(heading);
    // In "per 1,000 vehicles" and "claims over $500,000" the thousand is no unit.
    let is_unit = |i: usize| {
        i == 0
            || !(words[i - 1] == "per"
                || words[i - 1].bytes().all(|b| b.is_ascii_digit()) && heading.contains(&format!("{},", words[i - 1])))
    };
    let has = |names: &[&str]| words.iter().enumerate().any(|(i, word)| names.contains(&word.as_str()) && is_unit(i));
    let lower = heading.to_lowercase().replace(' ', "");
    // The letter in "Appendix M" is no unit either.
    let names_part = |word: &str| ["appendix", "table", "exhibit", "schedule", "part", "class"].contains(&word);
    let marked = |letter: &str| {
        let closes = |(at, found): (usize, &str)| !lower[at + found.len()..].starts_with(char::is_alphanumeric);
        lower.match_indices(&format!("${letter}")).any(closes)
            || lower.contains(&format!("({letter})"))
            || matches!(&words[..], [.., before, last] if last == letter && !names_part(before))
    };
    if has(&["million", "millions"]) || marked("m") || lower.contains("000,000") && has(&["000"]) {
        Some(1e6)
    } else if has(&["000", "000s", "1000s", "thousand", "thousands"])
        || marked("k")
        || lower.contains("x1000")
        || lower.contains("$1000)")
    {
        Some(1e3)
    } else {
        None
    }
}
