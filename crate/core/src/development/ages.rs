//! How far each figure of a triangle has developed, from a label such as `3`, `36 months`, `Two years later` or a
//! valuation date.

use crate::notice::{Code, Notice};
use crate::table::{Grain, Timeline, Wording, looks_like_period, understood};
use crate::text::{count, list, narrowed, words};

/// How the headings of other columns start. Such a heading may well hold a number.
const NOT_AGES: &str = "ult*,total*,latest*,ibnr*,reserve*,premium*,exposure*,vehicle*,000*,prior,earlier,ytd";
/// The words for each age from 1, in order.
const NUMBERS: [&str; 15] = [
    "one,first",
    "two,second",
    "three,third",
    "four,fourth",
    "five,fifth",
    "six,sixth",
    "seven,seventh",
    "eight,eighth",
    "nine,ninth",
    "ten,tenth",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
];

/// The development that a label names, and the months in its unit if it states one.
pub fn written_age(label: &str) -> Option<(f64, Option<f64>)> {
    let label = narrowed(label);
    if let Ok(age) = label.parse::<f64>() {
        return (age.is_finite() && !looks_like_period(&label) && label != "000").then_some((age.abs(), None));
    }
    let wording = Wording::of(&label);
    if wording.has(NOT_AGES) || looks_like_period(&label) {
        return None;
    }
    let letters: String =
        words(&label).iter().map(|word| format!(" {}", word.trim_start_matches(char::is_numeric))).collect();
    let units = [("month*,mth*,mo,mos,m", 1.0), ("quarter*,qtr*,q", 3.0), ("year*,yr*,y", 12.0)];
    let unit = units.into_iter().find(|(names, _)| Wording::of(&letters).has(names)).map(|(_, months)| months);
    let in_digits = label.trim_matches(|c: char| !c.is_ascii_digit()).parse::<f64>().ok().filter(|age| age.is_finite());
    let in_words =
        || NUMBERS.iter().position(|names| wording.has(names) && unit.is_some()).map(|index| index as f64 + 1.0);
    let at_start = || {
        (wording.has("end of,at end,year end,same year,initial*,original*") && !wording.has("current")).then_some(0.0)
    };
    Some((in_digits.or_else(in_words).or_else(at_start)?, unit))
}

/// A label's development, before it is known which origin it is for.
#[derive(Clone, Copy)]
pub enum Age {
    /// The same for every origin, in the label's own unit.
    Fixed(f64),
    /// In the period at this position on the origins' timeline.
    In(f64),
    /// At the end of this month, which may fall inside a period of origin.
    At(i32, Grain),
    /// At a valuation that breaks the cycle of the others.
    OffCycle,
}

impl Age {
    /// `None` for a figure that is left out.
    pub fn from(self, origin: f64) -> Option<f64> {
        match self {
            Self::Fixed(age) => Some(age),
            Self::In(period) => Some(period - origin + 1.0),
            Self::At(month, grain) => Some(f64::from(month - grain.start(origin as i32) + 1)),
            Self::OffCycle => None,
        }
    }

    /// Whether the label is a date, so that its age depends on the origin.
    pub fn is_calendar(self) -> bool {
        !matches!(self, Self::Fixed(_))
    }
}

/// The last month of each label, if they are days, months or quarters and no month holds two of them.
fn last_months(labels: &[&str]) -> Option<Vec<i32>> {
    let Ok(timeline) = Timeline::of(labels, None) else {
        // Whole years, and then a part of the next under another kind of label.
        let year_end = |label: &&str| {
            let timeline = Timeline::of(
                &[label],
                Some(Grain::FinancialYears).filter(|_| label.len() == 7 && !label.contains('Q')),
            )
            .ok()?;
            let grain = timeline.grain()?;
            Some(grain.start(timeline.position(label)? as i32 + 1) - 1)
        };
        return labels.iter().map(year_end).collect();
    };
    let is_day = |label: &&str| crate::date::Date::parse(label).is_some();
    let is_yearly = timeline.grain().is_some_and(|grain| grain.months() == 12);
    if is_yearly || timeline == Timeline::Days {
        return None;
    }
    let to_end = |label: &&str| {
        if !is_day(label) && Wording::of(&label.replace(char::is_numeric, " ")).has("q,qtr,quarter") { 2 } else { 0 }
    };
    labels.iter().map(|label| Some(Timeline::Calendar(Grain::Months).position(label)? as i32 + to_end(label))).collect()
}

/// The ages of valuations that may be closer together than the origins are, or out of step with each other.
fn valuations(labels: &[&str], grain: Grain, are_added: bool, notices: &mut Vec<Notice>) -> Option<Vec<Age>> {
    let months = last_months(labels)?;
    let mut distinct = months.clone();
    distinct.sort_unstable();
    distinct.dedup();
    let (gaps, length) = (distinct.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>(), grain.months());
    let (&step, &last) = (gaps.iter().min()?, distinct.last()?);
    if gaps.iter().all(|gap| gap % length == 0) {
        return None;
    }
    let is_regular = length % step == 0
        && gaps.iter().all(|gap| gap % step == 0)
        && gaps.iter().filter(|&&gap| gap == step).count() * 3 > gaps.len() * 2;
    if is_regular && are_added {
        // Periods counted back from the latest month are all whole, so the last is like the rest.
        let short = grain.start(grain.position(last) + 1) - 1 - last;
        let label = Grain::Months.label(last);
        notices.extend((short > 0).then(|| {
            understood(format!(
                "The latest period is not over, so movements are added up in periods that end with {label}."
            ))
        }));
        return Some(months.iter().map(|month| Age::In(grain.position(month + short).into())).collect());
    }
    if is_regular {
        notices.push(understood(format!(
            "Valuations come every {}, so development is counted in months.",
            count(step as usize, "month")
        )));
        return Some(months.iter().map(|&month| Age::At(month, grain)).collect());
    }
    let in_step = |with: i32| distinct.iter().filter(|&&month| (month - with) % length == 0).count();
    let cycle = distinct.iter().copied().rev().max_by_key(|&month| in_step(month))?;
    let is_off = |month: i32| (month - cycle) % length != 0;
    let is_only_last = in_step(cycle) + 1 == distinct.len() && is_off(last) && distinct.len() > 3;
    if are_added && !is_only_last {
        return None;
    }
    let off = labels.iter().zip(&months).filter(|(_, month)| is_off(**month)).map(|(label, _)| label);
    let message = format!(
        "The valuation at {} is not a whole number of periods from the others, which are {} apart. It was left out, because its development is not like theirs.",
        list(off),
        count(length as usize, "month")
    );
    notices.push(Notice::warning(Code::OffCycle, message));
    Some(
        months
            .iter()
            .map(|&month| if is_off(month) { Age::OffCycle } else { Age::In(grain.position(month).into()) })
            .collect(),
    )
}

/// The age of each label, or `None` for one that names none. `are_added` says that figures of one age are summed.
pub fn ages(labels: &[&str], origins: &Timeline, are_added: bool, notices: &mut Vec<Notice>) -> Vec<Option<Age>> {
    let dated: Vec<&str> = labels.iter().copied().filter(|label| looks_like_period(label)).collect();
    let mut valued =
        origins.grain().and_then(|grain| valuations(&dated, grain, are_added, notices)).map(Vec::into_iter);
    let position = origins.positions(&dated);
    let written: Vec<_> = labels.iter().map(|label| written_age(label)).collect();
    let units = || written.iter().flatten().filter(|(age, _)| *age > 0.0).filter_map(|(_, unit)| *unit);
    let first_unit = units().next();
    let is_mixed = units().any(|unit| Some(unit) != first_unit);
    notices.extend(
        is_mixed.then(|| {
            understood("Development is given in more than one unit, so it is all counted in months.".to_owned())
        }),
    );
    let age = |(label, written): (&&str, &Option<(f64, Option<f64>)>)| match (looks_like_period(label), &mut valued) {
        (true, Some(valued)) => valued.next(),
        (true, None) => origins.grain().and(position(label)).map(Age::In),
        (false, _) => written.map(|(age, unit)| Age::Fixed(if is_mixed { age * unit.unwrap_or(1.0) } else { age })),
    };
    labels.iter().zip(&written).map(age).collect()
}
