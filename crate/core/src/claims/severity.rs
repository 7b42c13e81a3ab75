//! A claim's severity, given or from its injury codes.

use crate::notice::{Code, Notice, Result};
use crate::stats::Variable;
use crate::table::number::is_unknown;
use crate::table::{Coded, Column, Role, Roles};
use crate::text::{class_label, count, natural_order, words};

/// Severity 9 and no severity, which are modelled together.
const UNGRADED: &str = "9NA";
/// The grades of de Jong and Heller's Australian claims, which are written as words.
const GRADES: [(&str, u8); 7] =
    [("minor", 1), ("small", 2), ("medium", 3), ("high", 4), ("severe", 5), ("fatal", 6), ("not", 9)];

/// The highest of 1 to 6, and 9 only if there is nothing else.
pub fn severity_of_codes(last_digits: impl IntoIterator<Item = u8>) -> Option<u8> {
    last_digits.into_iter().filter(|digit| matches!(digit, 1..=6 | 9)).max_by_key(|digit| digit % 9)
}

/// A spreadsheet may pad a code, as in 640278.10, or round its severity away, as in 6.40E+05.
fn last_digit(code: &str) -> Option<u8> {
    let is_number = code.replace(',', ".").parse::<f64>().is_ok();
    let last = match code.split_once(['.', ',']) {
        _ if is_number && code.contains(['e', 'E']) => None,
        Some((_, rest)) if is_number && rest.bytes().skip(1).all(|digit| digit == b'0') => rest.bytes().next(),
        _ => code.bytes().last(),
    };
    last.filter(u8::is_ascii_digit).map(|digit| digit - b'0')
}

/// Each cell's last digit, with 0 for a blank.
fn last_digits(column: Column, notices: &mut Vec<Notice>) -> Result<Coded<u8>> {
    let texts = column.texts();
    let grade = |text: &str| {
        GRADES.iter().find(|(word, _)| words(text).first().is_some_and(|first| first == word)).map(|grade| grade.1)
    };
    if texts.entries.iter().any(|text| grade(text).is_some()) {
        notices.push(Notice::info(
            Code::InjuryWords,
            "Injuries in words were graded: minor 1, small 2, medium 3, high 4, severe 5, fatal 6, and not recorded 9.",
        ));
    }
    let digits = texts.map(|text| if is_unknown(text) { Some(0) } else { last_digit(text).or_else(|| grade(text)) });
    if let Some(row) = digits.find(Option::is_none) {
        return Err(column.unusable(row, Code::BadCode, "is not an injury code, which ends in its severity."));
    }
    Ok(digits.map(Option::unwrap_or_default))
}

/// `Yes` or `No` for each claim, and blank where it is not known.
pub(super) fn represented(column: Column) -> Result<Coded<&'static str>> {
    let answers = column.texts().map(|text| match words(text).concat().as_str() {
        "y" | "yes" | "true" | "1" | "represented" => Some("Yes"),
        "n" | "no" | "false" | "0" | "unrepresented" | "direct" | "notrepresented" => Some("No"),
        _ => is_unknown(text).then_some(""),
    });
    match answers.find(Option::is_none) {
        Some(row) => Err(column.unusable(row, Code::BadLabel, "should be yes or no.")),
        None => Ok(answers.map(Option::unwrap_or_default)),
    }
}

/// Each claim's severity. Severity 1 is split into `1Y` and `1N` where legal representation is known.
pub(super) fn severities(roles: &Roles, rows: usize, notices: &mut Vec<Notice>) -> Result<Variable> {
    let given = match roles.get(Role::Severity) {
        Some(column) => column.texts().map(|text| if is_unknown(text) { String::new() } else { class_label(text) }),
        None if roles.get(Role::Injury).is_none() => {
            notices.push(Notice::warning(
                Code::NoSeverity,
                "There is no column of severities or injury codes, so all claims are one severity.",
            ));
            Coded { codes: vec![0; rows], entries: vec!["All".to_owned()] }
        }
        None => {
            let columns =
                roles.all(Role::Injury).map(|column| last_digits(column, notices)).collect::<Result<Vec<_>>>()?;
            let codes: Vec<u32> = (0..rows)
                .map(|row| severity_of_codes(columns.iter().map(|digits| *digits.at(row))).unwrap_or(0).into())
                .collect();
            let [nines, blanks] =
                [9, 0].map(|digit| count(codes.iter().filter(|&&code| code == digit).count(), "claim"));
            let message = format!(
                "Severity is the highest among the injury codes. {UNGRADED} holds {nines} graded only 9, and \
                 {blanks} with no grade."
            );
            notices.push(Notice::info(Code::Severity, message));
            Coded {
                codes,
                entries: (0..10).map(|digit| if digit == 0 { String::new() } else { digit.to_string() }).collect(),
            }
        }
    };
    let legal = roles.get(Role::Legal).map(represented).transpose()?;
    let label = |row: usize| match (given.at(row).as_str(), legal.as_ref().map(|legal| *legal.at(row))) {
        ("" | "9", _) => UNGRADED,
        ("1", Some("Yes")) => "1Y",
        ("1", Some("No")) => "1N",
        (label, _) => label,
    };
    let mut known = hashbrown::HashMap::new();
    let mut labels = Coded { codes: Vec::with_capacity(rows), entries: Vec::new() };
    for label in (0..rows).map(label) {
        let code = *known.entry(label).or_insert_with(|| {
            labels.entries.push(label);
            labels.entries.len() as u32 - 1
        });
        labels.codes.push(code);
    }
    if labels.entries.len() > 100 {
        return Err(Notice::error(
            Code::TooLarge,
            "There are more than 100 severities. If that column holds injury codes, give it that role.",
        ));
    }
    Ok(Variable::of_labels("severity", labels, natural_order))
}
