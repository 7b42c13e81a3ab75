//! Checks a table of quotes against a schedule's limits.

use super::{Schedule, Verdict};
use crate::date::Date;
use crate::money::Exact;
use crate::notice::{Level, Notice, Result};
use crate::table::number::{self, is_dash, is_unknown};
use crate::table::{Coded, Column, Mark, Role, Roles, Table};
use crate::text::{quoted, words};
use crate::wire::{apply, shown, stored};

pub const ROLES: [Role; 5] = [Role::Class, Role::Premium, Role::Date, Role::Term, Role::TaxCredit];

#[apply(stored!)]
#[derive(Copy, Default, Eq)]
pub enum QuoteBasis {
    /// The insurer's part for the term, with any loading for tax credits, before GST and levies.
    #[default]
    Insurer,
    /// The whole amount payable.
    Total,
}

#[apply(shown!)]
pub struct Quote {
    /// Its row in the table as given.
    pub row: u32,
    pub class: String,
    pub premium: Option<Exact>,
    pub verdict: Verdict,
    pub floor: Option<Exact>,
    pub ceiling: Option<Exact>,
    /// How far it is beyond the nearer limit: negative below the floor.
    pub difference: Option<Exact>,
    pub reason: String,
}

pub struct Checked {
    /// One row for each quote.
    pub table: Table,
    pub quotes: Vec<Quote>,
    pub illustrative: bool,
}

/// Each distinct cell is read once. An unreadable one carries its reason.
type Read<T> = Coded<Result<T, String>>;

fn optional<T: Clone>(
    column: Option<Column>,
    rows: usize,
    default: T,
    read: impl Fn(&str) -> Option<T>,
    problem: &str,
) -> Read<T> {
    match column {
        Some(column) => column.texts().map(|text| {
            if text.is_empty() {
                Ok(default.clone())
            } else {
                read(text).ok_or_else(|| format!("{} {problem}", quoted(text)))
            }
        }),
        None => Coded { codes: vec![0; rows], entries: vec![Ok(default)] },
    }
}

fn months(text: &str) -> Option<u32> {
    let lower = text.to_lowercase();
    let (count, unit) = lower.split_at(lower.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(lower.len()));
    let count = count.parse::<f64>().ok().filter(|count| count.fract() == 0.0).map(|count| count as u32);
    match (count, unit.trim_matches([' ', '-'])) {
        (Some(months @ 1..=12), "" | "m" | "mo" | "mth" | "mths" | "month" | "months") => Some(months),
        (Some(1), "y" | "yr" | "year") | (None, "annual" | "yearly") => Some(12),
        (None, "half-yearly") => Some(6),
        (None, "quarterly") => Some(3),
        (None, "monthly") => Some(1),
        _ => None,
    }
}

fn claims_credits(text: &str) -> Option<bool> {
    match words(text).concat().as_str() {
        "y" | "yes" | "true" | "1" | "itc" | "entitled" | "itcentitled" | "registered" => Some(true),
        "n" | "no" | "false" | "0" | "noitc" | "nonitc" | "nil" | "none" | "notentitled" | "unregistered" => {
            Some(false)
        }
        _ => None,
    }
}

fn premiums(column: Column, notices: &mut Vec<Notice>) -> Read<Exact> {
    let texts = column.texts();
    // A doubtful decimal mark costs only the cells in doubt.
    let mark = column
        .mark(&texts, notices)
        .map_err(|question| notices.push(Notice { level: Level::Warning, ..question }))
        .ok();
    let scale = column.scale().and_then(Exact::of).unwrap_or(Exact::ONE);
    texts.map(|text| {
        let in_doubt = mark.is_none()
            && number::value(text, Mark::Comma).is_some_and(|comma| number::value(text, Mark::Point) != Some(comma));
        match Exact::parse(text, mark.unwrap_or(Mark::Point)).filter(|_| !text.contains('%')) {
            _ if is_unknown(text) => Err("The premium is missing".to_owned()),
            _ if is_dash(text) => Ok(Exact::ZERO),
            _ if in_doubt => Err(format!("The decimal mark in {} is unclear", quoted(text))),
            amount => amount.map(|amount| amount * scale).ok_or_else(|| format!("{} is not an amount", quoted(text))),
        }
    })
}

/// A date that reads only with the month first casts doubt on every `3/4/2017` in its column.
fn month_first(column: Column) -> Option<Notice> {
    let swapped = |text: &str| {
        let (month, rest) = text.split_once(['/', '-', '.'])?;
        let (day, year) = rest.split_once(['/', '-', '.'])?;
        Date::parse(&format!("{day}/{month}/{year}")).filter(|_| month.len() <= 2)
    };
    let row = column.texts().find(|text| Date::parse(text).is_none() && swapped(text).is_some())?;
    let problem = "has its month first. Dates are read day first, so others written that way may be misread.";
    Some(Notice { level: Level::Warning, ..column.error(row, "month_first", problem) })
}

pub fn check(
    schedule: &Schedule,
    table: &Table,
    basis: QuoteBasis,
    today: Date,
    notices: &mut Vec<Notice>,
) -> Result<Checked> {
    let table = table.with_inner_notes().without_totals(notices);
    let roles = Roles::find(&table, &ROLES)?;
    let classes = roles.need(Role::Class)?.texts().map(|text| {
        let by_name =
            || schedule.classes.iter().find(|class| class.name.eq_ignore_ascii_case(text) && !text.is_empty());
        schedule.class(text).ok().or_else(by_name).ok_or_else(|| {
            if text.is_empty() {
                "The class is missing".to_owned()
            } else {
                format!("{} is not a class in the schedule", quoted(text))
            }
        })
    });
    let premiums = premiums(roles.need(Role::Premium)?, notices);
    roles.describe(notices);
    let (rows, default_date) = (table.len(), schedule.default_date(today));
    let dates = optional(
        roles.get(Role::Date),
        rows,
        default_date,
        Date::parse,
        "is not a date. Write the day first, as in 1/7/2016",
    );
    notices.extend(roles.get(Role::Date).and_then(month_first));
    let terms = optional(roles.get(Role::Term), rows, 12, months, "is not a term of 1 to 12 months");
    let credits =
        optional(roles.get(Role::TaxCredit), rows, false, claims_credits, "is not a tax status. Write yes or no");
    if schedule.periods.len() > 1 && roles.get(Role::Date).is_none_or(|column| column.texts().entries.contains(&"")) {
        notices.push(Notice::warning(
            "default_date",
            format!("Quotes without a date were checked as starting on {default_date}."),
        ));
    }

    let mut bands = hashbrown::HashMap::new();
    let quotes = (0..rows)
        .map(|row| {
            let band = bands
                .entry([&classes.codes, &dates.codes, &terms.codes, &credits.codes].map(|codes| codes[row]))
                .or_insert_with(|| {
                    let (class, months, tax_credit) =
                        (classes.at(row).clone()?, terms.at(row).clone()?, credits.at(row).clone()?);
                    let period = schedule.period(dates.at(row).clone()?).map_err(|error| error.message)?;
                    let (_, floor, ceiling) = schedule.limits(period, class).map_err(|error| error.message)?;
                    Ok::<_, String>([floor, ceiling].map(|yearly| {
                        let bill = schedule.bill(period, class, yearly, months, tax_credit);
                        if basis == QuoteBasis::Total { bill.total() } else { bill.insurer + bill.loading }
                    }))
                });
            let class = classes
                .at(row)
                .as_ref()
                .map_or_else(|_| roles.get(Role::Class).map_or("", |column| column.text(row)), |class| &class.class)
                .to_owned();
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
                    let reason = match verdict {
                        Verdict::Below => format!("{} below the floor", (Exact::ZERO - difference).dollars()),
                        Verdict::Above => format!("{} above the ceiling", difference.dollars()),
                        _ => "Within the limits".to_owned(),
                    };
                    Quote { verdict, difference: Some(difference), reason, ..quote }
                }
            }
        })
        .collect();
    drop(roles);
    Ok(Checked { table, quotes, illustrative: schedule.illustrative })
}
