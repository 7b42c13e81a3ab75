//! Calendar dates, read day first.

use chrono::{Datelike, Months, NaiveDate};
use std::fmt;

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The day index of 30 December 1899, from which spreadsheets count.
const SERIAL_ZERO: i32 = 693_594;

/// Stored as `2016-07-01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ts", derive(ts_rs::TS), ts(as = "String", rename = "IsoDate"))]
#[serde(try_from = "String", into = "String")]
pub struct Date(NaiveDate);

/// The number of a month written in words, in full or by its first three letters or more.
pub fn month_number(word: &str) -> Option<u32> {
    let word = word.to_ascii_lowercase();
    let found = MONTHS.iter().position(|name| word.len() >= 3 && name.to_ascii_lowercase().starts_with(&word));
    found.map(|index| index as u32 + 1)
}

/// A year of four digits, or of two for 1960 to 2059.
pub fn full_year(digits: &str) -> Option<i32> {
    let year: i32 = digits.parse().ok().filter(|_| digits.bytes().all(|b| b.is_ascii_digit()))?;
    match digits.len() {
        2 => Some(year + if year < 60 { 2000 } else { 1900 }),
        4 if (1800..2300).contains(&year) => Some(year),
        _ => None,
    }
}

impl Date {
    /// The first day that a table may name.
    pub const EARLIEST: Self = Self(NaiveDate::from_ymd_opt(1800, 1, 1).unwrap());
    /// The last.
    pub const LATEST: Self = Self(NaiveDate::from_ymd_opt(2299, 12, 31).unwrap());

    /// `None` for a day that the calendar does not have.
    pub fn new(year: i32, month: u32, day: u32) -> Option<Self> {
        NaiveDate::from_ymd_opt(year, month, day).map(Self)
    }

    /// Reads `2016-07-01`, `1/7/2016`, `1.7.16`, `1 July 2016` and `July 1, 2016`. A time of day is ignored.
    pub fn parse(text: &str) -> Option<Self> {
        let day_part = match text.find(':') {
            Some(colon) => &text[..text[..colon].rfind([' ', 'T'])?],
            None => text,
        };
        let mut parts = day_part.split(['/', '-', '.', ' ', ',', '–']).filter(|part| !part.is_empty());
        let (a, b, c, None) = (parts.next()?, parts.next()?, parts.next()?, parts.next()) else { return None };
        let (year, month, day) = match month_number(a) {
            Some(_) => (c, a, b),
            None if a.len() == 4 && full_year(a).is_some() => (a, b, c),
            None => (c, b, a),
        };
        let day = ["st", "nd", "rd", "th"].iter().find_map(|ending| day.strip_suffix(ending)).unwrap_or(day);
        Self::new(full_year(year)?, month_number(month).or_else(|| month.parse().ok())?, day.parse().ok()?)
    }

    /// Months since January of the year 0.
    pub fn month_index(self) -> i32 {
        self.0.year() * 12 + self.0.month0() as i32
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u32 {
        self.0.day()
    }

    /// Days since the start of the common era. The difference of two is the days between them.
    pub fn day_index(self) -> i32 {
        self.0.num_days_from_ce()
    }

    /// The inverse of [`Date::day_index`].
    pub fn from_day_index(index: i32) -> Option<Self> {
        NaiveDate::from_num_days_from_ce_opt(index).map(Self)
    }

    /// The date of a spreadsheet's serial number, from March 1900 on.
    pub(crate) fn from_serial(days: u32) -> Option<Self> {
        Self::from_day_index(SERIAL_ZERO + i32::try_from(days).ok()?)
    }

    pub(crate) fn serial(self) -> i32 {
        self.day_index() - SERIAL_ZERO
    }

    pub(crate) fn plus_days(self, days: i32) -> Self {
        Self::from_day_index(self.day_index() + days).unwrap_or(self)
    }

    /// The last day of cover that starts on this date.
    pub fn end_of_term(self, months: u32) -> Self {
        let Some(anniversary) = self.0.checked_add_months(Months::new(months)) else { return self };
        // Cover from the 31st that ends in a shorter month runs to that month's last day.
        if anniversary.day() < self.0.day() {
            Self(anniversary)
        } else {
            Self(anniversary.pred_opt().unwrap_or(anniversary))
        }
    }

    /// The first day of cover that ends on this date.
    pub(crate) fn start_of_term(self, months: u32) -> Self {
        self.plus_days(1).0.checked_sub_months(Months::new(months)).map_or(self, Self)
    }

    /// As in `2016-07-01`.
    pub fn iso(self) -> String {
        format!("{:04}-{:02}-{:02}", self.0.year(), self.0.month(), self.0.day())
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {} {}", self.0.day(), MONTHS[self.0.month0() as usize], self.0.year())
    }
}

impl TryFrom<String> for Date {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text)
            .ok_or_else(|| format!("{} is not a date. Write it as 2016-07-01", crate::text::quoted(&text)))
    }
}

impl From<Date> for String {
    fn from(date: Date) -> Self {
        date.iso()
    }
}
