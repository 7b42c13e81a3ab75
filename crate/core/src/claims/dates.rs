//! A column of dates, written as days, months, quarters or years.

use crate::date::Date;
use crate::notice::{Code, Notice, Result};
use crate::stats::{Kind, Variable};
use crate::table::number::is_unknown;
use crate::table::{Coded, Column, Grain, Timeline};

/// The time that a label stands for, in months from year 0. A day is a fraction of its month.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub start: f64,
    pub end: f64,
}

impl Span {
    pub fn middle(self) -> f64 {
        (self.start + self.end) / 2.0
    }

    /// The position of the period in which it starts.
    pub fn period(self, grain: Grain) -> f64 {
        grain.position(self.start as i32).into()
    }
}

/// Each claim's date of one kind, or `None` where it has none.
pub(super) struct Dates {
    pub spans: Coded<Option<Span>>,
    /// Quarters, unless the dates are given only as years.
    pub grain: Grain,
}

impl Dates {
    pub fn read(column: Column, notices: &mut Vec<Notice>) -> Result<Self> {
        let texts = column.dates(notices)?.map(|text| if super::columns::says_open(&text) { "".into() } else { text });
        let timeline = column.place(texts.clone())?.0;
        if timeline != Timeline::Days
            && timeline.grain().is_none()
            && texts.entries.iter().any(|text| !is_unknown(text))
        {
            return Err(column.error(
                texts.find(|text| !is_unknown(text)).unwrap_or(0),
                Code::BadPeriod,
                "is not a date, month, quarter or year. Correct the column, or mark it as not used.",
            ));
        }
        let span = |text: &str| match Date::parse(text) {
            Some(date) => {
                let start = f64::from(date.month_index()) + f64::from(date.day() - 1) / 31.0;
                Some(Span { start, end: start + 0.99 / 31.0 })
            }
            None => timeline.grain().zip(timeline.position(text)).map(|(grain, position)| Span {
                start: grain.start(position as i32).into(),
                end: grain.start(position as i32 + 1).into(),
            }),
        };
        let spans = texts.map(|text| span(&text));
        let is_yearly = spans.entries.iter().flatten().any(|span| span.end - span.start > 3.0);
        Ok(Self { spans, grain: timeline.grain().filter(|_| is_yearly).unwrap_or(Grain::Quarters) })
    }

    /// The rows whose date is a year's first or last day, a decade beyond every other: some systems' word for "not
    /// yet".
    pub fn far_off(&self) -> Vec<bool> {
        let starts = crate::stats::sorted_distinct(self.spans.entries.iter().flatten().map(|span| span.start));
        let is_year_end = |start: f64| start % 12.0 == 0.0 || start % 12.0 > 11.96;
        let far = match starts[..] {
            [.., before, last] if last - before > 120.0 && is_year_end(last) => Some(last),
            _ => None,
        };
        (0..self.spans.codes.len()).map(|row| far.is_some() && self.at(row).map(|span| span.start) == far).collect()
    }

    /// Takes away the dates of some rows.
    pub fn clear(&mut self, is_cleared: &[bool]) {
        let blank = self.spans.entries.len() as u32;
        self.spans.entries.push(None);
        self.spans
            .codes
            .iter_mut()
            .zip(is_cleared)
            .filter(|(_, is_cleared)| **is_cleared)
            .for_each(|(code, _)| *code = blank);
    }

    pub fn at(&self, row: usize) -> Option<Span> {
        *self.spans.at(row)
    }

    /// Each row's period, for terms to name. NaN where there is no date.
    pub fn variable(&self, name: &str, grain: Grain) -> Variable {
        Variable {
            name: name.to_owned(),
            kind: Kind::Period(Timeline::Calendar(grain)),
            values: self.spans.clone().map(|span| span.map_or(f64::NAN, |span| span.period(grain))),
        }
    }
}
