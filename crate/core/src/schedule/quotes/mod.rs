//! Checks a table of quotes against a schedule's limits.
//!
//! Where the table could be read another way, it is checked that way too. The user is asked only if that matters.

mod cover;
mod premiums;

use super::price::Bill;
use super::{Class, Schedule, Verdict};
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result};
use crate::table::{Choice, Coded, Column, Meaning, Role, Roles, Table};
use crate::text::quoted;
use crate::wire::{apply, shown, stored};

/// What a table of quotes can hold. Only the class and the premium are needed.
pub const ROLES: [Role; 5] = [Role::Class, Role::Premium, Role::Date, Role::Term, Role::TaxCredit];

/// What the premiums are taken to be, where the table does not say.
#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum QuoteBasis {
    /// The insurer's part for the term, with any loading for tax credits, before GST and levies.
    #[default]
    Insurer,
    /// The whole amount payable.
    Total,
}

/// One quote, set against its limits.
#[apply(shown!)]
pub struct Quote {
    /// Its row in the table as given.
    pub row: u32,
    /// The schedule's label for its class, or the cell's own text where that is no class.
    pub class: String,
    /// The amount quoted. `None` where it could not be read.
    pub premium: Option<Exact>,
    /// Where the premium stands against the limits.
    pub verdict: Verdict,
    /// The least allowed for its term, with the same taxes and charges as the premium. `None` where it is not known.
    pub floor: Option<Exact>,
    /// The most allowed, on the same footing.
    pub ceiling: Option<Exact>,
    /// How far it is beyond the nearer limit: negative below the floor.
    pub difference: Option<Exact>,
    /// The verdict in words, or why the row could not be checked.
    pub reason: String,
}

/// A table of quotes, with the verdict on each.
pub struct Checked {
    /// One row for each quote.
    pub table: Table,
    /// In the order of the table's rows.
    pub quotes: Vec<Quote>,
    /// Whether the schedule's dollars are only an illustration.
    pub illustrative: bool,
}

/// Each distinct cell is read once. An unreadable one carries its reason.
type Read<T> = Coded<Result<T, String>>;

/// When another way to read the table matters enough to be raised.
#[derive(Clone, Copy, PartialEq)]
enum When {
    /// It gives some quote other limits, and leaves no more of them unreadable.
    LimitsDiffer,
    /// It gives some quote another verdict.
    AnyVerdictDiffers,
    /// It puts more quotes within their limits.
    MoreAreWithin,
    /// Several quotes are all outside, and the other way most are within.
    NoneIsWithin,
}

/// Another way to read the table, and what to ask if it matters.
struct Doubt {
    /// A warning where little hints at the other reading.
    question: Notice,
    /// The choice that reads the table the other way.
    otherwise: Choice,
    when: When,
}

impl When {
    /// `others` checks the quotes the other way. That is slow, so it is called only where it could matter.
    fn holds(self, ours: &[Quote], others: impl FnOnce() -> Option<Vec<Quote>>) -> bool {
        let tally = |quotes: &[Quote], verdict| quotes.iter().filter(|quote| quote.verdict == verdict).count();
        let within = tally(ours, Verdict::Within);
        if self == Self::NoneIsWithin && (within > 0 || ours.len() < 3)
            || self == Self::MoreAreWithin && within == ours.len()
        {
            return false;
        }
        let Some(others) =
            others().filter(|others| tally(others, Verdict::Unreadable) <= tally(ours, Verdict::Unreadable))
        else {
            return false;
        };
        let mut pairs = ours.iter().zip(&others);
        match self {
            Self::LimitsDiffer => pairs.any(|(ours, other)| (ours.floor, ours.ceiling) != (other.floor, other.ceiling)),
            Self::AnyVerdictDiffers => pairs.any(|(ours, other)| ours.verdict != other.verdict),
            Self::MoreAreWithin => tally(&others, Verdict::Within) > within,
            Self::NoneIsWithin => tally(&others, Verdict::Within) * 2 > ours.len(),
        }
    }
}

/// One way of reading a table of quotes, with what it has to say and what it is unsure of.
struct Reading<'t> {
    table: &'t Table,
    notices: Vec<Notice>,
    doubts: Vec<Doubt>,
}

/// Each column's role, and the column of end dates.
pub(crate) fn columns(table: &Table, basis: QuoteBasis) -> Result<(Roles<'_>, Option<Column<'_>>)> {
    let mut roles = Roles::chosen(table)?;
    let end = cover::choose_columns(table, &mut roles);
    premiums::choose_column(table, &mut roles, basis);
    roles.complete(&ROLES)?;
    if let (None, Some(section)) = (roles.get(Role::Class), table.section()) {
        roles.assume(section, Role::Class);
    }
    Ok((roles, end))
}

/// Checks every quote. A row that cannot be read is a verdict, not an error. A quote without a date starts on the
/// schedule's [default date](Schedule::default_date) for `today`.
pub fn check(
    schedule: &Schedule,
    table: &Table,
    basis: QuoteBasis,
    today: Date,
    notices: &mut Vec<Notice>,
) -> Result<Checked> {
    let has_class = Roles::find(table, &[Role::Class]).is_ok_and(|roles| roles.get(Role::Class).is_some());
    let sectioned = Some(table)
        .filter(|_| !has_class)
        .map(|table| table.with_sections(notices))
        .filter(|table| table.section().is_some());
    let mut table = sectioned.unwrap_or_else(|| table.with_inner_notes()).without_totals(notices);
    let read = |table: &Table| {
        let mut reading = Reading { table, notices: Vec::new(), doubts: Vec::new() };
        reading.judge(schedule, basis, today).map(|quotes| (quotes, reading.notices, reading.doubts))
    };
    let (quotes, mut said, doubts) = match read(&table) {
        Err(question) if question.code == Code::DateOrder => {
            let order = |meaning| Choice::Means { column: None, meaning };
            table = table.supposing(order(Meaning::DayFirst));
            let (quotes, said, mut doubts) = read(&table)?;
            doubts.insert(0, Doubt { question, otherwise: order(Meaning::MonthFirst), when: When::LimitsDiffer });
            (quotes, said, doubts)
        }
        read => read?,
    };
    for Doubt { question, otherwise, when } in doubts {
        if when.holds(&quotes, || read(&table.supposing(otherwise)).ok().map(|(quotes, ..)| quotes)) {
            if question.level == Level::Error {
                return Err(question);
            }
            said.push(question);
        }
    }
    notices.append(&mut said);
    // The export must find the same column of premiums, without being told the basis.
    let premiums = columns(&table, basis)?.0.need(Role::Premium)?.key();
    let table = table.supposing(Choice::Role { column: premiums, role: Role::Premium });
    Ok(Checked { table, quotes, illustrative: schedule.illustrative })
}

/// The class that a cell names, by its label or its name, or else the reason that there is none.
fn find_class<'s>(schedule: &'s Schedule, text: &str) -> Result<&'s Class, String> {
    let by_name = || schedule.classes.iter().find(|class| class.name.eq_ignore_ascii_case(text) && !text.is_empty());
    schedule.class(text).ok().or_else(by_name).ok_or_else(|| {
        if text.is_empty() {
            "The class is missing".to_owned()
        } else {
            format!("{} is not a class in the schedule", quoted(text))
        }
    })
}

/// It is a warning only where another date could give other prices.
fn default_date_notice(schedule: &Schedule, default_date: Date, today: Date) -> Notice {
    let why = if default_date == today {
        ", which is today".to_owned()
    } else {
        format!(", because the schedule does not cover today, {today}")
    };
    let level = if schedule.periods.len() > 1 { Level::Warning } else { Level::Info };
    let message = format!("Quotes without a date were checked as starting on {default_date}{why}.");
    Notice { level, ..Notice::info(Code::DefaultDate, message) }
}

/// The part of a bill that the table's premiums stand for.
fn quoted_part(bill: &Bill, tax: Meaning, gst: Exact) -> Exact {
    let own = bill.insurer + bill.loading;
    match tax {
        Meaning::Payable => bill.total(),
        Meaning::WithGst => own + (own * gst).cents(),
        _ => own,
    }
}

/// The verdict on a readable quote, in words.
fn reason(verdict: Verdict, difference: Exact) -> String {
    match verdict {
        Verdict::Below => format!("{} below the floor", (Exact::ZERO - difference).dollars()),
        Verdict::Above => format!("{} above the ceiling", difference.dollars()),
        _ => "Within the limits".to_owned(),
    }
}

impl Reading<'_> {
    /// Checks every quote by this reading, and notes its doubts.
    fn judge(&mut self, schedule: &Schedule, basis: QuoteBasis, today: Date) -> Result<Vec<Quote>> {
        let table = self.table;
        let (roles, end) = columns(table, basis)?;
        let class_column = roles.need(Role::Class)?;
        let classes = class_column.texts().map(|text| find_class(schedule, text));
        let column = roles.need(Role::Premium)?;
        roles.describe_besides(&[Role::Premium, Role::Term], &mut self.notices);
        let (premiums, tax) = (premiums::amounts(column, &mut self.notices), self.tax(column, basis));
        let default_date = schedule.default_date(today);
        let cover::Terms { starts: dates, months: terms, has_default } = self.terms(&roles, end, default_date)?;
        let credits = self.tax_credits(&roles);
        self.doubt_spare_columns(&roles, end.is_some());
        if has_default {
            self.notices.push(default_date_notice(schedule, default_date, today));
        }

        // Quotes for the same cover have the same limits, which are worked out once.
        let mut bands = hashbrown::HashMap::new();
        let quotes = (0..table.len())
            .map(|row| {
                let band = bands
                    .entry([&classes.codes, &dates.codes, &terms.codes, &credits.codes].map(|codes| codes[row]))
                    .or_insert_with(|| {
                        let (class, months, tax_credit) =
                            (classes.at(row).clone()?, terms.at(row).clone()?, credits.at(row).clone()?);
                        let period = schedule.period(dates.at(row).clone()?).map_err(|error| error.message)?;
                        let (_, floor, ceiling) = schedule.limits(period, class).map_err(|error| error.message)?;
                        let quoted_at = |yearly| {
                            quoted_part(&schedule.bill(period, class, yearly, months, tax_credit), tax, schedule.gst)
                        };
                        Ok::<_, String>([floor, ceiling].map(quoted_at))
                    });
                let class =
                    classes.at(row).as_ref().map_or_else(|_| class_column.text(row), |class| &class.class).to_owned();
                let mut quote = Quote {
                    row: table.line(row),
                    class,
                    premium: None,
                    verdict: Verdict::Unreadable,
                    floor: None,
                    ceiling: None,
                    difference: None,
                    reason: String::new(),
                };
                if let Some(misfit) = table.misfit(row, true) {
                    return Quote { reason: misfit.message, ..quote };
                }
                quote.premium = premiums.at(row).clone().ok();
                (quote.floor, quote.ceiling) = band.as_ref().ok().map(|&[floor, ceiling]| (floor, ceiling)).unzip();
                match (&*band, premiums.at(row)) {
                    (Err(reason), _) | (_, Err(reason)) => Quote { reason: reason.clone(), ..quote },
                    (Ok([floor, ceiling]), Ok(premium)) => {
                        let (verdict, difference) = Verdict::of(*premium, *floor, *ceiling);
                        let reason = reason(verdict, difference);
                        Quote { verdict, difference: Some(difference), reason, ..quote }
                    }
                }
            })
            .collect();
        Ok(quotes)
    }
}
