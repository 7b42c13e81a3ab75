//! A table of single claims, with an account of every one that a size model cannot use.

use super::columns::Columns;
use super::dates::{Dates, Span};
use super::severity::{represented, severities};
use crate::development::Series;
use crate::notice::{Code, Level, Notice, Result};
use crate::stats::{Variable, sorted_distinct};
use crate::table::{Column, Role, Table, Timeline};
use crate::text::{class_label, count, list, natural_order};
use crate::wire::{apply, shown};

/// How many claims there are of each kind. Each claim is counted once.
#[apply(shown!)]
#[derive(Default)]
pub struct Tally {
    /// Settled for an amount above zero: the claims that size is fitted to.
    pub fitted: usize,
    /// Settled for nothing.
    pub nil: usize,
    /// Settled for less than nothing, and treated as nil.
    pub negative: usize,
    /// Not yet settled.
    pub open: usize,
    /// Settled, but with no amount given.
    pub without_amount: usize,
    /// Left out, because one of the two dates must be wrong.
    pub settled_before_accident: usize,
}

/// A table with a row for each claim, once it has been read. Each list has an entry for each row.
pub struct SingleClaims {
    /// The table, without its totals.
    pub table: Table,
    /// What became of its rows.
    pub tally: Tally,
    /// Indexed, if there is an index. NaN for a claim that is open, has no amount, or was settled before its accident.
    pub amounts: Vec<f64>,
    /// What has been paid and what is outstanding together, where the table gives that. It is never indexed.
    pub(super) incurred: Option<Vec<f64>>,
    /// Each claim's severity, as a place in [`Self::severities`].
    pub severity: Variable,
    /// Legal representation, class and insurer, where the table has them.
    pub(super) labels: Vec<Variable>,
    /// Whether each claim has a place in the order of settling.
    pub(super) is_settled: Vec<bool>,
    pub(super) accident: Option<Dates>,
    pub(super) notified: Option<Dates>,
    pub(super) settled: Option<Dates>,
    /// Operational time from 0 to 1, where the table has a column of it.
    pub(super) given_time: Option<Vec<f64>>,
    /// The names of the columns that have no role.
    pub(super) others: Vec<String>,
}

/// What has become of a claim. Each claim has one of these, and [`Tally`] counts them.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Fitted,
    Nil,
    Negative,
    Open,
    WithoutAmount,
    SettledBeforeAccident,
}

impl Standing {
    /// The first case that holds wins: an open claim is open whatever its dates and amount.
    fn of(amount: f64, is_open: bool, accident: Option<Span>, settled: Option<Span>) -> Self {
        if is_open {
            Self::Open
        } else if settled.zip(accident).is_some_and(|(settled, accident)| settled.end <= accident.start) {
            Self::SettledBeforeAccident
        } else if amount.is_nan() {
            Self::WithoutAmount
        } else if amount < 0.0 {
            Self::Negative
        } else if amount == 0.0 {
            Self::Nil
        } else {
            Self::Fitted
        }
    }

    /// Whether the claim's amount is what it finally cost.
    fn has_amount(self) -> bool {
        matches!(self, Self::Fitted | Self::Nil | Self::Negative)
    }

    /// Whether the claim has a place in the order of settling.
    fn is_settled(self) -> bool {
        !matches!(self, Self::Open | Self::SettledBeforeAccident)
    }
}

impl Tally {
    fn of(standings: &[Standing]) -> Self {
        let number = |standing: Standing| standings.iter().filter(|&&own| own == standing).count();
        Self {
            fitted: number(Standing::Fitted),
            nil: number(Standing::Nil),
            negative: number(Standing::Negative),
            open: number(Standing::Open),
            without_amount: number(Standing::WithoutAmount),
            settled_before_accident: number(Standing::SettledBeforeAccident),
        }
    }
}

/// Gives a notice for each kind of claim that the size model leaves out, pointing at the first one's amount.
fn account_for_unfitted(table: &Table, amounts: Column, standings: &[Standing], notices: &mut Vec<Notice>) {
    let mut account = |standing: Standing, code: Code, what: &str, consequence: &str| {
        let rows: Vec<usize> = (0..standings.len()).filter(|&row| standings[row] == standing).collect();
        let Some(&first) = rows.first() else { return };
        let lines = list(rows.iter().map(|&row| table.line(row).to_string()));
        let message = format!("{} {what}, at row {lines}. {consequence}", count(rows.len(), "claim"));
        let is_usual = matches!(standing, Standing::Nil | Standing::Open);
        let notice = if is_usual { Notice::info(code, message) } else { Notice::warning(code, message) };
        notices.push(amounts.pointing(notice, first));
    };
    let only_in_time = "Such claims count in operational time, but not in the size model.";
    account(Standing::Nil, Code::NilClaims, "settled for nothing", only_in_time);
    account(
        Standing::Negative,
        Code::NegativeClaims,
        "settled for less than nothing",
        "Such claims are treated as nil claims.",
    );
    account(
        Standing::Open,
        Code::OpenClaims,
        "not yet settled",
        "Such claims are open, and are not in the size model.",
    );
    account(Standing::WithoutAmount, Code::NoAmount, "with no amount", only_in_time);
    account(
        Standing::SettledBeforeAccident,
        Code::SettledBeforeAccident,
        "settled before the accident",
        "Such claims are left out until their dates are corrected.",
    );
}

/// A column of operational time, from 0 to 1. It is taken as per cent if most of its distinct figures are above 1.
fn given_time(column: Column, notices: &mut Vec<Notice>) -> Result<Vec<f64>> {
    let times = column.amounts(None, notices)?;
    let is_percent =
        column.scale().is_none() && times.entries.iter().filter(|&&time| time > 1.0).count() * 2 > times.entries.len();
    let times = times.map(|time| if is_percent { time / 100.0 } else { time });
    notices.extend(is_percent.then(|| {
        Notice::info(Code::Unit, format!("{} is in per cent. As `time` it runs from 0 to 1.", column.name()))
    }));
    match times.find(|time| *time < 0.0 || *time > 1.0) {
        Some(row) => {
            Err(column.unusable(row, Code::BadFigure, "is not an operational time, which runs from 0 to 100%."))
        }
        None => Ok((0..times.codes.len()).map(|row| *times.at(row)).collect()),
    }
}

impl SingleClaims {
    /// Reads the claims. Only a column of amounts is needed.
    ///
    /// ```
    /// use ratebook_core::claims::SingleClaims;
    /// use ratebook_core::table::{Source, Table};
    ///
    /// let text = "severity,amount\n2,1000\n2,3000\n3,8000\n3,0\n";
    /// let table = Table::read(&Source::of(text), &mut Vec::new()).unwrap();
    /// let claims = SingleClaims::read(&table, &mut Vec::new()).unwrap();
    /// assert_eq!((claims.tally.fitted, claims.tally.nil), (3, 1));
    /// assert_eq!(claims.severities(), ["2", "3"]);
    /// ```
    pub fn read(table: &Table, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = &table.without_totals(notices);
        table.require_fit(false)?;
        let columns = Columns::find(table)?;
        let (roles, scale) = (&columns.roles, table.title_scale());
        let column = roles.need(Role::Cost)?;
        roles.describe(notices);
        notices.retain(|notice| notice.code != Code::UnusedColumns);
        let mut dates = |role: Role| roles.get(role).map(|column| Dates::read(column, notices)).transpose();
        let (accident, notified, mut settled) = (dates(Role::Accident)?, dates(Role::Notified)?, dates(Role::Settled)?);
        if let Some(row) = column.texts().find(|text| text.ends_with('%')) {
            return Err(column.unusable(row, Code::NotDollars, "is a percentage, where dollars belong."));
        }
        let given = column.volumes(scale, notices)?;
        let is_open = columns.open_claims(&given, scale, notices)?;
        if let Some((settled, dates)) = settled.as_mut().zip(roles.get(Role::Settled)) {
            // A claim that has been reopened still has the date on which it first closed.
            settled.clear(&is_open);
            let far_off = settled.far_off();
            if let Some(row) = far_off.iter().position(|&is_far| is_far) {
                let problem = "is long after every other settlement, so it was taken to mean that the claim is open.";
                notices.push(Notice { level: Level::Warning, ..dates.error(row, Code::FarSettlement, problem) });
                settled.clear(&far_off);
            }
            if let Some(row) = (0..table.len())
                .filter(|&row| settled.at(row).is_none() && !is_open[row])
                .take(200)
                .find(|&row| columns.is_said_settled(row))
            {
                let problem = "gives no settlement date for a claim whose status is settled. Such claims are taken \
                    as open until they have one.";
                notices.push(Notice { level: Level::Warning, ..dates.error(row, Code::UndatedSettlement, problem) });
            }
        }
        let legal = roles.get(Role::Legal).map(represented).transpose()?;
        let mut labels = Vec::from_iter(legal.map(|legal| Variable::of_labels("legal", legal, natural_order)));
        labels.extend([Role::Class, Role::Insurer].into_iter().filter_map(|role| {
            Some(Variable::of_labels(role.noun(), roles.get(role)?.texts().map(class_label), natural_order))
        }));

        let standing = |row: usize| {
            let date = |dates: &Option<Dates>| dates.as_ref()?.at(row);
            let has_blank_settlement = settled.is_some() && date(&settled).is_none();
            Standing::of(*given.at(row), is_open[row] || has_blank_settlement, date(&accident), date(&settled))
        };
        let standings: Vec<Standing> = (0..is_open.len()).map(standing).collect();
        let amount = |row: usize| if standings[row].has_amount() { *given.at(row) } else { f64::NAN };
        let amounts = (0..standings.len()).map(amount).collect();
        let is_settled = standings.iter().map(|standing| standing.is_settled()).collect();
        account_for_unfitted(table, column, &standings, notices);
        Ok(Self {
            tally: Tally::of(&standings),
            severity: severities(roles, table.len(), notices)?,
            given_time: roles.get(Role::OperationalTime).map(|column| given_time(column, notices)).transpose()?,
            others: columns.others(table),
            incurred: columns.incurred(&given, scale, notices)?,
            table: table.clone(),
            amounts,
            labels,
            is_settled,
            accident,
            notified,
            settled,
        })
    }

    /// Moves each amount from its settlement period to the valuation date.
    pub fn index(&mut self, index: &Series, valuation: Option<&str>, notices: &mut Vec<Notice>) -> Result<()> {
        let settled = self
            .settled
            .as_ref()
            .ok_or_else(|| Notice::error(Code::MissingColumn, "Indexing needs each claim's settlement date."))?;
        let variable = settled.variable("", settled.grain);
        let periods =
            sorted_distinct((0..self.amounts.len()).filter(|&row| self.amounts[row] > 0.0).map(|row| variable.at(row)));
        let factors = index.to_valuation(valuation, &Timeline::Calendar(settled.grain), &periods, notices)?;
        for (row, amount) in self.amounts.iter_mut().enumerate().filter(|(_, amount)| **amount > 0.0) {
            *amount *= factors[periods.partition_point(|&period| period < variable.at(row))];
        }
        Ok(())
    }

    /// Whether a claim was settled before its accident, so that neither date can be trusted.
    pub(super) fn is_misdated(&self, row: usize) -> bool {
        !self.is_settled[row] && self.settled.as_ref().is_some_and(|dates| dates.at(row).is_some())
    }

    /// Whether a claim has yet to settle. A misdated one is neither settled nor open.
    pub(super) fn is_open(&self, row: usize) -> bool {
        !self.is_settled[row] && !self.is_misdated(row)
    }

    /// Each claim's incurred cost, if there are open claims and nearly all of them have one.
    pub(super) fn open_incurred(&self) -> Option<&[f64]> {
        let incurred = self.incurred.as_deref()?;
        let known = (0..incurred.len()).filter(|&row| self.is_open(row) && incurred[row] > 0.0).count();
        (known > 0 && known * 5 >= self.tally.open * 4).then_some(incurred)
    }

    /// The severities' labels, in order.
    pub fn severities(&self) -> Vec<String> {
        self.severity.distinct().into_iter().map(|value| self.severity.label(value)).collect()
    }
}
