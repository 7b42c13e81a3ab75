//! A table of single claims, with an account of every one that a size model cannot use.

use super::columns::Columns;
use super::dates::Dates;
use super::severity::{represented, severities};
use crate::development::Series;
use crate::notice::{Code, Level, Notice, Result};
use crate::stats::{Variable, sorted_distinct};
use crate::table::{Column, Role, Table, Timeline};
use crate::text::{class_label, count, list, natural_order};
use crate::wire::{apply, shown};

#[apply(shown!)]
#[derive(Default)]
pub struct Tally {
    /// Settled for an amount above zero: the claims that size is fitted to.
    pub fitted: usize,
    pub nil: usize,
    pub negative: usize,
    pub open: usize,
    pub without_amount: usize,
    pub settled_before_accident: usize,
}

pub struct SingleClaims {
    pub table: Table,
    pub tally: Tally,
    /// Indexed, if there is an index. NaN for a claim that is open, has no amount, or was settled before its accident.
    pub amounts: Vec<f64>,
    /// What has been paid and what is outstanding together, where the table gives that. It is never indexed.
    pub(super) incurred: Option<Vec<f64>>,
    pub severity: Variable,
    /// Legal representation, class and insurer, where the table has them.
    pub(super) labels: Vec<Variable>,
    /// Whether each claim has a place in the order of settling.
    pub(super) is_settled: Vec<bool>,
    pub(super) accident: Option<Dates>,
    pub(super) notified: Option<Dates>,
    pub(super) settled: Option<Dates>,
    pub(super) given_time: Option<Vec<f64>>,
    /// The names of the columns that have no role.
    pub(super) others: Vec<String>,
}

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
                let problem = "gives no settlement date for a claim whose status is settled. Such claims are taken as open until they have one.";
                notices.push(Notice { level: Level::Warning, ..dates.error(row, Code::UndatedSettlement, problem) });
            }
        }
        let mut labels = Vec::from_iter(
            roles
                .get(Role::Legal)
                .map(represented)
                .transpose()?
                .map(|legal| Variable::of_labels("legal", legal, natural_order)),
        );
        labels.extend([Role::Class, Role::Insurer].into_iter().filter_map(|role| {
            Some(Variable::of_labels(role.noun(), roles.get(role)?.texts().map(class_label), natural_order))
        }));

        let (mut amounts, mut is_settled, mut kinds) = (Vec::new(), Vec::new(), <[Vec<usize>; 6]>::default());
        for (row, &is_open) in is_open.iter().enumerate() {
            let (amount, when) = (*given.at(row), settled.as_ref().map(|dates| dates.at(row)));
            let is_early = when
                .flatten()
                .zip(accident.as_ref().and_then(|dates| dates.at(row)))
                .is_some_and(|(settled, accident)| settled.end <= accident.start);
            let kind = [amount == 0.0, amount < 0.0, is_open || matches!(when, Some(None)), amount.is_nan(), is_early];
            let kind = [2, 4, 3, 1, 0].into_iter().find(|&i| kind[i]).map_or(0, |i| i + 1);
            kinds[kind].push(row);
            amounts.push(if kind < 3 { amount } else { f64::NAN });
            is_settled.push(kind != 3 && kind != 5);
        }
        let accounts = [
            (
                Code::NilClaims,
                "settled for nothing",
                "Such claims count in operational time, but not in the size model.",
            ),
            (Code::NegativeClaims, "settled for less than nothing", "Such claims are treated as nil claims."),
            (Code::OpenClaims, "not yet settled", "Such claims are open, and are not in the size model."),
            (Code::NoAmount, "with no amount", "Such claims count in operational time, but not in the size model."),
            (
                Code::SettledBeforeAccident,
                "settled before the accident",
                "Such claims are left out until their dates are corrected.",
            ),
        ];
        for ((code, what, consequence), rows) in
            accounts.into_iter().zip(&kinds[1..]).filter(|(_, rows)| !rows.is_empty())
        {
            let message = format!(
                "{} {what}, at row {}. {consequence}",
                count(rows.len(), "claim"),
                list(rows.iter().map(|&row| table.line(row).to_string()))
            );
            let notice = if [Code::NilClaims, Code::OpenClaims].contains(&code) {
                Notice::info(code, message)
            } else {
                Notice::warning(code, message)
            };
            notices.push(column.pointing(notice, rows[0]));
        }
        let [fitted, nil, negative, open, without_amount, settled_before_accident] = kinds.map(|rows| rows.len());
        Ok(Self {
            tally: Tally { fitted, nil, negative, open, without_amount, settled_before_accident },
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

    /// Each claim's incurred cost, if there are open claims and nearly all of them have one.
    pub(super) fn open_incurred(&self) -> Option<&[f64]> {
        let incurred = self.incurred.as_deref()?;
        let known = (0..incurred.len()).filter(|&row| !self.is_settled[row] && incurred[row] > 0.0).count();
        (known > 0 && known * 5 >= self.tally.open * 4).then_some(incurred)
    }

    pub fn severities(&self) -> Vec<String> {
        self.severity.distinct().into_iter().map(|value| self.severity.label(value)).collect()
    }
}
