//! The verdicts on a table of quotes, kept small: rows that share a cover share its limits, and words are written on request.

use super::policies::Policies;
use super::{Checked, Quote, Read};
use crate::money::{Exact, with_currency};
use crate::notice::{Code, Notice, Result};
use crate::schedule::tariff::Answers;
use crate::schedule::{Cover, Schedule, Verdict};
use crate::table::Table;

/// The least and the most that a quote may be.
pub(super) struct Allowed {
    pub limits: [Exact; 2],
    /// The insurer whose filed price both of them are, if they are not the schedule's limits.
    pub filed_by: Option<String>,
}

/// A table of quotes with the verdict on each, in a few bytes for each row.
pub struct Verdicts {
    pub(super) table: Table,
    pub(super) illustrative: bool,
    pub(super) currency: String,
    /// The schedule's labels.
    pub(super) classes: Vec<String>,
    pub(super) class_column: Option<usize>,
    pub(super) policies: Policies,
    pub(super) premiums: Read<Exact>,
    pub(super) allowed: Read<Allowed>,
}

/// A [`Quote`] without its words.
#[derive(Clone, Copy)]
pub(crate) struct Judged<'a> {
    pub class: &'a str,
    pub premium: Option<Exact>,
    pub verdict: Verdict,
    pub limits: Option<[Exact; 2]>,
    pub difference: Option<Exact>,
}

/// What a report needs of checked quotes, in whichever form they are kept.
pub(crate) trait Quotes {
    fn table(&self) -> &Table;
    fn judged(&self, row: usize) -> Judged<'_>;
    fn reason(&self, row: usize) -> String;
    fn is_illustrative(&self) -> bool;

    fn currency(&self) -> &str {
        ""
    }

    fn all(&self) -> Box<dyn Iterator<Item = Judged<'_>> + '_> {
        Box::new((0..self.len()).map(|row| self.judged(row)))
    }

    fn len(&self) -> usize {
        self.table().len()
    }
}

impl Quotes for Verdicts {
    fn table(&self) -> &Table {
        &self.table
    }

    fn judged(&self, row: usize) -> Judged<'_> {
        let typed = || self.class_column.map_or("", |index| self.table.column(index).text(row));
        let class = self.policies.classes.at(row).as_ref().map_or_else(|_| typed(), |&place| &self.classes[place]);
        let fits = self.table.misfit(row, true).is_none();
        let premium = self.premiums.at(row).as_ref().ok().copied().filter(|_| fits);
        let limits = self.allowed.at(row).as_ref().ok().map(|allowed| allowed.limits).filter(|_| fits);
        let (verdict, difference) =
            premium.zip(limits).map(|(premium, [low, high])| Verdict::of(premium, low, high)).unzip();
        Judged { class, premium, verdict: verdict.unwrap_or(Verdict::Unreadable), limits, difference }
    }

    fn reason(&self, row: usize) -> String {
        if let Some(misfit) = self.table.misfit(row, true) {
            return misfit.message;
        }
        let (Allowed { limits: [low, high], filed_by }, premium) = match (self.allowed.at(row), self.premiums.at(row)) {
            (Err(reason), _) | (_, Err(reason)) => return reason.clone(),
            (Ok(allowed), Ok(premium)) => (allowed, *premium),
        };
        let (verdict, difference) = Verdict::of(premium, *low, *high);
        let by = || with_currency(&difference.abs().dollars(), &self.currency);
        match (verdict, filed_by) {
            (Verdict::Below, None) => format!("{} below the floor", by()),
            (Verdict::Above, None) => format!("{} above the ceiling", by()),
            (_, None) => "Within the limits".to_owned(),
            (Verdict::Below, Some(insurer)) => format!("{} below {insurer}'s filed price", by()),
            (Verdict::Above, Some(insurer)) => format!("{} above {insurer}'s filed price", by()),
            (_, Some(insurer)) => format!("At {insurer}'s filed price"),
        }
    }

    fn is_illustrative(&self) -> bool {
        self.illustrative
    }

    fn currency(&self) -> &str {
        &self.currency
    }
}

impl Quotes for Checked {
    fn table(&self) -> &Table {
        &self.table
    }

    fn len(&self) -> usize {
        self.quotes.len()
    }

    fn judged(&self, row: usize) -> Judged<'_> {
        let Quote { class, premium, verdict, floor, ceiling, difference, .. } = &self.quotes[row];
        Judged {
            class,
            premium: *premium,
            verdict: *verdict,
            limits: floor.zip(*ceiling).map(Into::into),
            difference: *difference,
        }
    }

    fn reason(&self, row: usize) -> String {
        self.quotes[row].reason.clone()
    }

    fn is_illustrative(&self) -> bool {
        self.illustrative
    }
}

impl Verdicts {
    /// The index of every quote.
    pub fn rows(&self) -> std::ops::Range<usize> {
        0..self.table.len()
    }

    /// One quote in full.
    pub fn quote(&self, row: usize) -> Quote {
        let Judged { class, premium, verdict, limits, difference } = self.judged(row);
        let (floor, ceiling) = limits.map(Into::into).unzip();
        Quote {
            row: self.table.line(row),
            class: class.to_owned(),
            premium,
            verdict,
            floor,
            ceiling,
            difference,
            reason: self.reason(row),
        }
    }

    /// What one quote is for, so that its price can be shown with the working. `schedule` is the one that it was checked by.
    pub fn cover(&self, schedule: &Schedule, row: usize) -> Result<(Cover, Answers)> {
        let found = if self.rows().contains(&row) {
            self.policies.cover(schedule, &self.table, row)
        } else {
            Err("There is no such quote".into())
        };
        found.map_err(|reason| Notice::error(Code::NoPrice, format!("{}.", reason.trim_end_matches('.'))))
    }
}
