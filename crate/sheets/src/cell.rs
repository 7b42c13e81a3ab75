//! A cell's value as the text that means what the sheet shows.

use calamine::DataRef;
use ratebook_core::table::SheetFact;

/// What a number format says about the meaning of its figures.
#[derive(Clone, Copy, Default)]
pub struct Shown {
    /// A per cent sign, and whether the format also multiplies by 100.
    percent: Option<bool>,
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
        Self {
            percent: if symbols.contains('%') { Some(true) } else { literal.contains('%').then_some(false) },
            scaling: [None, Some(SheetFact::ShownInThousands), Some(SheetFact::ShownInMillions)]
                .get(commas)
                .copied()
                .flatten(),
        }
    }
}

fn figure(number: f64) -> String {
    // Excel shows fifteen digits, and the rest are noise from binary arithmetic.
    let text = format!("{number:.14e}").parse::<f64>().unwrap_or(number).to_string();
    // A workbook's number is never in doubt, but `1.234` would be.
    if text.find('.').is_some_and(|point| point + 4 == text.len()) { text + "0" } else { text }
}

pub fn text(value: &DataRef, shown: Shown) -> String {
    match (value, shown) {
        (DataRef::Float(number), Shown { percent: Some(multiplies), .. }) => {
            figure(number * if multiplies { 100.0 } else { 1.0 }) + "%"
        }
        (DataRef::Float(number), _) => figure(*number),
        (DataRef::DateTime(date), _) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        (other, _) => calamine::Data::from(other.clone()).to_string(),
    }
}
