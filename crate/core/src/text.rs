//! Figures and lists as they are written in messages and tables.

use std::borrow::Cow;
use std::cmp::Ordering;

/// `-1234.5` as `-1,234.5`.
pub fn grouped(digits: &str) -> String {
    let (sign, rest) = digits.strip_prefix('-').map_or(("", digits), |rest| ("-", rest));
    let whole = rest.find('.').unwrap_or(rest.len());
    let mut out = String::from(if rest.bytes().any(|b| matches!(b, b'1'..=b'9')) { sign } else { "" });
    for (i, c) in rest.char_indices() {
        if i > 0 && i < whole && (whole - i) % 3 == 0 {
            out.push(',');
        }
        out.push(c);
    }
    out
}

/// `-1234.50` as `-$1,234.50`.
pub fn with_dollar_sign(digits: &str) -> String {
    let text = grouped(digits);
    text.strip_prefix('-').map_or_else(|| format!("${text}"), |rest| format!("-${rest}"))
}

/// To so many decimals, with its thousands grouped.
pub fn fixed(value: f64, decimals: usize) -> String {
    grouped(&format!("{value:.decimals$}"))
}

/// Up to four decimals, without trailing zeros.
pub fn figure(value: f64) -> String {
    fixed(value, 4).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// `0.125` as `12.5%`.
pub fn percent(ratio: f64) -> String {
    format!("{}%", figure(ratio * 100.0))
}

/// `1 class`, or `1,200 classes`.
pub fn count(n: usize, noun: &str) -> String {
    let ending = if n == 1 {
        ""
    } else if noun.ends_with('s') {
        "es"
    } else {
        "s"
    };
    format!("{} {noun}{ending}", grouped(&n.to_string()))
}

/// `a, b and c`, cut short after a dozen.
pub fn list<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items = items.into_iter();
    let mut named: Vec<String> = items.by_ref().take(12).map(|item| item.as_ref().to_owned()).collect();
    match items.count() {
        0 => {}
        more => named.push(format!("{} more", grouped(&more.to_string()))),
    }
    match named.pop() {
        Some(last) if !named.is_empty() => format!("{} and {last}", named.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A user's text in quotation marks, cut short so that a message stays readable.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("“{}…”", &text[..end]),
        None => format!("“{text}”"),
    }
}

/// Orders `2` before `10` and `10A` before `10B`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn runs(text: &str) -> impl Iterator<Item = (bool, usize, Vec<u8>)> {
        text.as_bytes().chunk_by(|x, y| x.is_ascii_digit() == y.is_ascii_digit()).map(|run| {
            let zeros = run.iter().take_while(|&&digit| digit == b'0').count();
            let is_word = !run[0].is_ascii_digit();
            (is_word, if is_word { 0 } else { run.len() - zeros }, run[zeros..].to_ascii_lowercase())
        })
    }
    runs(a).cmp(runs(b)).then_with(|| a.cmp(b))
}

/// The lower-case words of a heading or a search, with `camelCase` split.
pub fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for c in text.chars() {
        if c.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase());
        last = c;
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// With ASCII in place of the full-width digits, letters and signs that an Asian keyboard types.
pub(crate) fn narrowed(text: &str) -> Cow<'_, str> {
    let is_wide = |c: char| ('！'..='～').contains(&c);
    if text.is_ascii() || !text.contains(is_wide) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if is_wide(c) { char::from((c as u32 - 0xFEE0) as u8) } else { c }).collect()
}

/// The label that a class goes by: `Class 10a` and `10A` are the same class, and so are `03`, `3.0` and `3`.
pub fn class_label(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let lower = narrowed(&text).to_ascii_lowercase();
    let code = ["vehicle class", "class"].iter().find_map(|prefix| lower.strip_prefix(prefix)).unwrap_or(&lower);
    let code = code.trim_start_matches([' ', '_', '-']);
    let code = code.strip_suffix(".0").unwrap_or(code);
    let digits = code.bytes().take_while(u8::is_ascii_digit).count();
    let letters = code[digits..].trim_start();
    match code[..digits].parse::<u64>() {
        Ok(number) if letters.len() <= 1 && letters.bytes().all(|b| b.is_ascii_alphabetic()) => {
            format!("{number}{}", letters.to_ascii_uppercase())
        }
        _ => text,
    }
}

/// Whether two texts have one [label](class_label).
pub fn same_class(a: &str, b: &str) -> bool {
    // Short codes such as 3 and 10A are already labels, and are compared very often.
    let is_code = |text: &str| matches!(text.as_bytes(), [b'1'..=b'9', rest @ ..] if rest.len() < 3 && rest.iter().all(u8::is_ascii_alphanumeric));
    if is_code(a) && is_code(b) {
        return a.eq_ignore_ascii_case(b);
    }
    a == b || class_label(a).to_lowercase() == class_label(b).to_lowercase()
}

/// `Class 3` for a code, and the name itself for a name.
pub fn class_title(label: &str) -> String {
    if label.starts_with(|c: char| c.is_ascii_digit()) { format!("Class {label}") } else { label.to_owned() }
}
