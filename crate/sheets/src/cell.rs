//! A cell's value as the text that means what the sheet shows.

use calamine::DataRef;
use ratebook_core::table::SheetFact;

/// How a number format comes by its per cent sign.
#[derive(Clone, Copy)]
enum Percent {
    /// As in `0%`, which shows 0.05 as 5%.
    Multiplied,
    /// As in `0"%"`, which shows 5 as 5%.
    Literal,
}

/// What a number format says about the meaning of its figures.
#[derive(Clone, Copy, Default)]
pub struct Shown {
    percent: Option<Percent>,
    /// Whether the figures are shown in thousands or millions. The text still has them in full.
    pub scaling: Option<SheetFact>,
}

impl Shown {
    /// From a format's code, such as `0.0%` or `#,##0,`. Only its section for positive figures counts.
    pub fn of(code: &str) -> Self {
        let (mut symbols, mut literal, mut characters) = (String::new(), String::new(), code.chars());
        while let Some(character) = characters.next() {
            match character {
                ';' => break,
                '"' => literal.extend(characters.by_ref().take_while(|&next| next != '"')),
                '\\' => literal.extend(characters.next()),
                '[' => drop(characters.by_ref().find(|&next| next == ']')),
                '_' | '*' => drop(characters.next()),
                other => symbols.push(other),
            }
        }
        // Each comma straight after the last digit, or before the point, divides by a thousand.
        let digits = ['0', '#', '?'];
        let after_digits = symbols.rfind(digits).map_or("", |last| &symbols[last + 1..]);
        let before_point = symbols.split_once('.').map_or("", |(whole, _)| whole);
        let commas = after_digits.chars().take_while(|&c| c == ',').count()
            + before_point.chars().rev().take_while(|&c| c == ',').count();
        let percent = if symbols.contains('%') {
            Some(Percent::Multiplied)
        } else {
            literal.contains('%').then_some(Percent::Literal)
        };
        let scaling = match commas {
            1 => Some(SheetFact::ShownInThousands),
            2 => Some(SheetFact::ShownInMillions),
            _ => None,
        };
        Self { percent, scaling }
    }
}

fn figure(number: f64) -> String {
    // Excel shows fifteen digits, and the rest are noise from binary arithmetic.
    let text = format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string();
    // A workbook's number is never in doubt, but `1.234` would be.
    if text.find('.').is_some_and(|point| point + 4 == text.len()) { text + "0" } else { text }
}

/// A percentage keeps its sign, and a date is written as `2015-06-30`.
pub fn text(value: &DataRef, shown: Shown) -> String {
    match (value, shown.percent) {
        (DataRef::Float(number), Some(Percent::Multiplied)) => figure(number * 100.0) + "%",
        (DataRef::Float(number), Some(Percent::Literal)) => figure(*number) + "%",
        (DataRef::Float(number), None) => figure(*number),
        (DataRef::DateTime(date), _) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        (other, _) => calamine::Data::from(other.clone()).to_string(),
    }
}
