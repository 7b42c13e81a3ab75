//! Periods: their labels, and their places in time.
//!
//! ```text
//! Written as                        Period          Position
//! 2015, CY2015, AY2015              year            2015
//! 2015/16, 2015-2016, FY16          financial year  2015, in which it starts
//! 2015Q3, Q3 2015, Sep 2015 qtr     quarter         4 × 2015 + 2
//! 2015-07, 2015M7, Jul 2015         month           12 × 2015 + 6
//! ```
//!
//! Dates and months stand for the periods that their spacing shows. `2001-02` is a financial year or a month, as the
//! rest of its column is. A month's index, here and elsewhere, is its position in the last row.

use crate::choice::Grain;
use crate::date::{Date, full_year, month_number};
use crate::text::natural_order;

// Months of the year, where January is 0.
const JUNE: i32 = 5;
const JULY: i32 = 6;

/// One label, read without regard to its column.
#[derive(Clone, Copy, PartialEq)]
enum Written {
    Number(f64),
    /// Starts in July of this year.
    FinancialYear(i32),
    /// These two hold the first month's index.
    Quarter(i32),
    Month(i32),
    /// `2001-02`: the financial year, or February.
    YearOrMonth(i32),
    Day(Date),
}

/// The sorts of label, among which a column votes. A tie goes to the later one.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// It names no time.
    Name,
    Number,
    FinancialYear,
    Quarter,
    Month,
    Day,
    YearOrMonth,
}

impl Kind {
    /// Those that a whole column can be: all but the last.
    const SETTLED: [Self; 6] = [Self::Name, Self::Number, Self::FinancialYear, Self::Quarter, Self::Month, Self::Day];

    fn of(period: &Option<Written>) -> Self {
        match period {
            None => Self::Name,
            Some(Written::Number(_)) => Self::Number,
            Some(Written::FinancialYear(_)) => Self::FinancialYear,
            Some(Written::Quarter(_)) => Self::Quarter,
            Some(Written::Month(_)) => Self::Month,
            Some(Written::Day(_)) => Self::Day,
            Some(Written::YearOrMonth(_)) => Self::YearOrMonth,
        }
    }
}

fn written(text: &str) -> Option<Written> {
    if text.len() > 40 {
        return None;
    }
    let text = super::number::without_footnote(text);
    if let Ok(number) = text.parse::<f64>() {
        return number.is_finite().then_some(Written::Number(number));
    }
    // The commonest label, 1995/96, takes a short way round the rest.
    let is_two_numbers = matches!(text.as_bytes(), [_, _, _, _, b'/' | b'-', b'0'..=b'9', b'0'..=b'9'])
        && text.as_bytes()[..4].iter().all(u8::is_ascii_digit);
    if is_two_numbers && let Some(year) = full_year(&text[..4]).filter(|year| text[5..].parse() == Ok((year + 1) % 100))
    {
        return Some(if (1..=12).contains(&((year + 1) % 100)) {
            Written::YearOrMonth(year)
        } else {
            Written::FinancialYear(year)
        });
    }
    if let Some(date) = Date::parse(text) {
        return Some(Written::Day(date));
    }
    written_in_parts(text)
}

/// Reads a label by its runs of letters and of digits, such as `fy` and `16`.
fn written_in_parts(text: &str) -> Option<Written> {
    let lower = text.to_ascii_lowercase();
    let runs = lower.as_bytes().chunk_by(|a, b| {
        a.is_ascii_digit() == b.is_ascii_digit() && a.is_ascii_alphabetic() == b.is_ascii_alphabetic()
    });
    let parts: Vec<&str> =
        runs.filter(|run| run[0].is_ascii_alphanumeric()).filter_map(|run| str::from_utf8(run).ok()).collect();
    let month =
        |year: &str, month: u32| Some(full_year(year)? * 12 + month as i32 - 1).filter(|_| (1..=12).contains(&month));
    let quarter = |year: &str, q: &str| {
        Some(Written::Quarter(month(year, q.parse::<u32>().ok().filter(|q| (1..=4).contains(q))? * 3 - 2)?))
    };
    let follows = |start: &str, end: &str| {
        full_year(start)
            .filter(|year| [format!("{:02}", (year + 1) % 100), (year + 1).to_string()].iter().any(|next| next == end))
    };
    match parts[..] {
        ["fy", end] => Some(Written::FinancialYear(full_year(end)? - 1)),
        ["fy", start, end] => follows(start, end).map(Written::FinancialYear),
        ["cy" | "ay", year] => Some(Written::Number(full_year(year)?.into())),
        [year, "q", q] | ["q", q, year] | [q, "q", year] if q.len() == 1 => quarter(year, q),
        [name, year, "qtr" | "quarter"] | [name, "qtr" | "quarter", year] => {
            Some(Written::Quarter(month(year, month_number(name)?)? / 3 * 3))
        }
        [year, "m", number] => month(year, number.parse().ok()?).map(Written::Month),
        [name, year] | [year, name] if month_number(name).is_some() => {
            month(year, month_number(name)?).map(Written::Month)
        }
        [_, _] if !text.contains(['/', '-', '–', '—', '−', '_']) || !text.starts_with(|c: char| c.is_ascii_digit()) => {
            None
        }
        [a, b] => match (follows(a, b), b.parse().ok().filter(|_| a.len() == 4).and_then(|number| month(a, number))) {
            (Some(year), Some(_)) => Some(Written::YearOrMonth(year)),
            (Some(year), None) => Some(Written::FinancialYear(year)),
            (None, Some(index)) => Some(Written::Month(index)),
            (None, None) => month(b, a.parse().ok().filter(|_| b.len() == 4)?).map(Written::Month),
        },
        _ => None,
    }
}

fn is_calendar_year(number: f64) -> bool {
    number.fract() == 0.0 && (1900.0..2200.0).contains(&number)
}

/// A year, financial year, quarter, month or date. Other plain numbers are not.
pub fn looks_like_period(text: &str) -> bool {
    written(text).is_some_and(|period| !matches!(period, Written::Number(number) if !is_calendar_year(number)))
}

/// How a column's periods are counted. Each period has a position, and the next period's is one more.
#[derive(Clone, Debug, PartialEq)]
pub enum Timeline {
    /// Plain numbers, such as development ages. Each is its own position.
    Numbers,
    /// Years, quarters or months, at the positions that [`Grain::position`] gives.
    Calendar(Grain),
    /// Dates that are too close together to stand for periods. A position is a day's index.
    Days,
    /// Labels that name no time, in their natural order.
    Named(Vec<String>),
}

/// Why some labels make no timeline.
pub enum Unclear {
    /// The label at this index is not of the same kind as the others.
    Odd(usize),
    /// The only label is one like `2001-02`.
    YearOrMonth,
}

impl Grain {
    /// The length of one period.
    pub fn months(self) -> i32 {
        match self {
            Self::Years | Self::FinancialYears => 12,
            Self::Quarters => 3,
            Self::Months => 1,
        }
    }

    /// The month in which its year starts, where January is 0.
    fn first_month(self) -> i32 {
        if self == Self::FinancialYears { JULY } else { 0 }
    }

    /// The position of the period that holds a month.
    pub fn position(self, month: i32) -> i32 {
        (month - self.first_month()).div_euclid(self.months())
    }

    /// The first month of the period at a position.
    pub fn start(self, position: i32) -> i32 {
        position.saturating_mul(self.months()).saturating_add(self.first_month())
    }

    /// How the period at a position is written: `2015`, `2015/16`, `2015Q3` or `2015-07`.
    pub fn label(self, position: i32) -> String {
        match self {
            Self::Years => position.to_string(),
            Self::FinancialYears => format!("{position}/{:02}", (position % 100 + 1) % 100),
            Self::Quarters => format!("{}Q{}", position / 4, position % 4 + 1),
            Self::Months => format!("{}-{:02}", position / 12, position % 12 + 1),
        }
    }

    /// Its name in a message, in the plural.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Years => "calendar years",
            Self::FinancialYears => "financial years",
            Self::Quarters => "quarters",
            Self::Months => "months",
        }
    }
}

impl Timeline {
    /// Decides from all of a column's labels what each one means.
    pub fn of(labels: &[&str], chosen: Option<Grain>) -> Result<Self, Unclear> {
        let read: Vec<Option<Written>> = labels.iter().map(|label| written(label)).collect();
        let mut votes = [0; Kind::SETTLED.len() + 1];
        read.iter().for_each(|period| votes[Kind::of(period) as usize] += 1);
        let undecided = votes[Kind::YearOrMonth as usize];
        if undecided == read.len() && !read.is_empty() {
            let several = read.iter().any(|period| *period != read[0]);
            return chosen.or(several.then_some(Grain::FinancialYears)).map(Self::Calendar).ok_or(Unclear::YearOrMonth);
        }
        // `2001-02` sides with whichever of its two meanings the column shows, and with financial years in a tie.
        let (months, years) = (votes[Kind::Month as usize], votes[Kind::FinancialYear as usize]);
        let side = if months > years && (months > 1 || undecided <= 1) { Kind::Month } else { Kind::FinancialYear };
        votes[side as usize] += undecided;
        let usual = Kind::SETTLED.into_iter().max_by_key(|&kind| votes[kind as usize]).unwrap_or(Kind::Name);
        let is_usual = |kind: Kind| kind == usual || kind == Kind::YearOrMonth && usual == side;
        if let Some(odd) = read.iter().position(|period| !is_usual(Kind::of(period))) {
            return Err(Unclear::Odd(odd));
        }
        let is_year =
            |period: &Option<Written>| matches!(period, Some(Written::Number(year)) if is_calendar_year(*year));
        Ok(match usual {
            Kind::Name => {
                let mut names: Vec<String> = labels.iter().map(|&label| label.to_owned()).collect();
                names.sort_by(|a, b| natural_order(a, b));
                names.dedup();
                Self::Named(names)
            }
            Kind::Number if read.iter().all(is_year) => Self::Calendar(Grain::Years),
            Kind::Number => Self::Numbers,
            Kind::FinancialYear => Self::Calendar(Grain::FinancialYears),
            Kind::Quarter => Self::Calendar(chosen.filter(|grain| grain.months() > 3).unwrap_or(Grain::Quarters)),
            Kind::Month | Kind::Day | Kind::YearOrMonth => {
                chosen.or_else(|| spacing(&read)).map_or(Self::Days, Self::Calendar)
            }
        })
    }

    /// The position of a label, which may be written in any form that falls within one period.
    pub fn position(&self, label: &str) -> Option<f64> {
        self.place(label, false)
    }

    /// The position at which a label starts, with a fraction where that is partway through a period.
    pub(crate) fn time(&self, label: &str) -> Option<f64> {
        match (self.grain(), written(label)) {
            (Some(grain), Some(Written::Quarter(month) | Written::Month(month))) => {
                Some(f64::from(month - grain.first_month()) / f64::from(grain.months()))
            }
            _ => self.position(label),
        }
    }

    /// `position` for the labels of one column. Among months `2005-06` is June, even where they are grouped into years.
    pub fn positions(&self, labels: &[&str]) -> impl Fn(&str) -> Option<f64> + use<'_> {
        let among_months = labels.iter().any(|label| matches!(written(label), Some(Written::Month(_))));
        move |label| self.place(label, among_months)
    }

    fn place(&self, label: &str, among_months: bool) -> Option<f64> {
        if let Self::Named(names) = self {
            return names.binary_search_by(|name| natural_order(name, label)).ok().map(|index| index as f64);
        }
        Some(match (self, written(label)?) {
            (Self::Numbers, Written::Number(number)) => number,
            (Self::Days, Written::Day(date)) => date.day_index().into(),
            (Self::Calendar(Grain::Years), Written::Number(year)) if is_calendar_year(year) => year,
            (Self::Calendar(grain), Written::Number(_)) => {
                self.place(&super::dates::expanded(label, *grain)?, false)?
            }
            (Self::Calendar(grain), Written::YearOrMonth(year)) if among_months || grain.months() < 12 => {
                grain.position(year * 12 + year % 100).into()
            }
            (Self::Calendar(Grain::FinancialYears), Written::FinancialYear(year) | Written::YearOrMonth(year)) => {
                year.into()
            }
            (Self::Calendar(grain), Written::Quarter(month) | Written::Month(month)) => grain.position(month).into(),
            (Self::Calendar(grain), Written::Day(date)) => grain.position(date.month_index()).into(),
            _ => return None,
        })
    }

    /// How the period at a position is written. Empty where no day or name has that position.
    pub fn label(&self, position: f64) -> String {
        match self {
            Self::Numbers => position.to_string(),
            Self::Calendar(grain) => grain.label(position as i32),
            Self::Days => Date::from_day_index(position as i32).map_or_else(String::new, Date::iso),
            Self::Named(names) => names.get(position as usize).cloned().unwrap_or_default(),
        }
    }

    /// Periods that name no dates are taken as years.
    pub fn per_year(&self) -> usize {
        self.grain().map_or(1, |grain| 12 / grain.months() as usize)
    }

    /// The years earned in a period by yearly policies, from the numbers `written` so many periods before it.
    pub(crate) fn earned(&self, written: impl Fn(f64) -> Option<f64>) -> Option<f64> {
        let per_year = self.per_year();
        // Those written in the period itself, or a year before, are on risk for half of it on average.
        let share = |back: usize| if back.is_multiple_of(per_year) { 0.5 } else { 1.0 } / per_year as f64;
        (0..=per_year).map(|back| Some(written(back as f64)? * share(back))).sum()
    }

    /// `None` unless it counts years, quarters or months.
    pub fn grain(&self) -> Option<Grain> {
        if let Self::Calendar(grain) = self { Some(*grain) } else { None }
    }
}

/// The periods that dates or months stand for, judged by the gaps between them. `None` for scattered dates.
fn spacing(periods: &[Option<Written>]) -> Option<Grain> {
    let mut days: Vec<(i32, u32)> = periods
        .iter()
        .filter_map(|period| match (*period)? {
            Written::Day(date) => Some((date.month_index(), date.day())),
            Written::Month(month) => Some((month, 0)),
            Written::YearOrMonth(year) => Some((year * 12 + year % 100, 0)),
            _ => None,
        })
        .collect();
    days.sort_unstable();
    days.dedup();
    let &(first, day) = days.first()?;
    let every = |months: i32| days.len() > 1 && days.iter().all(|(month, _)| (month - first) % months == 0);
    if days.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        None
    } else if every(12) {
        // A month with no day has day 0, and so can do either.
        let ends_or_starts_one = first % 12 == JUNE && day != 1 || first % 12 == JULY && day <= 1;
        Some(if ends_or_starts_one { Grain::FinancialYears } else { Grain::Years })
    } else {
        Some(if every(3) { Grain::Quarters } else { Grain::Months })
    }
}
