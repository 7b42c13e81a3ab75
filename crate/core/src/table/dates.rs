//! Dates and periods as databases, spreadsheets and other countries write them, put into the forms that a
//! [`Timeline`] reads. How a label is written is decided from its whole column, never from the label alone.

use super::figures::not_a_figure;
use super::grid::Cells;
use super::meaning::understood;
use super::number::{is_unknown, without_footnote};
use super::period::{Timeline, Unclear, looks_like_period};
use super::{Coded, Column, Table};
use crate::choice::Meaning;
use crate::choice::{Choice, Grain};
use crate::date::{Date, full_year};
use crate::notice::{Code, Level, Notice, Result};
use crate::text::{narrowed, quoted};
use std::borrow::Cow;

const ORDERS: [(Meaning, &str); 2] =
    [(Meaning::DayFirst, "The day is first"), (Meaning::MonthFirst, "The month is first")];

/// The serial numbers that are taken as dates: those of 1960 to 2099.
const SERIAL_DAYS: std::ops::Range<u32> = 21_916..73_051;

/// A way of writing dates as plain numbers.
#[derive(Clone, Copy, PartialEq)]
enum Compact {
    /// `20231231`
    Day,
    /// `202304` where no year has more than four periods.
    PaddedQuarter,
    /// `202310` or `2023.10`, or the financial year `201516`.
    Month,
    /// `20234`
    Quarter,
    /// A spreadsheet's count of days: `45291`.
    Serial,
    /// `2,018`
    GroupedYear,
}

impl Compact {
    /// The label in a form that a timeline reads. `None` if it is not written this way.
    fn read(self, text: &str) -> Option<String> {
        let (digits, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_whole = fraction.bytes().all(|digit| digit == b'0');
        let year = || full_year(digits.get(..4)?).filter(|year| (1900..2200).contains(year) && is_whole);
        let part = |from: usize, to: usize| digits.get(from..to)?.parse::<u32>().ok();
        match (self, digits.len()) {
            (Self::Day, 8) => Date::new(year()?, part(4, 6)?, part(6, 8)?).map(Date::iso),
            (Self::PaddedQuarter, 6) | (Self::Quarter, 5) => {
                Some(format!("{}Q{}", year()?, part(4, digits.len()).filter(|quarter| (1..=4).contains(quarter))?))
            }
            (Self::Month, 6) => Some(format!("{}-{:02}", year()?, part(4, 6)?)).filter(|text| looks_like_period(text)),
            (Self::Month, 4) if fraction.len() == 2 && (1..=12).contains(&fraction.parse::<u8>().ok()?) => {
                Some(format!("{}M{fraction}", full_year(digits)?))
            }
            (Self::Serial, 5) if fraction.bytes().all(|digit| digit.is_ascii_digit()) => {
                Date::from_serial(part(0, 5).filter(|days| SERIAL_DAYS.contains(days))?).map(Date::iso)
            }
            (Self::GroupedYear, _) if digits.get(1..)?.starts_with([',', ' ', '\u{a0}', '\u{202f}']) && is_whole => {
                let year: String = digits.chars().filter(char::is_ascii_digit).collect();
                Some(year).filter(|year| year.len() == 4 && looks_like_period(year))
            }
            _ => None,
        }
    }

    /// The way that most of a column's labels are written, if it is one of these.
    fn of(labels: &[Cow<str>]) -> Option<Self> {
        let known: Vec<&str> = labels.iter().map(|label| &**label).filter(|label| !is_unknown(label)).collect();
        let numbers = known.iter().filter(|label| !looks_like_period(label) && label.starts_with(char::is_numeric));
        let numbers: Vec<&str> = numbers.copied().collect();
        let read = |form: Self| numbers.iter().filter(|label| form.read(label).is_some()).count();
        let all = |form: Self| !numbers.is_empty() && read(form) == numbers.len();
        let ends_a_year = |ending: &str| numbers.iter().any(|label| label.ends_with(ending));
        let spans_years = || numbers.iter().any(|label| label.get(..4) != numbers[0].get(..4));
        if all(Self::PaddedQuarter) && ends_a_year("04") && ends_a_year("01") && spans_years() {
            Some(Self::PaddedQuarter)
        } else if all(Self::Quarter) {
            Some(Self::Quarter)
        } else {
            // One slip must not stop the others from being dates. It gets its own message later.
            [Self::Day, Self::Month, Self::Serial, Self::GroupedYear]
                .into_iter()
                .find(|&form| read(form) * 2 > numbers.len())
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Serial => "a spreadsheet's serial dates",
            Self::GroupedYear => "years",
            _ => "dates without their separators",
        }
    }
}

/// What a database writes where there is no date: the end of time, or its start.
fn is_placeholder(text: &str) -> bool {
    let mut parts = text.split(['/', '-', '.', ' ', 'T']);
    let date = [parts.next(), parts.next(), parts.next()];
    let has = |wanted: &[&str]| date.iter().flatten().any(|part| wanted.contains(part));
    matches!(text, "99991231" | "29991231" | "2958465" | "00000000" | "19000101")
        || date[2].is_some()
            && (has(&["9999", "9998", "4712", "3000", "2999", "1899", "1900", "1753", "0001", "0000"])
                || text.starts_with("2079-06-06")
                || has(&["2099"]) && has(&["31"]) && has(&["12", "Dec"]))
}

/// A date such as `3/4/2021`, whose day and month may be either way round.
struct Swappable {
    first: u32,
    second: u32,
    /// The date with those two numbers swapped.
    swapped: String,
}

fn day_and_month(text: &str) -> Option<Swappable> {
    let (first, rest) = text.split_once(['/', '-', '.']).filter(|(first, _)| first.len() <= 2)?;
    let (second, year) = rest.split_once(['/', '-', '.'])?;
    let swapped = format!("{second}/{first}/{year}");
    Some(Swappable { first: first.parse().ok()?, second: second.parse().ok()?, swapped })
}

/// What some labels show about the order of day and month.
#[derive(Default)]
struct Orders {
    /// How many dates read only with the day first.
    day_first: usize,
    /// How many read only with the month first.
    month_first: usize,
    /// The first two numbers of each date that reads both ways, as two different days.
    either: Vec<(u32, u32)>,
}

impl Orders {
    fn of<'a>(labels: impl Iterator<Item = &'a str>) -> Self {
        let mut orders = Self::default();
        for label in labels {
            let Some(Swappable { first, second, swapped }) = day_and_month(label) else { continue };
            match (Date::parse(label).is_some(), Date::parse(&swapped).is_some()) {
                (true, false) => orders.day_first += 1,
                (false, true) => orders.month_first += 1,
                (true, true) if first != second => orders.either.push((first, second)),
                _ => {}
            }
        }
        orders
    }

    /// The order that the dates which read only one way show.
    fn shown(&self) -> Option<Meaning> {
        let order = if self.month_first > self.day_first { Meaning::MonthFirst } else { Meaning::DayFirst };
        (self.day_first + self.month_first > 0).then_some(order)
    }

    /// The order in which the dates fall on the same day of each month, as the starts of periods do.
    fn regular(&self) -> Option<Meaning> {
        let Some(&(day, month)) = self.either.first() else { return Some(Meaning::DayFirst) };
        let all = |test: &dyn Fn(u32, u32) -> bool| self.either.iter().all(|&(first, second)| test(first, second));
        let starts_quarters =
            self.either.len() > 1 && all(&|first, _| first % 3 == 1) && !all(&|first, _| first == day);
        if all(&|first, _| first == day) && (day == 1 || !all(&|_, second| second == month)) {
            Some(Meaning::DayFirst)
        } else {
            (all(&|_, second| second == 1) && (starts_quarters || self.either.len() > 11))
                .then_some(Meaning::MonthFirst)
        }
    }
}

/// A date rewritten with its day first, if `order` says that its month is. Any other label is unchanged.
fn in_order(label: Cow<'_, str>, order: Meaning) -> Cow<'_, str> {
    match day_and_month(&label) {
        Some(Swappable { swapped, .. }) if order == Meaning::MonthFirst && Date::parse(&swapped).is_some() => {
            swapped.into()
        }
        _ => label,
    }
}

/// The day in eastern Australia of a time in UTC, where that is the day after the one written.
fn next_day_here(text: &str) -> Option<Date> {
    let is_utc = ["Z", "UTC", "GMT", "+00:00", "+0000", "+00"].iter().any(|zone| text.ends_with(zone));
    let (before, after) = text.split_once(':').filter(|_| is_utc)?;
    let (hour, minute): (u32, u32) = (before.rsplit([' ', 'T']).next()?.parse().ok()?, after.get(..2)?.parse().ok()?);
    let hour = if after.contains("PM") {
        hour % 12 + 12
    } else if after.contains("AM") {
        hour % 12
    } else {
        hour
    };
    // 13:00 and 13:30 are midnights in summer time, and 23:59 is how some systems write the end of the day itself.
    let is_next = hour >= 14 && (hour, minute) != (23, 59) || hour == 13 && minute % 30 == 0;
    Date::from_day_index(Date::parse(text).filter(|_| is_next)?.day_index() + 1)
}

/// A label without a line number or a footnote's mark. A placeholder for no date becomes blank.
fn tidied(text: &str) -> Cow<'_, str> {
    // A statutory return numbers its lines, as in `3. 2021`.
    let is_numbered = |(number, rest): &(&str, &str)| {
        number.len() <= 2
            && number.parse::<u8>().is_ok()
            && rest.len() >= 4
            && looks_like_period(rest)
            && Date::parse(text).is_none()
    };
    let text = text.split_once(". ").filter(is_numbered).map_or(text, |(_, rest)| rest);
    if is_placeholder(text) { Cow::Borrowed("") } else { narrowed(without_footnote(text)) }
}

/// For each column, the period that its heading names.
pub(super) fn headed_periods(headings: &[Vec<String>]) -> Vec<Option<String>> {
    let parts = || headings.iter().flatten().filter(|part| part.starts_with(char::is_numeric));
    let order = Orders::of(parts().map(String::as_str)).shown().unwrap_or(Meaning::DayFirst);
    let numbers: Vec<Cow<str>> = parts().map(|part| tidied(part)).collect();
    // Classes and ages can be numbers too, so there must be several, and serial dates must start or end months.
    let compact = Compact::of(&numbers).filter(|&form| {
        let dates: Vec<String> = numbers.iter().filter_map(|number| form.read(number)).collect();
        let bounds_month = |date: Date| [0, 1].into_iter().any(|days| date.plus_days(days).day() == 1);
        dates.len() > 1
            && (form != Compact::Serial || dates.iter().filter_map(|date| Date::parse(date)).all(bounds_month))
    });
    let period = |part: &String| {
        let label = in_order(tidied(part), order);
        compact.and_then(|form| form.read(&label)).or_else(|| looks_like_period(&label).then(|| label.into_owned()))
    };
    headings.iter().map(|heading| heading.iter().rev().find_map(period)).collect()
}

impl<'t> Column<'t> {
    /// The order in which this column's dates always come before, or always after, another column's.
    fn order_in_sequence(self) -> Option<Meaning> {
        let rows = 0..self.table.len().min(2_000);
        self.table.columns().filter(|other| other.index != self.index).find_map(|other| {
            let holds = |order: Meaning| {
                let date = |column: Column, row| Date::parse(&in_order(tidied(column.text(row)), order));
                let pairs: Vec<(Date, Date)> =
                    rows.clone().filter_map(|row| date(self, row).zip(date(other, row))).collect();
                pairs.iter().all(|(own, other)| own <= other) || pairs.iter().all(|(own, other)| own >= other)
            };
            match ORDERS.map(|(order, _)| holds(order)) {
                [true, false] => Some(Meaning::DayFirst),
                [false, true] => Some(Meaning::MonthFirst),
                _ => None,
            }
        })
    }

    /// The order of another column's dates, if they have one and this column's do not show or have their own.
    pub(super) fn order_like(self, other: Column) -> Option<Meaning> {
        let (labels, others) = (self.texts().map(tidied), other.texts().map(tidied));
        let [own, theirs] = [&labels, &others].map(|labels| Orders::of(labels.entries.iter().map(|label| &**label)));
        let is_open = own.shown().is_none() && self.subject().chosen(&ORDERS.map(|(order, _)| order)).is_none();
        let has_order = theirs.shown().is_some() || !theirs.either.is_empty();
        (is_open && has_order).then(|| other.date_order(&others, &mut Vec::new()).ok())?
    }

    /// Whether the day or the month is first: from this column, then from the table's other dates, and else a question.
    fn date_order(self, labels: &Coded<Cow<str>>, notices: &mut Vec<Notice>) -> Result<Meaning> {
        let own = Orders::of(labels.entries.iter().map(|label| &**label));
        if own.month_first == 0 && own.either.is_empty() {
            return Ok(Meaning::DayFirst);
        }
        if let Some(order) = self.subject().chosen(&ORDERS.map(|(order, _)| order)) {
            return Ok(order);
        }
        let elsewhere = || {
            let texts = self.table.grid.columns.iter().flat_map(Cells::sample);
            Some(Orders::of(texts)).filter(|all| all.day_first == 0 || all.month_first == 0)?.shown()
        };
        let reads_both_ways = |label: &Cow<str>| !Orders::of([&**label].into_iter()).either.is_empty();
        let about = |row: Option<usize>, code, problem: &str, current| {
            let answers = ORDERS.iter().filter(|(order, _)| Some(*order) != current);
            answers.fold(self.error(row.unwrap_or(0), code, problem), |notice, &(meaning, label)| {
                notice.fix(label, Choice::Means { column: None, meaning })
            })
        };
        let Some(order) = own.shown().or_else(elsewhere).or_else(|| own.regular()).or_else(|| self.order_in_sequence())
        else {
            let problem = "could have its day or its month first, and so could every date here. Say which.";
            return Err(about(labels.find(reads_both_ways), Code::DateOrder, problem, None));
        };
        let only_month_first = labels.find(|label| Orders::of([&**label].into_iter()).month_first > 0);
        if own.day_first > 0 && own.month_first > 0 {
            let problem = "has its month first, and other dates here have the day first. \
                           Those that read both ways may be misread.";
            notices.push(Notice {
                level: Level::Warning,
                ..about(only_month_first, Code::MonthFirst, problem, Some(order))
            });
        } else if order == Meaning::MonthFirst {
            let problem = format!("has its month first, so all of {} was read that way.", quoted(&self.name()));
            let row = only_month_first.or_else(|| labels.find(reads_both_ways));
            notices.push(Notice { level: Level::Info, ..about(row, Code::MonthFirst, &problem, Some(order)) });
        }
        Ok(order)
    }

    /// Its labels in forms that [`Date::parse`] and a [`Timeline`] read. A placeholder for no date is blank.
    pub(crate) fn dates(self, notices: &mut Vec<Notice>) -> Result<Coded<Cow<'t, str>>> {
        let texts = self.texts();
        if let Some(row) = texts.find(|text| is_placeholder(text)) {
            let message = format!("{} in {} stands for no date.", quoted(self.text(row)), quoted(&self.name()));
            notices.push(self.pointing(understood(message), row));
        }
        let mut labels = texts.map(tidied);
        if let Some(form) = Compact::of(&labels.entries) {
            let row = labels.find(|label| form.read(label).is_some()).unwrap_or(0);
            labels = labels.map(|label| form.read(&label).map_or(label, Cow::Owned));
            let (name, example) = (quoted(&self.name()), self.text(row));
            notices.push(understood(format!("{name} holds {}: {example} is {}.", form.noun(), labels.at(row))));
        }
        let order = self.date_order(&labels, notices)?;
        labels = labels.map(|label| in_order(label, order));
        let moved = labels.find(|label| next_day_here(label).is_some());
        if let Some(row) = moved.filter(|_| self.subject().chosen(&[Meaning::AsWritten]).is_none()) {
            labels = labels.map(|label| next_day_here(&label).map_or(label, |date| date.iso().into()));
            let problem = format!(
                "is in the UTC time zone, so it was read as {}, its day in eastern Australia. So were the others.",
                labels.at(row)
            );
            let notice = Notice { level: Level::Warning, ..self.error(row, Code::TimeZone, &problem) };
            notices.push(
                notice.fix("Keep the dates as written", Choice::Means { column: None, meaning: Meaning::AsWritten }),
            );
        }
        Ok(labels)
    }

    /// Whether most of its entries are dates or periods, in any of the forms that are read.
    pub(crate) fn holds_periods(self) -> bool {
        let labels: Vec<Cow<str>> = (0..self.table.len().min(200)).map(|row| tidied(self.text(row))).collect();
        let compact = Compact::of(&labels);
        let is_period = |label: &&Cow<str>| {
            looks_like_period(&in_order(Cow::Borrowed(label), Meaning::MonthFirst))
                || compact.is_some_and(|form| form.read(label).is_some())
        };
        let known = || labels.iter().filter(|label| !is_unknown(label));
        known().filter(is_period).count() * 5 > known().count() * 4
    }

    /// Its first known labels, however far down they are. `None` if it has none.
    fn first_labels(self) -> Option<Vec<Cow<'t, str>>> {
        let filled = (0..self.table.len()).map(|row| self.text(row)).filter(|text| !text.is_empty());
        let known = filled
            .filter(|text| !is_unknown(text))
            .take(2_000)
            .map(tidied)
            .filter(|label| label.contains(char::is_numeric));
        let labels: Vec<Cow<str>> = known.take(100).collect();
        (!labels.is_empty()).then_some(labels)
    }

    /// Whether most of its labels with digits pass a test, once they are in a form that a timeline reads.
    fn mostly(self, test: fn(&str) -> bool) -> Option<bool> {
        let Some(labels) = self.first_labels() else {
            // Words alone are a flag or a remark, unless they only say that there is no date yet.
            let mut texts =
                self.table.cells(self.index).sample().filter(|text| !self.heading().iter().any(|own| own == text));
            return texts
                .any(|text| {
                    ["y", "n", "yes", "no", "true", "false"].contains(&text.to_lowercase().as_str())
                        || text.len() > 12 && !is_placeholder(text)
                })
                .then_some(false);
        };
        let compact = Compact::of(&labels);
        let passes = |label: &&Cow<str>| match compact.and_then(|form| form.read(label)) {
            Some(read) => test(&read),
            None => test(&in_order(Cow::Borrowed(label), Meaning::MonthFirst)),
        };
        Some(labels.iter().filter(passes).count() * 2 > labels.len())
    }

    /// Whether it holds single days, in any of the forms that are read. `None` if it is blank throughout.
    pub(crate) fn holds_days(self) -> Option<bool> {
        self.mostly(|label| Date::parse(label).is_some())
    }

    /// As [`Self::holds_days`], but months, quarters and years will do too.
    pub(crate) fn holds_days_or_periods(self) -> Option<bool> {
        self.mostly(looks_like_period)
    }

    /// Each row's position in time, with NaN where it is unknown.
    pub fn periods(self) -> Result<(Timeline, Coded<f64>)> {
        self.read_periods(&mut Vec::new())
    }

    /// [`Self::periods`], with notices of how the dates were read.
    pub(crate) fn read_periods(self, notices: &mut Vec<Notice>) -> Result<(Timeline, Coded<f64>)> {
        match self.dates(notices) {
            Ok(labels) => self.place(labels),
            // Where both orders give the same periods, there is nothing to ask.
            Err(question) => {
                let [day_first, month_first] =
                    ORDERS.map(|(order, _)| self.place(self.texts().map(|text| in_order(tidied(text), order))).ok());
                day_first.filter(|periods| Some(periods) == month_first.as_ref()).ok_or(question)
            }
        }
    }

    /// The timeline and positions of its labels, as [`Self::dates`] gives them.
    pub(crate) fn place(self, labels: Coded<Cow<str>>) -> Result<(Timeline, Coded<f64>)> {
        let known: Vec<&str> = labels.entries.iter().map(|label| &**label).filter(|label| !is_unknown(label)).collect();
        let timeline = self.table.timeline(&known, |odd, problem| {
            let formula = labels.find(|label| label.starts_with('='));
            let problem = formula.map_or(problem, |row| not_a_figure(self.text(row), ""));
            self.error(formula.or(labels.find(|label| label == known[odd])).unwrap_or(0), Code::BadPeriod, problem)
        })?;
        let position = timeline.positions(&known);
        let entries = labels.entries.iter().map(|label| position(label).unwrap_or(f64::NAN)).collect();
        drop(position);
        Ok((timeline, Coded { codes: labels.codes, entries }))
    }
}

/// A label written as a plain number, in the form that a timeline reads. Choices in a study may name periods that way.
pub(super) fn expanded(label: &str, grain: Grain) -> Option<String> {
    let six_digits = if grain == Grain::Quarters { Compact::PaddedQuarter } else { Compact::Month };
    [Compact::Day, six_digits, Compact::Month, Compact::Quarter, Compact::Serial]
        .into_iter()
        .find_map(|form| form.read(label))
}

impl Table {
    /// The timeline of some labels. `at` makes an error about the label at an index.
    pub fn timeline(&self, labels: &[&str], at: impl Fn(usize, &str) -> Notice) -> Result<Timeline> {
        let chosen = self
            .choices()
            .iter()
            .rev()
            .find_map(|choice| if let Choice::Periods(grain) = choice { Some(*grain) } else { None });
        let unlike = "is not a period like the others. \
                      Write them all one way, such as 2015/16, 2015, 2015Q3 or 1/7/2015 with the day first.";
        Timeline::of(labels, chosen).map_err(|unclear| match unclear {
            Unclear::Odd(odd) => at(odd, unlike),
            Unclear::YearOrMonth => at(0, "could be a financial year or a month. Say which.")
                .fix("A financial year", Choice::Periods(Grain::FinancialYears))
                .fix("A month", Choice::Periods(Grain::Months)),
        })
    }
}
