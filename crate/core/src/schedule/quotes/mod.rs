//! Checks a table of quotes against a schedule's limits.
//!
//! Where the table could be read another way, it is checked that way too. The user is asked only if that matters.

mod cover;
pub(crate) mod policies;
mod premiums;
mod verdicts;

pub use verdicts::Verdicts;
pub(crate) use verdicts::{Judged, Quotes};

use super::tariff::{Basis, Charged, key_of};
use super::{Schedule, Verdict};
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Code, Level, Notice, Result};
use crate::table::{Choice, Coded, Column, Meaning, Role, Roles, Table};
use crate::text::{list, quoted};
use crate::wire::{apply, shown, stored};
use policies::{LIMITS, Policy, with_answers_apart};
use verdicts::Allowed;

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

/// What quotes are held against.
#[apply(stored!)]
#[derive(Default)]
pub enum Against {
    /// The floor and the ceiling.
    #[default]
    Limits,
    /// The filed price of the insurer that each row names.
    OwnInsurer,
    /// This insurer's filed price.
    Insurer(String),
}

/// The headings of a column that names each quote's insurer.
const INSURERS: [&str; 5] = ["insurer", "insurername", "company", "underwriter", "ctpinsurer"];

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
    fn holds(self, ours: &Verdicts, others: impl FnOnce() -> Option<Verdicts>) -> bool {
        let tally = |quotes: &Verdicts, verdict| quotes.all().filter(|quote| quote.verdict == verdict).count();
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
        let mut pairs = ours.all().zip(others.all());
        match self {
            Self::LimitsDiffer => pairs.any(|(ours, other)| ours.limits != other.limits),
            Self::AnyVerdictDiffers => pairs.any(|(ours, other)| ours.verdict != other.verdict),
            Self::MoreAreWithin => tally(&others, Verdict::Within) > within,
            Self::NoneIsWithin => tally(&others, Verdict::Within) * 2 > ours.len(),
        }
    }
}

/// One way of reading a table of quotes, with what it has to say and what it is unsure of.
pub(crate) struct Reading<'t> {
    table: &'t Table,
    notices: Vec<Notice>,
    doubts: Vec<Doubt>,
    /// The months of cover that some period sells.
    sold: Vec<u32>,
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
    let verdicts = judge(schedule, table, basis, &Against::Limits, today, notices)?;
    let quotes = verdicts.rows().map(|row| verdicts.quote(row)).collect();
    Ok(Checked { table: verdicts.table, quotes, illustrative: schedule.illustrative })
}

/// As [`check`], in a small share of the memory, and against filed prices if that is asked for.
pub fn judge(
    schedule: &Schedule,
    table: &Table,
    basis: QuoteBasis,
    against: &Against,
    today: Date,
    notices: &mut Vec<Notice>,
) -> Result<Verdicts> {
    let table = &with_answers_apart(schedule, table, notices)?;
    let has_class = Roles::find(table, &[Role::Class]).is_ok_and(|roles| roles.get(Role::Class).is_some());
    let sectioned = Some(table)
        .filter(|_| !has_class)
        .map(|table| table.with_sections(notices))
        .filter(|table| table.section().is_some());
    let mut table = sectioned.unwrap_or_else(|| table.with_inner_notes()).without_totals(notices);
    let read = |table: &Table| {
        let mut reading = Reading::new(table, schedule);
        reading.judge(schedule, basis, against, today).map(|quotes| (quotes, reading.notices, reading.doubts))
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
    Ok(Verdicts { table, ..quotes })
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

/// The part of what is charged that the table's premiums stand for.
fn quoted_part(Charged { insurer, total }: Charged, tax: Meaning, gst: Exact) -> Exact {
    match tax {
        Meaning::Payable => total,
        Meaning::WithGst => insurer + (insurer * gst).cents(),
        _ => insurer,
    }
}

/// An insurer's name as the schedule has it, and its filed price for a policy's class.
fn filed(policy: &Policy, name: &str) -> Result<(String, Exact), String> {
    let insurer = policy.period.insurers.iter().find(|insurer| key_of(&insurer.name) == key_of(name));
    let insurer =
        insurer.ok_or_else(|| format!("No insurer called {} has filed prices for that date", quoted(name)))?;
    let price = insurer.prices.get(&policy.class.class);
    Ok((insurer.name.clone(), *price.ok_or_else(|| format!("{} has filed no price for this class", insurer.name))?))
}

impl<'t> Reading<'t> {
    /// The column that names each quote's insurer, where that is to be used.
    fn insurers(&mut self, schedule: &Schedule, against: &Against) -> Result<Option<Column<'t>>> {
        let column = self.table.columns().find(|column| INSURERS.contains(&key_of(&column.name()).as_str()));
        let known: Vec<&String> =
            schedule.periods.iter().flat_map(|period| &period.insurers).map(|own| &own.name).collect();
        let refuse = |message: String| Err(Notice::error(Code::FiledPrices, message));
        match against {
            Against::Limits if column.is_some() && !known.is_empty() => {
                let message =
                    "Quotes were held against the limits. They can also be held against each insurer's filed price.";
                self.notices.push(Notice::info(Code::FiledPrices, message));
                Ok(None)
            }
            Against::Limits => Ok(None),
            _ if known.is_empty() => refuse("The schedule has no insurers' filed prices.".to_owned()),
            Against::Insurer(name) if known.iter().all(|own| key_of(own) != key_of(name)) => {
                refuse(format!("The schedule has no insurer {}. It has {}.", quoted(name), list(known)))
            }
            Against::Insurer(_) => Ok(None),
            Against::OwnInsurer if column.is_none() => {
                refuse("No column is headed “insurer”. Add one, or name the insurer.".to_owned())
            }
            Against::OwnInsurer => Ok(column),
        }
    }

    /// Checks every quote by this reading, and notes its doubts.
    fn judge(&mut self, schedule: &Schedule, basis: QuoteBasis, against: &Against, today: Date) -> Result<Verdicts> {
        let table = self.table;
        let (roles, end) = columns(table, basis)?;
        let classes = self.classes(schedule, &roles)?;
        let column = roles.need(Role::Premium)?;
        roles.describe_besides(&[Role::Premium, Role::Term], &mut self.notices);
        let (premiums, tax) =
            (premiums::amounts(column, &schedule.currency, &mut self.notices), self.tax(column, basis));
        let default_date = schedule.default_date(today);
        let (policies, has_default) = self.policies(classes, &roles, end, default_date)?;
        self.doubt_spare_columns(&roles, end.is_some());
        if has_default {
            self.notices.push(default_date_notice(schedule, default_date, today));
        }

        let insurers = self.insurers(schedule, against)?;
        let allowed = policies.priced(schedule, table, insurers, &mut self.notices, |policy| {
            let insurer = match against {
                Against::Insurer(name) => Some(name.as_str()),
                _ => insurers.map(|column| column.text(policy.row)),
            };
            let (filed_by, price) = insurer.map(|name| filed(policy, name)).transpose()?.unzip();
            let charged = policy.charged(price.map_or(LIMITS, |price| [Basis::Filed(price); 2]))?;
            Ok(Allowed { limits: charged.map(|own| quoted_part(own, tax, schedule.gst)), filed_by })
        })?;
        Ok(Verdicts {
            table: table.clone(),
            illustrative: schedule.illustrative,
            currency: schedule.currency.clone(),
            classes: schedule.classes.iter().map(|class| class.class.clone()).collect(),
            class_column: roles.get(Role::Class).map(|column| column.index),
            policies,
            premiums,
            allowed,
        })
    }
}
