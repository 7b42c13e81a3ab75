//! A listing of claims, payments or snapshots, gathered into claims by their numbers.

use super::amounts::{Amounts, RowKind, ToDate};
use super::claim_columns::{ClaimColumns, yes_or_no};
use super::days::{Dated, Days, date};
use super::headings::{CLAIM, Finder};
use super::ledger::{self, Ledger, Reason};
use super::numbers::refuse_rounded;
use crate::date::Date;
use crate::notice::{Code, Notice, Result};
use crate::table::number::is_unknown;
use crate::table::{Choice, Coded, Grain, Meaning, Role, Table, Wording, understood};
use crate::text::count;

/// One claim, with all of its rows.
pub(super) struct Claim {
    /// Those that count, in order of time. There are none if all of its payments came after the valuation date.
    pub rows: Vec<usize>,
    /// All of its rows, even those that were left out.
    pub described_by: Vec<usize>,
    /// 1, unless the row gives a number of claims.
    pub count: f64,
    pub accident: Option<Days>,
    pub notified: Option<Days>,
    /// Its cost after each row.
    pub to_date: Vec<ToDate>,
    /// Its latest cost, which may be negative. NaN where no row gives one.
    pub cost: f64,
    /// The sum of its rows as they are written.
    pub written: f64,
}

/// The claims of a listing, up to the valuation date.
pub(crate) struct ClaimList {
    pub(super) table: Table,
    pub(super) columns: ClaimColumns,
    pub(super) kind: RowKind,
    pub(super) amounts: Amounts,
    pub(super) claims: Vec<Claim>,
    /// When each payment was made, or each snapshot taken.
    pub(super) when: Option<Dated>,
    pub(super) settled: Option<Dated>,
    /// The longest periods that any of its dates are written in.
    pub(super) grain: Option<Grain>,
    /// The periods that its accidents are written in, unless they are written in days.
    pub(super) accident_grain: Option<Grain>,
    /// The day after the valuation date, which the study or else the listing gives.
    pub(super) until: Option<i32>,
    /// The day after the latest date on any row that is used.
    pub(super) seen_until: Option<i32>,
    /// Whether the rows are those of a listing of policies.
    pub(super) is_own: bool,
    pub(super) ledger: Ledger,
}

/// The dates on each row.
struct RowDates {
    accident: Option<Dated>,
    notified: Option<Dated>,
    settled: Option<Dated>,
    when: Option<Dated>,
}

/// The latest of some rows' dates that is not blank.
fn latest(dated: &Option<Dated>, rows: &[usize]) -> Option<Days> {
    rows.iter().rev().find_map(|&row| dated.as_ref()?.at(row))
}

/// Each claim's rows. Without claim numbers, payments belong together if they share a policy and an accident date.
fn gather(
    finder: &Finder,
    columns: &ClaimColumns,
    has_history: bool,
    ledger: &mut Ledger,
    notices: &mut Vec<Notice>,
) -> Result<Vec<Vec<usize>>> {
    let table = finder.table;
    let by = |keys: &[usize]| {
        let (mut places, mut claims) = (hashbrown::HashMap::new(), Vec::<Vec<usize>>::new());
        for row in 0..table.len() {
            let key: Vec<&str> = keys.iter().map(|&key| table.column(key).text(row)).collect();
            let is_alone = key.first().is_none_or(|number| is_unknown(number));
            let place = if is_alone { claims.len() } else { *places.entry(key).or_insert(claims.len()) };
            claims.resize_with(claims.len().max(place + 1), Vec::new);
            claims[place].push(row);
        }
        claims
    };
    let others: Vec<usize> = columns.policy.into_iter().chain(columns.accident).collect();
    let Some(number) = columns.number else {
        let are_joined = has_history && others.len() == 2;
        notices.extend(are_joined.then(|| {
            let message =
                "There is no claim number, so rows with the same policy and accident date were taken as one claim.";
            Notice::warning(Code::Summed, message)
        }));
        return Ok(by(if are_joined { &others } else { &[] }));
    };
    (0..table.len()).try_for_each(|row| refuse_rounded(table.column(number), row))?;
    for row in (0..table.len()).filter(|&row| is_unknown(table.column(number).text(row))) {
        ledger.enter(ledger::UNNUMBERED, [row], 0.0);
    }
    let claims = by(&[number]);
    // Some systems number each policy's claims from 1, and then a number alone names no claim.
    let policies_differ = |rows: &&Vec<usize>| columns.policy.is_some_and(|policy| differ(table, policy, rows));
    let is_within_policy = claims.iter().filter(policies_differ).map(Vec::len).sum::<usize>() * 2 > table.len();
    notices.extend(is_within_policy.then(|| {
        understood("The same claim numbers turn up under many policies, so each policy's were kept apart.".to_owned())
    }));
    Ok(if is_within_policy { by(&[&[number], &others[..]].concat()) } else { claims })
}

/// Whether some rows have more than one text in a column, besides blanks.
fn differ(table: &Table, column: usize, rows: &[usize]) -> bool {
    let mut texts = rows.iter().map(|&row| table.column(column).text(row)).filter(|text| !is_unknown(text));
    texts.next().is_some_and(|first| texts.any(|text| text != first))
}

/// The rows of a listing of policies that have a claim, with the other rows left behind.
fn rows_with_claims(table: &Table, notices: &mut Vec<Notice>) -> Result<Table> {
    let mut finder = Finder::new(table)?;
    let columns = ClaimColumns::find(&mut finder, true)?;
    let amounts = Amounts::read(&mut finder, RowKind::Claim, notices)?;
    let counts = columns.count.map(|column| read_counts(table, column, notices)).transpose()?;
    let is_filled = |column: Option<usize>, row| {
        column
            .map(|column| table.column(column).text(row))
            .is_some_and(|text| !is_unknown(text) && yes_or_no(text).is_none())
    };
    Ok(table.filter(|row| {
        counts.as_ref().is_some_and(|counts| counts.at(row).abs() > 0.0)
            || amounts.on_row(row) != 0.0
            || is_filled(columns.number, row)
            || is_filled(columns.accident, row)
    }))
}

impl ClaimList {
    /// `is_own` says that the table is a listing of policies, some of whose rows have claims.
    pub fn read(whole: &Table, as_at: Option<Date>, is_own: bool, notices: &mut Vec<Notice>) -> Result<Self> {
        let table = whole.without_totals(notices);
        table.require_fit(false)?;
        let table = &if is_own { rows_with_claims(&table, notices)? } else { table };
        if table.is_empty() {
            return Err(Notice::error(Code::NoClaims, "No row has a claim. Give a listing of claims too."));
        }
        let (mut finder, mut ledger) =
            (Finder::new(table)?, if is_own { Ledger::of_rows(table) } else { Ledger::new(table, true) });
        let columns = ClaimColumns::find(&mut finder, is_own)?;
        let mut dated = |column: Option<usize>| {
            column.map(|column| Dated::read(table, table.column(column), true, notices)).transpose()
        };
        let is_dated = |column: &usize| table.column(*column).holds_days_or_periods() != Some(false);
        let (paid_on, valued) = (dated(columns.paid_on)?, dated(columns.valued)?);
        let last_valued =
            valued.iter().flat_map(|valued| valued.days.entries.iter().flatten()).map(|days| days.until).max();
        let has_snapshots = valued
            .as_ref()
            .is_some_and(|valued| valued.days.entries.iter().flatten().any(|days| Some(days.until) != last_valued));
        let dates = RowDates {
            accident: dated(columns.accident.filter(is_dated))?,
            notified: dated(columns.notified)?,
            settled: dated(columns.settled)?,
            when: if has_snapshots { valued } else { paid_on },
        };
        let mut gathered = gather(&finder, &columns, dates.when.is_some(), &mut ledger, notices)?;
        for rows in &mut gathered {
            rows.sort_by_key(|&row| dates.when.as_ref().and_then(|when| when.day(row)));
        }
        let has_parts = |rows: &Vec<usize>| rows.iter().any(|&row| table.texts_of(row) != table.texts_of(rows[0]));
        let kind = match dates.when {
            Some(_) if has_snapshots => RowKind::Snapshot,
            // A few repeats among single claims are their parts or their copies, and so are read as payments are.
            None if !gathered.iter().filter(|rows| rows.len() > 1).any(has_parts) => RowKind::Claim,
            _ => RowKind::Payment,
        };
        if kind == RowKind::Snapshot && columns.number.is_none() && columns.policy.is_none() {
            return Err(finder.missing(&CLAIM, "by which one snapshot is matched with the next"));
        }
        let mut amounts = Amounts::read(&mut finder, kind, notices)?;
        amounts.settle(&gathered, notices)?;
        ledger.amount_read = (0..table.len()).map(|row| amounts.on_row(row)).sum();
        let counts = columns.count.map(|column| read_counts(table, column, notices)).transpose()?;
        if !is_own {
            // The join and the single claims read these later, if they need them.
            let later = [Role::Class, Role::District, Role::Severity];
            let is_read_later =
                |name: &str| later.iter().any(|role| role.fit(name) > 0) || Wording::of(name).has("status");
            table
                .columns()
                .filter(|column| is_read_later(&column.name()))
                .for_each(|column| finder.roles.account_for(column));
            finder.describe(notices);
        }

        let grains =
            [&dates.accident, &dates.notified, &dates.when].into_iter().flatten().filter_map(|dated| dated.grain);
        let mut list = Self {
            grain: grains.max_by_key(|grain| grain.months()),
            accident_grain: dates.accident.as_ref().and_then(|dated| dated.grain),
            until: as_at.map(|date| date.day_index() + 1).or(last_valued),
            table: table.clone(),
            claims: Vec::new(),
            when: None,
            settled: None,
            seen_until: None,
            columns,
            kind,
            amounts,
            is_own,
            ledger,
        };
        gathered.into_iter().for_each(|rows| list.add(rows, &dates, counts.as_ref()));
        (list.when, list.settled) = (dates.when, dates.settled);
        list.ledger.offer(ledger::COPIES, "Count each once", Choice::Means { column: None, meaning: Meaning::Once });
        list.ledger.offer(
            ledger::DUPLICATE,
            "Count every row",
            Choice::Means { column: None, meaning: Meaning::EachRow },
        );
        list.drop_copied_claims();
        if kind != RowKind::Claim && list.can_count() {
            let message = format!("{} make {}.", count(table.len(), "row"), count(list.claims.len(), "claim"));
            notices.push(understood(message));
        }
        if let Some(day) = last_valued.filter(|_| as_at.is_none()) {
            notices.push(understood(format!("The valuation date is the listing's own, {}.", date(day - 1))));
        }
        Ok(list)
    }

    /// Whether its rows can be told apart into claims, as payments with no numbers cannot.
    pub(super) fn can_count(&self) -> bool {
        self.when.is_none()
            || self.columns.number.is_some()
            || self.columns.policy.is_some() && self.columns.accident.is_some()
    }

    /// Whether rows that are the same in every cell count once, by the user's word or else by `usual`.
    fn counts_copies_once(&self, usual: bool) -> (bool, bool) {
        let chosen = self.table.subject().chosen(&[Meaning::Once, Meaning::EachRow]);
        (chosen.map_or(usual, |chosen| chosen == Meaning::Once), chosen.is_some())
    }

    fn leave_out(&mut self, reason: Reason, rows: &[usize]) {
        self.ledger.enter(reason, rows.iter().copied(), rows.iter().map(|&row| self.amounts.on_row(row)).sum());
    }

    /// Takes from a claim's rows each that passes a test, for a reason.
    fn sift(&mut self, rows: &mut Vec<usize>, reason: Reason, mut test: impl FnMut(usize) -> bool) {
        let gone: Vec<usize> = rows.extract_if(.., |row| test(*row)).collect();
        if !gone.is_empty() {
            self.leave_out(reason, &gone);
        }
    }

    /// Deals with the rows of one claim that are the same in every cell.
    fn sift_copies(&mut self, rows: &mut Vec<usize>, is_dated: bool) {
        let (table, mut seen) = (self.table.clone(), hashbrown::HashSet::new());
        let copies: hashbrown::HashSet<usize> =
            rows.iter().copied().filter(|&row| !seen.insert(table.texts_of(row))).collect();
        if copies.is_empty() {
            return;
        }
        // Two payments on one day can be alike, unless each has its own number.
        let numbers_payments = table.columns().any(|column| {
            let wording = Wording::of(&column.name());
            wording.has("transaction,payment,trans,txn,cheque") && wording.has("id,no,number,ref,reference")
        });
        match self.counts_copies_once(self.kind != RowKind::Payment || !is_dated || numbers_payments) {
            (true, _) => self.sift(rows, ledger::DUPLICATE, |row| copies.contains(&row)),
            (false, false) => self.ledger.enter(ledger::COPIES, copies, 0.0),
            (false, true) => {}
        }
    }

    /// Deals with unnumbered rows that are the same in every cell. Without a day or a policy, that is only chance.
    fn drop_copied_claims(&mut self) {
        let has_days = self.claims.iter().any(|claim| claim.accident.is_some_and(|days| days.len() == 1));
        if self.columns.number.is_some() || !has_days && self.columns.policy.is_none() {
            return;
        }
        let (table, mut seen) = (self.table.clone(), hashbrown::HashSet::new());
        let (once, is_chosen) = self.counts_copies_once(self.is_own && self.columns.policy.is_some());
        for claim in std::mem::take(&mut self.claims) {
            let is_copy = claim.rows.len() == 1 && !seen.insert(table.texts_of(claim.rows[0]));
            if is_copy && once {
                self.leave_out(ledger::DUPLICATE, &claim.rows);
                continue;
            } else if is_copy && !is_chosen {
                self.ledger.enter(ledger::COPIES, claim.rows.iter().copied(), 0.0);
            }
            self.claims.push(claim);
        }
        self.ledger.offer(ledger::COPIES, "Count each once", Choice::Means { column: None, meaning: Meaning::Once });
    }

    /// Makes a claim of some rows, or enters why they make none.
    fn add(&mut self, mut rows: Vec<usize>, dates: &RowDates, counts: Option<&Coded<f64>>) {
        let (accident, notified) = (latest(&dates.accident, &rows), latest(&dates.notified, &rows));
        let until = self.until.unwrap_or(i32::MAX);
        let is_early =
            |days: Option<Days>| days.zip(accident).is_some_and(|(days, accident)| days.until <= accident.from);
        let is_late = |days: Option<Days>| days.is_some_and(|days| days.from >= until);
        let count = counts.map_or(1.0, |counts| counts.at(rows[0]).max(0.0));
        let fault = match () {
            _ if count == 0.0 && self.amounts.on_row(rows[0]) == 0.0 => Some(ledger::NO_CLAIM),
            _ if count == 0.0 => Some(ledger::COST_WITHOUT_CLAIM),
            _ if dates.accident.is_some() && accident.is_none() => Some(ledger::NO_ACCIDENT),
            _ if is_early(notified) || is_early(latest(&dates.settled, &rows)) => Some(ledger::WRONG_ORDER),
            _ => (is_late(accident) || is_late(notified)).then_some(ledger::LATER),
        };
        if let Some(reason) = fault {
            return self.leave_out(reason, &rows);
        }
        let all = rows.clone();
        if rows.len() > 1 {
            self.sift_copies(&mut rows, dates.when.is_some());
            let keys = [self.columns.policy, self.columns.accident];
            if keys.into_iter().flatten().any(|column| differ(&self.table, column, &rows)) {
                self.ledger.enter(ledger::DISAGREE, rows.iter().copied(), 0.0);
            }
        }
        let mut is_known = notified.is_some();
        if let Some(when) = &dates.when {
            // A claim with nothing paid yet has a row with no date and no amount.
            let undated: Vec<usize> =
                rows.iter().copied().filter(|&row| when.at(row).is_none() && self.amounts.on_row(row) != 0.0).collect();
            self.sift(&mut rows, ledger::NO_PAYMENT_DATE, |row| undated.contains(&row));
            self.sift(&mut rows, ledger::WRONG_ORDER, |row| is_early(when.at(row)));
            // A claim that had been notified by then counts, though all of its payments came later.
            is_known &= !rows.is_empty() && self.kind == RowKind::Payment;
            self.sift(&mut rows, ledger::LATER, |row| is_late(when.at(row)));
        }
        if rows.is_empty() && !is_known {
            return;
        }
        let day = |row: usize| dates.when.as_ref().and_then(|when| when.at(row));
        let to_date = self.amounts.to_date(&rows, |a, b| day(a) == day(b));
        // A claim with no dated row has had nothing paid yet, and so its cost is known.
        let is_unpaid = dates.when.is_some() && rows.iter().all(|&row| day(row).is_none());
        let is_costed = !self.amounts.is_empty() && (is_unpaid || rows.iter().any(|&row| self.amounts.is_given(row)));
        for &row in rows.iter().filter(|&&row| rows.len() > 1 && day(row).is_some() && self.amounts.is_blank(row)) {
            self.ledger.enter(ledger::BLANK_AMOUNT, [row], 0.0);
        }
        let cost = if is_costed { to_date.last().map_or(0.0, |last| last.incurred) } else { f64::NAN };
        let seen = rows.iter().map(|&row| day(row)).chain([accident, notified]).flatten().map(|days| days.until);
        self.seen_until = self.seen_until.max(seen.max());
        let written = rows.iter().map(|&row| self.amounts.on_row(row)).sum();
        self.claims.push(Claim { described_by: all, rows, count, accident, notified, to_date, cost, written });
    }

    /// The row on which a claim last has a text in a column.
    pub(super) fn row_with(&self, claim: &Claim, column: usize) -> Option<usize> {
        let rows = if claim.rows.is_empty() { &claim.described_by } else { &claim.rows };
        rows.iter().rev().copied().find(|&row| !is_unknown(self.table.column(column).text(row)))
    }

    /// A claim's latest text in a column.
    pub(super) fn text(&self, claim: &Claim, column: Option<usize>) -> Option<&str> {
        Some(self.table.column(column?).text(self.row_with(claim, column?)?))
    }
}

/// A column of numbers of claims, in which a blank is none and a yes is one.
fn read_counts(table: &Table, column: usize, notices: &mut Vec<Notice>) -> Result<Coded<f64>> {
    let column = table.column(column);
    let flags = column.texts().map(|text| if is_unknown(text) { Some(false) } else { yes_or_no(text) });
    if !flags.entries.contains(&None) {
        return Ok(flags.map(|flag| f64::from(flag == Some(true))));
    }
    let counts = column.amounts(None, notices)?;
    if let Some(row) = counts.find(|count| *count < 0.0) {
        table.excuse(column.unusable(row, Code::Negative, "is a negative number of claims."), notices)?;
    }
    Ok(counts)
}
